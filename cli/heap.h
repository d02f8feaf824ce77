#pragma once

/* Asks for the next few megabytes of the heap in huge pages. In a run of milliseconds over a large project, faulting in
 * small pages takes longer than the work, above all on a virtual machine. It is only a hint. Call it once. */
void cli_heap_use_huge_pages(void);
