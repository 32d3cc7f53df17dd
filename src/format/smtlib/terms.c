/* What we make sure of before Z3 sees a term.
 *
 * With no strings and no keywords, not even a command that Z3 mistakes for its own could name a file or set
 * an option. And Z3 sizes tables by the width of a term, and its parser ends the process when memory runs
 * out, so widths are worked out here first. They are right for a well-sorted term; Z3 refuses the others. */
#include "base/limits.h"
#include "format/smtlib/script.h"

typedef struct hidden_width {
    uint32_t symbol, width;
} hidden_width;

typedef struct checker {
    rc_smt_script *script;
    rc_smt_token *tokens;
    uint32_t first;
    RC_VECTOR(hidden_width) hidden; /* by the bindings in scope */
} checker;

static uint32_t last_child(const checker *job, uint32_t open) {
    return job->tokens[job->tokens[open].match - 1].match;
}

/* `index` is the parenthesis of (_ NAME ...), and the operand has `width` bits. */
static uint64_t indexed_width(const checker *job, uint32_t index, uint64_t width) {
    const rc_smt_script *script = job->script;
    if (job->tokens[index].match < index + 4)
        return width;
    uint64_t number = rc_smt_number(script, index + 3);
    if (rc_smt_is(script, index + 2, "extract"))
        return number + 1 - RC_MIN(number, rc_smt_number(script, index + 4));
    if (rc_smt_is(script, index + 2, "repeat"))
        return number * RC_MAX(width, 1);
    if (rc_smt_is(script, index + 2, "zero_extend") || rc_smt_is(script, index + 2, "sign_extend"))
        return number + width;
    return rc_smt_is(script, index + 2, "int2bv") ? number : width;
}

static uint64_t list_width(const checker *job, uint32_t open) {
    const rc_smt_script *script = job->script;
    uint32_t head = open + 1;
    uint32_t last = last_child(job, open);
    if (last <= head)
        return 0;
    if (job->tokens[head].kind == RC_SMT_OPEN)
        return indexed_width(job, head, job->tokens[last].width);
    if (rc_smt_is(script, head, "_"))
        return rc_smt_is(script, head + 1, "rotate_left") || rc_smt_is(script, head + 1, "rotate_right")
                   ? 0
                   : rc_smt_number(script, last);
    if (rc_smt_is(script, head, "!"))
        return job->tokens[head + 1].width;
    if (rc_smt_is(script, head, "bvcomp") || rc_smt_is(script, head, "bvredor") ||
        rc_smt_is(script, head, "bvredand"))
        return 1;
    if (!rc_smt_is(script, head, "concat"))
        return job->tokens[head].width > 0 ? job->tokens[head].width : job->tokens[last].width;
    uint64_t sum = 0;
    for (uint32_t at = head + 1; at <= last; at = rc_smt_next(script, at))
        sum += job->tokens[at].width;
    return sum;
}

/* Whether this is the list of (NAME TERM) after `let`, or of (NAME SORT) in a `define-fun`. */
static bool is_binding_list(const checker *job, uint32_t open) {
    if (open < job->first + 2 || job->tokens[open].kind != RC_SMT_OPEN)
        return false;
    return (job->tokens[open - 2].kind == RC_SMT_OPEN && rc_smt_is(job->script, open - 1, "let")) ||
           (open == job->first + 3 && rc_smt_is(job->script, job->first + 1, "define-fun"));
}

static bool is_binding(const checker *job, uint32_t open) {
    return job->tokens[open].kind == RC_SMT_OPEN && job->tokens[open + 1].kind == RC_SMT_SYMBOL;
}

static void bind(checker *job, uint32_t list) {
    for (uint32_t at = list + 1; at < job->tokens[list].match; at = rc_smt_next(job->script, at)) {
        if (!is_binding(job, at))
            continue;
        rc_smt_meaning *meaning = rc_smt_meaning_of(job->script, at + 1);
        rc_push(job->script->reading->scratch, job->hidden,
                (hidden_width){job->tokens[at + 1].symbol, meaning->width});
        meaning->width = job->tokens[last_child(job, at)].width;
        meaning->bindings++;
        job->tokens[at + 1].binds = true;
    }
}

static void unbind_one(checker *job) {
    hidden_width hidden = rc_pop(job->hidden);
    job->script->meanings.items[hidden.symbol].width = hidden.width;
    job->script->meanings.items[hidden.symbol].bindings--;
}

static bool set_width(checker *job, uint32_t at, uint64_t width) {
    job->tokens[at].width = (uint32_t)width;
    return width <= RC_MAX_BIT_WIDTH ||
           rc_smt_refuse(
               job->script, RECOUNT_ERROR_LIMIT, at,
               rc_format(job->script->reading->scratch, "is past the limit of %d bits", RC_MAX_BIT_WIDTH));
}

/* Of a term's attributes only :named means something; the others are left out of Z3's text. */
static bool check_attributes(checker *job, uint32_t open) {
    rc_smt_script *script = job->script;
    uint32_t close = job->tokens[open].match;
    bool named = false;
    for (uint32_t at = rc_smt_next(script, open + 2); at < close; at++) {
        if (rc_smt_is(script, at, ":named") && job->tokens[at + 1].kind == RC_SMT_SYMBOL) {
            rc_smt_meaning_of(script, ++at)->width = job->tokens[open + 2].width;
            job->tokens[at - 1].kind = RC_SMT_NAMED;
            named = true;
        } else {
            job->tokens[at].left_out = true;
        }
    }
    job->tokens[open].left_out = job->tokens[open + 1].left_out = job->tokens[close].left_out = !named;
    uint32_t after = rc_smt_next(script, open + 2);
    return (after < close &&
            (job->tokens[after].kind == RC_SMT_KEYWORD || job->tokens[after].kind == RC_SMT_NAMED)) ||
           rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open,
                         "needs one term and then attributes such as :named");
}

static bool check_list(checker *job, uint32_t open) {
    rc_smt_script *script = job->script;
    if (is_binding_list(job, open)) {
        bind(job, open);
        return true;
    }
    if (rc_smt_is(script, open + 1, "let") && is_binding_list(job, open + 2))
        for (uint32_t at = open + 3; at < job->tokens[open + 2].match; at = rc_smt_next(script, at))
            if (is_binding(job, at) && job->hidden.size > 0)
                unbind_one(job);
    if (rc_smt_is(script, open + 1, "!") && !check_attributes(job, open))
        return false;
    return set_width(job, open, list_width(job, open));
}

static bool is_foreign(const rc_smt_script *script, uint32_t at) {
    return rc_smt_is(script, at, "forall") || rc_smt_is(script, at, "exists") ||
           rc_smt_is(script, at, "lambda") || rc_smt_is(script, at, "match") ||
           rc_smt_is(script, at, "root-obj");
}

static bool check_token(checker *job, uint32_t at) {
    rc_smt_script *script = job->script;
    const rc_smt_token *token = &job->tokens[at];
    if (token->kind == RC_SMT_CLOSE)
        return check_list(job, token->match);
    if (token->kind == RC_SMT_BITS)
        return set_width(job, at, (token->text.size - 2) * (token->text.start[1] == 'x' ? 4 : 1));
    if (token->kind != RC_SMT_SYMBOL)
        return true;
    if (at > 0 && job->tokens[at - 1].kind == RC_SMT_OPEN && is_foreign(script, at))
        return rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at,
                             "is not in QF_BV, which has no quantifiers");
    const rc_smt_meaning *meaning = rc_smt_meaning_of(script, at);
    if (meaning->bindings == 0)
        rc_push(script->reading->scratch, script->mentions, at);
    return set_width(job, at, RC_MAX(meaning->width, meaning->sort_width));
}

bool rc_smt_check_terms(rc_smt_script *script, uint32_t first, uint32_t last) {
    checker job = {.script = script, .tokens = script->tokens.items, .first = first};
    bool fine = true;
    for (uint32_t at = first; fine && at <= last; at++)
        fine = check_token(&job, at);
    while (job.hidden.size > 0)
        unbind_one(&job);
    rc_release(job.hidden);
    for (uint32_t at = first; fine && at <= last; at++)
        if (!job.tokens[at].left_out &&
            (job.tokens[at].kind == RC_SMT_OTHER || job.tokens[at].kind == RC_SMT_KEYWORD))
            fine = rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is no symbol or literal of QF_BV");
    return fine;
}
