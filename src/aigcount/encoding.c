#include "aigcount/encoding.h"

#include <stdlib.h>

/* A line costs the server more than a clause does, but it cannot start on one before it has all of it. */
enum { GATES_PER_LINE = 512 };

static int new_choice(void *context) {
    rc_circuit_encoding *self = context;
    int variable = ++self->variables;
    if (self->projection.size > 0 && rc_last(self->projection).last == variable - 1)
        rc_last(self->projection).last = variable;
    else
        rc_push(self->server->pool, self->projection, (rc_variable_range){variable, variable});
    self->choices++;
    self->fair_choices++;
    return variable;
}

static void end_line(rc_circuit_encoding *self) {
    if (self->gates_on_line > 0)
        rc_child_end_edit(self->server);
    self->gates_on_line = 0;
}

/* Spelt backwards from the end of a buffer: printf would take more time than all else in this program. */
static void write_literals(FILE *out, const int *literals, size_t count) {
    char text[sizeof " -2147483648" * 16], *end = text + sizeof text, *at = end;
    for (size_t i = count; i-- > 0;) {
        int rest = abs(literals[i]);
        do
            *--at = (char)('0' + rest % 10);
        while ((rest /= 10) > 0);
        if (literals[i] < 0)
            *--at = '-';
        *--at = ' ';
    }
    fwrite(at, 1, (size_t)(end - at), out);
}

static int new_gate(void *context, int left, int right) {
    rc_circuit_encoding *self = context;
    int gate = ++self->variables;
    const int clauses[] = {-gate, left, 0, -gate, right, 0, gate, -left, -right, 0};
    if (self->gates_on_line++ == 0)
        fputs("add", self->server->requests);
    write_literals(self->server->requests, clauses, RC_COUNT_OF(clauses));
    if (self->gates_on_line == GATES_PER_LINE)
        end_line(self);
    return gate;
}

rc_circuit_encoding *rc_encoding_start(rc_child_server *server, const rc_aiger *circuit,
                                       const rc_bias *biases) {
    rc_circuit_encoding *self = rc_new(server->pool, rc_circuit_encoding, 1);
    *self = (rc_circuit_encoding){.server = server, .biases = biases, .variables = RC_ALWAYS};
    fprintf(server->requests, "add %d", RC_ALWAYS);
    rc_child_end_edit(server);
    self->steps = rc_unrolling_start(server->pool, circuit, (rc_signal_maker){self, new_choice, new_gate});
    return self;
}

static void write_projection(const rc_circuit_encoding *self) {
    fputs(self->choices > 0 ? "project" : "project none", self->server->requests);
    for (size_t i = 0; i < self->projection.size; i++)
        fprintf(self->server->requests, " %d..%d", self->projection.items[i].first,
                self->projection.items[i].last);
    rc_child_end_edit(self->server);
}

static void write_weight(rc_child_server *server, int literal, const char *weight) {
    fprintf(server->requests, "weight %d %s", literal, weight);
    rc_child_end_edit(server);
}

void rc_encoding_add_step(rc_circuit_encoding *self) {
    const rc_aiger *circuit = self->steps.circuit;
    rc_unrolling_advance(&self->steps);
    end_line(self);
    write_projection(self);
    for (unsigned i = 0; i < circuit->input_count; i++) {
        if (!self->biases[i].high)
            continue;
        int variable = rc_unrolling_signal(&self->steps, circuit->inputs[i]);
        write_weight(self->server, variable, self->biases[i].high);
        write_weight(self->server, -variable, self->biases[i].low);
        self->fair_choices--;
    }
}
