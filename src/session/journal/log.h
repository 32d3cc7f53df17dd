/* A locked file of checksummed records, which only grows or is replaced whole. */
#ifndef RC_SESSION_JOURNAL_LOG_H
#define RC_SESSION_JOURNAL_LOG_H

#include "base/ranges.h"

/* The bytes before the first record, and those of a record that are not its content. */
enum { RC_LOG_HEADER = 20, RC_LOG_FRAME = 25 };

typedef struct rc_log {
    const char *label; /* the path as it was given */
    const char *path;  /* with links resolved */
    int descriptor;    /* closed when the log is freed */
    uint64_t size;
    bool outdated;  /* its header has an earlier version, which the next record raises */
    bool ragged;    /* there are bytes after `size`, to be cut off before the next record */
    bool temporary; /* it is deleted when freed */
} rc_log;

typedef struct rc_log_record {
    uint64_t revision;
    const char *content;
    size_t size;
} rc_log_record;

typedef struct rc_log_reader {
    rc_log *log;
    const char *bytes;
    size_t size;
} rc_log_reader;

/* Refuses a file that is in use or is no log. An empty one becomes a log. */
rc_log *rc_log_open(rc_pool *pool, const char *path);

bool rc_log_is_at(const rc_log *log, const char *path);

rc_log_reader rc_log_read(rc_pool *pool, rc_log *log);

/* Reads the record at `log->size` and moves that on. False at the end, where the log is ragged if its last
 * record is torn. Fails with `format` for other damage. */
bool rc_log_next(rc_log_reader *reader, rc_log_record *record);

__attribute__((noreturn)) void rc_log_refuse(const rc_log *log, uint64_t offset, const char *cause);

/* Cuts off a ragged end. */
void rc_log_trim(rc_log *log);

/* Appends the whole record, or fails and appends nothing. */
void rc_log_append(rc_log *log, rc_log_record record, bool sync);

/* Deletes the successor that a killed process may have left, and returns its path. */
const char *rc_log_clear_successor(rc_pool *pool, const rc_log *log);

/* An empty log beside another, to replace it. */
rc_log *rc_log_successor(rc_pool *pool, const rc_log *log);

/* Appends whole records of another log. */
void rc_log_copy(rc_log *log, const rc_log *from, rc_range bytes);

/* Atomically, also across a power cut. */
void rc_log_replace(rc_log *log, rc_log *successor);

#endif
