recount_add_python_test(circuits test_export.RandomFormulas test_export.Command)
recount_add_python_test(circuits_shared test_export.FeatureModels)
set_property(TEST circuits circuits_shared APPEND PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/proto)
set_property(TEST circuits APPEND PROPERTY LABELS c)
