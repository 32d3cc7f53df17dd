/* Formulas of the kinds that people count. Most keep their constraints close to a line, so that the oracle
 * can count them although they are large. */
#include "large/writer.h"

enum { LONGEST = 8, MOST_COUNTED = 24 };

static int32_t smaller(int32_t a, int32_t b) { return a < b ? a : b; }

/* A literal of one of the `window` variables before the `end`th. */
static int32_t literal_before(writer *out, int32_t end, int32_t window) {
    return signed_at_random(out->dice, out->numbers[end - 1 - below(out->dice, smaller(window, end))]);
}

static void emit_planted_clause(writer *out, int32_t size, int32_t end, int32_t window) {
    int32_t clause[LONGEST] = {0};
    bool met = false;
    for (int32_t i = 0; i < size; i++) {
        clause[i] = literal_before(out, end, window);
        met = met || is_planted(out, clause[i]);
    }
    clause[0] = met ? clause[0] : -clause[0];
    emit_clause(out, (span){clause, (size_t)size});
}

/* Its inputs are among the `count` signals, and may repeat. */
static int32_t emit_random_gate(writer *out, rc_random *dice, const int32_t *signals, int32_t count) {
    static const gate_kind kinds[] = {AND, AND, AND, AND, AND, PARITY, PARITY, CHOICE, MAJORITY};
    static const int32_t sizes[] = {1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 5};
    gate_kind kind = PICK(dice, kinds);
    int32_t size = kind == AND || kind == PARITY ? PICK(dice, sizes) : 3;
    int32_t inputs[MOST_GATE_INPUTS] = {0};
    for (int32_t i = 0; i < size; i++)
        inputs[i] = signed_at_random(dice, signals[below(dice, count)]);
    return emit_gate(out, kind, (span){inputs, (size_t)size});
}

/* ---- Circuits */

void write_circuit(writer *out) {
    int32_t window = between(out->dice, 6, 20);
    int32_t gates_per_input = between(out->dice, 2, 10);
    while (out->used < out->size) {
        int32_t reach = smaller(window, out->used);
        if (out->used < window / 2 || one_in(out->dice, gates_per_input + 1))
            new_input(out, one_in(out->dice, 2));
        else
            emit_random_gate(out, out->dice, &out->numbers[out->used - reach], reach);
        if (out->used > window && one_in(out->dice, 12))
            emit_planted_clause(out, between(out->dice, 1, 3), out->used, window);
    }
}

void write_initial_state(writer *out) {
    machine *design = &out->machine;
    design->valid = 0;
    design->wiring = rc_random_word(out->dice);
    design->latch_count = between(out->dice, 3, MOST_LATCHES);
    design->input_count = between(out->dice, 1, 4);
    design->gate_count = design->latch_count + between(out->dice, 2, 12);
    for (int32_t i = 0; i < design->latch_count; i++) {
        bool reset = !one_in(out->dice, 4);
        design->latches[i] = reset ? new_variable(out, false) : new_input(out, one_in(out->dice, 2));
        if (reset)
            emit_clause(out, SPAN(-design->latches[i]));
    }
}

int32_t write_transition(writer *out) {
    machine *design = &out->machine;
    if (out->used + design->input_count + design->gate_count + 4 >= out->size)
        return 0;
    rc_random wiring = rc_random_new(design->wiring);
    int32_t signals[MOST_VARIABLES] = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < design->latch_count; i++)
        signals[count++] = design->latches[i];
    for (int32_t i = 0; i < design->input_count; i++)
        signals[count++] = new_input(out, one_in(out->dice, 2));
    for (int32_t i = 0; i < design->gate_count; i++, count++)
        signals[count] = emit_random_gate(out, &wiring, signals, count);
    for (int32_t i = 0; i < design->latch_count; i++)
        design->latches[i] = signed_at_random(&wiring, signals[count - 1 - i]);
    int32_t bad = emit_gate(out, AND, (span){design->latches, (size_t)between(&wiring, 1, 3)});
    if (one_in(&wiring, 2))
        return bad;
    /* The run is valid only while each step's inputs are the right ones, so that later steps are rarer. */
    int32_t guard[MOST_GATE_INPUTS] = {0};
    int32_t size = design->input_count;
    for (int32_t i = 0; i < size; i++)
        guard[i] = planted_literal(out, signals[design->latch_count + i]);
    guard[size] = design->valid;
    design->valid = emit_gate(out, AND, (span){guard, (size_t)size + (design->valid != 0)});
    return emit_gate(out, AND, SPAN(design->valid, bad));
}

/* ---- Feature trees */

typedef enum group_kind { OPTIONAL, MANDATORY, ANY_OF, ONE_OF } group_kind;

static void emit_group(writer *out, int32_t parent, group_kind kind, int32_t size) {
    int32_t clause[LONGEST + 1] = {-parent};
    int32_t chosen = between(out->dice, 1, size);
    for (int32_t i = 1; i <= size; i++) {
        bool selected = i == chosen || kind == MANDATORY || (kind != ONE_OF && one_in(out->dice, 2));
        clause[i] = new_input(out, selected && out->planted[parent]);
        emit_clause(out, SPAN(-clause[i], parent));
        if (kind == MANDATORY)
            emit_clause(out, SPAN(clause[i], -parent));
        for (int32_t j = 1; kind == ONE_OF && j < i; j++)
            emit_clause(out, SPAN(-clause[i], -clause[j]));
    }
    if (kind == ANY_OF || kind == ONE_OF)
        emit_clause(out, (span){clause, (size_t)size + 1});
}

void write_feature_tree(writer *out) {
    static const group_kind kinds[] = {OPTIONAL, OPTIONAL, MANDATORY, ANY_OF, ONE_OF};
    int32_t root = new_input(out, true);
    emit_clause(out, SPAN(root));
    while (out->used < out->size) {
        int32_t parent = out->numbers[below(out->dice, out->used)];
        int32_t size = smaller(between(out->dice, 1, LONGEST), out->size - out->used);
        emit_group(out, parent, PICK(out->dice, kinds), size);
    }
    for (int32_t left = below(out->dice, out->size / 3); left > 0; left--) {
        int32_t end = between(out->dice, 2, out->used);
        int32_t window = one_in(out->dice, 4) ? end : 20;
        emit_planted_clause(out, between(out->dice, 2, 3), end, window);
    }
}

/* ---- Cardinality constraints */

/* A helper that is true if `kept` is, or if both `carried` and `literal` are. Unless it is `defined`, it may
 * also be true without cause. `kept` is 0 for false, and `carried` 0 for true. */
static int32_t emit_counter_cell(writer *out, int32_t kept, int32_t carried, int32_t literal, bool defined) {
    bool carries = is_planted(out, literal) && (!carried || is_planted(out, carried));
    int32_t cell = new_variable(out, carries || (kept && is_planted(out, kept)));
    if (kept)
        emit_clause(out, SPAN(-kept, cell));
    emit_clause(out, (span){(int32_t[]){cell, -literal, -carried}, carried ? 3 : 2});
    if (defined)
        emit_clause(out, (span){(int32_t[]){-cell, literal, kept}, kept ? 3 : 2});
    if (defined && carried)
        emit_clause(out, (span){(int32_t[]){-cell, carried, kept}, kept ? 3 : 2});
    return cell;
}

/* A sequential counter (Sinz, CP 2005): `at_least[j]` follows from more than j of the literals so far. */
static void emit_at_most(writer *out, span literals, int32_t most, bool defined) {
    int32_t at_least[LONGEST] = {0};
    for (size_t i = 0; i < literals.size; i++) {
        if (at_least[most - 1])
            emit_clause(out, SPAN(-at_least[most - 1], -literals.items[i]));
        for (int32_t j = smaller(most - 1, (int32_t)i); j >= 0; j--)
            at_least[j] =
                emit_counter_cell(out, at_least[j], j > 0 ? at_least[j - 1] : 0, literals.items[i], defined);
    }
    if (defined && at_least[most - 1] && is_planted(out, at_least[most - 1]))
        emit_clause(out, SPAN(at_least[most - 1]));
}

void write_cardinalities(writer *out) {
    while (out->size - out->used >= 12) {
        int32_t room = out->size - out->used;
        int32_t most = between(out->dice, 1, smaller(4, room / 6));
        int32_t size = between(out->dice, 4, smaller(MOST_COUNTED, room / (most + 1)));
        int32_t shared = smaller(below(out->dice, 4), out->input_count);
        int32_t literals[MOST_COUNTED];
        int32_t high = 0;
        for (int32_t i = 0; i < size; i++) {
            bool wanted = high < most && one_in(out->dice, 3);
            int32_t variable = i < shared ? out->inputs[out->input_count - 1 - i] : new_input(out, wanted);
            literals[i] = wanted ? planted_literal(out, variable) : -planted_literal(out, variable);
            high += wanted;
        }
        emit_at_most(out, (span){literals, (size_t)size}, most, one_in(out->dice, 2));
    }
}

/* ---- Parities, and clauses without structure */

static void make_inputs(writer *out, int32_t count) {
    while (out->used < count)
        new_input(out, one_in(out->dice, 2));
}

void write_parities(writer *out) {
    make_inputs(out, smaller(out->size, 120));
    int32_t window = between(out->dice, 5, 14);
    int32_t percent = between(out->dice, 40, 100);
    for (int32_t end = 3; end <= out->used; end++) {
        int32_t literals[LONGEST] = {out->numbers[end - 1]};
        int32_t size = between(out->dice, 2, one_in(out->dice, 6) ? LONGEST : 4);
        bool odd = is_planted(out, literals[0]);
        for (int32_t i = 1; i < size; i++) {
            literals[i] = literal_before(out, end - 1, window);
            odd ^= is_planted(out, literals[i]);
        }
        literals[0] = odd ? literals[0] : -literals[0];
        if (below(out->dice, 100) < percent)
            emit_parity(out, (span){literals, (size_t)size});
        if (one_in(out->dice, 3))
            emit_planted_clause(out, between(out->dice, 2, 4), end, window);
    }
}

/* Few and dense, they make the solver learn, restart and forget; many in a band make a decomposition pay. */
void write_random_clauses(writer *out) {
    bool banded = one_in(out->dice, 2);
    make_inputs(out, smaller(out->size, banded ? 150 : between(out->dice, 30, 70)));
    int32_t window = banded ? between(out->dice, 8, 16) : out->used;
    int32_t count = out->used * (banded ? between(out->dice, 10, 30) : between(out->dice, 32, 45)) / 10;
    for (int32_t i = 0; i < count; i++) {
        int32_t size = one_in(out->dice, 10) ? between(out->dice, 2, 6) : 3;
        emit_planted_clause(out, size, window + i * (out->used - window + 1) / count, window);
    }
}
