#include "count/split/cube.h"

#include "count/exact/order/elimination.h"
#include "prepare/working.h"
#include "sat/solver.h"

#include <assert.h>
#include <stdlib.h>

typedef struct splitter {
    rc_pool *pool;
    rc_ticks ticks;
    rc_working *working;
    rc_constraint_list constraints;
    rc_solver *solver; /* knows the clauses and the decisions so far */
    uint32_t variables;
} splitter;

typedef struct candidate {
    uint32_t variable, depth;
    double score;
} candidate;

typedef RC_VECTOR(candidate) candidates;

static int compare_candidates(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->depth != b->depth)
        return a->depth < b->depth ? -1 : 1;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->variable > b->variable) - (a->variable < b->variable);
}

/* Appends the open literals of each constraint, unless it has one with the value `settling`. */
static void add_open_parts(const splitter *self, rc_pool *pool, const rc_cnf *cnf, int settling,
                           rc_cnf *open) {
    const int8_t *values = rc_solver_values(self->solver);
    for (size_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits literals = rc_cnf_clause(cnf, i);
        size_t start = open->literals.size;
        bool settled = false;
        for (size_t j = 0; j < literals.size; j++)
            if (values[literals.items[j]] == 0)
                rc_push(pool, open->literals, literals.items[j]);
            else
                settled |= values[literals.items[j]] == settling;
        if (settled)
            open->literals.size = start;
        else
            rc_cnf_end_clause(pool, open);
    }
}

/* How far each variable is from the middle of a tree decomposition, where the exact search cuts too. All are
 * 0 if that takes too long. */
static const uint32_t *depths_in(splitter *self, rc_pool *pool, const rc_cnf *open) {
    const rc_tuning *tuning = self->ticks.tuning;
    uint32_t *depths = rc_new(pool, uint32_t, self->variables);
    rc_cnf cliques = {0};
    for (size_t i = 0; i < rc_cnf_size(open); i++) {
        rc_lits clause = rc_cnf_clause(open, i);
        if (clause.size <= tuning->longest_clique)
            rc_cnf_add(pool, &cliques, clause.items, clause.size);
    }
    rc_elimination *elimination = rc_elimination_new(pool, &cliques, self->variables, 0);
    rc_ticks_allow(&self->ticks, tuning->cube_ticks);
    if (rc_elimination_run(elimination, &self->ticks))
        (void)rc_elimination_depths(elimination, tuning, depths);
    return depths;
}

/* The projected variables that some open constraint has, the best first. */
static candidates list_candidates(splitter *self, rc_pool *pool) {
    rc_cnf open = {0};
    add_open_parts(self, pool, &self->constraints.clauses, self->working->question.dnf ? -1 : 1, &open);
    add_open_parts(self, pool, &self->constraints.xors, 0, &open);
    const uint32_t *depths = depths_in(self, pool, &open);
    uint32_t *occurrences = rc_new(pool, uint32_t, self->variables);
    for (size_t i = 0; i < open.literals.size; i++)
        occurrences[rc_lit_variable(open.literals.items[i])]++;
    candidates list = {0};
    for (uint32_t variable = 0; variable < self->variables; variable++)
        if (occurrences[variable] > 0 && rc_bitset_has(&self->working->projected, variable))
            rc_push(pool, list, (candidate){variable, depths[variable], occurrences[variable]});
    if (list.size > 0)
        qsort(list.items, list.size, sizeof *list.items, compare_candidates);
    return list;
}

/* The literals that a decision assigns; 0 if it is refuted. */
static double look_ahead(splitter *self, rc_lit decision) {
    size_t before = rc_solver_trail(self->solver).size;
    bool possible = rc_solver_branch(self->solver, decision);
    size_t after = rc_solver_trail(self->solver).size;
    rc_solver_backtrack(self->solver, 0);
    return possible ? (double)(after - before) : 0;
}

/* The product favours a variable that shrinks the formula on both sides. */
static void rank_by_look_ahead(splitter *self, candidates *list) {
    list->size = RC_MIN(list->size, self->ticks.tuning->cube_candidates);
    for (candidate *each = list->items; each < list->items + list->size; each++) {
        each->score *= look_ahead(self, rc_lit_of(each->variable, false));
        each->score *= look_ahead(self, rc_lit_of(each->variable, true));
    }
    qsort(list->items, list->size, sizeof *list->items, compare_candidates);
}

static bool may_hold(splitter *self, rc_lit literal) {
    return rc_solver_solve(self->solver, (rc_lits){&literal, 1}) != RC_UNSATISFIABLE;
}

/* RC_NONE if none is open. One that has the same value in all solutions would leave half the cubes idle. */
static uint32_t choose_variable(splitter *self) {
    if (!rc_solver_settle(self->solver))
        return RC_NONE;
    rc_pool *pool = rc_pool_new(self->pool);
    candidates list = list_candidates(self, pool);
    uint32_t chosen = RC_NONE;
    if (list.size > 0) {
        rank_by_look_ahead(self, &list);
        chosen = list.items[0].variable;
    }
    rc_ticks_allow(&self->ticks, self->ticks.tuning->cube_ticks);
    for (size_t i = 0; i < list.size; i++) {
        candidate each = list.items[i];
        if (each.score > 0 && may_hold(self, rc_lit_of(each.variable, false)) &&
            may_hold(self, rc_lit_of(each.variable, true))) {
            chosen = each.variable;
            break;
        }
    }
    rc_pool_free(pool);
    return chosen;
}

static void load(splitter *self, const rc_formula *formula) {
    self->working = rc_working_new(self->pool);
    bool followed = rc_working_follow(self->working, formula, NULL, 0, &self->ticks);
    assert(followed);
    (void)followed;
    rc_working_read(self->working, &self->working->question.constraints, self->pool, &self->constraints);
    self->variables = rc_working_width(self->working);
    self->solver = rc_solver_new(self->pool, &self->ticks);
    rc_solver_declare(self->solver, self->variables);
    if (!self->working->question.dnf)
        (void)rc_solver_add_all(self->solver, &self->constraints.clauses, 0);
}

bool rc_cube_find(rc_pool *pool, const rc_formula *formula, const rc_tuning *tuning, uint64_t index,
                  uint64_t count, rc_i32s *literals) {
    assert(index < count);
    rc_stop never = {0};
    splitter self = {.pool = rc_pool_new(pool), .ticks = rc_ticks_new(&never, tuning)};
    load(&self, formula);
    for (uint32_t variable; count > 1 && (variable = choose_variable(&self)) != RC_NONE;) {
        uint64_t half = count / 2;
        bool negated = index >= half;
        rc_lit decision = rc_lit_of(variable, negated);
        (void)rc_solver_add(self.solver, (rc_lits){&decision, 1});
        int32_t original = rc_working_original(self.working, variable);
        rc_push(pool, *literals, negated ? -original : original);
        index -= negated ? half : 0;
        count = negated ? count - half : half;
    }
    rc_pool_free(self.pool);
    return index == 0;
}
