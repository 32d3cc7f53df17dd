/* Arrays as terms. A `select` is worked out at once, by the axioms of read over write, so all that the
 * encoding meets are reads of array variables. */
#include "format/smtlib/term/terms.h"

rc_term rc_term_store(rc_terms *terms, rc_term array, rc_term index, rc_term element) {
    if (rc_term_is(terms, array, RC_OP_STORE) && rc_term_operand(terms, array, 1) == index)
        array = rc_term_operand(terms, array, 0);
    rc_term_node shape = {RC_OP_STORE, .width = rc_term_width(terms, element),
                          .index_width = rc_term_width(terms, index)};
    return rc_term_intern(terms, shape, (rc_term[]){array, index, element}, 3);
}

rc_term rc_term_fill(rc_terms *terms, uint32_t index_width, rc_term element) {
    rc_term_node shape = {RC_OP_FILL, .width = rc_term_width(terms, element), .index_width = index_width};
    return rc_term_intern(terms, shape, &element, 1);
}

static rc_term_node element_shape(const rc_terms *terms, rc_term_kind kind, rc_term array) {
    return (rc_term_node){(uint8_t)kind, .width = rc_term_width(terms, array)};
}

rc_term rc_term_read(rc_terms *terms, rc_term array, rc_term index) {
    return rc_term_intern(terms, element_shape(terms, RC_OP_READ, array), (rc_term[]){array, index}, 2);
}

rc_term rc_term_find_read(rc_terms *terms, rc_term array, rc_term index) {
    return rc_term_find(terms, element_shape(terms, RC_OP_READ, array), (rc_term[]){array, index}, 2);
}

typedef struct selection {
    rc_terms *terms;
    rc_term index;
} selection;

static bool misses(const selection *job, rc_term store) {
    rc_term place = rc_term_operand(job->terms, store, 1);
    return job->index == RC_ELSEWHERE || (place != job->index && rc_term_is(job->terms, place, RC_OP_VALUE) &&
                                          rc_term_is(job->terms, job->index, RC_OP_VALUE));
}

/* The first array below this one that has a say in the element. */
static rc_term descend(const selection *job, rc_term array) {
    rc_terms *terms = job->terms;
    for (;; rc_terms_spend(terms, 1)) {
        if (rc_term_is(terms, array, RC_OP_STORE) && misses(job, array))
            array = rc_term_operand(terms, array, 0);
        else if (rc_term_noted(terms, array, RC_NOTE_DEFINITION) != 0)
            array = rc_term_noted(terms, array, RC_NOTE_DEFINITION);
        else
            return array;
    }
}

/* The element of an array that `descend` gave, or 0 if it has yet to be worked out. */
static rc_term known_element(const selection *job, rc_term array) {
    rc_terms *terms = job->terms;
    if (rc_term_is(terms, array, RC_OP_FILL))
        return rc_term_operand(terms, array, 0);
    if (rc_term_is(terms, array, RC_OP_STORE) && rc_term_operand(terms, array, 1) == job->index)
        return rc_term_operand(terms, array, 2);
    if (rc_term_arity(terms, array) == 0)
        return rc_term_read(terms, array, job->index);
    rc_term memo =
        rc_term_find(terms, element_shape(terms, RC_OP_SELECT, array), (rc_term[]){array, job->index}, 2);
    return memo != 0 ? rc_term_noted(terms, memo, RC_NOTE_DEFINITION) : 0;
}

static rc_term awaited_element(const selection *job, rc_term array, uint32_t operand) {
    rc_term below = descend(job, rc_term_operand(job->terms, array, operand));
    rc_term element = known_element(job, below);
    if (element == 0)
        rc_term_await(job->terms, below);
    return element;
}

static void select_from(void *context, rc_term array) {
    const selection *job = context;
    rc_terms *terms = job->terms;
    if (known_element(job, array) != 0)
        return;
    bool is_store = rc_term_is(terms, array, RC_OP_STORE);
    rc_term then = is_store ? rc_term_operand(terms, array, 2) : awaited_element(job, array, 1);
    rc_term otherwise = awaited_element(job, array, is_store ? 0 : 2);
    if (then == 0 || otherwise == 0)
        return;
    rc_term condition = is_store
                            ? rc_term_binary(terms, RC_OP_EQUAL, rc_term_operand(terms, array, 1), job->index)
                            : rc_term_operand(terms, array, 0);
    rc_term element = rc_term_ite(terms, condition, then, otherwise);
    rc_term memo =
        rc_term_intern(terms, element_shape(terms, RC_OP_SELECT, array), (rc_term[]){array, job->index}, 2);
    rc_term_take_note(terms, memo, RC_NOTE_DEFINITION, element);
}

rc_term rc_term_select(rc_terms *terms, rc_term array, rc_term index) {
    selection job = {terms, index};
    array = descend(&job, array);
    rc_term_walk(terms, array, select_from, &job);
    return known_element(&job, array);
}
