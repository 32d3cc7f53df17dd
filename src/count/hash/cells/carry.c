#include "count/hash/cells/carry.h"

#include "count/hash/oracle/keyset.h"

/* By lane of one page: the models that break a constraint, and those whose point can have no better one. */
typedef struct verdicts {
    uint64_t broken, hopeless;
} verdicts;

static void check(const rc_models *models, size_t page, const rc_cnf *constraints, bool parity,
                  const rc_bitset *determined, verdicts *result) {
    const uint64_t *lanes = rc_models_page(models, page);
    for (size_t i = 0; i < rc_cnf_size(constraints); i++) {
        rc_lits literals = rc_cnf_clause(constraints, i);
        uint64_t satisfied = 0;
        bool fixed = true;
        for (size_t j = 0; j < literals.size; j++) {
            rc_lit literal = literals.items[j];
            uint64_t value = rc_lit_variable(literal) < models->width ? rc_lit_lanes(lanes, literal)
                                                                      : -(uint64_t)rc_lit_negated(literal);
            satisfied = parity ? satisfied ^ value : satisfied | value;
            fixed = fixed && rc_bitset_has(determined, rc_lit_variable(literal));
        }
        result->broken |= ~satisfied;
        result->hopeless |= fixed ? ~satisfied : 0;
    }
}

static verdicts check_page(const rc_models *models, size_t page, const rc_constraint_list *constraints,
                           const rc_bitset *determined) {
    verdicts result = {0};
    check(models, page, &constraints->clauses, false, determined, &result);
    check(models, page, &constraints->xors, true, determined, &result);
    return result;
}

/* Only a model that holds in the old frame shows what the point fixes there. */
void rc_round_advance(rc_round *round, uint64_t frame, const rc_constraint_list *added,
                      const rc_bitset *determined) {
    verdicts page = {0};
    for (size_t i = 0; i < round->points.size; i++) {
        if (i % 64 == 0)
            page = check_page(&round->found.models, i / 64, added, determined);
        rc_point *point = &round->points.items[i];
        if (!rc_round_holds(round, point))
            continue;
        if (page.hopeless >> i % 64 & 1)
            point->fails_from = frame;
        else if (!(page.broken >> i % 64 & 1))
            point->holds_until = frame;
    }
    round->frame = frame;
}

/* A point found since is a solution of the earlier frame too, as that has only fewer constraints. */
void rc_round_retreat(rc_round *round, uint64_t frame) {
    for (size_t i = 0; i < round->points.size; i++) {
        rc_point *point = &round->points.items[i];
        point->holds_until = RC_MIN(point->holds_until, frame);
        if (point->fails_from > frame)
            point->fails_from = RC_NO_FRAME;
    }
    while (round->complete.size > 0 && rc_last(round->complete).frame > frame)
        round->complete.size--;
    round->generation = 0;
    round->frame = frame;
}

/* Models are copied by the page, so all come along. Each is left over until it is admitted. */
static void copy_models(rc_round *round, const rc_round *other, const rc_u32s *hashed) {
    size_t words = round->rows.words;
    rc_models_add_all(round->pool, &round->found.models, &other->found.models);
    rc_resize(round->pool, round->points, other->points.size);
    rc_resize(round->pool, round->found.keys, other->points.size * words);
    for (size_t i = 0; i < other->points.size; i++) {
        uint64_t *key = round->found.keys.items + i * words;
        for (size_t column = 0; column < hashed->size; column++)
            key[column / 64] |= (uint64_t)rc_models_value(&other->found.models, i, hashed->items[column])
                                << column % 64;
        rc_bit_set(key, hashed->size);
    }
}

/* Models that now share a key are one point, which keeps the first of them. */
static void admit(rc_round *round, size_t index, rc_point point, rc_keyset *admitted) {
    const uint64_t *key = rc_round_key(round, index);
    if (!rc_keyset_add(round->pool, admitted, key, round->rows.words))
        return;
    point.depth = rc_rows_depth(&round->rows, key);
    round->points.items[index] = point;
}

void rc_round_adopt(rc_round *round, const rc_round *other, const rc_u32s *hashed) {
    rc_keyset admitted = {0};
    copy_models(round, other, hashed);
    for (size_t i = 0; i < other->points.size; i++) {
        rc_point point = other->points.items[i];
        point.holds_until = RC_MIN(point.holds_until, round->frame);
        if (point.fails_from > round->frame)
            point.fails_from = RC_NO_FRAME;
        if (point.fails_from > 0)
            admit(round, i, point, &admitted);
    }
    rc_keyset_release(&admitted);
}

void rc_round_adopt_checked(rc_round *round, const rc_round *other, const rc_u32s *hashed,
                            const rc_constraint_list *constraints) {
    size_t pages = rc_words_for(other->points.size);
    uint64_t *broken = rc_new(round->pool, uint64_t, pages);
    for (size_t page = 0; page < pages; page++)
        broken[page] = check_page(&other->found.models, page, constraints, &(rc_bitset){0}).broken;
    rc_keyset admitted = {0};
    copy_models(round, other, hashed);
    for (int hints = 0; hints < 2; hints++)
        for (size_t i = 0; i < other->points.size; i++) {
            rc_point point = other->points.items[i];
            if (rc_bit(broken, i) != hints || point.fails_from == 0 ||
                (hints && !rc_round_holds(other, &point)))
                continue;
            point.holds_until = hints ? 0 : round->frame;
            point.fails_from = RC_NO_FRAME;
            admit(round, i, point, &admitted);
        }
    rc_keyset_release(&admitted);
    rc_free(broken);
}

static bool is_useful(const rc_round *round, const rc_point *point, const rc_tuning *tuning) {
    for (size_t i = 0; i < round->complete.size; i++) {
        rc_complete_cell cell = round->complete.items[i];
        if (point->depth + tuning->spare_levels >= cell.level && point->fails_from > cell.frame)
            return true;
    }
    /* A search that was stopped goes on from the points that it had. */
    return point->query == round->query && rc_round_holds(round, point);
}

void rc_round_prune(rc_round *round, const rc_tuning *tuning) {
    if (round->points.size <= round->size_when_pruned + round->size_when_pruned / 2 + tuning->unpruned_points)
        return;
    rc_found kept = {0};
    for (size_t i = 0; i < round->points.size; i++) {
        if (!is_useful(round, &round->points.items[i], tuning))
            continue;
        round->points.items[kept.models.count] = round->points.items[i];
        rc_append(round->pool, kept.keys, rc_round_key(round, i), round->rows.words);
        rc_models_add_copy(round->pool, &kept.models, &round->found.models, i);
    }
    rc_release(round->found.keys);
    rc_release(round->found.models.lanes);
    round->found = kept;
    round->generation = 0;
    round->points.size = round->size_when_pruned = kept.models.count;
}
