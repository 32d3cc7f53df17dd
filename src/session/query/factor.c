#include "session/query/factor.h"

bool rc_factor_is_zero(const rc_formula *formula) {
    mpq_srcptr factor = rc_formula_factor(formula);
    return factor && mpq_sgn(factor) == 0;
}

bool rc_factor_is_fraction(const rc_formula *formula) {
    mpq_srcptr factor = rc_formula_factor(formula);
    return factor && mpz_cmp_ui(mpq_denref(factor), 1) != 0;
}

static size_t digits_of(mpq_srcptr factor) {
    return mpz_sizeinbase(mpq_numref(factor), 10) + mpz_sizeinbase(mpq_denref(factor), 10);
}

const char *rc_factor_text(rc_pool *pool, const rc_formula *formula) {
    mpq_srcptr factor = rc_formula_factor(formula);
    return factor ? mpq_get_str(rc_new(pool, char, digits_of(factor) + sizeof "-/"), 10, factor) : "1";
}

double rc_factor_digits(const rc_formula *formula) {
    mpq_srcptr factor = rc_formula_factor(formula);
    return factor ? (double)digits_of(factor) : 0;
}

static void scale(rc_number *number, mpq_srcptr factor) {
    if (number)
        rc_number_scale(number, factor);
}

void rc_factor_apply(const rc_formula *formula, rc_answer *answer, rc_marginal *marginals, size_t size) {
    mpq_srcptr factor = rc_formula_factor(formula);
    if (!factor)
        return;
    scale(answer->count, factor);
    scale(answer->lower, factor);
    scale(answer->upper, factor);
    for (size_t i = 0; i < size; i++)
        scale(marginals[i].count, factor);
}
