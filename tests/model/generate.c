/* Random scripts. Each has a style, so that some keep many solutions and stay with one engine for long
 * enough to pass its caches through every kind of edit. */
#include "model/truth.h"

#include <stdlib.h>
#include <string.h>

enum { STOP_BITS = 8 };

typedef struct writer {
    rc_random *dice;
    script *script;
    model state;
    const char *method; /* or NULL to mix them */
    bool weighted, negative, tilted, stopping, restarting, dense;
    int32_t reach; /* the largest variable that an edit may mention for now */
} writer;

static const char *const methods[] = {"hash",  "hash",      "hash",      "hash",  "hash",  "auto",
                                      "auto",  "auto",      "auto",      "exact", "exact", "exact",
                                      "exact", "approxmc2", "approxmc1", "stac"};
static const char *const names[] = {"a", "b", "rear light", "größe", "7", "q\"uote"};
static const char *const weights[] = {"0.5", "0.3", "0.7", "1/3", "2", "1.25", "1", "0.9", "3e-2", "0"};

/* Weights can make solutions too rare to be simulated. */
static const char *random_method(writer *out) {
    return !out->weighted && one_in(out->dice, 8) ? "simulate" : PICK(out->dice, methods);
}

static const char *random_weight(writer *out) {
    static const char *const negative[] = {"-1", "-1", "-0.5", "-1/3", "-2", "-0.7"};
    static const char *const extreme[] = {"1e-9", "998244353", "1/1000003", "1e12"};
    if (out->negative && one_in(out->dice, 3))
        return PICK(out->dice, negative);
    return out->tilted && one_in(out->dice, 3) ? PICK(out->dice, extreme) : PICK(out->dice, weights);
}

/* Mostly from `preferred`, if that has any. */
static literals random_literals(writer *out, int32_t size, int32_t variables, uint32_t preferred) {
    literals list = {0};
    preferred &= (1U << variables) - 1;
    while (variables > 0 && list.size < (size_t)size) {
        int32_t variable = 1 + below(out->dice, variables);
        if (preferred == 0 || preferred & bit_of(variable))
            list.items[list.size++] = signed_at_random(out->dice, variable);
    }
    return list;
}

static uint32_t projected_or_any(writer *out) {
    return one_in(out->dice, 2) ? formula_projection(&out->state.now) : 0;
}

static literals random_clause(writer *out, int32_t variables) {
    static const int32_t sizes[] = {1, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 5, 6};
    return random_literals(out, one_in(out->dice, 150) ? 0 : PICK(out->dice, sizes), variables,
                           projected_or_any(out));
}

static void emit(writer *out, const step *next) {
    if (out->script->size == MOST_STEPS || out->state.now.size + 1 >= MOST_CONSTRAINTS)
        return;
    out->script->steps[out->script->size++] = *next;
    model_apply(&out->state, next);
}

static void emit_set(writer *out, const char *key, const char *value) {
    step next = {.command = SET};
    options_put(&next.options, key, value);
    emit(out, &next);
}

/* ---- Formulas */

/* The output is the AND, OR, XOR or copy of its inputs, so the support can leave it out. */
static size_t make_gate(writer *out, int32_t output, constraint parts[4]) {
    literals inputs = random_literals(out, 2, output - 1, 0);
    int32_t a = inputs.items[0];
    int32_t b = one_in(out->dice, 5) ? a : inputs.items[1];
    int32_t y = signed_at_random(out->dice, output);
    if (one_in(out->dice, 6)) {
        parts[0] = (constraint){PARITY, {3, {y, a, b}}};
        return 1;
    }
    if (one_in(out->dice, 4)) {
        parts[0] = (constraint){CLAUSE, {3, {-y, a, b}}};
        parts[1] = (constraint){CLAUSE, {3, {-y, -a, -b}}};
        parts[2] = (constraint){CLAUSE, {3, {y, -a, b}}};
        parts[3] = (constraint){CLAUSE, {3, {y, a, -b}}};
        return 4;
    }
    parts[0] = (constraint){CLAUSE, {2, {-y, a}}};
    parts[1] = (constraint){CLAUSE, {2, {-y, b}}};
    parts[2] = (constraint){CLAUSE, {3, {y, -a, -b}}};
    return 3;
}

static uint32_t random_projection(writer *out, int32_t variables) {
    uint32_t all = (1U << variables) - 1;
    uint32_t hidden = (uint32_t)rc_random_word(out->dice);
    hidden &= one_in(out->dice, 8) ? all : (uint32_t)rc_random_word(out->dice);
    return one_in(out->dice, 30) ? 0 : all & ~hidden;
}

static constraint random_constraint(writer *out, const formula *file) {
    if (file->dnf)
        return (constraint){TERM, random_literals(out, 2 + below(out->dice, 5), file->variables, 0)};
    literals clause = out->dense ? random_literals(out, 3 + below(out->dice, 3), file->variables, 0)
                                 : random_clause(out, file->variables);
    return (constraint){clause.size > 0 && one_in(out->dice, 10) ? PARITY : CLAUSE, clause};
}

static formula new_file(writer *out) {
    formula file = {.variables = out->reach, .dnf = one_in(out->dice, out->weighted ? 3 : 8)};
    for (int32_t left = 1 + below(out->dice, out->dense ? 40 : 10); left > 0; left--)
        file.constraints[file.size++] = random_constraint(out, &file);
    for (int32_t output = file.variables - below(out->dice, 4) + 1; !file.dnf && output <= file.variables;
         output++)
        file.size += make_gate(out, output, &file.constraints[file.size]);
    file.has_projection = one_in(out->dice, 2);
    file.projection = random_projection(out, file.variables);
    for (int32_t variable = 1; out->weighted && variable <= file.variables;
         variable += 1 + below(out->dice, 6)) {
        file.weights[variable][0] = random_weight(out);
        file.weights[variable][1] = random_weight(out);
    }
    return file;
}

/* The formula in force, as an editor would save it after a few changes. */
static formula edited_file(writer *out) {
    model copy = {.now = out->state.now};
    model_apply(&copy, &(step){.command = RELOAD});
    formula file = copy.now;
    for (int32_t variable = 1; variable <= file.variables; variable++)
        file.names[variable] = NULL;
    for (int32_t left = below(out->dice, 3); left > 0 && file.size > 0; left--) {
        int32_t place = below(out->dice, (int32_t)file.size);
        file.constraints[place] = file.constraints[--file.size];
    }
    if (one_in(out->dice, 2) && file.variables > 0)
        file.constraints[file.size++] = random_constraint(out, &file);
    return file;
}

/* ---- Edits */

static step projection_step(uint32_t projection) {
    step next = {.command = PROJECT};
    for (int32_t variable = MOST_VARIABLES; variable > 0; variable--)
        if (projection & bit_of(variable))
            next.of.items[next.of.size++] = variable;
    return next;
}

static void emit_projection(writer *out, uint32_t projection) {
    step next = projection_step(projection);
    emit(out, &next);
}

/* As a model checker unrolls a step: a new variable, often defined by a gate, may join the projection. */
static void emit_growth(writer *out) {
    if (out->reach == MOST_VARIABLES)
        return;
    int32_t variable = ++out->reach;
    constraint parts[4];
    size_t size = one_in(out->dice, 2) ? make_gate(out, variable, parts) : 0;
    for (size_t i = 0; i < size; i++)
        emit(out, &(step){parts[i].kind == CLAUSE ? ADD : XOR, .of = parts[i].of});
    if (size == 0)
        emit(out, &(step){VARS, .number = variable});
    if (out->state.now.has_projection && !one_in(out->dice, 3))
        emit_projection(out, out->state.now.projection | bit_of(variable));
}

static void emit_removal(writer *out) {
    const formula *current = &out->state.now;
    step next = {REMOVE, .of = random_clause(out, out->reach)};
    if (current->size > 0 && !one_in(out->dice, 10))
        next.of = current->constraints[below(out->dice, (int32_t)current->size)].of;
    if (next.of.size > 1 && next.of.size < MOST_VARIABLES) {
        next.of.items[next.of.size++] = next.of.items[0];
        next.of.items[0] = next.of.items[1];
    }
    emit(out, &next);
}

static void emit_rare_edit(writer *out) {
    int32_t choice = below(out->dice, 10);
    step next = {.command = SET};
    if (choice < 2)
        next = (step){NAME, 1 + below(out->dice, out->reach), .text = PICK(out->dice, names)};
    else if (choice < 3)
        next = (step){LOAD, .file = new_file(out)};
    else if (choice < 5)
        next.command = out->restarting ? RESTART : RELOAD;
    else if (choice < 6)
        next.command = one_in(out->dice, 4) ? RESET : PROJECT_ALL;
    else
        options_put_random(&next.options, out->dice);
    emit(out, &next);
}

static void emit_edit(writer *out) {
    int32_t choice = below(out->dice, 100);
    if (choice < 28)
        emit(out, &(step){ADD, .of = random_clause(out, out->reach)});
    else if (choice < 33)
        emit(out, &(step){XOR, .of = random_literals(out, 1 + below(out->dice, 5), out->reach,
                                                     projected_or_any(out))});
    else if (choice < 45 && out->state.scopes < MOST_SCOPES)
        emit(out, &(step){.command = PUSH});
    else if (choice < 58 && (out->state.scopes > 0 || one_in(out->dice, 8)))
        emit(out, &(step){POP, .number = one_in(out->dice, 6) ? below(out->dice, 4) : 1});
    else if (choice < 66)
        emit_removal(out);
    else if (choice < 73)
        emit_growth(out);
    else if (choice < 78)
        emit_projection(out, random_projection(out, out->reach));
    else if (choice < 83)
        emit(out, &(step){LOAD, .file = edited_file(out)});
    else if (choice < 92 && out->weighted)
        emit(out, &(step){WEIGHT, signed_at_random(out->dice, 1 + below(out->dice, out->reach)),
                          .text = random_weight(out)});
    else
        emit_rare_edit(out);
}

/* ---- Queries */

static step random_query(writer *out) {
    static const command commands[] = {COUNT, COUNT,     COUNT,     COUNT,  COUNT, COUNT,     COUNT,
                                       COUNT, MARGINALS, MARGINALS, SAMPLE, SOLVE, ENUMERATE, COMPILE};
    step next = {PICK(out->dice, commands), .number = below(out->dice, one_in(out->dice, 4) ? 200 : 8)};
    if (one_in(out->dice, 3)) {
        int32_t variables = one_in(out->dice, 40) ? MOST_VARIABLES : out->state.now.variables;
        next.of = random_literals(out, 1 + below(out->dice, next.command == SOLVE ? 8 : 3), variables,
                                  projected_or_any(out));
    }
    uint32_t selected = ~random_projection(out, MOST_VARIABLES) & formula_projection(&out->state.now);
    if (one_in(out->dice, 2))
        selected &= (uint32_t)rc_random_word(out->dice);
    if (selected == 0) /* that would ask for all, which is slow by hashing */
        selected = formula_projection(&out->state.now) & -formula_projection(&out->state.now);
    bool exact = out->method && strcmp(out->method, "exact") == 0;
    if (next.command != MARGINALS || one_in(out->dice, exact ? 2 : 30))
        selected = 0;
    for (; selected != 0; selected &= selected - 1)
        next.options.selected[next.options.selected_count++] = __builtin_ctz(selected) + 1;
    if (!out->method)
        options_put(&next.options, "method", random_method(out));
    if (one_in(out->dice, 6))
        options_put_random(&next.options, out->dice);
    if (one_in(out->dice, 15))
        options_put(&next.options, "fresh", "on");
    if (one_in(out->dice, 8))
        options_put(&next.options, "progress", "on");
    return next;
}

static void emit_query(writer *out) {
    step next = random_query(out);
    if (out->stopping && one_in(out->dice, 4))
        options_put_stop(&next.options, out->dice, STOP_BITS);
    emit(out, &next);
}

/* ---- Detours: a question is stopped under a change, and asked again once the change is taken back. Work
 * that was begun for one of the two must not answer the other. */

/* Makes a change, if any, and returns the step that takes it back. `focus` is a literal to prefer. */
static step emit_change(writer *out, int32_t focus) {
    const formula before = out->state.now;
    int32_t choice = below(out->dice, 10);
    if (choice < 6) {
        uint32_t toggled = one_in(out->dice, 4) ? ~random_projection(out, out->reach) : bit_of(focus);
        emit_projection(out, (formula_projection(&before) ^ toggled) & ((1U << out->reach) - 1));
        return before.has_projection ? projection_step(before.projection) : (step){.command = PROJECT_ALL};
    }
    if (choice < 7 && out->weighted) {
        const char *weight = before.weights[abs(focus)][focus > 0];
        emit(out, &(step){WEIGHT, focus, .text = random_weight(out)});
        return (step){WEIGHT, focus, .text = weight ? weight : "1"};
    }
    if (choice < 8 && before.size > 0) {
        literals clause = before.constraints[below(out->dice, (int32_t)before.size)].of;
        emit(out, &(step){REMOVE, .of = clause});
        return (step){ADD, .of = clause};
    }
    literals clause = one_in(out->dice, 3) ? (literals){1, {focus}} : random_clause(out, out->reach);
    emit(out, &(step){ADD, .of = clause});
    return (step){REMOVE, .of = clause};
}

/* A neighbour of the question: its first assumption is dropped, negated or replaced. */
static void vary_assumptions(writer *out, step *question) {
    literals *assumed = &question->of;
    if (assumed->size > 0 && one_in(out->dice, 3))
        assumed->items[0] = assumed->items[--assumed->size];
    else if (assumed->size > 0 && one_in(out->dice, 2))
        assumed->items[0] = -assumed->items[0];
    else
        *assumed = random_literals(out, 1, out->state.now.variables, 0);
}

static void emit_detour(writer *out) {
    step question = random_query(out);
    step opening = question;
    opening.of.size = 0;
    if (!one_in(out->dice, 4))
        emit(out, &opening);
    if (one_in(out->dice, 2))
        emit_removal(out);
    else if (!one_in(out->dice, 3))
        emit_edit(out);
    uint32_t hidden = one_in(out->dice, 3) ? 0 : ~formula_projection(&out->state.now);
    if (!one_in(out->dice, 4))
        question.of = random_literals(out, 1 + one_in(out->dice, 4), out->state.now.variables, hidden);
    bool scoped = one_in(out->dice, 3) && out->state.scopes < MOST_SCOPES;
    if (scoped)
        emit(out, &(step){.command = PUSH});
    bool assumes = question.of.size > 0 && abs(question.of.items[0]) <= out->reach;
    step back = emit_change(out, assumes ? question.of.items[0] : 1 + below(out->dice, out->reach));
    step stopped = question;
    if (one_in(out->dice, 5))
        vary_assumptions(out, &stopped);
    if (one_in(out->dice, 2))
        options_put_number(&stopped.options, "budget", 1 + below(out->dice, 1 << below(out->dice, 4)));
    else
        options_put_stop(&stopped.options, out->dice, STOP_BITS);
    emit(out, &stopped);
    emit(out, scoped ? &(step){POP, .number = 1} : &back);
    if (one_in(out->dice, 6))
        options_put_stop(&question.options, out->dice, STOP_BITS);
    emit(out, &question);
}

static void emit_opening(writer *out) {
    step seed = {.command = SET};
    options_put_number(&seed.options, "seed", below(out->dice, 1000000));
    emit(out, &seed);
    emit_set(out, "threads", one_in(out->dice, 6) ? "2" : "1");
    if (out->method)
        emit_set(out, "method", out->method);
    if (out->weighted || one_in(out->dice, 2))
        emit_set(out, "epsilon", "3");
    for (int32_t left = below(out->dice, 3); left > 0; left--) {
        step next = {.command = SET};
        options_put_random(&next.options, out->dice);
        emit(out, &next);
    }
    emit(out, &(step){LOAD, .file = new_file(out)});
}

void script_generate(script *result, uint64_t seed, const char *method) {
    writer *out = calloc(1, sizeof *out);
    if (!out)
        abort();
    result->seed = seed;
    result->size = 0;
    rc_random dice = rc_random_new(seed);
    out->dice = &dice;
    out->script = result;
    result->tuning = tuning_draw(out->dice);
    const char *own_method = one_in(out->dice, 6) ? NULL : random_method(out);
    out->method = method ? method : own_method;
    out->weighted = one_in(out->dice, 5);
    bool compiles = !out->method || strcmp(out->method, "exact") == 0 || strcmp(out->method, "auto") == 0;
    out->negative = compiles && one_in(out->dice, 3);
    out->tilted = compiles && one_in(out->dice, 3);
    out->stopping = one_in(out->dice, 2);
    out->dense = one_in(out->dice, 3);
    out->restarting = one_in(out->dice, 8);
    out->reach = one_in(out->dice, 10) ? 5 + below(out->dice, 4) : 9 + below(out->dice, MOST_VARIABLES - 8);
    emit_opening(out);
    for (int32_t left = 15 + below(out->dice, 35); left > 0; left--) {
        if (out->stopping && one_in(out->dice, 5))
            emit_detour(out);
        else if (below(out->dice, 9) < 4)
            emit_query(out);
        else
            emit_edit(out);
    }
    free(out);
}
