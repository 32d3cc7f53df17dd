/* The commands that are neither edits nor queries. */
#include "proto/line/run/request.h"

enum { LISTED_BY_DEFAULT = 40 };

void rc_run_list(rc_request *request) {
    uint64_t first = 0, last = LISTED_BY_DEFAULT - 1;
    rc_word word = {0};
    if (rc_words_next(&request->words, &word) && rc_word_is(word, "all")) {
        first = 1;
        last = UINT64_MAX;
    } else if (word.text) {
        rc_word_range(word, &first, &last);
    }
    rc_request_check(request, recount_list(request->session, first, last - first + 1, &request->result));
}

void rc_run_cancel(rc_request *request) {
    rc_word word;
    const char *tag =
        rc_words_next(&request->words, &word) ? rc_tag_text(rc_request_scratch(request), word) : NULL;
    if (request->host.cancel_reached)
        request->host.cancel_reached(request->host.context, &request->reply, tag);
}

void rc_run_set(rc_request *request) {
    rc_word key = rc_request_word(request), value = key;
    if (!rc_words_next(&request->words, &value) && !rc_word_split(&value, '=', &key))
        rc_fail(RECOUNT_ERROR_SYNTAX, "usage: %s", request->reply.command->usage);
    const char *name = rc_duplicate_text(rc_request_scratch(request), key.text, key.size);
    const char *text = rc_request_text(request, value);
    rc_request_check(request, recount_set(request->session, name, text));
    if (rc_word_is(key, "ack"))
        request->ack = rc_switch_of(text) == RC_SWITCH_ON;
    if (rc_word_is(key, "names"))
        request->names = rc_switch_of(text) == RC_SWITCH_ON;
}

void rc_run_get(rc_request *request) {
    rc_request_check(request, recount_get(request->session, &request->result));
}

void rc_run_stats(rc_request *request) {
    rc_request_check(request, recount_stats(request->session, &request->result));
}

void rc_run_save(rc_request *request) {
    if (request->host.untrusted)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "no file is written from here");
    rc_request_check(request, recount_save(request->session, rc_request_path(request)));
}

void rc_run_hello(rc_request *request) { request->reply.value = rc_description(rc_request_scratch(request)); }

void rc_run_help(rc_request *request) {
    rc_word word;
    if (rc_words_next(&request->words, &word))
        request->reply.topic = rc_command_require(word.text, word.size);
}

void rc_run_quit(rc_request *request) { request->reply.last = true; }
