/* Truth tables over a few inputs, one bit for each of their assignments, for telling whether some clauses
 * define a variable. */
#ifndef RC_FORMULA_SUPPORT_TRUTH_TABLE_H
#define RC_FORMULA_SUPPORT_TRUTH_TABLE_H

#include "sat/cnf.h"

enum { RC_TABLE_INPUTS = 6 };

/* A zeroed one has no inputs yet. */
typedef struct rc_truth_table {
    uint32_t inputs[RC_TABLE_INPUTS];
    size_t size;
} rc_truth_table;

/* The assignments that satisfy the clause without `variable`. If its inputs do not fit, all of them, and the
 * table stays as it was. */
static inline uint64_t rc_tabulate(rc_truth_table *table, rc_lits clause, uint32_t variable) {
    static const uint64_t columns[RC_TABLE_INPUTS] = {0xAAAAAAAAAAAAAAAAU, 0xCCCCCCCCCCCCCCCCU,
                                                      0xF0F0F0F0F0F0F0F0U, 0xFF00FF00FF00FF00U,
                                                      0xFFFF0000FFFF0000U, 0xFFFFFFFF00000000U};
    size_t size = table->size;
    uint64_t satisfied = 0;
    for (size_t i = 0; i < clause.size; i++) {
        uint32_t input = rc_lit_variable(clause.items[i]);
        if (input == variable)
            continue;
        size_t position = 0;
        while (position < size && table->inputs[position] != input)
            position++;
        if (position == RC_TABLE_INPUTS)
            return UINT64_MAX;
        if (position == size)
            table->inputs[size++] = input;
        satisfied |= rc_lit_negated(clause.items[i]) ? ~columns[position] : columns[position];
    }
    table->size = size;
    return satisfied;
}

#endif
