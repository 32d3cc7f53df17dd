/* What the word before the cursor could become: a command, an option or its value, a path, or a name. */
#ifndef RC_CLI_REPL_COMPLETE_H
#define RC_CLI_REPL_COMPLETE_H

#include "base/vector.h"

#include <recount/recount.h>

typedef struct rc_candidate {
    const char *word;  /* as it is typed, with any quotes */
    const char *label; /* as it is listed */
    bool unfinished;   /* a folder, or a key with its `=`: no blank follows */
} rc_candidate;

typedef struct rc_completion {
    size_t start;                       /* a candidate replaces the line from this byte on */
    RC_VECTOR(rc_candidate) candidates; /* sorted */
    const char *shared;                 /* the start that all have in common; NULL if it adds nothing */
} rc_completion;

/* `line` ends at the cursor. Fails only for memory. */
rc_completion rc_complete(rc_pool *pool, const recount_session *session, const char *line, size_t size);

#endif
