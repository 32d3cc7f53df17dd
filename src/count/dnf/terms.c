#include "count/dnf/terms.h"

#include <assert.h>

rc_cnf rc_terms_of(rc_pool *pool, const rc_working *working, const rc_question *question) {
    assert(question->dnf);
    rc_cnf terms = {0};
    if (rc_question_is_contradictory(question))
        return terms;
    bool *holds = rc_new(pool, bool, 2 * (size_t)rc_working_width(working));
    for (size_t i = 0; i < question->assumptions.size; i++)
        holds[rc_working_literal(working, question->assumptions.items[i])] = true;
    for (rc_walk walk = rc_working_walk(working, &question->constraints); rc_walk_next(&walk);) {
        rc_lits term = rc_cnf_clause(&working->constraints, walk.number);
        size_t start = terms.literals.size;
        bool possible = working->forms.items[walk.number] != RC_FORM_VOID;
        for (const rc_lit *literal = term.items; possible && literal < term.items + term.size; literal++) {
            possible = !holds[rc_lit_not(*literal)];
            if (!holds[*literal] && rc_bitset_has(&working->projected, rc_lit_variable(*literal)))
                rc_push(pool, terms.literals, *literal);
        }
        if (possible)
            rc_cnf_end_clause(pool, &terms);
        else
            terms.literals.size = start;
    }
    rc_free(holds);
    return terms;
}
