/* Finds points with one persistent CryptoMiniSat.
 *
 * A row goes in once, with a variable of its own added: assuming that false turns the row on, true flips it,
 * and left alone it constrains nothing. The question's clauses and a cell's blockers have a guard, which a
 * unit retires. Rows that are off slow the solver down and spoil its simplification, so other rows get
 * another solver; so does a pile of retired guards. */
#include "sat/cms.h"
#include "base/error.h"
#include "count/hash/enumerators/enumerator.h"

typedef struct cms_enumerator {
    rc_enumerator enumerator;
    rc_cms *solver;
    rc_enumerator *completer; /* finds the rest of a model when the solver gives only the hashed variables */
    bool extract, has_xors;
    uint64_t setup, version, hashed_version, rows_seed;
    size_t clauses_loaded;
    int32_t variable_count, question_guard, cell_guard;
    unsigned guards;
    uint64_t conflicts;
    rc_i32s variables; /* by inner variable */
    rc_i32s switches;  /* by row */
    rc_i32s assumptions, literals;
    rc_u64s key;
    RC_VECTOR(int8_t) values;
} cms_enumerator;

static int32_t literal_of(const cms_enumerator *self, rc_lit literal) {
    int32_t variable = self->variables.items[rc_lit_variable(literal)];
    return rc_lit_negated(literal) ? -variable : variable;
}

static int32_t hashed_literal(const cms_enumerator *self, size_t column, bool value) {
    return literal_of(self, rc_lit_of(self->enumerator.problem->hashed.items[column], !value));
}

/* `last` is one more literal, or 0. */
static void convert(cms_enumerator *self, rc_lits literals, int32_t last) {
    self->literals.size = 0;
    for (size_t i = 0; i < literals.size; i++)
        rc_push(self->enumerator.pool, self->literals, literal_of(self, literals.items[i]));
    if (last)
        rc_push(self->enumerator.pool, self->literals, last);
}

static void renew_guard(cms_enumerator *self, int32_t *guard) {
    if (*guard)
        rc_cms_add_clause(self->solver, (int32_t[]){-*guard}, 1);
    *guard = ++self->variable_count;
    self->guards++;
}

static void number_variables(cms_enumerator *self) {
    while (self->variables.size < self->enumerator.problem->encoding->outer.size)
        rc_push(self->enumerator.pool, self->variables, ++self->variable_count);
}

static uint64_t setup_of(const rc_settings *settings) {
    return 4U * settings->gauss + 2U * settings->detach + settings->extract;
}

static void new_solver(cms_enumerator *self, const rc_region *region) {
    const rc_problem *problem = self->enumerator.problem;
    rc_free(self->solver);
    self->solver = NULL;
    self->clauses_loaded = self->variables.size = self->switches.size = self->literals.size = 0;
    self->variable_count = self->question_guard = self->cell_guard = 0;
    self->guards = 0;
    self->setup = setup_of(&problem->settings);
    self->hashed_version = problem->hashed_version;
    self->rows_seed = region->rows->seed;
    number_variables(self);
    for (size_t i = 0; i < problem->hashed.size; i++)
        rc_push(self->enumerator.pool, self->literals, hashed_literal(self, i, true));
    self->extract = problem->settings.extract && problem->hashed.size > 0;
    /* A detached XOR constraint could be broken by the variables that are not extracted. */
    rc_cms_setup setup = {.gauss = problem->settings.gauss,
                          .sampled = self->literals.items,
                          .sampled_count = self->literals.size,
                          .extract = self->extract,
                          .detach = problem->settings.detach && rc_cnf_size(&problem->xors) == 0};
    self->solver = rc_cms_new(self->enumerator.pool, &setup);
}

static void add_question(cms_enumerator *self) {
    const rc_problem *problem = self->enumerator.problem;
    self->version = problem->version;
    renew_guard(self, &self->question_guard);
    for (size_t i = 0; i < rc_cnf_size(&problem->clauses); i++) {
        convert(self, rc_cnf_clause(&problem->clauses, i), -self->question_guard);
        rc_cms_add_clause(self->solver, self->literals.items, self->literals.size);
    }
    for (size_t i = 0; i < rc_cnf_size(&problem->xors); i++) {
        convert(self, rc_cnf_clause(&problem->xors, i), 0);
        rc_cms_add_xor(self->solver, self->literals.items, self->literals.size);
    }
    self->has_xors = rc_cnf_size(&problem->xors) > 0;
}

static bool is_outdated(const cms_enumerator *self, const rc_region *region) {
    const rc_problem *problem = self->enumerator.problem;
    /* XOR constraints have no guard, so they go only with their solver. */
    bool has_xors = self->has_xors || rc_cnf_size(&problem->xors) > 0;
    return !self->solver || self->guards > self->enumerator.ticks.tuning->cms_guards ||
           self->hashed_version != problem->hashed_version || self->rows_seed != region->rows->seed ||
           self->setup != setup_of(&problem->settings) || (has_xors && self->version != problem->version);
}

/* Returns false if the query stopped. */
static bool follow_problem(cms_enumerator *self, const rc_region *region) {
    const rc_problem *problem = self->enumerator.problem;
    if (is_outdated(self, region))
        new_solver(self, region);
    number_variables(self);
    for (; self->clauses_loaded < rc_cnf_size(&problem->encoding->clauses); self->clauses_loaded++) {
        if (rc_ticks_stopped(&self->enumerator.ticks))
            return false;
        convert(self, rc_cnf_clause(&problem->encoding->clauses, self->clauses_loaded), 0);
        rc_cms_add_clause(self->solver, self->literals.items, self->literals.size);
        self->enumerator.ticks.spent += 200;
    }
    if (self->question_guard == 0 || self->version != problem->version)
        add_question(self);
    return true;
}

static void add_row(cms_enumerator *self, const rc_rows *rows) {
    const uint64_t *row = rc_rows_at(rows, (uint32_t)self->switches.size);
    int32_t toggle = ++self->variable_count;
    rc_push(self->enumerator.pool, self->switches, toggle);
    self->literals.size = 0;
    for (uint32_t column = 0; column < rows->columns; column++)
        if (rc_bit(row, column))
            rc_push(self->enumerator.pool, self->literals, hashed_literal(self, column, true));
    rc_push(self->enumerator.pool, self->literals, rc_bit(row, rows->columns) ? toggle : -toggle);
    rc_cms_add_xor(self->solver, self->literals.items, self->literals.size);
}

static void block(cms_enumerator *self, const uint64_t *key) {
    self->literals.size = 0;
    for (size_t column = 0; column < self->enumerator.problem->hashed.size; column++)
        rc_push(self->enumerator.pool, self->literals, hashed_literal(self, column, !rc_bit(key, column)));
    rc_push(self->enumerator.pool, self->literals, -self->cell_guard);
    rc_cms_add_clause(self->solver, self->literals.items, self->literals.size);
}

static void open_region(rc_enumerator *enumerator, const rc_region *region, const uint64_t *known,
                        size_t count) {
    cms_enumerator *self = (cms_enumerator *)enumerator;
    enumerator->spoiled = !follow_problem(self, region);
    if (enumerator->spoiled)
        return;
    renew_guard(self, &self->cell_guard);
    self->conflicts = enumerator->ticks.tuning->cms_conflicts;
    const int32_t guards[] = {self->question_guard, self->cell_guard};
    rc_assign(enumerator->pool, self->assumptions, guards, RC_COUNT_OF(guards));
    for (size_t column = 0; region->point && column < region->rows->columns; column++)
        rc_push(enumerator->pool, self->assumptions,
                hashed_literal(self, column, rc_bit(region->point, column)));
    for (uint32_t row = 0; !region->point && row < region->level; row++) {
        if (row == self->switches.size)
            add_row(self, region->rows);
        int32_t toggle = self->switches.items[row];
        rc_push(enumerator->pool, self->assumptions, rc_region_flips(region, row) ? toggle : -toggle);
    }
    for (size_t i = 0; i < count; i++)
        block(self, known + i * region->rows->words);
}

static void record_full_model(cms_enumerator *self) {
    rc_resize(self->enumerator.pool, self->values, 2 * self->variables.size);
    for (size_t i = 0; i < self->variables.size; i++)
        self->values.items[2 * i] = rc_cms_value(self->solver, self->variables.items[i]) ? 1 : -1;
    block(self, rc_enumerator_record(&self->enumerator, self->values.items));
}

/* Returns false if the query stopped first. */
static bool record_completed_model(cms_enumerator *self) {
    rc_enumerator *enumerator = &self->enumerator;
    size_t columns = enumerator->problem->hashed.size;
    self->key.size = 0;
    rc_resize(enumerator->pool, self->key, rc_words_for(columns + 1));
    for (size_t column = 0; column < columns; column++)
        if (rc_cms_value(self->solver, hashed_literal(self, column, true)))
            rc_bit_set(self->key.items, column);
    if (!self->completer)
        self->completer = rc_cdcl_enumerator_new(enumerator->pool, enumerator->problem);
    rc_enumerator *completer = self->completer;
    rc_region point = {.point = self->key.items};
    rc_ticks_start(&completer->ticks, enumerator->ticks.stop, enumerator->ticks.tuning);
    completer->open(completer, &point, NULL, 0);
    rc_verdict verdict = completer->next(completer);
    if (verdict == RC_UNDECIDED)
        return false;
    if (verdict == RC_UNSATISFIABLE)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "CryptoMiniSat gave a point that is no solution; use solver=native");
    rc_found_move(enumerator->pool, &enumerator->found, &completer->found);
    block(self, self->key.items);
    return true;
}

/* Each solve starts its search over, so the slices grow instead of following the limit on ticks. */
static rc_verdict next_point(rc_enumerator *enumerator) {

    cms_enumerator *self = (cms_enumerator *)enumerator;
    if (enumerator->spoiled)
        return RC_UNDECIDED;
    uint64_t before = rc_cms_conflicts(self->solver);
    rc_verdict verdict = rc_cms_solve(self->solver, self->assumptions.items, self->assumptions.size,
                                      self->conflicts, enumerator->ticks.stop);
    enumerator->ticks.spent += rc_cms_ticks(self->variables.size, rc_cms_conflicts(self->solver) - before);
    rc_ticks_sync(&enumerator->ticks);
    enumerator->calls += verdict != RC_UNDECIDED;
    if (verdict == RC_UNDECIDED)
        self->conflicts = RC_MIN(2 * self->conflicts, UINT32_MAX);
    else if (verdict == RC_SATISFIABLE && !self->extract)
        record_full_model(self);
    else if (verdict == RC_SATISFIABLE && !record_completed_model(self))
        return RC_UNDECIDED;
    return verdict;
}

rc_enumerator *rc_cms_enumerator_new(rc_pool *pool, const rc_problem *problem) {
    cms_enumerator *self = rc_new(pool, cms_enumerator, 1);
    self->enumerator =
        (rc_enumerator){.open = open_region, .next = next_point, .pool = pool, .problem = problem};
    return &self->enumerator;
}
