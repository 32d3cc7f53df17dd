/* The public edits. Each becomes an rc_change, which is applied, then journalled, and only then committed. */
#include "base/limits.h"
#include "base/text.h"
#include "format/format.h"
#include "session/history.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>

static void compact_journal(void *context) {
    recount_session *session = context;
    const char *trouble =
        rc_journal_compact(session->journal, rc_scratch(session), session->formula, &session->preferences);
    if (trouble)
        rc_warn(session, trouble);
}

/* The edit stands whether or not the journal could be made smaller. */
static void tidy_journal(recount_session *session) {
    rc_error ignored;
    if (session->journal && !session->grouped && rc_journal_is_due(session->journal))
        rc_protect(compact_journal, session, &ignored);
}

static void commit(recount_session *session) {
    if (session->journal && !session->grouped)
        rc_journal_write(session->journal, rc_formula_revision(session->formula) + 1,
                         session->preferences.options.sync);
    rc_formula_commit(session->formula);
    tidy_journal(session);
}

static void warn_of(recount_session *session, const rc_change *change) {
    for (size_t i = 0; change->source && i < change->source->warnings.size; i++)
        rc_warn(session, change->source->warnings.items[i]);
    if (change->kind != RC_CHANGE_WEIGHT)
        return;
    int32_t variable = abs(change->number);
    if (!rc_ranges_contain(rc_formula_projection(session->formula), (uint64_t)variable))
        rc_warn(session,
                rc_format(rc_scratch(session),
                          "variable %d is outside the projection, so its weight is ignored", variable));
}

static rc_history *history_of(recount_session *session) {
    if (!session->history)
        session->history = rc_history_new(session->pool);
    return session->history;
}

static void apply(recount_session *session, const rc_change *change) {
    rc_formula_begin(session->formula);
    rc_change_apply(session->formula, change);
    warn_of(session, change);
    if (session->journal)
        rc_journal_note(session->journal, change);
    commit(session);
}

static void perform(recount_session *session, void *arguments) {
    const rc_change *change = arguments;
    if (change->size > 0)
        rc_refuse_null(change->literals, "the array of literals");
    if (rc_change_moves_scopes(change->kind))
        rc_refuse_in_group(session, "push, pop or reset");
    rc_history *history = history_of(session);
    if (!session->grouped)
        rc_history_start(history, session->formula);
    rc_history_note(history, session->formula, change);
    apply(session, change);
    rc_history_accept(history);
    if (!session->grouped)
        rc_history_commit(history, session->formula);
}

static void undo(recount_session *session, void *arguments) {
    (void)arguments;
    rc_refuse_in_group(session, "recount_undo");
    rc_change inverse = rc_history_inverse(history_of(session), rc_scratch(session), session->formula);
    apply(session, &inverse);
    rc_history_drop(session->history);
}

recount_status recount_undo(recount_session *session) { return rc_call(session, undo, NULL); }

static recount_status edit(recount_session *session, rc_change change) {
    return rc_call(session, perform, &change);
}

recount_status recount_vars(recount_session *session, int32_t count) {
    return edit(session, (rc_change){RC_CHANGE_VARS, .number = count});
}

recount_status recount_add(recount_session *session, const int32_t *literals, size_t size) {
    return edit(session, (rc_change){RC_CHANGE_ADD, .literals = literals, .size = size});
}

recount_status recount_xor(recount_session *session, const int32_t *literals, size_t size) {
    return edit(session, (rc_change){RC_CHANGE_XOR, .literals = literals, .size = size});
}

recount_status recount_remove(recount_session *session, const int32_t *literals, size_t size) {
    return edit(session, (rc_change){RC_CHANGE_REMOVE, .literals = literals, .size = size});
}

recount_status recount_project_all(recount_session *session) {
    return edit(session, (rc_change){.kind = RC_CHANGE_PROJECT_ALL});
}

recount_status recount_push(recount_session *session) {
    return edit(session, (rc_change){.kind = RC_CHANGE_PUSH});
}

recount_status recount_pop(recount_session *session, size_t scopes) {
    return edit(session, (rc_change){RC_CHANGE_POP, .scopes = scopes});
}

recount_status recount_reset(recount_session *session) {
    recount_status status = edit(session, (rc_change){.kind = RC_CHANGE_RESET});
    if (status == RECOUNT_OK)
        rc_drop_caches(session);
    return status;
}

/* ---- Edits whose arguments have to be read first */

typedef struct request {
    const char *text, *value;
    const void *items;
    size_t size;
    int32_t number;
} request;

static void project(recount_session *session, void *arguments) {
    const request *given = arguments;
    if (given->size > 0)
        rc_refuse_null(given->items, "the array of variables");
    rc_ranges variables = rc_variable_set(rc_scratch(session), given->items, given->size);
    perform(session, &(rc_change){RC_CHANGE_PROJECT, .variables = variables});
}

recount_status recount_project(recount_session *session, const int32_t *variables, size_t size) {
    return rc_call(session, project, &(request){.items = variables, .size = size});
}

static void check_name(const char *name) {
    rc_refuse_null(name, "the name");
    if (*name == '\0')
        rc_fail(RECOUNT_ERROR_SYNTAX, "a name cannot be empty");
    if (!rc_utf8_is_valid(name, strlen(name)))
        rc_fail(RECOUNT_ERROR_SYNTAX, "the name is not UTF-8");
}

static void set_name(recount_session *session, void *arguments) {
    const request *given = arguments;
    check_name(given->text);
    perform(session, &(rc_change){RC_CHANGE_NAME, .number = given->number, .name = given->text});
}

recount_status recount_name(recount_session *session, int32_t variable, const char *name) {
    return rc_call(session, set_name, &(request){.text = name, .number = variable});
}

static void set_weight(recount_session *session, void *arguments) {
    const request *given = arguments;
    rc_refuse_null(given->text, "the weight");
    mpq_srcptr weight = rc_read_signed_weight(rc_scratch(session), given->text, strlen(given->text));
    perform(session, &(rc_change){RC_CHANGE_WEIGHT, .number = given->number, .weight = weight});
}

recount_status recount_weight(recount_session *session, int32_t literal, const char *weight) {
    return rc_call(session, set_weight, &(request){.text = weight, .number = literal});
}

static void load(recount_session *session, rc_input input) {
    rc_source source = {0};
    input.importer = session->importer;
    rc_read_input(rc_scratch(session), input, &source);
    perform(session, &(rc_change){RC_CHANGE_LOAD, .source = &source});
}

static void load_file(recount_session *session, void *arguments) {
    const request *given = arguments;
    rc_refuse_null(given->text, "the path");
    load(session, (rc_input){.label = given->text});
}

recount_status recount_load(recount_session *session, const char *path) {
    return rc_call(session, load_file, &(request){.text = path});
}

static void load_bytes(recount_session *session, void *arguments) {
    const request *given = arguments;
    if (given->size > 0)
        rc_refuse_null(given->items, "the content");
    load(session, (rc_input){given->text ? given->text : "input", true, given->items, .size = given->size});
}

recount_status recount_load_bytes(recount_session *session, const char *label, const void *bytes,
                                  size_t size) {
    return rc_call(session, load_bytes, &(request){.text = label, .items = bytes, .size = size});
}

static void load_descriptor(recount_session *session, void *arguments) {
    const request *given = arguments;
    int descriptor = given->number;
    load(session, (rc_input){given->text ? given->text : "input", .descriptor = &descriptor});
}

recount_status recount_load_descriptor(recount_session *session, const char *label, int descriptor) {
    return rc_call(session, load_descriptor, &(request){.text = label, .number = descriptor});
}

static void declare_constant(recount_session *session, void *arguments) {
    const request *given = arguments;
    check_name(given->text);
    if (given->size == 0)
        rc_fail(RECOUNT_ERROR_SYNTAX, "a bit-vector has at least 1 bit");
    if (given->size > RC_MAX_BIT_WIDTH)
        rc_fail(RECOUNT_ERROR_LIMIT, "a width of %zu is past the limit of %d bits", given->size,
                RC_MAX_BIT_WIDTH);
    rc_pool *pool = rc_scratch(session);
    int32_t first = rc_formula_variables(session->formula) + 1;
    int32_t width = (int32_t)given->size;
    rc_source source = {.variables = first + width - 1};
    rc_push(pool, source.constants, (rc_constant){given->text, first, (uint32_t)width, false});
    for (int32_t bit = 0; bit < width; bit++)
        rc_push(pool, source.names,
                (rc_source_name){first + bit, rc_format(pool, "%s[%d]", given->text, bit)});
    perform(session, &(rc_change){RC_CHANGE_EXTEND, .source = &source});
}

recount_status recount_declare(recount_session *session, const char *name, uint32_t width) {
    return rc_call(session, declare_constant, &(request){.text = name, .size = width});
}

static void assert_term(recount_session *session, void *arguments) {
    const request *given = arguments;
    rc_refuse_null(given->text, "the term");
    rc_formula_refuse_dnf(session->formula);
    rc_source source = {0};
    rc_read_assertion(rc_scratch(session), session->formula, given->text, &source);
    perform(session, &(rc_change){RC_CHANGE_EXTEND, .source = &source});
}

recount_status recount_assert(recount_session *session, const char *term) {
    return rc_call(session, assert_term, &(request){.text = term});
}

static void require(recount_session *session, void *arguments) {
    const request *given = arguments;
    rc_refuse_null(given->text, "the constraint");
    rc_formula_refuse_dnf(session->formula);
    rc_source source = {0};
    rc_read_requirement(rc_scratch(session), session->formula, given->text, &source);
    perform(session, &(rc_change){RC_CHANGE_EXTEND, .source = &source});
}

recount_status recount_require(recount_session *session, const char *constraint) {
    return rc_call(session, require, &(request){.text = constraint});
}

/* ---- Groups */

static void begin_group(recount_session *session, void *arguments) {
    (void)arguments;
    rc_refuse_in_group(session, "recount_begin");
    rc_history_start(history_of(session), session->formula);
    rc_formula_begin(session->formula);
    session->grouped = true;
}

recount_status recount_begin(recount_session *session) { return rc_call(session, begin_group, NULL); }

static void commit_group(recount_session *session, void *arguments) {
    (void)arguments;
    if (!session->grouped)
        rc_fail(RECOUNT_ERROR_SYNTAX, "recount_commit has no recount_begin before it");
    session->grouped = false;
    commit(session);
    rc_history_commit(session->history, session->formula);
}

recount_status recount_commit(recount_session *session) { return rc_call(session, commit_group, NULL); }

void recount_rollback(recount_session *session) {
    if (!session)
        return;
    session->grouped = false;
    rc_formula_rollback(session->formula, 0);
    if (session->journal)
        rc_journal_forget(session->journal);
}

/* ---- Options are no edits, but a journal keeps them too */

static void set_option(recount_session *session, void *arguments) {
    const request *given = arguments;
    rc_refuse_null(given->text, "the key");
    rc_refuse_null(given->value, "the value");
    rc_preferences changed = session->preferences;
    rc_preferences_set(&changed, given->text, given->value);
    if (session->journal)
        rc_journal_write_options(session->journal, rc_scratch(session), rc_formula_revision(session->formula),
                                 &changed);
    session->preferences = changed;
    tidy_journal(session);
}

recount_status recount_set(recount_session *session, const char *key, const char *value) {
    return rc_call(session, set_option, &(request){.text = key, .value = value});
}
