#include "base/limits.h"
#include "format/input.h"
#include "format/support.h"

#include <bzlib.h>
#include <lzma.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { GZIP, XZ, BZIP2, PACKERS, ROOM = 1 << 16 };

static void append_packed(rc_chars *bytes, int packer, const char *text) {
    char *out = rc_new(pool, char, ROOM);
    char *in = rc_duplicate_text(pool, text, strlen(text));
    unsigned size = (unsigned)strlen(text);
    size_t written = 0;
    if (packer == GZIP) {
        z_stream gzip = {
            .next_in = (Bytef *)in, .avail_in = size, .next_out = (Bytef *)out, .avail_out = ROOM};
        assert_int_equal(deflateInit2(&gzip, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY), Z_OK);
        assert_int_equal(deflate(&gzip, Z_FINISH), Z_STREAM_END);
        written = gzip.total_out;
        deflateEnd(&gzip);
    } else if (packer == XZ) {
        assert_int_equal(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC64, NULL, (uint8_t *)in, size,
                                                 (uint8_t *)out, &written, ROOM),
                         LZMA_OK);
    } else {
        unsigned room = ROOM;
        assert_int_equal(BZ2_bzBuffToBuffCompress(out, &room, in, size, 1, 0, 0), BZ_OK);
        written = room;
    }
    rc_append(pool, *bytes, out, written);
}

static void joined_streams_are_one_text(void **state) {
    (void)state;
    for (int packer = 0; packer < PACKERS; packer++) {
        rc_chars bytes = {0};
        append_packed(&bytes, packer, "p cnf 3 30001\n1 ");
        append_packed(&bytes, packer, "");
        append_packed(&bytes, packer, rc_format(pool, "2 0\n%s", repeated("-1 3 0\n", 30000)));
        rc_append(pool, bytes, "\0\0\0\0", 4);
        loaded result = try_to_load("input", bytes.items, bytes.size);
        assert_string_equal(result.error.message, "");
        assert_int_equal(result.source.clauses.size, 3 * 30001);
        assert_int_equal(result.source.warnings.size, 0);
    }
}

static void a_cut_or_damaged_file_is_never_a_smaller_formula(void **state) {
    (void)state;
    for (int packer = 0; packer < PACKERS; packer++) {
        rc_chars bytes = {0};
        append_packed(&bytes, packer, "1 2 0\n-1 3 0\n");
        size_t first_stream = bytes.size;
        append_packed(&bytes, packer, "2 3 0\n");
        for (size_t size = 0; size < bytes.size; size++) {
            loaded cut = try_to_load("input", bytes.items, size);
            assert_int_equal(cut.error.status, size == first_stream ? RECOUNT_OK : RECOUNT_ERROR_FORMAT);
        }
        bytes.items[bytes.size - 6] ^= 0x10;
        loaded damaged = try_to_load("input", bytes.items, bytes.size);
        assert_error(&damaged.error, RECOUNT_ERROR_FORMAT, "damaged");
    }
    assert_refused("PK\3\4", RECOUNT_ERROR_UNSUPPORTED, "zip");
}

static void damage_is_named_and_not_the_nonsense_before_it(void **state) {
    (void)state;
    rc_chars bytes = {0};
    append_packed(&bytes, GZIP, rc_format(pool, "p cnf 2 1\n1 ? 0\n%s", repeated("1 2 0\n", 50000)));
    loaded sound = try_to_load("input", bytes.items, bytes.size);
    assert_error(&sound.error, RECOUNT_ERROR_FORMAT, "line 2");
    bytes.items[bytes.size - 6] ^= 0x10;
    loaded damaged = try_to_load("input", bytes.items, bytes.size);
    assert_error(&damaged.error, RECOUNT_ERROR_FORMAT, "gzip data is damaged");
}

static void unpack_at_most_1000(void *bytes) {
    const rc_chars *packed = bytes;
    rc_input input = {"input", true, packed->items, .size = packed->size};
    rc_bytes_drain(pool, rc_bytes_unpack(pool, rc_bytes_open(pool, input), 1000));
}

static void size_is_limited(void **state) {
    (void)state;
    for (int i = 0; i < 2 * PACKERS; i++) {
        rc_chars bytes = {0};
        append_packed(&bytes, i / 2, repeated("c", 1000 + (size_t)i % 2));
        rc_error error;
        assert_int_equal(rc_protect(unpack_at_most_1000, &bytes, &error),
                         i % 2 ? RECOUNT_ERROR_LIMIT : RECOUNT_OK);
    }
    write_file("sparse", "", 0);
    assert_int_equal(truncate("sparse", RC_MAX_FILE_BYTES + 1), 0);
    loaded large = try_to_load("sparse", NULL, 0);
    assert_error(&large.error, RECOUNT_ERROR_LIMIT, "2147483648");
}

static void *feed_pipe(void *text) {
    write_file("pipe", text, strlen(text));
    return NULL;
}

static void a_pipe_is_read_to_its_end(void **state) {
    (void)state;
    assert_int_equal(mkfifo("pipe", 0600), 0);
    pthread_t writer;
    assert_int_equal(
        pthread_create(&writer, NULL, feed_pipe, rc_format(pool, "%s", repeated("1 2 0\n", 50000))), 0);
    loaded result = try_to_load("pipe", NULL, 0);
    pthread_join(writer, NULL);
    assert_int_equal(result.source.clauses.size, 3 * 50000);
}

static void a_path_that_is_no_file_says_why(void **state) {
    (void)state;
    loaded missing = try_to_load("missing.cnf", NULL, 0);
    assert_error(&missing.error, RECOUNT_ERROR_FILE, "missing.cnf: No such file");
    loaded folder = try_to_load(".", NULL, 0);
    assert_error(&folder.error, RECOUNT_ERROR_FILE, "directory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(joined_streams_are_one_text),
        TEST(a_cut_or_damaged_file_is_never_a_smaller_formula),
        TEST(damage_is_named_and_not_the_nonsense_before_it),
        TEST(size_is_limited),
        TEST(a_pipe_is_read_to_its_end),
        TEST(a_path_that_is_no_file_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
