#include "format/model/clones.h"

#include "base/limits.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* Clones multiply, so that a short text could otherwise ask for gigabytes. */
enum { MOST_CLONED_VARIABLES = RC_MAX_GATES / 4, MOST_CLONED_NAME_BYTES = 1 << 28 };

int32_t rc_scope_below(const rc_model *model, int32_t feature) {
    const rc_feature *above = rc_model_feature(model, feature);
    return above->cloned ? feature : above->scope;
}

int32_t rc_instance_of(const rc_model *model, int32_t feature) {
    const rc_feature *at = rc_model_feature(model, feature);
    int32_t variable = at->variable;
    assert(variable > 0);
    while (at->scope != 0) {
        at = rc_model_feature(model, at->scope);
        variable += (int32_t)at->clone * at->stride;
    }
    return variable;
}

int32_t rc_clone_of(const rc_model *model, int32_t feature) {
    const rc_feature *at = rc_model_feature(model, feature);
    return rc_instance_of(model, feature) + (at->cloned ? 1 + (int32_t)at->clone * at->stride : 0);
}

void rc_scopes_add(const rc_model *model, rc_i32s *scopes, int32_t scope, int32_t outermost) {
    for (; scope > outermost; scope = rc_model_feature(model, scope)->scope) {
        for (size_t i = 0; i < scopes->size; i++)
            if (scopes->items[i] == scope)
                return;
        rc_push(model->reading->scratch, *scopes, scope);
    }
}

double rc_scopes_choices(const rc_model *model, const rc_i32s *scopes) {
    double choices = 1;
    for (size_t i = 0; i < scopes->size; i++)
        choices = RC_MIN(choices, 1e200) * rc_model_feature(model, scopes->items[i])->most_clones;
    return choices;
}

bool rc_scopes_advance(const rc_model *model, const rc_i32s *scopes) {
    for (size_t i = 0; i < scopes->size; i++) {
        rc_feature *scope = rc_model_feature(model, scopes->items[i]);
        if (++scope->clone < scope->most_clones)
            return true;
        scope->clone = 0;
    }
    return false;
}

/* ---- Variables */

static int64_t variables_of(const rc_feature *feature) {
    return feature->cloned ? 1 + (int64_t)feature->most_clones * feature->stride : feature->stride;
}

static bool refuse_size(const rc_model *model, int32_t feature) {
    rc_reading_error(model->reading, RECOUNT_ERROR_LIMIT, rc_model_feature(model, feature)->place,
                     "with the clones of \"%s\" and below it, the model is past the limit of %d cloned "
                     "features, or of %d bytes for their names",
                     rc_reading_excerpt(model->reading, rc_model_name(model, feature)), MOST_CLONED_VARIABLES,
                     MOST_CLONED_NAME_BYTES);
    return false;
}

/* From the leaves up. A feature without a parent is the root, or stands below a line that was wrong. */
static bool measure_subtrees(const rc_model *model) {
    int64_t most = (int64_t)model->features.size + MOST_CLONED_VARIABLES, outermost = 0;
    for (int32_t i = (int32_t)model->features.size; i > 0; i--) {
        rc_feature *feature = rc_model_feature(model, i);
        rc_feature *parent = feature->parent != 0 ? rc_model_feature(model, feature->parent) : NULL;
        feature->stride++;
        feature->last = RC_MAX(feature->last, i);
        int64_t variables = variables_of(feature) + (parent ? parent->stride : outermost);
        if (variables > RC_MIN(most, RC_MAX_VARIABLES))
            return refuse_size(model, i);
        if (parent) {
            parent->stride = (int32_t)variables;
            parent->last = RC_MAX(parent->last, feature->last);
        } else {
            outermost = variables;
        }
    }
    model->reading->source->variables = (int32_t)outermost;
    return true;
}

static void place_features(const rc_model *model) {
    /* By parent: the variable that its next child gets, or 0 if it has no clones to put children in. */
    int32_t *next = rc_new(model->reading->scratch, int32_t, model->features.size + 1);
    next[0] = 1;
    for (int32_t i = 1; i <= (int32_t)model->features.size; i++) {
        rc_feature *feature = rc_model_feature(model, i);
        feature->scope = feature->parent != 0 ? rc_scope_below(model, feature->parent) : 0;
        feature->variable = next[feature->parent];
        if (feature->variable == 0)
            continue;
        next[feature->parent] += (int32_t)variables_of(feature);
        if (!feature->cloned || feature->most_clones > 0)
            next[i] = feature->variable + 1 + feature->cloned;
    }
    rc_free(next);
}

/* ---- Names */

typedef struct naming {
    const rc_model *model;
    rc_i32s scopes; /* from the innermost */
    rc_chars text;
    size_t bytes;
} naming;

static void give_name(const rc_model *model, int32_t variable, const char *name, int32_t parent) {
    rc_reading *reading = model->reading;
    reading->source->names.items[variable - 1] = (rc_source_name){variable, name};
    if (reading->outline)
        reading->outline->parents.items[variable - 1] = parent;
}

static bool name_instance(naming *job, int32_t feature, int32_t variable, int32_t parent) {
    const rc_model *model = job->model;
    rc_reading *reading = model->reading;
    rc_slice name = rc_model_name(model, feature);
    rc_assign(reading->scratch, job->text, name.start, name.size);
    for (size_t i = job->scopes.size; i-- > 0;) {
        char index[sizeof "[4294967295]"];
        (void)snprintf(index, sizeof index, "[%u]", rc_model_feature(model, job->scopes.items[i])->clone + 1);
        rc_append(reading->scratch, job->text, index, strlen(index));
    }
    name = (rc_slice){job->text.items, job->text.size};
    if ((job->bytes += name.size) > MOST_CLONED_NAME_BYTES)
        return refuse_size(model, feature);
    give_name(model, variable, rc_duplicate_text(reading->pool, name.start, name.size), parent);
    /* Two names that differ only in their indices would meet at the longer one's own name. */
    for (const char *end = rc_slice_end(name); end > name.start + rc_model_name(model, feature).size;
         end = memrchr(name.start, '[', (size_t)(end - name.start))) {
        int32_t other = rc_model_find(model, rc_slice_between(name.start, end));
        if (other == 0)
            continue;
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, rc_model_feature(model, other)->place,
                         "a clone needs the name \"%s\"; rename this feature",
                         rc_reading_excerpt(reading, rc_model_name(model, other)));
        return false;
    }
    return true;
}

/* Names the instances of a feature, or else its clones. */
static bool name_instances(naming *job, int32_t number, bool clones) {
    const rc_model *model = job->model;
    const rc_feature *feature = rc_model_feature(model, number);
    job->scopes.size = 0;
    rc_scopes_add(model, &job->scopes, clones ? number : feature->scope, 0);
    for (bool more = job->scopes.size > 0 && rc_scopes_choices(model, &job->scopes) > 0; more;
         more = rc_scopes_advance(model, &job->scopes)) {
        int32_t instance = rc_instance_of(model, number);
        if (clones ? !name_instance(job, number, rc_clone_of(model, number), instance)
                   : !name_instance(job, number, instance, rc_clone_of(model, feature->parent)))
            return false;
    }
    return true;
}

static bool name_variables(const rc_model *model) {
    rc_reading *reading = model->reading;
    size_t bytes = 0, variables = (size_t)reading->source->variables;
    for (int32_t i = 1; i <= (int32_t)model->features.size; i++)
        bytes += rc_model_name(model, i).size + 1;
    char *room = rc_new(reading->pool, char, bytes);
    rc_resize(reading->pool, reading->source->names, variables);
    if (reading->outline)
        rc_resize(reading->pool, reading->outline->parents, variables);
    naming job = {.model = model};
    for (int32_t i = 1; i <= (int32_t)model->features.size; i++) {
        const rc_feature *feature = rc_model_feature(model, i);
        rc_slice name = rc_model_name(model, i);
        if (feature->scope == 0)
            give_name(model, feature->variable, memcpy(room, name.start, name.size),
                      feature->parent != 0 ? rc_instance_of(model, feature->parent) : 0);
        room += name.size + 1;
        if (!name_instances(&job, i, false) || (feature->cloned && !name_instances(&job, i, true))) {
            reading->source->names.size = 0;
            return false;
        }
    }
    return true;
}

bool rc_clones_lay_out(rc_model *model) {
    if (!measure_subtrees(model))
        return false;
    place_features(model);
    return name_variables(model);
}
