#include "aigcount/output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_COUNT = 18, COUNT_DIGITS = 2, EXACT_DIGITS = 6 };
enum { PROBABILITY_COLUMNS = 14, ANSWER_COLUMNS = 10, COUNT_COLUMNS = LONGEST_COUNT + 2 };

/* ---- The table */

static const char *count_text(rc_pool *pool, const rc_terminal *out, const rc_checker_flags *flags,
                              const char *count, rc_rounding rounding) {
    if (flags->all_digits || flags->form == RC_FORM_PLAIN || strlen(count) <= LONGEST_COUNT)
        return count;
    return rc_human_rounded(pool, count, COUNT_DIGITS, rounding, out->charset);
}

/* As "%g" would spell it, which a script can read. */
static const char *probability_text(rc_pool *pool, rc_portion portion, int digits, rc_rounding rounding) {
    static const char times_ten[] = " x 10^";
    const char *text =
        rc_human_rounded(pool, rc_number_text(pool, portion.probability), digits, rounding, RC_ASCII);
    const char *power = strstr(text, times_ten);
    if (!power)
        return text;
    return rc_format(pool, "%ge%+03ld", strtod(text, NULL), strtol(power + strlen(times_ten), NULL, 10));
}

/* Enough to tell the ends of the interval apart. */
static int digits_of(const rc_depth_row *row) {
    return row->exact || row->epsilon <= 0 ? EXACT_DIGITS : 2 + (int)fmax(ceil(-log10(row->epsilon)), 1);
}

static const char *interval_text(rc_pool *pool, const rc_depth_row *row) {
    if (row->exact || !row->upper.probability)
        return "";
    return rc_format(pool, "%s to %s (%s)",
                     probability_text(pool, row->lower, digits_of(row) - 1, RC_ROUND_DOWN),
                     probability_text(pool, row->upper, digits_of(row) - 1, RC_ROUND_UP),
                     row->guaranteed ? rc_format(pool, "%.14g%%", 100 - 100 * row->delta) : "unproved");
}

/* `count` is NULL if the table has no such column. */
static void write_line(const rc_terminal *out, const char *depth, const char *probability, const char *answer,
                       const char *count, const char *interval) {
    const char *cells[] = {probability, answer, count, interval};
    static const size_t widths[] = {PROBABILITY_COLUMNS, ANSWER_COLUMNS, COUNT_COLUMNS, 0};
    fprintf(out->file, "%5s", depth);
    size_t gap = 2;
    for (size_t i = 0; i < RC_COUNT_OF(cells); i++) {
        if (!cells[i] || !*cells[i])
            continue;
        fprintf(out->file, "%*s%s", (int)gap, "", cells[i]);
        size_t used = rc_columns_of(cells[i]);
        gap = used < widths[i] ? widths[i] - used : 2;
    }
    fputc('\n', out->file);
}

static void write_table_row(rc_pool *pool, const rc_terminal *out, const rc_checker_flags *flags,
                            const rc_depth_row *row) {
    const char *depth = rc_format(pool, "%u", row->depth);
    if (row->complete) {
        const char *count = row->value.count;
        bool plain = flags->form == RC_FORM_PLAIN;
        write_line(
            out, depth,
            probability_text(pool, row->value, plain ? EXACT_DIGITS : digits_of(row), RC_ROUND_NEAREST),
            row->exact ? "exact" : "estimate",
            count ? count_text(pool, out, flags, count, RC_ROUND_NEAREST) : NULL,
            plain ? NULL : interval_text(pool, row));
        return;
    }
    const char *bound = row->lower.count ? count_text(pool, out, flags, row->lower.count, RC_ROUND_DOWN)
                                         : probability_text(pool, row->lower, COUNT_DIGITS, RC_ROUND_DOWN);
    write_line(out, depth, "?", row->reason, NULL, rc_format(pool, "at least %s", bound));
}

/* ---- JSON and CSV. Every text is a word of the protocol or a number, so none needs escapes. */

typedef struct field {
    const char *name, *value; /* the latter is NULL if there is none */
    bool is_text;
} field;

static const char *truth(bool value) { return value ? "true" : "false"; }

static const char *in_full(rc_pool *pool, rc_portion portion) {
    return portion.probability ? rc_number_text(pool, portion.probability) : NULL;
}

static const char *real(rc_pool *pool, double value) {
    return isfinite(value) ? rc_format(pool, "%.15g", value) : NULL;
}

static void write_field(FILE *out, rc_row_form form, field each) {
    const char *quote = each.is_text && each.value ? "\"" : "";
    if (form == RC_FORM_JSON)
        fprintf(out, "\"%s\":%s%s%s", each.name, quote, each.value ? each.value : "null", quote);
    else if (each.value)
        fputs(each.value, out);
}

static void write_record(rc_pool *pool, FILE *out, rc_row_form form, const rc_depth_row *row, bool header) {
    const field fields[] = {{"depth", rc_format(pool, "%u", row->depth), false},
                            {"probability", in_full(pool, row->value), false},
                            {"lower", in_full(pool, row->lower), false},
                            {"upper", in_full(pool, row->upper), false},
                            {"log10", real(pool, rc_portion_log10(row->value)), false},
                            {"exact", truth(row->exact), false},
                            {"complete", truth(row->complete), false},
                            {"reason", row->reason, true},
                            {"method", row->method, true},
                            {"epsilon", real(pool, row->epsilon), false},
                            {"delta", real(pool, row->delta), false},
                            {"guaranteed", truth(row->guaranteed), false},
                            {"time", rc_format(pool, "%.6f", row->time), false},
                            {"cpu_time", rc_format(pool, "%.6f", row->cpu_time), false},
                            {"count", row->value.count, true},
                            {"count_lower", row->lower.count, true},
                            {"count_upper", row->upper.count, true}};
    fputs(form == RC_FORM_JSON ? "{" : "", out);
    for (size_t i = 0; i < RC_COUNT_OF(fields); i++) {
        fputs(i > 0 ? "," : "", out);
        if (header)
            fputs(fields[i].name, out);
        else
            write_field(out, form, fields[i]);
    }
    fputs(form == RC_FORM_JSON ? "}\n" : "\n", out);
}

static bool is_table(const rc_checker_flags *flags) {
    return flags->form == RC_FORM_TABLE || flags->form == RC_FORM_PLAIN;
}

void rc_depth_header_write(rc_pool *scratch, const rc_terminal *out, const rc_checker_flags *flags) {
    if (is_table(flags))
        write_line(out, "depth", "probability", "answer", flags->biases.size > 0 ? NULL : "sequences",
                   flags->form == RC_FORM_PLAIN ? NULL : "interval");
    else if (flags->form == RC_FORM_CSV)
        write_record(scratch, out->file, RC_FORM_CSV, &(rc_depth_row){0}, true);
}

void rc_depth_row_write(rc_pool *scratch, const rc_terminal *out, const rc_checker_flags *flags,
                        const rc_depth_row *row) {
    if (is_table(flags))
        write_table_row(scratch, out, flags, row);
    else
        write_record(scratch, out->file, flags->form, row, false);
}
