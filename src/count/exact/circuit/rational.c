/* Weighted counts without rounding, and with weights of either sign.
 *
 * A variable's two weights are written as a fraction times two integers. Each solution has one literal of
 * each variable, so the count is the product of the fractions times the circuit's value under the integers,
 * and only that last product has to be cancelled.
 *
 * A marginal is the literal's weight times the count's derivative by that weight (Darwiche, JACM 2003). Here
 * a node can be worth 0 and still have a derivative, since weights may cancel. */
#include "count/exact/circuit/queries.h"

#include <assert.h>

enum { TICKS_PER_NODE = 60, TICKS_PER_VARIABLE = 150, TICKS_PER_FACTOR = 10, WORKING_COPIES = 16 };

/* Lies in the pool, where a lack of memory can be survived. Zeroed, it is 0. */
typedef struct integer {
    mp_limb_t *limbs;
    mp_size_t size; /* negative if the integer is */
} integer;

typedef RC_VECTOR(integer) integers;

typedef struct pass {
    rc_valuation *valuation;
    const rc_rational_request *request;
    rc_pool *pool;
    rc_ticks *ticks;
    size_t bytes;
    bool full;

    integer *weights;  /* by literal */
    integer *sums;     /* by variable: of its two weights */
    integer *values;   /* by node */
    uint32_t *readers; /* by node: the last one to need its value, or 0 if none does */
    mpq_ptr scale;
    integers factors;
    mpz_ptr product, sum, part;

    integer *derivatives; /* by node */
    integer *marginals;   /* by variable */
} pass;

static mpz_srcptr view_of(mpz_ptr view, integer number) {
    static const mp_limb_t none = 0;
    return mpz_roinit_n(view, number.limbs ? number.limbs : &none, number.size);
}

static size_t limbs_of(integer number) { return (size_t)(number.size < 0 ? -number.size : number.size); }

static void forget(pass *state, integer *number) {
    state->bytes -= limbs_of(*number) * sizeof(mp_limb_t);
    rc_free(number->limbs);
    *number = (integer){0};
}

static void store(pass *state, integer *number, mpz_srcptr value) {
    size_t size = mpz_size(value);
    forget(state, number);
    if (size == 0)
        return;
    number->limbs = rc_duplicate(state->pool, mpz_limbs_read(value), size, sizeof(mp_limb_t));
    number->size = (mp_size_t)size * mpz_sgn(value);
    state->bytes += size * sizeof(mp_limb_t);
    state->full |= state->bytes > state->request->memory;
    state->ticks->spent += TICKS_PER_FACTOR + size;
}

static bool goes_on(pass *state) { return !state->full && !rc_ticks_over(state->ticks); }

/* For multiplying or dividing. GMP is far better than quadratic on long numbers. */
static void charge(pass *state, size_t limbs, size_t other_limbs) {
    enum { QUADRATIC_LIMBS = 128 };
    size_t shorter = RC_MIN(limbs, other_limbs);
    state->ticks->spent +=
        TICKS_PER_FACTOR + RC_MAX(limbs, other_limbs) * RC_MIN(shorter, QUADRATIC_LIMBS) / 2;
}

static void multiply(pass *state, mpz_ptr product, mpz_srcptr factor) {
    charge(state, mpz_size(product), mpz_size(factor));
    mpz_mul(product, product, factor);
}

/* As a balanced tree, since one by one would take quadratic time. */
static void multiply_all(pass *state, mpz_ptr product, const integer *factors, size_t count) {
    enum { FEW_FACTORS = 16 };
    mpz_t other;
    if (count <= FEW_FACTORS) {
        for (size_t i = 0; i < count; i++)
            multiply(state, product, view_of(other, factors[i]));
        return;
    }
    mpz_init_set_ui(other, 1);
    multiply_all(state, product, factors, count / 2);
    multiply_all(state, other, factors + count / 2, count - count / 2);
    multiply(state, product, other);
    mpz_clear(other);
}

static void note_factor(pass *state, integers *factors, integer factor) {
    if (factor.size != 1 || factor.limbs[0] != 1)
        rc_push(state->pool, *factors, factor);
}

/* ---- From fractions to integers */

static void keep_factor(pass *state, integers *factors, mpz_srcptr value) {
    integer factor = {0};
    if (mpz_cmp_ui(value, 1) == 0)
        return;
    store(state, &factor, value);
    rc_push(state->pool, *factors, factor);
}

typedef struct scaling {
    integers numerators, denominators;
    mpq_ptr one;
    size_t limbs; /* that no number of the pass can exceed by much */
} scaling;

static void scale_weights(pass *state, scaling *scale, uint32_t variable, const mpq_srcptr given[2]) {
    mpz_ptr scaled[] = {state->product, state->sum};
    mpz_ptr common = state->part;
    mpz_lcm(common, mpq_denref(given[0]), mpq_denref(given[1]));
    keep_factor(state, &scale->denominators, common);
    for (size_t i = 0; i < 2; i++) {
        mpz_divexact(scaled[i], common, mpq_denref(given[i]));
        multiply(state, scaled[i], mpq_numref(given[i]));
    }
    scale->limbs += mpz_size(common) + RC_MAX(mpz_size(scaled[0]), mpz_size(scaled[1]));
    mpz_gcd(common, scaled[0], scaled[1]);
    keep_factor(state, &scale->numerators, common);
    for (rc_lit i = 0; i < 2; i++) {
        if (mpz_sgn(common) != 0)
            mpz_divexact(scaled[i], scaled[i], common);
        if (state->valuation->banned.items[rc_lit_of(variable, i)])
            mpz_set_ui(scaled[i], 0);
        store(state, &state->weights[rc_lit_of(variable, i)], scaled[i]);
    }
    mpz_add(common, scaled[0], scaled[1]);
    store(state, &state->sums[variable], common);
    state->ticks->spent += TICKS_PER_VARIABLE;
}

static void read_variable(pass *state, scaling *scale, uint32_t variable) {
    static mp_limb_t small[] = {0, 1, 2}; /* never written */
    const rc_formula *formula = state->request->formula;
    int32_t name = rc_working_original(state->valuation->working, variable);
    mpq_srcptr given[] = {rc_formula_weight(formula, name), rc_formula_weight(formula, -name)};
    if (given[0] || given[1]) {
        scale_weights(state, scale, variable,
                      (mpq_srcptr[]){given[0] ? given[0] : scale->one, given[1] ? given[1] : scale->one});
        return;
    }
    size_t allowed = 0;
    for (rc_lit literal = rc_lit_of(variable, false); literal <= rc_lit_of(variable, true); literal++) {
        state->weights[literal] = (integer){&small[1], !state->valuation->banned.items[literal]};
        allowed += !state->valuation->banned.items[literal];
    }
    state->sums[variable] = (integer){&small[allowed], allowed > 0};
    state->ticks->spent += TICKS_PER_FACTOR;
}

static bool read_weights(pass *state) {
    scaling scale = {.one = rc_rational_new(state->pool)};
    mpq_set_ui(scale.one, 1, 1);
    for (uint32_t variable = 0; variable < state->valuation->variables && goes_on(state); variable++)
        if (rc_valuation_counts(state->valuation, variable))
            read_variable(state, &scale, variable);
    /* GMP cannot recover from a lack of memory, so the room for its numbers is tried first. */
    size_t bytes = WORKING_COPIES * (scale.limbs + 1) * sizeof(mp_limb_t);
    state->full |= bytes > state->request->memory;
    if (!goes_on(state))
        return false;
    rc_free(rc_reallocate(state->pool, NULL, bytes, 1));
    mpq_set_ui(state->scale, 1, 1);
    multiply_all(state, mpq_numref(state->scale), scale.numerators.items, scale.numerators.size);
    multiply_all(state, mpq_denref(state->scale), scale.denominators.items, scale.denominators.size);
    return goes_on(state);
}

/* ---- The count */

static bool is_dead(const pass *state, rc_branch branch) {
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        if (state->weights[*literal].size == 0)
            return true;
    return false;
}

static void note_reader(pass *state, rc_branch branch, uint32_t reader) {
    if (is_dead(state, branch))
        return;
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        state->readers[*child] = RC_MAX(state->readers[*child], reader);
}

static void find_readers(pass *state) {
    const rc_valuation *valuation = state->valuation;
    note_reader(state, rc_branch_at(valuation->top.items), RC_NONE);
    for (uint32_t node = valuation->root + 1; node-- > 0 && goes_on(state);) {
        rc_list words = state->readers[node] ? rc_circuit_words(valuation->circuit, node) : (rc_list){0};
        state->ticks->spent += 1 + rc_list_size(words);
        for (; words.begin != words.end; words.begin = rc_branch_at(words.begin).children.end)
            note_reader(state, rc_branch_at(words.begin), node);
    }
}

/* Multiplies `product` by the factors of a live branch that are not 0. Returns how many are. */
static size_t multiply_by_branch(pass *state, rc_branch branch) {
    integers *factors = &state->factors;
    factors->size = 0;
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        note_factor(state, factors, state->weights[*literal]);
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        note_factor(state, factors, state->sums[*variable]);
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        note_factor(state, factors, state->values[*child]);
    size_t kept = 0;
    for (size_t i = 0; i < factors->size; i++)
        if (factors->items[i].size != 0)
            factors->items[kept++] = factors->items[i];
    multiply_all(state, state->product, factors->items, kept);
    return factors->size - kept;
}

/* Leaves the sum of some branches in `sum`. */
static void add_branches(pass *state, rc_list words) {
    mpz_set_ui(state->sum, 0);
    state->ticks->spent += TICKS_PER_NODE + rc_list_size(words);
    for (; words.begin < words.end; words.begin = rc_branch_at(words.begin).children.end) {
        mpz_set_ui(state->product, 1);
        if (!is_dead(state, rc_branch_at(words.begin)) &&
            multiply_by_branch(state, rc_branch_at(words.begin)) == 0)
            mpz_add(state->sum, state->sum, state->product);
    }
}

static void forget_children(pass *state, uint32_t node) {
    for (rc_list words = rc_circuit_words(state->valuation->circuit, node); words.begin < words.end;) {
        rc_list children = rc_branch_at(words.begin).children;
        for (const uint32_t *child = children.begin; child < children.end; child++)
            if (state->readers[*child] == node)
                forget(state, &state->values[*child]);
        words.begin = children.end;
    }
}

static void evaluate(pass *state) {
    for (uint32_t node = 0; node <= state->valuation->root && goes_on(state); node++) {
        if (!state->readers[node])
            continue;
        add_branches(state, rc_circuit_words(state->valuation->circuit, node));
        store(state, &state->values[node], state->sum);
        if (state->request->marginal_count == 0)
            forget_children(state, node);
    }
}

/* ---- Marginals */

static void credit(pass *state, integer *account, mpz_srcptr amount) {
    mpz_t view;
    mpz_add(state->sum, view_of(view, *account), amount);
    store(state, account, state->sum);
}

/* Leaves in `part` the product of a branch's other factors, unless that is 0. */
static bool divide_out(pass *state, integer factor, size_t zeros) {
    mpz_t view;
    if (zeros != (factor.size == 0))
        return false;
    charge(state, mpz_size(state->product), limbs_of(factor));
    if (factor.size == 0)
        mpz_set(state->part, state->product);
    else
        mpz_divexact(state->part, state->product, view_of(view, factor));
    return true;
}

/* `product` starts as the derivative by the branch. */
static void differentiate_branch(pass *state, rc_branch branch) {
    mpz_t view;
    if (is_dead(state, branch))
        return;
    size_t zeros = multiply_by_branch(state, branch);
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        if (zeros == 0 && !rc_lit_negated(*literal) && goes_on(state))
            credit(state, &state->marginals[rc_lit_variable(*literal)], state->product);
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++)
        if (goes_on(state) && divide_out(state, state->sums[*variable], zeros)) {
            multiply(state, state->part, view_of(view, state->weights[rc_lit_of(*variable, false)]));
            credit(state, &state->marginals[*variable], state->part);
        }
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        if (goes_on(state) && divide_out(state, state->values[*child], zeros))
            credit(state, &state->derivatives[*child], state->part);
}

static void differentiate(pass *state) {
    const rc_valuation *valuation = state->valuation;
    mpz_t view;
    state->derivatives = rc_new(state->pool, integer, (size_t)valuation->root + 1);
    state->marginals = rc_new(state->pool, integer, valuation->variables);
    mpz_set_ui(state->product, 1);
    differentiate_branch(state, rc_branch_at(valuation->top.items));
    for (uint32_t node = valuation->root + 1; node-- > 0 && goes_on(state);) {
        if (state->derivatives[node].size == 0)
            continue;
        for (rc_list words = rc_circuit_words(valuation->circuit, node); words.begin < words.end;
             words.begin = rc_branch_at(words.begin).children.end) {
            mpz_set(state->product, view_of(view, state->derivatives[node]));
            differentiate_branch(state, rc_branch_at(words.begin));
        }
        forget(state, &state->derivatives[node]);
    }
}

/* ---- The answer */

static mpq_ptr fraction_of(pass *state, integer value, uint64_t doublings) {
    enum { CANCELLING_PRODUCTS = 16 }; /* what that, and the digits, cost in multiplications */
    mpq_ptr fraction = rc_rational_new(state->pool);
    mpz_t view;
    mpz_mul(mpq_numref(fraction), view_of(view, value), mpq_numref(state->scale));
    mpz_set(mpq_denref(fraction), mpq_denref(state->scale));
    size_t limbs =
        mpz_size(mpq_numref(fraction)) + mpz_size(mpq_denref(fraction)) + doublings / GMP_NUMB_BITS;
    charge(state, CANCELLING_PRODUCTS * limbs, limbs);
    state->bytes += WORKING_COPIES * limbs * sizeof(mp_limb_t);
    state->full |= state->bytes > state->request->memory;
    if (!goes_on(state))
        return NULL;
    mpq_canonicalize(fraction);
    mpq_mul_2exp(fraction, fraction, doublings);
    return fraction;
}

static mpq_ptr marginal_of(pass *state, int32_t name, integer total) {
    uint32_t variable = rc_renumbering_find(&state->valuation->working->numbering, name);
    if (variable == RC_UNNUMBERED)
        return fraction_of(state, total, state->request->outside - 1);
    assert(rc_valuation_counts(state->valuation, variable));
    return fraction_of(state, state->marginals[variable], state->request->outside);
}

static bool answer(pass *state) {
    const rc_rational_request *request = state->request;
    const rc_u32s *top = &state->valuation->top;
    integer total = {0};
    add_branches(state, (rc_list){top->items, top->items + top->size});
    store(state, &total, state->sum);
    if (request->marginal_count > 0)
        differentiate(state);
    mpq_ptr count = fraction_of(state, total, request->outside);
    mpq_ptr *marginals = rc_new(state->pool, mpq_ptr, request->marginal_count);
    for (size_t i = 0; i < request->marginal_count && goes_on(state); i++)
        marginals[i] = marginal_of(state, request->marginals[i].variable, total);
    if (!goes_on(state))
        return false;
    rc_number_set_fraction(request->count, count);
    for (size_t i = 0; i < request->marginal_count; i++)
        rc_number_set_fraction(request->marginals[i].count, marginals[i]);
    return true;
}

rc_rational_outcome rc_valuation_rational(rc_valuation *valuation, rc_pool *parent,
                                          const rc_rational_request *request, rc_ticks *ticks) {
    size_t nodes = (size_t)valuation->root + 1;
    if (rc_ticks_left(ticks) < TICKS_PER_FACTOR * (nodes + valuation->variables))
        return RC_RATIONAL_UNFINISHED;
    rc_pool *pool = rc_pool_new(parent);
    pass state = {.valuation = valuation,
                  .request = request,
                  .pool = pool,
                  .ticks = ticks,
                  .weights = rc_new(pool, integer, 2 * (size_t)valuation->variables),
                  .sums = rc_new(pool, integer, valuation->variables),
                  .values = rc_new(pool, integer, nodes),
                  .readers = rc_new(pool, uint32_t, nodes),
                  .scale = rc_rational_new(pool),
                  .product = rc_integer_new(pool),
                  .sum = rc_integer_new(pool),
                  .part = rc_integer_new(pool)};
    if (read_weights(&state)) {
        find_readers(&state);
        evaluate(&state);
    }
    bool done = goes_on(&state) && answer(&state);
    rc_pool_free(pool);
    return done ? RC_RATIONAL_DONE : state.full ? RC_RATIONAL_FULL : RC_RATIONAL_UNFINISHED;
}
