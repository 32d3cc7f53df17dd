#include "count/exact/search/simplify.h"

enum { MOST_ROUNDS = 3 };

rc_simplifier *rc_simplifier_new(rc_pool *parent, rc_mirror *mirror, rc_pace *pace, uint64_t allowance) {
    rc_pool *pool = rc_pool_new(parent);
    rc_simplifier *simplifier = rc_new(pool, rc_simplifier, 1);
    *simplifier = (rc_simplifier){
        .pool = pool, .mirror = mirror, .prover = {.pool = pool, .pace = pace}, .allowance = allowance};
    mirror->simplified = mirror->epoch;
    return simplifier;
}

static void enter_phase(rc_simplifier *simplifier, rc_simplifier_phase phase, uint64_t share) {
    simplifier->phase = phase;
    simplifier->cursor = 0;
    simplifier->deadline = simplifier->prover.pace->ticks + simplifier->allowance / share;
}

/* The clauses that implied these literals will count as satisfied and go, so the literals must stay. */
static void record_units(rc_simplifier *simplifier, size_t first) {
    rc_mirror *mirror = simplifier->mirror;
    const rc_u32s *trail = &simplifier->prover.trail;
    mirror->derived_units.size = first;
    for (size_t i = first; i < trail->size; i++)
        rc_push(mirror->pool, mirror->derived_units, trail->items[i]);
}

static void load(rc_simplifier *simplifier) {
    rc_prover *prover = &simplifier->prover;
    const rc_catalog *catalog = &simplifier->mirror->catalog;
    prover->arena.size = 0;
    rc_prover_load(prover, simplifier->mirror, RC_NONE);
    if (!prover->refuted)
        record_units(simplifier, 0);
    rc_refill(simplifier->pool, simplifier->implied, prover->values.size);
    rc_refill(simplifier->pool, simplifier->occurrences, prover->values.size);
    for (size_t i = 0; i < catalog->literals.size; i++)
        simplifier->occurrences.items[catalog->literals.items[i]]++;
    simplifier->gains = 0;
    enter_phase(simplifier, RC_SIMPLIFIER_PROBING, 4);
}

static void derive_unit(rc_simplifier *simplifier, rc_lit unit) {
    rc_prover *prover = &simplifier->prover;
    size_t known = prover->trail.size;
    prover->refuted = !rc_prover_assume(prover, unit) || !rc_prover_propagate(prover);
    record_units(simplifier, known);
    simplifier->gains++;
}

static void probe(rc_simplifier *simplifier, rc_lit literal) {
    rc_prover *prover = &simplifier->prover;
    prover->pace->ticks++;
    if (prover->values.items[literal] != 0 || simplifier->implied.items[literal])
        return;
    size_t start = prover->trail.size;
    rc_prover_open_level(prover);
    rc_prover_assign(prover, literal, RC_NONE);
    bool consistent = rc_prover_propagate(prover);
    for (size_t i = start; consistent && i < prover->trail.size; i++)
        simplifier->implied.items[prover->trail.items[i]] = true;
    rc_prover_backtrack(prover, 0);
    if (!consistent)
        derive_unit(simplifier, rc_lit_not(literal));
}

/* Keeps in `clause` the literals that were assumed false on the way to falsifying `reason`. */
static void keep_culprits(rc_simplifier *simplifier, rc_lits reason) {
    rc_prover *prover = &simplifier->prover;
    rc_assignment *settings = prover->settings.items;
    rc_u32s *needed = &simplifier->needed;
    rc_lit spare;
    needed->size = 0;
    for (size_t next = 0;; next++) {
        for (size_t i = 0; i < reason.size; i++) {
            uint32_t variable = rc_lit_variable(reason.items[i]);
            if (!settings[variable].seen && settings[variable].level > 0) {
                settings[variable].seen = true;
                rc_push(simplifier->pool, *needed, variable);
            }
        }
        if (next == needed->size)
            break;
        bool assumed = settings[needed->items[next]].reason == RC_NONE;
        reason = assumed ? (rc_lits){0} : rc_prover_reason(prover, needed->items[next], &spare);
    }
    size_t kept = 0;
    for (size_t i = 0; i < simplifier->clause.size; i++) {
        rc_lit literal = simplifier->clause.items[i];
        const rc_assignment *setting = &settings[rc_lit_variable(literal)];
        if (prover->values.items[literal] > 0 ? literal == simplifier->implied_literal
                                              : setting->seen && setting->reason == RC_NONE)
            simplifier->clause.items[kept++] = literal;
    }
    simplifier->clause.size = kept;
    prover->pace->ticks += 4 * needed->size;
    while (needed->size > 0)
        settings[rc_pop(*needed)].seen = false;
}

typedef enum finding { IMPLIED, ESSENTIAL } finding;

/* Assumes the literals false one by one, with the clause itself switched off. Leaves a subset that follows
 * from the formula. */
static finding vivify(rc_simplifier *simplifier) {
    rc_prover *prover = &simplifier->prover;
    rc_u32s *clause = &simplifier->clause;
    simplifier->implied_literal = RC_NONE;
    rc_prover_open_level(prover);
    for (size_t i = 0; i < clause->size; i++) {
        rc_lit literal = clause->items[i];
        if (prover->values.items[literal] > 0) {
            rc_lit spare;
            simplifier->implied_literal = literal;
            keep_culprits(simplifier, rc_prover_reason(prover, rc_lit_variable(literal), &spare));
            return IMPLIED;
        }
        rc_prover_assume(prover, rc_lit_not(literal));
        if (!rc_prover_propagate(prover)) {
            keep_culprits(simplifier, prover->conflict);
            return IMPLIED;
        }
    }
    keep_culprits(simplifier, (rc_lits){clause->items, clause->size});
    return ESSENTIAL;
}

/* Copies the clause with its commonest literals first. Returns false if it always holds. */
static bool take_clause(rc_simplifier *simplifier, rc_lits literals) {
    rc_u32s *clause = &simplifier->clause;
    const uint32_t *occurrences = simplifier->occurrences.items;
    rc_refill(simplifier->pool, *clause, literals.size);
    for (size_t i = 0; i < literals.size; i++) {
        rc_lit literal = literals.items[i];
        if (simplifier->prover.values.items[literal] > 0)
            return false;
        size_t place = i;
        for (; place > 0 &&
               (occurrences[clause->items[place - 1]] < occurrences[literal]) != (simplifier->round % 2);
             place--)
            clause->items[place] = clause->items[place - 1];
        clause->items[place] = literal;
    }
    return true;
}

static void replace(rc_simplifier *simplifier, uint32_t number) {
    rc_catalog *catalog = &simplifier->mirror->catalog;
    rc_u32s *clause = &simplifier->clause;
    simplifier->gains++;
    if (clause->size == 1) {
        derive_unit(simplifier, clause->items[0]);
        return;
    }
    /* The catalog wants the literals in the order that they had. */
    rc_lits old = rc_catalog_clause(catalog, number);
    size_t placed = 0;
    for (size_t i = 0; i < old.size; i++)
        for (size_t j = placed; j < clause->size; j++)
            if (clause->items[j] == old.items[i]) {
                clause->items[j] = clause->items[placed];
                clause->items[placed++] = old.items[i];
            }
    uint32_t shorter = rc_catalog_intern(catalog, clause->items, clause->size);
    rc_listing *listing = &catalog->clauses.items[shorter];
    if (rc_listing_works(listing))
        return;
    listing->derived = true;
    listing->replaced = false;
    rc_prover_add(&simplifier->prover, (rc_lits){clause->items, clause->size}, 0, shorter);
}

/* Returns the place of the next clause in the arena. */
static size_t shorten(rc_simplifier *simplifier, uint32_t place) {
    enum { LONGEST = 200 };
    rc_prover *prover = &simplifier->prover;
    rc_catalog *catalog = &simplifier->mirror->catalog;
    uint32_t number = prover->arena.items[place + RC_WORD_ORIGIN];
    rc_lits literals = rc_catalog_clause(catalog, number);
    size_t next = place + RC_CLAUSE_HEAD + literals.size;
    prover->pace->ticks += 4 * literals.size;
    if (literals.size > LONGEST || !rc_catalog_projects_all(catalog, literals))
        return next;
    if (take_clause(simplifier, literals)) {
        rc_prover_detach(prover, place);
        finding found = vivify(simplifier);
        rc_prover_backtrack(prover, 0);
        bool shorter = simplifier->clause.size < literals.size;
        if (shorter)
            replace(simplifier, number);
        else if (found == ESSENTIAL) {
            rc_prover_attach(prover, place);
            return next;
        } else
            simplifier->gains++;
    }
    catalog->clauses.items[number].replaced = true;
    return next;
}

static void step(rc_simplifier *simplifier) {
    rc_prover *prover = &simplifier->prover;
    bool overdue = prover->pace->ticks > simplifier->deadline;
    simplifier->overdue |= overdue && simplifier->phase != RC_SIMPLIFIER_LOADING;
    if (simplifier->phase == RC_SIMPLIFIER_LOADING)
        load(simplifier);
    else if (simplifier->phase == RC_SIMPLIFIER_PROBING) {
        if (overdue || simplifier->cursor == prover->values.size)
            enter_phase(simplifier, RC_SIMPLIFIER_SHORTENING, 1);
        else
            probe(simplifier, (rc_lit)simplifier->cursor++);
    } else if (!overdue && simplifier->cursor < prover->arena.size)
        simplifier->cursor = shorten(simplifier, (uint32_t)simplifier->cursor);
    else {
        bool again = !overdue && ++simplifier->round < MOST_ROUNDS && simplifier->gains > 0;
        simplifier->phase = again ? RC_SIMPLIFIER_LOADING : RC_SIMPLIFIER_DONE;
    }
}

bool rc_simplifier_run(rc_simplifier *simplifier) {
    while (simplifier->phase != RC_SIMPLIFIER_DONE && !simplifier->prover.refuted) {
        if (rc_pace_over(simplifier->prover.pace))
            return false;
        step(simplifier);
    }
    return true;
}
