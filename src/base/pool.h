/* Every allocation belongs to a pool, and pools nest. Freeing a pool frees all that is in it, so a cache
 * that an error interrupted is dropped whole. A failed allocation calls rc_fail with RECOUNT_ERROR_MEMORY.
 *
 * One thread uses a pool at a time; different threads may use different children of one parent. */
#ifndef RC_BASE_POOL_H
#define RC_BASE_POOL_H

#include <stddef.h>

typedef struct rc_pool rc_pool;

/* A pool with no parent. Unlike the rest it needs no rc_protect: it returns NULL if memory is short. */
rc_pool *rc_pool_root(void);
rc_pool *rc_pool_new(rc_pool *parent);

/* Frees the children, then the blocks, newest first. Accepts NULL. */
void rc_pool_free(rc_pool *pool);

/* Bytes held by the pool and all below it. */
size_t rc_pool_bytes(const rc_pool *pool);

/* `count` zeroed items of `size` bytes. */
void *rc_allocate(rc_pool *pool, size_t count, size_t size);
#define rc_new(pool, type, count) ((type *)rc_allocate(pool, count, sizeof(type)))

/* A zeroed block that `release` sees just before it is freed: for files, big numbers and foreign handles. */
void *rc_allocate_owner(rc_pool *pool, size_t size, void (*release)(void *block));

/* Resizes a block, or makes one if it is NULL. New bytes are not zeroed. On failure the block stands. */
void *rc_reallocate(rc_pool *pool, void *block, size_t count, size_t size);

void *rc_duplicate(rc_pool *pool, const void *items, size_t count, size_t size);

/* A terminated copy of `size` bytes of text. */
char *rc_duplicate_text(rc_pool *pool, const char *text, size_t size);

__attribute__((format(printf, 2, 3))) char *rc_format(rc_pool *pool, const char *format, ...);

/* Frees one block before its pool goes. Accepts NULL. */
void rc_free(void *block);

#endif
