#include "proto/line/commands.h"

#include "base/suggest.h"
#include "proto/line/run/request.h"

#include <string.h>

#define EDIT RC_COMMAND_EDIT
#define QUERY RC_COMMAND_QUERY
#define CONTROL RC_COMMAND_CONTROL
#define ANY RC_ANY_NUMBER

/* `add` comes first, since it is looked up a million times in a row. */
const rc_command rc_commands[] = {
    {"add", rc_run_add, EDIT, 1, ANY, RC_OPERANDS_VARIABLES, "add LIT... [0 LIT...]",
     "add clauses, separated by 0", "add 1 -2 0 radio -\"rear light\""},
    {"require", rc_run_require, EDIT, 1, ANY, RC_OPERANDS_CONSTRAINT, "require CONSTRAINT",
     "add a constraint in UVL's syntax, or atmost(K, ...)", "require Motor => Belt & !Rack"},
    {"xor", rc_run_xor, EDIT, 1, ANY, RC_OPERANDS_VARIABLES, "xor LIT...",
     "an odd number of these literals is true", "xor 1 2 -3"},
    {"remove", rc_run_remove, EDIT, 1, ANY, RC_OPERANDS_VARIABLES, "remove LIT...",
     "take back one clause, wherever it was added", "remove -2 1"},
    {"vars", rc_run_vars, EDIT, 1, 1, RC_OPERANDS_NONE, "vars N", "declare the variables 1..N", "vars 20"},
    {"name", rc_run_name, EDIT, 2, 2, RC_OPERANDS_VARIABLES, "name VAR NAME", "name a variable",
     "name 7 \"fog light\""},
    {"project", rc_run_project, EDIT, 1, ANY, RC_OPERANDS_VARIABLES, "project VAR... | all | named | none",
     "count and sample over these variables only", "project 1..9 radio"},
    {"weight", rc_run_weight, EDIT, 2, 2, RC_OPERANDS_VARIABLES, "weight LIT W",
     "give a literal a weight other than 1", "weight -3 1/4"},
    {"declare", rc_run_declare, EDIT, 2, 2, RC_OPERANDS_NONE, "declare NAME WIDTH",
     "declare a bit-vector constant", "declare x 8"},
    {"assert", rc_run_assert, EDIT, 0, ANY, RC_OPERANDS_VARIABLES, "assert TERM",
     "add an SMT-LIB term over bit-vectors", "assert (bvult x #x10)"},
    {"undo", rc_run_undo, EDIT, 0, 0, RC_OPERANDS_NONE, "undo", "take back the newest edit in force", "undo"},
    {"push", rc_run_push, EDIT, 0, 0, RC_OPERANDS_NONE, "push", "open a scope", "push"},
    {"pop", rc_run_pop, EDIT, 0, 1, RC_OPERANDS_NONE, "pop [N]", "undo every edit since the last N pushes",
     "pop"},
    {"load", rc_run_load, EDIT, 1, 1, RC_OPERANDS_PATH, "load PATH",
     "replace the formula by a DIMACS, UVL, XML or SMT-LIB file", "load \"my model.cnf\""},
    {"reset", rc_run_reset, EDIT, 0, 0, RC_OPERANDS_NONE, "reset", "empty the formula and close every scope",
     "reset"},
    {"count", rc_run_count, QUERY, 0, ANY, RC_OPERANDS_VARIABLES, "count [LIT...]",
     "count the solutions in which these literals hold", "count 4 -7 epsilon=0.1 timeout=2"},
    {"marginals", rc_run_marginals, QUERY, 0, ANY, RC_OPERANDS_VARIABLES, "marginals [LIT...] [vars=A..B,C]",
     "how often each variable is true", "marginals -2 vars=1..4,radio"},
    {"sample", rc_run_sample, QUERY, 1, ANY, RC_OPERANDS_VARIABLES, "sample N [LIT...]",
     "draw N random solutions", "sample 10 radio names=on"},
    {"solve", rc_run_solve, QUERY, 0, ANY, RC_OPERANDS_VARIABLES, "solve [LIT...]",
     "find a solution, or the literals that rule one out", "solve 1 -2"},
    {"enumerate", rc_run_enumerate, QUERY, 1, ANY, RC_OPERANDS_VARIABLES, "enumerate N [LIT...]",
     "list up to N distinct solutions", "enumerate 100 -3"},
    {"compile", rc_run_compile, QUERY, 0, ANY, RC_OPERANDS_VARIABLES, "compile [LIT...] [to=PATH]",
     "write the solutions as a d-DNNF; format=d4 or c2d", "compile 4 format=c2d"},
    {"why", rc_run_why, QUERY, 0, ANY, RC_OPERANDS_VARIABLES, "why [LIT...] [redundant=N]",
     "the constraints that rule these out, or imply number N", "why 4 -7"},
    {"list", rc_run_list, CONTROL, 0, 1, RC_OPERANDS_NONE, "list [A..B | all]",
     "show the constraints in force", "list 1..20"},
    {"cancel", rc_run_cancel, CONTROL, 0, 1, RC_OPERANDS_NONE, "cancel [TAG]",
     "stop the query with this tag, or all sent before", "cancel q1"},
    {"set", rc_run_set, CONTROL, 1, 2, RC_OPERANDS_OPTION, "set KEY VALUE", "set an option",
     "set epsilon 0.2"},
    {"get", rc_run_get, CONTROL, 0, 0, RC_OPERANDS_NONE, "get", "show every option's value", "get"},
    {"stats", rc_run_stats, CONTROL, 0, 0, RC_OPERANDS_NONE, "stats", "show sizes, counters and memory",
     "stats"},
    {"save", rc_run_save, CONTROL, 1, 1, RC_OPERANDS_PATH, "save PATH", "write the formula as DIMACS",
     "save now.cnf"},
    {"hello", rc_run_hello, CONTROL, 0, 0, RC_OPERANDS_NONE, "hello", "show the version, methods and limits",
     "hello"},
    {"help", rc_run_help, CONTROL, 0, 1, RC_OPERANDS_COMMAND, "help [COMMAND]",
     "list the commands, or explain one", "help count"},
    {"quit", rc_run_quit, CONTROL, 0, 0, RC_OPERANDS_NONE, "quit", "end the session", "quit"},
};

const size_t rc_command_count = RC_COUNT_OF(rc_commands);

const rc_command *rc_command_find(const char *name, size_t size) {
    for (size_t i = 0; i < rc_command_count; i++)
        if (rc_text_is_word(name, size, rc_commands[i].name))
            return &rc_commands[i];
    return NULL;
}

static const char *nearest_command(const char *name, size_t size) {
    if (rc_text_is_word(name, size, "exit"))
        return "quit";
    rc_suggestion suggestion = rc_suggestion_for(name, size);
    for (size_t i = 0; i < rc_command_count; i++)
        rc_suggestion_offer(&suggestion, rc_commands[i].name);
    return suggestion.best;
}

const rc_command *rc_command_require(const char *name, size_t size) {
    const rc_command *command = rc_command_find(name, size);
    if (command)
        return command;
    rc_word word = {name, size};
    const char *nearest = nearest_command(name, size);
    if (nearest)
        rc_fail(RECOUNT_ERROR_SYNTAX, "unknown command '%.*s'; did you mean '%s'?", RC_SHOWN(word), nearest);
    if (size > 0 && strchr("-0123456789", name[0]))
        rc_fail(RECOUNT_ERROR_SYNTAX, "unknown command '%.*s'; a clause starts with 'add'", RC_SHOWN(word));
    rc_fail(RECOUNT_ERROR_SYNTAX, "unknown command '%.*s'; 'help' lists them", RC_SHOWN(word));
}
