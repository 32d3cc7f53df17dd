/* Learning at the first unique implication point, and forgetting. */
#include "count/exact/search/prover.h"

#include <string.h>

enum { KEPT_GLUE = 2, GLUE_CLASSES = 64, LIMIT_STEP = 100, LARGEST_LIMIT = 30000, MOST_PROBES = 200 };

static const double activity_growth = 1.03;
static const double activity_ceiling = 1e100;

rc_lits rc_prover_reason(const rc_prover *prover, uint32_t variable, rc_lit *spare) {
    uint32_t reason = prover->settings.items[variable].reason;
    if (reason & 1) {
        *spare = reason / 2;
        return (rc_lits){spare, 1};
    }
    const uint32_t *words = prover->arena.items + reason / 2;
    return (rc_lits){words + RC_CLAUSE_HEAD + 1, words[RC_WORD_SIZE] - 1};
}

static rc_assignment *setting_of(const rc_prover *prover, rc_lit literal) {
    return &prover->settings.items[rc_lit_variable(literal)];
}

static void see(rc_prover *prover, rc_lit literal) {
    setting_of(prover, literal)->seen = true;
    rc_push(prover->pool, prover->visited, literal);
}

static void unsee_from(rc_prover *prover, size_t kept) {
    while (prover->visited.size > kept)
        setting_of(prover, rc_pop(prover->visited))->seen = false;
}

/* Returns how many literals of the current level it met for the first time. */
static size_t resolve(rc_prover *prover, rc_lits clause) {
    size_t open = 0;
    prover->pace->ticks += 4 * clause.size;
    for (size_t i = 0; i < clause.size; i++) {
        rc_lit literal = clause.items[i];
        const rc_assignment *setting = setting_of(prover, literal);
        if (setting->seen || setting->level == 0)
            continue;
        see(prover, literal);
        uint32_t variable = rc_lit_variable(literal);
        prover->activity.items[variable] += prover->bump;
        if (rc_ranked_has(&prover->queue, variable))
            rc_ranked_place(&prover->queue, variable);
        if (setting->level == rc_prover_level(prover))
            open++;
        else
            rc_push(prover->pool, prover->lemma, literal);
    }
    return open;
}

/* Returns false if the conflict has no literal of the current level, which a late unit can cause. */
static bool derive(rc_prover *prover) {
    rc_refill(prover->pool, prover->lemma, 1);
    size_t open = resolve(prover, prover->conflict);
    for (size_t i = prover->trail.size; open > 0;) {
        rc_lit literal = prover->trail.items[--i];
        const rc_assignment *setting = setting_of(prover, literal);
        if (!setting->seen)
            continue;
        if (--open == 0) {
            prover->lemma.items[0] = rc_lit_not(literal);
            return true;
        }
        if (!(setting->reason & 1)) {
            uint32_t *glue = prover->arena.items + setting->reason / 2 + RC_WORD_GLUE;
            *glue |= *glue != 0 ? RC_USED : 0;
        }
        rc_lit spare;
        open += resolve(prover, rc_prover_reason(prover, rc_lit_variable(literal), &spare));
    }
    return false;
}

static uint64_t level_bit(const rc_assignment *setting) { return UINT64_C(1) << setting->level % 64; }

/* Whether the literals seen so far imply this one. `levels` has a bit for each of their levels. */
static bool is_implied(rc_prover *prover, rc_lit literal, uint64_t levels) {
    if (setting_of(prover, literal)->reason == RC_NONE)
        return false;
    size_t kept = prover->visited.size;
    prover->pending.size = 0;
    rc_push(prover->pool, prover->pending, literal);
    while (prover->pending.size > 0) {
        rc_lit spare;
        rc_lits reason = rc_prover_reason(prover, rc_lit_variable(rc_pop(prover->pending)), &spare);
        prover->pace->ticks += 2 + 2 * reason.size;
        for (size_t i = 0; i < reason.size; i++) {
            const rc_assignment *setting = setting_of(prover, reason.items[i]);
            if (setting->seen || setting->level == 0)
                continue;
            if (setting->reason == RC_NONE || !(levels & level_bit(setting)) ||
                prover->visited.size > kept + MOST_PROBES) {
                unsee_from(prover, kept);
                return false;
            }
            see(prover, reason.items[i]);
            rc_push(prover->pool, prover->pending, reason.items[i]);
        }
    }
    return true;
}

/* Also brings a literal of the highest lower level to the second place. Returns the glue. */
static uint32_t shorten(rc_prover *prover) {
    rc_lit *lemma = prover->lemma.items;
    uint64_t levels = 0;
    for (size_t i = 1; i < prover->lemma.size; i++)
        levels |= level_bit(setting_of(prover, lemma[i]));
    size_t kept = 1;
    for (size_t i = 1; i < prover->lemma.size; i++) {
        rc_lit literal = lemma[i];
        if (is_implied(prover, literal, levels))
            continue;
        lemma[kept++] = literal;
        if (setting_of(prover, literal)->level > setting_of(prover, lemma[1])->level) {
            lemma[kept - 1] = lemma[1];
            lemma[1] = literal;
        }
    }
    prover->lemma.size = kept;
    return 1 + (uint32_t)__builtin_popcountll(levels);
}

static void age_activities(rc_prover *prover) {
    prover->bump *= activity_growth;
    if (prover->bump < activity_ceiling)
        return;
    for (size_t i = 0; i < prover->activity.size; i++)
        prover->activity.items[i] /= activity_ceiling;
    prover->bump /= activity_ceiling;
}

bool rc_prover_learn(rc_prover *prover, uint32_t floor) {
    rc_pace_conflict(prover->pace);
    uint32_t level = rc_prover_level(prover);
    if (level <= RC_ASSUMPTION_LEVEL)
        return false;
    uint32_t glue = derive(prover) ? shorten(prover) : 0;
    unsee_from(prover, 0);
    if (glue == 0)
        return false;
    age_activities(prover);
    rc_lits lemma = {prover->lemma.items, prover->lemma.size};
    uint32_t clause = rc_prover_add(prover, lemma, 2 * glue + RC_USED, prover->epoch);
    if (lemma.size == 1)
        rc_push(prover->pool, prover->late_units, lemma.items[0]);
    if (level <= floor)
        return false;
    uint32_t asserting = lemma.size > 1 ? setting_of(prover, lemma.items[1])->level : 0;
    rc_prover_backtrack(prover, RC_MAX(asserting, floor));
    rc_prover_assign(prover, lemma.items[0], 2 * clause);
    if (lemma.size == 1)
        setting_of(prover, lemma.items[0])->level = 0;
    return true;
}

/* Lower is more useful. */
static uint32_t class_of(const uint32_t *words) {
    uint32_t glue = RC_MIN(words[RC_WORD_GLUE] / 2, GLUE_CLASSES / 2 - 1);
    if (words[RC_WORD_SIZE] <= 2)
        return 0;
    return words[RC_WORD_GLUE] & RC_USED || glue <= KEPT_GLUE ? glue : GLUE_CLASSES / 2 + glue;
}

void rc_prover_reduce(rc_prover *prover) {
    uint32_t *arena = prover->arena.items;
    size_t sizes[GLUE_CLASSES] = {0};
    for (size_t at = prover->first_learned; at < prover->arena.size; at += RC_CLAUSE_HEAD + arena[at])
        sizes[class_of(arena + at)]++;
    /* From here on, how many of each class go, oldest first. */
    size_t surplus = prover->learned_count / 2;
    for (size_t i = GLUE_CLASSES; i-- > 0; surplus -= sizes[i])
        sizes[i] = i > 0 ? RC_MIN(sizes[i], surplus) : 0;
    size_t end = prover->first_learned;
    for (size_t at = end, length; at < prover->arena.size; at += length) {
        length = RC_CLAUSE_HEAD + arena[at + RC_WORD_SIZE];
        rc_lit first = arena[at + RC_CLAUSE_HEAD];
        size_t *going = &sizes[class_of(arena + at)];
        if (prover->values.items[first] > 0 && setting_of(prover, first)->reason == 2 * at)
            setting_of(prover, first)->reason = 2 * (uint32_t)end;
        else if (*going > 0) {
            --*going;
            prover->learned_count--;
            continue;
        }
        arena[at + RC_WORD_GLUE] &= ~(uint32_t)RC_USED;
        memmove(arena + end, arena + at, length * sizeof *arena);
        end += length;
    }
    prover->arena.size = end;
    size_t limit = RC_MIN(prover->learned_limit + LIMIT_STEP, LARGEST_LIMIT);
    prover->learned_limit = RC_MAX(limit, prover->learned_count + prover->learned_count / 2);
    rc_prover_rewatch(prover);
}
