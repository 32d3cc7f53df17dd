foreach(area importance trials unrolling)
    recount_add_test(simulate_${area} test_${area}.c design.c ../hash/formulas.c ../session/harness.c)
endforeach()
