recount_add_test(store test_store.c)
