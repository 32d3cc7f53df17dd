/* The parts of a feature model in turn: its values, its tree and its constraints. */
#include "format/model/encoder.h"

#include "format/logic/cardinality.h"

#include <string.h>

/* A constraint with more copies than this is not written out for each. */
enum { MOST_COPIES = 1024 };

static void set_scopes(rc_encoder *job, int32_t scope) {
    job->scopes.size = 0;
    rc_scopes_add(job->model, &job->scopes, scope, 0);
}

static void for_each_choice(rc_encoder *job, void (*encode)(rc_encoder *job)) {
    for (bool more = rc_scopes_choices(job->model, &job->scopes) > 0; more;
         more = rc_scopes_advance(job->model, &job->scopes))
        encode(job);
}

/* Returns whether the part has become a statement. One that failed may have been in the middle of its clones.
 */
static bool encode_part(rc_encoder *job, rc_slice place, const char *kind, void (*step)(void *context)) {
    rc_reading *reading = job->model->reading;
    size_t errors = reading->errors;
    rc_gates_encode_part(&job->gates, place, kind, step, job);
    for (size_t i = 0; reading->errors > errors && i < job->model->features.size; i++)
        job->model->features.items[i].clone = 0;
    return !reading->outline;
}

static void reword(rc_encoder *job, void (*word)(rc_encoder *job)) {
    word(job);
    rc_reading_reword(job->model->reading, (rc_slice){job->wording.items, job->wording.size});
}

/* ---- The tree */

static size_t count_children(const rc_model *model, const rc_group *group) {
    size_t count = 0;
    for (int32_t child = group->first_child; child != 0; child = rc_model_feature(model, child)->next_sibling)
        count++;
    return count;
}

static bool can_be_met(const rc_group *group, size_t count) {
    return group->mandatory || group->least <= RC_MIN(count, group->most);
}

static void encode_group_instance(rc_encoder *job) {
    const rc_group *group = job->group;
    rc_signal parent = rc_clone_of(job->model, group->parent);
    rc_i32s *children = &job->signals;
    children->size = 0;
    for (int32_t child = group->first_child; child != 0;
         child = rc_model_feature(job->model, child)->next_sibling) {
        rc_push(job->gates.scratch, *children, rc_instance_of(job->model, child));
        rc_gates_require_any(&job->gates, (rc_signal[]){-rc_last(*children), parent}, 2);
    }
    size_t count = children->size;
    if (!can_be_met(group, count)) {
        rc_gates_require(&job->gates, -parent);
        return;
    }
    size_t clauses = job->gates.required.size;
    rc_require_at_most(&job->gates, children->items, count, group->most, RC_FALSE);
    for (size_t i = 0; i < count; i++)
        children->items[i] = -children->items[i];
    rc_require_at_most(&job->gates, children->items, count, group->mandatory ? 0 : count - group->least,
                       -parent);
    if (job->scopes.size > 0)
        rc_gates_spend(&job->gates, job->gates.required.size - clauses);
}

static void encode_group(void *context) {
    rc_encoder *job = context;
    rc_reading *reading = job->model->reading;
    size_t count = count_children(job->model, job->group);
    if (!can_be_met(job->group, count) && reading->errors == 0)
        rc_reading_warn(
            reading, job->group->place,
            "no choice among this group's %zu features meets it, so its parent cannot be selected", count);
    set_scopes(job, rc_scope_below(job->model, job->group->parent));
    for_each_choice(job, encode_group_instance);
}

/* Each clone needs the one before it, and the feature needs its fewest. */
static void encode_clones_instance(rc_encoder *job) {
    const rc_feature *feature = rc_model_feature(job->model, job->group->parent);
    rc_signal own = rc_instance_of(job->model, job->group->parent), before = own;
    for (uint32_t i = 0; i < feature->most_clones; i++) {
        rc_signal clone = own + 1 + (int32_t)i * feature->stride;
        rc_gates_require_any(&job->gates, (rc_signal[]){-clone, before}, 2);
        if (i + 1 == feature->fewest_clones)
            rc_gates_require_any(&job->gates, (rc_signal[]){-own, clone}, 2);
        before = clone;
    }
}

static void encode_clones(void *context) {
    rc_encoder *job = context;
    set_scopes(job, rc_model_feature(job->model, job->group->parent)->scope);
    for_each_choice(job, encode_clones_instance);
}

static void encode_root(void *context) { rc_gates_require(&((rc_encoder *)context)->gates, 1); }

static void encode_tree_part(rc_encoder *job, const rc_group *group, void (*step)(void *context)) {
    job->group = group;
    if (encode_part(job, group->place, "tree", step))
        reword(job, rc_word_group);
    job->group = NULL;
}

/* The root goes as a group without a parent, and a cardinality as one whose parent is its own child. */
static void encode_tree(rc_encoder *job) {
    const rc_model *model = job->model;
    encode_tree_part(job, &(rc_group){.place = rc_model_feature(model, 1)->place}, encode_root);
    for (size_t i = 0; i < model->groups.size; i++)
        encode_tree_part(job, &model->groups.items[i], encode_group);
    for (int32_t i = 1; i <= (int32_t)model->features.size; i++) {
        const rc_feature *feature = rc_model_feature(model, i);
        if (feature->cloned)
            encode_tree_part(job,
                             &(rc_group){feature->place, i, feature->fewest_clones, feature->most_clones,
                                         .first_child = i},
                             encode_clones);
    }
}

/* ---- Constraints */

static void find_scopes(rc_encoder *job) {
    job->scopes.size = 0;
    for (uint32_t i = job->rule->first_node; i < job->rule->end_node; i++) {
        int32_t feature = job->model->nodes.items[i].feature;
        if (feature != 0)
            rc_scopes_add(job->model, &job->scopes, rc_model_feature(job->model, feature)->scope, 0);
        rc_gates_spend(&job->gates, job->scopes.size / RC_STEPS_PER_GATE);
    }
}

static void encode_rule(void *context) {
    rc_encoder *job = context;
    find_scopes(job);
    if (rc_scopes_choices(job->model, &job->scopes) > MOST_COPIES)
        rc_gates_require(&job->gates, rc_encode_for_every_clone(job));
    else
        for_each_choice(job, rc_encode_rule);
}

static bool is_linked(const rc_model *model, const rc_rule *rule) {
    for (uint32_t i = rule->first_node; i < rule->end_node; i++) {
        const rc_node *node = &model->nodes.items[i];
        if ((node->kind == RC_NODE_FEATURE || node->kind == RC_NODE_VALUE) && node->feature == 0)
            return false;
    }
    return true;
}

static bool may_have_unknown(const rc_model *model, const rc_rule *rule) {
    for (uint32_t i = rule->first_node; i < rule->end_node; i++) {
        const rc_node *node = &model->nodes.items[i];
        bool aggregate = node->kind == RC_NODE_TOTAL || node->kind == RC_NODE_AVERAGE;
        if ((node->kind == RC_NODE_VALUE && node->attribute == 0) ||
            (aggregate && rc_model_find(model, model->keys.texts.items[node->symbol]) != 0))
            return true;
    }
    return false;
}

static void rehearse_instance(rc_encoder *job) {
    for (uint32_t i = job->rule->first_node; i < job->rule->end_node; i++)
        if (rc_node_is_comparison(&job->model->nodes.items[i]))
            (void)rc_encode_comparison(job, &job->model->nodes.items[i]);
}

/* It requires nothing, so its gates never reach the source. */
static void rehearse_rule(void *context) {
    rc_encoder *job = context;
    find_scopes(job);
    if (rc_scopes_choices(job->model, &job->scopes) > MOST_COPIES)
        (void)rc_encode_for_every_clone(job);
    else
        for_each_choice(job, rehearse_instance);
}

static void settle_values(void *context) { rc_values_settle(((rc_encoder *)context)->values); }

/* Leaves a rule that cannot be encoded without an expression. */
static rc_encoder prepare(rc_model *model) {
    rc_reading *reading = model->reading;
    rc_encoder job = {.model = model, .gates = rc_gates_new(reading), .values = rc_values_new(reading)};
    bool rehearsed = true;
    for (size_t i = 0; i < model->rules.size; i++) {
        rc_rule *rule = &model->rules.items[i];
        job.rule = rule;
        if (!is_linked(model, rule))
            rule->expression = 0;
        else if (may_have_unknown(model, rule))
            rehearsed &= rc_reading_attempt(reading, rule->place, rehearse_rule, &job);
    }
    int32_t variables = reading->source->variables;
    rehearsed = rehearsed && rc_reading_attempt(reading, (rc_slice){reading->text, 0}, settle_values, &job);
    for (size_t i = 0; !rehearsed && i < model->features.size; i++)
        model->features.items[i].clone = 0;
    for (size_t i = 0; !rehearsed && i < model->rules.size; i++)
        if (may_have_unknown(model, &model->rules.items[i]))
            model->rules.items[i].expression = 0;
    if (reading->outline)
        reading->outline->has_values = reading->source->variables > variables;
    job.gates = rc_gates_new(reading);
    return job;
}

static void encode_rules(rc_encoder *job) {
    for (size_t i = 0; i < job->model->rules.size; i++) {
        const rc_rule *rule = job->rule = &job->model->rules.items[i];
        if (rule->expression != 0 && encode_part(job, rule->place, "constraint", encode_rule) &&
            !rule->in_uvl)
            reword(job, rc_word_rule);
    }
}

void rc_model_encode_rules(rc_model *model) {
    rc_encoder job = prepare(model);
    encode_rules(&job);
}

/* ---- The whole */

static void note_feature(const rc_model *model, rc_slice place, int32_t number, bool declaration) {
    rc_reading *reading = model->reading;
    const rc_feature *feature = rc_model_feature(model, number);
    bool imported = rc_reading_is_imported(reading, place);
    if (feature->variable == 0 || (imported && !declaration))
        return;
    const char *spelling = imported ? feature->spelling : NULL;
    rc_reading_note_variable(
        reading, place,
        (rc_outline_variable){.variable = feature->variable,
                              .width = 1,
                              .name = reading->source->names.items[feature->variable - 1].name,
                              .declaration = declaration,
                              .imported = spelling ? rc_format(reading->pool, "%s", spelling) : NULL});
}

static void note_features(const rc_model *model) {
    for (int32_t i = 1; i <= (int32_t)model->features.size; i++)
        note_feature(model, rc_model_feature(model, i)->place, i, true);
    for (size_t i = 0; i < model->nodes.size; i++)
        if (model->nodes.items[i].feature != 0)
            note_feature(model, model->nodes.items[i].place, model->nodes.items[i].feature, false);
}

/* The parts of the outline come in the order of the rules, but for those that were wrong. */
static void note_embedded(const rc_model *model) {
    rc_outline *outline = model->reading->outline;
    for (size_t i = 0; model->reading->errors == 0 && i < model->rules.size; i++)
        outline->constraints.items[outline->constraints.size - model->rules.size + i].embedded =
            model->rules.items[i].embedded;
}

static void keep_attribute(rc_encoder *job, const rc_attribute *attribute) {
    const rc_model *model = job->model;
    job->signals.size = 0;
    set_scopes(job, rc_model_feature(model, attribute->feature)->scope);
    for (bool more = rc_scopes_choices(model, &job->scopes) > 0; more;
         more = rc_scopes_advance(model, &job->scopes))
        rc_push(job->gates.scratch, job->signals, rc_instance_of(model, attribute->feature));
    rc_gates_spend(&job->gates, job->signals.size);
    rc_push(job->gates.scratch, job->signals, 0);
    rc_slice key = model->keys.texts.items[attribute->key];
    rc_statements_add(model->reading->pool, &model->reading->source->statements,
                      (rc_statement){.kind = attribute->is_string ? RC_STATEMENT_STRING : RC_STATEMENT_NUMBER,
                                     .text = rc_duplicate_text(job->gates.scratch, attribute->value.start,
                                                               attribute->value.size),
                                     .origin = rc_duplicate_text(job->gates.scratch, key.start, key.size),
                                     .literals = job->signals.items,
                                     .size = job->signals.size});
}

static void keep_attributes(void *context) {
    rc_encoder *job = context;
    for (size_t i = 0; i < job->model->attributes.size; i++)
        keep_attribute(job, &job->model->attributes.items[i]);
}

void rc_model_finish(rc_model *model) {
    rc_reading *reading = model->reading;
    rc_slice root = rc_model_feature(model, 1)->place;
    if (reading->outline)
        reading->outline->header = rc_reading_span(reading, root);
    rc_model_link(model);
    if (!rc_clones_lay_out(model))
        return;
    if (reading->outline)
        note_features(model);
    rc_encoder job = prepare(model);
    encode_tree(&job);
    encode_rules(&job);
    if (reading->outline)
        note_embedded(model);
    (void)rc_reading_attempt(reading, root, keep_attributes, &job);
}
