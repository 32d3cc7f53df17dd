#include "cli/experiment/report/sum.h"

#include "base/number.h"
#include "cli/experiment/row.h"
#include "proto/line/text/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct adder {
    rc_pool *pool;
    rc_json json;
    const json_t **rows; /* one for each cube */
    size_t count;
} adder;

/* ---- Numbers */

static bool is_whole(const char *text) { return text[strspn(text, "-0123456789")] == '\0'; }

/* NULL if some cube lacks the field. */
static const rc_number *sum_of(const adder *self, const char *key) {
    rc_number *sum = rc_number_new(self->pool), *term = rc_number_new(self->pool);
    sum->kind = RC_INTEGER;
    for (size_t i = 0; i < self->count; i++) {
        const char *text = rc_tree_text(self->rows[i], key);
        if (!text || mpf_set_str(term->real, text, 10) != 0)
            return NULL;
        mpf_add(sum->real, sum->real, term->real);
        if (is_whole(text) && mpz_set_str(term->integer, text, 10) == 0)
            mpz_add(sum->integer, sum->integer, term->integer);
        else
            sum->kind = RC_REAL;
    }
    return sum;
}

/* NULL unless the count is weighted and no cube's was rounded. */
static const rc_number *sum_of_fractions(const adder *self) {
    mpq_ptr sum = rc_rational_new(self->pool), term = rc_rational_new(self->pool);
    bool weighted = false;
    for (size_t i = 0; i < self->count; i++) {
        const char *text = rc_tree_text(self->rows[i], "fraction"),
                   *count = rc_tree_text(self->rows[i], "count");
        if (!text && count && strcmp(count, "0") == 0)
            continue;
        if (!text || mpq_set_str(term, text, 10) != 0 || mpz_sgn(mpq_denref(term)) <= 0)
            return NULL;
        mpq_add(sum, sum, term);
        weighted = true;
    }
    rc_number *number = rc_number_new(self->pool);
    rc_number_set_fraction(number, sum);
    return weighted ? number : NULL;
}

static double total(const adder *self, const char *key) {
    double sum = 0;
    for (size_t i = 0; i < self->count; i++)
        sum += rc_tree_number(self->rows[i], key);
    return sum;
}

static double largest(const adder *self, const char *key) {
    double most = 0;
    for (size_t i = 0; i < self->count; i++)
        most = fmax(most, rc_tree_number(self->rows[i], key));
    return most;
}

static bool holds_for_all(const adder *self, const char *key) {
    for (size_t i = 0; i < self->count; i++)
        if (!json_is_true(json_object_get(self->rows[i], key)))
            return false;
    return true;
}

/* ---- Whether the cubes fit together. Releases may choose other cubes, and their runs may share a folder. */

static const json_t *literals_of(const json_t *row) { return json_object_get(row, "cube_literals"); }

static json_int_t decision_of(const json_t *row, size_t depth) {
    return json_integer_value(json_array_get(literals_of(row), depth));
}

/* Of cubes that are not empty and agree on `depth` literals: whether they are the leaves of a whole tree. */
static bool is_tree(const json_t *const *rows, size_t count, size_t depth) {
    json_int_t decision = decision_of(rows[0], depth);
    if (count == 1 || decision == 0)
        return count == 1 && decision == 0;
    size_t left = 1;
    while (left < count && decision_of(rows[left], depth) == decision)
        left++;
    for (size_t i = left; i < count; i++)
        if (decision_of(rows[i], depth) != -decision)
            return false;
    return left < count && is_tree(rows, left, depth + 1) && is_tree(rows + left, count - left, depth + 1);
}

static bool is_partition(const adder *self) {
    RC_VECTOR(const json_t *) inhabited = {0};
    for (size_t i = 0; i < self->count; i++)
        if (json_is_array(literals_of(self->rows[i])))
            rc_push(self->pool, inhabited, self->rows[i]);
    return inhabited.size > 0 && is_tree(inhabited.items, inhabited.size, 0);
}

/* ---- The row */

static void put_raw(const adder *self, const char *key, const char *value) {
    rc_json_key(&self->json, key);
    rc_json_raw(&self->json, value);
}

static void put_text(const adder *self, const char *key, const char *text) {
    rc_json_key(&self->json, key);
    if (text)
        rc_json_text(&self->json, text);
    else
        rc_json_raw(&self->json, "null");
}

static void put_boolean(const adder *self, const char *key, bool value) {
    put_raw(self, key, value ? "true" : "false");
}

static void put_real(const adder *self, const char *key, double value) {
    put_raw(self, key, rc_format(self->pool, "%.15g", value));
}

static void put_number(const adder *self, const char *key, const rc_number *number) {
    put_text(self, key, number ? rc_number_text(self->pool, number) : NULL);
}

static void put_copy(const adder *self, const char *key, const json_t *row) {
    const json_t *value = json_object_get(row, key);
    size_t flags = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15);
    size_t size = value ? json_dumpb(value, NULL, 0, flags) : 0;
    if (size == 0)
        return;
    char *text = rc_new(self->pool, char, size + 1);
    (void)json_dumpb(value, text, size, flags);
    put_raw(self, key, text);
}

static size_t cubes_in(const adder *self, rc_row_state state) {
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++)
        count += rc_row_state_of(self->rows[i]) == state;
    return count;
}

/* Or NULL. */
static const json_t *first_in(const adder *self, rc_row_state state) {
    for (size_t i = 0; i < self->count; i++)
        if (rc_row_state_of(self->rows[i]) == state)
            return self->rows[i];
    return NULL;
}

static void put_error(const adder *self, const char *error, const char *message) {
    put_boolean(self, "ok", false);
    put_text(self, "error", error);
    put_text(self, "message", message);
}

/* The engine of the first estimate, since exact cubes add nothing to the error. */
static const json_t *least_sure(const adder *self) {
    for (size_t i = 0; i < self->count; i++)
        if (!json_is_true(json_object_get(self->rows[i], "exact")))
            return self->rows[i];
    return self->rows[0];
}

static void put_count(const adder *self, bool exact) {
    const rc_number *fraction = exact ? sum_of_fractions(self) : NULL;
    const rc_number *count = fraction ? fraction : sum_of(self, "count");
    int sign = count ? rc_number_sign(count) : 0;
    put_number(self, "count", count);
    put_raw(self, "log10", sign > 0 ? rc_format(self->pool, "%.15g", rc_number_log10(count)) : "null");
    if (sign < 0)
        put_real(self, "neglog10", rc_number_log10(count));
    if (fraction)
        put_text(self, "fraction", rc_fraction_text(self->pool, fraction));
    put_number(self, "lower", exact ? count : sum_of(self, "lower"));
    put_number(self, "upper", exact ? count : sum_of(self, "upper"));
}

/* Which cubes turn out exact may depend on chance, so their shares of delta are not given back. */
static void put_answer(const adder *self) {
    const json_t *stopped = first_in(self, RC_ROW_STOPPED);
    bool exact = holds_for_all(self, "exact");
    put_boolean(self, "ok", true);
    put_count(self, exact);
    put_boolean(self, "exact", exact);
    put_copy(self, "method", least_sure(self));
    put_real(self, "epsilon", largest(self, "epsilon"));
    put_real(self, "delta", largest(self, "delta") * (double)self->count);
    put_boolean(self, "guaranteed", holds_for_all(self, "guaranteed"));
    put_boolean(self, "complete", !stopped);
    put_copy(self, "reason", stopped);
    put_copy(self, "warnings", self->rows[0]);
}

static void put_outcome(const adder *self) {
    size_t missing = cubes_in(self, RC_ROW_MISSING);
    const json_t *failed = first_in(self, RC_ROW_FAILED);
    const char *message = rc_tree_text(failed, "message");
    if (missing > 0)
        put_error(self, RC_MISSING_WORD,
                  rc_format(self->pool, "%zu of %zu cubes are still to do", missing, self->count));
    else if (failed)
        put_error(
            self, rc_tree_text(failed, "error"),
            rc_format(self->pool, "cube %.0f: %s", rc_tree_number(failed, "cube"), message ? message : ""));
    else if (!is_partition(self))
        put_error(self, "cubes",
                  "these cubes do not fit together, as if several versions chose them; --force does them all "
                  "again");
    else
        put_answer(self);
}

void rc_sum_write(rc_pool *pool, rc_chars *out, const rc_run_rows *cubes, size_t count, size_t step) {
    static const char *const head[] = {"file", "options", "step", "command", "id"};
    static const char *const times[] = {"time", "cpu_time", "load_time"};
    static const char *const tail[] = {"sha256", "version", "schema"};
    adder self = {pool, {pool, out}, rc_new(pool, const json_t *, count), count};
    for (size_t i = 0; i < count; i++)
        self.rows[i] = cubes[i].trees.items[step];
    rc_json_raw(&self.json, "{");
    for (size_t i = 0; i < RC_COUNT_OF(head); i++)
        put_copy(&self, head[i], self.rows[0]);
    put_outcome(&self);
    put_real(&self, "cubes", (double)count);
    put_real(&self, "cubes_answered", (double)cubes_in(&self, RC_ROW_ANSWERED));
    for (size_t i = 0; i < RC_COUNT_OF(times); i++)
        put_raw(&self, times[i], rc_format(pool, "%.6f", total(&self, times[i])));
    put_real(&self, "longest_time", largest(&self, "time"));
    put_real(&self, "peak_memory", largest(&self, "peak_memory"));
    for (size_t i = 0; i < RC_COUNT_OF(tail); i++)
        put_copy(&self, tail[i], self.rows[0]);
    rc_json_raw(&self.json, "}\n");
}
