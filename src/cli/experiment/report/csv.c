#include "cli/experiment/report/csv.h"

#include "base/error.h"
#include "base/text.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static void add_column(json_t *columns, const char *name) { rc_tree_set(columns, name, json_null()); }

json_t *rc_csv_columns(const rc_experiment *experiment) {
    static const char *const usual[] = {"step",  "command", "ok",     "complete", "reason", "count",
                                        "log10", "exact",   "method", "time",     "error",  "message"};
    json_t *columns = rc_tree_object(experiment->pool);
    add_column(columns, "file");
    for (const rc_grid_point *point = experiment->points.items; point <= &rc_last(experiment->points);
         point++)
        for (size_t i = 0; i < point->options.size; i++) {
            char *name = rc_format(experiment->pool, "options.%s", point->options.items[i].key);
            add_column(columns, name);
            rc_free(name);
        }
    for (size_t i = 0; i < RC_COUNT_OF(usual); i++)
        add_column(columns, usual[i]);
    return columns;
}

void rc_csv_widen(rc_pool *scratch, json_t *columns, json_t *row) {
    const char *key, *inner;
    json_t *value, *part;
    json_object_foreach(row, key, value) {
        if (strcmp(key, "stats") == 0) {
            json_object_foreach(value, inner, part)
                add_column(columns, rc_format(scratch, "stats.%s", inner));
        } else if (strcmp(key, "options") != 0) {
            add_column(columns, key);
        }
    }
}

static int write_escaped(const char *text, size_t size, void *file) {
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '"')
            fputc('"', file);
        fputc(text[i], file);
    }
    return 0;
}

/* A spreadsheet takes a cell that starts with one of = + - @ for a formula, quoted or not. An apostrophe in
 * front keeps it text; one that is there already gets another, so that the first can always be dropped. */
static void write_text(FILE *out, const char *text) {
    const char *start = text;
    while (*(start = rc_text_skip_blanks(start)) == '\n')
        start++;
    bool guarded = (*start && strchr("=+-@", *start)) || (*text && strchr("'\t\r", *text));
    fputs(guarded ? "\"'" : "\"", out);
    write_escaped(text, strlen(text), out);
    fputc('"', out);
}

static void write_cell(FILE *out, const json_t *value) {
    if (json_is_string(value)) {
        write_text(out, json_string_value(value));
    } else if (json_is_real(value)) {
        char digits[32];
        for (int precision = DBL_DIG; precision <= DBL_DECIMAL_DIG; precision++)
            if (snprintf(digits, sizeof digits, "%.*g", precision, json_real_value(value)) > 0 &&
                strtod(digits, NULL) == json_real_value(value))
                break;
        fputs(digits, out);
    } else if (value && !json_is_null(value)) {
        const char *quote = json_is_array(value) || json_is_object(value) ? "\"" : "";
        fputs(quote, out);
        if (json_dump_callback(value, write_escaped, out, JSON_COMPACT | JSON_ENCODE_ANY) != 0)
            rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
        fputs(quote, out);
    }
}

void rc_csv_write_header(FILE *out, json_t *columns) {
    for (void *at = json_object_iter(columns); at;) {
        fputs(json_object_iter_key(at), out);
        at = json_object_iter_next(columns, at);
        fputc(at ? ',' : '\n', out);
    }
}

void rc_csv_write_row(FILE *out, json_t *columns, const json_t *row) {
    for (void *at = json_object_iter(columns); at;) {
        const char *name = json_object_iter_key(at);
        size_t size = strcspn(name, ".");
        const json_t *value = json_object_getn(row, name, size);
        write_cell(out, name[size] ? json_object_get(value, name + size + 1) : value);
        at = json_object_iter_next(columns, at);
        fputc(at ? ',' : '\n', out);
    }
}
