/* The native solver's state, and the steps that its files share.
 *
 * Level 0 holds what the formula implies and level 1 what the open cell does. Decisions start at 2. */
#ifndef RC_SAT_NATIVE_SOLVER_H
#define RC_SAT_NATIVE_SOLVER_H

#include "base/slab.h"
#include "sat/native.h"

enum { CELL_LEVEL = 1 };

/* A reason is a clause's place in the arena, or ROW_REASON plus a row of the matrix. */
#define NO_REASON UINT32_MAX
#define ROW_REASON (UINT32_C(1) << 31)
#define NO_COLUMN UINT32_MAX

typedef struct native_clause {
    uint32_t size;
    unsigned glue : 27;
    unsigned used : 2;
    unsigned learned : 1;
    unsigned temporary : 1; /* holds only in the open cell */
    unsigned garbage : 1;
    rc_lit literals[]; /* the first two are watched */
} native_clause;

enum { CLAUSE_HEADER_WORDS = sizeof(native_clause) / sizeof(uint32_t) };

typedef struct native_watch {
    rc_lit blocker;
    unsigned binary : 1;
    unsigned temporary : 1;
    unsigned clause : 30;
} native_watch;

typedef struct native_watches {
    native_watch *items;
    uint32_t size, capacity;
} native_watches;

typedef struct native_variable {
    uint32_t level, reason;
} native_variable;

/* Unassigned variables by falling activity, in a binary heap that may also hold assigned ones. */
typedef struct native_order {
    RC_VECTOR(double) activity;
    rc_u32s heap;
    rc_u32s places; /* in the heap, plus 1; 0 if outside */
    double step;
} native_order;

typedef struct native_gauss {
    rc_matrix *matrix; /* or NULL */
    const uint32_t *variables;
    rc_u32s columns;   /* by variable, or NO_COLUMN */
    rc_u32s mapped;    /* the variables that have a column */
    rc_u64s open;      /* the unassigned columns */
    rc_u64s ones;      /* the true columns, and the constant */
    rc_u32s witnesses; /* by row: a column other than its pivot that was open when last seen */
    rc_u32s settled;   /* rows whose columns are all assigned, in the order in which that happened */
    rc_u32s settled_levels;
    rc_u32s live; /* the other rows */
    bool changed;
} native_gauss;

struct rc_native {
    rc_pool *pool;
    rc_slab slab;
    uint32_t variable_count;
    bool formula_empty, cell_empty; /* known to have no solution */

    RC_VECTOR(int8_t) values; /* by literal */
    RC_VECTOR(native_variable) variables;
    RC_VECTOR(uint8_t) phases, marks;
    RC_VECTOR(native_watches) watches; /* by literal; visited when it becomes false */
    rc_u32s trail, level_starts;
    size_t propagated;
    rc_u32s assumed; /* the assumptions that have a level, in order */

    rc_u32s arena;
    size_t wasted;
    rc_u32s learned, temporaries; /* places; a clause may be in both */
    rc_u32s late_units;           /* follow from the formula, but were found inside a cell */

    native_order order;
    native_gauss gauss;

    rc_u32s lemma, marked, row_literals;
    rc_u64s level_stamps;
    bool lemma_is_temporary;

    uint64_t work, conflicts, last_restart, next_reduction, reductions;
    double recent_glue, usual_glue;
};

static inline native_clause *native_clause_at(const rc_native *solver, uint32_t place) {
    return (native_clause *)(solver->arena.items + place);
}

static inline uint32_t native_level(const rc_native *solver) { return (uint32_t)solver->level_starts.size; }

static inline uint32_t native_level_of(const rc_native *solver, rc_lit literal) {
    return solver->variables.items[rc_lit_variable(literal)].level;
}

static inline void native_assign(rc_native *solver, rc_lit literal, uint32_t reason) {
    solver->values.items[literal] = 1;
    solver->values.items[rc_lit_not(literal)] = -1;
    solver->variables.items[rc_lit_variable(literal)] = (native_variable){native_level(solver), reason};
    solver->trail.items[solver->trail.size++] = literal;
}

static inline void native_watch_add(rc_native *solver, rc_lit literal, native_watch watch) {
    native_watches *list = &solver->watches.items[literal];
    if (list->size == list->capacity)
        list->items = rc_slab_grow(&solver->slab, list->items, &list->capacity, list->size + 1, sizeof watch);
    list->items[list->size++] = watch;
}

/* clauses.c. A glue of 0 makes a clause that is never forgotten. */
uint32_t rc_native_store(rc_native *solver, rc_lits literals, uint32_t glue, bool temporary);
void rc_native_drop_temporaries(rc_native *solver);
void rc_native_forget_lemmas(rc_native *solver);

/* propagate.c. Propagation returns a falsified reason, or NO_REASON. */
uint32_t rc_native_propagate(rc_native *solver);
void rc_native_backtrack(rc_native *solver, uint32_t level);

/* gauss.c */
void rc_native_gauss_attach(rc_native *solver, rc_matrix *matrix, const uint32_t *variables);
uint32_t rc_native_gauss_propagate(rc_native *solver);
void rc_native_gauss_backtrack(rc_native *solver, uint32_t level);
rc_lits rc_native_gauss_reason(rc_native *solver, uint32_t row);

/* learn.c. Learns from a conflict above the cell's level, jumps back and assigns the lemma's literal. */
void rc_native_learn(rc_native *solver, uint32_t conflict);

/* order.c */
void rc_native_order_insert(native_order *order, uint32_t variable);
void rc_native_order_bump(native_order *order, uint32_t variable);
void rc_native_order_decay(native_order *order);
uint32_t rc_native_order_next(rc_native *solver);

#endif
