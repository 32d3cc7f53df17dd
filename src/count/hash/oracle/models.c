#include "count/hash/oracle/models.h"

#include <string.h>

/* One word more than the pages need, so that even a list without variables has an array. */
static void make_room(rc_pool *pool, rc_models *models, size_t count) {
    rc_reserve(pool, models->lanes, rc_words_for(count) * models->width + 1);
    rc_resize(pool, models->lanes, rc_words_for(count) * models->width);
}

void rc_models_widen(rc_pool *pool, rc_models *models, uint32_t width) {
    size_t narrow = models->width;
    if (width <= narrow)
        return;
    models->width = width;
    make_room(pool, models, models->count);
    for (size_t page = rc_words_for(models->count); page-- > 0;) {
        uint64_t *lanes = rc_models_page(models, page);
        memmove(lanes, models->lanes.items + page * narrow, narrow * sizeof *lanes);
        memset(lanes + narrow, 0, (width - narrow) * sizeof *lanes);
    }
}

uint64_t *rc_models_add(rc_pool *pool, rc_models *models) {
    make_room(pool, models, models->count + 1);
    return rc_models_page(models, models->count++ / 64);
}

void rc_models_add_copy(rc_pool *pool, rc_models *models, const rc_models *others, size_t model) {
    rc_models_widen(pool, models, others->width);
    size_t lane = models->count % 64;
    uint64_t *to = rc_models_add(pool, models);
    const uint64_t *from = rc_models_page(others, model / 64);
    for (size_t i = 0, width = others->width; i < width; i++)
        to[i] |= (from[i] >> model % 64 & 1) << lane;
}

void rc_models_add_all(rc_pool *pool, rc_models *models, const rc_models *others) {
    rc_models_widen(pool, models, others->width);
    make_room(pool, models, models->count + others->count);
    size_t width = others->width;
    for (size_t first = 0; first < others->count; first += 64) {
        size_t count = RC_MIN(others->count - first, 64);
        uint64_t used = UINT64_MAX >> (64 - count);
        size_t lane = models->count % 64;
        const uint64_t *from = rc_models_page(others, first / 64);
        uint64_t *to = rc_models_page(models, models->count / 64);
        for (size_t i = 0; i < width; i++)
            to[i] |= (from[i] & used) << lane;
        to += models->width;
        for (size_t i = 0; lane + count > 64 && i < width; i++)
            to[i] = (from[i] & used) >> (64 - lane);
        models->count += count;
    }
}
