#include "prepare/gates/finder.h"

#include <assert.h>

enum { BOTH_SIGNS = 3 };

static bool is_hidden(const rc_gate_finder *finder, rc_lit literal) {
    return finder->roles.items[rc_lit_variable(literal)] == RC_HIDDEN;
}

static void make_ready(rc_gate_finder *finder, uint32_t clause) {
    rc_lits literals = rc_cnf_clause(finder->cnf, clause);
    size_t hidden = 0;
    for (; !is_hidden(finder, literals.items[hidden]); hidden++)
        assert(hidden + 1 < literals.size);
    uint32_t variable = rc_lit_variable(literals.items[hidden]);
    rc_gate_candidate *candidate = &finder->candidates.items[variable];
    finder->next_ready.items[clause] = candidate->ready;
    candidate->ready = clause;
    candidate->signs |=
        literals.size == 1 ? BOTH_SIGNS : (uint8_t)(1 << rc_lit_negated(literals.items[hidden]));
    /* A test reads all ready clauses, so a variable with many is tested again only for a long one. */
    if (++candidate->ready_count <= RC_TABLE_CLAUSES + 4 * literals.size && candidate->signs == BOTH_SIGNS &&
        !candidate->queued) {
        candidate->queued = true;
        rc_push(finder->pool, finder->queue, variable);
    }
}

static void list_occurrences(rc_gate_finder *finder) {
    for (uint32_t clause = 0; clause < rc_cnf_size(finder->cnf); clause++) {
        rc_lits literals = rc_cnf_clause(finder->cnf, clause);
        uint32_t unknowns = 0;
        for (size_t i = 0; i < literals.size; i++) {
            if (!is_hidden(finder, literals.items[i]))
                continue;
            rc_lists_put(&finder->occurrences, rc_lit_variable(literals.items[i]), clause);
            unknowns++;
        }
        finder->unknowns.items[clause] = unknowns;
    }
}

void rc_gate_finder_reset(rc_gate_finder *finder, const rc_cnf *cnf, uint32_t variables) {
    finder->cnf = cnf;
    finder->owners.size = finder->order.size = finder->seeds.size = finder->queue.size = finder->queue_head =
        0;
    rc_refill(finder->pool, finder->roles, variables);
}

void rc_gate_finder_start(rc_gate_finder *finder, rc_ticks *ticks) {
    rc_pool *pool = finder->pool;
    size_t variables = finder->roles.size;
    size_t clauses = rc_cnf_size(finder->cnf);
    rc_resize(pool, finder->owners, clauses);
    rc_resize(pool, finder->unknowns, clauses);
    rc_resize(pool, finder->next_ready, clauses);
    rc_resize(pool, finder->matcher.implying, 2 * variables);
    rc_resize(pool, finder->candidates, variables);
    for (size_t i = 0; i < variables; i++)
        finder->candidates.items[i] = (rc_gate_candidate){.ready = RC_NONE};
    rc_lists_start(pool, &finder->occurrences, variables);
    list_occurrences(finder);
    rc_lists_arrange(pool, &finder->occurrences);
    list_occurrences(finder);
    for (uint32_t clause = 0; clause < clauses; clause++) {
        finder->owners.items[clause] = RC_NONE;
        if (finder->unknowns.items[clause] == 1)
            make_ready(finder, clause);
    }
    ticks->spent += 3 * finder->cnf->literals.size;
}

static void determine(rc_gate_finder *finder, uint32_t variable, rc_role role, rc_ticks *ticks) {
    finder->roles.items[variable] = (uint8_t)role;
    rc_push(finder->pool, finder->order, variable);
    rc_list clauses = rc_lists_get(&finder->occurrences, variable);
    ticks->spent += 2 * rc_list_size(clauses);
    for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++)
        if (--finder->unknowns.items[*clause] == 1)
            make_ready(finder, *clause);
}

static inline void offer(rc_gate_finder *finder, uint32_t clause) {
    rc_push(finder->pool, finder->matcher.clauses,
            (rc_gate_clause){rc_cnf_clause(finder->cnf, clause), clause, false});
}

static void test_candidate(rc_gate_finder *finder, uint32_t variable, rc_ticks *ticks) {
    rc_gate_matcher *matcher = &finder->matcher;
    finder->candidates.items[variable].queued = false;
    if (finder->roles.items[variable] != RC_HIDDEN)
        return;
    matcher->clauses.size = 0;
    for (uint32_t clause = finder->candidates.items[variable].ready; clause != RC_NONE;
         clause = finder->next_ready.items[clause])
        offer(finder, clause);
    ticks->spent += 8 * matcher->clauses.size;
    rc_role role = rc_match_gate(matcher, variable);
    if (role == RC_HIDDEN)
        return;
    for (size_t i = 0; i < matcher->clauses.size; i++)
        if (matcher->clauses.items[i].defining)
            finder->owners.items[matcher->clauses.items[i].number] = variable;
    determine(finder, variable, role, ticks);
}

bool rc_gate_finder_run(rc_gate_finder *finder, rc_ticks *ticks) {
    while (finder->queue_head < finder->queue.size || finder->seeds.size > 0) {
        if (rc_ticks_over(ticks))
            return false;
        ticks->spent++;
        if (finder->queue_head < finder->queue.size) {
            test_candidate(finder, finder->queue.items[finder->queue_head++], ticks);
            continue;
        }
        uint32_t seed = rc_pop(finder->seeds);
        if (finder->roles.items[seed] == RC_HIDDEN)
            determine(finder, seed, RC_SEED, ticks);
    }
    return true;
}

bool rc_gate_finder_is_conjunction(rc_gate_finder *finder, uint32_t variable, rc_ticks *ticks) {
    rc_list clauses = rc_lists_get(&finder->occurrences, variable);
    finder->matcher.clauses.size = 0;
    for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++)
        offer(finder, *clause);
    ticks->spent += 6 * rc_list_size(clauses);
    return rc_match_conjunction(&finder->matcher, variable);
}

/* It cannot pause, so it has a limit of its own. Past that, the remaining candidates are kept. */
void rc_support_by_gates(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, rc_u32s *candidates,
                         rc_bitset *determined, rc_ticks *ticks) {
    uint64_t limit = ticks->limit;
    rc_gate_finder finder = {.pool = rc_pool_new(pool)};
    rc_ticks_allow(ticks, ticks->tuning->gate_ticks_per_literal * cnf->literals.size);
    rc_gate_finder_reset(&finder, cnf, variables);
    for (uint32_t variable = 0; variable < variables; variable++)
        finder.roles.items[variable] = rc_bitset_has(determined, variable) ? RC_SEED : RC_HIDDEN;
    rc_gate_finder_start(&finder, ticks);
    rc_gate_finder_run(&finder, ticks);
    size_t count = candidates->size;
    const uint32_t *given = rc_duplicate(finder.pool, candidates->items, count, sizeof *given);
    candidates->size = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        uint32_t variable = given[i % count];
        if (finder.roles.items[variable] != RC_HIDDEN ||
            (i < count && rc_gate_finder_is_conjunction(&finder, variable, ticks)))
            continue;
        candidates->items[candidates->size++] = variable;
        determine(&finder, variable, RC_SEED, ticks);
        rc_gate_finder_run(&finder, ticks);
    }
    rc_resize(pool, *determined, RC_MAX(determined->size, rc_words_for(variables)));
    for (uint32_t variable = 0; variable < variables; variable++)
        if (finder.roles.items[variable] != RC_HIDDEN)
            rc_bit_set(determined->items, variable);
    rc_pool_free(finder.pool);
    ticks->limit = limit;
}
