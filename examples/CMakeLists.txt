add_executable(count count.c)
target_link_libraries(count PRIVATE recount::recount)

add_executable(leakage leakage/leakage.c)
target_link_libraries(leakage PRIVATE recount::recount m)

# The model checker links nothing of recount: it starts the program, and talks to it.
add_executable(aigcount checker/aiger.c checker/fail.c checker/main.c checker/server.c checker/unrolling.c
                        checker/witness.c)
target_link_libraries(aigcount PRIVATE recount_jansson m)
