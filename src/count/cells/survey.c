#include "count/cells/survey.h"

enum { FEW_FREE = 64 };

bool rc_survey_begin(rc_survey *survey, const rc_query *query) {
    survey->query = query;
    rc_u32s *assumptions = &survey->assumptions;
    assumptions->size = 0;
    for (size_t i = 0; i < query->assumption_count; i++)
        rc_push(survey->pool, *assumptions, rc_numbering_literal(survey->numbering, query->assumptions[i]));
    rc_u32s_sort(assumptions);
    for (size_t i = 1; i < assumptions->size; i++)
        if (assumptions->items[i] == rc_lit_not(assumptions->items[i - 1]))
            return false;
    return true;
}

bool rc_survey_projection(rc_survey *survey) {
    const rc_ranges *projection = rc_formula_projection(survey->query->formula);
    bool changed = !rc_ranges_equal(projection, &survey->projection);
    if (changed) {
        rc_ranges_copy(survey->pool, &survey->projection, projection);
        survey->projected.size = survey->projected_size = 0;
    }
    for (; survey->projected_size < rc_numbering_size(survey->numbering); survey->projected_size++)
        if (rc_ranges_contain(projection,
                              (uint64_t)rc_numbering_original(survey->numbering, survey->projected_size)))
            rc_bitset_add(survey->pool, &survey->projected, survey->projected_size);
    return changed;
}

void rc_survey_difference(rc_survey *survey, const rc_frame *frame) {
    const rc_formula *formula = survey->query->formula;
    rc_cnf_clear(&survey->added.clauses);
    rc_cnf_clear(&survey->added.xors);
    rc_ranges_subtract(survey->pool, &survey->difference, rc_formula_constraints(formula), &frame->ids);
    rc_constraints_read(survey->pool, &survey->added, survey->numbering, formula, &survey->difference);
    rc_assign(survey->pool, survey->mentioned, frame->mentioned.items, frame->mentioned.size);
    rc_constraints_mention(survey->pool, &survey->added, &survey->mentioned);
    rc_survey_projection(survey);
}

size_t rc_survey_missing(rc_survey *survey, const rc_frame *frame) {
    survey->missing.size = 0;
    for (size_t i = 0; i < survey->mentioned.size; i++)
        for (uint64_t word = survey->mentioned.items[i] & rc_bitset_word(&survey->projected, i) &
                             ~rc_bitset_word(&frame->determined, i);
             word; word &= word - 1)
            rc_push(survey->pool, survey->missing, rc_lowest_bit(i, word));
    return survey->missing.size;
}

uint64_t rc_survey_free(const rc_survey *survey, const rc_bitset *hashed) {
    uint64_t count = rc_ranges_count(&survey->projection);
    for (size_t i = 0; i < survey->projected.size; i++)
        count -= (uint64_t)__builtin_popcountll(
            survey->projected.items[i] & (rc_bitset_word(&survey->mentioned, i) | rc_bitset_word(hashed, i)));
    return count;
}

void rc_survey_add_few_free(rc_survey *survey, const rc_bitset *hashed, rc_u32s *list) {
    uint64_t count = rc_survey_free(survey, hashed);
    if (count == 0 || count > FEW_FREE)
        return;
    for (size_t i = 0; i < survey->projection.size; i++)
        for (uint64_t original = survey->projection.items[i].first;
             original < survey->projection.items[i].end; original++) {
            uint32_t variable = rc_lit_variable(rc_numbering_literal(survey->numbering, (int32_t)original));
            if (!rc_bitset_has(&survey->mentioned, variable) && !rc_bitset_has(hashed, variable))
                rc_push(survey->pool, *list, variable);
        }
    rc_survey_projection(survey);
}
