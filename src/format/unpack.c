/* gzip, xz and bzip2 behind one loop, so that all treat joined streams, damage and size alike. */
#include "base/error.h"
#include "format/input.h"

#include <bzlib.h>
#include <limits.h>
#include <lzma.h>
#include <stdbool.h>
#include <string.h>
#include <zlib.h>

enum { MOST_LAYERS = 4 };

typedef enum outcome { GOING, ENDED, DAMAGED, NO_MEMORY } outcome;

/* What is left of the input, and of the room for output. */
typedef struct window {
    char *in, *out;
    unsigned in_size, out_size;
} window;

typedef union stream {
    z_stream gzip;
    lzma_stream xz;
    bz_stream bzip2;
} stream;

typedef struct codec {
    const char *name, *magic;
    bool (*open)(stream *state); /* NULL for a format that is only recognised */
    outcome (*step)(stream *state, window *view);
    void (*close)(void *state);
} codec;

static outcome classify(bool going, bool ended, bool no_memory) {
    if (going)
        return GOING;
    if (ended)
        return ENDED;
    return no_memory ? NO_MEMORY : DAMAGED;
}

static bool open_gzip(stream *state) { return inflateInit2(&state->gzip, 16 + MAX_WBITS) == Z_OK; }
static void close_gzip(void *state) { (void)inflateEnd(state); }

static outcome step_gzip(stream *state, window *view) {
    z_stream *gzip = &state->gzip;
    gzip->next_in = (Bytef *)view->in;
    gzip->next_out = (Bytef *)view->out;
    gzip->avail_in = view->in_size;
    gzip->avail_out = view->out_size;
    int code = inflate(gzip, Z_NO_FLUSH);
    *view = (window){(char *)gzip->next_in, (char *)gzip->next_out, gzip->avail_in, gzip->avail_out};
    return classify(code == Z_OK || code == Z_BUF_ERROR, code == Z_STREAM_END, code == Z_MEM_ERROR);
}

static bool open_xz(stream *state) { return lzma_stream_decoder(&state->xz, UINT64_MAX, 0) == LZMA_OK; }
static void close_xz(void *state) { lzma_end(state); }

static outcome step_xz(stream *state, window *view) {
    lzma_stream *xz = &state->xz;
    xz->next_in = (const uint8_t *)view->in;
    xz->avail_in = view->in_size;
    xz->next_out = (uint8_t *)view->out;
    xz->avail_out = view->out_size;
    lzma_ret code = lzma_code(xz, LZMA_RUN);
    view->in += view->in_size - xz->avail_in;
    view->in_size = (unsigned)xz->avail_in;
    view->out = (char *)xz->next_out;
    view->out_size = (unsigned)xz->avail_out;
    return classify(code == LZMA_OK || code == LZMA_BUF_ERROR, code == LZMA_STREAM_END,
                    code == LZMA_MEM_ERROR);
}

static bool open_bzip2(stream *state) { return BZ2_bzDecompressInit(&state->bzip2, 0, 0) == BZ_OK; }
static void close_bzip2(void *state) { (void)BZ2_bzDecompressEnd(state); }

static outcome step_bzip2(stream *state, window *view) {
    state->bzip2.next_in = view->in;
    state->bzip2.avail_in = view->in_size;
    state->bzip2.next_out = view->out;
    state->bzip2.avail_out = view->out_size;
    int code = BZ2_bzDecompress(&state->bzip2);
    *view =
        (window){state->bzip2.next_in, state->bzip2.next_out, state->bzip2.avail_in, state->bzip2.avail_out};
    return classify(code == BZ_OK, code == BZ_STREAM_END, code == BZ_MEM_ERROR);
}

static const codec *find_codec(rc_bytes *bytes) {
    static const codec codecs[] = {
        {"gzip", "\x1F\x8B", open_gzip, step_gzip, close_gzip},
        {"xz", "\3757zXZ", open_xz, step_xz, close_xz},
        {"bzip2", "BZh", open_bzip2, step_bzip2, close_bzip2},
        {.name = "zip", .magic = "PK\3\4"},
        {.name = "Zstandard", .magic = "\x28\xB5\x2F\xFD"},
        {.name = "7-Zip", .magic = "7z\xBC\xAF"},
    };
    char head[RC_MAGIC_BYTES];
    bytes->head_size = rc_bytes_read(bytes, head, sizeof head);
    memcpy(bytes->head, head, bytes->head_size);
    for (size_t i = 0; i < RC_COUNT_OF(codecs); i++) {
        size_t size = strlen(codecs[i].magic);
        if (bytes->head_size >= size && memcmp(head, codecs[i].magic, size) == 0)
            return &codecs[i];
    }
    return NULL;
}

typedef struct unpacking {
    rc_bytes bytes;
    rc_pool *pool;
    rc_bytes *packed;
    const codec *codec;
    stream *state; /* NULL between streams */
    window view;
    char *piece;
} unpacking;

static bool has_input(unpacking *job) {
    if (job->view.in_size == 0) {
        job->view.in = job->piece;
        job->view.in_size = (unsigned)rc_bytes_read(job->packed, job->piece, RC_PIECE_BYTES);
    }
    return job->view.in_size > 0;
}

static void check(const unpacking *job, outcome result) {
    if (result == NO_MEMORY)
        rc_fail(RECOUNT_ERROR_MEMORY, "%s: out of memory while unpacking", job->bytes.label);
    if (result == DAMAGED)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s: the %s data is damaged", job->bytes.label, job->codec->name);
}

/* Streams may follow one another, as `cat` and parallel compressors leave them, with zeros as padding. */
static bool open_next(unpacking *job) {
    for (; has_input(job) && *job->view.in == 0; job->view.in_size--)
        job->view.in++;
    if (job->view.in_size == 0)
        return false;
    job->state = rc_allocate_owner(job->pool, sizeof *job->state, job->codec->close);
    check(job, job->codec->open(job->state) ? GOING : NO_MEMORY);
    return true;
}

static size_t produce(rc_bytes *bytes, char *into, size_t room) {
    unpacking *job = (unpacking *)bytes;
    job->view.out = into;
    job->view.out_size = (unsigned)RC_MIN(room, UINT_MAX);
    while (job->view.out == into && (job->state || open_next(job))) {
        bool starved = !has_input(job);
        outcome result = job->codec->step(job->state, &job->view);
        check(job, result);
        if (result == ENDED) {
            rc_free(job->state);
            job->state = NULL;
        } else if (starved && job->view.out == into) {
            rc_fail(RECOUNT_ERROR_FORMAT, "%s: the %s data is cut short", bytes->label, job->codec->name);
        }
    }
    return (size_t)(job->view.out - into);
}

rc_bytes *rc_bytes_unpack(rc_pool *pool, rc_bytes *bytes, uint64_t most) {
    for (int layer = 0; layer < MOST_LAYERS; layer++) {
        const codec *found = find_codec(bytes);
        if (!found)
            break;
        if (!found->open)
            rc_fail(RECOUNT_ERROR_UNSUPPORTED, "%s: this is a %s file; unpack it, or use gzip, xz or bzip2",
                    bytes->label, found->name);
        unpacking *job = rc_new(pool, unpacking, 1);
        *job =
            (unpacking){{produce, bytes->label, found->name, .most = most, .repeatable = bytes->repeatable},
                        pool,
                        bytes,
                        found,
                        .piece = rc_reallocate(pool, NULL, RC_PIECE_BYTES, 1)};
        bytes = &job->bytes;
    }
    return bytes;
}
