#include "sat/cnf.h"

rc_lists rc_cnf_occurrences(rc_pool *pool, const rc_cnf *cnf, uint32_t variables) {
    rc_lists lists = {0};
    rc_lists_start(pool, &lists, 2 * (size_t)variables);
    for (size_t i = 0; i < cnf->literals.size; i++)
        rc_lists_put(&lists, cnf->literals.items[i], 0);
    rc_lists_arrange(pool, &lists);
    for (uint32_t i = 0, next = 0; i < rc_cnf_size(cnf); i++)
        while (next < cnf->ends.items[i])
            rc_lists_put(&lists, cnf->literals.items[next++], i);
    return lists;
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
