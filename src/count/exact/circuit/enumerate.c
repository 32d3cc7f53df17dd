/* Lists the solutions of a circuit, in time linear in their text and in memory that does not grow with their
 * number.
 *
 * An agenda holds the nodes and free variables that a solution has still to settle. Each takes its first
 * option, and is noted as a choice if it has a second. The next solution takes the second option of the
 * latest choice, with the agenda as it was then. Every option that is taken has a solution, so nothing is
 * tried in vain, and the two options of a choice share none. */
#include "count/exact/circuit/queries.h"

#include <assert.h>

/* The agenda is a linked stack, so that an earlier one stays whole below later items. */
typedef struct item {
    uint32_t subject; /* a node, or a variable */
    uint32_t next;    /* or RC_NONE */
    bool free;
} item;

typedef struct choice {
    uint32_t item, items; /* the one that has a second option, and how many there were */
} choice;

/* Which of a node's branches have a solution. */
typedef enum options { NOT_SEEN, FIRST_ONLY, SECOND_ONLY, BOTH } options;

typedef struct lister {
    rc_valuation *valuation;
    rc_pool *pool;
    rc_solution solution;
    uint8_t *options; /* by node */
    RC_VECTOR(item) items;
    RC_VECTOR(choice) choices;
    uint32_t agenda;
} lister;

static inline void put_on_agenda(lister *state, rc_list subjects, bool free) {
    for (const uint32_t *subject = subjects.begin; subject < subjects.end; subject++) {
        rc_push(state->pool, state->items, (item){*subject, state->agenda, free});
        state->agenda = (uint32_t)state->items.size - 1;
    }
}

static inline void take_branch(lister *state, rc_branch branch) {
    assert(rc_valuation_has_solution(state->valuation, branch));
    for (const rc_lit *literal = branch.literals.begin; literal < branch.literals.end; literal++)
        rc_solution_set(&state->solution, state->solution.places[rc_lit_variable(*literal)],
                        !rc_lit_negated(*literal));
    put_on_agenda(state, branch.free, true);
    put_on_agenda(state, branch.children, false);
}

static options options_of(const rc_valuation *valuation, rc_list words) {
    rc_branch first = rc_branch_at(words.begin);
    if (first.children.end == words.end ||
        !rc_valuation_has_solution(valuation, rc_branch_at(first.children.end)))
        return FIRST_ONLY;
    return rc_valuation_has_solution(valuation, first) ? BOTH : SECOND_ONLY;
}

/* Settles the top of the agenda by its first option that has a solution, or by its second. */
static inline void settle(lister *state, bool second) {
    const rc_valuation *valuation = state->valuation;
    choice here = {state->agenda, (uint32_t)state->items.size};
    item top = state->items.items[state->agenda];
    state->agenda = top.next;
    bool both;
    if (top.free) {
        const bool *banned = valuation->banned.items + rc_lit_of(top.subject, false);
        both = !banned[false] && !banned[true];
        rc_solution_set(&state->solution, state->solution.places[top.subject], second || banned[true]);
    } else {
        rc_list words = rc_circuit_words(valuation->circuit, top.subject);
        uint8_t *known = &state->options[top.subject];
        if (*known == NOT_SEEN)
            *known = (uint8_t)options_of(valuation, words);
        both = *known == BOTH;
        uint32_t *start =
            second || *known == SECOND_ONLY ? rc_branch_at(words.begin).children.end : words.begin;
        take_branch(state, rc_branch_at(start));
    }
    if (both && !second)
        rc_push(state->pool, state->choices, here);
}

rc_verdict rc_valuation_enumerate(rc_valuation *valuation, rc_pool *pool, uint64_t limit, rc_sink sink,
                                  rc_ticks *ticks) {
    assert(!valuation->rounded);
    lister state = {valuation, pool, rc_solution_new(pool, valuation->working),
                    rc_new(pool, uint8_t, valuation->circuit->nodes.size), .agenda = RC_NONE};
    if (!rc_valuation_has_solution(valuation, rc_branch_at(valuation->top.items)))
        return RC_UNSATISFIABLE;
    for (take_branch(&state, rc_branch_at(valuation->top.items));; settle(&state, true)) {
        while (state.agenda != RC_NONE)
            settle(&state, false);
        do {
            if (limit-- == 0)
                return RC_SATISFIABLE;
            if (rc_ticks_stopped(ticks))
                return RC_UNDECIDED;
            ticks->spent += 16 + 4 * state.solution.size;
            sink.take(sink.context, state.solution.literals, state.solution.size);
        } while (rc_solution_vary(&state.solution));
        if (state.choices.size == 0)
            return RC_UNSATISFIABLE;
        choice latest = rc_pop(state.choices);
        state.agenda = latest.item;
        state.items.size = latest.items;
    }
}
