/* `recount count`: one count, in the Model Counting Competition's lines or as the protocol's reply. */
#include "base/error.h"
#include "base/text.h"
#include "cli/one_shot/peer_count.h"
#include "proto/line/options.h"
#include "proto/line/reply.h"
#include "proto/stream.h"

#include <string.h>

typedef enum output_form { OUTPUT_APPROXMC, OUTPUT_COMPETITION, OUTPUT_JSON } output_form;

typedef struct report {
    rc_pool *pool;
    rc_call *call;
    rc_one_shot *shot;
    output_form form;
    int descriptor;
    rc_chars text;
    const recount_value *answer, *formula;
} report;

static output_form form_of(const char *word) {
    static const char *const words[] = {"approxmc", "competition", "json"};
    for (size_t i = 0; i < RC_COUNT_OF(words); i++)
        if (!word || rc_text_is_word(word, strlen(word), words[i]))
            return (output_form)i;
    rc_fail(RECOUNT_ERROR_OPTION, "--output takes approxmc, competition or json, not '%s'", word);
}

static void say(report *out, const char *line) {
    size_t size = strlen(line);
    rc_append(out->pool, out->text, line, size);
    rc_push(out->pool, out->text, '\n');
}

#define SAY(out, ...) say(out, rc_format((out)->pool, __VA_ARGS__))

static bool is_positive(const char *count) { return count && count[0] != '-' && strcmp(count, "0") != 0; }

/* Weights of 0 can give a count of 0 to a formula that has solutions. */
static const char *verdict(const report *out) {
    bool complete = rc_boolean_field(out->answer, "complete");
    if (is_positive(rc_text_field(out->answer, complete ? "count" : "lower")))
        return "SATISFIABLE";
    if (!complete)
        return "UNKNOWN";
    if (rc_boolean_field(out->answer, "exact") && !rc_boolean_field(out->formula, "weighted"))
        return "UNSATISFIABLE";
    recount_value **solved = rc_result_slot(out->pool);
    if (recount_solve(out->shot->session, out->shot->query, solved) != RECOUNT_OK ||
        !rc_boolean_field(*solved, "complete"))
        return "UNKNOWN";
    return rc_boolean_field(*solved, "satisfiable") ? "SATISFIABLE" : "UNSATISFIABLE";
}

static void say_work(report *out) {
    const recount_value *answer = out->answer, *stats = recount_value_field(answer, "stats");
    SAY(out, "c o recount %s: %.0f variables, %.0f projected, %.0f clauses, %.0f xors", recount_version(),
        rc_real_field(out->formula, "variables"), rc_real_field(out->formula, "projected"),
        rc_real_field(out->formula, "clauses"), rc_real_field(out->formula, "xors"));
    SAY(out, "c o method %s: %.3f seconds, %.0f SAT calls", rc_text_field(answer, "method"),
        rc_real_field(stats, "seconds"), rc_real_field(stats, "sat_calls"));
    if (rc_boolean_field(answer, "guaranteed") && !rc_boolean_field(answer, "exact"))
        SAY(out, "c o between %s and %s with probability %.14g", rc_text_field(answer, "lower"),
            rc_text_field(answer, "upper"), 1 - rc_real_field(answer, "delta"));
}

static void say_number(report *out, const char *quality, const char *count, bool weighted) {
    rc_peer_field field = out->call->flags.peer.field;
    const char *fraction = rc_text_field(out->answer, "fraction");
    if (field == RC_FIELD_RATIONAL) {
        SAY(out, "c o %s quadruple float %s", quality, rc_as_scientific(out->pool, count));
        fraction = weighted ? fraction : count;
    }
    if (field == RC_FIELD_FLOAT)
        SAY(out, "c s %s quadruple float %s", quality, rc_as_scientific(out->pool, count));
    else if (fraction) /* Ganak leaves out a denominator of 1. */
        SAY(out, "c s %s arb frac %s%s", quality, fraction,
            strchr(fraction, '/') || field == RC_FIELD_RATIONAL ? "" : "/1");
    else
        SAY(out, "c s %s %s %s", quality, weighted ? "double float" : "arb int", count);
}

static void say_count(report *out) {
    const char *count = rc_text_field(out->answer, "count"), *quality = "heuristic";
    if (rc_boolean_field(out->answer, "guaranteed"))
        quality = rc_boolean_field(out->answer, "exact") ? "exact" : "approx";
    if (is_positive(count))
        SAY(out, "c s log10-estimate %.15g", rc_real_field(out->answer, "log10"));
    else if (count[0] == '-')
        SAY(out, "c s neglog10-estimate %.15g", rc_real_field(out->answer, "neglog10"));
    else
        say(out, "c s log10-estimate -inf");
    const rc_peer *peer = &out->call->flags.peer;
    bool weighted = rc_boolean_field(out->formula, "weighted");
    say_number(out, quality, count, weighted);
    if (peer->ganak && rc_boolean_field(out->answer, "guaranteed"))
        SAY(out, "c s pac guarantees epsilon: %g delta: %g", rc_real_field(out->answer, "epsilon"),
            rc_real_field(out->answer, "delta"));
    if (out->form == OUTPUT_APPROXMC && !weighted && (out->shot->verbose || peer->approxmc))
        SAY(out, "c [appmc] Number of solutions is: %s", rc_as_cells_and_hashes(out->pool, count));
    if (out->form == OUTPUT_APPROXMC)
        SAY(out, "s mc %s", count);
}

/* Only comments, so that no script takes a bound for the count. */
static void say_bounds(report *out) {
    const char *count = rc_text_field(out->answer, "count"), *lower = rc_text_field(out->answer, "lower");
    SAY(out, "c o stopped early: %s", rc_text_field(out->answer, "reason"));
    if (lower)
        SAY(out, "c o lower bound %s with probability %.14g", lower,
            is_positive(lower) ? 1 - rc_real_field(out->answer, "delta") : 1);
    if (count)
        SAY(out, "c o unguaranteed estimate %s", count);
}

/* The file's own word for it, if it has one and the command line has left its projection alone. */
static const char *type_of(const report *out) {
    const char *declared = rc_text_field(out->formula, "type");
    if (declared && !out->call->flags.values[RC_FLAG_PROJECT])
        return declared;
    return rc_format(out->pool, "%s%smc",
                     strcmp(rc_text_field(out->formula, "projection"), "all") != 0 ? "p" : "",
                     rc_boolean_field(out->formula, "weighted") ? "w" : "");
}

static void say_competition_lines(report *out) {
    recount_value **formula = rc_result_slot(out->pool);
    rc_call_check(out->call, out->shot->session, recount_stats(out->shot->session, formula));
    out->formula = *formula;
    if (out->shot->verbose)
        say_work(out);
    SAY(out, "s %s", verdict(out));
    const char *type = type_of(out), *task = out->call->flags.peer.task;
    if (task && strcmp(task, type) != 0)
        rc_complain("warning: ",
                    rc_format(out->pool, "--task says %s, but the file is counted as %s", task, type));
    SAY(out, "c s type %s", type);
    if (rc_boolean_field(out->answer, "complete"))
        say_count(out);
    else
        say_bounds(out);
}

static void write_event(void *context) {
    report *out = context;
    rc_progress_write(out->pool, &out->text, &(rc_reply){0}, out->answer);
    rc_write_or_fail(out->descriptor, "standard output", &out->text);
}

static void on_progress(void *context, const recount_value *bounds) {
    report *out = context;
    out->answer = bounds;
    (void)rc_protect(write_event, out, &(rc_error){0});
    out->text.size = 0;
}

static void count_file(void *context) {
    report *out = context;
    rc_call *call = out->call;
    out->shot = rc_one_shot_open(call);
    if (out->form == OUTPUT_JSON && rc_flags_setting(&call->flags, "progress"))
        recount_query_on_progress(out->shot->query, on_progress, out);
    out->answer = rc_one_shot_finish(out->shot, rc_peer_count(out->shot));
    if (out->form != OUTPUT_JSON)
        say_competition_lines(out);
    else
        rc_reply_write(out->pool, &out->text,
                       &(rc_reply){.command = rc_command_find("count", strlen("count")),
                                   .value = out->answer,
                                   .warnings = call->warnings.items,
                                   .warning_count = call->warnings.size});
}

void rc_count_main(rc_call *call) {
    report *out = rc_new(call->pool, report, 1);
    out->pool = call->pool;
    out->call = call;
    out->form = form_of(call->flags.values[RC_FLAG_OUTPUT]);
    out->descriptor = rc_claim_output();
    rc_error error;
    if (rc_protect(count_file, out, &error) != RECOUNT_OK) {
        out->text.size = 0;
        if (out->form == OUTPUT_JSON)
            rc_reply_write(out->pool, &out->text,
                           &(rc_reply){.status = error.status, .message = error.message});
    }
    rc_write_or_fail(out->descriptor, "standard output", &out->text);
    if (error.status != RECOUNT_OK)
        rc_fail_again(&error);
}
