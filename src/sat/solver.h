/* recount's SAT solver: conflict-driven clause learning with Gauss-Jordan elimination. It lists cells, checks
 * the components of the exact search, answers definability queries, and finds the models that users see.
 *
 * Clauses and rows belong to nested scopes. Each lemma knows the innermost scope that its proof uses, so
 * closing a scope drops just what rests on it. There are no guard variables, and use does not slow it down.
 */
#ifndef RC_SAT_SOLVER_H
#define RC_SAT_SOLVER_H

#include "base/matrix.h"
#include "base/ticks.h"
#include "sat/cnf.h"
#include "sat/verdict.h"

typedef struct rc_solver rc_solver;

/* The solver goes with its pool. It charges its work to `ticks`, which it borrows. */
rc_solver *rc_solver_new(rc_pool *pool, rc_ticks *ticks);

/* ---- The formula. These calls undo all decisions. No clause has a variable twice. */

/* Makes the variables below `count` exist. */
void rc_solver_declare(rc_solver *solver, uint32_t count);

/* Forgets all scopes and clauses, but not the activities and phases. */
void rc_solver_clear(rc_solver *solver);

/* Opens a scope, and closes all but the outermost `scopes`. Scope 0 is always open. */
void rc_solver_push(rc_solver *solver);
void rc_solver_pop_to(rc_solver *solver, uint32_t scopes);

/* Adds to the innermost scope. Returns a handle that is good until the next search or pop, or RC_NONE if the
 * clause is satisfied or a unit. */
uint32_t rc_solver_add(rc_solver *solver, rc_lits clause);

/* The same for the clauses from `first` on. Returns the first that it left out because the query stopped. */
size_t rc_solver_add_all(rc_solver *solver, const rc_cnf *cnf, size_t first);

/* The same for clauses that follow from the others, and may be forgotten. */
void rc_solver_add_lemmas(rc_solver *solver, const rc_cnf *lemmas);

/* Adds a clause that the model just found falsifies, and keeps as much of that model as it can. */
void rc_solver_block(rc_solver *solver, rc_lits clause);

/* Gives the innermost scope the solver's only rows: a reduced matrix with a column for each of `variables`.
 * The solver borrows both until that scope closes, and keeps the matrix equivalent. */
void rc_solver_add_rows(rc_solver *solver, rc_matrix *matrix, const uint32_t *variables);

/* Gives the rows back early, to be replaced by some that imply them: what follows from them stays. */
void rc_solver_release_rows(rc_solver *solver);

/* Appends lemmas that rest on `scope` or one inside it, newest first, until there are `most`. */
void rc_solver_export_lemmas(const rc_solver *solver, uint32_t scope, rc_pool *pool, rc_cnf *lemmas,
                             size_t most);

/* ---- Solving */

/* Decides this variable before those that no conflict has touched yet. */
void rc_solver_prefer(rc_solver *solver, uint32_t variable);

/* The next decision on its variable is to make it true. */
void rc_solver_set_phase(rc_solver *solver, rc_lit literal);

/* RC_UNDECIDED if the ticks are over; the next call then goes on. Assumptions cost least if they begin as
 * those of the last call did. */
rc_verdict rc_solver_solve(rc_solver *solver, rc_lits assumptions);

/* By literal: 1 if it is true, -1 if false, 0 if open. After RC_SATISFIABLE it is a model. The array stays
 * where it is until more variables are declared. */
const int8_t *rc_solver_values(const rc_solver *solver);

/* After RC_UNSATISFIABLE: some assumptions that cannot hold together. Valid until the next call. */
rc_lits rc_solver_failed(rc_solver *solver);

uint64_t rc_solver_conflicts(const rc_solver *solver);

/* ---- A search that the caller steers. Its depth is the number of decisions in force. */

/* Propagates with no decision. Returns false if the open scopes are known to have no solution. */
bool rc_solver_settle(rc_solver *solver);

/* Makes one more decision, and propagates. Returns false if that is refuted; the decision stays either way.
 */
bool rc_solver_branch(rc_solver *solver, rc_lit decision);

/* Makes one more decision of many literals, which have a model together with those in force. */
void rc_solver_adopt(rc_solver *solver, rc_lits literals);
void rc_solver_backtrack(rc_solver *solver, uint32_t depth);

/* The literals that are true, oldest first. */
rc_lits rc_solver_trail(const rc_solver *solver);

/* Sets out to assign just the variables of one component, under the decisions in force and starting from the
 * phases in `negated`, by variable. It borrows `variables`. */
void rc_solver_start_component(rc_solver *solver, const uint32_t *variables, uint32_t count,
                               const bool *negated);

/* After RC_SATISFIABLE the model is assigned until the caller backtracks. RC_UNSATISFIABLE refutes the
 * decisions and not the component, since lemmas reach into other components. */
rc_verdict rc_solver_solve_component(rc_solver *solver);

/* By variable: its share in recent conflicts, where one in the latest counts `*unit`. */
const double *rc_solver_activities(const rc_solver *solver, double *unit);

/* ---- Simplifying. The solver is settled, and stays so. */

/* Whether propagating a literal leads to a conflict. If not, sets `implied`, by literal, for all that
 * follows. */
bool rc_solver_probe_fails(rc_solver *solver, rc_lit literal, bool *implied);

/* Cuts `literals`, those of the clause `handle` in any order, down to a subset that follows from the formula.
 * Returns false, and changes nothing, if there is no proper one and the other clauses do not imply the whole.
 * Otherwise the solver has dropped the clause. */
bool rc_solver_vivify(rc_solver *solver, uint32_t handle, rc_u32s *literals);

#endif
