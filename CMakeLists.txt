cmake_minimum_required(VERSION 3.22)

# The public header is the one place that states the version.
file(STRINGS include/recount/recount.h recount_version REGEX "^#define RECOUNT_VERSION_(MAJOR|MINOR|PATCH) ")
list(TRANSFORM recount_version REPLACE ".* " "")
list(JOIN recount_version . recount_version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/recount/recount.h)

project(
    recount
    VERSION ${recount_version}
    DESCRIPTION "Count and sample the solutions of a Boolean formula while it changes"
    LANGUAGES C)

include(CMakeDependentOption)
find_path(RECOUNT_cmocka_INCLUDE cmocka.h)

option(RECOUNT_PROGRAM "Build the recount program as well as the library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(RECOUNT_TESTS "Build the tests and examples" ON
                       "PROJECT_IS_TOP_LEVEL;RECOUNT_PROGRAM;RECOUNT_cmocka_INCLUDE" OFF)
option(RECOUNT_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})
option(RECOUNT_CRYPTOMINISAT "Offer solver=cryptominisat if a usable release is found" ON)
option(RECOUNT_LTO "Use link-time optimisation in release builds" ON)
option(RECOUNT_QUICK_START "Link the program to archives where it can, and load CryptoMiniSat at first use" ON)
option(RECOUNT_WERROR "Treat compiler warnings as errors" OFF)
option(RECOUNT_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(RECOUNT_TRACE "Write each step of the SAT solver to standard error" OFF)
set(RECOUNT_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    if(NOT CMAKE_BUILD_TYPE)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug, RelWithDebInfo or MinSizeRel" FORCE)
    endif()
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/CryptoMiniSat.cmake)
include(cmake/Library.cmake)
if(RECOUNT_PROGRAM)
    include(cmake/Program.cmake)
endif()
if(RECOUNT_TESTS)
    enable_testing()
    include(cmake/Tests.cmake)
endif()
if(RECOUNT_INSTALL)
    include(cmake/Install.cmake)
endif()
