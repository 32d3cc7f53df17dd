/* From a feature model to clauses: what its parts share. Helpers are numbered in the order of the file, the
 * values of typed features first and then the tree. */
#ifndef RC_FORMAT_MODEL_ENCODER_H
#define RC_FORMAT_MODEL_ENCODER_H

#include "format/model/clones.h"
#include "format/model/values.h"

typedef struct rc_encoder {
    rc_model *model;
    rc_gates gates;
    rc_values *values;
    rc_symbols strings;    /* the constants that strings are compared with */
    const rc_group *group; /* being encoded, or else: */
    const rc_rule *rule;
    RC_VECTOR(struct rc_node_size) sizes; /* of the rule's nodes */
    rc_i32s signals;                      /* a stack: clauses that each end with 0, or the inputs of a gate */
    rc_i32s scopes;
    rc_chars wording;
} rc_encoder;

/* The next three are about the present clones of the scopes that the expression mentions. */

/* constraints.c: a gate for a condition; and the clauses that make the rule hold if its clones are there. */
rc_signal rc_encode_condition(rc_encoder *job, rc_expression condition);
void rc_encode_rule(rc_encoder *job);

/* arithmetic.c */
rc_signal rc_encode_comparison(rc_encoder *encoder, const rc_node *comparison);

/* every_clone.c: whether the rule holds for every choice of clones, without going through them all. */
rc_signal rc_encode_for_every_clone(rc_encoder *encoder);

/* wording.c: these replace the encoder's wording by the group or rule in one line of text. */
void rc_word_group(rc_encoder *job);
void rc_word_rule(rc_encoder *job);

#endif
