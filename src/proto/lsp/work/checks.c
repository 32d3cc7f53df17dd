/* Conflicts, dead variables and redundant constraints, with the reasons that recount_why gives. Each claim
 * rests on a solver's "unsatisfiable", never on a count, so it is certain. When time runs out, the checks say
 * less. */
#include "base/stop.h"
#include "proto/line/options.h"
#include "proto/lsp/work/task.h"

#include <stdlib.h>

enum { MOST_EXPLAINED_PARTS = 50000, MOST_SHOWN = 20, MOST_NAMED_LINES = 6 };

typedef enum verdict { UNKNOWN, POSSIBLE, IMPOSSIBLE } verdict;

typedef struct checker {
    rc_task *task;
    const rc_layout *layout;
    recount_session *session;
    double deadline;
    RC_VECTOR(const rc_part *) parts;   /* by the library's number less 1; none if no reasons can be given */
    RC_VECTOR(const rc_part *) reasons; /* of the last answer, in the order of the text */
    rc_pool *last;                      /* holds `answer` */
    recount_value **answer;
} checker;

/* A loaded file's constraints are numbered in its order, the XORs last. */
static void number_parts(checker *c) {
    rc_pool *scratch = c->task->scratch;
    size_t count = c->layout->parts.size;
    if (count == 0 || count > MOST_EXPLAINED_PARTS || c->layout->parts.items[0].kind == RC_PART_TERM)
        return;
    recount_value **listed = rc_result_slot(scratch);
    rc_require(c->session, recount_list(c->session, 1, 0, listed));
    if ((size_t)recount_value_integer(recount_value_field(*listed, "total")) != count)
        return;
    for (size_t i = 0; i < 2 * count; i++)
        if ((c->layout->parts.items[i % count].kind == RC_PART_XOR) == (i >= count))
            rc_push(scratch, c->parts, &c->layout->parts.items[i % count]);
}

static void open_checker(checker *c, rc_task *task) {
    *c = (checker){.task = task, .layout = task->draft->layout};
    c->session = rc_preferences_session(task->scratch, &task->draft->preferences);
    recount_value **options = rc_result_slot(task->scratch);
    rc_require(c->session, recount_get(c->session, options));
    double timeout = rc_real_field(*options, "timeout");
    c->deadline = timeout > 0 ? rc_clock() + timeout : 0;
    rc_task_load(task, c->session, task->draft->content.bytes.items);
    number_parts(c);
}

/* ---- Questions */

/* NULL if the checks are over. The assumption may be 0. */
static recount_query *next_query(checker *c, int32_t assumption) {
    c->reasons.size = 0;
    if (rc_task_is_cancelled(c->task) || (c->deadline > 0 && rc_clock() > c->deadline))
        return NULL;
    rc_pool_free(c->last);
    c->last = rc_pool_new(c->task->scratch);
    c->answer = rc_result_slot(c->last);
    return rc_task_query(c->task, c->last, &assumption, assumption != 0);
}

static verdict solve(checker *c, int32_t assumption) {
    recount_query *query = next_query(c, assumption);
    if (query)
        rc_require(c->session, recount_solve(c->session, query, c->answer));
    if (!query || !rc_boolean_field(*c->answer, "complete"))
        return UNKNOWN;
    return rc_boolean_field(*c->answer, "satisfiable") ? POSSIBLE : IMPOSSIBLE;
}

static int compare_places(const void *a, const void *b) {
    size_t left = (*(const rc_part *const *)a)->extent.start,
           right = (*(const rc_part *const *)b)->extent.start;
    return (left > right) - (left < right);
}

static verdict ask_why(checker *c, recount_query *query, size_t redundant) {
    if (!query || c->parts.size == 0)
        return UNKNOWN;
    rc_require(c->session, recount_why(c->session, query, redundant, c->answer));
    const recount_value *list = recount_value_field(*c->answer, "constraints");
    for (size_t i = 0; i < recount_value_size(list); i++) {
        int64_t number = recount_value_integer(recount_value_field(recount_value_item(list, i), "number"));
        rc_push(c->task->scratch, c->reasons, c->parts.items[number - 1]);
    }
    if (c->reasons.size > 1)
        qsort(c->reasons.items, c->reasons.size, sizeof *c->reasons.items, compare_places);
    return rc_boolean_field(*c->answer, "proved")     ? IMPOSSIBLE
           : rc_boolean_field(*c->answer, "complete") ? POSSIBLE
                                                      : UNKNOWN;
}

/* Relates a note to the reasons, but for `own`. Returns their lines in words, or NULL for none. */
static const char *relate(const checker *c, rc_note *note, const rc_part *own) {
    rc_pool *pool = c->task->pool;
    rc_extent *related = rc_new(pool, rc_extent, RC_MIN(c->reasons.size, MOST_SHOWN));
    size_t count = 0, lines = 0, last_line = 0;
    const char *list = "", *last = NULL;
    for (size_t i = 0; i < c->reasons.size; i++) {
        const rc_part *part = c->reasons.items[i];
        size_t line = rc_content_line_at(&c->task->draft->content, part->extent.start) + 1;
        if (part != own && count < MOST_SHOWN &&
            (count == 0 || related[count - 1].start != part->extent.start))
            related[count++] = part->extent;
        if (part == own || line == last_line)
            continue;
        last_line = line;
        if (++lines > MOST_NAMED_LINES)
            continue;
        if (last)
            list = rc_format(pool, "%s%s%s", list, *list ? ", " : "", last);
        last = rc_format(pool, "%zu", line);
    }
    note->related = related;
    note->related_count = count;
    if (lines > MOST_NAMED_LINES)
        return rc_format(pool, "lines %s, %s and %zu more", list, last, lines - MOST_NAMED_LINES);
    return lines > 1 ? rc_format(pool, "lines %s and %s", list, last)
           : last    ? rc_format(pool, "line %s", last)
                     : NULL;
}

/* ---- Conflicts and dead variables */

/* The feature tree and what is imported are taken as given, so their parts are named but not marked. */
static void report_conflict(checker *c) {
    rc_task *task = c->task;
    (void)ask_why(c, next_query(c, 0), 0);
    rc_note note = {.extent = c->layout->header, .severity = RC_SEVERITY_ERROR, .code = "conflict"};
    for (size_t i = c->reasons.size; i-- > 0 && task->notes.size < MOST_SHOWN;) {
        const rc_part *part = c->reasons.items[i];
        if (rc_part_is_given(part))
            continue;
        const char *others = relate(c, &note, part);
        note.extent = part->extent;
        note.message = others ? rc_format(task->pool, "No solutions: this conflicts with %s.", others)
                              : "No solutions: this can never hold.";
        rc_push(task->pool, task->notes, note);
    }
    if (task->notes.size > 0)
        return;
    const char *lines = relate(c, &note, NULL);
    note.message = lines ? rc_format(task->pool, "No solutions, because of %s.", lines) : "No solutions.";
    rc_push(task->pool, task->notes, note);
}

static void mark_alive(const checker *c, bool *alive) {
    const recount_value *model = recount_value_field(*c->answer, "model");
    const int32_t *literals = recount_value_literals(model);
    for (size_t i = 0, size = recount_value_size(model); i < size; i++)
        if (literals[i] > 0)
            alive[literals[i]] = true;
}

static void report_dead(checker *c, const rc_mention *named) {
    rc_pool *pool = c->task->pool;
    rc_note note = {.extent = named->extent, .severity = RC_SEVERITY_WARNING, .code = "dead"};
    (void)ask_why(c, next_query(c, named->variable), 0);
    const char *lines = relate(c, &note, NULL),
               *reason = lines ? rc_format(pool, ", because of %s", lines) : "";
    note.message = rc_is_feature_model(c->layout)
                       ? rc_format(pool, "Dead feature: no solution has %s%s.", named->name, reason)
                       : rc_format(pool, "Dead variable: %s is true in no solution%s.", named->name, reason);
    rc_push(pool, c->task->notes, note);
}

static void find_dead(checker *c) {
    size_t variables = recount_size(c->session, RECOUNT_VARIABLES);
    bool *alive = rc_new(c->task->scratch, bool, variables + 1);
    mark_alive(c, alive);
    for (size_t i = 0; i < c->layout->mentions.size; i++) {
        const rc_mention *named = &c->layout->mentions.items[i];
        if (!named->declaration || named->width != 1 || !named->name || (size_t)named->variable > variables ||
            alive[named->variable])
            continue;
        verdict result = solve(c, named->variable);
        if (result == UNKNOWN)
            return;
        if (result == POSSIBLE)
            mark_alive(c, alive);
        else
            report_dead(c, named);
    }
}

void rc_work_check_solutions(rc_task *task) {
    checker c;
    open_checker(&c, task);
    verdict result = solve(&c, 0);
    task->finished = result != POSSIBLE;
    if (result == IMPOSSIBLE)
        report_conflict(&c);
    if (result == POSSIBLE && task->draft->preferences.dead && c.layout->mentions.size > 0)
        find_dead(&c);
}

/* ---- Redundancy */

static void report_redundant(const checker *c, const rc_part *part) {
    rc_pool *pool = c->task->pool;
    rc_note note = {.extent = part->extent, .severity = RC_SEVERITY_HINT, .code = "redundant"};
    const char *lines = relate(c, &note, NULL);
    note.message =
        lines ? rc_format(pool, "Redundant: this follows from %s.", lines) : "Redundant: this always holds.";
    rc_push(pool, c->task->notes, note);
}

/* From the last to the first, and a redundant one is no reason for another, so all can be deleted together.
 */
void rc_work_check_redundancy(rc_task *task) {
    checker c;
    open_checker(&c, task);
    task->finished = true;
    size_t count = c.parts.size;
    rc_i32s kept = {0}; /* their numbers, in the order of the text */
    rc_resize(task->scratch, kept, count);
    for (size_t i = 0; i < count; i++)
        kept.items[c.parts.items[i] - c.layout->parts.items] = (int32_t)i + 1;
    for (size_t i = count; i-- > 0;) {
        const rc_part *part = &c.layout->parts.items[i];
        if (rc_part_is_given(part))
            continue;
        recount_query *query = next_query(&c, 0);
        if (query && recount_query_select(query, kept.items, kept.size) != RECOUNT_OK)
            rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
        verdict result = ask_why(&c, query, (size_t)kept.items[i]);
        if (result == UNKNOWN)
            return;
        if (result == POSSIBLE)
            continue;
        report_redundant(&c, part);
        kept.items[i] = rc_last(kept);
        kept.size--;
    }
}
