#include "count/simulate/trials.h"

#include <string.h>

/* For a whole block, with AVX2. Every kernel counts the same, so that all give the same replies. */
enum { GATE_TICKS = 2, FAIR_TICKS = 10, BIASED_TICKS = 300, BLOCK_TICKS = 100, OUTPUT_TICKS = 4 };

static rc_trials with_coins(const rc_query *query, const rc_program *program, const rc_coin *coins) {
    char *room =
        rc_reallocate(query->pool, NULL, (size_t)program->slots + 1, RC_BLOCK_WORDS * sizeof(uint64_t));
    rc_trials trials = {{.program = program,
                         .coins = coins,
                         .slots = (uint64_t *)(void *)(room + -(uintptr_t)room % RC_KERNEL_ALIGNMENT),
                         .results = rc_new(query->pool, uint64_t, program->outputs.size * RC_BLOCK_WORDS)},
                        .kernel = rc_kernel_choose(query->settings.simd)};
    for (size_t i = 0; i < program->inputs.size; i++)
        trials.toss_ticks += coins[i].kind == RC_COIN_BIASED ? BIASED_TICKS : FAIR_TICKS;
    return trials;
}

rc_trials rc_trials_random(const rc_query *query, const rc_program *program, uint64_t stream) {
    rc_coin *coins = rc_new(query->pool, rc_coin, program->inputs.size);
    for (size_t i = 0; i < program->inputs.size; i++)
        coins[i] = rc_coin_new(query->working, program->inputs.items[i], stream, query->pool);
    return with_coins(query, program, coins);
}

rc_trials rc_trials_exhaustive(const rc_query *query, const rc_program *program) {
    rc_coin *coins = rc_new(query->pool, rc_coin, program->inputs.size);
    for (size_t i = 0; i < program->inputs.size; i++)
        coins[i] = (rc_coin){RC_COIN_DIGIT, i, {0}};
    return with_coins(query, program, coins);
}

static bool includes(rc_lits sorted, const rc_u32s *subset) {
    size_t found = 0;
    for (size_t i = 0; i < sorted.size && found < subset->size; i++)
        found += sorted.items[i] == subset->items[found];
    return found == subset->size;
}

static void move_to_front(rc_hit_cache *cache, size_t index) {
    rc_hit_list moved = cache->lists[index];
    memmove(cache->lists + 1, cache->lists, index * sizeof moved);
    cache->lists[0] = moved;
}

/* A fixed input changes the trials themselves, so a list must have the same ones. */
void rc_trials_resume(rc_trials *trials, rc_hit_cache *cache, const rc_query *query, rc_lits conjuncts,
                      uint64_t stream) {
    size_t fixed = trials->block.program->fixed.size;
    uint64_t weights = query->working->question.weights;
    const rc_hit_list *best = NULL;
    for (const rc_hit_list *list = cache->lists; list < cache->lists + RC_COUNT_OF(cache->lists); list++)
        if (list->end > (best ? best->end : 0) && list->stream == stream && list->weights == weights &&
            list->fixed == fixed && includes(conjuncts, &list->conjuncts))
            best = list;
    if (best) {
        rc_assign(query->pool, trials->known, best->words.items, best->words.size);
        trials->next_word = best->end;
        move_to_front(cache, (size_t)(best - cache->lists));
    }
    if (!best || cache->lists[0].conjuncts.size < conjuncts.size)
        move_to_front(cache, RC_COUNT_OF(cache->lists) - 1);
    rc_hit_list *own = cache->lists;
    own->end = own->words.size = 0;
    own->stream = stream;
    own->weights = weights;
    own->fixed = fixed;
    rc_assign(cache->pool, own->conjuncts, conjuncts.items, conjuncts.size);
    trials->cache = cache;
}

static void keep_hits(const rc_trials *trials, const rc_tuning *tuning) {
    rc_hit_list *list = trials->cache->lists;
    if (list->words.size >= tuning->kept_hit_words)
        return;
    for (size_t i = 0; i < RC_BLOCK_WORDS; i++)
        if (rc_trials_output(trials, 0, i) != 0)
            rc_push(trials->cache->pool, list->words, trials->block.words[i]);
    list->end =
        trials->next_known < trials->known.size ? trials->known.items[trials->next_known] : trials->next_word;
}

size_t rc_trials_run(rc_trials *trials, rc_ticks *ticks) {
    const rc_program *program = trials->block.program;
    size_t known = RC_MIN(trials->known.size - trials->next_known, RC_BLOCK_WORDS);
    for (size_t i = 0; i < RC_BLOCK_WORDS; i++)
        trials->block.words[i] = i < known ? trials->known.items[trials->next_known++] : trials->next_word++;
    size_t length = trials->kernel(&trials->block);
    ticks->spent +=
        BLOCK_TICKS + GATE_TICKS * length + trials->toss_ticks * length / (program->instructions.size + 1);
    ticks->spent += length == program->instructions.size ? OUTPUT_TICKS * program->outputs.size : 0;
    if (trials->cache)
        keep_hits(trials, ticks->tuning);
    return known;
}

uint64_t rc_block_ticks(const rc_program *program) {
    return BLOCK_TICKS + GATE_TICKS * program->instructions.size + FAIR_TICKS * program->inputs.size +
           OUTPUT_TICKS * program->outputs.size;
}
