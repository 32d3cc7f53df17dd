#include "prepare/padoa.h"

#include "sat/solver.h"

/* The solver has each variable twice, and for each of the support a selector that makes its two equal. */
struct rc_padoa {
    rc_solver *solver;
    rc_ticks ticks; /* of its own, so that where the caller pauses it changes nothing */
    uint32_t variables;
    const uint32_t *support;
    size_t untried;
    rc_lit *assumptions; /* the selectors of the untried ones */
    bool *dropped;
    uint64_t conflicts_before, calls;
};

static rc_lit twin(const rc_padoa *padoa, rc_lit literal) { return literal + 2 * padoa->variables; }

static rc_lit selector(const rc_padoa *padoa, size_t position) {
    return rc_lit_of(2 * padoa->variables + (uint32_t)position, false);
}

rc_padoa *rc_padoa_new(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, const rc_u32s *support,
                       const rc_bitset *given, rc_ticks *ticks) {
    rc_padoa *padoa = rc_new(pool, rc_padoa, 1);
    *padoa = (rc_padoa){.solver = rc_solver_new(pool, &padoa->ticks),
                        .ticks = rc_ticks_new(ticks->stop, ticks->tuning),
                        .variables = variables,
                        .support = rc_duplicate(pool, support->items, support->size, sizeof(uint32_t)),
                        .untried = support->size,
                        .assumptions = rc_new(pool, rc_lit, support->size + 1),
                        .dropped = rc_new(pool, bool, support->size)};
    rc_solver_declare(padoa->solver, 2 * variables + (uint32_t)support->size);
    rc_solver_add_all(padoa->solver, cnf, 0);
    rc_cnf more = {0};
    rc_append(pool, more.ends, cnf->ends.items, cnf->ends.size);
    for (size_t i = 0; i < cnf->literals.size; i++) {
        rc_lit literal = cnf->literals.items[i];
        bool shared = given && rc_bitset_has(given, rc_lit_variable(literal));
        rc_push(pool, more.literals, shared ? literal : twin(padoa, literal));
    }
    for (size_t i = 0; i < support->size; i++) {
        padoa->assumptions[i] = selector(padoa, i);
        rc_solver_prefer(padoa->solver, support->items[i]);
        for (int negated = 0; negated < 2; negated++) {
            rc_lit literal = rc_lit_of(support->items[i], negated);
            rc_cnf_add(pool, &more,
                       (rc_lit[]){rc_lit_not(selector(padoa, i)), literal, twin(padoa, rc_lit_not(literal))},
                       3);
        }
    }
    rc_solver_add_all(padoa->solver, &more, 0);
    rc_cnf_release(&more);
    ticks->spent += padoa->ticks.spent;
    return padoa;
}

static void try_next(rc_padoa *padoa) {
    size_t position = padoa->untried - 1;
    padoa->assumptions[position] = rc_lit_of(padoa->support[position], false);
    padoa->assumptions[position + 1] = twin(padoa, rc_lit_of(padoa->support[position], true));
    rc_ticks_allow(&padoa->ticks, padoa->ticks.tuning->slice_ticks);
    rc_verdict verdict = rc_solver_solve(padoa->solver, (rc_lits){padoa->assumptions, position + 2});
    uint64_t conflicts = rc_solver_conflicts(padoa->solver);
    if (verdict == RC_UNDECIDED &&
        conflicts - padoa->conflicts_before < padoa->ticks.tuning->definability_conflicts)
        return;
    padoa->dropped[position] = verdict == RC_UNSATISFIABLE;
    if (!padoa->dropped[position])
        rc_solver_add(padoa->solver, (rc_lits){(rc_lit[]){selector(padoa, position)}, 1});
    padoa->conflicts_before = conflicts;
    padoa->untried--;
    padoa->calls++;
}

bool rc_padoa_run(rc_padoa *padoa, uint64_t *allowance, rc_ticks *ticks) {
    rc_ticks_start(&padoa->ticks, ticks->stop, ticks->tuning);
    while (padoa->untried > 0 && *allowance > 0 && !rc_ticks_over(ticks)) {
        uint64_t before = padoa->ticks.spent++;
        try_next(padoa);
        ticks->spent += padoa->ticks.spent - before;
        *allowance -= RC_MIN(*allowance, padoa->ticks.spent - before);
        rc_ticks_sync(ticks);
    }
    return padoa->untried == 0;
}

bool rc_padoa_dropped(const rc_padoa *padoa, size_t position) { return padoa->dropped[position]; }

uint64_t rc_padoa_take_calls(rc_padoa *padoa) {
    uint64_t calls = padoa->calls;
    padoa->calls = 0;
    return calls;
}
