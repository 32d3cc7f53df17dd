/* From gates to clauses. Circuits are as deep as they are large, so the walks keep their own stacks. */
#include "base/error.h"
#include "base/limits.h"
#include "format/logic/gates.h"

/* Of a signal whose gate, if it is one, has been defined. */
static int32_t literal_of(const rc_gates *gates, rc_signal signal) {
    const rc_gate *gate = rc_gates_find(gates, signal);
    if (!gate)
        return signal;
    return signal < 0 ? -gate->helper : gate->helper;
}

static void put_definition(rc_gates *gates, const rc_gate *gate) {
    rc_i32s *clauses = &gates->reading->source->clauses;
    const rc_signal *inputs = gates->inputs.items + gate->first;
    int32_t out = gate->helper;
    if (gate->kind == RC_AND_GATE) {
        for (uint32_t i = 0; i < gate->size; i++) {
            int32_t implied[] = {-out, literal_of(gates, inputs[i]), 0};
            rc_append(gates->reading->pool, *clauses, implied, RC_COUNT_OF(implied));
        }
        rc_push(gates->reading->pool, *clauses, out);
        for (uint32_t i = 0; i < gate->size; i++)
            rc_push(gates->reading->pool, *clauses, -literal_of(gates, inputs[i]));
        rc_push(gates->reading->pool, *clauses, 0);
        return;
    }
    /* a xor b is: if a then not b else b. */
    int32_t test = literal_of(gates, inputs[0]);
    int32_t no = literal_of(gates, inputs[gate->size - 1]);
    int32_t yes = gate->kind == RC_XOR_GATE ? -no : literal_of(gates, inputs[1]);
    int32_t cases[] = {-test, -yes, out, 0, -test, yes, -out, 0, test, -no, out, 0, test, no, -out, 0};
    rc_append(gates->reading->pool, *clauses, cases, RC_COUNT_OF(cases));
}

int32_t rc_gates_new_helper(rc_gates *gates) {
    rc_source *source = gates->reading->source;
    if (source->variables == RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "the encoding is past the limit of %d variables", RC_MAX_VARIABLES);
    uint64_t helper = (uint64_t)++source->variables;
    rc_ranges_add(gates->reading->pool, &source->helpers, helper, helper + 1);
    return source->variables;
}

static bool is_undefined(const rc_gates *gates, rc_signal signal) {
    const rc_gate *gate = rc_gates_find(gates, signal);
    return gate && gate->helper == 0;
}

/* A helper's number is above those of its inputs. */
static void define(rc_gates *gates, rc_signal signal) {
    rc_i32s *pending = &gates->pending;
    pending->size = 0;
    rc_push(gates->pool, *pending, signal);
    while (pending->size > 0) {
        size_t size = pending->size;
        rc_gate *gate = rc_gates_find(gates, rc_last(*pending));
        for (uint32_t i = gate->size; i-- > 0 && gate->helper == 0;)
            if (is_undefined(gates, gates->inputs.items[gate->first + i]))
                rc_push(gates->pool, *pending, gates->inputs.items[gate->first + i]);
        if (pending->size > size)
            continue;
        pending->size--;
        if (gate->helper == 0) {
            rc_push(gates->pool, gates->defined, pending->items[pending->size]);
            gate->helper = rc_gates_new_helper(gates);
            put_definition(gates, gate);
        }
    }
}

int32_t rc_gates_literal(rc_gates *gates, rc_signal signal) {
    if (is_undefined(gates, signal))
        define(gates, signal);
    if (signal != RC_TRUE && signal != RC_FALSE)
        return literal_of(gates, signal);
    if (gates->truth == 0) {
        int32_t unit[] = {gates->truth = rc_gates_new_helper(gates), 0};
        rc_append(gates->reading->pool, gates->reading->source->clauses, unit, RC_COUNT_OF(unit));
    }
    return signal == RC_TRUE ? gates->truth : -gates->truth;
}

static void require_clause(rc_gates *gates, const rc_signal *signals, size_t count, int32_t sign) {
    for (size_t i = 0; i < count; i++)
        if (sign * signals[i] == RC_TRUE)
            return;
    for (size_t i = 0; i < count; i++) {
        if (is_undefined(gates, signals[i]))
            define(gates, signals[i]);
        if (sign * signals[i] != RC_FALSE)
            rc_push(gates->pool, gates->required, sign * literal_of(gates, signals[i]));
    }
    rc_push(gates->pool, gates->required, 0);
}

void rc_gates_require_any(rc_gates *gates, const rc_signal *signals, size_t count) {
    require_clause(gates, signals, count, 1);
}

static void require_gate(rc_gates *gates, const rc_gate *gate, int32_t sign) {
    const rc_signal *inputs = gates->inputs.items + gate->first;
    if (gate->kind != RC_AND_GATE) {
        rc_signal no = sign * inputs[gate->size - 1];
        rc_signal yes = gate->kind == RC_XOR_GATE ? -no : sign * inputs[1];
        rc_gates_require_any(gates, (rc_signal[]){-inputs[0], yes}, 2);
        rc_gates_require_any(gates, (rc_signal[]){inputs[0], no}, 2);
    } else if (sign < 0) {
        require_clause(gates, inputs, gate->size, -1);
    } else {
        for (uint32_t i = gate->size; i-- > 0;)
            rc_push(gates->pool, gates->splitting, inputs[i]);
    }
}

void rc_gates_require(rc_gates *gates, rc_signal signal) {
    gates->requirements++;
    gates->splitting.size = 0;
    rc_push(gates->pool, gates->splitting, signal);
    while (gates->splitting.size > 0) {
        rc_signal part = rc_pop(gates->splitting);
        rc_gate *gate = rc_gates_find(gates, part);
        int32_t sign = part < 0 ? -1 : 1;
        if (!gate || gate->helper != 0) {
            rc_gates_require_any(gates, &part, 1);
        } else if (gate->split != sign * gates->requirements) {
            gate->split = sign * gates->requirements;
            rc_gates_spend(gates, gate->size);
            require_gate(gates, gate, sign);
        }
    }
}

void rc_gates_deliver(rc_gates *gates) {
    rc_reading *reading = gates->reading;
    rc_append(reading->pool, reading->source->clauses, gates->required.items, gates->required.size);
    gates->required.size = 0;
}

void rc_gates_encode_part(rc_gates *gates, rc_slice place, const char *kind, void (*step)(void *context),
                          void *context) {
    rc_reading *reading = gates->reading;
    gates->required.size = 0;
    if (!rc_reading_attempt(reading, place, step, context))
        return;
    rc_reading_note_constraint(reading, place, kind, gates->required.items, gates->required.size);
    rc_gates_deliver(gates);
}
