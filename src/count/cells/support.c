#include "count/cells/support.h"

#include "base/random.h"
#include "count/streams.h"
#include "formula/support/gates.h"

#include <math.h>

enum {
    FIRST_TURN = 50000,
    TIGHT_SLACK = 4,      /* a support this close to log2 of the count has little left to lose */
    POINTS_PER_PILOT = 25 /* minimising gets one pilot's work for so many points of the count */
};

static void ask(rc_support *support, const rc_query *query, rc_meter *meter) {
    rc_oracle_ask(support->oracle, &(rc_question){query, meter, &support->assumptions, &support->hashed});
}

/* A projected variable that the reduction removed is fixed, or equivalent to a projected one that stayed. */
static void list_candidates(rc_support *support, const rc_formula *formula, const rc_reduced *reduced,
                            const rc_u32s *preferred) {
    rc_pool *pool = support->pool;
    rc_ranges later = {0};
    rc_constraints added = {0};
    rc_bitset open = {0};
    rc_ranges_subtract(pool, &later, rc_formula_constraints(formula), rc_constraints_lasting(formula));
    rc_constraints_read(pool, &added, support->numbering, formula, &later);
    rc_assign(pool, open, support->mentioned.items, support->mentioned.size);
    rc_constraints_mention(pool, &added, &open);
    for (size_t i = 0; i < reduced->removals.size; i++)
        rc_bit_clear(open.items, reduced->removals.items[i].variable);
    rc_u32s all = {0};
    for (uint32_t variable = 0; variable < rc_numbering_size(support->numbering); variable++)
        if (rc_bitset_has(&open, variable) &&
            rc_ranges_contain(rc_formula_projection(formula),
                              (uint64_t)rc_numbering_original(support->numbering, variable)))
            rc_push(pool, all, variable);
        else if (rc_bitset_has(&open, variable))
            rc_bit_clear(open.items, variable);
    rc_numbering_sort(support->numbering, &all);
    const rc_u32s *lists[] = {preferred, &all};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->size; j++)
            if (rc_bitset_has(&open, lists[i]->items[j])) {
                rc_push(pool, support->tried, lists[i]->items[j]);
                rc_bit_clear(open.items, lists[i]->items[j]);
            }
}

static void determine_removed(rc_support *support, const rc_reduced *reduced) {
    for (size_t i = reduced->removals.size; i-- > 0;) {
        rc_removal removal = reduced->removals.items[i];
        rc_lits clause = rc_cnf_clause(&reduced->removed, removal.first);
        if (clause.size == 1 || rc_bitset_has(&support->determined, rc_lit_variable(clause.items[1])))
            rc_bitset_add(support->pool, &support->determined, removal.variable);
    }
}

/* Hashes those of `tried` that have not been dropped. */
static void update_hashed(rc_support *support) {
    size_t before = support->hashed.size;
    support->hashed.size = support->originals.size = 0;
    for (size_t i = 0; i < support->tried.size; i++)
        if (!support->padoa || !rc_padoa_dropped(support->padoa, i))
            rc_push(support->pool, support->hashed, support->tried.items[i]);
    rc_numbering_sort(support->numbering, &support->hashed);
    for (size_t i = 0; i < support->hashed.size; i++)
        rc_push(support->pool, support->originals,
                rc_numbering_original(support->numbering, support->hashed.items[i]));
    if (support->hashed.size != before) {
        rc_round_free(support->pilot);
        support->pilot = NULL;
    }
}

rc_support *rc_support_new(rc_pool *pool, rc_numbering *numbering, rc_oracle *oracle,
                           const rc_question *question, const rc_u32s *preferred) {
    const rc_formula *formula = question->query->formula;
    rc_support *support = rc_new(pool, rc_support, 1);
    *support = (rc_support){.pool = pool, .numbering = numbering, .oracle = oracle, .guess = RC_NO_LEVEL};
    rc_assign(pool, support->assumptions, question->assumptions->items, question->assumptions->size);
    rc_ranges_copy(pool, &support->ids, rc_constraints_lasting(formula));
    ask(support, question->query, question->meter);
    const rc_reduced *reduced = rc_oracle_load(oracle, pool, &support->mentioned);
    list_candidates(support, formula, reduced, preferred);
    rc_support_by_gates(pool, rc_formula_is_dnf(formula) ? &(rc_cnf){0} : &reduced->clauses,
                        rc_numbering_size(numbering), &support->tried, &support->determined, question->meter);
    determine_removed(support, reduced);
    update_hashed(support);
    support->turn = FIRST_TURN + 2 * reduced->clauses.literals.size;
    return support;
}

/* Returns whether the pilot got through. */
static bool fly_pilot(rc_support *support, const rc_query *query, rc_meter *meter) {
    rc_query solo = *query;
    solo.settings.threads = 1;
    solo.settings.reuse = true;
    ask(support, &solo, meter);
    if (!support->pilot)
        support->pilot = rc_round_new(support->pool, rc_stream(query, RC_STREAM_PILOT, support->pilots++),
                                      &support->originals);
    support->pilot->most_work = support->turn;
    bool through = rc_round_probe(support->pilot, support->oracle, &support->guess);
    ask(support, query, meter);
    /* The shares 1/(k(k+1)) of the pilots k = 1, 2, ... add up to 1. */
    double share = 1 / ((double)support->pilots * (double)(support->pilots + 1));
    support->bound = rc_cell_size_max(support->bound, rc_round_witness(support->pilot, share));
    return through;
}

static void start_padoa(rc_support *support) {
    const rc_problem *problem = rc_oracle_problem(support->oracle, true);
    support->padoa_pool = rc_pool_new(support->pool);
    rc_u32s inner = {0};
    for (size_t i = 0; i < support->tried.size; i++)
        rc_push(support->padoa_pool, inner, problem->encoding->inner.items[support->tried.items[i]] - 1);
    support->padoa = rc_padoa_new(support->padoa_pool, &problem->encoding->clauses,
                                  (uint32_t)problem->encoding->outer.size, &inner);
}

/* Returns whether every variable has been tried. */
static bool minimise(rc_support *support, const rc_query *query, rc_meter *meter, uint64_t work) {
    if (!support->padoa)
        start_padoa(support);
    bool finished = rc_padoa_run(support->padoa, work, meter);
    query->effort->sat_calls += rc_padoa_take_calls(support->padoa);
    update_hashed(support);
    return finished;
}

bool rc_support_finish(rc_support *support, const rc_query *query, rc_meter *meter, double points) {
    if (rc_formula_is_dnf(query->formula) || (double)support->hashed.size <= log2(points) + TIGHT_SLACK)
        return true;
    for (;; support->turn *= 2) {
        uint64_t start = meter->work;
        bool through = fly_pilot(support, query, meter);
        if (meter->halted)
            return false;
        if (through &&
            (support->guess == RC_NO_LEVEL || support->hashed.size <= support->guess + TIGHT_SLACK))
            return true;
        double work =
            through ? (double)(meter->work - start) * points / POINTS_PER_PILOT : 2 * (double)support->turn;
        if (through && work < (double)support->turn)
            return true;
        bool finished = minimise(support, query, meter, (uint64_t)work);
        if (meter->halted)
            return false;
        if (finished || through)
            return true;
    }
}
