#include "prepare/netlist/batch.h"

#include "prepare/gates/finder.h"

#include <assert.h>

enum { TICKS_PER_LITERAL = 4, XOR_PIECE = 3 };

/* Which variable becomes an input, when no more gates follow from those so far. A projected one comes before
 * a hidden one, so that no projected variable is a function of a hidden input. A hidden variable that a unit
 * fixes becomes a constant. */
typedef enum seed_rank { LIKELY_INPUT, PROJECTED_GATE, FIXED_GATE, HIDDEN } seed_rank;

/* A batch has variables of its own, so that the finder's work does not grow with the formula. */
typedef struct local_variable {
    uint32_t outer;   /* in the working formula; RC_NONE for a link in a long XOR */
    rc_signal signal; /* or RC_NONE */
    rc_signal fixed;  /* the constant that a unit gives it, or RC_NONE */
    uint32_t place;   /* in the order of determination, from 1; 0 if it was given */
    uint32_t clause;  /* the last that has no later variable, or RC_NONE */
} local_variable;

struct rc_batch_reader {
    rc_pool *pool;
    rc_u32s inner; /* by variable of the working formula: its own plus 1, or 0 */
    RC_VECTOR(local_variable) variables;
    rc_cnf clauses;
    rc_u32s units;
    rc_u32s earlier; /* by clause: the one before it with the same last variable */
    rc_gate_finder finder;
    rc_u64s seeds;
    rc_u32s operands, cases;
};

rc_batch_reader *rc_batch_reader_new(rc_pool *pool) {
    rc_batch_reader *reader = rc_new(pool, rc_batch_reader, 1);
    reader->pool = reader->finder.pool = pool;
    return reader;
}

static uint32_t add_variable(rc_batch_reader *reader, uint32_t outer, rc_signal signal) {
    rc_push(reader->pool, reader->variables, (local_variable){outer, signal, RC_NONE, 0, RC_NONE});
    return (uint32_t)reader->variables.size - 1;
}

static rc_lit inner_literal(const rc_extraction *extraction, rc_lit literal) {
    rc_batch_reader *reader = extraction->reader;
    uint32_t outer = rc_lit_variable(literal);
    if (reader->inner.items[outer] == 0)
        reader->inner.items[outer] = add_variable(reader, outer, extraction->signals.items[outer]) + 1;
    return rc_lit_of(reader->inner.items[outer] - 1, rc_lit_negated(literal));
}

/* Each link is the XOR of the two literals before it, so either end of the chain can define the other. */
static void add_xor(rc_batch_reader *reader, rc_u32s *literals) {
    while (literals->size > RC_LONGEST_XOR_AS_CLAUSES) {
        rc_lit link = rc_lit_of(add_variable(reader, RC_NONE, RC_NONE), false);
        literals->size -= XOR_PIECE - 1;
        const rc_lit *last = literals->items + literals->size;
        rc_cnf_add_xor(reader->pool, &reader->clauses,
                       (rc_lits){(rc_lit[]){last[0], last[1], rc_lit_not(link)}, XOR_PIECE});
        literals->items[literals->size++] = link;
    }
    rc_cnf_add_xor(reader->pool, &reader->clauses, rc_lits_of(literals));
}

/* The finder gets no unit: it would take an asserted gate for a constant, and lose its definition. */
static bool copy_constraints(rc_extraction *extraction, const rc_ranges *ids, rc_ticks *ticks) {
    const rc_working *working = extraction->working;
    rc_batch_reader *reader = extraction->reader;
    rc_u32s *literals = &reader->operands;
    for (rc_walk walk = rc_working_walk(working, ids); rc_walk_next(&walk);) {
        rc_lits given = rc_cnf_clause(&working->constraints, walk.number);
        rc_form form = working->forms.items[walk.number];
        rc_reserve(reader->pool, *literals, given.size);
        for (literals->size = 0; literals->size < given.size; literals->size++)
            literals->items[literals->size] = inner_literal(extraction, given.items[literals->size]);
        if (form == RC_FORM_XOR) {
            extraction->other_clauses += given.size > RC_LONGEST_XOR_AS_CLAUSES ? 4 * given.size : 0;
            add_xor(reader, literals);
        } else if (form == RC_FORM_CLAUSE && given.size == 1) {
            rc_push(reader->pool, reader->units, literals->items[0]);
            reader->variables.items[rc_lit_variable(literals->items[0])].fixed =
                rc_lit_negated(literals->items[0]) ? RC_SIGNAL_FALSE : RC_SIGNAL_TRUE;
        } else if (form == RC_FORM_CLAUSE) {
            rc_cnf_add(reader->pool, &reader->clauses, literals->items, literals->size);
        }
        ticks->spent += 1 + given.size;
        if (rc_ticks_stopped(ticks))
            return false;
    }
    return true;
}

static void make_input(rc_extraction *extraction, local_variable *variable) {
    assert(variable->outer != RC_NONE);
    variable->signal =
        rc_netlist_input(extraction->netlist, rc_working_original(extraction->working, variable->outer));
}

static seed_rank rank_of(const rc_extraction *extraction, uint32_t index, rc_ticks *ticks) {
    const local_variable *variable = &extraction->reader->variables.items[index];
    bool projected = rc_bitset_has(&extraction->working->projected, variable->outer);
    if (!projected && variable->fixed == RC_NONE)
        return HIDDEN;
    if (!rc_gate_finder_is_conjunction(&extraction->reader->finder, index, ticks))
        return LIKELY_INPUT;
    return projected ? PROJECTED_GATE : FIXED_GATE;
}

/* Tries seeds of one rank in the order of the user's numbers, which is that of the steps. */
static bool spread_from(rc_extraction *extraction, seed_rank rank, rc_ticks *ticks) {
    rc_batch_reader *reader = extraction->reader;
    rc_gate_finder *finder = &reader->finder;
    reader->seeds.size = 0;
    for (uint32_t i = 0; i < reader->variables.size && !rc_ticks_stopped(ticks); i++) {
        uint32_t outer = reader->variables.items[i].outer;
        if (finder->roles.items[i] == RC_HIDDEN && outer != RC_NONE && rank_of(extraction, i, ticks) <= rank)
            rc_push(reader->pool, reader->seeds,
                    (uint64_t)rc_working_original(extraction->working, outer) << 32 | i);
    }
    rc_u64s_sort(reader->seeds.items, reader->seeds.size);
    for (size_t i = reader->seeds.size; i-- > 0;)
        rc_push(reader->pool, finder->seeds, (uint32_t)reader->seeds.items[i]);
    return rc_gate_finder_run(finder, ticks) && !rc_ticks_stopped(ticks);
}

static bool find_gates(rc_extraction *extraction, rc_ticks *ticks) {
    const rc_working *working = extraction->working;
    rc_batch_reader *reader = extraction->reader;
    rc_gate_finder *finder = &reader->finder;
    rc_gate_finder_reset(finder, &reader->clauses, (uint32_t)reader->variables.size);
    finder->matcher.thorough = extraction->thorough;
    size_t hidden = 0;
    for (size_t i = 0; i < reader->variables.size; i++) {
        local_variable *variable = &reader->variables.items[i];
        if (variable->signal == RC_NONE && rc_bitset_has(&working->weighted, variable->outer) &&
            rc_bitset_has(&working->projected, variable->outer))
            make_input(extraction, variable);
        finder->roles.items[i] = variable->signal == RC_NONE ? RC_HIDDEN : RC_SEED;
        hidden += variable->signal == RC_NONE;
    }
    if (hidden > 0)
        rc_gate_finder_start(finder, ticks);
    for (seed_rank rank = LIKELY_INPUT; finder->order.size < hidden; rank++)
        if (!spread_from(extraction, rank, ticks))
            return false;
    return true;
}

static void sort_by_last_variable(rc_batch_reader *reader) {
    local_variable *variables = reader->variables.items;
    for (uint32_t i = 0; i < reader->finder.order.size; i++)
        variables[reader->finder.order.items[i]].place = i + 1;
    rc_resize(reader->pool, reader->earlier, rc_cnf_size(&reader->clauses));
    for (uint32_t clause = 0; clause < reader->earlier.size; clause++) {
        rc_lits literals = rc_cnf_clause(&reader->clauses, clause);
        local_variable *last = NULL;
        for (size_t i = 0; i < literals.size; i++) {
            local_variable *variable = &variables[rc_lit_variable(literals.items[i])];
            last = !last || variable->place > last->place ? variable : last;
        }
        if (!last)
            continue;
        reader->earlier.items[clause] = last->clause;
        last->clause = clause;
    }
}

static rc_signal signal_of(const rc_batch_reader *reader, rc_lit literal) {
    return reader->variables.items[rc_lit_variable(literal)].signal ^ rc_lit_negated(literal);
}

/* The signal that all literals of a clause are false, apart from `except`. */
static rc_signal falsified(rc_extraction *extraction, uint32_t clause, rc_lit except) {
    rc_batch_reader *reader = extraction->reader;
    rc_lits literals = rc_cnf_clause(&reader->clauses, clause);
    reader->operands.size = 0;
    for (size_t i = 0; i < literals.size; i++)
        if (literals.items[i] != except)
            rc_push(reader->pool, reader->operands, rc_lit_not(signal_of(reader, literals.items[i])));
    return rc_netlist_all(extraction->netlist, &reader->operands);
}

/* Its literal in one of its clauses, if that clause counts towards its definition; else RC_NONE. */
static rc_lit forced_by(const rc_batch_reader *reader, uint32_t variable, uint32_t clause) {
    if (reader->finder.roles.items[variable] == RC_GATE &&
        rc_gate_owning(&reader->finder, clause) != variable)
        return RC_NONE;
    const rc_lit *literal = rc_cnf_clause(&reader->clauses, clause).items;
    while (rc_lit_variable(*literal) != variable)
        literal++;
    return *literal;
}

/* In every model its clauses force one of its values. So either literal is true just where a clause forces
 * that, and the one with fewer clauses makes fewer gates. */
static rc_signal define(rc_extraction *extraction, uint32_t variable) {
    rc_batch_reader *reader = extraction->reader;
    uint32_t last = reader->variables.items[variable].clause;
    size_t forcing[2] = {0};
    for (uint32_t clause = last; clause != RC_NONE; clause = reader->earlier.items[clause]) {
        rc_lit literal = forced_by(reader, variable, clause);
        if (literal != RC_NONE)
            forcing[rc_lit_negated(literal)]++;
    }
    rc_lit chosen = rc_lit_of(variable, forcing[1] < forcing[0]);
    reader->cases.size = 0;
    for (uint32_t clause = last; clause != RC_NONE; clause = reader->earlier.items[clause])
        if (forced_by(reader, variable, clause) == chosen)
            rc_push(reader->pool, reader->cases, rc_lit_not(falsified(extraction, clause, chosen)));
    return rc_lit_not(rc_netlist_all(extraction->netlist, &reader->cases)) ^ rc_lit_negated(chosen);
}

static bool build_gates(rc_extraction *extraction, rc_ticks *ticks) {
    rc_batch_reader *reader = extraction->reader;
    for (size_t i = 0; i < reader->finder.order.size; i++) {
        uint32_t index = reader->finder.order.items[i];
        local_variable *variable = &reader->variables.items[index];
        if (reader->finder.roles.items[index] != RC_SEED)
            variable->signal = define(extraction, index);
        else if (variable->fixed != RC_NONE)
            variable->signal = variable->fixed;
        else
            make_input(extraction, variable);
        ticks->spent += 7 * (uint64_t)TICKS_PER_LITERAL;
        if (rc_ticks_stopped(ticks))
            return false;
    }
    return true;
}

static void publish_signals(rc_extraction *extraction) {
    const rc_batch_reader *reader = extraction->reader;
    for (size_t i = 0; i < reader->variables.size; i++) {
        local_variable variable = reader->variables.items[i];
        if (variable.outer == RC_NONE || extraction->signals.items[variable.outer] != RC_NONE)
            continue;
        rc_push(extraction->pool, extraction->variables, variable.outer);
        extraction->signals.items[variable.outer] = variable.signal;
        if (reader->finder.roles.items[i] != RC_SEED || variable.signal <= RC_SIGNAL_TRUE)
            rc_bit_set(extraction->defined.items, variable.outer);
    }
}

static void require(rc_extraction *extraction, rc_signal signal) {
    if (signal == RC_SIGNAL_TRUE)
        return;
    rc_push(extraction->pool, extraction->required, signal);
    extraction->other_clauses++;
}

static bool require_the_rest(rc_extraction *extraction, rc_ticks *ticks) {
    const rc_batch_reader *reader = extraction->reader;
    for (uint32_t clause = 0; clause < rc_cnf_size(&reader->clauses); clause++) {
        if (rc_gate_owning(&reader->finder, clause) != RC_NONE) {
            extraction->gate_clauses++;
            continue;
        }
        require(extraction, rc_lit_not(falsified(extraction, clause, RC_NONE)));
        ticks->spent += 2 * (uint64_t)TICKS_PER_LITERAL * reader->operands.size;
        if (rc_ticks_stopped(ticks))
            return false;
    }
    for (size_t i = 0; i < reader->units.size; i++)
        require(extraction, signal_of(reader, reader->units.items[i]));
    return true;
}

static bool read_constraints(rc_extraction *extraction, const rc_ranges *ids, rc_ticks *ticks) {
    if (!copy_constraints(extraction, ids, ticks) || !find_gates(extraction, ticks))
        return false;
    sort_by_last_variable(extraction->reader);
    if (!build_gates(extraction, ticks))
        return false;
    publish_signals(extraction);
    return require_the_rest(extraction, ticks);
}

bool rc_batch_read(rc_extraction *extraction, const rc_ranges *ids, rc_ticks *ticks) {
    rc_batch_reader *reader = extraction->reader;
    rc_resize(reader->pool, reader->inner, extraction->signals.size);
    uint64_t limit = ticks->limit;
    ticks->limit = UINT64_MAX;
    bool read = read_constraints(extraction, ids, ticks);
    ticks->limit = limit;
    for (size_t i = 0; i < reader->variables.size; i++)
        if (reader->variables.items[i].outer != RC_NONE)
            reader->inner.items[reader->variables.items[i].outer] = 0;
    reader->variables.size = reader->units.size = 0;
    rc_cnf_clear(&reader->clauses);
    return read;
}
