/* Finds the points of a DNF formula without search (Chakraborty, Meel and Vardi, IJCAI 2016, Theorem 5).
 *
 * The rows leave an affine space, whose coordinates are the free columns. A term's literals are linear
 * equations in those, so the term's points are again an affine space, which a counter runs through. A term
 * repeats each point found so far at most once, so the time is polynomial. */
#include "count/hash/enumerators/enumerator.h"
#include "count/hash/oracle/keyset.h"

#include <string.h>

typedef struct dnf_enumerator {
    rc_enumerator enumerator;
    rc_matrix rows, term;
    rc_matrix hashed;             /* by column: its value as an affine function of the coordinates */
    rc_u32s coordinates, choices; /* the free columns of `rows` and of `term` */
    rc_u32s column_of;            /* by variable, plus 1 */
    rc_u64s position, key;
    RC_VECTOR(int8_t) values;
    rc_keyset seen;
    size_t next_term;
    uint64_t counter, term_size;
} dnf_enumerator;

static void write_region(dnf_enumerator *self, const rc_region *region) {
    uint32_t columns = (uint32_t)self->enumerator.problem->hashed.size;
    rc_matrix_clear(&self->rows, columns);
    if (!region->point)
        rc_enumerator_write_rows(&self->enumerator, region, &self->rows);
    for (uint32_t column = 0; region->point && column < columns; column++) {
        uint64_t *row = rc_matrix_add_row(self->enumerator.pool, &self->rows);
        rc_push(self->enumerator.pool, self->rows.pivots, column);
        rc_bit_set(row, column);
        if (rc_bit(region->point, column))
            rc_bit_set(row, columns);
    }
}

static void express_columns(dnf_enumerator *self) {
    rc_pool *pool = self->enumerator.pool;
    rc_matrix_free_columns(pool, &self->rows, &self->coordinates);
    uint32_t dimension = (uint32_t)self->coordinates.size;
    rc_matrix_clear(&self->hashed, dimension);
    while (self->hashed.rows < self->rows.columns)
        rc_matrix_add_row(pool, &self->hashed);
    for (uint32_t i = 0; i < dimension; i++)
        rc_bit_set(rc_matrix_row(&self->hashed, self->coordinates.items[i]), i);
    for (uint32_t row = 0; row < self->rows.rows; row++) {
        uint64_t *function = rc_matrix_row(&self->hashed, self->rows.pivots.items[row]);
        for (uint32_t i = 0; i <= dimension; i++)
            if (rc_bit(rc_matrix_row(&self->rows, row),
                       i < dimension ? self->coordinates.items[i] : self->rows.columns))
                rc_bit_set(function, i);
    }
    self->enumerator.ticks.spent += 4 * ((uint64_t)self->rows.rows * dimension / 8 + self->rows.columns);
}

static void open_region(rc_enumerator *enumerator, const rc_region *region, const uint64_t *known,
                        size_t count) {
    dnf_enumerator *self = (dnf_enumerator *)enumerator;
    const rc_problem *problem = enumerator->problem;
    write_region(self, region);
    self->enumerator.spoiled = !rc_matrix_reduce(enumerator->pool, &self->rows, &enumerator->ticks);
    if (self->enumerator.spoiled)
        return;
    express_columns(self);
    self->column_of.size = self->values.size = 0;
    rc_resize(enumerator->pool, self->column_of, problem->encoding->outer.size);
    rc_resize(enumerator->pool, self->values, 2 * problem->encoding->outer.size);
    for (uint32_t i = 0; i < problem->hashed.size; i++)
        self->column_of.items[problem->hashed.items[i]] = i + 1;
    rc_keyset_clear(&self->seen);
    for (size_t i = 0; i < count; i++)
        rc_keyset_add(enumerator->pool, &self->seen, known + i * self->rows.words, self->rows.words);
    self->next_term = self->rows.contradictory ? rc_cnf_size(&problem->encoding->clauses) : 0;
    self->counter = self->term_size = 0;
}

static rc_lits assumptions_of(const dnf_enumerator *self) {
    const rc_u32s *units = &self->enumerator.problem->clauses.literals;
    return (rc_lits){units->items, units->size};
}

static void set_values(dnf_enumerator *self, rc_lits literals) {
    for (size_t i = 0; i < literals.size; i++) {
        self->values.items[literals.items[i]] = 1;
        self->values.items[rc_lit_not(literals.items[i])] = -1;
    }
}

/* Returns false if one of the literals is false in `values`. */
static bool require(dnf_enumerator *self, rc_lits literals) {
    for (size_t i = 0; i < literals.size; i++) {
        uint32_t column = self->column_of.items[rc_lit_variable(literals.items[i])];
        if (self->values.items[literals.items[i]] < 0)
            return false;
        if (column == 0)
            continue;
        uint64_t *row = rc_matrix_add_row(self->enumerator.pool, &self->term);
        memcpy(row, rc_matrix_row(&self->hashed, column - 1), self->term.words * sizeof *row);
        if (!rc_lit_negated(literals.items[i]))
            rc_bit_flip(row, self->term.columns);
    }
    return true;
}

static void start_term(dnf_enumerator *self) {
    const rc_problem *problem = self->enumerator.problem;
    rc_lits term = rc_cnf_clause(&problem->encoding->clauses, self->next_term++);
    self->counter = self->term_size = 0;
    rc_matrix_clear(&self->term, self->hashed.columns);
    set_values(self, term);
    bool possible = require(self, term) && require(self, assumptions_of(self));
    self->enumerator.spoiled =
        possible && !rc_matrix_reduce(self->enumerator.pool, &self->term, &self->enumerator.ticks);
    self->enumerator.ticks.spent += 4 * (5 + term.size);
    for (size_t i = 0; i < term.size; i++)
        self->values.items[term.items[i]] = self->values.items[rc_lit_not(term.items[i])] = 0;
    if (!possible || self->term.contradictory)
        return;
    rc_matrix_free_columns(self->enumerator.pool, &self->term, &self->choices);
    self->term_size = UINT64_C(1) << RC_MIN(self->choices.size, 63);
}

static void next_key(dnf_enumerator *self) {
    self->position.size = self->key.size = 0;
    rc_resize(self->enumerator.pool, self->position, self->term.words);
    rc_resize(self->enumerator.pool, self->key, self->rows.words);
    uint64_t *position = self->position.items;
    rc_bit_set(position, self->term.columns);
    for (uint64_t bits = self->counter++; bits; bits &= bits - 1)
        rc_bit_set(position, self->choices.items[rc_lowest_bit(0, bits)]);
    for (uint32_t row = 0; row < self->term.rows; row++)
        if (rc_bits_dot(rc_matrix_row(&self->term, row), position, self->term.words))
            rc_bit_set(position, self->term.pivots.items[row]);
    for (uint32_t column = 0; column < self->rows.columns; column++)
        self->key.items[column / 64] |=
            (uint64_t)rc_bits_dot(rc_matrix_row(&self->hashed, column), position, self->term.words)
            << column % 64;
    rc_bit_set(self->key.items, self->rows.columns);
    self->enumerator.ticks.spent += 4 * (5 + self->rows.columns * self->term.words / 4);
}

static void record(dnf_enumerator *self) {
    const rc_problem *problem = self->enumerator.problem;
    set_values(self, rc_cnf_clause(&problem->encoding->clauses, self->next_term - 1));
    set_values(self, assumptions_of(self));
    for (size_t i = 0; i < problem->hashed.size; i++)
        self->values.items[rc_lit_of(problem->hashed.items[i], false)] = rc_bit(self->key.items, i) ? 1 : 0;
    rc_enumerator_record(&self->enumerator, self->values.items);
    memset(self->values.items, 0, self->values.size);
}

static rc_verdict next_point(rc_enumerator *enumerator) {
    dnf_enumerator *self = (dnf_enumerator *)enumerator;
    while (!enumerator->spoiled && !rc_ticks_over(&enumerator->ticks)) {
        if (self->counter < self->term_size) {
            next_key(self);
            if (rc_keyset_add(enumerator->pool, &self->seen, self->key.items, self->rows.words)) {
                record(self);
                return RC_SATISFIABLE;
            }
        } else if (self->next_term < rc_cnf_size(&enumerator->problem->encoding->clauses)) {
            start_term(self);
        } else {
            return RC_UNSATISFIABLE;
        }
    }
    return RC_UNDECIDED;
}

rc_enumerator *rc_dnf_enumerator_new(rc_pool *pool, const rc_problem *problem) {
    dnf_enumerator *self = rc_new(pool, dnf_enumerator, 1);
    self->enumerator =
        (rc_enumerator){.open = open_region, .next = next_point, .pool = pool, .problem = problem};
    return &self->enumerator;
}
