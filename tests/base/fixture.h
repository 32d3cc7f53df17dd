/* Tests of the library's internals: each gets a pool, and a seeded source of random numbers. */
#ifndef TESTS_BASE_FIXTURE_H
#define TESTS_BASE_FIXTURE_H

#include "base/error.h"
#include "base/random.h"
#include "base/ticks.h"
#include "base/vector.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct fixture {
    rc_pool *pool;
    rc_random random;
    rc_stop stop;
    rc_ticks ticks;
} fixture;

static inline int fixture_set_up(void **state) {
    rc_pool *pool = rc_pool_root();
    fixture *test = rc_new(pool, fixture, 1);
    test->pool = pool;
    test->random = rc_random_new(1);
    test->ticks = rc_ticks_new(&test->stop, &rc_default_tuning);
    *state = test;
    return 0;
}

static inline int fixture_tear_down(void **state) {
    rc_pool_free(((fixture *)*state)->pool);
    return 0;
}

#define FIXTURE_TEST(name) cmocka_unit_test_setup_teardown(name, fixture_set_up, fixture_tear_down)

static inline uint32_t below(fixture *test, uint32_t bound) {
    return (uint32_t)rc_random_below(&test->random, bound);
}

#endif
