#include "count/exact/circuit/circuit.h"

#include <assert.h>

enum { FIRST_WORDS = 256, TICKS_PER_NODE = 60 };

void rc_branch_append(rc_pool *pool, rc_u32s *words, const rc_u32s *literals, const rc_u32s *free,
                      const rc_u32s *children) {
    const rc_u32s *lists[] = {
        [RC_BRANCH_LITERALS] = literals, [RC_BRANCH_FREE] = free, [RC_BRANCH_CHILDREN] = children};
    for (size_t i = 0; i < RC_BRANCH_HEAD; i++)
        rc_push(pool, *words, (uint32_t)lists[i]->size);
    for (size_t i = 0; i < RC_BRANCH_HEAD; i++)
        rc_append(pool, *words, lists[i]->items, lists[i]->size);
}

rc_lit rc_branches_decision(rc_branch first, rc_branch second, bool *marks) {
    rc_lit decision = RC_NONE;
    for (const rc_lit *literal = second.literals.begin; literal < second.literals.end; literal++)
        marks[*literal] = true;
    for (const rc_lit *literal = first.literals.begin; literal < first.literals.end && decision == RC_NONE;
         literal++)
        decision = marks[rc_lit_not(*literal)] ? *literal : RC_NONE;
    for (const rc_lit *literal = second.literals.begin; literal < second.literals.end; literal++)
        marks[*literal] = false;
    return decision;
}

void rc_circuit_start(rc_circuit *circuit, rc_pool *pool) {
    *circuit = (rc_circuit){
        .pool = pool, .product = rc_accumulator_new(pool, false), .sum = rc_accumulator_new(pool, false)};
    rc_reserve(pool, circuit->words, FIRST_WORDS);
    rc_reserve(pool, circuit->keys, FIRST_WORDS);
}

/* Both keys have the same number of chunks, so if one is part of the other they are equal. */
static bool has_key(const rc_circuit *circuit, const rc_node *node, rc_key key, const uint32_t *bits) {
    if (node->key_size != key.size || node->version != key.version)
        return false;
    const uint64_t *chunks = circuit->keys.items + node->key;
    for (uint32_t i = 0; i < key.size; i++)
        if (bits[chunks[i] >> 32] != (uint32_t)chunks[i])
            return false;
    return true;
}

uint32_t rc_circuit_find(const rc_circuit *circuit, rc_key key, const uint32_t *bits) {
    rc_probe probe = rc_hash_probe(&circuit->index, key.hash);
    uint32_t node;
    do
        node = rc_probe_next(&probe);
    while (node != RC_NONE && !has_key(circuit, &circuit->nodes.items[node], key, bits));
    return node;
}

static rc_circuit_value count_of_child(const void *context, size_t index) {
    const rc_children *children = context;
    assert(children->nodes[index] < ((const rc_circuit *)children->owner)->nodes.size);
    return rc_circuit_count(children->owner, children->nodes[index]);
}

static rc_circuit_value count_branches(rc_circuit *circuit, rc_list words, rc_ticks *ticks) {
    rc_accumulator_set_small(&circuit->sum, 0);
    while (words.begin < words.end) {
        rc_branch branch = rc_branch_at(words.begin);
        rc_accumulator_set_small(&circuit->product, 1);
        size_t count = rc_list_size(branch.children);
        rc_accumulator_multiply_all(&circuit->product, count_of_child,
                                    &(rc_children){circuit, branch.children.begin}, 0, count);
        ticks->spent += count * (6 + RC_MIN(mpz_size(circuit->product.digits), 64));
        rc_accumulator_double(&circuit->product, rc_list_size(branch.free));
        rc_accumulator_add(&circuit->sum, rc_accumulator_value(&circuit->product));
        words.begin = branch.children.end;
    }
    assert(words.begin == words.end);
    return rc_accumulator_value(&circuit->sum);
}

uint32_t rc_circuit_add(rc_circuit *circuit, rc_list words, rc_key key, rc_ticks *ticks) {
    rc_pool *pool = circuit->pool;
    rc_node node = {.words = circuit->words.size,
                    .count = circuit->counts.size,
                    .key = circuit->keys.size,
                    .word_count = rc_list_size(words),
                    .key_size = key.size,
                    .version = key.version,
                    .hash = key.hash};
    rc_circuit_value count = count_branches(circuit, words, ticks);
    rc_resize(pool, circuit->counts, node.count + RC_SLOT_HEAD + count.size);
    rc_value_store(circuit->counts.items + node.count, count);
    rc_append(pool, circuit->words, words.begin, node.word_count);
    rc_append(pool, circuit->keys, key.chunks, key.size);
    rc_push(pool, circuit->nodes, node);
    uint32_t number = (uint32_t)circuit->nodes.size - 1;
    if (key.size > 0)
        rc_hash_insert(pool, &circuit->index, key.hash, number);
    ticks->spent += TICKS_PER_NODE + node.word_count + 2 * key.size;
    return number;
}

size_t rc_circuit_key_bytes(const rc_circuit *circuit) { return circuit->keys.size * sizeof(uint64_t); }

size_t rc_circuit_bytes(const rc_circuit *circuit) {
    return circuit->nodes.size * sizeof(rc_node) + circuit->words.size * sizeof(uint32_t) +
           (circuit->counts.size + circuit->index.capacity) * sizeof(uint64_t) +
           rc_circuit_key_bytes(circuit);
}

void rc_circuit_mark_children(const rc_circuit *circuit, uint32_t node, uint64_t *marks) {
    for (rc_list words = rc_circuit_words(circuit, node); words.begin < words.end;) {
        rc_list children = rc_branch_at(words.begin).children;
        for (const uint32_t *child = children.begin; child < children.end; child++)
            rc_bit_set(marks, *child);
        words.begin = children.end;
    }
}
