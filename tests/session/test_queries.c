#include "session/harness.h"

#include <pthread.h>
#include <semaphore.h>

/* No two neighbours in a row of variables are both false: with 16 there are 2584 solutions. */
static void add_chain(recount_session *session, int32_t variables) {
    for (int32_t variable = 1; variable < variables; variable++)
        assert_ok(recount_add(session, LITERALS(variable, variable + 1)));
}

/* One pigeon more than there are holes: no solver refutes this soon. */
static void add_pigeons(recount_session *session, int32_t holes) {
    for (int32_t pigeon = 0; pigeon <= holes; pigeon++) {
        int32_t somewhere[32];
        for (int32_t hole = 0; hole < holes; hole++) {
            somewhere[hole] = pigeon * holes + hole + 1;
            for (int32_t other = 0; other < pigeon; other++)
                assert_ok(recount_add(session, LITERALS(-somewhere[hole], -(other * holes + hole + 1))));
        }
        assert_ok(recount_add(session, somewhere, (size_t)holes));
    }
}

static void an_exact_count_has_every_field(void **state) {
    bench *test = *state;
    assert_ok(recount_add(test->session, LITERALS(1, 2, 3, 0, 3, 20, 0)));
    assert_ok(recount_project(test->session, LITERALS(1, 2, 3, 4, 5, 6, 7, 8, 9)));
    assert_ok(recount_query_assume(test->query, LITERALS(-3)));
    assert_string_equal(exact_count(test), "192");
    assert_string_equal(text_field(test, "lower"), "192");
    assert_string_equal(text_field(test, "upper"), "192");
    assert_float_equal(number_field(test, "log10"), 2.2833, 1e-4);
    assert_true(flag_field(test, "guaranteed") && flag_field(test, "complete"));
    assert_true(number_field(test, "epsilon") == 0 && number_field(test, "revision") == 2);
    assert_non_null(recount_value_field(field(test, "stats"), "sat_calls"));
    assert_null(field(test, "reason"));
}

static void unknown_variables_are_named(void **state) {
    bench *test = *state;
    assert_ok(recount_project(test->session, LITERALS(1, 3)));
    assert_ok(recount_query_assume(test->query, LITERALS(1, -4)));
    assert_refused(test, recount_solve(test->session, test->query, new_result(test)), VARIABLE, "variable 4");
    assert_ok(recount_query_select(new_query(test), LITERALS(2)));
    assert_refused(test, recount_marginals(test->session, test->query, new_result(test)), VARIABLE,
                   "2 is not in the projection");
}

typedef recount_status (*asker)(recount_session *session, recount_query *query, recount_value **result);

static recount_status sample_five(recount_session *session, recount_query *query, recount_value **result) {
    return recount_sample(session, query, 5, result);
}

static recount_status enumerate_five(recount_session *session, recount_query *query, recount_value **result) {
    return recount_enumerate(session, query, 5, result);
}

static void assert_all_stop(bench *test, const char *reason) {
    static const asker askers[] = {recount_count, recount_marginals, recount_solve, sample_five,
                                   enumerate_five};
    for (size_t i = 0; i < sizeof askers / sizeof *askers; i++) {
        assert_ok(askers[i](test->session, test->query, new_result(test)));
        assert_false(flag_field(test, "complete"));
        assert_string_equal(text_field(test, "reason"), reason);
    }
}

static void every_query_stops_for_every_reason(void **state) {
    bench *test = *state;
    add_pigeons(test->session, 14);
    assert_ok(recount_query_set(test->query, "timeout", "0.02"));
    assert_all_stop(test, "timeout");
    assert_ok(recount_query_set(new_query(test), "budget", "100"));
    assert_all_stop(test, "budget");
    recount_cancel(new_query(test));
    assert_all_stop(test, "cancelled");
}

typedef struct canceller {
    recount_query *query;
    sem_t started;
} canceller;

static void note_start(void *context, const recount_value *event) {
    assert_non_null(recount_value_field(event, "lower"));
    sem_post(&((canceller *)context)->started);
}

static void *cancel_once_started(void *context) {
    canceller *job = context;
    sem_wait(&job->started);
    recount_cancel(job->query);
    return NULL;
}

static void another_thread_cancels_a_count(void **state) {
    bench *test = *state;
    add_pigeons(test->session, 14);
    canceller job = {.query = test->query};
    pthread_t thread;
    sem_init(&job.started, 0, 0);
    assert_ok(recount_query_set(test->query, "progress", "on"));
    assert_ok(recount_query_set(test->query, "timeout", "30"));
    recount_query_on_progress(test->query, note_start, &job);
    assert_int_equal(pthread_create(&thread, NULL, cancel_once_started, &job), 0);
    assert_ok(recount_count(test->session, test->query, new_result(test)));
    sem_post(&job.started);
    pthread_join(thread, NULL);
    assert_string_equal(text_field(test, "reason"), "cancelled");
    assert_string_equal(text_field(test, "lower"), "0");
    assert_false(flag_field(test, "guaranteed"));
    new_query(test);
    assert_ok(recount_add(test->session, LITERALS(0)));
    assert_string_equal(exact_count(test), "0");
}

static void add_to_digest(void *context, const recount_value *model) {
    for (size_t i = 0; i < recount_value_size(model); i++)
        *(uint64_t *)context = *(uint64_t *)context * 1000003 + (recount_value_literals(model)[i] > 0);
}

static uint64_t digest_of_samples(recount_session *session) {
    uint64_t digest = 0;
    recount_value *result;
    recount_query *query = recount_query_new();
    recount_query_on_model(query, add_to_digest, &digest);
    recount_sample(session, query, 20, &result);
    recount_query_free(query);
    recount_value_free(result);
    return digest;
}

static void *sample_apart(void *context) {
    uint64_t *digests = context;
    recount_session *session = recount_open();
    add_chain(session, 16);
    digests[0] = digest_of_samples(session);
    digests[1] = digest_of_samples(session);
    recount_close(session);
    return NULL;
}

static void sessions_side_by_side_repeat_each_other_but_not_themselves(void **state) {
    (void)state;
    uint64_t digests[2][2];
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, sample_apart, digests[0]), 0);
    sample_apart(digests[1]);
    pthread_join(thread, NULL);
    assert_memory_equal(digests[0], digests[1], sizeof *digests);
    assert_int_not_equal(digests[0][0], digests[0][1]);
}

static void block(bench *test, const recount_value *model) {
    int32_t clause[16];
    for (size_t i = 0; i < recount_value_size(model); i++)
        clause[i] = -recount_value_literals(model)[i];
    assert_ok(recount_add(test->session, clause, recount_value_size(model)));
}

static void block_what_is_shown(bench *test, int way) {
    if (way == 0) {
        for (int i = 0; i < 5; i++) {
            assert_ok(recount_solve(test->session, NULL, new_result(test)));
            block(test, field(test, "model"));
        }
    } else if (way == 1) {
        assert_ok(enumerate_five(test->session, NULL, new_result(test)));
        for (size_t i = 0; i < 5; i++)
            block(test, recount_value_item(field(test, "models"), i));
    } else {
        for (int i = 0; i < 5; i++) {
            assert_ok(recount_sample(test->session, NULL, 1, new_result(test)));
            block(test, recount_value_item(field(test, "samples"), 0));
        }
    }
}

/* The counted cell has about 40 solutions. A client that was shown those would empty it, and halve the
 * estimate, by blocking 60 of the 2584. */
static void blocking_the_models_shown_does_not_bias_the_count(void **state) {
    enum { SEEDS = 10, ROUNDS = 12 };
    bench *test = *state;
    for (int way = 0; way < 3; way++) {
        int misses = 0;
        double drift = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            char text[] = {(char)('0' + seed), '\0'};
            assert_ok(recount_set(new_session(test), "seed", text));
            assert_ok(recount_set(test->session, "method", "hash"));
            add_chain(test->session, 16);
            double ratios[ROUNDS + 1];
            for (int round = 0; round <= ROUNDS; round++) {
                assert_ok(recount_count(test->session, NULL, new_result(test)));
                assert_false(flag_field(test, "exact"));
                ratios[round] = strtod(text_field(test, "count"), NULL) / (2584 - 5 * round);
                block_what_is_shown(test, way);
            }
            misses += ratios[ROUNDS] > 1.8 || ratios[ROUNDS] < 1 / 1.8;
            drift += (ratios[ROUNDS] - ratios[0]) / SEEDS;
        }
        assert_in_range(misses, 0, SEEDS / 5);
        assert_float_equal(drift, 0, 0.05);
    }
}

static double bytes_in_use(bench *test) {
    assert_ok(recount_stats(test->session, new_result(test)));
    return number_field(test, "formula_bytes") + number_field(test, "cache_bytes");
}

static void memory_levels_off_under_what_if_rounds(void **state) {
    bench *test = *state;
    add_chain(test->session, 16);
    assert_ok(recount_set(test->session, "method", "hash"));
    double early = 0;
    for (int32_t round = 0; round < 6000; round++) {
        assert_ok(recount_push(test->session));
        assert_ok(recount_add(test->session, LITERALS(1 + round % 16, -1 - round % 13)));
        assert_ok(recount_count(test->session, NULL, new_result(test)));
        assert_ok(recount_solve(test->session, NULL, new_result(test)));
        assert_ok(recount_pop(test->session, 1));
        if (round < 2000 && bytes_in_use(test) > early)
            early = bytes_in_use(test);
    }
    assert_true(bytes_in_use(test) <= 1.5 * early);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(an_exact_count_has_every_field),
        BENCH_TEST(unknown_variables_are_named),
        BENCH_TEST(every_query_stops_for_every_reason),
        BENCH_TEST(another_thread_cancels_a_count),
        BENCH_TEST(sessions_side_by_side_repeat_each_other_but_not_themselves),
        BENCH_TEST(blocking_the_models_shown_does_not_bias_the_count),
        BENCH_TEST(memory_levels_off_under_what_if_rounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
