#include "sat/clauses.h"

void add_random_clause(fixture *test, rc_cnf *cnf, uint32_t variables, uint32_t size) {
    for (size_t start = cnf->literals.size; cnf->literals.size < start + size;) {
        rc_lit literal = below(test, 2 * variables);
        bool repeated = false;
        for (size_t i = start; i < cnf->literals.size; i++)
            repeated |= rc_lit_variable(cnf->literals.items[i]) == rc_lit_variable(literal);
        if (!repeated)
            rc_push(test->pool, cnf->literals, literal);
    }
    rc_cnf_end_clause(test->pool, cnf);
}

static void add_gate(fixture *test, rc_cnf *cnf, uint32_t variable) {
    rc_cnf inputs = {0};
    add_random_clause(test, &inputs, variable, 2);
    rc_lit out = rc_lit_of(variable, below(test, 2));
    rc_lit a = inputs.literals.items[0];
    rc_lit b = inputs.literals.items[1];
    uint32_t kind = below(test, 5);
    if (kind < 2) {
        rc_cnf_add(test->pool, cnf, (rc_lit[]){out ^ 1, a}, 2);
        rc_cnf_add(test->pool, cnf, (rc_lit[]){out ^ 1, b}, 2);
        rc_cnf_add(test->pool, cnf, (rc_lit[]){out, a ^ 1, b ^ 1}, 3);
    }
    for (rc_lit signs = 0; kind == 2 && signs < 4; signs++)
        rc_cnf_add(test->pool, cnf,
                   (rc_lit[]){out ^ (signs & 1) ^ (signs >> 1), a ^ (signs & 1), b ^ (signs >> 1)}, 3);
    for (rc_lit sign = 0; kind == 3 && sign < 2; sign++)
        rc_cnf_add(test->pool, cnf, (rc_lit[]){out ^ sign, a ^ sign}, 2);
}

rc_cnf random_circuit(fixture *test, uint32_t variables) {
    rc_cnf cnf = {0};
    for (uint32_t variable = 3; variable < variables; variable++)
        add_gate(test, &cnf, variable);
    for (uint32_t more = below(test, 8); more > 0; more--)
        add_random_clause(test, &cnf, variables, below(test, 6) ? 2 + below(test, 3) : 1);
    return cnf;
}

bool satisfies(uint64_t assignment, const rc_cnf *cnf) {
    for (size_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        bool satisfied = false;
        for (size_t j = 0; j < clause.size; j++)
            satisfied |=
                (assignment >> rc_lit_variable(clause.items[j]) & 1) != rc_lit_negated(clause.items[j]);
        if (!satisfied)
            return false;
    }
    return true;
}

const int32_t *as_dimacs(fixture *test, rc_lits clause) {
    int32_t *literals = rc_new(test->pool, int32_t, clause.size);
    for (size_t i = 0; i < clause.size; i++)
        literals[i] =
            ((int32_t)rc_lit_variable(clause.items[i]) + 1) * (rc_lit_negated(clause.items[i]) ? -1 : 1);
    return literals;
}
