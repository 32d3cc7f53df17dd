#include "proto/line/run/request.h"

#include "base/text.h"

#include <string.h>

rc_pool *rc_request_scratch(rc_request *request) {
    if (!request->scratch)
        request->scratch = rc_pool_new(request->pool);
    return request->scratch;
}

static void keep_warnings(void *context) {
    rc_request *request = context;
    const char *warning;
    for (size_t i = 0; (warning = recount_warning(request->session, i)); i++) {
        rc_pool *pool = rc_request_scratch(request);
        rc_push(pool, request->warnings, rc_duplicate_text(pool, warning, strlen(warning)));
    }
}

void rc_request_check(rc_request *request, recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(request->session));
    /* The call has taken effect, so its reply must say so even if memory is too short for the warnings. */
    if (recount_warning(request->session, 0))
        (void)rc_protect(keep_warnings, request, &(rc_error){0});
}

rc_word rc_request_word(rc_request *request) {
    rc_word word = {"", 0};
    (void)rc_words_next(&request->words, &word);
    return word;
}

char *rc_request_text(rc_request *request, rc_word word) {
    return rc_word_text(rc_request_scratch(request), word);
}

char *rc_request_name(rc_request *request, rc_word word) {
    if (!rc_utf8_is_valid(word.text, word.size))
        rc_fail(RECOUNT_ERROR_SYNTAX, "'%.*s' is not UTF-8; save the script as UTF-8 or UTF-16",
                RC_SHOWN(word));
    if (!rc_word_is_name(word))
        rc_fail(RECOUNT_ERROR_SYNTAX, "'%.*s' is no name; a name starts with a letter or _, or is quoted",
                RC_SHOWN(word));
    return rc_request_text(request, word);
}

void rc_request_will_wait(rc_request *request) {
    if (request->host.before_wait)
        request->host.before_wait(request->host.context);
}

const char *rc_request_path(rc_request *request) {
    return rc_request_path_of(request, rc_request_word(request));
}

const char *rc_request_path_of(rc_request *request, rc_word word) {
    const char *path = rc_request_text(request, word);
    if (!*path)
        rc_fail(RECOUNT_ERROR_SYNTAX, "the path is empty");
    rc_request_will_wait(request);
    if (rc_word_starts(word, '~'))
        path = rc_path_from_home(request->scratch, path);
    if (request->host.folder && path[0] != '/')
        return rc_format(request->scratch, "%s/%s", request->host.folder, path);
    return path;
}

uint64_t rc_request_number(rc_request *request, const char *what) {
    rc_word word = rc_request_word(request);
    uint64_t number;
    if (!rc_word_number(word, &number))
        rc_fail(RECOUNT_ERROR_SYNTAX, "%s must be a whole number, not '%.*s'; usage: %s", what,
                RC_SHOWN(word), request->reply.command->usage);
    return number;
}

void rc_request_read_options(rc_request *request) {
    recount_value *options;
    rc_request_check(request, recount_get(request->session, &options));
    request->ack = rc_boolean_field(options, "ack");
    request->names = rc_boolean_field(options, "names");
    recount_value_free(options);
}

char *rc_tag_text(rc_pool *pool, rc_word word) {
    return rc_word_text(pool, rc_word_starts(word, '@') ? rc_word_tail(word) : word);
}
