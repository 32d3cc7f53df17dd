cmake_minimum_required(VERSION 3.20)
project(recount VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_C_STANDARD 17)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wconversion)
add_compile_definitions(_GNU_SOURCE RECOUNT_VERSION="${PROJECT_VERSION}")

find_package(Threads REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/base/*.c src/sat/*.c src/sat/*.cpp src/formula/*.c
     src/format/*.c src/count/*.c src/sample/*.c src/session/*.c)
add_library(recount_static STATIC ${library_sources})
target_include_directories(recount_static PUBLIC include src)
target_link_libraries(recount_static PUBLIC cryptominisat5 gmp z lzma bz2 m Threads::Threads ${CMAKE_DL_LIBS})

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS src/cli/*.c src/proto/*.c)
if(EXISTS ${PROJECT_SOURCE_DIR}/src/cli/main.c)
    add_executable(recount ${program_sources})
    target_link_libraries(recount PRIVATE recount_static uv jansson yaml edit)
endif()

enable_testing()

# A cmocka program from the given sources, with the library's internals in reach.
function(recount_add_test name)
    add_executable(test_${name} ${ARGN})
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(test_${name} PRIVATE recount_static cmocka)
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

file(GLOB test_lists CONFIGURE_DEPENDS tests/*/CMakeLists.txt)
foreach(list IN LISTS test_lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
