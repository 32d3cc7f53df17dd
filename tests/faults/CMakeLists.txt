recount_add_test(faults_journal test_journal.c ../session/harness.c)
target_link_options(test_faults_journal PRIVATE -Wl,--wrap=pwrite,--wrap=fsync)

recount_add_test(faults_memory test_memory.c ../session/harness.c)
target_link_options(test_faults_memory PRIVATE -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=fsync)
