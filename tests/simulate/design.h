/* A sequential design whose chance of having been bad has a closed form. */
#ifndef TESTS_SIMULATE_DESIGN_H
#define TESTS_SIMULATE_DESIGN_H

#include "hash/formulas.h"

enum { MOST_INPUTS = 1024 };

/* A run stays valid while `guards` inputs of each step equal a parity of earlier ones. From step `first_bad`
 * on, a valid run is bad if `needles` more inputs are true and each of `triples` has a true one. Before that
 * step the bad state is one that only a solver can rule out. */
typedef struct design {
    int guards, needles, triples, first_bad;
    const char *needle_weight; /* of true, where false weighs 1; or NULL */

    int depth; /* steps so far */
    int32_t variables, valid, memory, failed;
    int32_t inputs[MOST_INPUTS];
    size_t input_count;
} design;

/* Adds a step, and projects on all inputs. `failed` then says that some step was bad. */
void unroll(bench *test, design *lock);

/* The count or weight of the solutions with `failed`. */
double failures(const design *lock);

/* Counts them, with options as for query_with. */
double count_failures(bench *test, const design *lock, const char *options);

#endif
