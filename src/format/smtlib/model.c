/* A term is evaluated by putting values in the place of its variables, and letting the constructors fold. */
#include "format/smtlib/model.h"

#include "format/smtlib/encode/encode.h"

#include <stdlib.h>
#include <string.h>

static bool is_true(rc_smt_script *script, rc_signal signal, const rc_chars *values) {
    if (abs(signal) == RC_TRUE)
        return signal > 0;
    int32_t literal = rc_gates_literal(&script->encoding.gates, signal);
    size_t variable = (size_t)abs(literal);
    return (variable < values->size && values->items[variable]) == (literal > 0);
}

rc_term rc_smt_value_under(rc_smt_script *script, rc_term term, const rc_chars *values) {
    rc_word word = rc_smt_word_of(script, term);
    mpz_set_ui(script->terms.spare, 0);
    for (uint32_t bit = word.width; bit-- > 0;)
        if (is_true(script, word.bits[bit], values))
            mpz_setbit(script->terms.spare, bit);
    return rc_term_value(&script->terms, script->terms.spare, word.width);
}

/* ---- Taking a model */

static void take_bits(rc_smt_script *script, rc_smt_model *model, rc_term term) {
    rc_word word = rc_smt_word_of(script, term);
    for (uint32_t bit = 0; bit < word.width; bit++)
        rc_push(script->pool, model->bits, (char)is_true(script, word.bits[bit], &model->values));
}

static void take_cells(rc_smt_script *script, rc_smt_model *model, const rc_u32s *reads) {
    for (size_t i = 0; i < reads->size; i++) {
        rc_term read = reads->items[i], index = rc_term_operand(&script->terms, read, 1);
        rc_push(
            script->pool, model->cells,
            (rc_smt_cell){rc_term_operand(&script->terms, read, 0), index == RC_ELSEWHERE, model->bits.size});
        take_bits(script, model, read);
        if (index != RC_ELSEWHERE)
            take_bits(script, model, index);
    }
}

void rc_smt_take_model(rc_smt_script *script, rc_smt_model *model, const int32_t *literals, size_t size,
                       int32_t lasting) {
    model->values.size = model->cells.size = model->bits.size = 0;
    rc_resize(script->pool, model->values, size + 1);
    for (size_t i = 0; i < size; i++)
        model->values.items[i + 1] = (char)(literals[i] > 0);
    take_cells(script, model, &script->encoding.elements);
    take_cells(script, model, &script->encoding.symbolic_reads);
    model->values.size = (size_t)lasting + 1;
}

/* ---- Evaluating */

static rc_term value_of_bits(rc_terms *terms, const char *bits, uint32_t width) {
    mpz_set_ui(terms->spare, 0);
    for (uint32_t bit = width; bit-- > 0;)
        if (bits[bit])
            mpz_setbit(terms->spare, bit);
    return rc_term_value(terms, terms->spare, width);
}

/* What the cells say of a read; 0 if nothing. */
static rc_term cell_at(rc_terms *terms, rc_term array, rc_term index) {
    rc_term read = rc_term_find_read(terms, array, index);
    return read != 0 ? rc_term_image(terms, read) : 0;
}

static rc_term default_of(rc_terms *terms, rc_term array) {
    rc_term element = cell_at(terms, array, RC_ELSEWHERE);
    return element != 0 ? element : rc_term_number(terms, 0, rc_term_width(terms, array));
}

/* Of an array variable without a definition, as far as its cells have been entered. */
static rc_term contents_of(rc_terms *terms, rc_term array) {
    if (rc_term_image(terms, array) != 0)
        return rc_term_image(terms, array);
    uint32_t index_width = rc_term_at(terms, array)->index_width;
    return rc_term_fill(terms, index_width, default_of(terms, array));
}

static void enter_cell(rc_terms *terms, rc_smt_cell cell, const char *bits) {
    rc_term_node array = *rc_term_at(terms, cell.array);
    rc_term element = value_of_bits(terms, bits, array.width);
    rc_term index =
        cell.elsewhere ? RC_ELSEWHERE : value_of_bits(terms, bits + array.width, array.index_width);
    if (cell_at(terms, cell.array, index) != 0)
        return;
    rc_term_set_image(terms, rc_term_read(terms, cell.array, index), element);
    if (!cell.elsewhere && array.notes[RC_NOTE_DEFINITION] == 0)
        rc_term_set_image(terms, cell.array,
                          rc_term_store(terms, contents_of(terms, cell.array), index, element));
}

void rc_smt_start_evaluation(rc_smt_script *script, const rc_smt_model *model) {
    rc_terms_start_pass(&script->terms);
    for (int elsewhere = 1; elsewhere >= 0; elsewhere--)
        for (size_t i = 0; i < model->cells.size; i++)
            if (model->cells.items[i].elsewhere == elsewhere)
                enter_cell(&script->terms, model->cells.items[i],
                           model->bits.items + model->cells.items[i].first);
}

/* Of two arrays that are stores of values over a fill. */
static bool are_equal(rc_smt_script *script, rc_term a, rc_term b) {
    rc_terms *terms = &script->terms;
    rc_u32s indices = {0};
    for (int side = 0; side < 2; side++)
        for (rc_term at = side ? b : a; rc_term_is(terms, at, RC_OP_STORE);
             at = rc_term_operand(terms, at, 0))
            rc_push(script->reading->scratch, indices, rc_term_operand(terms, at, 1));
    rc_u32s_sort(&indices);
    uint32_t index_width = rc_term_at(terms, a)->index_width;
    if (index_width >= 31 || indices.size >> index_width == 0)
        rc_push(script->reading->scratch, indices, RC_ELSEWHERE);
    for (size_t i = 0; i < indices.size; i++)
        if (rc_term_select(terms, a, indices.items[i]) != rc_term_select(terms, b, indices.items[i]))
            return false;
    return true;
}

typedef struct evaluation {
    rc_smt_script *script;
    const rc_smt_model *model;
} evaluation;

static rc_term known_value(const rc_terms *terms, rc_term term) {
    return rc_term_is(terms, term, RC_OP_VALUE) ? term : rc_term_image(terms, term);
}

static rc_term awaited_value(rc_terms *terms, rc_term term) {
    if (known_value(terms, term) == 0)
        rc_term_await(terms, term);
    return known_value(terms, term);
}

/* 0 if it awaits other terms. */
static rc_term work_out(const evaluation *job, rc_term term) {
    rc_terms *terms = &job->script->terms;
    if (rc_term_is(terms, term, RC_OP_VARIABLE)) {
        if (!rc_term_is_array(terms, term))
            return rc_smt_value_under(job->script, term, &job->model->values);
        rc_term definition = rc_term_noted(terms, term, RC_NOTE_DEFINITION);
        return definition != 0 ? awaited_value(terms, definition) : contents_of(terms, term);
    }
    rc_term first = rc_term_operand(terms, term, 0);
    if (rc_term_is(terms, term, RC_OP_READ)) {
        rc_term index = awaited_value(terms, rc_term_operand(terms, term, 1));
        if (index == 0)
            return 0;
        return cell_at(terms, first, index) != 0 ? cell_at(terms, first, index) : default_of(terms, first);
    }
    if (rc_term_is(terms, term, RC_OP_EQUAL) && rc_term_is_array(terms, first)) {
        rc_term a = awaited_value(terms, first), b = awaited_value(terms, rc_term_operand(terms, term, 1));
        return a != 0 && b != 0 ? rc_term_number(terms, are_equal(job->script, a, b), 1) : 0;
    }
    return rc_term_map(terms, term, known_value);
}

static void evaluate(void *context, rc_term term) {
    rc_terms *terms = &((const evaluation *)context)->script->terms;
    if (known_value(terms, term) == 0)
        rc_term_set_image(terms, term, work_out(context, term));
}

rc_term rc_smt_evaluate(rc_smt_script *script, const rc_smt_model *model, rc_term term) {
    rc_term_walk(&script->terms, term, evaluate, &(evaluation){script, model});
    return known_value(&script->terms, term);
}

/* ---- Writing */

void rc_smt_write_text(rc_smt_script *script, rc_chars *text, const char *more) {
    rc_append(script->reading->scratch, *text, more, strlen(more));
}

static void write_array(rc_smt_script *script, rc_chars *text, rc_smt_typed array) {
    const rc_terms *terms = &script->terms;
    rc_u32s stores = {0};
    for (; rc_term_is(terms, array.term, RC_OP_STORE); array.term = rc_term_operand(terms, array.term, 0)) {
        rc_push(script->reading->scratch, stores, array.term);
        rc_smt_write_text(script, text, "(store ");
    }
    rc_smt_sort index = rc_smt_index_sort(array.sort), element = rc_smt_element_sort(array.sort);
    rc_smt_write_text(
        script, text,
        rc_format(script->reading->scratch, "((as const %s) ", rc_smt_sort_text(script, array.sort)));
    rc_smt_write_value(script, text, (rc_smt_typed){rc_term_operand(terms, array.term, 0), element});
    rc_smt_write_text(script, text, ")");
    while (stores.size > 0) {
        rc_term store = rc_pop(stores);
        rc_smt_write_text(script, text, " ");
        rc_smt_write_value(script, text, (rc_smt_typed){rc_term_operand(terms, store, 1), index});
        rc_smt_write_text(script, text, " ");
        rc_smt_write_value(script, text, (rc_smt_typed){rc_term_operand(terms, store, 2), element});
        rc_smt_write_text(script, text, ")");
    }
}

void rc_smt_write_value(rc_smt_script *script, rc_chars *text, rc_smt_typed value) {
    if (value.sort.index_width > 0) {
        write_array(script, text, value);
        return;
    }
    mpz_t view;
    mpz_srcptr number = rc_term_digits(&script->terms, value.term, view);
    if (value.sort.boolean) {
        rc_smt_write_text(script, text, mpz_sgn(number) != 0 ? "true" : "false");
        return;
    }
    uint32_t digit_bits = value.sort.width % 4 == 0 ? 4 : 1;
    rc_smt_write_text(script, text, digit_bits == 4 ? "#x" : "#b");
    for (uint32_t bit = value.sort.width; bit > 0;) {
        int digit = 0;
        for (uint32_t i = 0; i < digit_bits; i++)
            digit = 2 * digit + mpz_tstbit(number, --bit);
        rc_push(script->reading->scratch, *text, "0123456789abcdef"[digit]);
    }
}

void rc_smt_write_name(rc_smt_script *script, rc_chars *text, const rc_smt_binding *binding) {
    const char *name = rc_smt_name(script, binding), *bar = rc_smt_is_simple_symbol(name) ? "" : "|";
    rc_smt_write_text(script, text, bar);
    rc_smt_write_text(script, text, name);
    rc_smt_write_text(script, text, bar);
}
