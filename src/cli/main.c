/* The program: picks a subcommand, and turns its failure into a message and an exit status. */
#include "base/error.h"
#include "base/suggest.h"
#include "cli/call.h"
#include "cli/console/listing.h"
#include "cli/experiment/run.h"
#include "cli/peer_flags.h"
#include "cli/process.h"
#include "cli/serve.h"
#include "proto/lsp/lsp.h"

#include <string.h>
#include <unistd.h>

typedef struct subcommand {
    const char *name, *arguments, *summary;
    void (*run)(rc_call *call); /* with the flags of `scope` */
    rc_flag_scope scope;
    int (*own_main)(int argc, char **argv); /* or else this, where argv[0] is the name */
} subcommand;

static const subcommand subcommands[] = {
    {"count", "[FILE]", "count the solutions of a file, or of standard input", rc_count_main, RC_FOR_COUNT,
     NULL},
    {"sample", "-n N [FILE]", "print random solutions, one a line", rc_sample_main, RC_FOR_SAMPLE, NULL},
    {"enumerate", "[FILE]", "print all solutions, one a line", rc_enumerate_main, RC_FOR_ENUMERATE, NULL},
    {"compile", "[FILE]", "print the solutions as a d-DNNF circuit", rc_compile_main, RC_FOR_COMPILE, NULL},
    {"serve", "", "speak the line protocol on standard input and output, or on a socket", rc_serve_main,
     RC_FOR_SERVE, NULL},
    {"smt", "[FILE]", "be an SMT-LIB solver that also counts and samples", rc_smt_main, RC_FOR_SMT, NULL},
    {"run", "EXPERIMENT.yaml", "run a script over files and a grid of options", NULL, 0, rc_run_main},
    {"lsp", "", "be a language server for an editor", NULL, 0, rc_lsp_main},
};

static void converse_or_serve(rc_call *call) {
    const char *const *values = call->flags.values;
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && !values[RC_FLAG_SOCKET] && !values[RC_FLAG_JOURNAL])
        rc_repl_main(call);
    else
        rc_serve_main(call);
}

static const subcommand no_subcommand = {
    "[serve]", "", "open a prompt on a terminal, and otherwise serve", converse_or_serve, RC_FOR_SERVE, NULL};

typedef struct program {
    const char *name;
    int argc;
    char **argv; /* after the program's name */
    rc_call call;
} program;

static const subcommand *find_subcommand(const char *name) {
    for (size_t i = 0; i < RC_COUNT_OF(subcommands); i++)
        if (strcmp(subcommands[i].name, name) == 0)
            return &subcommands[i];
    return NULL;
}

static const subcommand *require_subcommand(const char *name) {
    const subcommand *found = find_subcommand(name);
    if (found)
        return found;
    rc_suggestion suggestion = rc_suggestion_for(name, strlen(name));
    for (size_t i = 0; i < RC_COUNT_OF(subcommands); i++)
        rc_suggestion_offer(&suggestion, subcommands[i].name);
    if (suggestion.best)
        rc_fail(RECOUNT_ERROR_OPTION, "unknown command '%s'; did you mean '%s'?", name, suggestion.best);
    rc_fail(RECOUNT_ERROR_OPTION, "'%s' is no command and no file; 'recount --help' lists the commands",
            name);
}

static void print_overview(rc_pool *pool) {
    enum { USAGE_COLUMNS = 30 };
    rc_terminal out = rc_terminal_of(stdout);
    puts("Count and sample the solutions of a Boolean formula while it changes.\n\nUsage:");
    rc_list_entry(pool, &out, USAGE_COLUMNS, "recount", "a prompt on a terminal; otherwise as 'serve'");
    for (size_t i = 0; i < RC_COUNT_OF(subcommands); i++)
        rc_list_entry(pool, &out, USAGE_COLUMNS,
                      rc_format(pool, "recount %s %s", subcommands[i].name, subcommands[i].arguments),
                      subcommands[i].summary);
    rc_list_entry(pool, &out, USAGE_COLUMNS, "recount --version", "print the version");
    puts("\n'recount COMMAND --help' lists a command's flags.");
}

static void run_subcommand(rc_call *call, const subcommand *command, int argc, char **argv) {
    if (command->own_main) {
        call->exit = (rc_exit)command->own_main(argc + 1, argv - 1);
        return;
    }
    rc_flags_read(call->pool, command->scope, argc, argv, &call->flags);
    if (!call->flags.help) {
        command->run(call);
        return;
    }
    printf("Usage: recount %s [FLAG...]%s%s\n\n%c%s.\n", command->name, *command->arguments ? " " : "",
           command->arguments, command->summary[0] - 'a' + 'A', command->summary + 1);
    rc_flags_print_help(call->pool, command->scope);
}

static bool is_either(const char *word, const char *a, const char *b) {
    return strcmp(word, a) == 0 || strcmp(word, b) == 0;
}

/* Flags may also come before the subcommand, as in `recount -e 0.1 count FILE`. */
static void bring_subcommand_forward(int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (find_subcommand(argv[i])) {
            char *name = argv[i];
            memmove(argv + 1, argv, (size_t)i * sizeof *argv);
            argv[0] = name;
            return;
        }
}

/* With a file and no command, recount is called as ApproxMC, Ganak or UniGen would be. */
static const subcommand *implied_subcommand(rc_pool *pool, int argc, char **argv) {
    rc_flags flags = {0};
    rc_flags_read(pool, RC_FOR_SERVE | RC_FOR_COUNT | RC_FOR_SAMPLE, argc, argv, &flags);
    if (!flags.file)
        return &no_subcommand;
    bool samples = flags.values[RC_FLAG_SAMPLES] || flags.values[RC_FLAG_SAMPLEOUT] ||
                   rc_flags_setting(&flags, "kappa") || rc_flags_setting(&flags, "multisample") ||
                   rc_flags_setting(&flags, "extend");
    return find_subcommand(samples ? "sample" : "count");
}

static void run_by_arguments(rc_call *call, int argc, char **argv) {
    if (argc > 0 && argv[0][0] == '-')
        bring_subcommand_forward(argc, argv);
    if (argc > 0 && argv[0][0] != '-' && (find_subcommand(argv[0]) || access(argv[0], F_OK) != 0))
        run_subcommand(call, require_subcommand(argv[0]), argc - 1, argv + 1);
    else
        run_subcommand(call, implied_subcommand(call->pool, argc, argv), argc, argv);
}

static bool asks_for_version(int argc, char **argv) {
    for (int i = 0; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (is_either(argv[i], "--version", "-V"))
            return true;
    return false;
}

static void run_program(void *context) {
    program *self = context;
    rc_call *call = &self->call;
    call->pool = rc_pool_root();
    if (!call->pool)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    char **argv = self->argv;
    const char *first = self->argc > 0 ? argv[0] : "--";
    const char *as_peer = rc_peer_command(self->name, &call->flags.peer);
    if (asks_for_version(self->argc, argv)) {
        printf("recount %s\n", recount_version());
    } else if (as_peer) {
        run_subcommand(call, find_subcommand(as_peer), self->argc, argv);
    } else if (strcmp(first, "help") == 0 && self->argc > 1) {
        char *asking[] = {argv[1], "--help", NULL};
        run_subcommand(call, require_subcommand(argv[1]), 1, asking + 1);
    } else if (is_either(first, "--help", "-h") || strcmp(first, "help") == 0) {
        print_overview(call->pool);
    } else {
        run_by_arguments(call, self->argc, argv);
    }
}

int main(int argc, char **argv) {
    /* Static, so that what is left for the end of the process to free is no leak to a checker. */
    static program self;
    rc_prepare_process();
    self.name = argc > 0 ? argv[0] : "";
    self.argc = argc - 1;
    self.argv = argv + 1;
    rc_error error;
    if (rc_protect(run_program, &self, &error) == RECOUNT_OK)
        return (int)self.call.exit;
    rc_complain("", error.message);
    return (int)rc_exit_for(error.status);
}
