/* Which variable to branch on: the one most active in recent conflicts (VSIDS). */
#include "sat/native/solver.h"

#define LARGEST_ACTIVITY 1e100
#define DECAY 0.95

static void place(native_order *order, size_t position, uint32_t variable) {
    order->heap.items[position] = variable;
    order->places.items[variable] = (uint32_t)position + 1;
}

static void sift_up(native_order *order, size_t position) {
    const double *activity = order->activity.items;
    uint32_t variable = order->heap.items[position];
    while (position > 0 && activity[order->heap.items[(position - 1) / 2]] < activity[variable]) {
        place(order, position, order->heap.items[(position - 1) / 2]);
        position = (position - 1) / 2;
    }
    place(order, position, variable);
}

static void remove_top(native_order *order) {
    const double *activity = order->activity.items;
    uint32_t *heap = order->heap.items;
    order->places.items[heap[0]] = 0;
    uint32_t variable = rc_pop(order->heap);
    if (order->heap.size == 0)
        return;
    size_t position = 0;
    for (size_t child = 1; child < order->heap.size; child = 2 * position + 1) {
        child += child + 1 < order->heap.size && activity[heap[child + 1]] > activity[heap[child]];
        if (activity[heap[child]] <= activity[variable])
            break;
        place(order, position, heap[child]);
        position = child;
    }
    place(order, position, variable);
}

void rc_native_order_insert(native_order *order, uint32_t variable) {
    order->heap.items[order->heap.size] = variable;
    sift_up(order, order->heap.size++);
}

void rc_native_order_bump(native_order *order, uint32_t variable) {
    order->activity.items[variable] += order->step;
    if (order->places.items[variable])
        sift_up(order, order->places.items[variable] - 1);
}

void rc_native_order_decay(native_order *order) {
    order->step /= DECAY;
    if (order->step < LARGEST_ACTIVITY)
        return;
    for (size_t i = 0; i < order->activity.size; i++)
        order->activity.items[i] /= LARGEST_ACTIVITY;
    order->step /= LARGEST_ACTIVITY;
}

uint32_t rc_native_order_next(rc_native *solver) {
    native_order *order = &solver->order;
    while (solver->values.items[rc_lit_of(order->heap.items[0], false)]) {
        remove_top(order);
        solver->work += 3;
    }
    return order->heap.items[0];
}
