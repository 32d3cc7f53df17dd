/* What the commands that count and sample are given: assumptions, a projection and options. They hold for
 * that command alone. */
#ifndef RC_SESSION_SMT_QUESTION_H
#define RC_SESSION_SMT_QUESTION_H

#include "session/smt/dialogue.h"

/* Something that a solution gives a value. It is spelled by its token, or else by its binding. */
typedef struct rc_smt_observed {
    rc_smt_typed value;
    uint32_t token, binding;
} rc_smt_observed;

typedef struct rc_smt_question {
    rc_smt_dialogue *dialogue;
    rc_smt_script *script;
    RC_VECTOR(rc_smt_observed) projection;
    bool projected;
} rc_smt_question;

rc_smt_question rc_smt_begin_question(rc_smt_dialogue *dialogue);

/* Reads the rest of the command, from `at` on, and gives the formula what that takes. */
void rc_smt_pose(rc_smt_question *asked, uint32_t at);

void rc_smt_observe(rc_smt_question *asked, uint32_t binding);
void rc_smt_set_for_query(rc_smt_dialogue *dialogue, const char *key, const char *value);

#endif
