#include "count/exact/dnf.h"

#include "count/dnf/terms.h"
#include "count/exact/circuit/complement.h"
#include "count/exact/exact.h"
#include "formula/edit.h"

#include <assert.h>

enum { TICKS_PER_LITERAL = 20 };

/* The negation has a variable for each open one, which is projected and not assumed: its number plus 1. */
struct rc_dnf_circuit {
    rc_pool *pool;
    const rc_working *working;
    rc_question question;
    uint32_t covered;
    bool *counted;
    rc_bitset projected;
    rc_u32s assumed; /* the projected literals */
    rc_bools open, holds;
    rc_circuit circuit;
    uint32_t root; /* RC_NONE until it has finished */

    /* Of the negation, until then. */
    rc_pool *search_pool;
    rc_tuning tuning;
    rc_query query;
    rc_exact *exact;
    bool followed, compiled;
    rc_complement *complement;
};

static void find_open_variables(rc_dnf_circuit *dnf) {
    const rc_i32s *assumptions = &dnf->question.assumptions;
    dnf->counted = rc_new(dnf->pool, bool, dnf->covered);
    rc_resize(dnf->pool, dnf->open, dnf->covered);
    rc_bitset_unite(dnf->pool, &dnf->projected, &dnf->working->projected);
    for (uint32_t variable = 0; variable < dnf->covered; variable++)
        dnf->open.items[variable] = dnf->counted[variable] = rc_bitset_has(&dnf->projected, variable);
    for (size_t i = 0; i < assumptions->size; i++) {
        rc_lit literal = rc_working_literal(dnf->working, assumptions->items[i]);
        if (dnf->open.items[rc_lit_variable(literal)])
            rc_push(dnf->pool, dnf->assumed, literal);
        dnf->open.items[rc_lit_variable(literal)] = false;
    }
}

static rc_formula *negation_of(const rc_dnf_circuit *dnf, rc_ticks *ticks) {
    rc_pool *scratch = rc_pool_new(dnf->search_pool);
    rc_cnf terms = rc_terms_of(scratch, dnf->working, &dnf->question);
    rc_source source = {.variables = (int32_t)dnf->covered, .has_projection = true};
    for (uint32_t variable = 0; variable < dnf->covered; variable++)
        if (dnf->open.items[variable])
            rc_ranges_add(scratch, &source.projection, (uint64_t)variable + 1, (uint64_t)variable + 2);
    for (size_t i = 0; i < rc_cnf_size(&terms); i++) {
        rc_lits term = rc_cnf_clause(&terms, i);
        for (size_t j = 0; j < term.size; j++)
            rc_push(scratch, source.clauses, -rc_lit_dimacs(term.items[j]));
        rc_push(scratch, source.clauses, 0);
    }
    rc_formula *negation = rc_formula_new(rc_pool_new(dnf->search_pool));
    rc_formula_load(negation, &source);
    ticks->spent += TICKS_PER_LITERAL * (1 + source.clauses.size);
    rc_pool_free(scratch);
    return negation;
}

rc_dnf_circuit *rc_dnf_circuit_new(rc_pool *pool, const rc_working *working, const rc_question *question,
                                   rc_ticks *ticks) {
    rc_dnf_circuit *dnf = rc_new(pool, rc_dnf_circuit, 1);
    *dnf = (rc_dnf_circuit){.pool = pool,
                            .working = working,
                            .covered = rc_working_width(working),
                            .root = RC_NONE,
                            .search_pool = rc_pool_new(pool)};
    rc_question_copy(pool, &dnf->question, question);
    find_open_variables(dnf);
    rc_circuit_start(&dnf->circuit, pool);
    dnf->query.formula = negation_of(dnf, ticks);
    dnf->query.working = rc_working_new(rc_pool_new(dnf->search_pool));
    dnf->exact = rc_exact_new(rc_pool_new(dnf->search_pool), dnf->query.working);
    return dnf;
}

/* Both lists are sorted alike. */
bool rc_dnf_circuit_serves(const rc_dnf_circuit *dnf, const rc_question *question) {
    const rc_i32s *own = &dnf->question.assumptions;
    size_t found = 0;
    for (size_t i = 0; i < question->assumptions.size; i++) {
        int32_t literal = question->assumptions.items[i];
        if (found < own->size && own->items[found] == literal)
            found++;
        else if (dnf->root == RC_NONE ||
                 !rc_bitset_has(&dnf->working->projected,
                                rc_lit_variable(rc_working_literal(dnf->working, literal))))
            return false;
    }
    return question->dnf && found == own->size &&
           rc_ranges_equal(&question->constraints, &dnf->question.constraints) &&
           rc_ranges_equal(&question->projection, &dnf->question.projection);
}

/* ---- Compiling */

static bool search(rc_dnf_circuit *dnf, const rc_query *query, rc_ticks *ticks, bool *full) {
    rc_query *own = &dnf->query;
    /* A clause that was cut up would have variables that the search decides, and the circuit does not show.
     */
    dnf->tuning = *query->tuning;
    dnf->tuning.longest_clause = UINT32_MAX;
    *own = (rc_query){
        own->formula,        own->working,        .settings = query->settings,    .tuning = &dnf->tuning,
        .pool = query->pool, .stop = query->stop, .statistics = query->statistics};
    own->settings.memory /= 2;
    dnf->followed = dnf->followed || rc_working_follow(own->working, own->formula, NULL, 0, ticks);
    if (!dnf->followed || rc_ticks_over(ticks))
        return false;
    uint64_t before = rc_exact_ticks(dnf->exact);
    dnf->compiled = rc_exact_prepare_whole(dnf->exact, own, rc_ticks_left(ticks));
    /* That engine has charged the budget for its own work. */
    ticks->spent += rc_exact_ticks(dnf->exact) - before;
    ticks->next_poll += rc_exact_ticks(dnf->exact) - before;
    rc_ticks_sync(ticks);
    *full = rc_exact_is_full(dnf->exact);
    return dnf->compiled;
}

/* The variables that the negation's root accounts for are no longer open. */
static void start_complement(rc_dnf_circuit *dnf) {
    rc_root root = rc_exact_root(dnf->exact);
    assert(!root.conditioned && !root.has_defined);
    if (rc_circuit_count(root.circuit, root.node).size == 0)
        return;
    uint32_t *renamed = rc_new(dnf->search_pool, uint32_t, root.covered);
    for (uint32_t variable = 0; variable < root.covered; variable++)
        if (root.counted[variable]) {
            renamed[variable] = (uint32_t)rc_working_original(dnf->query.working, variable) - 1;
            dnf->open.items[renamed[variable]] = false;
        }
    dnf->complement =
        rc_complement_new(dnf->search_pool, root.circuit, root.node, root.covered, renamed, &dnf->circuit);
}

/* Without a complement the negation has no solution, and every assignment is one of the formula. */
static void finish(rc_dnf_circuit *dnf, rc_ticks *ticks) {
    rc_pool *pool = dnf->search_pool;
    rc_u32s free = {0};
    rc_u32s children = {0};
    rc_u32s words = {0};
    for (uint32_t variable = 0; variable < dnf->covered; variable++)
        if (dnf->open.items[variable])
            rc_push(pool, free, variable);
    if (dnf->complement)
        rc_push(pool, children, rc_complement_root(dnf->complement));
    rc_branch_append(pool, &words, &dnf->assumed, &free, &children);
    size_t size = dnf->complement && children.items[0] == RC_NONE ? 0 : words.size;
    dnf->root = rc_circuit_add(&dnf->circuit, (rc_list){words.items, words.items + size}, (rc_key){0}, ticks);
    rc_pool_free(pool);
    dnf->search_pool = NULL;
}

bool rc_dnf_circuit_run(rc_dnf_circuit *dnf, const rc_query *query, rc_ticks *ticks, bool *full) {
    if (dnf->root != RC_NONE)
        return true;
    if (!dnf->compiled) {
        if (!search(dnf, query, ticks, full))
            return false;
        start_complement(dnf);
    }
    while (dnf->complement && !rc_complement_step(dnf->complement, ticks)) {
        *full = rc_circuit_bytes(&dnf->circuit) > query->settings.memory / 4;
        if (*full || rc_ticks_over(ticks))
            return false;
    }
    finish(dnf, ticks);
    return true;
}

/* ---- Answering */

rc_root rc_dnf_circuit_root(rc_dnf_circuit *dnf, const rc_question *question) {
    assert(dnf->root != RC_NONE);
    rc_refill(dnf->pool, dnf->holds, 2 * (size_t)dnf->working->variables);
    for (size_t i = 0; i < question->assumptions.size; i++)
        dnf->holds.items[rc_working_literal(dnf->working, question->assumptions.items[i])] = true;
    return (rc_root){.circuit = &dnf->circuit,
                     .node = dnf->root,
                     .covered = dnf->covered,
                     .counted = dnf->counted,
                     .projected = &dnf->projected,
                     .holds = dnf->holds.items,
                     .conditioned = question->assumptions.size > dnf->question.assumptions.size};
}

void rc_dnf_circuit_bounds(const rc_dnf_circuit *dnf, const rc_question *question, rc_pool *pool,
                           rc_answer *answer) {
    uint64_t inside = rc_bitset_count(&dnf->projected);
    mpz_ptr lower = answer->lower->integer;
    mpz_ptr upper = answer->upper->integer;
    mpz_set_ui(lower, 0);
    mpz_set_ui(upper, 0);
    mpz_setbit(upper, inside - dnf->assumed.size);
    answer->done = 0;
    if (dnf->root == RC_NONE && dnf->followed && rc_exact_ticks(dnf->exact) > 0) {
        rc_query own = dnf->query;
        own.pool = pool;
        rc_answer rejected = rc_answer_new(pool);
        rc_exact_count(dnf->exact, &own, &rejected);
        mpz_sub(lower, upper, rejected.upper->integer);
        mpz_sub(upper, upper, rejected.lower->integer);
        answer->done = rejected.done;
    }
    uint64_t outside = rc_ranges_count(&question->projection) - inside;
    mpz_mul_2exp(lower, lower, outside);
    mpz_mul_2exp(upper, upper, outside);
}
