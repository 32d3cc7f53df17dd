#include "cli/flags.h"

#include "base/error.h"
#include "base/suggest.h"
#include "cli/console/listing.h"
#include "cli/peer_flags.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

#include <string.h>

enum { ONE_SHOT = RC_FOR_COUNT | RC_FOR_SAMPLE | RC_FOR_ENUMERATE | RC_FOR_COMPILE };

static const struct {
    const char *name, *value, *help;
    unsigned scopes;
} own_flags[RC_FLAG_COUNT] = {
    [RC_FLAG_OUTPUT] = {"output", "FORM", "approxmc (the default), competition or json", RC_FOR_COUNT},
    [RC_FLAG_SAMPLES] = {"samples", "N", "how many samples (default 500)", RC_FOR_SAMPLE},
    [RC_FLAG_SAMPLEOUT] = {"sampleout", "FILE", "write the samples to this file", RC_FOR_SAMPLE},
    [RC_FLAG_LIMIT] = {"limit", "N", "list at most so many (default all)", RC_FOR_ENUMERATE},
    [RC_FLAG_FORMAT] = {"format", "WORD", "d4 (the default) or c2d", RC_FOR_COMPILE},
    [RC_FLAG_OUT] = {"out", "FILE", "write the circuit to this file, whole or not at all", RC_FOR_COMPILE},
    [RC_FLAG_PROJECT] = {"project", "WHICH",
                         "named or all: these variables, in place of the file's projection", ONE_SHOT},
    [RC_FLAG_VERB] = {"verb", "N", "1 also reports the guarantee and the work done; 2 each phase too",
                      ONE_SHOT},
    [RC_FLAG_SOCKET] = {"socket", "PATH", "listen on a Unix socket, with one session per connection",
                        RC_FOR_SERVE},
    [RC_FLAG_JOURNAL] = {"journal", "FILE", "restore the session from this file, and record every edit in it",
                         RC_FOR_SERVE},
};

/* The letters of ApproxMC and UniGen, and -n. */
static const struct {
    const char *name;
    char letter;
    unsigned except; /* the scopes in which the letter is not this */
} letters[] = {{"epsilon", 'e', 0},
               {"delta", 'd', 0},
               {"seed", 's', 0},
               {"verb", 'v', 0},
               {"samples", 'n', RC_FOR_ENUMERATE},
               {"limit", 'n', 0},
               {"help", 'h', 0}};

typedef struct parser {
    rc_pool *pool;
    rc_flag_scope scope;
    char **next, **end;
    const recount_value *description;
    rc_flags *flags;
} parser;

__attribute__((noreturn)) static void fail_unknown(const parser *reading, const char *argument,
                                                   rc_word name) {
    rc_suggestion suggestion = rc_suggestion_for(name.text, name.size);
    for (size_t i = 0; i < RC_FLAG_COUNT; i++)
        if (own_flags[i].scopes & reading->scope)
            rc_suggestion_offer(&suggestion, own_flags[i].name);
    rc_option_suggest(reading->description, &suggestion);
    int size = (int)strcspn(argument, "=");
    if (suggestion.best)
        rc_fail(RECOUNT_ERROR_OPTION, "unknown flag %.*s; did you mean --%s?", size, argument,
                suggestion.best);
    rc_fail(RECOUNT_ERROR_OPTION, "unknown flag %.*s; --help lists the flags", size, argument);
}

/* The flag's long name; `*value` is what is attached to it, or NULL. */
static rc_word split_flag(rc_flag_scope scope, const char *argument, const char **value) {
    bool is_long = argument[1] == '-';
    const char *attached = argument + 2 + (argument[2] == '=');
    /* -e0.1 has a value attached, but -epsilon is a long flag that lacks a dash. */
    bool lacks_dash = strspn(argument + 2, "abcdefghijklmnopqrstuvwxyz") > 0;
    for (size_t i = 0; !is_long && !lacks_dash && i < RC_COUNT_OF(letters); i++)
        if (letters[i].letter == argument[1] && !(letters[i].except & scope)) {
            *value = argument[2] ? attached : NULL;
            return (rc_word){letters[i].name, strlen(letters[i].name)};
        }
    const char *name = argument + 1 + is_long, *equals = strchr(name, '=');
    *value = equals ? equals + 1 : NULL;
    return (rc_word){name, strcspn(name, "=")};
}

static const char *take_value(parser *reading, const char *argument) {
    if (reading->next == reading->end)
        rc_fail(RECOUNT_ERROR_OPTION, "%s needs a value", argument);
    return *reading->next++;
}

static const char *take_switch(parser *reading) {
    bool given = reading->next < reading->end && rc_switch_of(*reading->next) != RC_NO_SWITCH;
    return given ? *reading->next++ : "on";
}

static void read_peer_flag(parser *reading, const char *argument, rc_word name, const char *value) {
    const rc_peer_flag *flag = rc_peer_flag_find(reading->scope, name);
    if (!flag)
        fail_unknown(reading, argument, name);
    if (!value && rc_peer_flag_takes_value(flag))
        value = take_value(reading, argument);
    rc_peer_flag_apply(reading->pool, flag, name, value, reading->flags);
}

static void read_flag(parser *reading, const char *argument) {
    const char *value;
    rc_word name = split_flag(reading->scope, argument, &value);
    if (rc_word_is(name, "help")) {
        reading->flags->help = true;
        return;
    }
    for (size_t i = 0; i < RC_FLAG_COUNT; i++)
        if ((own_flags[i].scopes & reading->scope) && rc_word_is(name, own_flags[i].name)) {
            reading->flags->values[i] = value ? value : take_value(reading, argument);
            return;
        }
    if (!reading->description)
        reading->description = rc_description(reading->pool);
    const recount_value *option = rc_option_find(reading->description, name.text, name.size);
    if (!option) {
        read_peer_flag(reading, argument, name, value);
        return;
    }
    if (!value)
        value = rc_option_is_switch(option) ? take_switch(reading) : take_value(reading, argument);
    if (rc_word_is(name, "threads") && strcmp(value, "-1") == 0) /* Ganak's word for it */
        value = "auto";
    rc_push(reading->pool, reading->flags->settings, (rc_setting){rc_text_field(option, "name"), value});
}

/* The flags with which clients start other SMT solvers. Z3's time-outs are in seconds and milliseconds. */
static bool read_solver_flag(parser *reading, const char *argument) {
    static const char *const idle[] = {"-smt2", "--smt2", "-in", "-i", "--incremental"};
    for (size_t i = 0; i < RC_COUNT_OF(idle); i++)
        if (strcmp(argument, idle[i]) == 0)
            return true;
    if ((argument[1] != 'T' && argument[1] != 't') || argument[2] != ':')
        return false;
    const char *seconds = rc_format(reading->pool, "%s%s", argument + 3, argument[1] == 't' ? "e-3" : "");
    rc_push(reading->pool, reading->flags->settings, (rc_setting){"timeout", seconds});
    return true;
}

void rc_flags_take_file(rc_flags *flags, const char *path) {
    if (flags->file)
        rc_fail(RECOUNT_ERROR_OPTION, "one file at a time, not both '%s' and '%s'", flags->file, path);
    flags->file = path;
}

static void read_file(const parser *reading, const char *argument) {
    if (reading->scope == RC_FOR_SERVE)
        rc_fail(RECOUNT_ERROR_OPTION, "unexpected '%s'; a session gets its file from the command 'load'",
                argument);
    rc_flags_take_file(reading->flags, argument);
}

void rc_flags_read(rc_pool *pool, rc_flag_scope scope, int argc, char **argv, rc_flags *flags) {
    parser reading = {.pool = pool, .scope = scope, .next = argv, .end = argv + argc, .flags = flags};
    for (bool only_files = false; reading.next < reading.end && !flags->help;) {
        const char *argument = *reading.next++;
        if (only_files || argument[0] != '-' || !argument[1])
            read_file(&reading, argument);
        else if (strcmp(argument, "--") == 0)
            only_files = true;
        else if (scope != RC_FOR_SMT || !read_solver_flag(&reading, argument))
            read_flag(&reading, argument);
    }
}

const char *rc_flags_setting(const rc_flags *flags, const char *key) {
    for (size_t i = flags->settings.size; i-- > 0;)
        if (strcmp(flags->settings.items[i].key, key) == 0)
            return flags->settings.items[i].value;
    return NULL;
}

uint64_t rc_flags_number(const rc_flags *flags, rc_flag flag, uint64_t otherwise) {
    const char *value = flags->values[flag];
    uint64_t number = otherwise;
    if (value && (!rc_word_number((rc_word){value, strlen(value)}, &number) || number > INT64_MAX))
        rc_fail(RECOUNT_ERROR_OPTION, "--%s takes a whole number, not '%s'", own_flags[flag].name, value);
    return number;
}

void rc_flags_apply(const rc_flags *flags, recount_session *session) {
    for (size_t i = 0; i < flags->settings.size; i++) {
        recount_status status =
            recount_set(session, flags->settings.items[i].key, flags->settings.items[i].value);
        if (status != RECOUNT_OK)
            rc_fail(status == RECOUNT_ERROR_LIMIT ? RECOUNT_ERROR_OPTION : status, "%s",
                    recount_message(session));
    }
}

static const char *spell_flag(rc_pool *pool, const char *name, const char *value) {
    for (size_t i = 0; i < RC_COUNT_OF(letters); i++)
        if (strcmp(letters[i].name, name) == 0)
            return rc_format(pool, "-%c, --%s %s", letters[i].letter, name, value);
    return rc_format(pool, "    --%s %s", name, value);
}

void rc_flags_print_help(rc_pool *pool, rc_flag_scope scope) {
    enum { FLAG_COLUMNS = 28 };
    rc_terminal out = rc_terminal_of(stdout);
    puts("\nFlags:");
    for (size_t i = 0; i < RC_FLAG_COUNT; i++)
        if (own_flags[i].scopes & scope)
            rc_list_entry(pool, &out, FLAG_COLUMNS, spell_flag(pool, own_flags[i].name, own_flags[i].value),
                          own_flags[i].help);
    if (scope == RC_FOR_SMT) {
        rc_list_entry(pool, &out, FLAG_COLUMNS, "-smt2, -in, --incremental",
                      "ignored, to stand in for another solver");
        rc_list_entry(pool, &out, FLAG_COLUMNS, "-T:SECONDS, -t:MS", "Z3's spellings of the time-out");
    }
    rc_list_entry(pool, &out, FLAG_COLUMNS, spell_flag(pool, "help", ""), "show this");
    puts("\nOptions:");
    const recount_value *options = recount_value_field(rc_description(pool), "options");
    for (size_t i = 0; i < recount_value_size(options); i++) {
        const recount_value *option = recount_value_item(options, i);
        const char *value = recount_value_field(option, "choices") ? "WORD" : "N";
        rc_list_entry(
            pool, &out, FLAG_COLUMNS,
            spell_flag(pool, rc_text_field(option, "name"), rc_option_is_switch(option) ? "[on|off]" : value),
            rc_option_help(pool, option));
    }
    if (scope & (RC_FOR_COUNT | RC_FOR_SAMPLE))
        puts("\nThe flags of ApproxMC, UniGen, Ganak and the competition work too; see 'man recount'.");
}
