# `tests/fuzz/run` builds and runs these.
if(NOT RECOUNT_FUZZ)
    return()
endif()

function(recount_add_reader_fuzzer name opening)
    recount_add_fuzzer(${name} reader.c)
    target_compile_definitions(fuzz_${name} PRIVATE "OPENING=\"${opening}\"")
endfunction()

recount_add_reader_fuzzer(dimacs "c")
recount_add_reader_fuzzer(uvl "//")
recount_add_reader_fuzzer(smtlib "(echo)")
recount_add_fuzzer(decoding decoding.c)
recount_add_fuzzer(journal journal.c)

foreach(name IN ITEMS commands yaml)
    recount_add_fuzzer(${name} ${name}.c)
    target_link_libraries(fuzz_${name} PRIVATE recount_fronts)
endforeach()

set(z3_library ${PROJECT_SOURCE_DIR}/src/format/smtlib/z3_library.c)
set_source_files_properties(${z3_library} PROPERTIES COMPILE_DEFINITIONS dlsym=find_with_shared_context)
foreach(name IN ITEMS commands smtlib)
    target_sources(fuzz_${name} PRIVATE z3_context.c ${z3_library})
endforeach()
