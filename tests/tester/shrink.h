/* Makes a failing script smaller. A script is one block of memory, and each of its sub-sequences is a script
 * too. A tester changes the trial, and has it judged. */
#ifndef TESTS_TESTER_SHRINK_H
#define TESTS_TESTER_SHRINK_H

#include "tester/line.h"

typedef struct shrinker {
    void *best, *trial;
    size_t size;
    bool (*fails)(const void *script);
    bool shrunk;
} shrinker;

/* Keeps the trial if it still fails, and otherwise makes it the best again. */
void shrink_judge(shrinker *state);

/* Tries one of the trial's arrays without long runs of items, then shorter ones, then each item. */
void shrink_array(shrinker *state, void *items, size_t *count, size_t item_size, size_t least);

void shrink_options(shrinker *state, options *list, command kind);

#endif
