#include "base/limits.h"
#include "base/text.h"
#include "format/dimacs/dimacs.h"

#include <stdlib.h>
#include <string.h>

#define VERY_LARGE (INT64_MAX / 16)

static bool ends_word(const char *at) {
    return (*at <= ' ' || *at > '~') && (*at == '\0' || *at == '\n' || rc_text_blank(at) > 0);
}

rc_slice rc_dimacs_word(rc_dimacs *dimacs) {
    const char *start = rc_text_skip_blanks(dimacs->at);
    const char *end = start;
    while (!ends_word(end))
        end++;
    dimacs->at = end;
    return rc_slice_between(start, end);
}

rc_slice rc_dimacs_rest(rc_dimacs *dimacs) {
    const char *start = rc_text_skip_blanks(dimacs->at);
    dimacs->at = strchrnul(start, '\n');
    return (rc_slice){start, rc_text_trim(start, (size_t)(dimacs->at - start))};
}

rc_slice rc_dimacs_value(rc_dimacs *dimacs) {
    rc_slice rest = rc_dimacs_rest(dimacs);
    if (rest.size < 2 || rest.start[rest.size - 1] != '0')
        return rest;
    size_t before = rc_text_trim(rest.start, rest.size - 1);
    return before < rest.size - 1 ? (rc_slice){rest.start, before} : rest;
}

bool rc_dimacs_integer(rc_slice word, int64_t *value) {
    static const char typeset_minus[] = "\u2212";
    const char *at = word.start;
    const char *end = rc_slice_end(word);
    if (word.size > 0 && (*at == '-' || *at == '+'))
        at++;
    else if (word.size > 0 && *at == *typeset_minus && strncmp(at, typeset_minus, strlen(typeset_minus)) == 0)
        at += strlen(typeset_minus);
    if (at == end)
        return false;
    bool negative = at > word.start && *word.start != '+';
    int64_t magnitude = 0;
    for (; at < end; at++) {
        if (*at < '0' || *at > '9')
            return false;
        magnitude = RC_MIN(10 * magnitude + (*at - '0'), VERY_LARGE);
    }
    *value = negative ? -magnitude : magnitude;
    return true;
}

bool rc_dimacs_literal(rc_dimacs *dimacs, rc_slice word, int32_t *literal) {
    rc_reading *reading = dimacs->reading;
    int64_t value = 0;
    if (word.size == 0) {
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, word, "the line ends where a number should be");
        return false;
    }
    if (!rc_dimacs_integer(word, &value) || (value == 0 && *word.start != '0')) {
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, word,
                         "\"%s\" is not a literal; expected an integer such as 3 or -3, or 0 to end the list",
                         rc_reading_excerpt(reading, word));
        return false;
    }
    if (llabs(value) > RC_MAX_VARIABLES) {
        rc_reading_error(reading, RECOUNT_ERROR_LIMIT, word, "variable %s is past the limit of %d variables",
                         rc_reading_excerpt(reading, word), RC_MAX_VARIABLES);
        return false;
    }
    *literal = (int32_t)value;
    if (abs(*literal) > dimacs->largest) {
        dimacs->largest = abs(*literal);
        dimacs->largest_place = word;
    }
    return true;
}
