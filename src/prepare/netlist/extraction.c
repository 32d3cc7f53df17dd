#include "prepare/netlist/extraction.h"

#include "prepare/netlist/batch.h"
#include "prepare/netlist/target.h"

#include <stdlib.h>

rc_extraction *rc_extraction_new(rc_pool *pool, const rc_working *working) {
    rc_extraction *extraction = rc_new(pool, rc_extraction, 1);
    *extraction = (rc_extraction){.pool = pool,
                                  .working = working,
                                  .netlist = rc_netlist_new(pool),
                                  .reader = rc_batch_reader_new(pool)};
    return extraction;
}

static void drop_last_batch(rc_extraction *extraction) {
    rc_batch_mark *batch = &rc_pop(extraction->batches);
    while (extraction->variables.size > batch->variables) {
        uint32_t variable = rc_pop(extraction->variables);
        extraction->signals.items[variable] = RC_NONE;
        rc_bit_clear(extraction->defined.items, variable);
    }
    extraction->required.size = batch->required;
    extraction->gate_clauses = batch->gate_clauses;
    extraction->other_clauses = batch->other_clauses;
    for (size_t i = batch->ids.size; i-- > 0;)
        rc_ranges_remove(extraction->pool, &extraction->ids, batch->ids.items[i].first,
                         batch->ids.items[i].end);
    rc_release(batch->ids);
}

static void drop_batches(rc_extraction *extraction) {
    while (extraction->batches.size > 0)
        drop_last_batch(extraction);
}

static bool add_batch(rc_extraction *extraction, const rc_ranges *wanted, rc_ticks *ticks) {
    if (rc_ranges_include(&extraction->ids, wanted))
        return true;
    rc_push(extraction->pool, extraction->batches,
            (rc_batch_mark){.variables = extraction->variables.size,
                            .required = extraction->required.size,
                            .gate_clauses = extraction->gate_clauses,
                            .other_clauses = extraction->other_clauses});
    rc_ranges *ids = &rc_last(extraction->batches).ids;
    rc_ranges_subtract(extraction->pool, ids, wanted, &extraction->ids);
    rc_ranges_unite(extraction->pool, &extraction->ids, ids);
    if (rc_batch_read(extraction, ids, ticks))
        return true;
    drop_last_batch(extraction);
    return false;
}

static bool has_weighted_gate(const rc_extraction *extraction) {
    const rc_working *working = extraction->working;
    for (size_t i = 0; i < working->weighted.size; i++)
        if (working->weighted.items[i] & rc_bitset_word(&working->projected, i) &
            rc_bitset_word(&extraction->defined, i))
            return true;
    return false;
}

bool rc_extraction_follow(rc_extraction *extraction, rc_ticks *ticks) {
    const rc_working *working = extraction->working;
    while (extraction->signals.size < rc_working_width(working))
        rc_push(extraction->pool, extraction->signals, RC_NONE);
    rc_resize(extraction->pool, extraction->defined, rc_words_for(extraction->signals.size));
    extraction->thorough = false;
    if (has_weighted_gate(extraction))
        drop_batches(extraction);
    while (!rc_ranges_include(&working->question.constraints, &extraction->ids))
        drop_last_batch(extraction);
    return add_batch(extraction, &working->outermost, ticks) &&
           add_batch(extraction, &working->innermost, ticks) &&
           add_batch(extraction, &working->question.constraints, ticks);
}

bool rc_extraction_restart(rc_extraction *extraction, rc_ticks *ticks) {
    drop_batches(extraction);
    extraction->thorough = true;
    return add_batch(extraction, &extraction->working->question.constraints, ticks);
}

rc_signal rc_extraction_signal(rc_extraction *extraction, int32_t literal) {
    rc_lit known = rc_working_literal(extraction->working, literal);
    rc_signal signal = known == RC_NONE ? RC_NONE : extraction->signals.items[rc_lit_variable(known)];
    return (signal != RC_NONE ? signal : rc_netlist_input(extraction->netlist, abs(literal))) ^ (literal < 0);
}

rc_u32s rc_extraction_target(rc_extraction *extraction, rc_pool *pool) {
    const rc_working *working = extraction->working;
    rc_u32s target = {0};
    rc_assign(pool, target, extraction->required.items, extraction->required.size);
    for (size_t i = 0; i < working->question.assumptions.size; i++)
        rc_push(pool, target, rc_extraction_signal(extraction, working->question.assumptions.items[i]));
    for (size_t i = 0; i < working->weighted.size; i++)
        for (uint64_t word = working->weighted.items[i] & rc_bitset_word(&working->projected, i); word != 0;
             word &= word - 1)
            for (int sign = -1; sign <= 1; sign += 2) {
                int32_t literal = sign * rc_working_original(working, rc_lowest_bit(i, word));
                mpq_srcptr weight = rc_formula_weight(working->store, literal);
                if (weight && mpq_sgn(weight) == 0)
                    rc_push(pool, target, rc_extraction_signal(extraction, -literal));
            }
    return target;
}

static bool is_projected(const rc_extraction *extraction, int32_t variable) {
    return rc_ranges_contain(&extraction->working->question.projection, (uint64_t)variable);
}

int32_t rc_extraction_hidden_input(rc_extraction *extraction, rc_pool *pool, rc_lits target,
                                   uint64_t *fixed_count) {
    rc_netlist *netlist = extraction->netlist;
    const rc_i32s *inputs = &netlist->inputs.variables;
    size_t projected = 0;
    while (projected < inputs->size && is_projected(extraction, inputs->items[projected]))
        projected++;
    if (projected == inputs->size)
        return 0;
    rc_u32s read = {0};
    rc_bitset fixed = {0};
    rc_assign(pool, read, target.items, target.size);
    rc_conjuncts_simplify(netlist, pool, &read, true);
    if (read.size > 0 && read.items[0] == RC_SIGNAL_FALSE)
        return 0;
    for (size_t i = 0; i < read.size; i++)
        if (!rc_netlist_is_gate(netlist, read.items[i])) {
            rc_bitset_add(pool, &fixed, rc_lit_variable(read.items[i]));
            *fixed_count += !is_projected(extraction, rc_netlist_at(netlist, read.items[i]).latest);
        }
    for (size_t i = 0; i < extraction->defined.size; i++)
        for (uint64_t word =
                 extraction->defined.items[i] & rc_bitset_word(&extraction->working->projected, i);
             word != 0; word &= word - 1)
            rc_push(pool, read, extraction->signals.items[rc_lowest_bit(i, word)]);
    rc_u32s cone = {0};
    rc_netlist_cone(netlist, rc_lits_of(&read), (rc_cone_edge){.known = &fixed}, pool, &cone);
    for (size_t i = 0; i < cone.size; i++) {
        rc_netlist_node node = netlist->nodes.items[cone.items[i]];
        if (node.left == RC_NONE && node.latest != 0 && !is_projected(extraction, node.latest))
            return node.latest;
    }
    return 0;
}

uint64_t rc_extraction_projected_gates(const rc_extraction *extraction) {
    uint64_t count = 0;
    for (size_t i = 0; i < extraction->defined.size; i++)
        count += (uint64_t)__builtin_popcountll(extraction->defined.items[i] &
                                                rc_bitset_word(&extraction->working->projected, i));
    return count;
}
