recount_add_python_test(experiment test_file test_running test_output test_limits test_clusters test_cubes)
recount_add_python_test(experiment_slurm test_slurm)
set_property(TEST experiment experiment_slurm APPEND
             PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/proto:${PROJECT_SOURCE_DIR}/tests/cli)
set_property(TEST experiment APPEND PROPERTY LABELS c)
set_property(TEST experiment_slurm APPEND PROPERTY LABELS full)
