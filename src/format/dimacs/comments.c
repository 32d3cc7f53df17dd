/* Comments that mean something: the projection, the other directives, and those that recount writes itself.
 */
#include "base/limits.h"
#include "base/suggest.h"
#include "format/dimacs/dimacs.h"

#include <stdlib.h>

static bool number_follows(const rc_dimacs *dimacs) {
    rc_dimacs ahead = {.at = dimacs->at};
    rc_slice word = rc_dimacs_word(&ahead);
    const char *digit = word.start + (*word.start == '-');
    return *digit >= '0' && *digit <= '9';
}

static bool read_variable(rc_dimacs *dimacs, rc_slice word, int32_t *variable) {
    if (!rc_dimacs_literal(dimacs, word, variable))
        return false;
    if (*variable < 0)
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_FORMAT, word,
                         "%d is negative, but a variable is expected", *variable);
    return *variable >= 0;
}

void rc_dimacs_read_projection(rc_dimacs *dimacs) {
    dimacs->reading->source->has_projection = true;
    bool closed = false;
    for (rc_slice word = rc_dimacs_word(dimacs); word.size > 0; word = rc_dimacs_word(dimacs)) {
        int64_t number = 0;
        int32_t variable = 0;
        if ((closed && !rc_dimacs_integer(word, &number)) || !read_variable(dimacs, word, &variable))
            return;
        closed = variable == 0;
        if (!closed)
            rc_push(dimacs->reading->scratch, dimacs->shown, variable);
    }
}

static void read_version(rc_dimacs *dimacs) {
    rc_slice word = rc_dimacs_word(dimacs);
    int64_t version = 0;
    dimacs->saved = rc_dimacs_integer(word, &version);
    if (version > RC_SAVED_VERSION)
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_UNSUPPORTED, word,
                         "a later recount saved this file, in format %s; this one reads formats 1 to %d",
                         rc_reading_excerpt(dimacs->reading, word), RC_SAVED_VERSION);
}

static void read_helpers(rc_dimacs *dimacs) {
    int32_t run[2] = {0};
    rc_slice word = rc_dimacs_word(dimacs);
    if (!read_variable(dimacs, word, &run[0]) || !read_variable(dimacs, rc_dimacs_word(dimacs), &run[1]))
        return;
    if (run[0] == 0 || run[0] > run[1] || (dimacs->helpers.size > 0 && run[0] <= rc_last(dimacs->helpers)))
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_FORMAT, word,
                         "runs of helper variables must rise from 1");
    else
        rc_append(dimacs->reading->scratch, dimacs->helpers, run, RC_COUNT_OF(run));
}

static void read_own_comment(rc_dimacs *dimacs) {
    rc_slice word = rc_dimacs_word(dimacs);
    if (rc_slice_is_word(word, "format"))
        read_version(dimacs);
    else if (!dimacs->saved)
        return;
    else if (rc_slice_is_word(word, "helpers"))
        read_helpers(dimacs);
    else if (rc_slice_is_word(word, "constant"))
        rc_dimacs_read_constant(dimacs);
    else if (rc_slice_is_word(word, "project"))
        dimacs->shows_all = rc_slice_is_word(rc_dimacs_word(dimacs), "all");
}

static void warn_of_unknown_directive(rc_dimacs *dimacs, rc_slice word) {
    rc_reading *reading = dimacs->reading;
    rc_suggestion suggestion = rc_suggestion_for(word.start, word.size);
    rc_suggestion_offer(&suggestion, "show");
    rc_suggestion_offer(&suggestion, "weight");
    const char *shown = rc_reading_excerpt(reading, word);
    if (suggestion.best)
        rc_reading_warn(reading, word, "\"c p %s\" is no directive, and is ignored; did you mean \"%s\"?",
                        shown, suggestion.best);
    else
        rc_reading_warn(reading, word, "\"c p %s\" is no directive, and is ignored", shown);
    rc_free((char *)shown);
}

/* Arjun's `c p exist` lists the variables that are not shown. `c p cnf` is a header that was commented out.
 */
static bool says_nothing(rc_slice word) {
    return word.size == 0 || rc_slice_is_word(word, "exist") || rc_slice_is_word(word, "cnf") ||
           rc_slice_is_word(word, "dnf");
}

static void read_competition_comment(rc_dimacs *dimacs) {
    rc_slice word = rc_dimacs_word(dimacs);
    if (rc_slice_is_word(word, "show"))
        rc_dimacs_read_projection(dimacs);
    else if (rc_slice_is_word(word, "weight"))
        rc_dimacs_read_weight(dimacs, &dimacs->comment_weights);
    else if (rc_slice_is_word(word, "optshow"))
        rc_dimacs_read_optional(dimacs);
    else if (!says_nothing(word))
        warn_of_unknown_directive(dimacs, word);
}

/* Arjun's first releases left out an L. */
static bool is_multiply(rc_slice word) {
    return rc_slice_equals(word, "MULTIPLY") || rc_slice_equals(word, "MUTIPLY");
}

/* rc_dimacs_is_idle must know each word that matters here. */
void rc_dimacs_read_comment(rc_dimacs *dimacs) {
    rc_slice word = rc_dimacs_word(dimacs);
    if (*word.start >= '1' && *word.start <= '9')
        rc_dimacs_read_name(dimacs, word);
    else if (rc_slice_is_word(word, "ind") && number_follows(dimacs))
        rc_dimacs_read_projection(dimacs);
    else if (rc_slice_is_word(word, "p"))
        read_competition_comment(dimacs);
    else if (rc_slice_is_word(word, "recount"))
        read_own_comment(dimacs);
    else if (rc_slice_is_word(word, "t"))
        rc_dimacs_read_task(dimacs);
    else if (rc_slice_equals(word, "MUST") && is_multiply(rc_dimacs_word(dimacs)))
        rc_dimacs_read_factor(dimacs, word);
    else if (rc_slice_is_word(word, "weights") && number_follows(dimacs))
        rc_reading_warn(dimacs->reading, word, "miniC2D's \"c weights\" is ignored; use \"c p weight\"");
}

bool rc_dimacs_is_idle(const char *start) {
    static const char *const directives[] = {"ind", "p", "recount", "t", "must", "weights"};
    rc_dimacs line = {.at = start};
    rc_slice word = rc_dimacs_word(&line);
    if (!rc_slice_is_word(word, "c"))
        return *word.start == '#' ||
               (*word.start == 'c' && (word.start[1] | 0x20) != 'o'); /* UVL's constraints */
    word = rc_dimacs_word(&line);
    for (size_t i = 0; i < RC_COUNT_OF(directives); i++)
        if (rc_slice_is_word(word, directives[i]))
            return false;
    bool may_become_one = *line.at == '\0' && word.size < sizeof "recount";
    return !may_become_one && (*word.start < '1' || *word.start > '9');
}

static int compare_variables(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

void rc_dimacs_settle_projection(rc_dimacs *dimacs) {
    rc_pool *pool = dimacs->reading->pool;
    rc_source *source = dimacs->reading->source;
    for (size_t i = 0; i < dimacs->helpers.size; i += 2)
        rc_ranges_add(pool, &source->helpers, (uint64_t)dimacs->helpers.items[i],
                      (uint64_t)dimacs->helpers.items[i + 1] + 1);
    if (dimacs->shows_all)
        source->has_projection = false;
    if (dimacs->shows_all || dimacs->shown.size == 0)
        return;
    qsort(dimacs->shown.items, dimacs->shown.size, sizeof *dimacs->shown.items, compare_variables);
    for (size_t i = 0; i < dimacs->shown.size; i++) {
        uint64_t variable = (uint64_t)dimacs->shown.items[i];
        rc_ranges_add(pool, &source->projection, variable, variable + 1);
    }
}
