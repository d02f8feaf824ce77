#pragma once

#include <stddef.h>

#define CLI_MEBIBYTE ((size_t)1 << 20)

/* Asks for the next `room` bytes of the heap in huge pages. In a short run over a large file, faulting in small pages
 * takes up to half the time. Only pages that are used cost memory. It is only a hint. Call it once. */
void cli_heap_use_huge_pages(size_t room);
