/* The model: what a session must hold, and its solutions by brute force. It shares no code with the
 * library. An assignment is a number with variable v as bit v - 1. */
#ifndef TESTS_MODEL_TRUTH_H
#define TESTS_MODEL_TRUTH_H

#include "model/script.h"

#include <recount/recount.h>
#include <stdlib.h>

enum { MOST_SCOPES = 6, ASSIGNMENTS = 1 << MOST_VARIABLES };

typedef struct model {
    formula now;
    formula saved[MOST_STEPS];
    size_t scopes;
    uint64_t revision;
} model;

/* Applies an edit, and returns the status that the library must give. Other steps change nothing. */
recount_status model_apply(model *state, const step *edit);

uint32_t formula_projection(const formula *current);
bool formula_is_weighted(const formula *current);
bool formula_is_signed(const formula *current); /* a projected literal has a negative weight */

typedef struct solutions {
    uint32_t projection;
    bool full[ASSIGNMENTS];
    bool projected[ASSIGNMENTS]; /* with the other variables false */
    size_t count;                /* of projected solutions */
    double total;                /* their weight */
    double magnitude;            /* the same without signs */
    double with[MOST_VARIABLES + 1];
} solutions;

void solutions_list(bool full[ASSIGNMENTS], const formula *current, const literals *assumed);
void solutions_find(solutions *found, const formula *current, const literals *assumed);
double assignment_weight(const formula *current, uint32_t assignment);

/* Bit i says whether the literal holds in the assignment `first` + i. */
uint64_t literal_word(int32_t literal, uint32_t first);

static inline uint32_t bit_of(int32_t literal) { return 1U << abs(literal) >> 1; }

#endif
