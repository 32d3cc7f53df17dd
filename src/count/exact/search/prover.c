#include "count/exact/search/prover.h"

enum { FIRST_LEARNED_LIMIT = 2000 };

static void watch(rc_prover *prover, rc_lit literal, rc_watcher watcher) {
    rc_watchers *list = &prover->watchers.items[literal];
    if (list->size == list->capacity)
        list->items =
            rc_slab_grow(&prover->slab, list->items, &list->capacity, list->size + 1, sizeof watcher);
    list->items[list->size++] = watcher;
}

void rc_prover_attach(rc_prover *prover, uint32_t clause) {
    const uint32_t *words = prover->arena.items + clause;
    if (words[RC_WORD_SIZE] < 2)
        return;
    const rc_lit *literals = words + RC_CLAUSE_HEAD;
    watch(prover, literals[0], (rc_watcher){literals[1], clause});
    watch(prover, literals[1], (rc_watcher){literals[0], clause});
}

void rc_prover_detach(rc_prover *prover, uint32_t clause) {
    for (size_t i = 0; i < 2; i++) {
        rc_watchers *list = &prover->watchers.items[prover->arena.items[clause + RC_CLAUSE_HEAD + i]];
        uint32_t place = 0;
        while (list->items[place].clause != clause)
            place++;
        list->items[place] = list->items[--list->size];
        prover->pace->ticks += place / 4;
    }
}

uint32_t rc_prover_add(rc_prover *prover, rc_lits clause, uint32_t glue, uint32_t origin) {
    size_t place = prover->arena.size;
    rc_reserve(prover->pool, prover->arena, place + RC_CLAUSE_HEAD + clause.size);
    uint32_t *words = prover->arena.items + place;
    words[RC_WORD_SIZE] = (uint32_t)clause.size;
    words[RC_WORD_GLUE] = glue;
    words[RC_WORD_ORIGIN] = origin;
    for (size_t i = 0; i < clause.size; i++)
        words[RC_CLAUSE_HEAD + i] = clause.items[i];
    prover->arena.size += RC_CLAUSE_HEAD + clause.size;
    prover->learned_count += glue != 0;
    rc_prover_attach(prover, (uint32_t)place);
    return (uint32_t)place;
}

void rc_prover_rewatch(rc_prover *prover) {
    for (size_t i = 0; i < prover->watchers.size; i++)
        prover->watchers.items[i].size = 0;
    for (uint32_t clause = 0; clause < prover->arena.size;
         clause += RC_CLAUSE_HEAD + prover->arena.items[clause + RC_WORD_SIZE])
        rc_prover_attach(prover, clause);
    prover->pace->ticks += prover->watchers.size + prover->arena.size;
}

bool rc_prover_assume(rc_prover *prover, rc_lit literal) {
    if (prover->values.items[literal] == 0)
        rc_prover_assign(prover, literal, RC_NONE);
    return prover->values.items[literal] > 0;
}

static void clear(rc_prover *prover, size_t variables) {
    rc_pool *pool = prover->pool;
    prover->slab.pool = pool;
    rc_refill(pool, prover->values, 2 * variables);
    rc_resize(pool, prover->settings, variables);
    rc_resize(pool, prover->watchers, 2 * variables);
    rc_resize(pool, prover->activity, variables);
    rc_resize(pool, prover->members, variables);
    rc_reserve(pool, prover->trail, variables);
    rc_ranked_start(pool, &prover->queue, prover->activity.items, variables);
    prover->trail.size = prover->level_starts.size = prover->propagated = 0;
    prover->arena.size = prover->late_units.size = prover->learned_count = 0;
    prover->learned_limit = RC_MAX(prover->learned_limit, FIRST_LEARNED_LIMIT);
    prover->bump = RC_MAX(prover->bump, 1);
    prover->attempt = (rc_attempt){0};
    prover->refuted = false;
    rc_prover_rewatch(prover);
}

static void load_clauses(rc_prover *prover, const rc_catalog *catalog) {
    for (uint32_t i = 0; i < catalog->clauses.size; i++) {
        if (!rc_listing_works(&catalog->clauses.items[i]))
            continue;
        rc_lits clause = rc_catalog_clause(catalog, i);
        if (clause.size == 2) {
            rc_table_put(&prover->partners, clause.items[0], clause.items[1]);
            rc_table_put(&prover->partners, clause.items[1], clause.items[0]);
        } else if (clause.size == 0)
            prover->refuted = true;
        else if (prover->partners.arranged)
            rc_prover_add(prover, clause, 0, i);
    }
}

static void load_learned(rc_prover *prover, const rc_u32s *old, uint32_t first_broken) {
    prover->first_learned = prover->arena.size;
    for (size_t at = 0; at < old->size; at += RC_CLAUSE_HEAD + old->items[at + RC_WORD_SIZE]) {
        const uint32_t *words = old->items + at;
        if (words[RC_WORD_ORIGIN] >= first_broken)
            continue;
        rc_lits clause = {words + RC_CLAUSE_HEAD, words[RC_WORD_SIZE]};
        rc_prover_add(prover, clause, words[RC_WORD_GLUE], words[RC_WORD_ORIGIN]);
        if (clause.size == 1)
            prover->refuted |= !rc_prover_assume(prover, clause.items[0]);
    }
}

void rc_prover_load(rc_prover *prover, const rc_mirror *mirror, uint32_t first_broken) {
    const rc_catalog *catalog = &mirror->catalog;
    rc_u32s *learned = &prover->pending;
    learned->size = 0;
    if (prover->arena.size > prover->first_learned)
        rc_append(prover->pool, *learned, prover->arena.items + prover->first_learned,
                  prover->arena.size - prover->first_learned);
    clear(prover, rc_catalog_variables(catalog));
    rc_table_start(prover->pool, &prover->partners, prover->values.size);
    load_clauses(prover, catalog);
    rc_table_arrange(prover->pool, &prover->partners);
    load_clauses(prover, catalog);
    load_learned(prover, learned, first_broken);
    prover->epoch = mirror->epoch;
    for (size_t i = 0; i < mirror->units.size; i++)
        if (mirror->units.items[i].built)
            prover->refuted |= !rc_prover_assume(prover, mirror->units.items[i].literal);
    for (size_t i = 0; i < mirror->derived_units.size; i++)
        prover->refuted |= !rc_prover_assume(prover, mirror->derived_units.items[i]);
    prover->refuted = prover->refuted || !rc_prover_propagate(prover);
    prover->pace->ticks += 6 * catalog->clauses.size + prover->arena.size;
}

static bool propagate_binaries(rc_prover *prover, rc_lit falsified) {
    const int8_t *values = prover->values.items;
    rc_row partners = rc_table_row(&prover->partners, falsified);
    prover->pace->ticks += 4 + rc_row_size(partners) / 2;
    for (const rc_lit *other = partners.begin; other < partners.end; other++) {
        if (values[*other] > 0)
            continue;
        if (values[*other] < 0) {
            prover->conflict_pair[0] = falsified;
            prover->conflict_pair[1] = *other;
            prover->conflict = (rc_lits){prover->conflict_pair, 2};
            return false;
        }
        rc_prover_assign(prover, *other, 2 * falsified + 1);
    }
    return true;
}

static bool propagate_watchers(rc_prover *prover, rc_lit falsified) {
    const int8_t *values = prover->values.items;
    rc_watchers *list = &prover->watchers.items[falsified];
    rc_watcher *items = list->items;
    uint32_t count = list->size;
    uint32_t kept = 0;
    uint64_t ticks = count;
    bool consistent = true;
    for (uint32_t i = 0; i < count; i++) {
        rc_watcher watcher = items[kept++] = items[i];
        if (values[watcher.blocker] > 0 || !consistent)
            continue;
        rc_lit *literals = prover->arena.items + watcher.clause + RC_CLAUSE_HEAD;
        rc_lit other = literals[0] ^ literals[1] ^ falsified;
        items[kept - 1].blocker = other;
        if (values[other] > 0)
            continue;
        uint32_t size = literals[RC_WORD_SIZE - RC_CLAUSE_HEAD];
        uint32_t next = 2;
        while (next < size && values[literals[next]] < 0)
            next++;
        ticks += 4 + next / 2;
        literals[0] = other;
        literals[1] = falsified;
        if (next < size) {
            literals[1] = literals[next];
            literals[next] = falsified;
            watch(prover, literals[1], items[--kept]);
        } else if (values[other] == 0)
            rc_prover_assign(prover, other, 2 * watcher.clause);
        else {
            prover->conflict = (rc_lits){literals, size};
            consistent = false;
        }
    }
    list->size = kept;
    prover->pace->ticks += ticks;
    return consistent;
}

bool rc_prover_propagate(rc_prover *prover) {
    while (prover->propagated < prover->trail.size) {
        rc_lit falsified = rc_lit_not(prover->trail.items[prover->propagated++]);
        if (!propagate_binaries(prover, falsified) || !propagate_watchers(prover, falsified))
            return false;
    }
    return true;
}

void rc_prover_backtrack(rc_prover *prover, uint32_t level) {
    if (level >= rc_prover_level(prover))
        return;
    size_t kept = prover->level_starts.items[level];
    bool queueing = prover->attempt.conflicts > 0;
    prover->pace->ticks += (prover->trail.size - kept) * (queueing ? 4 : 1);
    for (size_t i = kept; i < prover->trail.size; i++) {
        rc_lit literal = prover->trail.items[i];
        uint32_t variable = rc_lit_variable(literal);
        prover->values.items[literal] = prover->values.items[rc_lit_not(literal)] = 0;
        if (!queueing)
            continue;
        prover->settings.items[variable].negated = rc_lit_negated(literal);
        if (prover->members.items[variable] == prover->attempts && !rc_ranked_has(&prover->queue, variable))
            rc_ranked_place(&prover->queue, variable);
    }
    prover->trail.size = prover->propagated = kept;
    prover->level_starts.size = level;
}
