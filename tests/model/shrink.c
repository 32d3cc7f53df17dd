#include "model/script.h"

static void shrink_step(shrinker *state, step *any) {
    shrink_array(state, any->file.constraints, &any->file.size, sizeof(constraint), 0);
    shrink_array(state, any->of.items, &any->of.size, sizeof(int32_t), any->command < SET);
    shrink_options(state, &any->options, any->command);
    for (int32_t variable = 1; variable <= any->file.variables; variable++) {
        if (any->file.weights[variable][0]) {
            any->file.weights[variable][0] = any->file.weights[variable][1] = NULL;
            shrink_judge(state);
        }
    }
}

void script_shrink(shrinker *state) {
    script *trial = state->trial;
    shrink_array(state, trial->steps, &trial->size, sizeof(step), 1);
    tuning_shrink(state, &trial->tuning);
    for (size_t i = 0; i < trial->size; i++)
        shrink_step(state, &trial->steps[i]);
}
