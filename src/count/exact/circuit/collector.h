/* Keeps only the nodes that some references reach, and renumbers them. That takes long in a large circuit, so
 * it goes in steps; between them the circuit answers rc_collector_count and nothing else. */
#ifndef RC_COUNT_EXACT_CIRCUIT_COLLECTOR_H
#define RC_COUNT_EXACT_CIRCUIT_COLLECTOR_H

#include "count/exact/circuit/circuit.h"

typedef RC_VECTOR(uint32_t *) rc_node_references;

typedef struct rc_collector {
    rc_circuit *circuit;
    rc_node_references references; /* the caller's to fill; they must stay in place until the end */
    size_t total;                  /* nodes at the start */
    size_t unmarked, moved;        /* marking goes down from the total, and then moving goes up to it */
    size_t key_bytes, most_key_bytes;
    uint64_t *marks;
    uint32_t *numbers;
} rc_collector;

/* It will drop the keys of the oldest nodes until `most_key_bytes` are left. */
void rc_collector_start(rc_collector *collector, size_t most_key_bytes);

static inline bool rc_collector_is_running(const rc_collector *collector) { return collector->marks != NULL; }

void rc_collector_step(rc_collector *collector, rc_ticks *ticks);

/* The count of the node that a reference names, whether or not the collector is running. */
static inline rc_circuit_value rc_collector_count(const rc_collector *collector, uint32_t node) {
    return rc_circuit_count(collector->circuit, node < collector->moved ? collector->numbers[node] : node);
}

#endif
