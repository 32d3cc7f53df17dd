#include "prepare/preprocess/prober.h"

#include "sat/solver.h"

struct rc_prober {
    rc_draft *draft;
    rc_probe_kind kind;
    rc_ticks *ticks;
    rc_solver *solver;
    uint64_t deadline, conflicts_before;
    uint32_t twins; /* added to a literal for that of the second copy */
    rc_u32s open;   /* literals that are yet to be asked about, the last one first */
    bool has_model;
};

static rc_lit twin(const rc_prober *prober, rc_lit literal) {
    return rc_bitset_has(&prober->draft->determined, rc_lit_variable(literal)) ? literal
                                                                               : literal + prober->twins;
}

rc_prober *rc_prober_new(rc_pool *pool, rc_draft *draft, rc_probe_kind kind, uint64_t allowance,
                         rc_ticks *ticks) {
    const rc_cnf *cnf = &draft->reduced.clauses;
    rc_prober *prober = rc_new(pool, rc_prober, 1);
    *prober = (rc_prober){draft,
                          kind,
                          ticks,
                          rc_solver_new(pool, ticks),
                          ticks->spent + allowance,
                          .twins = kind == RC_PROBE_HIDDEN ? 2 * draft->reduced.variables : 0};
    rc_bitset asked = {0};
    for (size_t i = 0; i < cnf->literals.size; i++)
        rc_bitset_add(pool, &asked, rc_lit_variable(cnf->literals.items[i]));
    for (uint32_t variable = draft->reduced.variables; variable-- > 0;)
        if (rc_bitset_has(&asked, variable) &&
            (kind == RC_PROBE_BACKBONE || !rc_bitset_has(&draft->determined, variable)))
            rc_push(pool, prober->open, rc_lit_of(variable, false));
    if (prober->open.size == 0)
        return prober;
    rc_solver_declare(prober->solver, draft->reduced.variables + prober->twins / 2);
    rc_solver_add_all(prober->solver, cnf, 0);
    rc_u32s copy = {0};
    for (size_t i = 0; kind == RC_PROBE_HIDDEN && i < rc_cnf_size(cnf); i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        bool differs = false;
        for (copy.size = 0; copy.size < clause.size; differs |= rc_last(copy) != clause.items[copy.size - 1])
            rc_push(pool, copy, twin(prober, clause.items[copy.size]));
        if (differs)
            rc_solver_add(prober->solver, rc_lits_of(&copy));
    }
    return prober;
}

/* A backbone literal is true in the first model, and in all later ones. The next model is to differ if it
 * can. */
static void take_model(rc_prober *prober) {
    const int8_t *values = rc_solver_values(prober->solver);
    size_t kept = 0;
    for (size_t i = 0; i < prober->open.size; i++) {
        rc_lit literal = prober->open.items[i];
        if (prober->kind == RC_PROBE_BACKBONE && !prober->has_model && values[literal] < 0)
            literal = rc_lit_not(literal);
        if (prober->kind == RC_PROBE_BACKBONE ? values[literal] > 0
                                              : values[literal] == values[literal + prober->twins])
            prober->open.items[kept++] = literal;
    }
    prober->ticks->spent += prober->open.size;
    prober->open.size = kept;
    prober->has_model = true;
    rc_solver_backtrack(prober->solver, 0);
    for (size_t i = 0; prober->kind == RC_PROBE_BACKBONE && i < kept; i++)
        rc_solver_set_phase(prober->solver, rc_lit_not(prober->open.items[i]));
}

static void take_refutation(rc_prober *prober) {
    rc_draft *draft = prober->draft;
    rc_lit literal = rc_pop(prober->open);
    if (prober->kind == RC_PROBE_HIDDEN) {
        rc_bit_set(draft->determined.items, rc_lit_variable(literal));
        for (int side = 0; side < 2; side++, literal = rc_lit_not(literal))
            rc_solver_add(prober->solver,
                          (rc_lits){(rc_lit[]){literal, rc_lit_not(literal) + prober->twins}, 2});
    } else if (prober->has_model) {
        rc_cnf_add(draft->pool, &draft->reduced.clauses, &literal, 1);
        rc_solver_add(prober->solver, (rc_lits){&literal, 1});
    } else {
        rc_cnf_end_clause(draft->pool, &draft->reduced.clauses);
        prober->open.size = 0;
    }
}

static void ask(rc_prober *prober) {
    rc_lit literal = rc_last(prober->open);
    rc_lit assumptions[] = {rc_lit_not(literal), literal + prober->twins};
    size_t count = prober->kind == RC_PROBE_HIDDEN ? 2 : prober->has_model;
    rc_verdict verdict = rc_solver_solve(prober->solver, (rc_lits){assumptions, count});
    uint64_t conflicts = rc_solver_conflicts(prober->solver);
    if (verdict == RC_UNDECIDED &&
        (count == 0 || conflicts - prober->conflicts_before < prober->ticks->tuning->probing_conflicts))
        return;
    prober->conflicts_before = conflicts;
    if (verdict == RC_SATISFIABLE)
        take_model(prober);
    else if (verdict == RC_UNSATISFIABLE)
        take_refutation(prober);
    else
        prober->open.size--;
}

bool rc_prober_run(rc_prober *prober) {
    rc_ticks *ticks = prober->ticks;
    uint64_t limit = ticks->limit;
    while (prober->open.size > 0 && ticks->spent < prober->deadline) {
        if (rc_ticks_over(ticks))
            return false;
        rc_ticks_allow(ticks, ticks->tuning->slice_ticks);
        ask(prober);
        ticks->spent++;
        ticks->limit = limit;
    }
    return true;
}
