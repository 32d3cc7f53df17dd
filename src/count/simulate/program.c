#include "count/simulate/program.h"

/* The fewest instructions between two looks at whether any trial is still alive. */
enum { CHECK_SPACING = 32, TICKS_PER_NODE = 8 };

/* In place of the last reader, for a node that keeps its slot to the end. */
#define KEPT UINT32_MAX

typedef struct assembler {
    rc_pool *pool;
    rc_program program;
    uint32_t *operands, *last_readers; /* by node */
    rc_u32s free_slots;
    size_t last_check;
} assembler;

static uint32_t take_slot(assembler *code) {
    return code->free_slots.size > 0 ? rc_pop(code->free_slots) : code->program.slots++;
}

static rc_lit operand_of(const assembler *code, rc_signal signal) {
    return code->operands[rc_lit_variable(signal)] ^ rc_lit_negated(signal);
}

static void release_after(assembler *code, uint32_t node, uint32_t reader) {
    if (code->last_readers[node] == reader && code->operands[node] > RC_SIGNAL_TRUE)
        rc_push(code->pool, code->free_slots, rc_lit_variable(code->operands[node]));
}

static void emit(assembler *code, rc_instruction instruction) {
    rc_push(code->pool, code->program.instructions, instruction);
}

static void compute(assembler *code, uint32_t index, rc_netlist_node node) {
    rc_instruction instruction = {0, RC_NONE, (uint32_t)code->program.inputs.size};
    if (node.left == RC_NONE) {
        rc_push(code->pool, code->program.inputs, node.latest);
    } else {
        instruction = (rc_instruction){0, operand_of(code, node.left), operand_of(code, node.right)};
        release_after(code, rc_lit_variable(node.left), index);
        release_after(code, rc_lit_variable(node.right), index);
    }
    instruction.slot = take_slot(code);
    code->operands[index] = rc_lit_of(instruction.slot, false);
    emit(code, instruction);
}

/* Slot 1 has the trials that are still alive. */
static void conjoin(assembler *code, rc_signal conjunct) {
    rc_lit alive = code->program.outputs.items[0];
    emit(code, (rc_instruction){1, alive, operand_of(code, conjunct)});
    alive = code->program.outputs.items[0] = rc_lit_of(1, false);
    if (code->program.instructions.size < code->last_check + CHECK_SPACING)
        return;
    code->last_check = code->program.instructions.size;
    emit(code, (rc_instruction){0, alive, RC_NONE});
}

static void note_readers(assembler *code, const rc_netlist *netlist, const rc_u32s *cone, rc_lits watched) {
    for (size_t i = 0; i < cone->size; i++) {
        uint32_t index = cone->items[i];
        rc_netlist_node node = netlist->nodes.items[index];
        code->last_readers[index] = index;
        if (node.left != RC_NONE)
            code->last_readers[rc_lit_variable(node.left)] = code->last_readers[rc_lit_variable(node.right)] =
                index;
    }
    for (size_t i = 0; i < watched.size; i++)
        code->last_readers[rc_lit_variable(watched.items[i])] = KEPT;
}

rc_program rc_program_new(rc_pool *pool, rc_netlist *netlist, rc_lits conjuncts, rc_lits watched,
                          rc_ticks *ticks) {
    rc_pool *scratch = rc_pool_new(pool);
    assembler code = {pool,
                      {.slots = 2},
                      rc_new(scratch, uint32_t, netlist->nodes.size),
                      rc_new(scratch, uint32_t, netlist->nodes.size),
                      .last_check = 0};
    rc_push(pool, code.program.outputs, RC_SIGNAL_TRUE);
    rc_bitset constant = {0};
    rc_u32s read = {0};
    rc_bitset_add(scratch, &constant, 0);
    for (size_t i = 0; i < conjuncts.size; i++) {
        rc_signal signal = conjuncts.items[i];
        if (signal == RC_SIGNAL_FALSE) {
            code.program.outputs.items[0] = RC_SIGNAL_FALSE;
        } else if (rc_netlist_is_gate(netlist, signal)) {
            rc_push(scratch, read, signal);
        } else {
            rc_push(pool, code.program.fixed, rc_netlist_literal(netlist, signal));
            rc_bitset_add(scratch, &constant, rc_lit_variable(signal));
            code.operands[rc_lit_variable(signal)] =
                rc_lit_negated(signal) ? RC_SIGNAL_FALSE : RC_SIGNAL_TRUE;
        }
    }
    size_t asserted = read.size;
    for (size_t i = 0; i < watched.size; i++)
        if (rc_netlist_is_gate(netlist, watched.items[i]))
            rc_push(scratch, read, watched.items[i]);
    rc_u32s cone = {0};
    rc_netlist_cone(netlist, rc_lits_of(&read), (rc_cone_edge){.known = &constant}, scratch, &cone);
    note_readers(&code, netlist, &cone, watched);
    for (size_t i = 0, next = 0; i < cone.size; i++) {
        uint32_t index = cone.items[i];
        compute(&code, index, netlist->nodes.items[index]);
        if (next < asserted && rc_lit_variable(read.items[next]) == index)
            conjoin(&code, read.items[next++]);
        release_after(&code, index, index);
    }
    for (size_t i = 0; i < watched.size; i++) {
        uint32_t node = rc_lit_variable(watched.items[i]);
        bool computed = code.operands[node] != 0 || rc_bitset_has(&constant, node);
        rc_push(pool, code.program.outputs, computed ? operand_of(&code, watched.items[i]) : RC_NONE);
    }
    ticks->spent += 1 + TICKS_PER_NODE * (cone.size + watched.size);
    rc_release(code.free_slots);
    rc_pool_free(scratch);
    return code.program;
}
