/* What a count is over, and what each solution weighs. */
#include "format/smtlib/encode/encode.h"

#include <stdlib.h>

static const char *excerpt_of(const rc_smt_script *script, const rc_smt_binding *binding) {
    return rc_reading_excerpt(script->reading, script->symbols.texts.items[binding->symbol]);
}

static int compare_indices(const void *a, const void *b, void *context) {
    const rc_terms *terms = context;
    mpz_t first, second;
    return mpz_cmp(rc_term_digits(terms, rc_term_operand(terms, *(const rc_term *)a, 1), first),
                   rc_term_digits(terms, rc_term_operand(terms, *(const rc_term *)b, 1), second));
}

rc_u32s rc_smt_elements_of(rc_smt_script *script, rc_term array) {
    const rc_smt_encoding *encoding = &script->encoding;
    rc_terms *terms = &script->terms;
    const rc_smt_binding *declaration = rc_smt_declaration_of(script, array);
    if (!declaration)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "only an array that is declared can be projected on");
    bool clear = encoding->equations.size == 0 && encoding->progress.newest_definition == 0;
    for (size_t i = 0; i < encoding->symbolic_reads.size; i++)
        clear = clear && rc_term_operand(terms, encoding->symbolic_reads.items[i], 0) != array;
    if (!clear)
        rc_fail(
            RECOUNT_ERROR_UNSUPPORTED,
            "it is unclear which elements of \"%s\" are read; project on constants or definitions that are "
            "equal to those that count",
            excerpt_of(script, declaration));
    rc_u32s elements = {0};
    for (size_t i = 0; i < encoding->elements.size; i++)
        if (rc_term_operand(terms, encoding->elements.items[i], 0) == array)
            rc_push(script->reading->scratch, elements, encoding->elements.items[i]);
    if (elements.size > 1)
        qsort_r(elements.items, elements.size, sizeof *elements.items, compare_indices, terms);
    return elements;
}

static void project_on(rc_smt_script *script, rc_term term) {
    rc_reading *reading = script->reading;
    if (rc_term_is_array(&script->terms, term)) {
        rc_u32s elements = rc_smt_elements_of(script, term);
        for (size_t i = 0; i < elements.size; i++)
            project_on(script, elements.items[i]);
        return;
    }
    rc_word word = rc_smt_encode(script, term);
    for (uint32_t bit = 0; bit < word.width; bit++) {
        if (abs(word.bits[bit]) == RC_TRUE)
            continue;
        uint64_t variable = (uint64_t)abs(rc_gates_literal(&script->encoding.gates, word.bits[bit]));
        rc_ranges_add(reading->pool, &reading->source->projection, variable, variable + 1);
    }
}

/* Arrays go last, since another of the terms may read more of them. */
void rc_smt_project(rc_smt_script *script, const rc_term *terms, size_t count) {
    script->reading->source->has_projection = true;
    for (int arrays = 0; arrays < 2; arrays++)
        for (size_t i = 0; i < count; i++)
            if (rc_term_is_array(&script->terms, terms[i]) == arrays)
                project_on(script, terms[i]);
}

/* As in csb and the Model Counting Competition, a literal without a weight has 1 less that of its opposite.
 */
static void give_weights(rc_smt_script *script, const rc_smt_weight *given[2]) {
    rc_reading *reading = script->reading;
    const rc_smt_weight *known = given[0] ? given[0] : given[1];
    const rc_smt_binding *binding = &script->bindings.items[known->constant.binding];
    int32_t variable = rc_smt_word_of(script, binding->value.term).bits[0];
    for (int negated = 0; negated < 2; negated++) {
        mpq_ptr weight = rc_rational_new(reading->pool);
        mpq_set_ui(weight, 1, 1);
        if (given[negated])
            mpq_set(weight, given[negated]->weight);
        else
            mpq_sub(weight, weight, known->weight);
        if (mpq_sgn(weight) < 0)
            rc_fail(RECOUNT_ERROR_FORMAT,
                    "one literal of \"%s\" weighs more than 1, so the other needs a weight too",
                    excerpt_of(script, binding));
        rc_push(reading->pool, reading->source->weights,
                (rc_source_weight){negated ? -variable : variable, weight});
    }
}

void rc_smt_encode_weights(rc_smt_script *script) {
    if (script->encoding.progress.weights == script->weights.size)
        return;
    const rc_smt_weight **last =
        rc_new(script->reading->scratch, const rc_smt_weight *, 2 * script->bindings.size);
    for (const rc_smt_weight *at = script->weights.items; at < script->weights.items + script->weights.size;
         at++)
        last[2 * at->constant.binding + at->negated] = at;
    for (size_t binding = 0; binding < script->bindings.size; binding++)
        if (last[2 * binding] || last[2 * binding + 1])
            give_weights(script, last + 2 * binding);
    script->encoding.progress.weights = script->weights.size;
}
