#include "large/oracle.h"

#include <gmp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Work is counted in looks at a constraint. */
enum { DENOMINATOR = 60, CACHE_SLOTS = 1 << 14, MOST_WORK = 200000 };

/* A component is known by two sums of scrambled words: one word for each variable with its weights, and one
 * for each open constraint. These determine its count, so the cache outlives edits. */
typedef struct key {
    uint64_t low, high;
} key;

typedef struct slot {
    key of;
    mpz_t count;
} slot;

typedef struct component {
    key of;
    size_t size;
    int32_t variables[MOST_VARIABLES];
    int32_t branch; /* projected, if any is */
} component;

/* A constraint under the values so far. */
typedef struct standing {
    bool odd_or_met; /* a parity has an odd number of true literals; a clause has one */
    size_t unassigned;
    int32_t last; /* the last unassigned literal */
} standing;

struct oracle {
    const formula *formula;
    size_t first_use[MOST_VARIABLES + 2];
    uint16_t uses[MOST_LITERALS]; /* the constraints of each variable */
    uint64_t digests[MOST_STEPS];
    uint64_t visited[MOST_STEPS], visit;
    bool counted[MOST_VARIABLES + 1];
    unsigned long weights[MOST_VARIABLES + 1][2];
    int values[MOST_VARIABLES + 1]; /* 1, -1, or 0 for none */
    int32_t trail[MOST_VARIABLES];
    size_t assigned;
    bool by_age; /* branch on the variable of the oldest constraint, else on the busiest */
    uint64_t work;
    slot cache[CACHE_SLOTS];
};

static uint64_t scramble(uint64_t word) {
    for (int round = 0; round < 3; round++)
        word = (word ^ word >> 32) * 0xD6E8FEB86659FD93U + 1;
    return word ^ word >> 32;
}

static void add_to_key(key *sum, uint64_t word) {
    sum->low += scramble(word);
    sum->high += scramble(~word);
}

oracle *oracle_new(void) {
    oracle *counter = calloc(1, sizeof *counter);
    if (!counter)
        abort();
    counter->by_age = true;
    return counter;
}

static bool is_used(const slot *entry) { return entry->of.low != 0 || entry->of.high != 0; }

void oracle_free(oracle *counter) {
    for (size_t i = 0; i < CACHE_SLOTS; i++)
        if (is_used(&counter->cache[i]))
            mpz_clear(counter->cache[i].count);
    free(counter);
}

void oracle_take(oracle *counter, const formula *current) {
    size_t *first = counter->first_use;
    counter->formula = current;
    memset(first, 0, sizeof counter->first_use);
    for (size_t i = 0; i < current->size; i++)
        for (size_t j = 0; j < current->constraints[i].of.size; j++)
            first[abs(current->constraints[i].of.items[j])]++;
    for (int32_t variable = 1; variable <= current->variables + 1; variable++)
        first[variable] += first[variable - 1];
    for (size_t i = current->size; i-- > 0;) {
        const constraint *next = &current->constraints[i];
        uint64_t digest = scramble(1 + next->parity);
        for (size_t j = 0; j < next->of.size; j++) {
            counter->uses[--first[abs(next->of.items[j])]] = (uint16_t)i;
            digest = scramble(digest + (uint32_t)next->of.items[j]);
        }
        counter->digests[i] = digest;
    }
}

/* ---- Propagation */

static int value_of(const oracle *counter, int32_t literal) {
    return literal > 0 ? counter->values[literal] : -counter->values[-literal];
}

static standing look_at(oracle *counter, const constraint *any) {
    standing seen = {0};
    counter->work++;
    for (size_t i = 0; i < any->of.size && (any->parity || !seen.odd_or_met); i++) {
        int value = value_of(counter, any->of.items[i]);
        seen.odd_or_met ^= value > 0;
        if (value == 0) {
            seen.unassigned++;
            seen.last = any->of.items[i];
        }
    }
    return seen;
}

/* These three return false at a conflict. */
static bool assign(oracle *counter, int32_t literal) {
    if (value_of(counter, literal) != 0)
        return value_of(counter, literal) > 0;
    counter->values[abs(literal)] = literal > 0 ? 1 : -1;
    counter->trail[counter->assigned++] = abs(literal);
    return true;
}

static bool enforce(oracle *counter, const constraint *any) {
    standing seen = look_at(counter, any);
    if (seen.unassigned == 1 && (any->parity || !seen.odd_or_met))
        return assign(counter, seen.odd_or_met ? -seen.last : seen.last);
    return seen.odd_or_met || seen.unassigned > 0;
}

static bool propagate(oracle *counter, size_t next) {
    for (; next < counter->assigned; next++) {
        int32_t variable = counter->trail[next];
        for (size_t use = counter->first_use[variable]; use < counter->first_use[variable + 1]; use++)
            if (!enforce(counter, &counter->formula->constraints[counter->uses[use]]))
                return false;
    }
    return true;
}

static void backtrack(oracle *counter, size_t kept) {
    while (counter->assigned > kept)
        counter->values[counter->trail[--counter->assigned]] = 0;
}

/* ---- Components */

static void take_variable(component *part, bool *taken, int32_t variable) {
    if (!taken[variable])
        part->variables[part->size++] = variable;
    taken[variable] = true;
}

/* Takes in the open constraints of a variable, with their variables. Returns its merit as a branch. */
static long take_neighbours(oracle *counter, component *part, bool *taken, int32_t variable) {
    long open = 0;
    long oldest = MOST_STEPS;
    for (size_t use = counter->first_use[variable]; use < counter->first_use[variable + 1]; use++) {
        size_t index = counter->uses[use];
        const constraint *any = &counter->formula->constraints[index];
        if (counter->visited[index] != counter->visit) {
            standing seen = look_at(counter, any);
            if (!any->parity && seen.odd_or_met)
                continue;
            counter->visited[index] = counter->visit;
            add_to_key(&part->of, counter->digests[index] + seen.odd_or_met);
            for (size_t i = 0; i < any->of.size; i++)
                if (value_of(counter, any->of.items[i]) == 0)
                    take_variable(part, taken, abs(any->of.items[i]));
        }
        oldest = open++ == 0 ? (long)index : oldest;
    }
    return (counter->by_age ? MOST_STEPS - oldest : open) + (counter->counted[variable] ? MOST_LITERALS : 0);
}

static void find_component(oracle *counter, component *part, bool *taken, int32_t root) {
    long best = -1;
    part->of = (key){0, 0};
    part->size = 0;
    part->branch = root;
    counter->visit++;
    take_variable(part, taken, root);
    for (size_t i = 0; i < part->size; i++) {
        int32_t variable = part->variables[i];
        const unsigned long *weights = counter->weights[variable];
        add_to_key(&part->of, (uint64_t)variable << 48 | weights[0] << 24 | weights[1] << 1 |
                                  counter->counted[variable]);
        long merit = take_neighbours(counter, part, taken, variable);
        if (merit > best) {
            best = merit;
            part->branch = variable;
        }
    }
}

/* ---- Search. Each returns false if it gives up. */

static bool count_over(oracle *counter, const component *whole, mpz_t product);

/* Once no projected variable is left, one solution stands for all. */
static bool count_component(oracle *counter, const component *part, mpz_t sum) {
    slot *entry = &counter->cache[part->of.low % CACHE_SLOTS];
    if (entry->of.low == part->of.low && entry->of.high == part->of.high) {
        mpz_set(sum, entry->count);
        return true;
    }
    mpz_t side;
    mpz_init(side);
    mpz_set_ui(sum, 0);
    bool known = counter->work < MOST_WORK;
    size_t before = counter->assigned;
    for (int sign = -1; known && sign <= 1 && (counter->counted[part->branch] || mpz_sgn(sum) == 0);
         sign += 2) {
        if (assign(counter, sign * part->branch) && propagate(counter, before)) {
            known = count_over(counter, part, side);
            mpz_add(sum, sum, side);
        }
        backtrack(counter, before);
    }
    mpz_clear(side);
    if (!known)
        return false;
    if (!is_used(entry))
        mpz_init(entry->count);
    entry->of = part->of;
    mpz_set(entry->count, sum);
    return true;
}

/* The weights of those of the variables that have a value, times the counts of the others' components. */
static bool count_over(oracle *counter, const component *whole, mpz_t product) {
    bool taken[MOST_VARIABLES + 1] = {false};
    bool known = true;
    component part;
    mpz_t factor;
    mpz_init(factor);
    mpz_set_ui(product, 1);
    for (size_t i = 0; known && i < whole->size && mpz_sgn(product) > 0; i++) {
        int32_t variable = whole->variables[i];
        unsigned long weight = counter->weights[variable][counter->values[variable] > 0];
        if (counter->values[variable] != 0 && weight != 1) {
            mpz_mul_ui(product, product, weight);
        } else if (counter->values[variable] == 0 && !taken[variable]) {
            find_component(counter, &part, taken, variable);
            known = count_component(counter, &part, factor);
            mpz_mul(product, product, factor);
        }
    }
    mpz_clear(factor);
    return known;
}

static bool count_all(oracle *counter, span assumed, mpz_t count) {
    const formula *current = counter->formula;
    component all = {.size = (size_t)current->variables};
    for (size_t i = 0; i < all.size; i++)
        all.variables[i] = (int32_t)i + 1;
    bool possible = true;
    for (size_t i = 0; possible && i < assumed.size; i++)
        possible = assign(counter, assumed.items[i]);
    for (size_t i = 0; possible && i < current->size; i++)
        possible = current->constraints[i].of.size > 1 || enforce(counter, &current->constraints[i]);
    counter->work = 0;
    mpz_set_ui(count, 0);
    bool known = !possible || !propagate(counter, 0) || count_over(counter, &all, count);
    backtrack(counter, 0);
    return known;
}

static unsigned long numerator_of(const char *weight) {
    if (!weight)
        return DENOMINATOR;
    char *end;
    double value = strtod(weight, &end);
    return (unsigned long)lround(DENOMINATOR * value / (*end == '/' ? strtod(end + 1, NULL) : 1));
}

/* Returns how many variables have weights. */
static int choose_weights(oracle *counter, measure wanted) {
    const formula *current = counter->formula;
    int weighted = 0;
    for (int32_t variable = 1; variable <= current->variables; variable++) {
        const char *const *texts = current->weights[variable];
        counter->counted[variable] = wanted != ANY && is_projected(current, variable);
        bool has_weight = wanted == THEIR_WEIGHT && counter->counted[variable] && (texts[0] || texts[1]);
        for (int truth = 0; truth < 2; truth++)
            counter->weights[variable][truth] = has_weight ? numerator_of(texts[truth]) : 1;
        weighted += has_weight;
    }
    return weighted;
}

bool oracle_count(oracle *counter, span assumed, measure wanted, amount *result) {
    int weighted = choose_weights(counter, wanted);
    mpz_t count;
    mpz_init(count);
    bool known = count_all(counter, assumed, count);
    if (!known) {
        counter->by_age = !counter->by_age;
        known = count_all(counter, assumed, count);
    }
    long exponent;
    double fraction = mpz_get_d_2exp(&exponent, count);
    *result = (amount){.value = (double)(ldexpl(fraction, (int)exponent) / powl(DENOMINATOR, weighted))};
    if (weighted == 0)
        mpz_get_str(result->digits, 10, count);
    mpz_clear(count);
    return known;
}
