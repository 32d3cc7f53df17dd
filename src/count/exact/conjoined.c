#include "count/exact/conjoined.h"

void rc_conjoined_cut(rc_conjoined *conjoined, size_t count) {
    rc_pool_free(conjoined->pool);
    conjoined->pool = NULL;
    conjoined->conjunction = NULL;
    conjoined->clauses.size = conjoined->roots.size = RC_MIN(conjoined->roots.size, count);
}

bool rc_conjoined_follow(rc_conjoined *conjoined, const rc_u32s *wanted) {
    size_t shared = 0;
    while (shared < RC_MIN(conjoined->clauses.size, wanted->size) &&
           conjoined->clauses.items[shared] == wanted->items[shared])
        shared++;
    if (shared < conjoined->clauses.size)
        rc_conjoined_cut(conjoined, shared);
    return conjoined->roots.size == wanted->size;
}

void rc_conjoined_step(rc_conjoined *conjoined, const rc_u32s *wanted, uint32_t base, rc_ticks *ticks) {
    const rc_database *database = conjoined->database;
    if (!conjoined->conjunction) {
        uint32_t clause = wanted->items[conjoined->roots.size];
        rc_push(database->pool, conjoined->clauses, clause);
        conjoined->pool = rc_pool_new(database->pool);
        conjoined->conjunction = rc_conjunction_new(
            conjoined->pool, conjoined->circuit, conjoined->roots.size > 0 ? rc_last(conjoined->roots) : base,
            rc_cnf_clause(&database->clauses, clause), database->working->variables);
        ticks->spent += database->working->variables / 4;
    }
    uint32_t root = rc_conjunction_step(conjoined->conjunction, ticks);
    if (root == RC_NONE)
        return;
    rc_push(database->pool, conjoined->roots, root);
    rc_conjoined_cut(conjoined, conjoined->roots.size);
}
