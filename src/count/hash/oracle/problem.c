/* Turns the question into a problem for the enumerators: reads the lasting constraints, simplifies them as
 * far as the work so far justifies, and encodes the others beside them. */
#include "count/hash/oracle/state.h"

void rc_oracle_drop_workers(rc_oracle *oracle) {
    rc_pool_free(oracle->workers_pool);
    oracle->workers_pool = NULL;
    oracle->workers = NULL;
    oracle->forks.size = 0;
}

static void drop_encoding(rc_oracle *oracle) {
    rc_oracle_drop_workers(oracle);
    rc_pool_free(oracle->encoding_pool);
    oracle->encoding_pool = NULL;
    oracle->problem = (rc_problem){0};
    oracle->current = false;
    oracle->search_ticks = 0;
}

static void read_base(rc_oracle *oracle, rc_pool *pool, rc_bitset *mentioned) {
    const rc_working *working = oracle->input.query->working;
    drop_encoding(oracle);
    rc_pool_free(oracle->base_pool);
    oracle->base_pool = NULL;
    oracle->base_pool = rc_pool_new(oracle->pool);
    rc_ranges_copy(oracle->pool, &oracle->base_ids, &working->lasting);
    rc_constraint_list base = {0};
    rc_working_read(working, &oracle->base_ids, oracle->base_pool, &base);
    if (mentioned)
        rc_constraints_mention(pool, &base, mentioned);
    oracle->dnf = working->question.dnf;
    oracle->reduced = (rc_reduced){
        .pool = oracle->base_pool, .variables = rc_working_width(working), .clauses = base.clauses};
    oracle->base_xors = base.xors;
    oracle->eliminated_for = SIZE_MAX;
    oracle->overhead = 0;
}

const rc_reduced *rc_oracle_load(rc_oracle *oracle, rc_pool *pool, rc_bitset *mentioned) {
    read_base(oracle, pool, mentioned);
    if (!oracle->dnf)
        rc_reduce_literals(&oracle->reduced, &oracle->input.query->working->projected, oracle->input.ticks);
    rc_statistics *statistics = oracle->input.query->statistics;
    statistics->fixed_or_equivalent = oracle->reduced.copies.size;
    statistics->reduced_clauses = rc_cnf_size(&oracle->reduced.clauses);
    return &oracle->reduced;
}

static void eliminate(rc_oracle *oracle) {
    const rc_u32s *hashed = oracle->input.hashed;
    drop_encoding(oracle);
    rc_bitset frozen = {0};
    for (size_t i = 0; i < hashed->size; i++)
        rc_bitset_add(oracle->base_pool, &frozen, hashed->items[i]);
    rc_constraints_mention(oracle->base_pool, &(rc_constraint_list){.xors = oracle->base_xors}, &frozen);
    rc_reduce_variables(&oracle->reduced, &frozen, 0, oracle->input.ticks);
    rc_release(frozen);
    rc_statistics *statistics = oracle->input.query->statistics;
    statistics->eliminated = oracle->reduced.removals.size - oracle->reduced.copies.size;
    statistics->reduced_clauses = rc_cnf_size(&oracle->reduced.clauses);
    if (!rc_ticks_stopped(oracle->input.ticks))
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
    const rc_u32s *hashed = oracle->input.hashed;
    rc_problem *problem = &oracle->problem;
    rc_assign(oracle->pool, oracle->problem_hashed, hashed->items, hashed->size);
    rc_resize(oracle->encoding_pool, problem->hashed, hashed->size);
    for (size_t i = 0; i < hashed->size; i++)
        problem->hashed.items[i] =
            rc_lit_variable(rc_encoding_literal(problem->encoding, rc_lit_of(hashed->items[i], false)));
    problem->hashed_version++;
}

static void encode_constraints(rc_oracle *oracle) {
    const rc_working *working = oracle->input.query->working;
    const rc_u32s *assumptions = oracle->input.assumptions;
    rc_problem *problem = &oracle->problem;
    rc_ranges_copy(oracle->pool, &oracle->problem_ids, &working->question.constraints);
    rc_assign(oracle->pool, oracle->problem_assumptions, assumptions->items, assumptions->size);
    rc_ranges_subtract(oracle->pool, &oracle->difference, &oracle->problem_ids, &oracle->base_ids);
    rc_cnf *lists[] = {&oracle->added.clauses, &oracle->added.xors, &problem->clauses, &problem->xors};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        rc_cnf_clear(lists[i]);
    for (size_t i = 0; i < assumptions->size; i++)
        rc_cnf_add(oracle->pool, &oracle->added.clauses, &assumptions->items[i], 1);
    rc_working_read(working, &oracle->difference, oracle->pool, &oracle->added);
    encode(oracle, &problem->clauses, &oracle->added.clauses);
    encode(oracle, &problem->xors, &oracle->base_xors);
    encode(oracle, &problem->xors, &oracle->added.xors);
    problem->version++;
}

static bool base_serves(const rc_oracle *oracle) {
    const rc_working *working = oracle->input.query->working;
    const rc_ranges *ids = &working->question.constraints;
    if (!oracle->base_pool || oracle->dnf != working->question.dnf ||
        !rc_ranges_include(ids, &oracle->base_ids))
        return false;
    if (rc_ranges_equal(oracle->dnf ? ids : &working->lasting, &oracle->base_ids))
        return true;
    uint64_t few = oracle->input.query->tuning->few_literals;
    uint64_t base = rc_ranges_count(&oracle->base_ids);
    return !oracle->dnf && rc_ranges_count(ids) - base <= base / 4 + few / 8 &&
           oracle->overhead < oracle->input.query->tuning->reloading_cost * base + few;
}

static bool is_worth_eliminating(const rc_oracle *oracle) {
    size_t hashed = oracle->input.hashed->size;
    return !oracle->dnf && hashed + hashed / 16 < oracle->eliminated_for &&
           oracle->search_ticks > oracle->input.query->tuning->eliminate_after_per_literal *
                                      oracle->reduced.clauses.literals.size;
}

/* Eliminated variables that earlier questions brought back stay in the encoding, which so grows. */
static bool is_overgrown(const rc_oracle *oracle) {
    size_t literals = oracle->problem.encoding ? oracle->problem.encoding->clauses.literals.size : 0;
    return literals > oracle->encoded_literals + oracle->encoded_literals / 2 +
                          oracle->input.query->tuning->few_literals &&
           oracle->search_ticks > 4 * literals * oracle->input.query->tuning->reloading_cost;
}

static void make_current(rc_oracle *oracle) {
    const rc_oracle_input *input = &oracle->input;
    const rc_working *working = input->query->working;
    rc_problem *problem = &oracle->problem;
    if (!base_serves(oracle))
        rc_oracle_load(oracle, NULL, NULL);
    else if (is_overgrown(oracle))
        drop_encoding(oracle);
    bool anew = !problem->encoding;
    if (anew) {
        oracle->encoding_pool = rc_pool_new(oracle->base_pool);
        problem->encoding = rc_encoding_new(oracle->encoding_pool, &oracle->reduced);
        input->ticks->spent += 2 * oracle->reduced.clauses.literals.size;
    }
    if (anew || !rc_u32s_equal(&oracle->problem_hashed, input->hashed))
        encode_hashed(oracle);
    if (anew || !rc_u32s_equal(&oracle->problem_assumptions, input->assumptions) ||
        !rc_ranges_equal(&oracle->problem_ids, &input->query->working->question.constraints))
        encode_constraints(oracle);
    if (anew)
        oracle->encoded_literals = problem->encoding->clauses.literals.size;
    problem->width = rc_working_width(working);
    problem->settings = input->query->settings;

    oracle->current = true;
}

const rc_problem *rc_oracle_problem(rc_oracle *oracle, rc_eliminating eliminating) {
    if (!oracle->current)
        make_current(oracle);
    if ((eliminating >= RC_ELIMINATE_IF_DUE && is_worth_eliminating(oracle)) ||
        (eliminating == RC_ELIMINATE_AT_LEAST_ONCE && oracle->eliminated_for == SIZE_MAX)) {
        eliminate(oracle);
        make_current(oracle);
    }
    return &oracle->problem;
}
