/* For checking a project after each edit: a checker keeps the findings of the waveforms that stay as they were. */
#pragma once

#include "check/check.h"

typedef struct LutChecker LutChecker;

LutChecker *lut_checker_new(void);
void lut_checker_free(LutChecker *checker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutChecker, lut_checker_free)

/* The same result as lut_project_check(), for any project. */
GPtrArray *lut_checker_check(LutChecker *checker, const LutProject *project);
