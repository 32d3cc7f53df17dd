#include "hash/formulas.h"

#include "base/random.h"

void add_triples(bench *test, int32_t count) {
    for (int32_t first = 1; first < 3 * count; first += 3)
        assert_ok(recount_add(test->session, LITERALS(first, first + 1, first + 2)));
}

void add_chain(bench *test, int32_t count) {
    for (int32_t variable = 1; variable < count; variable++)
        assert_ok(recount_add(test->session, LITERALS(variable, variable + 1)));
}

double chain_solutions(int32_t count) {
    double shorter = 1;
    double solutions = 2;
    for (int32_t length = 1; length < count; length++) {
        solutions += shorter;
        shorter = solutions - shorter;
    }
    return solutions;
}

void add_random_clauses(bench *test, int32_t variables, int clauses, uint64_t seed) {
    rc_random random = rc_random_new(seed);
    for (int i = 0; i < clauses; i++) {
        int32_t clause[3];
        for (int j = 0; j < 3; j++) {
            clause[j] = 1 + (int32_t)rc_random_below(&random, (uint64_t)variables);
            clause[j] *= rc_random_below(&random, 2) ? 1 : -1;
        }
        assert_ok(recount_add(test->session, clause, 3));
    }
}

recount_query *query_with(bench *test, const char *options) {
    recount_query *query = new_query(test);
    char key[32];
    char value[32];
    for (int used = 0; sscanf(options, " %31[^=]=%31s%n", key, value, &used) == 2; options += used)
        assert_ok(recount_query_set(query, key, value));
    return query;
}

double count_now(bench *test) {
    assert_ok(recount_count(test->session, test->query, new_result(test)));
    return flag_field(test, "complete") ? strtod(text_field(test, "count"), NULL) : -1;
}

double count_with(bench *test, const char *options) {
    query_with(test, options);
    return count_now(test);
}

double stat_of(const bench *test, const char *key) {
    return recount_value_real(recount_value_field(field(test, "stats"), key));
}

bool is_within(double estimate, double truth, double epsilon) {
    return estimate <= truth * (1 + epsilon) && estimate >= truth / (1 + epsilon);
}
