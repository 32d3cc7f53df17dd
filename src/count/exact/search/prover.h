/* The assignment of the search, and a conflict-driven solver on top of it. The compiler opens one level per
 * branch; the solver then finds a model of one component, or refutes the branch. */
#ifndef RC_COUNT_EXACT_SEARCH_PROVER_H
#define RC_COUNT_EXACT_SEARCH_PROVER_H

#include "base/slab.h"
#include "count/exact/input/mirror.h"
#include "count/exact/queue.h"
#include "sat/verdict.h"

/* Level 0 has what follows from the formula, and the next has all assumptions. Each later one has one
 * decision. */
enum { RC_ASSUMPTION_LEVEL = 1 };

/* A clause is these words of the arena, then its literals, the two watched ones first. Its origin is its
 * number in the catalog or, if it has glue and so was learned, its epoch. */
enum { RC_WORD_SIZE, RC_WORD_GLUE, RC_WORD_ORIGIN, RC_CLAUSE_HEAD };

/* Glue is stored doubled; the low bit says that the clause was used since the last reduction. */
enum { RC_USED = 1 };

typedef struct rc_watcher {
    rc_lit blocker;
    uint32_t clause;
} rc_watcher;

typedef struct rc_watchers {
    rc_watcher *items;
    uint32_t size, capacity;
} rc_watchers;

typedef struct rc_assignment {
    uint32_t level;
    uint32_t reason; /* RC_NONE, twice a clause, or twice the false literal of a binary clause plus 1 */
    bool negated;    /* the phase to try next */
    bool seen;
} rc_assignment;

/* One call of the solver, which may take many turns. */
typedef struct rc_attempt {
    const uint32_t *variables;
    uint32_t count, next; /* until the first conflict, they are decided in their order */
    uint32_t floor;       /* the level that it may not leave */
    uint64_t conflicts, next_restart, restarts;
} rc_attempt;

typedef struct rc_prover {
    rc_pool *pool;
    rc_pace *pace;
    uint32_t epoch;
    bool refuted; /* the formula has no solution under the assumptions */

    RC_VECTOR(int8_t) values; /* by literal: 1, -1 or 0 */
    RC_VECTOR(rc_assignment) settings;
    rc_u32s trail, level_starts;
    size_t propagated;

    rc_table partners; /* by literal: the other literals of its binary clauses */
    rc_u32s arena;
    size_t first_learned; /* in the arena */
    size_t learned_count, learned_limit;
    rc_u32s late_units; /* learned above level 0, so every branch sets them again */
    rc_slab slab;
    RC_VECTOR(rc_watchers) watchers;

    rc_lits conflict;
    rc_lit conflict_pair[2];
    rc_u32s lemma, visited, pending;
    RC_VECTOR(double) activity;
    double bump;
    rc_ranked_queue queue;
    rc_u64s members; /* by variable: the last attempt whose queue it belonged to */
    uint64_t attempts;
    rc_attempt attempt;
} rc_prover;

static inline uint32_t rc_prover_level(const rc_prover *prover) {
    return (uint32_t)prover->level_starts.size;
}

static inline bool rc_prover_is_open(const rc_prover *prover, uint32_t variable) {
    return prover->values.items[rc_lit_of(variable, false)] == 0;
}

static inline void rc_prover_assign(rc_prover *prover, rc_lit literal, uint32_t reason) {
    rc_assignment *setting = &prover->settings.items[rc_lit_variable(literal)];
    setting->level = rc_prover_level(prover);
    setting->reason = reason;
    prover->values.items[literal] = 1;
    prover->values.items[rc_lit_not(literal)] = -1;
    prover->trail.items[prover->trail.size++] = literal;
}

static inline void rc_prover_open_level(rc_prover *prover) {
    rc_push(prover->pool, prover->level_starts, (uint32_t)prover->trail.size);
}

/* prover.c */

/* Starts again at level 0 with the working clauses, the built units and the clauses learned before an epoch.
 */
void rc_prover_load(rc_prover *prover, const rc_mirror *mirror, uint32_t first_broken);

/* Makes a literal true without a reason. Returns false if it is false. */
bool rc_prover_assume(rc_prover *prover, rc_lit literal);

/* Returns false at a conflict. */
bool rc_prover_propagate(rc_prover *prover);
void rc_prover_backtrack(rc_prover *prover, uint32_t level);

/* Returns its place in the arena. */
uint32_t rc_prover_add(rc_prover *prover, rc_lits clause, uint32_t glue, uint32_t origin);

/* Switch a clause of the arena off and on. It is attached at level 0, where two of its literals are open. */
void rc_prover_detach(rc_prover *prover, uint32_t clause);
void rc_prover_attach(rc_prover *prover, uint32_t clause);

/* Makes the watches anew after clauses of the arena have moved. */
void rc_prover_rewatch(rc_prover *prover);

/* learn.c */

/* The other literals of the clause that implied a variable. `spare` has room for one. */
rc_lits rc_prover_reason(const rc_prover *prover, uint32_t variable, rc_lit *spare);

/* Learns from the conflict. If that is above `floor` it jumps back, but not below, and returns true. */
bool rc_prover_learn(rc_prover *prover, uint32_t floor);

/* Drops the less useful half of the learned clauses. */
void rc_prover_reduce(rc_prover *prover);

/* solve.c */

/* Opens a level, decides and propagates. Returns false if that refutes the branch; the level stays open. */
bool rc_prover_branch(rc_prover *prover, rc_lit decision);

/* Sets out to give values to the variables of one component, which it borrows, starting from `negated`. */
void rc_prover_attempt(rc_prover *prover, const uint32_t *variables, uint32_t count, const bool *negated);

/* With RC_SATISFIABLE the model is still assigned, above the attempt's floor. RC_UNSATISFIABLE refutes the
 * whole branch and not the component, as learned clauses reach into its siblings. */
rc_verdict rc_prover_solve(rc_prover *prover);

#endif
