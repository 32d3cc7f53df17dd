/* Clauses with occurrence lists, kept free of subsumed ones while variables are eliminated. */
#ifndef RC_FORMULA_SIMPLIFY_DATABASE_H
#define RC_FORMULA_SIMPLIFY_DATABASE_H

#include "base/slab.h"
#include "sat/cnf.h"

typedef struct rc_stored_clause {
    uint32_t start, size;
    uint32_t signature; /* a bit for each variable, modulo 32 */
    bool gone, defining;
} rc_stored_clause;

/* Clauses that have gone stay in the list until it is next read; `count` leaves them out. */
typedef struct rc_clause_list {
    uint32_t *items;
    uint32_t size, capacity, count;
} rc_clause_list;

typedef struct rc_database {
    rc_pool *pool;
    rc_slab slab;
    rc_u32s literals;
    RC_VECTOR(rc_stored_clause) clauses;
    rc_clause_list *occurrences; /* by literal */
    bool *marks;                 /* by literal; clear between steps */
    bool *touched;               /* by variable: a clause of it went or shrank */
    rc_u32s unchecked;           /* clauses that may subsume or strengthen others */
    uint64_t work;
} rc_database;

void rc_database_init(rc_database *database, rc_pool *pool, const rc_cnf *cnf, uint32_t variables);
void rc_database_add(rc_database *database, rc_lits clause);
void rc_database_remove(rc_database *database, uint32_t clause);

/* The clauses that have this literal. */
rc_clause_list *rc_database_list(rc_database *database, rc_lit literal);

/* Removes or strengthens the clauses that one unchecked clause allows. */
void rc_database_subsume_next(rc_database *database);

static inline rc_lits rc_database_clause(const rc_database *database, uint32_t clause) {
    const rc_stored_clause *stored = &database->clauses.items[clause];
    return (rc_lits){database->literals.items + stored->start, stored->size};
}

static inline void rc_database_mark(rc_database *database, rc_lits clause, bool mark) {
    for (size_t i = 0; i < clause.size; i++)
        database->marks[clause.items[i]] = mark;
}

#endif
