/* The public calls that deal with files and change no formula that is in use. */
#include "format/format.h"
#include "session/session.h"
#include "session/smt/guard.h"
#include "session/value.h"

typedef struct file_request {
    const char *path;
    const void *bytes;
    size_t size;
} file_request;

void rc_refuse_journal(const recount_session *session, const char *path) {
    if (session->journal && rc_journal_is_at(session->journal, path))
        rc_fail(RECOUNT_ERROR_FILE, "%s is this session's journal", path);
}

static void save(recount_session *session, void *arguments) {
    const file_request *given = arguments;
    rc_refuse_null(given->path, "the path");
    rc_refuse_journal(session, given->path);
    rc_require_whole_script(session);
    rc_write_file(rc_scratch(session), session->formula, given->path);
}

recount_status recount_save(recount_session *session, const char *path) {
    return rc_call(session, save, &(file_request){.path = path});
}

/* ---- Journals */

typedef struct restoring {
    const char *path;
    rc_pool *scratch, *formula_pool, *journal_pool;
    rc_restored state;
    rc_journal *journal;
    recount_session *session;
} restoring;

static void restore(void *context) {
    restoring *job = context;
    job->formula_pool = rc_pool_new(job->session->pool);
    job->journal_pool = rc_pool_new(job->session->pool);
    job->state.formula = rc_formula_new(job->formula_pool);
    job->journal = rc_journal_open(job->journal_pool, job->scratch, job->path, &job->state);
    if (job->state.warning)
        rc_warn(job->session, job->state.warning);
}

/* The journal is replayed beside the session, which takes the outcome only if all went well. */
static void attach_journal(recount_session *session, void *arguments) {
    const file_request *given = arguments;
    rc_refuse_null(given->path, "the path");
    rc_refuse_in_group(session, "recount_journal");
    if (session->journal || rc_formula_revision(session->formula) > 0)
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "a journal needs a session that has had no edit and no journal");
    restoring job = {given->path, rc_scratch(session), .state.preferences = session->preferences,
                     .session = session};
    rc_error error;
    if (rc_protect(restore, &job, &error) != RECOUNT_OK) {
        rc_pool_free(job.journal_pool);
        rc_pool_free(job.formula_pool);
        rc_fail_again(&error);
    }
    rc_drop_caches(session);
    rc_pool_free(session->formula_pool);
    session->formula_pool = job.formula_pool;
    session->formula = job.state.formula;
    session->preferences = job.state.preferences;
    session->journal = job.journal;
}

recount_status recount_journal(recount_session *session, const char *path) {
    return rc_call(session, attach_journal, &(file_request){.path = path});
}

/* ---- Imports and outlines */

static void set_importer(recount_session *session, void *arguments) {
    if (!session->importer)
        session->importer = rc_new(session->pool, rc_importer, 1);
    *session->importer = *(const rc_importer *)arguments;
}

recount_status recount_on_import(recount_session *session, recount_importer importer, void *context) {
    return rc_call(session, set_importer, &(rc_importer){importer, context});
}

static recount_value *put_place(recount_value *parent, const char *key, rc_span span) {
    recount_value *record = rc_put_record(parent, key);
    rc_put_integer(record, "line", span.line);
    rc_put_integer(record, "column", span.column);
    rc_put_integer(record, "end_line", span.end_line);
    rc_put_integer(record, "end_column", span.end_column);
    return record;
}

static void put_constraint(recount_value *list, const rc_outline_constraint *constraint) {
    recount_value *record = put_place(list, NULL, constraint->span);
    rc_put_text(record, "kind", constraint->kind);
    rc_put_literals(record, "literals", constraint->literals, constraint->size);
    if (constraint->imported)
        rc_put_boolean(record, "imported", true);
    if (constraint->embedded)
        rc_put_boolean(record, "embedded", true);
}

static void put_variable(recount_value *list, const rc_outline_variable *mention) {
    recount_value *record = put_place(list, NULL, mention->span);
    rc_put_integer(record, "variable", mention->variable);
    rc_put_integer(record, "width", mention->width);
    rc_put_text(record, "name", mention->name);
    rc_put_boolean(record, "declaration", mention->declaration);
    if (mention->imported)
        rc_put_text(record, "imported", mention->imported);
}

static void put_problem(recount_value *list, const rc_outline_problem *problem) {
    recount_value *record = put_place(list, NULL, problem->span);
    rc_put_boolean(record, "error", problem->error);
    rc_put_text(record, "message", problem->message);
}

static void read_outline(recount_session *session, void *arguments) {
    const file_request *given = arguments;
    if (given->size > 0)
        rc_refuse_null(given->bytes, "the content");
    rc_outline outline = {0};
    rc_read_outline(rc_scratch(session),
                    (rc_input){given->path ? given->path : "input", true, given->bytes, given->size,
                               .importer = session->importer},
                    &outline);
    rc_put_text(session->result, "format", outline.format);
    put_place(session->result, "header", outline.header);
    recount_value *list = rc_put_list(session->result, "constraints");
    for (size_t i = 0; i < outline.constraints.size; i++)
        put_constraint(list, &outline.constraints.items[i]);
    list = rc_put_list(session->result, "variables");
    for (size_t i = 0; i < outline.variables.size; i++)
        put_variable(list, &outline.variables.items[i]);
    list = rc_put_list(session->result, "problems");
    for (size_t i = 0; i < outline.problems.size; i++)
        put_problem(list, &outline.problems.items[i]);
    rc_put_literals(session->result, "parents", outline.parents.items, outline.parents.size);
    rc_put_boolean(session->result, "values", outline.has_values);
}

recount_status recount_outline(recount_session *session, const char *label, const void *bytes, size_t size,
                               recount_value **result) {
    return rc_call_for_result(session, read_outline, &(file_request){label, bytes, size}, result);
}
