# What `cmake --install` and CPack deliver. No installed file names the prefix, so the tree can be moved.

include(CMakePackageConfigHelpers)

install(TARGETS recount_shared recount_static EXPORT recount)
install(DIRECTORY include/recount TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(recount_package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/recount)
write_basic_package_version_file(recount-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT recount NAMESPACE recount:: FILE recount-config.cmake DESTINATION ${recount_package_folder})
install(FILES ${PROJECT_BINARY_DIR}/recount-config-version.cmake DESTINATION ${recount_package_folder})

file(RELATIVE_PATH recount_pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(recount_pc_libraries ${recount_library_needs} ${recount_system_needs})
if(RECOUNT_HAVE_CRYPTOMINISAT)
    list(PREPEND recount_pc_libraries ${recount_cms_libraries})
endif()
list(TRANSFORM recount_pc_libraries PREPEND -l REGEX "^[^/]")
list(JOIN recount_pc_libraries " " recount_pc_libraries)
configure_file(cmake/recount.pc.in recount.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/recount.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET recount)
    install(TARGETS recount aigcount COMPONENT program)
    if(TARGET recount_module)
        install(TARGETS recount_module DESTINATION ${CMAKE_INSTALL_LIBDIR}/recount COMPONENT program)
    endif()
    install(FILES share/man/recount.1 share/man/aigcount.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES share/completions/recount.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
            RENAME recount)
    install(FILES share/completions/recount.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
    # Debian's zsh looks in vendor-completions under /usr, and in site-functions under /usr/local.
    foreach(folder site-functions vendor-completions)
        install(FILES share/completions/_recount DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
    endforeach()
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    set(CPACK_SOURCE_GENERATOR "")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_PACKAGE_VENDOR "The recount authors")
    set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The recount authors")
    set(CPACK_PACKAGE_DESCRIPTION "A model counter and sampler that keeps a formula open between questions: a
program with a line protocol, a REPL and a language server, a C library, and the model checker aigcount.")
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION science)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    include(CPack)
endif()
