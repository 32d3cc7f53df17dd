#include "format/input.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_ROOM = 1 << 16 };

void rc_fail_on_file(const char *action, const char *path) {
    rc_fail_with_errno("cannot %s %s", action, path);
}

static void check_size(const char *label, uint64_t size, size_t most) {
    if (size > most)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: the content is larger than the limit of %zu bytes", label, most);
}

static void set_capacity(rc_pool *pool, rc_chars *bytes, size_t capacity) {
    bytes->items = rc_reallocate(pool, bytes->items, capacity, 1);
    bytes->capacity = capacity;
}

void rc_input_make_room(rc_pool *pool, const char *label, rc_chars *bytes, size_t most) {
    check_size(label, bytes->size, most);
    if (bytes->size == bytes->capacity)
        set_capacity(pool, bytes, RC_MIN(RC_MAX(2 * bytes->size, FIRST_ROOM), most + RC_TEXT_PADDING));
}

static void close_descriptor(void *block) {
    const int *descriptor = block;
    if (*descriptor >= 0)
        (void)close(*descriptor);
}

rc_chars rc_input_read(rc_pool *pool, const char *path) {
    int *descriptor = rc_allocate_owner(pool, sizeof *descriptor, close_descriptor);
    *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (*descriptor < 0 || fstat(*descriptor, &status) != 0)
        rc_fail_on_file("open", path);
    rc_chars bytes = {0};
    if (S_ISREG(status.st_mode)) {
        check_size(path, (uint64_t)status.st_size, RC_MAX_FILE_BYTES);
        set_capacity(pool, &bytes, (size_t)status.st_size + RC_TEXT_PADDING);
    }
    for (ssize_t got = -1; got != 0;) {
        rc_input_make_room(pool, path, &bytes, RC_MAX_FILE_BYTES);
        got = read(*descriptor, bytes.items + bytes.size, bytes.capacity - bytes.size);
        if (got >= 0)
            bytes.size += (size_t)got;
        else if (errno != EINTR)
            rc_fail_on_file("read", path);
    }
    rc_free(descriptor);
    return bytes;
}
