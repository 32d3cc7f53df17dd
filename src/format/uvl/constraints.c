/* The Boolean part of constraints. From tight to loose the operators are ! & | => <=>, and all group to the
 * left. Comparisons are tighter still. */
#include "format/uvl/parser.h"

rc_expression rc_uvl_reduce(rc_uvl_parser *parser, rc_node node, const char *start, size_t first) {
    size_t count = parser->stack.size - first;
    parser->stack.size = first;
    node.place = rc_slice_between(start, parser->previous_end);
    return rc_model_add_node(parser->model, node, count > 0 ? parser->stack.items + first : NULL, count);
}

rc_expression rc_uvl_as_condition(rc_uvl_parser *parser, rc_expression expression) {
    rc_node *node = expression != 0 ? rc_model_node(parser->model, expression) : NULL;
    if (!node || !rc_node_is_term(node))
        return expression;
    rc_slice place = node->place;
    bool negative = *place.start == '-';
    if (parser->typed && node->kind == RC_NODE_NUMBER && !negative) {
        node->kind = RC_NODE_FEATURE;
        node->symbol = rc_model_symbol(parser->model, place);
        return expression;
    }
    if (!negative && node->kind != RC_NODE_STRING && rc_uvl_run_at(place.start).size >= place.size)
        return rc_uvl_needs_quotes(parser, place);
    rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, place, "\"%s\" is no condition; %s",
                     rc_reading_excerpt(parser->reading, place),
                     negative ? "a negation is written with \"!\"" : "compare it with a value");
    return 0;
}

static rc_expression read_operand(rc_uvl_parser *parser) {
    int32_t sign = 1;
    bool negated = parser->kind == '!';
    while (rc_uvl_take(parser, '!'))
        sign = -sign;
    rc_expression operand = rc_uvl_read_comparison(parser);
    return negated ? sign * rc_uvl_as_condition(parser, operand) : operand;
}

/* Operands joined by "&", or such conjunctions joined by "|". */
static rc_expression read_list(rc_uvl_parser *parser, int joint) {
    int32_t sign = joint == '&' ? 1 : -1;
    const char *start = parser->token.start;
    size_t first = parser->stack.size;
    do {
        rc_expression operand = joint == '&' ? read_operand(parser) : read_list(parser, '&');
        if (parser->stack.size == first && parser->kind != joint)
            return operand;
        if (rc_uvl_as_condition(parser, operand) == 0)
            return 0;
        rc_push(parser->reading->scratch, parser->stack, sign * operand);
    } while (rc_uvl_take(parser, joint));
    return sign * rc_uvl_reduce(parser, (rc_node){.kind = RC_NODE_ALL}, start, first);
}

static rc_expression join(rc_uvl_parser *parser, rc_node_kind kind, const char *start, rc_expression left,
                          rc_expression right) {
    rc_node node = {.kind = kind, .place = rc_slice_between(start, parser->previous_end)};
    return right == 0 ? 0 : rc_model_add_node(parser->model, node, (rc_expression[]){left, right}, 2);
}

static rc_expression read_implication(rc_uvl_parser *parser) {
    const char *start = parser->token.start;
    rc_expression left = read_list(parser, '|');
    for (int links = 0; parser->kind == RC_UVL_IMPLIES; links++) {
        if (rc_uvl_as_condition(parser, left) == 0)
            return 0;
        if (links == 1)
            rc_reading_warn(
                parser->reading, parser->token,
                "UVL reads \"a => b => c\" as \"(a => b) => c\"; add parentheses to say which is meant");
        rc_uvl_advance(parser);
        left = -join(parser, RC_NODE_ALL, start, left, -rc_uvl_as_condition(parser, read_list(parser, '|')));
    }
    return left;
}

rc_expression rc_uvl_read_expression(rc_uvl_parser *parser) {
    const char *start = parser->token.start;
    rc_expression left = read_implication(parser);
    while (parser->kind == RC_UVL_EQUIVALENT) {
        if (rc_uvl_as_condition(parser, left) == 0)
            return 0;
        rc_uvl_advance(parser);
        left = join(parser, RC_NODE_SAME, start, left, rc_uvl_as_condition(parser, read_implication(parser)));
    }
    return left;
}

bool rc_uvl_read_constraint(rc_uvl_parser *parser) {
    rc_model *model = parser->model;
    const char *start = parser->token.start;
    uint32_t first_node = (uint32_t)model->nodes.size;
    rc_expression expression = rc_uvl_as_condition(parser, rc_uvl_read_expression(parser));
    if (expression == 0)
        return false;
    if (parser->brackets == 0 && parser->kind != RC_UVL_LINE_END)
        return rc_uvl_expected(parser,
                               parser->kind == RC_UVL_WORD
                                   ? "one of the operators & | => <=> (a name with blanks needs quotes)"
                                   : "one of the operators & | => <=>");
    rc_push(parser->reading->scratch, model->rules,
            (rc_rule){rc_slice_between(start, parser->previous_end), first_node, (uint32_t)model->nodes.size,
                      expression, .embedded = parser->brackets > 0, .in_uvl = true});
    return true;
}
