#include "count/simulate/tally.h"

rc_hit_tally rc_tally_new(rc_pool *pool, rc_trials trials, uint64_t wanted, uint64_t last_trial) {
    const rc_u32s *outputs = &trials.block.program->outputs;
    rc_hit_tally tally = {trials, wanted, last_trial, .lines = rc_new(pool, rc_tally_line, outputs->size),
                          .open = outputs->size};
    for (size_t line = 1; line < outputs->size; line++)
        if (outputs->items[line] == RC_NONE)
            rc_tally_close(&tally, line, RC_LINE_LOOSE);
    return tally;
}

void rc_tally_close(rc_hit_tally *tally, size_t line, rc_line_state state) {
    tally->open -= tally->lines[line].state == RC_LINE_OPEN;
    tally->lines[line].state = state;
}

static void count_word(rc_hit_tally *tally, size_t index, uint64_t hits, uint64_t word) {
    rc_tally_line *line = &tally->lines[index];
    if (hits == 0 || line->state != RC_LINE_OPEN)
        return;
    uint64_t count = (uint64_t)__builtin_popcountll(hits);
    for (; count > tally->wanted - line->hits; count--)
        hits &= UINT64_MAX >> __builtin_clzll(hits) >> 1;
    line->hits += count;
    line->trials = 64 * word + 64 - (uint64_t)__builtin_clzll(hits);
    if (line->hits == tally->wanted)
        rc_tally_close(tally, index, RC_LINE_FULL);
}

void rc_tally_advance(rc_hit_tally *tally, rc_ticks *ticks) {
    const rc_block *block = &tally->trials.block;
    size_t known = rc_trials_run(&tally->trials, ticks);
    size_t lines = block->program->outputs.size;
    for (size_t i = 0; i < RC_BLOCK_WORDS && 64 * block->words[i] < tally->last_trial; i++) {
        uint64_t left = tally->last_trial - 64 * block->words[i];
        uint64_t hits = rc_trials_output(&tally->trials, 0, i) & UINT64_MAX >> (64 - RC_MIN(left, 64));
        if (hits == 0)
            continue;
        uint64_t before = tally->lines[0].hits;
        for (size_t line = 0; line < lines; line++) {
            uint64_t own = hits & rc_trials_output(&tally->trials, line, i);
            tally->lines[line].missed |= own != hits;
            count_word(tally, line, own, block->words[i]);
        }
        tally->reused += i < known ? tally->lines[0].hits - before : 0;
        ticks->spent += 2 * lines;
    }
    tally->passed = 64 * (block->words[RC_BLOCK_WORDS - 1] + 1);
}
