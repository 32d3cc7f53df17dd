#include "session/harness.h"

#include <ftw.h>
#include <unistd.h>

int bench_set_up(void **state) {
    bench *test = calloc(1, sizeof *test);
    *state = test;
    if (!test)
        return -1;
    *test = (bench){recount_open(), recount_query_new(), NULL, "/tmp/recount-test-XXXXXX"};
    return mkdtemp(test->folder) ? chdir(test->folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int bench_tear_down(void **state) {
    bench *test = *state;
    recount_close(test->session);
    recount_query_free(test->query);
    recount_value_free(test->result);
    int status = nftw(test->folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    free(test);
    return status;
}

recount_session *new_session(bench *test) {
    recount_close(test->session);
    return test->session = recount_open();
}

recount_query *new_query(bench *test) {
    recount_query_free(test->query);
    return test->query = recount_query_new();
}

recount_value **new_result(bench *test) {
    recount_value_free(test->result);
    test->result = NULL;
    return &test->result;
}

void assert_mentions(const char *text, const char *words) {
    if (!text || !strstr(text, words))
        fail_msg("\"%s\" is not in \"%s\"", words, text ? text : "(null)");
}

const recount_value *field(const bench *test, const char *key) {
    return recount_value_field(test->result, key);
}
bool flag_field(const bench *test, const char *key) { return recount_value_boolean(field(test, key)); }
double number_field(const bench *test, const char *key) { return recount_value_real(field(test, key)); }

const char *text_field(const bench *test, const char *key) {
    const char *text = recount_value_text(field(test, key));
    return text ? text : "(no text)";
}

const char *exact_count(bench *test) {
    assert_ok(recount_count(test->session, test->query, new_result(test)));
    assert_true(flag_field(test, "exact"));
    return text_field(test, "count");
}

recount_status load_text(bench *test, const char *text) {
    return recount_load_bytes(test->session, "text", text, strlen(text));
}

void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static void copy_file(const char *path, FILE *stream) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    char buffer[4096];
    for (size_t size; (size = fread(buffer, 1, sizeof buffer, file)) > 0;)
        fwrite(buffer, 1, size, stream);
    fclose(file);
}

char *read_file(const char *path, size_t *size) {
    char *bytes = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&bytes, &length);
    copy_file(path, stream);
    fclose(stream);
    if (size)
        *size = length;
    return bytes;
}

char *portrait_of(recount_session *session) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (unsigned kind = RECOUNT_REVISION; kind <= RECOUNT_WEIGHTS; kind++)
        fprintf(stream, "%ju ", (uintmax_t)recount_size(session, (recount_size_kind)kind));
    recount_value *options;
    assert_ok(recount_get(session, &options));
    for (size_t i = 0; i < recount_value_size(options); i++) {
        const recount_value *option = recount_value_item(options, i);
        const char *word = recount_value_text(option);
        fprintf(stream, "%s=%s%g ", recount_value_key(options, i), word ? word : "",
                recount_value_real(option) + recount_value_boolean(option));
    }
    recount_value_free(options);
    assert_ok(recount_save(session, "portrait.cnf"));
    copy_file("portrait.cnf", stream);
    fclose(stream);
    return text;
}

void assert_portrait(recount_session *session, char *wanted) {
    char *found = portrait_of(session);
    assert_string_equal(found, wanted);
    free(found);
    free(wanted);
}
