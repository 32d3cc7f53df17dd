/* Random terms over every operator of QF_BV, against their values as machine arithmetic gives them. */
#include "base/random.h"
#include "format/support.h"

enum { WIDEST = 7, MOST_POINTS = 1 << 8 };

/* A term's text, and its value for each value of x and y. A width of 0 is Bool. */
typedef struct term {
    const char *text;
    int width;
    int values[MOST_POINTS];
} term;

typedef struct generator {
    rc_random random;
    int width; /* of x and of y */
} generator;

static const char *const word_operators[] = {"bvand",  "bvor",   "bvxor", "bvnand", "bvnor",  "bvxnor",
                                             "bvadd",  "bvsub",  "bvmul", "bvudiv", "bvurem", "bvsdiv",
                                             "bvsrem", "bvsmod", "bvshl", "bvlshr", "bvashr"};
static const char *const predicates[] = {"=",     "distinct", "bvult", "bvule", "bvugt",
                                         "bvuge", "bvslt",    "bvsle", "bvsgt", "bvsge"};
static const char *const connectives[] = {"and", "or", "xor", "=>", "=", "distinct"};

static int mask(int width) { return (1 << width) - 1; }
static int to_signed(int value, int width) { return value >> (width - 1) ? value - (1 << width) : value; }

static int word_value(int operation, int a, int b, int width) {
    int s = to_signed(a, width);
    int t = to_signed(b, width);
    int far = RC_MIN(b, width);
    int results[] = {a & b,         a | b,
                     a ^ b,         ~(a & b),
                     ~(a | b),      ~(a ^ b),
                     a + b,         a - b,
                     a * b,         b ? a / b : -1,
                     b ? a % b : a, t ? s / t : (s < 0 ? 1 : -1),
                     t ? s % t : s, t ? (s % t + t) % t : s,
                     a << far,      a >> far,
                     s >> far};
    return results[operation] & mask(width);
}

static int predicate_value(int operation, int a, int b, int width) {
    int s = to_signed(a, width);
    int t = to_signed(b, width);
    return (int[]){
        a == b, a != b, (a < b), a <= b, (a > b), a >= b, (s < t), s <= t, (s > t), s >= t}[operation];
}

static int below(generator *made, size_t bound) { return (int)rc_random_below(&made->random, bound); }

#define FILL(result, value) \
    for (int i = 0; i < MOST_POINTS; i++) \
    (result).values[i] = (value)

static term make_word(generator *made, int width, int depth);

static term make_boolean(generator *made, int depth) {
    term result = {0};
    if (depth <= 1 || below(made, 2)) {
        int width = 1 + below(made, WIDEST);
        int operation = below(made, RC_COUNT_OF(predicates));
        term a = make_word(made, width, depth - 1);
        term b = make_word(made, width, depth - 1);
        result.text = rc_format(pool, "(%s %s %s)", predicates[operation], a.text, b.text);
        FILL(result, predicate_value(operation, a.values[i], b.values[i], width));
        return result;
    }
    /* Three operands show how each connective groups. The truth tables are indexed by 4a + 2b + c. */
    static const int truths[] = {0x80, 0xFE, 0x96, 0xBF, 0x81, 0x00, 0xD8};
    int operation = below(made, RC_COUNT_OF(truths));
    term a = make_boolean(made, depth - 1);
    term b = make_boolean(made, depth - 1);
    term c = make_boolean(made, depth - 1);
    bool is_ite = operation == RC_COUNT_OF(connectives);
    result.text = is_ite ? rc_format(pool, "(not (ite %s %s %s))", c.text, b.text, a.text)
                         : rc_format(pool, "(%s %s %s %s)", connectives[operation], a.text, b.text, c.text);
    FILL(result, (truths[operation] >> (4 * a.values[i] + 2 * b.values[i] + c.values[i]) & 1) ^ is_ite);
    return result;
}

static term make_leaf(generator *made, int width) {
    term result = {.width = width};
    int value = below(made, 2) ? below(made, 1U << width) : mask(width) * below(made, 2);
    int shift = made->width * below(made, 2);
    if (below(made, 4) == 0) {
        result.text = rc_format(pool, "(_ bv%d %d)", value, width);
        FILL(result, value);
    } else {
        result.text =
            rc_format(pool, "((_ extract %d 0) ((_ repeat %d) %s))", width - 1, WIDEST, shift ? "y" : "x");
        int copies = mask(WIDEST * made->width) / mask(made->width);
        FILL(result, (i >> shift & mask(made->width)) * copies & mask(width));
    }
    return result;
}

/* The operators that change the width, or take an index. */
static term make_rearranged(generator *made, int width, int depth) {
    term result = {.width = width};
    int kind = below(made, 6);
    int part = 1 + below(made, (size_t)width);
    int turn = below(made, 2 * WIDEST);
    int low = below(made, 3);
    term a = make_word(made, (int[]){part, part, part, width + low, width, width}[kind], depth - 1);
    if (kind == 0 && part < width) {
        term b = make_word(made, width - part, depth - 1);
        result.text = rc_format(pool, "(concat %s %s)", a.text, b.text);
        FILL(result, a.values[i] << b.width | b.values[i]);
    } else if (kind <= 2) {
        result.text =
            rc_format(pool, "((_ %s_extend %d) %s)", kind == 2 ? "sign" : "zero", width - part, a.text);
        FILL(result, kind == 2 ? to_signed(a.values[i], part) & mask(width) : a.values[i]);
    } else if (kind == 3) {
        result.text = rc_format(pool, "((_ extract %d %d) %s)", a.width - 1, low, a.text);
        FILL(result, a.values[i] >> low);
    } else {
        int right = kind == 4 ? turn % width : width - turn % width;
        result.text = rc_format(pool, "((_ rotate_%s %d) %s)", kind == 4 ? "right" : "left", turn, a.text);
        FILL(result, (a.values[i] << width | a.values[i]) >> right & mask(width));
    }
    return result;
}

static term make_word(generator *made, int width, int depth) {
    int kind = below(made, 10);
    if (depth <= 0 || width > WIDEST)
        return make_leaf(made, width);
    if (kind < 2)
        return make_rearranged(made, width, depth);
    term result = {.width = width};
    int inner = kind == 2 && width == 1 ? made->width : width;
    term a = make_word(made, inner, depth - 1);
    term b = make_word(made, inner, below(made, (size_t)depth));
    if (inner != width) {
        result.text = rc_format(pool, "(bvcomp %s %s)", a.text, b.text);
        FILL(result, a.values[i] == b.values[i]);
    } else if (kind == 3) {
        int negate = below(made, 2);
        result.text = rc_format(pool, "(%s %s)", negate ? "bvneg" : "bvnot", a.text);
        FILL(result, (~a.values[i] + negate) & mask(width));
    } else if (kind == 4) {
        term test = make_boolean(made, depth - 1);
        result.text = rc_format(pool, "(ite %s %s %s)", test.text, a.text, b.text);
        FILL(result, test.values[i] ? a.values[i] : b.values[i]);
    } else {
        int operation = below(made, RC_COUNT_OF(word_operators));
        result.text = rc_format(pool, "(%s %s %s)", word_operators[operation], a.text, b.text);
        FILL(result, word_value(operation, a.values[i], b.values[i], width));
    }
    return result;
}

/* Each pair of x and y must extend to one solution if the term holds for it, and to none if not. */
static void check(const term *claim, int width) {
    rc_source source =
        load(rc_format(pool, "(declare-const x (_ BitVec %d))(declare-const y (_ BitVec %d))(assert %s)",
                       width, width, claim->text));
    uint64_t counts[MOST_POINTS];
    count_extensions(&source, 2 * width, counts);
    for (int i = 0; i < 1 << 2 * width; i++)
        if (counts[i] != (uint64_t)claim->values[i])
            fail_msg("x = %d and y = %d of width %d in %s", i & mask(width), i >> width, width, claim->text);
}

static void random_terms_agree_with_evaluation(void **state) {
    (void)state;
    int undecided = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        generator made = {rc_random_new(seed), 2 + (int)(seed % 3)};
        term claim = make_boolean(&made, 2 + below(&made, 4));
        check(&claim, made.width);
        int holds = 0;
        for (int i = 0; i < MOST_POINTS; i++)
            holds += claim.values[i];
        undecided += holds % MOST_POINTS != 0;
    }
    assert_true(undecided > 300);
}

/* With z = x OP y, every result bit of every pair of operands is checked, division by zero included. */
static void each_operator_is_right_for_all_operands(void **state) {
    (void)state;
    for (int width = 1; width <= 4; width++) {
        for (int operation = 0; operation < (int)RC_COUNT_OF(word_operators); operation++) {
            rc_source source = load(rc_format(pool,
                                              "(define-sort W () (_ BitVec %d))(declare-const x W)"
                                              "(declare-const y W)(declare-const z W)(assert (= z (%s x y)))",
                                              width, word_operators[operation]));
            uint64_t counts[MOST_POINTS << 4];
            count_extensions(&source, 3 * width, counts);
            for (int i = 0; i < 1 << 3 * width; i++)
                if (counts[i] != (word_value(operation, i & mask(width), i >> width & mask(width), width) ==
                                  i >> 2 * width))
                    fail_msg("%s of width %d at %#x", word_operators[operation], width, (unsigned)i);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(random_terms_agree_with_evaluation),
                                       TEST(each_operator_is_right_for_all_operands)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
