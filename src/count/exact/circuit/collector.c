#include "count/exact/circuit/collector.h"

#include <assert.h>
#include <string.h>

void rc_collector_start(rc_collector *collector, size_t most_key_bytes) {
    rc_circuit *circuit = collector->circuit;
    assert(!rc_collector_is_running(collector));
    rc_hash_release(&circuit->index);
    collector->total = collector->unmarked = circuit->nodes.size;
    collector->key_bytes = 0;
    collector->most_key_bytes = most_key_bytes;
    collector->numbers = rc_new(circuit->pool, uint32_t, collector->total);
    collector->marks = rc_new(circuit->pool, uint64_t, rc_words_for(collector->total));
    for (size_t i = 0; i < collector->references.size; i++)
        rc_bit_set(collector->marks, *collector->references.items[i]);
}

static void mark_next(rc_collector *collector, rc_ticks *ticks) {
    rc_circuit *circuit = collector->circuit;
    uint32_t node = (uint32_t)--collector->unmarked;
    if (rc_bit(collector->marks, node)) {
        rc_circuit_mark_children(circuit, node, collector->marks);
        collector->key_bytes += circuit->nodes.items[node].key_size * sizeof(uint64_t);
        ticks->spent += circuit->nodes.items[node].word_count / 4;
    }
    if (node == 0)
        circuit->nodes.size = circuit->words.size = circuit->counts.size = circuit->keys.size = 0;
}

/* Moves a node down to the ends of the vectors, which are being filled again from their beginnings. */
static void move_down(rc_circuit *circuit, rc_node node, const uint32_t *numbers) {
    rc_node moved = node;
    moved.words = circuit->words.size;
    moved.count = circuit->counts.size;
    moved.key = circuit->keys.size;
    size_t limbs = RC_SLOT_HEAD + rc_value_at(circuit->counts.items + node.count).size;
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
        rc_list children = rc_branch_at(words).children;
        for (words = children.begin; words < children.end; words++)
            *words = numbers[*words];
    }
}

static void move_next(rc_collector *collector, rc_ticks *ticks) {
    rc_circuit *circuit = collector->circuit;
    size_t number = collector->moved++;
    if (!rc_bit(collector->marks, number))
        return;
    rc_node node = circuit->nodes.items[number];
    if (collector->key_bytes > collector->most_key_bytes) {
        collector->key_bytes -= node.key_size * sizeof(uint64_t);
        node.key_size = 0;
    }
    collector->numbers[number] = (uint32_t)circuit->nodes.size;
    if (node.key_size > 0)
        rc_hash_insert(circuit->pool, &circuit->index, node.hash, collector->numbers[number]);
    move_down(circuit, node, collector->numbers);
    ticks->spent += node.word_count / 2 + node.key_size;
}

#define trim(pool, vector) \
    ((vector).items = rc_reallocate(pool, (vector).items, (vector).size + 1, sizeof *(vector).items), \
     (vector).capacity = (vector).size + 1)

static void finish(rc_collector *collector) {
    rc_circuit *circuit = collector->circuit;
    while (collector->references.size > 0) {
        uint32_t *reference = rc_pop(collector->references);
        assert(rc_bit(collector->marks, *reference));
        *reference = collector->numbers[*reference];
    }
    rc_free(collector->numbers);
    rc_free(collector->marks);
    *collector = (rc_collector){.circuit = circuit, .references = collector->references};
    trim(circuit->pool, circuit->nodes);
    trim(circuit->pool, circuit->words);
    trim(circuit->pool, circuit->counts);
    trim(circuit->pool, circuit->keys);
}

void rc_collector_step(rc_collector *collector, rc_ticks *ticks) {
    for (unsigned i = 0; i < ticks->tuning->collected_per_step && collector->moved < collector->total; i++) {
        (collector->unmarked > 0 ? mark_next : move_next)(collector, ticks);
        ticks->spent += 2;
    }
    if (collector->moved == collector->total)
        finish(collector);
}
