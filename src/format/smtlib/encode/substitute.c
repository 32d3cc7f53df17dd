/* Once x = t is asserted, t serves for x in what follows. The equation itself stays, so x is still counted. A
 * model checker's initial values then spread through its steps, and terms that differ only by such names
 * meet. */
#include "format/smtlib/encode/encode.h"

static rc_term replacement_of(const rc_terms *terms, rc_term term) {
    rc_term replacement = rc_term_noted(terms, term, RC_NOTE_REPLACEMENT);
    return replacement == 0 && rc_term_arity(terms, term) == 0 ? term : replacement;
}

static void replace(void *context, rc_term term) {
    rc_terms *terms = context;
    rc_term replacement = replacement_of(terms, term) == 0 ? rc_term_map(terms, term, replacement_of) : 0;
    if (replacement != 0)
        rc_term_take_note(terms, term, RC_NOTE_REPLACEMENT, replacement);
}

rc_term rc_smt_simplify(rc_smt_script *script, rc_term term) {
    rc_term_walk(&script->terms, term, replace, &script->terms);
    return replacement_of(&script->terms, term);
}

static bool substitute(rc_terms *terms, rc_term variable, rc_term term) {
    if (!rc_term_is(terms, variable, RC_OP_VARIABLE) || replacement_of(terms, variable) != variable)
        return false;
    rc_term_take_note(terms, variable, RC_NOTE_REPLACEMENT, term);
    return true;
}

static void require(rc_smt_script *script, rc_term term) {
    rc_terms *terms = &script->terms;
    if (rc_term_is(terms, term, RC_OP_EQUAL)) {
        rc_term older = rc_term_operand(terms, term, 0), newer = rc_term_operand(terms, term, 1);
        if (!rc_term_is_array(terms, older))
            (void)(substitute(terms, newer, older) || substitute(terms, older, newer));
        else if (rc_smt_define_array(script, newer, older) || rc_smt_define_array(script, older, newer))
            return;
    } else {
        bool negated = rc_term_is(terms, term, RC_OP_NOT);
        substitute(terms, negated ? rc_term_operand(terms, term, 0) : term,
                   rc_term_number(terms, !negated, 1));
    }
    rc_gates_require(&script->encoding.gates, rc_smt_encode(script, term).bits[0]);
    rc_gates_deliver(&script->encoding.gates);
}

typedef struct splitting {
    rc_terms *terms;
    rc_pool *pool;
    rc_u32s definitions, others; /* conjuncts that may give a variable a value, and the rest */
} splitting;

static bool may_define(const rc_terms *terms, rc_term term) {
    bool is_simple = rc_term_is(terms, term, RC_OP_EQUAL) || rc_term_is(terms, term, RC_OP_NOT);
    for (uint32_t i = 0; is_simple && i < rc_term_arity(terms, term); i++)
        if (rc_term_is(terms, rc_term_operand(terms, term, i), RC_OP_VARIABLE))
            return true;
    return rc_term_is(terms, term, RC_OP_VARIABLE);
}

static void split(void *context, rc_term term) {
    splitting *job = context;
    rc_terms *terms = job->terms;
    if (rc_term_image(terms, term) != 0)
        return;
    rc_term_set_image(terms, term, term);
    if (rc_term_is(terms, term, RC_OP_AND))
        for (uint32_t i = rc_term_arity(terms, term); i-- > 0;)
            rc_term_await(terms, rc_term_operand(terms, term, i));
    else if (may_define(terms, term))
        rc_push(job->pool, job->definitions, term);
    else
        rc_push(job->pool, job->others, term);
}

void rc_smt_require_and_substitute(rc_smt_script *script, rc_term term) {
    splitting job = {.terms = &script->terms, .pool = script->reading->scratch};
    rc_terms_start_pass(job.terms);
    rc_term_walk(job.terms, term, split, &job);
    rc_append(job.pool, job.definitions, job.others.items, job.others.size);
    for (size_t i = 0; i < job.definitions.size; i++)
        require(script, rc_smt_simplify(script, job.definitions.items[i]));
}
