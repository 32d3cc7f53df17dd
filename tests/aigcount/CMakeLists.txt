recount_add_python_test(aigcount test_checker test_output)
recount_add_python_test(aigcount_public test_public)
set_property(TEST aigcount aigcount_public APPEND PROPERTY ENVIRONMENT
             PYTHONPATH=${PROJECT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/tests/proto:${PROJECT_SOURCE_DIR}/tests/cli)
