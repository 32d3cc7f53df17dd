#include "count/importance/walk.h"

#include <assert.h>
#include <math.h>

enum { TICKS_PER_BUCKET = 12 };

rc_walker rc_walker_new(rc_pool *pool, const rc_buckets *buckets, uint64_t seed) {
    return (rc_walker){buckets, rc_random_new(seed), rc_new(pool, uint8_t, buckets->formula->variables),
                       rc_new(pool, float, 2 * buckets->tables.size)};
}

/* Adds a table's values for the two of the bucket's variable, which is false for now. */
static void add_table(rc_walker *walker, uint32_t number, uint32_t variable, double sums[2]) {
    rc_table table = walker->buckets->tables.items[number];
    const rc_lit *scope = walker->buckets->scopes.items + table.start;
    const uint8_t *values = walker->values;
    if (table.values) {
        size_t index = 0;
        size_t own = 0;
        for (uint32_t i = 0; i < table.size; i++) {
            index |= (size_t)values[rc_lit_variable(scope[i])] << i;
            own |= (size_t)(rc_lit_variable(scope[i]) == variable) << i;
        }
        sums[0] += walker->entries[2 * (size_t)number] = table.values[index];
        sums[1] += walker->entries[2 * (size_t)number + 1] = table.values[index | own];
        return;
    }
    bool satisfied = false;
    bool negated = false;
    for (uint32_t i = 0; i < table.size; i++) {
        bool own = rc_lit_variable(scope[i]) == variable;
        satisfied |= !own & (values[rc_lit_variable(scope[i])] != rc_lit_negated(scope[i]));
        negated |= own & rc_lit_negated(scope[i]);
    }
    sums[negated] = satisfied ? sums[negated] : -INFINITY;
}

/* Returns the logarithm of the chance that the bucket passes the trial on. */
static double draw(rc_walker *walker, const rc_bucket *bucket, uint32_t first, uint64_t *ticks) {
    const rc_buckets *buckets = walker->buckets;
    const double *weights = &buckets->formula->weights[rc_lit_of(bucket->variable, false)];
    double sums[2] = {weights[1], weights[0]};
    walker->values[bucket->variable] = 0;
    for (uint32_t i = first; i < bucket->members_end; i++) {
        add_table(walker, buckets->members.items[i], bucket->variable, sums);
        *ticks += 2 + buckets->tables.items[buckets->members.items[i]].size / 2;
    }
    bool value = sums[1] > sums[0];
    double passing = sums[value] - bucket->scale;
    if (sums[!value] > -INFINITY) {
        double odds = exp2(sums[!value] - sums[value]);
        passing += log2(1 + odds);
        value ^= rc_random_real(&walker->random) * (1 + odds) < odds;
    }
    walker->values[bucket->variable] = value;
    for (size_t i = first; value && i < bucket->members_end; i++)
        walker->entries[2 * (size_t)buckets->members.items[i]] =
            walker->entries[2 * (size_t)buckets->members.items[i] + 1];
    for (size_t number = bucket->messages_start; number < bucket->messages_end; number++)
        passing -= walker->entries[2 * number];
    assert(passing <= 0);
    return passing;
}

double rc_walker_try(rc_walker *walker, double floor, rc_ticks *ticks) {
    const rc_bucket *order = walker->buckets->order.items;
    double passing = 0;
    uint64_t spent = TICKS_PER_BUCKET;
    for (size_t i = walker->buckets->order.size; i-- > 0 && passing >= floor && passing > -INFINITY;
         spent += TICKS_PER_BUCKET)
        passing += draw(walker, &order[i], i > 0 ? order[i - 1].members_end : 0, &spent);
    ticks->spent += spent;
    return passing;
}
