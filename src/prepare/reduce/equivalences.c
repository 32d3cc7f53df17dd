/* The cheap reductions, each a pass over the clauses: fixed variables, and equivalent literals (Aspvall,
 * Plass and Tarjan, 1979). Each removed variable is a constant or a copy of one that stays, so no model is
 * lost. */
#include "prepare/reduce/implications.h"
#include "prepare/reduce/reduced.h"

/* What a literal is replaced by, if not by a literal. */
#define ALWAYS (UINT32_MAX - 1)
#define NEVER UINT32_MAX

static void make_contradictory(rc_reduced *reduced) {
    rc_cnf_clear(&reduced->clauses);
    rc_cnf_end_clause(reduced->pool, &reduced->clauses);
}

static void record_removal(rc_reduced *reduced, uint32_t variable, rc_lit value) {
    bool fixed = value == ALWAYS || value == NEVER;
    rc_push(reduced->pool, reduced->copies,
            (rc_copy){variable, fixed ? 0 : rc_lit_variable(value), -!fixed,
                      -(fixed ? value == ALWAYS : rc_lit_negated(value))});
    rc_removal removal = {.variable = variable, .first = (uint32_t)rc_cnf_size(&reduced->removed)};
    if (value != NEVER)
        rc_cnf_add(reduced->pool, &reduced->removed,
                   (rc_lit[]){rc_lit_of(variable, false), rc_lit_not(value)}, value == ALWAYS ? 1 : 2);
    removal.deciding_end = (uint32_t)rc_cnf_size(&reduced->removed);
    if (value != ALWAYS)
        rc_cnf_add(reduced->pool, &reduced->removed, (rc_lit[]){rc_lit_of(variable, true), value},
                   value == NEVER ? 1 : 2);
    removal.end = (uint32_t)rc_cnf_size(&reduced->removed);
    rc_push(reduced->pool, reduced->removals, removal);
}

/* Rewrites the clauses in place; returns false if one became empty. */
static bool rewrite(rc_cnf *cnf, const rc_lit *replacements, uint32_t *last_clause_of) {
    uint32_t *literals = cnf->literals.items;
    uint32_t size = 0;
    size_t kept = 0;
    for (uint32_t i = 0, next = 0; i < rc_cnf_size(cnf); i++) {
        uint32_t start = size;
        bool satisfied = false;
        for (uint32_t end = cnf->ends.items[i]; next < end; next++) {
            rc_lit literal = replacements[literals[next]];
            if (literal >= ALWAYS) {
                satisfied |= literal == ALWAYS;
            } else if (last_clause_of[literal] != i + 1) {
                satisfied |= last_clause_of[rc_lit_not(literal)] == i + 1;
                last_clause_of[literal] = i + 1;
                literals[size++] = literal;
            }
        }
        if (satisfied)
            size = start;
        else if (size == start)
            return false;
        else
            cnf->ends.items[kept++] = size;
    }
    cnf->literals.size = size;
    cnf->ends.size = kept;
    return true;
}

/* Returns how many variables went. */
static size_t replace(rc_reduced *reduced, rc_pool *scratch, const rc_lit *replacements) {
    size_t before = reduced->removals.size;
    for (uint32_t variable = 0; variable < reduced->variables; variable++)
        if (replacements[rc_lit_of(variable, false)] != rc_lit_of(variable, false))
            record_removal(reduced, variable, replacements[rc_lit_of(variable, false)]);
    if (reduced->removals.size > before &&
        !rewrite(&reduced->clauses, replacements, rc_new(scratch, uint32_t, 2 * (size_t)reduced->variables)))
        make_contradictory(reduced);
    return reduced->removals.size - before;
}

/* A clause that is falsified fixes nothing; the rewrite finds it empty. */
static void fix_last_literal(rc_lits clause, rc_lit *replacements, rc_u32s *fixed) {
    for (size_t i = 0; i < clause.size; i++) {
        rc_lit literal = clause.items[i];
        if (replacements[literal] == NEVER)
            continue;
        if (replacements[literal] != ALWAYS) {
            replacements[literal] = ALWAYS;
            replacements[rc_lit_not(literal)] = NEVER;
            fixed->items[fixed->size++] = literal;
        }
        return;
    }
}

static void remove_units(rc_reduced *reduced, rc_pool *scratch) {
    const rc_cnf *cnf = &reduced->clauses;
    rc_lit *replacements = rc_new(scratch, rc_lit, 2 * (size_t)reduced->variables);
    for (rc_lit literal = 0; literal < 2 * reduced->variables; literal++)
        replacements[literal] = literal;
    rc_u32s fixed = {.items = rc_new(scratch, uint32_t, reduced->variables)};
    uint32_t *open = rc_new(scratch, uint32_t, rc_cnf_size(cnf));
    for (size_t i = 0; i < rc_cnf_size(cnf); i++) {
        open[i] = (uint32_t)rc_cnf_clause(cnf, i).size;
        if (open[i] == 1)
            fix_last_literal(rc_cnf_clause(cnf, i), replacements, &fixed);
    }
    if (fixed.size == 0)
        return;
    rc_lists index = rc_cnf_occurrences(scratch, cnf, reduced->variables);
    for (size_t next = 0; next < fixed.size; next++) {
        rc_list clauses = rc_lists_get(&index, rc_lit_not(fixed.items[next]));
        for (const uint32_t *clause = clauses.begin; clause < clauses.end; clause++)
            if (--open[*clause] == 1)
                fix_last_literal(rc_cnf_clause(cnf, *clause), replacements, &fixed);
    }
    replace(reduced, scratch, replacements);
}

static size_t remove_equivalences(rc_reduced *reduced, rc_pool *scratch, const rc_bitset *preferred) {
    size_t literals = 2 * (size_t)reduced->variables;
    rc_lit *roots = rc_implication_components(scratch, &reduced->clauses, reduced->variables);
    rc_lit *leaders = rc_duplicate(scratch, roots, literals, sizeof *roots);
    for (rc_lit literal = 0; literal < literals; literal++) {
        if (roots[literal] == roots[rc_lit_not(literal)]) {
            make_contradictory(reduced);
            return 0;
        }
        rc_lit *leader = &leaders[roots[literal]];
        bool wanted = rc_bitset_has(preferred, rc_lit_variable(literal));
        if (wanted == rc_bitset_has(preferred, rc_lit_variable(*leader)) ? literal < *leader : wanted)
            *leader = literal;
    }
    for (rc_lit literal = 0; literal < literals; literal++)
        roots[literal] = leaders[roots[literal]];
    return replace(reduced, scratch, roots);
}

void rc_reduce_literals(rc_reduced *reduced, const rc_bitset *preferred, rc_ticks *ticks) {
    /* Another pass pays only after one that removed a fair share of the variables. */
    size_t removed = reduced->variables;
    for (unsigned pass = 0; pass < ticks->tuning->equivalence_passes &&
                            removed > reduced->variables / ticks->tuning->worthwhile_divisor;
         pass++) {
        ticks->spent += 4 * (reduced->clauses.literals.size + reduced->variables);
        rc_pool *scratch = rc_pool_new(reduced->pool);
        remove_units(reduced, scratch);
        removed = rc_ticks_stopped(ticks) ? 0 : remove_equivalences(reduced, scratch, preferred);
        rc_pool_free(scratch);
    }
}
