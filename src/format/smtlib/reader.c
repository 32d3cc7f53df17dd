/* An SMT-LIB file, or one term over the constants of an open formula. */
#include "base/limits.h"
#include "base/text.h"
#include "format/smtlib/script.h"

#include <stdio.h>
#include <string.h>

/* A constant may itself be called |x[0]|; then that bit of x goes without a name. */
static void name_bits(rc_smt_script *script, const rc_constant *constant) {
    rc_reading *reading = script->reading;
    size_t most = strlen(constant->name) + sizeof "[65535]";
    char *room = rc_allocate(reading->pool, constant->width, most);
    for (uint32_t bit = 0; bit < constant->width; bit++, room += most) {
        rc_slice name = {room, (size_t)snprintf(room, most, "%s[%u]", constant->name, bit)};
        uint32_t symbol = rc_symbols_find(&script->symbols, name);
        if (symbol == RC_NO_SYMBOL || !script->meanings.items[symbol].is_taken)
            rc_push(reading->pool, reading->source->names,
                    (rc_source_name){constant->first + (int32_t)bit, room});
    }
}

static void declare_constant(rc_smt_script *script, uint32_t at) {
    rc_reading *reading = script->reading;
    rc_source *source = reading->source;
    rc_smt_meaning *meaning = rc_smt_meaning_of(script, at);
    if (source->variables + (int32_t)meaning->width > RC_MAX_GATES)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s: the bits of the constants are past the limit of %d gates",
                reading->label, RC_MAX_GATES);
    rc_slice name = script->symbols.texts.items[script->tokens.items[at].symbol];
    meaning->name = rc_duplicate_text(reading->pool, name.start, name.size);
    meaning->first = source->variables + 1;
    source->variables += (int32_t)meaning->width;
    rc_push(reading->pool, source->constants,
            (rc_constant){meaning->name, meaning->first, meaning->width, meaning->boolean});
    if (meaning->boolean)
        rc_push(reading->pool, source->names, (rc_source_name){meaning->first, meaning->name});
    else
        name_bits(script, &rc_last(source->constants));
}

static void note_mention(rc_smt_script *script, uint32_t at, bool declaration) {
    const rc_smt_meaning *meaning = rc_smt_meaning_of(script, at);
    if (meaning->first != 0 && !script->tokens.items[at].binds)
        rc_reading_note_variable(script->reading, script->tokens.items[at].text,
                                 (rc_outline_variable){.variable = meaning->first,
                                                       .width = meaning->width,
                                                       .name = meaning->name,
                                                       .declaration = declaration});
}

void rc_read_smtlib(rc_reading *reading) {
    rc_smt_script script = {.reading = reading};
    rc_smt_read_tokens(&script);
    if (script.tokens.size == 0 && reading->errors == 0)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, (rc_slice){reading->text, 0},
                         "the file has no commands, only comments");
    rc_smt_read_commands(&script);
    for (size_t i = 0; i < script.commands.size; i++) {
        if (script.commands.items[i].role == RC_SMT_DECLARATION) {
            declare_constant(&script, script.commands.items[i].subject);
            note_mention(&script, script.commands.items[i].subject, true);
        }
    }
    for (size_t i = 0; reading->outline && i < script.mentions.size; i++)
        note_mention(&script, script.mentions.items[i], false);
    rc_smt_encode(&script);
}

/* Declares the symbol at `at` if the formula knows it, as a constant or as the name of one variable. */
static void borrow_constant(rc_smt_script *script, const rc_formula *formula, uint32_t at) {
    rc_pool *scratch = script->reading->scratch;
    rc_smt_meaning *meaning = rc_smt_meaning_of(script, at);
    if (meaning->name)
        return;
    rc_slice name = script->symbols.texts.items[script->tokens.items[at].symbol];
    meaning->name = rc_duplicate_text(scratch, name.start, name.size);
    const rc_constant *constant = rc_formula_find_constant(formula, meaning->name);
    meaning->first = constant ? constant->first : rc_formula_find(formula, meaning->name);
    if (meaning->first == 0)
        return;
    meaning->width = constant ? constant->width : 1;
    meaning->boolean = !constant || constant->boolean;
    rc_push(scratch, script->commands, (rc_smt_command){.role = RC_SMT_DECLARATION, .subject = at});
}

typedef struct assertion {
    rc_reading reading;
    const rc_formula *formula;
} assertion;

static void read_assertion(void *context) {
    assertion *job = context;
    rc_smt_script script = {.reading = &job->reading};
    rc_smt_read_tokens(&script);
    if (script.tokens.size == 0 || rc_smt_next(&script, 0) != script.tokens.size)
        rc_fail(RECOUNT_ERROR_SYNTAX, "expected one term, such as (bvult x #x10)");
    for (uint32_t at = 0; at < script.tokens.size; at++)
        if (script.tokens.items[at].kind == RC_SMT_SYMBOL &&
            (at == 0 || script.tokens.items[at - 1].kind != RC_SMT_OPEN))
            borrow_constant(&script, job->formula, at);
    uint32_t last = script.tokens.items[0].match;
    rc_smt_check_terms(&script, 0, last);
    rc_push(job->reading.scratch, script.commands, (rc_smt_command){.role = RC_SMT_ASSERTION, .last = last});
    rc_smt_encode(&script);
}

void rc_read_assertion(rc_pool *pool, const rc_formula *formula, const char *term, rc_source *source) {
    rc_pool *scratch = rc_pool_new(pool);
    rc_chars text = {0};
    rc_append(scratch, text, term, strlen(term));
    rc_text_mend(scratch, &text);
    source->variables = rc_formula_variables(formula);
    assertion job = {
        {.pool = pool, .scratch = scratch, .text = text.items, .size = text.size, .source = source}, formula};
    rc_error error;
    if (rc_protect(read_assertion, &job, &error) == RECOUNT_ERROR_FORMAT)
        error.status = RECOUNT_ERROR_SYNTAX;
    rc_pool_free(scratch);
    if (error.status != RECOUNT_OK)
        rc_fail_again(&error);
}
