/* What it takes to undo the latest edits. An edit only notes what it adds and what it overwrites, which costs
 * a copy of its literals. The work falls on the undo: it makes the formula as it was, to be loaded like a
 * file. So neither the store nor the journal knows of undoing, and the caches keep all that the two formulas
 * share. */
#ifndef RC_SESSION_HISTORY_H
#define RC_SESSION_HISTORY_H

#include "formula/change.h"

typedef struct rc_history rc_history;

rc_history *rc_history_new(rc_pool *pool);

/* An edit is a start, a note before and an accept after each of its changes, and a commit, which cannot fail.
 * What is not accepted, or not committed, is forgotten. */
void rc_history_start(rc_history *history, const rc_formula *formula);
void rc_history_note(rc_history *history, const rc_formula *formula, const rc_change *change);
void rc_history_accept(rc_history *history);
void rc_history_commit(rc_history *history, const rc_formula *formula);

/* The change that takes back the newest edit in force. Fails with `absent` if there is none. */
rc_change rc_history_inverse(const rc_history *history, rc_pool *pool, const rc_formula *formula);

/* After that change has been made. */
void rc_history_drop(rc_history *history);

#endif
