recount_add_test(sat_solvers test_solvers.c clauses.c)
recount_add_test(sat_simplify test_simplify.c clauses.c)
