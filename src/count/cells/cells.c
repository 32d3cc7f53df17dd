#include "count/cells/cells.h"

#include "count/cells/carry.h"
#include "count/cells/support.h"
#include "count/streams.h"
#include "formula/support/gates.h"

#include <string.h>

enum { MOST_LAYERS = 4, FEW_JOINED = 12, FEW_FREE = 64, FEW_CONSTRAINTS = 1000 };

struct rc_cells {
    rc_pool *pool, *oracle_pool, *support_pool;
    rc_numbering numbering;
    rc_oracle *oracle; /* or NULL */
    RC_VECTOR(rc_layer *) layers;
    uint64_t queries;

    rc_ranges projection;
    rc_bitset projected;
    uint32_t projected_size; /* the dense variables below it are in `projected` if they belong there */

    rc_support *support; /* whose search was halted, for `support_ids` and `projection` */
    rc_ranges support_ids;

    /* Of the present query. */
    const rc_query *query;
    rc_meter *meter;
    rc_u32s assumptions, bound_assumptions;
    rc_ranges difference;
    rc_constraints added;
    rc_bitset mentioned, determined;
    rc_u32s missing;
};

/* A layer that can serve the query, from the last of its first `ancestors` frames. */
typedef struct heir {
    rc_layer *layer;
    size_t ancestors;
} heir;

rc_cells *rc_cells_new(rc_pool *pool) {
    rc_cells *cells = rc_new(pool, rc_cells, 1);
    cells->pool = cells->numbering.pool = pool;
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

/* Returns false if they contradict each other. */
static bool read_assumptions(rc_cells *cells) {
    rc_u32s *assumptions = &cells->assumptions;
    assumptions->size = 0;
    for (size_t i = 0; i < cells->query->assumption_count; i++)
        rc_push(cells->pool, *assumptions,
                rc_numbering_literal(&cells->numbering, cells->query->assumptions[i]));
    rc_u32s_sort(assumptions);
    for (size_t i = 1; i < assumptions->size; i++)
        if (assumptions->items[i] == rc_lit_not(assumptions->items[i - 1]))
            return false;
    return true;
}

static void read_projection(rc_cells *cells) {
    const rc_ranges *projection = rc_formula_projection(cells->query->formula);
    if (!rc_ranges_equal(projection, &cells->projection)) {
        rc_ranges_copy(cells->pool, &cells->projection, projection);
        cells->projected.size = cells->projected_size = 0;
        drop_support(cells);
    }
    for (; cells->projected_size < rc_numbering_size(&cells->numbering); cells->projected_size++)
        if (rc_ranges_contain(projection,
                              (uint64_t)rc_numbering_original(&cells->numbering, cells->projected_size)))
            rc_bitset_add(cells->pool, &cells->projected, cells->projected_size);
}

static const rc_frame *frame_of(heir candidate) {
    return &candidate.layer->frames.items[candidate.ancestors - 1];
}

static uint64_t size_of(heir candidate) {
    return rc_ranges_count(&frame_of(candidate)->ids) + frame_of(candidate)->assumptions.size;
}

/* Reads the constraints that the frame lacks into `added`, and all that is mentioned now into `mentioned`. */
static void read_difference(rc_cells *cells, const rc_frame *frame) {
    const rc_formula *formula = cells->query->formula;
    rc_cnf_clear(&cells->added.clauses);
    rc_cnf_clear(&cells->added.xors);
    rc_ranges_subtract(cells->pool, &cells->difference, rc_formula_constraints(formula), &frame->ids);
    rc_constraints_read(cells->pool, &cells->added, &cells->numbering, formula, &cells->difference);
    rc_assign(cells->pool, cells->mentioned, frame->mentioned.items, frame->mentioned.size);
    rc_constraints_mention(cells->pool, &cells->added, &cells->mentioned);
    read_projection(cells);
}

/* Lists the projected variables that are mentioned, but that the frame's support does not determine. */
static size_t list_missing(rc_cells *cells, const rc_frame *frame) {
    cells->missing.size = 0;
    for (size_t i = 0; i < cells->mentioned.size; i++)
        for (uint64_t word = cells->mentioned.items[i] & rc_bitset_word(&cells->projected, i) &
                             ~rc_bitset_word(&frame->determined, i);
             word; word &= word - 1)
            rc_push(cells->pool, cells->missing, rc_lowest_bit(i, word));
    return cells->missing.size;
}

static size_t list_heirs(rc_cells *cells, heir *heirs) {
    size_t count = 0;
    for (size_t i = 0; i < cells->layers.size; i++) {
        rc_layer *layer = cells->layers.items[i];
        bool projected = true;
        for (size_t j = 0; j < layer->is_hashed.size; j++)
            projected = projected && !(layer->is_hashed.items[j] & ~rc_bitset_word(&cells->projected, j));
        heirs[count] = (heir){
            layer, projected ? rc_layer_ancestors(layer, cells->query->formula, &cells->assumptions) : 0};
        count += heirs[count].ancestors > 0;
    }
    return count;
}

/* Best is one that lacks no variable, then the nearest formula, then the fewest hashed variables. */
static heir choose_heir(rc_cells *cells) {
    heir heirs[MOST_LAYERS];
    size_t count = list_heirs(cells, heirs);
    if (count == 0)
        return (heir){NULL, 0};
    heir nearest = heirs[0];
    for (size_t i = 1; i < count; i++)
        if (size_of(heirs[i]) > size_of(nearest))
            nearest = heirs[i];
    read_difference(cells, frame_of(nearest));
    heir best = {NULL, 0};
    for (size_t i = 0; i < count; i++)
        if (list_missing(cells, frame_of(heirs[i])) == 0 &&
            (!best.layer || size_of(heirs[i]) > size_of(best) ||
             (size_of(heirs[i]) == size_of(best) && heirs[i].layer->hashed.size < best.layer->hashed.size)))
            best = heirs[i];
    return best.layer ? best : nearest;
}

static void move_to_front(rc_cells *cells, rc_layer *layer) {
    size_t index = 0;
    while (index < cells->layers.size && cells->layers.items[index] != layer)
        index++;
    if (index == MOST_LAYERS)
        rc_pool_free(cells->layers.items[--index]->pool);
    else if (index == cells->layers.size)
        rc_push(cells->pool, cells->layers, layer);
    memmove(cells->layers.items + 1, cells->layers.items, index * sizeof(rc_layer *));
    cells->layers.items[0] = layer;
}

/* Every variable that joins costs the complete cells, so a few free ones join along with the first. */
static void add_free_variables(rc_cells *cells, const rc_layer *layer, rc_u32s *hashed) {
    uint64_t bound = 0;
    for (size_t i = 0; i < cells->projected.size; i++)
        bound += (uint64_t)__builtin_popcountll(
            cells->projected.items[i] &
            (rc_bitset_word(&cells->mentioned, i) | rc_bitset_word(&layer->is_hashed, i)));
    if (rc_ranges_count(&cells->projection) - bound > FEW_FREE || layer->rounds.size == 0)
        return;
    for (size_t i = 0; i < cells->projection.size; i++)
        for (uint64_t original = cells->projection.items[i].first; original < cells->projection.items[i].end;
             original++) {
            uint32_t variable = rc_lit_variable(rc_numbering_literal(&cells->numbering, (int32_t)original));
            if (!rc_bitset_has(&cells->mentioned, variable) && !rc_bitset_has(&layer->is_hashed, variable))
                rc_push(cells->pool, *hashed, variable);
        }
    read_projection(cells);
}

/* A copy of the heir that hashes the missing variables too. The heir stays as it is, for a `pop`. */
static heir widen(rc_cells *cells, heir narrow) {
    const rc_layer *old = narrow.layer;
    size_t joined = old->joined + cells->missing.size;
    rc_append(cells->pool, cells->missing, old->hashed.items, old->hashed.size);
    add_free_variables(cells, old, &cells->missing);
    rc_layer *layer = rc_layer_new(cells->pool, &cells->numbering, &cells->missing, old->dnf);
    layer->joined = joined;
    if (old->guess != RC_NO_LEVEL)
        layer->guess = old->guess + (uint32_t)(layer->hashed.size - old->hashed.size);
    for (size_t i = 0; i < narrow.ancestors; i++)
        rc_layer_append(layer, &old->frames.items[i]);
    for (size_t i = 0; i < old->rounds.size; i++)
        rc_round_adopt(rc_layer_add_round(layer, old->rounds.items[i]->rows.seed), old->rounds.items[i],
                       &layer->hashed);
    return (heir){layer, narrow.ancestors};
}

/* Lets the heir cover the projection, and leaves in `determined` what the present constraints determine.
 * Gives no layer where so much is new that a support is better chosen anew. */
static heir inherit(rc_cells *cells, heir candidate) {
    const rc_frame *frame = frame_of(candidate);
    uint64_t known = rc_ranges_count(&candidate.layer->frames.items[0].ids);
    if (rc_ranges_count(rc_formula_constraints(cells->query->formula)) > 2 * known + FEW_CONSTRAINTS)
        return (heir){NULL, 0};
    rc_assign(cells->pool, cells->determined, frame->determined.items, frame->determined.size);
    if (list_missing(cells, frame) == 0)
        return candidate;
    rc_numbering_sort(&cells->numbering, &cells->missing);
    rc_support_by_gates(cells->pool, &cells->added.clauses, rc_numbering_size(&cells->numbering),
                        &cells->missing, &cells->determined, cells->meter);
    if (cells->missing.size == 0)
        return candidate;
    if (candidate.layer->joined + cells->missing.size > FEW_JOINED + candidate.layer->hashed.size / 4)
        return (heir){NULL, 0};
    return widen(cells, candidate);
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
        rc_u32s_equal(&cells->assumptions, &cells->support->assumptions))
        return;
    drop_oracle(cells);
    need_oracle(cells);
    cells->support_pool = rc_pool_new(cells->pool);
    rc_ranges_copy(cells->pool, &cells->support_ids, ids);
    cells->support = rc_support_new(cells->support_pool, &cells->numbering, cells->oracle,
                                    &(rc_question){cells->query, cells->meter, &cells->assumptions, NULL},
                                    cells->layers.size > 0 ? &cells->layers.items[0]->hashed : &(rc_u32s){0});
}

/* Gives no layer if the meter halts first. */
static heir found_layer(rc_cells *cells, double points) {
    const rc_formula *formula = cells->query->formula;
    start_support(cells);
    const rc_support *support = cells->support;
    if (!rc_support_finish(cells->support, cells->query, cells->meter, points))
        return (heir){NULL, 0};
    rc_layer *layer =
        rc_layer_new(cells->pool, &cells->numbering, &support->hashed, rc_formula_is_dnf(formula));
    layer->guess = support->guess;
    const rc_frame *first = rc_layer_append(layer, &(rc_frame){.serial = 1,
                                                               .ids = support->ids,
                                                               .mentioned = support->mentioned,
                                                               .determined = support->determined});
    read_difference(cells, first);
    cells->determined.size = 0;
    if (cells->layers.size > 0)
        adopt_models(cells, layer, cells->layers.items[0]);
    return (heir){layer, 1};
}

static bool is_bound(const rc_layer *layer, const rc_bitset *mentioned, uint32_t variable) {
    return rc_bitset_has(mentioned, variable) || rc_bitset_has(&layer->is_hashed, variable);
}

/* Returns how many projected variables are left free. */
static uint64_t bind_assumptions(rc_cells *cells, const rc_layer *layer) {
    uint64_t free_variables = rc_ranges_count(&cells->projection);
    for (size_t i = 0; i < cells->projected.size; i++)
        free_variables -= (uint64_t)__builtin_popcountll(
            cells->projected.items[i] &
            (rc_bitset_word(&cells->mentioned, i) | rc_bitset_word(&layer->is_hashed, i)));
    cells->bound_assumptions.size = 0;
    for (size_t i = 0; i < cells->assumptions.size; i++) {
        uint32_t variable = rc_lit_variable(cells->assumptions.items[i]);
        if (is_bound(layer, &cells->mentioned, variable))
            rc_push(cells->pool, cells->bound_assumptions, cells->assumptions.items[i]);
        else
            free_variables -= rc_bitset_has(&cells->projected, variable);
    }
    return free_variables;
}

/* The frames on the way are where a `pop` or the next assumptions will start from. */
static void enter_frames(rc_cells *cells, heir chosen) {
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
        rc_bitset_unite(layer->pool, &rc_last(layer->frames).determined, &cells->determined);
    rc_layer_advance(layer, &cells->numbering, formula, ids, &cells->bound_assumptions);
    rc_bitset_unite(layer->pool, &rc_last(layer->frames).determined, &cells->determined);
}

rc_hashing rc_cells_follow(rc_cells *cells, const rc_query *query, rc_meter *meter, double points) {
    rc_hashing hashing = {
        .query = query, .meter = meter, .numbering = &cells->numbering, .serial = ++cells->queries};
    cells->query = query;
    cells->meter = meter;
    hashing.contradictory = !read_assumptions(cells);
    if (hashing.contradictory)
        return hashing;
    read_projection(cells);
    heir chosen = choose_heir(cells);
    if (chosen.layer)
        chosen = inherit(cells, chosen);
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
