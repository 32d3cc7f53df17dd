/* The variables of constants and elements, and their names. */
#include "base/limits.h"
#include "format/smtlib/countable.h"
#include "format/smtlib/encode/encode.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* A helper of this name marks a formula that is not to be counted without a projection. As a name it follows
 * scopes, journals and saved files, and with its bars no SMT-LIB symbol has it. */
#define PROJECTION_NEEDED "|projection needed|"

void rc_require_countable(const rc_formula *formula) {
    if (!rc_formula_has_projection(formula) && rc_formula_find(formula, PROJECTION_NEEDED) != 0)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, RC_SMT_UNCLEAR ", as with (declare-projvar NAME...)");
}

void rc_smt_demand_projection(rc_smt_script *script) {
    rc_reading *reading = script->reading;
    if (script->encoding.progress.needs_projection)
        return;
    script->encoding.progress.needs_projection = true;
    if (script->formula && rc_formula_find(script->formula, PROJECTION_NEEDED) != 0)
        return;
    int32_t marker = rc_gates_new_helper(&script->encoding.gates);
    rc_push(reading->pool, reading->source->names, (rc_source_name){marker, PROJECTION_NEEDED});
}

static void keep_variables(rc_smt_script *script, rc_term term, int32_t first) {
    rc_word word = rc_word_filled(&script->encoding.gates, rc_term_width(&script->terms, term), RC_FALSE);
    for (uint32_t bit = 0; bit < word.width; bit++)
        word.bits[bit] = first + (int32_t)bit;
    rc_smt_keep_word(script, term, word);
    rc_free(word.bits);
}

void rc_smt_declare_unknown(rc_smt_script *script, rc_term term) {
    rc_smt_demand_projection(script);
    int32_t first = script->reading->source->variables + 1;
    for (uint32_t bit = 0; bit < rc_term_width(&script->terms, term); bit++)
        rc_gates_new_helper(&script->encoding.gates);
    keep_variables(script, term, first);
}

static bool formula_has(const rc_smt_script *script, const char *name) {
    return script->formula &&
           (rc_formula_find(script->formula, name) != 0 || rc_formula_find_constant(script->formula, name));
}

/* A constant may itself be called |x[0]|; then that bit or element of x goes without a name. */
static bool is_taken(const rc_smt_script *script, const char *name) {
    uint32_t symbol = rc_symbols_find(&script->symbols, (rc_slice){name, strlen(name)});
    return (symbol != RC_NO_SYMBOL && script->meanings.items[symbol].binding != 0) ||
           formula_has(script, name);
}

static void name_variables(rc_smt_script *script, rc_constant constant) {
    rc_reading *reading = script->reading;
    rc_push(reading->pool, reading->source->constants, constant);
    if (constant.boolean) {
        rc_push(reading->pool, reading->source->names, (rc_source_name){constant.first, constant.name});
        return;
    }
    size_t most = strlen(constant.name) + sizeof "[65535]";
    char *room = rc_allocate(reading->pool, constant.width, most);
    for (uint32_t bit = 0; bit < constant.width; bit++, room += most) {
        snprintf(room, most, "%s[%u]", constant.name, bit);
        if (!is_taken(script, room))
            rc_push(reading->pool, reading->source->names,
                    (rc_source_name){constant.first + (int32_t)bit, room});
    }
}

/* `name` may be NULL. */
static void declare_counted(rc_smt_script *script, rc_term term, const char *name, bool boolean) {
    rc_source *source = script->reading->source;
    uint32_t width = rc_term_width(&script->terms, term);
    script->encoding.progress.constant_bits += width;
    if (script->encoding.progress.constant_bits > RC_MAX_GATES ||
        source->variables > RC_MAX_VARIABLES - (int32_t)width)
        rc_fail(RECOUNT_ERROR_LIMIT, "the bits of the constants are past the limit of %d gates",
                RC_MAX_GATES);
    int32_t first = source->variables + 1;
    source->variables += (int32_t)width;
    keep_variables(script, term, first);
    if (name)
        name_variables(script, (rc_constant){rc_duplicate_text(script->reading->pool, name, strlen(name)),
                                             first, width, boolean});
}

const rc_smt_binding *rc_smt_declaration_of(const rc_smt_script *script, rc_term variable) {
    uint32_t binding = rc_term_noted(&script->terms, variable, RC_NOTE_DECLARATION);
    return binding != 0 ? &script->bindings.items[binding - 1] : NULL;
}

void rc_smt_declare_element(rc_smt_script *script, rc_term read) {
    rc_pool *scratch = script->reading->scratch;
    const rc_smt_binding *array = rc_smt_declaration_of(script, rc_term_operand(&script->terms, read, 0));
    assert(array);
    mpz_t view;
    mpz_srcptr index = rc_term_digits(&script->terms, rc_term_operand(&script->terms, read, 1), view);
    char *digits = mpz_get_str(rc_new(scratch, char, mpz_sizeinbase(index, 10) + 2), 10, index);
    char *name = rc_format(scratch, "%s[%s]", rc_smt_name(script, array), digits);
    declare_counted(script, read, is_taken(script, name) ? NULL : name, array->value.sort.boolean);
    rc_free(name);
    rc_free(digits);
}

static void declare_constant(rc_smt_script *script, uint32_t index) {
    const rc_smt_binding *binding = &script->bindings.items[index];
    const char *name = rc_smt_name(script, binding);
    rc_term term = binding->value.term;
    if (binding->role == RC_SMT_BORROWED) {
        const rc_constant *constant = rc_formula_find_constant(script->formula, name);
        keep_variables(script, term, constant ? constant->first : rc_formula_find(script->formula, name));
    } else if (binding->role == RC_SMT_CONSTANT) {
        rc_term_take_note(&script->terms, term, RC_NOTE_DECLARATION, index + 1);
        if (binding->value.sort.index_width == 0)
            declare_counted(script, term, *name && !formula_has(script, name) ? name : NULL,
                            binding->value.sort.boolean);
    }
}

/* An element is counted once a term reads it, even if no clause comes of that. */
void rc_smt_declare_constants(rc_smt_script *script) {
    rc_smt_progress *progress = &script->encoding.progress;
    const rc_terms *terms = &script->terms;
    for (; progress->bindings < script->bindings.size; progress->bindings++)
        declare_constant(script, (uint32_t)progress->bindings);
    for (; progress->read_terms < terms->nodes.size; progress->read_terms++) {
        rc_term term = (rc_term)progress->read_terms;
        if (rc_term_is(terms, term, RC_OP_READ) && !rc_term_at(terms, term)->open &&
            rc_term_is(terms, rc_term_operand(terms, term, 1), RC_OP_VALUE))
            rc_smt_encode(script, term);
    }
}
