#include "session/portfolio/parts.h"

#include "prepare/netlist/windows.h"
#include "session/portfolio/cone_count.h"

#include <math.h>
#include <stdlib.h>

/* The share of the tolerance that the uncounted parts may take. */
#define TAIL_SHARE 0.0625

/* A later part is first counted to within this factor, which often shows that it does not matter. */
#define CRUDE_FACTOR 32

/* Far more than the rounding of the logarithms that decide whether they do. */
#define ROUNDING_BITS 1e-6

/* A term of the chain, with the context. */
typedef struct step {
    rc_signal term, signal;
    double log2; /* a bound on its chance */
    bool final;
} step;

/* The query in hand. */
typedef struct summing {
    const rc_query *query;
    const rc_chain *chain;
    size_t first; /* the steps before it are refuted */
    rc_finding satisfiable, decays;
    size_t bounded; /* the step that `bound` is for, plus 1 */
    rc_chance_bound bound;
    rc_i32s cuts;

    uint64_t hidden_inputs;
    size_t counted;       /* parts */
    double whole_divisor; /* of delta, for a count of the whole */
    bool counting, exact, complete;
    bool crude; /* the count in hand, or the next, is */
    mpq_ptr sum, lower;
    mpq_ptr neglected; /* a bound on the parts that were counted crudely alone */
} summing;

struct rc_parts {
    rc_pool *pool;
    rc_extraction *extraction;
    rc_refuter *refuter;
    rc_windows *windows;
    rc_cone_counter *counter;
    RC_VECTOR(step) steps; /* of the last chain */
    bool weighted;         /* their bounds are, and so may be outdated */
    summing run;
};

rc_parts *rc_parts_new(rc_pool *pool, rc_extraction *extraction, rc_refuter *refuter) {
    rc_parts *parts = rc_new(pool, rc_parts, 1);
    *parts =
        (rc_parts){pool, extraction, refuter, rc_windows_new(pool, extraction->netlist, extraction->working),
                   .counter = rc_cone_counter_new(pool, extraction->netlist)};
    return parts;
}

void rc_parts_begin(rc_parts *parts, const rc_query *query, const rc_chain *chain) {
    bool weighted = query->working->question.weights != 0;
    if (weighted || parts->weighted)
        parts->steps.size = 0;
    parts->weighted = weighted;
    parts->run = (summing){query,
                           chain,
                           .whole_divisor = 1,
                           .exact = true,
                           .sum = rc_rational_new(query->pool),
                           .lower = rc_rational_new(query->pool),
                           .neglected = rc_rational_new(query->pool)};
    for (size_t i = 0; i < chain->terms.size; i++) {
        rc_signal term = chain->terms.items[i];
        rc_signal signal = rc_netlist_and(parts->extraction->netlist, chain->context, term);
        if (i < parts->steps.size && parts->steps.items[i].signal == signal &&
            parts->steps.items[i].term == term)
            continue;
        parts->steps.size = i;
        rc_push(parts->pool, parts->steps, (step){term, signal, 0, false});
    }
    parts->steps.size = chain->terms.size;
}

rc_finding rc_parts_solve(rc_parts *parts, rc_ticks *ticks) {
    summing *run = &parts->run;
    rc_verdict verdict = RC_UNSATISFIABLE;
    while (run->first < parts->steps.size &&
           (verdict = rc_refuter_decide(parts->refuter, parts->steps.items[run->first].signal, ticks)) ==
               RC_UNSATISFIABLE)
        run->first++;
    run->query->statistics->sat_calls += rc_refuter_take_calls(parts->refuter);
    run->query->statistics->steps = parts->steps.size;
    run->query->statistics->refuted_steps = run->first;
    run->satisfiable = verdict == RC_UNDECIDED ? RC_UNKNOWN : verdict == RC_SATISFIABLE ? RC_YES : RC_NO;
    return run->satisfiable;
}

size_t rc_parts_steps(const rc_parts *parts) { return parts->steps.size - parts->run.first; }

/* Works on a step's bound until it is final or at most `enough`. */
static bool tighten(rc_parts *parts, size_t index, double enough, rc_ticks *ticks) {
    summing *run = &parts->run;
    step *own = &parts->steps.items[index];
    if (own->final || own->log2 <= enough)
        return true;
    if (run->bounded != index + 1) {
        rc_release(run->bound.conjuncts);
        run->bound = rc_windows_begin(parts->windows, run->query->pool, own->signal, ticks);
        run->bounded = index + 1;
        run->cuts.size = 0;
        for (size_t i = 0; i <= index; i++)
            rc_push(run->query->pool, run->cuts,
                    rc_netlist_at(parts->extraction->netlist, parts->steps.items[i].term).latest);
    }
    bool in_time = true;
    while (in_time && !rc_chance_bound_is_final(&run->bound) && run->bound.log2 > enough)
        in_time = rc_windows_tighten(parts->windows, &run->bound, &run->cuts, ticks);
    own->log2 = fmin(own->log2, run->bound.log2);
    own->final = rc_chance_bound_is_final(&run->bound);
    uint64_t calls = rc_windows_take_calls(parts->windows);
    run->query->statistics->sat_calls += calls;
    run->query->statistics->definability_calls += calls;
    return in_time;
}

/* A few steps show the trend as well as all, and stay the same at later depths. */
rc_finding rc_parts_decay(rc_parts *parts, rc_ticks *ticks) {
    summing *run = &parts->run;
    const rc_tuning *tuning = run->query->tuning;
    size_t steps = RC_MIN(rc_parts_steps(parts) - 1, tuning->trend_steps);
    if (parts->steps.size > 1 && steps > 0 && !tighten(parts, run->first, -INFINITY, ticks))
        return RC_UNKNOWN;
    double enough = parts->steps.items[run->first].log2 - (double)(steps * tuning->decay_bits);
    if (!tighten(parts, run->first + steps, enough, ticks))
        return RC_UNKNOWN;
    run->decays =
        parts->steps.size > 1 && parts->steps.items[run->first + steps].log2 <= enough ? RC_YES : RC_NO;
    return run->decays;
}

/* The logarithm of what may be left out of the sum. */
static double allowance(const summing *run) {
    return rc_rational_log2(run->sum) + log2(TAIL_SHARE * run->query->settings.epsilon) - ROUNDING_BITS;
}

/* Whether the uncounted parts are sure to fit into their share of the tolerance. The i-th of them is
 * tightened until it takes 1/(i(i+1)) of half of that, so that a later depth asks no more of it. */
static rc_finding is_tail_small(rc_parts *parts, rc_ticks *ticks) {
    const summing *run = &parts->run;
    double allowed = allowance(run);
    double used = exp2(rc_rational_log2(run->neglected) - allowed);
    for (size_t i = 1, index = run->first + run->counted; index < parts->steps.size && used <= 1;
         i++, index++) {
        if (!tighten(parts, index, allowed - 1 - log2((double)i * (double)(i + 1)), ticks))
            return RC_UNKNOWN;
        used += exp2(parts->steps.items[index].log2 - allowed);
    }
    return used <= 1 ? RC_YES : RC_NO;
}

/* The r-th part gets 1/(r(r+1)) of delta, and these shares add up to 1. Its crude count has half. */
static void begin_part(rc_parts *parts, rc_ticks *ticks) {
    summing *run = &parts->run;
    rc_pool *pool = run->query->pool;
    rc_settings settings = run->query->settings;
    settings.threads = 1;
    settings.close = false;
    settings.memory /= 2;
    rc_u32s signals = {0};
    size_t end = run->decays == RC_YES ? run->first + run->counted : parts->steps.size;
    for (size_t i = run->first; i < end; i++)
        rc_push(pool, signals, rc_lit_not(parts->steps.items[i].term));
    if (run->decays == RC_YES) {
        rc_push(pool, signals, parts->steps.items[end].signal);
        settings.epsilon = run->crude ? CRUDE_FACTOR - 1 : settings.epsilon * (1 - TAIL_SHARE);
        settings.delta /=
            (double)(run->counted + 1) * (double)(run->counted + 2) * (run->counted > 0 ? 2 : 1);
    } else {
        settings.delta /= run->whole_divisor;
        rc_signal none = rc_netlist_all(parts->extraction->netlist, &signals);
        rc_assign(pool, signals, ((rc_signal[]){run->chain->context, rc_lit_not(none)}), 2);
    }
    ticks->spent += rc_cone_counter_begin(parts->counter, run->query, rc_lits_of(&signals), &settings);
    run->counting = true;
}

/* Returns whether a part so small fits into half of the allowance, beside the others that were neglected. */
static bool neglect(summing *run, mpq_srcptr upper) {
    mpq_add(run->neglected, run->neglected, upper);
    if (rc_rational_log2(run->neglected) <= allowance(run) - 1)
        return true;
    mpq_sub(run->neglected, run->neglected, upper);
    return false;
}

static bool count_part(rc_parts *parts, rc_ticks *ticks) {
    summing *run = &parts->run;
    if (!run->counting)
        begin_part(parts, ticks);
    while (!rc_cone_counter_turn(parts->counter, &ticks->spent)) {
        rc_ticks_sync(ticks);
        if (rc_ticks_over(ticks))
            return false;
    }
    const rc_chance *chance = rc_cone_counter_chance(parts->counter);
    run->counting = false;
    if (!run->crude || chance->exact) {
        mpq_add(run->sum, run->sum, chance->value);
        mpq_add(run->lower, run->lower, chance->lower);
    } else if (!neglect(run, chance->upper)) {
        run->crude = false;
        return count_part(parts, ticks);
    }
    run->exact = run->exact && chance->exact;
    run->crude = true;
    run->query->statistics->counted_parts = ++run->counted;
    return true;
}

/* Later parts can be harder than the whole, whose solutions are mostly those of the first. It gets the share
 * of delta that they would have had. */
static void turn_to_the_whole(summing *run) {
    run->whole_divisor = (double)run->counted + 1;
    run->decays = RC_NO;
    run->counted = 0;
    run->crude = false;
    run->exact = true;
    mpq_set_ui(run->sum, 0, 1);
    mpq_set_ui(run->lower, 0, 1);
}

bool rc_parts_count(rc_parts *parts, uint64_t hidden_inputs, rc_ticks *ticks) {
    summing *run = &parts->run;
    size_t all = run->decays == RC_YES ? rc_parts_steps(parts) : 1;
    run->hidden_inputs = hidden_inputs;
    for (size_t i = 0; i < run->chain->fixed.size; i++)
        run->hidden_inputs -= !rc_ranges_contain(&run->query->working->question.projection,
                                                 (uint64_t)abs(run->chain->fixed.items[i]));
    while (run->counted < all) {
        rc_finding small = run->counted > 0 && !run->counting ? is_tail_small(parts, ticks) : RC_NO;
        if (small == RC_YES)
            break;
        if (small == RC_NO && !run->counting && run->decays == RC_YES &&
            run->counted == run->query->tuning->most_parts) {
            turn_to_the_whole(run);
            all = 1;
        }
        if (small == RC_UNKNOWN || !count_part(parts, ticks))
            return false;
    }
    run->exact = run->exact && run->counted == all;
    return run->complete = true;
}

bool rc_parts_is_exact(const rc_parts *parts) { return parts->run.exact; }

/* The engines took the hidden inputs for fair coins, but the target fixes them. */
static void express(const summing *run, const rc_mass *mass, mpq_ptr chance, rc_rounding way,
                    rc_number *number) {
    mpq_mul_2exp(chance, chance, run->hidden_inputs);
    rc_mass_express(mass, chance, way, number);
}

static void bound_unfinished(rc_parts *parts, const rc_mass *mass, mpq_ptr chance, rc_answer *answer) {
    const summing *run = &parts->run;
    const rc_chance *open = run->counting ? rc_cone_counter_chance(parts->counter) : NULL;
    mpq_set(chance, run->sum);
    if (open)
        mpq_add(chance, chance, open->value);
    if (mpq_sgn(chance) > 0)
        express(run, mass, chance, RC_ROUND_NEAREST, answer->count);
    mpq_set(chance, run->lower);
    if (open)
        mpq_add(chance, chance, open->lower);
    express(run, mass, chance, RC_ROUND_UP, answer->lower);
    mpq_set_ui(chance, 1, 1);
    if (open && (run->decays != RC_YES || rc_parts_steps(parts) == 1))
        mpq_set(chance, open->upper);
    express(run, mass, chance, RC_ROUND_DOWN, answer->upper);
    answer->done = open && run->counted == 0 ? open->done : 0;
}

void rc_parts_answer(rc_parts *parts, rc_answer *answer) {
    const summing *run = &parts->run;
    rc_answer_nothing(answer, run->query, RC_METHOD_HASH);
    if (run->satisfiable != RC_NO && !run->counting && run->counted == 0)
        return;
    rc_pool *pool = rc_pool_new(run->query->pool);
    rc_mass mass = rc_mass_new(pool, parts->extraction, &run->chain->fixed);
    mpq_ptr chance = rc_rational_new(pool);
    if (run->satisfiable == RC_NO || run->complete) {
        answer->exact = run->exact;
        answer->method = run->exact ? RC_METHOD_EXACT : RC_METHOD_HASH;
        answer->epsilon = run->exact ? 0 : run->query->settings.epsilon;
        mpq_mul_2exp(chance, run->sum, run->hidden_inputs);
        rc_mass_answer(&mass, chance, pool, answer);
    } else {
        bound_unfinished(parts, &mass, chance, answer);
    }
    rc_pool_free(pool);
}
