/* From tokens to a term. Generators nest thousands of `let`s, so the parser keeps its own stack. */
#include "format/smtlib/script.h"

#include <string.h>

typedef enum form { OPERATOR, DEFINITION, FILL, BINDINGS, BODY, ANNOTATION, ASCRIPTION } form;

/* A list whose parts from `next` to before `end` have yet to be read. */
typedef struct frame {
    form form;
    uint32_t open, next, end;
    size_t values, locals; /* how many there were when it began */
} frame;

typedef struct parser {
    rc_smt_script *script;
    RC_VECTOR(frame) frames;
    RC_VECTOR(rc_smt_typed) values;
} parser;

static rc_smt_typed read_digits(rc_smt_script *script, rc_slice digits, int base, rc_smt_sort sort) {
    char *text = rc_duplicate_text(script->reading->scratch, digits.start, digits.size);
    (void)mpz_set_str(script->terms.spare, text, base);
    rc_free(text);
    return (rc_smt_typed){rc_term_value(&script->terms, script->terms.spare, sort.width), sort};
}

/* (_ bv10 8), and Z3's (_ bvbin1010 8) and (_ bvhex0a 8). */
static rc_smt_typed read_indexed_value(rc_smt_script *script, uint32_t open) {
    static const struct {
        const char *prefix, *digits;
        int base;
    } notations[] = {{"bv", "0123456789", 10}, {"bvbin", "01", 2}, {"bvhex", "0123456789abcdefABCDEF", 16}};
    rc_slice name = script->tokens.items[open + 2].text;
    for (size_t i = 0; i < RC_COUNT_OF(notations) && rc_smt_length(script, open) == 3; i++) {
        size_t skipped = strlen(notations[i].prefix);
        if (name.size > skipped && strncmp(name.start, notations[i].prefix, skipped) == 0 &&
            skipped + strspn(name.start + skipped, notations[i].digits) >= name.size)
            return read_digits(script, (rc_slice){name.start + skipped, name.size - skipped},
                               notations[i].base,
                               rc_smt_word_sort(script, open, rc_smt_number(script, open + 3)));
    }
    rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, open, "is not a bit-vector such as (_ bv10 8)");
}

/* Binds the symbol if the formula knows it, as a constant or as the name of one variable. */
static void borrow(rc_smt_script *script, uint32_t at) {
    const char *name = script->symbols.texts.items[script->tokens.items[at].symbol].start;
    const rc_constant *constant = rc_formula_find_constant(script->formula, name);
    if (!constant && rc_formula_find(script->formula, name) == 0)
        return;
    rc_smt_sort sort = constant && !constant->boolean ? (rc_smt_sort){.width = constant->width} : RC_SMT_BOOL;
    rc_smt_typed value = {rc_term_variable(&script->terms, sort.width, 0), sort};
    rc_smt_bind(script, (rc_smt_binding){RC_SMT_BORROWED, .token = at, .value = value});
}

static rc_smt_typed read_symbol(rc_smt_script *script, uint32_t at) {
    const rc_smt_meaning *meaning = rc_smt_meaning_of(script, at);
    if (meaning->local != 0)
        return script->locals.items[meaning->local - 1].value;
    if (meaning->binding == 0 && (rc_smt_is(script, at, "true") || rc_smt_is(script, at, "false")))
        return (rc_smt_typed){rc_term_number(&script->terms, rc_smt_is(script, at, "true"), 1), RC_SMT_BOOL};
    if (meaning->binding == 0 && script->borrows)
        borrow(script, at);
    if (meaning->binding == 0) {
        script->fault = rc_smt_place(script, at);
        rc_fail(script->formula ? RECOUNT_ERROR_VARIABLE : RECOUNT_ERROR_FORMAT, "unknown constant %s",
                rc_reading_excerpt(script->reading, script->fault));
    }
    const rc_smt_binding *binding = &script->bindings.items[meaning->binding - 1];
    if (binding->parameters > 0)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is a function, and needs arguments");
    if (script->reading->outline && binding->role == RC_SMT_CONSTANT && !script->repeating)
        rc_push(script->pool, script->mentions, (rc_smt_mention){meaning->binding - 1, at});
    return binding->value;
}

static rc_smt_typed read_atom(rc_smt_script *script, uint32_t at) {
    const rc_smt_token *token = &script->tokens.items[at];
    if (token->kind == RC_SMT_SYMBOL)
        return read_symbol(script, at);
    if (token->kind == RC_SMT_NUMERAL)
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at,
                      "is an integer, which is not supported; a bit-vector is written #x0a or (_ bv10 8)");
    if (token->kind != RC_SMT_BITS)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is no symbol or literal of QF_BV");
    bool hexadecimal = token->text.start[1] == 'x';
    rc_slice digits = {token->text.start + 2, token->text.size - 2};
    return read_digits(script, digits, hexadecimal ? 16 : 2,
                       rc_smt_word_sort(script, at, (uint64_t)digits.size * (hexadecimal ? 4 : 1)));
}

static void require_form(rc_smt_script *script, uint32_t at, bool holds, const char *shape) {
    if (!holds)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is not of the form %s", shape);
}

static const rc_smt_binding *function_at(const rc_smt_script *script, uint32_t at) {
    uint32_t binding =
        rc_smt_kind_at(script, at) == RC_SMT_SYMBOL ? rc_smt_meaning_of(script, at)->binding : 0;
    return binding != 0 && script->bindings.items[binding - 1].parameters > 0
               ? &script->bindings.items[binding - 1]
               : NULL;
}

static frame begin_list(rc_smt_script *script, uint32_t open) {
    uint32_t head = open + 1, length = rc_smt_length(script, open);
    require_form(script, open, length > 0, "(FUNCTION ARGUMENT...)");
    uint32_t first = rc_smt_next(script, head);
    if (rc_smt_is(script, head, "let")) {
        require_form(script, open, length == 3 && rc_smt_kind_at(script, first) == RC_SMT_OPEN,
                     "(let ((NAME TERM)...) TERM)");
        return (frame){BINDINGS, open, first + 1, .end = rc_smt_end(script, first)};
    }
    if (rc_smt_is(script, head, "!")) {
        require_form(script, open,
                     length > 2 && rc_smt_kind_at(script, rc_smt_next(script, first)) == RC_SMT_KEYWORD,
                     "(! TERM :named NAME)");
        return (frame){ANNOTATION, open, first, .end = first + 1};
    }
    if (rc_smt_is(script, head, "as")) {
        require_form(script, open, length == 3, "(as NAME SORT)");
        return (frame){ASCRIPTION, open, first, .end = first + 1};
    }
    frame list = {function_at(script, head) ? DEFINITION : OPERATOR, open, first,
                  .end = rc_smt_end(script, open)};
    if (rc_smt_length(script, head) == 3 && rc_smt_is(script, head + 1, "as") &&
        rc_smt_is(script, head + 2, "const")) {
        require_form(script, open, length == 2, "((as const SORT) TERM)");
        list.form = FILL;
    } else if (list.form == OPERATOR) {
        rc_smt_check_operator(script, head);
    }
    return list;
}

static void enter(parser *job, uint32_t at) {
    rc_smt_script *script = job->script;
    rc_pool *scratch = script->reading->scratch;
    if (rc_smt_kind_at(script, at) != RC_SMT_OPEN) {
        rc_push(scratch, job->values, read_atom(script, at));
    } else if (rc_smt_is(script, at + 1, "_")) {
        rc_push(scratch, job->values, read_indexed_value(script, at));
    } else {
        frame list = begin_list(script, at);
        list.values = job->values.size;
        list.locals = script->locals.size;
        rc_push(scratch, job->frames, list);
    }
}

static rc_smt_typed apply_definition(rc_smt_script *script, uint32_t open, const rc_smt_typed *arguments,
                                     size_t count) {
    const rc_smt_binding *function = function_at(script, open + 1);
    if (count != function->parameters)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open + 1, "takes %u argument%s, not %zu",
                      function->parameters, function->parameters == 1 ? "" : "s", count);
    rc_term *operands = rc_new(script->reading->scratch, rc_term, count);
    bool forwarded = true; /* each argument is the parameter that it replaces */
    for (uint32_t i = 0, at = open + 2; i < count; i++, at = rc_smt_next(script, at)) {
        rc_smt_require_sort(script, at, arguments[i].sort,
                            script->parameter_sorts.items[function->first_parameter + i]);
        const rc_term_node *node = rc_term_at(&script->terms, operands[i] = arguments[i].term);
        forwarded = forwarded && node->kind == RC_OP_PARAMETER && node->detail == i;
    }
    rc_smt_typed value = function->value;
    if (!forwarded)
        value.term = rc_term_instantiate(&script->terms, value.term, operands);
    rc_free(operands);
    return value;
}

static rc_smt_typed fill_array(rc_smt_script *script, uint32_t open, rc_smt_typed element) {
    rc_smt_sort sort = rc_smt_read_sort(script, open + 4);
    if (sort.index_width == 0)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open + 4, "is not the sort of an array");
    rc_smt_require_sort(script, rc_smt_next(script, open + 1), element.sort, rc_smt_element_sort(sort));
    return (rc_smt_typed){rc_term_fill(&script->terms, sort.index_width, element.term), sort};
}

/* Of a term's attributes only :named means something. */
static void name_term(rc_smt_script *script, uint32_t open, rc_smt_typed value) {
    for (uint32_t at = rc_smt_next(script, open + 2); at < rc_smt_end(script, open);
         at = rc_smt_next(script, at)) {
        if (!rc_smt_is(script, at, ":named"))
            continue;
        if (rc_term_at(&script->terms, value.term)->open)
            rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open,
                          "cannot be named, since it has a parameter in it");
        rc_smt_bind(script, (rc_smt_binding){RC_SMT_NAMED, .token = at + 1, .value = value});
    }
}

/* The names of one `let` are bound together, after all their terms are read. */
static void begin_body(parser *job, frame *list) {
    rc_smt_script *script = job->script;
    uint32_t at = list->open + 3;
    for (size_t i = list->values; i < job->values.size; i++, at = rc_smt_next(script, at))
        rc_smt_bind_local(script, at + 1, job->values.items[i]);
    job->values.size = list->values;
    list->form = BODY;
    list->next = list->end + 1;
    list->end = rc_smt_end(script, list->open);
}

static rc_smt_typed finish(parser *job, const frame *list) {
    rc_smt_script *script = job->script;
    const rc_smt_typed *values = job->values.items + list->values;
    size_t count = job->values.size - list->values;
    switch (list->form) {
    case OPERATOR:
        return rc_smt_apply_operator(script, list->open, values, count);
    case DEFINITION:
        return apply_definition(script, list->open, values, count);
    case FILL:
        return fill_array(script, list->open, values[0]);
    case ANNOTATION:
        name_term(script, list->open, values[0]);
        return values[0];
    case ASCRIPTION:
        rc_smt_require_sort(script, list->open + 2, values[0].sort, rc_smt_read_sort(script, list->next));
        return values[0];
    default:
        rc_smt_unbind_locals(script, list->locals);
        return values[0];
    }
}

static void advance(parser *job) {
    rc_smt_script *script = job->script;
    frame *list = &rc_last(job->frames);
    if (list->next < list->end) {
        uint32_t at = list->next;
        list->next = rc_smt_next(script, at);
        if (list->form == BINDINGS)
            require_form(script, at, rc_smt_length(script, at) == 2, "(NAME TERM)");
        enter(job, list->form == BINDINGS ? rc_smt_next(script, at + 1) : at);
    } else if (list->form == BINDINGS) {
        begin_body(job, list);
    } else {
        rc_smt_typed value = finish(job, list);
        job->values.size = rc_pop(job->frames).values;
        rc_push(script->reading->scratch, job->values, value);
    }
}

rc_smt_typed rc_smt_read_term(rc_smt_script *script, uint32_t at) {
    parser job = {.script = script};
    rc_reserve(script->reading->scratch, job.values, 1);
    enter(&job, at);
    while (job.frames.size > 0)
        advance(&job);
    rc_smt_typed value = job.values.items[0];
    rc_release(job.frames);
    rc_release(job.values);
    return value;
}

rc_term rc_smt_read_formula(rc_smt_script *script, uint32_t at) {
    rc_smt_typed value = rc_smt_read_term(script, at);
    rc_smt_require_sort(script, at, value.sort, RC_SMT_BOOL);
    return value.term;
}
