#include "base/suggest.h"

#include "base/vector.h"

#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 128, BYTES_PER_SLIP = 4, MOST_SLIPS = 3, SHORTEST_PREFIX = 3 };

static int folded(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static bool same(char a, char b) { return folded(a) == folded(b); }

/* Insertions, deletions, replacements and swaps of neighbours; letter case is free. */
static size_t slips_between(const char *a, size_t a_size, const char *b, size_t b_size) {
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t j = 0; j <= b_size; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_size; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_size; j++) {
            size_t gap = RC_MIN(above[j], row[j - 1]) + 1;
            size_t replace = above[j - 1] + !same(a[i - 1], b[j - 1]);
            row[j] = RC_MIN(gap, replace);
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                row[j] = RC_MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_size % 3][b_size];
}

static bool abbreviates(const rc_suggestion *suggestion, const char *candidate, size_t size) {
    if (suggestion->size < SHORTEST_PREFIX || suggestion->size > size)
        return false;
    for (size_t i = 0; i < suggestion->size; i++)
        if (!same(suggestion->typed[i], candidate[i]))
            return false;
    return true;
}

rc_suggestion rc_suggestion_for(const char *typed, size_t size) {
    return (rc_suggestion){.typed = typed, .size = size, .distance = SIZE_MAX};
}

void rc_suggestion_offer(rc_suggestion *suggestion, const char *candidate) {
    size_t size = candidate ? strlen(candidate) : 0;
    if (size == 0 || size > LONGEST_WORD || suggestion->size > LONGEST_WORD)
        return;
    /* A word of one letter is a single slip away from every other. */
    size_t allowed =
        suggestion->size < 2 ? 0 : RC_MIN(1 + (suggestion->size - 1) / BYTES_PER_SLIP, MOST_SLIPS);
    size_t distance = SIZE_MAX;
    if (size <= suggestion->size + allowed && suggestion->size <= size + allowed)
        distance = slips_between(suggestion->typed, suggestion->size, candidate, size);
    if (distance > allowed)
        distance = abbreviates(suggestion, candidate, size) ? allowed + 1 : SIZE_MAX;
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        suggestion->best = candidate;
    }
}
