/* gzip, xz and bzip2 behind one loop, so that all treat joined streams, damage and size alike. */
#include "base/error.h"
#include "base/text.h"
#include "format/input.h"

#include <bzlib.h>
#include <limits.h>
#include <lzma.h>
#include <stdbool.h>
#include <string.h>
#include <zlib.h>

/* Content is kept on the first pass only up to this size. Past it the pass just measures, so that a small
 * file that unpacks to more than the limit is refused without taking that much memory. */
enum { KEPT_UNMEASURED = 1 << 28, MOST_LAYERS = 4 };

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

static const codec *find_codec(const rc_chars *bytes) {
    static const codec codecs[] = {
        {"gzip", "\x1F\x8B", open_gzip, step_gzip, close_gzip},
        {"xz", "\3757zXZ", open_xz, step_xz, close_xz},
        {"bzip2", "BZh", open_bzip2, step_bzip2, close_bzip2},
        {.name = "zip", .magic = "PK\3\4"},
        {.name = "Zstandard", .magic = "\x28\xB5\x2F\xFD"},
        {.name = "7-Zip", .magic = "7z\xBC\xAF"},
    };
    for (size_t i = 0; i < RC_COUNT_OF(codecs); i++) {
        size_t size = strlen(codecs[i].magic);
        if (bytes->size >= size && memcmp(bytes->items, codecs[i].magic, size) == 0)
            return &codecs[i];
    }
    return NULL;
}

typedef struct unpacking {
    rc_pool *pool;
    const char *label;
    const codec *codec;
    size_t most;
    size_t dropped; /* bytes that were only measured */
    window view;
    rc_chars content;
} unpacking;

static outcome step(unpacking *job, stream *state) {
    rc_chars *content = &job->content;
    if (content->size == KEPT_UNMEASURED && content->capacity == KEPT_UNMEASURED) {
        job->dropped += content->size;
        content->size = 0;
    }
    rc_input_make_room(job->pool, job->label, content, job->most);
    job->view.out = content->items + content->size;
    job->view.out_size = (unsigned)RC_MIN(content->capacity - content->size, UINT_MAX);
    outcome result = job->codec->step(state, &job->view);
    content->size = (size_t)(job->view.out - content->items);
    if (job->dropped + content->size > job->most)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: the %s data unpacks to more than the limit of %zu bytes",
                job->label, job->codec->name, job->most);
    return result;
}

static void unpack_stream(unpacking *job) {
    stream *state = rc_allocate_owner(job->pool, sizeof *state, job->codec->close);
    outcome result = job->codec->open(state) ? GOING : NO_MEMORY;
    while (result == GOING) {
        result = step(job, state);
        if (result == GOING && job->view.in_size == 0 && job->view.out_size > 0)
            rc_fail(RECOUNT_ERROR_FORMAT, "%s: the %s data is cut short", job->label, job->codec->name);
    }
    if (result == NO_MEMORY)
        rc_fail(RECOUNT_ERROR_MEMORY, "%s: out of memory while unpacking", job->label);
    if (result == DAMAGED)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s: the %s data is damaged", job->label, job->codec->name);
    rc_free(state);
}

/* Streams may follow one another, as `cat` and parallel compressors leave them, with zeros as padding. */
static void unpack_streams(unpacking *job, const rc_chars *packed) {
    job->view = (window){.in = packed->items, .in_size = (unsigned)packed->size};
    job->content.size = job->dropped = 0;
    while (job->view.in_size > 0) {
        unpack_stream(job);
        for (; job->view.in_size > 0 && *job->view.in == 0; job->view.in_size--)
            job->view.in++;
    }
}

void rc_input_unpack(rc_pool *pool, const char *label, rc_chars *bytes, size_t most) {
    for (int layer = 0; layer < MOST_LAYERS; layer++) {
        unpacking job = {.pool = pool, .label = label, .codec = find_codec(bytes), .most = most};
        if (!job.codec)
            return;
        if (!job.codec->open)
            rc_fail(RECOUNT_ERROR_UNSUPPORTED, "%s: this is a %s file; unpack it, or use gzip, xz or bzip2",
                    label, job.codec->name);
        unpack_streams(&job, bytes);
        if (job.dropped > 0) {
            size_t wanted = job.dropped + job.content.size + RC_TEXT_PADDING;
            rc_release(job.content);
            rc_reserve(pool, job.content, wanted);
            unpack_streams(&job, bytes);
        }
        rc_release(*bytes);
        *bytes = job.content;
    }
}
