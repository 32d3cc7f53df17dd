/* Full models in pages of 64. A page has one word for each variable and one bit, or lane, for each model,
 * so a clause is checked on 64 models at once. A zeroed list is empty. */
#ifndef RC_COUNT_HASH_ORACLE_MODELS_H
#define RC_COUNT_HASH_ORACLE_MODELS_H

#include "base/bits.h"

typedef struct rc_models {
    size_t count;
    uint32_t width; /* variables in a page; any other is false */
    rc_u64s lanes;
} rc_models;

static inline uint64_t *rc_models_page(const rc_models *models, size_t page) {
    return models->lanes.items + page * models->width;
}

static inline bool rc_models_value(const rc_models *models, size_t model, uint32_t variable) {
    return variable < models->width && rc_models_page(models, model / 64)[variable] >> model % 64 & 1;
}

static inline void rc_models_clear(rc_models *models) { models->count = models->lanes.size = 0; }

void rc_models_widen(rc_pool *pool, rc_models *models, uint32_t width);

/* Adds a model in which all is false, and returns its page; its lane is the old count modulo 64. */
uint64_t *rc_models_add(rc_pool *pool, rc_models *models);

void rc_models_add_copy(rc_pool *pool, rc_models *models, const rc_models *others, size_t model);
void rc_models_add_all(rc_pool *pool, rc_models *models, const rc_models *others);

#endif
