recount_add_test(smt_api test_api.c)
recount_add_test(smt_memory test_memory.c)
target_link_options(test_smt_memory PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)

recount_add_python_test(smt test_conversation)
recount_add_python_test(smt_files test_files)
recount_add_python_test(smt_random test_random)
recount_add_python_test(smt_yosys test_yosys)
set_property(TEST smt smt_files smt_random smt_yosys APPEND
             PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/proto)
set_property(TEST smt APPEND PROPERTY LABELS c threads)
set_property(TEST smt_random smt_yosys APPEND PROPERTY LABELS full)

# `tests/fuzz/run` looks for it among the other targets.
if(RECOUNT_FUZZ)
    recount_add_fuzzer(smt fuzz.c)
    target_link_libraries(fuzz_smt PRIVATE recount_fronts)
    set_target_properties(fuzz_smt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/fuzz)
endif()
