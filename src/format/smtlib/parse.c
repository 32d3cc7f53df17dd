/* The text that Z3 parses has one token a line, so the line of a complaint says which token it is about. */
#include "format/smtlib/script.h"

#ifdef RECOUNT_HAVE_Z3

#include "base/text.h"
#include "format/smtlib/blast.h"

#include <stdlib.h>
#include <string.h>

typedef struct z3_text {
    rc_smt_script *script;
    rc_chars text;
    rc_u32s tokens; /* by line */
} z3_text;

static void put(z3_text *out, const char *text) {
    rc_append(out->script->reading->scratch, out->text, text, strlen(text));
}

static void end_line(z3_text *out, uint32_t token) {
    put(out, "\n");
    rc_push(out->script->reading->scratch, out->tokens, token);
}

/* Z3 takes letters beyond ASCII only between bars. */
static void put_token(z3_text *out, uint32_t at) {
    rc_slice text = out->script->tokens.items[at].text;
    bool ascii = true;
    for (size_t i = 0; i < text.size; i++) {
        ascii = ascii && (unsigned char)text.start[i] < 0x80;
        if (text.start[i] == '\n')
            rc_push(out->script->reading->scratch, out->tokens, at);
    }
    const char *bar = ascii || *text.start == '|' ? "" : "|";
    put(out, bar);
    rc_append(out->script->reading->scratch, out->text, text.start, text.size);
    put(out, bar);
    put(out, " ");
    end_line(out, at);
}

static void put_command(z3_text *out, rc_smt_command command) {
    rc_smt_script *script = out->script;
    if (command.role == RC_SMT_DECLARATION) {
        const rc_smt_meaning *meaning = rc_smt_meaning_of(script, command.subject);
        put(out, "(declare-const ");
        put_token(out, command.subject);
        put(out, meaning->boolean ? "Bool)"
                                  : rc_format(script->reading->scratch, "(_ BitVec %u))", meaning->width));
    } else {
        put(out, command.role == RC_SMT_ASSERTION ? "(assert " : "");
        for (uint32_t at = command.first; at <= command.last; at++)
            if (!script->tokens.items[at].left_out)
                put_token(out, at);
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

static bool parse(rc_smt_script *script, rc_z3 *z3) {
    z3_text out = {.script = script};
    for (size_t i = 0; i < script->commands.size; i++)
        put_command(&out, script->commands.items[i]);
    rc_push(script->reading->scratch, out.text, '\0');
    const char *complaints = rc_z3_parse(z3, out.text.items);
    for (const char *at = complaints; at; at = *at ? strstr(at + 1, "(error \"") : NULL)
        report_complaint(&out, at);
    rc_release(out.text);
    rc_release(out.tokens);
    return !complaints;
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
    rc_z3 *z3 = rc_z3_open(reading->scratch);
    if (!parse(script, z3))
        return;
    size_t expected = 0;
    for (size_t i = 0; i < script->commands.size; i++)
        expected += script->commands.items[i].role == RC_SMT_ASSERTION;
    if (z3->ast_vector_size(z3->context, z3->assertions) != expected)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "Z3 did not return one term for each assertion");
    assertion job = {.blaster = {.z3 = z3, .script = script, .gates = rc_gates_new(reading)}};
    for (size_t i = 0; i < script->commands.size; i++) {
        if (script->commands.items[i].role != RC_SMT_ASSERTION)
            continue;
        rc_gates_encode_part(&job.blaster.gates, rc_smt_place(script, script->commands.items[i].subject),
                             "assert", encode_assertion, &job);
        job.index++;
    }
}

#else

void rc_smt_encode(rc_smt_script *script) {
    (void)script;
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "SMT-LIB needs Z3, and recount was built without it; install it (on "
                                       "Debian: libz3-dev) and build again");
}

#endif
