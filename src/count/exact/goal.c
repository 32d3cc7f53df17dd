#include "count/exact/goal.h"

#include <assert.h>

static uint64_t covered_word(const rc_goal *goal, const rc_bitset *set, size_t index) {
    uint64_t word = rc_bitset_word(set, index);
    return index < goal->covered / 64 ? word : word & ((UINT64_C(1) << goal->covered % 64) - 1);
}

static bool counts_alike(const rc_goal *goal, const rc_working *working) {
    for (size_t i = 0; i < rc_words_for(goal->covered); i++)
        if (covered_word(goal, &working->projected, i) != goal->projected.items[i] ||
            (rc_bitset_word(&working->weighted, i) & rc_bitset_word(&goal->defined, i)))
            return false;
    return true;
}

static void add_condition(rc_pool *pool, rc_residual *residual, rc_lit literal) {
    assert(literal < residual->holds.size);
    if (!residual->holds.items[literal])
        rc_push(pool, residual->conditions, literal);
    residual->holds.items[literal] = true;
}

/* Appends a constraint's clauses, if they can all be conjoined. */
static bool conjoin(const rc_goal *goal, rc_goal_context context, size_t constraint, rc_residual *residual) {
    const rc_database *database = context.database;
    rc_lits numbers = rc_cnf_clause(&database->encodings, constraint);
    if (residual->clauses.size + numbers.size > context.tuning->conjoined_clauses)
        return false;
    for (size_t i = 0; i < numbers.size; i++) {
        rc_lits clause = rc_cnf_clause(&database->clauses, numbers.items[i]);
        if (clause.size > context.tuning->longest_conjoined)
            return false;
        for (size_t j = 0; j < clause.size; j++)
            if (!rc_goal_counts(goal, rc_lit_variable(clause.items[j])))
                return false;
    }
    rc_append(database->pool, residual->clauses, numbers.items, numbers.size);
    return true;
}

static bool is_satisfied(const rc_goal *goal, const rc_database *database, size_t constraint) {
    rc_lits numbers = rc_cnf_clause(&database->encodings, constraint);
    bool satisfied = goal->values.size > 0;
    for (size_t i = 0; satisfied && i < numbers.size; i++) {
        rc_lits clause = rc_cnf_clause(&database->clauses, numbers.items[i]);
        satisfied = false;
        for (size_t j = 0; j < clause.size; j++)
            satisfied |= clause.items[j] < goal->values.size && goal->values.items[clause.items[j]] > 0;
    }
    return satisfied;
}

/* Makes a condition of each assumption and each unit that the goal lacks, and sorts its other constraints. */
static void gather(const rc_goal *goal, rc_goal_context context, bool conjoining, rc_residual *residual) {
    const rc_working *working = context.database->working;
    rc_pool *pool = context.database->pool;
    while (residual->conditions.size > 0)
        residual->holds.items[rc_pop(residual->conditions)] = false;
    rc_resize(pool, residual->holds, 2 * (size_t)working->variables);
    residual->clauses.size = residual->searched_constraints.size = residual->searched_literals.size = 0;
    rc_ranges_subtract(pool, &residual->extra, &context.question->constraints, &goal->constraints);
    for (rc_walk walk = rc_working_walk(working, &residual->extra); rc_walk_next(&walk);) {
        rc_lits literals = rc_cnf_clause(&working->constraints, walk.number);
        if (literals.size == 1)
            add_condition(pool, residual, literals.items[0]);
        else if (!(conjoining && conjoin(goal, context, walk.number, residual)) &&
                 !is_satisfied(goal, context.database, walk.number))
            rc_ranges_add(pool, &residual->searched_constraints, walk.id, walk.id + 1);
    }
    for (size_t i = 0; i < context.question->assumptions.size; i++)
        add_condition(pool, residual, rc_working_literal(working, context.question->assumptions.items[i]));
}

/* Takes the goal's literals out of the conditions, and lists those of the rest that need a search. Returns
 * false if one of the goal's is no condition. A later variable is free, so a condition on it needs none if it
 * is projected. */
static bool sort_conditions(const rc_goal *goal, const rc_database *database, rc_residual *residual) {
    bool all_hold = true;
    for (size_t i = 0; i < goal->literals.size; i++) {
        all_hold &= residual->holds.items[goal->literals.items[i]];
        residual->holds.items[goal->literals.items[i]] = false;
    }
    size_t kept = 0;
    for (size_t i = 0; i < residual->conditions.size; i++) {
        rc_lit literal = residual->conditions.items[i];
        uint32_t variable = rc_lit_variable(literal);
        if (!residual->holds.items[literal])
            continue;
        residual->conditions.items[kept++] = literal;
        if (variable < goal->covered ? !rc_goal_counts(goal, variable)
                                     : !rc_bitset_has(&database->working->projected, variable))
            rc_push(database->pool, residual->searched_literals, literal);
    }
    residual->conditions.size = kept;
    return all_hold;
}

bool rc_goal_serves(const rc_goal *goal, rc_goal_context context, rc_residual *residual) {
    if (!rc_ranges_include(&context.question->constraints, &goal->constraints) ||
        !counts_alike(goal, context.database->working))
        return false;
    gather(goal, context, true, residual);
    return sort_conditions(goal, context.database, residual) && residual->searched_constraints.size == 0 &&
           residual->searched_literals.size == 0;
}

static void cover(rc_goal *goal, const rc_database *database, uint32_t variables) {
    goal->covered = variables;
    rc_resize(database->pool, goal->projected, rc_words_for(variables));
    for (size_t i = 0; i < goal->projected.size; i++)
        goal->projected.items[i] = covered_word(goal, &database->working->projected, i);
}

/* A unit that a `pop` may take back becomes one of the goal's literals and not a clause, so no lasting lemma
 * or simplified clause rests on it. */
void rc_goal_choose(rc_goal *goal, rc_goal_context context, rc_goal_extent extent, rc_residual *residual) {
    const rc_database *database = context.database;
    goal->values.size = 0;
    rc_ranges_intersect(database->pool, &goal->constraints, &goal->familiar, &context.question->constraints);
    if (extent == RC_GOAL_FULL)
        rc_ranges_unite(database->pool, &goal->constraints, &database->working->lasting);
    if (context.needs_outermost)
        rc_ranges_unite(database->pool, &goal->constraints, &database->working->outermost);
    cover(goal, database, goal->covered);
    gather(goal, context, extent == RC_GOAL_INCREMENTAL, residual);
    rc_ranges_unite(database->pool, &goal->constraints, &residual->searched_constraints);
    if (goal->familiar.size > 2 * goal->constraints.size + context.tuning->small_edit)
        goal->familiar.size = 0;
    rc_ranges_unite(database->pool, &goal->familiar, &goal->constraints);

    size_t kept = 0;
    for (size_t i = 0; i < goal->literals.size; i++)
        if (residual->holds.items[goal->literals.items[i]])
            goal->literals.items[kept++] = goal->literals.items[i];
    goal->literals.size = kept;
    sort_conditions(goal, database, residual);
    const rc_u32s *more = extent == RC_GOAL_FULL ? &residual->conditions : &residual->searched_literals;
    rc_append(database->pool, goal->literals, more->items, more->size);

    cover(goal, database, database->working->variables);
    bool serves = rc_goal_serves(goal, context, residual);
    assert(serves);
    (void)serves;
}
