#include "count/hash/cells/cells.h"

#include "count/hash/cells/carry.h"
#include "count/hash/cells/reuse.h"
#include "count/hash/cells/support.h"
#include "count/streams.h"

#include <assert.h>
#include <math.h>
#include <string.h>

struct rc_cells {
    rc_pool *pool, *oracle_pool, *support_pool;
    const rc_working *working;
    rc_oracle *oracle;        /* or NULL */
    rc_cache_entries entries; /* most recently used first */
    rc_difference difference;
    uint64_t queries;

    rc_support *support; /* whose search was halted */
    rc_question support_question;
    const rc_cache_entry *newest; /* made for that question, or NULL */

    /* Of the present query. */
    const rc_query *query;
    rc_ticks *ticks;
    rc_u32s bound_assumptions;
};

rc_cells *rc_cells_new(rc_pool *pool, const rc_working *working) {
    rc_cells *cells = rc_new(pool, rc_cells, 1);
    cells->pool = pool;
    cells->working = working;
    cells->difference = (rc_difference){.pool = pool, .working = cells->working};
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
    cells->oracle = rc_oracle_new(cells->oracle_pool);
}

static void move_to_front(rc_cells *cells, rc_cache_entry *entry) {
    size_t index = 0;
    while (index < cells->entries.size && cells->entries.items[index] != entry)
        index++;
    if (index == cells->entries.size &&
        index >= RC_MIN(cells->query->tuning->kept_supports, RC_MOST_ENTRIES)) {
        cells->newest = cells->entries.items[--index] == cells->newest ? NULL : cells->newest;
        rc_pool_free(cells->entries.items[index]->pool);
    } else if (index == cells->entries.size) {
        rc_push(cells->pool, cells->entries, entry);
    }
    memmove(cells->entries.items + 1, cells->entries.items, index * sizeof(rc_cache_entry *));
    cells->entries.items[0] = entry;
}

static void adopt_models(rc_cells *cells, rc_cache_entry *entry, const rc_cache_entry *old) {
    if (entry->dnf || old->rounds.size == 0)
        return;
    rc_constraint_list constraints = {0};
    rc_working_read(cells->working, &entry->frames.items[0].ids, cells->support_pool, &constraints);
    for (size_t i = 0; i < old->rounds.size; i++)
        rc_round_adopt_checked(rc_entry_add_round(entry, old->rounds.items[i]->rows.seed),
                               old->rounds.items[i], &entry->hashed, &constraints);
}

static bool is_seeking_support(const rc_cells *cells) {
    return cells->support && rc_question_equal(&cells->difference.question, &cells->support_question) &&
           rc_ranges_equal(&cells->working->lasting, &cells->support->ids);
}

/* On a new oracle, whose solver has seen no row that counts. */
static void start_support(rc_cells *cells) {
    drop_oracle(cells);
    need_oracle(cells);
    cells->support_pool = rc_pool_new(cells->pool);
    cells->newest = NULL;
    rc_question_copy(cells->pool, &cells->support_question, &cells->difference.question);
    cells->support =
        rc_support_new(cells->support_pool, cells->oracle,
                       &(rc_oracle_input){cells->query, cells->ticks, &cells->difference.assumptions, NULL},
                       cells->entries.size > 0 ? &cells->entries.items[0]->hashed : &(rc_u32s){0});
}

/* A free variable that is hashed from the start can be used by a later edit without costing the cached cells.
 * But as an exact factor it keeps a small count exact and the tilt low. */
static bool is_worth_hashing_free(const rc_cells *cells) {
    uint32_t guess = cells->support->guess;
    return rc_settings_cache_cells(&cells->query->settings) && guess != RC_NO_LEVEL &&
           guess >= cells->query->tuning->large_count_bits && cells->working->question.weights == 0;
}

/* The last entry's points are of use again only if about the same variables are hashed. */
static void add_free_variables(rc_cells *cells, rc_u32s *hashed) {
    size_t kept = hashed->size;
    rc_difference_add_few_free(&cells->difference, &(rc_bitset){0}, hashed);
    for (size_t i = kept; i < hashed->size; i++)
        if (cells->entries.size == 0 || rc_bitset_has(&cells->entries.items[0]->is_hashed, hashed->items[i]))
            hashed->items[kept++] = hashed->items[i];
    hashed->size = kept;
}

/* A pilot's last level is within about two of the logarithm of the count. */
static void price_points(rc_cache_entry *entry, const rc_support *support, const rc_tuning *tuning) {
    double affordable = (double)tuning->close_hash_ticks / (double)support->point_ticks;
    uint64_t bits =
        RC_MIN(support->hashed.size, support->pilots > 0 ? (uint64_t)support->guess + 2 : UINT64_MAX);
    entry->point_ticks = (double)support->point_ticks;
    entry->cheap_points = floor(fmin(affordable, (double)tuning->close_points));
    if (bits <= tuning->listed_count_bits &&
        exp2((double)bits) * entry->point_ticks <= (double)tuning->listed_count_ticks)
        entry->few_points = exp2((double)bits) + 1;
}

/* Gives no entry if the ticks are over first. */
static rc_reusable create_entry(rc_cells *cells, double points) {
    const rc_working *working = cells->working;
    if (!is_seeking_support(cells))
        start_support(cells);
    /* Its gates may be only half found. */
    if (cells->ticks->stopped && cells->support->pilots == 0) {
        drop_oracle(cells);
        return (rc_reusable){NULL, 0};
    }
    const rc_support *support = cells->support;
    if (!rc_support_finish(cells->support, cells->query, cells->ticks, points))
        return (rc_reusable){NULL, 0};
    const rc_frame first = {
        .serial = 1, .ids = support->ids, .mentioned = support->mentioned, .determined = support->determined};
    rc_difference_from(&cells->difference, &first);
    rc_u32s hashed = {0};
    rc_assign(cells->pool, hashed, support->hashed.items, support->hashed.size);
    if (is_worth_hashing_free(cells))
        add_free_variables(cells, &hashed);
    rc_cache_entry *entry = rc_entry_new(cells->pool, cells->working, &hashed, working->question.dnf);
    if (support->guess != RC_NO_LEVEL)
        entry->guess = support->guess + (uint32_t)(hashed.size - support->hashed.size);
    price_points(entry, support, cells->query->tuning);
    cells->newest = entry;
    rc_release(hashed);
    rc_entry_append(entry, &first);
    cells->difference.determined.size = 0;
    if (cells->entries.size > 0)
        adopt_models(cells, entry, cells->entries.items[0]);
    return (rc_reusable){entry, 1};
}

static bool is_bound(const rc_cache_entry *entry, const rc_bitset *mentioned, uint32_t variable) {
    return rc_bitset_has(mentioned, variable) || rc_bitset_has(&entry->is_hashed, variable);
}

/* Returns how many projected variables are left free. */
static uint64_t bind_assumptions(rc_cells *cells, const rc_cache_entry *entry) {
    uint64_t free_variables =
        rc_difference_free(&cells->difference, &entry->is_hashed) - cells->difference.assumed_outside;
    cells->bound_assumptions.size = 0;
    for (size_t i = 0; i < cells->difference.assumptions.size; i++) {
        uint32_t variable = rc_lit_variable(cells->difference.assumptions.items[i]);
        if (is_bound(entry, &cells->difference.mentioned, variable))
            rc_push(cells->pool, cells->bound_assumptions, cells->difference.assumptions.items[i]);
        else
            free_variables -= rc_bitset_has(&cells->working->projected, variable);
    }
    return free_variables;
}

/* The frames on the way are where a `pop` or the next assumptions will start from. */
static void enter_frames(rc_cells *cells, rc_reusable chosen) {
    const rc_working *working = cells->working;
    const rc_tuning *tuning = cells->query->tuning;
    const rc_ranges *ids = &working->question.constraints;
    const rc_u32s none = {0};
    rc_cache_entry *entry = chosen.entry;
    rc_entry_retreat(entry, chosen.ancestors);
    if (working->scopes > 0) {
        size_t before = rc_last(entry->frames).serial;
        rc_entry_advance(entry, working, tuning, &working->innermost, &none);
        rc_last(entry->frames).scopes -= rc_last(entry->frames).serial != before;
    }
    rc_entry_advance(entry, working, tuning, ids, &none);
    if (rc_ranges_equal(ids, &rc_last(entry->frames).ids))
        rc_bitset_unite(entry->pool, &rc_last(entry->frames).determined, &cells->difference.determined);
    rc_entry_advance(entry, working, tuning, ids, &cells->bound_assumptions);
    rc_bitset_unite(entry->pool, &rc_last(entry->frames).determined, &cells->difference.determined);
    assert(rc_ranges_equal(ids, &rc_last(entry->frames).ids));
}

rc_hashing rc_cells_follow(rc_cells *cells, const rc_query *query, rc_ticks *ticks, double points) {
    rc_hashing hashing = {
        .query = query, .ticks = ticks, .working = cells->working, .serial = ++cells->queries};
    cells->query = query;
    cells->ticks = ticks;
    hashing.contradictory = !rc_difference_begin(&cells->difference, query);
    if (hashing.contradictory)
        return hashing;
    rc_reusable chosen = is_seeking_support(cells)
                             ? (rc_reusable){NULL, 0}
                             : rc_reusable_find(&cells->difference, &cells->entries, ticks);
    if (!chosen.entry && !ticks->stopped)
        chosen = create_entry(cells, points);
    if (!chosen.entry)
        return hashing;
    drop_support(cells);
    move_to_front(cells, chosen.entry);
    hashing.free_variables = bind_assumptions(cells, chosen.entry);
    enter_frames(cells, chosen);
    need_oracle(cells);
    rc_oracle_ask(cells->oracle,
                  &(rc_oracle_input){query, ticks, &cells->bound_assumptions, &chosen.entry->hashed});
    hashing.oracle = cells->oracle;
    hashing.entry = chosen.entry;
    /* A later question should cost next to nothing, and the first one's points are a reserve for it. */
    bool first = chosen.entry == cells->newest &&
                 rc_question_equal(&cells->difference.question, &cells->support_question);
    hashing.cheap_points = first ? fmax(chosen.entry->cheap_points, chosen.entry->few_points)
                                 : fmin(chosen.entry->cheap_points, (double)query->tuning->later_points);
    query->statistics->support = chosen.entry->hashed.size;
    return hashing;
}

uint32_t rc_hashing_variable(const rc_hashing *hashing, int32_t variable) {
    uint32_t dense = rc_renumbering_find(&hashing->working->numbering, variable);
    const rc_cache_entry *entry = hashing->entry;
    return dense != RC_UNNUMBERED && is_bound(entry, &rc_last(entry->frames).mentioned, dense)
               ? dense
               : RC_UNNUMBERED;
}

rc_round *rc_hashing_round(const rc_hashing *hashing, size_t index) {
    rc_cache_entry *entry = hashing->entry;
    uint64_t seed = rc_stream(hashing->query, RC_STREAM_CACHED_ROUNDS, index);
    rc_round *round =
        index < entry->rounds.size ? entry->rounds.items[index] : rc_entry_add_round(entry, seed);
    if (round->rows.seed != seed)
        rc_round_restart(round, seed);
    round->query = hashing->serial;
    round->paused = false;
    round->factors = NULL;
    entry->counted = true;
    return round;
}

void rc_cells_trim(rc_cells *cells, size_t bytes, const rc_tuning *tuning) {
    for (size_t i = 0; cells->entries.size > 0 && i < cells->entries.items[0]->rounds.size; i++)
        rc_round_prune(cells->entries.items[0]->rounds.items[i], tuning);
    for (size_t i = cells->entries.size; i > 1 && rc_pool_bytes(cells->pool) > bytes; i--)
        rc_entry_drop_rounds(cells->entries.items[i - 1]);
    if (rc_pool_bytes(cells->pool) > bytes)
        drop_oracle(cells);
    if (cells->entries.size > 0 && rc_pool_bytes(cells->pool) > bytes)
        rc_entry_drop_rounds(cells->entries.items[0]);
}

rc_cell_size rc_cells_pilot_bound(const rc_cells *cells) {
    return cells->support ? cells->support->bound : (rc_cell_size){0, 0};
}

const rc_cache_entry *rc_cells_entry(const rc_cells *cells, size_t index) {
    return index < cells->entries.size ? cells->entries.items[index] : NULL;
}
