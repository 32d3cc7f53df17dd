#include "sat/cms.h"

#include "sat/cms/shim.h"

struct rc_cms {
    const rc_shim *shim;
    rc_shim_solver *solver;
};

bool rc_cms_available(rc_error *why_not) {
    rc_error ignored;
    return rc_shim_find(why_not ? why_not : &ignored) != NULL;
}

static const rc_shim *require_shim(void) {
    rc_error error;
    const rc_shim *shim = rc_shim_find(&error);
    if (!shim)
        rc_fail_again(&error);
    return shim;
}

const char *rc_cms_version(void) { return require_shim()->version(); }

static void release(void *block) {
    const rc_cms *cms = block;
    if (cms->solver)
        cms->shim->destroy(cms->solver);
}

rc_cms *rc_cms_new(rc_pool *pool, const rc_cms_setup *setup) {
    const rc_shim *shim = require_shim();
    rc_cms *cms = rc_allocate_owner(pool, sizeof *cms, release);
    cms->shim = shim;
    rc_error error;
    if (!shim->create(&cms->solver, setup, &error))
        rc_fail_again(&error);
    return cms;
}

void rc_cms_add_clause(rc_cms *cms, const int32_t *literals, size_t size) {
    rc_error error;
    if (!cms->shim->add_clause(cms->solver, literals, size, &error))
        rc_fail_again(&error);
}

void rc_cms_add_xor(rc_cms *cms, const int32_t *literals, size_t size) {
    rc_error error;
    if (!cms->shim->add_xor(cms->solver, literals, size, &error))
        rc_fail_again(&error);
}

static bool must_stop(void *stop) { return rc_stop_poll(stop); }

rc_verdict rc_cms_solve(rc_cms *cms, const int32_t *assumptions, size_t size, uint64_t conflicts,
                        rc_stop *stop) {
    if (rc_stop_poll(stop))
        return RC_UNDECIDED;
    uint64_t allowance = rc_stop_allowance(stop), before = rc_cms_conflicts(cms);
    rc_shim_search search = {.assumptions = assumptions,
                             .size = size,
                             .conflicts = RC_MIN(conflicts, allowance),
                             .must_stop = rc_stop_is_asynchronous(stop) ? must_stop : NULL,
                             .context = stop};
    rc_verdict verdict = RC_UNDECIDED;
    rc_error error;
    if (!cms->shim->solve(cms->solver, &search, &verdict, &error))
        rc_fail_again(&error);
    rc_stop_charge(stop, rc_cms_conflicts(cms) - before);
    return verdict;
}

bool rc_cms_value(const rc_cms *cms, int32_t variable) { return cms->shim->value(cms->solver, variable); }

void rc_cms_failed(const rc_cms *cms, rc_pool *pool, rc_i32s *failed) {
    int32_t literal;
    for (size_t i = 0; (literal = cms->shim->failed(cms->solver, i)) != 0; i++)
        rc_push(pool, *failed, literal);
}

uint64_t rc_cms_conflicts(const rc_cms *cms) { return cms->shim->conflicts(cms->solver); }
