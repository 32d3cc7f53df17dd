#include "count/exact/input/gates.h"

#include "formula/support/truth_table.h"

enum { TABLE_CLAUSES = 64 };

static bool is_hidden(const rc_gate_finder *finder, rc_lit literal) {
    return finder->roles.items[rc_lit_variable(literal)] == RC_HIDDEN;
}

static void make_ready(rc_gate_finder *finder, uint32_t clause) {
    rc_lits literals = rc_catalog_clause(finder->catalog, clause);
    size_t hidden = 0;
    while (!is_hidden(finder, literals.items[hidden]))
        hidden++;
    uint32_t variable = rc_lit_variable(literals.items[hidden]);
    rc_gate_candidate *candidate = &finder->candidates.items[variable];
    finder->next_ready.items[clause] = candidate->ready;
    candidate->ready = clause;
    /* A test reads all ready clauses, so a variable with many is tested again only for a long one. */
    if (++candidate->ready_count <= TABLE_CLAUSES + 4 * literals.size && !candidate->queued) {
        candidate->queued = true;
        rc_push(finder->catalog->pool, finder->queue, variable);
    }
}

static void list_occurrences(rc_gate_finder *finder) {
    const rc_catalog *catalog = finder->catalog;
    for (uint32_t clause = 0; clause < catalog->clauses.size; clause++) {
        if (!rc_listing_works(&catalog->clauses.items[clause]))
            continue;
        rc_lits literals = rc_catalog_clause(catalog, clause);
        uint32_t unknowns = 0;
        for (size_t i = 0; i < literals.size; i++) {
            if (!is_hidden(finder, literals.items[i]))
                continue;
            rc_table_put(&finder->occurrences, rc_lit_variable(literals.items[i]), clause);
            unknowns++;
        }
        finder->unknowns.items[clause] = unknowns;
    }
}

void rc_gate_finder_reset(rc_gate_finder *finder, const rc_catalog *catalog) {
    finder->catalog = catalog;
    finder->owners.size = finder->seeds.size = finder->queue.size = finder->queue_head = 0;
    rc_refill(catalog->pool, finder->roles, rc_catalog_variables(catalog));
}

/* Constants are only seeds, oldest first. Else an asserted output would be taken for an input, and the gates
 * before it would be found backwards or not at all. */
void rc_gate_finder_start_projected(rc_gate_finder *finder, const rc_catalog *catalog, const int8_t *values,
                                    rc_pace *pace) {
    rc_gate_finder_reset(finder, catalog);
    bool any_hidden = false;
    for (uint32_t i = rc_catalog_variables(catalog); i-- > 0;) {
        any_hidden |= !catalog->projected.items[i];
        if (catalog->projected.items[i])
            finder->roles.items[i] = RC_PROJECTED;
        else if (values[rc_lit_of(i, false)] != 0)
            rc_push(catalog->pool, finder->seeds, i);
    }
    if (any_hidden)
        rc_gate_finder_start(finder, pace);
}

void rc_gate_finder_start(rc_gate_finder *finder, rc_pace *pace) {
    const rc_catalog *catalog = finder->catalog;
    rc_pool *pool = catalog->pool;
    uint32_t variables = rc_catalog_variables(catalog);
    rc_refill(pool, finder->owners, catalog->clauses.size);
    rc_refill(pool, finder->unknowns, catalog->clauses.size);
    rc_refill(pool, finder->next_ready, catalog->clauses.size);
    rc_refill(pool, finder->implying, 2 * (size_t)variables);
    rc_refill(pool, finder->candidates, variables);
    for (uint32_t i = 0; i < variables; i++)
        finder->candidates.items[i].ready = RC_NONE;
    rc_table_start(pool, &finder->occurrences, variables);
    list_occurrences(finder);
    rc_table_arrange(pool, &finder->occurrences);
    list_occurrences(finder);
    for (uint32_t clause = 0; clause < catalog->clauses.size; clause++) {
        finder->owners.items[clause] = RC_NONE;
        if (finder->unknowns.items[clause] == 1)
            make_ready(finder, clause);
    }
    pace->ticks += 3 * catalog->literals.size;
}

static void determine(rc_gate_finder *finder, uint32_t variable, rc_role role, rc_pace *pace) {
    finder->roles.items[variable] = (uint8_t)role;
    rc_row clauses = rc_table_row(&finder->occurrences, variable);
    pace->ticks += 4 * rc_row_size(clauses);
    for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++)
        if (--finder->unknowns.items[*clause] == 1)
            make_ready(finder, *clause);
}

/* Notes or forgets the other literal of each ready binary clause that has `output`. */
static void note_binaries(rc_gate_finder *finder, rc_lit output, bool noted) {
    uint32_t first = finder->candidates.items[rc_lit_variable(output)].ready;
    for (uint32_t clause = first; clause != RC_NONE; clause = finder->next_ready.items[clause]) {
        rc_lits pair = rc_catalog_clause(finder->catalog, clause);
        if (pair.size == 2 && (pair.items[0] == output || pair.items[1] == output))
            finder->implying.items[pair.items[0] ^ pair.items[1] ^ output] = noted ? clause + 1 : 0;
    }
}

static bool closes_conjunction(const rc_gate_finder *finder, rc_lits clause, rc_lit output) {
    bool has_output = false;
    for (size_t i = 0; i < clause.size; i++) {
        if (clause.items[i] == output)
            has_output = true;
        else if (finder->implying.items[rc_lit_not(clause.items[i])] == 0)
            return false;
    }
    return has_output;
}

/* Looks for output = a ∧ b ∧ ..., of any length. */
static bool claim_conjunction(rc_gate_finder *finder, rc_lit output) {
    uint32_t variable = rc_lit_variable(output);
    note_binaries(finder, rc_lit_not(output), true);
    uint32_t clause = finder->candidates.items[variable].ready;
    while (clause != RC_NONE &&
           !closes_conjunction(finder, rc_catalog_clause(finder->catalog, clause), output))
        clause = finder->next_ready.items[clause];
    if (clause != RC_NONE) {
        rc_lits literals = rc_catalog_clause(finder->catalog, clause);
        finder->owners.items[clause] = variable;
        for (size_t i = 0; i < literals.size; i++)
            if (literals.items[i] != output)
                finder->owners.items[finder->implying.items[rc_lit_not(literals.items[i])] - 1] = variable;
    }
    note_binaries(finder, rc_lit_not(output), false);
    return clause != RC_NONE;
}

static bool has_literal(rc_lits clause, rc_lit literal) {
    for (size_t i = 0; i < clause.size; i++)
        if (clause.items[i] == literal)
            return true;
    return false;
}

/* Looks for any function of a few inputs, such as an XOR or a multiplexer. */
static rc_role claim_table(rc_gate_finder *finder, uint32_t variable) {
    rc_truth_table table = {0};
    uint64_t forcing[2] = {0, 0}; /* the rows in which the clauses force each value */
    uint32_t taken[TABLE_CLAUSES];
    size_t count = 0;
    for (uint32_t clause = finder->candidates.items[variable].ready;
         clause != RC_NONE && count < TABLE_CLAUSES; clause = finder->next_ready.items[clause]) {
        rc_lits literals = rc_catalog_clause(finder->catalog, clause);
        uint64_t rows = ~rc_tabulate(&table, literals, variable);
        forcing[has_literal(literals, rc_lit_of(variable, true))] |= rows;
        if (rows != 0)
            taken[count++] = clause;
    }
    if ((forcing[0] | forcing[1]) != UINT64_MAX)
        return RC_HIDDEN;
    if (forcing[0] & forcing[1])
        return RC_DETERMINED;
    while (count > 0)
        finder->owners.items[taken[--count]] = variable;
    return RC_GATE;
}

static void test_candidate(rc_gate_finder *finder, uint32_t variable, rc_pace *pace) {
    rc_gate_candidate *candidate = &finder->candidates.items[variable];
    candidate->queued = false;
    if (finder->roles.items[variable] != RC_HIDDEN)
        return;
    pace->ticks += 16 * (uint64_t)candidate->ready_count;
    bool conjunction = claim_conjunction(finder, rc_lit_of(variable, false)) ||
                       claim_conjunction(finder, rc_lit_of(variable, true));
    rc_role role = conjunction ? RC_GATE : claim_table(finder, variable);
    if (role != RC_HIDDEN)
        determine(finder, variable, role, pace);
}

bool rc_gate_finder_run(rc_gate_finder *finder, rc_pace *pace) {
    while (finder->queue_head < finder->queue.size || finder->seeds.size > 0) {
        if (rc_pace_over(pace))
            return false;
        pace->ticks++;
        if (finder->queue_head < finder->queue.size) {
            test_candidate(finder, finder->queue.items[finder->queue_head++], pace);
            continue;
        }
        uint32_t seed = rc_pop(finder->seeds);
        if (finder->roles.items[seed] == RC_HIDDEN)
            determine(finder, seed, RC_SEED, pace);
    }
    return true;
}
