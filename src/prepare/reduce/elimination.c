/* Bounded variable elimination (Eén and Biere, SAT 2005): a variable's clauses give way to their resolvents
 * wherever those are no more. The resolvents have just the models of the clauses with the variable left out,
 * so a count that is projected on other variables stays the same. */
#include "prepare/gates/match.h"
#include "prepare/reduce/reduced.h"
#include "prepare/reduce/subsumption.h"

typedef struct eliminator {
    rc_reduced *reduced;
    rc_occurrence_db database;
    rc_cnf resolvents;
    rc_gate_matcher matcher; /* the clauses of the variable in hand, those that have it positive first */
    size_t positives, growth;
    rc_ticks *ticks;
} eliminator;

/* Appends the resolvent of `first`, which is marked, with `second`, unless it is a tautology. Returns its
 * size. */
static size_t resolve(eliminator *state, rc_lits first, rc_lits second, uint32_t variable) {
    const bool *marks = state->database.marks;
    rc_u32s *literals = &state->resolvents.literals;
    size_t start = literals->size;
    state->ticks->spent += 8;
    rc_reserve(state->database.pool, *literals, start + first.size + second.size);
    for (size_t i = 0; i < second.size; i++) {
        rc_lit literal = second.items[i];
        if (rc_lit_variable(literal) == variable || marks[literal])
            continue;
        if (marks[rc_lit_not(literal)]) {
            literals->size = start;
            return 0;
        }
        literals->items[literals->size++] = literal;
    }
    for (size_t i = 0; i < first.size; i++)
        if (rc_lit_variable(first.items[i]) != variable)
            literals->items[literals->size++] = first.items[i];
    rc_cnf_end_clause(state->database.pool, &state->resolvents);
    return literals->size - start;
}

/* With a gate, resolvents of two of its clauses or of two others follow from the rest. */
static bool collect_resolvents(eliminator *state, uint32_t variable, bool gate) {
    const rc_gate_clause *clauses = state->matcher.clauses.items;
    size_t count = state->matcher.clauses.size;
    rc_cnf_clear(&state->resolvents);
    bool bounded = true;
    for (size_t i = 0; bounded && i < state->positives; i++) {
        rc_occurrence_db_mark(&state->database, clauses[i].literals, true);
        for (size_t j = state->positives; bounded && j < count; j++)
            if (!gate || clauses[i].defining != clauses[j].defining)
                bounded = resolve(state, clauses[i].literals, clauses[j].literals, variable) <=
                              state->ticks->tuning->longest_resolvent &&
                          rc_cnf_size(&state->resolvents) <= count + state->growth;
        rc_occurrence_db_mark(&state->database, clauses[i].literals, false);
    }
    return bounded;
}

static void save(eliminator *state, const rc_gate_clause *clause) {
    rc_cnf_add(state->reduced->pool, &state->reduced->removed, clause->literals.items, clause->literals.size);
    rc_occurrence_db_remove(&state->database, clause->number);
}

/* The defining clauses of either sign decide the variable's value, so the shorter ones are saved first. */
static void remove_clauses(eliminator *state, uint32_t variable) {
    const rc_gate_clause *clauses = state->matcher.clauses.items;
    const rc_cnf *removed = &state->reduced->removed;
    size_t literals[2] = {0, 0};
    for (size_t i = 0; i < state->matcher.clauses.size; i++)
        literals[i >= state->positives] += clauses[i].defining ? clauses[i].literals.size : 0;
    rc_removal removal = {variable, (uint32_t)rc_cnf_size(removed), .negated = literals[1] < literals[0]};
    for (size_t i = 0; i < state->matcher.clauses.size; i++)
        if (clauses[i].defining && (i >= state->positives) == removal.negated)
            save(state, &clauses[i]);
    removal.deciding_end = (uint32_t)rc_cnf_size(removed);
    for (size_t i = 0; i < state->matcher.clauses.size; i++)
        if (!clauses[i].defining || (i >= state->positives) != removal.negated)
            save(state, &clauses[i]);
    removal.end = (uint32_t)rc_cnf_size(removed);
    rc_push(state->reduced->pool, state->reduced->removals, removal);
}

static uint64_t pairs_of(const eliminator *state, uint32_t variable) {
    const rc_clause_list *lists = &state->database.occurrences[rc_lit_of(variable, false)];
    return lists[0].count + lists[1].count == 0 ? UINT64_MAX : (uint64_t)lists[0].count * lists[1].count;
}

static uint64_t most_pairs(const eliminator *state) {
    return state->ticks->tuning->elimination_pairs * (1 + state->growth / 4);
}

static void try_to_eliminate(eliminator *state, uint32_t variable) {
    rc_occurrence_db *database = &state->database;
    rc_gate_matcher *matcher = &state->matcher;
    if (pairs_of(state, variable) > most_pairs(state))
        return;
    matcher->clauses.size = 0;
    for (int negated = 0; negated < 2; negated++) {
        const rc_clause_list *list = rc_occurrence_db_list(database, rc_lit_of(variable, negated));
        state->positives = matcher->clauses.size;
        for (uint32_t i = 0; i < list->size; i++)
            rc_push(
                database->pool, matcher->clauses,
                (rc_gate_clause){rc_occurrence_db_clause(database, list->items[i]), list->items[i], false});
    }
    state->ticks->spent += 16 + 8 * matcher->clauses.size;
    bool gate = rc_match_conjunction(matcher, variable);
    if (!collect_resolvents(state, variable, gate))
        return;
    for (size_t i = 0; !gate && i < matcher->clauses.size; i++)
        matcher->clauses.items[i].defining = true;
    remove_clauses(state, variable);
    for (size_t i = 0; i < rc_cnf_size(&state->resolvents); i++)
        rc_occurrence_db_add(database, rc_cnf_clause(&state->resolvents, i));
}

static void subsume(eliminator *state) {
    while (state->database.unchecked.size > 0 && !rc_ticks_stopped(state->ticks))
        rc_occurrence_db_subsume_next(&state->database);
}

/* The touched variables, cheapest first, each in the low half of its item. */
static void schedule(eliminator *state, const rc_bitset *frozen, rc_u64s *queue) {
    queue->size = 0;
    for (uint32_t variable = 0; variable < state->reduced->variables; variable++)
        if (state->database.touched[variable] && pairs_of(state, variable) <= most_pairs(state) &&
            !rc_bitset_has(frozen, variable))
            rc_push(state->database.pool, *queue, pairs_of(state, variable) << 32 | variable);
    rc_u64s_sort(queue->items, queue->size);
    state->ticks->spent += 32 * queue->size;
}

void rc_reduce_variables(rc_reduced *reduced, const rc_bitset *frozen, size_t growth, rc_ticks *ticks) {
    rc_pool *scratch = rc_pool_new(reduced->pool);
    eliminator state = {.reduced = reduced, .growth = growth, .ticks = ticks};
    rc_occurrence_db_init(&state.database, scratch, &reduced->clauses, reduced->variables, ticks);
    rc_resize(scratch, state.matcher.implying, 2 * (size_t)reduced->variables);
    for (uint32_t variable = 0; variable < reduced->variables; variable++)
        state.database.touched[variable] = true;
    subsume(&state);
    rc_u64s queue = {0};
    for (unsigned round = 0; round < ticks->tuning->elimination_rounds && !rc_ticks_stopped(ticks); round++) {
        size_t before = reduced->removals.size;
        schedule(&state, frozen, &queue);
        for (size_t i = 0; i < queue.size && !rc_ticks_stopped(ticks); i++) {
            state.database.touched[(uint32_t)queue.items[i]] = false;
            try_to_eliminate(&state, (uint32_t)queue.items[i]);
            subsume(&state);
        }
        if (reduced->removals.size - before <= queue.size / ticks->tuning->worthwhile_divisor)
            break;
    }
    rc_cnf_clear(&reduced->clauses);
    for (uint32_t i = 0; i < state.database.clauses.size; i++)
        if (!state.database.clauses.items[i].gone) {
            rc_lits clause = rc_occurrence_db_clause(&state.database, i);
            rc_cnf_add(reduced->pool, &reduced->clauses, clause.items, clause.size);
        }
    rc_pool_free(scratch);
}
