# Flags for everything in this tree. None of them reaches a project that uses recount.

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include_directories(include src)
add_compile_definitions(_GNU_SOURCE RECOUNT_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow -Wconversion
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Werror=implicit-function-declaration>")
if(RECOUNT_WERROR)
    add_compile_options(-Werror)
endif()

if(RECOUNT_FUZZ)
    if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
        message(FATAL_ERROR "RECOUNT_FUZZ needs Clang: configure a new folder with CC=clang CXX=clang++")
    endif()
    if(NOT RECOUNT_SANITIZE)
        set(RECOUNT_SANITIZE address,undefined)
    endif()
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(RECOUNT_TRACE)
    add_compile_definitions(RECOUNT_TRACE)
endif()

if(RECOUNT_SANITIZE)
    add_compile_options(-fsanitize=${RECOUNT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g -O1
                        -UNDEBUG)
    add_link_options(-fsanitize=${RECOUNT_SANITIZE})
endif()

include(CheckLinkerFlag)
function(recount_link_option_if_known target option)
    string(REGEX MATCH "[a-z]+-[a-z]+" name ${option})
    string(MAKE_C_IDENTIFIER RECOUNT_LINKER_KNOWS_${name} known)
    check_linker_flag(C ${option} ${known})
    if(${known})
        target_link_options(${target} PRIVATE ${option})
    endif()
endfunction()

# musl gives a thread 128 KiB of stack, unless a binary asks for more. This is what glibc usually gives.
set(recount_thread_stacks LINKER:-z,stack-size=8388608)

set(recount_lto OFF)
if(RECOUNT_LTO AND CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT RECOUNT_SANITIZE)
    include(CheckIPOSupported)
    check_ipo_supported(RESULT recount_lto)
endif()
