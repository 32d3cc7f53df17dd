/* A variable that only XORs have can be cleared from all but one of them. That one then just gives it its
 * value, and both can go. A system that no clause touches goes wholly in this way, and leaves its free
 * variables.
 *
 * A hidden variable can always go so. A counted one can if the rest of its XOR is counted, since it is then a
 * function of counted variables that stay. XORs that are written as clauses are recognised first. */
#include "base/hash_table.h"
#include "base/matrix.h"
#include "prepare/preprocess/draft.h"
#include "sat/xors.h"

enum { LONGEST_RECOGNISED = 6 };

/* The clauses over one set of variables that have an even, or an odd, number of negations. */
typedef struct xor_group {
    uint32_t first;    /* clause */
    uint64_t patterns; /* of signs, that its clauses have */
} xor_group;

typedef struct linear_system {
    rc_draft *draft;
    rc_pool *pool;
    rc_cnf xors;     /* the formula's, then the recognised ones */
    bool *is_linear; /* by clause */
    bool *is_bound;  /* by variable: another clause has it */
    rc_xor_columns columns;
    rc_matrix matrix;
} linear_system;

/* Leaves its variables in `key`, sorted, and after them the parity. Returns the pattern of its signs. */
static unsigned describe(rc_lits clause, uint32_t key[LONGEST_RECOGNISED + 1]) {
    unsigned pattern = 0;
    for (size_t i = 0; i < clause.size; i++) {
        size_t place = 0;
        for (size_t j = 0; j < clause.size; j++)
            place += clause.items[j] < clause.items[i];
        key[place] = rc_lit_variable(clause.items[i]);
        pattern |= (unsigned)rc_lit_negated(clause.items[i]) << place;
    }
    key[clause.size] = (uint32_t)__builtin_parity(pattern);
    return pattern;
}

static bool has_key(rc_lits clause, const uint32_t *key, size_t size) {
    uint32_t own[LONGEST_RECOGNISED + 1];
    if (clause.size != size)
        return false;
    describe(clause, own);
    for (size_t i = 0; i <= size; i++)
        if (own[i] != key[i])
            return false;
    return true;
}

/* A clause rules out the assignment that makes its literals all false, an even number of them true. */
static void recognise(linear_system *system, rc_ticks *ticks) {
    const rc_cnf *cnf = &system->draft->reduced.clauses;
    RC_VECTOR(xor_group) groups = {0};
    rc_hash_table index = {0};
    uint32_t *group_of = rc_new(system->pool, uint32_t, rc_cnf_size(cnf));
    for (uint32_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        uint32_t key[LONGEST_RECOGNISED + 1];
        group_of[i] = RC_NONE;
        if (clause.size < 3 || clause.size > LONGEST_RECOGNISED)
            continue;
        unsigned pattern = describe(clause, key);
        rc_probe probe = rc_hash_probe(&index, rc_hash_words(key, clause.size + 1));
        do
            group_of[i] = rc_probe_next(&probe);
        while (group_of[i] != RC_NONE &&
               !has_key(rc_cnf_clause(cnf, groups.items[group_of[i]].first), key, clause.size));
        if (group_of[i] == RC_NONE) {
            rc_hash_insert(system->pool, &index, probe.hash, group_of[i] = (uint32_t)groups.size);
            rc_push(system->pool, groups, (xor_group){i, 0});
        }
        groups.items[group_of[i]].patterns |= UINT64_C(1) << pattern;
    }
    for (uint32_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        system->is_linear[i] =
            group_of[i] != RC_NONE &&
            __builtin_popcountll(groups.items[group_of[i]].patterns) == 1 << (clause.size - 1);
        if (system->is_linear[i] && groups.items[group_of[i]].first == i)
            rc_cnf_add(system->pool, &system->xors, clause.items, clause.size);
        for (size_t j = 0; !system->is_linear[i] && j < clause.size; j++)
            system->is_bound[rc_lit_variable(clause.items[j])] = true;
    }
    ticks->spent += 10 * cnf->literals.size;
}

static bool is_counted(const linear_system *system, uint32_t column) {
    return rc_bitset_has(&system->draft->counted, system->columns.variables.items[column]);
}

/* A column of the row that can go with it, or RC_NONE. */
static uint32_t pivot_of(const linear_system *system, const uint64_t *row, bool counted) {
    uint32_t pivot = RC_NONE;
    for (uint32_t column = 0; column < system->matrix.columns; column++) {
        uint32_t variable = system->columns.variables.items[column];
        if (!rc_bit(row, column))
            continue;
        if (counted && !is_counted(system, column))
            return RC_NONE;
        if (is_counted(system, column) == counted && !system->is_bound[variable] &&
            rc_draft_may_lose(system->draft, variable))
            pivot = column;
    }
    return pivot;
}

/* Clears each row that goes, and lists its pivot. */
static void eliminate(linear_system *system, bool counted, rc_u32s *pivots, rc_ticks *ticks) {
    const rc_matrix *matrix = &system->matrix;
    for (uint32_t i = 0; i < matrix->rows && !rc_ticks_stopped(ticks); i++) {
        uint64_t *row = rc_matrix_row(matrix, i);
        uint32_t pivot = pivot_of(system, row, counted);
        ticks->spent += matrix->columns / 4 + 1;
        if (pivot == RC_NONE)
            continue;
        for (uint32_t other = 0; other < matrix->rows; other++)
            if (other != i && rc_bit(rc_matrix_row(matrix, other), pivot)) {
                rc_bits_add(rc_matrix_row(matrix, other), row, matrix->words);
                ticks->spent += matrix->words / 4;
            }
        for (size_t word = 0; word < matrix->words; word++)
            row[word] = 0;
        rc_push(system->pool, *pivots, system->columns.variables.items[pivot]);
        ticks->spent += matrix->rows;
    }
}

/* The rows that are left, as XORs. An empty one is a contradiction. */
static rc_cnf read_rows(const linear_system *system) {
    const rc_matrix *matrix = &system->matrix;
    rc_cnf xors = {0};
    for (uint32_t i = 0; i < matrix->rows; i++) {
        const uint64_t *row = rc_matrix_row(matrix, i);
        bool even = !rc_bit(row, matrix->columns);
        if (rc_bits_first(row, matrix->words) == UINT32_MAX)
            continue;
        for (uint32_t column = 0; column < matrix->columns; column++)
            if (rc_bit(row, column)) {
                rc_push(system->pool, xors.literals,
                        rc_lit_of(system->columns.variables.items[column], even));
                even = false;
            }
        rc_cnf_end_clause(system->pool, &xors);
    }
    return xors;
}

static void replace(const linear_system *system, const rc_cnf *xors, const rc_u32s *pivots) {
    rc_draft *draft = system->draft;
    rc_cnf clauses = {0};
    for (size_t i = 0; i < rc_cnf_size(&draft->reduced.clauses); i++) {
        rc_lits clause = rc_cnf_clause(&draft->reduced.clauses, i);
        if (!system->is_linear[i])
            rc_cnf_add(draft->pool, &clauses, clause.items, clause.size);
    }
    rc_cnf_clear(&draft->xors);
    for (size_t i = 0; i < rc_cnf_size(xors); i++) {
        rc_lits literals = rc_cnf_clause(xors, i);
        if (literals.size == 0)
            rc_cnf_end_clause(draft->pool, &clauses);
        else if (literals.size <= RC_LONGEST_XOR_AS_CLAUSES)
            rc_cnf_add_xor(draft->pool, &clauses, literals);
        else
            rc_cnf_add(draft->pool, &draft->xors, literals.items, literals.size);
    }
    rc_cnf_release(&draft->reduced.clauses);
    draft->reduced.clauses = clauses;
    for (size_t i = 0; i < pivots->size; i++) {
        rc_draft_uncount(draft, pivots->items[i]);
        rc_bit_set(draft->lost.items, pivots->items[i]);
    }
}

/* Long XORs hide gates from the search, so a result that has more of their literals is not taken. */
static size_t long_literals(const rc_cnf *xors) {
    size_t count = 0;
    for (size_t i = 0; i < rc_cnf_size(xors); i++)
        count += rc_cnf_clause(xors, i).size > RC_LONGEST_XOR_AS_CLAUSES ? rc_cnf_clause(xors, i).size : 0;
    return count;
}

void rc_draft_solve_linear(rc_draft *draft, rc_ticks *ticks) {
    rc_pool *pool = rc_pool_new(draft->pool);
    linear_system system = {draft, pool,
                            .is_linear = rc_new(pool, bool, rc_cnf_size(&draft->reduced.clauses)),
                            .is_bound = rc_new(pool, bool, draft->reduced.variables)};
    rc_append(pool, system.xors.literals, draft->xors.literals.items, draft->xors.literals.size);
    rc_append(pool, system.xors.ends, draft->xors.ends.items, draft->xors.ends.size);
    recognise(&system, ticks);
    rc_xors_choose_columns(pool, &system.columns, &system.xors, draft->reduced.variables);
    if (system.columns.variables.size > 0 &&
        rc_cnf_size(&system.xors) * system.columns.variables.size <= ticks->tuning->largest_linear_system) {
        rc_u32s pivots = {0};
        rc_matrix_clear(&system.matrix, (uint32_t)system.columns.variables.size);
        rc_xors_write(pool, &system.columns, &system.xors, &system.matrix);
        eliminate(&system, false, &pivots, ticks);
        eliminate(&system, true, &pivots, ticks);
        rc_cnf left = read_rows(&system);
        if (pivots.size > 0 && long_literals(&left) <= long_literals(&system.xors))
            replace(&system, &left, &pivots);
    }
    rc_pool_free(pool);
}
