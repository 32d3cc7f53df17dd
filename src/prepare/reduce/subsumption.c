#include "prepare/reduce/subsumption.h"

#define NO_LITERAL UINT32_MAX

static uint32_t signature_of(rc_lits clause) {
    uint32_t signature = 0;
    for (size_t i = 0; i < clause.size; i++)
        signature |= UINT32_C(1) << rc_lit_variable(clause.items[i]) % 32;
    return signature;
}

void rc_occurrence_db_add(rc_occurrence_db *database, rc_lits clause) {
    uint32_t index = (uint32_t)database->clauses.size;
    rc_push(database->pool, database->clauses,
            (rc_stored_clause){.start = (uint32_t)database->literals.size,
                               .size = (uint32_t)clause.size,
                               .signature = signature_of(clause)});
    rc_reserve(database->pool, database->literals, database->literals.size + clause.size + 1);
    for (size_t i = 0; i < clause.size; i++) {
        database->literals.items[database->literals.size++] = clause.items[i];
        rc_clause_list *list = &database->occurrences[clause.items[i]];
        if (list->size == list->capacity)
            list->items =
                rc_slab_grow(&database->slab, list->items, &list->capacity, list->size + 1, sizeof index);
        list->items[list->size++] = index;
        list->count++;
    }
    if (clause.size > 0)
        rc_push(database->pool, database->unchecked, index);
    database->ticks->spent += 4 * (2 + clause.size);
}

void rc_occurrence_db_init(rc_occurrence_db *database, rc_pool *pool, const rc_cnf *cnf, uint32_t variables,
                           rc_ticks *ticks) {
    *database = (rc_occurrence_db){.pool = pool,
                                   .ticks = ticks,
                                   .slab.pool = pool,
                                   .occurrences = rc_new(pool, rc_clause_list, 2 * (size_t)variables),
                                   .marks = rc_new(pool, bool, 2 * (size_t)variables),
                                   .touched = rc_new(pool, bool, variables)};
    rc_reserve(pool, database->clauses, 2 * rc_cnf_size(cnf));
    rc_reserve(pool, database->literals, 2 * cnf->literals.size);
    for (size_t i = 0; i < rc_cnf_size(cnf); i++)
        rc_occurrence_db_add(database, rc_cnf_clause(cnf, i));
}

void rc_occurrence_db_remove(rc_occurrence_db *database, uint32_t clause) {
    database->clauses.items[clause].gone = true;
    rc_lits literals = rc_occurrence_db_clause(database, clause);
    for (size_t i = 0; i < literals.size; i++) {
        database->occurrences[literals.items[i]].count--;
        database->touched[rc_lit_variable(literals.items[i])] = true;
    }
}

rc_clause_list *rc_occurrence_db_list(rc_occurrence_db *database, rc_lit literal) {
    rc_clause_list *list = &database->occurrences[literal];
    if (list->size == list->count)
        return list;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->size; i++)
        if (!database->clauses.items[list->items[i]].gone)
            list->items[kept++] = list->items[i];
    list->size = kept;
    return list;
}

/* The shorter clause is added as a new one, so that no list changes under its reader. */
static void strengthen(rc_occurrence_db *database, uint32_t clause, rc_lit dropped) {
    rc_occurrence_db_remove(database, clause);
    size_t size = database->clauses.items[clause].size;
    rc_reserve(database->pool, database->literals, database->literals.size + size);
    rc_lit *literals = database->literals.items + database->clauses.items[clause].start;
    for (size_t i = 0; i + 1 < size; i++)
        if (literals[i] == dropped)
            literals[i] = literals[size - 1];
    rc_occurrence_db_add(database, (rc_lits){literals, size - 1});
}

/* Compares a clause with the marked one, which has `size` literals. */
static void try_on(rc_occurrence_db *database, uint32_t size, uint32_t other) {
    rc_lits literals = rc_occurrence_db_clause(database, other);
    rc_lit opposed = NO_LITERAL;
    uint32_t shared = 0;
    database->ticks->spent += 8;
    for (size_t i = 0; i < literals.size; i++)
        if (database->marks[literals.items[i]])
            shared++;
        else if (database->marks[rc_lit_not(literals.items[i])])
            opposed = literals.items[i];
    if (shared == size)
        rc_occurrence_db_remove(database, other);
    else if (shared + 1 == size && opposed != NO_LITERAL)
        strengthen(database, other, opposed);
}

static uint32_t occurrences_of(const rc_occurrence_db *database, rc_lit literal) {
    return database->occurrences[literal].count + database->occurrences[rc_lit_not(literal)].count;
}

void rc_occurrence_db_subsume_next(rc_occurrence_db *database) {
    uint32_t clause = rc_pop(database->unchecked);
    rc_stored_clause stored = database->clauses.items[clause];
    if (stored.gone)
        return;
    rc_lits literals = rc_occurrence_db_clause(database, clause);
    rc_lit rarest = literals.items[0];
    for (size_t i = 1; i < literals.size; i++)
        if (occurrences_of(database, literals.items[i]) < occurrences_of(database, rarest))
            rarest = literals.items[i];
    if (stored.size > 1 &&
        occurrences_of(database, rarest) > database->ticks->tuning->subsumption_occurrences)
        return;
    rc_occurrence_db_mark(database, literals, true);
    for (rc_lit side = 0; side < 2; side++) {
        const rc_clause_list *list = rc_occurrence_db_list(database, rarest ^ side);
        database->ticks->spent += 4 * (2 + list->size / 2);
        for (uint32_t i = 0, size = list->size; i < size; i++) {
            const rc_stored_clause *other = &database->clauses.items[list->items[i]];
            if (!(stored.signature & ~other->signature) && other->size >= stored.size && !other->gone &&
                list->items[i] != clause)
                try_on(database, stored.size, list->items[i]);
        }
    }
    rc_occurrence_db_mark(database, rc_occurrence_db_clause(database, clause), false);
}
