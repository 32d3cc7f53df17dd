/* How `auto` shares counted work between the engines. */
#ifndef RC_SESSION_AUTO_SCHEDULE_H
#define RC_SESSION_AUTO_SCHEDULE_H

#include "count/query.h"

/* Which engine answered last, for which constraints, and the work that it has needed for them. */
typedef struct rc_record {
    rc_method winner; /* RC_METHOD_AUTO if none yet */
    uint64_t most_work, last_work;
    unsigned slow_counts; /* in a row, since the loser last had a chance */
    rc_ranges ids;
} rc_record;

typedef struct rc_schedule {
    uint64_t exact_alone; /* work before hashing starts */
    uint64_t hash_alone;  /* work before compiling goes on */
    double exact_share;   /* from then on, its work for each unit of hashing */
    bool settled;         /* compiling has won before */
    size_t loose_width;   /* with so many hashed variables the formula is no circuit */
    uint64_t encore;      /* work that compiling such a formula gets, even if hashing is through sooner */
} rc_schedule;

/* Forgets the record if the formula has become another. */
rc_schedule rc_schedule_for(rc_record *record, const rc_query *query);

/* The share once it is known how many variables are hashed. */
double rc_schedule_share(const rc_schedule *schedule, size_t hashed);

void rc_record_win(rc_pool *pool, rc_record *record, const rc_query *query, rc_method winner, uint64_t work);

#endif
