/* One stream of trials through a program, a block at a time, and the memory of earlier streams.
 *
 * A conjunct only takes hits away. So after an edit that adds some, only the words that had a hit are run
 * again, and the stream goes on where it ended. The hits are those that a new session would find. */
#ifndef RC_COUNT_SIMULATE_TRIALS_H
#define RC_COUNT_SIMULATE_TRIALS_H

#include "count/query.h"
#include "count/simulate/kernel.h"

/* All words before `end` in which these conjuncts have a hit. */
typedef struct rc_hit_list {
    uint64_t stream, weights;
    rc_u32s conjuncts;
    size_t fixed; /* how many are inputs */
    rc_u64s words;
    uint64_t end;
} rc_hit_list;

/* Zeroed but for its pool, it is empty. */
typedef struct rc_hit_cache {
    rc_pool *pool;
    rc_hit_list lists[4]; /* the newest first */
} rc_hit_cache;

typedef struct rc_trials {
    rc_block block;
    rc_kernel *kernel;
    uint64_t toss_ticks;
    uint64_t next_word;
    rc_u64s known; /* words to run before that */
    size_t next_known;
    rc_hit_cache *cache; /* whose first list it fills, or NULL */
} rc_trials;

/* Both live in the query's pool. The second goes through the assignments of the inputs in order, and then
 * repeats them. */
rc_trials rc_trials_random(const rc_query *query, const rc_program *program, uint64_t stream);
rc_trials rc_trials_exhaustive(const rc_query *query, const rc_program *program);

/* Before the first block: starts from the best list that there is, and keeps a new one. */
void rc_trials_resume(rc_trials *trials, rc_hit_cache *cache, const rc_query *query, rc_lits conjuncts,
                      uint64_t stream);

/* Runs the next block, whose words rise. Returns how many of its first words were known to have had hits. */
size_t rc_trials_run(rc_trials *trials, rc_ticks *ticks);

static inline uint64_t rc_trials_output(const rc_trials *trials, size_t output, size_t word) {
    return trials->block.results[output * RC_BLOCK_WORDS + word];
}

/* The most ticks that a block of fair coins takes. */
uint64_t rc_block_ticks(const rc_program *program);

#endif
