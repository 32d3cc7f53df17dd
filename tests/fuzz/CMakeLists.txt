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
recount_add_reader_fuzzer(featureide "<featureModel>")
recount_add_reader_fuzzer(sxfm "<feature_model>")
recount_add_reader_fuzzer(smtlib "(echo)")
recount_add_fuzzer(decoding decoding.c)
recount_add_fuzzer(journal journal.c)

foreach(name IN ITEMS commands yaml)
    recount_add_fuzzer(${name} ${name}.c)
    target_link_libraries(fuzz_${name} PRIVATE recount_fronts)
endforeach()
