/* The keys `grid`, `options` and `timeout`. */
#include "base/error.h"
#include "cli/experiment/plan/parts.h"
#include "cli/experiment/trees.h"
#include "proto/line/options.h"
#include "proto/line/text/json.h"
#include "proto/line/text/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct axis {
    const char *key;
    RC_VECTOR(rc_grid_option) values;
    bool in_label;
} axis;

typedef RC_VECTOR(axis) axes;

typedef struct reading {
    rc_experiment *experiment;
    rc_pool *pool;
    recount_session *session;
    const char **names;      /* of all options, ending with NULL */
    json_t *points, *groups; /* the number of each, by its text */
} reading;

/* `auto` is kept as a word, since it means another number on each machine. */
static rc_grid_option checked(reading *self, const char *key, const char *text, const rc_yaml *place) {
    if (recount_set(self->session, key, text) != RECOUNT_OK)
        rc_yaml_fail(place, "%s", recount_message(self->session));
    if (rc_text_is_word(text, strlen(text), "auto"))
        return (rc_grid_option){key, "auto", "\"auto\""};
    recount_value **options = rc_result_slot(self->pool);
    if (recount_get(self->session, options) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    const recount_value *value = recount_value_field(*options, key);
    rc_chars json = {0};
    rc_json_value(&(rc_json){self->pool, &json}, value, NULL);
    rc_push(self->pool, json, '\0');
    rc_grid_option option = {key, json.items, json.items};
    if (recount_value_type(value) == RECOUNT_NULL)
        option.value = "none";
    else if (recount_value_type(value) == RECOUNT_BOOLEAN)
        option.value = recount_value_boolean(value) ? "on" : "off";
    else if (recount_value_type(value) == RECOUNT_TEXT)
        option.value = rc_format(self->pool, "%s", recount_value_text(value));
    rc_free(options);
    return option;
}

static void add_values(reading *self, axis *line, const rc_yaml *node) {
    const char *key = line->key, *text = rc_yaml_text(node, key), *dots = strstr(text, "..");
    uint64_t first, last;
    if (!dots || !rc_word_number((rc_word){text, (size_t)(dots - text)}, &first) ||
        !rc_word_number((rc_word){dots + 2, strlen(dots + 2)}, &last)) {
        rc_push(self->pool, line->values, checked(self, key, text, node));
        return;
    }
    if (first > last || last - first + line->values.size >= RC_MOST_RUNS)
        rc_yaml_fail(node, "the range %s falls, or is past the limit of %d runs", text, RC_MOST_RUNS);
    for (uint64_t i = 0; i <= last - first; i++) {
        const char *number = rc_format(self->pool, "%" PRIu64, first + i);
        rc_push(self->pool, line->values, checked(self, key, number, node));
    }
}

/* The axes stay in alphabetical order, and a later one replaces an earlier one of its name. */
static void set_axis(reading *self, axes *all, axis line) {
    size_t at = 0;
    int order = 1;
    while (at < all->size && (order = strcmp(all->items[at].key, line.key)) < 0)
        at++;
    if (order != 0) {
        rc_push(self->pool, *all, line);
        memmove(all->items + at + 1, all->items + at, (all->size - 1 - at) * sizeof line);
    }
    all->items[at] = line;
}

static void set_fixed(reading *self, axes *all, const char *key, const char *text, const rc_yaml *place) {
    axis line = {.key = key};
    rc_push(self->pool, line.values, checked(self, key, text, place));
    set_axis(self, all, line);
}

static size_t number_of(json_t *numbers, const char *text) {
    if (!json_object_get(numbers, text))
        rc_tree_set(numbers, text, json_integer((json_int_t)json_object_size(numbers)));
    return (size_t)json_integer_value(json_object_get(numbers, text));
}

static const char *value_at(const rc_grid_point *point, const char *key, const char *otherwise) {
    for (size_t i = 0; i < point->options.size; i++)
        if (strcmp(point->options.items[i].key, key) == 0)
            return point->options.items[i].value;
    return otherwise;
}

/* `index` picks one value of each axis; the last axis turns fastest. */
static void add_point(reading *self, const axes *all, size_t index) {
    rc_experiment *experiment = self->experiment;
    rc_pool *scratch = rc_pool_new(self->pool);
    rc_grid_point point = {0};
    rc_resize(self->pool, point.options, all->size);
    const char *fields = "", *label = "";
    for (size_t i = all->size; i-- > 0; index /= all->items[i].values.size) {
        rc_grid_option option = all->items[i].values.items[index % all->items[i].values.size];
        point.options.items[i] = option;
        fields = rc_format(scratch, ",\"%s\":%s%s", option.key, option.json, fields);
        if (all->items[i].in_label)
            label = rc_format(scratch, " %s=%s%s", option.key, option.value, label);
    }
    if (number_of(self->points, fields) == experiment->points.size) {
        point.json = rc_format(self->pool, "{%s}", fields + 1);
        point.group = number_of(self->groups, label);
        if (point.group == experiment->groups.size)
            rc_push(self->pool, experiment->groups,
                    rc_format(self->pool, "%s", *label ? label + 1 : "default"));
        rc_push(self->pool, experiment->points, point);
        rc_note_timeout(experiment, value_at(&point, "timeout", "none"));
        unsigned threads = (unsigned)strtoul(value_at(&point, "threads", "1"), NULL, 10);
        experiment->threads = RC_MAX(experiment->threads, threads > 0 ? threads : experiment->cores);
    }
    rc_pool_free(scratch);
}

static void add_product(reading *self, const axes *fixed, const rc_yaml *grid) {
    rc_yaml_check_keys(grid, "grid", self->names);
    axes all = {0};
    rc_append(self->pool, all, fixed->items, fixed->size);
    size_t count = 1;
    for (size_t i = 0; i < grid->keys.size; i++) {
        const char *key = grid->keys.items[i]->text;
        const rc_yaml *values = rc_yaml_list(self->pool, grid->items.items[i], key);
        axis line = {.key = key, .in_label = strcmp(key, "seed") != 0};
        for (size_t j = 0; j < values->items.size; j++)
            add_values(self, &line, values->items.items[j]);
        count *= line.values.size;
        if (count + self->experiment->points.size > RC_MOST_RUNS)
            rc_yaml_fail(values, "the grid is past the limit of %d runs", RC_MOST_RUNS);
        set_axis(self, &all, line);
    }
    for (size_t i = 0; i < count; i++)
        add_point(self, &all, i);
}

/* Answers depend on the number of threads, so by default it must not depend on the machine. */
static axes read_fixed(reading *self, const rc_yaml *root) {
    const rc_yaml *options = rc_yaml_field(root, "options"), *timeout = rc_yaml_field(root, "timeout");
    axes fixed = {0};
    set_fixed(self, &fixed, "threads", "1", root);
    if (timeout)
        set_fixed(self, &fixed, "timeout", rc_yaml_text(timeout, "timeout"), timeout);
    if (!options)
        return fixed;
    rc_yaml_check_keys(options, "options", self->names);
    for (size_t i = 0; i < options->keys.size; i++) {
        const char *key = options->keys.items[i]->text;
        const rc_yaml *value = options->items.items[i];
        if (timeout && strcmp(key, "timeout") == 0)
            rc_yaml_fail(value, "timeout is also given in line %zu", timeout->line);
        if (value->kind == RC_YAML_LIST)
            rc_yaml_fail(value, "several values of %s belong under \"grid\"", key);
        set_fixed(self, &fixed, key, rc_yaml_text(value, key), value);
    }
    return fixed;
}

void rc_read_grid(rc_experiment *experiment, recount_session *session, const rc_yaml *root) {
    rc_pool *pool = experiment->pool;
    const recount_value *options = recount_value_field(rc_description(pool), "options");
    reading self = {.experiment = experiment,
                    .pool = pool,
                    .session = session,
                    .names = rc_new(pool, const char *, recount_value_size(options) + 1),
                    .points = rc_tree_object(pool),
                    .groups = rc_tree_object(pool)};
    for (size_t i = 0; i < recount_value_size(options); i++)
        self.names[i] = rc_text_field(recount_value_item(options, i), "name");
    axes fixed = read_fixed(&self, root);
    const rc_yaml *grid = rc_yaml_field(root, "grid"), empty = {.kind = RC_YAML_MAP};
    const rc_yaml *grids = rc_yaml_list(pool, grid ? grid : &empty, "grid");
    for (size_t i = 0; i < grids->items.size; i++)
        add_product(&self, &fixed, grids->items.items[i]);
}
