/* The decision-DNNF circuit, which is also the component cache.
 *
 * A node stands for the projected solutions of one component. It is the disjoint union of up to two
 * branches. A branch sets some projected variables, leaves others free, and hands the rest to child nodes
 * that share none; so each branch accounts for every projected variable of its node exactly once. Children
 * have lower numbers than their parents. So counts add over branches and multiply over children (Darwiche and
 * Marquis, JAIR 2002; Huang and Darwiche, JAIR 2007). */
#ifndef RC_COUNT_EXACT_CIRCUIT_CIRCUIT_H
#define RC_COUNT_EXACT_CIRCUIT_CIRCUIT_H

#include "base/bits.h"
#include "base/hash_table.h"
#include "base/lists.h"
#include "base/ticks.h"
#include "count/exact/circuit/value.h"
#include "sat/cnf.h"

/* A branch is stored as these three lengths and then the three lists. */
enum { RC_BRANCH_LITERALS, RC_BRANCH_FREE, RC_BRANCH_CHILDREN, RC_BRANCH_HEAD };

typedef struct rc_branch {
    rc_list literals, free, children; /* the next branch begins where `children` ends */
} rc_branch;

static inline rc_branch rc_branch_at(uint32_t *words) {
    uint32_t *literals = words + RC_BRANCH_HEAD;
    uint32_t *free = literals + words[RC_BRANCH_LITERALS];
    uint32_t *children = free + words[RC_BRANCH_FREE];
    return (rc_branch){{literals, free}, {free, children}, {children, children + words[RC_BRANCH_CHILDREN]}};
}

void rc_branch_append(rc_pool *pool, rc_u32s *words, const rc_u32s *literals, const rc_u32s *free,
                      const rc_u32s *children);

/* A literal of the first branch whose negation the second has. It is RC_NONE if the search decided a variable
 * that is not counted. `marks` is by literal, and all false before and after. */
rc_lit rc_branches_decision(rc_branch first, rc_branch second, bool *marks);

/* For rc_accumulator_multiply_all: some nodes, and what has their values. */
typedef struct rc_children {
    const void *owner;
    const uint32_t *nodes;
} rc_children;

/* The content of a component: a set of bits, as its nonzero 32-bit chunks in any order, each with its index
 * in the upper half of the word. */
typedef struct rc_key {
    const uint64_t *chunks;
    uint32_t size;
    uint32_t version; /* the latest of its variables */
    uint32_t hash;
} rc_key;

typedef struct rc_node {
    size_t words, count, key; /* where each begins */
    uint32_t word_count, key_size;
    uint32_t version, hash;
} rc_node;

typedef struct rc_circuit {
    rc_pool *pool;
    RC_VECTOR(rc_node) nodes;
    rc_u32s words;
    rc_limbs counts; /* slots: each node's solutions, with no weights or conditions */
    rc_u64s keys;
    rc_hash_table index; /* of the nodes that have a key */
    rc_accumulator product, sum;
} rc_circuit;

static inline rc_list rc_circuit_words(const rc_circuit *circuit, uint32_t node) {
    uint32_t *words = circuit->words.items + circuit->nodes.items[node].words;
    return (rc_list){words, words + circuit->nodes.items[node].word_count};
}

static inline rc_circuit_value rc_circuit_count(const rc_circuit *circuit, uint32_t node) {
    return rc_value_at(circuit->counts.items + circuit->nodes.items[node].count);
}

void rc_circuit_start(rc_circuit *circuit, rc_pool *pool);

/* The node with this content, or RC_NONE. `bits` has the key's chunks at their indices, and zeros
 * elsewhere. */
uint32_t rc_circuit_find(const rc_circuit *circuit, rc_key key, const uint32_t *bits);

/* Adds a node with the given branches. With an empty key it is not cached. */
uint32_t rc_circuit_add(rc_circuit *circuit, rc_list words, rc_key key, rc_ticks *ticks);

/* The bytes in use, without the room that vectors have left. */
size_t rc_circuit_bytes(const rc_circuit *circuit);
size_t rc_circuit_key_bytes(const rc_circuit *circuit);

/* Adds to `marks` the children of a node. */
void rc_circuit_mark_children(const rc_circuit *circuit, uint32_t node, uint64_t *marks);

#endif
