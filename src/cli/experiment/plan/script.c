/* The key `script`. It is rehearsed on an empty formula, with every query cancelled, to find the mistakes
 * that no file would cure. */
#include "base/error.h"
#include "cli/experiment/plan/parts.h"
#include "proto/line/interpreter.h"
#include "proto/line/text/words.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct rehearsal {
    rc_experiment *experiment;
    recount_session *session;
    rc_interpreter *interpreter;
    const char *line;
    size_t kept_lines, kept_loads; /* up to the last row */
} rehearsal;

static void cancel_at_once(void *context, const rc_reply *request, recount_query *query) {
    (void)context;
    (void)request;
    recount_cancel(query);
}

static void try_option(rehearsal *self, rc_word key, rc_word value) {
    rc_pool *pool = self->experiment->pool;
    const char *text = rc_word_text(pool, value);
    if (recount_set(self->session, rc_duplicate_text(pool, key.text, key.size), text) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_OPTION, "%s", recount_message(self->session));
    if (rc_word_is(key, "timeout"))
        rc_note_timeout(self->experiment, text);
}

/* The interpreter would stop at the first variable that the empty formula lacks. */
static void try_options(rehearsal *self, const rc_command *command, rc_words words) {
    rc_word word, key;
    while (rc_words_next(&words, &word))
        if (rc_word_split(&word, '=', &key)) {
            if (!rc_word_is(key, "vars"))
                try_option(self, key, word);
        } else if (command->operands == RC_OPERANDS_OPTION && rc_words_next(&words, &key)) {
            try_option(self, word, key);
        }
}

/* False if the words are not one path, which the interpreter will explain. */
static bool note_load(rehearsal *self, rc_words words) {
    rc_pool *pool = self->experiment->pool;
    rc_word word;
    if (!rc_words_next(&words, &word) || rc_words_remain(&words))
        return false;
    const char *path = rc_word_text(pool, word);
    if (rc_word_starts(word, '~'))
        path = rc_path_from_home(pool, path);
    if (access(path, R_OK) != 0)
        rc_fail(RECOUNT_ERROR_FILE, "load: %s: %s", path, strerror(errno));
    rc_push(pool, self->experiment->loaded, path);
    return true;
}

static void rehearse(rehearsal *self, const rc_command *command, rc_words words) {
    if (command && strcmp(command->name, "load") == 0 && note_load(self, words))
        return;
    /* A term means nothing without the file's constants. */
    if (command && strcmp(command->name, "assert") == 0)
        return;
    const rc_reply *reply = rc_interpret_line(self->interpreter, self->line, strlen(self->line), 0);
    if (reply->status == RECOUNT_ERROR_SYNTAX || reply->status == RECOUNT_ERROR_OPTION ||
        reply->status == RECOUNT_ERROR_SCOPE)
        rc_fail(reply->status, "%s", reply->message);
    if (command && (command->kind == RC_COMMAND_QUERY || command->operands == RC_OPERANDS_OPTION))
        try_options(self, command, words);
}

static void add_line(void *context) {
    rehearsal *self = context;
    rc_experiment *experiment = self->experiment;
    rc_words words = {self->line, self->line + strlen(self->line)};
    rc_word first;
    if (!rc_words_next(&words, &first))
        return;
    if (rc_word_starts(first, '@'))
        (void)rc_words_next(&words, &first);
    const rc_command *command = rc_line_command(self->line, strlen(self->line));
    bool has_row = command && (command->kind == RC_COMMAND_QUERY || rc_word_is(first, "stats")) &&
                   !rc_word_is(first, "compile");
    if (command && command->kind != RC_COMMAND_EDIT && !has_row && !rc_word_is(first, "set"))
        rc_fail(RECOUNT_ERROR_SYNTAX, "'%s' has no place in an experiment", command->name);
    if (has_row && experiment->cubes > 1 && strcmp(command->name, "count") != 0)
        rc_fail(RECOUNT_ERROR_SYNTAX, "only counts can be added up, so '%s' does not go with cubes",
                command->name);
    rehearse(self, command, words);
    rc_push(experiment->pool, experiment->script, (rc_script_line){self->line, has_row});
    if (has_row) {
        rc_push(experiment->pool, experiment->steps, self->line);
        self->kept_lines = experiment->script.size;
        self->kept_loads = experiment->loaded.size;
    }
}

static void add_lines(rehearsal *self, const rc_yaml *node) {
    const char *text = rc_yaml_text(node, "a line of the script");
    if (node->folded)
        rc_yaml_fail(node, "YAML joins these lines into one; start them with `script: |`");
    rc_yaml place = *node;
    while (*text) {
        text = rc_text_skip_blanks(text);
        size_t size = strcspn(text, "\n");
        self->line = rc_duplicate_text(self->experiment->pool, text, rc_text_trim(text, size));
        text += size + (text[size] == '\n');
        if (node->literal) {
            place.line++;
            place.column = 1;
        }
        rc_error error;
        if (rc_protect(add_line, self, &error) != RECOUNT_OK)
            rc_yaml_fail(&place, "%s", error.message);
    }
}

void rc_read_script(rc_experiment *experiment, recount_session *session, const rc_yaml *script) {
    static const rc_yaml one_count = {.kind = RC_YAML_SCALAR, .text = "count"};
    rc_pool *pool = rc_pool_new(experiment->pool);
    rehearsal self = {.experiment = experiment,
                      .session = session,
                      .interpreter =
                          rc_interpreter_new(pool, session, &(rc_host){.query_starts = cancel_at_once})};
    const rc_yaml *parts = rc_yaml_list(pool, script ? script : &one_count, "script");
    for (size_t i = 0; i < parts->items.size; i++)
        add_lines(&self, parts->items.items[i]);
    if (experiment->steps.size == 0)
        rc_yaml_fail(parts, "the script asks nothing; add a query such as `count`");
    experiment->script.size = self.kept_lines;
    experiment->loaded.size = self.kept_loads;
    rc_pool_free(pool);
}
