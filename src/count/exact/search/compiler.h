/* The search that writes the circuit, on a stack of its own so that it can pause anywhere.
 *
 * It goes into a branch only after it knows a model of every component of it. So no component that it
 * compiles has an unsatisfiable sibling, through which a learned clause could hide solutions; every node is
 * right for its content alone, and stays right when the search is abandoned or the formula changes. One model
 * serves all the way down its own branches, and the solver is only asked to mend it in the others.
 *
 * Component caching with learning is due to Sang, Bacchus, Beame, Kautz and Pitassi (SAT 2004). */
#ifndef RC_COUNT_EXACT_SEARCH_COMPILER_H
#define RC_COUNT_EXACT_SEARCH_COMPILER_H

#include "count/exact/circuit/collector.h"
#include "count/exact/search/split.h"
#include "count/statistics.h"
#include "sat/solver.h"

typedef enum rc_decision_state {
    RC_SPLITTING,
    RC_CHECKING,
    RC_SOLVING,
    RC_DESCENDING,
    RC_WAITING /* for another search to return its second branch */
} rc_decision_state;

/* What has become of a frame's second branch; see team.h. */
typedef enum rc_loan { RC_NOT_LENT, RC_LENT, RC_RETURNED } rc_loan;

/* A node in the making, and its current branch. The lowest frame is the root, which has only one. */
typedef struct rc_decision {
    size_t component; /* its own, on the splitter's stack */
    size_t first_child, next_child;
    size_t buffer, branch; /* where its words begin, and those of the current branch */
    size_t keys, flips, trail;
    rc_lit decision;
    rc_decision_state state;
    uint32_t depth; /* of the solver, with its decision */
    uint32_t start; /* the size of the trail before that */
    bool last;      /* the branch is the second, or the root's */

    rc_loan loan;
    bool borrowed;    /* it has just the second branch of another search's frame */
    uint32_t partner; /* the other search's frame, if it is lent or borrowed */
    uint32_t
        result; /* once it is returned: the other search's node with that branch, or RC_NONE if it is empty */
} rc_decision;

/* By variable: what the order adds to its score as one to branch on. */
typedef RC_VECTOR(double) rc_ranks;

typedef struct rc_compiler {
    rc_pool *pool;
    rc_ticks *ticks;
    rc_circuit *circuit;
    const rc_collector *collector; /* bounds are also asked for while it runs */
    rc_solver *solver;
    rc_statistics *statistics;
    rc_splitter splitter;
    rc_ranks ranks;
    bool sequential;    /* it takes the projected variables in the order of their numbers instead */
    uint64_t decisions; /* in all its searches */
    RC_VECTOR(rc_decision) frames;
    rc_u32s buffer;
    rc_u32s flips; /* variables whose value in the model goes back when their branch is left */
    uint32_t root; /* once no frame is left */
} rc_compiler;

/* Starts a search. The solver has the clauses and literals, and the gates are found. */
void rc_compiler_begin(rc_compiler *compiler);

/* Does one step: about one split, or as much solving as the ticks allow. */
void rc_compiler_step(rc_compiler *compiler);

/* Whether the formula's top components are known, and none has been entered. */
static inline bool rc_compiler_is_at_top(const rc_compiler *compiler) {
    return compiler->frames.size == 1 && compiler->frames.items[0].state == RC_DESCENDING;
}

/* ---- Sharing a search */

/* Starts one that only takes on branches of another. */
void rc_compiler_begin_idle(rc_compiler *compiler);

/* Starts on the second branch of a frame of `lender`, on top of a frame that waits. Returns false, and has
 * nothing to do, if propagation refutes it. Once that frame has gone, its node is in `root`. */
bool rc_compiler_borrow(rc_compiler *compiler, const rc_compiler *lender, uint32_t index);

/* Ends the top frame, which waits, with the branches of a node; or with none for RC_NONE. */
void rc_compiler_take_back(rc_compiler *compiler, uint32_t node);

/* Drops what it has borrowed, and will do all that it has lent by itself. */
void rc_compiler_go_alone(rc_compiler *compiler);

/* The frames up to the first that waits, which are those of its own search. */
size_t rc_compiler_own_frames(const rc_compiler *compiler);

/* Adds the places at which the search holds nodes. */
void rc_compiler_references(rc_compiler *compiler, rc_node_references *references);

typedef struct rc_interval {
    mpz_ptr lower, upper;
} rc_interval;

/* Narrows certain bounds on the count of an unfinished search. Returns a guess at the share that is done. */
double rc_compiler_bounds(const rc_compiler *compiler, rc_pool *pool, rc_interval bounds);

#endif
