/* Turns the question into a problem for the finders: reads the lasting constraints, simplifies them as far as
 * the work so far justifies, and encodes the others beside them. */
#include "count/oracle/state.h"

enum { ELIMINATION_WORK_PER_LITERAL = 15, FEW_LITERALS = 2000 };

void rc_oracle_drop_crew(rc_oracle *oracle) {
    rc_pool_free(oracle->crew_pool);
    oracle->crew_pool = NULL;
    oracle->crew = NULL;
    oracle->branches.size = 0;
}

static void drop_encoding(rc_oracle *oracle) {
    rc_oracle_drop_crew(oracle);
    rc_pool_free(oracle->encoding_pool);
    oracle->encoding_pool = NULL;
    oracle->problem = (rc_problem){0};
    oracle->current = false;
    oracle->work = 0;
}

static void read_base(rc_oracle *oracle, rc_pool *pool, rc_bitset *mentioned) {
    const rc_formula *formula = oracle->question.query->formula;
    drop_encoding(oracle);
    rc_pool_free(oracle->base_pool);
    oracle->base_pool = NULL;
    oracle->base_pool = rc_pool_new(oracle->pool);
    rc_ranges_copy(oracle->pool, &oracle->base_ids, rc_constraints_lasting(formula));
    rc_constraints base = {0};
    rc_constraints_read(oracle->base_pool, &base, oracle->numbering, formula, &oracle->base_ids);
    if (mentioned)
        rc_constraints_mention(pool, &base, mentioned);
    oracle->dnf = rc_formula_is_dnf(formula);
    oracle->reduced = (rc_reduced){.pool = oracle->base_pool,
                                   .variables = rc_numbering_size(oracle->numbering),
                                   .clauses = base.clauses};
    oracle->base_xors = base.xors;
    oracle->eliminated_for = SIZE_MAX;
    oracle->overhead = 0;
}

const rc_reduced *rc_oracle_load(rc_oracle *oracle, rc_pool *pool, rc_bitset *mentioned) {
    read_base(oracle, pool, mentioned);
    const rc_ranges *projection = rc_formula_projection(oracle->question.query->formula);
    rc_bitset projected = {0};
    for (uint32_t variable = 0; variable < oracle->reduced.variables; variable++)
        if (rc_ranges_contain(projection, (uint64_t)rc_numbering_original(oracle->numbering, variable)))
            rc_bitset_add(oracle->base_pool, &projected, variable);
    if (!oracle->dnf)
        rc_reduce_literals(&oracle->reduced, &projected, oracle->question.meter);
    rc_release(projected);
    return &oracle->reduced;
}

static void eliminate(rc_oracle *oracle) {
    const rc_u32s *hashed = oracle->question.hashed;
    drop_encoding(oracle);
    rc_bitset frozen = {0};
    for (size_t i = 0; i < hashed->size; i++)
        rc_bitset_add(oracle->base_pool, &frozen, hashed->items[i]);
    rc_constraints_mention(oracle->base_pool, &(rc_constraints){.xors = oracle->base_xors}, &frozen);
    rc_reduce_variables(&oracle->reduced, &frozen, oracle->question.meter);
    rc_release(frozen);
    if (!oracle->question.meter->halted)
        oracle->eliminated_for = hashed->size;
}

static void encode(rc_oracle *oracle, rc_cnf *inner, const rc_cnf *outer) {
    for (size_t i = 0; i < rc_cnf_size(outer); i++) {
        rc_lits clause = rc_cnf_clause(outer, i);
        for (size_t j = 0; j < clause.size; j++)
            rc_push(oracle->encoding_pool, inner->literals,
                    rc_encoding_literal(oracle->problem.encoding, clause.items[j]));
        rc_cnf_end_clause(oracle->encoding_pool, inner);
    }
}

static void encode_hashed(rc_oracle *oracle) {
    const rc_u32s *hashed = oracle->question.hashed;
    rc_problem *problem = &oracle->problem;
    rc_assign(oracle->pool, oracle->problem_hashed, hashed->items, hashed->size);
    rc_resize(oracle->encoding_pool, problem->hashed, hashed->size);
    for (size_t i = 0; i < hashed->size; i++)
        problem->hashed.items[i] =
            rc_lit_variable(rc_encoding_literal(problem->encoding, rc_lit_of(hashed->items[i], false)));
    problem->hashed_version++;
}

static void encode_constraints(rc_oracle *oracle) {
    const rc_formula *formula = oracle->question.query->formula;
    const rc_u32s *assumptions = oracle->question.assumptions;
    rc_problem *problem = &oracle->problem;
    rc_ranges_copy(oracle->pool, &oracle->problem_ids, rc_formula_constraints(formula));
    rc_assign(oracle->pool, oracle->problem_assumptions, assumptions->items, assumptions->size);
    rc_ranges_subtract(oracle->pool, &oracle->difference, &oracle->problem_ids, &oracle->base_ids);
    rc_cnf *lists[] = {&oracle->added.clauses, &oracle->added.xors, &problem->clauses, &problem->xors};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        rc_cnf_clear(lists[i]);
    for (size_t i = 0; i < assumptions->size; i++)
        rc_cnf_add(oracle->pool, &oracle->added.clauses, &assumptions->items[i], 1);
    rc_constraints_read(oracle->pool, &oracle->added, oracle->numbering, formula, &oracle->difference);
    encode(oracle, &problem->clauses, &oracle->added.clauses);
    encode(oracle, &problem->xors, &oracle->base_xors);
    encode(oracle, &problem->xors, &oracle->added.xors);
    problem->version++;
}

static bool base_serves(const rc_oracle *oracle) {
    const rc_formula *formula = oracle->question.query->formula;
    const rc_ranges *ids = rc_formula_constraints(formula);
    if (!oracle->base_pool || oracle->dnf != rc_formula_is_dnf(formula) ||
        !rc_ranges_include(ids, &oracle->base_ids))
        return false;
    if (rc_ranges_equal(oracle->dnf ? ids : rc_constraints_lasting(formula), &oracle->base_ids))
        return true;
    uint64_t base = rc_ranges_count(&oracle->base_ids);
    return !oracle->dnf && rc_ranges_count(ids) - base <= base / 4 + FEW_LITERALS / 8 &&
           oracle->overhead < 100 * base + FEW_LITERALS;
}

static bool is_worth_eliminating(const rc_oracle *oracle) {
    size_t hashed = oracle->question.hashed->size;
    return !oracle->dnf && hashed + hashed / 16 < oracle->eliminated_for &&
           oracle->work > ELIMINATION_WORK_PER_LITERAL * oracle->reduced.clauses.literals.size;
}

/* Questions that have gone leave the variables that they restored behind. */
static bool is_overgrown(const rc_oracle *oracle) {
    size_t literals = oracle->problem.encoding ? oracle->problem.encoding->clauses.literals.size : 0;
    return literals > oracle->encoded_literals + oracle->encoded_literals / 2 + FEW_LITERALS &&
           oracle->work > 100 * literals;
}

static void make_current(rc_oracle *oracle) {
    const rc_question *question = &oracle->question;
    rc_problem *problem = &oracle->problem;
    if (!base_serves(oracle))
        rc_oracle_load(oracle, NULL, NULL);
    else if (is_overgrown(oracle))
        drop_encoding(oracle);
    bool anew = !problem->encoding;
    if (anew) {
        oracle->encoding_pool = rc_pool_new(oracle->base_pool);
        problem->encoding = rc_encoding_new(oracle->encoding_pool, &oracle->reduced);
        rc_meter_spend(question->meter, oracle->reduced.clauses.literals.size / 2);
    }
    if (anew || !rc_u32s_equal(&oracle->problem_hashed, question->hashed))
        encode_hashed(oracle);
    if (anew || !rc_u32s_equal(&oracle->problem_assumptions, question->assumptions) ||
        !rc_ranges_equal(&oracle->problem_ids, rc_formula_constraints(question->query->formula)))
        encode_constraints(oracle);
    if (anew)
        oracle->encoded_literals = problem->encoding->clauses.literals.size;
    problem->width = rc_numbering_size(oracle->numbering);
    problem->settings = question->query->settings;
    problem->stop = question->query->stop;
    oracle->current = true;
}

const rc_problem *rc_oracle_problem(rc_oracle *oracle, bool simplified) {
    if (!oracle->current)
        make_current(oracle);
    if (is_worth_eliminating(oracle) || (simplified && oracle->eliminated_for == SIZE_MAX)) {
        eliminate(oracle);
        make_current(oracle);
    }
    return &oracle->problem;
}
