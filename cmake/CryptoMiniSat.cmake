# Finds CryptoMiniSat and what its release offers. If it is usable, sets RECOUNT_HAVE_CRYPTOMINISAT and defines
# the object library recount_shim. If not, says why, and the build goes on without it.

set(RECOUNT_HAVE_CRYPTOMINISAT OFF)
if(NOT RECOUNT_CRYPTOMINISAT)
    return()
endif()

macro(recount_do_without_cryptominisat why)
    message(NOTICE "recount: building without CryptoMiniSat, so solver=cryptominisat will be refused: ${why}")
    return()
endmacro()

find_path(RECOUNT_cryptominisat5_INCLUDE cryptominisat5/cryptominisat.h)
find_library(RECOUNT_cryptominisat5_LIBRARY cryptominisat5)
mark_as_advanced(RECOUNT_cryptominisat5_INCLUDE RECOUNT_cryptominisat5_LIBRARY)
set(recount_cms_header ${RECOUNT_cryptominisat5_INCLUDE}/cryptominisat5/cryptominisat.h)
if(NOT EXISTS ${recount_cms_header} OR NOT EXISTS ${RECOUNT_cryptominisat5_LIBRARY})
    unset(RECOUNT_cryptominisat5_INCLUDE CACHE)
    unset(RECOUNT_cryptominisat5_LIBRARY CACHE)
    recount_do_without_cryptominisat("it is not installed. On Debian: apt-get install libcryptominisat5-dev")
endif()

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
    unset(CMAKE_CXX_COMPILER CACHE)
    recount_do_without_cryptominisat("there is no C++ compiler. On Debian: apt-get install g++")
endif()
enable_language(CXX)

# Newer headers include GMP's C++ classes. An archive does not name its dependencies, which lie beside it.
set(recount_cms_libraries ${RECOUNT_cryptominisat5_LIBRARY})
get_filename_component(recount_cms_folder ${RECOUNT_cryptominisat5_LIBRARY} DIRECTORY)
if(RECOUNT_cryptominisat5_LIBRARY MATCHES "\\.a$")
    file(GLOB recount_cms_archives ${recount_cms_folder}/libcadiback.a ${recount_cms_folder}/libcadical.a)
    list(APPEND recount_cms_libraries ${recount_cms_archives} gmpxx)
endif()
list(APPEND recount_cms_libraries ${RECOUNT_gmp_LIBRARY} pthread)

# Results are cached under the header's hash, so that they are found anew when the solver is upgraded.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${recount_cms_header})
file(MD5 ${recount_cms_header} recount_cms_release)
string(SUBSTRING ${recount_cms_release} 0 8 recount_cms_release)

include(CheckCXXSourceCompiles)

# Sets `definitions` to one RC_CMS_HAS_ for each method that the release has, and `usable` to whether the shim
# then compiles and links.
function(recount_examine_cryptominisat usable definitions)
    set(CMAKE_REQUIRED_INCLUDES ${RECOUNT_cryptominisat5_INCLUDE} ${RECOUNT_gmp_INCLUDE} ${PROJECT_SOURCE_DIR}/src
                                ${PROJECT_SOURCE_DIR}/include)
    set(CMAKE_REQUIRED_LIBRARIES ${recount_cms_libraries})
    set(CMAKE_REQUIRED_DEFINITIONS "")
    set(results "")
    foreach(call "set_sampl_vars({})" "set_xor_detach(true)" "set_find_xors(true)" "set_seed(1)" "set_bva(0)")
        string(REGEX MATCH "[a-z_]+" method ${call})
        string(TOUPPER ${method} method)
        set(result RECOUNT_CMS_${recount_cms_release}_${method})
        list(APPEND results ${result})
        check_cxx_source_compiles("#include <cryptominisat5/cryptominisat.h>
                                   int main() { CMSat::SATSolver solver; solver.${call}; }" ${result})
        if(${result})
            list(APPEND CMAKE_REQUIRED_DEFINITIONS -DRC_CMS_HAS_${method})
        endif()
    endforeach()

    set(result RECOUNT_CMS_${recount_cms_release}_SUITS_THE_SHIM)
    check_cxx_source_compiles("#include \"sat/cms/shim.cpp\"
                               int main() { return rc_cms_shim.release; }" ${result})
    set(${usable} "${${result}}" PARENT_SCOPE)
    set(${definitions} ${CMAKE_REQUIRED_DEFINITIONS} PARENT_SCOPE)
    if(NOT ${result}) # whatever broke it may have broken the others, and may be mended
        foreach(each IN LISTS results ITEMS ${result})
            unset(${each} CACHE)
        endforeach()
    endif()
endfunction()

recount_examine_cryptominisat(recount_cms_usable recount_cms_definitions)
if(NOT recount_cms_usable)
    recount_do_without_cryptominisat(
        "the shim does not build with ${RECOUNT_cryptominisat5_LIBRARY}. The log in CMakeFiles says why")
endif()

add_library(recount_shim OBJECT src/sat/cms/shim.cpp)
target_include_directories(recount_shim SYSTEM PRIVATE ${RECOUNT_cryptominisat5_INCLUDE})
target_compile_definitions(recount_shim PRIVATE ${recount_cms_definitions})

# The libraries are linked by the C compiler, as their users' programs are, so the C++ runtime is named.
set(recount_cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER recount_cxx_runtime INCLUDE REGEX "c\\+\\+")
list(APPEND recount_cms_libraries ${recount_cxx_runtime})
list(REMOVE_ITEM recount_cms_libraries ${RECOUNT_gmp_LIBRARY} pthread)
set(RECOUNT_HAVE_CRYPTOMINISAT ON)
