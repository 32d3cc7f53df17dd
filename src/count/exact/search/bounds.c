/* Bounds from the stack of a search, from its top down. What is compiled counts exactly. A component that
 * waits has a model, so it counts at least 1, and at most 2 to the number of its projected variables. */
#include "count/exact/search/compiler.h"

static rc_circuit_value count_of_child(const void *context, size_t index) {
    const rc_children *children = context;
    return rc_collector_count(children->owner, children->nodes[index]);
}

static rc_circuit_value least_count_of_component(const void *context, size_t index) {
    static const mp_limb_t one = 1;
    const rc_compiler *compiler = context;
    uint32_t node = compiler->splitter.components.items[index].node;
    return node != RC_NONE ? rc_collector_count(compiler->collector, node) : (rc_circuit_value){&one, 1, 0};
}

/* The count of a branch in the buffer, over the children that it has so far. */
static void count_branch(const rc_compiler *compiler, size_t start, rc_accumulator *known) {
    rc_branch branch = rc_branch_at(compiler->buffer.items + start);
    rc_accumulator_set_small(known, 1);
    rc_accumulator_multiply_all(known, count_of_child,
                                &(rc_children){compiler->collector, branch.children.begin}, 0,
                                rc_list_size(branch.children));
    rc_accumulator_double(known, rc_list_size(branch.free));
}

/* Turns the bounds of the child being compiled, or 1 if there is none, into those of its branch. */
static void bound_branch(const rc_compiler *compiler, size_t depth, rc_interval bounds,
                         rc_accumulator *known) {
    const rc_decision *frame = &compiler->frames.items[depth];
    const rc_component *components = compiler->splitter.components.items;
    bool top = depth + 1 == compiler->frames.size;
    size_t end = top ? compiler->splitter.components.size : frame[1].first_child;
    uint64_t waiting = 0;
    for (size_t i = frame->next_child + !top; i < end; i++)
        waiting += components[i].node == RC_NONE ? components[i].projected : 0;
    count_branch(compiler, frame->branch, known);
    rc_accumulator_multiply_all(known, least_count_of_component, compiler, frame->next_child + !top, end);
    mpz_mul(bounds.lower, bounds.lower, known->digits);
    mpz_mul(bounds.upper, bounds.upper, known->digits);
    mpz_mul_2exp(bounds.upper, bounds.upper, waiting);
}

static void bound_node(const rc_compiler *compiler, size_t depth, rc_interval bounds, rc_accumulator *known) {
    const rc_decision *frame = &compiler->frames.items[depth];
    uint32_t projected = compiler->splitter.components.items[frame->component].projected;
    if (frame->state == RC_DESCENDING)
        bound_branch(compiler, depth, bounds, known);
    else
        mpz_set_ui(bounds.lower, !frame->last);
    if (frame->branch > frame->buffer) {
        count_branch(compiler, frame->buffer, known);
        mpz_add(bounds.lower, bounds.lower, known->digits);
        mpz_add(bounds.upper, bounds.upper, known->digits);
    }
    if (frame->state != RC_DESCENDING || !frame->last || mpz_sizeinbase(bounds.upper, 2) > projected) {
        mpz_set_ui(bounds.upper, 0);
        mpz_setbit(bounds.upper, projected);
    }
}

double rc_compiler_bounds(const rc_compiler *compiler, rc_pool *pool, rc_interval bounds) {
    rc_pool *scratch = rc_pool_new(pool);
    rc_accumulator known = rc_accumulator_new(scratch, false);
    rc_interval own = {rc_integer_new(scratch), rc_integer_new(scratch)};
    rc_accumulator_set_small(&known, 1);
    if (compiler->frames.size == 0)
        rc_accumulator_set(&known, rc_collector_count(compiler->collector, compiler->root));
    mpz_set(own.lower, known.digits);
    mpz_set(own.upper, known.digits);
    double done = 0;
    for (size_t depth = rc_compiler_own_frames(compiler); depth-- > 0;) {
        bound_node(compiler, depth, own, &known);
        if (depth > 0)
            done = (done + compiler->frames.items[depth].last) / 2;
    }
    if (mpz_cmp(own.lower, bounds.lower) > 0)
        mpz_swap(own.lower, bounds.lower);
    if (mpz_cmp(own.upper, bounds.upper) < 0)
        mpz_swap(own.upper, bounds.upper);
    rc_pool_free(scratch);
    return done;
}
