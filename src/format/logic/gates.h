/* A Boolean circuit over a source's variables, and its clauses.
 *
 * Gates are shared when they are the same and folded when an input decides them. One becomes a helper
 * variable only when a requirement depends on it, and then with both directions of its definition (Tseitin),
 * so each assignment of the inputs extends in exactly one way and the count is kept. */
#ifndef RC_FORMAT_LOGIC_GATES_H
#define RC_FORMAT_LOGIC_GATES_H

#include "base/hash_table.h"
#include "format/reading.h"

/* A literal of the source, a gate, or one of the two constants. `-signal` is its negation. */
typedef int32_t rc_signal;

#define RC_TRUE INT32_MAX
#define RC_FALSE (-RC_TRUE)

enum { RC_STEPS_PER_GATE = 8 };

typedef enum rc_gate_kind { RC_AND_GATE, RC_XOR_GATE, RC_ITE_GATE } rc_gate_kind;

typedef struct rc_gate {
    rc_gate_kind kind;
    uint32_t first, size; /* in `inputs` */
    int32_t helper;       /* 0 until it is defined */
    int32_t split;        /* the last requirement that took it apart; negative if it required it false */
} rc_gate;

typedef struct rc_gates {
    rc_reading *reading;
    rc_pool *pool;            /* of the vectors below */
    rc_pool *scratch;         /* of words and the like, which the gates do not need */
    RC_VECTOR(rc_gate) gates; /* their signals follow the largest variable there can be */
    rc_i32s inputs;
    rc_hash_table index; /* of the gates */
    rc_i32s required;    /* clauses over the source's variables, of the part being encoded */
    rc_i32s defined;     /* the signals that have a helper, oldest first */
    rc_i32s pending, splitting;
    int32_t requirements;
    int32_t truth; /* a helper that is always true, or 0 */
    uint64_t steps;
} rc_gates;

rc_gates rc_gates_new(rc_reading *reading);

typedef struct rc_gates_mark {
    size_t gates, inputs, defined;
    int32_t truth;
    uint64_t steps;
} rc_gates_mark;

rc_gates_mark rc_gates_position(const rc_gates *gates);

/* Forgets the gates and helpers that came after the mark, for a caller that takes their clauses back. */
void rc_gates_restore(rc_gates *gates, const rc_gates_mark *mark);

/* Announces work that may make no gate. Too much of it, like too many gates, fails with `limit`. */
void rc_gates_spend(rc_gates *gates, uint64_t steps);

/* The gate behind a signal or its negation, or NULL. Valid until the next gate is made. */
rc_gate *rc_gates_find(const rc_gates *gates, rc_signal signal);

rc_signal rc_all(rc_gates *gates, const rc_signal *signals, size_t count);
rc_signal rc_and(rc_gates *gates, rc_signal a, rc_signal b);
rc_signal rc_or(rc_gates *gates, rc_signal a, rc_signal b);
rc_signal rc_xor(rc_gates *gates, rc_signal a, rc_signal b);
rc_signal rc_ite(rc_gates *gates, rc_signal condition, rc_signal then, rc_signal otherwise);

/* ---- clauses.c */

/* A new variable of the source that `project all` leaves out. */
int32_t rc_gates_new_helper(rc_gates *gates);

/* A literal of the source that has the signal's value. */
int32_t rc_gates_literal(rc_gates *gates, rc_signal signal);

/* Requires that one of the signals holds. */
void rc_gates_require_any(rc_gates *gates, const rc_signal *signals, size_t count);

/* Requires that the signal holds. Its outermost gates become plain clauses and need no helper. */
void rc_gates_require(rc_gates *gates, rc_signal signal);

/* Moves the clauses that have been required to the source, as part of no constraint of the outline. */
void rc_gates_deliver(rc_gates *gates);

/* Runs `step`, which states the requirements of the part of the text at `place`, and adds their clauses to
 * the source and the outline. A failure in it becomes an error at that place. */
void rc_gates_encode_part(rc_gates *gates, rc_slice place, const char *kind, void (*step)(void *context),
                          void *context);

#endif
