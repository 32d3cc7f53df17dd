recount_add_python_test(examples)
set_property(TEST examples APPEND PROPERTY ENVIRONMENT
                                           PYTHONPATH=${PROJECT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/tests/proto)
