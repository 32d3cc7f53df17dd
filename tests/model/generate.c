/* Random scripts. Each has a style, so that some keep many solutions and stay with one engine for long
 * enough to pass its caches through every kind of edit. */
#include "base/random.h"
#include "base/vector.h"
#include "model/truth.h"

#include <stdlib.h>

typedef struct writer {
    rc_random random;
    script *script;
    model state;
    const char *method; /* or NULL to mix them */
    bool weighted, stopping, restarting, dense;
    int32_t reach; /* the largest variable that an edit may mention for now */
} writer;

static const char *const methods[] = {"hash", "hash",  "hash",  "hash",      "hash",      "auto",
                                      "auto", "exact", "exact", "approxmc2", "approxmc1", "stac"};
static const char *const names[] = {"a", "b", "rear light", "größe", "7", "q\"uote"};
static const char *const weights[] = {"0.5", "0.3", "0.7", "1/3", "2", "1.25", "1", "0.9", "3e-2", "0"};

static int32_t below(writer *out, int32_t bound) {
    return (int32_t)rc_random_below(&out->random, (uint64_t)bound);
}
static bool one_in(writer *out, int32_t odds) { return below(out, odds) == 0; }
#define PICK(out, array) ((array)[below(out, RC_COUNT_OF(array))])

static int32_t signed_at_random(writer *out, int32_t variable) {
    return one_in(out, 2) ? variable : -variable;
}

/* Mostly from `preferred`, if that has any. */
static literals random_literals(writer *out, int32_t size, int32_t variables, uint32_t preferred) {
    literals list = {0};
    preferred &= (1U << variables) - 1;
    while (variables > 0 && list.size < (size_t)size) {
        int32_t variable = 1 + below(out, variables);
        if (preferred == 0 || preferred & bit_of(variable))
            list.items[list.size++] = signed_at_random(out, variable);
    }
    return list;
}

static uint32_t projected_or_any(writer *out) {
    return one_in(out, 2) ? formula_projection(&out->state.now) : 0;
}

static literals random_clause(writer *out, int32_t variables) {
    static const int32_t sizes[] = {1, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 5, 6};
    return random_literals(out, one_in(out, 150) ? 0 : PICK(out, sizes), variables, projected_or_any(out));
}

static void emit(writer *out, const step *next) {
    if (out->script->size == MOST_STEPS || out->state.now.size + 1 >= MOST_CONSTRAINTS)
        return;
    out->script->steps[out->script->size++] = *next;
    model_apply(&out->state, next);
}

/* ---- Options */

static void put_option(step *next, const char *key, const char *value) {
    setting *option = &next->options[next->option_count++];
    option->key = key;
    snprintf(option->value, sizeof option->value, "%s", value);
}

static void put_number(step *next, const char *key, int32_t number) {
    char value[TEXT_SIZE];
    snprintf(value, sizeof value, "%d", number);
    put_option(next, key, value);
}

static void emit_set(writer *out, const char *key, const char *value) {
    step next = {.command = SET};
    put_option(&next, key, value);
    emit(out, &next);
}

/* A large epsilon gives a small threshold, and so cells below the whole even for few solutions. */
static void put_random_option(writer *out, step *next) {
    static const char *const epsilons[] = {"0.5", "0.8", "0.8", "1.5", "3", "8"};
    static const char *const deltas[] = {"0.05", "0.1", "0.2", "0.2", "0.4"};
    static const char *const solvers[] = {"auto", "native", "cryptominisat"};
    static const char *const switches[] = {"reuse", "gauss", "detach", "extract", "multisample", "extend"};
    int32_t choice = below(out, 12);
    if (choice < 4)
        put_option(next, "epsilon", PICK(out, epsilons));
    else if (choice < 6)
        put_option(next, "delta", PICK(out, deltas));
    else if (choice < 7)
        put_option(next, "solver", PICK(out, solvers));
    else if (choice < 8)
        put_number(next, "threads", 1 + below(out, 3));
    else if (choice < 9)
        put_number(next, one_in(out, 2) ? "seed" : "memory",
                   1 + below(out, 1000) / (one_in(out, 2) ? 1 : 1000));
    else
        put_option(next, PICK(out, switches), one_in(out, 2) ? "on" : "off");
}

/* ---- Formulas */

/* The output is the AND, OR, XOR or copy of its inputs, so the support can leave it out. */
static size_t make_gate(writer *out, int32_t output, constraint parts[4]) {
    literals inputs = random_literals(out, 2, output - 1, 0);
    int32_t a = inputs.items[0];
    int32_t b = one_in(out, 5) ? a : inputs.items[1];
    int32_t y = signed_at_random(out, output);
    if (one_in(out, 6)) {
        parts[0] = (constraint){PARITY, {3, {y, a, b}}};
        return 1;
    }
    if (one_in(out, 4)) {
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
    uint32_t hidden = (uint32_t)rc_random_word(&out->random);
    hidden &= one_in(out, 8) ? all : (uint32_t)rc_random_word(&out->random);
    return one_in(out, 30) ? 0 : all & ~hidden;
}

static constraint random_constraint(writer *out, const formula *file) {
    if (file->dnf)
        return (constraint){TERM, random_literals(out, 2 + below(out, 5), file->variables, 0)};
    literals clause = out->dense ? random_literals(out, 3 + below(out, 3), file->variables, 0)
                                 : random_clause(out, file->variables);
    return (constraint){clause.size > 0 && one_in(out, 10) ? PARITY : CLAUSE, clause};
}

static formula new_file(writer *out) {
    formula file = {.variables = out->reach, .dnf = one_in(out, 8)};
    for (int32_t left = 1 + below(out, out->dense ? 40 : 10); left > 0; left--)
        file.constraints[file.size++] = random_constraint(out, &file);
    for (int32_t output = file.variables - below(out, 4) + 1; !file.dnf && output <= file.variables; output++)
        file.size += make_gate(out, output, &file.constraints[file.size]);
    file.has_projection = one_in(out, 2);
    file.projection = random_projection(out, file.variables);
    for (int32_t variable = 1; out->weighted && variable <= file.variables; variable += 1 + below(out, 6)) {
        file.weights[variable][0] = PICK(out, weights);
        file.weights[variable][1] = PICK(out, weights);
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
    for (int32_t left = below(out, 3); left > 0 && file.size > 0; left--) {
        int32_t place = below(out, (int32_t)file.size);
        file.constraints[place] = file.constraints[--file.size];
    }
    if (one_in(out, 2) && file.variables > 0)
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
    size_t size = one_in(out, 2) ? make_gate(out, variable, parts) : 0;
    for (size_t i = 0; i < size; i++)
        emit(out, &(step){parts[i].kind == CLAUSE ? ADD : XOR, .of = parts[i].of});
    if (size == 0)
        emit(out, &(step){VARS, .number = variable});
    if (out->state.now.has_projection && !one_in(out, 3))
        emit_projection(out, out->state.now.projection | bit_of(variable));
}

static void emit_removal(writer *out) {
    const formula *current = &out->state.now;
    step next = {REMOVE, .of = random_clause(out, out->reach)};
    if (current->size > 0 && !one_in(out, 10))
        next.of = current->constraints[below(out, (int32_t)current->size)].of;
    if (next.of.size > 1 && next.of.size < MOST_VARIABLES) {
        next.of.items[next.of.size++] = next.of.items[0];
        next.of.items[0] = next.of.items[1];
    }
    emit(out, &next);
}

static void emit_rare_edit(writer *out) {
    int32_t choice = below(out, 10);
    step next = {.command = SET};
    if (choice < 2)
        next = (step){NAME, 1 + below(out, out->reach), .text = PICK(out, names)};
    else if (choice < 3)
        next = (step){LOAD, .file = new_file(out)};
    else if (choice < 5)
        next.command = out->restarting ? RESTART : RELOAD;
    else if (choice < 6)
        next.command = one_in(out, 4) ? RESET : PROJECT_ALL;
    else
        put_random_option(out, &next);
    emit(out, &next);
}

static void emit_edit(writer *out) {
    int32_t choice = below(out, 100);
    if (choice < 28)
        emit(out, &(step){ADD, .of = random_clause(out, out->reach)});
    else if (choice < 33)
        emit(out,
             &(step){XOR, .of = random_literals(out, 1 + below(out, 5), out->reach, projected_or_any(out))});
    else if (choice < 45 && out->state.scopes < MOST_SCOPES)
        emit(out, &(step){.command = PUSH});
    else if (choice < 58 && (out->state.scopes > 0 || one_in(out, 8)))
        emit(out, &(step){POP, .number = one_in(out, 6) ? below(out, 4) : 1});
    else if (choice < 66)
        emit_removal(out);
    else if (choice < 73)
        emit_growth(out);
    else if (choice < 78)
        emit_projection(out, random_projection(out, out->reach));
    else if (choice < 83)
        emit(out, &(step){LOAD, .file = edited_file(out)});
    else if (choice < 92 && out->weighted)
        emit(out,
             &(step){WEIGHT, signed_at_random(out, 1 + below(out, out->reach)), .text = PICK(out, weights)});
    else
        emit_rare_edit(out);
}

/* ---- Queries */

static void put_stop(writer *out, step *next) {
    if (one_in(out, 3))
        put_number(next, "budget", 1 + below(out, 1 << below(out, 7)));
    else
        next->stop = (stop){1 + (unsigned)below(out, 1 << below(out, 9)), !one_in(out, 3)};
}

static step random_query(writer *out) {
    static const command commands[] = {COUNT, COUNT,     COUNT,     COUNT,  COUNT, COUNT,    COUNT,
                                       COUNT, MARGINALS, MARGINALS, SAMPLE, SOLVE, ENUMERATE};
    step next = {PICK(out, commands), .number = below(out, one_in(out, 4) ? 200 : 8)};
    if (one_in(out, 3)) {
        int32_t variables = one_in(out, 40) ? MOST_VARIABLES : out->state.now.variables;
        next.of = random_literals(out, 1 + below(out, next.command == SOLVE ? 8 : 3), variables,
                                  projected_or_any(out));
    }
    if (next.command == MARGINALS && !one_in(out, 4))
        next.selected = ~random_projection(out, MOST_VARIABLES) & formula_projection(&out->state.now);
    if (!out->method)
        put_option(&next, "method", PICK(out, methods));
    if (one_in(out, 6))
        put_random_option(out, &next);
    if (one_in(out, 15))
        put_option(&next, "fresh", "on");
    if (one_in(out, 8))
        put_option(&next, "progress", "on");
    return next;
}

static void emit_query(writer *out) {
    step next = random_query(out);
    if (out->stopping && one_in(out, 4))
        put_stop(out, &next);
    emit(out, &next);
}

/* ---- Detours: a question is stopped under a change, and asked again once the change is taken back. Work
 * that was begun for one of the two must not answer the other. */

/* Makes a change, if any, and returns the step that takes it back. `focus` is a literal to prefer. */
static step emit_change(writer *out, int32_t focus) {
    const formula before = out->state.now;
    int32_t choice = below(out, 10);
    if (choice < 6) {
        uint32_t toggled = one_in(out, 4) ? ~random_projection(out, out->reach) : bit_of(focus);
        emit_projection(out, (formula_projection(&before) ^ toggled) & ((1U << out->reach) - 1));
        return before.has_projection ? projection_step(before.projection) : (step){.command = PROJECT_ALL};
    }
    if (choice < 7 && out->weighted) {
        const char *weight = before.weights[abs(focus)][focus > 0];
        emit(out, &(step){WEIGHT, focus, .text = PICK(out, weights)});
        return (step){WEIGHT, focus, .text = weight ? weight : "1"};
    }
    if (choice < 8 && before.size > 0) {
        literals clause = before.constraints[below(out, (int32_t)before.size)].of;
        emit(out, &(step){REMOVE, .of = clause});
        return (step){ADD, .of = clause};
    }
    literals clause = one_in(out, 3) ? (literals){1, {focus}} : random_clause(out, out->reach);
    emit(out, &(step){ADD, .of = clause});
    return (step){REMOVE, .of = clause};
}

/* A neighbour of the question: its first assumption is dropped, negated or replaced. */
static void vary_assumptions(writer *out, step *question) {
    literals *assumed = &question->of;
    if (assumed->size > 0 && one_in(out, 3))
        assumed->items[0] = assumed->items[--assumed->size];
    else if (assumed->size > 0 && one_in(out, 2))
        assumed->items[0] = -assumed->items[0];
    else
        *assumed = random_literals(out, 1, out->state.now.variables, 0);
}

static void emit_detour(writer *out) {
    step question = random_query(out);
    step opening = question;
    opening.of.size = 0;
    if (!one_in(out, 4))
        emit(out, &opening);
    if (one_in(out, 2))
        emit_removal(out);
    else if (!one_in(out, 3))
        emit_edit(out);
    uint32_t hidden = one_in(out, 3) ? 0 : ~formula_projection(&out->state.now);
    if (!one_in(out, 4))
        question.of = random_literals(out, 1 + one_in(out, 4), out->state.now.variables, hidden);
    bool scoped = one_in(out, 3) && out->state.scopes < MOST_SCOPES;
    if (scoped)
        emit(out, &(step){.command = PUSH});
    bool assumes = question.of.size > 0 && abs(question.of.items[0]) <= out->reach;
    step back = emit_change(out, assumes ? question.of.items[0] : 1 + below(out, out->reach));
    step stopped = question;
    if (one_in(out, 5))
        vary_assumptions(out, &stopped);
    if (one_in(out, 2))
        put_number(&stopped, "budget", 1 + below(out, 1 << below(out, 4)));
    else
        put_stop(out, &stopped);
    emit(out, &stopped);
    emit(out, scoped ? &(step){POP, .number = 1} : &back);
    if (one_in(out, 6))
        put_stop(out, &question);
    emit(out, &question);
}

static void emit_opening(writer *out) {
    step seed = {.command = SET};
    put_number(&seed, "seed", below(out, 1000000));
    emit(out, &seed);
    emit_set(out, "threads", one_in(out, 6) ? "2" : "1");
    if (out->method)
        emit_set(out, "method", out->method);
    for (int32_t left = below(out, 3); left > 0; left--) {
        step next = {.command = SET};
        put_random_option(out, &next);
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
    out->random = rc_random_new(seed);
    out->script = result;
    result->tuning = tuning_draw(&out->random);
    const char *own_method = one_in(out, 6) ? NULL : PICK(out, methods);
    out->method = method ? method : own_method;
    out->weighted = one_in(out, 6);
    out->stopping = one_in(out, 2);
    out->dense = one_in(out, 3);
    out->restarting = one_in(out, 8);
    out->reach = one_in(out, 10) ? 5 + below(out, 4) : 9 + below(out, MOST_VARIABLES - 8);
    emit_opening(out);
    for (int32_t left = 15 + below(out, 35); left > 0; left--) {
        if (out->stopping && one_in(out, 5))
            emit_detour(out);
        else if (below(out, 9) < 4)
            emit_query(out);
        else
            emit_edit(out);
    }
    free(out);
}
