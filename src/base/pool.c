#include "base/pool.h"

#include "base/error.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct header {
    _Alignas(max_align_t) struct header *newer;
    struct header *older;
    rc_pool *pool;
    size_t size;
    void (*release)(void *block);
} header;

struct rc_pool {
    rc_pool *parent, *newest_child, *newer, *older;
    header *newest;
    size_t bytes;
};

__attribute__((noreturn)) static void out_of_memory(void) { rc_fail(RECOUNT_ERROR_MEMORY, "out of memory"); }

rc_pool *rc_pool_root(void) { return calloc(1, sizeof(rc_pool)); }

rc_pool *rc_pool_new(rc_pool *parent) {
    rc_pool *pool = rc_pool_root();
    if (!pool)
        out_of_memory();
    pool->parent = parent;
    pool->older = parent->newest_child;
    if (pool->older)
        pool->older->newer = pool;
    parent->newest_child = pool;
    return pool;
}

void rc_pool_free(rc_pool *pool) {
    if (!pool)
        return;
    for (rc_pool *child = pool->newest_child, *older; child; child = older) {
        older = child->older;
        rc_pool_free(child);
    }
    for (header *block = pool->newest, *older; block; block = older) {
        older = block->older;
        if (block->release)
            block->release(block + 1);
        free(block);
    }
    if (pool->older)
        pool->older->newer = pool->newer;
    if (pool->newer)
        pool->newer->older = pool->older;
    else if (pool->parent)
        pool->parent->newest_child = pool->older;
    free(pool);
}

size_t rc_pool_bytes(const rc_pool *pool) {
    size_t bytes = pool->bytes;
    for (const rc_pool *child = pool->newest_child; child; child = child->older)
        bytes += rc_pool_bytes(child);
    return bytes;
}

static size_t block_size(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - sizeof(header))
        out_of_memory();
    return sizeof(header) + bytes;
}

static void point_neighbours_at(header *block) {
    if (block->older)
        block->older->newer = block;
    if (block->newer)
        block->newer->older = block;
    else
        block->pool->newest = block;
}

static void *adopt(rc_pool *pool, header *block, size_t bytes) {
    if (!block)
        out_of_memory();
    *block = (header){.older = pool->newest, .pool = pool, .size = bytes};
    point_neighbours_at(block);
    pool->bytes += bytes;
    return block + 1;
}

void *rc_allocate(rc_pool *pool, size_t count, size_t size) {
    size_t bytes = block_size(count, size);
    return adopt(pool, calloc(1, bytes), bytes);
}

void *rc_allocate_owner(rc_pool *pool, size_t size, void (*release)(void *block)) {
    header *content = rc_allocate(pool, 1, size);
    content[-1].release = release;
    return content;
}

/* Touching a large block page by page takes longer than filling it. The hint covers every page of the block,
 * since a mapping that is split could not be resized. */
static header *on_huge_pages(header *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    enum { LARGE_BYTES = 4 << 20 };
    if (block && bytes >= LARGE_BYTES) {
        size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - before, before + bytes + sizeof(size_t), MADV_HUGEPAGE);
    }
#else
    (void)bytes;
#endif
    return block;
}

void *rc_reallocate(rc_pool *pool, void *block, size_t count, size_t size) {
    size_t bytes = block_size(count, size);
    if (!block)
        return adopt(pool, on_huge_pages(malloc(bytes), bytes), bytes);
    header *moved = on_huge_pages(realloc((header *)block - 1, bytes), bytes);
    if (!moved)
        out_of_memory();
    moved->pool->bytes += bytes - moved->size;
    moved->size = bytes;
    point_neighbours_at(moved);
    return moved + 1;
}

void *rc_duplicate(rc_pool *pool, const void *items, size_t count, size_t size) {
    void *copy = rc_reallocate(pool, NULL, count, size);
    if (count > 0)
        memcpy(copy, items, count * size);
    return copy;
}

char *rc_duplicate_text(rc_pool *pool, const char *text, size_t size) {
    char *copy = rc_allocate(pool, size + 1, 1);
    if (size > 0)
        memcpy(copy, text, size);
    return copy;
}

char *rc_format(rc_pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (size < 0)
        out_of_memory();
    char *text = rc_allocate(pool, (size_t)size + 1, 1);
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)size + 1, format, arguments);
    va_end(arguments);
    return text;
}

void rc_free(void *block) {
    if (!block)
        return;
    header *head = (header *)block - 1;
    if (head->release)
        head->release(block);
    if (head->older)
        head->older->newer = head->newer;
    if (head->newer)
        head->newer->older = head->older;
    else
        head->pool->newest = head->older;
    head->pool->bytes -= head->size;
    free(head);
}
