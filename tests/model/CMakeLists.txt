recount_add_test(model main.c generate.c shrink.c print.c truth.c play.c ask.c check_counts.c check_models.c
                 check_cells.c)
target_link_options(test_model PRIVATE -Wl,--wrap=clock_gettime)
target_compile_definitions(test_model PRIVATE SCRATCH_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
