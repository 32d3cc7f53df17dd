/* aigcount: a bounded model checker that says not only whether a circuit can reach a bad state, but how
 * likely that is. It adds one step after another to a formula that recount keeps open, and knows recount only
 * through the line protocol. */
#include "aigcount/encoding.h"
#include "aigcount/output.h"
#include "aigcount/plot.h"
#include "aigcount/witness.h"
#include "base/error.h"
#include "base/stop.h"
#include "base/text.h"
#include "cli/console/bar.h"
#include "cli/experiment/disk.h"
#include "cli/experiment/trees.h"
#include "cli/status.h"

#include <string.h>

static const double quiet_seconds = 0.25;

typedef struct checker {
    rc_pool *pool;
    int argc;
    char **argv;
    rc_checker_flags flags;
    rc_aiger circuit;
    rc_child_server *server;
    rc_circuit_encoding *encoding;
    rc_terminal out;
    rc_bar bar;
    rc_depth_plot plot;
    unsigned depth;
    double began, query_done;
    double time, cpu_time; /* when the last row was made */
    bool stopped;
} checker;

static void complain(checker *self, const char *label, const char *text) {
    rc_bar_clear(&self->bar);
    fprintf(stderr, "aigcount: %s", label);
    rc_terminal_put(&(rc_terminal){.file = stderr}, RC_INK_PLAIN, text);
    fputc('\n', stderr);
}

static void draw_bar(checker *self) {
    double spent = rc_clock() - self->began;
    if (!self->bar.terminal.redraws || spent < quiet_seconds)
        return;
    rc_pool *scratch = rc_pool_new(self->pool);
    rc_bar_draw(&self->bar, (self->depth + self->query_done) / (self->flags.depth + 1),
                rc_format(scratch, "depth %u of %u  %s", self->depth, self->flags.depth,
                          rc_human_duration(scratch, spent)));
    rc_pool_free(scratch);
}

/* Other events than progress come only if the user asks for them, with `verbosity`. */
static void on_event(void *context, const json_t *event) {
    checker *self = context;
    const char *kind = rc_tree_text(event, "event");
    if (kind && strcmp(kind, "progress") == 0) {
        self->query_done = rc_tree_number(event, "done");
    } else if (event) {
        rc_bar_clear(&self->bar);
        json_dumpf(event, stderr, JSON_COMPACT | JSON_REAL_PRECISION(9));
        fputc('\n', stderr);
    }
    draw_bar(self);
}

static const json_t *reply_to_query(checker *self, const char *expected) {
    self->query_done = 0;
    const json_t *reply = rc_child_reply(self->server, expected),
                 *warnings = json_object_get(reply, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        if (json_is_string(json_array_get(warnings, i)))
            complain(self, "warning: ", json_string_value(json_array_get(warnings, i)));
    rc_bar_clear(&self->bar);
    return reply;
}

static void read_circuit(checker *self) {
    const rc_checker_flags *flags = &self->flags;
    rc_aiger circuit = rc_aiger_read(self->pool, flags->circuit);
    if (circuit.bad_count == 0)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s has no bad state to reach", flags->circuit);
    if (flags->property >= circuit.bad_count)
        rc_fail(RECOUNT_ERROR_SYNTAX, "the bad states of %s are 0 to %u", flags->circuit,
                circuit.bad_count - 1);
    if (flags->one_property) {
        circuit.bad += flags->property;
        circuit.bad_count = 1;
    }
    self->circuit = circuit;
}

static void set_option(checker *self, const char *setting) {
    size_t size = strspn(setting, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
    if (size == 0 || setting[size] != '=')
        rc_fail(RECOUNT_ERROR_SYNTAX, "'%s' is not KEY=VALUE, and only one circuit is read", setting);
    const char *value = setting + size + 1;
    bool off = rc_text_is_word(value, strlen(value), "off");
    if (rc_text_is_word(setting, size, "ack") && !off)
        rc_fail(RECOUNT_ERROR_OPTION, "the option ack would change the form of the replies");
    if (rc_text_is_word(setting, size, "progress") && off)
        self->bar.terminal.redraws = false;
    fprintf(self->server->requests, "set %.*s", (int)size, setting);
    rc_child_write_word(self->server, value);
    (void)rc_child_reply(self->server, NULL);
}

static void save(checker *self, rc_pool *scratch) {
    fputs("save", self->server->requests);
    rc_child_write_word(self->server, rc_format(scratch, "%s%u.cnf", self->flags.save, self->depth));
    (void)rc_child_reply(self->server, NULL);
}

static void flush(FILE *file) {
    if (fflush(file) != 0 || ferror(file))
        rc_fail_with_errno("cannot write the output");
}

static void count(checker *self, rc_pool *scratch) {
    fputs("count", self->server->requests);
    const json_t *reply = reply_to_query(self, NULL);
    self->stopped |= !json_is_true(json_object_get(reply, "complete"));
    if (!reply)
        return;
    rc_depth_row row =
        rc_depth_row_of(scratch, reply, self->encoding->fair_choices, self->flags.biases.size > 0);
    double time = rc_clock(), cpu_time = rc_child_cpu_time(self->server);
    row.depth = self->depth;
    row.time = time - self->time;
    row.cpu_time = RC_MAX(cpu_time - self->cpu_time, 0);
    self->time = time;
    self->cpu_time = cpu_time;
    rc_depth_row_write(scratch, &self->out, &self->flags, &row);
    flush(self->out.file);
    rc_depth_plot_add(self->pool, &self->plot, &row);
}

static void print_witnesses(checker *self, rc_pool *scratch) {
    const rc_checker_flags *flags = &self->flags;
    fprintf(self->server->requests, "sample %u names=off extend=off", flags->witnesses);
    const json_t *reply = reply_to_query(self, "unsatisfiable"), *samples = json_object_get(reply, "samples");
    if (json_object_get(reply, "error")) {
        complain(self, "", rc_format(scratch, "there is no counterexample up to depth %u", flags->depth));
        return;
    }
    int *choices = rc_new(scratch, int, self->encoding->choices);
    for (size_t i = 0; i < json_array_size(samples); i++) {
        const json_t *sample = json_array_get(samples, i);
        for (size_t j = 0; j < self->encoding->choices; j++)
            choices[j] = json_integer_value(json_array_get(sample, j)) > 0 ? RC_ALWAYS : RC_NEVER;
        rc_witness_write(scratch, stdout, &self->circuit, flags->property, choices, flags->depth);
    }
    flush(stdout);
    if (json_array_size(samples) < flags->witnesses) {
        self->stopped = true;
        complain(self, "", rc_format(scratch, "stopped after %zu counterexamples", json_array_size(samples)));
    }
}

/* Gates only define new variables, so just the demand for a bad state needs a scope. */
static void check_depth(checker *self) {
    rc_pool *scratch = rc_pool_new(self->pool);
    draw_bar(self);
    rc_encoding_add_step(self->encoding);
    fprintf(self->server->requests, "push\nadd %d\n", self->encoding->steps.failed);
    if (self->flags.save)
        save(self, scratch);
    count(self, scratch);
    if (self->depth == self->flags.depth && self->flags.witnesses > 0)
        print_witnesses(self, scratch);
    fputs("pop\n", self->server->requests);
    rc_pool_free(scratch);
}

static void check(void *context) {
    checker *self = context;
    const rc_checker_flags *flags = &self->flags;
    self->flags = rc_checker_flags_read(self->pool, self->argc, self->argv);
    self->out = rc_terminal_of(flags->witnesses > 0 ? stderr : stdout);
    read_circuit(self);
    const rc_bias *biases = rc_biases_read(self->pool, &self->circuit, &flags->biases);
    self->server = rc_child_start(self->pool, flags->recount, on_event, self);
    /* Opened first, so that a mistyped folder costs no count. */
    rc_replacement *svg = flags->svg ? rc_replacement_open(self->pool, flags->svg) : NULL;
    if (self->bar.terminal.redraws)
        set_option(self, "progress=on");
    for (size_t i = 0; i < flags->options.size; i++)
        set_option(self, flags->options.items[i]);

    self->encoding = rc_encoding_start(self->server, &self->circuit, biases);
    rc_bar_clear(&self->bar);
    rc_depth_header_write(self->pool, &self->out, flags);
    for (; self->depth <= flags->depth && !rc_child_was_interrupted(); self->depth++)
        check_depth(self);
    self->stopped |= self->depth <= flags->depth;
    flush(self->out.file);
    if (svg) {
        rc_depth_plot_write(self->pool, svg->file, &self->plot, flags);
        rc_replacement_commit(svg);
    }
}

int main(int argc, char **argv) {
    checker self = {
        .pool = rc_pool_root(), .argc = argc, .argv = argv, .bar.terminal = rc_terminal_of(stderr)};
    self.began = self.time = rc_clock();
    rc_error error = {RECOUNT_ERROR_MEMORY, "out of memory"};
    bool failed = !self.pool || rc_protect(check, &self, &error) != RECOUNT_OK;
    if (failed)
        complain(&self, "", error.message);
    rc_pool_free(self.pool);
    return failed ? RC_EXIT_ERROR : self.stopped ? RC_EXIT_STOPPED : RC_EXIT_ANSWERED;
}
