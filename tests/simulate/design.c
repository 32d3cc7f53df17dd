#include "simulate/design.h"

#include <math.h>

static int32_t new_input(design *lock) {
    assert_true(lock->input_count < MOST_INPUTS);
    return lock->inputs[lock->input_count++] = ++lock->variables;
}

/* 0 stands for true. */
static int32_t both(bench *test, design *lock, int32_t a, int32_t b) {
    if (a == 0)
        return b;
    int32_t gate = ++lock->variables;
    assert_ok(recount_add(test->session, LITERALS(-gate, a, 0, -gate, b, 0, gate, -a, -b)));
    return gate;
}

static int32_t differ(bench *test, design *lock, int32_t a, int32_t b) {
    int32_t neither = both(test, lock, -a, -b);
    return both(test, lock, -neither, -both(test, lock, a, b));
}

static int32_t bad_state(bench *test, design *lock) {
    int32_t bad = lock->valid;
    for (int i = 0; i < lock->needles; i++) {
        int32_t needle = new_input(lock);
        bad = both(test, lock, bad, needle);
        if (lock->needle_weight)
            assert_ok(recount_weight(test->session, needle, lock->needle_weight));
    }
    for (int i = 0; i < lock->triples; i++) {
        int32_t none = 0;
        for (int j = 0; j < 3; j++)
            none = both(test, lock, none, -new_input(lock));
        bad = both(test, lock, bad, -none);
    }
    return bad;
}

/* Two ways to write one parity never differ. */
static int32_t impossible(bench *test, design *lock) {
    const int32_t *last = &lock->inputs[lock->input_count - 3];
    int32_t one = differ(test, lock, differ(test, lock, last[0], last[1]), last[2]);
    return differ(test, lock, one, differ(test, lock, last[0], differ(test, lock, last[1], last[2])));
}

void unroll(bench *test, design *lock) {
    if (lock->depth == 0)
        lock->memory = new_input(lock);
    for (int i = 0; i < lock->guards; i++) {
        lock->memory = differ(test, lock, lock->memory, new_input(lock));
        lock->valid = both(test, lock, lock->valid, differ(test, lock, lock->memory, new_input(lock)));
    }
    int32_t bad = bad_state(test, lock);
    if (lock->depth++ < lock->first_bad)
        bad = both(test, lock, bad, impossible(test, lock));
    lock->failed = -both(test, lock, -lock->failed, -bad);
    assert_ok(recount_project(test->session, lock->inputs, lock->input_count));
}

double failures(const design *lock) {
    double weight = lock->needle_weight ? strtod(lock->needle_weight, NULL) : 1;
    double bad = pow(weight / (weight + 1), lock->needles) * pow(7. / 8, lock->triples);
    double chance = 0;
    for (int step = lock->first_bad; step < lock->depth; step++)
        chance += ldexp(bad * pow(1 - bad, step - lock->first_bad), -lock->guards * (step + 1));
    return ldexp(chance * pow((weight + 1) / 2, lock->needles * lock->depth), (int)lock->input_count);
}

double count_failures(bench *test, const design *lock, const char *options) {
    assert_ok(recount_query_assume(query_with(test, options), &lock->failed, 1));
    return count_now(test);
}
