/* Small trees of binary clauses that hang on the rest by one variable, as most of a feature model does.
 *
 * A satellite has just one clause, or an equivalence, with its host; all its others are with its own
 * satellites. So each value of a host extends to its trees, and they are in its component for as long as it
 * is open. A split leaves them out until then, but for their bits in the key. Once the host has a value, each
 * tree is a component by itself.
 *
 * A lemma may assign a satellite before its host. That value holds in all solutions of the component, so it
 * is soon enough to see it with the host's. */
#ifndef RC_COUNT_EXACT_SEARCH_SATELLITES_H
#define RC_COUNT_EXACT_SEARCH_SATELLITES_H

#include "count/exact/search/input.h"
#include "prepare/gates/finder.h"

enum { RC_CHUNK_BITS = 32 };

typedef struct rc_stretch {
    uint32_t start, size;
} rc_stretch;

/* Variables whose numbers have one quotient by RC_CHUNK_BITS. */
typedef struct rc_chunk {
    uint32_t quotient, members;
} rc_chunk;

/* A variable together with its trees, if it has any. */
typedef struct rc_host {
    uint32_t degree;    /* its clauses with its own satellites */
    uint32_t projected; /* variables */
    uint32_t version;   /* the latest */
    uint32_t members;   /* of its own chunk */
    rc_stretch chunks;  /* the others */
    rc_stretch direct;  /* its own satellites, in `variables` */
} rc_host;

typedef struct rc_satellites {
    rc_u32s variables; /* all, with the satellites last */
    uint32_t count;
    rc_u32s host_of;          /* by variable, or RC_NONE */
    RC_VECTOR(rc_host) hosts; /* by variable */
    RC_VECTOR(rc_chunk) chunks;
} rc_satellites;

/* `values`, by literal, are closed under propagation and hold throughout the search. Satellites and hosts are
 * open and projected, and the clauses between them native. */
void rc_satellites_find(rc_satellites *satellites, const rc_input *input, const rc_gate_finder *gates,
                        const int8_t *values, rc_ticks *ticks);

static inline bool rc_is_satellite(const rc_satellites *satellites, uint32_t variable) {
    return satellites->host_of.items[variable] != RC_NONE;
}

#endif
