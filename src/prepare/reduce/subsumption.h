/* Clauses with occurrence lists, kept free of subsumed ones while variables are eliminated.
 *
 * A clause that has all literals of another follows from it. One that has them all but for a sign loses that
 * literal to their resolvent. Signatures rule most pairs out at once (Eén and Biere, SAT 2005). */
#ifndef RC_PREPARE_REDUCE_SUBSUMPTION_H
#define RC_PREPARE_REDUCE_SUBSUMPTION_H

#include "base/slab.h"
#include "base/ticks.h"
#include "sat/cnf.h"

typedef struct rc_stored_clause {
    uint32_t start, size;
    uint32_t signature; /* a bit for each variable, modulo 32 */
    bool gone;
} rc_stored_clause;

/* Clauses that have gone stay in the list until it is next read; `count` leaves them out. */
typedef struct rc_clause_list {
    uint32_t *items;
    uint32_t size, capacity, count;
} rc_clause_list;

typedef struct rc_occurrence_db {
    rc_pool *pool;
    rc_slab slab;
    rc_u32s literals;
    RC_VECTOR(rc_stored_clause) clauses;
    rc_clause_list *occurrences; /* by literal */
    bool *marks;                 /* by literal; clear between steps */
    bool *touched;               /* by variable: a clause of it went or shrank */
    rc_u32s unchecked;           /* clauses that may subsume or strengthen others */
    rc_ticks *ticks;
} rc_occurrence_db;

void rc_occurrence_db_init(rc_occurrence_db *database, rc_pool *pool, const rc_cnf *cnf, uint32_t variables,
                           rc_ticks *ticks);
void rc_occurrence_db_add(rc_occurrence_db *database, rc_lits clause);
void rc_occurrence_db_remove(rc_occurrence_db *database, uint32_t clause);

/* The clauses that have this literal. */
rc_clause_list *rc_occurrence_db_list(rc_occurrence_db *database, rc_lit literal);

/* Removes or strengthens the clauses that one unchecked clause allows. */
void rc_occurrence_db_subsume_next(rc_occurrence_db *database);

static inline rc_lits rc_occurrence_db_clause(const rc_occurrence_db *database, uint32_t clause) {
    const rc_stored_clause *stored = &database->clauses.items[clause];
    return (rc_lits){database->literals.items + stored->start, stored->size};
}

static inline void rc_occurrence_db_mark(rc_occurrence_db *database, rc_lits clause, bool mark) {
    for (size_t i = 0; i < clause.size; i++)
        database->marks[clause.items[i]] = mark;
}

#endif
