#include "aiger.h"

#include "fail.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VARIABLES = 1 << 26 };
enum { VARIABLES, INPUTS, LATCHES, OUTPUTS, GATES, BAD, CONSTRAINTS, JUSTICE, FAIRNESS, HEADER_FIELDS };

typedef enum definition { UNDEFINED, KNOWN, GATE, GATE_IN_PROGRESS } definition;

typedef struct reader {
    FILE *file;
    const char *path;
    unsigned line; /* the last one read */
    bool binary;
    unsigned variables;
    unsigned char *defined; /* a definition for each variable */
} reader;

__attribute__((noreturn)) static void refuse(const reader *in, const char *cause) {
    fail("%s:%u: %s", in->path, in->line, cause);
}

/* Reads the next line that is not blank, which has `fewest` to `most` numbers. Those that it lacks stay as
 * they are. */
static void read_numbers(reader *in, unsigned *numbers, int fewest, int most) {
    in->line++;
    int count = 0;
    for (int c = getc(in->file); count == 0 || (c != '\n' && c != EOF);) {
        if (c == EOF)
            refuse(in, ferror(in->file) ? strerror(errno) : "the file ends too early");
        if (c == ' ' || c == '\t' || c == '\r' || c == '\n') {
            in->line += c == '\n';
            c = getc(in->file);
            continue;
        }
        if (c < '0' || c > '9' || count == most)
            refuse(in, count == most ? "the line is too long" : "a number was expected");
        unsigned number = 0;
        for (; c >= '0' && c <= '9'; c = getc(in->file)) {
            number = 10 * number + (unsigned)(c - '0');
            if (number > 2 * MOST_VARIABLES + 1)
                refuse(in, "a number is too large");
        }
        numbers[count++] = number;
    }
    if (count < fewest)
        refuse(in, "the line has too few numbers");
}

static unsigned checked(const reader *in, unsigned literal) {
    if (literal / 2 > in->variables)
        refuse(in, "a literal is larger than the header allows");
    return literal;
}

static void define(reader *in, unsigned literal, definition kind) {
    if (checked(in, literal) % 2 == 1 || in->defined[literal / 2] != UNDEFINED)
        refuse(in, "a negated literal, a constant or a variable that is in use cannot be defined");
    in->defined[literal / 2] = (unsigned char)kind;
}

static unsigned *read_literals(reader *in, unsigned count) {
    unsigned *literals = allocate(count, sizeof *literals);
    for (unsigned i = 0; i < count; i++) {
        read_numbers(in, &literals[i], 1, 1);
        checked(in, literals[i]);
    }
    return literals;
}

static void read_header(reader *in, unsigned header[HEADER_FIELDS]) {
    char word[4] = "";
    if (fread(word, 1, 3, in->file) == 3 && strcmp(word, "\xEF\xBB\xBF") == 0)
        word[fread(word, 1, 3, in->file)] = '\0';
    in->binary = strcmp(word, "aig") == 0;
    if (ferror(in->file))
        fail("%s: %s", in->path, strerror(errno));
    if (!in->binary && strcmp(word, "aag") != 0)
        fail("%s: this is not AIGER, which starts with 'aag' or 'aig'", in->path);
    read_numbers(in, header, GATES + 1, HEADER_FIELDS);
    if (header[VARIABLES] > MOST_VARIABLES)
        refuse(in, "the circuit has too many variables");
    if (header[INPUTS] + header[LATCHES] + header[GATES] > header[VARIABLES])
        refuse(in, "the header has more inputs, latches and gates than variables");
    if (in->binary && header[INPUTS] + header[LATCHES] + header[GATES] < header[VARIABLES])
        refuse(in, "in the binary form, the inputs, latches and gates must add up to the variables");
    in->variables = header[VARIABLES];
    in->defined = allocate(in->variables + 1, 1);
    in->defined[0] = KNOWN;
}

static void read_inputs(reader *in, aiger *circuit) {
    circuit->inputs = allocate(circuit->input_count, sizeof *circuit->inputs);
    for (unsigned i = 0; i < circuit->input_count; i++) {
        circuit->inputs[i] = 2 * (i + 1);
        if (!in->binary)
            read_numbers(in, &circuit->inputs[i], 1, 1);
        define(in, circuit->inputs[i], KNOWN);
    }
}

static void read_latches(reader *in, aiger *circuit) {
    circuit->latches = allocate(circuit->latch_count, sizeof *circuit->latches);
    int implied = in->binary ? 1 : 0;
    for (unsigned i = 0; i < circuit->latch_count; i++) {
        unsigned numbers[3] = {2 * (circuit->input_count + i + 1), 0, 0};
        read_numbers(in, numbers + implied, 2 - implied, 3 - implied);
        define(in, numbers[0], KNOWN);
        if (numbers[2] > 1 && numbers[2] != numbers[0])
            refuse(in, "a latch resets to 0, 1 or itself");
        circuit->latches[i] = (aiger_latch){numbers[0], checked(in, numbers[1]), numbers[2]};
    }
}

/* Liveness has no finite counterexamples to count. */
static void skip_liveness(reader *in, const unsigned header[HEADER_FIELDS]) {
    uint64_t lines = header[FAIRNESS];
    unsigned number = 0;
    for (unsigned i = 0; i < header[JUSTICE]; i++) {
        read_numbers(in, &number, 1, 1);
        lines += number;
    }
    for (; lines > 0; lines--)
        read_numbers(in, &number, 1, 1);
}

/* The binary form gives each operand as its distance below the literal before, in groups of seven bits. */
static unsigned read_operand(reader *in, unsigned above) {
    uint64_t distance = 0;
    for (int shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
        if ((byte = getc(in->file)) == EOF)
            fail("%s: the file ends among its gates", in->path);
        distance |= (uint64_t)(byte & 0x7f) << shift;
        if (distance > above || shift > 28)
            fail("%s: a gate is malformed", in->path);
    }
    return above - (unsigned)distance;
}

/* The result is indexed by variable. */
static aiger_gate *read_gates(reader *in, const aiger *circuit) {
    aiger_gate *gates = allocate(in->variables + 1, sizeof *gates);
    for (unsigned i = 0; i < circuit->gate_count; i++) {
        unsigned numbers[3] = {2 * (circuit->input_count + circuit->latch_count + i + 1), 0, 0};
        if (in->binary) {
            numbers[1] = read_operand(in, numbers[0]);
            numbers[2] = read_operand(in, numbers[1]);
        } else {
            read_numbers(in, numbers, 3, 3);
        }
        define(in, numbers[0], GATE);
        gates[numbers[0] / 2] = (aiger_gate){numbers[0], checked(in, numbers[1]), checked(in, numbers[2])};
    }
    return gates;
}

static void require_defined(const reader *in, unsigned literal) {
    if (in->defined[literal / 2] == UNDEFINED)
        fail("%s: literal %u is used, but not defined", in->path, literal);
}

/* The ASCII form lists gates in any order. The search has its own stack, as a chain of gates may be long. */
static void sort_gates(reader *in, const aiger_gate *by_variable, aiger *circuit) {
    circuit->gates = allocate(circuit->gate_count, sizeof *circuit->gates);
    unsigned *stack = allocate(circuit->gate_count, sizeof *stack), height = 0, sorted = 0;
    for (unsigned root = 1; root <= in->variables; root++) {
        if (in->defined[root] == GATE)
            stack[height++] = root;
        while (height > 0) {
            aiger_gate gate = by_variable[stack[height - 1]];
            in->defined[gate.literal / 2] = GATE_IN_PROGRESS;
            unsigned operand = in->defined[gate.left / 2] != KNOWN ? gate.left : gate.right;
            require_defined(in, operand);
            if (in->defined[operand / 2] == GATE_IN_PROGRESS)
                fail("%s: gate %u depends on itself", in->path, gate.literal);
            if (in->defined[operand / 2] == GATE) {
                stack[height++] = operand / 2;
            } else {
                in->defined[stack[--height]] = KNOWN;
                circuit->gates[sorted++] = gate;
            }
        }
    }
    free(stack);
}

static void read_properties(reader *in, const unsigned header[HEADER_FIELDS], aiger *circuit) {
    circuit->bad_count = header[OUTPUTS];
    circuit->bad = read_literals(in, header[OUTPUTS]);
    if (header[BAD] > 0 || header[JUSTICE] > 0) {
        free(circuit->bad);
        circuit->bad_count = header[BAD];
        circuit->bad = read_literals(in, header[BAD]);
    }
    circuit->constraint_count = header[CONSTRAINTS];
    circuit->constraints = read_literals(in, header[CONSTRAINTS]);
    skip_liveness(in, header);
}

aiger aiger_read(const char *path) {
    reader in = {.file = fopen(path, "rb"), .path = path};
    if (!in.file)
        fail("%s: %s", path, strerror(errno));
    unsigned header[HEADER_FIELDS] = {0};
    read_header(&in, header);
    aiger circuit = {.variables = header[VARIABLES],
                     .input_count = header[INPUTS],
                     .latch_count = header[LATCHES],
                     .gate_count = header[GATES]};
    read_inputs(&in, &circuit);
    read_latches(&in, &circuit);
    read_properties(&in, header, &circuit);
    aiger_gate *by_variable = read_gates(&in, &circuit);
    sort_gates(&in, by_variable, &circuit);
    for (unsigned i = 0; i < circuit.latch_count; i++)
        require_defined(&in, circuit.latches[i].next);
    for (unsigned i = 0; i < circuit.bad_count; i++)
        require_defined(&in, circuit.bad[i]);
    for (unsigned i = 0; i < circuit.constraint_count; i++)
        require_defined(&in, circuit.constraints[i]);
    free(by_variable);
    free(in.defined);
    fclose(in.file);
    return circuit;
}

void aiger_free(aiger *circuit) {
    free(circuit->inputs);
    free(circuit->latches);
    free(circuit->gates);
    free(circuit->bad);
    free(circuit->constraints);
}

void aiger_keep_cone(aiger *circuit) {
    bool *needed = allocate(circuit->variables + 1, sizeof *needed);
    for (unsigned i = 0; i < circuit->bad_count; i++)
        needed[circuit->bad[i] / 2] = true;
    for (unsigned i = 0; i < circuit->constraint_count; i++)
        needed[circuit->constraints[i] / 2] = true;
    for (bool grew = true; grew;) {
        grew = false;
        for (unsigned i = circuit->gate_count; i-- > 0;)
            if (needed[circuit->gates[i].literal / 2])
                needed[circuit->gates[i].left / 2] = needed[circuit->gates[i].right / 2] = true;
        for (const aiger_latch *latch = circuit->latches; latch < circuit->latches + circuit->latch_count;
             latch++)
            if (needed[latch->literal / 2] && !needed[latch->next / 2])
                grew = needed[latch->next / 2] = true;
    }
    unsigned kept = 0;
    for (unsigned i = 0; i < circuit->gate_count; i++)
        if (needed[circuit->gates[i].literal / 2])
            circuit->gates[kept++] = circuit->gates[i];
    circuit->gate_count = kept;
    free(needed);
}
