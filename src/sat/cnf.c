#include "sat/cnf.h"

rc_occurrences rc_cnf_occurrences(rc_pool *pool, const rc_cnf *cnf, uint32_t variables) {
    size_t literals = 2 * (size_t)variables;
    rc_occurrences index = {rc_new(pool, uint32_t, literals + 1),
                            rc_reallocate(pool, NULL, cnf->literals.size, sizeof(uint32_t))};
    for (size_t i = 0; i < cnf->literals.size; i++)
        index.starts[cnf->literals.items[i]]++;
    for (size_t literal = 1; literal <= literals; literal++)
        index.starts[literal] += index.starts[literal - 1];
    for (size_t i = rc_cnf_size(cnf); i-- > 0;) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        for (size_t j = 0; j < clause.size; j++)
            index.clauses[--index.starts[clause.items[j]]] = (uint32_t)i;
    }
    return index;
}

void rc_cnf_add_xor(rc_pool *pool, rc_cnf *cnf, rc_lits literals) {
    for (unsigned signs = 0; signs < 1U << literals.size; signs++) {
        if (__builtin_parity(signs))
            continue;
        for (size_t i = 0; i < literals.size; i++)
            rc_push(pool, cnf->literals, literals.items[i] ^ (signs >> i & 1));
        rc_cnf_end_clause(pool, cnf);
    }
}
