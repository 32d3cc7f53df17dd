/* Z3's C API, from a library that is opened when the first SMT-LIB text comes: linking it would slow every
 * start of the program. */
#ifndef RC_FORMAT_SMTLIB_Z3_LIBRARY_H
#define RC_FORMAT_SMTLIB_Z3_LIBRARY_H

#include "base/pool.h"

#include <z3.h>

/* clang-format off */
#define RC_Z3_FUNCTIONS(X) \
    X(mk_context_rc) \
    X(del_context) \
    X(set_error_handler) \
    X(get_error_code) \
    X(get_error_msg) \
    X(parse_smtlib2_string) \
    X(ast_vector_inc_ref) \
    X(ast_vector_dec_ref) \
    X(ast_vector_size) \
    X(ast_vector_get) \
    X(get_ast_id) \
    X(is_app) \
    X(to_app) \
    X(get_app_decl) \
    X(get_app_num_args) \
    X(get_app_arg) \
    X(get_decl_kind) \
    X(get_decl_name) \
    X(get_decl_int_parameter) \
    X(get_symbol_string) \
    X(get_sort) \
    X(get_sort_kind) \
    X(get_bv_sort_size) \
    X(get_numeral_string)
/* clang-format on */

#define RC_Z3_MEMBER(name) __typeof__(Z3_##name) *name;

typedef struct rc_z3 {
    RC_Z3_FUNCTIONS(RC_Z3_MEMBER)
    Z3_context context;
    Z3_ast_vector assertions; /* or NULL */
} rc_z3;

/* A context of its own, which goes with the pool. Fails with `unsupported` if Z3 is not installed. */
rc_z3 *rc_z3_open(rc_pool *pool);

/* Sets `assertions` and returns NULL, or returns Z3's complaints, which are valid until its next call. */
const char *rc_z3_parse(rc_z3 *z3, const char *text);

#endif
