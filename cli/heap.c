#include "heap.h"

#include <glib.h>
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>

void cli_heap_use_huge_pages(G_GNUC_UNUSED size_t room)
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    enum {
        HUGE_PAGE = 2 << 20,
        USUAL_MMAP_MAX = 65536
    };
    /* The block must come from the heap, and stay in it when it is given back. */
    if (mallopt(M_TRIM_THRESHOLD, (int)(2 * (HUGE_PAGE + room))) == 0 || mallopt(M_MMAP_MAX, 0) == 0)
        return;
    static char *volatile block; /* volatile, so that leak checkers still find it */
    block = g_try_malloc(HUGE_PAGE + room);
    (void)mallopt(M_MMAP_MAX, USUAL_MMAP_MAX);
    if (block == NULL)
        return;
    const size_t lead = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
    (void)madvise(block + lead, room, MADV_HUGEPAGE);
    /* What lies before the first huge page is kept, untouched, so that later allocations begin there. */
    block = g_realloc(block, lead);
#endif
}
