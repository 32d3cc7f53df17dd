/* Restoring a session. A journal that is refused must be left as it is, and one that opens must open again.
 */
#include "format/input.h"
#include "fuzz/fuzz.h"
#include "session/journal/log.h"

#include <endian.h>
#include <unistd.h>
#include <zlib.h>

enum { CONTENT_SUM_AT = 16, HEAD_SUM_AT = 20, HEAD_SIZE = 24 };

static void put_checksum(char *place, const char *bytes, size_t size) {
    uint32_t sum = htole32((uint32_t)crc32_z(0, (const Bytef *)bytes, size));
    memcpy(place, &sum, sizeof sum);
}

/* Without this no changed record would get past its checksums. */
static void mend_checksums(char *bytes, size_t size) {
    for (size_t at = RC_LOG_HEADER; at + RC_LOG_FRAME <= size;) {
        uint64_t content;
        memcpy(&content, bytes + at, sizeof content);
        content = le64toh(content);
        if (content > size - at - RC_LOG_FRAME)
            return;
        put_checksum(bytes + at + CONTENT_SUM_AT, bytes + at + HEAD_SIZE, content);
        put_checksum(bytes + at + HEAD_SUM_AT, bytes + at, HEAD_SUM_AT);
        at += content + RC_LOG_FRAME;
    }
}

static bool restores(const char *path, uint64_t *clauses) {
    recount_session *session = recount_open();
    bool restored = recount_journal(session, path) == RECOUNT_OK;
    PROMISE(is_text(recount_message(session)));
    *clauses = recount_size(session, RECOUNT_CLAUSES);
    recount_close(session);
    return restored;
}

static void restore(void *context) {
    const fuzz_input *input = context;
    char *bytes = rc_duplicate(input->pool, input->bytes, input->size, 1);
    if (input->size % 8 != 0)
        mend_checksums(bytes, input->size);
    char *path = rc_format(input->pool, "fuzz-journal-XXXXXX");
    int descriptor = mkstemp(path);
    PROMISE(write(descriptor, bytes, input->size) == (ssize_t)input->size && close(descriptor) == 0);
    uint64_t clauses = 0;
    uint64_t again = 0;
    if (restores(path, &clauses)) {
        PROMISE(restores(path, &again) && again == clauses);
    } else {
        rc_chars left = rc_input_read(input->pool, path);
        PROMISE(left.size == input->size && memcmp(left.items, bytes, left.size) == 0);
    }
    PROMISE(unlink(path) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_run(restore, data, size); }
