#include "format/model/values.h"

#include "base/limits.h"
#include "format/symbols.h"

#include <assert.h>
#include <stdlib.h>

enum { MOST_VALUE_VARIABLES = RC_MAX_GATES / 4 };

/* A place on the number line: `value` plus so many steps, each smaller than any distance between constants.
 * Integers take no steps. */
typedef struct point {
    mpq_srcptr value;
    uint32_t steps;
} point;

typedef RC_VECTOR(point) points;

/* Unknowns that are compared with each other form a class, whose leader holds the points of all. */
typedef struct unknown {
    rc_unknown_kind kind;
    rc_unknown leader;
    uint32_t members;
    points points;
    int32_t first; /* the variable that says it is at least the first point */
} unknown;

struct rc_values {
    rc_reading *reading;
    rc_symbols keys;
    RC_VECTOR(unknown) unknowns;
    bool settled;
};

rc_values *rc_values_new(rc_reading *reading) {
    rc_values *values = rc_new(reading->scratch, rc_values, 1);
    values->reading = reading;
    return values;
}

static unknown *find(const rc_values *values, rc_unknown number) {
    return &values->unknowns.items[number - 1];
}

static unknown *leader_of(const rc_values *values, rc_unknown number) {
    while (find(values, number)->leader != number)
        number = find(values, number)->leader;
    return find(values, number);
}

bool rc_values_is_real(const rc_values *values, rc_unknown number) {
    return find(values, number)->kind == RC_UNKNOWN_REAL;
}

static mpq_ptr copy_of(const rc_values *values, mpq_srcptr value) {
    mpq_ptr copy = rc_rational_new(values->reading->scratch);
    mpq_set(copy, value);
    return copy;
}

rc_unknown rc_values_unknown(rc_values *values, int32_t variable, rc_unknown_kind kind) {
    rc_pool *scratch = values->reading->scratch;
    int32_t key[] = {variable, (int32_t)kind};
    uint32_t found = rc_symbols_find(&values->keys, (rc_slice){(const char *)key, sizeof key});
    if (found != RC_NO_SYMBOL)
        return found + 1;
    assert(!values->settled);
    rc_slice kept = {rc_duplicate(scratch, key, 1, sizeof key), sizeof key};
    rc_unknown number = rc_symbols_add(scratch, &values->keys, kept) + 1;
    rc_push(scratch, values->unknowns, (unknown){.kind = kind, .leader = number, .members = 1});
    if (kind == RC_UNKNOWN_LENGTH)
        rc_push(scratch, rc_last(values->unknowns).points, (point){rc_rational_new(scratch), 0});
    return number;
}

static int compare_points(const void *a, const void *b) {
    const point *left = a, *right = b;
    int order = mpq_cmp(left->value, right->value);
    return order != 0 ? order : (left->steps > right->steps) - (left->steps < right->steps);
}

/* A comparison that the rehearsal did not come to is of a case that cannot arise, so any answer will do. */
static rc_signal variable_at(const rc_values *values, rc_unknown number, point wanted) {
    const points *all = &leader_of(values, number)->points;
    const point *found = bsearch(&wanted, all->items, all->size, sizeof wanted, compare_points);
    return found ? find(values, number)->first + (int32_t)(found - all->items) : RC_FALSE;
}

rc_signal rc_values_reaches(rc_values *values, rc_unknown number, mpq_srcptr bound, bool strictly) {
    mpq_ptr value = copy_of(values, bound);
    point least = {value, strictly};
    if (!rc_values_is_real(values, number)) {
        (strictly ? mpz_fdiv_q : mpz_cdiv_q)(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_add_ui(mpq_numref(value), mpq_numref(value), strictly);
        mpz_set_ui(mpq_denref(value), 1);
        least.steps = 0;
    }
    if (!values->settled) {
        rc_push(values->reading->scratch, find(values, number)->points, least);
        return RC_TRUE;
    }
    int32_t variable = variable_at(values, number, least);
    rc_free(value);
    return variable;
}

rc_signal rc_values_dominates(rc_values *values, rc_gates *gates, rc_unknown a, rc_unknown b) {
    assert(rc_values_is_real(values, a) == rc_values_is_real(values, b));
    unknown *larger = leader_of(values, a), *smaller = leader_of(values, b);
    if (larger != smaller) {
        if (values->settled)
            return RC_FALSE;
        if (larger->members < smaller->members) {
            larger = smaller;
            smaller = leader_of(values, a);
        }
        smaller->leader = larger->leader;
        larger->members += smaller->members;
    }
    rc_signal all = RC_TRUE;
    for (int32_t i = 0; values->settled && i < (int32_t)larger->points.size; i++)
        all = rc_and(gates, all, rc_or(gates, find(values, a)->first + i, -(find(values, b)->first + i)));
    rc_gates_spend(gates, larger->points.size);
    return all;
}

/* ---- Settling */

static void sort_points(points *all) {
    qsort(all->items, all->size, sizeof *all->items, compare_points);
    size_t kept = 0;
    for (size_t i = 0; i < all->size; i++)
        if (kept == 0 || compare_points(&all->items[kept - 1], &all->items[i]) != 0)
            all->items[kept++] = all->items[i];
    all->size = kept;
}

static point shifted(const rc_values *values, point from, long distance) {
    mpq_ptr value = rc_rational_new(values->reading->scratch);
    mpq_set_si(value, distance, 1);
    mpq_add(value, value, from.value);
    return (point){value, 0};
}

static void check_size(const rc_values *values, uint64_t variables) {
    if (variables > MOST_VALUE_VARIABLES ||
        variables + (uint64_t)values->reading->source->variables > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "the values of typed features are past the limit of %d variables",
                MOST_VALUE_VARIABLES);
}

/* Points cut the line into stretches, none of them empty. This cuts each into as many as the class has
 * members, or into its single values if those are fewer. */
static void add_room(const rc_values *values, unknown *leader) {
    rc_pool *scratch = values->reading->scratch;
    points *all = &leader->points;
    if (all->size == 0)
        rc_push(scratch, *all, (point){rc_rational_new(scratch), 0});
    sort_points(all);
    size_t given = all->size;
    check_size(values, (given + 1) * (uint64_t)leader->members);
    for (uint32_t extra = 1; extra < leader->members; extra++) {
        rc_push(scratch, *all, shifted(values, all->items[0], -(long)extra));
        for (size_t i = 0; i < given; i++) {
            point from = all->items[i];
            /* Between ">= c" and "> c" lies c alone. */
            bool single = i + 1 < given && mpq_equal(from.value, all->items[i + 1].value);
            if (leader->kind != RC_UNKNOWN_REAL)
                rc_push(scratch, *all, shifted(values, from, (long)extra));
            else if (!single)
                rc_push(scratch, *all, (point){from.value, from.steps + extra});
        }
    }
    sort_points(all);
}

static void add_variables(rc_values *values, rc_unknown number) {
    rc_pool *pool = values->reading->pool;
    rc_source *source = values->reading->source;
    unknown *own = find(values, number);
    own->first = source->variables + 1;
    source->variables += (int32_t)leader_of(values, number)->points.size;
    rc_ranges_add(pool, &source->helpers, (uint64_t)own->first, (uint64_t)source->variables + 1);
    for (int32_t variable = own->first; variable < source->variables; variable++)
        rc_append(pool, source->clauses, ((int32_t[]){variable, -(variable + 1), 0}), 3);
    if (own->kind != RC_UNKNOWN_LENGTH)
        return;
    int32_t not_negative = variable_at(values, number, (point){rc_rational_new(values->reading->scratch), 0});
    rc_append(pool, source->clauses, ((int32_t[]){not_negative, 0}), 2);
}

void rc_values_settle(rc_values *values) {
    rc_unknown count = (rc_unknown)values->unknowns.size;
    for (rc_unknown i = 1; i <= count; i++) {
        const points *own = &find(values, i)->points;
        if (find(values, i)->leader != i && own->size > 0)
            rc_append(values->reading->scratch, leader_of(values, i)->points, own->items, own->size);
    }
    uint64_t variables = 0;
    for (rc_unknown i = 1; i <= count; i++) {
        if (find(values, i)->leader != i)
            continue;
        add_room(values, find(values, i));
        check_size(values, variables += find(values, i)->points.size * find(values, i)->members);
    }
    for (rc_unknown i = 1; i <= count; i++)
        add_variables(values, i);
    values->settled = true;
}
