#include "prepare/gates/match.h"

#include "base/bits.h"

#include <stdlib.h>

enum { TABLE_INPUTS = 6 };

/* Notes, or forgets, the other literal of each binary clause that has `literal`: by its clause's index
 * plus 1. */
static size_t note_binaries(rc_gate_matcher *matcher, rc_lit literal, bool noted) {
    size_t count = 0;
    for (uint32_t i = 0; i < matcher->clauses.size; i++) {
        rc_lits pair = matcher->clauses.items[i].literals;
        if (pair.size != 2 || (pair.items[0] != literal && pair.items[1] != literal))
            continue;
        matcher->implying.items[pair.items[0] ^ pair.items[1] ^ literal] = noted ? i + 1 : 0;
        count++;
    }
    return count;
}

static bool closes_conjunction(const rc_gate_matcher *matcher, rc_lits clause, rc_lit output) {
    for (size_t i = 0; i < clause.size; i++)
        if (clause.items[i] != output && matcher->implying.items[rc_lit_not(clause.items[i])] == 0)
            return false;
    return true;
}

/* Looks for (¬output ∨ a), (¬output ∨ b), ... and (output ∨ ¬a ∨ ¬b ∨ ...). */
static bool match_output(rc_gate_matcher *matcher, rc_lit output) {
    if (note_binaries(matcher, rc_lit_not(output), true) == 0)
        return false;
    rc_gate_clause *clauses = matcher->clauses.items;
    size_t found = 0;
    while (found < matcher->clauses.size && !closes_conjunction(matcher, clauses[found].literals, output))
        found++;
    for (size_t i = 0; found < matcher->clauses.size && i < clauses[found].literals.size; i++) {
        rc_lit literal = clauses[found].literals.items[i];
        clauses[literal == output ? found : matcher->implying.items[rc_lit_not(literal)] - 1].defining = true;
    }
    note_binaries(matcher, rc_lit_not(output), false);
    return found < matcher->clauses.size;
}

bool rc_match_conjunction(rc_gate_matcher *matcher, uint32_t variable) {
    return match_output(matcher, rc_lit_of(variable, false)) ||
           match_output(matcher, rc_lit_of(variable, true));
}

typedef struct truth_table {
    uint32_t inputs[TABLE_INPUTS];
    size_t size;
    uint64_t forcing[2]; /* the assignments of the inputs under which a clause forces the variable true, or
                            false */
} truth_table;

/* Returns false, and leaves the table as it was, if the clause's inputs do not fit. */
static bool tabulate(truth_table *table, rc_lits clause, uint32_t variable) {
    size_t size = table->size;
    uint64_t satisfied = 0;
    bool negated = false;
    for (size_t i = 0; i < clause.size; i++) {
        uint32_t input = rc_lit_variable(clause.items[i]);
        if (input == variable) {
            negated = rc_lit_negated(clause.items[i]);
            continue;
        }
        size_t position = 0;
        while (position < size && table->inputs[position] != input)
            position++;
        if (position == TABLE_INPUTS)
            return false;
        if (position == size)
            table->inputs[size++] = input;
        uint64_t column = rc_digit_lanes((unsigned)position);
        satisfied |= rc_lit_negated(clause.items[i]) ? ~column : column;
    }
    table->size = size;
    table->forcing[negated] |= ~satisfied;
    return true;
}

/* Tabulates the clauses from `first` on that fit. A `run` ends at the first that does not. */
static rc_role match_table(rc_gate_matcher *matcher, uint32_t variable, size_t first, bool run) {
    rc_gate_clause *clauses = matcher->clauses.items + first;
    truth_table table = {0};
    uint64_t taken = 0;
    size_t count = RC_MIN(matcher->clauses.size - first, RC_TABLE_CLAUSES);
    for (size_t i = 0; i < count; i++)
        if (tabulate(&table, clauses[i].literals, variable))
            taken |= UINT64_C(1) << i;
        else if (run)
            break;
    if ((table.forcing[0] | table.forcing[1]) != UINT64_MAX)
        return RC_HIDDEN;
    if (table.forcing[0] & table.forcing[1])
        return RC_DETERMINED;
    for (size_t i = 0; i < count; i++)
        clauses[i].defining = taken >> i & 1;
    return RC_GATE;
}

static int by_number(const void *a, const void *b) {
    return ((const rc_gate_clause *)a)->number < ((const rc_gate_clause *)b)->number ? -1 : 1;
}

/* Other clauses can fill the table first. But encoders write a gate's clauses together. */
static rc_role match_some_run(rc_gate_matcher *matcher, uint32_t variable) {
    rc_role role = RC_HIDDEN;
    qsort(matcher->clauses.items, matcher->clauses.size, sizeof(rc_gate_clause), by_number);
    for (size_t first = 0; role == RC_HIDDEN && first < matcher->clauses.size; first++)
        role = match_table(matcher, variable, first, true);
    return role;
}

rc_role rc_match_gate(rc_gate_matcher *matcher, uint32_t variable) {
    if (rc_match_conjunction(matcher, variable))
        return RC_GATE;
    rc_role role = match_table(matcher, variable, 0, false);
    return role == RC_HIDDEN && matcher->thorough ? match_some_run(matcher, variable) : role;
}
