/* Random scripts: a formula of one family, and then edits and queries as an editor or a model checker makes
 * them. */
#include "large/oracle.h"
#include "large/writer.h"

#include <stdlib.h>
#include <string.h>

/* Hashing is slow over many variables, and the published counters even more so. */
enum { STOP_BITS = 10, EARLY_STOP_BITS = 4, NARROW = 20, MOST_FOR_HASHING = 90, MOST_WEIGHTED = 60 };

static const char *const weights[] = {"0.5", "0.3", "0.7", "1/3", "2", "1.25", "1", "0.9", "5e-2", "1/60"};

typedef struct list {
    size_t size;
    int32_t items[MOST_VARIABLES];
} list;

typedef struct question {
    step step;
    list assumed;
} question;

static span span_of(const list *any) { return (span){any->items, any->size}; }
static const formula *now(void) { return &written()->now; }
static bool may_hash(const writer *out) { return !out->method || strcmp(out->method, "hash") == 0; }
static void emit_word(writer *out, command word) {
    emit(out, (step){word, .number = word == POP}, (span){0});
}
static void emit_question(writer *out, const question *asked) {
    emit(out, asked->step, span_of(&asked->assumed));
}

static list projected_now(void) {
    list projected;
    projected.size = list_projected(now(), projected.items);
    return projected;
}

/* Keeps so many items, chosen at random, in their order. */
static void keep_some(writer *out, list *any, size_t kept) {
    size_t size = any->size;
    any->size = 0;
    for (size_t i = 0; i < size; i++)
        if (any->size + (size_t)below(out->dice, (int32_t)(size - i)) < kept)
            any->items[any->size++] = any->items[i];
}

static int32_t any_variable(writer *out) {
    int32_t variable = out->inputs[below(out->dice, out->input_count)];
    if (now()->variables == 0)
        return variable;
    return variable <= now()->variables && one_in(out->dice, 2) ? variable
                                                                : between(out->dice, 1, now()->variables);
}

static int32_t likely_literal(writer *out, int32_t variable) {
    return one_in(out->dice, 5) ? -planted_literal(out, variable) : planted_literal(out, variable);
}

/* ---- Edits */

static void emit_projection(writer *out, const list *variables) {
    emit(out, (step){.command = PROJECT}, span_of(variables));
}

static list all_inputs(const writer *out) {
    list inputs = {.size = (size_t)out->input_count};
    memcpy(inputs.items, out->inputs, sizeof inputs.items);
    return inputs;
}

static void emit_random_projection(writer *out) {
    list chosen = all_inputs(out);
    int32_t choice = below(out->dice, 10);
    if (choice < 2 && (!may_hash(out) || now()->variables <= MOST_FOR_HASHING)) {
        emit_word(out, PROJECT_ALL);
        return;
    }
    if (choice >= 7)
        for (chosen.size = 0; chosen.size < (size_t)now()->variables; chosen.size++)
            chosen.items[chosen.size] = (int32_t)chosen.size + 1;
    if (choice >= 5)
        keep_some(out, &chosen,
                  one_in(out->dice, 2) ? (size_t)below(out->dice, NARROW) : chosen.size * 4 / 5);
    if (may_hash(out))
        keep_some(out, &chosen, (size_t)between(out->dice, NARROW / 2, MOST_FOR_HASHING / 2));
    emit_projection(out, &chosen);
}

/* The variable joins the projection, or leaves it. */
static void emit_toggle(writer *out, int32_t toggled) {
    list chosen = {0};
    for (int32_t variable = 1; variable <= now()->variables; variable++)
        if (is_projected(now(), variable) != (variable == toggled))
            chosen.items[chosen.size++] = variable;
    emit_projection(out, &chosen);
}

static span own_clause(writer *out) {
    return now()->size > 0 ? now()->constraints[below(out->dice, (int32_t)now()->size)].of : (span){0};
}

/* Mostly true in the planted solution. Some are a clause of the formula with a literal more or less. */
static list random_clause(writer *out) {
    list clause = {0};
    span own = one_in(out->dice, 3) ? own_clause(out) : (span){0};
    for (size_t i = one_in(out->dice, 2); i < own.size && i < NARROW; i++)
        clause.items[clause.size++] = own.items[i];
    for (int32_t left = below(out->dice, own.size > 0 ? 1 : 4); left > 0; left--)
        clause.items[clause.size++] = signed_at_random(out->dice, any_variable(out));
    clause.items[clause.size++] = likely_literal(out, any_variable(out));
    return clause;
}

static void emit_weight(writer *out, int32_t literal) {
    const char *weight = one_in(out->dice, 30) ? "0" : PICK(out->dice, weights);
    emit(out, (step){WEIGHT, literal, .text = weight}, (span){0});
}

static void emit_set(writer *out, const char *key, const char *value) {
    step next = {.command = SET};
    if (key)
        options_put(&next.options, key, value);
    else
        options_put_random(&next.options, out->dice);
    emit(out, next, (span){0});
}

static void emit_removals(writer *out, int32_t count) {
    for (; count > 0; count--)
        emit(out, (step){.command = REMOVE}, own_clause(out));
}

/* As an editor does it: the file comes back with some clauses gone, and perhaps a new one. */
static void emit_reload(writer *out) {
    if (written()->scopes == MOST_SCOPES)
        return;
    emit_word(out, PUSH);
    emit_removals(out, of_any_size(out->dice, 6) - 1);
    list clause = random_clause(out);
    if (one_in(out->dice, 2))
        emit_clause(out, span_of(&clause));
    emit_word(out, SAVE);
    emit_word(out, one_in(out->dice, 8) ? RESET : POP);
    emit_word(out, LOAD);
}

static void emit_growth(writer *out) {
    if (out->used == MOST_VARIABLES)
        return;
    int32_t first = signed_at_random(out->dice, any_variable(out));
    int32_t second = signed_at_random(out->dice, any_variable(out));
    int32_t output = emit_gate(out, one_in(out->dice, 4) ? PARITY : AND, SPAN(first, second));
    if (now()->has_projection && one_in(out->dice, 2))
        emit_toggle(out, output);
}

static void emit_edit(writer *out) {
    list clause = random_clause(out);
    int32_t choice = below(out->dice, 100);
    if (choice < 25)
        emit_clause(out, span_of(&clause));
    else if (choice < 29)
        emit(out, (step){.command = XOR}, span_of(&clause));
    else if (choice < 49)
        emit_removals(out, one_in(out->dice, 6) ? of_any_size(out->dice, 5) : 1);
    else if (choice < 63)
        emit_word(out, written()->scopes > 0 && !one_in(out->dice, 3) ? POP : PUSH);
    else if (choice < 71)
        emit_toggle(out, any_variable(out));
    else if (choice < 77)
        emit_random_projection(out);
    else if (choice < 83)
        emit_growth(out);
    else if (choice < 89)
        emit_reload(out);
    else if (choice < 96 && out->weighted)
        emit_weight(out, signed_at_random(out->dice, any_variable(out)));
    else
        emit_set(out, NULL, NULL);
}

/* ---- Queries */

static const char *random_method(writer *out) {
    static const char *const published[] = {"approxmc2", "approxmc1", "stac"};
    static const char *const own[] = {"hash", "auto", "exact", "hash", "auto", "exact", "simulate"};
    bool narrow = projected_now().size <= NARROW;
    return narrow && one_in(out->dice, 4) ? PICK(out->dice, published) : PICK(out->dice, own);
}

/* As few literals of the planted solution as leave at most `most` solutions, found by bisection. */
static void assume_until_few(writer *out, list *assumed, double most) {
    list projected = projected_now();
    for (size_t i = 0; i < projected.size; i++) {
        size_t other = (size_t)below(out->dice, (int32_t)i + 1);
        assumed->items[i] = assumed->items[other];
        assumed->items[other] = planted_literal(out, projected.items[i]);
    }
    oracle *counter = oracle_new();
    oracle_take(counter, now());
    assumed->size = projected.size;
    for (size_t too_few = 0; too_few < assumed->size;) {
        size_t middle = (too_few + assumed->size) / 2;
        amount left;
        if (oracle_count(counter, (span){assumed->items, middle}, SOLUTIONS, &left) && left.value <= most)
            assumed->size = middle;
        else
            too_few = middle + 1;
    }
    oracle_free(counter);
}

static void select_marginals(writer *out, options *asked) {
    list selected = projected_now();
    if (!may_hash(out) && !one_in(out->dice, 3))
        return;
    keep_some(out, &selected, (size_t)(one_in(out->dice, 10) ? between(out->dice, 4, MOST_SELECTED) : 2));
    asked->selected_count = selected.size;
    memcpy(asked->selected, selected.items, selected.size * sizeof(int32_t));
}

static question random_question(writer *out) {
    static const command commands[] = {COUNT, COUNT,     COUNT,     COUNT,  COUNT, COUNT, COUNT,     COUNT,
                                       COUNT, MARGINALS, MARGINALS, SAMPLE, SOLVE, SOLVE, ENUMERATE, COMPILE};
    question next = {.step.command = PICK(out->dice, commands)};
    command kind = next.step.command;
    options *asked = &next.step.options;
    if (kind == SAMPLE)
        next.step.number = !may_hash(out) && one_in(out->dice, 3) ? 200 : below(out->dice, 8);
    if (kind == SAMPLE && one_in(out->dice, 2))
        options_put(asked, "extend", "on");
    if (kind == ENUMERATE)
        next.step.number = one_in(out->dice, 2) ? between(out->dice, 200, 4000) : of_any_size(out->dice, 7);
    if (kind == MARGINALS)
        select_marginals(out, asked);
    if (one_in(out->dice, kind == ENUMERATE ? 2 : 50))
        assume_until_few(out, &next.assumed,
                         kind == ENUMERATE ? next.step.number + 1 : of_any_size(out->dice, 12));
    else if (kind == SOLVE || one_in(out->dice, 2))
        for (int32_t left = of_any_size(out->dice, kind == SOLVE ? 5 : 2); left > 0; left--)
            next.assumed.items[next.assumed.size++] = likely_literal(out, any_variable(out));
    if (!out->method)
        options_put(asked, "method", random_method(out));
    if (one_in(out->dice, 8))
        options_put_random(asked, out->dice);
    if (one_in(out->dice, 20))
        options_put(asked, "fresh", "on");
    if (one_in(out->dice, 8))
        options_put(asked, "progress", "on");
    return next;
}

static void emit_stopped(writer *out, question asked) {
    options_put_stop(&asked.step.options, out->dice, one_in(out->dice, 2) ? STOP_BITS : EARLY_STOP_BITS);
    emit_question(out, &asked);
}

/* Asked again and again with a small budget, a question is taken through every stage in which it can stop. */
static void emit_in_pieces(writer *out, question asked) {
    options_put_number(&asked.step.options, "budget", of_any_size(out->dice, 6));
    for (int32_t left = between(out->dice, 2, 6); left > 0; left--)
        emit_question(out, &asked);
}

/* ---- Detours: a question is stopped under a change, and asked again once the change is taken back. Work
 * that was begun for one of the two must not answer the other. */

typedef struct change {
    step back;
    list literals;
} change;

static change emit_change(writer *out, int32_t focus) {
    change made = {.back.command = now()->has_projection ? PROJECT : PROJECT_ALL};
    int32_t choice = below(out->dice, 10);
    if (choice < 6 && now()->has_projection)
        made.literals = projected_now();
    if (choice < 5) {
        emit_toggle(out, abs(focus));
    } else if (choice < 6) {
        emit_random_projection(out);
    } else if (choice < 8 && out->weighted) {
        const char *weight = now()->weights[abs(focus)][focus > 0];
        made.back = (step){WEIGHT, focus, .text = weight ? weight : "1"};
        emit_weight(out, focus);
    } else if (choice % 2 == 0 && now()->size > 0) {
        span clause = own_clause(out);
        for (made.back.command = ADD; made.literals.size < clause.size; made.literals.size++)
            made.literals.items[made.literals.size] = clause.items[made.literals.size];
        emit(out, (step){.command = REMOVE}, clause);
    } else {
        made = (change){{.command = REMOVE}, one_in(out->dice, 3) ? (list){1, {focus}} : random_clause(out)};
        emit_clause(out, span_of(&made.literals));
    }
    return made;
}

/* A neighbour of the question: an assumption is added, dropped or negated. */
static question neighbour_of(writer *out, question asked) {
    list *assumed = &asked.assumed;
    if (assumed->size == 0)
        *assumed = (list){1, {likely_literal(out, any_variable(out))}};
    else if (one_in(out->dice, 2))
        assumed->items[0] = assumed->items[--assumed->size];
    else
        assumed->items[0] = -assumed->items[0];
    return asked;
}

static void emit_detour(writer *out) {
    question asked = random_question(out);
    if (!one_in(out->dice, 4))
        emit(out, asked.step, (span){0});
    if (!one_in(out->dice, 3))
        emit_removals(out, 1);
    else if (one_in(out->dice, 2))
        emit_edit(out);
    int32_t variable = any_variable(out);
    for (int32_t left = below(out->dice, 8); left > 0 && is_projected(now(), variable); left--)
        variable = any_variable(out);
    int32_t focus = likely_literal(out, variable);
    if (!one_in(out->dice, 4) && asked.assumed.size < 2)
        asked.assumed = (list){1, {focus}};
    int32_t way_back = written()->scopes < MOST_SCOPES ? below(out->dice, 6) : 5;
    if (way_back < 3)
        emit_word(out, way_back == 0 ? SAVE : PUSH);
    change made = emit_change(out, focus);
    emit_stopped(out, one_in(out->dice, 5) ? neighbour_of(out, asked) : asked);
    if (way_back < 3)
        emit_word(out, way_back == 0 ? LOAD : POP);
    else
        emit(out, made.back, span_of(&made.literals));
    if (one_in(out->dice, 6))
        emit_stopped(out, asked);
    emit_question(out, &asked);
}

/* ---- Scripts */

static void emit_episode(writer *out) {
    int32_t choice = below(out->dice, 10);
    if (choice < 5) {
        emit_detour(out);
        return;
    }
    for (int32_t left = below(out->dice, 3); left > 0; left--)
        emit_edit(out);
    question asked = random_question(out);
    if (choice == 5)
        emit_in_pieces(out, asked);
    else if (choice < 8)
        emit_stopped(out, asked);
    if (choice != 7)
        emit_question(out, &asked);
}

static void emit_weights(writer *out) {
    int32_t most = may_hash(out) ? 4 : MOST_WEIGHTED;
    for (int32_t left = out->weighted ? between(out->dice, 1, most) : 0; left > 0; left--)
        emit_weight(out, signed_at_random(out->dice, any_variable(out)));
}

/* At each depth the bad state is assumed, or asserted in a scope; then it may be ruled out. It may
 * stand for all depths so far. */
static void emit_unrolling(writer *out) {
    bool projects = may_hash(out) || !one_in(out->dice, 4);
    bool scoped = one_in(out->dice, 2);
    bool accumulates = !one_in(out->dice, 3);
    write_initial_state(out);
    for (int32_t bad, failed = 0, depth = 0; depth < 10 && (bad = write_transition(out)) != 0; depth++) {
        if (accumulates)
            bad = failed = failed ? -emit_gate(out, AND, SPAN(-failed, -bad)) : bad;
        list inputs = all_inputs(out);
        if (projects)
            emit_projection(out, &inputs);
        if (depth == 1)
            emit_weights(out);
        if (scoped) {
            emit_word(out, PUSH);
            emit_clause(out, SPAN(bad));
        }
        question asked = random_question(out);
        if (!scoped && asked.assumed.size < NARROW)
            asked.assumed.items[asked.assumed.size++] = bad;
        if (one_in(out->dice, 4))
            emit_stopped(out, asked);
        if (!one_in(out->dice, 6))
            emit_question(out, &asked);
        if (scoped)
            emit_word(out, POP);
        if (!is_planted(out, bad) && one_in(out->dice, accumulates ? 8 : 2))
            emit_clause(out, SPAN(-bad));
        if (one_in(out->dice, 8))
            emit_detour(out);
    }
}

static void emit_formula(writer *out) {
    static void (*const families[])(writer *) = {write_circuit,       write_circuit,  write_feature_tree,
                                                 write_cardinalities, write_parities, write_random_clauses};
    void (*family)(writer *) = PICK(out->dice, families);
    if (!one_in(out->dice, 8) || !write_corpus_file(out))
        family(out);
    emit(out, (step){VARS, .number = out->used > now()->variables ? out->used : now()->variables}, (span){0});
    emit_random_projection(out);
    emit_weights(out);
    if (one_in(out->dice, 3)) {
        emit_word(out, SAVE);
        emit_word(out, RESET);
        emit_word(out, LOAD);
    }
}

static void emit_options(writer *out) {
    static const char *const methods[] = {"exact", "exact", "exact", "auto", "auto",
                                          "auto",  "hash",  "hash",  NULL};
    step seed = {.command = SET};
    options_put_number(&seed.options, "seed", below(out->dice, 1000000));
    emit(out, seed, (span){0});
    emit_set(out, "threads", one_in(out->dice, 6) ? "2" : "1");
    out->method = PICK(out->dice, methods);
    if (out->method)
        emit_set(out, "method", out->method);
    if (!one_in(out->dice, 4))
        emit_set(out, "epsilon", "3");
    if (one_in(out->dice, 8))
        emit_set(out, "memory", "1");
    for (int32_t left = below(out->dice, 3); left > 0; left--)
        emit_set(out, NULL, NULL);
}

void script_generate(script *result, uint64_t seed) {
    rc_random dice = rc_random_new(seed);
    result->tuning = tuning_draw(&dice);
    bool unrolls = one_in(&dice, 5);
    int32_t size = between(&dice, unrolls ? 60 : 30, one_in(&dice, 3) || unrolls ? 300 : 100);
    writer out;
    writer_start(&out, result, &dice, size, !unrolls && one_in(&dice, 2));
    out.weighted = one_in(&dice, 5);
    emit_options(&out);
    if (unrolls)
        emit_unrolling(&out);
    else
        emit_formula(&out);
    for (int32_t left = unrolls ? 1 : between(&dice, 3, 8); left > 0; left--)
        emit_episode(&out);
}
