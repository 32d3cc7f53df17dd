foreach(name IN ITEMS text input windows dimacs writer uvl uvl_random imports xml smtlib smtlib_random outline)
    recount_add_test(format_${name} test_${name}.c support.c)
endforeach()
