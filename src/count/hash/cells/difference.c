#include "count/hash/cells/difference.h"

#include <stdlib.h>

bool rc_difference_begin(rc_difference *difference, const rc_query *query) {
    rc_question *question = &difference->question;
    difference->query = query;
    rc_question_copy(difference->pool, question, &difference->working->question);
    rc_question_assume(difference->pool, question, query->assumptions, query->assumption_count);
    difference->assumptions.size = difference->assumed_outside = 0;
    for (size_t i = 0; i < question->assumptions.size; i++) {
        rc_lit literal = rc_working_literal(difference->working, question->assumptions.items[i]);
        if (literal != RC_NONE)
            rc_push(difference->pool, difference->assumptions, literal);
        else
            difference->assumed_outside +=
                rc_ranges_contain(&question->projection, (uint64_t)abs(question->assumptions.items[i]));
    }
    rc_u32s_sort(&difference->assumptions);
    return !rc_question_is_contradictory(question);
}

void rc_difference_from(rc_difference *difference, const rc_frame *frame) {
    const rc_working *working = difference->working;
    rc_cnf_clear(&difference->added.clauses);
    rc_cnf_clear(&difference->added.xors);
    rc_ranges_subtract(difference->pool, &difference->ids, &working->question.constraints, &frame->ids);
    rc_working_read(difference->working, &difference->ids, difference->pool, &difference->added);
    rc_assign(difference->pool, difference->mentioned, frame->mentioned.items, frame->mentioned.size);
    rc_constraints_mention(difference->pool, &difference->added, &difference->mentioned);
}

size_t rc_difference_missing(rc_difference *difference, const rc_frame *frame) {
    difference->missing.size = 0;
    for (size_t i = 0; i < difference->mentioned.size; i++)
        for (uint64_t word = difference->mentioned.items[i] &
                             rc_bitset_word(&difference->working->projected, i) &
                             ~rc_bitset_word(&frame->determined, i);
             word; word &= word - 1)
            rc_push(difference->pool, difference->missing, rc_lowest_bit(i, word));
    return difference->missing.size;
}

uint64_t rc_difference_free(const rc_difference *difference, const rc_bitset *hashed) {
    uint64_t count = rc_ranges_count(&difference->question.projection);
    for (size_t i = 0; i < difference->working->projected.size; i++)
        count -= (uint64_t)__builtin_popcountll(
            difference->working->projected.items[i] &
            (rc_bitset_word(&difference->mentioned, i) | rc_bitset_word(hashed, i)));
    return count;
}

/* The working formula numbers all projected variables when so few are left. */
void rc_difference_add_few_free(const rc_difference *difference, const rc_bitset *hashed, rc_u32s *list) {
    const rc_bitset *projected = &difference->working->projected;
    if (rc_difference_free(difference, hashed) > difference->query->tuning->few_free_variables)
        return;
    for (size_t i = 0; i < projected->size; i++)
        for (uint64_t word = projected->items[i] & ~rc_bitset_word(&difference->mentioned, i) &
                             ~rc_bitset_word(hashed, i);
             word; word &= word - 1)
            rc_push(difference->pool, *list, rc_lowest_bit(i, word));
}
