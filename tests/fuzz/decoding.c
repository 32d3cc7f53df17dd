/* Unpacking and decoding, of a whole text and of a stream. */
#include "format/input.h"
#include "fuzz/fuzz.h"

enum { MOST_UNPACKED = 1 << 18 };

static rc_chars decode_in_pieces(const fuzz_input *input, size_t piece) {
    rc_text_stream stream = {0};
    rc_chars text = {0};
    for (size_t at = 0; at < input->size; at += piece)
        rc_text_stream_feed(input->pool, &stream, input->bytes + at, RC_MIN(piece, input->size - at), &text);
    rc_text_stream_feed(input->pool, &stream, NULL, 0, &text);
    rc_text_mend(input->pool, &text);
    return text;
}

static void decode(void *context) {
    const fuzz_input *input = context;
    rc_chars whole = decode_in_pieces(input, input->size);
    rc_chars pieced = decode_in_pieces(input, 3);
    PROMISE(rc_utf8_is_valid(whole.items, whole.size));
    PROMISE(whole.size == pieced.size && memcmp(whole.items, pieced.items, whole.size) == 0);

    rc_bytes *bytes =
        rc_bytes_open(input->pool, (rc_input){"input", true, input->bytes, .size = input->size});
    rc_chars text = rc_bytes_rest(input->pool, rc_bytes_unpack(input->pool, bytes, MOST_UNPACKED));
    PROMISE(text.size <= RC_MAX(input->size, MOST_UNPACKED));
    rc_text_decode(input->pool, "input", &text);
    PROMISE(is_text(text.items) && strlen(text.items) == text.size && !strchr(text.items, '\r'));
    PROMISE(rc_utf8_is_valid(text.items, rc_text_trim(text.items, text.size)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_run(decode, data, size); }
