#include "aigcount/aiger.h"

#include "base/error.h"
#include "base/text.h"
#include "cli/experiment/disk.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VARIABLES = 1 << 26 };
enum { VARIABLES, INPUTS, LATCHES, OUTPUTS, GATES, BAD, CONSTRAINTS, JUSTICE, FAIRNESS, HEADER_FIELDS };

typedef enum definition { UNDEFINED, KNOWN, GATE, GATE_IN_PROGRESS } definition;

typedef struct reader {
    rc_pool *pool;
    rc_chars bytes;
    size_t at;
    const char *path;
    unsigned line; /* the last one read */
    bool binary;
    unsigned variables;
    unsigned char *defined; /* a definition for each variable */
} reader;

static int next_byte(reader *in) {
    return in->at < in->bytes.size ? (unsigned char)in->bytes.items[in->at++] : EOF;
}

__attribute__((noreturn)) static void refuse(const reader *in, const char *cause) {
    rc_fail(RECOUNT_ERROR_FORMAT, "%s:%u: %s", in->path, in->line, cause);
}

/* Reads the next line that is not blank, which has `fewest` to `most` numbers. Those that it lacks stay as
 * they are. */
static void read_numbers(reader *in, unsigned *numbers, int fewest, int most) {
    in->line++;
    int count = 0;
    for (int c = next_byte(in); count == 0 || (c != '\n' && c != EOF);) {
        if (c == EOF)
            refuse(in, "the file ends too early");
        if (c == ' ' || c == '\t' || c == '\r' || c == '\n') {
            in->line += c == '\n';
            c = next_byte(in);
            continue;
        }
        if (c < '0' || c > '9' || count == most)
            refuse(in, count == most ? "the line is too long" : "a number was expected");
        unsigned number = 0;
        for (; c >= '0' && c <= '9'; c = next_byte(in)) {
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
    unsigned *literals = rc_allocate(in->pool, count, sizeof *literals);
    for (unsigned i = 0; i < count; i++) {
        read_numbers(in, &literals[i], 1, 1);
        checked(in, literals[i]);
    }
    return literals;
}

static bool take_word(reader *in, const char *word) {
    size_t size = strlen(word);
    bool found = in->bytes.size - in->at >= size && memcmp(in->bytes.items + in->at, word, size) == 0;
    in->at += found ? size : 0;
    return found;
}

/* The ASCII form is decoded as any text is, but its comment may hold zero bytes. */
static void read_form(reader *in) {
    if (take_word(in, "\x1F\x8B") ||
        take_word(in, "\xFD"
                      "7zXZ") ||
        take_word(in, "BZh"))
        rc_fail(RECOUNT_ERROR_FORMAT, "%s: this is compressed; unpack it first", in->path);
    (void)take_word(in, "\xEF\xBB\xBF");
    in->binary = take_word(in, "aig");
    if (in->binary)
        return;
    if (take_word(in, "aag"))
        in->bytes.size = strnlen(in->bytes.items, in->bytes.size);
    (void)rc_text_decode(in->pool, in->path, &in->bytes);
    for (in->at = 0; in->bytes.items[in->at] && strchr(" \t\n", in->bytes.items[in->at]); in->at++)
        in->line += in->bytes.items[in->at] == '\n';
    if (!take_word(in, "aag"))
        rc_fail(RECOUNT_ERROR_FORMAT, "%s: this is not AIGER, which starts with 'aag' or 'aig'", in->path);
}

static void read_header(reader *in, unsigned header[HEADER_FIELDS]) {
    read_form(in);
    read_numbers(in, header, GATES + 1, HEADER_FIELDS);
    if (header[VARIABLES] > MOST_VARIABLES)
        refuse(in, "the circuit has too many variables");
    if (header[INPUTS] + header[LATCHES] + header[GATES] > header[VARIABLES])
        refuse(in, "the header has more inputs, latches and gates than variables");
    if (in->binary && header[INPUTS] + header[LATCHES] + header[GATES] < header[VARIABLES])
        refuse(in, "in the binary form, the inputs, latches and gates must add up to the variables");
    in->variables = header[VARIABLES];
    in->defined = rc_allocate(in->pool, in->variables + 1, 1);
    in->defined[0] = KNOWN;
}

static void read_inputs(reader *in, rc_aiger *circuit) {
    circuit->inputs = rc_allocate(in->pool, circuit->input_count, sizeof *circuit->inputs);
    for (unsigned i = 0; i < circuit->input_count; i++) {
        circuit->inputs[i] = 2 * (i + 1);
        if (!in->binary)
            read_numbers(in, &circuit->inputs[i], 1, 1);
        define(in, circuit->inputs[i], KNOWN);
    }
}

static void read_latches(reader *in, rc_aiger *circuit) {
    circuit->latches = rc_allocate(in->pool, circuit->latch_count, sizeof *circuit->latches);
    int implied = in->binary ? 1 : 0;
    for (unsigned i = 0; i < circuit->latch_count; i++) {
        unsigned numbers[3] = {2 * (circuit->input_count + i + 1), 0, 0};
        read_numbers(in, numbers + implied, 2 - implied, 3 - implied);
        define(in, numbers[0], KNOWN);
        if (numbers[2] > 1 && numbers[2] != numbers[0])
            refuse(in, "a latch resets to 0, 1 or itself");
        circuit->latches[i] = (rc_aiger_latch){numbers[0], checked(in, numbers[1]), numbers[2]};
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
        if ((byte = next_byte(in)) == EOF)
            rc_fail(RECOUNT_ERROR_FORMAT, "%s: the file ends among its gates, after %zu bytes", in->path,
                    in->at);
        distance |= (uint64_t)(byte & 0x7f) << shift;
        if (distance > above || shift > 28)
            rc_fail(RECOUNT_ERROR_FORMAT, "%s: a gate is malformed, at byte %zu", in->path, in->at);
    }
    return above - (unsigned)distance;
}

/* The result is indexed by variable. */
static rc_aiger_gate *read_gates(reader *in, const rc_aiger *circuit) {
    rc_aiger_gate *gates = rc_allocate(in->pool, in->variables + 1, sizeof *gates);
    for (unsigned i = 0; i < circuit->gate_count; i++) {
        unsigned numbers[3] = {2 * (circuit->input_count + circuit->latch_count + i + 1), 0, 0};
        if (in->binary) {
            numbers[1] = read_operand(in, numbers[0]);
            numbers[2] = read_operand(in, numbers[1]);
        } else {
            read_numbers(in, numbers, 3, 3);
        }
        define(in, numbers[0], GATE);
        gates[numbers[0] / 2] = (rc_aiger_gate){numbers[0], checked(in, numbers[1]), checked(in, numbers[2])};
    }
    return gates;
}

static void require_defined(const reader *in, unsigned literal) {
    if (in->defined[literal / 2] == UNDEFINED)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s: literal %u is used, but not defined", in->path, literal);
}

/* The ASCII form lists gates in any order. The search has its own stack, as a chain of gates may be long. */
static void sort_gates(reader *in, const rc_aiger_gate *by_variable, rc_aiger *circuit) {
    circuit->gates = rc_allocate(in->pool, circuit->gate_count, sizeof *circuit->gates);
    unsigned *stack = rc_allocate(in->pool, circuit->gate_count, sizeof *stack), height = 0, sorted = 0;
    for (unsigned root = 1; root <= in->variables; root++) {
        if (in->defined[root] == GATE)
            stack[height++] = root;
        while (height > 0) {
            rc_aiger_gate gate = by_variable[stack[height - 1]];
            in->defined[gate.literal / 2] = GATE_IN_PROGRESS;
            unsigned operand = in->defined[gate.left / 2] != KNOWN ? gate.left : gate.right;
            require_defined(in, operand);
            if (in->defined[operand / 2] == GATE_IN_PROGRESS)
                rc_fail(RECOUNT_ERROR_FORMAT, "%s: gate %u depends on itself", in->path, gate.literal);
            if (in->defined[operand / 2] == GATE) {
                stack[height++] = operand / 2;
            } else {
                in->defined[stack[--height]] = KNOWN;
                circuit->gates[sorted++] = gate;
            }
        }
    }
    rc_free(stack);
}

static void read_properties(reader *in, const unsigned header[HEADER_FIELDS], rc_aiger *circuit) {
    circuit->bad_count = header[OUTPUTS];
    circuit->bad = read_literals(in, header[OUTPUTS]);
    if (header[BAD] > 0 || header[JUSTICE] > 0) {
        rc_free(circuit->bad);
        circuit->bad_count = header[BAD];
        circuit->bad = read_literals(in, header[BAD]);
    }
    circuit->constraint_count = header[CONSTRAINTS];
    circuit->constraints = read_literals(in, header[CONSTRAINTS]);
    skip_liveness(in, header);
}

/* Lines such as "i3 reset". No count depends on them, so one that is malformed is passed over. */
static void read_symbols(reader *in, rc_aiger *circuit) {
    circuit->input_names = rc_new(in->pool, const char *, circuit->input_count);
    char *table = rc_duplicate_text(in->pool, in->bytes.items + in->at, in->bytes.size - in->at), *rest;
    for (char *line = strtok_r(table, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        line[rc_text_trim(line, strlen(line))] = '\0';
        if (strcmp(line, "c") == 0)
            return;
        char *end;
        unsigned long input = strtoul(line + (*line == 'i'), &end, 10);
        if (*line == 'i' && end > line + 1 && rc_text_blank(end) > 0 && input < circuit->input_count)
            circuit->input_names[input] = rc_text_skip_blanks(end);
    }
}

rc_aiger rc_aiger_read(rc_pool *pool, const char *path) {
    reader in = {.pool = pool, .path = path};
    if (!rc_read_whole(pool, path, &in.bytes))
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", path, strerror(ENOENT));
    unsigned header[HEADER_FIELDS] = {0};
    read_header(&in, header);
    rc_aiger circuit = {.variables = header[VARIABLES],
                        .input_count = header[INPUTS],
                        .latch_count = header[LATCHES],
                        .gate_count = header[GATES]};
    read_inputs(&in, &circuit);
    read_latches(&in, &circuit);
    read_properties(&in, header, &circuit);
    rc_aiger_gate *by_variable = read_gates(&in, &circuit);
    sort_gates(&in, by_variable, &circuit);
    for (unsigned i = 0; i < circuit.latch_count; i++)
        require_defined(&in, circuit.latches[i].next);
    for (unsigned i = 0; i < circuit.bad_count; i++)
        require_defined(&in, circuit.bad[i]);
    for (unsigned i = 0; i < circuit.constraint_count; i++)
        require_defined(&in, circuit.constraints[i]);
    read_symbols(&in, &circuit);
    rc_free(by_variable);
    rc_free(in.defined);
    rc_release(in.bytes);
    return circuit;
}
