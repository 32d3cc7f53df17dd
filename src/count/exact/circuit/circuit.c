#include "count/exact/circuit/circuit.h"

#include <string.h>

enum { FIRST_SLOTS = 256, TICKS_PER_NODE = 60 };

static void enter(rc_circuit *circuit, uint32_t node) {
    uint64_t hash = circuit->nodes.items[node].hash;
    size_t mask = circuit->slots.size - 1;
    size_t slot = hash & mask;
    while (circuit->slots.items[slot] != 0)
        slot = (slot + 1) & mask;
    circuit->slots.items[slot] = hash << 32 | (node + 1);
}

static void rebuild_slots(rc_circuit *circuit) {
    size_t size = FIRST_SLOTS;
    while (size < 2 * circuit->nodes.size)
        size *= 2;
    rc_release(circuit->slots);
    rc_resize(circuit->pool, circuit->slots, size);
    for (uint32_t node = 0; node < circuit->nodes.size; node++)
        if (circuit->nodes.items[node].key_size > 0)
            enter(circuit, node);
}

void rc_circuit_start(rc_circuit *circuit, rc_pool *pool) {
    *circuit =
        (rc_circuit){.pool = pool, .product = rc_figure_new(pool, false), .sum = rc_figure_new(pool, false)};
    rc_reserve(pool, circuit->words, FIRST_SLOTS);
    rc_reserve(pool, circuit->keys, FIRST_SLOTS);
    rebuild_slots(circuit);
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
    size_t mask = circuit->slots.size - 1;
    for (size_t slot = key.hash & mask; circuit->slots.items[slot] != 0; slot = (slot + 1) & mask) {
        uint64_t entry = circuit->slots.items[slot];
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
    if (4 * circuit->nodes.size > 3 * circuit->slots.size)
        rebuild_slots(circuit);
    else if (key.size > 0)
        enter(circuit, number);
    pace->ticks += TICKS_PER_NODE + node.word_count + 2 * key.size;
    return number;
}

size_t rc_circuit_key_bytes(const rc_circuit *circuit) { return circuit->keys.size * sizeof(uint64_t); }

size_t rc_circuit_bytes(const rc_circuit *circuit) {
    return circuit->nodes.size * sizeof(rc_node) + circuit->words.size * sizeof(uint32_t) +
           (circuit->counts.size + circuit->slots.size) * sizeof(uint64_t) + rc_circuit_key_bytes(circuit);
}

void rc_circuit_mark_children(const rc_circuit *circuit, uint32_t node, uint64_t *marks) {
    for (rc_row words = rc_circuit_words(circuit, node); words.begin < words.end;) {
        rc_row children = rc_branch_at(words.begin).children;
        for (const uint32_t *child = children.begin; child < children.end; child++)
            rc_bit_set(marks, *child);
        words.begin = children.end;
    }
}

/* Returns the number of key chunks that the marked nodes have. */
static size_t mark_reachable(const rc_circuit *circuit, const rc_node_references *references,
                             uint64_t *marks) {
    for (size_t i = 0; i < references->size; i++)
        rc_bit_set(marks, *references->items[i]);
    size_t chunks = 0;
    for (uint32_t node = (uint32_t)circuit->nodes.size; node-- > 0;) {
        if (!rc_bit(marks, node))
            continue;
        rc_circuit_mark_children(circuit, node, marks);
        chunks += circuit->nodes.items[node].key_size;
    }
    return chunks;
}

/* Moves a node down to the ends of the vectors, which are being filled again from their beginnings. */
static void move_down(rc_circuit *circuit, rc_node node, const uint32_t *numbers) {
    rc_node moved = node;
    moved.words = circuit->words.size;
    moved.count = circuit->counts.size;
    moved.key = circuit->keys.size;
    size_t limbs = RC_SLOT_HEAD + rc_amount_at(circuit->counts.items + node.count).size;
    uint32_t *words = circuit->words.items + moved.words;
    memmove(words, circuit->words.items + node.words, node.word_count * sizeof *words);
    memmove(circuit->counts.items + moved.count, circuit->counts.items + node.count,
            limbs * sizeof(mp_limb_t));
    memmove(circuit->keys.items + moved.key, circuit->keys.items + node.key,
            node.key_size * sizeof(uint64_t));
    circuit->words.size += node.word_count;
    circuit->counts.size += limbs;
    circuit->keys.size += node.key_size;
    circuit->nodes.items[circuit->nodes.size++] = moved;
    while (words < circuit->words.items + circuit->words.size) {
        rc_row children = rc_branch_at(words).children;
        for (words = children.begin; words < children.end; words++)
            *words = numbers[*words];
    }
}

#define trim(pool, vector) \
    ((vector).items = rc_reallocate(pool, (vector).items, (vector).size + 1, sizeof *(vector).items), \
     (vector).capacity = (vector).size + 1)

void rc_circuit_collect(rc_circuit *circuit, const rc_node_references *references, size_t key_bytes,
                        rc_pace *pace) {
    pace->ticks += rc_circuit_bytes(circuit) / 8;
    rc_release(circuit->slots);
    size_t total = circuit->nodes.size;
    uint64_t *marks = rc_new(circuit->pool, uint64_t, rc_words_for(total));
    uint32_t *numbers = rc_new(circuit->pool, uint32_t, total);
    size_t chunks = mark_reachable(circuit, references, marks);
    circuit->nodes.size = circuit->words.size = circuit->counts.size = circuit->keys.size = 0;
    for (size_t i = 0; i < total; i++) {
        if (!rc_bit(marks, i))
            continue;
        rc_node node = circuit->nodes.items[i];
        if (chunks * sizeof(uint64_t) > key_bytes) {
            chunks -= node.key_size;
            node.key_size = 0;
        }
        numbers[i] = (uint32_t)circuit->nodes.size;
        move_down(circuit, node, numbers);
    }
    for (size_t i = 0; i < references->size; i++)
        *references->items[i] = numbers[*references->items[i]];
    rc_free(numbers);
    rc_free(marks);
    trim(circuit->pool, circuit->nodes);
    trim(circuit->pool, circuit->words);
    trim(circuit->pool, circuit->counts);
    trim(circuit->pool, circuit->keys);
    rebuild_slots(circuit);
}
