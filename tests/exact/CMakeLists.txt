foreach(topic edits)
    recount_add_test(exact_${topic} ${topic}.c rig.c)
endforeach()
