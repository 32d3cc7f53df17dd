#include "format/input.h"

#include "base/error.h"
#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void rc_fail_on_file(const char *action, const char *path) {
    rc_fail_with_errno("cannot %s %s", action, path);
}

static void check_size(const rc_bytes *bytes, uint64_t size) {
    if (size > bytes->most && bytes->packing)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: the %s data unpacks to more than the limit of %" PRIu64 " bytes",
                bytes->label, bytes->packing, bytes->most);
    if (size > bytes->most)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: the content is larger than the limit of %" PRIu64 " bytes",
                bytes->label, bytes->most);
}

typedef struct origin {
    rc_bytes bytes;
    rc_input input;
    int descriptor;
    bool owned;
} origin;

static size_t copy_memory(rc_bytes *bytes, char *into, size_t room) {
    const rc_input *input = &((origin *)bytes)->input;
    size_t size = RC_MIN(room, input->size - (size_t)bytes->total);
    if (size > 0)
        memcpy(into, (const char *)input->bytes + bytes->total, size);
    return size;
}

/* A caller's descriptor may be one that does not block. */
static size_t read_descriptor(rc_bytes *bytes, char *into, size_t room) {
    int descriptor = ((origin *)bytes)->descriptor;
    for (;;) {
        ssize_t size = read(descriptor, into, room);
        if (size >= 0)
            return (size_t)size;
        if (errno == EAGAIN)
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            rc_fail_on_file("read", bytes->label);
    }
}

static void close_origin(void *block) {
    const origin *from = block;
    if (from->owned)
        (void)close(from->descriptor);
}

rc_bytes *rc_bytes_open(rc_pool *pool, rc_input input) {
    origin *from = rc_allocate_owner(pool, sizeof *from, close_origin);
    rc_bytes *bytes = &from->bytes;
    from->input = input;
    *bytes = (rc_bytes){input.in_memory ? copy_memory : read_descriptor, input.label,
                        .most = RC_MAX_FILE_BYTES, .repeatable = input.in_memory};
    if (input.in_memory) {
        check_size(bytes, input.size);
        return bytes;
    }
    from->descriptor =
        input.descriptor ? *input.descriptor : open(input.label, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    from->owned = !input.descriptor && from->descriptor >= 0;
    struct stat status;
    if ((!input.descriptor && !from->owned) || fstat(from->descriptor, &status) != 0)
        rc_fail_on_file(input.descriptor ? "read" : "open", input.label);
    if (from->owned && S_ISREG(status.st_mode)) {
        check_size(bytes, (uint64_t)status.st_size);
        bytes->repeatable = true;
    }
    return bytes;
}

size_t rc_bytes_read(rc_bytes *bytes, char *into, size_t room) {
    size_t size = RC_MIN(bytes->head_size, room);
    memcpy(into, bytes->head, size);
    bytes->head_size -= size;
    memmove(bytes->head, bytes->head + size, bytes->head_size);
    while (size < room && !bytes->ended) {
        bytes->ended = true; /* a stream that has failed is not asked again */
        size_t more = bytes->produce(bytes, into + size, room - size);
        bytes->total += more;
        check_size(bytes, bytes->total);
        bytes->ended = more == 0;
        size += more;
    }
    return size;
}

void rc_bytes_drain(rc_pool *pool, rc_bytes *bytes) {
    char *piece = rc_reallocate(pool, NULL, RC_PIECE_BYTES, 1);
    while (!bytes->ended)
        rc_bytes_read(bytes, piece, RC_PIECE_BYTES);
    rc_free(piece);
}

rc_chars rc_bytes_rest(rc_pool *pool, rc_bytes *bytes) {
    enum { LEAST_ROOM = 1024 };
    rc_chars rest = {0};
    do {
        rc_reserve(pool, rest, rest.size + LEAST_ROOM);
        rest.size += rc_bytes_read(bytes, rest.items + rest.size, rest.capacity - rest.size);
    } while (!bytes->ended);
    return rest;
}

rc_chars rc_input_read(rc_pool *pool, const char *path) {
    rc_bytes *bytes = rc_bytes_open(pool, (rc_input){.label = path});
    rc_chars content = rc_bytes_rest(pool, bytes);
    rc_free(bytes);
    return content;
}
