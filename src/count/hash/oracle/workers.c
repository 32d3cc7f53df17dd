#include "count/hash/oracle/workers.h"

#include "base/job.h"
#include "count/hash/oracle/keyset.h"

#include <string.h>

enum { MOST_PART_BITS = 20, OPENING_TICKS = 8000 };

typedef struct worker {
    rc_workers *workers;
    rc_enumerator *enumerator;
    size_t part; /* being searched, or next; each worker takes every `active`th */
    bool open;
    size_t wanted;      /* in this slice */
    uint64_t collected; /* of its enumerator's ticks */
} worker;

/* Where the last search halted. Its workers still have their places and lemmas, should it come again. */
typedef struct bookmark {
    bool valid;
    uint64_t version;
    rc_region_key region;
    rc_keyset excluded; /* the points that it knew or found; or its single point */
} bookmark;

struct rc_workers {
    rc_pool *pool;
    const rc_problem *problem;
    rc_enumerator *(*new_enumerator)(rc_pool *pool, const rc_problem *problem);
    RC_VECTOR(worker) members;
    RC_VECTOR(rc_job) jobs;
    const rc_search *search;
    size_t active, parts;
    uint32_t part_bits;

    rc_u64s known;       /* by part */
    rc_u32s part_starts; /* in `known`, counted in keys */
    bookmark bookmark;
};

rc_workers *rc_workers_new(rc_pool *pool, const rc_problem *problem,
                           rc_enumerator *(*new_enumerator)(rc_pool *pool, const rc_problem *problem)) {
    rc_workers *workers = rc_new(pool, rc_workers, 1);
    *workers = (rc_workers){.pool = pool, .problem = problem, .new_enumerator = new_enumerator};
    return workers;
}

static size_t part_of(const rc_workers *workers, const uint64_t *key) {
    const rc_region *region = &workers->search->region;
    size_t part = 0;
    for (uint32_t i = 0; i < workers->part_bits; i++)
        part = 2 * part + rc_rows_broken(region->rows, region->level + i, key);
    return part;
}

static void share_out_known(rc_workers *workers) {
    const rc_search *search = workers->search;
    size_t words = search->region.rows->words;
    workers->part_starts.size = 0;
    rc_resize(workers->pool, workers->part_starts, workers->parts + 1);
    rc_reserve(workers->pool, workers->known, search->known_count * words + 1);
    uint32_t *starts = workers->part_starts.items;
    for (size_t i = 0; i < search->known_count; i++)
        starts[part_of(workers, search->known + i * words)]++;
    for (size_t part = 1; part <= workers->parts; part++)
        starts[part] += starts[part - 1];
    for (size_t i = 0; i < search->known_count; i++) {
        const uint64_t *key = search->known + i * words;
        memcpy(workers->known.items + --starts[part_of(workers, key)] * words, key, words * sizeof *key);
    }
}

/* A part should hold few enough points that their blockers do not slow the solver. Each costs a refutation,
 * so they follow the points that are there, however many are wanted. */
static void plan_parts(rc_workers *workers, unsigned threads, const rc_tuning *tuning) {
    const rc_search *search = workers->search;
    size_t points = RC_MIN(search->wanted + search->known_count, search->expected);
    size_t count =
        search->region.point || search->region.level == 0 ? 1 : RC_MIN(threads, (search->wanted + 1) / 2);
    size_t parts = search->region.level == 0 ? 1 : RC_MAX(points / tuning->points_per_part, count);
    workers->part_bits = 0;
    while (workers->part_bits < MOST_PART_BITS && (size_t)1 << workers->part_bits < parts)
        workers->part_bits++;
    workers->parts = (size_t)1 << workers->part_bits;
    workers->active = count;
    rc_rows_make(search->region.rows, search->region.level + workers->part_bits);
    share_out_known(workers);
    while (workers->members.size < count)
        rc_push(
            workers->pool, workers->members,
            (worker){.workers = workers,
                     .enumerator = workers->new_enumerator(rc_pool_new(workers->pool), workers->problem)});
    rc_resize(workers->pool, workers->jobs, workers->members.size);
    for (size_t i = 0; i < count; i++) {
        workers->members.items[i].part = i;
        workers->members.items[i].open = false;
    }
}

static void open_part(worker *self) {
    const rc_workers *workers = self->workers;
    rc_region region = workers->search->region;
    region.level += workers->part_bits;
    region.flips = region.flips << workers->part_bits | self->part;
    const uint32_t *start = &workers->part_starts.items[self->part];
    self->enumerator->open(self->enumerator, &region, workers->known.items + start[0] * region.rows->words,
                           start[1] - start[0]);
    self->open = true;
}

static void work_one_slice(void *context) {
    worker *self = context;
    const rc_workers *workers = self->workers;
    rc_enumerator *enumerator = self->enumerator;
    while (self->part < workers->parts && enumerator->found.models.count < self->wanted &&
           !rc_ticks_over(&enumerator->ticks)) {
        if (!self->open)
            open_part(self);
        rc_verdict verdict = enumerator->next(enumerator);
        if (verdict == RC_UNDECIDED)
            self->wanted = 0;
        if (verdict == RC_UNSATISFIABLE) {
            self->part += workers->active;
            self->open = false;
        }
    }
}

static void run_slice(rc_workers *workers, size_t count, uint64_t slice, rc_ticks *ticks,
                      rc_statistics *statistics) {
    const rc_search *search = workers->search;
    for (size_t i = 0; i < count; i++) {
        rc_ticks_start(&workers->members.items[i].enumerator->ticks, ticks->stop, ticks->tuning);
        rc_ticks_allow(&workers->members.items[i].enumerator->ticks, slice);
    }
    rc_jobs_run(workers->jobs.items, count, work_one_slice, workers->members.items, sizeof(worker));
    for (worker *member = workers->members.items; member < workers->members.items + count; member++) {
        rc_enumerator *enumerator = member->enumerator;
        uint64_t spent = enumerator->ticks.spent - member->collected;
        rc_found_move(search->pool, search->found, &enumerator->found);
        member->collected += spent;
        ticks->spent += spent;
        if (search->allowance)
            *search->allowance -= RC_MIN(*search->allowance, spent);
        statistics->sat_calls += enumerator->calls;
        enumerator->calls = 0;
    }
    rc_ticks_sync(ticks);
}

static size_t busy_workers(const rc_workers *workers) {
    size_t busy = 0;
    for (size_t i = 0; i < workers->active; i++)
        busy += workers->members.items[i].part < workers->parts;
    return busy;
}

/* `first` is the search's first point in its list of found ones. */
static void set_bookmark(rc_workers *workers, size_t first) {
    const rc_search *search = workers->search;
    const rc_region *region = &search->region;
    size_t words = region->rows->words;
    bookmark *mark = &workers->bookmark;
    *mark = (bookmark){true, workers->problem->version, rc_region_key_of(workers->problem, region),
                       mark->excluded};
    for (size_t i = 0; i < workers->active; i++)
        mark->valid = mark->valid && !workers->members.items[i].enumerator->spoiled;
    rc_keyset_clear(&mark->excluded);
    if (region->point)
        rc_keyset_add(workers->pool, &mark->excluded, region->point, words);
    for (size_t i = 0; i < search->known_count; i++)
        rc_keyset_add(workers->pool, &mark->excluded, search->known + i * words, words);
    for (size_t i = first; i < search->found->models.count; i++)
        rc_keyset_add(workers->pool, &mark->excluded, search->found->keys.items + i * words, words);
}

/* Whether the search asks for just what the halted one had left to find. Uses the bookmark up. */
static bool take_bookmark(rc_workers *workers) {
    const rc_search *search = workers->search;
    const rc_region *region = &search->region;
    size_t words = region->rows->words;
    bookmark *mark = &workers->bookmark;
    const uint64_t *keys = region->point ? region->point : search->known;
    size_t count = region->point ? 1 : search->known_count;
    bool same = mark->valid && mark->version == workers->problem->version &&
                rc_region_keys_equal(mark->region, rc_region_key_of(workers->problem, region)) &&
                workers->active <= workers->problem->settings.threads &&
                mark->excluded.keys.size == count * words;
    for (size_t i = 0; same && i < count; i++)
        same = !rc_keyset_add(workers->pool, &mark->excluded, keys + i * words, words);
    mark->valid = false;
    return same;
}

static rc_outcome work_in_slices(rc_workers *workers, rc_ticks *ticks, rc_statistics *statistics) {
    const rc_search *search = workers->search;
    size_t goal = search->found->models.count + search->wanted;
    for (;;) {
        size_t busy = busy_workers(workers);
        if (busy == 0)
            return RC_EXHAUSTED;
        if (search->found->models.count >= goal)
            return RC_ENOUGH;
        if (rc_ticks_over(ticks) || (search->allowance && *search->allowance == 0))
            return RC_HALTED;
        /* Meeting is free for one worker. Several wait for each other, so they meet less often as work grows.
         */
        uint64_t slice = ticks->tuning->slice_ticks;
        if (workers->active > 1)
            slice = RC_MIN(slice + ticks->spent / 4, ticks->tuning->longest_slice);
        for (size_t i = 0; i < workers->active; i++)
            workers->members.items[i].wanted = (goal - search->found->models.count + busy - 1) / busy;
        run_slice(workers, workers->active, slice, ticks, statistics);
    }
}

/* Spare points get a multiple of what a search costs without any solving, if the search itself took less:
 * that of opening its region, and of completing a page of models. */
static uint64_t spare_ticks(const rc_workers *workers, const rc_tuning *tuning) {
    return tuning->spare_worth * (OPENING_TICKS + workers->problem->width +
                                  workers->problem->encoding->reduced->removed.literals.size);
}

static rc_outcome take_spare_points(rc_workers *workers, rc_ticks *ticks, rc_statistics *statistics) {
    workers->members.items[0].wanted = workers->search->spare;
    run_slice(workers, 1, RC_MIN(spare_ticks(workers, ticks->tuning), ticks->tuning->slice_ticks), ticks,
              statistics);
    return busy_workers(workers) == 0 ? RC_EXHAUSTED : RC_ENOUGH;
}

rc_outcome rc_workers_search(rc_workers *workers, const rc_search *search, unsigned threads, rc_ticks *ticks,
                             rc_statistics *statistics) {
    workers->search = search;
    if (take_bookmark(workers)) {
        rc_rows_make(search->region.rows, search->region.level + workers->part_bits);
    } else {
        plan_parts(workers, threads, ticks->tuning);
    }
    size_t first = search->found->models.count;
    uint64_t start = ticks->spent;
    rc_outcome outcome = work_in_slices(workers, ticks, statistics);
    if (outcome == RC_ENOUGH && search->spare > 0 &&
        ticks->spent - start < spare_ticks(workers, ticks->tuning))
        return take_spare_points(workers, ticks, statistics);
    if (outcome == RC_HALTED)
        set_bookmark(workers, first);
    return outcome;
}
