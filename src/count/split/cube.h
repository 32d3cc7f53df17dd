/* Splits a count into parts that can be counted apart and added up (cube and conquer; Heule, Kullmann,
 * Wieringa and Biere, HVC 2011).
 *
 * The cubes are the leaves of a binary tree of decisions on projected variables. So they are disjoint and
 * cover all assignments, whichever variables are chosen; the choice only decides how the work is spread. It
 * depends on nothing but the formula, so that each cube can be found in another process. */
#ifndef RC_COUNT_SPLIT_CUBE_H
#define RC_COUNT_SPLIT_CUBE_H

#include "base/tuning.h"
#include "formula/formula.h"

/* Appends the literals of cube `index`, from 0, of `count`. Returns false if that cube is empty: where
 * nothing is left to decide, the first cube below a node is the whole of it. */
bool rc_cube_find(rc_pool *pool, const rc_formula *formula, const rc_tuning *tuning, uint64_t index,
                  uint64_t count, rc_i32s *literals);

#endif
