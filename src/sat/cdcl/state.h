/* The solver's state, and the steps that its files share.
 *
 * Scope s is decision level s: it holds the literals that the clauses of scopes 0 to s imply. The innermost
 * scope's level is the root, and decisions lie above it. So a literal's level says what it rests on. */
#ifndef RC_SAT_CDCL_STATE_H
#define RC_SAT_CDCL_STATE_H

#include "base/heap.h"
#include "base/slab.h"
#include "base/trace.h"
#include "sat/solver.h"

#include <assert.h>

/* A reason is a clause's place in the arena, or ROW_REASON plus a row of the matrix. */
#define NO_REASON UINT32_MAX
#define ROW_REASON (UINT32_C(1) << 31)

enum { MOST_GLUE = (1 << 10) - 1, MOST_SCOPES = (1 << 16) - 1, ARENA_WORDS = 1 << 30 };

typedef struct cdcl_clause {
    uint32_t size;
    unsigned scope : 16;
    unsigned glue : 10; /* 0 if it is no lemma */
    unsigned used : 2;  /* the reductions that it will count as recently used for */
    unsigned garbage : 1;
    unsigned locked : 1; /* during a reduction: it is the reason of a literal above the root */
    rc_lit literals[];   /* the first two are watched */
} cdcl_clause;

enum { HEADER_WORDS = sizeof(cdcl_clause) / sizeof(uint32_t) };

typedef struct cdcl_watch {
    rc_lit blocker; /* of a binary clause, its other literal */
    unsigned binary : 1;
    unsigned scoped : 1; /* the clause's scope is not 0 */
    unsigned clause : 30;
} cdcl_watch;

typedef struct cdcl_watches {
    cdcl_watch *items;
    uint32_t size, capacity;
} cdcl_watches;

typedef struct cdcl_variable {
    uint32_t level, reason;
} cdcl_variable;

typedef struct cdcl_unit {
    rc_lit literal;
    uint32_t scope;
} cdcl_unit;

typedef struct cdcl_gauss {
    rc_matrix *matrix; /* or NULL */
    uint32_t scope;
    const uint32_t *variables; /* by column */
    rc_u32s columns;           /* by variable, or RC_NONE */
    rc_u32s mapped;            /* the variables that have a column; the caller may have reused its list */
    rc_u64s open;              /* the unassigned columns */
    rc_u64s ones;              /* the true columns, and the constant */
    rc_u32s watches;           /* by row: a column other than its pivot that was open when last seen */
    rc_u32s settled;           /* rows whose columns are all assigned, in the order in which that happened */
    rc_u32s settled_levels;
    rc_u32s live; /* the other rows */
    bool changed; /* a column was assigned since the last elimination */
} cdcl_gauss;

/* The component that is being solved. Most meet no conflict, so until the first its variables are decided in
 * their order, and the heap stays empty. */
typedef struct cdcl_component {
    const uint32_t *variables; /* NULL if the search may decide any variable */
    uint32_t count, next;
    uint32_t floor; /* the caller's level, which no backjump leaves */
} cdcl_component;

/* Restarts, modes and rephasing. All but the averages start anew after each verdict. */
typedef struct cdcl_strategy {
    uint64_t conflicts; /* since the last verdict; the next three are values of it */
    uint64_t next_restart, next_switch, next_rephase;
    uint64_t restarts, rephasings;
    bool stable;
    size_t target_size; /* of the longest trail without a conflict since the last rephasing */
    double recent_glue, usual_glue;
} cdcl_strategy;

struct rc_solver {
    rc_pool *pool;
    rc_ticks *ticks;
    rc_slab slab;
    uint32_t variable_count;
    uint32_t root;    /* the number of open scopes besides 0 */
    uint32_t refuted; /* the outermost scope that is known to have no solution, or RC_NONE */

    RC_VECTOR(int8_t) values; /* by literal */
    RC_VECTOR(cdcl_variable) variables;
    RC_VECTOR(cdcl_watches) watches; /* by literal; visited when it becomes false */
    rc_u32s trail, level_starts;
    size_t propagated;
    rc_u32s assumed; /* the assumptions that have a level, in order */
    rc_lit failed;   /* the assumption that was false, or RC_NONE */

    rc_u32s arena;
    size_t wasted;
    rc_u32s lemmas, scoped; /* places; a clause may be in both */
    /* Unit lemmas that lie on the trail above their scope, and have to be assigned again after backtracking.
     */
    RC_VECTOR(cdcl_unit) late_units;
    uint64_t conflicts, next_reduction, reductions;

    rc_heap order; /* its keys are the activities; it may also hold assigned variables */
    bool ordered;  /* it holds every open variable that may be decided */
    double bump;
    RC_VECTOR(uint8_t) phases, targets; /* by variable: whether it was last true; the same in the target */
    rc_bools outside;                   /* by variable: it is not to be decided */
    cdcl_component component;
    cdcl_strategy strategy;
    cdcl_gauss gauss;

    /* Of conflict analysis. The lists hold each variable at most once, and are filled without a check. */
    RC_VECTOR(uint8_t) marks;
    rc_u32s lemma, marked, row_literals;
    rc_u64s level_stamps;
    uint32_t lemma_scope;
};

static inline cdcl_clause *cdcl_clause_at(const rc_solver *solver, size_t place) {
    return (cdcl_clause *)(solver->arena.items + place);
}

static inline uint32_t cdcl_level(const rc_solver *solver) { return (uint32_t)solver->level_starts.size; }

static inline uint32_t cdcl_level_of(const rc_solver *solver, rc_lit literal) {
    return solver->variables.items[rc_lit_variable(literal)].level;
}

static inline void cdcl_open_level(rc_solver *solver) {
    rc_push(solver->pool, solver->level_starts, (uint32_t)solver->trail.size);
}

static inline void cdcl_assign(rc_solver *solver, rc_lit literal, uint32_t reason) {
    assert(rc_lit_variable(literal) < solver->variable_count && solver->values.items[literal] == 0);
    RC_TRACE("%d at level %u", rc_lit_dimacs(literal), cdcl_level(solver));
    solver->values.items[literal] = 1;
    solver->values.items[rc_lit_not(literal)] = -1;
    solver->variables.items[rc_lit_variable(literal)] = (cdcl_variable){cdcl_level(solver), reason};
    solver->trail.items[solver->trail.size++] = literal;
}

static inline void cdcl_watch_add(rc_solver *solver, rc_lit literal, cdcl_watch watch) {
    cdcl_watches *list = &solver->watches.items[literal];
    if (list->size == list->capacity)
        list->items = rc_slab_grow(&solver->slab, list->items, &list->capacity, list->size + 1, sizeof watch);
    list->items[list->size++] = watch;
}

static inline void cdcl_mark(rc_solver *solver, uint32_t variable, uint8_t flag) {
    if (!solver->marks.items[variable])
        solver->marked.items[solver->marked.size++] = variable;
    solver->marks.items[variable] |= flag;
}

static inline void cdcl_unmark(rc_solver *solver) {
    while (solver->marked.size > 0)
        solver->marks.items[rc_pop(solver->marked)] = 0;
}

static inline void cdcl_refute(rc_solver *solver) { solver->refuted = RC_MIN(solver->refuted, solver->root); }

/* scopes.c */

/* Assigns the late units at the present level. Returns false if one is false. */
bool rc_cdcl_assign_units(rc_solver *solver);

/* clauses.c */

/* Watches the first two literals. A glue of 0 makes a clause that is never forgotten. */
uint32_t rc_cdcl_store(rc_solver *solver, rc_lits literals, uint32_t glue, uint32_t scope);
void rc_cdcl_attach(rc_solver *solver, uint32_t place);
void rc_cdcl_detach(rc_solver *solver, uint32_t place);
void rc_cdcl_discard(rc_solver *solver, cdcl_clause *clause);
void rc_cdcl_drop_closed_scopes(rc_solver *solver);
void rc_cdcl_reduce(rc_solver *solver);

/* propagate.c */

/* Returns a falsified reason, or NO_REASON. */
uint32_t rc_cdcl_propagate(rc_solver *solver);
void rc_cdcl_backtrack(rc_solver *solver, uint32_t level);

/* gauss.c */

uint32_t rc_cdcl_propagate_rows(rc_solver *solver);
void rc_cdcl_backtrack_rows(rc_solver *solver, uint32_t level);
rc_lits rc_cdcl_explain_row(rc_solver *solver, uint32_t row);

/* analyse.c */

/* Learns from a conflict above the root. If that is above `floor` too, it jumps back, but not below, assigns
 * the lemma's literal and returns true. */
bool rc_cdcl_learn(rc_solver *solver, uint32_t conflict, uint32_t floor);

/* Marks all variables above the root that a reason depends on, and sets `lemma_scope` for that proof. */
void rc_cdcl_mark_cone(rc_solver *solver, uint32_t reason);

/* decide.c */

void rc_cdcl_bump(rc_solver *solver, uint32_t variable);
void rc_cdcl_decay(rc_solver *solver);
void rc_cdcl_fill_order(rc_solver *solver);
void rc_cdcl_leave_component(rc_solver *solver);

/* Returns false if no variable is left to decide. */
bool rc_cdcl_decide(rc_solver *solver);

/* strategy.c */

void rc_cdcl_reset_strategy(rc_solver *solver);

/* Before the backjump from a conflict whose lemma has this glue. */
void rc_cdcl_note_conflict(rc_solver *solver, uint32_t glue);

/* Restarts to `floor`, switches the mode and rephases, if any of that is due. */
void rc_cdcl_restart_if_due(rc_solver *solver, uint32_t floor);

#endif
