/* When the builder collects its circuit, and how it stays within its memory. */
#include "count/exact/builder.h"

bool rc_builder_has_room_for_team(rc_builder *builder) {
    builder->attempt.alone = 4 * rc_circuit_bytes(&builder->circuit) > rc_builder_circuit_room(builder);
    return !builder->attempt.alone;
}

void rc_builder_drop_team(rc_builder *builder) {
    rc_team_free(builder->team);
    builder->team = NULL;
}

/* It renumbers the nodes, which a team could not follow. */
static void collect(rc_builder *builder, size_t key_bytes) {
    rc_builder_drop_team(builder);
    rc_node_references *references = &builder->collector.references;
    rc_conjoined_cut(&builder->conjoined, SIZE_MAX);
    for (size_t i = 0; i < builder->roots.size; i++)
        rc_push(builder->pool, *references, &builder->roots.items[i]);
    for (size_t i = 0; i < builder->conjoined.roots.size; i++)
        rc_push(builder->pool, *references, &builder->conjoined.roots.items[i]);
    rc_compiler_references(&builder->compiler, references);
    rc_collector_start(&builder->collector, key_bytes);
}

bool rc_builder_finish_collection(rc_builder *builder) {
    while (!rc_ticks_over(builder->ticks)) {
        if (!rc_collector_is_running(&builder->collector))
            return true;
        rc_collector_step(&builder->collector, builder->ticks);
        builder->collected = rc_circuit_bytes(&builder->circuit);
    }
    return false;
}

void rc_builder_collect_if_grown(rc_builder *builder) {
    if (rc_circuit_bytes(&builder->circuit) >
        2 * builder->collected + builder->ticks->tuning->uncollected_bytes)
        collect(builder, SIZE_MAX);
}

/* Vectors may hold twice their size, so the circuit gets half of what the rest leaves. */
size_t rc_builder_circuit_room(const rc_builder *builder) {
    size_t rest = rc_pool_bytes(builder->pool) - rc_pool_bytes(builder->circuit.pool);
    return builder->memory > rest ? (builder->memory - rest) / 2 : 0;
}

/* The second thread goes first, then earlier roots, then keys; the nodes below the search cannot go. */
void rc_builder_keep_within_memory(rc_builder *builder) {
    if (builder->team && rc_circuit_bytes(&builder->circuit) >= rc_builder_circuit_room(builder))
        rc_builder_drop_team(builder);
    size_t room = rc_builder_circuit_room(builder);
    size_t bytes = rc_circuit_bytes(&builder->circuit);
    builder->full = builder->squeezed && bytes >= room - room / 16;
    builder->squeezed = !builder->squeezed && bytes >= room;
    builder->next_weighing = builder->squeezed ? 0 : bytes + room / 32 + 1;
    if (builder->squeezed) {
        size_t nodes = bytes - rc_circuit_key_bytes(&builder->circuit);
        builder->roots.size = 0;
        collect(builder, room > nodes ? RC_MAX((room - nodes) / 2, room / 16) : room / 16);
    } else if (!builder->full &&
               bytes > builder->collected + builder->ticks->tuning->search_collection_bytes) {
        collect(builder, rc_circuit_key_bytes(&builder->circuit) / 2);
    }
}
