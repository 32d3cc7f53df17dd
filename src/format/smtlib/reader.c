/* An SMT-LIB file, or one term over the constants of an open formula. */
#include "base/text.h"
#include "format/smtlib/encode/encode.h"

#include <string.h>

typedef struct file {
    rc_smt_script *script;
    void (*step)(struct file *job);
    uint32_t at; /* the token that the step is about */
    rc_term term;
} file;

static void take_step(void *context) { ((file *)context)->step(context); }

/* A failure becomes an error at the place that it names, or else at the token. */
static bool attempt(file *job, void (*step)(file *job), uint32_t at) {
    rc_smt_script *script = job->script;
    job->step = step;
    job->at = at;
    script->fault = rc_smt_place(script, at);
    rc_error error;
    recount_status status = rc_protect(take_step, job, &error);
    if (status == RECOUNT_ERROR_MEMORY)
        rc_fail_again(&error);
    if (status != RECOUNT_OK)
        rc_reading_error(script->reading, status == RECOUNT_ERROR_SYNTAX ? RECOUNT_ERROR_FORMAT : status,
                         script->fault, "%s", error.message);
    return status == RECOUNT_OK;
}

static bool is_command(const rc_smt_script *script, uint32_t open, const char *name) {
    return rc_smt_kind_at(script, open) == RC_SMT_OPEN && rc_smt_is(script, open + 1, name);
}

static bool only_asks(rc_smt_script *script, uint32_t open) {
    static const char *const names[] = {"set-option", "echo", "eval", "simplify", "display", "apply", "help"};
    for (size_t i = 0; i < RC_COUNT_OF(names); i++)
        if (is_command(script, open, names[i]))
            return true;
    return rc_smt_is_check(script, open) ||
           strncmp(script->tokens.items[open + 1].text.start, "get-", strlen("get-")) == 0;
}

static void run_command(file *job) {
    rc_smt_script *script = job->script;
    rc_smt_check_command(script, job->at);
    if (is_command(script, job->at, "reset")) {
        script->scopes.size = script->depth = 0;
        script->global = false;
        rc_smt_restore(script, &script->ground);
    } else if (is_command(script, job->at, "get-count") && rc_smt_length(script, job->at) > 1) {
        rc_reading_warn(script->reading, rc_smt_place(script, job->at),
                        "what get-count is given does not change the file's count; `recount smt` answers it");
    } else if (!rc_smt_obey(script, job->at) && !rc_smt_set_global(script, job->at) &&
               !only_asks(script, job->at)) {
        rc_smt_refuse_command(script, job->at);
    }
}

static void run_commands(file *job, uint32_t first, uint32_t end) {
    for (uint32_t open = first; open < end; open = rc_smt_next(job->script, open))
        if (!attempt(job, run_command, open))
            rc_smt_unbind_locals(job->script, 0);
}

/* ---- What is counted */

static uint32_t find_exit(const rc_smt_script *script) {
    uint32_t open = 0;
    while (open < script->tokens.size && !is_command(script, open, "exit"))
        open = rc_smt_next(script, open);
    return open;
}

/* The last check-sat, or `end` if there is none or the script says more about its solutions afterwards. */
static uint32_t find_question(rc_smt_script *script, uint32_t end) {
    uint32_t check = end, addition = end;
    for (uint32_t open = 0; open < end; open = rc_smt_next(script, open)) {
        if (rc_smt_kind_at(script, open) == RC_SMT_OPEN && rc_smt_is_check(script, open)) {
            check = open;
            addition = end;
        } else if (is_command(script, open, "assert") || is_command(script, open, "declare-projvar") ||
                   is_command(script, open, "declare-weight")) {
            addition = RC_MIN(addition, open);
        }
    }
    if (check < end && addition < end)
        rc_reading_warn(script->reading, rc_smt_place(script, addition),
                        "this comes after the last check-sat, so what is in force at the end is counted");
    return addition < end ? end : check;
}

static void assume(file *job) {
    rc_smt_script *script = job->script;
    uint32_t at, end;
    rc_smt_find_assumptions(script, job->at, &at, &end);
    for (; at < end; at = rc_smt_next(script, at))
        rc_push(script->pool, script->assertions, (rc_smt_assertion){rc_smt_read_formula(script, at), at});
}

/* ---- Encoding */

static void declare(file *job) { rc_smt_declare_constants(job->script); }

static void project(file *job) {
    rc_smt_script *script = job->script;
    rc_term *terms = rc_new(script->pool, rc_term, script->projected.size);
    for (size_t i = 0; i < script->projected.size; i++)
        terms[i] = script->bindings.items[script->projected.items[i].binding].value.term;
    rc_smt_project(script, terms, script->projected.size);
}

static void weigh(file *job) { rc_smt_encode_weights(job->script); }

static void require(void *context) {
    const file *job = context;
    rc_gates_require(&job->script->encoding.gates, rc_smt_encode(job->script, job->term).bits[0]);
}

static void note_mention(rc_smt_script *script, rc_smt_mention mention, bool declaration) {
    const rc_smt_binding *binding = &script->bindings.items[mention.binding];
    if (binding->role != RC_SMT_CONSTANT || binding->value.sort.index_width > 0 ||
        mention.token == RC_SMT_NO_TOKEN)
        return;
    rc_word word = rc_smt_word_of(script, binding->value.term);
    rc_reading_note_variable(
        script->reading, script->tokens.items[mention.token].text,
        (rc_outline_variable){.variable = word.bits[0],
                              .width = word.width,
                              .name = rc_format(script->reading->pool, "%s", rc_smt_name(script, binding)),
                              .declaration = declaration});
}

static void encode(file *job) {
    rc_smt_script *script = job->script;
    if (!attempt(job, declare, 0))
        return;
    for (uint32_t i = 0; script->reading->outline && i < script->bindings.size; i++)
        note_mention(script, (rc_smt_mention){i, script->bindings.items[i].token}, true);
    for (size_t i = 0; i < script->mentions.size; i++)
        note_mention(script, script->mentions.items[i], false);
    size_t errors = script->reading->errors;
    for (size_t i = 0; i < script->assertions.size && script->reading->errors == errors; i++) {
        job->term = script->assertions.items[i].term;
        rc_gates_encode_part(&script->encoding.gates, rc_smt_place(script, script->assertions.items[i].token),
                             "assert", require, job);
    }
    if (script->projected.size > 0 && script->reading->errors == errors)
        attempt(job, project, rc_last(script->projected).token);
    if (script->weights.size > 0)
        attempt(job, weigh, rc_last(script->weights).constant.token);
}

void rc_read_smtlib(rc_reading *reading) {
    file job = {.script = rc_smt_script_new(reading)};
    rc_smt_read_tokens(job.script, reading->text);
    if (job.script->tokens.size == 0) {
        if (reading->errors == 0)
            rc_reading_error(reading, RECOUNT_ERROR_FORMAT, (rc_slice){reading->text, 0},
                             "the file has no commands, only comments");
        return;
    }
    uint32_t end = find_exit(job.script), question = find_question(job.script, end);
    run_commands(&job, 0, question);
    if (question < end && !attempt(&job, assume, question))
        rc_smt_unbind_locals(job.script, 0);
    encode(&job);
    run_commands(&job, question, end);
}

/* ---- One term */

typedef struct assertion {
    rc_reading reading;
    const rc_formula *formula;
} assertion;

static void read_assertion(void *context) {
    assertion *given = context;
    file job = {.script = rc_smt_script_new(&given->reading)};
    rc_smt_script *script = job.script;
    script->formula = given->formula;
    script->borrows = true;
    rc_smt_read_tokens(script, given->reading.text);
    if (script->tokens.size == 0 || rc_smt_next(script, 0) != script->tokens.size)
        rc_fail(RECOUNT_ERROR_SYNTAX, "expected one term, such as (bvult x #x10)");
    job.term = rc_smt_read_formula(script, 0);
    rc_smt_declare_constants(script);
    require(&job);
    rc_gates_deliver(&script->encoding.gates);
}

void rc_read_assertion(rc_pool *pool, const rc_formula *formula, const char *term, rc_source *source) {
    rc_pool *scratch = rc_pool_new(pool);
    rc_chars text = {0};
    rc_append(scratch, text, term, strlen(term));
    rc_text_mend(scratch, &text);
    source->variables = rc_formula_variables(formula);
    assertion job = {
        {.pool = pool, .scratch = scratch, .text = text.items, .size = text.size, .source = source}, formula};
    rc_error error;
    if (rc_protect(read_assertion, &job, &error) == RECOUNT_ERROR_FORMAT)
        error.status = RECOUNT_ERROR_SYNTAX;
    rc_pool_free(scratch);
    if (error.status != RECOUNT_OK)
        rc_fail_again(&error);
}
