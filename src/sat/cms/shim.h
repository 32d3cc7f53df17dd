/* What the C++ shim around CryptoMiniSat offers, as one table of C functions. The shim calls nothing of
 * recount's, so it can be a module that the program loads at first use. Only sat/cms.c uses the table. */
#ifndef RC_SAT_CMS_SHIM_H
#define RC_SAT_CMS_SHIM_H

#include "base/error.h"
#include "sat/cms/setup.h"
#include "sat/verdict.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rc_shim_solver rc_shim_solver;

typedef struct rc_shim_search {
    const int32_t *assumptions;
    size_t size;
    uint64_t conflicts;
    bool (*must_stop)(void *context); /* called from another thread every few milliseconds; or NULL */
    void *context;
} rc_shim_search;

/* A function that takes an rc_error returns false once it has filled it. Its solver is then broken, and fails
 * in the same way from there on. */
typedef struct rc_shim {
    int release; /* RECOUNT_VERSION_NUMBER; it stays first, as the rest may differ between releases */
    const char *(*version)(void);
    bool (*create)(rc_shim_solver **solver, const rc_cms_setup *setup, rc_error *error);
    void (*destroy)(rc_shim_solver *solver);
    bool (*add_clause)(rc_shim_solver *solver, const int32_t *literals, size_t size, rc_error *error);
    bool (*add_xor)(rc_shim_solver *solver, const int32_t *literals, size_t size, rc_error *error);
    bool (*solve)(rc_shim_solver *solver, const rc_shim_search *search, rc_verdict *verdict, rc_error *error);
    bool (*value)(const rc_shim_solver *solver, int32_t variable);
    int32_t (*failed)(const rc_shim_solver *solver, size_t index); /* 0 after the last */
    uint64_t (*conflicts)(rc_shim_solver *solver);
} rc_shim;

/* The module's one export. */
__attribute__((visibility("default"))) extern const rc_shim rc_cms_shim;

/* The table, wherever this build keeps it; or NULL, with the reason in `error`. */
const rc_shim *rc_shim_find(rc_error *error);

#ifdef __cplusplus
}
#endif

#endif
