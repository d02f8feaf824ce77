#include "heap.h"

#include <glib.h>
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>

void cli_heap_use_huge_pages(void)
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    enum {
        HUGE_PAGE = 2 << 20,
        ROOM = 4 * HUGE_PAGE
    };
    /* The block must come from the heap, and stay in it when it is given back. */
    if (mallopt(M_MMAP_THRESHOLD, 2 * ROOM) == 0 || mallopt(M_TRIM_THRESHOLD, 2 * ROOM) == 0)
        return;
    static char *volatile block; /* volatile, so that leak checkers still find it */
    block = g_malloc(HUGE_PAGE + ROOM);
    const size_t lead = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
    (void)madvise(block + lead, ROOM, MADV_HUGEPAGE);
    /* What lies before the first huge page is kept, untouched, so that later allocations begin there. */
    block = g_realloc(block, lead);
#endif
}
