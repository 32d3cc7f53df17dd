/* A solution over the projection while it is put together, as literals by rising variable. */
#ifndef RC_PREPARE_SOLUTION_H
#define RC_PREPARE_SOLUTION_H

#include "prepare/working.h"

typedef struct rc_solution {
    int32_t *literals; /* all false at first */
    size_t size;
    uint32_t *places; /* by projected variable of the working formula: in `literals` */
    rc_u32s outside;  /* the places of the variables that have no number */
} rc_solution;

static inline rc_solution rc_solution_new(rc_pool *pool, const rc_working *working) {
    const rc_ranges *projection = &working->question.projection;
    rc_solution solution = {.literals = rc_new(pool, int32_t, rc_ranges_count(projection)),
                            .places = rc_new(pool, uint32_t, rc_working_width(working))};
    for (size_t run = 0; run < projection->size; run++)
        for (uint64_t name = projection->items[run].first; name < projection->items[run].end; name++) {
            rc_lit literal = rc_working_literal(working, (int32_t)name);
            if (literal == RC_NONE)
                rc_push(pool, solution.outside, (uint32_t)solution.size);
            else
                solution.places[rc_lit_variable(literal)] = (uint32_t)solution.size;
            solution.literals[solution.size++] = -(int32_t)name;
        }
    return solution;
}

static inline void rc_solution_set(rc_solution *solution, uint32_t place, bool value) {
    int32_t *literal = &solution->literals[place];
    *literal = (*literal > 0) == value ? *literal : -*literal;
}

/* The variables without a number count in binary. Returns false once they are all false again. */
static inline bool rc_solution_vary(rc_solution *solution) {
    for (size_t i = 0; i < solution->outside.size; i++) {
        int32_t *literal = &solution->literals[solution->outside.items[i]];
        *literal = -*literal;
        if (*literal > 0)
            return true;
    }
    return false;
}

#endif
