/* What a protocol line has besides its literals, and where its query is stopped. */
#ifndef TESTS_TESTER_OPTIONS_H
#define TESTS_TESTER_OPTIONS_H

#include "tester/clock.h"
#include "tester/dice.h"

enum { MOST_OPTIONS = 8, MOST_SELECTED = 20, TEXT_SIZE = 24 };

typedef struct setting {
    const char *key;
    char value[TEXT_SIZE];
} setting;

typedef struct options {
    size_t size, selected_count;
    setting items[MOST_OPTIONS];
    int32_t selected[MOST_SELECTED]; /* of `marginals`, rising; none for all */
    stop stop;
} options;

/* A later value for a key replaces an earlier one. */
void options_put(options *list, const char *key, const char *value);
void options_put_number(options *list, const char *key, int32_t number);

/* One option, of those that a session takes as well as a query. */
void options_put_random(options *list, rc_random *dice);

/* A budget, or a look at the clock below 2^bits. */
void options_put_stop(options *list, rc_random *dice, int32_t bits);

/* An option that is a word or a switch, as a query with this list has it. */
bool option_is(recount_session *session, const options *list, const char *key, const char *word);

/* The same for a number; 0 if it has none. */
double option_number(recount_session *session, const options *list, const char *key);

#endif
