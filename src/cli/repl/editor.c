#include "cli/repl/editor.h"

#include "base/error.h"
#include "cli/repl/complete.h"

#include <errno.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HISTORY_LINES = 2000, LISTED_CANDIDATES = 120, COLUMN_GAP = 2 };

struct rc_editor {
    rc_pool *pool, *scratch;
    rc_terminal terminal;
    const recount_session *session;
    EditLine *edit;
    History *history;
    char *history_path; /* or NULL */
    const char *prompt;
    char *line;
    bool discarded;
    unsigned char action; /* what the key being handled asks of libedit */
};

static rc_editor *editor_of(EditLine *edit) {
    void *editor = NULL;
    el_get(edit, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *prompt_of(EditLine *edit) { return editor_of(edit)->prompt; }

static void list_candidates(const rc_editor *editor, const rc_completion *found) {
    size_t count = RC_MIN(found->candidates.size, LISTED_CANDIDATES), widest = 0;
    const rc_candidate *candidates = found->candidates.items;
    for (size_t i = 0; i < count; i++)
        widest = RC_MAX(widest, rc_columns_of(candidates[i].label) + COLUMN_GAP);
    size_t across = RC_MAX(rc_terminal_width(&editor->terminal) / RC_MAX(widest, 1), 1),
           rows = (count + across - 1) / across;
    FILE *out = editor->terminal.file;
    fputc('\n', out);
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = row; i < count; i += rows) {
            rc_terminal_put(&editor->terminal, RC_INK_PLAIN, candidates[i].label);
            if (i + rows < count)
                fprintf(out, "%*s", (int)(widest - rc_columns_of(candidates[i].label)), "");
        }
        fputc('\n', out);
    }
    if (count < found->candidates.size)
        fprintf(out, "and %zu more\n", found->candidates.size - count);
}

static void complete_word(void *context) {
    rc_editor *editor = context;
    editor->scratch = rc_pool_new(editor->pool);
    const LineInfo *line = el_line(editor->edit);
    size_t size = (size_t)(line->cursor - line->buffer);
    const char *typed = rc_duplicate_text(editor->scratch, line->buffer, size);
    rc_completion found = rc_complete(editor->scratch, editor->session, typed, size);
    const char *word = found.shared;
    if (found.candidates.size == 1) {
        const rc_candidate *only = found.candidates.items;
        word = rc_format(editor->scratch, "%s%s", only->word, only->unfinished ? "" : " ");
    }
    size_t characters = mbstowcs(NULL, typed + found.start, 0);
    if (word && characters <= size && mbstowcs(NULL, word, 0) <= strlen(word)) {
        el_deletestr(editor->edit, (int)characters);
        el_insertstr(editor->edit, word);
        editor->action = CC_REFRESH;
    } else if (found.candidates.size > 0) {
        list_candidates(editor, &found);
        editor->action = CC_REDISPLAY;
    }
}

static unsigned char on_tab(EditLine *edit, int key) {
    (void)key;
    rc_editor *editor = editor_of(edit);
    editor->action = CC_REFRESH_BEEP;
    (void)rc_protect(complete_word, editor, &(rc_error){0});
    rc_pool_free(editor->scratch);
    editor->scratch = NULL;
    return editor->action;
}

static unsigned char on_control_c(EditLine *edit, int key) {
    (void)key;
    editor_of(edit)->discarded = true;
    return CC_EOF;
}

static void bind_keys(EditLine *edit) {
    static const char *const bindings[][2] = {
        {"^I", "recount-complete"},    {"^C", "recount-discard"},         {"^R", "em-inc-search-prev"},
        {"^W", "ed-delete-prev-word"}, {"\\e[3~", "ed-delete-next-char"}, {"\\e[1~", "ed-move-to-beg"},
        {"\\e[4~", "ed-move-to-end"},  {"\\e[1;5C", "em-next-word"},      {"\\e[1;5D", "ed-prev-word"}};
    el_set(edit, EL_EDITOR, "emacs");
    /* The narrow form of this call leaks its two texts. */
    el_wset(edit, EL_ADDFN, L"recount-complete", L"Complete the word", on_tab);
    el_wset(edit, EL_ADDFN, L"recount-discard", L"Discard the line", on_control_c);
    /* While a line is edited, Ctrl-C is a key and not a signal. */
    el_set(edit, EL_SETTY, "-d", "-intr", NULL);
    for (size_t i = 0; i < RC_COUNT_OF(bindings); i++)
        el_set(edit, EL_BIND, bindings[i][0], bindings[i][1], NULL);
}

static char *make_history_path(rc_pool *pool) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    char *path = NULL;
    if (state && state[0] == '/')
        path = rc_format(pool, "%s/recount/history", state);
    else if (home && home[0] == '/')
        path = rc_format(pool, "%s/.local/state/recount/history", home);
    for (char *slash = path; slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
    return path;
}

static History *load_history(const char *path) {
    History *lines = history_init();
    HistEvent event;
    if (lines) {
        history(lines, &event, H_SETSIZE, HISTORY_LINES);
        history(lines, &event, H_SETUNIQUE, 1);
    }
    if (lines && path)
        history(lines, &event, H_LOAD, path);
    return lines;
}

/* The file is read again each time, so that REPLs side by side keep each other's lines. */
static void remember(const rc_editor *editor, const char *line) {
    HistEvent event;
    history(editor->history, &event, H_ENTER, line);
    History *stored = editor->history_path ? load_history(editor->history_path) : NULL;
    if (!stored)
        return;
    history(stored, &event, H_ENTER, line);
    history(stored, &event, H_SAVE, editor->history_path);
    history_end(stored);
}

static void release_editor(void *block) {
    rc_editor *editor = block;
    if (editor->edit)
        el_end(editor->edit);
    if (editor->history)
        history_end(editor->history);
}

/* Only LC_CTYPE, which libedit needs to read UTF-8: numbers must not depend on the locale. */
static void use_character_set(rc_charset charset) {
    (void)setlocale(LC_CTYPE, "");
    if (charset == RC_UNICODE && strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        (void)setlocale(LC_CTYPE, "C.UTF-8");
}

rc_editor *rc_editor_new(rc_pool *pool, const rc_terminal *terminal, const recount_session *session) {
    use_character_set(terminal->charset);
    rc_editor *editor = rc_allocate_owner(pool, sizeof *editor, release_editor);
    *editor = (rc_editor){.pool = pool, .terminal = *terminal, .session = session};
    editor->history_path = make_history_path(pool);
    editor->history = load_history(editor->history_path);
    editor->edit = el_init("recount", stdin, terminal->file, stderr);
    if (!editor->history || !editor->edit)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    el_set(editor->edit, EL_CLIENTDATA, editor);
    el_set(editor->edit, EL_PROMPT, prompt_of);
    el_set(editor->edit, EL_SIGNAL, 1);
    el_set(editor->edit, EL_HIST, history, editor->history);
    bind_keys(editor->edit);
    el_source(editor->edit, NULL);
    return editor;
}

const char *rc_editor_read(rc_editor *editor, const char *prompt) {
    editor->prompt = prompt;
    editor->discarded = false;
    int size;
    const char *line = el_gets(editor->edit, &size);
    if (!line) {
        bool goes_on = editor->discarded || (size < 0 && errno == EINTR);
        fputs(goes_on ? "^C\n" : "\n", editor->terminal.file);
        return goes_on ? "" : NULL;
    }
    char *copy = rc_duplicate_text(editor->pool, line, strcspn(line, "\n"));
    rc_free(editor->line);
    editor->line = copy;
    if (copy[strspn(copy, " \t")])
        remember(editor, copy);
    return copy;
}
