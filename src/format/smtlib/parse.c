/* The text that Z3 parses has one token a line, so the line of a complaint says which token it is about. */
#include "format/smtlib/script.h"

#ifdef RECOUNT_HAVE_Z3

#include "base/limits.h"
#include "base/text.h"
#include "format/smtlib/blast.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { Z3_CONTEXT_BYTES = 64 << 20, Z3_BYTES_PER_TOKEN = 256 };

typedef struct z3_text {
    rc_smt_script *script;
    rc_chars text;
    rc_u32s tokens;     /* by line */
    rc_u32s assertions; /* the command that each of Z3's assertions comes from */
} z3_text;

static void put(z3_text *out, const char *text) {
    rc_append(out->script->reading->scratch, out->text, text, strlen(text));
}

static void end_line(z3_text *out, uint32_t token) {
    put(out, "\n");
    rc_push(out->script->reading->scratch, out->tokens, token);
}

/* Only between bars does Z3 take letters beyond ASCII, or a symbol such as -1. */
static void put_token(z3_text *out, uint32_t at) {
    rc_slice text = out->script->tokens.items[at].text;
    bool plain = *text.start != '-';
    for (size_t i = 0; i < text.size; i++) {
        plain = plain && (unsigned char)text.start[i] < 0x80;
        if (text.start[i] == '\n')
            rc_push(out->script->reading->scratch, out->tokens, at);
    }
    const char *bar = plain || *text.start == '|' ? "" : "|";
    put(out, bar);
    rc_append(out->script->reading->scratch, out->text, text.start, text.size);
    put(out, bar);
    put(out, " ");
    end_line(out, at);
}

static void put_tokens(z3_text *out, rc_smt_command command) {
    for (uint32_t at = command.first; at <= command.last; at++)
        if (!out->script->tokens.items[at].left_out)
            put_token(out, at);
}

static void put_declaration(z3_text *out, uint32_t name) {
    const rc_smt_meaning *meaning = rc_smt_meaning_of(out->script, name);
    char sort[sizeof "(_ BitVec 4294967295))"];
    snprintf(sort, sizeof sort, "(_ BitVec %u))", meaning->width);
    put(out, "(declare-const ");
    put_token(out, name);
    put(out, meaning->boolean ? "Bool)" : sort);
}

/* Z3 walks the whole of a definition at each use, which is quadratic in a chain of them. So it gets the term
 * in an equation, which checks the sort and is never encoded, and then the name as a constant. */
static void put_abbreviation(z3_text *out, rc_smt_command command) {
    rc_smt_meaning *meaning = rc_smt_meaning_of(out->script, command.subject);
    char zero[sizeof "(_ bv0 4294967295) "];
    snprintf(zero, sizeof zero, "(_ bv0 %u) ", meaning->width);
    put(out, "(assert (= ");
    put(out, meaning->boolean ? "false " : zero);
    put_tokens(out, command);
    put(out, "))");
    put_declaration(out, command.subject);
    meaning->definition = (uint32_t)out->assertions.size;
}

static void put_command(z3_text *out, uint32_t index) {
    rc_smt_command command = out->script->commands.items[index];
    if (command.role == RC_SMT_ASSERTION || command.role == RC_SMT_ABBREVIATION)
        rc_push(out->script->reading->scratch, out->assertions, index);
    if (command.role == RC_SMT_DECLARATION) {
        put_declaration(out, command.subject);
    } else if (command.role == RC_SMT_ABBREVIATION) {
        put_abbreviation(out, command);
    } else {
        put(out, command.role == RC_SMT_ASSERTION ? "(assert " : "");
        put_tokens(out, command);
        put(out, command.role == RC_SMT_ASSERTION ? ")" : "");
    }
    end_line(out, command.subject);
}

/* One line of Z3's complaints: (error "line 7 column 2: unknown constant y"). */
static void report_complaint(const z3_text *out, const char *complaint) {
    static const char opening[] = "(error \"line ";
    rc_smt_script *script = out->script;
    char *after = NULL;
    size_t line = 0;
    if (strncmp(complaint, opening, strlen(opening)) == 0)
        line = strtoul(complaint + strlen(opening), &after, 10);
    const char *colon = after ? strstr(after, ": ") : NULL;
    const char *message = colon ? colon + 2 : complaint;
    size_t size = strcspn(message, "\n");
    size -= size >= 2 && message[size - 2] == '"' ? 2 : 0;
    rc_chars valid = {0};
    rc_append(script->reading->scratch, valid, message, size);
    rc_text_mend(script->reading->scratch, &valid);
    size = rc_utf8_prefix(valid.items, rc_text_trim(valid.items, valid.size), RC_MESSAGE_SIZE / 4);

    uint32_t at = out->tokens.items[RC_MIN(RC_MAX(line, 1), out->tokens.size) - 1];
    const rc_smt_token *token = &script->tokens.items[at];
    bool undeclared =
        !script->reading->label && token->kind == RC_SMT_SYMBOL && strstr(valid.items, "unknown constant");
    rc_reading_error(script->reading, undeclared ? RECOUNT_ERROR_VARIABLE : RECOUNT_ERROR_FORMAT,
                     rc_smt_place(script, RC_MIN(at, token->match)), "%.*s", (int)size, valid.items);
}

/* Z3 may end the process when memory runs out, so we first see whether what it is likely to need is there.
 * Its table of powers of two grows with the square of the widest term. */
static void check_memory(const rc_smt_script *script) {
    size_t widest = 0;
    for (size_t i = 0; i < script->tokens.size; i++)
        widest = RC_MAX(widest, RC_MIN(script->tokens.items[i].width, RC_MAX_BIT_WIDTH));
    size_t bytes = Z3_CONTEXT_BYTES + Z3_BYTES_PER_TOKEN * script->tokens.size + widest * widest / 8;
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    (void)munmap(room, bytes);
}

/* NULL if Z3 has complaints. */
static const rc_z3 *parse(z3_text *out) {
    rc_smt_script *script = out->script;
    for (uint32_t i = 0; i < script->commands.size; i++)
        put_command(out, i);
    rc_push(script->reading->scratch, out->text, '\0');
    check_memory(script);
    rc_z3 *z3 = rc_z3_open(script->reading->scratch);
    const char *complaints = rc_z3_parse(z3, out->text.items);
    for (const char *at = complaints; at; at = *at ? strstr(at + 1, "(error \"") : NULL)
        report_complaint(out, at);
    rc_release(out->text);
    rc_release(out->tokens);
    if (!complaints && z3->ast_vector_size(z3->context, z3->assertions) != out->assertions.size)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "Z3 did not return one term for each assertion");
    return complaints ? NULL : z3;
}

typedef struct assertion {
    rc_blaster blaster;
    unsigned index;
} assertion;

static void encode_assertion(void *context) {
    assertion *job = context;
    const rc_z3 *z3 = job->blaster.z3;
    rc_word truth = rc_blast(&job->blaster, z3->ast_vector_get(z3->context, z3->assertions, job->index));
    rc_gates_require(&job->blaster.gates, truth.bits[0]);
}

void rc_smt_encode(rc_smt_script *script) {
    rc_reading *reading = script->reading;
    if (script->commands.size == 0)
        return;
    z3_text out = {.script = script};
    assertion job = {.blaster = {.z3 = parse(&out), .script = script, .gates = rc_gates_new(reading)}};
    for (; job.blaster.z3 && job.index < out.assertions.size; job.index++) {
        rc_smt_command command = script->commands.items[out.assertions.items[job.index]];
        if (command.role == RC_SMT_ASSERTION)
            rc_gates_encode_part(&job.blaster.gates, rc_smt_place(script, command.subject), "assert",
                                 encode_assertion, &job);
    }
}

#else

void rc_smt_encode(rc_smt_script *script) {
    (void)script;
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "SMT-LIB needs Z3, and recount was built without it; install it (on "
                                       "Debian: libz3-dev) and build again");
}

#endif
