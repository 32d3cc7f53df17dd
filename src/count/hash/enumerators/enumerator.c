#include "count/hash/enumerators/enumerator.h"

#include <string.h>

void rc_found_move(rc_pool *pool, rc_found *to, rc_found *from) {
    rc_append(pool, to->keys, from->keys.items, from->keys.size);
    rc_models_add_all(pool, &to->models, &from->models);
    from->keys.size = 0;
    rc_models_clear(&from->models);
}

const uint64_t *rc_enumerator_record(rc_enumerator *enumerator, const int8_t *values) {
    const rc_problem *problem = enumerator->problem;
    rc_found *found = &enumerator->found;
    rc_models_widen(enumerator->pool, &found->models, problem->width);
    size_t lane = found->models.count % 64;
    uint64_t *page = rc_models_add(enumerator->pool, &found->models);
    const rc_u32s *outer = &problem->encoding->outer;
    for (size_t i = 0; i < outer->size; i++)
        page[outer->items[i]] |= (uint64_t)(values[2 * i] > 0) << lane;
    size_t start = found->keys.size;
    rc_resize(enumerator->pool, found->keys, start + rc_words_for(problem->hashed.size + 1));
    uint64_t *key = found->keys.items + start;
    for (size_t i = 0; i < problem->hashed.size; i++)
        key[i / 64] |= (uint64_t)(values[rc_lit_of(problem->hashed.items[i], false)] > 0) << i % 64;
    rc_bit_set(key, problem->hashed.size);
    enumerator->ticks.spent += 4 * (5 + (outer->size + problem->hashed.size) / 8);
    return key;
}

void rc_enumerator_write_rows(rc_enumerator *enumerator, const rc_region *region, rc_matrix *matrix) {
    const rc_rows *rows = region->rows;
    for (uint32_t i = 0; i < region->level; i++) {
        uint64_t *row = rc_matrix_add_row(enumerator->pool, matrix);
        memcpy(row, rc_rows_at(rows, i), rows->words * sizeof *row);
        bool constant = rc_bit(row, rows->columns) != rc_region_flips(region, i);
        rc_bit_clear(row, rows->columns);
        if (constant)
            rc_bit_set(row, matrix->columns);
    }
}
