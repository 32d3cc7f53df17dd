/* Keeps the search's solver in step with its clauses, so that an edit costs few lemmas.
 *
 * The solver has three scopes: the clauses that it was first given, those that came later, and the literals
 * of the present search. It goes back to the innermost scope that has lost nothing. */
#ifndef RC_COUNT_EXACT_SEARCH_LOADER_H
#define RC_COUNT_EXACT_SEARCH_LOADER_H

#include "prepare/database.h"
#include "sat/solver.h"

/* Zeroed but for the first three members, it is empty. */
typedef struct rc_loader {
    rc_pool *pool;
    const rc_database *database;
    rc_solver *solver;
    rc_ranges constraints;     /* that imply all clauses and lemmas of the first two scopes */
    RC_VECTOR(uint8_t) scopes; /* by number: the scope that has the clause, plus 1; or 0 */
    uint32_t open;             /* the scope that takes clauses */
    rc_cnf lemmas;             /* waiting to go back in */
} rc_loader;

enum { RC_LITERAL_SCOPE = 2 };

/* `selected`, by number, are equivalent to `constraints`. Returns false if the query stopped first. */
bool rc_loader_load(rc_loader *loader, const bool *selected, const rc_ranges *constraints, rc_lits literals,
                    uint32_t variables, rc_ticks *ticks);

#endif
