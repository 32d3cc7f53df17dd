/* The clause database: the working formula as plain clauses, with those that simplification derives.
 *
 * Clauses are numbered by content and never go, so one that comes back has its old number, and finds what was
 * cached about it. A long XOR or clause is cut up by auxiliary variables that its own variables define, so
 * the number of solutions stays the same. */
#ifndef RC_PREPARE_DATABASE_H
#define RC_PREPARE_DATABASE_H

#include "base/hash_table.h"
#include "prepare/working.h"

/* Zeroed but for the first two members, it is empty. */
typedef struct rc_database {
    rc_pool *pool;
    rc_working *working;
    rc_cnf clauses;
    rc_hash_table index;
    rc_cnf encodings; /* by the number of a constraint: the numbers of its clauses */
    rc_u32s literals;
    rc_cnf piece;
} rc_database;

/* Encodes the constraints that the working formula has gained. Returns false if the ticks are over first. */
bool rc_database_update(rc_database *database, rc_ticks *ticks);

/* The number of a clause. Its literals come in the order of the store, auxiliary ones last. */
uint32_t rc_database_intern(rc_database *database, rc_lits clause);

/* Sets the members of `selected`, by number, for the clauses of these constraints. */
void rc_database_select(const rc_database *database, const rc_ranges *ids, bool *selected);

static inline size_t rc_database_size(const rc_database *database) { return rc_cnf_size(&database->clauses); }

#endif
