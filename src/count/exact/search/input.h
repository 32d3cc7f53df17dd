/* The clauses that a search works on, and what its cache keys mean.
 *
 * A key lists a component's variables and only some of its clauses. It leaves out each native clause that
 * lies wholly inside, which is right as long as the variables fix the set of such clauses (Thurley, SAT
 * 2006). So every variable has a version, which keys include; a clause becomes or stops being native only
 * together with a new version of one of its variables, and so does a variable become counted or not.
 *
 * A new version costs the cache all components with that variable. So a few native clauses that were removed
 * stay native, as absent ones, and a key names those that lie wholly inside to say that they are not there.
 */
#ifndef RC_COUNT_EXACT_SEARCH_INPUT_H
#define RC_COUNT_EXACT_SEARCH_INPUT_H

#include "prepare/database.h"

/* Zeroed but for the first two members, it is empty. */
typedef struct rc_input {
    rc_pool *pool;
    const rc_database *database;
    rc_bools counted; /* by variable; the caller's to set before a commit */

    rc_cnf clauses;  /* of two literals or more; the solver sees to the others */
    rc_u32s numbers; /* of each of those, in the database */
    rc_u32s absent;

    rc_bools native; /* by number */
    rc_bools was_counted;
    rc_u32s versions; /* by variable */
    uint32_t version; /* the next commit's; a variable that has it is in no key yet */
} rc_input;

/* Makes `selected`, by number, the clauses of the next search. */
void rc_input_commit(rc_input *input, const bool *selected, rc_ticks *ticks);

static inline uint32_t rc_input_variables(const rc_input *input) { return (uint32_t)input->versions.size; }

static inline bool rc_input_is_native(const rc_input *input, uint32_t clause) {
    return input->native.items[input->numbers.items[clause]];
}

#endif
