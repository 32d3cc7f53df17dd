#include "model/truth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Edits */

static void declare(formula *current, int32_t literal) {
    if (abs(literal) > current->variables)
        current->variables = abs(literal);
}

static void declare_all(formula *current, const literals *list) {
    for (size_t i = 0; i < list->size; i++)
        declare(current, list->items[i]);
}

static uint32_t bits_with_sign(const literals *list, bool positive) {
    uint32_t bits = 0;
    for (size_t i = 0; i < list->size; i++)
        if ((list->items[i] > 0) == positive)
            bits |= bit_of(list->items[i]);
    return bits;
}

static recount_status add(formula *current, constraint_kind kind, const literals *list) {
    if (current->dnf)
        return RECOUNT_ERROR_UNSUPPORTED;
    declare_all(current, list);
    current->constraints[current->size++] = (constraint){kind, *list};
    return RECOUNT_OK;
}

static recount_status take_back(formula *current, const literals *list) {
    if (current->dnf)
        return RECOUNT_ERROR_UNSUPPORTED;
    for (size_t i = 0; i < current->size; i++) {
        constraint *held = &current->constraints[i];
        if (held->kind == CLAUSE && bits_with_sign(&held->of, true) == bits_with_sign(list, true) &&
            bits_with_sign(&held->of, false) == bits_with_sign(list, false)) {
            *held = current->constraints[--current->size];
            return RECOUNT_OK;
        }
    }
    return RECOUNT_ERROR_ABSENT;
}

static recount_status give_name(formula *current, int32_t variable, const char *name) {
    for (int32_t other = 1; other <= current->variables; other++)
        if (other != variable && current->names[other] && strcmp(current->names[other], name) == 0)
            return RECOUNT_ERROR_VARIABLE;
    declare(current, variable);
    current->names[variable] = name;
    return RECOUNT_OK;
}

static recount_status pop(model *state, size_t scopes) {
    if (scopes > state->scopes)
        return RECOUNT_ERROR_SCOPE;
    state->scopes -= scopes;
    if (scopes > 0)
        state->now = state->saved[state->scopes];
    return RECOUNT_OK;
}

/* A saved file has both weights of a variable that has one. */
static void spell_out_weights(formula *current) {
    for (int32_t variable = 1; variable <= current->variables; variable++) {
        const char **weights = current->weights[variable];
        if (!weights[0] != !weights[1])
            weights[weights[0] != NULL] = "1";
    }
}

static recount_status apply_edit(model *state, const step *edit) {
    formula *current = &state->now;
    switch (edit->command) {
    case NAME:
        return give_name(current, edit->number, edit->text);
    case ADD:
    case XOR:
        return add(current, edit->command == ADD ? CLAUSE : PARITY, &edit->of);
    case REMOVE:
        return take_back(current, &edit->of);
    case POP:
        return pop(state, (size_t)edit->number);
    case VARS:
        declare(current, edit->number);
        break;
    case PROJECT:
    case PROJECT_ALL:
        declare_all(current, &edit->of);
        current->has_projection = edit->command == PROJECT;
        current->projection = bits_with_sign(&edit->of, true);
        break;
    case WEIGHT:
        declare(current, edit->number);
        current->weights[abs(edit->number)][edit->number > 0] = edit->text;
        break;
    case PUSH:
        state->saved[state->scopes++] = *current;
        break;
    case RESET:
        state->scopes = 0;
        *current = (formula){0};
        break;
    case LOAD:
        *current = edit->file;
        break;
    default:
        spell_out_weights(current);
    }
    return RECOUNT_OK;
}

recount_status model_apply(model *state, const step *edit) {
    if (edit->command >= SET)
        return RECOUNT_OK;
    recount_status status = apply_edit(state, edit);
    state->revision += status == RECOUNT_OK;
    return status;
}

/* ---- Solutions */

uint32_t formula_projection(const formula *current) {
    return current->has_projection ? current->projection : (1U << current->variables) - 1;
}

bool formula_is_weighted(const formula *current) {
    for (int32_t variable = 1; variable <= current->variables; variable++)
        if (formula_projection(current) & bit_of(variable) &&
            (current->weights[variable][0] || current->weights[variable][1]))
            return true;
    return false;
}

bool formula_is_signed(const formula *current) {
    for (int32_t variable = 1; variable <= current->variables; variable++)
        for (int truth = 0; truth < 2 && formula_projection(current) & bit_of(variable); truth++)
            if (current->weights[variable][truth] && current->weights[variable][truth][0] == '-')
                return true;
    return false;
}

static double weight_value(const char *text) {
    if (!text)
        return 1;
    char *end;
    double value = strtod(text, &end);
    return *end == '/' ? value / strtod(end + 1, NULL) : value;
}

typedef struct weight_table {
    double of[MOST_VARIABLES][2];
} weight_table;

static weight_table weights_of(const formula *current) {
    weight_table table;
    for (int bit = 0; bit < MOST_VARIABLES; bit++)
        for (int truth = 0; truth < 2; truth++)
            table.of[bit][truth] =
                formula_projection(current) >> bit & 1 ? weight_value(current->weights[bit + 1][truth]) : 1;
    return table;
}

static double product(const weight_table *table, uint32_t assignment) {
    double weight = 1;
    for (int bit = 0; bit < MOST_VARIABLES; bit++)
        weight *= table->of[bit][assignment >> bit & 1];
    return weight;
}

double assignment_weight(const formula *current, uint32_t assignment) {
    weight_table table = weights_of(current);
    return product(&table, assignment);
}

/* Bit i of each word below is about the assignment `first` + i. */
uint64_t literal_word(int32_t literal, uint32_t first) {
    static const uint64_t patterns[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                        0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    int bit = abs(literal) - 1;
    uint64_t word = bit < 6 ? patterns[bit] : -(uint64_t)(first >> bit & 1);
    return literal > 0 ? word : ~word;
}

static uint64_t constraint_word(constraint_kind kind, const literals *list, uint32_t first) {
    uint64_t word = kind == TERM ? UINT64_MAX : 0;
    for (size_t i = 0; i < list->size; i++) {
        uint64_t truth = literal_word(list->items[i], first);
        word = kind == CLAUSE ? word | truth : kind == PARITY ? word ^ truth : word & truth;
    }
    return word;
}

static uint64_t formula_word(const formula *current, uint32_t first) {
    uint64_t word = current->dnf ? 0 : UINT64_MAX;
    for (size_t i = 0; i < current->size; i++) {
        uint64_t holds = constraint_word(current->constraints[i].kind, &current->constraints[i].of, first);
        word = current->dnf ? word | holds : word & holds;
    }
    return word;
}

void solutions_list(bool full[ASSIGNMENTS], const formula *current, const literals *assumed) {
    for (uint32_t first = 0; first < 1U << current->variables; first += 64) {
        uint64_t word = formula_word(current, first) & constraint_word(TERM, assumed, first);
        memset(&full[first], 0, 64);
        for (; word != 0; word &= word - 1)
            full[first + (uint32_t)__builtin_ctzll(word)] = true;
    }
}

void solutions_find(solutions *found, const formula *current, const literals *assumed) {
    memset(found, 0, sizeof *found);
    found->projection = formula_projection(current);
    weight_table table = weights_of(current);
    bool weighted = formula_is_weighted(current);
    solutions_list(found->full, current, assumed);
    for (uint32_t assignment = 0; assignment < 1U << current->variables; assignment++) {
        uint32_t point = assignment & found->projection;
        if (!found->full[assignment] || found->projected[point])
            continue;
        double weight = weighted ? product(&table, point) : 1;
        found->projected[point] = true;
        found->count++;
        found->total += weight;
        found->magnitude += fabs(weight);
        for (uint32_t rest = point; rest != 0; rest &= rest - 1)
            found->with[__builtin_ctz(rest) + 1] += weight;
    }
}
