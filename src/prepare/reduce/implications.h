#ifndef RC_PREPARE_REDUCE_IMPLICATIONS_H
#define RC_PREPARE_REDUCE_IMPLICATIONS_H

#include "sat/cnf.h"

/* For each literal, one literal of its strongly connected component in the graph of implications that the
 * binary clauses give. All literals of a component are equivalent, and get the same one. */
rc_lit *rc_implication_components(rc_pool *pool, const rc_cnf *cnf, uint32_t variables);

#endif
