/* Writes the circuit under a valuation as a smooth d-DNNF, in the text format of d4 or of c2d.
 *
 * The conditions are built in, and what has no solution under them is left out. A free variable becomes the
 * disjunction of its literals, which all its users share. A node without variables is true, and is left out
 * too. Both formats want a node's operands before it, which is the circuit's own order. */
#include "count/exact/circuit/queries.h"

#include <assert.h>
#include <stdlib.h>

enum { PIECE_BYTES = 1 << 16, TICKS_PER_NUMBER = 6 };

/* d4's readers take node 1 for the root. */
enum { D4_ROOT = 1, D4_LEAF = 2 };

#define NO_ID UINT64_MAX

/* The nodes that were written for a variable, each plus 1. */
typedef struct variable_ids {
    uint64_t literals[2], either;
} variable_ids;

typedef struct writer {
    rc_valuation *valuation;
    rc_pool *pool;
    rc_export *export;
    rc_ticks *ticks;
    bool silent; /* it only counts, for c2d's header */
    rc_chars text;

    rc_solution solution; /* for the projected variables by place */
    variable_ids *places;
    uint64_t *reached, *ids;

    rc_u32s literals; /* of the branch in hand, over places */
    rc_u64s operands;
} writer;

static bool is_d4(const writer *out) { return out->export->format == RC_CIRCUIT_D4; }

/* ---- Text */

static void flush(writer *out) {
    rc_push(out->pool, out->text, '\0');
    out->export->write(out->export->context, out->text.items, out->text.size - 1);
    out->text.size = 0;
}

static void put_word(writer *out, const char *word) {
    for (; *word && !out->silent; word++)
        rc_push(out->pool, out->text, *word);
    if (out->text.size >= PIECE_BYTES)
        flush(out);
}

/* With a space before it, unless it starts a line. */
static void put_digits(writer *out, uint64_t magnitude, bool negative, bool first) {
    char word[24];
    char *start = word + sizeof word;
    out->ticks->spent += TICKS_PER_NUMBER;
    if (out->silent)
        return;
    *--start = '\0';
    do
        *--start = (char)('0' + magnitude % 10);
    while ((magnitude /= 10) > 0);
    if (negative)
        *--start = '-';
    if (!first)
        *--start = ' ';
    put_word(out, start);
}

static void put_number(writer *out, uint64_t number) { put_digits(out, number, false, false); }

static uint64_t name_at(const writer *out, uint32_t place) {
    return (uint64_t)abs(out->solution.literals[place]);
}

static void put_literal(writer *out, rc_lit literal) {
    put_digits(out, name_at(out, rc_lit_variable(literal)), rc_lit_negated(literal), false);
}

/* ---- d4: a line for each node, and one for each arc, which may carry literals */

static uint64_t d4_node(writer *out, const char *kind) {
    put_word(out, kind);
    put_number(out, ++out->export->nodes);
    put_word(out, " 0\n");
    return out->export->nodes;
}

static void d4_arc(writer *out, uint64_t from, uint64_t to, rc_lits literals) {
    put_digits(out, from, false, true);
    put_number(out, to);
    for (size_t i = 0; i < literals.size; i++)
        put_literal(out, literals.items[i]);
    put_word(out, " 0\n");
    out->export->edges++;
}

/* Joins the branch in hand to a disjunction. */
static void d4_branch(writer *out, uint64_t disjunction) {
    const rc_u64s *operands = &out->operands;
    uint64_t target = operands->size == 0   ? D4_LEAF
                      : operands->size == 1 ? operands->items[0]
                                            : d4_node(out, "a");
    for (size_t i = 0; operands->size > 1 && i < operands->size; i++)
        d4_arc(out, target, operands->items[i], (rc_lits){0});
    d4_arc(out, disjunction, target, rc_lits_of(&out->literals));
}

/* ---- c2d: a line for each node, which is known by its number among those lines, from 0 */

static uint64_t c2d_operands(writer *out, const uint64_t *operands, size_t count) {
    put_number(out, count);
    for (size_t i = 0; i < count; i++)
        put_number(out, operands[i]);
    put_word(out, "\n");
    out->export->edges += count;
    return out->export->nodes++;
}

static uint64_t c2d_disjunction(writer *out, uint64_t decided, const uint64_t *operands, size_t count) {
    put_word(out, "O");
    put_number(out, decided);
    return c2d_operands(out, operands, count);
}

static uint64_t c2d_literal(writer *out, rc_lit literal) {
    uint64_t *id = &out->places[rc_lit_variable(literal)].literals[rc_lit_negated(literal)];
    if (*id == 0) {
        put_word(out, "L");
        put_literal(out, literal);
        put_word(out, "\n");
        *id = ++out->export->nodes;
    }
    return *id - 1;
}

/* The root gets a line even for one operand, since it must be the last. */
static uint64_t c2d_branch(writer *out, bool is_root) {
    for (size_t i = 0; i < out->literals.size; i++)
        rc_push(out->pool, out->operands, c2d_literal(out, out->literals.items[i]));
    if (out->operands.size == 1 && !is_root)
        return out->operands.items[0];
    put_word(out, "A");
    return c2d_operands(out, out->operands.items, out->operands.size);
}

/* ---- Both */

static uint64_t either_literal(writer *out, uint32_t place) {
    rc_lit literals[] = {rc_lit_of(place, false), rc_lit_of(place, true)};
    uint64_t *id = &out->places[place].either;
    if (*id == 0 && is_d4(out)) {
        *id = 1 + d4_node(out, "o");
        for (size_t i = 0; i < 2; i++)
            d4_arc(out, *id - 1, D4_LEAF, (rc_lits){literals + i, 1});
    } else if (*id == 0) {
        uint64_t operands[2];
        for (size_t i = 0; i < 2; i++)
            operands[i] = c2d_literal(out, literals[i]);
        *id = 1 + c2d_disjunction(out, name_at(out, place), operands, 2);
    }
    return *id - 1;
}

/* Makes it the branch in hand. */
static void take_branch(writer *out, rc_branch branch) {
    const uint32_t *places = out->solution.places;
    out->literals.size = out->operands.size = 0;
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        rc_push(out->pool, out->literals,
                rc_lit_of(places[rc_lit_variable(*literal)], rc_lit_negated(*literal)));
    for (const uint32_t *variable = branch.free.begin; variable < branch.free.end; variable++) {
        const bool *banned = out->valuation->banned.items + rc_lit_of(*variable, false);
        if (banned[false] || banned[true])
            rc_push(out->pool, out->literals, rc_lit_of(places[*variable], banned[false]));
        else
            rc_push(out->pool, out->operands, either_literal(out, places[*variable]));
    }
    for (const uint32_t *child = branch.children.begin; child < branch.children.end; child++)
        if (out->ids[*child] != NO_ID)
            rc_push(out->pool, out->operands, out->ids[*child]);
}

/* Those that have a solution. Returns how many. */
static size_t live_branches(const writer *out, uint32_t node, rc_branch live[2]) {
    size_t count = 0;
    for (rc_list words = rc_circuit_words(out->valuation->circuit, node); words.begin < words.end;) {
        rc_branch branch = rc_branch_at(words.begin);
        if (rc_valuation_has_solution(out->valuation, branch))
            live[count++] = branch;
        words.begin = branch.children.end;
    }
    return count;
}

static uint64_t write_node(writer *out, uint32_t node, bool *marks) {
    rc_branch live[2] = {0};
    size_t count = live_branches(out, node, live);
    assert(count > 0);
    uint64_t operands[2] = {NO_ID, NO_ID};
    uint64_t id = NO_ID;
    for (size_t i = 0; i < count; i++) {
        take_branch(out, live[i]);
        if (out->literals.size + out->operands.size == 0)
            return NO_ID;
        if (is_d4(out))
            d4_branch(out, id = i == 0 ? d4_node(out, "o") : id);
        else
            id = operands[i] = c2d_branch(out, false);
    }
    if (is_d4(out) || count == 1)
        return id;
    rc_lit decision = rc_branches_decision(live[0], live[1], marks);
    uint64_t decided =
        decision == RC_NONE ? 0 : name_at(out, out->solution.places[rc_lit_variable(decision)]);
    return c2d_disjunction(out, decided, operands, 2);
}

static void write_nodes(writer *out) {
    const rc_valuation *valuation = out->valuation;
    bool *marks = rc_new(out->pool, bool, 2 * (size_t)valuation->variables);
    out->export->nodes = out->export->edges = 0;
    rc_free(out->places);
    out->places = rc_new(out->pool, variable_ids, out->solution.size);
    if (is_d4(out)) {
        d4_node(out, "o");
        d4_node(out, "t");
    }
    for (uint32_t node = 0; node <= valuation->root && !rc_ticks_stopped(out->ticks); node++)
        if (rc_bit(out->reached, node))
            out->ids[node] = write_node(out, node, marks);
    if (out->ticks->stopped)
        return;
    take_branch(out, rc_branch_at(valuation->top.items));
    for (size_t i = 0; i < out->solution.outside.size; i++) {
        if (rc_ticks_stopped(out->ticks))
            return;
        rc_push(out->pool, out->operands, either_literal(out, out->solution.outside.items[i]));
    }
    if (is_d4(out))
        d4_branch(out, D4_ROOT);
    else
        c2d_branch(out, true);
}

static void write_false(writer *out) {
    out->export->nodes = out->export->edges = 0;
    if (!is_d4(out)) {
        c2d_disjunction(out, 0, NULL, 0);
        return;
    }
    d4_node(out, "o");
    d4_node(out, "f");
    d4_arc(out, D4_ROOT, D4_LEAF, (rc_lits){0});
}

static void find_reached(writer *out) {
    rc_bit_set(out->reached, out->valuation->root);
    for (uint32_t node = out->valuation->root + 1; node-- > 0 && !rc_ticks_stopped(out->ticks);) {
        rc_branch live[2];
        for (size_t i = rc_bit(out->reached, node) ? live_branches(out, node, live) : 0; i-- > 0;)
            for (const uint32_t *child = live[i].children.begin; child < live[i].children.end; child++)
                rc_bit_set(out->reached, *child);
        out->ticks->spent += TICKS_PER_NUMBER;
    }
}

bool rc_valuation_export(rc_valuation *valuation, rc_pool *pool, rc_export *export, rc_ticks *ticks) {
    assert(!valuation->rounded);
    size_t nodes = (size_t)valuation->root + 1;
    writer out = {.valuation = valuation,
                  .pool = pool,
                  .export = export,
                  .ticks = ticks,
                  .solution = rc_solution_new(pool, valuation->working),
                  .reached = rc_new(pool, uint64_t, rc_words_for(nodes)),
                  .ids = rc_new(pool, uint64_t, nodes)};
    bool satisfiable = rc_valuation_has_solution(valuation, rc_branch_at(valuation->top.items));
    void (*write_body)(writer *) = satisfiable ? write_nodes : write_false;
    export->variables = out.solution.size > 0 ? name_at(&out, (uint32_t)out.solution.size - 1) : 0;
    find_reached(&out);
    if (!is_d4(&out)) {
        out.silent = true;
        write_body(&out);
        out.silent = false;
        put_word(&out, "nnf");
        put_number(&out, export->nodes);
        put_number(&out, export->edges);
        put_number(&out, export->variables);
        put_word(&out, "\n");
    }
    write_body(&out);
    if (ticks->stopped)
        return false;
    flush(&out);
    return true;
}
