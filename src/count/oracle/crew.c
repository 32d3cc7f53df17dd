#include "count/oracle/crew.h"

#include "base/job.h"
#include "count/oracle/keyset.h"

#include <string.h>

/* A part should hold few enough points that their blockers do not slow the solver. */
enum { POINTS_PER_PART = 128, MOST_PART_BITS = 20, SHORTEST_SLICE = 20000, LONGEST_SLICE = 4000000 };

/* Spare points get SPARE_WORTH times the fixed work of a search, if the search itself took less. */
enum { OPENING_WORK = 2000, SPARE_WORTH = 4 };

typedef struct hand {
    rc_crew *crew;
    rc_finder *finder;
    size_t part; /* in hand, or next; each hand takes every `hands_at_work`th */
    bool open;
    size_t wanted; /* in this slice */
} hand;

/* Where the last search halted. Its hands still have their places and lemmas, should it come again. */
typedef struct bookmark {
    bool valid;
    uint64_t version, hashed_version, rows_seed, flips;
    uint32_t level;
    rc_keyset excluded; /* the points that it knew or found */
} bookmark;

struct rc_crew {
    rc_pool *pool;
    const rc_problem *problem;
    rc_finder *(*new_finder)(rc_pool *pool, const rc_problem *problem);
    RC_VECTOR(hand) hands;
    RC_VECTOR(rc_job) jobs;
    const rc_search *search;
    size_t hands_at_work, parts;
    uint32_t part_bits;
    uint64_t slice;
    rc_u64s known;       /* by part */
    rc_u32s part_starts; /* in `known`, counted in keys */
    bookmark bookmark;
};

rc_crew *rc_crew_new(rc_pool *pool, const rc_problem *problem,
                     rc_finder *(*new_finder)(rc_pool *pool, const rc_problem *problem)) {
    rc_crew *crew = rc_new(pool, rc_crew, 1);
    *crew = (rc_crew){.pool = pool, .problem = problem, .new_finder = new_finder};
    return crew;
}

static size_t part_of(const rc_crew *crew, const uint64_t *key) {
    const rc_region *region = &crew->search->region;
    size_t part = 0;
    for (uint32_t i = 0; i < crew->part_bits; i++)
        part = 2 * part + rc_rows_broken(region->rows, region->level + i, key);
    return part;
}

static void share_out_known(rc_crew *crew) {
    const rc_search *search = crew->search;
    size_t words = search->region.rows->words;
    crew->part_starts.size = 0;
    rc_resize(crew->pool, crew->part_starts, crew->parts + 1);
    rc_reserve(crew->pool, crew->known, search->known_count * words + 1);
    uint32_t *starts = crew->part_starts.items;
    for (size_t i = 0; i < search->known_count; i++)
        starts[part_of(crew, search->known + i * words)]++;
    for (size_t part = 1; part <= crew->parts; part++)
        starts[part] += starts[part - 1];
    for (size_t i = 0; i < search->known_count; i++) {
        const uint64_t *key = search->known + i * words;
        memcpy(crew->known.items + --starts[part_of(crew, key)] * words, key, words * sizeof *key);
    }
}

static void plan_parts(rc_crew *crew, unsigned threads) {
    const rc_search *search = crew->search;
    size_t points = search->wanted + search->known_count;
    size_t hands =
        search->region.point || search->region.level == 0 ? 1 : RC_MIN(threads, (search->wanted + 1) / 2);
    size_t parts = search->region.level == 0 ? 1 : RC_MAX(points / POINTS_PER_PART, hands);
    crew->part_bits = 0;
    while (crew->part_bits < MOST_PART_BITS && (size_t)1 << crew->part_bits < parts)
        crew->part_bits++;
    crew->parts = (size_t)1 << crew->part_bits;
    crew->hands_at_work = hands;
    rc_rows_make(search->region.rows, search->region.level + crew->part_bits);
    share_out_known(crew);
    while (crew->hands.size < hands)
        rc_push(crew->pool, crew->hands,
                (hand){.crew = crew, .finder = crew->new_finder(rc_pool_new(crew->pool), crew->problem)});
    rc_resize(crew->pool, crew->jobs, crew->hands.size);
    for (size_t i = 0; i < hands; i++) {
        crew->hands.items[i].part = i;
        crew->hands.items[i].open = false;
    }
}

static void open_part(hand *self) {
    const rc_crew *crew = self->crew;
    rc_region region = crew->search->region;
    region.level += crew->part_bits;
    region.flips = region.flips << crew->part_bits | self->part;
    const uint32_t *start = &crew->part_starts.items[self->part];
    self->finder->open(self->finder, &region, crew->known.items + start[0] * region.rows->words,
                       start[1] - start[0]);
    self->open = true;
}

static void work_one_slice(void *context) {
    hand *self = context;
    const rc_crew *crew = self->crew;
    rc_finder *finder = self->finder;
    while (self->part < crew->parts && finder->found.models.count < self->wanted &&
           finder->work < crew->slice) {
        if (!self->open)
            open_part(self);
        rc_verdict verdict = finder->next(finder, crew->slice - RC_MIN(finder->work, crew->slice - 1));
        if (verdict == RC_UNDECIDED || (crew->slice > SHORTEST_SLICE && rc_stop_poll(crew->problem->stop)))
            self->wanted = 0;
        if (verdict == RC_UNSATISFIABLE) {
            self->part += crew->hands_at_work;
            self->open = false;
        }
    }
}

/* Returns the work of all hands. */
static uint64_t collect(rc_crew *crew, rc_effort *effort) {
    const rc_search *search = crew->search;
    uint64_t work = 0;
    for (size_t i = 0; i < crew->hands_at_work; i++) {
        rc_finder *finder = crew->hands.items[i].finder;
        rc_found_move(search->pool, search->found, &finder->found);
        work += finder->work;
        effort->sat_calls += finder->calls;
        finder->work = finder->calls = 0;
    }
    return work;
}

static size_t busy_hands(const rc_crew *crew) {
    size_t busy = 0;
    for (size_t i = 0; i < crew->hands_at_work; i++)
        busy += crew->hands.items[i].part < crew->parts;
    return busy;
}

/* `first` is the search's first point in its list of found ones. */
static void set_bookmark(rc_crew *crew, size_t first) {
    const rc_search *search = crew->search;
    const rc_region *region = &search->region;
    size_t words = region->rows->words;
    bookmark *mark = &crew->bookmark;
    *mark = (bookmark){.valid = !region->point,
                       .version = crew->problem->version,
                       .hashed_version = crew->problem->hashed_version,
                       .rows_seed = region->rows->seed,
                       .flips = region->flips,
                       .level = region->level,
                       .excluded = mark->excluded};
    for (size_t i = 0; i < crew->hands_at_work; i++)
        mark->valid = mark->valid && !crew->hands.items[i].finder->spoiled;
    rc_keyset_clear(&mark->excluded);
    for (size_t i = 0; i < search->known_count; i++)
        rc_keyset_add(crew->pool, &mark->excluded, search->known + i * words, words);
    for (size_t i = first; i < search->found->models.count; i++)
        rc_keyset_add(crew->pool, &mark->excluded, search->found->keys.items + i * words, words);
}

/* Whether the search asks for just what the halted one had left to find. Uses the bookmark up. */
static bool take_bookmark(rc_crew *crew) {
    const rc_search *search = crew->search;
    const rc_region *region = &search->region;
    size_t words = region->rows->words;
    bookmark *mark = &crew->bookmark;
    bool same = mark->valid && !region->point && mark->version == crew->problem->version &&
                mark->hashed_version == crew->problem->hashed_version &&
                mark->rows_seed == region->rows->seed && mark->flips == region->flips &&
                mark->level == region->level && crew->hands_at_work <= crew->problem->settings.threads &&
                mark->excluded.keys.size == search->known_count * words;
    for (size_t i = 0; same && i < search->known_count; i++)
        same = !rc_keyset_add(crew->pool, &mark->excluded, search->known + i * words, words);
    mark->valid = false;
    return same;
}

static rc_outcome work_in_slices(rc_crew *crew, rc_meter *meter, rc_effort *effort) {
    const rc_search *search = crew->search;
    size_t goal = search->found->models.count + search->wanted;
    for (uint64_t start = meter->work;;) {
        size_t busy = busy_hands(crew);
        if (busy == 0)
            return RC_EXHAUSTED;
        if (search->found->models.count >= goal)
            return RC_ENOUGH;
        if (meter->halted || (search->most_work > 0 && meter->work - start >= search->most_work))
            return RC_HALTED;
        /* Meeting is free for one hand. Several wait for each other, so they meet less often as work grows.
         */
        crew->slice = crew->hands_at_work == 1 ? SHORTEST_SLICE
                                               : RC_MIN(SHORTEST_SLICE + meter->work / 4, LONGEST_SLICE);
        for (size_t i = 0; i < crew->hands_at_work; i++)
            crew->hands.items[i].wanted = (goal - search->found->models.count + busy - 1) / busy;
        rc_jobs_run(crew->jobs.items, crew->hands_at_work, work_one_slice, crew->hands.items, sizeof(hand));
        rc_meter_check(meter, collect(crew, effort));
    }
}

/* What a search costs without any solving: opening its region, and completing a page of models. */
static uint64_t fixed_work(const rc_crew *crew) {
    return OPENING_WORK +
           (crew->problem->width + crew->problem->encoding->reduced->removed.literals.size) / 4;
}

static rc_outcome take_spare_points(rc_crew *crew, rc_meter *meter, rc_effort *effort) {
    crew->slice = RC_MIN(SPARE_WORTH * fixed_work(crew), SHORTEST_SLICE);
    crew->hands.items[0].wanted = crew->search->spare;
    work_one_slice(&crew->hands.items[0]);
    rc_meter_check(meter, collect(crew, effort));
    return busy_hands(crew) == 0 ? RC_EXHAUSTED : RC_ENOUGH;
}

rc_outcome rc_crew_search(rc_crew *crew, const rc_search *search, unsigned threads, rc_meter *meter,
                          rc_effort *effort) {
    crew->search = search;
    if (take_bookmark(crew))
        rc_rows_make(search->region.rows, search->region.level + crew->part_bits);
    else
        plan_parts(crew, threads);
    size_t first = search->found->models.count;
    uint64_t start = meter->work;
    rc_outcome outcome = work_in_slices(crew, meter, effort);
    if (outcome == RC_ENOUGH && search->spare > 0 && meter->work - start < SPARE_WORTH * fixed_work(crew))
        return take_spare_points(crew, meter, effort);
    if (outcome == RC_HALTED)
        set_bookmark(crew, first);
    return outcome;
}
