/* One search on two threads.
 *
 * A search with nothing to do borrows the second branch of the other's oldest open decision. One that waits
 * for such a branch borrows from within it, so its own decisions stay in force (Wagner and Calder's
 * leapfrogging, PPoPP 1993). The two work in rounds of counted ticks, and meet between them to lend branches
 * and exchange nodes. So the circuit does not depend on timing, nor on whether a round had a second thread.
 */
#ifndef RC_COUNT_EXACT_SEARCH_TEAM_H
#define RC_COUNT_EXACT_SEARCH_TEAM_H

#include "count/exact/search/compiler.h"

typedef struct rc_team rc_team;

/* Gives a helper to a search that is below its top. The helper copies the circuit, so it doubles the memory.
 * The team lives in a pool of its own, below the search's. */
rc_team *rc_team_new(rc_compiler *leader);

/* The leader's ticks gain what the slower of the two took, or their sum without a second thread. */
void rc_team_round(rc_team *team, bool second_thread);

/* The leader goes on alone. Accepts NULL. */
void rc_team_free(rc_team *team);

#endif
