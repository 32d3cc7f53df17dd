#include "format/smtlib/script.h"

#include <stdarg.h>
#include <stdio.h>

enum { EXCERPT_BYTES = 60 };

rc_smt_script *rc_smt_script_new(rc_reading *reading) {
    rc_pool *pool = reading->scratch;
    rc_smt_script *script = rc_new(pool, rc_smt_script, 1);
    script->pool = pool;
    script->reading = reading;
    script->terms = rc_terms_new(pool);
    script->encoding.gates = rc_gates_new(reading);
    script->encoding.progress.read_terms = script->encoding.progress.index_terms = script->terms.nodes.size;
    rc_smt_add_operators(script);
    script->ground = rc_smt_position(script);
    return script;
}

rc_smt_mark rc_smt_position(const rc_smt_script *script) {
    const rc_smt_encoding *encoding = &script->encoding;
    return (rc_smt_mark){.bindings = script->bindings.size,
                         .parameter_sorts = script->parameter_sorts.size,
                         .assertions = script->assertions.size,
                         .projected = script->projected.size,
                         .weights = script->weights.size,
                         .mentions = script->mentions.size,
                         .global_text = script->global_text.size,
                         .bits = encoding->bits.size,
                         .elements = encoding->elements.size,
                         .symbolic_reads = encoding->symbolic_reads.size,
                         .equations = encoding->equations.size,
                         .indices = encoding->indices.size,
                         .terms = rc_terms_position(&script->terms),
                         .gates = rc_gates_position(&encoding->gates),
                         .progress = encoding->progress};
}

static uint32_t *slot_of(const rc_smt_script *script, const rc_smt_binding *binding) {
    rc_smt_meaning *meaning = &script->meanings.items[binding->symbol];
    return binding->role == RC_SMT_SORT ? &meaning->sort : &meaning->binding;
}

void rc_smt_restore(rc_smt_script *script, const rc_smt_mark *mark) {
    rc_smt_encoding *encoding = &script->encoding;
    rc_smt_unbind_locals(script, 0);
    while (script->bindings.size > mark->bindings)
        *slot_of(script, &rc_pop(script->bindings)) = 0;
    while (script->weights.size > mark->weights)
        rc_free(rc_pop(script->weights).weight);
    script->parameter_sorts.size = mark->parameter_sorts;
    script->assertions.size = mark->assertions;
    script->projected.size = mark->projected;
    script->mentions.size = mark->mentions;
    script->global_text.size = mark->global_text;
    script->repeating = false;
    encoding->bits.size = mark->bits;
    encoding->elements.size = mark->elements;
    encoding->symbolic_reads.size = mark->symbolic_reads;
    encoding->equations.size = mark->equations;
    encoding->indices.size = mark->indices;
    encoding->progress = mark->progress;
    rc_terms_restore(&script->terms, &mark->terms);
    rc_gates_restore(&encoding->gates, &mark->gates);
}

static void require_symbol(rc_smt_script *script, uint32_t at) {
    if (rc_smt_kind_at(script, at) != RC_SMT_SYMBOL)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is not a name");
}

/* Any other operator may be declared anew, since files define those that some solver lacks. */
static bool is_reserved(const rc_smt_script *script, const rc_smt_binding *binding) {
    if (binding->role == RC_SMT_SORT)
        return rc_smt_is(script, binding->token, "Bool");
    return rc_smt_is(script, binding->token, "=") || rc_smt_is(script, binding->token, "true") ||
           rc_smt_is(script, binding->token, "false");
}

void rc_smt_bind(rc_smt_script *script, rc_smt_binding binding) {
    require_symbol(script, binding.token);
    binding.symbol = script->tokens.items[binding.token].symbol;
    if (*slot_of(script, &binding) != 0 || is_reserved(script, &binding))
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, binding.token, "is already declared");
    rc_push(script->pool, script->bindings, binding);
    *slot_of(script, &binding) = (uint32_t)script->bindings.size;
}

void rc_smt_bind_local(rc_smt_script *script, uint32_t at, rc_smt_typed value) {
    require_symbol(script, at);
    rc_smt_meaning *meaning = rc_smt_meaning_of(script, at);
    rc_push(script->pool, script->locals,
            (rc_smt_local){script->tokens.items[at].symbol, meaning->local, value});
    meaning->local = (uint32_t)script->locals.size;
}

void rc_smt_unbind_locals(rc_smt_script *script, size_t kept) {
    while (script->locals.size > kept) {
        rc_smt_local local = rc_pop(script->locals);
        script->meanings.items[local.symbol].local = local.hidden;
    }
}

void rc_smt_refuse(rc_smt_script *script, recount_status status, uint32_t at, const char *format, ...) {
    char why[RC_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    rc_chars excerpt = {0};
    rc_smt_spell(script, script->reading->scratch, &excerpt, at, EXCERPT_BYTES);
    script->fault = rc_smt_place(script, at);
    rc_fail(status, "\"%.*s\" %s", (int)excerpt.size, excerpt.items, why);
}
