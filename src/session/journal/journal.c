/* Compaction needs no history from the store. The journal knows which of its records still matter: not
 * those of a closed scope, nor those that a later `load` in their scope has replaced. It copies these, and
 * for the innermost scope writes one `load` of the formula in force if that is shorter. */
#include "session/journal/journal.h"

#include "base/error.h"
#include "formula/edit.h"
#include "session/journal/codec.h"
#include "session/journal/log.h"

#include <inttypes.h>
#include <string.h>

enum { SLACK_BYTES = 1 << 18, KEPT_BUFFER_BYTES = 1 << 16 };

/* What a record does to the records before it. */
typedef struct effect {
    rc_change_kind kind; /* LOAD if it has one, else that of its last change; 0 if it has none */
    size_t scopes;
} effect;

struct rc_journal {
    rc_pool *pool;
    rc_log *log;
    rc_ranges live; /* the bytes of the records that matter */
    uint64_t live_bytes;
    rc_ranges pushes; /* for each open scope, the place of its `push` among the live bytes */
    rc_chars noted;
    size_t noted_size; /* a change whose encoding failed leaves bytes after this */
    effect noted_effect;
    uint64_t due_size;
    size_t shallowest; /* the fewest scopes that were open since the last look at compacting */
};

/* ---- Which records matter */

static void include(effect *sum, const rc_change *change) {
    if (sum->kind != RC_CHANGE_LOAD)
        *sum = (effect){change->kind, change->scopes};
}

static uint64_t outer_bytes(const rc_journal *journal) {
    return journal->pushes.size > 0 ? rc_last(journal->pushes).end : 0;
}

static void keep_first(rc_journal *journal, uint64_t bytes) {
    while (journal->live_bytes > bytes) {
        rc_range *last = &rc_last(journal->live);
        uint64_t cut = RC_MIN(journal->live_bytes - bytes, last->end - last->first);
        journal->live_bytes -= cut;
        last->end -= cut;
        journal->live.size -= last->end == last->first;
    }
}

/* After this, `account` cannot fail. */
static void make_room(rc_journal *journal) {
    rc_reserve(journal->pool, journal->live, journal->live.size + 1);
    rc_reserve(journal->pool, journal->pushes, journal->pushes.size + 1);
}

/* For the log's last record, which begins at `start`. */
static void account(rc_journal *journal, uint64_t start, effect record) {
    rc_ranges *pushes = &journal->pushes;
    uint64_t bytes = journal->log->size - start;
    if (record.kind == RC_CHANGE_RESET) {
        pushes->size = 0;
        keep_first(journal, 0);
    } else if (record.kind == RC_CHANGE_POP && record.scopes > 0) {
        pushes->size -= record.scopes;
        keep_first(journal, pushes->items[pushes->size].first);
    } else if (record.kind != 0) {
        if (record.kind == RC_CHANGE_LOAD)
            keep_first(journal, outer_bytes(journal));
        if (record.kind == RC_CHANGE_PUSH)
            pushes->items[pushes->size++] = (rc_range){journal->live_bytes, journal->live_bytes + bytes};
        rc_ranges_add(journal->pool, &journal->live, start, start + bytes);
        journal->live_bytes += bytes;
    }
    journal->shallowest = RC_MIN(journal->shallowest, pushes->size);
}

static void schedule(rc_journal *journal, uint64_t size) {
    journal->due_size = size + size / 2 + SLACK_BYTES;
    journal->shallowest = journal->pushes.size;
}

/* ---- Writing */

void rc_journal_note(rc_journal *journal, const rc_change *change) {
    journal->noted.size = journal->noted_size;
    rc_encode_change(journal->pool, &journal->noted, change);
    /* A `load` lets compaction drop the records before it, which the changes before it may need. */
    if (change->kind == RC_CHANGE_LOAD && journal->noted_size > 0) {
        journal->noted.size -= journal->noted_size;
        memmove(journal->noted.items, journal->noted.items + journal->noted_size, journal->noted.size);
    }
    journal->noted_size = journal->noted.size;
    include(&journal->noted_effect, change);
}

void rc_journal_forget(rc_journal *journal) {
    if (journal->noted.capacity > KEPT_BUFFER_BYTES)
        rc_release(journal->noted);
    journal->noted_size = 0;
    journal->noted_effect = (effect){0};
}

void rc_journal_write(rc_journal *journal, uint64_t revision, bool sync) {
    uint64_t start = journal->log->size;
    make_room(journal);
    rc_log_append(journal->log, (rc_log_record){revision, journal->noted.items, journal->noted_size}, sync);
    account(journal, start, journal->noted_effect);
    rc_journal_forget(journal);
}

static rc_log_record options_record(rc_pool *scratch, uint64_t revision, const rc_preferences *preferences) {
    rc_chars bytes = {0};
    rc_encode_options(scratch, &bytes, preferences);
    return (rc_log_record){revision, bytes.items, bytes.size};
}

void rc_journal_write_options(rc_journal *journal, rc_pool *scratch, uint64_t revision,
                              const rc_preferences *preferences) {
    rc_log_append(journal->log, options_record(scratch, revision, preferences), preferences->options.sync);
}

bool rc_journal_is_at(const rc_journal *journal, const char *path) {
    return rc_log_is_at(journal->log, path);
}

/* ---- Compacting */

/* Only the innermost scope can be summed up, so it waits a while for the scopes opened lately to close. */
bool rc_journal_is_due(const rc_journal *journal) {
    bool shallow = journal->pushes.size <= journal->shallowest;
    return journal->log->size >= (shallow ? 1 : 2) * journal->due_size;
}

typedef struct compaction {
    rc_journal *journal;
    rc_pool *scratch;
    const rc_formula *formula;
    const rc_preferences *preferences;
} compaction;

static rc_log_record snapshot_record(rc_pool *scratch, const rc_formula *formula) {
    rc_source source;
    rc_chars bytes = {0};
    rc_formula_export(scratch, formula, &source);
    rc_encode_change(scratch, &bytes, &(rc_change){RC_CHANGE_LOAD, .source = &source});
    return (rc_log_record){rc_formula_revision(formula), bytes.items, bytes.size};
}

static void copy_first(rc_log *successor, const rc_journal *journal, uint64_t bytes) {
    for (size_t i = 0; bytes > 0; i++) {
        rc_range run = journal->live.items[i];
        run.end = RC_MIN(run.end, run.first + bytes);
        rc_log_copy(successor, journal->log, run);
        bytes -= run.end - run.first;
    }
}

static void compact(void *context) {
    const compaction *job = context;
    rc_journal *journal = job->journal;
    rc_log_record snapshot = snapshot_record(job->scratch, job->formula);
    uint64_t summed_up = outer_bytes(journal) + snapshot.size + RC_LOG_FRAME;
    bool summing = summed_up < journal->live_bytes;
    uint64_t bytes = summing ? summed_up : journal->live_bytes;
    if (2 * bytes > journal->log->size)
        return;
    make_room(journal);
    rc_log *successor = rc_log_successor(job->scratch, journal->log);
    copy_first(successor, journal, summing ? outer_bytes(journal) : bytes);
    if (summing)
        rc_log_append(successor, snapshot, false);
    rc_log_append(successor, options_record(job->scratch, snapshot.revision, job->preferences), false);
    rc_log_replace(journal->log, successor);
    journal->live.size = 0;
    journal->live_bytes = bytes;
    rc_ranges_add(journal->pool, &journal->live, RC_LOG_HEADER, RC_LOG_HEADER + bytes);
}

const char *rc_journal_compact(rc_journal *journal, rc_pool *scratch, const rc_formula *formula,
                               const rc_preferences *preferences) {
    rc_error error;
    recount_status status =
        rc_protect(compact, &(compaction){journal, scratch, formula, preferences}, &error);
    schedule(journal, journal->log->size);
    return status == RECOUNT_OK ? NULL
                                : rc_format(scratch, "the journal was not compacted: %s", error.message);
}

/* ---- Restoring */

typedef struct replay {
    rc_restored *state;
    rc_decoder decoder;
    effect sum;
} replay;

static void replay_record(void *context) {
    replay *job = context;
    rc_decoder *decoder = &job->decoder;
    rc_formula_begin(job->state->formula);
    while (decoder->next < decoder->end) {
        if (*decoder->next == RC_OPTION_ENTRY) {
            rc_decode_option(decoder, &job->state->preferences);
            continue;
        }
        rc_change change = rc_decode_change(decoder);
        if (rc_change_moves_scopes(change.kind) && (job->sum.kind != 0 || decoder->next < decoder->end))
            rc_fail(RECOUNT_ERROR_FORMAT, "it opens or closes a scope among other edits");
        rc_change_apply(job->state->formula, &change);
        include(&job->sum, &change);
    }
    rc_formula_commit(job->state->formula);
}

static void replay_log(rc_journal *journal, rc_pool *scratch, rc_restored *state) {
    rc_log_reader reader = rc_log_read(scratch, journal->log);
    uint64_t start = journal->log->size;
    for (rc_log_record record; rc_log_next(&reader, &record); start = journal->log->size) {
        replay job = {state, .decoder = {rc_pool_new(scratch), record.content, record.content + record.size}};
        rc_error error;
        if (rc_protect(replay_record, &job, &error) == RECOUNT_ERROR_MEMORY)
            rc_fail_again(&error);
        if (error.status != RECOUNT_OK)
            rc_log_refuse(journal->log, start, error.message);
        rc_pool_free(job.decoder.pool);
        rc_formula_set_revision(state->formula, record.revision);
        make_room(journal);
        account(journal, start, job.sum);
    }
}

rc_journal *rc_journal_open(rc_pool *pool, rc_pool *scratch, const char *path, rc_restored *state) {
    bool has_own_options = options_record(scratch, 0, &state->preferences).size > 0;
    rc_journal *journal = rc_new(pool, rc_journal, 1);
    journal->pool = pool;
    journal->log = rc_log_open(pool, path);
    replay_log(journal, scratch, state);
    if (journal->log->ragged)
        state->warning = rc_format(scratch,
                                   "the last record of the journal %s, at byte %" PRIu64
                                   ", was not written in full and has been dropped",
                                   path, journal->log->size);
    rc_log_clear_successor(scratch, journal->log);
    rc_log_trim(journal->log);
    if (has_own_options)
        rc_journal_write_options(journal, scratch, rc_formula_revision(state->formula), &state->preferences);
    schedule(journal, journal->live_bytes);
    return journal;
}
