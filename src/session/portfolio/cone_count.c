#include "session/portfolio/cone_count.h"

#include "formula/edit.h"
#include "prepare/netlist/clauses.h"
#include "prepare/netlist/target.h"
#include "session/portfolio/portfolio.h"

enum { TICKS_PER_NODE = 150 };

typedef struct cone_count {
    rc_pool *pool;
    rc_u32s signals;
    rc_settings settings;
    rc_i32s inputs;
    RC_VECTOR(mpq_ptr) biases; /* by input: its chance of being true, or NULL for a half */
    size_t fair;
    rc_chance chance;
    bool complete;
} cone_count;

struct rc_cone_counter {
    rc_pool *pool;
    rc_netlist *netlist;
    RC_VECTOR(cone_count *) counts; /* the last one used comes last */

    /* Of the one count that is not complete, if there is a pool. */
    rc_pool *open_pool;
    cone_count *open;
    rc_formula *formula;
    rc_portfolio *portfolio;

    /* The same, in the query at hand. */
    rc_query query;
    rc_answer answer;
    rc_output output;
    bool started;
};

rc_cone_counter *rc_cone_counter_new(rc_pool *pool, rc_netlist *netlist) {
    rc_cone_counter *counter = rc_new(pool, rc_cone_counter, 1);
    *counter = (rc_cone_counter){.pool = pool, .netlist = netlist};
    return counter;
}

static mpq_ptr bias_of(const rc_working *working, int32_t variable, rc_pool *pool) {
    if (!rc_working_is_biased(working, variable))
        return NULL;
    mpq_ptr bias = rc_rational_new(pool);
    rc_working_chance(working, variable, pool, bias);
    return bias;
}

static bool is_the_same(const cone_count *count, const rc_query *query, const rc_u32s *signals,
                        const rc_settings *settings) {
    bool same = !settings->fresh && rc_settings_ask_the_same(&count->settings, settings) &&
                !count->settings.fresh && rc_u32s_equal(&count->signals, signals);
    if (query->working->question.weights == 0)
        return same && count->fair == count->inputs.size;
    for (size_t i = 0; same && i < count->inputs.size; i++) {
        mpq_ptr bias = bias_of(query->working, count->inputs.items[i], query->pool);
        same = bias && count->biases.items[i] ? mpq_equal(bias, count->biases.items[i])
                                              : bias == count->biases.items[i];
        rc_free(bias);
    }
    return same;
}

static cone_count *take_out(rc_cone_counter *counter, size_t index) {
    cone_count *count = counter->counts.items[index];
    for (counter->counts.size--; index < counter->counts.size; index++)
        counter->counts.items[index] = counter->counts.items[index + 1];
    return count;
}

static void close_formula(rc_cone_counter *counter) {
    rc_pool_free(counter->open_pool);
    counter->open_pool = NULL;
    counter->open = NULL;
}

static void forget(rc_cone_counter *counter, size_t index) {
    cone_count *count = take_out(counter, index);
    if (count == counter->open)
        close_formula(counter);
    rc_pool_free(count->pool);
}

static void add_input(cone_count *count, const rc_query *query, int32_t variable, int32_t inner,
                      rc_source *source) {
    mpq_ptr bias = bias_of(query->working, variable, count->pool);
    rc_push(count->pool, count->inputs, variable);
    rc_push(count->pool, count->biases, bias);
    rc_ranges_add(query->pool, &source->projection, (uint64_t)inner, (uint64_t)inner + 1);
    count->fair += !bias;
    if (!bias)
        return;
    mpq_ptr rest = rc_rational_new(query->pool);
    mpq_set_ui(rest, 1, 1);
    mpq_sub(rest, rest, bias);
    rc_push(query->pool, source->weights, (rc_source_weight){inner, bias});
    rc_push(query->pool, source->weights, (rc_source_weight){-inner, rest});
}

/* Returns the size of the cone. */
static size_t open_formula(rc_cone_counter *counter, const rc_query *query, cone_count *count) {
    rc_pool *pool = query->pool;
    rc_u32s conjuncts = {0};
    rc_u32s cone = {0};
    rc_assign(pool, conjuncts, count->signals.items, count->signals.size);
    rc_conjuncts_simplify(counter->netlist, pool, &conjuncts, true);
    rc_cnf cnf = rc_netlist_encode(counter->netlist, rc_lits_of(&conjuncts), 0, pool, &cone);
    rc_source source = {.variables = (int32_t)cone.size, .has_projection = true};
    for (size_t clause = 0; clause < rc_cnf_size(&cnf); clause++) {
        rc_lits literals = rc_cnf_clause(&cnf, clause);
        for (size_t i = 0; i <= literals.size; i++)
            rc_push(pool, source.clauses, i < literals.size ? rc_lit_dimacs(literals.items[i]) : 0);
    }
    for (size_t i = 0; i < cone.size; i++) {
        rc_netlist_node node = counter->netlist->nodes.items[cone.items[i]];
        if (node.left == RC_NONE && node.latest != 0)
            add_input(count, query, node.latest, (int32_t)i + 1, &source);
    }
    counter->open_pool = rc_pool_new(counter->pool);
    counter->open = count;
    counter->formula = rc_formula_new(rc_pool_new(counter->open_pool));
    rc_formula_load(counter->formula, &source);
    counter->portfolio = rc_portfolio_for_cone(rc_pool_new(counter->open_pool));
    rc_cnf_release(&cnf);
    rc_release(source.clauses);
    return cone.size;
}

static cone_count *new_count(rc_cone_counter *counter, const rc_u32s *signals, const rc_settings *settings) {
    rc_pool *pool = rc_pool_new(counter->pool);
    cone_count *count = rc_new(pool, cone_count, 1);
    *count = (cone_count){
        pool, .settings = *settings,
        .chance = {rc_rational_new(pool), rc_rational_new(pool), .upper = rc_rational_new(pool)}};
    mpq_set_ui(count->chance.upper, 1, 1);
    rc_assign(pool, count->signals, signals->items, signals->size);
    return count;
}

uint64_t rc_cone_counter_begin(rc_cone_counter *counter, const rc_query *query, rc_lits signals,
                               const rc_settings *settings) {
    rc_u32s key = {0};
    rc_assign(query->pool, key, signals.items, signals.size);
    cone_count *count = NULL;
    for (size_t i = counter->counts.size; !count && i-- > 0;)
        if (is_the_same(counter->counts.items[i], query, &key, settings))
            count = take_out(counter, i);
    uint64_t ticks = 1 + counter->counts.size;
    if (!count) {
        for (size_t i = counter->counts.size; i-- > 0;)
            if (!counter->counts.items[i]->complete || i + query->tuning->kept_parts <= counter->counts.size)
                forget(counter, i);
        count = new_count(counter, &key, settings);
        ticks += TICKS_PER_NODE * open_formula(counter, query, count);
    }
    rc_push(counter->pool, counter->counts, count);
    counter->started = false;
    counter->query = (rc_query){
        counter->formula,    .settings = *settings, .tuning = query->tuning,        .serial = query->serial,
        .pool = query->pool, .stop = query->stop,   .statistics = query->statistics};
    return ticks;
}

static void read_number(const cone_count *count, const rc_number *number, mpq_ptr chance) {
    if (number->kind == RC_NO_NUMBER)
        return;
    if (number->kind == RC_INTEGER)
        mpq_set_z(chance, number->integer);
    else
        mpq_set_f(chance, number->real);
    mpq_div_2exp(chance, chance, count->fair);
}

static void read_answer(cone_count *count, const rc_answer *answer) {
    read_number(count, answer->count, count->chance.value);
    read_number(count, answer->lower, count->chance.lower);
    read_number(count, answer->upper, count->chance.upper);
    count->chance.exact = answer->exact;
    count->chance.done = answer->done;
}

bool rc_cone_counter_turn(rc_cone_counter *counter, uint64_t *spent) {
    cone_count *count = rc_last(counter->counts);
    if (count->complete)
        return true;
    if (!counter->started) {
        if (!rc_portfolio_follow(counter->portfolio, &counter->query))
            return false;
        counter->answer = rc_answer_new(counter->query.pool);
        counter->output = (rc_output){RC_OUTPUT_COUNT, .answer = &counter->answer};
        rc_portfolio_start(counter->portfolio, &counter->query, &counter->output);
        counter->started = true;
    }
    uint64_t before = rc_statistics_ticks(counter->query.statistics);
    bool over = rc_portfolio_turn(counter->portfolio);
    if (over) {
        rc_portfolio_finish(counter->portfolio);
        read_answer(count, &counter->answer);
        counter->started = false;
        count->complete = counter->answer.complete;
    }
    *spent += 1 + rc_statistics_ticks(counter->query.statistics) - before;
    if (count->complete)
        close_formula(counter);
    return count->complete;
}

const rc_chance *rc_cone_counter_chance(rc_cone_counter *counter) {
    cone_count *count = rc_last(counter->counts);
    if (counter->started && rc_portfolio_bounds(counter->portfolio, &counter->answer))
        read_answer(count, &counter->answer);
    return &count->chance;
}
