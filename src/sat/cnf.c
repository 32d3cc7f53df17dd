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
