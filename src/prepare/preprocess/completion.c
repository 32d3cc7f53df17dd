/* Encoders often write only one direction of a helper's definition: "if three inputs so far are true, so is
 * h" (Plaisted and Greenbaum, 1986; Sinz, CP 2005). The search cannot branch on such a variable, as both of
 * its values may belong to one solution.
 *
 * Where no clause forces a literal, making it false breaks none. So a hidden literal may be required to hold
 * only if some clause forces it. If those clauses have just determined variables besides, that makes it a
 * gate. */
#include "prepare/gates/finder.h"
#include "prepare/preprocess/draft.h"

typedef struct completer {
    rc_draft *draft;
    rc_pool *pool;
    const rc_cnf *cnf;
    rc_gate_finder finder;
    rc_lists occurrences;
    uint32_t *unknowns; /* by clause: its variables that are not determined */
    uint32_t *waiting;  /* by literal: its clauses that have another of those */
    bool *known;        /* by variable */
    size_t noted;       /* of the finder's order */
    rc_u32s ready, clause;
    rc_cnf added;
} completer;

static void note_ready(completer *state, uint32_t clause) {
    rc_lits literals = rc_cnf_clause(state->cnf, clause);
    for (size_t i = 0; i < literals.size; i++)
        if (!state->known[rc_lit_variable(literals.items[i])] && --state->waiting[literals.items[i]] == 0)
            rc_push(state->pool, state->ready, literals.items[i]);
}

static void note_determined(completer *state, uint32_t variable) {
    state->known[variable] = true;
    for (int negated = 0; negated < 2; negated++) {
        rc_list clauses = rc_lists_get(&state->occurrences, rc_lit_of(variable, negated));
        for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++)
            if (--state->unknowns[*clause] == 1)
                note_ready(state, *clause);
    }
}

/* The clauses that it takes to say that one of its own forces the literal; 0 if those are too many. */
static size_t cases_of(const completer *state, rc_lit literal, const rc_tuning *tuning) {
    rc_list clauses = rc_lists_get(&state->occurrences, literal);
    size_t cases = 1;
    for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++) {
        cases *= rc_cnf_clause(state->cnf, *clause).size - 1;
        if (cases > tuning->completing_clauses && rc_list_size(clauses) > 1)
            return 0;
    }
    return cases;
}

/* Each case takes one other literal from each clause, and says that they are not all true. */
static void add_case(completer *state, rc_lit literal, size_t number) {
    rc_list clauses = rc_lists_get(&state->occurrences, literal);
    rc_assign(state->pool, state->clause, (rc_lit[]){rc_lit_not(literal)}, 1);
    for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++) {
        rc_lits others = rc_cnf_clause(state->cnf, *clause);
        rc_lit chosen = others.items[number % (others.size - 1)];
        rc_push(state->pool, state->clause,
                rc_lit_not(chosen != literal ? chosen : others.items[others.size - 1]));
        number /= others.size - 1;
    }
    rc_u32s_sort(&state->clause);
    for (size_t i = 1; i < state->clause.size; i++)
        if (state->clause.items[i] == rc_lit_not(state->clause.items[i - 1]))
            return;
    rc_cnf_add(state->pool, &state->added, state->clause.items, state->clause.size);
}

static void complete(completer *state, rc_lit literal, const rc_bitset *in_xors, rc_ticks *ticks) {
    uint32_t variable = rc_lit_variable(literal);
    if (state->known[variable] || !rc_draft_may_lose(state->draft, variable) ||
        rc_bitset_has(in_xors, variable))
        return;
    size_t cases = cases_of(state, literal, ticks->tuning);
    for (size_t number = 0; number < cases; number++)
        add_case(state, literal, number);
    ticks->spent += 4 + 30 * cases;
    if (cases == 0)
        return;
    rc_bit_set(state->draft->lost.items, variable);
    rc_push(state->pool, state->finder.seeds, variable);
}

static void start(completer *state, rc_ticks *ticks) {
    uint32_t variables = state->draft->reduced.variables;
    rc_gate_finder_reset(&state->finder, state->cnf, variables);
    for (uint32_t variable = 0; variable < variables; variable++) {
        state->known[variable] = rc_bitset_has(&state->draft->determined, variable);
        state->finder.roles.items[variable] = state->known[variable] ? RC_SEED : RC_HIDDEN;
    }
    rc_gate_finder_start(&state->finder, ticks);
    for (rc_lit literal = 0; literal < 2 * variables; literal++) {
        state->waiting[literal] = rc_list_size(rc_lists_get(&state->occurrences, literal));
        if (state->waiting[literal] == 0 &&
            rc_list_size(rc_lists_get(&state->occurrences, rc_lit_not(literal))) > 0)
            rc_push(state->pool, state->ready, literal);
    }
    for (uint32_t clause = 0; clause < rc_cnf_size(state->cnf); clause++)
        if ((state->unknowns[clause] = state->finder.unknowns.items[clause]) == 1)
            note_ready(state, clause);
}

void rc_draft_complete_gates(rc_draft *draft, rc_ticks *ticks) {
    rc_pool *pool = rc_pool_new(draft->pool);
    rc_cnf *cnf = &draft->reduced.clauses;
    uint32_t variables = draft->reduced.variables;
    completer state = {draft,
                       pool,
                       cnf,
                       {.pool = pool},
                       rc_cnf_occurrences(pool, cnf, variables),
                       rc_new(pool, uint32_t, rc_cnf_size(cnf)),
                       rc_new(pool, uint32_t, 2 * (size_t)variables),
                       .known = rc_new(pool, bool, variables)};
    rc_bitset in_xors = {0};
    for (size_t i = 0; i < draft->xors.literals.size; i++)
        rc_bitset_add(pool, &in_xors, rc_lit_variable(draft->xors.literals.items[i]));
    start(&state, ticks);
    for (size_t next = 0; rc_gate_finder_run(&state.finder, ticks);
         complete(&state, state.ready.items[next++], &in_xors, ticks)) {
        while (state.noted < state.finder.order.size)
            note_determined(&state, state.finder.order.items[state.noted++]);
        if (next == state.ready.size)
            break;
    }
    for (size_t i = 0; i < state.finder.order.size; i++)
        rc_bit_set(draft->determined.items, state.finder.order.items[i]);
    for (size_t i = 0; i < rc_cnf_size(&state.added); i++) {
        rc_lits clause = rc_cnf_clause(&state.added, i);
        rc_cnf_add(draft->pool, cnf, clause.items, clause.size);
    }
    rc_pool_free(pool);
}
