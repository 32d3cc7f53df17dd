/* Runs a .recount script. After an edit the script's own edits are made again, which is cheap, and a query is
 * asked only if it is new or something before it has changed. */
#include "proto/line/interpreter.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"
#include "proto/lsp/work/task.h"
#include "proto/lsp/work/wording.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS_SHOWN = 20, MOST_NAMED_VARIABLES = 1 << 20 };

typedef struct memory {
    rc_pool *pool;
    size_t position; /* the size of the transcript when it was asked */
    const char *line;
    rc_finding finding;
    uint64_t used; /* by the run of this draft, so that a repeated `sample` gets an answer of its own */
} memory;

typedef struct rc_script {
    rc_interpreter *interpreter;
    rc_pool *interpreter_pool;
    rc_task *task;

    /* The lines that changed the session, and the stamps of the files that they loaded. The present run has
     * repeated the first `position` bytes. */
    rc_chars transcript;
    size_t position;
    RC_VECTOR(memory) memories;

    uint64_t serial; /* of the draft that is being run */
    size_t line, part;
    bool options_changed, quit;
    rc_finding last_count; /* lives as long as that draft */
} rc_script;

void rc_work_script_layout(rc_task *task) {
    task->layout = rc_layout_of_script(task->pool, &task->draft->content);
}

static void on_query_start(void *context, const rc_reply *request, recount_query *query) {
    (void)request;
    rc_task_watch(((rc_script *)context)->task, query);
}

static void on_query_end(void *context) { rc_task_watch(((rc_script *)context)->task, NULL); }

static void start_over(rc_task *task) {
    rc_desk *desk = task->desk;
    rc_task_prepare_desk(task);
    if (!desk->script)
        desk->script = rc_new(desk->pool, rc_script, 1);
    rc_script *script = desk->script;
    if (script->options_changed)
        rc_preferences_restore(task->scratch, desk->session, &desk->preferences);
    rc_require(desk->session, recount_reset(desk->session));
    rc_pool_free(script->interpreter_pool);
    *script = (rc_script){.transcript = script->transcript, .memories = script->memories};
    script->interpreter_pool = rc_pool_new(desk->pool);
    rc_host host = {.folder = desk->folder,
                    .untrusted = true,
                    .context = script,
                    .query_starts = on_query_start,
                    .query_ends = on_query_end};
    script->interpreter = rc_interpreter_new(script->interpreter_pool, desk->session, &host);
    script->serial = task->draft->serial;
}

/* Where the script leaves the path of the earlier runs, the answers from there on are void. */
static void record(rc_desk *desk, const void *bytes, size_t size) {
    rc_script *script = desk->script;
    if (script->transcript.size - script->position < size ||
        memcmp(script->transcript.items + script->position, bytes, size) != 0) {
        size_t kept = 0;
        for (size_t i = 0; i < script->memories.size; i++)
            if (script->memories.items[i].position <= script->position)
                script->memories.items[kept++] = script->memories.items[i];
            else
                rc_pool_free(script->memories.items[i].pool);
        script->memories.size = kept;
        script->transcript.size = script->position;
        rc_append(desk->pool, script->transcript, bytes, size);
    }
    script->position += size;
}

static void add_note(rc_task *task, rc_extent extent, rc_severity severity, const char *code,
                     const char *message) {
    rc_note note = {extent, severity, code, rc_format(task->pool, "%s", message), NULL, 0};
    rc_push(task->pool, task->notes, note);
}

/* NULL for a blank line. */
static const rc_reply *interpret(rc_task *task, rc_extent words) {
    rc_script *script = task->desk->script;
    const rc_reply *reply =
        rc_interpret_line(script->interpreter, task->draft->content.bytes.items + words.start,
                          words.end - words.start, script->line);
    if (reply && reply->status != RECOUNT_OK)
        add_note(task, words, RC_SEVERITY_ERROR, recount_status_word(reply->status), reply->message);
    for (size_t i = 0; reply && i < reply->warning_count; i++)
        add_note(task, words, RC_SEVERITY_WARNING, "warning", reply->warnings[i]);
    return reply;
}

/* ---- Queries */

static const char *write_marginals(rc_pool *pool, const recount_value *list) {
    const char *text = "";
    for (size_t i = 0; i < RC_MIN(recount_value_size(list), MOST_ITEMS_SHOWN); i++) {
        const recount_value *item = recount_value_item(list, i);
        const char *name = rc_text_field(item, "name"), *share = rc_word_share(pool, item);
        text = rc_format(pool, "%s%s: %s\n", text,
                         name ? name : rc_format(pool, "%.0f", rc_real_field(item, "variable")),
                         share ? share : "no share");
    }
    return text;
}

static rc_finding word_list(rc_pool *pool, const rc_reply *reply, const char *key) {
    const recount_value *list = recount_value_field(reply->value, key);
    size_t size = recount_value_size(list);
    const char *text = strcmp(key, "marginals") == 0 ? write_marginals(pool, list) : NULL;
    const char *title = rc_format(pool, "%zu %.*s%s", size, (int)strlen(key) - (size == 1), key,
                                  rc_boolean_field(reply->value, "all") ? ", and no more" : "");
    if (!text && size > 0)
        text = rc_format(pool, "The first:\n%s",
                         rc_sample_text(pool, reply->session, recount_value_item(list, 0),
                                        recount_value_item(recount_value_field(reply->value, "values"), 0)));
    return (rc_finding){.title = title, .detail = text ? rc_format(pool, "%s\n%s", title, text) : title};
}

static rc_finding word_reasons(rc_pool *pool, const recount_value *answer) {
    const recount_value *list = recount_value_field(answer, "constraints");
    const char *claim = rc_text_field(answer, "claim");
    size_t size = recount_value_size(list);
    const char *title =
        rc_boolean_field(answer, "proved")
            ? rc_format(pool, "%s, because of %zu constraint%s", claim, size, size == 1 ? "" : "s")
        : strcmp(claim, "redundant") == 0 ? "not redundant"
                                          : "possible";
    const char *detail = title;
    for (size_t i = 0; i < RC_MIN(size, MOST_ITEMS_SHOWN); i++)
        detail = rc_format(pool, "%s\n%s", detail, rc_text_field(recount_value_item(list, i), "text"));
    return (rc_finding){.title = title, .detail = detail};
}

static rc_finding word_reply(rc_pool *pool, recount_session *session, const rc_reply *reply) {
    const char *name = reply->command->name;
    if (strcmp(name, "count") == 0)
        return rc_word_count(pool, reply->value, rc_session_is(session, "weighted"));
    if (!rc_boolean_field(reply->value, "complete"))
        return rc_word_stop(pool, reply->value);
    if (strcmp(name, "why") == 0)
        return word_reasons(pool, reply->value);
    if (strcmp(name, "solve") != 0)
        return word_list(pool, reply,
                         strcmp(name, "sample") == 0      ? "samples"
                         : strcmp(name, "enumerate") == 0 ? "models"
                                                          : "marginals");
    const char *verdict = rc_boolean_field(reply->value, "satisfiable") ? "satisfiable" : "unsatisfiable";
    return (rc_finding){.title = verdict, .detail = verdict};
}

static rc_finding copy_finding(rc_pool *pool, rc_finding finding) {
    const char **texts[] = {&finding.brief, &finding.title, &finding.detail, &finding.count};
    for (size_t i = 0; i < RC_COUNT_OF(texts); i++)
        if (*texts[i])
            *texts[i] = rc_format(pool, "%s", *texts[i]);
    return finding;
}

static rc_finding ask(rc_task *task, rc_extent words) {
    rc_desk *desk = task->desk;
    rc_script *script = desk->script;
    char *line = rc_duplicate_text(task->scratch, task->draft->content.bytes.items + words.start,
                                   words.end - words.start);
    for (size_t i = 0; i < script->memories.size; i++) {
        memory *m = &script->memories.items[i];
        if (m->position == script->position && m->used != script->serial && strcmp(m->line, line) == 0) {
            m->used = script->serial;
            return copy_finding(task->pool, m->finding);
        }
    }
    const rc_reply *reply = interpret(task, words);
    if (reply->status != RECOUNT_OK)
        return (rc_finding){.brief = "no count",
                            .title = "no answer",
                            .detail = rc_format(task->pool, "%s", reply->message),
                            .failed = true};
    rc_finding finding = word_reply(task->scratch, desk->session, reply);
    if (reply->warning_count == 0 && !rc_task_is_cancelled(task)) {
        rc_pool *pool = rc_pool_new(desk->pool);
        memory m = {pool, script->position, rc_format(pool, "%s", line), copy_finding(pool, finding),
                    script->serial};
        rc_push(desk->pool, script->memories, m);
    }
    return copy_finding(task->pool, finding);
}

/* ---- Other lines */

typedef struct loaded {
    rc_task *task;
    rc_words words;
} loaded;

/* Fails for a malformed path, which the interpreter will report. */
static void stamp_file(void *context) {
    loaded *l = context;
    rc_word word = {"", 0};
    while (rc_words_next(&l->words, &word))
        continue;
    rc_pool *pool = l->task->pool;
    const char *path = rc_word_text(pool, word), *folder = l->task->desk->folder;
    if (rc_word_starts(word, '~'))
        path = rc_path_from_home(pool, path);
    if (folder && path[0] != '/')
        path = rc_format(pool, "%s/%s", folder, path);
    rc_push(pool, l->task->files, rc_stamp_of(path));
}

static void carry_out(rc_task *task, const rc_command *command, rc_extent words) {
    rc_script *script = task->desk->script;
    const char *bytes = task->draft->content.bytes.items, *name = command ? command->name : "";
    if (strcmp(name, "save") == 0) {
        add_note(task, words, RC_SEVERITY_INFO, "save", "In an editor, save is not carried out.");
        return;
    }
    size_t files = task->files.size;
    if (strcmp(name, "load") == 0)
        (void)rc_protect(stamp_file, &(loaded){task, {bytes + words.start, bytes + words.end}},
                         &(rc_error){0});
    const rc_reply *reply = interpret(task, words);
    if (!reply || reply->status != RECOUNT_OK)
        return;
    script->options_changed |= strcmp(name, "set") == 0;
    script->quit = reply->last;
    record(task->desk, bytes + words.start, words.end - words.start);
    record(task->desk, "\n", 1);
    for (; files < task->files.size; files++)
        record(task->desk, task->files.items[files].marks, sizeof task->files.items[files].marks);
}

static void finish(rc_task *task) {
    const rc_script *script = task->desk->script;
    const recount_session *session = task->desk->session;
    int32_t variables = (int32_t)RC_MIN(recount_size(session, RECOUNT_VARIABLES), MOST_NAMED_VARIABLES);
    for (int32_t variable = 1; variable <= variables; variable++)
        if (recount_name_of(session, variable))
            rc_push(task->pool, task->names, rc_format(task->pool, "%s", recount_name_of(session, variable)));
    task->finding = script->last_count;
    if (script->last_count.detail)
        task->finding.detail =
            rc_format(task->pool, "The script's last count: %s", script->last_count.detail);
    else
        task->finding = (rc_finding){.brief = "no count", .detail = "The script has no count."};
}

void rc_work_script(rc_task *task) {
    /* If this task fails, the script ends here. */
    task->finished = true;
    if (!task->desk->script || task->desk->script->serial != task->draft->serial)
        start_over(task);
    rc_script *script = task->desk->script;
    const rc_content *content = &task->draft->content;
    script->task = task;
    rc_require(task->desk->session, recount_on_import(task->desk->session, rc_task_import, task));
    while (!script->quit && script->line < content->starts.size) {
        if (rc_task_is_cancelled(task)) {
            task->finding =
                (rc_finding){.brief = "cancelled", .detail = "The script was cancelled.", .stopped = true};
            return;
        }
        rc_extent words = rc_script_words(content, script->line++);
        const rc_command *command =
            rc_line_command(content->bytes.items + words.start, words.end - words.start);
        if (command && command->kind == RC_COMMAND_QUERY) {
            task->part = script->part++;
            task->finding = strcmp(command->name, "compile") != 0
                                ? ask(task, words)
                                : (rc_finding){.title = "not carried out",
                                               .detail = "In an editor, compile is not carried out."};
            if (strcmp(command->name, "count") == 0)
                script->last_count = task->finding;
            task->finished = false;
            return;
        }
        carry_out(task, command, words);
    }
    finish(task);
}
