/* recount_compile: the circuit as text, in a file, for a callback, or in the result. */
#include "base/limits.h"
#include "base/text.h"
#include "format/output.h"
#include "format/smtlib/countable.h"
#include "session/query/dispatch.h"
#include "session/value.h"

#include <string.h>

static const char *const formats[] = {[RC_CIRCUIT_D4] = "d4", [RC_CIRCUIT_C2D] = "c2d"};

typedef struct compiling {
    const recount_query *request;
    const char *format, *path;
    rc_run run;
    rc_export export;
    rc_answer answer;
    rc_file_output *file;
    rc_chars text;
} compiling;

static rc_circuit_format format_of(const char *word) {
    enum { SHOWN_BYTES = 60 };
    for (size_t i = 0; i < RC_COUNT_OF(formats); i++)
        if (!word || rc_text_is_word(word, strlen(word), formats[i]))
            return (rc_circuit_format)i;
    size_t size = strlen(word);
    rc_fail(RECOUNT_ERROR_OPTION, "format takes d4 or c2d, not \"%.*s\"",
            rc_utf8_is_valid(word, size) ? (int)rc_utf8_prefix(word, size, SHOWN_BYTES) : 0, word);
}

static void fill_event(recount_value *event, void *context) {
    const compiling *job = context;
    rc_put_size(event, "nodes", job->run.statistics.circuit_nodes);
}

static void report(void *context, rc_portfolio *portfolio) {
    compiling *job = context;
    rc_run_log(&job->run, false);
    if (rc_run_is_due(&job->run) && rc_portfolio_bounds(portfolio, &job->answer))
        rc_run_report(&job->run, job->answer.done, fill_event, job);
}

static void write_piece(void *context, const char *text, size_t size) {
    compiling *job = context;
    const rc_listener *listener = &job->run.request->model;
    if (job->file)
        rc_output_write(job->file, text, size);
    else if (listener->callback)
        rc_lend_text(listener->callback, listener->context, text);
    else if (job->text.size + size <= RC_MAX_REPLY_SIZE)
        rc_append(job->run.query.pool, job->text, text, size);
    else
        rc_fail(RECOUNT_ERROR_LIMIT,
                "the circuit is past the limit of %d bytes in one reply; write it to a file",
                RC_MAX_REPLY_SIZE);
}

static void ask(void *context) {
    compiling *job = context;
    rc_run_ask(&job->run, &(rc_output){RC_OUTPUT_CIRCUIT, &job->answer, .export = &job->export},
               (rc_observer){report, job});
}

static void put_circuit(compiling *job) {
    recount_value *result = job->run.session->result;
    rc_pool *pool = job->run.query.pool;
    rc_put_text(result, "count", rc_number_text(pool, job->answer.count));
    rc_put_size(result, "variables", job->export.variables);
    rc_put_size(result, "nodes", job->export.nodes);
    rc_put_size(result, "edges", job->export.edges);
    if (job->file || job->run.request->model.callback)
        return;
    rc_push(pool, job->text, '\0');
    rc_put_text(result, "circuit", job->text.items);
}

static void compile(recount_session *session, void *arguments) {
    compiling *job = arguments;
    rc_query *query = &job->run.query;
    job->export = (rc_export){format_of(job->format), write_piece, .context = job};
    rc_require_countable(session->formula);
    rc_run_start(&job->run, session, job->request);
    job->run.draws = false;
    query->settings.method = RC_METHOD_EXACT;
    job->answer = rc_answer_new(query->pool);
    if (job->path) {
        rc_refuse_journal(session, job->path);
        job->file = rc_output_open(query->pool, job->path);
    }
    if (rc_formula_factor(session->formula))
        rc_warn(session, "the circuit leaves out the file's MUST MULTIPLY BY factor");
    bool complete = rc_run_attempt(&job->run, ask, job) && job->answer.complete;
    rc_put_word(session->result, "format", formats[job->export.format]);
    if (complete)
        put_circuit(job);
    rc_run_finish(&job->run, complete);
    if (complete && job->file)
        rc_output_commit(job->file);
}

recount_status recount_compile(recount_session *session, recount_query *query, const char *format,
                               const char *path, recount_value **result) {
    return rc_call_for_result(session, compile, &(compiling){query, format, .path = path}, result);
}
