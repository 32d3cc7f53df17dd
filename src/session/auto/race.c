#include "session/auto/race.h"

#include <math.h>

enum { SHORTEST_TURN = 50000, LONGEST_TURN = 4000000, SHORTEST_REPORT = 1000000, LONGEST_REPORT = 40000000 };

/* Bounds cost a pass over all that is known, so they come less often as that grows. */
static void report_progress(rc_race *race) {
    const rc_query *query = race->query;
    rc_compiling *compiling = &race->compiling;
    if (!query->progress || compiling->job.running)
        return;
    uint64_t work = race->meter.work + (compiling->exact ? rc_compiling_work(compiling) : 0);
    if (work < race->next_progress)
        return;
    race->next_progress = work + RC_MIN(SHORTEST_REPORT + work / 8, LONGEST_REPORT);
    if (!race->so_far.count)
        race->so_far = rc_answer_new(query->pool);
    if (race->hashed) {
        rc_hash_bounds(race->hash, &race->so_far);
        rc_compiling_narrow(compiling, &race->so_far);
    } else {
        rc_exact_count(compiling->exact, &compiling->own_query, &race->so_far);
    }
    query->progress(query->context, &race->so_far);
}

bool rc_race_compile(rc_race *race, uint64_t work) {
    rc_compiling *compiling = &race->compiling;
    uint64_t start = rc_compiling_work(compiling);
    for (uint64_t done = 0; !compiling->ready && !compiling->retired && done < work;
         done = rc_compiling_work(compiling) - start) {
        if (compiling->turn > 0)
            report_progress(race);
        rc_compiling_turn(compiling, RC_MIN(work - done, LONGEST_TURN), false);
    }
    return compiling->ready;
}

void rc_race_encore(rc_race *race) {
    if (!race->compiling.exact || rc_hash_width(race->hash) < race->schedule.loose_width)
        return;
    uint64_t done = rc_compiling_work(&race->compiling);
    rc_race_compile(race, race->schedule.encore - RC_MIN(done, race->schedule.encore));
}

static bool pause_hashing(void *context, uint64_t work) {
    rc_race *race = context;
    bool due = race->compiling.exact && work >= race->next_turn;
    if (due && rc_compiling_wait(&race->compiling))
        return true;
    report_progress(race);
    if (!due)
        return false;
    bool aside = race->query->settings.threads > 1;
    double share = rc_schedule_share(&race->schedule, rc_hash_width(race->hash));
    uint64_t interval = RC_MIN(SHORTEST_TURN + work / 8, LONGEST_TURN);
    /* Hashing may have gone on past this turn, and that counts too. */
    double owed = (double)(work - race->next_turn + interval) * (aside ? fmax(share, 0.75) : share);
    race->next_turn = work + interval;
    rc_compiling_turn(&race->compiling, (uint64_t)owed, aside);
    return !aside && race->compiling.ready;
}

static bool compile_to_the_end(rc_race *race) {
    race->hashed = false;
    if (!rc_race_compile(race, UINT64_MAX))
        rc_stop_raise(race->query->stop, atomic_load(&race->compiling.own_stop.reason));
    return race->compiling.ready;
}

bool rc_race_run(rc_race *race, void (*hash)(void *context), void *context) {
    bool compiling = race->compiling.exact != NULL;
    race->meter = (rc_meter){.stop = race->query->stop, .pause = pause_hashing, .context = race};
    race->next_progress = SHORTEST_REPORT;
    race->next_turn = race->schedule.hash_alone;
    if (race->query->settings.method == RC_METHOD_EXACT)
        return compile_to_the_end(race);
    if (compiling && rc_race_compile(race, race->schedule.exact_alone))
        return true;
    race->hashed = true;
    rc_error error;
    rc_protect(hash, context, &error);
    race->meter.pause = NULL;
    if (compiling && rc_compiling_wait(&race->compiling) && error.status != RECOUNT_ERROR_MEMORY)
        return true;
    if (compiling && error.status == RECOUNT_ERROR_UNSUPPORTED) /* such as extreme weights */
        return compile_to_the_end(race);
    if (error.status != RECOUNT_OK)
        rc_fail_again(&error);
    return false;
}
