/* Karp and Luby's trials. Each variable's two weights are divided by their sum, which makes them chances. */
#ifndef RC_COUNT_DNF_TRIALS_H
#define RC_COUNT_DNF_TRIALS_H

#include "base/random.h"
#include "count/query.h"
#include "prepare/solution.h"

/* A number from 0 to 1, with the first 64 bits after its point. */
typedef struct rc_chance {
    mpf_ptr value;
    uint64_t first_word;
    bool certain;
} rc_chance;

typedef struct rc_weighed_variable {
    mpf_ptr chances[2]; /* of being true, and false; NULL outside the projection */
    rc_chance rare;     /* the smaller of them, which rounding cannot swallow */
    bool rare_value;
    bool value;
    uint64_t drawn; /* the last trial that gave it a value */
} rc_weighed_variable;

typedef struct rc_weighed_term {
    uint64_t end;   /* of its tickets, where the next term's begin */
    rc_chance kept; /* once a ticket of its is drawn: this takes back the rounding up of their number */
} rc_weighed_term;

typedef struct rc_trials {
    const rc_query *query;
    rc_ticks *ticks;
    rc_cnf terms;
    rc_weighed_variable *variables;
    mpf_ptr whole; /* the weight of all assignments that keep the assumptions */

    /* As rc_trials_aim has set them. */
    rc_lit condition; /* or RC_NONE */
    rc_weighed_term *weighed;
    rc_u32s live;         /* the terms that have a chance, rising */
    mpf_ptr space;        /* the weight of all assignments that keep the condition too */
    mpf_ptr sum, largest; /* of the terms' chances */
    rc_random random;
    uint64_t trial;
    mpf_ptr scratch;
    mpz_ptr digits;
} rc_trials;

void rc_trials_start(rc_trials *trials, const rc_query *query, rc_ticks *ticks);

/* From now on `condition`, a projected literal or RC_NONE, is assumed too. */
void rc_trials_aim(rc_trials *trials, rc_lit condition, uint64_t seed);

/* Makes one trial, and returns whether it succeeded. Some term is live. */
bool rc_trials_try(rc_trials *trials);

/* Completes the last trial's solution. */
void rc_trials_solution(rc_trials *trials, rc_solution *solution);

#endif
