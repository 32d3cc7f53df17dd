#include "tester/shrink.h"

#include <string.h>

enum { MOST_BUDGET = 32 };

void shrink_judge(shrinker *state) {
    if (state->fails(state->trial)) {
        memcpy(state->best, state->trial, state->size);
        state->shrunk = true;
    } else {
        memcpy(state->trial, state->best, state->size);
    }
}

void shrink_array(shrinker *state, void *items, size_t *count, size_t item_size, size_t least) {
    for (size_t run = *count > 8 ? *count / 4 : 1; run > 0; run /= 2) {
        for (size_t end = *count; end >= run && *count >= least + run; end -= run) {
            char *rest = (char *)items + end * item_size;
            memmove(rest - run * item_size, rest, (*count - end) * item_size);
            *count -= run;
            shrink_judge(state);
        }
    }
}

void shrink_options(shrinker *state, options *list, command kind) {
    shrink_array(state, list->items, &list->size, sizeof(setting), kind == SET);
    shrink_array(state, list->selected, &list->selected_count, sizeof(int32_t), 1);
    /* The protocol cannot stop a query at a look at the clock, so a budget makes the better report. */
    for (int32_t budget = 0; budget <= MOST_BUDGET && list->stop.look > 0; budget++) {
        if (budget > 0)
            options_put_number(list, "budget", budget);
        list->stop.look = 0;
        shrink_judge(state);
    }
}
