/* aigcount: a bounded model checker that says not only whether a circuit can reach a bad state, but how
 * likely that is. It adds one step after another to a formula that recount keeps open, and knows recount only
 * through the line protocol. */
#include "fail.h"
#include "server.h"
#include "witness.h"

#include <errno.h>
#include <getopt.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 1000000, EXIT_USAGE = 2, EXIT_STOPPED = 3 };

static const char usage[] =
    "Usage: aigcount [FLAG...] CIRCUIT [KEY=VALUE...]\n\n"
    "Counts, for each depth, the input sequences that drive an AIGER circuit into a bad state.\n"
    "KEY=VALUE is an option of recount's, such as method=exact, epsilon=0.2 or timeout=10.\n\n"
    "  -k, --depth K       go from step 0 to step K (default 20)\n"
    "  -p, --property N    only bad state N, counted from 0 (default: any of them)\n"
    "  -w, --witnesses N   then print N random counterexamples; the table goes to standard error\n"
    "  -s, --save PREFIX   also write each depth's formula to PREFIX<depth>.cnf\n"
    "  -r, --recount PATH  the recount program (default: $RECOUNT, or else from PATH)\n";

typedef struct flags {
    unsigned depth, witnesses, property;
    bool one_property;
    const char *save, *recount;
} flags;

typedef struct checker {
    server recount;
    unrolling steps;
    int *choices; /* the variables that are counted over, in rising order */
    size_t choice_count;
    FILE *table;
} checker;

static unsigned number_of(const char *flag, const char *text) {
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    if (*text < '0' || *text > '9' || *end != '\0' || number > MOST)
        fail("%s takes a whole number up to %d, not '%s'", flag, MOST, text);
    return (unsigned)number;
}

static flags read_flags(int argc, char **argv) {
    static const struct option known[] = {{"depth", required_argument, NULL, 'k'},
                                          {"property", required_argument, NULL, 'p'},
                                          {"witnesses", required_argument, NULL, 'w'},
                                          {"save", required_argument, NULL, 's'},
                                          {"recount", required_argument, NULL, 'r'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    const char *named = getenv("RECOUNT");
    flags given = {.depth = 20, .recount = named && *named ? named : "recount"};
    int flag;
    while ((flag = getopt_long(argc, argv, "k:p:w:s:r:h", known, NULL)) != -1 && flag != 'h' && flag != '?') {
        if (flag == 'k') {
            given.depth = number_of("--depth", optarg);
        } else if (flag == 'p') {
            given.property = number_of("--property", optarg);
            given.one_property = true;
        } else if (flag == 'w') {
            given.witnesses = number_of("--witnesses", optarg);
        } else if (flag == 's') {
            given.save = optarg;
        } else {
            given.recount = optarg;
        }
    }
    if (flag != -1 || optind == argc) {
        fputs(usage, flag == 'h' ? stdout : stderr);
        exit(flag == 'h' ? EXIT_SUCCESS : EXIT_USAGE);
    }
    return given;
}

static aiger read_circuit(const char *path, const flags *given) {
    aiger circuit = aiger_read(path);
    if (circuit.bad_count == 0)
        fail("%s has no bad state to reach", path);
    if (given->property >= circuit.bad_count)
        fail("the bad states of %s are 0 to %u", path, circuit.bad_count - 1);
    if (given->one_property) {
        circuit.bad[0] = circuit.bad[given->property];
        circuit.bad_count = 1;
    }
    aiger_keep_cone(&circuit);
    return circuit;
}

static void set_option(server *recount, char *setting) {
    size_t key_size = strspn(setting, "abcdefghijklmnopqrstuvwxyz");
    if (setting[key_size] != '=')
        fail("'%s' is not KEY=VALUE, and only one circuit is read", setting);
    setting[key_size] = '\0';
    if (!strcmp(setting, "ack") || !strcmp(setting, "names") || !strcmp(setting, "progress") ||
        !strcmp(setting, "extend"))
        fail("the option %s would change the form of the replies", setting);
    fprintf(recount->requests, "set %s", setting);
    server_write_word(recount, setting + key_size + 1);
    json_decref(server_reply(recount));
}

static int new_choice(void *context) {
    checker *self = context;
    return self->choices[self->choice_count++] = ++self->steps.variables;
}

static void add_step(checker *self) {
    unrolling_advance(&self->steps, new_choice, self);
    fputs(self->choice_count > 0 ? "project" : "project none", self->recount.requests);
    for (size_t i = 0; i < self->choice_count; i++)
        fprintf(self->recount.requests, " %d", self->choices[i]);
    server_end_edit(&self->recount);
}

/* Opens a scope in which a bad state must have been reached. */
static void demand_failure(checker *self) {
    int failed = self->steps.failed;
    fputs("push\n", self->recount.requests);
    if (failed != ALWAYS)
        fprintf(self->recount.requests, "add %d\n", failed == NEVER ? 0 : failed);
}

static void save(checker *self, const char *prefix, unsigned depth) {
    char *path;
    if (asprintf(&path, "%s%u.cnf", prefix, depth) < 0)
        fail("out of memory");
    fputs("save", self->recount.requests);
    server_write_word(&self->recount, path);
    json_decref(server_reply(&self->recount));
    free(path);
}

/* From the logarithm, since a count and the number of all sequences soon outgrow a double. */
static void print_probability(FILE *table, const json_t *logarithm, size_t bits) {
    double power = json_number_value(logarithm) - (double)bits * log10(2);
    if (!json_is_number(logarithm))
        fprintf(table, "%-14d", 0);
    else if (power > -300)
        fprintf(table, "%-14.6g", pow(10, power));
    else
        fprintf(table, "%.5fe%-6.0f", pow(10, power - floor(power)), floor(power));
}

/* Prints one row, and returns whether the count was finished. */
static bool count(checker *self, unsigned depth) {
    fputs("count", self->recount.requests);
    json_t *reply = server_reply(&self->recount);
    bool complete = json_is_true(json_object_get(reply, "complete"));
    fprintf(self->table, "%5u  ", depth);
    if (complete) {
        print_probability(self->table, json_object_get(reply, "log10"), self->choice_count);
        fprintf(self->table, "%-10s%s\n",
                json_is_true(json_object_get(reply, "exact")) ? "exact" : "estimate",
                json_string_value(json_object_get(reply, "count")));
    } else {
        fprintf(self->table, "%-14s%-10sat least %s\n", "?",
                json_string_value(json_object_get(reply, "reason")),
                json_string_value(json_object_get(reply, "lower")));
    }
    fflush(self->table);
    json_decref(reply);
    return complete;
}

static bool is_satisfiable(checker *self) {
    fputs("solve", self->recount.requests);
    json_t *reply = server_reply(&self->recount);
    bool refuted = json_is_false(json_object_get(reply, "satisfiable"));
    json_decref(reply);
    return !refuted;
}

/* Returns whether all were drawn. */
static bool print_witnesses(checker *self, const flags *given) {
    if (!is_satisfiable(self)) {
        fprintf(stderr, "aigcount: there is no counterexample up to depth %u\n", given->depth);
        return true;
    }
    fprintf(self->recount.requests, "sample %u", given->witnesses);
    json_t *reply = server_reply(&self->recount), *samples = json_object_get(reply, "samples");
    int *values = allocate(self->choice_count, sizeof *values);
    for (size_t i = 0; i < json_array_size(samples); i++) {
        for (size_t j = 0; j < self->choice_count; j++)
            values[j] =
                json_integer_value(json_array_get(json_array_get(samples, i), j)) > 0 ? ALWAYS : NEVER;
        witness_write(stdout, self->steps.circuit, given->property, values, given->depth);
    }
    bool complete = json_array_size(samples) == given->witnesses;
    if (!complete)
        fprintf(stderr, "aigcount: stopped after %zu counterexamples\n", json_array_size(samples));
    free(values);
    json_decref(reply);
    return complete;
}

int main(int argc, char **argv) {
    flags given = read_flags(argc, argv);
    aiger circuit = read_circuit(argv[optind], &given);
    checker self = {.recount = server_start(given.recount),
                    .choices = allocate(circuit.latch_count + (size_t)circuit.input_count * (given.depth + 1),
                                        sizeof(int)),
                    .table = given.witnesses > 0 ? stderr : stdout};
    for (int i = optind + 1; i < argc; i++)
        set_option(&self.recount, argv[i]);

    unrolling_start(&self.steps, &circuit, &self.recount, new_choice, &self);
    fputs("depth  probability   answer    sequences\n", self.table);
    bool complete = true;
    for (unsigned depth = 0; depth <= given.depth; depth++) {
        add_step(&self);
        demand_failure(&self);
        if (given.save)
            save(&self, given.save, depth);
        complete &= count(&self, depth);
        if (depth == given.depth && given.witnesses > 0)
            complete &= print_witnesses(&self, &given);
        fputs("pop\n", self.recount.requests);
        if (fflush(stdout) != 0 || ferror(stdout))
            fail("cannot write the output: %s", strerror(errno));
    }

    server_stop(&self.recount);
    unrolling_free(&self.steps);
    aiger_free(&circuit);
    free(self.choices);
    return complete ? EXIT_SUCCESS : EXIT_STOPPED;
}
