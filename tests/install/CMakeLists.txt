if(RECOUNT_INSTALL AND NOT RECOUNT_SANITIZE)
    recount_add_python_test(install)
endif()
