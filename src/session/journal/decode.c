/* A checksum does not show who wrote a record, so all that the store takes on trust is checked here. */
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "session/journal/codec.h"

#include <string.h>

static void expect(bool condition) {
    if (!condition)
        rc_fail(RECOUNT_ERROR_FORMAT, "its content is malformed");
}

static uint64_t get_number(rc_decoder *in, uint64_t most) {
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        expect(in->next < in->end && shift < 64);
        unsigned char byte = (unsigned char)*in->next++;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            break;
    }
    expect(number <= most);
    return number;
}

static bool get_flag(rc_decoder *in) { return get_number(in, 1) != 0; }

/* Of things that take at least a byte each. */
static size_t get_count(rc_decoder *in) { return get_number(in, (uint64_t)(in->end - in->next)); }

/* Or 0. */
static int32_t get_literal(rc_decoder *in, int32_t variables) {
    uint64_t code = get_number(in, 2 * (uint64_t)variables + 1);
    return code % 2 ? -(int32_t)(code / 2) : (int32_t)(code / 2);
}

static int32_t get_variable(rc_decoder *in, int32_t least, int32_t variables) {
    int32_t variable = get_literal(in, variables);
    expect(variable >= least);
    return variable;
}

static rc_i32s get_literals(rc_decoder *in, int32_t variables) {
    rc_i32s literals = {0};
    size_t size = get_count(in);
    rc_reserve(in->pool, literals, size);
    while (literals.size < size)
        literals.items[literals.size++] = get_literal(in, variables);
    return literals;
}

static const char *get_text(rc_decoder *in) {
    const char *text = in->next;
    size_t size = strnlen(text, (size_t)(in->end - text));
    expect(text + size < in->end && rc_utf8_is_valid(text, size));
    in->next += size + 1;
    return text;
}

static rc_ranges get_ranges(rc_decoder *in, int32_t variables) {
    rc_ranges set = {0};
    for (size_t left = get_count(in); left > 0; left--) {
        uint64_t first = get_number(in, (uint64_t)variables);
        uint64_t end = first + get_number(in, (uint64_t)variables + 1 - first);
        expect(first < end && first > (set.size > 0 ? rc_last(set).end : 0));
        rc_push(in->pool, set, (rc_range){first, end});
    }
    return set;
}

static mpq_srcptr get_fraction(rc_decoder *in) {
    mpq_ptr weight = rc_rational_new(in->pool);
    expect(mpq_set_str(weight, get_text(in), 16) == 0);
    expect(mpz_sgn(mpq_denref(weight)) > 0);
    mpq_canonicalize(weight);
    return weight;
}

static rc_source_weight get_weight(rc_decoder *in, int32_t variables) {
    int32_t literal = get_literal(in, variables);
    expect(literal != 0);
    return (rc_source_weight){literal, get_fraction(in)};
}

static rc_source_name get_name(rc_decoder *in, int32_t variables) {
    int32_t variable = get_variable(in, 1, variables);
    return (rc_source_name){variable, get_text(in)};
}

static rc_constant get_constant(rc_decoder *in, int32_t variables) {
    rc_constant constant = {.name = get_text(in)};
    constant.first = get_variable(in, 1, variables);
    constant.width = (uint32_t)get_number(in, (uint64_t)(variables - constant.first) + 1);
    constant.boolean = get_flag(in);
    expect(constant.width > 0);
    return constant;
}

static void get_statements(rc_decoder *in, rc_source *source) {
    rc_statement statement = {.origin = ""};
    for (size_t left = get_count(in); left > 0; left--) {
        statement.kind = (rc_statement_kind)get_number(in, 0x7F);
        expect(statement.kind == RC_STATEMENT_TREE || statement.kind == RC_STATEMENT_CONSTRAINT ||
               statement.kind == RC_STATEMENT_ASSERTION || rc_statement_is_attribute(statement.kind));
        statement.text = get_text(in);
        if (get_flag(in))
            statement.origin = get_text(in);
        statement.line = (uint32_t)get_number(in, UINT32_MAX);
        rc_i32s literals = get_literals(in, source->variables);
        expect(literals.size == 0 || rc_last(literals) == 0);
        statement.literals = literals.items;
        statement.size = literals.size;
        rc_statements_add(in->pool, &source->statements, statement);
        rc_release(literals);
    }
}

static bool take_letter(rc_decoder *in, char letter) {
    bool found = in->next < in->end && *in->next == letter;
    in->next += found;
    return found;
}

static const rc_source *get_source(rc_decoder *in) {
    rc_source *source = rc_new(in->pool, rc_source, 1);
    int32_t variables = source->variables = get_variable(in, 0, RC_MAX_VARIABLES);
    source->dnf = get_flag(in);
    source->clauses = get_literals(in, variables);
    source->xors = get_literals(in, variables);
    expect(!source->dnf || source->xors.size == 0);
    source->has_projection = get_flag(in);
    source->projection = get_ranges(in, variables);
    source->helpers = get_ranges(in, variables);
    for (size_t left = get_count(in); left > 0; left--)
        rc_push(in->pool, source->names, get_name(in, variables));
    for (size_t left = get_count(in); left > 0; left--)
        rc_push(in->pool, source->weights, get_weight(in, variables));
    for (size_t left = get_count(in); left > 0; left--)
        rc_push(in->pool, source->constants, get_constant(in, variables));
    if (take_letter(in, RC_STATEMENTS_ENTRY))
        get_statements(in, source);
    if (take_letter(in, RC_TASK_ENTRY))
        source->task = (rc_task)get_number(in, RC_TASK_PWMC);
    if (take_letter(in, RC_FACTOR_ENTRY))
        source->factor = get_fraction(in);
    expect(!source->factor || mpq_sgn(source->factor) >= 0);
    return source;
}

rc_change rc_decode_change(rc_decoder *decoder) {
    rc_change_kind kind = (rc_change_kind)get_number(decoder, 0x7F);
    switch (kind) {
    case RC_CHANGE_VARS:
        return (rc_change){kind, .number = get_variable(decoder, 0, RC_MAX_VARIABLES)};
    case RC_CHANGE_NAME: {
        rc_source_name entry = get_name(decoder, RC_MAX_VARIABLES);
        return (rc_change){kind, .number = entry.variable, .name = entry.name};
    }
    case RC_CHANGE_ADD:
    case RC_CHANGE_XOR:
    case RC_CHANGE_REMOVE: {
        rc_i32s literals = get_literals(decoder, RC_MAX_VARIABLES);
        return (rc_change){kind, .literals = literals.items, .size = literals.size};
    }
    case RC_CHANGE_PROJECT:
        return (rc_change){kind, .variables = get_ranges(decoder, RC_MAX_VARIABLES)};
    case RC_CHANGE_WEIGHT: {
        rc_source_weight entry = get_weight(decoder, RC_MAX_VARIABLES);
        return (rc_change){kind, .number = entry.literal, .weight = entry.weight};
    }
    case RC_CHANGE_LOAD:
    case RC_CHANGE_EXTEND:
        return (rc_change){kind, .source = get_source(decoder)};
    case RC_CHANGE_POP:
        return (rc_change){kind, .scopes = get_number(decoder, RC_MAX_SCOPES)};
    case RC_CHANGE_PROJECT_ALL:
    case RC_CHANGE_PUSH:
    case RC_CHANGE_RESET:
        return (rc_change){.kind = kind};
    }
    rc_fail(RECOUNT_ERROR_FORMAT, "it has an edit of an unknown kind");
}

void rc_decode_option(rc_decoder *decoder, rc_preferences *preferences) {
    decoder->next++;
    const char *key = get_text(decoder);
    rc_preferences_set(preferences, key, get_text(decoder));
}
