/* A random solution, written in the terms of its document. */
#include "proto/line/options.h"
#include "proto/line/text/words.h"
#include "proto/lsp/work/task.h"
#include "proto/lsp/work/wording.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 78 };

static void write_text(rc_pool *pool, rc_chars *out, const char *text) {
    rc_append(pool, *out, text, strlen(text));
}

static int compare_variables(const void *a, const void *b) {
    return abs(*(const int32_t *)a) - abs(*(const int32_t *)b);
}

static bool is_true(const recount_value *sample, int32_t variable) {
    const int32_t *literal = bsearch(&variable, recount_value_literals(sample), recount_value_size(sample),
                                     sizeof variable, compare_variables);
    return literal && *literal > 0;
}

/* The selected features as a tree. Each comes after its parent. */
static void write_features(rc_pool *pool, rc_chars *out, const rc_task *task, const recount_value *sample) {
    const recount_value *parents = task->draft->layout->parents;
    int *depths = rc_new(pool, int, recount_value_size(parents) + 1);
    for (int32_t variable = 1; variable <= (int32_t)recount_value_size(parents); variable++) {
        int32_t parent = recount_value_literals(parents)[variable - 1];
        const char *name = recount_name_of(task->desk->session, variable);
        depths[variable] = parent != 0 ? depths[parent] + 1 : 0;
        if (name && is_true(sample, variable))
            write_text(pool, out, rc_format(pool, "%*s%s\n", 2 * depths[variable], "", name));
    }
}

static void write_constants(rc_pool *pool, rc_chars *out, const recount_value *values) {
    for (size_t i = 0; i < recount_value_size(values); i++) {
        const recount_value *value = recount_value_item(values, i);
        const char *truth = recount_value_boolean(value) ? "true" : "false",
                   *number = recount_value_text(value);
        write_text(pool, out,
                   rc_format(pool, "%s = %s\n", recount_value_key(values, i), number ? number : truth));
    }
}

/* A bit of a constant is named after it, as x[3]; the constants are written whole instead. */
static bool belongs_to_constant(rc_pool *pool, const char *name, const recount_value *values) {
    const char *bracket = name && values ? strrchr(name, '[') : NULL;
    return name && (recount_value_field(values, name) ||
                    (bracket &&
                     recount_value_field(values, rc_duplicate_text(pool, name, (size_t)(bracket - name)))));
}

static void write_literals(rc_pool *pool, rc_chars *out, const recount_session *session,
                           const recount_value *sample, const recount_value *values) {
    size_t line_start = out->size;
    for (size_t i = 0; i < recount_value_size(sample); i++) {
        int32_t literal = recount_value_literals(sample)[i];
        const char *name = recount_name_of(session, abs(literal));
        if (belongs_to_constant(pool, name, values))
            continue;
        if (out->size - line_start > LINE_WIDTH) {
            rc_last(*out) = '\n';
            line_start = out->size;
        }
        rc_literal_write(pool, out, literal, name);
        rc_push(pool, *out, ' ');
    }
    if (out->size > line_start)
        rc_last(*out) = '\n';
}

const char *rc_sample_text(rc_pool *pool, const recount_session *session, const recount_value *sample,
                           const recount_value *values) {
    rc_chars out = {0};
    write_constants(pool, &out, values);
    write_literals(pool, &out, session, sample, values);
    return rc_duplicate_text(pool, out.items, out.size);
}

void rc_work_sample(rc_task *task) {
    recount_session *session = task->desk->session;
    recount_value **answer = rc_result_slot(task->scratch);
    rc_require(session, recount_sample(session, rc_task_query(task, task->scratch, NULL, 0), 1, answer));
    if (!rc_boolean_field(*answer, "complete")) {
        task->finding = rc_word_stop(task->pool, *answer);
        return;
    }
    const recount_value *sample = recount_value_item(recount_value_field(*answer, "samples"), 0);
    const recount_value *values = recount_value_item(recount_value_field(*answer, "values"), 0);
    rc_chars out = {0};
    if (rc_is_feature_model(task->draft->layout))
        write_features(task->scratch, &out, task, sample);
    else
        write_text(task->scratch, &out, rc_sample_text(task->scratch, session, sample, values));
    task->finding.detail = rc_duplicate_text(task->pool, out.items, out.size);
    task->finding.exact = rc_boolean_field(*answer, "exact");
}
