if(NOT RECOUNT_SANITIZE)
    recount_add_python_test(docs)
endif()
