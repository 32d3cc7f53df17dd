/* The commands that change a script. Those that ask are up to the caller. */
#include "base/limits.h"
#include "format/smtlib/script.h"

#include <string.h>

void rc_smt_require_parts(rc_smt_script *script, uint32_t open, uint32_t parts, const char *form) {
    if (rc_smt_length(script, open) != parts + 1)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open, "is not of the form %s", form);
}

static uint32_t part_at(const rc_smt_script *script, uint32_t open, uint32_t position) {
    uint32_t at = open + 2;
    for (; position > 0; position--)
        at = rc_smt_next(script, at);
    return at;
}

/* The length of what must be a list. */
static uint32_t list_length(rc_smt_script *script, uint32_t at) {
    if (rc_smt_kind_at(script, at) != RC_SMT_OPEN)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is not a list");
    return rc_smt_length(script, at);
}

/* ---- Names */

static void declare(rc_smt_script *script, uint32_t name, uint32_t sort_at) {
    rc_smt_sort sort = rc_smt_read_sort(script, sort_at);
    rc_smt_typed value = {rc_term_variable(&script->terms, sort.width, sort.index_width), sort};
    rc_smt_bind(script, (rc_smt_binding){RC_SMT_CONSTANT, .token = name, .value = value});
}

static void declare_const(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 2, "(declare-const NAME SORT)");
    declare(script, open + 2, part_at(script, open, 1));
}

static void declare_fun(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 3, "(declare-fun NAME () SORT)");
    if (list_length(script, part_at(script, open, 1)) > 0)
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, open + 2,
                      "is a function with arguments; only constants are supported");
    declare(script, open + 2, part_at(script, open, 2));
}

/* The parameters are the locals. */
static void define(rc_smt_script *script, uint32_t name, uint32_t sort_at) {
    rc_smt_binding binding = {RC_SMT_DEFINITION, .token = name, .parameters = (uint32_t)script->locals.size,
                              .first_parameter =
                                  (uint32_t)(script->parameter_sorts.size - script->locals.size)};
    rc_smt_sort sort = rc_smt_read_sort(script, sort_at);
    binding.value = rc_smt_read_term(script, rc_smt_next(script, sort_at));
    rc_smt_require_sort(script, rc_smt_next(script, sort_at), binding.value.sort, sort);
    binding.value.sort = sort;
    rc_smt_unbind_locals(script, 0);
    rc_smt_bind(script, binding);
}

static void define_fun(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 4, "(define-fun NAME (PARAMETER...) SORT TERM)");
    uint32_t list = part_at(script, open, 1), count = list_length(script, list);
    for (uint32_t i = 0, at = list + 1; i < count; i++, at = rc_smt_next(script, at)) {
        rc_smt_require_parts(script, at, 1, "(NAME SORT)");
        rc_smt_sort sort = rc_smt_read_sort(script, rc_smt_next(script, at + 1));
        rc_term_node shape = {RC_OP_PARAMETER, .width = sort.width, .index_width = sort.index_width,
                              .detail = i};
        rc_smt_bind_local(script, at + 1,
                          (rc_smt_typed){rc_term_intern(&script->terms, shape, NULL, 0), sort});
        rc_push(script->pool, script->parameter_sorts, sort);
    }
    define(script, open + 2, rc_smt_next(script, list));
}

static void define_const(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 3, "(define-const NAME SORT TERM)");
    define(script, open + 2, part_at(script, open, 1));
}

static void define_sort(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 3, "(define-sort NAME () SORT)");
    if (list_length(script, part_at(script, open, 1)) > 0)
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, open + 2, "has parameters, which is not supported");
    rc_smt_sort sort = rc_smt_read_sort(script, part_at(script, open, 2));
    rc_smt_bind(script, (rc_smt_binding){RC_SMT_SORT, .token = open + 2, .value.sort = sort});
}

static void assert_term(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 1, "(assert TERM)");
    rc_term term = rc_smt_read_formula(script, open + 2);
    if (!script->repeating)
        rc_push(script->pool, script->assertions, (rc_smt_assertion){term, open});
}

/* ---- csb's commands for counting */

static rc_smt_mention mention_of(rc_smt_script *script, uint32_t at) {
    if (rc_smt_kind_at(script, at) != RC_SMT_SYMBOL || rc_smt_is(script, at, "true") ||
        rc_smt_is(script, at, "false"))
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is not the name of a constant");
    rc_smt_read_term(script, at);
    return (rc_smt_mention){rc_smt_meaning_of(script, at)->binding - 1, at};
}

static void declare_projvar(rc_smt_script *script, uint32_t open) {
    if (rc_smt_length(script, open) == 1)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open, "is not of the form (declare-projvar NAME...)");
    for (uint32_t at = open + 2; at < rc_smt_end(script, open); at++)
        rc_push(script->pool, script->projected, mention_of(script, at));
}

/* A literal is p, (not p) or -p. */
static rc_smt_weight read_weighed_literal(rc_smt_script *script, uint32_t at) {
    bool negated = rc_smt_length(script, at) == 2 && rc_smt_is(script, at + 1, "not");
    at += negated ? 2 : 0;
    rc_smt_token *token = &script->tokens.items[at];
    if (!negated && token->kind == RC_SMT_SYMBOL && *token->text.start == '-' && token->text.size > 1 &&
        rc_smt_meaning_of(script, at)->binding == 0) {
        token->text = (rc_slice){token->text.start + 1, token->text.size - 1};
        token->symbol = rc_smt_add_symbol(script, token->text);
        negated = true;
    }
    rc_smt_mention constant = mention_of(script, at);
    const rc_smt_binding *binding = &script->bindings.items[constant.binding];
    if (binding->role != RC_SMT_CONSTANT || !rc_smt_fits_sort(binding->value.sort, RC_SMT_BOOL))
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at, "can have no weight: only a declared Bool can");
    return (rc_smt_weight){constant, negated, NULL};
}

static mpq_srcptr read_weight(rc_smt_script *script, uint32_t at) {
    rc_pool *scratch = script->reading->scratch;
    rc_chars text = {0};
    if (rc_smt_length(script, at) == 3 && rc_smt_is(script, at + 1, "/")) {
        rc_smt_spell(script, scratch, &text, at + 2, SIZE_MAX);
        rc_push(scratch, text, '/');
        at = rc_smt_next(script, at + 2);
    }
    rc_smt_spell(script, scratch, &text, at, SIZE_MAX);
    return rc_read_weight(scratch, text.items, text.size);
}

static void declare_weight(rc_smt_script *script, uint32_t open) {
    if (rc_smt_length(script, open) < 3)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open,
                      "is not of the form (declare-weight LITERAL... WEIGHT)");
    uint32_t last = part_at(script, open, rc_smt_length(script, open) - 2);
    mpq_srcptr weight = read_weight(script, last);
    for (uint32_t at = open + 2; at < last; at = rc_smt_next(script, at)) {
        rc_smt_weight given = read_weighed_literal(script, at);
        mpq_set(given.weight = rc_rational_new(script->pool), weight);
        rc_push(script->pool, script->weights, given);
    }
}

/* ---- Scopes */

/* Global declarations are taken back with the rest, and then read again. */
static void go_back(rc_smt_script *script, const rc_smt_mark *mark) {
    size_t size = script->global ? script->global_text.size - mark->global_text : 0;
    char *text = size > 0 ? rc_duplicate_text(script->reading->scratch,
                                              script->global_text.items + mark->global_text, size)
                          : NULL;
    rc_smt_restore(script, mark);
    if (!text)
        return;
    uint32_t first = (uint32_t)script->tokens.size;
    rc_smt_read_tokens(script, text);
    script->repeating = true;
    for (uint32_t open = first; open < script->tokens.size; open = rc_smt_next(script, open))
        rc_smt_obey(script, open);
    script->repeating = false;
    script->tokens.size = first;
    for (size_t i = mark->bindings; i < script->bindings.size; i++)
        script->bindings.items[i].token = RC_SMT_NO_TOKEN;
    rc_free(text);
}

/* Global declarations may rest on earlier ones, which were not kept to be read again. */
static void require_way_back(rc_smt_script *script, uint32_t open, const rc_smt_mark *mark) {
    if (script->global && mark->bindings < script->first_global)
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, open,
                      "closes a scope with names from before :global-declarations was set; set it first");
}

static uint32_t read_levels(rc_smt_script *script, uint32_t open) {
    if (rc_smt_length(script, open) > 2)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open, "takes one number");
    return rc_smt_length(script, open) == 1 ? 1 : rc_smt_number(script, open + 2);
}

/* The limit is a formula's. The scopes of a file are gone once it is read. */
static void push(rc_smt_script *script, uint32_t open) {
    uint32_t count = read_levels(script, open);
    if (script->formula && script->depth + count > RC_MAX_SCOPES)
        rc_smt_refuse(script, RECOUNT_ERROR_LIMIT, open, "goes past the limit of %d scopes", RC_MAX_SCOPES);
    if (count > 0)
        rc_push(script->pool, script->scopes, (rc_smt_scopes){rc_smt_position(script), count});
    script->depth += count;
}

static void pop(rc_smt_script *script, uint32_t open) {
    uint32_t left = read_levels(script, open);
    if (left > script->depth)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open, "closes more scopes than are open");
    if (left == 0)
        return;
    uint64_t depth = script->depth - left;
    size_t kept = script->scopes.size - 1;
    for (; left > script->scopes.items[kept].count; kept--)
        left -= script->scopes.items[kept].count;
    rc_smt_scopes rest = script->scopes.items[kept];
    require_way_back(script, open, &rest.mark);
    script->scopes.size = kept;
    script->depth = depth;
    go_back(script, &rest.mark);
    if (rest.count > left)
        rc_push(script->pool, script->scopes, (rc_smt_scopes){rest.mark, rest.count - left});
}

static void reset_assertions(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 0, "(reset-assertions)");
    require_way_back(script, open, &script->ground);
    script->scopes.size = script->depth = 0;
    go_back(script, &script->ground);
}

/* The content decides what is within reach, so any logic will do. */
static void set_logic(rc_smt_script *script, uint32_t open) {
    rc_smt_require_parts(script, open, 1, "(set-logic NAME)");
    if (script->reading->outline)
        script->reading->outline->header = rc_reading_span(script->reading, rc_smt_place(script, open));
}

static void set_info(rc_smt_script *script, uint32_t open) { (void)script, (void)open; }

/* ---- Telling commands apart */

bool rc_smt_obey(rc_smt_script *script, uint32_t open) {
    static const struct {
        const char *name;
        void (*run)(rc_smt_script *script, uint32_t open);
        bool may_name;
    } commands[] = {
        {"define-fun", define_fun, true},
        {"assert", assert_term, true},
        {"declare-fun", declare_fun, true},
        {"declare-const", declare_const, true},
        {"define-const", define_const, true},
        {"define-sort", define_sort, true},
        {"declare-projvar", declare_projvar, false},
        {"declare-weight", declare_weight, false},
        {"push", push, false},
        {"pop", pop, false},
        {"reset-assertions", reset_assertions, false},
        {"set-logic", set_logic, false},
        {"set-info", set_info, false},
    };
    for (size_t i = 0; i < RC_COUNT_OF(commands); i++) {
        if (!rc_smt_is(script, open + 1, commands[i].name))
            continue;
        size_t bindings = script->bindings.size;
        commands[i].run(script, open);
        if (script->global && commands[i].may_name && script->bindings.size > bindings)
            rc_smt_spell(script, script->pool, &script->global_text, open, SIZE_MAX);
        return true;
    }
    return false;
}

void rc_smt_check_command(rc_smt_script *script, uint32_t open) {
    if (rc_smt_kind_at(script, open) != RC_SMT_OPEN || rc_smt_kind_at(script, open + 1) != RC_SMT_SYMBOL)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open, "is not a command such as (assert TERM)");
}

void rc_smt_refuse_command(rc_smt_script *script, uint32_t open) {
    char initial = *script->tokens.items[open + 1].text.start;
    if (initial >= 'A' && initial <= 'Z')
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open + 1, "is no command; SMT-LIB's are in lower case");
    if (rc_smt_is(script, open + 1, "declare-sort"))
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, open + 1,
                      "is not supported; yosys-smtbmc does without it when it is given --unroll");
    rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, open + 1, "is not a supported command");
}

bool rc_smt_is_check(rc_smt_script *script, uint32_t open) {
    return rc_smt_is(script, open + 1, "check-sat") || rc_smt_is(script, open + 1, "check-sat-assuming") ||
           rc_smt_is(script, open + 1, "check-sat-using");
}

/* Z3 also takes assumptions right after `check-sat`. */
void rc_smt_find_assumptions(rc_smt_script *script, uint32_t open, uint32_t *first, uint32_t *end) {
    *first = *end = rc_smt_end(script, open);
    if (rc_smt_is(script, open + 1, "check-sat-assuming")) {
        rc_smt_require_parts(script, open, 1, "(check-sat-assuming (TERM...))");
        list_length(script, open + 2);
        *first = open + 3;
        *end = rc_smt_end(script, open + 2);
    } else if (rc_smt_is(script, open + 1, "check-sat")) {
        bool is_empty_list = *end == open + 4 && rc_smt_kind_at(script, open + 2) == RC_SMT_OPEN;
        *first = is_empty_list ? *end : open + 2;
    }
}

bool rc_smt_read_switch(rc_smt_script *script, uint32_t at) {
    if (!rc_smt_is(script, at, "true") && !rc_smt_is(script, at, "false"))
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is neither true nor false");
    return rc_smt_is(script, at, "true");
}

bool rc_smt_set_global(rc_smt_script *script, uint32_t open) {
    if (rc_smt_length(script, open) != 3 || !rc_smt_is(script, open + 1, "set-option") ||
        !(rc_smt_is(script, open + 2, ":global-declarations") ||
          rc_smt_is(script, open + 2, ":global-decls")))
        return false;
    bool is_file = !script->formula;
    bool global = is_file ? rc_smt_is(script, open + 3, "true") : rc_smt_read_switch(script, open + 3);
    if (!is_file && global != script->global && script->bindings.size > 0)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, open + 2,
                      "can be changed only while nothing is declared");
    if (!script->global)
        script->first_global = script->bindings.size;
    script->global = global;
    return true;
}
