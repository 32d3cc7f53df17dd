/* The nearest of some words to a mistyped one. */
#ifndef RC_BASE_SUGGEST_H
#define RC_BASE_SUGGEST_H

#include <stddef.h>

typedef struct rc_suggestion {
    const char *typed;
    size_t size;
    const char *best; /* NULL until a candidate is near enough to be worth showing */
    size_t distance;
} rc_suggestion;

rc_suggestion rc_suggestion_for(const char *typed, size_t size);

/* The candidate is borrowed, and may be NULL. Of equally near ones the first stays. */
void rc_suggestion_offer(rc_suggestion *suggestion, const char *candidate);

#endif
