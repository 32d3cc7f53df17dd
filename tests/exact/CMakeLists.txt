foreach(topic edits families samples limits corpus preprocess)
    recount_add_test(exact_${topic} ${topic}.c rig.c sessions.c)
endforeach()
