/* A script of commands over a few variables. Every sub-sequence of a script is a script too, because the
 * model predicts the errors: that is what lets a failure shrink. */
#ifndef TESTS_MODEL_SCRIPT_H
#define TESTS_MODEL_SCRIPT_H

#include "tester/line.h"
#include "tester/tuning.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { MOST_VARIABLES = 14, MOST_CONSTRAINTS = 96, MOST_STEPS = 64 };

typedef enum constraint_kind { CLAUSE, PARITY, TERM } constraint_kind;

typedef struct literals {
    size_t size;
    int32_t items[MOST_VARIABLES + 2];
} literals;

typedef struct constraint {
    constraint_kind kind;
    literals of;
} constraint;

/* A formula, as the model keeps it and as a file gives it. */
typedef struct formula {
    int32_t variables;
    bool dnf;
    size_t size;
    constraint constraints[MOST_CONSTRAINTS];
    bool has_projection;
    uint32_t projection;                        /* variable v is bit v - 1 */
    const char *weights[MOST_VARIABLES + 1][2]; /* by variable and truth; NULL for none */
    const char *names[MOST_VARIABLES + 1];
} formula;

typedef struct step {
    command command;
    int32_t number;
    const char *text;
    literals of;
    options options;
    formula file;
} step;

typedef struct script {
    uint64_t seed;
    tuning tuning;
    size_t size;
    step steps[MOST_STEPS];
} script;

static inline line line_of(const step *any) {
    return (line){any->command, any->number, any->text, any->of.items, any->of.size, &any->options};
}

/* `method` is the only one that the script may use, or NULL. */
void script_generate(script *result, uint64_t seed, const char *method);

void formula_print(FILE *stream, const formula *file);

/* As protocol lines. The files that it loads are written to the current folder. */
void script_print(FILE *stream, const script *steps);

/* One pass: drops steps, constraints, literals, options and tuning. */
void script_shrink(shrinker *state);

#endif
