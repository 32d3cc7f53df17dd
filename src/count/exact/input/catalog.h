/* Every clause and variable that the engine has met, numbered by content, so that a clause which comes back
 * gets its old number and finds its old cache entries.
 *
 * A cache key lists a component's variables and only some of its clauses. It leaves out each native clause
 * that lies whole inside, which is right as long as the variables fix the set of such clauses. So every
 * variable has a version, which keys include; a clause becomes or stops being native only together with a
 * new version of one of its variables. */
#ifndef RC_COUNT_EXACT_INPUT_CATALOG_H
#define RC_COUNT_EXACT_INPUT_CATALOG_H

#include "base/renumber.h"
#include "count/exact/table.h"
#include "sat/cnf.h"

typedef struct rc_listing {
    uint32_t start, size; /* in the catalog's literals */
    uint32_t holders;     /* constraints in force that have this clause */
    uint32_t since;       /* the epoch from which it has been held without a break */
    bool replaced;        /* the simplifier made it needless */
    bool derived;         /* the simplifier made it */
    bool late;            /* it is held, but added to the circuit after the search */
    bool native;
} rc_listing;

typedef struct rc_catalog {
    rc_pool *pool;
    rc_renumbering numbering; /* a link, which cuts up a long constraint, stands for variable 0 */
    RC_VECTOR(bool) projected;
    rc_u32s versions;
    uint32_t version; /* the next commit's; a variable that has it is in no cache key yet */
    RC_VECTOR(rc_listing) clauses;
    rc_u32s literals;
    rc_u64s slots; /* a hash table: half of a hash, and a clause number plus 1 */
} rc_catalog;

static inline uint32_t rc_catalog_variables(const rc_catalog *catalog) {
    return (uint32_t)catalog->versions.size;
}

static inline rc_lits rc_catalog_clause(const rc_catalog *catalog, uint32_t clause) {
    const rc_listing *listing = &catalog->clauses.items[clause];
    return (rc_lits){catalog->literals.items + listing->start, listing->size};
}

/* Whether a clause is part of the formula that gets compiled. */
static inline bool rc_listing_works(const rc_listing *listing) {
    return ((listing->holders > 0 && !listing->late) || listing->derived) && !listing->replaced;
}

static inline bool rc_catalog_projects_all(const rc_catalog *catalog, rc_lits clause) {
    for (size_t i = 0; i < clause.size; i++)
        if (!catalog->projected.items[rc_lit_variable(clause.items[i])])
            return false;
    return true;
}

void rc_catalog_start(rc_catalog *catalog, rc_pool *pool);

/* Gives the variable that the numbering gained last its other attributes. */
void rc_catalog_admit(rc_catalog *catalog, bool projected);

/* Returns whether a search has seen the variable as it was. */
bool rc_catalog_project(rc_catalog *catalog, uint32_t variable, bool projected);

/* Makes room for that many more. */
void rc_catalog_expect(rc_catalog *catalog, size_t clauses);

/* The number of a clause. Its literals come in the order of the store, links last. */
uint32_t rc_catalog_intern(rc_catalog *catalog, const rc_lit *literals, size_t size);

/* Settles which clauses are native, before a search makes keys. */
void rc_catalog_commit(rc_catalog *catalog);

#endif
