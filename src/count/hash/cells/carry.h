/* Carries a round's points and cells from one formula to the next, without a SAT call. A constraint only
 * removes solutions, so a complete cell stays complete once its models are checked against it; and taking
 * constraints back leaves every model a model. */
#ifndef RC_COUNT_HASH_CELLS_CARRY_H
#define RC_COUNT_HASH_CELLS_CARRY_H

#include "count/hash/cells/round.h"

/* Enters a new frame that adds these constraints. `determined` has the variables whose values a point fixes
 * in the frame that is left. */
void rc_round_advance(rc_round *round, uint64_t frame, const rc_constraint_list *added,
                      const rc_bitset *determined);

/* Goes back to an earlier frame of the chain. */
void rc_round_retreat(rc_round *round, uint64_t frame);

/* Fills an empty round with the models of another, placed anew: `hashed` has the dense variable of each
 * column. They hold where they held; no cell is complete. */
void rc_round_adopt(rc_round *round, const rc_round *other, const rc_u32s *hashed);

/* The same from a formula that has nothing to do with the chain: each model is checked against all the
 * constraints of the first frame, and is only a hint if it fails. */
void rc_round_adopt_checked(rc_round *round, const rc_round *other, const rc_u32s *hashed,
                            const rc_constraint_list *constraints);

/* Drops the points that no complete cell of the chain needs or is about to, once they have piled up. */
void rc_round_prune(rc_round *round, const rc_tuning *tuning);

#endif
