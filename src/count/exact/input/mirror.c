#include "count/exact/input/mirror.h"

#include <stdlib.h>

enum { TOLERATED_WASTE = 4096, SMALL_EDIT = 32, TICKS_PER_CLAUSE = 40, XOR_PIECE = 3 };
enum { LONGEST_CLAUSE = 4096, CLAUSE_PIECE = 16 };
enum { MOST_LATE = 256, LONGEST_LATE = 32 };

void rc_mirror_start(rc_mirror *mirror, rc_pool *pool) {
    *mirror = (rc_mirror){.pool = pool, .first_broken = RC_NONE, .weights_version = UINT64_MAX};
    rc_catalog_start(&mirror->catalog, pool);
}

bool rc_mirror_is_outworn(rc_mirror *mirror, const rc_formula *formula) {
    const rc_catalog *catalog = &mirror->catalog;
    size_t needed = mirror->held + mirror->units.size;
    if (catalog->clauses.size > 4 * needed + TOLERATED_WASTE)
        return true;
    rc_ranges_subtract(mirror->pool, &mirror->difference, &mirror->constraints,
                       rc_formula_constraints(formula));
    uint64_t gone = rc_ranges_count(&mirror->difference);
    uint64_t had = rc_ranges_count(&mirror->constraints);
    return gone > SMALL_EDIT && gone > had - had / 4;
}

rc_lit rc_mirror_literal(rc_mirror *mirror, int32_t literal) {
    rc_catalog *catalog = &mirror->catalog;
    int32_t variable = abs(literal);
    uint32_t index = rc_renumbering_find(&catalog->numbering, variable);
    if (index == RC_UNNUMBERED) {
        index = rc_renumbering_add(mirror->pool, &catalog->numbering, variable);
        rc_catalog_admit(catalog, rc_ranges_contain(&mirror->projection, (uint64_t)variable));
    }
    return rc_lit_of(index, literal < 0);
}

void rc_mirror_settle(rc_mirror *mirror) {
    mirror->revision += mirror->late.size > 0;
    mirror->epoch += mirror->late.size > 0;
    while (mirror->late.size > 0) {
        rc_listing *listing = &mirror->catalog.clauses.items[rc_pop(mirror->late)];
        listing->late = false;
        listing->since = mirror->epoch;
    }
}

static void drop_late(rc_mirror *mirror, uint32_t clause) {
    size_t kept = 0;
    for (size_t i = 0; i < mirror->late.size; i++)
        if (mirror->late.items[i] != clause)
            mirror->late.items[kept++] = mirror->late.items[i];
    mirror->late.size = kept;
    mirror->catalog.clauses.items[clause].late = false;
}

/* Makes the catalog's projection the formula's again. */
static void unfold(rc_mirror *mirror) {
    rc_catalog *catalog = &mirror->catalog;
    for (uint32_t i = 0; i < rc_catalog_variables(catalog); i++) {
        uint64_t name = (uint64_t)catalog->numbering.variables.items[i];
        mirror->revision += rc_catalog_project(catalog, i, rc_ranges_contain(&mirror->projection, name));
    }
    mirror->revision += mirror->folded.size > 0;
    mirror->folded.size = mirror->folded_in = 0;
}

static void follow_projection(rc_mirror *mirror, const rc_ranges *projection) {
    if (rc_ranges_equal(&mirror->projection, projection))
        return;
    rc_ranges_copy(mirror->pool, &mirror->projection, projection);
    unfold(mirror);
    for (size_t i = 0; i < mirror->late.size; i++)
        if (!rc_catalog_projects_all(&mirror->catalog,
                                     rc_catalog_clause(&mirror->catalog, mirror->late.items[i])))
            rc_mirror_settle(mirror);
}

static bool is_one(mpq_srcptr weight) { return !weight || mpq_cmp_ui(weight, 1, 1) == 0; }

static void follow_weights(rc_mirror *mirror, const rc_formula *formula) {
    if (mirror->weights_version == rc_formula_weights_version(formula))
        return;
    mirror->weights_version = rc_formula_weights_version(formula);
    mirror->weighted.size = 0;
    const rc_ranges *weighted = rc_formula_weighted(formula);
    for (size_t run = 0; run < weighted->size; run++)
        for (int32_t name = (int32_t)weighted->items[run].first; name < (int32_t)weighted->items[run].end;
             name++)
            if (!is_one(rc_formula_weight(formula, name)) || !is_one(rc_formula_weight(formula, -name)))
                rc_bitset_add(mirror->pool, &mirror->weighted,
                              rc_lit_variable(rc_mirror_literal(mirror, name)));
    for (size_t i = 0; i < mirror->folded.size; i++)
        if (rc_bitset_has(&mirror->weighted, mirror->folded.items[i]))
            unfold(mirror);
}

static void undo_simplification(rc_mirror *mirror) {
    for (size_t i = 0; i < mirror->catalog.clauses.size; i++) {
        rc_listing *listing = &mirror->catalog.clauses.items[i];
        listing->replaced = listing->derived = false;
    }
    mirror->derived_units.size = 0;
    mirror->simplified = 0;
    mirror->revision++;
}

static void break_from(rc_mirror *mirror, uint32_t epoch) {
    mirror->first_broken = RC_MIN(mirror->first_broken, epoch);
    bool undone = epoch <= mirror->simplified;
    if (undone)
        undo_simplification(mirror);
    if (undone || epoch <= mirror->folded_in)
        unfold(mirror);
}

/* Returns how many went. */
static size_t drop_units(rc_mirror *mirror, const rc_ranges *gone) {
    size_t kept = 0;
    for (size_t i = 0; i < mirror->units.size; i++) {
        rc_unit unit = mirror->units.items[i];
        if (!rc_ranges_contain(gone, unit.id))
            mirror->units.items[kept++] = unit;
        else if (unit.built) {
            break_from(mirror, unit.since);
            mirror->revision++;
        }
    }
    size_t dropped = mirror->units.size - kept;
    mirror->units.size = kept;
    return dropped;
}

static void drop_holdings(rc_mirror *mirror, const rc_ranges *gone) {
    uint64_t lowest = gone->items[0].first;
    size_t kept = 0;
    for (size_t i = 0; i < mirror->holdings.size; i++) {
        rc_holding holding = mirror->holdings.items[i];
        if (holding.id < lowest || !rc_ranges_contain(gone, holding.id)) {
            mirror->holdings.items[kept++] = holding;
            continue;
        }
        rc_listing *listing = &mirror->catalog.clauses.items[holding.clause];
        if (--listing->holders > 0)
            continue;
        mirror->held--;
        mirror->length -= listing->size;
        if (listing->late) {
            drop_late(mirror, holding.clause);
            continue;
        }
        mirror->revision++;
        break_from(mirror, listing->since);
    }
    mirror->holdings.size = kept;
}

static void follow_removals(rc_mirror *mirror, const rc_ranges *in_force, rc_pace *pace) {
    rc_ranges *gone = &mirror->difference;
    rc_ranges_subtract(mirror->pool, gone, &mirror->constraints, in_force);
    if (gone->size == 0)
        return;
    if (drop_units(mirror, gone) < rc_ranges_count(gone)) {
        pace->ticks += mirror->holdings.size;
        drop_holdings(mirror, gone);
    }
    for (size_t i = gone->size; i-- > 0;)
        rc_ranges_remove(mirror->pool, &mirror->constraints, gone->items[i].first, gone->items[i].end);
}

static void hold(rc_mirror *mirror, uint64_t id, const rc_lit *literals, size_t size) {
    uint32_t clause = rc_catalog_intern(&mirror->catalog, literals, size);
    rc_push(mirror->pool, mirror->holdings, (rc_holding){id, clause});
    rc_listing *listing = &mirror->catalog.clauses.items[clause];
    if (listing->holders++ > 0)
        return;
    listing->since = mirror->epoch;
    mirror->held++;
    mirror->length += size;
    listing->late = mirror->filled && size <= LONGEST_LATE && mirror->late.size < MOST_LATE &&
                    rc_catalog_projects_all(&mirror->catalog, (rc_lits){literals, size});
    if (listing->late)
        rc_push(mirror->pool, mirror->late, clause);
    else
        mirror->revision++;
}

static rc_lit new_link(rc_mirror *mirror) {
    rc_lit link = rc_lit_of(rc_catalog_variables(&mirror->catalog), false);
    rc_push(mirror->pool, mirror->catalog.numbering.variables, 0);
    rc_catalog_admit(&mirror->catalog, false);
    return link;
}

static rc_lit hold_disjunction(rc_mirror *mirror, uint64_t id, const rc_lit *literals, size_t size) {
    rc_lit link = new_link(mirror);
    rc_lit clause[CLAUSE_PIECE + 1];
    for (size_t i = 0; i < size; i++) {
        clause[i] = literals[i];
        hold(mirror, id, (rc_lit[]){rc_lit_not(literals[i]), link}, 2);
    }
    clause[size] = rc_lit_not(link);
    hold(mirror, id, clause, size + 1);
    return link;
}

/* The circuit of a clause is quadratic in its length, so a very long one becomes a tree of disjunctions. */
static void hold_clause(rc_mirror *mirror, uint64_t id, rc_lit *literals, size_t size) {
    for (size_t longest = LONGEST_CLAUSE; size > longest; longest = CLAUSE_PIECE) {
        size_t links = 0;
        for (size_t i = 0; i < size; i += CLAUSE_PIECE)
            literals[links++] = hold_disjunction(mirror, id, literals + i, RC_MIN(size - i, CLAUSE_PIECE));
        size = links;
    }
    hold(mirror, id, literals, size);
}

/* One clause against each assignment that makes an even number of the literals true. */
static void hold_short_xor(rc_mirror *mirror, uint64_t id, const rc_lit *literals, size_t size) {
    for (unsigned signs = 0; signs < 1U << size; signs++) {
        rc_lit clause[XOR_PIECE + 1];
        for (size_t i = 0; i < size; i++)
            clause[i] = literals[i] ^ (signs >> i & 1);
        if (!__builtin_parity(signs))
            hold(mirror, id, clause, size);
    }
}

/* A long XOR becomes a chain, in which each link is the sum of the one before and one more literal. */
static void hold_xor(rc_mirror *mirror, uint64_t id, rc_lit *literals, size_t size) {
    for (; size > XOR_PIECE + 1; size--, literals++) {
        rc_lit link = new_link(mirror);
        hold_short_xor(mirror, id, (rc_lit[]){literals[1], literals[0], rc_lit_not(link)}, XOR_PIECE);
        literals[1] = link;
    }
    hold_short_xor(mirror, id, literals, size);
}

/* Leaves the constraint in `scratch` with no variable twice. Returns false if it always holds. */
static bool translate(rc_mirror *mirror, const rc_constraint *constraint) {
    rc_u32s *literals = &mirror->scratch;
    literals->size = 0;
    rc_reserve(mirror->pool, *literals, (size_t)constraint->size + 1);
    bool flipped = false;
    for (size_t i = 0; i < constraint->size; i++) {
        rc_lit literal = rc_mirror_literal(mirror, constraint->literals[i]);
        if (literals->size == 0 || rc_lit_variable(rc_last(*literals)) != rc_lit_variable(literal))
            literals->items[literals->size++] = literal;
        else if (constraint->kind == RC_CLAUSE)
            return false;
        else
            flipped ^= rc_pop(*literals) != literal;
    }
    if (literals->size == 0)
        return !flipped;
    literals->items[0] ^= flipped;
    return true;
}

static void take_in(rc_mirror *mirror, const rc_formula *formula, const rc_constraint *constraint) {
    if (!translate(mirror, constraint))
        return;
    rc_u32s literals = mirror->scratch;
    if (literals.size == 1) {
        bool scoped = mirror->filled && rc_formula_scopes(formula) > 0;
        rc_push(mirror->pool, mirror->units,
                (rc_unit){constraint->id, literals.items[0], mirror->epoch, scoped, false});
    } else if (constraint->kind == RC_XOR)
        hold_xor(mirror, constraint->id, literals.items, literals.size);
    else
        hold_clause(mirror, constraint->id, literals.items, literals.size);
}

static bool follow_additions(rc_mirror *mirror, const rc_formula *formula, rc_pace *pace) {
    rc_ranges *added = &mirror->difference;
    rc_ranges_subtract(mirror->pool, added, rc_formula_constraints(formula), &mirror->constraints);
    if (added->size == 0)
        return true;
    mirror->epoch++;
    rc_catalog_expect(&mirror->catalog, rc_ranges_count(added));
    rc_cursor cursor = rc_formula_walk(formula, added);
    uint64_t end = 0;
    for (rc_constraint constraint; !rc_pace_over(pace) && rc_cursor_next(&cursor, &constraint);) {
        size_t before = mirror->holdings.size;
        take_in(mirror, formula, &constraint);
        pace->ticks += 1 + 2 * constraint.size + TICKS_PER_CLAUSE * (mirror->holdings.size - before);
        end = constraint.id + 1;
    }
    for (size_t i = 0; i < added->size && added->items[i].first < end; i++)
        rc_ranges_add(mirror->pool, &mirror->constraints, added->items[i].first,
                      RC_MIN(added->items[i].end, end));
    return end == rc_last(*added).end;
}

bool rc_mirror_follow(rc_mirror *mirror, const rc_formula *formula, rc_pace *pace) {
    follow_projection(mirror, rc_formula_projection(formula));
    follow_removals(mirror, rc_formula_constraints(formula), pace);
    if (!follow_additions(mirror, formula, pace))
        return false;
    follow_weights(mirror, formula);
    mirror->filled = mirror->held > 0;
    return true;
}
