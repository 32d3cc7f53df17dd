recount_add_test(large main.c generate.c writer.c families.c corpus.c state.c oracle.c truth.c play.c checks.c
                 check_circuit.c)
target_link_libraries(test_large PRIVATE recount_tester recount_gmp)
target_compile_definitions(test_large PRIVATE SCRATCH_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
