/* Random clauses, and their truth under an assignment that is a word of bits. */
#ifndef TESTS_SAT_CLAUSES_H
#define TESTS_SAT_CLAUSES_H

#include "base/fixture.h"
#include "sat/cnf.h"

void add_random_clause(fixture *test, rc_cnf *cnf, uint32_t variables, uint32_t size);

/* Gates, equivalences and a few units and other clauses: what simplification looks for. */
rc_cnf random_circuit(fixture *test, uint32_t variables);

bool satisfies(uint64_t assignment, const rc_cnf *cnf);

const int32_t *as_dimacs(fixture *test, rc_lits clause);

#endif
