# The recount program. It holds the library's code itself, so it runs from wherever it is put.

file(GLOB_RECURSE recount_front_sources CONFIGURE_DEPENDS src/cli/*.c src/proto/*.c)
list(APPEND recount_front_sources ${recount_yaml_sources})
list(FILTER recount_front_sources EXCLUDE REGEX "/src/cli/main\\.c$")

add_library(recount_front_objects OBJECT ${recount_front_sources})
add_executable(recount src/cli/main.c $<TARGET_OBJECTS:recount_front_objects> $<TARGET_OBJECTS:recount_objects>)
set_target_properties(recount recount_front_objects PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${recount_lto})
target_link_options(recount PRIVATE LINKER:--as-needed LINKER:--gc-sections)
set(recount_linked ${recount_program_needs} ${recount_library_needs})

# src/sat/late opens the solver when it is first needed, by the name that the linker would have recorded.
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${RECOUNT_cryptominisat5_LIBRARY} OUTPUT_VARIABLE recount_solver_header)
if(RECOUNT_QUICK_START AND NOT RECOUNT_SANITIZE AND CMAKE_SIZEOF_VOID_P EQUAL 8
   AND RECOUNT_cryptominisat5_LIBRARY MATCHES "^/(usr/)?lib" AND recount_solver_header MATCHES "SONAME +([^\n]+)")
    target_sources(recount PRIVATE src/sat/late/binding.cpp)
    set_source_files_properties(src/sat/late/binding.cpp
                                PROPERTIES COMPILE_DEFINITIONS RC_CMS_LIBRARY="${CMAKE_MATCH_1}")
    target_link_options(recount PRIVATE -static-libstdc++)
    list(REMOVE_ITEM recount_linked cryptominisat5)
endif()

foreach(name IN LISTS recount_linked)
    target_link_libraries(recount PRIVATE recount_${name}_quick)
endforeach()
target_link_libraries(recount PRIVATE m pthread ${CMAKE_DL_LIBS})

# All of the program but main, for tests and fuzzers to link.
if(recount_lto)
    add_library(recount_fronts STATIC EXCLUDE_FROM_ALL ${recount_front_sources})
else()
    add_library(recount_fronts STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:recount_front_objects>)
endif()
list(TRANSFORM recount_program_needs PREPEND recount_ OUTPUT_VARIABLE recount_front_libraries)
target_link_libraries(recount_fronts PUBLIC recount_static ${recount_front_libraries})
