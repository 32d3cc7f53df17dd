#include "tester/line.h"

#include "tester/reply.h"

/* In MiB. No formula of a tester needs more. */
enum { SCARCE_MEMORY = 16 };

recount_status line_perform(const line *edit, recount_session *session) {
    switch (edit->command) {
    case VARS:
        return recount_vars(session, edit->number);
    case NAME:
        return recount_name(session, edit->number, edit->text);
    case ADD:
        return edit->size > 0 ? recount_add(session, edit->literals, edit->size)
                              : recount_add(session, (int32_t[]){0}, 1);
    case XOR:
        return recount_xor(session, edit->literals, edit->size);
    case REMOVE:
        return recount_remove(session, edit->literals, edit->size);
    case PROJECT:
        return recount_project(session, edit->literals, edit->size);
    case PROJECT_ALL:
        return recount_project_all(session);
    case WEIGHT:
        return recount_weight(session, edit->number, edit->text);
    case PUSH:
        return recount_push(session);
    case POP:
        return recount_pop(session, (size_t)edit->number);
    case RESET:
        return recount_reset(session);
    case LOAD:
        return recount_load(session, edit->text);
    case SET:
        return recount_set(session, edit->options->items[0].key, edit->options->items[0].value);
    default: {
        recount_status status = recount_save(session, edit->text);
        return status == RECOUNT_OK && edit->command == RELOAD ? recount_load(session, edit->text) : status;
    }
    }
}

static void check_event(void *context, const recount_value *event) {
    double done = number_of(event, "done");
    require(context, recount_value_field(event, "done") && done >= 0 && done <= 1, "progress says %g is done",
            done);
}

static bool may_stop_for(const line *query, recount_session *session, const char *reason) {
    const options *list = query->options;
    if (list->stop.look > 0 && strcmp(reason, list->stop.cancels ? "cancelled" : "timeout") == 0)
        return true;
    if (strcmp(reason, "memory") == 0)
        return option_number(session, list, "memory") <= SCARCE_MEMORY;
    return (strcmp(reason, "budget") == 0 || strcmp(reason, "timeout") == 0) &&
           option_number(session, list, reason) > 0;
}

static void check_ending(const line *query, recount_session *session, referee *judge,
                         const recount_value *reply) {
    const char *reason = text_of(reply, "reason");
    require(judge, number_of(reply, "revision") == (double)recount_size(session, RECOUNT_REVISION),
            "the revision is wrong");
    if (flag_of(reply, "complete"))
        require(judge, !reason, "a complete reply has a reason");
    else
        require(judge, reason && may_stop_for(query, session, reason), "it stopped without cause, for %s",
                reason ? reason : "nothing");
}

static recount_status ask(const line *query, recount_session *session, recount_query *request,
                          recount_value **reply) {
    switch (query->command) {
    case COUNT:
        return recount_count(session, request, reply);
    case MARGINALS:
        return recount_marginals(session, request, reply);
    case SAMPLE:
        return recount_sample(session, request, (uint64_t)query->number, reply);
    case SOLVE:
        return recount_solve(session, request, reply);
    case COMPILE:
        return recount_compile(session, request, "c2d", NULL, reply);
    default:
        return recount_enumerate(session, request, (uint64_t)query->number, reply);
    }
}

recount_status line_ask(const line *query, recount_session *session, referee *judge, recount_value **reply) {
    const options *list = query->options;
    recount_query *request = recount_query_new();
    recount_query_assume(request, query->literals, query->size);
    for (size_t i = 0; i < list->size; i++)
        recount_query_set(request, list->items[i].key, list->items[i].value);
    if (list->selected_count > 0)
        recount_query_select(request, list->selected, list->selected_count);
    recount_query_on_progress(request, check_event, judge);
    clock_rig(request, list->stop);
    recount_status status = ask(query, session, request, reply);
    clock_release();
    recount_query_free(request);
    if (status == RECOUNT_OK)
        check_ending(query, session, judge, *reply);
    return status;
}

/* A method that is asked for by name may decline weights, but `hash` not those of a DNF formula.
 * Without a projection every CNF formula is a circuit for `simulate`. */
bool line_may_be_declined(const line *query, recount_session *session, bool weighted, bool dnf) {
#ifdef WITHOUT_CRYPTOMINISAT /* the build says so: a library that wrongly declines the solver is caught */
    if (option_is(session, query->options, "solver", "cryptominisat"))
        return true;
#endif
    bool exact = option_is(session, query->options, "method", "exact");
    if (query->command >= SOLVE)
        return false;
    if (option_is(session, query->options, "method", "simulate") &&
        (dnf || recount_size(session, RECOUNT_PROJECTED) < recount_size(session, RECOUNT_VARIABLES)))
        return true;
    if (option_is(session, query->options, "method", "simulate"))
        return false;
    if (dnf && option_is(session, query->options, "method", "hash"))
        return false;
    return weighted && !exact && !option_is(session, query->options, "method", "auto");
}

static void print_name(FILE *stream, const char *name) {
    fputs(" \"", stream);
    for (; *name; name++)
        fprintf(stream, "%s%c", *name == '"' ? "\\" : "", *name);
    fputs("\"", stream);
}

static void print_literals(FILE *stream, const line *any) {
    command kind = any->command;
    for (size_t i = 0; i < any->size; i++)
        fprintf(stream, " %d", any->literals[i]);
    if (any->size == 0 && (kind == ADD || kind == XOR || kind == REMOVE || kind == PROJECT))
        fputs(kind == PROJECT ? " none" : " 0", stream);
}

void line_print(FILE *stream, const line *any) {
    static const char *const words[] = {
        [VARS] = "vars",
        [NAME] = "name",
        [ADD] = "add",
        [XOR] = "xor",
        [REMOVE] = "remove",
        [PROJECT] = "project",
        [WEIGHT] = "weight",
        [PROJECT_ALL] = "project all",
        [PUSH] = "push",
        [POP] = "pop",
        [RESET] = "reset",
        [LOAD] = "load",
        [RELOAD] = "load",
        [SET] = "set",
        [SAVE] = "save",
        [RESTART] = "# restart from the journal",
        [COUNT] = "count",
        [MARGINALS] = "marginals",
        [SAMPLE] = "sample",
        [SOLVE] = "solve",
        [COMPILE] = "compile format=c2d",
        [ENUMERATE] = "enumerate",
    };
    command kind = any->command;
    const options *list = any->options;
    if (kind == RELOAD)
        fprintf(stream, "save %s\n", any->text);
    fputs(words[kind], stream);
    if (kind == VARS || kind == NAME || kind == WEIGHT || kind == POP || kind == SAMPLE || kind == ENUMERATE)
        fprintf(stream, " %d", any->number);
    if (kind == NAME)
        print_name(stream, any->text);
    else if (any->text)
        fprintf(stream, " %s", any->text);
    print_literals(stream, any);
    for (size_t i = 0; i < list->selected_count; i++)
        fprintf(stream, "%s%d", i == 0 ? " vars=" : ",", list->selected[i]);
    for (size_t i = 0; i < list->size; i++)
        fprintf(stream, " %s%c%s", list->items[i].key, kind == SET ? ' ' : '=', list->items[i].value);
    fputs("\n", stream);
    stop_print(stream, list->stop);
}
