#include "count/importance/buckets.h"

#include <math.h>

/* Added to each message, for the rounding of the doubles that it comes from. */
#define MARGIN 1e-9

/* The same for a logarithm of at most 1 that is taken in floats. */
#define FLOAT_MARGIN 2e-6

enum { MANY_TABLES = 48, MOST_WIDTH = 24, MOST_GROUPS_TRIED = 16, TICKS_PER_ENTRY = 12 };

/* Some tables of a bucket. Its own variable is the first of the scope. */
typedef struct group {
    uint32_t scope[MOST_WIDTH], size;
    double *sums;
    double moments[2];
} group;

typedef struct rc_elimination_state {
    rc_u32s *tables; /* by variable: those that have it, with some that are placed */
    uint32_t *joint; /* by variable: its unplaced tables that have another */
    uint32_t *marks, mark;
    rc_heap queue;
    RC_VECTOR(group) groups;
    rc_u64s sorted;
    rc_u32s group_of, indices;
} elimination_state;

static const rc_lit *scope_of(const rc_buckets *buckets, rc_table table) {
    return buckets->scopes.items + table.start;
}

static void add_table(rc_buckets *buckets, const rc_lit *scope, uint32_t size, const float *values) {
    elimination_state *state = buckets->state;
    for (uint32_t i = 0; i < size; i++) {
        rc_push(buckets->pool, state->tables[rc_lit_variable(scope[i])], (uint32_t)buckets->tables.size);
        state->joint[rc_lit_variable(scope[i])] += size > 1;
    }
    rc_push(buckets->pool, buckets->tables, (rc_table){(uint32_t)buckets->scopes.size, size, values, false});
    rc_append(buckets->pool, buckets->scopes, scope, size);
}

/* The variable with the fewest neighbours goes next. For one with many tables, their number stands in. */
static void requeue(rc_buckets *buckets, uint32_t variable, rc_ticks *ticks) {
    elimination_state *state = buckets->state;
    rc_u32s *tables = &state->tables[variable];
    uint32_t degree = state->joint[variable] > MANY_TABLES ? state->joint[variable] + MANY_TABLES : 0;
    if (degree == 0) {
        size_t kept = 0;
        state->mark++;
        for (size_t i = 0; i < tables->size; i++) {
            rc_table table = buckets->tables.items[tables->items[i]];
            tables->items[kept] = tables->items[i];
            kept += !table.placed;
            for (uint32_t j = 0; !table.placed && table.size <= buckets->width && j < table.size; j++) {
                uint32_t *mark = &state->marks[rc_lit_variable(scope_of(buckets, table)[j])];
                degree += *mark != state->mark;
                *mark = state->mark;
            }
            ticks->spent += 2 + RC_MIN(table.size, buckets->width);
        }
        tables->size = kept;
    }
    state->queue.keys.items[variable] = -(double)degree;
    rc_heap_update(&state->queue, variable);
}

rc_buckets *rc_buckets_new(rc_pool *pool, const rc_weighted_cnf *formula, uint32_t width, rc_ticks *ticks) {
    rc_buckets *buckets = rc_new(pool, rc_buckets, 1);
    elimination_state *state = rc_new(pool, elimination_state, 1);
    *buckets = (rc_buckets){pool, formula, RC_MIN(width, MOST_WIDTH), .state = state};
    *state = (elimination_state){rc_new(pool, rc_u32s, formula->variables),
                                 rc_new(pool, uint32_t, formula->variables),
                                 .marks = rc_new(pool, uint32_t, formula->variables)};
    rc_heap_reserve(pool, &state->queue, formula->variables);
    for (size_t i = 0; i < rc_cnf_size(&formula->clauses); i++) {
        rc_lits clause = rc_cnf_clause(&formula->clauses, i);
        add_table(buckets, clause.items, (uint32_t)clause.size, NULL);
        buckets->bound = clause.size == 0 ? -INFINITY : buckets->bound;
    }
    for (uint32_t variable = 0; variable < formula->variables; variable++)
        requeue(buckets, variable, ticks);
    ticks->spent += 1 + 10 * formula->clauses.literals.size;
    return buckets;
}

/* ---- Groups */

static uint32_t place_in(const group *own, uint32_t variable) {
    uint32_t place = 0;
    while (place < own->size && own->scope[place] != variable)
        place++;
    return place;
}

static uint32_t missing_from(const group *own, const rc_lit *scope, uint32_t size) {
    uint32_t missing = 0;
    for (uint32_t i = 0; i < size; i++)
        missing += place_in(own, rc_lit_variable(scope[i])) == own->size;
    return missing;
}

/* The group that grows least. A clause that is too long for any is in none, and is only checked in each
 * trial. */
static uint32_t join_group(rc_buckets *buckets, uint32_t variable, rc_table table, rc_ticks *ticks) {
    elimination_state *state = buckets->state;
    const rc_lit *scope = scope_of(buckets, table);
    if (table.size > buckets->width)
        return RC_NONE;
    uint32_t best = (uint32_t)state->groups.size;
    for (uint32_t i = best - RC_MIN(best, MOST_GROUPS_TRIED), fewest = RC_NONE; i < state->groups.size; i++) {
        uint32_t missing = missing_from(&state->groups.items[i], scope, table.size);
        if (missing < fewest && state->groups.items[i].size + missing <= buckets->width) {
            fewest = missing;
            best = i;
        }
        ticks->spent += 2 + table.size * state->groups.items[i].size / 4;
    }
    if (best == state->groups.size)
        rc_push(buckets->pool, state->groups, (group){{variable}, .size = 1});
    group *own = &state->groups.items[best];
    for (uint32_t i = 0; i < table.size; i++)
        if (place_in(own, rc_lit_variable(scope[i])) == own->size)
            own->scope[own->size++] = rc_lit_variable(scope[i]);
    return best;
}

static void form_groups(rc_buckets *buckets, uint32_t variable, rc_ticks *ticks) {
    elimination_state *state = buckets->state;
    state->sorted.size = state->group_of.size = state->groups.size = 0;
    rc_push(buckets->pool, state->groups, (group){{variable}, .size = 1});
    for (size_t i = 0; i < state->tables[variable].size; i++) {
        uint32_t number = state->tables[variable].items[i];
        if (!buckets->tables.items[number].placed)
            rc_push(buckets->pool, state->sorted,
                    (uint64_t)~buckets->tables.items[number].size << 32 | number);
    }
    rc_u64s_sort(state->sorted.items, state->sorted.size);
    for (size_t i = 0; i < state->sorted.size; i++) {
        rc_table *table = &buckets->tables.items[(uint32_t)state->sorted.items[i]];
        table->placed = true;
        for (uint32_t j = 0; j < table->size; j++)
            state->joint[rc_lit_variable(scope_of(buckets, *table)[j])] -= table->size > 1;
        rc_push(buckets->pool, buckets->members, (uint32_t)state->sorted.items[i]);
        rc_push(buckets->pool, state->group_of, join_group(buckets, variable, *table, ticks));
    }
}

/* ---- Messages */

static void add_clause(group *own, const rc_lit *literals, uint32_t size, rc_ticks *ticks) {
    size_t others = ((size_t)1 << own->size) - 1;
    size_t falsifying = 0;
    for (uint32_t i = 0; i < size; i++) {
        size_t bit = (size_t)1 << place_in(own, rc_lit_variable(literals[i]));
        others &= ~bit;
        falsifying |= rc_lit_negated(literals[i]) ? bit : 0;
    }
    for (size_t rest = others + 1; rest > 0;) {
        rest = (rest - 1) & others;
        own->sums[falsifying | rest] = -INFINITY;
    }
    ticks->spent += ((size_t)1 << (own->size - size)) / 2;
}

static void add_message(rc_buckets *buckets, group *own, rc_table table, rc_ticks *ticks) {
    uint32_t strides[MOST_WIDTH] = {0};
    for (uint32_t i = 0; i < table.size; i++)
        strides[place_in(own, rc_lit_variable(scope_of(buckets, table)[i]))] = 1U << i;
    size_t entries = (size_t)1 << own->size;
    rc_reserve(buckets->pool, buckets->state->indices, entries);
    uint32_t *indices = buckets->state->indices.items;
    indices[0] = 0;
    for (uint32_t place = 0; place < own->size; place++)
        for (size_t i = 0, half = (size_t)1 << place; i < half; i++)
            indices[half + i] = indices[i] + strides[place];
    for (size_t i = 0; i < entries; i++)
        own->sums[i] += table.values[indices[i]];
    ticks->spent += entries / 2;
}

/* For each value of the variable, the logarithm of the sum of its entries to the power r. */
static void find_moments(group *own, double r) {
    for (size_t value = 0, entries = (size_t)1 << own->size; value < 2; value++) {
        double most = -INFINITY;
        double sum = 0;
        for (size_t i = value; i < entries; i += 2)
            most = own->sums[i] > most ? own->sums[i] : most;
        for (size_t i = value; i < entries; i += 2)
            sum += own->sums[i] > -INFINITY ? exp2f((float)(r * (own->sums[i] - most))) : 0;
        own->moments[value] = r * most + log2(sum);
    }
}

static double norm(double a, double b, double r) {
    double most = a > b ? a : b;
    return a == -INFINITY || b == -INFINITY
               ? most
               : most + (log2f(1 + exp2f((float)(-r * fabs(a - b)))) + FLOAT_MARGIN) / r;
}

/* Returns the scale that it took out. Each value is rounded up. */
static double send(rc_buckets *buckets, group *own, const double shifts[2], double r) {
    size_t entries = (size_t)1 << (own->size - 1);
    double most = -INFINITY;
    for (size_t i = 0; i < entries; i++) {
        own->sums[i] = norm(own->sums[2 * i] + shifts[0], own->sums[2 * i + 1] + shifts[1], r) + MARGIN;
        most = own->sums[i] > most ? own->sums[i] : most;
    }
    if (entries == 1 || most == -INFINITY)
        return most;
    float *values = rc_reallocate(buckets->pool, NULL, entries, sizeof *values);
    for (size_t i = 0; i < entries; i++)
        values[i] = (float)((own->sums[i] - most) * (1 - 0x1p-23));
    for (uint32_t i = 1; i < own->size; i++)
        own->scope[i] = rc_lit_of(own->scope[i], false);
    add_table(buckets, own->scope + 1, own->size - 1, values);
    buckets->entries += entries;
    return most;
}

/* Hölder's inequality is tightest where the groups agree about the variable. The shifts that bring them
 * together add up to its weight. */
static double send_all(rc_buckets *buckets, uint32_t variable) {
    group *groups = buckets->state->groups.items;
    size_t count = buckets->state->groups.size;
    double r = (double)count;
    double means[2] = {0};
    for (size_t i = 0; count > 1 && i < count; i++) {
        find_moments(&groups[i], r);
        means[0] += groups[i].moments[0] / r;
        means[1] += groups[i].moments[1] / r;
    }
    double scale = 0;
    for (size_t i = 0; i < count; i++) {
        double shifts[2];
        for (int value = 0; value < 2; value++)
            shifts[value] = means[value] == -INFINITY
                                ? -INFINITY
                                : (means[value] - groups[i].moments[value] +
                                   buckets->formula->weights[rc_lit_of(variable, !value)]) /
                                      r;
        scale += send(buckets, &groups[i], shifts, r);
        rc_free(groups[i].sums);
    }
    return scale;
}

static void eliminate(rc_buckets *buckets, uint32_t variable, rc_ticks *ticks) {
    elimination_state *state = buckets->state;
    size_t first = buckets->members.size;
    form_groups(buckets, variable, ticks);
    for (group *own = state->groups.items; own < state->groups.items + state->groups.size; own++) {
        own->sums = rc_new(buckets->pool, double, (size_t)1 << own->size);
        ticks->spent += 100 + ((uint64_t)TICKS_PER_ENTRY << own->size) / 2;
    }
    for (size_t i = 0; i < state->group_of.size; i++) {
        rc_table table = buckets->tables.items[buckets->members.items[first + i]];
        if (state->group_of.items[i] != RC_NONE && table.values)
            add_message(buckets, &state->groups.items[state->group_of.items[i]], table, ticks);
        else if (state->group_of.items[i] != RC_NONE)
            add_clause(&state->groups.items[state->group_of.items[i]], scope_of(buckets, table), table.size,
                       ticks);
    }
    rc_bucket bucket = {variable, (uint32_t)buckets->members.size,
                        .messages_start = (uint32_t)buckets->tables.size};
    bucket.scale = send_all(buckets, variable);
    bucket.messages_end = (uint32_t)buckets->tables.size;
    buckets->bound += bucket.scale;
    rc_push(buckets->pool, buckets->order, bucket);
    for (uint32_t number = bucket.messages_start; number < bucket.messages_end; number++)
        for (uint32_t i = 0; i < buckets->tables.items[number].size; i++)
            requeue(buckets, rc_lit_variable(scope_of(buckets, buckets->tables.items[number])[i]), ticks);
    rc_release(state->tables[variable]);
}

bool rc_buckets_run(rc_buckets *buckets, rc_ticks *ticks) {
    while (buckets->state->queue.members.size > 0 && buckets->bound > -INFINITY) {
        if (rc_ticks_over(ticks))
            return false;
        eliminate(buckets, rc_heap_pop(&buckets->state->queue), ticks);
    }
    return true;
}
