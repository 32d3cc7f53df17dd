recount_add_python_test(command_line test_count test_sample test_enumerate test_peers test_reference)
recount_add_python_test(repl test_repl)
set_property(TEST command_line repl APPEND PROPERTY ENVIRONMENT
             PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/proto:${PROJECT_SOURCE_DIR}/tests/docs)
set_property(TEST command_line repl APPEND PROPERTY LABELS c)
