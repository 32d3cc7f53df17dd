#include "count/hash/inspect.h"

static uint32_t complete_in(const rc_round *round, uint64_t frame) {
    uint32_t level = RC_NO_LEVEL;
    for (size_t i = 0; i < round->complete.size && round->complete.items[i].frame <= frame; i++)
        level = round->complete.items[i].level;
    return level;
}

static void list_keys(rc_pool *pool, const rc_round *round, uint64_t frame, rc_cell_view *cell) {
    rc_u64s certain = {0};
    rc_u64s doubtful = {0};
    for (size_t i = 0; i < round->points.size; i++) {
        const rc_point *point = &round->points.items[i];
        rc_u64s *keys = point->holds_until >= frame ? &certain : &doubtful;
        if (point->depth >= cell->level && point->fails_from > frame)
            rc_append(pool, *keys, rc_round_key(round, i), cell->words);
    }
    cell->certain = certain.items;
    cell->certain_count = certain.size / cell->words;
    cell->doubtful = doubtful.items;
    cell->doubtful_count = doubtful.size / cell->words;
}

static rc_i32s original_literals(rc_pool *pool, const rc_working *working, const rc_u32s *literals) {
    rc_i32s originals = {0};
    for (size_t i = 0; i < literals->size; i++) {
        int32_t variable = rc_working_original(working, rc_lit_variable(literals->items[i]));
        rc_push(pool, originals, rc_lit_negated(literals->items[i]) ? -variable : variable);
    }
    return originals;
}

void rc_cells_inspect(const rc_cells *cells, const rc_working *working, const rc_formula *formula,
                      rc_pool *pool, void (*visit)(void *context, const rc_cell_view *cell), void *context) {
    const rc_cache_entry *entry;
    for (size_t index = 0; (entry = rc_cells_entry(cells, index)); index++)
        for (const rc_frame *frame = entry->frames.items; frame <= &rc_last(entry->frames); frame++) {
            if (entry->dnf != rc_formula_is_dnf(formula) ||
                !rc_ranges_equal(&frame->ids, rc_formula_constraints(formula)))
                continue;
            rc_i32s assumptions = original_literals(pool, working, &frame->assumptions);
            for (size_t i = 0; i < entry->rounds.size; i++) {
                const rc_round *round = entry->rounds.items[i];
                rc_cell_view cell = {.assumptions = assumptions.items,
                                     .assumption_count = assumptions.size,
                                     .hashed = entry->originals.items,
                                     .hashed_count = entry->originals.size,
                                     .words = round->rows.words,
                                     .rows = round->rows.bits.items,
                                     .level = complete_in(round, frame->serial)};
                if (cell.level == RC_NO_LEVEL)
                    continue;
                list_keys(pool, round, frame->serial, &cell);
                visit(context, &cell);
            }
        }
}
