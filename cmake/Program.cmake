# The programs. recount holds the library's code itself, so it needs no librecount.so.

file(GLOB_RECURSE recount_front_sources CONFIGURE_DEPENDS src/cli/*.c src/proto/*.c)
list(APPEND recount_front_sources ${recount_yaml_sources})
list(FILTER recount_front_sources EXCLUDE REGEX "/src/cli/main\\.c$")

add_library(recount_front_objects OBJECT ${recount_front_sources})
add_executable(recount src/cli/main.c $<TARGET_OBJECTS:recount_front_objects> $<TARGET_OBJECTS:recount_objects>)
set_target_properties(recount recount_front_objects PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${recount_lto})
foreach(option LINKER:--as-needed LINKER:--gc-sections ${recount_thread_stacks})
    recount_link_option_if_known(recount ${option})
endforeach()

# The module is found along the run path: beside the program or in the build folder, and once installed, in
# lib/recount. A sanitizer's dlopen ignores that path.
if(RECOUNT_HAVE_CRYPTOMINISAT AND RECOUNT_QUICK_START AND NOT RECOUNT_SANITIZE)
    add_library(recount_module MODULE $<TARGET_OBJECTS:recount_shim>)
    set_target_properties(recount_module PROPERTIES OUTPUT_NAME recount-cryptominisat PREFIX ""
                                                    INSTALL_RPATH_USE_LINK_PATH ON)
    target_link_libraries(recount_module PRIVATE ${recount_cms_libraries} recount_gmp pthread)
    add_dependencies(recount recount_module)
    target_sources(recount PRIVATE src/sat/cms/find.c)
    target_compile_definitions(recount PRIVATE RC_CMS_MODULE="$<TARGET_FILE_NAME:recount_module>")
    file(RELATIVE_PATH recount_bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/recount)
    set_target_properties(recount PROPERTIES BUILD_RPATH "$ORIGIN;$<TARGET_FILE_DIR:recount_module>"
                                             INSTALL_RPATH "$ORIGIN/${recount_bin_to_lib}")
else()
    recount_link_cryptominisat(recount)
endif()

foreach(name IN LISTS recount_program_needs recount_library_needs)
    target_link_libraries(recount PRIVATE recount_${name}_quick)
endforeach()
target_link_libraries(recount PRIVATE m pthread ${CMAKE_DL_LIBS})

# aigcount starts recount and talks to it, so of recount's code it gets only helpers that count nothing.
file(GLOB recount_checker_sources CONFIGURE_DEPENDS src/aigcount/*.c)
foreach(name base/error base/number base/pool base/stop base/suggest base/text base/vector base/weight proto/numerals
             cli/console/bar cli/console/terminal cli/experiment/disk cli/experiment/report/chart
             cli/experiment/report/html)
    list(APPEND recount_checker_sources src/${name}.c)
endforeach()
add_executable(aigcount ${recount_checker_sources})
target_link_libraries(aigcount PRIVATE recount_jansson_quick recount_gmp_quick m pthread)

# All of the program but main, for tests and fuzzers to link.
if(recount_lto)
    add_library(recount_fronts STATIC EXCLUDE_FROM_ALL ${recount_front_sources})
else()
    add_library(recount_fronts STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:recount_front_objects>)
endif()
list(TRANSFORM recount_program_needs PREPEND recount_ OUTPUT_VARIABLE recount_front_libraries)
target_link_libraries(recount_fronts PUBLIC recount_static ${recount_front_libraries})
