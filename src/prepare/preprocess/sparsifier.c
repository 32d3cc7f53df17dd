#include "prepare/preprocess/sparsifier.h"

#include "sat/solver.h"

typedef struct open_clause {
    uint32_t start, size;
    uint32_t needed; /* so many of its first literals are each the only true one in some model */
    bool gone;
} open_clause;

struct rc_sparsifier {
    rc_pool *pool, *first_solver_pool;
    rc_draft *draft;
    rc_ticks *ticks;
    rc_solver *solver;
    uint64_t allowance, deadline, conflicts_before;
    rc_lit *literals;
    open_clause *clauses; /* the longest last */
    size_t count, left;
    bool dropping; /* the second stage, in which each clause has a selector */
    size_t loaded; /* clauses that its solver has */
    rc_u32s assumptions;
};

rc_sparsifier *rc_sparsifier_new(rc_pool *pool, rc_draft *draft, uint64_t allowance, rc_ticks *ticks) {
    const rc_cnf *cnf = &draft->reduced.clauses;
    size_t count = rc_cnf_size(cnf);
    rc_sparsifier *state = rc_new(pool, rc_sparsifier, 1);
    rc_pool *solver_pool = rc_pool_new(pool);
    *state = (rc_sparsifier){pool,
                             solver_pool,
                             draft,
                             ticks,
                             rc_solver_new(solver_pool, ticks),
                             allowance,
                             ticks->spent + allowance,
                             .literals =
                                 rc_duplicate(pool, cnf->literals.items, cnf->literals.size, sizeof(rc_lit)),
                             .clauses = rc_new(pool, open_clause, count),
                             .count = count,
                             .left = count};
    uint64_t *order = rc_new(pool, uint64_t, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (uint64_t)rc_cnf_clause(cnf, i).size << 32 | i;
    rc_u64s_sort(order, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t size = (uint32_t)(order[i] >> 32);
        state->clauses[i] = (open_clause){cnf->ends.items[(uint32_t)order[i]] - size, size, 0, false};
    }
    rc_solver_declare(state->solver, draft->reduced.variables);
    rc_solver_add_all(state->solver, cnf, 0);
    return state;
}

/* RC_UNDECIDED while it is worth going on; a call that takes too long counts as satisfiable. */
static rc_verdict ask(rc_sparsifier *state, bool *has_model) {
    uint64_t limit = state->ticks->limit;
    rc_ticks_allow(state->ticks, state->ticks->tuning->slice_ticks);
    rc_verdict verdict = rc_solver_solve(state->solver, rc_lits_of(&state->assumptions));
    state->ticks->limit = limit;
    uint64_t conflicts = rc_solver_conflicts(state->solver);
    *has_model = verdict == RC_SATISFIABLE;
    if (verdict == RC_UNDECIDED &&
        conflicts - state->conflicts_before < state->ticks->tuning->sparsifying_conflicts)
        return RC_UNDECIDED;
    state->conflicts_before = conflicts;
    return verdict == RC_UNDECIDED ? RC_SATISFIABLE : verdict;
}

static void move_to(rc_lit *literals, uint32_t from, uint32_t to) {
    rc_lit moved = literals[from];
    literals[from] = literals[to];
    literals[to] = moved;
}

/* One model shows a needed literal of many clauses. */
static void note_needed(rc_sparsifier *state) {
    const int8_t *values = rc_solver_values(state->solver);
    for (open_clause *clause = state->clauses; clause < state->clauses + state->left; clause++) {
        rc_lit *literals = state->literals + clause->start;
        uint32_t trues = 0;
        uint32_t last = 0;
        for (uint32_t i = 0; clause->needed < clause->size && i < clause->size && trues < 2; i++)
            if (values[literals[i]] > 0) {
                trues++;
                last = i;
            }
        if (trues == 1 && last >= clause->needed)
            move_to(literals, last, clause->needed++);
    }
    state->ticks->spent += 3 * state->left;
}

static void try_literal(rc_sparsifier *state, open_clause *clause) {
    rc_lit *literals = state->literals + clause->start;
    state->assumptions.size = 0;
    for (uint32_t i = 0; i < clause->size; i++)
        if (i != clause->needed)
            rc_push(state->pool, state->assumptions, rc_lit_not(literals[i]));
    bool has_model;
    rc_verdict verdict = ask(state, &has_model);
    if (verdict == RC_UNSATISFIABLE) {
        move_to(literals, clause->needed, --clause->size);
        rc_solver_add(state->solver, (rc_lits){literals, clause->size});
    } else if (verdict == RC_SATISFIABLE) {
        clause->needed++;
    }
    if (has_model)
        note_needed(state);
}

static rc_lit selector_of(const rc_sparsifier *state, size_t clause) {
    return rc_lit_of(state->draft->reduced.variables + (uint32_t)clause, false);
}

/* The first solver's lemmas may rest on any clause, so this stage has a new one. */
static void start_dropping(rc_sparsifier *state) {
    rc_pool_free(state->first_solver_pool);
    state->solver = rc_solver_new(state->pool, state->ticks);
    state->conflicts_before = 0;
    state->deadline = state->ticks->spent + state->allowance;
    state->left = state->count;
    state->dropping = true;
    rc_solver_declare(state->solver, state->draft->reduced.variables + (uint32_t)state->count);
}

/* The last one leaves all selectors as the assumptions. */
static void load_clause(rc_sparsifier *state) {
    const open_clause *clause = &state->clauses[state->loaded];
    rc_assign(state->pool, state->assumptions, state->literals + clause->start, clause->size);
    rc_push(state->pool, state->assumptions, rc_lit_not(selector_of(state, state->loaded++)));
    rc_solver_add(state->solver, rc_lits_of(&state->assumptions));
    if (state->loaded < state->count)
        return;
    for (state->assumptions.size = 0; state->assumptions.size < state->count;)
        rc_push(state->pool, state->assumptions, selector_of(state, state->assumptions.size));
}

static void try_clause(rc_sparsifier *state, open_clause *clause) {
    state->assumptions.size = state->left - 1;
    for (uint32_t i = 0; i < clause->size; i++)
        rc_push(state->pool, state->assumptions, rc_lit_not(state->literals[clause->start + i]));
    rc_verdict verdict = ask(state, &(bool){false});
    if (verdict == RC_UNDECIDED)
        return;
    clause->gone = verdict == RC_UNSATISFIABLE;
    rc_solver_add(state->solver, (rc_lits){(rc_lit[]){selector_of(state, --state->left) ^ clause->gone}, 1});
}

static void write_back(const rc_sparsifier *state) {
    rc_cnf *cnf = &state->draft->reduced.clauses;
    rc_cnf_clear(cnf);
    for (const open_clause *clause = state->clauses; clause < state->clauses + state->count; clause++)
        if (!clause->gone)
            rc_cnf_add(state->draft->pool, cnf, state->literals + clause->start, clause->size);
}

bool rc_sparsifier_run(rc_sparsifier *state) {
    for (; !rc_ticks_over(state->ticks); state->ticks->spent++) {
        bool over = state->left == 0 || state->ticks->spent > state->deadline;
        open_clause *clause = over ? NULL : &state->clauses[state->left - 1];
        if (over && state->dropping) {
            write_back(state);
            return true;
        }
        if (over)
            start_dropping(state);
        else if (state->dropping && state->loaded < state->count)
            load_clause(state);
        else if (state->dropping)
            try_clause(state, clause);
        else if (clause->size < 2 || clause->needed == clause->size)
            state->left--;
        else
            try_literal(state, clause);
    }
    return false;
}
