/* From a path, a descriptor or memory to the bytes that a reader decodes, a piece at a time. */
#ifndef RC_FORMAT_INPUT_H
#define RC_FORMAT_INPUT_H

#include "format/format.h"

enum { RC_MAGIC_BYTES = 6 };

/* The start of a larger structure, which `produce` knows. It goes with its pool. */
typedef struct rc_bytes {
    size_t (*produce)(struct rc_bytes *bytes, char *into, size_t room); /* 0 only at the end */
    const char *label;
    const char *packing; /* the compression that it undoes, or NULL */
    uint64_t total, most;
    bool ended;
    bool repeatable;           /* opening the input again gives the same bytes */
    char head[RC_MAGIC_BYTES]; /* produced, but not yet read */
    size_t head_size;
} rc_bytes;

/* The bytes as they are, of which there may be RC_MAX_FILE_BYTES. */
rc_bytes *rc_bytes_open(rc_pool *pool, rc_input input);

/* The content of gzip, xz or bzip2 data, which may have `most` bytes. Text is returned as it is. */
rc_bytes *rc_bytes_unpack(rc_pool *pool, rc_bytes *bytes, uint64_t most);

/* Gives less than `room` only at the end. */
size_t rc_bytes_read(rc_bytes *bytes, char *into, size_t room);

/* Reads to the end, for the failure that this may cause. */
void rc_bytes_drain(rc_pool *pool, rc_bytes *bytes);

rc_chars rc_bytes_rest(rc_pool *pool, rc_bytes *bytes);

/* All that a file, pipe or device gives. */
rc_chars rc_input_read(rc_pool *pool, const char *path);

/* Fails with `file`, giving `errno` as the cause of not being able to do `action`. */
__attribute__((noreturn)) void rc_fail_on_file(const char *action, const char *path);

#endif
