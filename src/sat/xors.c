#include "sat/xors.h"

void rc_xors_choose_columns(rc_pool *pool, rc_xor_columns *columns, const rc_cnf *xors, size_t variables) {
    if (rc_cnf_size(xors) == 0)
        return;
    rc_refill(pool, columns->column_of, variables);
    for (uint32_t i = 0; i < columns->variables.size; i++)
        columns->column_of.items[columns->variables.items[i]] = i + 1;
    for (size_t i = 0; i < xors->literals.size; i++) {
        uint32_t variable = rc_lit_variable(xors->literals.items[i]);
        if (columns->column_of.items[variable] == 0) {
            rc_push(pool, columns->variables, variable);
            columns->column_of.items[variable] = (uint32_t)columns->variables.size;
        }
    }
}

void rc_xors_write(rc_pool *pool, const rc_xor_columns *columns, const rc_cnf *xors, rc_matrix *matrix) {
    for (size_t i = 0; i < rc_cnf_size(xors); i++) {
        uint64_t *row = rc_matrix_add_row(pool, matrix);
        rc_lits parity = rc_cnf_clause(xors, i);
        rc_bit_set(row, matrix->columns);
        for (size_t j = 0; j < parity.size; j++) {
            rc_bit_set(row, columns->column_of.items[rc_lit_variable(parity.items[j])] - 1);
            if (rc_lit_negated(parity.items[j]))
                rc_bit_flip(row, matrix->columns);
        }
    }
}
