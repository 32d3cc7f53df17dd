/* The parts of a model in one line each, for the list of what is in force. */
#include "format/model/encoder.h"

#include <stdio.h>
#include <string.h>

static void put(rc_encoder *job, const char *text) {
    rc_append(job->gates.scratch, job->wording, text, strlen(text));
}

void rc_write_uvl_name(rc_pool *pool, rc_chars *out, const char *name, size_t size) {
    bool plain = size > 0 && *name != '.' && (*name < '0' || *name > '9');
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = (unsigned char)name[i];
        plain &= (unsigned)((byte | 0x20) - 'a') < 26 || (unsigned)(byte - '0') < 10 || byte == '_' ||
                 byte == '.' || byte >= 0x80;
    }
    rc_append(pool, *out, "\"", !plain);
    rc_append(pool, *out, name, size);
    rc_append(pool, *out, "\"", !plain);
}

static void put_name(rc_encoder *job, int32_t feature) {
    rc_slice name = rc_model_name(job->model, feature);
    rc_write_uvl_name(job->gates.scratch, &job->wording, name.start, name.size);
}

static bool has_room(const rc_encoder *job) { return job->wording.size <= RC_MOST_STATEMENT_BYTES; }

static void put_bounds(rc_encoder *job, uint32_t least, uint32_t most) {
    char text[sizeof "[4294967295..4294967295]"];
    (void)snprintf(text, sizeof text, most == RC_EVERY ? "[%u..*]" : "[%u..%u]", least, most);
    put(job, text);
}

void rc_word_group(rc_encoder *job) {
    const rc_group *group = job->group;
    job->wording.size = 0;
    if (group->parent == 0) {
        put_name(job, 1);
        put(job, " is the root");
        return;
    }
    put_name(job, group->parent);
    put(job, ": ");
    if (group->first_child == group->parent) {
        put(job, "cardinality ");
        put_bounds(job, group->least, group->most);
        return;
    }
    if (group->mandatory || (group->least <= 1 && group->most == RC_EVERY))
        put(job, group->mandatory ? "mandatory" : group->least == 0 ? "optional" : "or");
    else if (group->least == 1 && group->most == 1)
        put(job, "alternative");
    else
        put_bounds(job, group->least, group->most);
    for (int32_t child = group->first_child; child != 0 && has_room(job);
         child = rc_model_feature(job->model, child)->next_sibling) {
        put(job, child == group->first_child ? " " : ", ");
        put_name(job, child);
    }
}

static void put_condition(rc_encoder *job, rc_expression condition, bool nested);

/* A negated conjunction is a disjunction, and that an implication if it starts with a negation. */
static void put_operands(rc_encoder *job, const rc_node *node, int32_t sign) {
    const rc_expression *operands = rc_model_operands(job->model, node);
    bool implies = sign < 0 && node->size == 2 && operands[0] > 0 && operands[1] < 0;
    const char *joint = node->kind == RC_NODE_AT_MOST ? ", "
                        : node->kind == RC_NODE_SAME  ? " <=> "
                        : implies                     ? " => "
                        : sign < 0                    ? " | "
                                                      : " & ";
    for (uint32_t i = 0; i < node->size && has_room(job); i++) {
        put(job, i > 0 ? joint : "");
        put_condition(job, implies && i == 0 ? operands[i] : sign * operands[i], true);
    }
}

static void put_condition(rc_encoder *job, rc_expression condition, bool nested) {
    const rc_node *node = rc_model_node(job->model, condition);
    bool negated = condition < 0 && node->kind != RC_NODE_ALL;
    put(job, negated ? "!" : "");
    if (node->kind == RC_NODE_FEATURE) {
        put_name(job, node->feature);
        return;
    }
    bool enclosed = nested || negated || node->kind == RC_NODE_AT_MOST;
    put(job, node->kind == RC_NODE_AT_MOST ? rc_format(job->gates.scratch, "atmost(%u, ", node->symbol)
             : enclosed                    ? "("
                                           : "");
    put_operands(job, node, condition < 0 && !negated ? -1 : 1);
    put(job, enclosed ? ")" : "");
}

void rc_word_rule(rc_encoder *job) {
    job->wording.size = 0;
    put_condition(job, job->rule->expression, false);
}
