#include "model/script.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BUDGET = 32 };

typedef struct shrinker {
    script *best, *trial;
    bool (*fails)(const script *steps);
    bool shrunk;
} shrinker;

/* Keeps the trial if it still fails, and starts the next from the best. */
static void judge(void *context) {
    shrinker *state = context;
    if (state->fails(state->trial)) {
        *state->best = *state->trial;
        state->shrunk = true;
    } else {
        *state->trial = *state->best;
    }
}

/* Tries the script without each item of one of the trial's arrays, from the last to the first. */
static void drop_each(shrinker *state, void *items, size_t *count, size_t item_size, size_t least) {
    for (size_t i = *count; i-- > 0 && *count > least;) {
        char *item = (char *)items + i * item_size;
        --*count;
        memmove(item, item + item_size, (*count - i) * item_size);
        judge(state);
    }
}

/* The protocol cannot stop a query at a look at the clock, so a budget makes the better report. */
static void trade_stop_for_budget(shrinker *state, step *line) {
    for (int budget = 1; budget <= MOST_BUDGET && line->stop.look > 0 && line->option_count < MOST_OPTIONS;
         budget++) {
        setting *option = &line->options[line->option_count++];
        option->key = "budget";
        snprintf(option->value, sizeof option->value, "%d", budget);
        line->stop.look = 0;
        judge(state);
    }
}

static void shrink_step(shrinker *state, step *line) {
    drop_each(state, line->file.constraints, &line->file.size, sizeof(constraint), 0);
    drop_each(state, line->of.items, &line->of.size, sizeof(int32_t), line->command < SET);
    drop_each(state, line->options, &line->option_count, sizeof(setting), line->command == SET);
    if (line->stop.look > 0) {
        line->stop.look = 0;
        judge(state);
    }
    trade_stop_for_budget(state, line);
    for (int32_t variable = 1; variable <= line->file.variables; variable++) {
        if (line->file.weights[variable][0]) {
            line->file.weights[variable][0] = line->file.weights[variable][1] = NULL;
            judge(state);
        }
    }
}

void script_shrink(script *steps, bool (*fails)(const script *steps)) {
    shrinker state = {steps, malloc(sizeof *steps), fails, true};
    if (!state.trial)
        return;
    *state.trial = *steps;
    while (state.shrunk) {
        state.shrunk = false;
        drop_each(&state, state.trial->steps, &state.trial->size, sizeof(step), 1);
        tuning_shrink(&state.trial->tuning, judge, &state);
        for (size_t i = 0; i < steps->size; i++)
            shrink_step(&state, &state.trial->steps[i]);
    }
    free(state.trial);
}
