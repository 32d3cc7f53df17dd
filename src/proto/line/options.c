#include "proto/line/options.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

rc_switch rc_switch_of(const char *word) {
    static const char *const spellings[][2] = {{"off", "on"}, {"false", "true"}, {"0", "1"}};
    for (size_t i = 0; word && i < RC_COUNT_OF(spellings); i++)
        for (size_t on = 0; on < 2; on++)
            if (rc_text_is_word(word, strlen(word), spellings[i][on]))
                return on ? RC_SWITCH_ON : RC_SWITCH_OFF;
    return RC_NO_SWITCH;
}

static void release_result(void *slot) { recount_value_free(*(recount_value **)slot); }

recount_value **rc_result_slot(rc_pool *pool) {
    return rc_allocate_owner(pool, sizeof(recount_value *), release_result);
}

const recount_value *rc_description(rc_pool *pool) {
    recount_value **description = rc_result_slot(pool);
    recount_status status = recount_describe(description);
    if (status != RECOUNT_OK)
        rc_fail(status, "out of memory");
    return *description;
}

void rc_option_suggest(const recount_value *description, rc_suggestion *suggestion) {
    const recount_value *options = recount_value_field(description, "options");
    for (size_t i = 0; i < recount_value_size(options); i++)
        rc_suggestion_offer(suggestion, rc_text_field(recount_value_item(options, i), "name"));
}

const recount_value *rc_option_find(const recount_value *description, const char *name, size_t size) {
    const recount_value *options = recount_value_field(description, "options");
    for (size_t i = 0; i < recount_value_size(options); i++)
        if (rc_text_is_word(name, size, rc_text_field(recount_value_item(options, i), "name")))
            return recount_value_item(options, i);
    return NULL;
}

bool rc_option_is_switch(const recount_value *option) {
    const recount_value *choices = recount_value_field(option, "choices");
    return recount_value_size(choices) == 2 &&
           rc_switch_of(recount_value_text(recount_value_item(choices, 0))) != RC_NO_SWITCH;
}
