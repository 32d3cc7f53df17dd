/* recount: count and sample the solutions of a Boolean formula while it changes.
 *
 * Three opaque types make the whole interface:
 *
 *   recount_session  an open formula, its options, and what earlier queries left behind;
 *   recount_query    the assumptions, options and callbacks of one question;
 *   recount_value    an answer: a read-only tree with the fields of the line protocol's reply.
 *
 * Options and fields are found by name, so later releases add them without breaking a caller.
 *
 * Ownership. The library copies every argument that it keeps. What comes from recount_open,
 * recount_query_new or a `recount_value **` parameter is the caller's to release; every `const` pointer is
 * borrowed. Each release function accepts NULL.
 *
 * Threads. Sessions share nothing. One session serves one call at a time, from any thread. The one
 * exception is recount_cancel, which any thread or signal handler may call at any moment.
 *
 * Errors. A call that fails changes nothing, and recount_message says why. The library never prints. It ends
 * the process in one case only: GMP, which holds the long numbers, aborts if it runs out of memory.
 *
 * Text is UTF-8. A literal is a variable (1, 2, ...) or its negation, as in DIMACS. */
#ifndef RECOUNT_RECOUNT_H
#define RECOUNT_RECOUNT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release that this header belongs to; recount_version gives that of the library in use. */
#define RECOUNT_VERSION_MAJOR 0
#define RECOUNT_VERSION_MINOR 1
#define RECOUNT_VERSION_PATCH 0
#define RECOUNT_VERSION_NUMBER \
    (RECOUNT_VERSION_MAJOR * 10000 + RECOUNT_VERSION_MINOR * 100 + RECOUNT_VERSION_PATCH)

#if defined(__GNUC__)
#define RECOUNT_API __attribute__((visibility("default")))
#else
#define RECOUNT_API
#endif

typedef struct recount_session recount_session;
typedef struct recount_query recount_query;
typedef struct recount_value recount_value;

/* Later releases may add statuses: treat an unknown one as a failure. */
typedef enum recount_status {
    RECOUNT_OK = 0,
    RECOUNT_ERROR_SYNTAX = 1,        /* a malformed argument or call */
    RECOUNT_ERROR_OPTION = 2,        /* an unknown option, or a value that it does not take */
    RECOUNT_ERROR_VARIABLE = 3,      /* an undeclared variable, or a name that is taken */
    RECOUNT_ERROR_SCOPE = 4,         /* fewer scopes are open */
    RECOUNT_ERROR_ABSENT = 5,        /* no such constraint, or no edit to undo */
    RECOUNT_ERROR_FILE = 6,          /* a file cannot be read or written */
    RECOUNT_ERROR_FORMAT = 7,        /* a file's content is malformed */
    RECOUNT_ERROR_LIMIT = 8,         /* past one of the limits that recount_describe lists */
    RECOUNT_ERROR_UNSATISFIABLE = 9, /* there is no solution to sample */
    RECOUNT_ERROR_UNSUPPORTED = 10,  /* well formed, but not something recount does */
    RECOUNT_ERROR_MEMORY = 11
} recount_status;

/* ---- The library */

RECOUNT_API const char *recount_version(void);

/* The protocol's word for a status, such as "scope". */
RECOUNT_API const char *recount_status_word(recount_status status);

/* "version", "methods", "limits" (name to number) and "options" (a list of "name", "default", "help" and,
 * where the values are words, "choices"). */
RECOUNT_API recount_status recount_describe(recount_value **result);

/* ---- Sessions */

/* An empty formula with default options; NULL if memory is short. */
RECOUNT_API recount_session *recount_open(void);
RECOUNT_API void recount_close(recount_session *session);

/* Why the last call on this session failed. Valid until the next call that returns a status. */
RECOUNT_API const char *recount_message(const recount_session *session);

/* The warnings of the last call that returns a status, counted from 0; NULL after the last. */
RECOUNT_API const char *recount_warning(const recount_session *session, size_t index);

RECOUNT_API recount_status recount_set(recount_session *session, const char *key, const char *value);

/* Every option by name, with its value. */
RECOUNT_API recount_status recount_get(recount_session *session, recount_value **result);

/* The size of the formula, the work done so far and the memory in use. */
RECOUNT_API recount_status recount_stats(recount_session *session, recount_value **result);

typedef enum recount_size_kind {
    RECOUNT_REVISION = 0, /* edits so far; never falls */
    RECOUNT_VARIABLES = 1,
    RECOUNT_CLAUSES = 2, /* the terms of a DNF formula */
    RECOUNT_XORS = 3,
    RECOUNT_PROJECTED = 4, /* variables in the projection */
    RECOUNT_SCOPES = 5,
    RECOUNT_WEIGHTS = 6 /* literals that have a weight */
} recount_size_kind;

RECOUNT_API uint64_t recount_size(const recount_session *session, recount_size_kind kind);

/* The first variable that a name stands for, or 0. A bit-vector constant stands for its bits, which are
 * consecutive, least significant first; `width`, if given, receives how many (1 for a plain name). */
RECOUNT_API int32_t recount_find(const recount_session *session, const char *name, uint32_t *width);

/* A variable's name or NULL. Valid until the next edit. */
RECOUNT_API const char *recount_name_of(const recount_session *session, int32_t variable);

/* The "total" of constraints in force, and "constraints": up to `count` of them as they were written, from
 * number `first` on or, if that is 0, the last ones. They are numbered from 1, anew after each edit. */
RECOUNT_API recount_status recount_list(recount_session *session, uint64_t first, uint64_t count,
                                        recount_value **result);

/* Restores the session from a journal, or starts one, and from then on records each edit and option
 * before the call returns. Only for a session that has had no edit. */
RECOUNT_API recount_status recount_journal(recount_session *session, const char *path);

/* ---- Edits. Each raises the revision by one, and declares the variables that it mentions. */

/* Replaces the formula. Compression, encoding and format are found from the content. */
RECOUNT_API recount_status recount_load(recount_session *session, const char *path);

/* The same from memory. `label` names the content in messages, and imports are looked for beside it. */
RECOUNT_API recount_status recount_load_bytes(recount_session *session, const char *label, const void *bytes,
                                              size_t size);

/* The same from a file descriptor, such as a pipe's, which is read to its end and not closed. */
RECOUNT_API recount_status recount_load_descriptor(recount_session *session, const char *label,
                                                   int descriptor);

/* Gives the content of a file that a UVL model imports, valid until the next call; or NULL, with the cause in
 * `errno`. The path is the import's, beside the path or label of the model. It must not call the session. */
typedef const void *(*recount_importer)(void *context, const char *path, size_t *size);

/* From now on, loads and outlines get imported files from `importer`. With NULL they read the disk. */
RECOUNT_API recount_status recount_on_import(recount_session *session, recount_importer importer,
                                             void *context);

RECOUNT_API recount_status recount_vars(recount_session *session, int32_t count);
RECOUNT_API recount_status recount_name(recount_session *session, int32_t variable, const char *name);

/* Clauses separated by 0; the last 0 is optional. A lone 0 is the empty clause. */
RECOUNT_API recount_status recount_add(recount_session *session, const int32_t *literals, size_t size);

/* An odd number of the literals is true. */
RECOUNT_API recount_status recount_xor(recount_session *session, const int32_t *literals, size_t size);

/* Takes back the newest copy of one clause, whatever the order and repeats of its literals. */
RECOUNT_API recount_status recount_remove(recount_session *session, const int32_t *literals, size_t size);

/* Sets the projection; with no variables, a count asks for satisfiability. */
RECOUNT_API recount_status recount_project(recount_session *session, const int32_t *variables, size_t size);
RECOUNT_API recount_status recount_project_all(recount_session *session);

/* `weight` is a decimal, scientific or fraction: "0.3", "2.5e-400", "1/3". */
RECOUNT_API recount_status recount_weight(recount_session *session, int32_t literal, const char *weight);

/* A bit-vector constant, and an SMT-LIB QF_BV term over such constants. */
RECOUNT_API recount_status recount_declare(recount_session *session, const char *name, uint32_t width);
RECOUNT_API recount_status recount_assert(recount_session *session, const char *term);

/* A constraint in UVL's syntax, such as "Motor => Belt & !Rack" or "atmost(2, Bell, Rack, Light)". A name
 * that is new becomes a variable, unless the formula is a feature model's. */
RECOUNT_API recount_status recount_require(recount_session *session, const char *constraint);

/* Takes back the newest edit that is still in force, of the last thousand. It cannot go back past a load or a
 * reset, and then fails with RECOUNT_ERROR_ABSENT. */
RECOUNT_API recount_status recount_undo(recount_session *session);

RECOUNT_API recount_status recount_push(recount_session *session);
RECOUNT_API recount_status recount_pop(recount_session *session, size_t scopes);
RECOUNT_API recount_status recount_reset(recount_session *session);

/* The edits between recount_begin and recount_commit are one edit: one revision and one journal record.
 * recount_rollback, or a commit that fails, takes them all back. Groups do not nest, and hold no push,
 * pop, reset, undo, list or query. */
RECOUNT_API recount_status recount_begin(recount_session *session);
RECOUNT_API recount_status recount_commit(recount_session *session);
RECOUNT_API void recount_rollback(recount_session *session);

/* ---- Files */

/* Writes the formula in force as DIMACS, atomically. */
RECOUNT_API recount_status recount_save(recount_session *session, const char *path);

/* Reads a text without loading it, and says where its parts are: "format", "constraints", "variables" and
 * "problems". A mistake in the text is an entry of "problems", not a failure. */
RECOUNT_API recount_status recount_outline(recount_session *session, const char *label, const void *bytes,
                                           size_t size, recount_value **result);

/* ---- Queries */

/* Receives a value that is valid during the call, on the thread that asked. It must not call the session. */
typedef void (*recount_callback)(void *context, const recount_value *value);

/* A question with no assumptions and the session's options; NULL if memory is short. It belongs to no
 * session, so it can be made while one is busy, and asked more than once. */
RECOUNT_API recount_query *recount_query_new(void);
RECOUNT_API void recount_query_free(recount_query *query);

/* These three only record, and fail only for memory. Literals, options and variables are checked when the
 * question is asked. recount_query_select narrows recount_marginals to some variables, and recount_why to the
 * constraints with these numbers. */
RECOUNT_API recount_status recount_query_assume(recount_query *query, const int32_t *literals, size_t size);
RECOUNT_API recount_status recount_query_set(recount_query *query, const char *key, const char *value);
RECOUNT_API recount_status recount_query_select(recount_query *query, const int32_t *variables, size_t size);

/* With the option progress=on, receives the bounds so far. */
RECOUNT_API void recount_query_on_progress(recount_query *query, recount_callback callback, void *context);

/* Receives each sample or enumerated model, as literals, instead of the result collecting them; likewise the
 * text of a circuit, piece by piece. */
RECOUNT_API void recount_query_on_model(recount_query *query, recount_callback callback, void *context);

/* Stops this query, whether it runs now or later: it returns RECOUNT_OK with "complete" false. */
RECOUNT_API void recount_cancel(recount_query *query);

/* `query` may be NULL. On success `*result` has the fields of the protocol's reply; on failure it is NULL. */
RECOUNT_API recount_status recount_count(recount_session *session, recount_query *query,
                                         recount_value **result);
RECOUNT_API recount_status recount_marginals(recount_session *session, recount_query *query,
                                             recount_value **result);
RECOUNT_API recount_status recount_solve(recount_session *session, recount_query *query,
                                         recount_value **result);
RECOUNT_API recount_status recount_enumerate(recount_session *session, recount_query *query, uint64_t limit,
                                             recount_value **result);
RECOUNT_API recount_status recount_sample(recount_session *session, recount_query *query, uint64_t samples,
                                          recount_value **result);

/* Writes the projected solutions as a smooth d-DNNF, in the `format` "d4" (also for NULL) or "c2d". The file
 * at `path` appears whole or not at all. If `path` is NULL the text is the result's "circuit". */
RECOUNT_API recount_status recount_compile(recount_session *session, recount_query *query, const char *format,
                                           const char *path, recount_value **result);

/* Splits the count into `count` disjoint parts, and gives the "literals" to assume for part `number`, from 1;
 * they are null if that part is empty. Equal formulas split alike within one release. */
RECOUNT_API recount_status recount_cube(recount_session *session, uint64_t number, uint64_t count,
                                        recount_value **result);

/* A minimal set of "constraints" that makes the query's assumptions impossible or, if `redundant` is the
 * number of a constraint and not 0, that implies it. "proved" is false if there is none. */
RECOUNT_API recount_status recount_why(recount_session *session, recount_query *query, uint64_t redundant,
                                       recount_value **result);

/* ---- SMT-LIB */

/* Carries out one command of SMT-LIB, as an incremental solver does. The result has "reply", which is what a
 * solver would print, and "exit". `query` may be NULL; it gives options and can be cancelled. `line` is where
 * the command starts, for messages, or 0. The formula must be empty at first, and edited by no other call. */
RECOUNT_API recount_status recount_smt(recount_session *session, recount_query *query, const char *command,
                                       size_t size, uint64_t line, recount_value **result);

/* ---- Values. A reader given NULL or a value of another type returns NULL, 0 or false, so calls chain. */

typedef enum recount_type {
    RECOUNT_NULL = 0,
    RECOUNT_BOOLEAN = 1,
    RECOUNT_INTEGER = 2,
    RECOUNT_REAL = 3,
    RECOUNT_TEXT = 4, /* also counts, which have any number of digits */
    RECOUNT_LITERALS = 5,
    RECOUNT_LIST = 6,
    RECOUNT_RECORD = 7
} recount_type;

/* Releases a result with all its parts. It may outlive its session. */
RECOUNT_API void recount_value_free(recount_value *result);

RECOUNT_API recount_type recount_value_type(const recount_value *value);
RECOUNT_API bool recount_value_boolean(const recount_value *value);
RECOUNT_API int64_t recount_value_integer(const recount_value *value);
RECOUNT_API double recount_value_real(const recount_value *value); /* also of an integer */
RECOUNT_API const char *recount_value_text(const recount_value *value);
RECOUNT_API const int32_t *recount_value_literals(const recount_value *value);

/* How many literals, list items or record fields. */
RECOUNT_API size_t recount_value_size(const recount_value *value);
RECOUNT_API const recount_value *recount_value_item(const recount_value *value, size_t index);
RECOUNT_API const char *recount_value_key(const recount_value *record, size_t index);
RECOUNT_API const recount_value *recount_value_field(const recount_value *record, const char *key);

#ifdef __cplusplus
}
#endif

#endif
