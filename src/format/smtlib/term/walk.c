/* Visiting the operands of a term before the term, with a stack of our own. */
#include "format/smtlib/term/terms.h"

void rc_term_await(rc_terms *terms, rc_term term) { rc_push(terms->pool, terms->awaited, term); }

void rc_term_walk(rc_terms *terms, rc_term root, void (*step)(void *context, rc_term term), void *context) {
    size_t ground = terms->awaited.size;
    rc_term_await(terms, root);
    while (terms->awaited.size > ground) {
        size_t height = terms->awaited.size;
        rc_terms_spend(terms, 1);
        step(context, rc_last(terms->awaited));
        terms->awaited.size -= terms->awaited.size == height;
    }
}

void rc_terms_start_pass(rc_terms *terms) {
    if (++terms->pass != 0)
        return;
    for (size_t i = 0; i < terms->nodes.size; i++)
        terms->nodes.items[i].pass = 0;
    terms->pass = 1;
}

rc_term rc_term_image(const rc_terms *terms, rc_term term) {
    const rc_term_node *node = rc_term_at(terms, term);
    return node->pass == terms->pass ? node->image : 0;
}

void rc_term_set_image(rc_terms *terms, rc_term term, rc_term image) {
    rc_term_at(terms, term)->pass = terms->pass;
    rc_term_at(terms, term)->image = image;
}

rc_term rc_term_map(rc_terms *terms, rc_term term, rc_term (*map)(const rc_terms *terms, rc_term term)) {
    uint32_t count = rc_term_arity(terms, term);
    bool ready = true, changed = false;
    rc_resize(terms->pool, terms->gathered, count);
    for (uint32_t i = count; i-- > 0;) {
        rc_term operand = rc_term_operand(terms, term, i);
        rc_term image = terms->gathered.items[i] = map(terms, operand);
        if (image == 0)
            rc_term_await(terms, operand);
        ready = ready && image != 0;
        changed = changed || image != operand;
    }
    if (!ready)
        return 0;
    return changed ? rc_term_rebuild(terms, term, terms->gathered.items) : term;
}

typedef struct instantiation {
    rc_terms *terms;
    const rc_term *arguments;
} instantiation;

static rc_term instance_of(const rc_terms *terms, rc_term term) {
    return rc_term_at(terms, term)->open ? rc_term_image(terms, term) : term;
}

static void instantiate(void *context, rc_term term) {
    const instantiation *job = context;
    rc_terms *terms = job->terms;
    if (instance_of(terms, term) != 0)
        return;
    bool is_parameter = rc_term_is(terms, term, RC_OP_PARAMETER);
    rc_term_set_image(terms, term,
                      is_parameter ? job->arguments[rc_term_at(terms, term)->detail]
                                   : rc_term_map(terms, term, instance_of));
}

rc_term rc_term_instantiate(rc_terms *terms, rc_term body, const rc_term *arguments) {
    rc_terms_start_pass(terms);
    rc_term_walk(terms, body, instantiate, &(instantiation){terms, arguments});
    return instance_of(terms, body);
}
