/* What a session must hold after the edits so far. It points into the script. */
#ifndef TESTS_LARGE_STATE_H
#define TESTS_LARGE_STATE_H

#include "large/script.h"

enum { MOST_SCOPES = 6 };

typedef struct constraint {
    bool parity;
    span of;
} constraint;

typedef struct formula {
    int32_t variables;
    bool has_projection;
    bool shown[MOST_VARIABLES + 1];
    const char *weights[MOST_VARIABLES + 1][2]; /* by variable and truth; NULL for none */
    size_t size;
    constraint constraints[MOST_STEPS];
} formula;

typedef struct state {
    size_t scopes;
    bool has_file;
    formula now, file, outer[MOST_SCOPES];
} state;

void state_clear(state *held);

/* Returns false, and changes nothing, for a line that makes no sense here. */
bool state_apply(state *held, const line *next);

static inline bool is_projected(const formula *current, int32_t variable) {
    return variable <= current->variables && (!current->has_projection || current->shown[variable]);
}

/* Returns how many there are. */
size_t list_projected(const formula *current, int32_t variables[MOST_VARIABLES]);

bool is_weighted(const formula *current);

#endif
