recount_add_test(model main.c generate.c shrink.c print.c truth.c play.c ask.c check_counts.c check_models.c
                 check_cells.c check_fractions.c check_circuit.c)
target_compile_definitions(test_model PRIVATE SCRATCH_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(test_model PRIVATE recount_tester)
