#include "count/exact/queue.h"

void rc_ranked_start(rc_pool *pool, rc_ranked_queue *queue, const double *keys, size_t count) {
    queue->members.size = 0;
    rc_reserve(pool, queue->members, count);
    rc_refill(pool, queue->places, count);
    queue->keys = keys;
}

void rc_ranked_clear(rc_ranked_queue *queue) {
    while (queue->members.size > 0)
        queue->places.items[rc_pop(queue->members)] = 0;
}

static void seat(rc_ranked_queue *queue, size_t place, uint32_t member) {
    queue->members.items[place - 1] = member;
    queue->places.items[member] = (uint32_t)place;
}

static double key_at(const rc_ranked_queue *queue, size_t place) {
    return queue->keys[queue->members.items[place - 1]];
}

static void settle(rc_ranked_queue *queue, size_t place, uint32_t member) {
    double key = queue->keys[member];
    for (; place > 1 && key_at(queue, place / 2) < key; place /= 2)
        seat(queue, place, queue->members.items[place / 2 - 1]);
    for (size_t below; (below = 2 * place) <= queue->members.size; place = below) {
        below += below < queue->members.size && key_at(queue, below + 1) > key_at(queue, below);
        if (key_at(queue, below) <= key)
            break;
        seat(queue, place, queue->members.items[below - 1]);
    }
    seat(queue, place, member);
}

void rc_ranked_place(rc_ranked_queue *queue, uint32_t member) {
    settle(queue, rc_ranked_has(queue, member) ? queue->places.items[member] : ++queue->members.size, member);
}

uint32_t rc_ranked_take(rc_ranked_queue *queue) {
    uint32_t best = queue->members.items[0];
    uint32_t last = rc_pop(queue->members);
    queue->places.items[best] = 0;
    if (last != best)
        settle(queue, 1, last);
    return best;
}
