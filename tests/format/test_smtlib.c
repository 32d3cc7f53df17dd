#include "base/limits.h"
#include "format/smtlib/countable.h"
#include "format/support.h"
#include "formula/edit.h"

#include <pthread.h>
#include <unistd.h>

#define X4 "(declare-const x (_ BitVec 4))\n"
#define ARRAY "(declare-const a (Array (_ BitVec 4) (_ BitVec 4)))"
#define GLOBAL "(set-option :global-declarations true)"
#define P_Q "(declare-const p Bool)(declare-const q Bool)"

static void scripts_are_counted_over_all_declared_bits(void **state) {
    (void)state;
    assert_count("(set-logic QF_BV)(declare-fun x () (_ BitVec 8))(declare-fun y () (_ BitVec 8))"
                 "(assert (bvult (bvmul x y) #x10))(check-sat)",
                 4608);
    assert_count("(set-logic QF_BV)", 1);
    assert_count(X4 "(declare-const p Bool)", 32);
    assert_count(X4 "(assert (= (bvxor x x) #x0))", 16);
    assert_count(X4 "(assert false)", 0);
    assert_count(X4 "(assert (and (bvult (_ bvbin101 4) x) (bvult x (_ bvhexc 4))))", 6);
    assert_count(X4 P_Q "(assert (&& (equiv p q) (equals x (if_then_else p x #x1))))", 17);
    assert_count(X4 "(assert (= #b1 (bvnot (bvult x #x3))))", 13);
    assert_count("(declare-const -1 Bool)(assert -1)", 1);
    assert_count(X4 "(define-fun p () Bool (= x #x1))(define-fun q () Bool (not p))"
                    "(define-fun f ((a Bool)) Bool (and a q))(assert (f (bvult x #x4)))",
                 3);
    assert_count(
        "; caf\xE9\n(set-info :source |a\n) \" b|)(echo \"say \"\"(\"\"\")" X4 "(assert (bvult |x| #x3))", 3);
    assert_count("(define-sort N () (_ BitVec 4))(declare-const \u8ECA N)(define-fun f ((a N)) N (bvadd a a))"
                 "(define-const zero N #x0)(assert (= (f \u8ECA) zero))",
                 2);
    assert_count(X4 "(assert (! (bvult x #x8) :named low :weight 2))(assert (! low :other \"s\"))", 8);
    assert_count(X4 "(assert (let ((x (concat x x))) (= x #x11)))(assert (= x #x1))", 1);
    assert_count(
        X4
        "(push 2)(declare-const y Bool)(assert y)(pop 1)(declare-const y (_ BitVec 2))(exit)(assert false)",
        64);
    assert_count(X4 "(assert false)(reset)(declare-const x Bool)", 2);
}

static void bits_have_names(void **state) {
    (void)state;
    rc_source source =
        load("(declare-const |a b| (_ BitVec 2))(declare-const p Bool)(declare-const |a b[0]| Bool)");
    assert_int_equal(source.constants.size, 3);
    assert_true(source.constants.items[1].boolean && source.constants.items[1].first == 3);
    assert_int_equal(source.names.size, 3);
    assert_string_equal(source.names.items[0].name, "a b[1]");
    assert_int_equal(source.names.items[0].variable, 2);
    assert_string_equal(source.names.items[1].name, "p");
}

static void mistakes_are_named(void **state) {
    (void)state;
    static const struct {
        const char *text, *part;
        recount_status status;
    } cases[] = {
        {"(declare-sort S 0)", "--unroll", RECOUNT_ERROR_UNSUPPORTED},
        {"(declare-const a (Array Bool (Array Bool Bool)))", "within an array", RECOUNT_ERROR_UNSUPPORTED},
        {"(assert (fp.isNaN x))", "\"fp.isNaN\" needs floating-point", RECOUNT_ERROR_UNSUPPORTED},
        {X4 "(assert (= x 3))", "\"3\" is an integer", RECOUNT_ERROR_UNSUPPORTED},
        {X4 "(assert (bvutl x x))", "did you mean bvult", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (bvult x x x))", "takes 2 arguments, not 3", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (= x (extract x)))", "takes 2 indices", RECOUNT_ERROR_FORMAT},
        {"(assert ((_ pbeq 1 1) true true))", "takes 3 indices", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (= x ((_ rotate_left 4294967297) x)))", "limit", RECOUNT_ERROR_LIMIT},
        {X4 "(assert (= (x) x))", "takes no arguments", RECOUNT_ERROR_FORMAT},
        {"(assert (= true #b11))", "(_ BitVec 2), where Bool is needed", RECOUNT_ERROR_FORMAT},
        {"(define-fun f ((p Bool)) Bool (! p :named n))", "parameter", RECOUNT_ERROR_FORMAT},
        {X4 "(declare-weight x 0.5)", "only a declared Bool", RECOUNT_ERROR_UNSUPPORTED},
        {"(declare-const p Bool)(declare-weight p 2)", "needs a weight too", RECOUNT_ERROR_FORMAT},
        {X4 "(declare-projvar y)", "line 2: unknown constant y", RECOUNT_ERROR_FORMAT},
        {ARRAY X4 "(declare-projvar a)(assert (= x (select a x)))", "unclear", RECOUNT_ERROR_UNSUPPORTED},
        {X4 "(check-sat)\n(define-fun p () Bool y)", "line 3", RECOUNT_ERROR_FORMAT},
        {"(push)" X4 GLOBAL "(define-const y Bool (= x x))(pop)", "set it first", RECOUNT_ERROR_UNSUPPORTED},
        {X4 GLOBAL "(reset-assertions)", "set it first", RECOUNT_ERROR_UNSUPPORTED},
        {X4 "(declare-fun f ((_ BitVec 4)) Bool)", "line 2: \"f\" is a function", RECOUNT_ERROR_UNSUPPORTED},
        {"(declare-const n Int)", "\"Int\"", RECOUNT_ERROR_UNSUPPORTED},
        {"(include \"other.smt2\")", "\"include\"", RECOUNT_ERROR_UNSUPPORTED},
        {"(assert (exists ((p Bool)) p))", "quantifiers", RECOUNT_ERROR_UNSUPPORTED},
        {X4 "(assert (< (bv2int x) 3))", "line 2", RECOUNT_ERROR_UNSUPPORTED},
        {X4 "(assert (bvult x\n y))", "line 3: unknown constant y", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (bvult x #x00))", "line 2", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (= x (concat #b0 ((_ extract 5 3) x))))", "line 2", RECOUNT_ERROR_FORMAT},
        {X4 "(assert x)", "line 2", RECOUNT_ERROR_FORMAT},
        {X4 "(define-fun y () (_ BitVec 3) x)", "line 2", RECOUNT_ERROR_FORMAT},
        {"(define-fun p () Bool (not p))", "unknown constant p", RECOUNT_ERROR_FORMAT},
        {"(define-fun = ((a Bool) (b Bool)) Bool a)", "already declared", RECOUNT_ERROR_FORMAT},
        {"(ASSERT true)", "lower case", RECOUNT_ERROR_FORMAT},
        {X4 X4, "line 2: \"x\" is already declared", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (= x x)\n(check-sat)", "line 2: a \")\" is missing", RECOUNT_ERROR_FORMAT},
        {X4 "(assert (= x", "line 2: a \")\" is missing", RECOUNT_ERROR_FORMAT},
        {X4 ")", "closes nothing", RECOUNT_ERROR_FORMAT},
        {X4 "(pop 1)", "more scopes", RECOUNT_ERROR_FORMAT},
        {"(declare-const x (_ BitVec 0))", "at least 1", RECOUNT_ERROR_FORMAT},
        {"(declare-const x (_ BitVec 65537))", "65536 bits", RECOUNT_ERROR_LIMIT},
        {X4 "(assert (let ((y ((_ repeat 9999) x))) (= x ((_ repeat 9999) y))))", "65536 bits",
         RECOUNT_ERROR_LIMIT},
        {"(declare-const x (_ BitVec 65536))(assert (= x (bvmul x x)))", "gates", RECOUNT_ERROR_LIMIT},
    };
    for (size_t i = 0; i < RC_COUNT_OF(cases); i++)
        assert_refused(cases[i].text, cases[i].status, cases[i].part);
}

static void a_file_counts_its_last_check(void **state) {
    (void)state;
    assert_count(X4 "(push)(assert (bvult x #x3))(check-sat)(pop)(exit)", 3);
    assert_count(X4 "(assert (bvult x #x3))(check-sat)(reset)(declare-const x Bool)", 3);
    assert_count(X4 "(check-sat)(get-model)(declare-const y Bool)", 16);
    assert_count(X4 "(check-sat-assuming (false))(check-sat-assuming ((bvult x #x5) (bvugt x #x0)))", 4);
    assert_count(P_Q "(check-sat p (not q))", 1);
    assert_count(P_Q "(check-sat-assuming (p))(check-sat)", 4);
    assert_count(P_Q "(push)(assert p)(check-sat)(pop)(exit)(assert false)", 2);
    static const char *const more = P_Q "(check-sat-assuming (p q))\n(assert (or p q))";
    assert_count(more, 3);
    assert_contains(load(more).warnings.items[0], "line 2: this comes after the last check-sat");
    assert_int_equal(load(P_Q "(check-sat)(assert p)(check-sat)").warnings.size, 0);
    assert_contains(load(P_Q "(get-count (p))").warnings.items[0], "recount smt");
}

static void global_declarations_outlive_their_scope(void **state) {
    (void)state;
    assert_count("(set-option :global-declarations true)(push 2)" X4 "(assert (! (bvult x #x3) :named low))"
                 "(pop 1)(push)(define-fun high () Bool (not low))(reset-assertions)(assert high)",
                 13);
}

static void a_file_may_change_global_declarations_late(void **state) {
    (void)state;
    assert_count(X4 GLOBAL "(push)(assert false)(pop)(assert (bvult x #x3))", 3);
    assert_count(X4 GLOBAL "(push)(declare-const p Bool)(assert p)(pop)(assert (bvult x #x3))", 6);
    assert_count(GLOBAL X4 "(push)" P_Q "(set-option :global-declarations false)(pop)", 16);
    assert_count(X4 GLOBAL "(reset)" GLOBAL "(push)" P_Q "(pop)", 4);
    assert_count("(set-option :global-decls 0)" X4 "(push)" P_Q "(pop)", 16);
}

static void a_file_has_no_limit_of_scopes(void **state) {
    (void)state;
    assert_count(X4 "(push 1000001)(assert (bvult x #x3))(push 4000000000)(assert false)(pop 4000000000)", 3);
    assert_count(X4 "(push 1000001)(assert false)(push 2)(pop 1000003)", 16);
}

static void a_file_may_define_an_operator(void **state) {
    (void)state;
    assert_count(X4 "(define-fun bvnego ((y (_ BitVec 4))) Bool (bvult y #x5))(assert (bvnego x))", 5);
    assert_count("(declare-const select Bool)(declare-const || Bool)(assert (or select ||))", 3);
}

static void projections_and_weights_are_as_in_csb(void **state) {
    (void)state;
    assert_count(X4 P_Q "(declare-projvar p)(assert (=> p (= x #x1)))(declare-projvar q p)", 4);
    assert_count(X4 P_Q "(push)(declare-projvar p)(pop)", 64);
    assert_count(P_Q "(declare-weight p 0.25)(assert p)", 0.5);
    assert_count(P_Q "(declare-weight p -q 0.25)(assert (and p q))", 0.1875);
    assert_count(P_Q "(declare-weight -p 0.25)(assert (and p q))", 0.75);
    assert_count(P_Q "(declare-weight p 2)(declare-weight (not p) (/ 1 2))(assert q)", 2.5);
}

static void check_countable(void *formula) { rc_require_countable(formula); }

static bool is_countable(const char *text) {
    rc_source source = load(text);
    rc_formula *formula = rc_formula_new(pool);
    rc_formula_load(formula, &source);
    rc_error error;
    return rc_protect(check_countable, formula, &error) == RECOUNT_OK;
}

static void arrays_count_by_the_elements_that_are_read(void **state) {
    (void)state;
    assert_count(ARRAY, 1);
    assert_count(ARRAY "(assert (bvult (select a (bvadd #x1 #x1)) (select a #x3)))", 120);
    assert_count(ARRAY "(assert (= (select a #x2) (select a (_ bv2 4))))", 16);
    assert_count(ARRAY "(assert (= (select (store a #x1 #x5) #x1) #x5))", 1);
    assert_count(ARRAY "(push)(assert (= (select a #x1) #x5))(pop)", 1);
    assert_count(ARRAY X4 "(assert (= (select (store a x #x5) #x1) #x5))", 16 + 15);
    static const char *const table = ARRAY "(declare-const i (_ BitVec 1))(assert (= (select a #x4) #x7))"
                                           "(assert (= (select a (concat #b010 i)) #x7))"
                                           "(assert (bvult (select a #x5) #x8))";
    assert_count(table, 8 + 1);
    assert_true(is_countable(table));
    assert_false(is_countable(ARRAY X4 "(assert (= (select a x) #x1))"));
    assert_false(is_countable(ARRAY "(assert (= a (store a #x1 #x1)))"));
    assert_true(is_countable(ARRAY X4 "(declare-projvar x)(assert (= (select a x) #x1))"));
    assert_string_equal(load(ARRAY "(assert (= (select a #xc) #x1))").names.items[3].name, "a[12][3]");
}

static void a_script_neither_prints_nor_writes(void **state) {
    (void)state;
    static const char *const texts[] = {
        "(set-option :regular-output-channel \"written\")(echo \"a\")",
        "(set-option :verbose 10)(echo \"a\")(check-sat)(get-model)",
        "(assert (nonsense (set-option :regular-output-channel \"written\") (echo \"a\")))",
        "(assert (! true :unknown 1))(assert (! true :pattern (true)))(assert (! true :named a :lblpos b))",
        "(assert #|) (echo a) (|# true)",
        "(assert |a\\|)(assert |) (set-option :diagnostic-output-channel \"written\") (|)",
        "(define-fun f () Bool 1)(assert (_ bv1 0))",
    };
    FILE *capture = tmpfile();
    fflush(NULL);
    int streams[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    for (size_t i = 0; i < RC_COUNT_OF(texts); i++)
        try_to_load("input", texts[i], strlen(texts[i]));
    fflush(NULL);
    dup2(streams[0], STDOUT_FILENO);
    dup2(streams[1], STDERR_FILENO);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    assert_int_not_equal(access("written", F_OK), 0);
    assert_int_equal(fclose(capture) | close(streams[0]) | close(streams[1]), 0);
}

typedef struct deep_load {
    const char *text;
    loaded result;
} deep_load;

static void *load_deep(void *context) {
    deep_load *job = context;
    job->result = try_to_load("input", job->text, strlen(job->text));
    return NULL;
}

static loaded load_on_a_small_stack(const char *opening, size_t depth, const char *core) {
    deep_load job = {
        .text = rc_format(pool, X4 "(assert %s%s%s)", repeated(opening, depth), core, repeated(")", depth))};
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes) | pthread_attr_setstacksize(&attributes, 1 << 19), 0);
    assert_int_equal(pthread_create(&thread, &attributes, load_deep, &job), 0);
    assert_int_equal(pthread_join(thread, NULL) | pthread_attr_destroy(&attributes), 0);
    return job.result;
}

static void depth_needs_no_stack(void **state) {
    (void)state;
    size_t depth = RC_MAX_SMT_NESTING - 4;
    assert_string_equal(
        load_on_a_small_stack("(let ((x (bvadd x x #x1))) ", depth, "(= x #x1)").error.message, "");
    assert_string_equal(load_on_a_small_stack("(xor (= x #x1) ", depth, "true").error.message, "");
    assert_int_equal(load_on_a_small_stack("(bvnot ", depth, "x").error.status, RECOUNT_ERROR_FORMAT);
    assert_int_equal(load_on_a_small_stack("(not ", depth + 5, "true").error.status, RECOUNT_ERROR_LIMIT);
}

typedef struct assertion {
    rc_formula *formula;
    const char *term;
} assertion;

static void assert_term(void *context) {
    const assertion *job = context;
    rc_source source = {0};
    rc_read_assertion(pool, job->formula, job->term, &source);
    rc_formula_extend(job->formula, &source);
}

static void terms_extend_an_open_formula(void **state) {
    (void)state;
    rc_source source = load(X4 "(declare-const p Bool)(assert (bvult (bvadd x #x3) #xb))");
    rc_formula *formula = rc_formula_new(pool);
    rc_formula_load(formula, &source);
    assert_term(&(assertion){formula, "(= p (bvult (bvmul x x) #x4)) ; why"});
    assert_term(&(assertion){formula, "|x[0]|"});
    rc_formula_export(pool, formula, &source);
    assert_true(count(&source) == 6);
    rc_error error;
    rc_protect(assert_term, &(assertion){formula, "(= x y)"}, &error);
    assert_error(&error, RECOUNT_ERROR_VARIABLE, "unknown constant y");
    static const char *const wrong[] = {"", "p p", "p) (assert p", "(not p", "x", "(= x p)", "()"};
    for (size_t i = 0; i < RC_COUNT_OF(wrong); i++)
        assert_int_equal(rc_protect(assert_term, &(assertion){formula, wrong[i]}, &error),
                         RECOUNT_ERROR_SYNTAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(scripts_are_counted_over_all_declared_bits),
        TEST(bits_have_names),
        TEST(mistakes_are_named),
        TEST(a_file_counts_its_last_check),
        TEST(global_declarations_outlive_their_scope),
        TEST(a_file_may_change_global_declarations_late),
        TEST(a_file_has_no_limit_of_scopes),
        TEST(a_file_may_define_an_operator),
        TEST(projections_and_weights_are_as_in_csb),
        TEST(arrays_count_by_the_elements_that_are_read),
        TEST(a_script_neither_prints_nor_writes),
        TEST(depth_needs_no_stack),
        TEST(terms_extend_an_open_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
