#include "count/importance/input.h"

#include "prepare/reduce/reduced.h"

#include <math.h>

static double log_weight(const rc_working *working, rc_lit literal) {
    int32_t variable = rc_working_original(working, rc_lit_variable(literal));
    mpq_srcptr weight = rc_formula_weight(working->store, rc_lit_negated(literal) ? -variable : variable);
    return weight ? rc_rational_log2(weight) : 0;
}

/* A variable that goes leaves its weights to the one that it equals, or to the factor. */
static void fold_copies(const rc_reduced *reduced, double *weights, double *factor, rc_bitset *gone) {
    for (const rc_copy *copy = reduced->copies.items; copy < reduced->copies.items + reduced->copies.size;
         copy++) {
        rc_lit follows = rc_lit_of(copy->variable, copy->flip != 0);
        if (copy->keep) {
            weights[rc_lit_of(copy->source, false)] += weights[follows];
            weights[rc_lit_of(copy->source, true)] += weights[rc_lit_not(follows)];
        } else {
            *factor += weights[rc_lit_not(follows)];
        }
        rc_bitset_add(reduced->pool, gone, copy->variable);
    }
}

bool rc_weighted_cnf_read(rc_weighted_cnf *formula, double *factor, const rc_query *query, rc_pool *pool,
                          rc_ticks *ticks) {
    const rc_working *working = query->working;
    uint32_t width = rc_working_width(working);
    rc_constraint_list list = {0};
    rc_working_read(working, &working->question.constraints, pool, &list);
    for (size_t i = 0; i < query->assumption_count; i++)
        rc_cnf_add(pool, &list.clauses, (rc_lit[]){rc_working_literal(working, query->assumptions[i])}, 1);
    ticks->spent += 1 + 2 * list.clauses.literals.size + width;
    bool fit = rc_cnf_size(&list.xors) == 0;
    for (size_t i = 0; fit && i < list.clauses.literals.size; i++)
        fit = rc_bitset_has(&working->projected, rc_lit_variable(list.clauses.literals.items[i]));
    if (!fit)
        return false;
    double *weights = rc_new(pool, double, 2 * (size_t)width);
    for (rc_lit literal = 0; literal < 2 * width; literal++)
        if (rc_bitset_has(&working->weighted, rc_lit_variable(literal)))
            weights[literal] = log_weight(working, literal);
    rc_reduced reduced = {pool, width, .clauses = list.clauses};
    rc_bitset gone = {0};
    *factor = (double)(rc_ranges_count(&working->question.projection) - rc_bitset_count(&working->projected));
    rc_reduce_literals(&reduced, &gone, ticks);
    fold_copies(&reduced, weights, factor, &gone);
    *formula = (rc_weighted_cnf){reduced.clauses, 0, weights};
    uint32_t *numbers = rc_new(pool, uint32_t, width);
    for (uint32_t variable = 0; variable < width; variable++) {
        if (rc_bitset_has(&gone, variable) || !rc_bitset_has(&working->projected, variable))
            continue;
        numbers[variable] = formula->variables++;
        weights[rc_lit_of(numbers[variable], false)] = weights[rc_lit_of(variable, false)];
        weights[rc_lit_of(numbers[variable], true)] = weights[rc_lit_of(variable, true)];
    }
    rc_u32s *literals = &formula->clauses.literals;
    for (size_t i = 0; i < literals->size; i++)
        literals->items[i] =
            rc_lit_of(numbers[rc_lit_variable(literals->items[i])], rc_lit_negated(literals->items[i]));
    return true;
}
