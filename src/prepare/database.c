#include "prepare/database.h"

#include <string.h>

enum { TICKS_PER_CLAUSE = 40, LONGEST_PIECE = 16 };

uint32_t rc_database_intern(rc_database *database, rc_lits clause) {
    uint32_t hash = rc_hash_words(clause.items, clause.size);
    rc_probe probe = rc_hash_probe(&database->index, hash);
    for (uint32_t number; (number = rc_probe_next(&probe)) != RC_NONE;) {
        rc_lits known = rc_cnf_clause(&database->clauses, number);
        if (known.size == clause.size &&
            (known.size == 0 || memcmp(known.items, clause.items, known.size * sizeof(rc_lit)) == 0))
            return number;
    }
    uint32_t number = (uint32_t)rc_database_size(database);
    rc_cnf_add(database->pool, &database->clauses, clause.items, clause.size);
    rc_hash_insert(database->pool, &database->index, hash, number);
    return number;
}

static void add(rc_database *database, const rc_lit *literals, size_t size) {
    uint32_t number = rc_database_intern(database, (rc_lits){literals, size});
    rc_push(database->pool, database->encodings.literals, number);
}

static rc_lit new_auxiliary(rc_database *database) {
    return rc_lit_of(rc_working_new_auxiliary(database->working), false);
}

static rc_lit define_disjunction(rc_database *database, const rc_lit *literals, size_t size) {
    rc_lit any = new_auxiliary(database);
    rc_lit clause[LONGEST_PIECE + 1];
    for (size_t i = 0; i < size; i++) {
        clause[i] = literals[i];
        add(database, (rc_lit[]){rc_lit_not(literals[i]), any}, 2);
    }
    clause[size] = rc_lit_not(any);
    add(database, clause, size + 1);
    return any;
}

/* The circuit of a clause is quadratic in its length, so a very long one becomes a tree of disjunctions. */
static void add_long_clause(rc_database *database, rc_lit *literals, size_t size, size_t piece) {
    while (size > piece) {
        size_t pieces = 0;
        for (size_t i = 0; i < size; i += piece)
            literals[pieces++] = define_disjunction(database, literals + i, RC_MIN(size - i, piece));
        size = pieces;
    }
    add(database, literals, size);
}

static void add_short_xor(rc_database *database, const rc_lit *literals, size_t size) {
    rc_cnf_clear(&database->piece);
    rc_cnf_add_xor(database->pool, &database->piece, (rc_lits){literals, size});
    for (size_t i = 0; i < rc_cnf_size(&database->piece); i++)
        add(database, rc_cnf_clause(&database->piece, i).items, size);
}

/* A long XOR becomes a chain, in which each link is the sum of the one before and one more literal. */
static void add_xor(rc_database *database, rc_lit *literals, size_t size) {
    for (; size > RC_LONGEST_XOR_AS_CLAUSES; size--, literals++) {
        rc_lit link = new_auxiliary(database);
        add_short_xor(database, (rc_lit[]){literals[1], literals[0], rc_lit_not(link)}, 3);
        literals[1] = link;
    }
    add_short_xor(database, literals, size);
}

static void encode(rc_database *database, rc_form form, rc_lits literals, const rc_tuning *tuning) {
    if (form == RC_FORM_CLAUSE && literals.size <= tuning->longest_clause) {
        add(database, literals.items, literals.size);
    } else if (form != RC_FORM_VOID) {
        rc_assign(database->pool, database->literals, literals.items, literals.size);
        if (form == RC_FORM_XOR)
            add_xor(database, database->literals.items, literals.size);
        else
            add_long_clause(database, database->literals.items, literals.size,
                            RC_MIN(tuning->longest_clause, LONGEST_PIECE));
    }
    rc_cnf_end_clause(database->pool, &database->encodings);
}

bool rc_database_update(rc_database *database, rc_ticks *ticks) {
    const rc_working *working = database->working;
    size_t count = rc_cnf_size(&working->constraints);
    rc_hash_reserve(database->pool, &database->index, count);
    rc_reserve(database->pool, database->clauses.literals, working->constraints.literals.size);
    for (size_t next; (next = rc_cnf_size(&database->encodings)) < count;) {
        if (rc_ticks_over(ticks))
            return false;
        size_t before = database->encodings.literals.size;
        rc_lits literals = rc_cnf_clause(&working->constraints, next);
        encode(database, working->forms.items[next], literals, ticks->tuning);
        ticks->spent += 1 + literals.size + TICKS_PER_CLAUSE * (database->encodings.literals.size - before);
    }
    return true;
}

void rc_database_select(const rc_database *database, const rc_ranges *ids, bool *selected) {
    for (rc_walk walk = rc_working_walk(database->working, ids); rc_walk_next(&walk);) {
        rc_lits numbers = rc_cnf_clause(&database->encodings, walk.number);
        for (size_t i = 0; i < numbers.size; i++)
            selected[numbers.items[i]] = true;
    }
}
