/* Reading the working formula. */
#include "prepare/working.h"

#include <assert.h>

void rc_working_chance(const rc_working *working, int32_t literal, rc_pool *pool, mpq_ptr chance) {
    mpq_ptr sum = rc_rational_new(pool);
    for (int sign = -1; sign <= 1; sign += 2) {
        mpq_srcptr weight = rc_formula_weight(working->store, sign * literal);
        mpq_set_ui(chance, 1, 1);
        if (weight)
            mpq_set(chance, weight);
        mpq_add(sum, sum, chance);
    }
    if (mpq_sgn(sum) != 0)
        mpq_div(chance, chance, sum);
    rc_free(sum);
}

void rc_working_sort(const rc_working *working, rc_pool *pool, rc_u32s *variables) {
    uint64_t *keyed = rc_new(pool, uint64_t, variables->size);
    for (size_t i = 0; i < variables->size; i++)
        keyed[i] = (uint64_t)rc_working_original(working, variables->items[i]) << 32 | variables->items[i];
    rc_u64s_sort(keyed, variables->size);
    for (size_t i = 0; i < variables->size; i++)
        variables->items[i] = (uint32_t)keyed[i];
    rc_free(keyed);
}

/* The run that has an id, at or after `low`. */
static size_t find_run(const rc_working *working, size_t low, uint64_t id) {
    for (size_t high = working->runs.size; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (working->runs.items[middle].ids.end <= id)
            low = middle + 1;
        else
            high = middle;
    }
    assert(low < working->runs.size && working->runs.items[low].ids.first <= id);
    return low;
}

bool rc_walk_next(rc_walk *walk) {
    if (walk->range == walk->ids->size)
        return false;
    rc_range range = walk->ids->items[walk->range];
    walk->id = RC_MAX(walk->next, range.first);
    walk->next = walk->id + 1;
    walk->range += walk->next == range.end;
    if (walk->working->runs.items[walk->run].ids.end <= walk->id)
        walk->run = find_run(walk->working, walk->run, walk->id);
    const rc_id_run *run = &walk->working->runs.items[walk->run];
    walk->number = run->first + (walk->id - run->ids.first);
    return true;
}

void rc_working_append(const rc_working *working, size_t number, rc_pool *pool, rc_constraint_list *list) {
    rc_lits literals = rc_cnf_clause(&working->constraints, number);
    rc_form form = working->forms.items[number];
    if (form == RC_FORM_XOR && literals.size <= RC_LONGEST_XOR_AS_CLAUSES)
        rc_cnf_add_xor(pool, &list->clauses, literals);
    else if (form != RC_FORM_VOID)
        rc_cnf_add(pool, form == RC_FORM_XOR ? &list->xors : &list->clauses, literals.items, literals.size);
}

void rc_working_read(const rc_working *working, const rc_ranges *ids, rc_pool *pool,
                     rc_constraint_list *list) {
    size_t count = rc_ranges_count(ids);
    rc_reserve(pool, list->clauses.ends, list->clauses.ends.size + count);
    rc_reserve(pool, list->clauses.literals, list->clauses.literals.size + 3 * count);
    for (rc_walk walk = rc_working_walk(working, ids); rc_walk_next(&walk);)
        rc_working_append(working, walk.number, pool, list);
}

void rc_constraints_mention(rc_pool *pool, const rc_constraint_list *list, rc_bitset *variables) {
    const rc_u32s *lists[] = {&list->clauses.literals, &list->xors.literals};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->size; j++)
            rc_bitset_add(pool, variables, rc_lit_variable(lists[i]->items[j]));
}

uint64_t rc_working_check(const rc_working *working, const uint64_t *lanes, uint32_t width) {
    uint64_t good = working->question.dnf ? 0 : UINT64_MAX;
    rc_cursor cursor = rc_formula_walk(working->store, &working->question.constraints);
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        uint64_t any = 0;
        uint64_t all = UINT64_MAX;
        uint64_t odd = 0;
        for (size_t i = 0; i < constraint.size; i++) {
            rc_lit literal = rc_working_literal(working, constraint.literals[i]);
            uint64_t value = rc_lit_variable(literal) < width ? rc_lit_lanes(lanes, literal)
                                                              : -(uint64_t)(constraint.literals[i] < 0);
            any |= value;
            all &= value;
            odd ^= value;
        }
        good = constraint.kind == RC_TERM ? good | all : good & (constraint.kind == RC_XOR ? odd : any);
    }
    return good;
}
