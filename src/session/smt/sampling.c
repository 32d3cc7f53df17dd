/* get-samples, and the random model of a check-sat. */
#include "base/limits.h"
#include "session/smt/question.h"

#include <stdlib.h>

/* A column of the samples: "(NAME " and the term whose value follows. */
typedef struct column {
    rc_chars opening;
    rc_smt_typed value;
} column;

typedef RC_VECTOR(column) columns;

static void add_elements(const rc_smt_question *asked, columns *table, rc_term array) {
    rc_smt_script *script = asked->script;
    const rc_smt_binding *declaration = rc_smt_declaration_of(script, array);
    rc_u32s reads = rc_smt_elements_of(script, array);
    for (size_t i = 0; i < reads.size; i++) {
        column element = {.value = {reads.items[i], rc_smt_element_sort(declaration->value.sort)}};
        rc_smt_write_text(script, &element.opening, "((select ");
        rc_smt_write_name(script, &element.opening, declaration);
        rc_smt_write_text(script, &element.opening, " ");
        rc_smt_write_value(script, &element.opening,
                           (rc_smt_typed){rc_term_operand(&script->terms, reads.items[i], 1),
                                          rc_smt_index_sort(declaration->value.sort)});
        rc_smt_write_text(script, &element.opening, ") ");
        rc_push(asked->dialogue->scratch, *table, element);
    }
}

static columns columns_of(rc_smt_question *asked) {
    rc_smt_script *script = asked->script;
    for (uint32_t i = 0; !asked->projected && i < script->bindings.size; i++)
        if (script->bindings.items[i].role == RC_SMT_CONSTANT)
            rc_smt_observe(asked, i);
    columns table = {0};
    for (size_t i = 0; i < asked->projection.size; i++) {
        const rc_smt_observed *item = &asked->projection.items[i];
        if (item->value.sort.index_width > 0) {
            add_elements(asked, &table, item->value.term);
            continue;
        }
        column plain = {.value = item->value};
        rc_smt_write_text(script, &plain.opening, "(");
        if (item->token != 0)
            rc_smt_spell(script, asked->dialogue->scratch, &plain.opening, item->token, SIZE_MAX);
        else
            rc_smt_write_name(script, &plain.opening, &script->bindings.items[item->binding]);
        rc_smt_write_text(script, &plain.opening, " ");
        rc_push(asked->dialogue->scratch, table, plain);
    }
    return table;
}

static void say_sample(const rc_smt_question *asked, const columns *table, const recount_value *sample,
                       rc_chars *values) {
    rc_smt_dialogue *dialogue = asked->dialogue;
    rc_terms_mark mark = rc_terms_position(&asked->script->terms);
    const int32_t *literals = recount_value_literals(sample);
    for (size_t i = 0; i < recount_value_size(sample); i++)
        values->items[abs(literals[i])] = (char)(literals[i] > 0);
    rc_smt_say(dialogue, "\n  (");
    for (size_t i = 0; i < table->size; i++) {
        rc_smt_typed value = table->items[i].value;
        value.term = rc_smt_value_under(asked->script, value.term, values);
        rc_smt_say(dialogue, i > 0 ? " " : "");
        rc_append(dialogue->scratch, dialogue->reply, table->items[i].opening.items,
                  table->items[i].opening.size);
        rc_smt_write_value(asked->script, &dialogue->reply, value);
        rc_smt_say(dialogue, ")");
    }
    rc_smt_say(dialogue, ")");
    rc_terms_restore(&asked->script->terms, &mark);
    if (dialogue->reply.size > RC_MAX_REPLY_SIZE)
        rc_fail(RECOUNT_ERROR_LIMIT, "the samples are past the limit of %d bytes in one reply",
                RC_MAX_REPLY_SIZE);
}

void rc_smt_get_samples(rc_smt_dialogue *dialogue) {
    rc_smt_question asked = rc_smt_begin_question(dialogue);
    if (rc_smt_length(asked.script, 0) < 2)
        rc_smt_refuse(asked.script, RECOUNT_ERROR_SYNTAX, 0, "is not of the form (get-samples NUMBER)");
    uint32_t wanted = rc_smt_number(asked.script, 2);
    rc_smt_pose(&asked, 3);
    columns table = columns_of(&asked);
    const recount_value *result = rc_smt_ask(dialogue, recount_sample, wanted);
    if (!rc_smt_flag(result, "complete")) {
        rc_smt_say(dialogue, "unknown");
        return;
    }
    const recount_value *samples = recount_value_field(result, "samples");
    rc_chars values = {0};
    rc_resize(dialogue->scratch, values, (size_t)dialogue->source.variables + 1);
    rc_smt_say(dialogue, "(");
    for (size_t i = 0; i < recount_value_size(samples); i++)
        say_sample(&asked, &table, recount_value_item(samples, i), &values);
    rc_smt_say(dialogue, "\n)");
}

/* A client that asks this way knows nothing of projections, so unclear arrays are left out of the draw. */
const recount_value *rc_smt_draw_model(rc_smt_dialogue *dialogue, const char **reason) {
    rc_smt_script *script = dialogue->state.script;
    rc_smt_question asked = {.dialogue = dialogue, .script = script};
    dialogue->trial = true;
    asked.projected = script->projected.size == 0 && script->encoding.progress.needs_projection;
    for (uint32_t i = 0; asked.projected && i < script->bindings.size; i++)
        if (script->bindings.items[i].role == RC_SMT_CONSTANT &&
            script->bindings.items[i].value.sort.index_width == 0)
            rc_smt_observe(&asked, i);
    rc_smt_pose(&asked, rc_smt_end(script, 0));
    rc_smt_set_for_query(dialogue, "extend", "on");
    const recount_value *result = rc_smt_ask(dialogue, recount_sample, 1);
    *reason = recount_value_text(recount_value_field(result, "reason"));
    return recount_value_item(recount_value_field(result, "samples"), 0);
}
