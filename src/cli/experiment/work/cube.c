#include "cli/experiment/work/cube.h"

#include "base/error.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void require(recount_session *session, recount_status status) {
    if (status != RECOUNT_OK)
        rc_fail(status, "%s", recount_message(session));
}

static const char *assumptions_of(rc_pool *pool, const recount_value *cube) {
    const char *words = recount_value_type(cube) == RECOUNT_NULL ? " 1 -1" : "";
    for (size_t i = 0; i < recount_value_size(cube); i++)
        words = rc_format(pool, "%s %" PRId32, words, recount_value_literals(cube)[i]);
    return words;
}

/* The sum is within the tolerance unless some cube is not. So each may miss with an equal share of delta, and
 * they need not be independent. */
static const char *line_for_cube(rc_pool *pool, const rc_row_source *source, const char *line, double delta) {
    rc_words words = {line, line + strlen(line)};
    rc_word word, key;
    while (rc_words_next(&words, &word) && rc_word_starts(word, '@'))
        continue;
    const char *head = rc_format(pool, "%.*s%s", (int)(word.text + word.size - line), line,
                                 assumptions_of(pool, source->cube));
    rc_chars tail = {0};
    while (rc_words_next(&words, &word)) {
        rc_word value = word;
        if (rc_word_split(&value, '=', &key) && rc_word_is(key, "delta")) {
            delta = strtod(rc_word_text(pool, value), NULL);
        } else {
            rc_push(pool, tail, ' ');
            rc_append(pool, tail, word.text, word.size);
        }
    }
    rc_push(pool, tail, '\0');
    return rc_format(pool, "%s%s delta=%.17g", head, tail.items, delta / source->experiment->cubes);
}

rc_reply rc_count_cube(rc_pool *pool, rc_row_source *source, recount_session *session,
                       rc_interpreter *interpreter, const char *line) {
    const rc_experiment *experiment = source->experiment;
    recount_value **found = rc_result_slot(pool), **options = rc_result_slot(pool);
    size_t number = rc_cube_of_run(experiment, source->run) + 1;
    require(session, recount_cube(session, number, experiment->cubes, found));
    require(session, recount_get(session, options));
    source->cube = recount_value_field(*found, "literals");
    line = line_for_cube(pool, source, line, rc_real_field(*options, "delta"));
    /* An empty cube is asked as a contradiction, which needs a variable. */
    bool borrows = number > 1 && recount_size(session, RECOUNT_VARIABLES) == 0;
    if (borrows) {
        require(session, recount_push(session));
        require(session, recount_vars(session, 1));
    }
    rc_reply reply = *rc_interpret_line(interpreter, line, strlen(line), 0);
    if (borrows)
        require(session, recount_pop(session, 1));
    return reply;
}
