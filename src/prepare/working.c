/* Following the store. docs/architecture.md has an edit's way through here. */
#include "prepare/working.h"

#include <stdlib.h>

enum { TICKS_PER_CONSTRAINT = 4 };

rc_working *rc_working_new(rc_pool *pool) {
    rc_working *working = rc_new(pool, rc_working, 1);
    *working = (rc_working){.pool = pool, .weights_version = UINT64_MAX};
    return working;
}

bool rc_working_is_stale(rc_working *working, const rc_formula *store, const rc_tuning *tuning) {
    const rc_ranges *in_force = rc_formula_constraints(store);
    if (rc_cnf_size(&working->constraints) > 4 * rc_ranges_count(in_force) + tuning->tolerated_garbage ||
        working->auxiliaries > 4 * rc_formula_literals(store) + tuning->tolerated_garbage)
        return true;
    rc_ranges_subtract(working->pool, &working->difference, &working->question.constraints, in_force);
    uint64_t gone = rc_ranges_count(&working->difference);
    uint64_t had = rc_ranges_count(&working->question.constraints);
    return gone > tuning->small_edit && gone > had - had / 4;
}

uint32_t rc_working_new_auxiliary(rc_working *working) {
    working->auxiliaries++;
    return working->variables++;
}

static rc_lit number_anew(rc_working *working, int32_t literal) {
    rc_resize(working->pool, working->numbering.variables, working->variables);
    uint32_t variable = rc_renumbering_add(working->pool, &working->numbering, abs(literal));
    working->variables++;
    if (rc_ranges_contain(&working->question.projection, (uint64_t)abs(literal)))
        rc_bitset_add(working->pool, &working->projected, variable);
    return rc_lit_of(variable, literal < 0);
}

static inline rc_lit number(rc_working *working, int32_t literal) {
    rc_lit known = rc_working_literal(working, literal);
    return known != RC_NONE ? known : number_anew(working, literal);
}

/* The store sorts literals by variable, so a variable's come together. */
static rc_form normalise(rc_working *working, const rc_constraint *constraint) {
    rc_u32s *all = &working->constraints.literals;
    rc_reserve(working->pool, *all, all->size + constraint->size + 1);
    rc_lit *literals = all->items + all->size;
    size_t size = 0;
    bool flipped = false;
    for (size_t i = 0; i < constraint->size; i++) {
        rc_lit literal = number(working, constraint->literals[i]);
        if (size == 0 || rc_lit_variable(literals[size - 1]) != rc_lit_variable(literal))
            literals[size++] = literal;
        else if (constraint->kind != RC_XOR)
            return RC_FORM_VOID;
        else
            flipped ^= literals[--size] != literal;
    }
    if (size == 0 && flipped)
        return RC_FORM_VOID;
    if (flipped)
        literals[0] = rc_lit_not(literals[0]);
    all->size += size;
    return constraint->kind == RC_XOR && size > 1 ? RC_FORM_XOR : RC_FORM_CLAUSE;
}

static void take_in(rc_working *working, const rc_constraint *constraint) {
    size_t index = working->forms.size;
    rc_form form = normalise(working, constraint);
    rc_push(working->pool, working->forms, (uint8_t)form);
    rc_cnf_end_clause(working->pool, &working->constraints);
    rc_id_run *last = working->runs.size > 0 ? &rc_last(working->runs) : NULL;
    if (last && last->ids.end == constraint->id && last->first + (last->ids.end - last->ids.first) == index)
        last->ids.end++;
    else
        rc_push(working->pool, working->runs, (rc_id_run){{constraint->id, constraint->id + 1}, index});
}

static int by_first_id(const void *a, const void *b) {
    return ((const rc_id_run *)a)->ids.first < ((const rc_id_run *)b)->ids.first ? -1 : 1;
}

static bool follow_constraints(rc_working *working, rc_ticks *ticks) {
    rc_ranges *unseen = &working->difference;
    rc_ranges_subtract(working->pool, unseen, &working->question.constraints, &working->seen);
    if (unseen->size == 0)
        return true;
    /* A `pop` can bring back a constraint that was removed before any query saw it. */
    bool in_order = working->seen.size == 0 || rc_last(working->seen).end <= unseen->items[0].first;
    if (working->seen.size == 0) {
        rc_reserve(working->pool, working->constraints.literals, rc_formula_literals(working->store) + 1);
        rc_reserve(working->pool, working->constraints.ends, rc_ranges_count(unseen));
    }
    rc_cursor cursor = rc_formula_walk(working->store, unseen);
    uint64_t end = 0;
    for (rc_constraint constraint; !rc_ticks_stopped(ticks) && rc_cursor_next(&cursor, &constraint);) {
        take_in(working, &constraint);
        ticks->spent += TICKS_PER_CONSTRAINT + constraint.size;
        end = constraint.id + 1;
    }
    bool finished = end == rc_last(*unseen).end;
    rc_ranges_remove(working->pool, unseen, end, UINT64_MAX);
    rc_ranges_unite(working->pool, &working->seen, unseen);
    if (!in_order)
        qsort(working->runs.items, working->runs.size, sizeof *working->runs.items, by_first_id);
    return finished;
}

/* Returns false unless the projection has only gained variables, and fewer than there are numbers. */
static bool grow_projection(rc_working *working, const rc_ranges *projection) {
    rc_ranges *gained = &working->difference;
    rc_ranges_subtract(working->pool, gained, projection, &working->question.projection);
    if (rc_ranges_count(gained) > rc_working_width(working) ||
        !rc_ranges_include(projection, &working->question.projection))
        return false;
    for (size_t run = 0; run < gained->size; run++)
        for (uint64_t name = gained->items[run].first; name < gained->items[run].end; name++) {
            rc_lit literal = rc_working_literal(working, (int32_t)name);
            if (literal != RC_NONE)
                rc_bitset_add(working->pool, &working->projected, rc_lit_variable(literal));
        }
    return true;
}

static void follow_projection(rc_working *working) {
    const rc_ranges *projection = rc_formula_projection(working->store);
    if (rc_ranges_equal(projection, &working->question.projection))
        return;
    if (grow_projection(working, projection))
        return;
    working->projected.size = 0;
    for (uint32_t variable = 0; variable < rc_working_width(working); variable++)
        if (rc_ranges_contain(projection, (uint64_t)rc_working_original(working, variable)))
            rc_bitset_add(working->pool, &working->projected, variable);
}

static bool is_one(mpq_srcptr weight) { return !weight || mpq_cmp_ui(weight, 1, 1) == 0; }

static void follow_weights(rc_working *working) {
    const rc_formula *store = working->store;
    if (working->weights_version == rc_formula_weights_version(store))
        return;
    working->weights_version = rc_formula_weights_version(store);
    working->weighted.size = 0;
    const rc_ranges *weighted = rc_formula_weighted(store);
    for (size_t run = 0; run < weighted->size; run++)
        for (int32_t name = (int32_t)weighted->items[run].first; name < (int32_t)weighted->items[run].end;
             name++)
            if (!is_one(rc_formula_weight(store, name)) || !is_one(rc_formula_weight(store, -name)))
                rc_bitset_add(working->pool, &working->weighted, rc_lit_variable(number(working, name)));
}

/* The cell cache may want to hash these before any constraint has them. */
static void number_few_free(rc_working *working, const rc_tuning *tuning) {
    const rc_ranges *projection = &working->question.projection;
    uint64_t count = rc_ranges_count(projection) - rc_bitset_count(&working->projected);
    for (size_t run = 0; count > 0 && count <= tuning->few_free_variables && run < projection->size; run++)
        for (uint64_t name = projection->items[run].first; name < projection->items[run].end; name++)
            number(working, (int32_t)name);
}

/* The lasting constraints are those of the outermost scope to which little has been added since, and nothing
 * removed. */
static void follow_scopes(rc_working *working, const rc_tuning *tuning) {
    const rc_ranges *now = &working->question.constraints;
    const rc_ranges *lasting = now;
    size_t scopes = working->scopes = rc_formula_scopes(working->store);
    uint64_t count = rc_ranges_count(now);
    for (size_t scope = scopes - RC_MIN(scopes, tuning->scopes_considered);
         scope < scopes && lasting == now && !working->question.dnf; scope++) {
        const rc_ranges *then = rc_formula_constraints_at(working->store, scope);
        uint64_t kept = rc_ranges_count(then);
        if (count <= kept + RC_MIN(kept, tuning->few_scoped_constraints + kept / 32) &&
            rc_ranges_include(now, then))
            lasting = then;
    }
    rc_ranges_copy(working->pool, &working->lasting, lasting);
    rc_ranges_intersect(working->pool, &working->outermost, now,
                        scopes > 0 ? rc_formula_constraints_at(working->store, 0) : now);
    rc_ranges_intersect(working->pool, &working->innermost, now,
                        scopes > 0 ? rc_formula_constraints_at(working->store, scopes - 1) : now);
}

bool rc_working_follow(rc_working *working, const rc_formula *store, const int32_t *assumptions, size_t count,
                       rc_ticks *ticks) {
    working->store = store;
    follow_projection(working);
    rc_question_read(working->pool, &working->question, store);
    rc_question_assume(working->pool, &working->question, assumptions, count);
    if (!follow_constraints(working, ticks))
        return false;
    follow_scopes(working, ticks->tuning);
    follow_weights(working);
    for (size_t i = 0; i < count; i++)
        number(working, assumptions[i]);
    number_few_free(working, ticks->tuning);
    return true;
}
