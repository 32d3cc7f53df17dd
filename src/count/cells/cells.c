#include "count/cells/cells.h"

#include "count/cells/carry.h"
#include "count/cells/heir.h"
#include "count/cells/support.h"
#include "count/streams.h"

#include <string.h>

enum { LARGE_COUNT_BITS = 16 };

struct rc_cells {
    rc_pool *pool, *oracle_pool, *support_pool;
    rc_numbering numbering;
    rc_oracle *oracle; /* or NULL */
    rc_layers layers;  /* most recently used first */
    rc_survey survey;
    uint64_t queries;

    rc_support *support; /* whose search was halted, for `support_ids` and the survey's projection */
    rc_ranges support_ids;

    /* Of the present query. */
    const rc_query *query;
    rc_meter *meter;
    rc_u32s bound_assumptions;
};

rc_cells *rc_cells_new(rc_pool *pool) {
    rc_cells *cells = rc_new(pool, rc_cells, 1);
    cells->pool = cells->numbering.pool = pool;
    cells->survey = (rc_survey){.pool = pool, .numbering = &cells->numbering};
    return cells;
}

static void drop_support(rc_cells *cells) {
    rc_pool_free(cells->support_pool);
    cells->support_pool = NULL;
    cells->support = NULL;
}

static void drop_oracle(rc_cells *cells) {
    drop_support(cells);
    rc_pool_free(cells->oracle_pool);
    cells->oracle_pool = NULL;
    cells->oracle = NULL;
}

static void need_oracle(rc_cells *cells) {
    if (cells->oracle)
        return;
    cells->oracle_pool = rc_pool_new(cells->pool);
    cells->oracle = rc_oracle_new(cells->oracle_pool, &cells->numbering);
}

static void move_to_front(rc_cells *cells, rc_layer *layer) {
    size_t index = 0;
    while (index < cells->layers.size && cells->layers.items[index] != layer)
        index++;
    if (index == RC_MOST_LAYERS)
        rc_pool_free(cells->layers.items[--index]->pool);
    else if (index == cells->layers.size)
        rc_push(cells->pool, cells->layers, layer);
    memmove(cells->layers.items + 1, cells->layers.items, index * sizeof(rc_layer *));
    cells->layers.items[0] = layer;
}

static void adopt_models(rc_cells *cells, rc_layer *layer, const rc_layer *old) {
    if (layer->dnf || old->rounds.size == 0)
        return;
    rc_constraints constraints = {0};
    rc_constraints_read(cells->support_pool, &constraints, &cells->numbering, cells->query->formula,
                        &layer->frames.items[0].ids);
    for (size_t i = 0; i < old->rounds.size; i++)
        rc_round_adopt_checked(rc_layer_add_round(layer, old->rounds.items[i]->rows.seed),
                               old->rounds.items[i], &layer->hashed, &constraints);
}

static void start_support(rc_cells *cells) {
    const rc_ranges *ids = rc_formula_constraints(cells->query->formula);
    if (cells->support && rc_ranges_equal(ids, &cells->support_ids) &&
        rc_ranges_equal(rc_constraints_lasting(cells->query->formula), &cells->support->ids) &&
        rc_u32s_equal(&cells->survey.assumptions, &cells->support->assumptions))
        return;
    drop_oracle(cells);
    need_oracle(cells);
    cells->support_pool = rc_pool_new(cells->pool);
    rc_ranges_copy(cells->pool, &cells->support_ids, ids);
    cells->support =
        rc_support_new(cells->support_pool, &cells->numbering, cells->oracle,
                       &(rc_question){cells->query, cells->meter, &cells->survey.assumptions, NULL},
                       cells->layers.size > 0 ? &cells->layers.items[0]->hashed : &(rc_u32s){0});
}

/* That serves cached cells alone. As an exact factor, free variables keep a small count exact and the tilt
 * low. */
static bool is_worth_hashing_free(const rc_cells *cells) {
    uint32_t guess = cells->support->guess;
    return rc_settings_cache_cells(&cells->query->settings) && guess != RC_NO_LEVEL &&
           guess >= LARGE_COUNT_BITS && !rc_formula_is_weighted(cells->query->formula);
}

/* The last layer's points are of use again only if about the same variables are hashed. */
static void add_free_variables(rc_cells *cells, rc_u32s *hashed) {
    size_t kept = hashed->size;
    rc_survey_add_few_free(&cells->survey, &(rc_bitset){0}, hashed);
    for (size_t i = kept; i < hashed->size; i++)
        if (cells->layers.size == 0 || rc_bitset_has(&cells->layers.items[0]->is_hashed, hashed->items[i]))
            hashed->items[kept++] = hashed->items[i];
    hashed->size = kept;
}

/* Gives no layer if the meter halts first. */
static rc_heir found_layer(rc_cells *cells, double points) {
    const rc_formula *formula = cells->query->formula;
    start_support(cells);
    const rc_support *support = cells->support;
    if (!rc_support_finish(cells->support, cells->query, cells->meter, points))
        return (rc_heir){NULL, 0};
    const rc_frame first = {
        .serial = 1, .ids = support->ids, .mentioned = support->mentioned, .determined = support->determined};
    rc_survey_difference(&cells->survey, &first);
    rc_u32s hashed = {0};
    rc_assign(cells->pool, hashed, support->hashed.items, support->hashed.size);
    if (is_worth_hashing_free(cells))
        add_free_variables(cells, &hashed);
    rc_layer *layer = rc_layer_new(cells->pool, &cells->numbering, &hashed, rc_formula_is_dnf(formula));
    if (support->guess != RC_NO_LEVEL)
        layer->guess = support->guess + (uint32_t)(hashed.size - support->hashed.size);
    rc_release(hashed);
    rc_layer_append(layer, &first);
    cells->survey.determined.size = 0;
    if (cells->layers.size > 0)
        adopt_models(cells, layer, cells->layers.items[0]);
    return (rc_heir){layer, 1};
}

static bool is_bound(const rc_layer *layer, const rc_bitset *mentioned, uint32_t variable) {
    return rc_bitset_has(mentioned, variable) || rc_bitset_has(&layer->is_hashed, variable);
}

/* Returns how many projected variables are left free. */
static uint64_t bind_assumptions(rc_cells *cells, const rc_layer *layer) {
    uint64_t free_variables = rc_survey_free(&cells->survey, &layer->is_hashed);
    cells->bound_assumptions.size = 0;
    for (size_t i = 0; i < cells->survey.assumptions.size; i++) {
        uint32_t variable = rc_lit_variable(cells->survey.assumptions.items[i]);
        if (is_bound(layer, &cells->survey.mentioned, variable))
            rc_push(cells->pool, cells->bound_assumptions, cells->survey.assumptions.items[i]);
        else
            free_variables -= rc_bitset_has(&cells->survey.projected, variable);
    }
    return free_variables;
}

/* The frames on the way are where a `pop` or the next assumptions will start from. */
static void enter_frames(rc_cells *cells, rc_heir chosen) {
    const rc_formula *formula = cells->query->formula;
    const rc_ranges *ids = rc_formula_constraints(formula);
    const rc_u32s none = {0};
    rc_layer *layer = chosen.layer;
    rc_layer_retreat(layer, chosen.ancestors);
    size_t scopes = rc_formula_scopes(formula);
    if (scopes > 0 && rc_ranges_include(ids, rc_formula_constraints_at(formula, scopes - 1))) {
        size_t before = rc_last(layer->frames).serial;
        rc_layer_advance(layer, &cells->numbering, formula, rc_formula_constraints_at(formula, scopes - 1),
                         &none);
        rc_last(layer->frames).scopes -= rc_last(layer->frames).serial != before;
    }
    rc_layer_advance(layer, &cells->numbering, formula, ids, &none);
    if (rc_ranges_equal(ids, &rc_last(layer->frames).ids))
        rc_bitset_unite(layer->pool, &rc_last(layer->frames).determined, &cells->survey.determined);
    rc_layer_advance(layer, &cells->numbering, formula, ids, &cells->bound_assumptions);
    rc_bitset_unite(layer->pool, &rc_last(layer->frames).determined, &cells->survey.determined);
}

rc_hashing rc_cells_follow(rc_cells *cells, const rc_query *query, rc_meter *meter, double points) {
    rc_hashing hashing = {
        .query = query, .meter = meter, .numbering = &cells->numbering, .serial = ++cells->queries};
    cells->query = query;
    cells->meter = meter;
    hashing.contradictory = !rc_survey_begin(&cells->survey, query);
    if (hashing.contradictory)
        return hashing;
    if (rc_survey_projection(&cells->survey))
        drop_support(cells);
    rc_heir chosen = rc_heir_find(&cells->survey, &cells->layers, meter);
    if (!chosen.layer)
        chosen = found_layer(cells, points);
    if (!chosen.layer)
        return hashing;
    drop_support(cells);
    move_to_front(cells, chosen.layer);
    hashing.free_variables = bind_assumptions(cells, chosen.layer);
    enter_frames(cells, chosen);
    need_oracle(cells);
    rc_oracle_ask(cells->oracle,
                  &(rc_question){query, meter, &cells->bound_assumptions, &chosen.layer->hashed});
    hashing.oracle = cells->oracle;
    hashing.layer = chosen.layer;
    return hashing;
}

uint32_t rc_hashing_variable(const rc_hashing *hashing, int32_t variable) {
    uint32_t dense = rc_renumbering_find(&hashing->numbering->table, variable);
    const rc_layer *layer = hashing->layer;
    return dense != RC_UNNUMBERED && is_bound(layer, &rc_last(layer->frames).mentioned, dense)
               ? dense
               : RC_UNNUMBERED;
}

rc_round *rc_hashing_round(const rc_hashing *hashing, size_t index) {
    rc_layer *layer = hashing->layer;
    uint64_t seed = rc_stream(hashing->query, RC_STREAM_CACHED_ROUNDS, index);
    rc_round *round =
        index < layer->rounds.size ? layer->rounds.items[index] : rc_layer_add_round(layer, seed);
    if (round->rows.seed != seed)
        rc_round_restart(round, seed);
    round->query = hashing->serial;
    layer->counted = true;
    return round;
}

void rc_cells_trim(rc_cells *cells, size_t bytes) {
    for (size_t i = 0; cells->layers.size > 0 && i < cells->layers.items[0]->rounds.size; i++)
        rc_round_prune(cells->layers.items[0]->rounds.items[i]);
    for (size_t i = cells->layers.size; i > 1 && rc_pool_bytes(cells->pool) > bytes; i--)
        rc_layer_drop_rounds(cells->layers.items[i - 1]);
    if (rc_pool_bytes(cells->pool) > bytes)
        drop_oracle(cells);
    if (cells->layers.size > 0 && rc_pool_bytes(cells->pool) > bytes)
        rc_layer_drop_rounds(cells->layers.items[0]);
}

rc_cell_size rc_cells_pilot_bound(const rc_cells *cells) {
    return cells->support ? cells->support->bound : (rc_cell_size){0, 0};
}

size_t rc_cells_width(const rc_cells *cells) {
    if (cells->support)
        return cells->support->hashed.size;
    return cells->layers.size > 0 && !cells->support_pool ? cells->layers.items[0]->hashed.size : 0;
}

const rc_layer *rc_cells_layer(const rc_cells *cells, size_t index) {
    return index < cells->layers.size ? cells->layers.items[index] : NULL;
}

const rc_numbering *rc_cells_numbering(const rc_cells *cells) { return &cells->numbering; }
