/* Deciding a small comparison by cases. Two ways of writing one signed division, say, are the same term once
 * the signs are given, whereas their circuits have nothing in common. */
#include "format/smtlib/term/terms.h"

enum { LARGEST_TERM = 256, MOST_SPLITS = 5 };

/* Arrays are left as they are, so no case reads an element that the term does not. */
static bool is_leaf(const rc_terms *terms, rc_term term) {
    return rc_term_arity(terms, term) == 0 || rc_term_is_array(terms, term) ||
           rc_term_is_array(terms, rc_term_operand(terms, term, 0));
}

typedef struct survey {
    rc_terms *terms;
    size_t size;
    rc_term choice; /* the newest `ite` */
} survey;

static void look_at(void *context, rc_term term) {
    survey *job = context;
    rc_terms *terms = job->terms;
    if (rc_term_image(terms, term) != 0 || job->size > LARGEST_TERM || is_leaf(terms, term))
        return;
    rc_term_set_image(terms, term, term);
    job->size += rc_term_arity(terms, term);
    if (rc_term_is(terms, term, RC_OP_ITE))
        job->choice = RC_MAX(job->choice, term);
    for (uint32_t i = 0; job->size <= LARGEST_TERM && i < rc_term_arity(terms, term); i++)
        rc_term_await(terms, rc_term_operand(terms, term, i));
}

/* A part of the condition of the newest `ite` in a term; 0 if it has none, or is large. */
static rc_term find_atom(rc_terms *terms, rc_term term) {
    survey job = {.terms = terms};
    rc_terms_start_pass(terms);
    rc_term_walk(terms, term, look_at, &job);
    if (job.size > LARGEST_TERM || job.choice == 0)
        return 0;
    rc_term atom = rc_term_operand(terms, job.choice, 0);
    while (rc_term_is(terms, atom, RC_OP_NOT) || rc_term_is(terms, atom, RC_OP_AND) ||
           rc_term_is(terms, atom, RC_OP_XOR))
        atom = rc_term_operand(terms, atom, 0);
    return atom;
}

static rc_term known_case(const rc_terms *terms, rc_term term) {
    return rc_term_image(terms, term) == 0 && is_leaf(terms, term) ? term : rc_term_image(terms, term);
}

static void specialise(void *context, rc_term term) {
    rc_terms *terms = context;
    if (known_case(terms, term) == 0)
        rc_term_set_image(terms, term, rc_term_map(terms, term, known_case));
}

static rc_term case_of(rc_terms *terms, rc_term term, rc_term atom, bool holds) {
    rc_terms_start_pass(terms);
    rc_term_set_image(terms, atom, rc_term_number(terms, holds, 1));
    if (holds && rc_term_is(terms, atom, RC_OP_EQUAL) && !is_leaf(terms, atom))
        rc_term_set_image(terms, rc_term_operand(terms, atom, 1), rc_term_operand(terms, atom, 0));
    rc_term_walk(terms, term, specialise, terms);
    return known_case(terms, term);
}

/* The value that the term has in every case, or 0. */
static rc_term common_value(rc_terms *terms, rc_term term, int splits) {
    if (rc_term_is(terms, term, RC_OP_VALUE))
        return term;
    rc_term atom = splits > 0 ? find_atom(terms, term) : 0;
    rc_term value = atom != 0 ? common_value(terms, case_of(terms, term, atom, true), splits - 1) : 0;
    return value != 0 && common_value(terms, case_of(terms, term, atom, false), splits - 1) == value ? value
                                                                                                     : 0;
}

bool rc_term_decide_by_cases(rc_terms *terms, rc_term term, bool *truth) {
    if (!rc_term_at(terms, term)->nonlinear)
        return false;
    rc_terms_mark mark = rc_terms_position(terms);
    rc_term value = common_value(terms, term, MOST_SPLITS);
    *truth = value == rc_term_number(terms, 1, 1);
    rc_terms_restore(terms, &mark);
    return value != 0;
}
