# Every tests/<area>/CMakeLists.txt is picked up, and registers its tests with these functions.
#
# Labels: `c` marks the tests that CI repeats under AddressSanitizer and UBSan, `threads` those that it
# repeats under ThreadSanitizer. `full` marks those that only `scripts/test --all` runs, because they need more
# than the compiler and Python, or take long.

recount_find(cmocka cmocka.h libcmocka-dev)
recount_require_found()

# The system's Python comes first, as it is the one that sees the distribution's packages.
find_program(RECOUNT_PYTHON python3 HINTS /usr/bin REQUIRED)

# A cmocka program from the given sources, with the library's internals in reach.
function(recount_add_test name)
    add_executable(test_${name} ${ARGN})
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(test_${name} PRIVATE recount_static recount_cmocka)
    add_test(NAME ${name} COMMAND test_${name})
    set_property(TEST ${name} PROPERTY LABELS c)
endfunction()

# Runs unittest in the calling folder, on the given modules or else on every test*.py there. The tests find
# the program in RECOUNT, the build folder in RECOUNT_BUILD, and ON or OFF in RECOUNT_HAVE_CRYPTOMINISAT.
function(recount_add_python_test name)
    set(arguments --verbose ${ARGN}) # which prints the reason for a skip
    add_test(NAME ${name} COMMAND ${RECOUNT_PYTHON} -B -m unittest ${arguments}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_property(TEST ${name} PROPERTY ENVIRONMENT RECOUNT=${PROJECT_BINARY_DIR}/recount
                                       RECOUNT_BUILD=${PROJECT_BINARY_DIR}
                                       RECOUNT_HAVE_CRYPTOMINISAT=${RECOUNT_HAVE_CRYPTOMINISAT})
    if(CMAKE_CURRENT_SOURCE_DIR MATCHES "/tests/editors$")
        set_property(TEST ${name} PROPERTY LABELS full)
    endif()
endfunction()

# A libFuzzer program fuzz_<name>, made only with RECOUNT_FUZZ.
function(recount_add_fuzzer name)
    if(RECOUNT_FUZZ)
        add_executable(fuzz_${name} ${ARGN})
        target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
        target_link_libraries(fuzz_${name} PRIVATE recount_static)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    endif()
endfunction()

file(GLOB recount_lists CONFIGURE_DEPENDS example[s]/CMakeLists.txt tests/*/CMakeLists.txt)
foreach(list IN LISTS recount_lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
