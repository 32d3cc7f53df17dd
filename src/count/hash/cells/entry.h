/* All that is cached for one choice of hashed variables: a chain of frames, and the rounds that follow it.
 * Each frame is a formula with assumptions that only adds to the one before. */
#ifndef RC_COUNT_HASH_CELLS_ENTRY_H
#define RC_COUNT_HASH_CELLS_ENTRY_H

#include "count/hash/cells/round.h"

typedef struct rc_frame {
    uint64_t serial;
    size_t scopes; /* open when it was made */
    rc_ranges ids;
    rc_u32s assumptions;  /* sorted literals */
    rc_bitset mentioned;  /* by its constraints */
    rc_bitset determined; /* by the hashed variables, given its constraints */
} rc_frame;

typedef struct rc_cache_entry {
    rc_pool *pool;
    bool dnf;
    bool counted; /* it has had cached rounds, even if memory dropped them: what is hashed must not depend on
                     the rows */
    rc_u32s hashed;    /* by column */
    rc_i32s originals; /* the same, by the user's numbers */
    rc_bitset is_hashed;
    size_t joined;       /* of the hashed ones, how many came after the support was chosen */
    uint32_t guess;      /* about log2 of the last count, or RC_NO_LEVEL */
    double point_ticks;  /* about what one costs, as the pilots found */
    double cheap_points; /* how many a count can afford, as the pilots found */
    double few_points; /* more than the question that it was made for seems to have, if that is cheap; or 0 */
    RC_VECTOR(rc_frame) frames;
    RC_VECTOR(rc_round *) rounds;
    rc_ranges difference;
    rc_constraint_list added;
} rc_cache_entry;

/* An entry with a pool of its own and no frame yet. */
rc_cache_entry *rc_entry_new(rc_pool *pool, const rc_working *working, const rc_u32s *hashed, bool dnf);

/* Puts a copy of a frame on top of the chain, as it is. */
rc_frame *rc_entry_append(rc_cache_entry *entry, const rc_frame *frame);

/* How many of the frames the formula with these sorted assumptions only adds to. */
size_t rc_entry_ancestors(const rc_cache_entry *entry, const rc_working *working, const rc_u32s *assumptions);

/* Leaves all frames but the first `count`. */
void rc_entry_retreat(rc_cache_entry *entry, size_t count);

/* Enters a frame for these constraints and assumptions, unless the last is that already or has others. */
void rc_entry_advance(rc_cache_entry *entry, const rc_working *working, const rc_tuning *tuning,
                      const rc_ranges *ids, const rc_u32s *assumptions);

/* Appends a round without points. */
rc_round *rc_entry_add_round(rc_cache_entry *entry, uint64_t seed);

void rc_entry_drop_rounds(rc_cache_entry *entry);

#endif
