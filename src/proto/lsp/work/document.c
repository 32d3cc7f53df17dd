#include "proto/lsp/work/document.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    CHECK_DELAY_MS = 250, /* the checks wait for a pause in the typing */
    HEAD_START_MS = 15    /* of the count over the layout: after most edits it needs no more */
};

static char *decode(rc_pool *pool, const char *text) {
    char *plain = rc_format(pool, "%s", text), *out = plain;
    for (const char *at = text; *at; at++) {
        bool escape = at[0] == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        *out++ = (char)(escape ? strtol((char[]){at[1], at[2], '\0'}, NULL, 16) : *at);
        at += escape ? 2 : 0;
    }
    *out = '\0';
    return plain;
}

static void place(rc_document *document) {
    char *path = decode(document->pool, document->uri), *name = strrchr(path, '/');
    document->desk.label = name ? name + 1 : path;
    if (!name || strncasecmp(path, "file:", strlen("file:")) != 0)
        return;
    path += strlen("file:");
    char *root = strncmp(path, "//", 2) == 0 ? strchr(path + 2, '/') : path;
    if (!root || *root != '/')
        return;
    document->path = root;
    document->desk.folder = rc_duplicate_text(document->pool, root, (size_t)(name - root));
}

rc_document *rc_document_new(const char *uri, bool script) {
    rc_pool *pool = rc_own_pool();
    rc_document *document = rc_new(pool, rc_document, 1);
    *document = (rc_document){.pool = pool, .uri = rc_format(pool, "%s", uri)};
    place(document);
    const char *extension = strrchr(document->desk.label, '.');
    document->script = script || (extension && strcasecmp(extension, ".recount") == 0);
    return document;
}

void rc_document_free(rc_document *document) {
    rc_draft_drop(document->draft);
    rc_draft_drop(document->named);
    rc_pool_free(document->desk.pool);
    rc_pool_free(document->pool);
}

void rc_document_replace(rc_document *document, rc_draft *draft) {
    for (rc_lane lane = 0; lane < RC_LANES; lane++)
        if (document->tasks[lane])
            rc_task_cancel(document->tasks[lane]);
    rc_draft_drop(document->draft);
    document->draft = draft;
    document->closed = !draft;
}

static void answer(rc_question *question, rc_finding finding) {
    question->finding = finding;
    question->answered = true;
}

static void take_counts(rc_document *document, rc_task *task, uint64_t now) {
    rc_draft *draft = task->draft;
    if (task->run == rc_work_script && !task->finished) {
        answer(rc_draft_figure(draft, task->part), task->finding);
        return;
    }
    answer(task->question, task->finding);
    if (task->question != &draft->count)
        return;
    draft->counted = now;
    draft->status_due = true;
    draft->notes_due |= task->finding.failed;
    if (document->script) {
        draft->names = task->names;
        rc_draft_drop(document->named);
        document->named = rc_draft_hold(draft);
    }
}

static void take_results(rc_document *document, rc_lane lane, rc_task *task, uint64_t now) {
    rc_draft *draft = task->draft;
    rc_append(draft->pool, draft->notes, task->notes.items, task->notes.size);
    rc_append(draft->pool, draft->files, task->files.items, task->files.size);
    draft->notes_due |= task->notes.size > 0;
    if (lane == RC_LANE_COUNTS)
        take_counts(document, task, now);
    else if (lane == RC_LANE_LAYOUT)
        draft->layout =
            task->layout ? task->layout : rc_layout_of_formula(draft->pool, &draft->content, NULL);
    else if (task->finished || task->finding.failed || !draft->preferences.redundant)
        draft->stage = RC_CHECK_NOTHING;
    else
        draft->stage = RC_CHECK_REDUNDANCY;
    document->learnt |= lane != RC_LANE_CHECKS;
}

void rc_document_collect(rc_document *document, uint64_t now) {
    for (rc_lane lane = 0; lane < RC_LANES; lane++) {
        rc_task *task = document->tasks[lane];
        if (!task || !rc_task_is_done(task))
            continue;
        rc_task_join(task);
        document->tasks[lane] = NULL;
        bool counts = lane == RC_LANE_COUNTS;
        if (task->draft == document->draft && (!task->cancelled || (counts && document->given_up)))
            take_results(document, lane, task, now);
        document->given_up &= !counts;
        rc_draft_drop(task->draft);
    }
}

static void plan_counts(const rc_document *document, rc_task *plan) {
    static void (*const works[])(rc_task *) = {[RC_ASK_COUNT] = rc_work_count,
                                               [RC_ASK_FIGURE] = rc_work_figure,
                                               [RC_ASK_SHARES] = rc_work_shares,
                                               [RC_ASK_SAMPLE] = rc_work_sample};
    rc_draft *draft = document->draft;
    plan->question = draft->count.answered ? rc_draft_most_wanted(draft, plan->started) : &draft->count;
    if (document->script && !draft->count.answered)
        plan->run = draft->layout ? rc_work_script : NULL;
    else if (plan->question)
        plan->run = works[plan->question->topic];
}

static bool has_checks_left(const rc_document *document) {
    const rc_draft *draft = document->draft;
    return !document->script && draft->layout && !draft->layout->broken && draft->stage != RC_CHECK_NOTHING;
}

static bool is_layout_due(const rc_document *document, uint64_t now) {
    const rc_draft *draft = document->draft;
    return !draft->layout &&
           (document->script || draft->count.answered || now >= draft->born + HEAD_START_MS);
}

static void plan_task(const rc_document *document, rc_lane lane, rc_task *plan) {
    const rc_draft *draft = document->draft;
    if (lane == RC_LANE_COUNTS)
        plan_counts(document, plan);
    else if (lane == RC_LANE_LAYOUT && is_layout_due(document, plan->started))
        plan->run = document->script ? rc_work_script_layout : rc_work_layout;
    else if (lane == RC_LANE_CHECKS && has_checks_left(document) &&
             plan->started >= draft->born + CHECK_DELAY_MS)
        plan->run = draft->stage == RC_CHECK_SOLUTIONS ? rc_work_check_solutions : rc_work_check_redundancy;
}

bool rc_document_work(rc_document *document, uint64_t now, uv_async_t *wake) {
    bool busy = !document->closed && has_checks_left(document);
    for (rc_lane lane = 0; lane < RC_LANES; lane++) {
        rc_task plan = {.desk = &document->desk, .draft = document->draft, .started = now};
        if (!document->closed && !document->tasks[lane])
            plan_task(document, lane, &plan);
        if (plan.run)
            document->tasks[lane] = rc_task_start(&plan, wake);
        busy |= document->tasks[lane] != NULL;
    }
    return busy;
}
