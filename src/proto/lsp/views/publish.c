/* What the server says without being asked. */
#include "proto/lsp/views/views.h"

#include <stdio.h>
#include <string.h>

enum { MOST_DIAGNOSTICS = 2000, PROGRESS_AFTER_MS = 700, PROGRESS_EVERY_MS = 1000, TAG_UNNECESSARY = 1 };

static void publish_status(rc_editor *editor, const rc_document *document) {
    const rc_draft *draft = document->draft;
    static const rc_finding pending = {.brief = "counting…", .detail = "Counting the solutions…"};
    const rc_finding *count = draft->count.answered ? &draft->count.finding : &pending;
    const char *state = count == &pending ? "counting"
                        : count->failed   ? "error"
                        : count->stopped  ? "stopped"
                                          : "counted";
    rc_editor_notify(editor, "$/recount/status",
                     json_pack("{sssIsssssoss*sb}", "uri", document->uri, "version", draft->version, "state",
                               state, "text", count->brief, "detail", rc_lenient_string(count->detail),
                               "count", count->count, "exact", count->exact));
}

json_t *rc_diagnostic_of(const rc_document *document, const rc_note *note) {
    const rc_content *content = &document->draft->content;
    bool redundant = strcmp(note->code, "redundant") == 0;
    const char *reason = redundant                         ? "It follows from this."
                         : strcmp(note->code, "dead") == 0 ? "One of the reasons."
                                                           : "Part of the conflict.";
    json_t *related = note->related_count > 0 ? json_array() : NULL;
    for (size_t i = 0; i < note->related_count; i++)
        json_array_append_new(related,
                              json_pack("{s{ssso}ss}", "location", "uri", document->uri, "range",
                                        rc_content_range(content, note->related[i]), "message", reason));
    return json_pack("{sosisssssoso*so*}", "range", rc_content_range(content, note->extent), "severity",
                     note->severity, "source", "recount", "code", note->code, "message",
                     rc_lenient_string(note->message), "relatedInformation", related, "tags",
                     redundant ? json_pack("[i]", TAG_UNNECESSARY) : NULL);
}

static void add_diagnostic(json_t *list, const rc_document *document, const rc_note *note) {
    if (json_array_size(list) < MOST_DIAGNOSTICS)
        json_array_append_new(list, rc_diagnostic_of(document, note));
}

static void publish_diagnostics(rc_editor *editor, const rc_document *document) {
    const rc_draft *draft = document->draft;
    const rc_layout *layout = draft->layout;
    json_t *list = json_array();
    char problem[2 * RC_MESSAGE_SIZE];
    (void)snprintf(problem, sizeof problem, "Settings ignored: %s", draft->preferences.problem);
    if (*draft->preferences.problem)
        add_diagnostic(list, document,
                       &(rc_note){layout->header, RC_SEVERITY_WARNING, "settings", problem, NULL, 0});
    if (draft->count.finding.failed && !layout->broken && (!document->script || draft->lost))
        add_diagnostic(
            list, document,
            &(rc_note){layout->header, RC_SEVERITY_ERROR, "count", draft->count.finding.detail, NULL, 0});
    for (size_t i = 0; i < layout->notes.size; i++)
        add_diagnostic(list, document, &layout->notes.items[i]);
    for (size_t i = 0; i < draft->notes.size; i++)
        add_diagnostic(list, document, &draft->notes.items[i]);
    rc_editor_notify(
        editor, "textDocument/publishDiagnostics",
        json_pack("{sssIso}", "uri", document->uri, "version", draft->version, "diagnostics", list));
}

static void send_progress(rc_editor *editor, const rc_progress *progress, json_t *value) {
    rc_editor_notify(editor, "$/progress", json_pack("{sIso}", "token", progress->token, "value", value));
}

void rc_progress_begin(rc_editor *editor, rc_document *document, uint64_t now) {
    char title[RC_MESSAGE_SIZE];
    (void)snprintf(title, sizeof title, "Counting %s", document->desk.label);
    document->progress.shown = now;
    send_progress(
        editor, &document->progress,
        json_pack("{sssosb}", "kind", "begin", "title", rc_lenient_string(title), "cancellable", true));
}

static void report_progress(rc_editor *editor, rc_progress *progress, rc_task *task, uint64_t now) {
    char bounds[sizeof task->progress], message[sizeof bounds + 32];
    rc_task_read_progress(task, bounds);
    (void)snprintf(message, sizeof message, "%d s%s%s", (int)((now - task->started) / 1000),
                   *bounds ? ", " : "", bounds);
    progress->shown = now;
    send_progress(editor, progress,
                  json_pack("{ssso}", "kind", "report", "message", rc_lenient_string(message)));
}

static void publish_progress(rc_editor *editor, rc_document *document, uint64_t now) {
    rc_progress *progress = &document->progress;
    rc_task *task = document->closed ? NULL : document->tasks[RC_LANE_COUNTS];
    if (progress->token != 0 && (!task || task->started != progress->started)) {
        if (progress->shown != 0)
            send_progress(editor, progress, json_pack("{ss}", "kind", "end"));
        *progress = (rc_progress){0};
    }
    if (!task || !editor->shows_progress || now < task->started + PROGRESS_AFTER_MS)
        return;
    if (progress->token == 0) {
        *progress = (rc_progress){.token = editor->requests + 1, .started = task->started};
        rc_editor_request(editor, "window/workDoneProgress/create",
                          json_pack("{sI}", "token", progress->token));
    } else if (progress->shown != 0 && now >= progress->shown + PROGRESS_EVERY_MS) {
        report_progress(editor, progress, task, now);
    }
}

/* Once there is more to show, or nothing more is coming. */
static void ask_for_refresh(rc_editor *editor, rc_document *document) {
    bool idle = !document->tasks[RC_LANE_COUNTS] && !document->tasks[RC_LANE_LAYOUT];
    bool due = document->refresh_due && (document->learnt || idle);
    document->learnt = false;
    document->refresh_due &= !due;
    if (due && editor->refreshes_lenses)
        rc_editor_request(editor, "workspace/codeLens/refresh", NULL);
    if (due && editor->refreshes_hints)
        rc_editor_request(editor, "workspace/inlayHint/refresh", NULL);
}

void rc_publish(rc_editor *editor, rc_document *document, uint64_t now) {
    publish_progress(editor, document, now);
    if (document->closed)
        return;
    rc_draft *draft = document->draft;
    if (draft->status_due)
        publish_status(editor, document);
    if (draft->notes_due && draft->layout)
        publish_diagnostics(editor, document);
    draft->status_due = false;
    draft->notes_due &= !draft->layout;
    ask_for_refresh(editor, document);
}
