/* All that an answer depends on, as a value. Stopped work and stored answers carry a copy, and serve only a
 * question that is equal to it. */
#ifndef RC_PREPARE_QUESTION_H
#define RC_PREPARE_QUESTION_H

#include "formula/formula.h"

/* A zeroed question is that of an empty formula. */
typedef struct rc_question {
    rc_ranges constraints; /* their ids, which are never given to others */
    rc_ranges projection;
    rc_i32s assumptions; /* by rising variable, none twice */
    uint64_t weights;    /* their version plus 1; 0 if no projected variable has one */
    bool dnf;
} rc_question;

/* Sets all but the assumptions. */
void rc_question_read(rc_pool *pool, rc_question *question, const rc_formula *formula);
void rc_question_assume(rc_pool *pool, rc_question *question, const int32_t *literals, size_t count);

void rc_question_copy(rc_pool *pool, rc_question *copy, const rc_question *question);
bool rc_question_equal(const rc_question *a, const rc_question *b);

/* Whether it assumes a literal and its negation. */
bool rc_question_is_contradictory(const rc_question *question);

#endif
