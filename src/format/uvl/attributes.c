/* Attributes. A feature's own numbers and strings are kept for arithmetic, and `constraint` and `constraints`
 * hold constraints. */
#include "base/limits.h"
#include "format/uvl/parser.h"

#include <string.h>

/* Items between the bracket that is the token and `close`, with commas between them. */
static bool read_items(rc_uvl_parser *parser, int close, bool (*read_item)(rc_uvl_parser *parser)) {
    if (parser->brackets >= RC_MAX_NESTING)
        return rc_model_too_deep(parser->model, parser->token);
    rc_uvl_advance(parser);
    while (!rc_uvl_take(parser, close)) {
        if (!read_item(parser))
            return false;
        if (parser->kind != close && !rc_uvl_take(parser, ','))
            return rc_uvl_expected(parser, close == '}' ? "\",\" or \"}\"" : "\",\" or \"]\"");
    }
    return true;
}

/* Lengthens the token if it starts a version such as 1.2.3, which is no number. */
static bool take_in_version(rc_uvl_parser *parser) {
    const char *end = rc_slice_end(parser->token), *at = end;
    while (parser->kind == RC_UVL_NUMBER && *at == '.' && at[1] >= '0' && at[1] <= '9')
        at += 1 + strspn(at + 1, "0123456789");
    parser->token = rc_slice_between(parser->token.start, at);
    return at != end;
}

/* The grammar has strings in single quotes, but FeatureIDE has written double ones. */
static bool read_value(rc_uvl_parser *parser) {
    if (parser->kind == '{')
        return rc_uvl_read_attributes(parser);
    if (parser->kind == '[')
        return read_items(parser, ']', read_value);
    if (parser->kind != RC_UVL_NUMBER && parser->kind != RC_UVL_STRING && parser->kind != RC_UVL_QUOTED &&
        !rc_slice_is_word(parser->token, "true") && !rc_slice_is_word(parser->token, "false"))
        return rc_uvl_expected(parser, "an attribute's value");
    (void)take_in_version(parser);
    rc_uvl_advance(parser);
    return true;
}

static bool read_attribute(rc_uvl_parser *parser) {
    if (!rc_uvl_at_name(parser))
        return rc_uvl_expected(parser, "an attribute's name");
    rc_slice word = parser->token, key = rc_uvl_take_name(parser);
    if (rc_slice_equals(word, "constraint"))
        return rc_uvl_read_constraint(parser);
    if (rc_slice_equals(word, "constraints"))
        return parser->kind == '[' ? read_items(parser, ']', rc_uvl_read_constraint)
                                   : rc_uvl_expected(parser, "a list of constraints in \"[ ]\"");
    bool quoted = parser->kind == RC_UVL_STRING || parser->kind == RC_UVL_QUOTED;
    bool is_string = quoted || take_in_version(parser);
    rc_slice value = parser->token;
    if (parser->owner > 0 && parser->brackets == 1 && (is_string || parser->kind == RC_UVL_NUMBER))
        rc_model_add_attribute(parser->model, parser->owner, key,
                               quoted ? (rc_slice){value.start + 1, value.size - 2} : value, is_string);
    return parser->kind == ',' || parser->kind == '}' || read_value(parser);
}

bool rc_uvl_read_attributes(rc_uvl_parser *parser) { return read_items(parser, '}', read_attribute); }
