#include "base/error.h"

#ifdef RECOUNT_HAVE_Z3

#include "base/vector.h"
#include "format/smtlib/z3_library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static void close_context(void *block) {
    const rc_z3 *z3 = block;
    if (z3->assertions)
        z3->ast_vector_dec_ref(z3->context, z3->assertions);
    if (z3->context)
        z3->del_context(z3->context);
}

/* The loader has a lock of its own around Z3's constructors, but ThreadSanitizer cannot see that one. */
static void *open_in_turn(const char *name) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    pthread_mutex_unlock(&lock);
    return library;
}

/* The library stays loaded, so only the first call is slow, and it need not be closed. */
static void *open_library(void) {
    static const char *const names[] = {"libz3.so.4", "libz3.so"};
    for (size_t i = 0; i < RC_COUNT_OF(names); i++) {
        void *library = open_in_turn(names[i]);
        if (library)
            return library;
    }
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "SMT-LIB needs Z3's library (on Debian: apt-get install libz3-4): %s",
            dlerror());
}

static void find_function(void *library, const char *name, void *member) {
    void *function = dlsym(library, name);
    if (!function)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "the installed Z3 has no %s; SMT-LIB needs Z3 4.8 or later", name);
    memcpy(member, &function, sizeof function);
}

rc_z3 *rc_z3_open(rc_pool *pool) {
    rc_z3 *z3 = rc_allocate_owner(pool, sizeof *z3, close_context);
    void *library = open_library();
#define FIND(name) find_function(library, "Z3_" #name, &z3->name);
    RC_Z3_FUNCTIONS(FIND)
    z3->context = z3->mk_context_rc(NULL);
    if (!z3->context)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory in Z3");
    z3->set_error_handler(z3->context, NULL); /* the default one exits */
    return z3;
}

const char *rc_z3_parse(rc_z3 *z3, const char *text) {
    Z3_ast_vector assertions = z3->parse_smtlib2_string(z3->context, text, 0, NULL, NULL, 0, NULL, NULL);
    Z3_error_code code = z3->get_error_code(z3->context);
    if (code == Z3_MEMOUT_FAIL)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory in Z3");
    if (code != Z3_OK)
        return z3->get_error_msg(z3->context, code);
    z3->ast_vector_inc_ref(z3->context, assertions);
    z3->assertions = assertions;
    return NULL;
}

#endif
