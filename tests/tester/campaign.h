/* Plays the scripts of many seeds. The first script that fails each check is shrunk and printed. So is one
 * that crashes, leaks or hangs, which ends the run. */
#ifndef TESTS_TESTER_CAMPAIGN_H
#define TESTS_TESTER_CAMPAIGN_H

#include "tester/shrink.h"

typedef struct tester {
    size_t script_size, tally_size;
    void (*generate)(void *script, uint64_t seed);
    referee (*play)(const void *script, void *tally); /* adds to the tally what it has checked */
    void (*shrink)(shrinker *state);                  /* one pass over the trial */
    void (*print)(FILE *stream, const void *script);
} tester;

/* Returns the tally. */
const void *campaign_run(const tester *kind, uint64_t first, uint64_t count, bool *passed);

#endif
