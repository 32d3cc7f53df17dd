/* Boolean constraints. From tight to loose the operators are ! & | => <=>, and all group to the left. */
#include "base/limits.h"
#include "format/uvl/parser.h"

#include <stdlib.h>

/* A pair of parentheses may hold one node of each binary operator; a chain of => or <=> nests without any. */
enum { MOST_DEPTH = 4 * (RC_MAX_NESTING + 1) };

static rc_uvl_expression read_equivalence(rc_uvl_parser *parser);

static rc_uvl_expression add_node(rc_uvl_parser *parser, rc_uvl_node node) {
    if (node.depth > MOST_DEPTH)
        return rc_uvl_too_deep(parser);
    rc_push(parser->reading->scratch, parser->model.nodes, node);
    return (rc_uvl_expression)parser->model.nodes.size;
}

static rc_uvl_expression combine(rc_uvl_parser *parser, rc_uvl_operator kind,
                                 const rc_uvl_expression *operands, size_t count) {
    rc_uvl_model *model = &parser->model;
    rc_uvl_node node = {kind, (uint32_t)model->operands.size, (uint32_t)count, 0};
    for (size_t i = 0; i < count; i++)
        node.depth = RC_MAX(node.depth, model->nodes.items[abs(operands[i]) - 1].depth + 1);
    rc_append(parser->reading->scratch, model->operands, operands, count);
    return add_node(parser, node);
}

static bool is_arithmetic(int kind) {
    return kind == RC_UVL_COMPARISON || kind == RC_UVL_NUMBER || kind == RC_UVL_STRING || kind == '+' ||
           kind == '-' || kind == '*' || kind == '/';
}

static bool refuse(rc_uvl_parser *parser, const char *start, const char *feature) {
    rc_slice place = rc_slice_between(start, rc_slice_end(parser->token));
    rc_reading_error(parser->reading, RECOUNT_ERROR_UNSUPPORTED, place,
                     "%s, as in \"%s\", are not supported; only Boolean constraints are", feature,
                     rc_reading_excerpt(parser->reading, place));
    return false;
}

static bool is_function(rc_slice name) {
    return rc_slice_equals(name, "sum") || rc_slice_equals(name, "avg") || rc_slice_equals(name, "len") ||
           rc_slice_equals(name, "floor") || rc_slice_equals(name, "ceil");
}

static rc_uvl_expression read_feature(rc_uvl_parser *parser) {
    rc_slice name = parser->token;
    uint32_t symbol = rc_uvl_take_name(parser);
    if (rc_uvl_take(parser, '.'))
        return refuse(parser, name.start, "arithmetic on attributes and references to imports");
    if (parser->kind == '(' && is_function(name))
        return refuse(parser, name.start, "arithmetic with aggregate functions and the like");
    if (is_arithmetic(parser->kind))
        return refuse(parser, name.start, "arithmetic and comparisons");
    if (parser->reading->outline || parser->model.variables.items[symbol] == 0)
        rc_push(parser->reading->scratch, parser->mentions, (rc_uvl_mention){name, symbol});
    return add_node(parser, (rc_uvl_node){.kind = RC_UVL_FEATURE, .first = symbol});
}

static rc_uvl_expression read_operand(rc_uvl_parser *parser) {
    int32_t sign = 1;
    while (rc_uvl_take(parser, '!'))
        sign = -sign;
    if (rc_uvl_at_name(parser))
        return sign * read_feature(parser);
    if (parser->kind == RC_UVL_NUMBER || parser->kind == RC_UVL_STRING)
        return refuse(parser, parser->token.start, "arithmetic and comparisons");
    if (parser->kind == '(' && parser->brackets >= RC_MAX_NESTING)
        return rc_uvl_too_deep(parser);
    if (!rc_uvl_take(parser, '('))
        return rc_uvl_expected(parser, "a feature, \"!\" or \"(\"");
    const char *start = parser->previous_end - 1;
    rc_uvl_expression inner = read_equivalence(parser);
    if (inner != 0 && !rc_uvl_take(parser, ')'))
        return rc_uvl_expected(parser, "an operator or \")\"");
    if (inner != 0 && is_arithmetic(parser->kind))
        return refuse(parser, start, "arithmetic and comparisons");
    return sign * inner;
}

/* Operands joined by "&", or such conjunctions joined by "|". */
static rc_uvl_expression read_list(rc_uvl_parser *parser, int joint) {
    int32_t sign = joint == '&' ? 1 : -1;
    size_t first = parser->stack.size;
    do {
        rc_uvl_expression operand = joint == '&' ? read_operand(parser) : read_list(parser, '&');
        if (operand == 0 || (parser->stack.size == first && parser->kind != joint))
            return operand;
        rc_push(parser->reading->scratch, parser->stack, sign * operand);
    } while (rc_uvl_take(parser, joint));
    size_t count = parser->stack.size - first;
    parser->stack.size = first;
    return sign * combine(parser, RC_UVL_ALL, parser->stack.items + first, count);
}

static rc_uvl_expression read_implication(rc_uvl_parser *parser) {
    rc_uvl_expression left = read_list(parser, '|');
    for (int links = 0; left != 0 && parser->kind == RC_UVL_IMPLIES; links++) {
        if (links == 1)
            rc_reading_warn(
                parser->reading, parser->token,
                "UVL reads \"a => b => c\" as \"(a => b) => c\"; add parentheses to say which is meant");
        rc_uvl_advance(parser);
        rc_uvl_expression right = read_list(parser, '|');
        left = right == 0 ? 0 : -combine(parser, RC_UVL_ALL, (rc_uvl_expression[]){left, -right}, 2);
    }
    return left;
}

static rc_uvl_expression read_equivalence(rc_uvl_parser *parser) {
    rc_uvl_expression left = read_implication(parser);
    while (left != 0 && rc_uvl_take(parser, RC_UVL_EQUIVALENT)) {
        rc_uvl_expression right = read_implication(parser);
        left = right == 0 ? 0 : combine(parser, RC_UVL_SAME, (rc_uvl_expression[]){left, right}, 2);
    }
    return left;
}

bool rc_uvl_read_constraint(rc_uvl_parser *parser) {
    const char *start = parser->token.start;
    uint32_t first_node = (uint32_t)parser->model.nodes.size;
    rc_uvl_expression expression = read_equivalence(parser);
    if (expression == 0)
        return false;
    if (parser->brackets == 0 && parser->kind != RC_UVL_LINE_END)
        return rc_uvl_expected(parser, "one of the operators & | => <=>");
    rc_push(parser->reading->scratch, parser->model.constraints,
            (rc_uvl_constraint){rc_slice_between(start, parser->previous_end), first_node,
                                (uint32_t)parser->model.nodes.size, expression});
    return true;
}
