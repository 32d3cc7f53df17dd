/* A conflict-driven solver made for one job: listing the points of a cell.
 *
 * Its formula is permanent. A cell adds equations, clauses and blockers for a while; whatever is learned
 * from them goes when the cell closes, and whatever follows from the formula alone stays. So it needs no
 * guard variables and does not slow down with use, and after a point it goes on from where it was. */
#ifndef RC_SAT_NATIVE_H
#define RC_SAT_NATIVE_H

#include "base/matrix.h"
#include "sat/cnf.h"
#include "sat/verdict.h"

typedef struct rc_native rc_native;

/* The solver goes with its pool. */
rc_native *rc_native_new(rc_pool *pool);

/* Makes the variables below `count` exist. Closes the cell if there are new ones. */
void rc_native_declare(rc_native *solver, uint32_t count);

/* Adds the clauses of `cnf` from `first` on to the formula. None has a variable twice. Closes the cell. */
void rc_native_add_formula(rc_native *solver, const rc_cnf *cnf, size_t first);

/* Branches on this variable before those that no conflict has touched yet. */
void rc_native_prefer(rc_native *solver, uint32_t variable);

/* Closes the cell and opens another. `equations` is NULL, or a reduced matrix over `variables`, one per
 * column; the solver borrows both and changes the matrix into equivalent ones. */
void rc_native_open(rc_native *solver, rc_matrix *equations, const uint32_t *variables);

/* Adds a clause to the open cell. It has no variable twice. */
void rc_native_restrict(rc_native *solver, const rc_lit *literals, size_t size);

/* The same for a clause that the model just found falsifies; keeps as much of that model as it can. */
void rc_native_block(rc_native *solver, const rc_lit *literals, size_t size);

/* Appends the clauses that were learned in the open cell and hold only there, up to `most` in all. */
void rc_native_cell_lemmas(const rc_native *solver, rc_pool *pool, rc_cnf *lemmas, size_t most);

/* Searches the open cell for about `work` units at most; calling it again goes on. Assumptions cost least
 * if they begin as those of the last call did. */
rc_verdict rc_native_solve(rc_native *solver, rc_lits assumptions, uint64_t work, rc_stop *stop);

/* After RC_SATISFIABLE: positive at the true literals. */
const int8_t *rc_native_values(const rc_native *solver);

/* Work done since the last call of this function. */
uint64_t rc_native_take_work(rc_native *solver);

uint64_t rc_native_conflicts(const rc_native *solver);

#endif
