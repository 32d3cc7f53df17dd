/* Writes a script. A planted solution is kept beside it, so that most edits and assumptions can be chosen to
 * leave solutions. */
#ifndef TESTS_LARGE_WRITER_H
#define TESTS_LARGE_WRITER_H

#include "large/state.h"

enum { MOST_LATCHES = 10, MOST_GATE_INPUTS = 6 };

typedef enum gate_kind { AND, PARITY, CHOICE, MAJORITY } gate_kind;

/* A sequential circuit. The transition's gates are drawn anew from `wiring` at each depth, so they repeat. */
typedef struct machine {
    uint64_t wiring;
    int32_t latch_count, input_count, gate_count;
    int32_t latches[MOST_LATCHES];
    int32_t valid; /* the literal that says that the run is, or 0 */
} machine;

typedef struct writer {
    rc_random *dice;
    script *script;
    int32_t size, used;              /* how many variables the formula should have, and has */
    int32_t numbers[MOST_VARIABLES]; /* in the order in which they are handed out */
    int32_t inputs[MOST_VARIABLES];  /* the variables that no gate defines */
    int32_t input_count;
    bool planted[MOST_VARIABLES + 1];
    bool native_parities; /* else they are written as clauses */
    machine machine;
    const char *method; /* or NULL to mix them */
    bool weighted;
} writer;

/* What the session holds after the steps so far. */
const state *written(void);

void writer_start(writer *out, script *result, rc_random *dice, int32_t size, bool shuffled);

/* Leaves out a step that makes no sense here, or for which there is no room. */
void emit(writer *out, step next, span literals);

static inline void emit_clause(writer *out, span clause) { emit(out, (step){.command = ADD}, clause); }

/* An odd number of the literals is true. */
void emit_parity(writer *out, span literals);

bool is_planted(const writer *out, int32_t literal);

static inline int32_t planted_literal(const writer *out, int32_t variable) {
    return out->planted[variable] ? variable : -variable;
}

int32_t new_variable(writer *out, bool planted);
int32_t new_input(writer *out, bool planted);

/* Returns the output, a new variable. CHOICE and MAJORITY have three inputs. */
int32_t emit_gate(writer *out, gate_kind kind, span inputs);

/* ---- Families of formulas */

void write_circuit(writer *out);
void write_feature_tree(writer *out);
void write_cardinalities(writer *out);
void write_parities(writer *out);
void write_random_clauses(writer *out);

/* Returns false, and writes nothing, without RECOUNT_SHARED. */
bool write_corpus_file(writer *out);

void write_initial_state(writer *out);

/* One more depth. Returns the literal that says that the new state is bad, or 0 if there is no room. */
int32_t write_transition(writer *out);

#endif
