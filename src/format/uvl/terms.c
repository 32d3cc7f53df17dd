/* Comparisons, and the terms in them. A name is read as a condition, and becomes a value if it turns out to
 * be an operand of arithmetic. */
#include "base/limits.h"
#include "format/uvl/parser.h"

#include <string.h>

static rc_expression as_term(rc_uvl_parser *parser, rc_expression expression) {
    rc_node *node = expression != 0 ? rc_model_node(parser->model, expression) : NULL;
    if (!node)
        return 0;
    if (expression > 0 && node->kind == RC_NODE_FEATURE)
        node->kind = RC_NODE_VALUE;
    if (rc_node_is_term(node))
        return expression;
    rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, node->place,
                     "\"%s\" is part of a condition, where a number or a string is needed",
                     rc_reading_excerpt(parser->reading, node->place));
    return 0;
}

static bool push(rc_uvl_parser *parser, rc_expression operand) {
    if (operand != 0)
        rc_push(parser->reading->scratch, parser->stack, operand);
    return operand != 0;
}

static rc_expression add_leaf(rc_uvl_parser *parser, rc_node_kind kind, rc_slice place, uint32_t symbol) {
    return rc_model_add_node(parser->model, (rc_node){.kind = kind, .place = place, .symbol = symbol}, NULL,
                             0);
}

static rc_expression read_name(rc_uvl_parser *parser, rc_node_kind kind) {
    rc_uvl_reference name;
    return rc_uvl_take_reference(parser, &name)
               ? add_leaf(parser, kind, name.place, rc_uvl_symbol(parser, name.text))
               : 0;
}

static bool open_bracket(rc_uvl_parser *parser) {
    if (parser->brackets >= RC_MAX_NESTING)
        return rc_model_too_deep(parser->model, parser->token);
    rc_uvl_advance(parser);
    return true;
}

static bool close_bracket(rc_uvl_parser *parser, const char *expected) {
    return rc_uvl_take(parser, ')') || rc_uvl_expected(parser, expected);
}

/* ---- Functions */

/* The official parser takes the attribute first, and then the root of a subtree. */
static rc_expression read_function(rc_uvl_parser *parser, rc_node node, const char *start) {
    size_t first = parser->stack.size;
    if (node.kind == RC_NODE_TOTAL || node.kind == RC_NODE_AVERAGE) {
        rc_uvl_reference key;
        if (!rc_uvl_take_reference(parser, &key))
            return 0;
        node.symbol = rc_symbols_add(parser->reading->scratch, &parser->model->keys, key.text);
        if (rc_uvl_take(parser, ',') && !push(parser, read_name(parser, RC_NODE_FEATURE)))
            return 0;
    } else if (!push(parser, read_name(parser, RC_NODE_VALUE))) {
        return 0;
    }
    return close_bracket(parser, "\")\"") ? rc_uvl_reduce(parser, node, start, first) : 0;
}

/* "At least k" is "not at most k - 1", and with k = 0 it is "at most all". */
static rc_expression read_bound(rc_uvl_parser *parser, rc_slice word) {
    uint32_t bound;
    size_t first = parser->stack.size;
    if (!rc_uvl_take_count(parser, &bound))
        return 0;
    while (rc_uvl_take(parser, ','))
        if (!push(parser, rc_uvl_as_condition(parser, rc_uvl_read_expression(parser))))
            return 0;
    size_t end = parser->stack.size;
    if (end == first)
        return rc_uvl_expected(parser, "\",\" and the features");
    if (!close_bracket(parser, "an operator, \",\" or \")\""))
        return 0;
    bool upper = !rc_slice_equals(word, "atleast"), lower = !rc_slice_equals(word, "atmost") && bound > 0;
    rc_expression most = rc_uvl_reduce(parser, (rc_node){RC_NODE_AT_MOST, .symbol = upper ? bound : RC_EVERY},
                                       word.start, first);
    if (!lower || most == 0)
        return most;
    parser->stack.size = end;
    rc_expression least =
        -rc_uvl_reduce(parser, (rc_node){RC_NODE_AT_MOST, .symbol = bound - 1}, word.start, first);
    if (!upper)
        return least;
    (void)push(parser, least);
    (void)push(parser, most);
    return rc_uvl_reduce(parser, (rc_node){.kind = RC_NODE_ALL}, word.start, first);
}

static rc_expression read_call(rc_uvl_parser *parser, rc_slice word) {
    static const struct {
        const char *word;
        rc_node_kind kind;
    } functions[] = {{"sum", RC_NODE_TOTAL},       {"avg", RC_NODE_AVERAGE},    {"len", RC_NODE_LENGTH},
                     {"floor", RC_NODE_FLOOR},     {"ceil", RC_NODE_CEILING},   {"atmost", RC_NODE_AT_MOST},
                     {"atleast", RC_NODE_AT_MOST}, {"exactly", RC_NODE_AT_MOST}};
    for (size_t i = 0; i < RC_COUNT_OF(functions); i++) {
        bool bound = functions[i].kind == RC_NODE_AT_MOST;
        if (!rc_slice_equals(word, functions[i].word) || (bound && !parser->typed))
            continue;
        if (!open_bracket(parser))
            return 0;
        return bound ? read_bound(parser, word)
                     : read_function(parser, (rc_node){.kind = functions[i].kind}, word.start);
    }
    rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, word,
                     "there is no function \"%s\"; there are sum, avg, len, floor%s",
                     rc_reading_excerpt(parser->reading, word),
                     parser->typed ? ", ceil, atmost, atleast and exactly" : " and ceil");
    return 0;
}

/* ---- Operators */

/* Whether the token is only the start of a name that lacks its quotes, as in 5G, or in Wi-Fi if that is a
 * feature and Wi is none. */
static bool starts_unquoted_name(rc_uvl_parser *parser) {
    char next = *rc_slice_end(parser->token);
    if (parser->kind == RC_UVL_NUMBER)
        return next == '_' || (unsigned char)next >= 0x80 || ((next | 0x20) >= 'a' && (next | 0x20) <= 'z');
    if (parser->kind != RC_UVL_WORD || next == ' ' || next == '\n' || next == ')')
        return false;
    rc_slice run = rc_uvl_run_at(parser->token.start);
    if (run.size <= parser->token.size || next == '.')
        return false;
    uint32_t whole = rc_uvl_symbol(parser, run), part = rc_uvl_symbol(parser, parser->token);
    bool is_arithmetic = parser->model->named.items[part] != 0 && !strchr("+-*/", rc_slice_end(run)[-1]);
    return parser->model->named.items[whole] != 0 && !is_arithmetic;
}

static rc_expression read_primary(rc_uvl_parser *parser) {
    rc_slice token = parser->token;
    int kind = parser->kind;
    if (starts_unquoted_name(parser) && (kind == RC_UVL_WORD || rc_uvl_run_at(token.start).size > token.size))
        return rc_uvl_needs_quotes(parser, rc_uvl_run_at(token.start));
    if (rc_uvl_take(parser, RC_UVL_NUMBER) || rc_uvl_take(parser, RC_UVL_STRING))
        return add_leaf(parser, kind == RC_UVL_NUMBER ? RC_NODE_NUMBER : RC_NODE_STRING, token, 0);
    if (rc_uvl_at_name(parser)) {
        rc_uvl_reference name;
        if (!rc_uvl_take_reference(parser, &name))
            return 0;
        return parser->kind == '('
                   ? read_call(parser, name.place)
                   : add_leaf(parser, RC_NODE_FEATURE, name.place, rc_uvl_symbol(parser, name.text));
    }
    if (kind != '(')
        return rc_uvl_expected(parser, "a feature, \"!\" or \"(\"");
    rc_expression inner = open_bracket(parser) ? rc_uvl_read_expression(parser) : 0;
    return inner != 0 && close_bracket(parser, "an operator or \")\"") ? inner : 0;
}

static rc_expression read_product(rc_uvl_parser *parser) {
    const char *start = parser->token.start;
    size_t first = parser->stack.size;
    for (int32_t sign = 1;; rc_uvl_advance(parser)) {
        rc_expression factor = read_primary(parser);
        bool more = parser->kind == '*' || parser->kind == '/';
        if (parser->stack.size == first && !more)
            return factor;
        if (!push(parser, sign * as_term(parser, factor)))
            return 0;
        if (!more)
            return rc_uvl_reduce(parser, (rc_node){.kind = RC_NODE_PRODUCT}, start, first);
        sign = parser->kind == '*' ? 1 : -1;
    }
}

/* In "a -1" the sign has gone to the number, which is then added. */
static rc_expression read_sum(rc_uvl_parser *parser) {
    const char *start = parser->token.start;
    size_t first = parser->stack.size;
    for (;;) {
        int32_t sign = rc_uvl_take(parser, '-') ? -1 : 1;
        rc_expression summand = read_product(parser);
        bool more = parser->kind == '+' || parser->kind == '-' ||
                    (parser->kind == RC_UVL_NUMBER && *parser->token.start == '-');
        if (parser->stack.size == first && !more && sign > 0)
            return summand;
        if (!push(parser, sign * as_term(parser, summand)))
            return 0;
        if (!more)
            return rc_uvl_reduce(parser, (rc_node){.kind = RC_NODE_SUM}, start, first);
        (void)rc_uvl_take(parser, '+');
    }
}

rc_expression rc_uvl_read_comparison(rc_uvl_parser *parser) {
    const char *start = parser->token.start;
    rc_expression left = read_sum(parser);
    rc_slice mark = parser->token;
    if (parser->kind != RC_UVL_COMPARISON)
        return left;
    if (as_term(parser, left) == 0)
        return 0;
    rc_uvl_advance(parser);
    rc_expression right = as_term(parser, read_sum(parser));
    rc_node node = {.kind = *mark.start == '='   ? RC_NODE_EQUAL
                            : *mark.start == '!' ? RC_NODE_UNEQUAL
                            : mark.size == 1     ? RC_NODE_LESS
                                                 : RC_NODE_AT_MOST_EQUAL,
                    .place = rc_slice_between(start, parser->previous_end)};
    bool turned = *mark.start == '>';
    rc_expression operands[] = {turned ? right : left, turned ? left : right};
    return right == 0 ? 0 : rc_model_add_node(parser->model, node, operands, 2);
}
