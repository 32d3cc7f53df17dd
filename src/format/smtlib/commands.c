/* Goes through a script's commands. `push` and `pop` are obeyed; those that ask or print are passed over. */
#include "base/limits.h"
#include "format/smtlib/script.h"

#include <string.h>

/* `count` scopes that were opened when there were so many commands. */
typedef struct scope_run {
    size_t commands;
    uint32_t count;
} scope_run;

typedef struct interpreter {
    rc_smt_script *script;
    RC_VECTOR(scope_run) scopes;
    uint32_t open;     /* the command's parenthesis */
    uint32_t parts[4]; /* after its name */
    size_t part_count;
    bool checked, changed_since; /* whether a `check-sat` came, and the assertions changed after it */
    bool global_declarations, exited;
} interpreter;

static const rc_smt_token *token_at(const interpreter *job, uint32_t at) {
    return &job->script->tokens.items[at];
}

static bool has_shape(interpreter *job, size_t parts, const char *shape) {
    return (job->part_count == parts && token_at(job, job->parts[0])->kind == RC_SMT_SYMBOL) ||
           rc_smt_refuse(job->script, RECOUNT_ERROR_FORMAT, job->open,
                         rc_format(job->script->reading->scratch, "is not of the form %s", shape));
}

static bool is_empty_list(const interpreter *job, uint32_t at) {
    return token_at(job, at)->kind == RC_SMT_OPEN && token_at(job, at)->match == at + 1;
}

/* A width of 0 is Bool. */
static bool read_sort(interpreter *job, uint32_t at, uint32_t *width) {
    rc_smt_script *script = job->script;
    const rc_smt_token *token = token_at(job, at);
    if (token->kind == RC_SMT_SYMBOL &&
        (rc_smt_meaning_of(script, at)->is_sort || rc_smt_is(script, at, "Bool"))) {
        *width = rc_smt_meaning_of(script, at)->sort_width;
        return true;
    }
    if (token->match != at + 4 || !rc_smt_is(script, at + 1, "_") || !rc_smt_is(script, at + 2, "BitVec"))
        return rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at,
                             "is not a sort of QF_BV, which has only Bool and (_ BitVec WIDTH)");
    *width = rc_smt_number(script, at + 3);
    return *width > 0 ? rc_smt_check_terms(script, at, token->match)
                      : rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "needs a width of at least 1");
}

static void keep(interpreter *job, rc_smt_role role, uint32_t first, uint32_t subject) {
    rc_push(job->script->reading->scratch, job->script->commands,
            (rc_smt_command){role, first, token_at(job, first)->match, subject});
}

/* Z3 would overload a name that comes twice, even those of the core theory that our text for it relies on. */
static rc_smt_meaning *take_name(interpreter *job) {
    rc_smt_meaning *meaning = rc_smt_meaning_of(job->script, job->parts[0]);
    if (meaning->is_taken || rc_smt_is(job->script, job->parts[0], "=") ||
        rc_smt_is(job->script, job->parts[0], "true") || rc_smt_is(job->script, job->parts[0], "false")) {
        rc_smt_refuse(job->script, RECOUNT_ERROR_FORMAT, job->parts[0], "is already declared");
        return NULL;
    }
    meaning->is_taken = true;
    return meaning;
}

static void declare(interpreter *job, uint32_t sort) {
    uint32_t width = 0;
    rc_smt_meaning *meaning = read_sort(job, sort, &width) ? take_name(job) : NULL;
    if (!meaning)
        return;
    meaning->width = RC_MAX(width, 1);
    meaning->boolean = width == 0;
    keep(job, RC_SMT_DECLARATION, job->open, job->parts[0]);
}

static void declare_const(interpreter *job) {
    if (has_shape(job, 2, "(declare-const NAME SORT)"))
        declare(job, job->parts[1]);
}

static void declare_fun(interpreter *job) {
    if (!has_shape(job, 3, "(declare-fun NAME () SORT)"))
        return;
    if (is_empty_list(job, job->parts[1]))
        declare(job, job->parts[2]);
    else
        rc_smt_refuse(job->script, RECOUNT_ERROR_UNSUPPORTED, job->parts[0],
                      "is a function with arguments; only constants are supported");
}

static void define(interpreter *job, uint32_t sort, bool has_parameters) {
    uint32_t width = 0;
    if (!read_sort(job, sort, &width) ||
        !rc_smt_check_terms(job->script, job->open, token_at(job, job->open)->match))
        return;
    rc_smt_meaning *meaning = take_name(job);
    if (!meaning)
        return;
    meaning->width = RC_MAX(width, 1);
    meaning->boolean = width == 0;
    if (has_parameters)
        keep(job, RC_SMT_MACRO, job->open, job->parts[0]);
    else
        keep(job, RC_SMT_ABBREVIATION, rc_smt_next(job->script, sort), job->parts[0]);
}

static void define_fun(interpreter *job) {
    if (has_shape(job, 4, "(define-fun NAME (PARAMETERS) SORT TERM)"))
        define(job, job->parts[2], !is_empty_list(job, job->parts[1]));
}

static void define_const(interpreter *job) {
    if (has_shape(job, 3, "(define-const NAME SORT TERM)"))
        define(job, job->parts[1], false);
}

static void define_sort(interpreter *job) {
    uint32_t width = 0;
    if (!has_shape(job, 3, "(define-sort NAME () SORT)"))
        return;
    if (!is_empty_list(job, job->parts[1])) {
        rc_smt_refuse(job->script, RECOUNT_ERROR_UNSUPPORTED, job->parts[0],
                      "has parameters, which is not supported");
    } else if (read_sort(job, job->parts[2], &width)) {
        rc_smt_meaning *meaning = rc_smt_meaning_of(job->script, job->parts[0]);
        meaning->is_sort = true;
        meaning->sort_width = width;
        keep(job, RC_SMT_SORT, job->open, job->parts[0]);
    }
}

static void note_change(interpreter *job) {
    if (job->checked && !job->changed_since)
        rc_reading_warn(job->script->reading, rc_smt_place(job->script, job->open),
                        "the assertions change after a check-sat; those in force at the end are counted");
    job->changed_since = job->checked;
}

static void assert_term(interpreter *job) {
    if (job->part_count != 1)
        rc_smt_refuse(job->script, RECOUNT_ERROR_FORMAT, job->open, "is not of the form (assert TERM)");
    else if (rc_smt_check_terms(job->script, job->parts[0], token_at(job, job->parts[0])->match))
        keep(job, RC_SMT_ASSERTION, job->parts[0], job->open);
    note_change(job);
}

static void forget_commands(interpreter *job, size_t kept) {
    rc_smt_script *script = job->script;
    while (script->commands.size > kept) {
        rc_smt_command command = rc_pop(script->commands);
        if (command.role == RC_SMT_ASSERTION) {
            note_change(job);
            continue;
        }
        if (job->global_declarations)
            rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, command.subject,
                          "outlives its scope by :global-declarations, which is not supported");
        rc_smt_meaning *meaning = rc_smt_meaning_of(script, command.subject);
        *(command.role == RC_SMT_SORT ? &meaning->is_sort : &meaning->is_taken) = false;
        *(command.role == RC_SMT_SORT ? &meaning->sort_width : &meaning->width) = 0;
    }
}

static uint32_t read_levels(interpreter *job) {
    if (job->part_count == 0)
        return 1;
    if (job->part_count > 1 || token_at(job, job->parts[0])->kind != RC_SMT_NUMERAL)
        return rc_smt_refuse(job->script, RECOUNT_ERROR_FORMAT, job->open, "takes one number");
    return rc_smt_number(job->script, job->parts[0]);
}

static void push(interpreter *job) {
    uint32_t count = read_levels(job);
    if (count > 0)
        rc_push(job->script->reading->scratch, job->scopes, (scope_run){job->script->commands.size, count});
}

static void pop(interpreter *job) {
    uint32_t left = read_levels(job);
    while (left > 0 && job->scopes.size > 0) {
        scope_run *run = &rc_last(job->scopes);
        uint32_t closed = RC_MIN(left, run->count);
        forget_commands(job, run->commands);
        left -= closed;
        run->count -= closed;
        job->scopes.size -= run->count == 0;
    }
    if (left > 0)
        rc_smt_refuse(job->script, RECOUNT_ERROR_FORMAT, job->open, "closes more scopes than are open");
}

static void reset_assertions(interpreter *job) {
    forget_commands(job, 0);
    job->scopes.size = 0;
}

static void reset(interpreter *job) {
    job->global_declarations = false;
    reset_assertions(job);
}

static void set_logic(interpreter *job) {
    rc_smt_script *script = job->script;
    if (!has_shape(job, 1, "(set-logic QF_BV)"))
        return;
    if (script->reading->outline)
        script->reading->outline->header = rc_reading_span(script->reading, rc_smt_place(script, job->open));
    rc_slice logic = token_at(job, job->parts[0])->text;
    if (!rc_slice_is_word(logic, "qf_bv") && !rc_slice_is_word(logic, "all"))
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, job->parts[0],
                      "is a logic that is not supported; only QF_BV is");
}

static void set_option(interpreter *job) {
    if (job->part_count == 2 && (rc_smt_is(job->script, job->parts[0], ":global-declarations") ||
                                 rc_smt_is(job->script, job->parts[0], ":global-decls")))
        job->global_declarations = rc_smt_is(job->script, job->parts[1], "true");
}

static void check_sat(interpreter *job) {
    job->checked = true;
    if (job->part_count > 0 && !is_empty_list(job, job->parts[0]))
        rc_reading_warn(job->script->reading, rc_smt_place(job->script, job->open),
                        "these assumptions are not counted; assert them if they should be");
}

static void stop(interpreter *job) { job->exited = true; }

static void interpret(interpreter *job) {
    static const struct {
        const char *name;
        void (*run)(interpreter *job); /* NULL to pass over it */
    } commands[] = {
        {"define-fun", define_fun},
        {"assert", assert_term},
        {"declare-fun", declare_fun},
        {"declare-const", declare_const},
        {"define-const", define_const},
        {"define-sort", define_sort},
        {"push", push},
        {"pop", pop},
        {"reset", reset},
        {"reset-assertions", reset_assertions},
        {"set-logic", set_logic},
        {"set-option", set_option},
        {"check-sat", check_sat},
        {"check-sat-assuming", check_sat},
        {"exit", stop},
        {"set-info", NULL},
        {"echo", NULL},
        {"eval", NULL},
        {"check-sat-using", NULL},
        {"simplify", NULL},
        {"display", NULL},
        {"apply", NULL},
        {"help", NULL},
    };
    rc_smt_script *script = job->script;
    for (size_t i = 0; i < RC_COUNT_OF(commands); i++) {
        if (!rc_smt_is(script, job->open + 1, commands[i].name))
            continue;
        if (commands[i].run)
            commands[i].run(job);
        return;
    }
    const char *name = token_at(job, job->open + 1)->text.start;
    if (*name >= 'A' && *name <= 'Z')
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, job->open + 1,
                      "is no command; SMT-LIB's are in lower case");
    else if (strncmp(name, "get-", strlen("get-")) != 0)
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, job->open + 1,
                      "is not a supported command of QF_BV");
}

void rc_smt_read_commands(rc_smt_script *script) {
    interpreter job = {.script = script};
    for (; job.open < script->tokens.size && !job.exited; job.open = rc_smt_next(script, job.open)) {
        const rc_smt_token *token = token_at(&job, job.open);
        if (token->kind != RC_SMT_OPEN || token[1].kind != RC_SMT_SYMBOL) {
            rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, job.open, "is not a command such as (assert TERM)");
            continue;
        }
        job.part_count = 0;
        for (uint32_t at = job.open + 2; at < token->match; at = rc_smt_next(script, at))
            if (job.part_count++ < RC_COUNT_OF(job.parts))
                job.parts[job.part_count - 1] = at;
        interpret(&job);
    }
}
