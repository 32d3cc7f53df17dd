#include "proto/lsp/model/preferences.h"

#include "base/suggest.h"
#include "base/yaml.h"
#include "proto/line/options.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* The first RC_SESSION_OPTIONS are the library's. */
static const char *const keys[] = {"timeout", "epsilon", "delta",  "method", "seed",      "threads",
                                   "memory",  "figures", "shares", "dead",   "redundant", NULL};

static const rc_preferences defaults = {
    .options = {"60"}, .lenses = true, .hints = true, .shares = true, .dead = true, .redundant = true};

typedef struct change {
    rc_pool *pool;
    rc_preferences preferences;
    const char *key, *value;
    const char *folder;
} change;

static void close_session(void *block) { recount_close(*(recount_session **)block); }

static void set_options(recount_session *session, const rc_preferences *preferences) {
    for (size_t i = 0; i < RC_SESSION_OPTIONS; i++) {
        const char *value = preferences->options[i];
        recount_status status = *value ? recount_set(session, keys[i], value) : RECOUNT_OK;
        if (status != RECOUNT_OK)
            rc_fail(status, "%s", recount_message(session));
    }
}

recount_session *rc_preferences_session(rc_pool *pool, const rc_preferences *preferences) {
    recount_session **session = rc_allocate_owner(pool, sizeof *session, close_session);
    *session = recount_open();
    if (!*session)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    set_options(*session, preferences);
    return *session;
}

void rc_preferences_restore(rc_pool *scratch, recount_session *session, const rc_preferences *preferences) {
    const recount_value *options = recount_value_field(rc_description(scratch), "options");
    recount_status status = RECOUNT_OK;
    for (size_t i = 0; i < recount_value_size(options) && status == RECOUNT_OK; i++) {
        const recount_value *option = recount_value_item(options, i);
        status = recount_set(session, rc_text_field(option, "name"), rc_text_field(option, "default"));
    }

    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(session));
    set_options(session, preferences);
}

static void set_option(change *c, size_t index) {
    if (*c->value == '\0' || strlen(c->value) >= RC_OPTION_SIZE)
        rc_fail(RECOUNT_ERROR_OPTION, "%s does not take \"%s\"", c->key, c->value);
    rc_preferences trial = c->preferences;
    memset(trial.options[index], 0, RC_OPTION_SIZE);
    memcpy(trial.options[index], c->value, strlen(c->value));
    rc_preferences_session(c->pool, &trial);
    c->preferences = trial;
}

static void set_figures(change *c) {
    bool both = strcasecmp(c->value, "both") == 0;
    bool lenses = both || strcasecmp(c->value, "lenses") == 0,
         hints = both || strcasecmp(c->value, "hints") == 0;
    if (!lenses && !hints && rc_switch_of(c->value) != RC_SWITCH_OFF)
        rc_fail(RECOUNT_ERROR_OPTION, "figures is both, lenses, hints or off, not \"%s\"", c->value);
    c->preferences.lenses = lenses;
    c->preferences.hints = hints;
}

static void set_switch(const change *c, bool *setting) {
    if (rc_switch_of(c->value) == RC_NO_SWITCH)
        rc_fail(RECOUNT_ERROR_OPTION, "%s is true or false, not \"%s\"", c->key, c->value);
    *setting = rc_switch_of(c->value) == RC_SWITCH_ON;
}

static void set_one(void *context) {
    change *c = context;
    bool *const switches[] = {&c->preferences.shares, &c->preferences.dead, &c->preferences.redundant};
    rc_suggestion nearest = rc_suggestion_for(c->key, strlen(c->key));
    size_t index = 0;
    while (keys[index] && strcmp(keys[index], c->key) != 0)
        rc_suggestion_offer(&nearest, keys[index++]);
    if (!keys[index] && nearest.best)
        rc_fail(RECOUNT_ERROR_OPTION, "unknown setting \"%s\"; did you mean \"%s\"?", c->key, nearest.best);
    if (!keys[index])
        rc_fail(RECOUNT_ERROR_OPTION, "unknown setting \"%s\"", c->key);
    if (index < RC_SESSION_OPTIONS)
        set_option(c, index);
    else if (index == RC_SESSION_OPTIONS)
        set_figures(c);
    else
        set_switch(c, switches[index - RC_SESSION_OPTIONS - 1]);
}

/* If the body fails, the preferences get its message and nothing else. */
static void attempt(void (*body)(void *context), change c, rc_preferences *preferences) {
    rc_error error = {.message = "out of memory"};
    c.pool = rc_pool_root();
    c.preferences = *preferences;
    if (c.pool && rc_protect(body, &c, &error) == RECOUNT_OK)
        *preferences = c.preferences;
    else
        (void)snprintf(preferences->problem, sizeof preferences->problem, "%s", error.message);
    rc_pool_free(c.pool);
}

static const char *spelling_of(const json_t *value, char number[RC_OPTION_SIZE]) {
    if (json_is_integer(value))
        (void)snprintf(number, RC_OPTION_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else
        (void)snprintf(number, RC_OPTION_SIZE, "%.15g", json_real_value(value));
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    return json_is_number(value) ? number : json_is_string(value) ? json_string_value(value) : "...";
}

rc_preferences rc_preferences_from_editor(const json_t *settings) {
    rc_preferences preferences = defaults;
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)settings, key, value) {
        char number[RC_OPTION_SIZE];
        bool editors_own = strcmp(key, "path") == 0 || strcmp(key, "trace") == 0;
        if (!editors_own && !json_is_null(value))
            attempt(set_one, (change){.key = key, .value = spelling_of(value, number)}, &preferences);
    }
    return preferences;
}

static char *nearest_file(rc_pool *pool, const char *folder) {
    for (const char *end = folder + strlen(folder); end; end = memrchr(folder, '/', (size_t)(end - folder))) {
        char *path = rc_format(pool, "%.*s/.recount.yaml", (int)(end - folder), folder);
        struct stat file;
        if (stat(path, &file) == 0 && S_ISREG(file.st_mode))
            return path;
    }
    return NULL;
}

static void read_file(void *context) {
    change *c = context;
    const char *path = nearest_file(c->pool, c->folder);
    if (!path)
        return;
    const rc_yaml *root = rc_yaml_read_file(c->pool, path);
    const char *known[RC_COUNT_OF(keys) + 1] = {"version"};
    memcpy(known + 1, keys, sizeof keys);
    const rc_yaml *version = rc_yaml_field(root, "version");
    if (version && strcmp(rc_yaml_text(version, "version"), "1") != 0)
        rc_yaml_fail(version, "this recount reads settings of version 1");
    rc_yaml_check_keys(root, "the settings", known);
    for (size_t i = 0; i < root->keys.size; i++) {
        rc_error error;
        c->key = root->keys.items[i]->text;
        c->value = rc_yaml_text(root->items.items[i], c->key);
        if (strcmp(c->key, "version") != 0 && rc_protect(set_one, c, &error) != RECOUNT_OK)
            rc_yaml_fail(root->items.items[i], "%s", error.message);
    }
}

void rc_preferences_read_file(rc_preferences *preferences, const char *folder) {
    attempt(read_file, (change){.folder = folder}, preferences);
}
