recount_add_test(yaml test_yaml.c)
target_link_libraries(test_yaml PRIVATE recount_fronts)

recount_add_python_test(lsp)
set_property(TEST lsp APPEND PROPERTY LABELS c threads)
