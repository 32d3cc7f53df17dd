/* Keeps two circuits in step: each search sends the nodes that it has made, so that both have one cache. A
 * parcel is written in one round and read in the next, so the two threads never touch the same one. */
#ifndef RC_COUNT_EXACT_SEARCH_EXCHANGE_H
#define RC_COUNT_EXACT_SEARCH_EXCHANGE_H

#include "count/exact/circuit/circuit.h"

/* The sender's nodes, in their order. It lives in the sender's pool. */
typedef struct rc_parcel {
    rc_u32s echoes; /* for the first ones, which came from the receiver: their numbers there */
    RC_VECTOR(rc_node) nodes;
    rc_u32s words;
    rc_u64s keys;
} rc_parcel;

/* Zeroed but for the first two members, it has sent nothing. */
typedef struct rc_exchange {
    rc_pool *pool;
    rc_circuit *circuit;
    size_t sent;       /* of its own circuit's nodes */
    rc_u32s own_nodes; /* by node of the other circuit */
} rc_exchange;

/* Adds the nodes of `incoming`, and starts `outgoing` anew. All earlier nodes have been sent. */
void rc_exchange_receive(rc_exchange *exchange, const rc_parcel *incoming, rc_parcel *outgoing,
                         rc_ticks *ticks);

void rc_exchange_send(rc_exchange *exchange, rc_parcel *outgoing, rc_ticks *ticks);

#endif
