/* The layout and the count of a formula, and the counts behind its lenses and hovers. */
#include "proto/line/options.h"
#include "proto/lsp/work/task.h"
#include "proto/lsp/work/wording.h"

#include <string.h>

void rc_work_layout(rc_task *task) {
    const rc_content *content = &task->draft->content;
    recount_value **outline = rc_result_slot(task->pool);
    if (content->bytes.size <= RC_MOST_LAYOUT_BYTES) {
        recount_session *session = rc_preferences_session(task->scratch, &task->draft->preferences);
        rc_require(session, recount_on_import(session, rc_task_import, task));
        rc_require(session, recount_outline(session, task->desk->label, content->bytes.items,
                                            content->bytes.size, outline));
    }
    task->layout = rc_layout_of_formula(task->pool, content, *outline);
}

void rc_work_count(rc_task *task) {
    rc_task_prepare_desk(task);
    task->desk->spare_is_current = false;
    recount_session *session = task->desk->session;
    /* The scope of a figure, if memory was too short to close it. */
    if (recount_size(session, RECOUNT_SCOPES) > 0)
        rc_require(session, recount_reset(session));
    rc_task_load(task, session, task->draft->content.bytes.items);
    recount_query *query = rc_task_query(task, task->scratch, NULL, 0);
    recount_query_on_progress(query, rc_task_report, task);
    if (recount_query_set(query, "progress", "on") != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    recount_value **answer = rc_result_slot(task->pool);
    rc_require(session, recount_count(session, query, answer));
    task->finding = rc_word_count(task->pool, *answer, rc_session_is(session, "weighted"));
    task->finding.variables = recount_size(session, RECOUNT_PROJECTED);
    task->finding.value = *answer;
}

static void close_scope(void *block) { (void)recount_pop(*(recount_session **)block, 1); }

/* An XOR or a term cannot be removed by itself, so the text is loaded with blanks in its place. */
static void load_without(rc_task *task, recount_session *session, const rc_part *part) {
    const rc_chars *bytes = &task->draft->content.bytes;
    char *blanked = rc_duplicate(task->scratch, bytes->items, bytes->size, 1);
    for (size_t at = part->extent.start; at < part->extent.end; at++)
        if (blanked[at] != '\n' && blanked[at] != '\r')
            blanked[at] = ' ';
    int32_t variables = (int32_t)recount_size(session, RECOUNT_VARIABLES);
    rc_task_load(task, session, blanked);
    rc_require(session, recount_vars(session, variables));
}

/* Until the task ends. */
static void set_aside(rc_task *task, recount_session *session, const rc_part *part) {
    recount_session **scope = rc_allocate_owner(task->scratch, sizeof *scope, close_scope);
    *scope = session;
    rc_require(session, recount_push(session));
    if (part->kind == RC_PART_XOR || part->kind == RC_PART_TERM)
        load_without(task, session, part);
    else
        rc_part_remove(session, part);
}

/* Two estimates of nearly the same number say little about their difference, so it is better to estimate the
 * solutions that violate the constraint. These are new ones only if the projection decides the clause, and
 * assumptions can describe them only if it is one clause. */
static bool can_count_violations(const rc_task *task, const recount_session *session, const rc_part *part) {
    if (task->draft->count.finding.exact || part->kind == RC_PART_XOR || part->kind == RC_PART_TERM)
        return false;
    const rc_layout *layout = task->draft->layout;
    bool decided = (layout->language != RC_DIMACS && !layout->has_values) ||
                   recount_size(session, RECOUNT_PROJECTED) == recount_size(session, RECOUNT_VARIABLES);
    return decided && part->size > 0 && rc_clause_size(part->literals) + 1 == part->size;
}

/* Of a part that has been set aside. Most constraints of a generated model follow from the others, and
 * proving that takes a solver far less than a count would. */
static bool is_implied(rc_task *task, recount_session *session, const rc_part *part) {
    bool implied = part->kind != RC_PART_XOR && part->kind != RC_PART_TERM;
    for (size_t at = 0; implied && at < part->size; at++) {
        rc_pool *pool = rc_pool_new(task->scratch);
        rc_i32s violation = {0};
        for (; part->literals[at] != 0; at++)
            rc_push(pool, violation, -part->literals[at]);
        recount_value **answer = rc_result_slot(pool);
        rc_require(session, recount_solve(session, rc_task_query(task, pool, violation.items, violation.size),
                                          answer));
        implied = rc_boolean_field(*answer, "complete") && !rc_boolean_field(*answer, "satisfiable");
        rc_pool_free(pool);
    }
    return implied;
}

static recount_session *loaded_session(const rc_task *task) {
    if (recount_size(task->desk->session, RECOUNT_SCOPES) > 0)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return task->desk->session;
}

/* Counting without a constraint replaces the circuit, onto which the next typed constraint would be
 * conjoined. So exact figures have a session of their own. */
static recount_session *spare_session(rc_task *task) {
    rc_desk *desk = task->desk;
    if (!desk->spare)
        desk->spare = rc_preferences_session(desk->pool, &desk->preferences);
    if (recount_size(desk->spare, RECOUNT_SCOPES) > 0) {
        desk->spare_is_current = false;
        rc_require(desk->spare, recount_reset(desk->spare));
    }
    if (!desk->spare_is_current)
        rc_task_load(task, desk->spare, task->draft->content.bytes.items);
    desk->spare_is_current = true;
    return desk->spare;
}

void rc_work_figure(rc_task *task) {
    const rc_finding *count = &task->draft->count.finding;
    recount_session *session = count->exact ? spare_session(task) : loaded_session(task);
    const rc_part *part = &task->draft->layout->parts.items[task->question->subject];
    bool violating = can_count_violations(task, session, part);
    rc_i32s assumptions = {0};
    for (size_t i = 0; violating && i + 1 < part->size; i++)
        rc_push(task->scratch, assumptions, -part->literals[i]);
    set_aside(task, session, part);
    if (count->exact && !rc_session_is(session, "weighted") && is_implied(task, session, part)) {
        task->finding = rc_word_figure(task->pool, part, count->value, count->value, false, false);
        return;
    }
    recount_value **other = rc_result_slot(task->scratch);
    recount_query *query = rc_task_query(task, task->scratch, assumptions.items, assumptions.size);
    rc_require(session, recount_count(session, query, other));
    if (rc_session_is(session, "signed")) {
        task->finding = rc_word_signed_figure(task->pool, *other);
        return;
    }
    task->finding = rc_word_figure(task->pool, part, task->draft->count.finding.value, *other, violating,
                                   rc_session_is(session, "weighted"));
}

void rc_work_shares(rc_task *task) {
    recount_session *session = loaded_session(task);
    recount_query *query = rc_task_query(task, task->scratch, NULL, 0);
    for (uint32_t bit = 0; bit < task->question->width; bit++) {
        int32_t variable = (int32_t)(task->question->subject + bit);
        if (recount_query_select(query, &variable, 1) != RECOUNT_OK)
            rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    }
    recount_value **answer = rc_result_slot(task->pool);
    recount_status status = recount_marginals(session, query, answer);
    if (status == RECOUNT_ERROR_VARIABLE) /* outside the projection, so it has no marginal */
        return;
    rc_require(session, status);
    if (!recount_value_boolean(recount_value_field(*answer, "complete")))
        task->finding = rc_word_stop(task->pool, *answer);
    task->finding.value = *answer;
}
