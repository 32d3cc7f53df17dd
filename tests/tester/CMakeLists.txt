# What the two random testers, tests/model and tests/large, have in common.
add_library(recount_tester OBJECT campaign.c clock.c line.c options.c referee.c shrink.c tuning.c)
target_include_directories(recount_tester PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(recount_tester PUBLIC recount_static)
target_link_options(recount_tester INTERFACE -Wl,--wrap=clock_gettime)
if(DEFINED RECOUNT_HAVE_CRYPTOMINISAT AND NOT RECOUNT_HAVE_CRYPTOMINISAT)
    target_compile_definitions(recount_tester PUBLIC WITHOUT_CRYPTOMINISAT)
endif()
