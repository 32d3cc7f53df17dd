#include "count/oracle/oracle.h"

#include "base/job.h"

enum {
    ELIMINATION_WORK_PER_LITERAL = 15,
    FEW_LITERALS = 2000,
    SOLO_WORK = 100000,             /* a query shorter than this is not worth a second thread */
    LARGEST_NATIVE_MATRIX = 1 << 22 /* bits; the native solver reduces it anew for each cell */
};

typedef struct branch branch;

/* Three nested lives: the base, its encoding, and the crew that solves that. */
struct rc_oracle {
    rc_pool *pool, *base_pool, *encoding_pool, *crew_pool;
    rc_numbering *numbering;
    rc_question question;
    bool current; /* the problem is the question's */

    rc_ranges base_ids;
    bool dnf;
    rc_reduced reduced;
    rc_cnf base_xors;
    size_t eliminated_for; /* how many variables were hashed at the last elimination, or SIZE_MAX */
    uint64_t overhead;     /* spent on giving solvers constraints that have come to last */

    rc_problem problem;
    size_t encoded_literals; /* before any variable was restored */
    uint64_t work;           /* of searches on this encoding */
    rc_crew *crew;
    rc_finder *(*new_finder)(rc_pool *pool, const rc_problem *problem);

    rc_ranges problem_ids, difference;
    rc_u32s problem_assumptions, problem_hashed;
    rc_constraints added;
    rc_found found;

    RC_VECTOR(branch *) branches; /* live as long as the crew */
    const rc_oracle *trunk;       /* of a branch: the oracle whose problem it searches */
};

struct branch {
    rc_oracle oracle;
    rc_query query;
    rc_meter meter;
    rc_effort effort;
    unsigned index;
    void (*body)(void *context, unsigned index, rc_oracle *own);
    void *context;
};

rc_oracle *rc_oracle_new(rc_pool *pool, rc_numbering *numbering) {
    rc_oracle *oracle = rc_new(pool, rc_oracle, 1);
    oracle->pool = pool;
    oracle->numbering = numbering;
    return oracle;
}

void rc_oracle_ask(rc_oracle *oracle, const rc_question *question) {
    oracle->question = *question;
    oracle->current = false;
}

const rc_question *rc_oracle_question(const rc_oracle *oracle) { return &oracle->question; }

static void drop_crew(rc_oracle *oracle) {
    rc_pool_free(oracle->crew_pool);
    oracle->crew_pool = NULL;
    oracle->crew = NULL;
    oracle->branches.size = 0;
}

static void drop_encoding(rc_oracle *oracle) {
    drop_crew(oracle);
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

static void choose_crew(rc_oracle *oracle) {
    const rc_problem *problem = &oracle->problem;
    uint64_t matrix = (uint64_t)rc_cnf_size(&problem->xors) * problem->xors.literals.size;
    bool native = problem->settings.solver == RC_SOLVER_AUTO ? matrix <= LARGEST_NATIVE_MATRIX
                                                             : problem->settings.solver == RC_SOLVER_NATIVE;
    rc_finder *(*new_finder)(rc_pool *, const rc_problem *) =
        native ? rc_native_finder_new : rc_cms_finder_new;
    if (oracle->dnf)
        new_finder = rc_dnf_finder_new;
    if (oracle->crew && new_finder == oracle->new_finder)
        return;
    drop_crew(oracle);
    oracle->crew_pool = rc_pool_new(oracle->encoding_pool);
    oracle->crew = rc_crew_new(oracle->crew_pool, problem, new_finder);
    oracle->new_finder = new_finder;
}

/* New models are completed apart, as those found before may come from another encoding. */
static rc_outcome search_with(rc_oracle *oracle, const rc_problem *problem, const rc_search *search,
                              unsigned threads) {
    rc_meter *meter = oracle->question.meter;
    rc_search own = *search;
    own.pool = oracle->pool;
    own.found = &oracle->found;
    rc_outcome outcome = rc_crew_search(oracle->crew, &own, threads, meter, oracle->question.query->effort);
    for (size_t page = 0; page < rc_words_for(own.found->models.count); page++) {
        rc_encoding_extend(problem->encoding, rc_models_page(&own.found->models, page));
        rc_meter_spend(meter, problem->encoding->reduced->removed.literals.size / 8);
    }
    rc_found_move(search->pool, search->found, own.found);
    return outcome;
}

rc_outcome rc_oracle_search(rc_oracle *oracle, const rc_search *search) {
    if (oracle->trunk)
        return search_with(oracle, &oracle->trunk->problem, search, 1);
    const rc_problem *problem = rc_oracle_problem(oracle, false);
    choose_crew(oracle);
    uint64_t start = oracle->question.meter->work;
    bool shared = oracle->work > SOLO_WORK && start > SOLO_WORK;
    rc_outcome outcome = search_with(oracle, problem, search, shared ? problem->settings.threads : 1);
    oracle->work += oracle->question.meter->work - start;
    oracle->overhead += problem->clauses.literals.size;
    return outcome;
}

static void add_branch(rc_oracle *oracle) {
    branch *added = rc_new(oracle->crew_pool, branch, 1);
    added->index = (unsigned)oracle->branches.size;
    added->oracle.trunk = oracle;
    added->oracle.pool = rc_pool_new(oracle->crew_pool);
    added->oracle.crew = added->index == 0
                             ? oracle->crew
                             : rc_crew_new(added->oracle.pool, &oracle->problem, oracle->new_finder);
    rc_push(oracle->pool, oracle->branches, added);
}

static void run_branch(void *context) {
    branch *own = *(branch **)context;
    own->body(own->context, own->index, &own->oracle);
}

void rc_oracle_fan_out(rc_oracle *oracle, unsigned count,
                       void (*body)(void *context, unsigned index, rc_oracle *own), void *context) {
    const rc_query *query = oracle->question.query;
    rc_oracle_problem(oracle, false);
    choose_crew(oracle);
    while (oracle->branches.size < count)
        add_branch(oracle);
    for (unsigned i = 0; i < count; i++) {
        branch *own = oracle->branches.items[i];
        own->body = body;
        own->context = context;
        own->effort = (rc_effort){0};
        own->meter = (rc_meter){.stop = query->stop};
        own->query = *query;
        own->query.effort = &own->effort;
        own->oracle.question = oracle->question;
        own->oracle.question.query = &own->query;
        own->oracle.question.meter = &own->meter;
    }
    rc_job *jobs = rc_new(oracle->pool, rc_job, count);
    rc_jobs_run(jobs, count, run_branch, oracle->branches.items, sizeof(branch *));
    rc_free(jobs);
    for (unsigned i = 0; i < count; i++) {
        query->effort->sat_calls += oracle->branches.items[i]->effort.sat_calls;
        oracle->work += oracle->branches.items[i]->meter.work;
        rc_meter_check(oracle->question.meter, oracle->branches.items[i]->meter.work);
    }
}
