foreach(topic edits families samples limits corpus preprocess team trees)
    recount_add_test(exact_${topic} ${topic}.c rig.c sessions.c)
endforeach()
set_property(TEST exact_team APPEND PROPERTY LABELS threads)
