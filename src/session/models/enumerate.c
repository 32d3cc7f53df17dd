/* Lists solutions with a solver, in time linear in their number.
 *
 * Each solution that is found gets a blocking clause, and those would slow the solver more and more. So when
 * a cube has collected enough of them it is split on one variable. The halves are searched one after the
 * other, each with its own blockers alone. They are disjoint and cover the cube, so each solution is found
 * once. */
#include "prepare/solution.h"
#include "session/models/finder.h"

#include <assert.h>

/* The half of a cube that waits: the assumptions up to `depth`, and one more. */
typedef struct waiting_cube {
    size_t depth;
    rc_lit literal;
    rc_u32s blockers;
} waiting_cube;

typedef struct enumeration {
    rc_finder *finder;
    const rc_query *query;
    rc_backend *backend;
    uint32_t scopes; /* of the constraints; the blockers have the next */
    rc_solution solution;
    rc_u32s variables; /* the projected ones that have a number */
    rc_u32s blockers;  /* of the cube in hand; each has a literal for each of `variables` */
    RC_VECTOR(waiting_cube) waiting;
} enumeration;

static void enter_cube(enumeration *state) {
    state->backend->pop_to(state->backend, state->scopes);
    state->backend->push(state->backend);
    for (size_t at = 0; at < state->blockers.size; at += state->variables.size)
        state->backend->add_clause(state->backend,
                                   (rc_lits){state->blockers.items + at, state->variables.size});
}

/* The column that divides the blockers most evenly. They differ from each other, so it does divide them. */
static size_t most_even_column(const enumeration *state) {
    size_t width = state->variables.size;
    size_t count = state->blockers.size / width;
    size_t best = 0;
    size_t best_fewer = 0;
    for (size_t column = 0; column < width; column++) {
        size_t negated = 0;
        for (size_t at = column; at < state->blockers.size; at += width)
            negated += rc_lit_negated(state->blockers.items[at]);
        if (RC_MIN(negated, count - negated) > best_fewer) {
            best = column;
            best_fewer = RC_MIN(negated, count - negated);
        }
    }
    assert(best_fewer > 0);
    return best;
}

/* It goes on in the half that has the newest solution, where the solver's phases are. */
static void split_cube(enumeration *state) {
    rc_pool *pool = state->query->pool;
    rc_u32s *assumed = &state->finder->assumed;
    size_t width = state->variables.size;
    size_t column = most_even_column(state);
    waiting_cube other = {assumed->size,
                          .literal = state->blockers.items[state->blockers.size - width + column]};
    rc_u32s kept = {0};
    for (size_t at = 0; at < state->blockers.size; at += width) {
        rc_u32s *half = state->blockers.items[at + column] == other.literal ? &kept : &other.blockers;
        rc_append(pool, *half, state->blockers.items + at, width);
    }
    rc_release(state->blockers);
    state->blockers = kept;
    rc_push(pool, state->waiting, other);
    rc_push(state->finder->pool, *assumed, rc_lit_not(other.literal));
    enter_cube(state);
}

static rc_verdict next_model(enumeration *state) {
    rc_u32s *assumed = &state->finder->assumed;
    for (;;) {
        state->query->statistics->sat_calls++;
        rc_verdict verdict = state->backend->solve(state->backend, rc_lits_of(assumed));
        if (verdict != RC_UNSATISFIABLE || state->waiting.size == 0)
            return verdict;
        waiting_cube next = rc_pop(state->waiting);
        rc_release(state->blockers);
        state->blockers = next.blockers;
        assumed->size = next.depth;
        rc_push(state->finder->pool, *assumed, next.literal);
        enter_cube(state);
    }
}

/* Reads the solver's model into the solution, and keeps it from being found again. */
static void take_model(enumeration *state, bool first) {
    size_t width = state->variables.size;
    assert(rc_finder_has_model(state->finder, state->query));
    rc_reserve(state->query->pool, state->blockers, state->blockers.size + width + 1);
    for (size_t i = 0; i < width; i++) {
        bool value = state->backend->value(state->backend, state->variables.items[i]);
        rc_solution_set(&state->solution, state->solution.places[state->variables.items[i]], value);
        state->blockers.items[state->blockers.size++] = rc_lit_of(state->variables.items[i], value);
    }
    if (first)
        state->backend->push(state->backend);
    state->backend->add_clause(state->backend,
                               (rc_lits){state->blockers.items + state->blockers.size - width, width});
    if (state->blockers.size > width * state->query->tuning->cube_blockers)
        split_cube(state);
}

static rc_verdict give_models(enumeration *state, uint64_t limit, rc_sink sink) {

    rc_verdict verdict = RC_SATISFIABLE;
    for (bool first = true; verdict == RC_SATISFIABLE; first = false, verdict = next_model(state)) {
        take_model(state, first);
        do {
            if (limit-- == 0)
                return RC_SATISFIABLE;
            if (rc_stop_poll(state->query->stop))
                return RC_UNDECIDED;
            sink.take(sink.context, state->solution.literals, state->solution.size);
        } while (rc_solution_vary(&state->solution));
    }
    return verdict;
}

/* The solver that finds the first model lists the others. */
rc_verdict rc_finder_enumerate(rc_finder *finder, const rc_query *query, uint64_t limit, rc_sink sink) {
    rc_verdict verdict = rc_finder_solve(finder, query, NULL, 0);
    if (verdict != RC_SATISFIABLE)
        return verdict;
    uint64_t start = finder->ticks.spent;
    enumeration state = {
        finder, query, finder->answered,
        .scopes = rc_incremental_scopes(&finder->solvers[finder->answered != finder->solvers[0].backend])};
    state.solution = rc_solution_new(query->pool, query->working);
    for (uint32_t variable = 0; variable < rc_working_width(query->working); variable++)
        if (rc_bitset_has(&query->working->projected, variable))
            rc_push(query->pool, state.variables, variable);
    rc_ticks_allow(&finder->ticks, UINT64_MAX);
    verdict = give_models(&state, limit, sink);
    state.backend->pop_to(state.backend, state.scopes);
    query->statistics->solve_ticks += finder->ticks.spent - start;
    return verdict;
}
