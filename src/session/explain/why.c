/* recount_why: a minimal set of constraints that rules out some assumptions, or implies another constraint.
 *
 * A second session holds the formula with a new variable for each constraint that switches it off. A question
 * assumes some of them on. Those that an unsatisfiable answer blames are then left out one at a time: one
 * whose absence allows a solution is needed, and otherwise the new answer blames fewer still.
 *
 * The parts of a feature tree are kept on until the other constraints are minimal. So none of those is named
 * that the tree as a whole makes needless. */
#include "base/limits.h"
#include "session/census.h"
#include "session/explain/inventory.h"
#include "session/query/run.h"
#include "session/value.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The second session cannot see a cancel or the clock, so it searches in slices. It keeps what it learns. */
enum { SLICE_CONFLICTS = 4000 };

typedef struct rc_explainer {
    rc_pool *pool;
    recount_session *switched;
    uint64_t revision;
    bool ready;
    rc_inventory inventory;
    int32_t first_switch;
    int32_t *denials; /* by item: a variable that makes it false, once that has been needed */
} explainer;

typedef enum verdict { UNDECIDED, POSSIBLE, IMPOSSIBLE } verdict;

typedef struct inquiry {
    rc_run run;
    uint64_t subject;
    explainer *explainer;
    rc_pool *pool;
    rc_i32s fixed;      /* assumptions of every question */
    rc_i32s tree, rest; /* the items that are still thought to be needed */
    rc_i32s assumed;
    bool *blamed; /* by item, after IMPOSSIBLE */
    verdict verdict;
    bool minimal;
} inquiry;

static void check(const explainer *own, recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "%s",
                status == RECOUNT_ERROR_MEMORY ? "out of memory" : recount_message(own->switched));
}

/* ---- The switched formula */

static void add_switched(explainer *own, rc_pool *scratch) {
    const rc_inventory *inventory = &own->inventory;
    rc_i32s clauses = {0}, parity = {0};
    rc_append(scratch, clauses, inventory->definitions.items, inventory->definitions.size);
    for (size_t i = 0; i < inventory->items.size; i++) {
        const rc_item *item = &inventory->items.items[i];
        rc_i32s *list = item->kind == RC_XOR ? &parity : &clauses;
        parity.size = 0;
        for (size_t at = item->first; at < item->first + item->size; at++) {
            if (inventory->literals.items[at] == 0)
                rc_push(scratch, *list, own->first_switch + (int32_t)i);
            rc_push(scratch, *list, inventory->literals.items[at]);
        }
        if (item->kind == RC_XOR)
            check(own, recount_xor(own->switched, parity.items, parity.size));
    }
    check(own, recount_add(own->switched, clauses.items, clauses.size));
}

static void close_switched(void *block) { recount_close(((explainer *)block)->switched); }

static explainer *explainer_of(recount_session *session) {
    uint64_t revision = rc_formula_revision(session->formula);
    explainer *own = session->explainer;
    if (own && own->ready && own->revision == revision && own->inventory.formula == session->formula)
        return own;
    session->explainer = NULL;
    rc_pool_free(own ? own->pool : NULL);
    rc_pool *pool = rc_pool_new(session->pool);
    own = session->explainer = rc_allocate_owner(pool, sizeof *own, close_switched);
    *own = (explainer){pool, recount_open(), revision,
                       .first_switch = rc_formula_variables(session->formula) + 1};
    check(own, own->switched ? RECOUNT_OK : RECOUNT_ERROR_MEMORY);
    own->inventory = rc_inventory_of(pool, session->formula);
    if (own->inventory.items.size + (size_t)own->first_switch > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "variables and constraints together are past the limit of %d",
                RC_MAX_VARIABLES);
    own->denials = rc_new(pool, int32_t, own->inventory.items.size + 1);
    check(own, recount_vars(own->switched, own->first_switch - 1 + (int32_t)own->inventory.items.size));
    add_switched(own, rc_scratch(session));
    own->ready = true;
    return own;
}

/* A variable that implies that one of the item's clauses is false. */
static int32_t denial_of(const inquiry *job, const int32_t *at, const int32_t *end) {
    explainer *own = job->explainer;
    int32_t denial = (int32_t)recount_size(own->switched, RECOUNT_VARIABLES) + 1, broken = denial;
    rc_i32s clauses = {0};
    for (; at < end; at++) {
        for (broken++; *at != 0; at++)
            rc_append(job->pool, clauses, ((int32_t[]){-broken, -*at, 0}), 3);
    }
    rc_push(job->pool, clauses, -denial);
    while (broken > denial)
        rc_push(job->pool, clauses, broken--);
    check(own, recount_add(own->switched, clauses.items, clauses.size));
    return denial;
}

/* An XOR is false exactly if its switch is set. */
static void assume_false(inquiry *job, size_t index) {
    explainer *own = job->explainer;
    const rc_item *item = &own->inventory.items.items[index];
    const int32_t *literals = own->inventory.literals.items + item->first, *end = literals + item->size;
    if (item->kind == RC_XOR) {
        rc_push(job->pool, job->fixed, own->first_switch + (int32_t)index);
    } else if (rc_clause_length(literals, end) + 1 == item->size) {
        for (; *literals != 0; literals++)
            rc_push(job->pool, job->fixed, -*literals);
    } else {
        if (own->denials[index] == 0)
            own->denials[index] = denial_of(job, literals, end);
        rc_push(job->pool, job->fixed, own->denials[index]);
    }
}

/* ---- Questions */

typedef struct exchange {
    recount_query *query;
    recount_value *answer;
} exchange;

static void release_exchange(void *block) {
    recount_query_free(((exchange *)block)->query);
    recount_value_free(((exchange *)block)->answer);
}

static void take_blame(const inquiry *job, const recount_value *failed) {
    const explainer *own = job->explainer;
    memset(job->blamed, 0, own->inventory.items.size * sizeof *job->blamed);
    for (size_t i = 0; i < recount_value_size(failed); i++) {
        int64_t item = -(int64_t)recount_value_literals(failed)[i] - own->first_switch;
        if (item >= 0 && item < (int64_t)own->inventory.items.size)
            job->blamed[item] = true;
    }
}

static verdict search_slice(inquiry *job) {
    const explainer *own = job->explainer;
    char budget[sizeof "18446744073709551615"];
    (void)snprintf(budget, sizeof budget, "%" PRIu64,
                   RC_MAX(RC_MIN(rc_stop_allowance(&job->run.stop), SLICE_CONFLICTS), 1));
    exchange *slice = rc_allocate_owner(job->pool, sizeof *slice, release_exchange);
    slice->query = recount_query_new();
    check(own, slice->query ? recount_query_assume(slice->query, job->assumed.items, job->assumed.size)
                            : RECOUNT_ERROR_MEMORY);
    check(own, recount_query_set(slice->query, "budget", budget));
    check(own, recount_solve(own->switched, slice->query, &slice->answer));
    const char *reason = recount_value_text(recount_value_field(slice->answer, "reason"));
    check(own, reason && strcmp(reason, "memory") == 0 ? RECOUNT_ERROR_MEMORY : RECOUNT_OK);
    job->run.statistics.sat_calls++;
    rc_stop_charge(&job->run.stop, (uint64_t)recount_value_integer(recount_value_field(
                                       recount_value_field(slice->answer, "stats"), "conflicts")));
    verdict found = reason                                                                     ? UNDECIDED
                    : recount_value_boolean(recount_value_field(slice->answer, "satisfiable")) ? POSSIBLE
                                                                                               : IMPOSSIBLE;
    if (found == IMPOSSIBLE)
        take_blame(job, recount_value_field(slice->answer, "failed"));
    rc_free(slice);
    return found;
}

static void assume_on(inquiry *job, const rc_i32s *items, int32_t except) {
    for (size_t i = 0; i < items->size; i++)
        if (items->items[i] != except)
            rc_push(job->pool, job->assumed, -(job->explainer->first_switch + items->items[i]));
}

/* With all that are thought to be needed, but for one item, or -1. */
static verdict ask_without(inquiry *job, int32_t item) {
    rc_assign(job->pool, job->assumed, job->fixed.items, job->fixed.size);
    assume_on(job, &job->tree, item);
    assume_on(job, &job->rest, item);
    verdict found = UNDECIDED;
    while (found == UNDECIDED && !rc_stop_poll(&job->run.stop))
        found = search_slice(job);
    return found;
}

static void keep_blamed(const inquiry *job, rc_i32s *items) {
    size_t kept = 0;
    for (size_t i = 0; i < items->size; i++)
        if (job->blamed[items->items[i]])
            items->items[kept++] = items->items[i];
    items->size = kept;
}

/* An item that was needed is blamed by every later answer, so those before `i` stay where they are. */
static bool minimise(inquiry *job, rc_i32s *items) {
    keep_blamed(job, items);
    for (size_t i = 0; i < items->size;) {
        verdict found = ask_without(job, items->items[i]);
        if (found == UNDECIDED)
            return false;
        if (found == IMPOSSIBLE)
            keep_blamed(job, items);
        else
            i++;
    }
    return true;
}

static void check_number(const inquiry *job, int64_t number) {
    size_t total = job->explainer->inventory.items.size;
    if (number < 1 || (uint64_t)number > total)
        rc_fail(RECOUNT_ERROR_ABSENT, "there is no constraint %" PRId64 ": %zu are in force", number, total);
}

static void choose_candidates(inquiry *job) {
    const rc_inventory *inventory = &job->explainer->inventory;
    const recount_query *request = job->run.request;
    for (size_t i = 0; i < request->selected.size; i++) {
        check_number(job, request->selected.items[i]);
        job->blamed[request->selected.items[i] - 1] = true;
    }
    for (size_t i = 0; i < inventory->items.size; i++) {
        rc_i32s *list = rc_item_is_tree(inventory, i) ? &job->tree : &job->rest;
        if (i + 1 != job->subject && (job->blamed[i] || !request->narrowed))
            rc_push(job->pool, *list, (int32_t)i);
    }
}

static void explain(void *context) {
    inquiry *job = context;
    const recount_query *request = job->run.request;
    job->explainer = explainer_of(job->run.session);
    job->blamed = rc_new(job->pool, bool, job->explainer->inventory.items.size + 1);
    rc_append(job->pool, job->fixed, request->assumptions.items, request->assumptions.size);
    if (job->subject != 0) {
        check_number(job, (int64_t)RC_MIN(job->subject, INT64_MAX));
        assume_false(job, job->subject - 1);
    }
    choose_candidates(job);
    job->verdict = ask_without(job, -1);
    if (job->verdict != IMPOSSIBLE)
        return;
    bool rest_is_minimal = minimise(job, &job->rest);
    keep_blamed(job, &job->tree);
    job->minimal = rest_is_minimal && minimise(job, &job->tree);
}

static void put_reasons(const inquiry *job, recount_value *list) {
    for (size_t tree = 0, rest = 0; tree < job->tree.size || rest < job->rest.size;) {
        bool tree_first = rest == job->rest.size ||
                          (tree < job->tree.size && job->tree.items[tree] < job->rest.items[rest]);
        rc_item_put(job->pool, list, &job->explainer->inventory,
                    (size_t)(tree_first ? job->tree.items[tree++] : job->rest.items[rest++]));
    }
}

typedef struct question {
    const recount_query *query;
    uint64_t subject;
} question;

static void why(recount_session *session, void *arguments) {
    const question *asked = arguments;
    inquiry job = {.subject = asked->subject, .pool = rc_scratch(session)};
    rc_run_start(&job.run, session, asked->query);
    job.run.draws = false;
    if (rc_formula_is_dnf(session->formula))
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "the formula is in DNF, whose terms allow solutions and rule none out");
    (void)rc_run_attempt(&job.run, explain, &job);
    if (job.verdict == UNDECIDED)
        rc_put_null(session->result, "proved");
    else
        rc_put_boolean(session->result, "proved", job.verdict == IMPOSSIBLE);
    rc_put_word(session->result, "claim", job.subject != 0 ? "redundant" : "impossible");
    recount_value *reasons = rc_put_list(session->result, "constraints");
    if (job.verdict == IMPOSSIBLE)
        put_reasons(&job, reasons);
    rc_run_finish(&job.run, job.minimal || job.verdict == POSSIBLE);
}

recount_status recount_why(recount_session *session, recount_query *query, uint64_t redundant,
                           recount_value **result) {
    return rc_call_for_result(session, why, &(question){query, redundant}, result);
}
