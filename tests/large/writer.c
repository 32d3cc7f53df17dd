#include "large/writer.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_PARITY_AS_CLAUSES = 5 };

static state held;

const state *written(void) { return &held; }

void writer_start(writer *out, script *result, rc_random *dice, int32_t size, bool shuffled) {
    *out = (writer){.dice = dice, .script = result, .size = size, .native_parities = one_in(dice, 2)};
    result->size = result->literal_count = 0;
    state_clear(&held);
    for (int32_t i = 0; i < MOST_VARIABLES; i++) {
        int32_t other = shuffled && i < size ? below(dice, i + 1) : i;
        out->numbers[i] = out->numbers[other];
        out->numbers[other] = i + 1;
    }
}

void emit(writer *out, step next, span literals) {
    script *steps = out->script;
    if (steps->size == MOST_STEPS || steps->literal_count + literals.size >= MOST_LITERALS)
        return;
    next.first = steps->literal_count;
    next.size = literals.size;
    for (size_t i = 0; i < literals.size; i++)
        steps->literals[next.first + i] = literals.items[i];
    steps->steps[steps->size] = next;
    line whole = line_of(steps, steps->size, NULL);
    if (state_apply(&held, &whole)) {
        steps->size++;
        steps->literal_count += literals.size;
    }
}

void emit_parity(writer *out, span literals) {
    if (out->native_parities || literals.size > LONGEST_PARITY_AS_CLAUSES) {
        emit(out, (step){.command = XOR}, literals);
        return;
    }
    int32_t clause[LONGEST_PARITY_AS_CLAUSES];
    for (unsigned negated = 0; negated < 1U << literals.size; negated++) {
        for (size_t i = 0; i < literals.size; i++)
            clause[i] = negated >> i & 1 ? -literals.items[i] : literals.items[i];
        if (!__builtin_parity(negated))
            emit_clause(out, (span){clause, literals.size});
    }
}

bool is_planted(const writer *out, int32_t literal) { return out->planted[abs(literal)] == (literal > 0); }

int32_t new_variable(writer *out, bool planted) {
    if (out->used == MOST_VARIABLES)
        abort();
    int32_t variable = out->numbers[out->used++];
    out->planted[variable] = planted;
    return variable;
}

int32_t new_input(writer *out, bool planted) {
    return out->inputs[out->input_count++] = new_variable(out, planted);
}

static bool planted_output(const writer *out, gate_kind kind, span inputs) {
    size_t high = 0;
    for (size_t i = 0; i < inputs.size; i++)
        high += is_planted(out, inputs.items[i]);
    if (kind == CHOICE)
        return is_planted(out, inputs.items[is_planted(out, inputs.items[0]) ? 1 : 2]);
    if (kind == AND)
        return high == inputs.size;
    return kind == PARITY ? high % 2 == 1 : high >= 2;
}

int32_t emit_gate(writer *out, gate_kind kind, span inputs) {
    const int32_t *in = inputs.items;
    int32_t output = new_variable(out, planted_output(out, kind, inputs));
    int32_t all[MOST_GATE_INPUTS + 1] = {kind == AND ? output : -output};
    for (size_t i = 0; i < inputs.size; i++) {
        all[i + 1] = kind == AND ? -in[i] : in[i];
        if (kind == AND)
            emit_clause(out, SPAN(-output, in[i]));
    }
    if (kind == AND)
        emit_clause(out, (span){all, inputs.size + 1});
    if (kind == PARITY)
        emit_parity(out, (span){all, inputs.size + 1});
    for (int32_t sign = -1; kind == CHOICE && sign <= 1; sign += 2) {
        emit_clause(out, SPAN(-in[0], -sign * in[1], sign * output));
        emit_clause(out, SPAN(in[0], -sign * in[2], sign * output));
    }
    for (int32_t sign = -1; kind == MAJORITY && sign <= 1; sign += 2)
        for (size_t i = 0; i < 3; i++)
            emit_clause(out, SPAN(-sign * in[i], -sign * in[(i + 1) % 3], sign * output));
    return output;
}
