/* Chooses the variables to hash: an independent support, minimised as far as that pays.
 *
 * A pilot looks for the first empty cell under rows of its own. While it finds that hard, and as long as the
 * count promises to cost more, definability queries get as much work. All of it runs on a new oracle and
 * follows counted work, so the choice cannot depend on the rows that count, nor on where a turn ends. Rows
 * over a support give the same cells as rows over all it determines, and are shorter (Ivrii, Malik, Meel and
 * Vardi, Constraints 2016). */
#ifndef RC_COUNT_HASH_CELLS_SUPPORT_H
#define RC_COUNT_HASH_CELLS_SUPPORT_H

#include "count/hash/cells/level.h"
#include "prepare/padoa.h"

typedef struct rc_support {
    rc_u32s hashed;       /* by rising original number */
    rc_ranges ids;        /* of the lasting constraints */
    rc_bitset determined; /* by the hashed variables, given the lasting constraints */
    rc_bitset mentioned;  /* by the lasting constraints */
    uint32_t guess;       /* about log2 of the count, or RC_NO_LEVEL */
    rc_cell_size bound;   /* the best that a pilot has seen, times that pilot's share of the risk */

    rc_pool *pool, *padoa_pool;
    const rc_working *working;
    rc_oracle *oracle;
    rc_u32s assumptions, tried;
    rc_i32s originals;
    rc_round *pilot;
    rc_padoa *padoa;
    uint64_t pilots;
    uint64_t turn;                   /* ticks for each search of the pilot */
    uint64_t pilot_ticks;            /* of its present run */
    bool minimising, pilot_finished; /* the stage; whether the pilot before it got to its end */
    uint64_t allowance;              /* of the minimising */
    uint64_t literals;
    uint64_t point_ticks; /* about what one point costs, by the last pilot; at least a look at each literal */
} rc_support;

/* Finds what units, equivalences and gates give. `oracle` is new. Variables in `preferred` are kept where
 * there is a choice. */
rc_support *rc_support_new(rc_pool *pool, rc_oracle *oracle, const rc_oracle_input *input,
                           const rc_u32s *preferred);

/* Minimises further; `points` is how many the query will have to find. Returns false if halted, and can then
 * be called again for the same question. */
bool rc_support_finish(rc_support *support, const rc_query *query, rc_ticks *ticks, double points);

#endif
