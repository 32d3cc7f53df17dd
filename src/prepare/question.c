#include "prepare/question.h"

#include <stdlib.h>
#include <string.h>

void rc_question_read(rc_pool *pool, rc_question *question, const rc_formula *formula) {
    rc_ranges_copy(pool, &question->constraints, rc_formula_constraints(formula));
    rc_ranges_copy(pool, &question->projection, rc_formula_projection(formula));
    question->weights = rc_formula_is_weighted(formula) ? rc_formula_weights_version(formula) + 1 : 0;
    question->dnf = rc_formula_is_dnf(formula);
}

static int by_variable_and_sign(const void *a, const void *b) {
    int32_t left = *(const int32_t *)a;
    int32_t right = *(const int32_t *)b;
    return abs(left) != abs(right) ? abs(left) - abs(right) : left - right;
}

void rc_question_assume(rc_pool *pool, rc_question *question, const int32_t *literals, size_t count) {
    rc_i32s *sorted = &question->assumptions;
    rc_assign(pool, *sorted, literals, count);
    if (count < 2)
        return;
    qsort(sorted->items, count, sizeof *literals, by_variable_and_sign);
    sorted->size = 1;
    for (size_t i = 1; i < count; i++)
        if (sorted->items[i] != rc_last(*sorted))
            sorted->items[sorted->size++] = sorted->items[i];
}

void rc_question_copy(rc_pool *pool, rc_question *copy, const rc_question *question) {
    rc_ranges_copy(pool, &copy->constraints, &question->constraints);
    rc_ranges_copy(pool, &copy->projection, &question->projection);
    rc_assign(pool, copy->assumptions, question->assumptions.items, question->assumptions.size);
    copy->weights = question->weights;
    copy->dnf = question->dnf;
}

bool rc_question_equal(const rc_question *a, const rc_question *b) {
    size_t count = a->assumptions.size;
    return a->weights == b->weights && a->dnf == b->dnf && count == b->assumptions.size &&
           rc_ranges_equal(&a->constraints, &b->constraints) &&
           rc_ranges_equal(&a->projection, &b->projection) &&
           (count == 0 || memcmp(a->assumptions.items, b->assumptions.items, count * sizeof(int32_t)) == 0);
}

bool rc_question_is_contradictory(const rc_question *question) {
    for (size_t i = 1; i < question->assumptions.size; i++)
        if (question->assumptions.items[i] == -question->assumptions.items[i - 1])
            return true;
    return false;
}
