/* One version of a document, with all that is known of it. An edit or a new setting makes a new draft, and
 * a task writes only to the draft that it started on, so an outdated number has no way to reach the editor.
 */
#ifndef RC_PROTO_LSP_MODEL_DRAFT_H
#define RC_PROTO_LSP_MODEL_DRAFT_H

#include "proto/lsp/model/layout.h"
#include "proto/lsp/model/preferences.h"

/* An answer, in words at three lengths: for a status bar, a lens and a hover. */
typedef struct rc_finding {
    const char *brief, *title, *detail;
    const recount_value *value; /* what the library said, if it is kept */
    const char *count;          /* every digit, if a count was completed */
    uint64_t variables;         /* that it ranges over */
    bool exact, stopped, failed;
} rc_finding;

typedef enum rc_topic { RC_ASK_COUNT, RC_ASK_FIGURE, RC_ASK_SHARES, RC_ASK_SAMPLE } rc_topic;

/* Who wants an answer, and how much. Times are the loop's, in milliseconds. */
typedef struct rc_wish {
    uint64_t asker;
    uint64_t rank;  /* the highest goes first */
    uint64_t until; /* then it lapses: the editor may have scrolled on */
} rc_wish;

typedef struct rc_question {
    rc_topic topic;
    size_t subject; /* the index of a part; or the first variable, 0 for all */
    uint32_t width;
    rc_wish wish;
    bool listed, answered;
    rc_finding finding;
} rc_question;

typedef RC_VECTOR(rc_question *) rc_questions;

/* The text of another open document. */
typedef struct rc_buffer {
    const char *path, *bytes;
    size_t size;
} rc_buffer;

/* A file that a script loaded or a model imported, as it was then. */
typedef struct rc_stamp {
    const char *path;
    int64_t marks[4];
} rc_stamp;

typedef RC_VECTOR(rc_stamp) rc_stamps;
typedef RC_VECTOR(const char *) rc_names;

typedef enum rc_check_stage { RC_CHECK_SOLUTIONS, RC_CHECK_REDUNDANCY, RC_CHECK_NOTHING } rc_check_stage;

typedef struct rc_draft {
    rc_pool *pool;
    unsigned holders;
    uint64_t serial, born;
    json_int_t version;
    rc_content content;
    rc_preferences preferences;
    RC_VECTOR(rc_buffer) buffers; /* those that it may import, as they were when it was made */
    bool lost;                    /* an edit could not be applied, so the editor's text is unknown */

    const rc_layout *layout; /* NULL until it is read */
    rc_question count;       /* for a script: its last count, once it has run to the end */
    uint64_t counted;        /* when that was answered */
    rc_question **figures;   /* by part; made when first asked */
    rc_questions shares, wanted;
    rc_check_stage stage;
    rc_notes notes; /* beyond the layout's */
    rc_stamps files;
    rc_names names; /* those that a script declares */

    bool status_due, notes_due; /* the editor has not heard the latest */
} rc_draft;

/* rc_pool_root, but it fails where that returns NULL. */
rc_pool *rc_own_pool(void);

/* With one holder and no text yet. */
rc_draft *rc_draft_new(void);
rc_draft *rc_draft_hold(rc_draft *draft);

/* Accepts NULL. */
void rc_draft_drop(rc_draft *draft);

/* Takes over a pool that has no parent, unless it fails. */
void rc_draft_adopt(rc_draft *draft, rc_pool *pool);

/* Whether the formula's count is known, so that more can be asked. */
static inline bool rc_draft_is_counted(const rc_draft *draft) { return draft->count.finding.count != NULL; }

rc_question *rc_draft_figure(rc_draft *draft, size_t part);

/* The marginals of `width` variables, or with `first` 0 of all. */
rc_question *rc_draft_shares(rc_draft *draft, int32_t first, uint32_t width);

void rc_draft_want(rc_draft *draft, rc_question *question, rc_wish wish);

/* The open question that is wanted most, or NULL. */
rc_question *rc_draft_most_wanted(rc_draft *draft, uint64_t now);

rc_stamp rc_stamp_of(const char *path);
bool rc_draft_files_changed(const rc_draft *draft);

/* False only if the draft is known not to import this file. */
bool rc_draft_may_import(const rc_draft *draft, const char *path);

#endif
