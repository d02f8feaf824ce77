/* What the files behind <epdlut/programmers.h> share. */
#pragma once

#include "bus/session.h"

struct ProgProgrammer {
    ProgSession *session;
    atomic_bool cancelled;
};
