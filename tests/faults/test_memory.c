/* Fails each of the library's own allocations in a script in turn. The call that meets the failure must
 * report `memory` and change nothing; when it is made again, it and the rest must give the right answers. */
#include "session/harness.h"

#include <math.h>
#include <stdatomic.h>
#include <unistd.h>

/* ---- The linker routes the allocations of the library, and of no other, through here */

static atomic_long blocks, allocations;
static long doomed; /* counted from 1 */
static atomic_bool armed, struck;

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *frail_malloc(size_t size) __asm__("__wrap_malloc");
void *frail_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *frail_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void frail_free(void *block) __asm__("__wrap_free");

static bool strikes(void) {
    if (!armed || ++allocations != doomed)
        return false;
    struck = true;
    return true;
}

static void *counted(void *block) {
    blocks += armed && block;
    return block;
}

__attribute__((used)) void *frail_malloc(size_t size) {
    return strikes() ? NULL : counted(real_malloc(size));
}

__attribute__((used)) void *frail_calloc(size_t count, size_t size) {
    return strikes() ? NULL : counted(real_calloc(count, size));
}

__attribute__((used)) void *frail_realloc(void *block, size_t size) {
    if (strikes())
        return NULL;
    return block ? real_realloc(block, size) : counted(real_realloc(NULL, size));
}

__attribute__((used)) void frail_free(void *block) {
    blocks -= armed && block;
    real_free(block);
}

/* Thousands of runs need not wait for the disk. */
int hasty_fsync(int file) __asm__("__wrap_fsync");
__attribute__((used)) int hasty_fsync(int file) { return file < 0 ? -1 : 0; }

/* ---- Playing */

typedef struct step {
    const char *command, *text;
    int32_t literals[8]; /* ends with 0 */
    double answer;       /* of a count; the models of `enumerate` */
} step;

static size_t size_of(const step *line) {
    size_t size = 0;
    while (line->literals[size] != 0)
        size++;
    return size;
}

static bool is(const step *line, const char *command) { return strcmp(line->command, command) == 0; }

static recount_status ask(bench *test, const step *line) {
    recount_value **result = new_result(test);
    if (!new_query(test) || recount_query_assume(test->query, line->literals, size_of(line)) != RECOUNT_OK ||
        (line->text && recount_query_set(test->query, "method", line->text) != RECOUNT_OK))
        return RECOUNT_ERROR_MEMORY;
    if (is(line, "count"))
        return recount_count(test->session, test->query, result);
    if (is(line, "marginals"))
        return recount_marginals(test->session, test->query, result);
    if (is(line, "sample"))
        return recount_sample(test->session, test->query, (uint64_t)line->answer, result);
    if (is(line, "enumerate"))
        return recount_enumerate(test->session, test->query, 100, result);
    if (is(line, "compile"))
        return recount_compile(test->session, test->query, "c2d", line->text ? "circuit.nnf" : NULL, result);
    if (is(line, "stats"))
        return recount_stats(test->session, result);
    return recount_solve(test->session, test->query, result);
}

static recount_status perform(bench *test, const step *line) {
    recount_session *session = test->session;
    new_result(test);
    if (is(line, "load"))
        return load_text(test, line->text);
    if (is(line, "outline"))
        return recount_outline(session, "text", line->text, strlen(line->text), &test->result);
    if (is(line, "journal"))
        return recount_journal(session, "journal");
    if (is(line, "save"))
        return recount_save(session, "saved.cnf");
    if (is(line, "set"))
        return recount_set(session, line->text, "on");
    if (is(line, "add"))
        return recount_add(session, line->literals, size_of(line));
    if (is(line, "xor"))
        return recount_xor(session, line->literals, size_of(line));
    if (is(line, "remove"))
        return recount_remove(session, line->literals, size_of(line));
    if (is(line, "project"))
        return recount_project(session, line->literals, size_of(line));
    if (is(line, "name"))
        return recount_name(session, line->literals[0], line->text);
    if (is(line, "weight"))
        return recount_weight(session, line->literals[0], line->text);
    if (is(line, "declare"))
        return recount_declare(session, line->text, (uint32_t)line->literals[0]);
    if (is(line, "assert"))
        return recount_assert(session, line->text);
    if (is(line, "push"))
        return recount_push(session);
    if (is(line, "pop"))
        return recount_pop(session, 1);
    return is(line, "reset") ? recount_reset(session) : ask(test, line);
}

static void check_answer(const bench *test, const step *line) {
    if (is(line, "count") || is(line, "marginals") || is(line, "compile")) {
        double error = fabs(log(strtod(text_field(test, "count"), NULL) / line->answer));
        if (!(error <= log(1 + (is(line, "compile") ? 0 : number_field(test, "epsilon"))) + 1e-12))
            fail_msg("allocation %ld: %s for %g", doomed, text_field(test, "count"), line->answer);
    } else if (is(line, "sample") || is(line, "enumerate")) {
        assert_int_equal(recount_value_size(field(test, is(line, "sample") ? "samples" : "models")),
                         line->answer);
    } else if (is(line, "solve")) {
        assert_int_equal(flag_field(test, "satisfiable"), line->answer);
    }
}

static char *unarmed_portrait(const bench *test) {
    armed = false;
    char *portrait = portrait_of(test->session);
    armed = true;
    return portrait;
}

static void assert_unarmed_portrait(const bench *test, const char *wanted) {
    char *portrait = unarmed_portrait(test);
    assert_string_equal(portrait, wanted);
    real_free(portrait);
}

typedef struct trial {
    const step *steps;
    size_t size;
    char *portraits[64]; /* before each step and after the last, from the run with no failure */
} trial;

static void play_step(bench *test, trial *script, size_t index) {
    const step *line = &script->steps[index];
    struck = false;
    recount_status status = perform(test, line);
    if (struck && (status == RECOUNT_ERROR_MEMORY || strcmp(text_field(test, "reason"), "memory") == 0)) {
        assert_unarmed_portrait(test, script->portraits[index]);
        status = perform(test, line);
    }
    if (status != RECOUNT_OK)
        fail_msg("allocation %ld, %s: %s", doomed, line->command, recount_message(test->session));
    check_answer(test, line);
}

static void play(bench *test, trial *script) {
    allocations = blocks = 0;
    armed = true;
    while (!new_session(test))
        assert_true(struck);
    for (size_t i = 0; i < script->size; i++) {
        if (doomed == 0)
            script->portraits[i] = unarmed_portrait(test);
        play_step(test, script, i);
    }
    if (doomed == 0)
        script->portraits[script->size] = unarmed_portrait(test);
    assert_unarmed_portrait(test, script->portraits[script->size]);
    new_result(test);
    recount_query_free(test->query);
    recount_close(test->session);
    test->query = NULL;
    test->session = NULL;
    armed = false;
    if (blocks != 0)
        fail_msg("allocation %ld: %ld blocks leak", doomed, (long)blocks);
}

static void prepare_nothing(void) {}

static void fail_each_allocation(bench *test, const step *steps, size_t size, void (*prepare)(void)) {
    trial script = {steps, size, {NULL}};
    recount_close(test->session);
    recount_query_free(test->query);
    test->session = NULL;
    test->query = NULL;
    for (doomed = 0; doomed == 0 || doomed <= allocations + 1; doomed++) {
        prepare();
        play(test, &script);
    }
    print_message("each of %ld allocations has failed once\n", (long)allocations);
    for (size_t i = 0; i <= size; i++)
        free(script.portraits[i]);
}

#define FAIL_EACH(steps, prepare) \
    fail_each_allocation(*state, steps, sizeof(steps) / sizeof *(steps), prepare)

/* No two neighbours among 12 variables are both false. */
#define CHAIN "1 2 0 2 3 0 3 4 0 4 5 0 5 6 0 6 7 0 7 8 0 8 9 0 9 10 0 10 11 0 11 12 0\n"

static const step editing[] = {
    {"journal", .text = NULL},
    {"load", .text = "c 1 door\np cnf 12 11\n" CHAIN},
    {"set", .text = "extend"},
    {"name", "window", .literals = {2}},
    {"push", .text = NULL},
    {"add", .literals = {-1}},
    {"xor", .literals = {12, 13}},
    {"remove", .literals = {3, 2}},
    {"declare", "word", .literals = {2}},
    {"project", .literals = {1, 2, 3, 14, 15}},
    {"enumerate", .answer = 8},
    {"weight", "1/4", .literals = {3}},
    {"count", .answer = 5},
    {"save", .text = NULL},
    {"load", .text = "p cnf 12 12\n-2 0\n" CHAIN},
    {"solve", .literals = {-3}, .answer = 0},
    {"pop", .text = NULL},
    {"solve", .literals = {-3}, .answer = 1},
    {"stats", .text = NULL},
    {"reset", .text = NULL},
};

static void remove_journal(void) { unlink("journal"); }
static void edits_with_a_journal(void **state) { FAIL_EACH(editing, remove_journal); }

static void restoring_a_journal(void **state) {
    static const step steps[] = {{"journal", .text = NULL}, {"count", "exact", .answer = 5}};
    for (size_t i = 0; !is(&editing[i], "save"); i++)
        assert_ok(perform(*state, &editing[i]));
    new_result(*state);
    FAIL_EACH(steps, prepare_nothing);
}

static void hashing(void **state) {
    static const step steps[] = {
        {"load", .text = "p cnf 12 11\n" CHAIN},
        {"count", "hash", .answer = 377},
        {"push", .text = NULL},
        {"add", .literals = {1}},
        {"count", "hash", .answer = 233},
        {"pop", .text = NULL},
        {"count", "hash", {-1}, 144},
        {"sample", "hash", .answer = 2},
        {"load", .text = "p dnf 8 2\n1 2 0\n3 0\n"},
        {"count", .answer = 160},
    };
    FAIL_EACH(steps, prepare_nothing);
}

static void compiling(void **state) {
    static const step steps[] = {
        {"load", .text = "p cnf 12 11\n" CHAIN},
        {"count", .answer = 377},
        {"marginals", "exact", {1}, 233},
        {"remove", .literals = {1, 2}},
        {"count", "exact", .answer = 466},
        {"project", .literals = {1, 2, 3}},
        {"set", .text = "extend"},
        {"sample", "exact", .answer = 2},
        {"compile", .answer = 6},
        {"compile", "exact", {1}, 3},
    };
    FAIL_EACH(steps, prepare_nothing);
}

static void weighing_terms(void **state) {
    static const step steps[] = {
        {"load", .text = "p dnf 12 3\n1 2 0\n3 0\n3 4 5 6 7 8 9 10 11 12 0\n"},
        {"count", "exact", .answer = 2560},
        {"weight", "100", .literals = {1}},
        {"count", "hash", .answer = 154624},
        {"sample", "hash", .answer = 2},
        {"weight", "-1", .literals = {1}},
        {"marginals", .answer = -512},
    };
    FAIL_EACH(steps, prepare_nothing);
}

#define FEATURES \
    "features\n  Car\n    alternative\n      A\n      B\n    optional\n      C\nconstraints\n  A => C\n"

static void reading(void **state) {
    static const step steps[] = {
        {"outline", .text = FEATURES},     {"load", .text = FEATURES},           {"enumerate", .answer = 3},
        {"declare", "x", .literals = {2}}, {"assert", .text = "(bvult x #b11)"}, {"enumerate", .answer = 9},
    };
    FAIL_EACH(steps, prepare_nothing);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(edits_with_a_journal),
        BENCH_TEST(restoring_a_journal),
        BENCH_TEST(hashing),
        BENCH_TEST(compiling),
        BENCH_TEST(weighing_terms),
        BENCH_TEST(reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
