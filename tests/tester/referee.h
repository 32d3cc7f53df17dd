/* Judges replies against a truth that a tester has found by its own means. */
#ifndef TESTS_TESTER_REFEREE_H
#define TESTS_TESTER_REFEREE_H

#include <recount/recount.h>

/* Estimates cannot be judged one by one. */
typedef enum claim_kind {
    BY_HASH,
    BY_APPROXMC,
    BY_STAC,
    BY_WEIGHT,
    BY_KARP_LUBY,
    BY_SIMULATION,
    OF_MARGINALS,
    WHEN_STOPPED,
    CLAIM_KINDS
} claim_kind;

typedef struct claims {
    uint64_t made, missed;
    double allowed; /* the sum of their deltas */
} claims;

typedef struct referee {
    claims *claims;     /* one for each kind; they outlive the script */
    const char *failed; /* the format of the first complaint, or NULL */
    char complaint[512];
} referee;

/* Returns the condition; if it is false the script has failed. */
__attribute__((format(printf, 3, 4))) bool require(referee *judge, bool condition, const char *format, ...);

/* The same for anything that has a member `referee`. */
#define expect(game, ...) require(&(game)->referee, __VA_ARGS__)

typedef struct amount {
    double value;
    char digits[160]; /* all of them; empty if the solutions are weighted */
} amount;

bool amount_is(const amount *truth, const char *count);

/* The reply of `count`, or the whole in that of `marginals`. */
void judge_count(referee *judge, const recount_value *reply, const amount *truth);

/* What can be said of an entry of `marginals` without knowing the truth. */
void judge_marginal_form(referee *judge, const recount_value *reply, const recount_value *entry,
                         int32_t variable);

void judge_marginal(referee *judge, const recount_value *reply, const recount_value *entry,
                    const amount *truth, const amount *whole);

/* The number of `samples` against the number asked for. */
void judge_sample_size(referee *judge, const recount_value *reply, size_t asked);

/* The number of `models` and the flag `all`, where there are `count` solutions. */
void judge_enumeration_size(referee *judge, const recount_value *reply, size_t limit, double count);

/* Whether the `failed` of a reply of `solve` are some of the assumptions, in their order. */
bool judge_failed_form(referee *judge, const recount_value *reply, const int32_t *assumed, size_t size);

/* Prints the misses of each kind, and returns whether they are within the deltas. */
bool claims_hold(const claims all[CLAIM_KINDS]);

#endif
