#include "count/exact/search/input.h"

static bool has_new_version(const rc_input *input, rc_lits clause) {
    for (size_t i = 0; i < clause.size; i++)
        if (input->versions.items[rc_lit_variable(clause.items[i])] == input->version)
            return true;
    return false;
}

/* Updates `native` for the clauses that have a variable with a new version, which costs no cache entry. Lists
 * the absent clauses, and returns how many selected ones are not native. */
static size_t follow_natives(rc_input *input, const bool *selected) {
    size_t foreign = 0;
    input->absent.size = 0;
    for (uint32_t number = 0; number < input->native.size; number++) {
        if (input->native.items[number] == selected[number])
            continue;
        rc_lits clause = rc_cnf_clause(&input->database->clauses, number);
        if (clause.size < 2 || has_new_version(input, clause))
            input->native.items[number] = selected[number];
        else if (selected[number])
            foreign++;
        else
            rc_push(input->pool, input->absent, number);
    }
    return foreign;
}

static void renew_versions(rc_input *input, const bool *selected, const rc_tuning *tuning) {
    size_t known = input->versions.size;
    rc_resize(input->pool, input->versions, input->counted.size);
    for (size_t i = 0; i < input->counted.size; i++)
        if (i >= known || input->counted.items[i] != input->was_counted.items[i])
            input->versions.items[i] = input->version;
    rc_assign(input->pool, input->was_counted, input->counted.items, input->counted.size);
    rc_resize(input->pool, input->native, rc_database_size(input->database));
    /* After so large an edit, short keys are worth more than the old entries. */
    bool all = follow_natives(input, selected) > tuning->few_foreign_clauses + input->native.size / 4;
    if (!all && input->absent.size <= tuning->absent_clauses)
        return;
    for (size_t i = 0; all && i < input->versions.size; i++)
        input->versions.items[i] = input->version;
    for (size_t i = 0; i < input->absent.size; i++)
        input->versions.items[rc_lit_variable(
            rc_cnf_clause(&input->database->clauses, input->absent.items[i]).items[0])] = input->version;
    follow_natives(input, selected);
}

void rc_input_commit(rc_input *input, const bool *selected, rc_ticks *ticks) {
    renew_versions(input, selected, ticks->tuning);
    input->version++;
    rc_cnf_clear(&input->clauses);
    input->numbers.size = 0;
    rc_reserve(input->pool, input->clauses.literals, input->database->clauses.literals.size);
    for (uint32_t number = 0; number < input->native.size; number++) {
        rc_lits clause = rc_cnf_clause(&input->database->clauses, number);
        if (!selected[number] || clause.size < 2)
            continue;
        rc_cnf_add(input->pool, &input->clauses, clause.items, clause.size);
        rc_push(input->pool, input->numbers, number);
    }
    ticks->spent += 2 * input->native.size + input->clauses.literals.size;
}
