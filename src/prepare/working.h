/* The working formula: the one follower of the store, and all that the engines see of its constraints.
 *
 * It numbers the variables densely, and keeps a normalised copy of each constraint that it has seen in force.
 * Both only grow, so a number that an engine has stored stays good. A formula is a set of constraint ids;
 * what is derived from one carries that set, and holds for as long as the set is among those in force.
 *
 * Only rc_working_follow changes it, so engines on different threads may read it. The exception is
 * `variables` and `auxiliaries`, which belong to the exact engine's thread; other threads use
 * rc_working_width. */
#ifndef RC_PREPARE_WORKING_H
#define RC_PREPARE_WORKING_H

#include "base/bits.h"
#include "base/renumber.h"
#include "base/ticks.h"
#include "prepare/question.h"
#include "sat/cnf.h"

/* A clause or XOR has no variable twice, and an XOR at least two. In a DNF formula a "clause" is a term. */
typedef enum rc_form {
    RC_FORM_CLAUSE,
    RC_FORM_XOR,
    RC_FORM_VOID /* a tautology, or a term that is false */
} rc_form;

/* Constraints whose ids and numbers both follow each other. */
typedef struct rc_id_run {
    rc_range ids;
    size_t first;
} rc_id_run;

typedef struct rc_working {
    rc_pool *pool;
    const rc_formula *store;

    /* As of the last rc_working_follow. The three sets are of constraints in force. */
    rc_question question;
    size_t scopes;
    rc_ranges outermost, innermost; /* from before those scopes opened; all, if there is none */
    rc_ranges lasting; /* likely to outlast the scopes: what is slow to build is built for these */
    rc_bitset projected;
    rc_bitset weighted; /* has a weight other than 1 */

    rc_renumbering numbering; /* an auxiliary variable stands for variable 0 */
    uint32_t variables; /* with the newest auxiliary ones, which the numbering gains when it next grows */
    uint32_t auxiliaries;

    rc_cnf constraints;
    RC_VECTOR(uint8_t) forms;
    RC_VECTOR(rc_id_run) runs; /* by rising id */
    rc_ranges seen, difference;
    uint64_t weights_version;
} rc_working;

rc_working *rc_working_new(rc_pool *pool);

/* Whether so little of the copy is in force that starting anew pays, with all that was built on it. */
bool rc_working_is_stale(rc_working *working, const rc_formula *store, const rc_tuning *tuning);

/* Takes in what is new. It also numbers the assumed and the weighted variables, and the other projected ones
 * if they are few. Returns false if the query stopped first; the next call goes on. */
bool rc_working_follow(rc_working *working, const rc_formula *store, const int32_t *assumptions, size_t count,
                       rc_ticks *ticks);

/* A variable of no constraint of the store. Only the clause database makes these. */
uint32_t rc_working_new_auxiliary(rc_working *working);

/* All variables of the store that have a number are below this. */
static inline uint32_t rc_working_width(const rc_working *working) {
    return (uint32_t)working->numbering.variables.size;
}

static inline int32_t rc_working_original(const rc_working *working, uint32_t variable) {
    return working->numbering.variables.items[variable];
}

/* RC_NONE if the variable has no number, so that no constraint has it. */
static inline rc_lit rc_working_literal(const rc_working *working, int32_t literal) {
    uint32_t variable = rc_renumbering_find(&working->numbering, literal < 0 ? -literal : literal);
    return variable == RC_UNNUMBERED ? RC_NONE : rc_lit_of(variable, literal < 0);
}

/* Whether a variable is projected and has a weight other than 1. */
static inline bool rc_working_is_biased(const rc_working *working, int32_t variable) {
    uint32_t own = rc_lit_variable(rc_working_literal(working, variable));
    return rc_bitset_has(&working->weighted, own) && rc_bitset_has(&working->projected, own);
}

/* Sets `chance` to a literal's share of the weight of its variable, or to 0 if that has none. */
void rc_working_chance(const rc_working *working, int32_t literal, rc_pool *pool, mpq_ptr chance);

/* Sorts variables by the numbers that the user knows them by. */
void rc_working_sort(const rc_working *working, rc_pool *pool, rc_u32s *variables);

/* Walks a set of constraints that have been in force, by rising id. */
typedef struct rc_walk {
    const rc_working *working;
    const rc_ranges *ids;
    size_t range, run;
    uint64_t next;
    uint64_t id; /* of the constraint that it is at, like `number` */
    size_t number;
} rc_walk;

static inline rc_walk rc_working_walk(const rc_working *working, const rc_ranges *ids) {
    return (rc_walk){.working = working, .ids = ids};
}

bool rc_walk_next(rc_walk *walk);

/* Constraints as a solver takes them: short XORs are clauses. A zeroed list is empty. */
typedef struct rc_constraint_list {
    rc_cnf clauses; /* or the terms of a DNF formula */
    rc_cnf xors;    /* an odd number of the literals is true */
} rc_constraint_list;

/* These append one constraint, and those with some ids. */
void rc_working_append(const rc_working *working, size_t number, rc_pool *pool, rc_constraint_list *list);
void rc_working_read(const rc_working *working, const rc_ranges *ids, rc_pool *pool,
                     rc_constraint_list *list);

void rc_constraints_mention(rc_pool *pool, const rc_constraint_list *list, rc_bitset *variables);

/* For assertions: those of 64 assignments that satisfy the store. `lanes` has a word for each variable below
 * `width`, and any other is false. */
uint64_t rc_working_check(const rc_working *working, const uint64_t *lanes, uint32_t width);

#endif
