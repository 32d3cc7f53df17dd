/* Determination spreads like unit propagation. A clause is ready for a variable once all its other
 * variables are determined; the variable is determined too if its ready clauses, with it left out,
 * contradict each other, since then no assignment of the others allows it both values. */
#include "formula/support/gates.h"

#include "formula/support/truth_table.h"

enum { TABLE_CLAUSES = 64, WORK_PER_LITERAL = 30 };

typedef struct closure {
    const rc_cnf *cnf;
    rc_occurrences index;
    uint64_t *determined;
    uint32_t *open;        /* by clause: variables not yet spread */
    uint32_t *first_ready; /* by literal: a clause plus 1 */
    uint32_t *next_ready;  /* by clause */
    bool *marks;           /* by literal */
    bool *queued;          /* by variable */
    rc_u32s queue;
    uint64_t work, most_work;
} closure;

static bool is_falsified_but_for(const closure *state, rc_lits clause, uint32_t variable) {
    for (size_t i = 0; i < clause.size; i++)
        if (rc_lit_variable(clause.items[i]) != variable && !state->marks[rc_lit_not(clause.items[i])])
            return false;
    return true;
}

static void mark_binary(closure *state, uint32_t index, rc_lit literal, bool mark) {
    rc_lits clause = rc_cnf_clause(state->cnf, index);
    if (clause.size == 2)
        state->marks[clause.items[0] ^ clause.items[1] ^ literal] = mark;
    state->work++;
}

/* Whether the ready clauses make `output` an AND, of any number of inputs. */
static bool is_ready_and(closure *state, rc_lit output) {
    rc_lit negation = rc_lit_not(output);
    bool found = false;
    for (uint32_t i = state->first_ready[negation]; i; i = state->next_ready[i - 1])
        mark_binary(state, i - 1, negation, true);
    for (uint32_t i = state->first_ready[output]; i && !found; i = state->next_ready[i - 1])
        found = is_falsified_but_for(state, rc_cnf_clause(state->cnf, i - 1), rc_lit_variable(output));
    for (uint32_t i = state->first_ready[negation]; i; i = state->next_ready[i - 1])
        mark_binary(state, i - 1, negation, false);
    return found;
}

/* The same over all clauses. */
static bool is_and(closure *state, rc_lit output) {
    const uint32_t *starts = state->index.starts;
    rc_lit negation = rc_lit_not(output);
    bool found = false;
    for (uint32_t i = starts[negation]; i < starts[negation + 1]; i++)
        mark_binary(state, state->index.clauses[i], negation, true);
    for (uint32_t i = starts[output]; i < starts[output + 1] && !found; i++)
        found = is_falsified_but_for(state, rc_cnf_clause(state->cnf, state->index.clauses[i]),
                                     rc_lit_variable(output));
    for (uint32_t i = starts[negation]; i < starts[negation + 1]; i++)
        mark_binary(state, state->index.clauses[i], negation, false);
    return found;
}

/* Whether the newest ready clauses define the variable as any function of a few others. */
static bool is_ready_table(closure *state, uint32_t variable) {
    rc_truth_table table = {.size = 0};
    uint64_t undecided = UINT64_MAX;
    uint32_t next[] = {state->first_ready[rc_lit_of(variable, false)],
                       state->first_ready[rc_lit_of(variable, true)]};
    for (unsigned step = 0; step < TABLE_CLAUSES && undecided && (next[0] || next[1]); step++) {
        uint32_t *clause = &next[step % 2];
        if (*clause == 0)
            continue;
        undecided &= rc_tabulate(&table, rc_cnf_clause(state->cnf, *clause - 1), variable);
        *clause = state->next_ready[*clause - 1];
        state->work += 2;
    }
    return undecided == 0;
}

static void make_ready(closure *state, uint32_t index) {
    rc_lits clause = rc_cnf_clause(state->cnf, index);
    for (size_t i = 0; i < clause.size; i++) {
        rc_lit literal = clause.items[i];
        uint32_t variable = rc_lit_variable(literal);
        if (rc_bit(state->determined, variable))
            continue;
        state->next_ready[index] = state->first_ready[literal];
        state->first_ready[literal] = index + 1;
        if (!state->queued[variable] && (clause.size == 1 || state->first_ready[rc_lit_not(literal)])) {
            state->queued[variable] = true;
            state->queue.items[state->queue.size++] = variable;
        }
        return;
    }
}

static void determine(closure *state, uint32_t variable) {
    rc_bit_set(state->determined, variable);
    const uint32_t *starts = state->index.starts + rc_lit_of(variable, false);
    for (uint32_t i = starts[0]; i < starts[2]; i++)
        if (--state->open[state->index.clauses[i]] == 1)
            make_ready(state, state->index.clauses[i]);
}

static void spread(closure *state) {
    while (state->queue.size > 0) {
        uint32_t variable = rc_pop(state->queue);
        state->queued[variable] = false;
        if (state->work < state->most_work && !rc_bit(state->determined, variable) &&
            (is_ready_table(state, variable) || is_ready_and(state, rc_lit_of(variable, false)) ||
             is_ready_and(state, rc_lit_of(variable, true))))
            determine(state, variable);
    }
}

static void start(closure *state) {
    for (uint32_t i = 0; i < rc_cnf_size(state->cnf); i++) {
        rc_lits clause = rc_cnf_clause(state->cnf, i);
        for (size_t j = 0; j < clause.size; j++)
            state->open[i] += !rc_bit(state->determined, rc_lit_variable(clause.items[j]));
        if (state->open[i] == 1)
            make_ready(state, i);
    }
    spread(state);
}

void rc_support_by_gates(rc_pool *pool, const rc_cnf *cnf, uint32_t variables, rc_u32s *candidates,
                         rc_bitset *determined, rc_meter *meter) {
    if (determined->size < rc_words_for(variables))
        rc_resize(pool, *determined, rc_words_for(variables));
    rc_pool *scratch = rc_pool_new(pool);
    closure state = {.cnf = cnf,
                     .index = rc_cnf_occurrences(scratch, cnf, variables),
                     .determined = determined->items,
                     .open = rc_new(scratch, uint32_t, rc_cnf_size(cnf)),
                     .first_ready = rc_new(scratch, uint32_t, 2 * (size_t)variables),
                     .next_ready = rc_new(scratch, uint32_t, rc_cnf_size(cnf)),
                     .marks = rc_new(scratch, bool, 2 * (size_t)variables),
                     .queued = rc_new(scratch, bool, variables),
                     .queue.items = rc_new(scratch, uint32_t, variables),
                     .most_work = WORK_PER_LITERAL * cnf->literals.size};
    start(&state);
    size_t count = candidates->size;
    const uint32_t *given = rc_duplicate(scratch, candidates->items, count, sizeof *given);
    candidates->size = 0;
    for (int outputs_too = 0; outputs_too < 2; outputs_too++)
        for (size_t i = 0; i < count; i++) {
            if (rc_bit(state.determined, given[i]) ||
                (!outputs_too &&
                 (is_and(&state, rc_lit_of(given[i], false)) || is_and(&state, rc_lit_of(given[i], true)))))
                continue;
            candidates->items[candidates->size++] = given[i];
            determine(&state, given[i]);
            spread(&state);
        }
    rc_pool_free(scratch);
    rc_meter_spend(meter, state.work + cnf->literals.size);
}
