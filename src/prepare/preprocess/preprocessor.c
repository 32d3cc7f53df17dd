#include "prepare/preprocess/preprocessor.h"

#include "prepare/gates/finder.h"
#include "prepare/padoa.h"
#include "prepare/preprocess/autarky.h"
#include "prepare/preprocess/prober.h"
#include "prepare/preprocess/sparsifier.h"
#include "prepare/simplifier.h"

struct rc_preprocessor {
    rc_pool *pool;
    rc_ticks *ticks;
    rc_draft draft;
    rc_i32s originals; /* by variable of the draft, which are numbered as the user's are sorted */
    rc_bitset projected;
    size_t variables_before, branchable_gain;
    size_t next;   /* pass */
    size_t growth; /* that an elimination may cause, in clauses */

    /* Of a pass that can pause, if there is a pool. */
    rc_pool *pass_pool;
    rc_prober *prober;
    rc_autarky_finder *autarky;
    rc_padoa *padoa;
    rc_database *database;
    rc_simplifier *simplifier;
    rc_sparsifier *sparsifier;
    rc_u32s candidates;
    uint64_t allowance;
};

static void resize_sets(rc_preprocessor *state) {
    rc_draft *draft = &state->draft;
    rc_bitset *sets[] = {&draft->counted, &draft->determined, &draft->pinned, &draft->lost,
                         &state->projected};
    for (size_t i = 0; i < RC_COUNT_OF(sets); i++)
        rc_resize(state->pool, *sets[i], rc_words_for(draft->reduced.variables));
}

rc_preprocessor *rc_preprocessor_new(rc_pool *pool, const rc_working *working, const rc_ranges *ids,
                                     const rc_bitset *pinned, rc_ticks *ticks) {
    rc_preprocessor *state = rc_new(pool, rc_preprocessor, 1);
    rc_constraint_list list = {0};
    rc_bitset mentioned = {0};
    rc_u32s order = {0};
    rc_working_read(working, ids, pool, &list);
    rc_constraints_mention(pool, &list, &mentioned);
    for (uint32_t variable = 0; variable < rc_working_width(working); variable++)
        if (rc_bitset_has(&mentioned, variable))
            rc_push(pool, order, variable);
    rc_working_sort(working, pool, &order);
    *state =
        (rc_preprocessor){pool,
                          ticks,
                          {pool, {pool, (uint32_t)order.size, .clauses = list.clauses}, .xors = list.xors},
                          .variables_before = order.size};
    resize_sets(state);
    uint32_t *inner = rc_new(pool, uint32_t, rc_working_width(working));
    for (uint32_t i = 0; i < order.size; i++) {
        inner[order.items[i]] = i;
        rc_push(pool, state->originals, rc_working_original(working, order.items[i]));
        if (rc_bitset_has(&working->projected, order.items[i]))
            rc_bit_set(state->projected.items, i);
        if (rc_bitset_has(pinned, order.items[i]))
            rc_bit_set(state->draft.pinned.items, i);
    }
    rc_u32s *lists[] = {&state->draft.reduced.clauses.literals, &state->draft.xors.literals};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        for (rc_lit *literal = lists[i]->items; literal < lists[i]->items + lists[i]->size; literal++)
            *literal = rc_lit_of(inner[rc_lit_variable(*literal)], rc_lit_negated(*literal));
    rc_bitset_unite(pool, &state->draft.counted, &state->projected);
    rc_bitset_unite(pool, &state->draft.determined, &state->projected);
    ticks->spent += 4 * list.clauses.literals.size + 20 * order.size;
    return state;
}

/* ---- Passes that take variables out */

/* Only clauses are rewritten, so the variables of XORs must stay. */
static rc_bitset kept_variables(const rc_draft *draft, rc_pool *pool) {
    rc_bitset kept = {0};
    rc_bitset_unite(pool, &kept, &draft->pinned);
    for (size_t i = 0; i < draft->xors.literals.size; i++)
        rc_bitset_add(pool, &kept, rc_lit_variable(draft->xors.literals.items[i]));
    return kept;
}

static void forget_removals(rc_reduced *reduced) {
    reduced->removals.size = reduced->copies.size = 0;
    rc_cnf_clear(&reduced->removed);
}

/* A variable that must stay gets its unit or equivalence back, and keeps the variable that it equals. */
static void settle_removal(rc_draft *draft, rc_removal removal, rc_bitset *kept, rc_pool *pool) {
    rc_lits first = rc_cnf_clause(&draft->reduced.removed, removal.first);
    uint32_t source = first.size > 1 ? rc_lit_variable(first.items[1]) : RC_NONE;
    if (source != RC_NONE && rc_bitset_has(&draft->determined, removal.variable))
        rc_bit_set(draft->determined.items, source);
    if (!rc_bitset_has(kept, removal.variable)) {
        rc_draft_uncount(draft, removal.variable);
        rc_bit_set(draft->lost.items, removal.variable);
        return;
    }
    if (source != RC_NONE)
        rc_bitset_add(pool, kept, source);
    for (uint32_t i = removal.first; i < removal.end; i++) {
        rc_lits clause = rc_cnf_clause(&draft->reduced.removed, i);
        rc_cnf_add(draft->pool, &draft->reduced.clauses, clause.items, clause.size);
    }
}

static bool remove_literals(rc_preprocessor *state) {
    rc_draft *draft = &state->draft;
    rc_bitset kept = kept_variables(draft, state->pass_pool);
    rc_reduce_literals(&draft->reduced, &draft->counted, state->ticks);
    for (size_t i = 0; i < draft->reduced.removals.size; i++)
        settle_removal(draft, draft->reduced.removals.items[i], &kept, state->pass_pool);
    forget_removals(&draft->reduced);
    return true;
}

static bool eliminate(rc_preprocessor *state) {
    rc_draft *draft = &state->draft;
    rc_bitset frozen = kept_variables(draft, state->pass_pool);
    rc_bitset_unite(state->pass_pool, &frozen, &draft->counted);
    rc_reduce_variables(&draft->reduced, &frozen, state->growth, state->ticks);
    for (size_t i = 0; i < draft->reduced.removals.size; i++)
        rc_bit_set(draft->lost.items, draft->reduced.removals.items[i].variable);
    forget_removals(&draft->reduced);
    return true;
}

static bool solve_linear(rc_preprocessor *state) {
    rc_draft_solve_linear(&state->draft, state->ticks);
    return true;
}

/* ---- Passes that find the supports */

static bool complete_gates(rc_preprocessor *state) {
    uint64_t before = rc_bitset_count(&state->draft.lost);
    rc_draft_complete_gates(&state->draft, state->ticks);
    state->branchable_gain += rc_bitset_count(&state->draft.lost) - before;
    return true;
}

/* The counted variables that need not stay so, and as `given` the others. */
static rc_bitset list_candidates(rc_preprocessor *state) {
    const rc_draft *draft = &state->draft;
    rc_bitset given = {0};
    rc_bitset mentioned = {0};
    for (size_t i = 0; i < draft->reduced.clauses.literals.size; i++)
        rc_bitset_add(state->pass_pool, &mentioned,
                      rc_lit_variable(draft->reduced.clauses.literals.items[i]));
    state->candidates = (rc_u32s){0};
    for (uint32_t variable = 0; variable < draft->reduced.variables; variable++)
        if (rc_bitset_has(&draft->counted, variable) && rc_draft_may_lose(draft, variable) &&
            rc_bitset_has(&mentioned, variable))
            rc_push(state->pass_pool, state->candidates, variable);
        else if (rc_bitset_has(&draft->counted, variable))
            rc_bitset_add(state->pass_pool, &given, variable);
    return given;
}

/* Which variables are inputs is not given, so it takes them from either end, and keeps the fewer. */
static bool uncount_gates(rc_preprocessor *state) {
    rc_draft *draft = &state->draft;
    rc_u32s best = {0};
    for (int end = 0; end < 2; end++) {
        rc_bitset given = list_candidates(state);
        rc_u32s kept = {0};
        for (size_t i = 0; i < state->candidates.size; i++)
            rc_push(state->pass_pool, kept,
                    state->candidates.items[end ? state->candidates.size - 1 - i : i]);
        rc_support_by_gates(state->pass_pool, &draft->reduced.clauses, draft->reduced.variables, &kept,
                            &given, state->ticks);
        best = end == 0 || kept.size < best.size ? kept : best;
    }
    for (size_t i = 0; i < state->candidates.size; i++)
        rc_draft_uncount(draft, state->candidates.items[i]);
    for (size_t i = 0; i < best.size; i++)
        rc_bit_set(draft->counted.items, best.items[i]);
    return true;
}

static uint64_t allowance_of(const rc_preprocessor *state) {
    const rc_tuning *tuning = state->ticks->tuning;
    return RC_MIN(tuning->probing_ticks +
                      tuning->probing_per_literal * state->draft.reduced.clauses.literals.size,
                  tuning->most_probing_ticks);
}

/* The variables with the fewest clauses are tried first, since those are the ones that can then be
 * eliminated. */
static void sort_candidates(rc_preprocessor *state) {
    const rc_reduced *reduced = &state->draft.reduced;
    uint32_t *occurrences = rc_new(state->pass_pool, uint32_t, reduced->variables);
    uint64_t *keyed = rc_new(state->pass_pool, uint64_t, state->candidates.size);
    for (size_t i = 0; i < reduced->clauses.literals.size; i++)
        occurrences[rc_lit_variable(reduced->clauses.literals.items[i])]++;
    for (size_t i = 0; i < state->candidates.size; i++)
        keyed[i] = (uint64_t)~occurrences[state->candidates.items[i]] << 32 | state->candidates.items[i];
    rc_u64s_sort(keyed, state->candidates.size);
    for (size_t i = 0; i < state->candidates.size; i++)
        state->candidates.items[i] = (uint32_t)keyed[i];
}

static bool uncount_defined(rc_preprocessor *state) {
    rc_draft *draft = &state->draft;
    if (!state->padoa) {
        rc_bitset given = list_candidates(state);
        if (state->candidates.size == 0)
            return true;
        sort_candidates(state);
        state->allowance = allowance_of(state);
        state->padoa = rc_padoa_new(state->pass_pool, &draft->reduced.clauses, draft->reduced.variables,
                                    &state->candidates, &given, state->ticks);
    }
    if (!rc_padoa_run(state->padoa, &state->allowance, state->ticks) && state->allowance > 0)
        return false;
    for (size_t i = 0; i < state->candidates.size; i++)
        if (rc_padoa_dropped(state->padoa, i))
            rc_draft_uncount(draft, state->candidates.items[i]);
    return true;
}

static bool probe(rc_preprocessor *state, rc_probe_kind kind) {
    if (!state->prober)
        state->prober =
            rc_prober_new(state->pass_pool, &state->draft, kind, allowance_of(state), state->ticks);
    return rc_prober_run(state->prober);
}

static bool find_backbone(rc_preprocessor *state) { return probe(state, RC_PROBE_BACKBONE); }

static bool find_determined(rc_preprocessor *state) {
    uint64_t before = rc_bitset_count(&state->draft.determined);
    bool finished = probe(state, RC_PROBE_HIDDEN);
    state->branchable_gain += rc_bitset_count(&state->draft.determined) - before;
    return finished;
}

static bool assign_autarky(rc_preprocessor *state) {
    if (!state->autarky) {
        rc_bitset frozen = kept_variables(&state->draft, state->pass_pool);
        rc_bitset_unite(state->pass_pool, &frozen, &state->draft.determined);
        state->autarky = rc_autarky_finder_new(state->pass_pool, &state->draft, &frozen,
                                               allowance_of(state) / 8, state->ticks);
    }
    return rc_autarky_finder_run(state->autarky);
}

/* ---- Vivifying */

static void start_vivifying(rc_preprocessor *state) {
    rc_pool *pool = state->pass_pool;
    const rc_reduced *reduced = &state->draft.reduced;
    rc_u32s sorted = {0};
    state->database = rc_new(pool, rc_database, 1);
    state->database->pool = pool;
    for (size_t i = 0; i < rc_cnf_size(&reduced->clauses); i++) {
        rc_lits clause = rc_cnf_clause(&reduced->clauses, i);
        rc_assign(pool, sorted, clause.items, clause.size);
        rc_u32s_sort(&sorted);
        rc_database_intern(state->database, rc_lits_of(&sorted));
    }
    rc_bools selected = {0};
    rc_bools changeable = {0};
    while (selected.size < rc_database_size(state->database))
        rc_push(pool, selected, true);
    while (changeable.size < reduced->variables)
        rc_push(pool, changeable, true);
    state->ticks->spent += 20 * reduced->clauses.literals.size;
    state->simplifier = rc_simplifier_new(pool, state->database, &selected, &changeable, state->ticks,
                                          allowance_of(state) / 8);
}

static bool vivify(rc_preprocessor *state) {
    if (!state->simplifier)
        start_vivifying(state);
    if (!rc_simplifier_run(state->simplifier))
        return false;
    rc_u32s numbers = {0};
    rc_simplifier_result(state->simplifier, state->pass_pool, &numbers);
    rc_cnf_clear(&state->draft.reduced.clauses);
    for (size_t i = 0; i < numbers.size; i++) {
        rc_lits clause = rc_cnf_clause(&state->database->clauses, numbers.items[i]);
        rc_cnf_add(state->pool, &state->draft.reduced.clauses, clause.items, clause.size);
    }
    return true;
}

static bool sparsify(rc_preprocessor *state) {
    if (!state->sparsifier)
        state->sparsifier =
            rc_sparsifier_new(state->pass_pool, &state->draft, allowance_of(state) / 2, state->ticks);
    return rc_sparsifier_run(state->sparsifier);
}

/* ---- The order of the passes */

enum { PASSES_IN_THE_LOOP = 4 };

/* Goes back to `eliminate`, which may then add more clauses, since vivification takes many of those out
 * again. */
static bool repeat(rc_preprocessor *state) {
    if (state->growth >= state->ticks->tuning->elimination_growth)
        return true;
    state->growth = RC_MAX(2 * state->growth, 2);
    state->next -= PASSES_IN_THE_LOOP;
    return true;
}

typedef struct pass {
    bool (*run)(rc_preprocessor *state); /* returns whether it has finished */
    bool pauses;
} pass;

static const pass passes[] = {
    /* Gates are looked for before elimination spoils their shapes. */
    {remove_literals, false},
    {solve_linear, false},
    {complete_gates, false},
    {uncount_gates, false},
    {remove_literals, false},
    {eliminate, false},
    /* A solver is asked only about what is left. */
    {find_backbone, true},
    {remove_literals, false},
    {assign_autarky, true},
    {remove_literals, false},
    {uncount_defined, true},
    /* The loop. */
    {eliminate, false},
    {vivify, true},
    {remove_literals, false},
    {repeat, false},
    /* What propagation cannot show. */
    {sparsify, true},
    {remove_literals, false},
    {eliminate, false},
    {vivify, true},
    {remove_literals, false},
    /* Where the search may branch. */
    {complete_gates, false},
    {find_determined, true}};

bool rc_preprocessor_run(rc_preprocessor *state) {
    rc_ticks *ticks = state->ticks;
    for (uint64_t limit = ticks->limit; state->next < RC_COUNT_OF(passes); state->next++) {
        if (rc_ticks_over(ticks))
            return false;
        if (!state->pass_pool)
            state->pass_pool = rc_pool_new(state->pool);
        ticks->limit = passes[state->next].pauses ? limit : UINT64_MAX;
        bool finished = passes[state->next].run(state);
        ticks->limit = limit;
        if (!finished)
            return false;
        rc_pool_free(state->pass_pool);
        state->pass_pool = NULL;
        state->prober = NULL;
        state->autarky = NULL;
        state->padoa = NULL;
        state->simplifier = NULL;
        state->sparsifier = NULL;
    }
    return true;
}

static void write_out(const rc_preprocessor *state, const rc_cnf *cnf, rc_pool *pool, rc_i32s *list,
                      rc_bitset *mentioned) {
    for (size_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits literals = rc_cnf_clause(cnf, i);
        for (const rc_lit *literal = literals.items; literal < literals.items + literals.size; literal++) {
            rc_push(pool, *list,
                    state->originals.items[rc_lit_variable(*literal)] * (rc_lit_negated(*literal) ? -1 : 1));
            rc_bitset_add(pool, mentioned, rc_lit_variable(*literal));
        }
        rc_push(pool, *list, 0);
    }
}

rc_preprocessed rc_preprocessor_result(const rc_preprocessor *state, rc_pool *pool) {
    const rc_draft *draft = &state->draft;
    rc_preprocessed result = {.variables_before = state->variables_before,
                              .branchable_gain = state->branchable_gain};
    rc_bitset mentioned = {0};
    write_out(state, &draft->reduced.clauses, pool, &result.clauses, &mentioned);
    write_out(state, &draft->xors, pool, &result.xors, &mentioned);
    result.variables_after = rc_bitset_count(&mentioned);
    for (uint32_t variable = 0; variable < draft->reduced.variables; variable++) {
        uint64_t name = (uint64_t)state->originals.items[variable];
        bool counted = rc_bitset_has(&draft->counted, variable);
        if (rc_bitset_has(&state->projected, variable) && !counted)
            rc_ranges_add(pool, &result.uncounted, name, name + 1);
        if (rc_bitset_has(&draft->determined, variable) && rc_bitset_has(&mentioned, variable) && !counted)
            rc_ranges_add(pool, &result.determined, name, name + 1);
        if (rc_bitset_has(&draft->lost, variable))
            rc_ranges_add(pool, &result.lost, name, name + 1);
    }
    return result;
}
