/* Samples, models and failed assumptions, by name. */
#include "cli/console/interrupt.h"
#include "cli/repl/show.h"
#include "proto/line/options.h"

#include <stdlib.h>
#include <string.h>

/* Of more literals than this, only the true ones are shown. */
enum { MOST_LITERALS = 48, INDENT = 2, HANGING_INDENT = 4 };

typedef struct paragraph {
    const rc_view *view;
    size_t width, column;
} paragraph;

static void put_word(paragraph *text, rc_ink ink, char *word) {
    size_t columns = rc_columns_of(word), gap = text->column == 0 ? INDENT : 1;
    if (text->column > 0 && text->column + gap + columns >= text->width) {
        fputc('\n', text->view->terminal.file);
        text->column = 0;
        gap = HANGING_INDENT;
    }
    fprintf(text->view->terminal.file, "%*s", (int)gap, "");
    rc_terminal_put(&text->view->terminal, ink, word);
    text->column += gap + columns;
    rc_free(word);
}

static void put_values(paragraph *text, const recount_value *values) {
    for (size_t i = 0; i < recount_value_size(values); i++) {
        const recount_value *value = recount_value_item(values, i);
        const char *digits = recount_value_text(value),
                   *truth = recount_value_boolean(value) ? "true" : "false";
        put_word(
            text, RC_INK_PLAIN,
            rc_format(text->view->scratch, "%s=%s", recount_value_key(values, i), digits ? digits : truth));
    }
}

/* The bits of the constants in `values` are not shown again. */
static bool *variables_of(const rc_view *view, const recount_session *session, const recount_value *values) {
    bool *covered = rc_new(view->scratch, bool, recount_size(session, RECOUNT_VARIABLES) + 1);
    for (size_t i = 0; i < recount_value_size(values); i++) {
        uint32_t width = 0;
        int32_t first = recount_find(session, recount_value_key(values, i), &width);
        if (first > 0)
            memset(covered + first, true, width);
    }
    return covered;
}

/* Returns whether false literals were left out. */
static bool show_model(const rc_view *view, const recount_session *session, const recount_value *model,
                       const recount_value *values) {
    paragraph text = {view, rc_terminal_width(&view->terminal), 0};
    const int32_t *literals = recount_value_literals(model);
    size_t size = recount_value_size(model);
    bool *covered = recount_value_size(values) > 0 ? variables_of(view, session, values) : NULL,
         shortened = false;
    put_values(&text, values);
    for (size_t i = 0; i < size; i++) {
        int32_t variable = abs(literals[i]);
        if (covered && (covered[variable] || !recount_name_of(session, variable)))
            continue;
        if (literals[i] < 0 && size > MOST_LITERALS)
            shortened = true;
        else
            put_word(&text, literals[i] < 0 ? RC_INK_FAINT : RC_INK_PLAIN,
                     rc_show_literal(view, session, literals[i]));
    }
    if (text.column == 0)
        put_word(&text, RC_INK_FAINT, rc_format(view->scratch, "(none true)"));
    fputc('\n', view->terminal.file);
    rc_free(covered);
    return shortened;
}

static void end_summary(const rc_view *view, const recount_value *result, bool shortened) {
    rc_show_time(view, result);
    RC_SHOW(view, RC_INK_FAINT, "%s\n", shortened ? "; only true variables are shown" : "");
}

static bool show_list(const rc_view *view, const rc_reply *reply, const recount_value *models) {
    const recount_value *values = recount_value_field(reply->value, "values");
    bool shortened = false;
    for (size_t i = 0; i < recount_value_size(models) && !rc_interrupt_came(); i++)
        shortened |=
            show_model(view, reply->session, recount_value_item(models, i), recount_value_item(values, i));
    return shortened;
}

void rc_show_samples(rc_view *view, const rc_reply *reply) {
    const recount_value *result = reply->value, *samples = recount_value_field(result, "samples");
    bool shortened = show_list(view, reply, samples);
    RC_SHOW(view, RC_INK_BOLD, "%s", rc_show_amount(view, recount_value_size(samples), "sample"));
    if (recount_value_size(samples) > 0) {
        const char *quality =
            rc_boolean_field(result, "exact")
                ? "exact"
                : rc_format(view->scratch, "tolerance %.3g", rc_real_field(result, "tolerance"));
        RC_SHOW(view, RC_INK_PLAIN, " (%s, %sindependent)", quality,
                rc_boolean_field(result, "independent") ? "" : "not ");
    }
    end_summary(view, result, shortened);
}

void rc_show_models(rc_view *view, const rc_reply *reply) {
    const recount_value *result = reply->value, *models = recount_value_field(result, "models");
    bool shortened = show_list(view, reply, models);
    RC_SHOW(view, RC_INK_BOLD, "%s", rc_show_amount(view, recount_value_size(models), "solution"));
    if (rc_boolean_field(result, "complete"))
        RC_SHOW(view, RC_INK_PLAIN, " (there are %smore)", rc_boolean_field(result, "all") ? "no " : "");
    end_summary(view, result, shortened);
}

void rc_show_solution(rc_view *view, const rc_reply *reply) {
    const recount_value *result = reply->value, *failed = recount_value_field(result, "failed");
    bool satisfiable = rc_boolean_field(result, "satisfiable"), shortened = false;
    if (satisfiable)
        shortened = show_model(view, reply->session, recount_value_field(result, "model"),
                               recount_value_field(result, "values"));
    if (!rc_boolean_field(result, "complete"))
        RC_SHOW(view, RC_INK_PLAIN, "unknown");
    else
        RC_SHOW(view, RC_INK_BOLD, "%s", satisfiable ? "satisfiable" : "unsatisfiable");
    for (size_t i = 0; i < recount_value_size(failed); i++)
        RC_SHOW(view, RC_INK_PLAIN, "%s %s", i == 0 ? " with" : "",
                rc_show_literal(view, reply->session, recount_value_literals(failed)[i]));
    end_summary(view, result, shortened);
}
