/* One constraint in UVL's syntax, over the open formula. Its names are those of the formula's variables, and
 * its attributes those that a loaded model left among the statements. */
#include "base/limits.h"
#include "base/suggest.h"
#include "base/text.h"
#include "format/uvl/parser.h"
#include "formula/edit.h"

#include <stdlib.h>
#include <string.h>

typedef struct requirement {
    rc_reading reading;
    rc_model model;
    const rc_formula *formula;
    const char *text;
} requirement;

static int32_t add_feature(requirement *job, uint32_t symbol, int32_t variable) {
    rc_push(job->reading.scratch, job->model.features,
            (rc_feature){.place = {job->reading.text, 0}, .symbol = symbol, .variable = variable});
    return (int32_t)job->model.features.size;
}

static int32_t named_feature(requirement *job, rc_slice name, int32_t variable) {
    uint32_t symbol = rc_model_symbol(&job->model, name);
    if (job->model.named.items[symbol] == 0)
        job->model.named.items[symbol] = add_feature(job, symbol, variable);
    return job->model.named.items[symbol];
}

static void recall_attributes(requirement *job) {
    const rc_statements *statements = rc_formula_statements(job->formula);
    for (size_t i = 0; i < statements->entries.size; i++) {
        rc_statement attribute = rc_statements_get(statements, i);
        for (size_t j = 0; rc_statement_is_attribute(attribute.kind) && j + 1 < attribute.size; j++) {
            const char *name = rc_formula_name(job->formula, abs(attribute.literals[j]));
            if (name)
                rc_model_add_attribute(&job->model,
                                       named_feature(job, rc_slice_of(name), abs(attribute.literals[j])),
                                       rc_slice_of(attribute.origin), rc_slice_of(attribute.text),
                                       attribute.kind == RC_STATEMENT_STRING);
        }
    }
}

static bool has_feature_tree(const rc_formula *formula) {
    const rc_statements *statements = rc_formula_statements(formula);
    return statements->entries.size > 0 && statements->entries.items[0].kind == RC_STATEMENT_TREE;
}

__attribute__((noreturn)) static void refuse_name(requirement *job, rc_slice name) {
    rc_suggestion nearest = rc_suggestion_for(name.start, name.size);
    for (int32_t variable = 1; variable <= rc_formula_variables(job->formula); variable++)
        rc_suggestion_offer(&nearest, rc_formula_name(job->formula, variable));
    const char *hint =
        nearest.best ? rc_format(job->reading.scratch, "; did you mean \"%s\"?", nearest.best) : "";
    rc_fail(RECOUNT_ERROR_VARIABLE, "there is no feature \"%s\"%s", rc_reading_excerpt(&job->reading, name),
            hint);
}

static int32_t declare(requirement *job, int64_t variable) {
    rc_source *source = job->reading.source;
    if (variable > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "a variable is past the limit of %d variables", RC_MAX_VARIABLES);
    source->variables = RC_MAX(source->variables, (int32_t)variable);
    return (int32_t)variable;
}

static void link_number(requirement *job, rc_node *node) {
    char *end = NULL;
    long long variable = strtoll(node->place.start, &end, 10);
    if (variable == 0 || end != rc_slice_end(node->place))
        rc_fail(RECOUNT_ERROR_SYNTAX, "%s is no variable: they are 1, 2, ...",
                rc_reading_excerpt(&job->reading, node->place));
    node->feature = add_feature(job, node->symbol, declare(job, variable));
}

/* As in a clause, a new name is a new variable. But a feature model has all the features that it can have. */
static void link_name(requirement *job, rc_node *node) {
    rc_slice name = job->model.symbols.texts.items[node->symbol];
    if ((node->feature = rc_model_find(&job->model, name)) != 0)
        return;
    const char *text = rc_duplicate_text(job->reading.pool, name.start, name.size);
    const rc_constant *constant = rc_formula_find_constant(job->formula, text);
    if (constant && constant->width > 1)
        rc_fail(RECOUNT_ERROR_VARIABLE, "\"%s\" has %u bits; a condition is one of them, such as %s[0]", text,
                constant->width, text);
    int32_t variable = constant ? constant->first : rc_formula_find(job->formula, text);
    if (variable == 0 && has_feature_tree(job->formula))
        refuse_name(job, name);
    if (variable == 0) {
        variable = declare(job, (int64_t)job->reading.source->variables + 1);
        rc_push(job->reading.pool, job->reading.source->names, (rc_source_name){variable, text});
    }
    node->feature = named_feature(job, name, variable);
}

static void link_term(requirement *job, const rc_node *node) {
    if ((node->kind == RC_NODE_TOTAL || node->kind == RC_NODE_AVERAGE) && node->size > 0)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "sum and avg over a subtree are supported only in the model's file");
    if (node->kind != RC_NODE_VALUE)
        return;
    rc_slice name = job->model.symbols.texts.items[node->symbol];
    const char *text = rc_duplicate_text(job->reading.scratch, name.start, name.size),
               *dot = strrchr(text, '.');
    if (rc_formula_find(job->formula, text) != 0)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "\"%s\" is only true or false here; the value of a typed feature can be compared only in the "
                "model's file",
                rc_reading_excerpt(&job->reading, name));
    rc_slice owner = {name.start, dot ? (size_t)(dot - text) : 0};
    int32_t variable =
        rc_formula_find(job->formula, rc_duplicate_text(job->reading.scratch, owner.start, owner.size));
    if (variable != 0)
        (void)named_feature(job, owner, variable);
}

static bool is_number(const rc_node *node) {
    return node->kind == RC_NODE_FEATURE &&
           (*node->place.start == '.' || (*node->place.start >= '0' && *node->place.start <= '9'));
}

/* Numbers go first, so that a new name does not take a variable that the constraint has by number. */
static void link(requirement *job) {
    rc_model *model = &job->model;
    bool has_terms = false;
    for (size_t i = 0; i < model->nodes.size; i++) {
        has_terms |= rc_node_is_term(&model->nodes.items[i]);
        if (is_number(&model->nodes.items[i]))
            link_number(job, &model->nodes.items[i]);
    }
    if (has_terms)
        recall_attributes(job);
    for (size_t i = 0; i < model->nodes.size; i++) {
        if (model->nodes.items[i].kind != RC_NODE_FEATURE)
            link_term(job, &model->nodes.items[i]);
        else if (model->nodes.items[i].feature == 0)
            link_name(job, &model->nodes.items[i]);
    }
    rc_model_link(model);
}

static void read_requirement(void *context) {
    requirement *job = context;
    rc_chars text = {0};
    rc_append(job->reading.scratch, text, job->text, strlen(job->text));
    if (rc_text_mend(job->reading.scratch, &text))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the constraint is not UTF-8");
    job->reading.text = text.items;
    job->reading.size = text.size;
    rc_uvl_parser parser = {.reading = &job->reading, .model = &job->model, .typed = true};
    rc_indentation ignored;
    rc_uvl_start(&parser, text.items);
    if (!rc_uvl_start_line(&parser, &ignored))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the constraint is empty");
    (void)rc_uvl_read_constraint(&parser);
    if (rc_uvl_start_line(&parser, &ignored))
        rc_fail(RECOUNT_ERROR_SYNTAX, "a constraint is one line, unless it is in parentheses");
    link(job);
    rc_model_encode_rules(&job->model);
}

void rc_read_requirement(rc_pool *pool, const rc_formula *formula, const char *text, rc_source *source) {
    source->variables = rc_formula_variables(formula);
    requirement job = {.reading = {.pool = pool, .scratch = rc_pool_new(pool), .source = source},
                       .model = {.reading = &job.reading},
                       .formula = formula,
                       .text = text};
    rc_error error;
    if (rc_protect(read_requirement, &job, &error) == RECOUNT_ERROR_FORMAT)
        error.status = RECOUNT_ERROR_SYNTAX;
    rc_pool_free(job.reading.scratch);
    if (error.status != RECOUNT_OK)
        rc_fail_again(&error);
}
