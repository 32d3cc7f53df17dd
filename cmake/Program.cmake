# The recount program. It holds the library's code itself, so it runs from wherever it is put.

file(GLOB_RECURSE recount_front_sources CONFIGURE_DEPENDS src/cli/*.c src/proto/*.c)
list(APPEND recount_front_sources ${recount_yaml_sources})
list(FILTER recount_front_sources EXCLUDE REGEX "/src/cli/main\\.c$")

if(NOT EXISTS ${PROJECT_SOURCE_DIR}/src/cli/main.c)
    return()
endif()

add_executable(recount src/cli/main.c ${recount_front_sources} $<TARGET_OBJECTS:recount_objects>)
set_target_properties(recount PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${recount_lto})
foreach(name IN LISTS recount_program_needs recount_library_needs)
    target_link_libraries(recount PRIVATE recount_${name}_quick)
endforeach()
target_link_libraries(recount PRIVATE ${recount_system_needs})
target_link_options(recount PRIVATE LINKER:--as-needed)

# All of the program but main, for tests and fuzzers to link.
add_library(recount_fronts STATIC EXCLUDE_FROM_ALL ${recount_front_sources})
list(TRANSFORM recount_program_needs PREPEND recount_ OUTPUT_VARIABLE recount_front_libraries)
target_link_libraries(recount_fronts PUBLIC recount_static ${recount_front_libraries})
