/* From a path or from bytes to the bytes that a reader decodes. */
#ifndef RC_FORMAT_INPUT_H
#define RC_FORMAT_INPUT_H

#include "base/vector.h"

/* All that a file, pipe or device gives. */
rc_chars rc_input_read(rc_pool *pool, const char *path);

/* Replaces gzip, xz or bzip2 data by its content, which may have at most `most` bytes. Leaves text alone. */
void rc_input_unpack(rc_pool *pool, const char *label, rc_chars *bytes, size_t most);

/* Makes room for more bytes. Room is never made far past `most`, and having more than that is a failure. */
void rc_input_make_room(rc_pool *pool, const char *label, rc_chars *bytes, size_t most);

/* Fails with `file`, giving `errno` as the cause of not being able to do `action`. */
__attribute__((noreturn)) void rc_fail_on_file(const char *action, const char *path);

#endif
