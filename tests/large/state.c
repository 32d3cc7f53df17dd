#include "large/state.h"

#include <stdlib.h>
#include <string.h>

static void copy(formula *to, const formula *from) {
    memcpy(to, from, offsetof(formula, constraints) + from->size * sizeof(constraint));
}

static void empty(state *held) {
    held->scopes = 0;
    memset(&held->now, 0, offsetof(formula, constraints));
}

void state_clear(state *held) {
    empty(held);
    held->has_file = false;
}

static int32_t largest_variable(span list, int32_t least) {
    for (size_t i = 0; i < list.size; i++)
        least = abs(list.items[i]) > least ? abs(list.items[i]) : least;
    return least;
}

static bool is_subset(span some, span all) {
    for (size_t i = 0; i < some.size; i++) {
        size_t place = 0;
        while (place < all.size && all.items[place] != some.items[i])
            place++;
        if (place == all.size)
            return false;
    }
    return true;
}

static bool take_back(formula *current, span clause) {
    for (size_t i = current->size; i-- > 0;) {
        constraint *held = &current->constraints[i];
        if (!held->parity && is_subset(held->of, clause) && is_subset(clause, held->of)) {
            memmove(held, held + 1, (--current->size - i) * sizeof *held);
            return true;
        }
    }
    return false;
}

static bool is_well_posed(const formula *current, const line *query) {
    for (size_t i = 0; i < query->options->selected_count; i++)
        if (!is_projected(current, query->options->selected[i]))
            return false;
    return largest_variable((span){query->literals, query->size}, 0) <= current->variables;
}

static void apply_declaring(formula *current, const line *edit) {
    span list = {edit->literals, edit->size};
    current->variables = largest_variable(list, largest_variable(SPAN(edit->number), current->variables));
    if (edit->command == ADD || edit->command == XOR)
        current->constraints[current->size++] = (constraint){edit->command == XOR, list};
    if (edit->command == WEIGHT)
        current->weights[abs(edit->number)][edit->number > 0] = edit->text;
    if (edit->command != PROJECT && edit->command != PROJECT_ALL)
        return;
    current->has_projection = edit->command == PROJECT;
    memset(current->shown, 0, sizeof current->shown);
    for (size_t i = 0; i < list.size; i++)
        current->shown[list.items[i]] = true;
}

bool state_apply(state *held, const line *next) {
    switch (next->command) {
    case REMOVE:
        return take_back(&held->now, (span){next->literals, next->size});
    case PUSH:
        if (held->scopes == MOST_SCOPES)
            return false;
        copy(&held->outer[held->scopes++], &held->now);
        return true;
    case POP:
        if (held->scopes < (size_t)next->number)
            return false;
        held->scopes -= (size_t)next->number;
        copy(&held->now, &held->outer[held->scopes]);
        return true;
    case RESET:
        empty(held);
        return true;
    case SAVE:
        copy(&held->file, &held->now);
        held->has_file = true;
        return true;
    case LOAD:
        if (held->has_file)
            copy(&held->now, &held->file);
        return held->has_file;
    default:
        if (next->command >= COUNT)
            return is_well_posed(&held->now, next);
        apply_declaring(&held->now, next);
        return true;
    }
}

size_t list_projected(const formula *current, int32_t variables[MOST_VARIABLES]) {
    size_t count = 0;
    for (int32_t variable = 1; variable <= current->variables; variable++)
        if (is_projected(current, variable))
            variables[count++] = variable;
    return count;
}

bool is_weighted(const formula *current) {
    for (int32_t variable = 1; variable <= current->variables; variable++)
        if (is_projected(current, variable) &&
            (current->weights[variable][0] || current->weights[variable][1]))
            return true;
    return false;
}
