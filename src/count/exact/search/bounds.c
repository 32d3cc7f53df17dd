/* Bounds from the stack of a search, from its top down. What is compiled counts exactly. A child that waits
 * has a model, so it counts at least 1, and at most 2 to the number of its projected variables. */
#include "count/exact/search/compiler.h"

#include <math.h>

static void multiply_by_node(const rc_compiler *compiler, uint32_t node, mpz_ptr product) {
    mpz_t view;
    rc_circuit_value count = rc_collector_count(compiler->collector, node);
    mpz_mul(product, product, mpz_roinit_n(view, count.limbs, (mp_size_t)count.size));
}

static void multiply_by_branch(const rc_compiler *compiler, size_t start, mpz_ptr product) {
    rc_branch branch = rc_branch_at(compiler->buffer.items + start);
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        multiply_by_node(compiler, *child, product);
    mpz_mul_2exp(product, product, rc_span_size(branch.free));
}

/* Turns the bounds of the child being compiled, or 1 if there is none, into those of its branch. */
static void bound_branch(const rc_compiler *compiler, size_t depth, rc_interval bounds, mpz_ptr known) {
    const rc_decision *frame = &compiler->frames.items[depth];
    bool top = depth + 1 == compiler->frames.size;
    size_t end = top ? compiler->splitter.components.size : frame[1].first_child;
    mpz_set_ui(known, 1);
    multiply_by_branch(compiler, frame->branch, known);
    for (size_t i = frame->next_child + !top; i < end; i++) {
        const rc_component *child = &compiler->splitter.components.items[i];
        if (child->node != RC_NONE)
            multiply_by_node(compiler, child->node, known);
        else
            mpz_mul_2exp(bounds.upper, bounds.upper, child->projected);
    }
    mpz_mul(bounds.lower, bounds.lower, known);
    mpz_mul(bounds.upper, bounds.upper, known);
}

static void bound_node(const rc_compiler *compiler, size_t depth, rc_interval bounds, mpz_ptr spare) {
    const rc_decision *frame = &compiler->frames.items[depth];
    uint32_t projected = compiler->splitter.components.items[frame->component].projected;
    if (frame->state == RC_DESCENDING)
        bound_branch(compiler, depth, bounds, spare);
    else
        mpz_set_ui(bounds.lower, !frame->last);
    if (frame->branch > frame->buffer) {
        mpz_set_ui(spare, 1);
        multiply_by_branch(compiler, frame->buffer, spare);
        mpz_add(bounds.lower, bounds.lower, spare);
        mpz_add(bounds.upper, bounds.upper, spare);
    }
    if (frame->state != RC_DESCENDING || !frame->last || mpz_sizeinbase(bounds.upper, 2) > projected) {
        mpz_set_ui(bounds.upper, 0);
        mpz_setbit(bounds.upper, projected);
    }
}

double rc_compiler_bounds(const rc_compiler *compiler, rc_pool *pool, rc_interval bounds) {
    mpz_ptr lower = rc_integer_new(pool);
    mpz_ptr upper = rc_integer_new(pool);
    mpz_ptr spare = rc_integer_new(pool);
    mpz_set_ui(lower, 1);
    if (compiler->frames.size == 0)
        multiply_by_node(compiler, compiler->root, lower);
    mpz_set(upper, lower);
    double done = 0;
    for (size_t depth = compiler->frames.size; depth-- > 0;) {
        bound_node(compiler, depth, (rc_interval){lower, upper}, spare);
        if (depth > 0)
            done = (done + compiler->frames.items[depth].last) / 2;
    }
    if (mpz_cmp(lower, bounds.lower) > 0)
        mpz_swap(lower, bounds.lower);
    if (mpz_cmp(upper, bounds.upper) < 0)
        mpz_swap(upper, bounds.upper);
    rc_free(spare);
    rc_free(upper);
    rc_free(lower);
    return done;
}
