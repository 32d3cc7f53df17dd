# librecount, as the targets recount::recount (shared) and recount::static.

file(GLOB_RECURSE recount_library_sources CONFIGURE_DEPENDS src/base/*.c src/sat/*.c
     src/formula/*.c src/format/*.c src/prepare/*.c src/count/*.c src/sample/*.c src/session/*.c)
list(FILTER recount_library_sources EXCLUDE REGEX "/src/sat/cms/")

# Only the program reads YAML, and users of the library should not have to link libyaml.
file(GLOB_RECURSE recount_yaml_sources CONFIGURE_DEPENDS src/base/yaml*.c)
list(REMOVE_ITEM recount_library_sources ${recount_yaml_sources} "")

add_library(recount_objects OBJECT ${recount_library_sources})

# An archive of link-time objects suits only the compiler release that made it, so it gets plain ones.
if(recount_lto)
    add_library(recount_static STATIC ${recount_library_sources})
else()
    add_library(recount_static STATIC $<TARGET_OBJECTS:recount_objects>)
endif()
add_library(recount_shared SHARED $<TARGET_OBJECTS:recount_objects>)
set_target_properties(recount_objects recount_shared PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${recount_lto})

# Links a target to CryptoMiniSat in the ordinary way, if there is one. One outside the system's folders stays on
# the run path after installing.
function(recount_link_cryptominisat target)
    target_sources(${target} PRIVATE src/sat/cms/find.c)
    if(RECOUNT_HAVE_CRYPTOMINISAT)
        target_sources(${target} PRIVATE $<TARGET_OBJECTS:recount_shim>)
        set_property(TARGET ${target} PROPERTY INSTALL_RPATH_USE_LINK_PATH ON)
        target_link_libraries(${target} PRIVATE ${recount_cms_libraries})
        target_compile_definitions(${target} PRIVATE RC_CMS_LINKED)
    endif()
endfunction()

foreach(library recount_static recount_shared)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME recount LINKER_LANGUAGE C)
    target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    recount_link_cryptominisat(${library})
    foreach(name IN LISTS recount_library_needs)
        target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:recount_${name}> $<INSTALL_INTERFACE:${name}>)
    endforeach()
    target_link_libraries(${library} PRIVATE ${recount_system_needs})
endforeach()

# Hidden visibility alone would still export the C++ templates that the solver's shim instantiates.
set(recount_exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
recount_link_option_if_known(recount_shared LINKER:--version-script=${recount_exports})
recount_link_option_if_known(recount_shared ${recount_thread_stacks})
set_target_properties(recount_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                                EXPORT_NAME recount LINK_DEPENDS ${recount_exports})
set_target_properties(recount_static PROPERTIES EXPORT_NAME static)

add_library(recount::recount ALIAS recount_shared)
add_library(recount::static ALIAS recount_static)
