/* `recount sample` and `recount enumerate`: each solution is written as it is found, so memory does not grow
 * with their number. */
#include "cli/one_shot/outlet.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_SAMPLES = 500 };

/* A literal and the space after it, in a size that one instruction copies. */
typedef struct spelling {
    char text[15];
    uint8_t size;
} spelling;

typedef struct printer {
    rc_outlet out;
    const char **names;       /* by variable, or NULL */
    spelling (*spellings)[2]; /* by place in a solution, then true and false; NULL if one is too long */
    bool spelled;
} printer;

static void print_literal(const printer *self, rc_chars *text, int32_t literal) {
    rc_literal_write(self->out.pool, text, literal, self->names ? self->names[abs(literal)] : NULL);
    rc_push(self->out.pool, *text, ' ');
}

/* All solutions of a query have the same variables, so these are spelled once. */
static void spell(printer *self, const int32_t *literals, size_t size) {
    rc_chars word = {0};
    self->spelled = true;
    self->spellings = (spelling(*)[2])rc_new(self->out.pool, spelling, 2 * size);
    for (size_t i = 0; i < 2 * size; i++, word.size = 0) {
        spelling *own = &self->spellings[i / 2][i % 2];
        print_literal(self, &word, i % 2 ? -abs(literals[i / 2]) : abs(literals[i / 2]));
        if (word.size > sizeof own->text) {
            rc_free(self->spellings);
            self->spellings = NULL;
            return;
        }
        memcpy(own->text, word.items, word.size);
        own->size = (uint8_t)word.size;
    }
}

/* What a copy writes past its literal, the next one overwrites. */
static char *copy_spellings(char *end, spelling (*spellings)[2], const int32_t *literals, size_t size) {
#pragma GCC unroll 4
    for (size_t i = 0; i < size; i++) {
        const spelling *own = &spellings[i][literals[i] < 0];
        memcpy(end, own, sizeof *own);
        end += own->size;
    }
    return end;
}

static void print_solution(void *context) {
    printer *self = context;
    rc_chars *text = &self->out.text;
    const int32_t *literals = recount_value_literals(self->out.value);
    size_t size = recount_value_size(self->out.value);
    if (!self->spelled)
        spell(self, literals, size);
    for (size_t i = 0; !self->spellings && i < size; i++)
        print_literal(self, text, literals[i]);
    rc_reserve(self->out.pool, *text, text->size + (size + 1) * sizeof(spelling));
    char *end = text->items + text->size;
    if (self->spellings)
        end = copy_spellings(end, self->spellings, literals, size);
    *end++ = '0';
    *end++ = '\n';
    text->size = (size_t)(end - text->items);
}

/* Beforehand, since a callback must not call the session. */
static const char **collect_names(rc_pool *pool, const recount_session *session) {
    int32_t variables = (int32_t)recount_size(session, RECOUNT_VARIABLES);
    const char **names = rc_new(pool, const char *, (size_t)variables + 1);
    for (int32_t variable = 1; variable <= variables; variable++)
        names[variable] = recount_name_of(session, variable);
    return names;
}

static rc_outlet *open_printer(rc_call *call, const char *path) {
    printer *self = rc_new(call->pool, printer, 1);
    rc_outlet_open(&self->out, call, path, print_solution, self);
    if (rc_switch_of(rc_flags_setting(&call->flags, "names")) == RC_SWITCH_ON)
        self->names = collect_names(call->pool, self->out.shot->session);
    return &self->out;
}

static void report_stop(rc_pool *pool, const recount_value *result, double given, const char *noun) {
    if (!rc_boolean_field(result, "complete"))
        rc_complain("", rc_format(pool, "stopped early (%s) after %.0f %s", rc_text_field(result, "reason"),
                                  given, noun));
}

static double seconds_of(const recount_value *result) {
    return rc_real_field(recount_value_field(result, "stats"), "seconds");
}

void rc_sample_main(rc_call *call) {
    uint64_t samples = rc_flags_number(&call->flags, RC_FLAG_SAMPLES, USUAL_SAMPLES);
    rc_outlet *out = open_printer(call, rc_outlet_path(call, RC_FLAG_SAMPLEOUT, "--sampleout"));
    rc_one_shot *shot = out->shot;
    const recount_value *result =
        rc_outlet_finish(out, recount_sample(shot->session, shot->query, samples, shot->result));
    double drawn = rc_real_field(result, "drawn");
    report_stop(call->pool, result, drawn, "samples");
    if (shot->verbose)
        rc_complain("",
                    rc_format(call->pool, "%.0f %s samples by method %s, tolerance %.3g, in %.3f seconds",
                              drawn, rc_boolean_field(result, "independent") ? "independent" : "correlated",
                              rc_text_field(result, "method"), rc_real_field(result, "tolerance"),
                              seconds_of(result)));
}

void rc_enumerate_main(rc_call *call) {
    uint64_t limit = rc_flags_number(&call->flags, RC_FLAG_LIMIT, UINT64_MAX);
    rc_outlet *out = open_printer(call, NULL);
    rc_one_shot *shot = out->shot;
    const recount_value *result =
        rc_outlet_finish(out, recount_enumerate(shot->session, shot->query, limit, shot->result));
    double found = rc_real_field(result, "found");
    report_stop(call->pool, result, found, "solutions");
    if (shot->verbose && rc_boolean_field(result, "complete"))
        rc_complain("", rc_format(call->pool, "%.0f solutions in %.3f seconds; there are %s", found,
                                  seconds_of(result), rc_boolean_field(result, "all") ? "no more" : "more"));
}
