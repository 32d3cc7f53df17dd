/* Reading replies. */
#ifndef TESTS_TESTER_REPLY_H
#define TESTS_TESTER_REPLY_H

#include <recount/recount.h>
#include <string.h>

static inline bool flag_of(const recount_value *record, const char *key) {
    return recount_value_boolean(recount_value_field(record, key));
}

static inline const char *text_of(const recount_value *record, const char *key) {
    return recount_value_text(recount_value_field(record, key));
}

static inline double number_of(const recount_value *record, const char *key) {
    return recount_value_real(recount_value_field(record, key));
}

static inline bool says(const recount_value *record, const char *key, const char *word) {
    const char *text = text_of(record, key);
    return text && strcmp(text, word) == 0;
}

#endif
