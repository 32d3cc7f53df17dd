/* Comparisons of numbers and of strings. As in the official conversion of UVL to its Boolean level, an
 * attribute of a feature that is not selected counts as 0, and a comparison that divides by 0 is false. */
#include "base/text.h"
#include "format/model/encoder.h"
#include "format/model/polynomial.h"

#include <string.h>

typedef struct calculation {
    rc_encoder *encoder;
    const rc_model *model;
    rc_algebra algebra;
    mpq_srcptr one;
    rc_signal defined; /* no divisor so far is 0 */
} calculation;

typedef struct ratio {
    rc_polynomial above, below;
} ratio;

static const char *excerpt(const calculation *job, rc_slice text) {
    return rc_reading_excerpt(job->model->reading, text);
}

static const rc_node *operand_of(const calculation *job, const rc_node *node, uint32_t index) {
    return rc_model_node(job->model, rc_model_operands(job->model, node)[index]);
}

static const rc_attribute *attribute_of(const calculation *job, const rc_node *node) {
    return node->attribute != 0 ? &job->model->attributes.items[node->attribute - 1] : NULL;
}

static rc_value_type type_of(const calculation *job, const rc_node *node) {
    if (node->kind != RC_NODE_VALUE)
        return node->kind == RC_NODE_STRING ? RC_STRING_VALUE : RC_REAL_VALUE;
    if (node->attribute != 0)
        return attribute_of(job, node)->is_string ? RC_STRING_VALUE : RC_REAL_VALUE;
    rc_value_type type = rc_model_feature(job->model, node->feature)->type;
    if (type == RC_NO_VALUE)
        rc_fail(RECOUNT_ERROR_FORMAT,
                "the feature \"%s\" has no value to compare; only Integer, Real and String features have one",
                excerpt(job, rc_model_name(job->model, node->feature)));
    return type;
}

static rc_unknown unknown_of(const calculation *job, int32_t feature, rc_unknown_kind kind) {
    return rc_values_unknown(job->algebra.values, rc_instance_of(job->model, feature), kind);
}

static mpq_srcptr integer_of(const calculation *job, size_t integer) {
    mpq_ptr number = rc_rational_new(job->algebra.pool);
    mpq_set_ui(number, integer, 1);
    return number;
}

static mpq_ptr number_of(const calculation *job, rc_slice text) {
    bool negative = text.size > 0 && *text.start == '-';
    mpq_ptr number = rc_read_weight(job->algebra.pool, text.start + negative, text.size - negative);
    if (negative)
        mpq_neg(number, number);
    return number;
}

static rc_polynomial monomial(const calculation *job, rc_signal signal, mpq_srcptr coefficient) {
    return rc_polynomial_of(&job->algebra, signal, (rc_factor){0}, coefficient);
}

static rc_polynomial unknown(const calculation *job, rc_unknown number, rc_rounding rounding) {
    return rc_polynomial_of(&job->algebra, RC_TRUE, (rc_factor){number, rounding}, job->one);
}

static rc_signal is_nonzero(const calculation *job, rc_polynomial polynomial) {
    rc_signal positive = rc_polynomial_has_sign(&job->algebra, polynomial, 1);
    return rc_or(job->algebra.gates, positive, rc_polynomial_has_sign(&job->algebra, polynomial, -1));
}

/* ---- Strings */

static rc_slice text_of(const calculation *job, const rc_node *node) {
    return node->kind == RC_NODE_STRING ? (rc_slice){node->place.start + 1, node->place.size - 2}
                                        : attribute_of(job, node)->value;
}

static bool is_typed_feature(const rc_node *node) {
    return node->kind == RC_NODE_VALUE && node->attribute == 0;
}

/* In characters. A string attribute of a feature that is not selected is empty. */
static rc_polynomial length_of(const calculation *job, const rc_node *node) {
    if (type_of(job, node) != RC_STRING_VALUE)
        rc_fail(RECOUNT_ERROR_FORMAT, "\"%s\" is a number where a string is needed",
                excerpt(job, node->place));
    if (is_typed_feature(node))
        return unknown(job, unknown_of(job, node->feature, RC_UNKNOWN_LENGTH), RC_UNROUNDED);
    rc_slice text = text_of(job, node);
    size_t length = 0;
    for (size_t i = 0; i < text.size; i++)
        length += (text.start[i] & 0xC0) != 0x80;
    return monomial(job, node->feature != 0 ? rc_instance_of(job->model, node->feature) : RC_TRUE,
                    integer_of(job, length));
}

static rc_polynomial identity_of(const calculation *job, const rc_node *node) {
    if (is_typed_feature(node))
        return unknown(job, unknown_of(job, node->feature, RC_UNKNOWN_IDENTITY), RC_UNROUNDED);
    uint32_t symbol =
        rc_symbols_add(job->model->reading->scratch, &job->encoder->strings, text_of(job, node));
    return monomial(job, RC_TRUE, integer_of(job, symbol));
}

static rc_signal agree(const calculation *job, const rc_node *comparison,
                       rc_polynomial (*aspect)(const calculation *job, const rc_node *node)) {
    rc_polynomial difference = aspect(job, operand_of(job, comparison, 0));
    rc_polynomial_add(&job->algebra, &difference, aspect(job, operand_of(job, comparison, 1)), -1);
    rc_polynomial_tidy(&job->algebra, &difference);
    return -is_nonzero(job, difference);
}

static rc_signal compare_strings(const calculation *job, const rc_node *node) {
    rc_gates *gates = job->algebra.gates;
    rc_signal equally_long = agree(job, node, length_of);
    if (node->kind != RC_NODE_EQUAL && node->kind != RC_NODE_UNEQUAL)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED,
                "an order of strings is not supported; compare them with == or !=");
    rc_signal empty = -rc_polynomial_has_sign(&job->algebra, length_of(job, operand_of(job, node, 0)), 1);
    rc_signal equal = rc_and(gates, equally_long, rc_or(gates, empty, agree(job, node, identity_of)));
    return node->kind == RC_NODE_EQUAL ? equal : -equal;
}

/* ---- Numbers */

static ratio whole(const calculation *job, rc_polynomial polynomial) {
    return (ratio){polynomial, monomial(job, RC_TRUE, job->one)};
}

static bool is_one(rc_polynomial polynomial) {
    return polynomial.size == 1 && polynomial.items[0].signal == RC_TRUE &&
           mpq_cmp_ui(polynomial.items[0].coefficient, 1, 1) == 0;
}

static void add(const calculation *job, ratio *sum, ratio more, int sign) {
    const rc_algebra *algebra = &job->algebra;
    if (!is_one(sum->below))
        more.above = rc_polynomial_multiply(algebra, more.above, sum->below);
    if (!is_one(more.below)) {
        sum->above = rc_polynomial_multiply(algebra, sum->above, more.below);
        sum->below = rc_polynomial_multiply(algebra, sum->below, more.below);
    }
    rc_polynomial_add(algebra, &sum->above, more.above, sign);
}

/* A divisor that is one monomial is its coefficient wherever the comparison is defined. */
static ratio inverse_of(calculation *job, ratio divisor) {
    if (rc_polynomial_has_unknown(divisor.above))
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "a division by the value of a typed feature is not supported");
    job->defined = rc_and(job->algebra.gates, job->defined, is_nonzero(job, divisor.above));
    if (divisor.above.size == 1)
        divisor.above = monomial(job, RC_TRUE, divisor.above.items[0].coefficient);
    return (ratio){divisor.below, divisor.above};
}

static ratio multiply(const calculation *job, ratio a, ratio b) {
    rc_polynomial above = rc_polynomial_multiply(&job->algebra, a.above, b.above);
    return (ratio){above, rc_polynomial_multiply(&job->algebra, a.below, b.below)};
}

static rc_polynomial value_of(const calculation *job, int32_t feature, rc_rounding rounding) {
    bool real = rc_model_feature(job->model, feature)->type == RC_REAL_VALUE;
    return unknown(job, unknown_of(job, feature, real ? RC_UNKNOWN_REAL : RC_UNKNOWN_INTEGER),
                   real ? rounding : RC_UNROUNDED);
}

static rc_polynomial rounded(const calculation *job, const rc_node *node, rc_rounding rounding) {
    if (type_of(job, node) == RC_STRING_VALUE)
        rc_fail(RECOUNT_ERROR_FORMAT, "\"%s\" is a string where a number is needed",
                excerpt(job, node->place));
    if (node->attribute == 0)
        return value_of(job, node->feature, rounding);
    mpq_ptr number = number_of(job, attribute_of(job, node)->value);
    if (rounding != RC_UNROUNDED) {
        (rounding == RC_ROUNDED_UP ? mpz_cdiv_q : mpz_fdiv_q)(mpq_numref(number), mpq_numref(number),
                                                              mpq_denref(number));
        mpz_set_ui(mpq_denref(number), 1);
    }
    return monomial(job, rc_instance_of(job->model, node->feature), number);
}

/* Adds each selected instance of a feature below `root` to `sum`: its value above, and 1 below. Without a
 * `value` it is the typed feature's own. The scopes that this goes through are left as they were. */
static void add_instances(const calculation *job, ratio *sum, int32_t feature, int32_t root,
                          mpq_srcptr value) {
    const rc_model *model = job->model;
    if (root != 0 && (feature < root || feature > rc_model_feature(model, root)->last))
        return;
    rc_i32s scopes = {0};
    rc_scopes_add(model, &scopes, rc_model_feature(model, feature)->scope, RC_MAX(root - 1, 0));
    rc_gates_spend(job->algebra.gates, scopes.size);
    for (size_t left = (size_t)rc_scopes_choices(model, &scopes); left > 0; left--) {
        rc_polynomial selected = monomial(job, rc_instance_of(model, feature), job->one);
        rc_polynomial factor = value ? monomial(job, RC_TRUE, value) : value_of(job, feature, RC_UNROUNDED);
        rc_polynomial_add(&job->algebra, &sum->above, rc_polynomial_multiply(&job->algebra, selected, factor),
                          1);
        rc_polynomial_add(&job->algebra, &sum->below, selected, 1);
        (void)rc_scopes_advance(model, &scopes);
    }
    rc_release(scopes);
}

static ratio aggregate(calculation *job, const rc_node *node) {
    const rc_model *model = job->model;
    int32_t root = node->size > 0 ? operand_of(job, node, 0)->feature : 0;
    rc_slice name = model->keys.texts.items[node->symbol];
    ratio sum = {0};
    bool known = false;
    rc_gates_spend(job->algebra.gates, model->attributes.size / RC_STEPS_PER_GATE);
    for (size_t i = 0; i < model->attributes.size; i++) {
        const rc_attribute *attribute = &model->attributes.items[i];
        if (attribute->key != node->symbol || attribute->is_string)
            continue;
        known = true;
        add_instances(job, &sum, attribute->feature, root, number_of(job, attribute->value));
    }
    int32_t typed = known ? 0 : rc_model_find(model, name);
    rc_value_type type = typed != 0 ? rc_model_feature(model, typed)->type : RC_NO_VALUE;
    if (type == RC_INTEGER_VALUE || type == RC_REAL_VALUE)
        add_instances(job, &sum, typed, root, NULL);
    else if (!known)
        rc_fail(RECOUNT_ERROR_FORMAT, "no feature has an attribute \"%s\" with a number", excerpt(job, name));
    rc_polynomial_tidy(&job->algebra, &sum.above);
    rc_polynomial_tidy(&job->algebra, &sum.below);
    if (node->kind == RC_NODE_TOTAL)
        return whole(job, sum.above);
    return multiply(job, whole(job, sum.above), inverse_of(job, whole(job, sum.below)));
}

/* Both polynomials are tidy. */
static ratio calculate(calculation *job, const rc_node *node) {
    const rc_expression *operands = rc_model_operands(job->model, node);
    ratio result = whole(job, monomial(job, RC_TRUE, integer_of(job, node->kind == RC_NODE_PRODUCT)));
    switch (node->kind) {
    case RC_NODE_NUMBER:
        return whole(job, monomial(job, RC_TRUE, number_of(job, node->place)));
    case RC_NODE_SUM:
        for (uint32_t i = 0; i < node->size; i++)
            add(job, &result, calculate(job, operand_of(job, node, i)), operands[i]);
        rc_polynomial_tidy(&job->algebra, &result.above);
        return result;
    case RC_NODE_PRODUCT:
        for (uint32_t i = 0; i < node->size; i++) {
            ratio factor = calculate(job, operand_of(job, node, i));
            result = multiply(job, result, operands[i] > 0 ? factor : inverse_of(job, factor));
        }
        return result;
    case RC_NODE_LENGTH:
        return whole(job, length_of(job, operand_of(job, node, 0)));
    case RC_NODE_FLOOR:
        return whole(job, rounded(job, operand_of(job, node, 0), RC_ROUNDED_DOWN));
    case RC_NODE_CEILING:
        return whole(job, rounded(job, operand_of(job, node, 0), RC_ROUNDED_UP));
    case RC_NODE_TOTAL:
    case RC_NODE_AVERAGE:
        return aggregate(job, node);
    default:
        return whole(job, rounded(job, node, RC_UNROUNDED));
    }
}

/* Where the ratio is defined, its divisor is either negative or positive. */
static rc_signal has_sign(const calculation *job, ratio number, int sign) {
    const rc_algebra *algebra = &job->algebra;
    rc_signal flipped = rc_polynomial_has_sign(algebra, number.below, -1);
    rc_signal same = flipped == RC_TRUE ? RC_FALSE : rc_polynomial_has_sign(algebra, number.above, sign);
    rc_signal other = flipped == RC_FALSE ? RC_FALSE : rc_polynomial_has_sign(algebra, number.above, -sign);
    return rc_ite(algebra->gates, flipped, other, same);
}

static rc_signal compare_numbers(calculation *job, const rc_node *node) {
    ratio difference = calculate(job, operand_of(job, node, 0));
    add(job, &difference, calculate(job, operand_of(job, node, 1)), -1);
    rc_polynomial_tidy(&job->algebra, &difference.above);
    rc_signal holds = node->kind == RC_NODE_LESS            ? has_sign(job, difference, -1)
                      : node->kind == RC_NODE_AT_MOST_EQUAL ? -has_sign(job, difference, 1)
                      : node->kind == RC_NODE_EQUAL         ? -is_nonzero(job, difference.above)
                                                            : is_nonzero(job, difference.above);
    return rc_and(job->algebra.gates, job->defined, holds);
}

rc_signal rc_encode_comparison(rc_encoder *encoder, const rc_node *comparison) {
    calculation job = {encoder,
                       encoder->model,
                       {rc_pool_new(encoder->gates.scratch), &encoder->gates, encoder->values},
                       .defined = RC_TRUE};
    job.one = integer_of(&job, 1);
    bool strings = type_of(&job, operand_of(&job, comparison, 0)) == RC_STRING_VALUE;
    rc_signal holds = strings ? compare_strings(&job, comparison) : compare_numbers(&job, comparison);
    rc_pool_free(job.algebra.pool);
    return holds;
}
