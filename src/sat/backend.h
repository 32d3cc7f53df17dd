/* An incremental SAT solver with XORs and scopes: our own, or CryptoMiniSat. Whoever only wants models uses
 * this interface, and so can have either. */
#ifndef RC_SAT_BACKEND_H
#define RC_SAT_BACKEND_H

#include "base/ticks.h"
#include "sat/cnf.h"
#include "sat/verdict.h"

typedef struct rc_backend rc_backend;
struct rc_backend {
    /* Makes the variables below `count` exist. */
    void (*declare)(rc_backend *backend, uint32_t count);
    void (*push)(rc_backend *backend);
    /* Closes all but the outermost `scopes`, with what was added in them. */
    void (*pop_to)(rc_backend *backend, uint32_t scopes);
    /* Neither has a variable twice. Of an XOR, an odd number of the literals is true. */
    void (*add_clause)(rc_backend *backend, rc_lits clause);
    void (*add_xor)(rc_backend *backend, rc_lits literals);
    /* RC_UNDECIDED if the ticks are over; it keeps what it has learned. */
    rc_verdict (*solve)(rc_backend *backend, rc_lits assumptions);
    /* After RC_SATISFIABLE. */
    bool (*value)(const rc_backend *backend, uint32_t variable);
    /* After RC_UNSATISFIABLE: some assumptions that cannot hold together. Valid until the next call. */
    rc_lits (*failed)(rc_backend *backend);

    uint64_t dead_literals; /* of closed scopes, which still weigh on it */
};

/* Each goes with its pool, and borrows `ticks`. */
rc_backend *rc_cdcl_backend_new(rc_pool *pool, rc_ticks *ticks);
rc_backend *rc_cms_backend_new(rc_pool *pool, rc_ticks *ticks, bool gauss);

#endif
