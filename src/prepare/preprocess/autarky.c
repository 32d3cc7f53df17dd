#include "prepare/preprocess/autarky.h"

#include "sat/solver.h"

struct rc_autarky_finder {
    rc_draft *draft;
    rc_ticks *ticks;
    rc_solver *solver;
    uint64_t deadline;
    rc_u32s open; /* the selectors of the literals whose variables are not yet in the autarky */
};

static rc_lit selector(rc_lit literal) { return rc_lit_of(literal, false); }

static void add_binary(rc_solver *solver, rc_lit a, rc_lit b) {
    rc_solver_add(solver, (rc_lits){(rc_lit[]){a, b}, 2});
}

static void encode_clause(rc_autarky_finder *finder, rc_pool *pool, rc_lits clause, rc_lit touched,
                          const rc_bitset *frozen, rc_u32s *satisfied) {
    rc_assign(pool, *satisfied, (rc_lit[]){rc_lit_not(touched)}, 1);
    for (size_t i = 0; i < clause.size; i++)
        if (!rc_bitset_has(frozen, rc_lit_variable(clause.items[i]))) {
            add_binary(finder->solver, rc_lit_not(selector(rc_lit_not(clause.items[i]))), touched);
            rc_push(pool, *satisfied, selector(clause.items[i]));
        }
    rc_solver_add(finder->solver, rc_lits_of(satisfied));
}

/* The next model is to take in at least one more variable, and as many as it readily can. */
static void ask_for_more(rc_autarky_finder *finder) {
    rc_solver_add(finder->solver, rc_lits_of(&finder->open));
    for (size_t i = 0; i < finder->open.size; i++)
        rc_solver_set_phase(finder->solver, finder->open.items[i]);
}

rc_autarky_finder *rc_autarky_finder_new(rc_pool *pool, rc_draft *draft, const rc_bitset *frozen,
                                         uint64_t allowance, rc_ticks *ticks) {
    const rc_cnf *cnf = &draft->reduced.clauses;
    uint32_t selectors = 2 * draft->reduced.variables;
    rc_autarky_finder *finder = rc_new(pool, rc_autarky_finder, 1);
    *finder = (rc_autarky_finder){draft, ticks, .solver = rc_solver_new(pool, ticks)};
    rc_bitset candidates = {0};
    for (size_t i = 0; i < cnf->literals.size; i++)
        if (!rc_bitset_has(frozen, rc_lit_variable(cnf->literals.items[i])))
            rc_bitset_add(pool, &candidates, rc_lit_variable(cnf->literals.items[i]));
    for (rc_lit literal = 0; literal < selectors; literal++)
        if (rc_bitset_has(&candidates, rc_lit_variable(literal)))
            rc_push(pool, finder->open, selector(literal));
    if (finder->open.size == 0)
        return finder;
    rc_solver_declare(finder->solver, selectors + (uint32_t)rc_cnf_size(cnf));
    for (size_t i = 0; i < finder->open.size; i += 2)
        add_binary(finder->solver, rc_lit_not(finder->open.items[i]), rc_lit_not(finder->open.items[i + 1]));
    rc_u32s satisfied = {0};
    /* After a stop the encoding is incomplete, and the deadline stays 0. */
    for (uint32_t i = 0; i < rc_cnf_size(cnf); i++) {
        if (rc_ticks_stopped(ticks))
            return finder;
        encode_clause(finder, pool, rc_cnf_clause(cnf, i), rc_lit_of(selectors + i, false), frozen,
                      &satisfied);
    }
    ask_for_more(finder);
    finder->deadline = ticks->spent + allowance;
    return finder;
}

/* What is chosen stays chosen, so the parts make one autarky. */
static void take_model(rc_autarky_finder *finder) {
    rc_draft *draft = finder->draft;
    const int8_t *values = rc_solver_values(finder->solver);
    size_t first = rc_cnf_size(&draft->reduced.clauses);
    size_t kept = 0;
    for (size_t i = 0; i < finder->open.size; i += 2) {
        rc_lit pair[] = {finder->open.items[i], finder->open.items[i + 1]};
        if (values[pair[0]] < 0 && values[pair[1]] < 0) {
            finder->open.items[kept++] = pair[0];
            finder->open.items[kept++] = pair[1];
            continue;
        }
        rc_lit literal = rc_lit_variable(pair[values[pair[0]] < 0]);
        rc_cnf_add(draft->pool, &draft->reduced.clauses, &literal, 1);
        rc_bit_set(draft->lost.items, rc_lit_variable(literal));
    }
    finder->ticks->spent += finder->open.size;
    finder->open.size = kept;
    for (size_t i = first; i < rc_cnf_size(&draft->reduced.clauses); i++)
        rc_solver_add(finder->solver,
                      (rc_lits){(rc_lit[]){selector(rc_cnf_clause(&draft->reduced.clauses, i).items[0])}, 1});
    ask_for_more(finder);
}

bool rc_autarky_finder_run(rc_autarky_finder *finder) {
    rc_ticks *ticks = finder->ticks;
    uint64_t limit = ticks->limit;
    while (finder->open.size > 0 && ticks->spent < finder->deadline) {
        if (rc_ticks_over(ticks))
            return false;
        rc_ticks_allow(ticks, ticks->tuning->slice_ticks);
        rc_verdict verdict = rc_solver_solve(finder->solver, (rc_lits){0});
        ticks->spent++;
        ticks->limit = limit;
        if (verdict == RC_SATISFIABLE)
            take_model(finder);
        else if (verdict == RC_UNSATISFIABLE)
            finder->open.size = 0;
    }
    return true;
}
