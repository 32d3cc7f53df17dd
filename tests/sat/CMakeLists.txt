recount_add_test(sat_solvers test_solvers.c clauses.c)
recount_add_test(sat_cms test_cms.c clauses.c)
target_compile_definitions(test_sat_cms PRIVATE BUILT_WITH_CMS=$<BOOL:${RECOUNT_HAVE_CRYPTOMINISAT}>)
recount_add_test(sat_simplify test_simplify.c clauses.c)
