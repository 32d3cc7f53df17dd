/* A count with its change since the last, and marginals as a bar chart. */
#include "cli/console/interrupt.h"
#include "cli/repl/show.h"
#include "proto/line/options.h"

#include <math.h>
#include <string.h>

enum {
    DIGIT_LINES = 3,
    FACTOR_DIGITS = 2,
    SHARE_DIGITS = 3,
    MOST_CELLS = 30,
    FEWEST_CELLS = 5,
    FIGURE_COLUMNS = 20
};

static const char *factor_text(const rc_view *view, double log10_factor) {
    double exponent = floor(log10_factor);
    const char *factor = rc_format(view->scratch, "%.6fe%.0f", pow(10, log10_factor - exponent), exponent);
    return rc_human_rounded(view->scratch, factor, FACTOR_DIGITS, RC_ROUND_NEAREST, view->terminal.charset);
}

static const char *change_text(const rc_view *view, const recount_value *answer) {
    const char *count = rc_text_field(answer, "count"), *before = view->last.count;
    bool exact = view->last.exact && rc_boolean_field(answer, "exact");
    const char *about = exact ? "" : "about ";
    if (strcmp(count, before) == 0)
        return exact ? "unchanged" : "about the same";
    if (strcmp(before, "0") == 0 || strcmp(count, "0") == 0 || before[0] == '-' || count[0] == '-')
        return rc_format(
            view->scratch, "was %s%s", view->last.exact ? "" : "about ",
            rc_human_rounded(view->scratch, before, FACTOR_DIGITS, RC_ROUND_NEAREST, view->terminal.charset));
    double change = rc_real_field(answer, "log10") - view->last.log10, share = fabs(pow(10, change) - 1);
    if (change == 0)
        return "changed by less than 0.1%";
    const char *way = change < 0 ? "down" : "up";
    if (change > -1 && share < 0.999)
        return rc_format(view->scratch, "%s %s%s", way, about, rc_human_share(view->scratch, share));
    return rc_format(view->scratch, "%s by a factor of %s%s", way, about, factor_text(view, fabs(change)));
}

static const char *exactness(const rc_view *view, const recount_value *answer, const char *text) {
    const char *count = rc_text_field(answer, "count");
    if (!rc_boolean_field(answer, "complete") || !rc_boolean_field(answer, "exact"))
        return "";
    if (strchr(text, '^') && !strpbrk(count, ".e"))
        return rc_format(view->scratch, " (exact, %s)",
                         rc_show_amount(view, strlen(count) - (count[0] == '-'), "digit"));
    return " (exact)";
}

/* Returns the columns that it took. */
static size_t show_total(const rc_view *view, const recount_value *answer) {
    const char *text = rc_human_answer(view->scratch, answer, view->terminal.charset);
    text = rc_format(view->scratch, "%s%s", text, exactness(view, answer, text));
    int figure = rc_boolean_field(answer, "complete") ? (int)strcspn(text, "(") : 0;
    RC_SHOW(view, RC_INK_BOLD, "%.*s", figure, text);
    RC_SHOW(view, RC_INK_PLAIN, "%s", text + figure);
    return rc_columns_of(text) + rc_show_time(view, answer);
}

static void show_all_digits(const rc_view *view, const recount_value *answer) {
    const char *count = rc_text_field(answer, "count");
    if (rc_boolean_field(answer, "exact") &&
        strlen(count) <= DIGIT_LINES * rc_terminal_width(&view->terminal) &&
        strchr(rc_human_answer(view->scratch, answer, RC_ASCII), '^'))
        RC_SHOW(view, RC_INK_FAINT, "%s\n", count);
}

void rc_show_count(rc_view *view, const rc_reply *reply) {
    const recount_value *answer = reply->value;
    const char *count = rc_boolean_field(answer, "complete") ? rc_text_field(answer, "count") : NULL;
    size_t columns = show_total(view, answer);
    if (count && view->last.count) {
        const char *change = change_text(view, answer);
        bool fits = columns + strlen(", ") + rc_columns_of(change) < rc_terminal_width(&view->terminal);
        RC_SHOW(view, RC_INK_CYAN, ",%s%s", fits ? " " : "\n  ", change);
    }
    RC_SHOW(view, RC_INK_PLAIN, "\n");
    if (!count)
        return;
    show_all_digits(view, answer);
    char *kept = rc_duplicate_text(view->pool, count, strlen(count));
    rc_free(view->last.count);
    view->last.count = kept;
    view->last.log10 = rc_real_field(answer, "log10");
    view->last.exact = rc_boolean_field(answer, "exact");
}

static const char *label_of(const rc_view *view, const rc_reply *reply, const recount_value *marginal) {
    return rc_show_literal(view, reply->session,
                           (int32_t)recount_value_integer(recount_value_field(marginal, "variable")));
}

/* A share that only rounds to 0 or 1 must not read as never or always. */
static void show_figure(const rc_view *view, const recount_value *marginal) {
    bool never = rc_boolean_field(marginal, "never"), always = rc_boolean_field(marginal, "always");
    double share = rc_real_field(marginal, "share");
    bool unshared = recount_value_type(recount_value_field(marginal, "share")) == RECOUNT_NULL;
    const char *count = rc_text_field(marginal, "count");
    if (never || always)
        RC_SHOW(view, RC_INK_YELLOW, " %7s %s", never ? "0%" : "100%", never ? "never" : "always");
    else if (unshared && count) /* negative weights make no shares */
        RC_SHOW(
            view, RC_INK_PLAIN, " %7s",
            rc_human_rounded(view->scratch, count, SHARE_DIGITS, RC_ROUND_NEAREST, view->terminal.charset));
    else if (unshared)
        RC_SHOW(view, RC_INK_FAINT, " unknown");
    else
        RC_SHOW(view, RC_INK_PLAIN, " %7s%s",
                rc_human_share(view->scratch, RC_MIN(RC_MAX(share, 1e-9), 1 - 1e-9)),
                rc_boolean_field(marginal, "exact") ? "" : " approx.");
    RC_SHOW(view, RC_INK_PLAIN, "\n");
}

void rc_show_marginals(rc_view *view, const rc_reply *reply) {
    const recount_value *marginals = recount_value_field(reply->value, "marginals");
    const char *total = rc_text_field(reply->value, "count");
    size_t count = total && strcmp(total, "0") != 0 ? recount_value_size(marginals) : 0, columns = 0;
    size_t width = rc_terminal_width(&view->terminal);
    for (size_t i = 0; i < count; i++)
        columns = RC_MAX(columns, rc_columns_of(label_of(view, reply, recount_value_item(marginals, i))));
    columns = RC_MIN(columns, width / 2);
    size_t room = width - RC_MIN(width, columns + FIGURE_COLUMNS),
           cells = RC_MAX(RC_MIN(room, MOST_CELLS), FEWEST_CELLS);
    for (size_t i = 0; i < count && !rc_interrupt_came(); i++) {
        const recount_value *marginal = recount_value_item(marginals, i);
        const char *label = label_of(view, reply, marginal);
        size_t used = rc_columns_of(label);
        /* A long name gets a line of its own, since cut short it could be any of several. */
        RC_SHOW(view, RC_INK_PLAIN, "  %s%s%*s ", label, used > columns ? "\n  " : "",
                (int)(used > columns ? columns : columns - used), "");
        rc_terminal_gauge(&view->terminal, cells, rc_real_field(marginal, "share"));
        show_figure(view, marginal);
    }
    RC_SHOW(view, RC_INK_PLAIN, "%s", count > 0 ? "of " : "");
    show_total(view, reply->value);
    RC_SHOW(view, RC_INK_PLAIN, "\n");
}
