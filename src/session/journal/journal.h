/* A file of every edit and option, from which a session is restored. docs/journal.md has the format. */
#ifndef RC_SESSION_JOURNAL_JOURNAL_H
#define RC_SESSION_JOURNAL_JOURNAL_H

#include "formula/change.h"
#include "session/options.h"

typedef struct rc_journal rc_journal;

typedef struct rc_restored {
    rc_formula *formula;        /* empty at first */
    rc_preferences preferences; /* the session's at first; those in the journal win */
    const char *warning;        /* or NULL */
} rc_restored;

/* Locks the file, which it makes if need be, and replays it. The file is closed with `pool`. */
rc_journal *rc_journal_open(rc_pool *pool, rc_pool *scratch, const char *path, rc_restored *state);

bool rc_journal_is_at(const rc_journal *journal, const char *path);

/* Adds a change to the next record. */
void rc_journal_note(rc_journal *journal, const rc_change *change);

/* Writes the noted changes as one record, or fails and leaves the file as it was. */
void rc_journal_write(rc_journal *journal, uint64_t revision, bool sync);
void rc_journal_forget(rc_journal *journal);

/* A record of its own, which leaves noted changes alone. */
void rc_journal_write_options(rc_journal *journal, rc_pool *scratch, uint64_t revision,
                              const rc_preferences *preferences);

/* Whether the file has grown enough to look at compacting it. */
bool rc_journal_is_due(const rc_journal *journal);

/* Replaces the file by a shorter one if that halves it. Returns what went wrong, or NULL. */
const char *rc_journal_compact(rc_journal *journal, rc_pool *scratch, const rc_formula *formula,
                               const rc_preferences *preferences);

#endif
