/* A short count spends more time on first touching its memory than on using it. One huge page costs as much
 * as twenty small ones and holds five hundred. */
#ifndef RC_PROTO_HEAP_H
#define RC_PROTO_HEAP_H

#include "base/pool.h"

/* Asks for huge pages behind the next 60 MiB that this thread allocates, where the system has them. Call it
 * early in a thread, and only in a process with one session: that much is never given back. It cannot fail.
 * The pool keeps a block that is never touched. */
void rc_heap_prefer_huge_pages(rc_pool *pool);

#endif
