#include "cli/repl/complete.h"

#include "proto/line/commands.h"
#include "proto/line/options.h"
#include "proto/line/text/json.h"
#include "proto/line/text/words.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct search {
    rc_pool *pool;
    const recount_session *session;
    rc_word word;                  /* the part of the line that is replaced */
    const char *typed;             /* its text without quotes */
    RC_VECTOR(const char *) texts; /* of the candidates, likewise */
    bool quoted;                   /* some candidate is */
    rc_completion found;
} search;

/* The word may stop in the middle of its quotes. */
static void aim_at(search *looking, rc_word word) {
    looking->word = word;
    char *text = rc_new(looking->pool, char, word.size + 1);
    looking->typed = text;
    bool quoted = rc_word_starts(word, '"');
    for (size_t i = 0; i < word.size; i++) {
        if (word.text[i] == '"')
            continue;
        i += quoted && word.text[i] == '\\' && i + 1 < word.size;
        *text++ = word.text[i];
    }
}

static bool matches(const search *looking, const char *text) {
    return text && strncasecmp(text, looking->typed, strlen(looking->typed)) == 0;
}

static char *in_quotes(rc_pool *pool, const char *text, bool closed) {
    rc_chars word = {0};
    rc_json_text(&(rc_json){pool, &word}, text);
    return rc_duplicate_text(pool, word.items, word.size - !closed);
}

static void add(search *looking, const char *text, const char *label, bool quoted, bool unfinished) {
    const char *word = quoted ? in_quotes(looking->pool, text, !unfinished) : text;
    looking->quoted |= quoted;
    rc_push(looking->pool, looking->texts, text);
    rc_push(looking->pool, looking->found.candidates, (rc_candidate){word, label ? label : word, unfinished});
}

static void offer_word(search *looking, const char *word) {
    if (matches(looking, word) && !rc_word_starts(looking->word, '"'))
        add(looking, word, NULL, false, strchr("=(", word[strlen(word) - 1]) != NULL);
}

static void offer_commands(search *looking) {
    for (size_t i = 0; i < rc_command_count; i++)
        offer_word(looking, rc_commands[i].name);
}

static void offer_keys(search *looking, const char *suffix) {
    const recount_value *options = recount_value_field(rc_description(looking->pool), "options");
    for (size_t i = 0; i < recount_value_size(options); i++)
        offer_word(looking, rc_format(looking->pool, "%s%s",
                                      rc_text_field(recount_value_item(options, i), "name"), suffix));
}

static void offer_choices(search *looking, rc_word key) {
    const recount_value *option = rc_option_find(rc_description(looking->pool), key.text, key.size);
    const recount_value *choices = recount_value_field(option, "choices");
    for (size_t i = 0; i < recount_value_size(choices); i++)
        offer_word(looking, recount_value_text(recount_value_item(choices, i)));
}

static void offer_names(search *looking) {
    int32_t variables = (int32_t)recount_size(looking->session, RECOUNT_VARIABLES);
    for (int32_t variable = 1; variable <= variables; variable++) {
        const char *name = recount_name_of(looking->session, variable);
        if (matches(looking, name))
            add(looking, name, NULL, rc_name_needs_quotes(name), false);
    }
}

static void close_folder(void *slot) {
    if (*(DIR **)slot)
        closedir(*(DIR **)slot);
}

static bool path_needs_quotes(const char *path) {
    rc_words words = {path, path + strlen(path)};
    rc_word word;
    return !rc_words_next(&words, &word) || word.size < strlen(path) || strchr(path, '"');
}

static void offer_paths(search *looking) {
    const char *slash = strrchr(looking->typed, '/'), *start = slash ? slash + 1 : looking->typed;
    const char *folder = rc_duplicate_text(looking->pool, looking->typed, (size_t)(start - looking->typed));
    const char *real = rc_word_starts(looking->word, '~') ? rc_path_from_home(looking->pool, folder) : folder;
    DIR **entries = rc_allocate_owner(looking->pool, sizeof(DIR *), close_folder);
    *entries = opendir(*real ? real : ".");
    for (const struct dirent *entry; *entries && (entry = readdir(*entries));) {
        const char *name = entry->d_name;
        if (strncmp(name, start, strlen(start)) != 0 || (name[0] == '.' && start[0] != '.'))
            continue;
        struct stat file;
        bool is_folder = fstatat(dirfd(*entries), name, &file, 0) == 0 && S_ISDIR(file.st_mode);
        const char *label = rc_format(looking->pool, "%s%s", name, is_folder ? "/" : "");
        bool quoted = rc_word_starts(looking->word, '"') ||
                      path_needs_quotes(rc_format(looking->pool, "%s%s", folder, label));
        add(looking, rc_format(looking->pool, "%s%s", quoted ? real : folder, label), label, quoted,
            is_folder);
    }
}

static void offer_in_option(search *looking, rc_word key, rc_word value) {
    if (!rc_word_is(key, "vars")) {
        aim_at(looking, value);
        offer_choices(looking, key);
        return;
    }
    for (rc_word item; rc_word_split(&value, ',', &item);)
        continue;
    aim_at(looking, value);
    offer_names(looking);
}

static void offer_literals(search *looking, const rc_command *command) {
    rc_word word = looking->word, key;
    if (command->kind == RC_COMMAND_QUERY && rc_word_split(&word, '=', &key)) {
        offer_in_option(looking, key, word);
        return;
    }
    bool negated = rc_word_starts(word, '-');
    while (rc_word_starts(word, '-') || rc_word_starts(word, '('))
        word = rc_word_tail(word);
    aim_at(looking, word);
    offer_names(looking);
    /* Names come first: with nothing typed, options would bury them. */
    if (negated || (word.size == 0 && looking->texts.size > 0))
        return;
    if (command->kind == RC_COMMAND_QUERY)
        offer_keys(looking, "=");
    if (strcmp(command->name, "marginals") == 0)
        offer_word(looking, "vars=");
    if (strcmp(command->name, "compile") == 0) {
        offer_word(looking, "format=");
        offer_word(looking, "to=");
    }
    if (strcmp(command->name, "why") == 0)
        offer_word(looking, "redundant=");
    if (strcmp(command->name, "project") == 0) {
        offer_word(looking, "all");
        offer_word(looking, "named");
        offer_word(looking, "none");
    }
}

/* A name may follow an operator without a blank, and in UVL needs quotes for any punctuation. */
static void offer_in_constraint(search *looking) {
    rc_word word = looking->word;
    const char *quote = memchr(word.text, '"', word.size);
    for (size_t i = quote ? (size_t)(quote - word.text) : word.size; i-- > 0;)
        if (strchr("!&|(,<=>", word.text[i])) {
            aim_at(looking, (rc_word){word.text + i + 1, word.size - i - 1});
            break;
        }
    int32_t variables = (int32_t)recount_size(looking->session, RECOUNT_VARIABLES);
    for (int32_t variable = 1; variable <= variables; variable++) {
        const char *name = recount_name_of(looking->session, variable);
        if (matches(looking, name))
            add(looking, name, NULL, rc_name_needs_quotes_in_uvl(name), false);
    }
    if (looking->word.size == 0)
        return;
    offer_word(looking, "atmost(");
    offer_word(looking, "atleast(");
    offer_word(looking, "exactly(");
}

/* `position` counts the words between the command and the one that is completed. */
static void offer_operands(search *looking, const rc_command *command, int position, rc_word before) {
    if (!command || (command->most != RC_ANY_NUMBER && position >= command->most))
        return;
    if (command->operands == RC_OPERANDS_VARIABLES && (position == 0 || command->most == RC_ANY_NUMBER))
        offer_literals(looking, command);
    else if (command->operands == RC_OPERANDS_CONSTRAINT)
        offer_in_constraint(looking);
    else if (command->operands == RC_OPERANDS_PATH)
        offer_paths(looking);
    else if (command->operands == RC_OPERANDS_COMMAND)
        offer_commands(looking);
    else if (command->operands == RC_OPERANDS_OPTION && position == 0)
        offer_keys(looking, "");
    else if (command->operands == RC_OPERANDS_OPTION)
        offer_choices(looking, before);
}

static const char *shared_start(const search *looking) {
    const char *first = looking->texts.items[0];
    size_t size = strlen(first);
    for (size_t i = 1; i < looking->texts.size; i++) {
        size_t same = 0;
        while (same < size && first[same] == looking->texts.items[i][same])
            same++;
        size = same;
    }
    size = rc_utf8_prefix(first, strlen(first), size);
    if (size <= strlen(looking->typed))
        return NULL;
    const char *shared = rc_duplicate_text(looking->pool, first, size);
    return looking->quoted ? in_quotes(looking->pool, shared, false) : shared;
}

static int by_label(const void *a, const void *b) {
    return strverscmp(((const rc_candidate *)a)->label, ((const rc_candidate *)b)->label);
}

rc_completion rc_complete(rc_pool *pool, const recount_session *session, const char *line, size_t size) {
    search looking = {.pool = pool, .session = session};
    rc_words words = {line, line + size};
    rc_word word, before = {0}, last = {words.end, 0};
    const rc_command *command = NULL;
    int position = -1;
    while (rc_words_next(&words, &word)) {
        if (words.at == words.end)
            last = word;
        else if (position >= 0 || !rc_word_starts(word, '@'))
            command = position++ < 0 ? rc_command_find(word.text, word.size) : command;
        before = words.at == words.end ? before : word;
    }
    aim_at(&looking, last);
    bool in_comment = words.at < words.end;
    if (!in_comment && position < 0)
        offer_commands(&looking);
    else if (!in_comment)
        offer_operands(&looking, command, position, before);
    looking.found.start = (size_t)(looking.word.text - line);
    if (looking.texts.size > 1) {
        looking.found.shared = shared_start(&looking);
        qsort(looking.found.candidates.items, looking.found.candidates.size, sizeof(rc_candidate), by_label);
    }
    return looking.found;
}
