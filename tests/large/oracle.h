/* A plain counter that shares no code with the library: branching, unit propagation, components and a cache,
 * and no learning or simplification. It gives up on a hard formula. */
#ifndef TESTS_LARGE_ORACLE_H
#define TESTS_LARGE_ORACLE_H

#include "large/state.h"

typedef enum measure {
    ANY,       /* 1 if there is a solution, else 0 */
    SOLUTIONS, /* over the projection */
    THEIR_WEIGHT
} measure;

typedef struct oracle oracle;

oracle *oracle_new(void);
void oracle_free(oracle *counter);

/* The formula must stay as it is until the next is taken. */
void oracle_take(oracle *counter, const formula *current);

/* Returns false if it gives up. Every weight must be a whole number of sixtieths. */
bool oracle_count(oracle *counter, span assumed, measure wanted, amount *result);

#endif
