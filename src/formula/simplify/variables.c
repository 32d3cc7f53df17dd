/* Replaces a variable's clauses by their resolvents wherever those are no more. */
#include "formula/simplify/database.h"
#include "formula/simplify/reduced.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 6, MOST_PAIRS = 400, LONGEST_RESOLVENT = 16 };

typedef struct eliminator {
    rc_reduced *reduced;
    rc_database database;
    rc_cnf resolvents;
    rc_meter *meter;
} eliminator;

static bool halted(eliminator *state) {
    uint64_t work = state->database.work;
    state->database.work = 0;
    return rc_meter_spend(state->meter, work);
}

static rc_lit other_literal(rc_lits binary, rc_lit literal) {
    return binary.items[0] ^ binary.items[1] ^ literal;
}

static void mark_implied(rc_database *database, rc_lit output, bool mark) {
    const rc_clause_list *list = &database->occurrences[rc_lit_not(output)];
    for (uint32_t i = 0; i < list->size; i++) {
        rc_lits clause = rc_database_clause(database, list->items[i]);
        if (clause.size == 2)
            database->marks[other_literal(clause, rc_lit_not(output))] = mark;
    }
}

/* Flags the clauses that say that `output` is the AND of some literals, if there are such. */
static bool flag_and_gate(rc_database *database, rc_lit output) {
    const rc_clause_list *list = &database->occurrences[output];
    uint32_t found = list->size;
    mark_implied(database, output, true);
    for (uint32_t i = 0; i < list->size && found == list->size; i++) {
        rc_lits clause = rc_database_clause(database, list->items[i]);
        size_t inputs = 0;
        for (size_t j = 0; j < clause.size; j++)
            inputs += database->marks[rc_lit_not(clause.items[j])];
        if (inputs + 1 == clause.size)
            found = i;
    }
    mark_implied(database, output, false);
    if (found == list->size)
        return false;
    rc_lits base = rc_database_clause(database, list->items[found]);
    database->clauses.items[list->items[found]].defining = true;
    rc_database_mark(database, base, true);
    list = &database->occurrences[rc_lit_not(output)];
    for (uint32_t i = 0; i < list->size; i++) {
        rc_lits clause = rc_database_clause(database, list->items[i]);
        if (clause.size == 2 && database->marks[rc_lit_not(other_literal(clause, rc_lit_not(output)))])
            database->clauses.items[list->items[i]].defining = true;
    }
    rc_database_mark(database, base, false);
    return true;
}

/* Appends the resolvent of `first`, which is marked, with `second`, unless it is a tautology. Returns its
 * size. */
static size_t resolve(eliminator *state, rc_lits first, rc_lits second, uint32_t variable) {
    const bool *marks = state->database.marks;
    rc_u32s *literals = &state->resolvents.literals;
    size_t start = literals->size;
    state->database.work += 2;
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
    rc_database *database = &state->database;
    const rc_clause_list *positive = &database->occurrences[rc_lit_of(variable, false)];
    const rc_clause_list *negative = &database->occurrences[rc_lit_of(variable, true)];
    const rc_stored_clause *clauses = database->clauses.items;
    rc_cnf_clear(&state->resolvents);
    bool bounded = true;
    for (uint32_t i = 0; bounded && i < positive->size; i++) {
        rc_lits first = rc_database_clause(database, positive->items[i]);
        rc_database_mark(database, first, true);
        for (uint32_t j = 0; bounded && j < negative->size; j++)
            if (!gate || clauses[positive->items[i]].defining != clauses[negative->items[j]].defining)
                bounded = resolve(state, first, rc_database_clause(database, negative->items[j]), variable) <=
                              LONGEST_RESOLVENT &&
                          rc_cnf_size(&state->resolvents) <= positive->size + negative->size;
        rc_database_mark(database, first, false);
    }
    return bounded;
}

/* Of a gate, the clauses that define it decide its value; otherwise all of one side do. */
static bool is_deciding(const rc_database *database, uint32_t clause, bool gate) {
    return !gate || database->clauses.items[clause].defining;
}

static size_t deciding_literals(const rc_database *database, const rc_clause_list *side, bool gate) {
    size_t literals = 0;
    for (uint32_t i = 0; i < side->size; i++)
        if (is_deciding(database, side->items[i], gate))
            literals += rc_database_clause(database, side->items[i]).size;
    return literals;
}

/* Takes out the side's deciding clauses, or its others. Returns where the removed clauses now end. */
static uint32_t take_out(eliminator *state, const rc_clause_list *side, bool gate, bool deciding) {
    for (uint32_t i = 0; i < side->size; i++) {
        if (is_deciding(&state->database, side->items[i], gate) != deciding)
            continue;
        rc_lits clause = rc_database_clause(&state->database, side->items[i]);
        rc_cnf_add(state->reduced->pool, &state->reduced->removed, clause.items, clause.size);
        rc_database_remove(&state->database, side->items[i]);
    }
    return (uint32_t)rc_cnf_size(&state->reduced->removed);
}

static void try_to_eliminate(eliminator *state, uint32_t variable) {
    rc_database *database = &state->database;
    const rc_clause_list *sides[] = {rc_database_list(database, rc_lit_of(variable, false)),
                                     rc_database_list(database, rc_lit_of(variable, true))};
    if (sides[0]->size + sides[1]->size == 0 || (uint64_t)sides[0]->size * sides[1]->size > MOST_PAIRS)
        return;
    database->work += 4 + 2 * (uint64_t)(sides[0]->size + sides[1]->size);
    for (int side = 0; side < 2; side++)
        for (uint32_t i = 0; i < sides[side]->size; i++)
            database->clauses.items[sides[side]->items[i]].defining = false;
    bool gate = flag_and_gate(database, rc_lit_of(variable, false)) ||
                flag_and_gate(database, rc_lit_of(variable, true));
    if (!collect_resolvents(state, variable, gate))
        return;
    rc_removal removal = {.variable = variable, .first = (uint32_t)rc_cnf_size(&state->reduced->removed)};
    removal.negated =
        deciding_literals(database, sides[1], gate) < deciding_literals(database, sides[0], gate);
    removal.deciding_end = take_out(state, sides[removal.negated], gate, true);
    take_out(state, sides[removal.negated], gate, false);
    removal.end = take_out(state, sides[!removal.negated], false, true);
    rc_push(state->reduced->pool, state->reduced->removals, removal);
    for (size_t i = 0; i < rc_cnf_size(&state->resolvents); i++)
        rc_database_add(database, rc_cnf_clause(&state->resolvents, i));
}

static void subsume(eliminator *state) {
    while (state->database.unchecked.size > 0 && !halted(state))
        rc_database_subsume_next(&state->database);
}

static int by_rising_key(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

/* The touched variables, cheapest first, each in the low half of its item. */
static void schedule(eliminator *state, const rc_bitset *frozen, rc_u64s *queue) {
    rc_database *database = &state->database;
    queue->size = 0;
    for (uint32_t variable = 0; variable < state->reduced->variables; variable++) {
        uint64_t positive = database->occurrences[rc_lit_of(variable, false)].count;
        uint64_t negative = database->occurrences[rc_lit_of(variable, true)].count;
        if (database->touched[variable] && positive + negative > 0 && positive * negative <= MOST_PAIRS &&
            !rc_bitset_has(frozen, variable))
            rc_push(database->pool, *queue, positive * negative << 32 | variable);
    }
    if (queue->size > 0)
        qsort(queue->items, queue->size, sizeof *queue->items, by_rising_key);
    database->work += 8 * queue->size;
}

void rc_reduce_variables(rc_reduced *reduced, const rc_bitset *frozen, rc_meter *meter) {
    rc_pool *scratch = rc_pool_new(reduced->pool);
    eliminator state = {.reduced = reduced, .meter = meter};
    rc_database_init(&state.database, scratch, &reduced->clauses, reduced->variables);
    for (uint32_t variable = 0; variable < reduced->variables; variable++)
        state.database.touched[variable] = true;
    subsume(&state);
    rc_u64s queue = {0};
    for (int round = 0; round < MOST_ROUNDS && !halted(&state); round++) {
        size_t before = reduced->removals.size;
        schedule(&state, frozen, &queue);
        for (size_t i = 0; i < queue.size && !halted(&state); i++) {
            state.database.touched[(uint32_t)queue.items[i]] = false;
            try_to_eliminate(&state, (uint32_t)queue.items[i]);
            subsume(&state);
        }
        if (reduced->removals.size - before <= queue.size / 64)
            break;
    }
    rc_cnf_clear(&reduced->clauses);
    for (uint32_t i = 0; i < state.database.clauses.size; i++)
        if (!state.database.clauses.items[i].gone) {
            rc_lits clause = rc_database_clause(&state.database, i);
            rc_cnf_add(reduced->pool, &reduced->clauses, clause.items, clause.size);
        }
    rc_pool_free(scratch);
}
