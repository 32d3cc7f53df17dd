#include "prepare/simplifier.h"

#include "sat/solver.h"

#include <assert.h>

typedef enum phase { STARTING, LOADING, PROBING, VIVIFYING, FINISHED } phase;

typedef struct loaded_clause {
    uint32_t number, handle;
} loaded_clause;

struct rc_simplifier {
    rc_pool *pool;
    rc_database *database;
    rc_ticks *ticks;
    rc_solver *solver;
    rc_bools selected; /* with the solver's units, these are equivalent to the first at all times */
    rc_bools changeable;
    rc_bools earlier;       /* by number; empty if it tries everything */
    rc_bools earlier_units; /* by literal */
    RC_VECTOR(loaded_clause) loaded;

    phase phase;
    size_t cursor;
    uint64_t allowance, deadline;
    bool cut_short;
    unsigned round;
    size_t gains; /* of the round */

    rc_u32s literals, occurrences;
    rc_bools implied; /* by literal: a probe that did not fail made it true, so its own cannot fail */
};

rc_simplifier *rc_simplifier_new(rc_pool *pool, rc_database *database, const rc_bools *selected,
                                 const rc_bools *changeable, rc_ticks *ticks, uint64_t allowance) {
    rc_simplifier *simplifier = rc_new(pool, rc_simplifier, 1);
    *simplifier = (rc_simplifier){pool, database, ticks, rc_solver_new(pool, ticks), .allowance = allowance};
    rc_assign(pool, simplifier->selected, selected->items, selected->size);
    rc_assign(pool, simplifier->changeable, changeable->items, changeable->size);
    rc_solver_declare(simplifier->solver, (uint32_t)changeable->size);
    return simplifier;
}

void rc_simplifier_follow(rc_simplifier *simplifier, const rc_u32s *earlier) {
    rc_resize(simplifier->pool, simplifier->earlier, simplifier->selected.size);
    rc_resize(simplifier->pool, simplifier->earlier_units, 2 * simplifier->changeable.size);
    for (size_t i = 0; i < earlier->size; i++) {
        rc_lits clause = rc_cnf_clause(&simplifier->database->clauses, earlier->items[i]);
        simplifier->earlier.items[earlier->items[i]] = true;
        if (clause.size == 1)
            simplifier->earlier_units.items[clause.items[0]] = true;
    }
}

static void enter(rc_simplifier *simplifier, phase next, uint64_t ticks) {
    simplifier->phase = next;
    simplifier->cursor = 0;
    simplifier->deadline = rc_saturating_sum(simplifier->ticks->spent, ticks);
}

static void start_round(rc_simplifier *simplifier) {
    rc_solver_clear(simplifier->solver);
    rc_refill(simplifier->pool, simplifier->implied, 2 * simplifier->changeable.size);
    rc_refill(simplifier->pool, simplifier->occurrences, 2 * simplifier->changeable.size);
    simplifier->loaded.size = simplifier->gains = 0;
    enter(simplifier, LOADING, UINT64_MAX);
}

static void load(rc_simplifier *simplifier, uint32_t number) {
    rc_lits clause = rc_cnf_clause(&simplifier->database->clauses, number);
    bool changeable = clause.size <= simplifier->ticks->tuning->longest_vivified;
    for (size_t i = 0; i < clause.size; i++) {
        simplifier->occurrences.items[clause.items[i]]++;
        changeable &= simplifier->changeable.items[rc_lit_variable(clause.items[i])];
    }
    uint32_t handle = rc_solver_add(simplifier->solver, clause);
    if (changeable && clause.size > 2 &&
        !(number < simplifier->earlier.size && simplifier->earlier.items[number]))
        rc_push(simplifier->pool, simplifier->loaded, (loaded_clause){number, handle});
}

/* Returns its number if it was not selected before, and else RC_NONE. */
static uint32_t select_clause(rc_simplifier *simplifier, rc_lits clause) {
    uint32_t number = rc_database_intern(simplifier->database, clause);
    rc_resize(simplifier->pool, simplifier->selected, rc_database_size(simplifier->database));
    bool known = simplifier->selected.items[number];
    simplifier->selected.items[number] = true;
    return known ? RC_NONE : number;
}

static void probe(rc_simplifier *simplifier, rc_lit literal) {
    if (rc_solver_values(simplifier->solver)[literal] != 0 || simplifier->implied.items[literal] ||
        (simplifier->earlier.size > 0 && !simplifier->earlier_units.items[rc_lit_not(literal)]) ||
        !rc_solver_probe_fails(simplifier->solver, literal, simplifier->implied.items))
        return;
    rc_solver_add(simplifier->solver, (rc_lits){(rc_lit[]){rc_lit_not(literal)}, 1});
    simplifier->gains++;
}

/* The commonest literals come first, and in every other round last. */
static void order_literals(rc_simplifier *simplifier, rc_lits clause) {
    const uint32_t *occurrences = simplifier->occurrences.items;
    rc_resize(simplifier->pool, simplifier->literals, clause.size);
    rc_lit *sorted = simplifier->literals.items;
    for (size_t i = 0; i < clause.size; i++) {
        size_t place = i;
        for (; place > 0 &&
               (occurrences[sorted[place - 1]] < occurrences[clause.items[i]]) != simplifier->round % 2;
             place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = clause.items[i];
    }
}

/* The database wants the literals that stay in the order that they had. */
static void restore_order(rc_u32s *subset, rc_lits clause) {
    size_t placed = 0;
    for (size_t i = 0; i < clause.size; i++)
        for (size_t j = placed; j < subset->size; j++)
            if (subset->items[j] == clause.items[i]) {
                subset->items[j] = subset->items[placed];
                subset->items[placed++] = clause.items[i];
            }
}

static void vivify(rc_simplifier *simplifier, loaded_clause loaded) {
    rc_lits clause = rc_cnf_clause(&simplifier->database->clauses, loaded.number);
    simplifier->ticks->spent += 4 * clause.size;
    order_literals(simplifier, clause);
    if (loaded.handle != RC_NONE &&
        !rc_solver_vivify(simplifier->solver, loaded.handle, &simplifier->literals))
        return;
    simplifier->selected.items[loaded.number] = false;
    simplifier->gains += loaded.handle != RC_NONE;
    if (simplifier->literals.size == clause.size)
        return;
    restore_order(&simplifier->literals, clause);
    uint32_t shorter = select_clause(simplifier, rc_lits_of(&simplifier->literals));
    if (shorter != RC_NONE)
        load(simplifier, shorter);
}

static bool has_caught_up(const rc_simplifier *simplifier) {
    size_t missing = 0;
    for (size_t number = 0; number < simplifier->earlier.size; number++)
        missing += simplifier->earlier.items[number] != simplifier->selected.items[number];
    return simplifier->earlier.size > 0 && missing <= simplifier->ticks->tuning->small_edit;
}

/* The clauses that implied the units have gone as satisfied, so the units have to stay. */
static void end_round(rc_simplifier *simplifier, bool consistent) {
    rc_lits units = consistent ? rc_solver_trail(simplifier->solver) : (rc_lits){0};
    for (size_t i = 0; i < units.size; i++)
        select_clause(simplifier, (rc_lits){units.items + i, 1});
    if (!consistent)
        select_clause(simplifier, units);
    bool again = consistent && !has_caught_up(simplifier) && !simplifier->cut_short &&
                 simplifier->gains > 0 && ++simplifier->round < simplifier->ticks->tuning->simplifier_rounds;
    simplifier->phase = again ? STARTING : FINISHED;
}

static void step(rc_simplifier *simplifier) {
    size_t next = simplifier->cursor++;
    bool overdue = simplifier->ticks->spent++ > simplifier->deadline;
    if (simplifier->phase == STARTING) {
        start_round(simplifier);
    } else if (simplifier->phase == LOADING) {
        if (next == simplifier->selected.size)
            enter(simplifier, PROBING, simplifier->allowance / 4);
        else if (simplifier->selected.items[next])
            load(simplifier, (uint32_t)next);
    } else if (!rc_solver_settle(simplifier->solver)) {
        end_round(simplifier, false);
    } else if (simplifier->phase == PROBING) {
        simplifier->cut_short |= overdue;
        if (overdue || next == simplifier->implied.size)
            enter(simplifier, VIVIFYING, simplifier->allowance);
        else
            probe(simplifier, (rc_lit)next);
    } else if (overdue || next == simplifier->loaded.size) {
        simplifier->cut_short |= overdue;
        end_round(simplifier, true);
    } else {
        vivify(simplifier, simplifier->loaded.items[next]);
    }
}

bool rc_simplifier_run(rc_simplifier *simplifier) {
    while (simplifier->phase != FINISHED && !rc_ticks_over(simplifier->ticks))
        step(simplifier);
    return simplifier->phase == FINISHED;
}

bool rc_simplifier_result(const rc_simplifier *simplifier, rc_pool *pool, rc_u32s *clauses) {
    assert(simplifier->phase == FINISHED);
    clauses->size = 0;
    for (uint32_t number = 0; number < simplifier->selected.size; number++)
        if (simplifier->selected.items[number])
            rc_push(pool, *clauses, number);
    return !simplifier->cut_short;
}
