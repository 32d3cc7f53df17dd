foreach(area guarantee reuse sampling)
    recount_add_test(hash_${area} test_${area}.c formulas.c ../session/harness.c)
endforeach()
set_property(TEST hash_reuse APPEND PROPERTY LABELS threads)
