/* XOR constraints as rows of a matrix. */
#ifndef RC_SAT_XORS_H
#define RC_SAT_XORS_H

#include "base/matrix.h"
#include "sat/cnf.h"

/* A zeroed one has no column. */
typedef struct rc_xor_columns {
    rc_u32s variables; /* by column; the caller may put some in first */
    rc_u32s column_of; /* by variable, plus 1 */
} rc_xor_columns;

/* Gives a column to each variable of the XORs that has none. All are below `variables`. */
void rc_xors_choose_columns(rc_pool *pool, rc_xor_columns *columns, const rc_cnf *xors, size_t variables);

/* Appends a row for each XOR, not yet reduced. */
void rc_xors_write(rc_pool *pool, const rc_xor_columns *columns, const rc_cnf *xors, rc_matrix *matrix);

/* Whether they are too many for one dense matrix, so that CryptoMiniSat, which splits them up, does better.
 */
static inline bool rc_xors_are_many(uint64_t count, uint64_t literals, const rc_tuning *tuning) {
    return count * literals > tuning->largest_matrix;
}

#endif
