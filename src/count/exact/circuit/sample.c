/* A sample is one descent, taking each branch with the chance that its value gives it (Sharma, Gupta, Roy and
 * Meel, LPAR 2018).
 *
 * To take something with the chance p, compare p with a uniform real, 64 bits at a time until they differ.
 * That is exact. The first word of each p is kept, and nearly always decides. */
#include "count/exact/circuit/queries.h"

#include "base/random.h"

#define EXACT_SAMPLING_STREAM UINT64_C(0x6578616374)

typedef enum chance_kind { NOT_COMPUTED, NEVER, ALWAYS, SOMETIMES } chance_kind;

typedef struct chance {
    uint64_t first_word;
    chance_kind kind;
} chance;

typedef struct sampler {
    rc_valuation *valuation;
    rc_pool *pool;
    rc_random random;
    uint64_t coins;
    unsigned coins_left;
    chance *nodes;     /* of the first branch */
    chance *variables; /* of being true when free */
    rc_accumulator scratch;
    rc_solution solution;
    rc_u32s pending;
} sampler;

typedef struct odds {
    rc_circuit_value part, whole;
    bool rest_is_zero;
} odds;

static odds node_odds(sampler *drawing, uint32_t node) {
    rc_valuation *valuation = drawing->valuation;
    rc_list words = rc_circuit_words(valuation->circuit, node);
    rc_branch first = rc_branch_at(words.begin);
    bool alone = first.children.end == words.end ||
                 rc_valuation_branch(valuation, rc_branch_at(first.children.end)).size == 0;
    return (odds){rc_valuation_branch(valuation, first), rc_valuation_value(valuation, node), alone};
}

static odds variable_odds(sampler *drawing, uint32_t variable) {
    rc_valuation *valuation = drawing->valuation;
    return (odds){rc_valuation_weight(valuation, rc_lit_of(variable, false)),
                  rc_valuation_either(valuation, variable),
                  rc_valuation_weight(valuation, rc_lit_of(variable, true)).size == 0};
}

static chance chance_of(sampler *drawing, odds given) {
    if (given.part.size == 0)
        return (chance){0, NEVER};
    /* Rounding may have swallowed a rest that is less than 2^-128 of the whole. */
    if (given.rest_is_zero || rc_value_is_at_least(&drawing->scratch, given.part, given.whole))
        return (chance){0, ALWAYS};
    return (chance){rc_accumulator_fraction_word(&drawing->scratch, given.part, given.whole, 0), SOMETIMES};
}

static inline bool happens(sampler *drawing, chance *chances, odds (*odds_of)(sampler *, uint32_t),
                           uint32_t index) {
    chance *known = &chances[index];
    if (known->kind == NOT_COMPUTED)
        *known = chance_of(drawing, odds_of(drawing, index));
    if (known->kind != SOMETIMES)
        return known->kind == ALWAYS;
    uint64_t word = known->first_word;
    for (uint64_t place = 1;; place++) {
        uint64_t drawn = rc_random_word(&drawing->random);
        if (drawn != word)
            return drawn < word;
        odds given = odds_of(drawing, index);
        word = rc_accumulator_fraction_word(&drawing->scratch, given.part, given.whole, place);
    }
}

static bool toss(sampler *drawing) {
    if (drawing->coins_left == 0) {
        drawing->coins = rc_random_word(&drawing->random);
        drawing->coins_left = 64;
    }
    return drawing->coins >> --drawing->coins_left & 1;
}

static void follow(sampler *drawing, rc_branch branch, rc_ticks *ticks) {
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        rc_solution_set(&drawing->solution, drawing->solution.places[rc_lit_variable(*literal)],
                        !rc_lit_negated(*literal));
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        rc_solution_set(&drawing->solution, drawing->solution.places[*variable],
                        happens(drawing, drawing->variables, variable_odds, *variable));
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        rc_push(drawing->pool, drawing->pending, *child);
    ticks->spent += RC_BRANCH_HEAD;
}

static void draw(sampler *drawing, rc_ticks *ticks) {
    for (size_t i = 0; i < drawing->solution.outside.size; i++)
        rc_solution_set(&drawing->solution, drawing->solution.outside.items[i], toss(drawing));
    follow(drawing, rc_branch_at(drawing->valuation->top.items), ticks);
    while (drawing->pending.size > 0) {
        uint32_t node = rc_pop(drawing->pending);
        rc_branch branch = rc_branch_at(rc_circuit_words(drawing->valuation->circuit, node).begin);
        if (!happens(drawing, drawing->nodes, node_odds, node))
            branch = rc_branch_at(branch.children.end);
        follow(drawing, branch, ticks);
    }
    ticks->spent += drawing->solution.size;
}

bool rc_valuation_sample(rc_valuation *valuation, const rc_query *query, uint64_t count, rc_sink sink,
                         rc_ticks *ticks) {
    rc_pool *pool = query->pool;
    size_t variables = valuation->variables;
    uint64_t seed =
        rc_seed_derive(rc_seed_derive(query->settings.seed, EXACT_SAMPLING_STREAM), query->serial);
    sampler drawing = {.valuation = valuation,
                       .pool = pool,
                       .random = rc_random_new(seed),
                       .nodes = rc_new(pool, chance, (size_t)valuation->root + 1),
                       .variables = rc_new(pool, chance, variables),
                       .scratch = rc_accumulator_new(pool, false),
                       .solution = rc_solution_new(pool, valuation->working)};
    for (; count > 0 && !rc_stop_poll(query->stop); count--) {
        draw(&drawing, ticks);
        sink.take(sink.context, drawing.solution.literals, drawing.solution.size);
    }
    return count == 0;
}
