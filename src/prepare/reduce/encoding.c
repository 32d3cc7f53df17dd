#include "prepare/reduce/encoding.h"

static rc_lit number(rc_encoding *encoding, rc_lit outer) {
    uint32_t variable = rc_lit_variable(outer);
    if (variable >= encoding->inner.size)
        rc_resize(encoding->pool, encoding->inner, (size_t)variable + 1);
    if (encoding->inner.items[variable] == 0) {
        rc_push(encoding->pool, encoding->outer, variable);
        encoding->inner.items[variable] = (uint32_t)encoding->outer.size;
        if (variable < encoding->reduced->variables && encoding->removal_of[variable])
            rc_push(encoding->pool, encoding->to_restore, encoding->removal_of[variable] - 1);
    }
    return rc_lit_of(encoding->inner.items[variable] - 1, rc_lit_negated(outer));
}

static void add_clauses(rc_encoding *encoding, const rc_cnf *cnf, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        for (size_t j = 0; j < clause.size; j++)
            rc_push(encoding->pool, encoding->clauses.literals, number(encoding, clause.items[j]));
        rc_cnf_end_clause(encoding->pool, &encoding->clauses);
    }
}

rc_encoding *rc_encoding_new(rc_pool *pool, const rc_reduced *reduced) {
    rc_encoding *encoding = rc_new(pool, rc_encoding, 1);
    *encoding = (rc_encoding){
        .pool = pool, .reduced = reduced, .removal_of = rc_new(pool, uint32_t, reduced->variables)};
    rc_resize(pool, encoding->inner, reduced->variables);
    rc_reserve(pool, encoding->clauses.literals, reduced->clauses.literals.size);
    rc_reserve(pool, encoding->clauses.ends, reduced->clauses.ends.size);
    for (uint32_t i = 0; i < reduced->removals.size; i++)
        encoding->removal_of[reduced->removals.items[i].variable] = i + 1;
    add_clauses(encoding, &reduced->clauses, 0, rc_cnf_size(&reduced->clauses));
    return encoding;
}

rc_lit rc_encoding_literal(rc_encoding *encoding, rc_lit outer) {
    rc_lit inner = number(encoding, outer);
    while (encoding->to_restore.size > 0) {
        rc_removal removal = encoding->reduced->removals.items[rc_pop(encoding->to_restore)];
        add_clauses(encoding, &encoding->reduced->removed, removal.first, removal.end);
    }
    return inner;
}

void rc_encoding_extend(const rc_encoding *encoding, uint64_t *lanes) {
    const rc_reduced *reduced = encoding->reduced;
    for (size_t i = reduced->removals.size; i-- > reduced->copies.size;) {
        rc_removal removal = reduced->removals.items[i];
        if (encoding->inner.items[removal.variable])
            continue;
        uint64_t needed = 0;
        uint64_t flip = -(uint64_t)removal.negated;
        lanes[removal.variable] = flip;
        for (uint32_t j = removal.first; j < removal.deciding_end; j++) {
            rc_lits clause = rc_cnf_clause(&reduced->removed, j);
            uint64_t satisfied = 0;
            for (size_t k = 0; k < clause.size; k++)
                satisfied |= rc_lit_lanes(lanes, clause.items[k]);
            needed |= ~satisfied;
        }
        lanes[removal.variable] = needed ^ flip;
    }
    const rc_copy *copies = reduced->copies.items;
    for (size_t i = reduced->copies.size; i-- > 0;)
        lanes[copies[i].variable] =
            (lanes[copies[i].source] & (uint64_t)(int64_t)copies[i].keep) ^ (uint64_t)(int64_t)copies[i].flip;
}
