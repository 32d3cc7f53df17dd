#include "count/exact/circuit/circuit.h"

enum { FIRST_SLOTS = 256, TICKS_PER_NODE = 60, NODES_PER_STEP = 64 };

static bool has_free_slots(const rc_circuit *circuit) {
    return 4 * circuit->filled < 3 * circuit->slot_count;
}

static void index_next(rc_circuit *circuit) {
    const rc_node *node = &circuit->nodes.items[circuit->indexed++];
    if (node->key_size == 0)
        return;
    size_t mask = circuit->slot_count - 1;
    size_t slot = node->hash & mask;
    while (circuit->slots[slot] != 0)
        slot = (slot + 1) & mask;
    circuit->slots[slot] = (uint64_t)node->hash << 32 | circuit->indexed;
    circuit->filled++;
}

static void renew_slots(rc_circuit *circuit, size_t count) {
    rc_free(circuit->slots);
    circuit->slots = rc_new(circuit->pool, uint64_t, count);
    circuit->slot_count = count;
    circuit->filled = circuit->indexed = 0;
}

void rc_circuit_drop_index(rc_circuit *circuit) { renew_slots(circuit, FIRST_SLOTS); }

void rc_circuit_index(rc_circuit *circuit, rc_pace *pace) {
    if (!has_free_slots(circuit)) {
        size_t count = circuit->slot_count;
        while (count < 2 * circuit->nodes.size)
            count *= 2;
        renew_slots(circuit, count);
    }
    for (unsigned i = 0; i < NODES_PER_STEP && !rc_circuit_is_indexed(circuit) && has_free_slots(circuit);
         i++)
        index_next(circuit);
    pace->ticks += 4 * (uint64_t)NODES_PER_STEP;
}

void rc_circuit_start(rc_circuit *circuit, rc_pool *pool) {
    *circuit =
        (rc_circuit){.pool = pool, .product = rc_figure_new(pool, false), .sum = rc_figure_new(pool, false)};
    rc_reserve(pool, circuit->words, FIRST_SLOTS);
    rc_reserve(pool, circuit->keys, FIRST_SLOTS);
    rc_circuit_drop_index(circuit);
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
    size_t mask = circuit->slot_count - 1;
    for (size_t slot = key.hash & mask; circuit->slots[slot] != 0; slot = (slot + 1) & mask) {
        uint64_t entry = circuit->slots[slot];
        uint32_t node = (uint32_t)entry - 1;
        if (entry >> 32 == key.hash && has_key(circuit, &circuit->nodes.items[node], key, bits))
            return node;
    }
    return RC_NONE;
}

static rc_amount count_branches(rc_circuit *circuit, rc_row words, rc_pace *pace) {
    rc_figure_set_small(&circuit->sum, 0);
    while (words.begin < words.end) {
        rc_branch branch = rc_branch_at(words.begin);
        rc_figure_set_small(&circuit->product, 1);
        for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++) {
            rc_figure_multiply(&circuit->product, rc_circuit_count(circuit, *child));
            pace->ticks += 6 + mpz_size(circuit->product.digits);
        }
        rc_figure_double(&circuit->product, rc_row_size(branch.free));
        rc_figure_add(&circuit->sum, rc_figure_amount(&circuit->product));
        words.begin = branch.children.end;
    }
    return rc_figure_amount(&circuit->sum);
}

uint32_t rc_circuit_add(rc_circuit *circuit, rc_row words, rc_key key, rc_pace *pace) {
    rc_pool *pool = circuit->pool;
    rc_node node = {.words = circuit->words.size,
                    .count = circuit->counts.size,
                    .key = circuit->keys.size,
                    .word_count = rc_row_size(words),
                    .key_size = key.size,
                    .version = key.version,
                    .hash = key.hash};
    rc_amount count = count_branches(circuit, words, pace);
    rc_resize(pool, circuit->counts, node.count + RC_SLOT_HEAD + count.size);
    rc_amount_store(circuit->counts.items + node.count, count);
    rc_append(pool, circuit->words, words.begin, node.word_count);
    rc_append(pool, circuit->keys, key.chunks, key.size);
    rc_push(pool, circuit->nodes, node);
    uint32_t number = (uint32_t)circuit->nodes.size - 1;
    if (circuit->indexed == number && has_free_slots(circuit))
        index_next(circuit);
    pace->ticks += TICKS_PER_NODE + node.word_count + 2 * key.size;
    return number;
}

size_t rc_circuit_key_bytes(const rc_circuit *circuit) { return circuit->keys.size * sizeof(uint64_t); }

size_t rc_circuit_bytes(const rc_circuit *circuit) {
    return circuit->nodes.size * sizeof(rc_node) + circuit->words.size * sizeof(uint32_t) +
           (circuit->counts.size + circuit->slot_count) * sizeof(uint64_t) + rc_circuit_key_bytes(circuit);
}

void rc_circuit_mark_children(const rc_circuit *circuit, uint32_t node, uint64_t *marks) {
    for (rc_row words = rc_circuit_words(circuit, node); words.begin < words.end;) {
        rc_row children = rc_branch_at(words.begin).children;
        for (const uint32_t *child = children.begin; child < children.end; child++)
            rc_bit_set(marks, *child);
        words.begin = children.end;
    }
}
