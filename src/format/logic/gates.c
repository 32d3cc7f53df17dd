#include "format/logic/gates.h"

#include "base/error.h"
#include "base/limits.h"

#include <stdlib.h>
#include <string.h>

rc_gates rc_gates_new(rc_reading *reading) {
    return (rc_gates){.reading = reading, .pool = reading->scratch, .scratch = reading->scratch};
}

__attribute__((noreturn)) static void refuse_size(void) {
    rc_fail(RECOUNT_ERROR_LIMIT, "the encoding is past the limit of %d gates", RC_MAX_GATES);
}

void rc_gates_spend(rc_gates *gates, uint64_t steps) {
    gates->steps += steps;
    if (gates->steps > (uint64_t)RC_STEPS_PER_GATE * RC_MAX_GATES)
        refuse_size();
}

rc_gate *rc_gates_find(const rc_gates *gates, rc_signal signal) {
    signal = abs(signal);
    return signal > RC_MAX_VARIABLES && signal != RC_TRUE ? &gates->gates.items[signal - RC_MAX_VARIABLES - 1]
                                                          : NULL;
}

static uint32_t hash_of(const rc_gates *gates, const rc_gate *gate) {
    return rc_hash_words((const uint32_t *)gates->inputs.items + gate->first, gate->size) + gate->kind;
}

rc_gates_mark rc_gates_position(const rc_gates *gates) {
    return (rc_gates_mark){gates->gates.size, gates->inputs.size, gates->defined.size, gates->truth,
                           gates->steps};
}

void rc_gates_restore(rc_gates *gates, const rc_gates_mark *mark) {
    while (gates->defined.size > mark->defined)
        rc_gates_find(gates, rc_pop(gates->defined))->helper = 0;
    for (; gates->gates.size > mark->gates; gates->gates.size--)
        rc_hash_remove(&gates->index, hash_of(gates, &rc_last(gates->gates)),
                       (uint32_t)gates->gates.size - 1);
    gates->inputs.size = mark->inputs;
    gates->required.size = 0;
    gates->truth = mark->truth;
    gates->steps = mark->steps;
}

/* The gate whose inputs are the last of `inputs`, from `first` on. */
static rc_signal share(rc_gates *gates, rc_gate_kind kind, size_t first) {

    rc_gate gate = {.kind = kind, .first = (uint32_t)first, .size = (uint32_t)(gates->inputs.size - first)};
    uint32_t hash = hash_of(gates, &gate);
    rc_probe probe = rc_hash_probe(&gates->index, hash);
    for (uint32_t index; (index = rc_probe_next(&probe)) != RC_NONE;) {
        const rc_gate *held = &gates->gates.items[index];
        if (held->kind == kind && held->size == gate.size &&
            memcmp(gates->inputs.items + held->first, gates->inputs.items + first,
                   gate.size * sizeof(rc_signal)) == 0) {
            gates->inputs.size = first;
            return RC_MAX_VARIABLES + 1 + (int32_t)index;
        }
    }
    if (gates->gates.size == RC_MAX_GATES)
        refuse_size();
    rc_hash_reserve(gates->pool, &gates->index, gates->gates.size + 1);
    rc_push(gates->pool, gates->gates, gate);
    rc_hash_insert(gates->pool, &gates->index, hash, (uint32_t)gates->gates.size - 1);
    return RC_MAX_VARIABLES + (int32_t)gates->gates.size;
}

static rc_signal make(rc_gates *gates, rc_gate_kind kind, const rc_signal *inputs, size_t count) {
    rc_append(gates->pool, gates->inputs, inputs, count);
    return share(gates, kind, gates->inputs.size - count);
}

static int compare_signals(const void *a, const void *b) {
    return abs(*(const rc_signal *)a) - abs(*(const rc_signal *)b);
}

rc_signal rc_all(rc_gates *gates, const rc_signal *signals, size_t count) {
    if (count == 0)
        return RC_TRUE;
    rc_gates_spend(gates, count);
    size_t first = gates->inputs.size;
    rc_append(gates->pool, gates->inputs, signals, count);
    gates->inputs.size = first;
    rc_signal *inputs = gates->inputs.items + first;
    qsort(inputs, count, sizeof *inputs, compare_signals);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (inputs[i] == RC_FALSE || (kept > 0 && inputs[i] == -inputs[kept - 1]))
            return RC_FALSE;
        if (inputs[i] != RC_TRUE && (kept == 0 || inputs[i] != inputs[kept - 1]))
            inputs[kept++] = inputs[i];
    }
    if (kept <= 2)
        return rc_and(gates, kept > 0 ? inputs[0] : RC_TRUE, kept > 1 ? inputs[1] : RC_TRUE);
    gates->inputs.size += kept;
    return share(gates, RC_AND_GATE, first);
}

/* The two inputs of the AND gate that the signal negates, or NULL. */
static const rc_signal *negated_pair(const rc_gates *gates, rc_signal signal) {
    const rc_gate *gate = signal < 0 ? rc_gates_find(gates, signal) : NULL;
    return gate && gate->kind == RC_AND_GATE && gate->size == 2 ? gates->inputs.items + gate->first : NULL;
}

rc_signal rc_and(rc_gates *gates, rc_signal a, rc_signal b) {
    if (a == RC_FALSE || b == RC_FALSE || a == -b)
        return RC_FALSE;
    if (a == RC_TRUE || a == b)
        return b;
    if (b == RC_TRUE)
        return a;
    /* Generated files spell a multiplexer or an XOR as three ANDs; one gate does. */
    const rc_signal *left = negated_pair(gates, a);
    const rc_signal *right = negated_pair(gates, b);
    for (int i = 0; left && right && i < 4; i++)
        if (left[i / 2] == -right[i % 2])
            return -rc_ite(gates, left[i / 2], left[1 - i / 2], right[1 - i % 2]);
    return make(gates, RC_AND_GATE, abs(a) < abs(b) ? (rc_signal[]){a, b} : (rc_signal[]){b, a}, 2);
}

rc_signal rc_or(rc_gates *gates, rc_signal a, rc_signal b) { return -rc_and(gates, -a, -b); }

rc_signal rc_xor(rc_gates *gates, rc_signal a, rc_signal b) {
    rc_signal low = RC_MIN(abs(a), abs(b));
    rc_signal high = RC_MAX(abs(a), abs(b));
    rc_signal result = -low;
    if (low == high)
        result = RC_FALSE;
    else if (high != RC_TRUE)
        result = make(gates, RC_XOR_GATE, (rc_signal[]){low, high}, 2);
    return (a < 0) == (b < 0) ? result : -result;
}

rc_signal rc_ite(rc_gates *gates, rc_signal condition, rc_signal then, rc_signal otherwise) {
    if (condition < 0)
        return rc_ite(gates, -condition, otherwise, then);
    if (condition == RC_TRUE || then == otherwise)
        return then;
    if (then == -otherwise)
        return rc_xor(gates, condition, otherwise);
    if (then == RC_TRUE || then == condition)
        return rc_or(gates, condition, otherwise);
    if (then == RC_FALSE || then == -condition)
        return rc_and(gates, -condition, otherwise);
    if (otherwise == RC_TRUE || otherwise == -condition)
        return rc_or(gates, -condition, then);
    if (otherwise == RC_FALSE || otherwise == condition)
        return rc_and(gates, condition, then);
    rc_signal sign = then < 0 ? -1 : 1;
    return sign * make(gates, RC_ITE_GATE, (rc_signal[]){condition, sign * then, sign * otherwise}, 3);
}
