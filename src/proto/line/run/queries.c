/* The commands that ask a question. */
#include "proto/line/run/literals.h"

static void check_recorded(recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "out of memory");
}

static void pass_progress(void *context, const recount_value *bounds) {
    rc_request *request = context;
    request->host.progress(request->host.context, &request->reply, bounds);
}

static void select_variables(rc_request *request, rc_word list) {
    if (request->reply.command->run != rc_run_marginals)
        rc_fail(RECOUNT_ERROR_OPTION, "only marginals takes vars=");
    size_t assumed = request->literals.size;
    for (rc_word item; rc_word_split(&list, ',', &item);)
        rc_read_literal(request, item, RC_MAY_BE_WIDE);
    rc_read_literal(request, list, RC_MAY_BE_WIDE);
    check_recorded(recount_query_select(request->query, request->literals.items + assumed,
                                        request->literals.size - assumed));
    request->literals.size = assumed;
}

static void set_option(rc_request *request, rc_word key, rc_word value) {
    if (rc_word_is(key, "redundant") && request->reply.command->run == rc_run_why) {
        if (!rc_word_number(value, &request->redundant) || request->redundant == 0)
            rc_fail(RECOUNT_ERROR_SYNTAX, "redundant= takes a number that 'list' shows, not '%.*s'",
                    RC_SHOWN(value));
        return;
    }
    if (rc_word_is(key, "to") && request->reply.command->run == rc_run_compile) {
        request->path = rc_request_path_of(request, value);
        return;
    }
    if (rc_word_is(key, "format") && request->reply.command->run == rc_run_compile) {
        request->format = rc_request_text(request, value);
        return;
    }
    if (rc_word_is(key, "vars")) {
        select_variables(request, value);
        return;
    }
    rc_pool *pool = rc_request_scratch(request);
    const char *text = rc_word_text(pool, value);
    if (rc_word_is(key, "names"))
        request->reply.by_name = rc_switch_of(text) == RC_SWITCH_ON;
    check_recorded(recount_query_set(request->query, rc_duplicate_text(pool, key.text, key.size), text));
}

static recount_query *read_query(rc_request *request) {
    const rc_host *host = &request->host;
    request->query = recount_query_new();
    check_recorded(request->query ? RECOUNT_OK : RECOUNT_ERROR_MEMORY);
    request->watched = true;
    if (host->query_starts)
        host->query_starts(host->context, &request->reply, request->query);
    if (host->progress)
        recount_query_on_progress(request->query, pass_progress, request);
    for (rc_word word, key; rc_words_next(&request->words, &word);) {
        if (rc_word_split(&word, '=', &key))
            set_option(request, key, word);
        else
            rc_read_literal(request, word, RC_MAY_NEGATE | (request->literals.size > 0 ? RC_MAY_BE_ZERO : 0));
    }
    rc_end_list(request);
    check_recorded(recount_query_assume(request->query, request->literals.items, request->literals.size));
    rc_request_will_wait(request);
    return request->query;
}

void rc_run_count(rc_request *request) {
    rc_request_check(request, recount_count(request->session, read_query(request), &request->result));
}

void rc_run_marginals(rc_request *request) {
    rc_request_check(request, recount_marginals(request->session, read_query(request), &request->result));
}

void rc_run_solve(rc_request *request) {
    rc_request_check(request, recount_solve(request->session, read_query(request), &request->result));
}

void rc_run_sample(rc_request *request) {
    uint64_t samples = rc_request_number(request, "N");
    rc_request_check(request,
                     recount_sample(request->session, read_query(request), samples, &request->result));
}

void rc_run_enumerate(rc_request *request) {
    uint64_t limit = rc_request_number(request, "N");
    rc_request_check(request,
                     recount_enumerate(request->session, read_query(request), limit, &request->result));
}

void rc_run_compile(rc_request *request) {
    request->path = request->format = NULL;
    recount_query *query = read_query(request);
    rc_request_check(
        request, recount_compile(request->session, query, request->format, request->path, &request->result));
}

void rc_run_why(rc_request *request) {
    request->redundant = 0;
    recount_query *query = read_query(request);
    rc_request_check(request, recount_why(request->session, query, request->redundant, &request->result));
}
