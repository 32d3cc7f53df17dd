/* Recognises a definition among the clauses of one variable, without a solver.
 *
 * If the clauses, with the variable left out, contradict each other, then no assignment of the others allows
 * it both values: it is determined. If they also allow it one for every assignment, they are a gate, which
 * can be dropped or resolved away. An AND of any length is found by its shape, and any function of six inputs
 * by its truth table (Ostrowski, Grégoire, Mazure and Saïs, CP 2002). */
#ifndef RC_PREPARE_GATES_MATCH_H
#define RC_PREPARE_GATES_MATCH_H

#include "sat/cnf.h"

typedef enum rc_role { RC_HIDDEN, RC_PROJECTED, RC_SEED, RC_DETERMINED, RC_GATE } rc_role;

/* A truth table takes in no more clauses than this. */
enum { RC_TABLE_CLAUSES = 64 };

typedef struct rc_gate_clause {
    rc_lits literals;
    uint32_t number; /* the caller's */
    bool defining;   /* the result: it is part of the gate */
} rc_gate_clause;

typedef struct rc_gate_matcher {
    RC_VECTOR(rc_gate_clause) clauses; /* the caller's to fill; each has the variable */
    rc_u32s implying;                  /* zeros for all literals, which the caller provides */
    bool thorough;                     /* try a table from each clause on, which may reorder them */
} rc_gate_matcher;

/* Whether the variable or its negation is the AND of some literals. */
bool rc_match_conjunction(rc_gate_matcher *matcher, uint32_t variable);

/* RC_GATE, RC_DETERMINED, or RC_HIDDEN if the clauses show neither. */
rc_role rc_match_gate(rc_gate_matcher *matcher, uint32_t variable);

#endif
