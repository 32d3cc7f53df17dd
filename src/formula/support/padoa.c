#include "formula/support/padoa.h"

#include "sat/native.h"

enum { CONFLICTS_PER_VARIABLE = 500, SLICE = 20000 };

/* The solver has each variable twice, and for each of the support a selector that makes its two equal. */
struct rc_padoa {
    rc_native *solver;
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

rc_padoa *rc_padoa_new(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, const rc_u32s *support) {
    rc_padoa *padoa = rc_new(pool, rc_padoa, 1);
    *padoa = (rc_padoa){.solver = rc_native_new(pool),
                        .variables = variables,
                        .support = rc_duplicate(pool, support->items, support->size, sizeof(uint32_t)),
                        .untried = support->size,
                        .assumptions = rc_new(pool, rc_lit, support->size + 1),
                        .dropped = rc_new(pool, bool, support->size)};
    rc_native_declare(padoa->solver, 2 * variables + (uint32_t)support->size);
    rc_native_add_formula(padoa->solver, cnf, 0);
    rc_cnf more = {0};
    rc_append(pool, more.ends, cnf->ends.items, cnf->ends.size);
    for (size_t i = 0; i < cnf->literals.size; i++)
        rc_push(pool, more.literals, twin(padoa, cnf->literals.items[i]));
    for (size_t i = 0; i < support->size; i++) {
        padoa->assumptions[i] = selector(padoa, i);
        rc_native_prefer(padoa->solver, support->items[i]);
        for (int negated = 0; negated < 2; negated++) {
            rc_lit literal = rc_lit_of(support->items[i], negated);
            rc_cnf_add(pool, &more,
                       (rc_lit[]){rc_lit_not(selector(padoa, i)), literal, twin(padoa, rc_lit_not(literal))},
                       3);
        }
    }
    rc_native_add_formula(padoa->solver, &more, 0);
    rc_cnf_release(&more);
    rc_native_open(padoa->solver, NULL, NULL);
    return padoa;
}

static void try_next(rc_padoa *padoa, rc_meter *meter) {
    size_t position = padoa->untried - 1;
    padoa->assumptions[position] = rc_lit_of(padoa->support[position], false);
    padoa->assumptions[position + 1] = twin(padoa, rc_lit_of(padoa->support[position], true));
    rc_verdict verdict =
        rc_native_solve(padoa->solver, (rc_lits){padoa->assumptions, position + 2}, SLICE, meter->stop);
    uint64_t conflicts = rc_native_conflicts(padoa->solver);
    if (verdict == RC_UNDECIDED && conflicts - padoa->conflicts_before < CONFLICTS_PER_VARIABLE)
        return;
    padoa->dropped[position] = verdict == RC_UNSATISFIABLE;
    if (!padoa->dropped[position])
        rc_native_restrict(padoa->solver, (rc_lit[]){selector(padoa, position)}, 1);
    padoa->conflicts_before = conflicts;
    padoa->untried--;
    padoa->calls++;
}

bool rc_padoa_run(rc_padoa *padoa, uint64_t work, rc_meter *meter) {
    for (uint64_t start = meter->work; padoa->untried > 0 && meter->work - start < work && !meter->halted;) {
        try_next(padoa, meter);
        rc_meter_check(meter, rc_native_take_work(padoa->solver));
    }
    return padoa->untried == 0;
}

bool rc_padoa_dropped(const rc_padoa *padoa, size_t position) { return padoa->dropped[position]; }

uint64_t rc_padoa_take_calls(rc_padoa *padoa) {
    uint64_t calls = padoa->calls;
    padoa->calls = 0;
    return calls;
}
