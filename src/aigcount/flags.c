#include "aigcount/flags.h"

#include "base/error.h"
#include "cli/status.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 1000000 };

static const char usage[] =
    "Usage: aigcount [FLAG...] CIRCUIT [KEY=VALUE...]\n\n"
    "Says, for each depth, how likely random inputs are to drive an AIGER circuit into a bad state.\n"
    "KEY=VALUE is an option of recount's, such as method=exact, epsilon=0.2 or timeout=10.\n\n"
    "  -k, --depth K       go from step 0 to step K (default 20)\n"
    "  -p, --property N    only bad state N, counted from 0 (default: any of them)\n"
    "  -b, --bias INPUT=P  this input, by name or number, is 1 with chance P; may be repeated\n"
    "  -o, --output FORM   table (default), json for one object a line, csv, or plain\n"
    "  -a, --all-digits    print long counts in full in the table\n"
    "  -g, --svg FILE      also draw the probability over the depth\n"
    "  -w, --witnesses N   then print N random counterexamples; the rows go to standard error\n"
    "  -s, --save PREFIX   also write each depth's formula to PREFIX<depth>.cnf\n"
    "  -r, --recount PATH  the recount program (default: $RECOUNT, the one beside aigcount, or from PATH)\n"
    "  -h, --help          print this\n"
    "  -V, --version       print the version\n";

static const struct option known[] = {
    {"depth", required_argument, NULL, 'k'},     {"property", required_argument, NULL, 'p'},
    {"bias", required_argument, NULL, 'b'},      {"output", required_argument, NULL, 'o'},
    {"all-digits", no_argument, NULL, 'a'},      {"svg", required_argument, NULL, 'g'},
    {"witnesses", required_argument, NULL, 'w'}, {"save", required_argument, NULL, 's'},
    {"s", required_argument, NULL, 's'}, /* or --svg makes it ambiguous */
    {"recount", required_argument, NULL, 'r'},   {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},         {0}};

static unsigned number_of(const char *flag, const char *text) {
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    if (*text < '0' || *text > '9' || *end != '\0' || number > MOST)
        rc_fail(RECOUNT_ERROR_SYNTAX, "%s takes a whole number up to %d, not '%s'", flag, MOST, text);
    return (unsigned)number;
}

static rc_row_form form_of(const char *text) {
    static const char *const words[] = {"table", "json", "csv", "plain"};
    for (size_t i = 0; i < RC_COUNT_OF(words); i++)
        if (strcmp(text, words[i]) == 0)
            return (rc_row_form)i;
    rc_fail(RECOUNT_ERROR_SYNTAX, "--output takes table, json, csv or plain, not '%s'", text);
}

__attribute__((noreturn)) static void print_and_exit(const char *text, rc_exit status) {
    fputs(text, status == RC_EXIT_ANSWERED ? stdout : stderr);
    exit((int)status);
}

static void take_flag(rc_pool *pool, rc_checker_flags *flags, int flag) {
    switch (flag) {
    case 'k':
        flags->depth = number_of("--depth", optarg);
        break;
    case 'p':
        flags->property = number_of("--property", optarg);
        flags->one_property = true;
        break;
    case 'b':
        rc_push(pool, flags->biases, optarg);
        break;
    case 'o':
        flags->form = form_of(optarg);
        break;
    case 'a':
        flags->all_digits = true;
        break;
    case 'g':
        flags->svg = optarg;
        break;
    case 'w':
        flags->witnesses = number_of("--witnesses", optarg);
        break;
    case 's':
        flags->save = optarg;
        break;
    case 'r':
        flags->recount = optarg;
        break;
    case 'V':
        print_and_exit("aigcount " RECOUNT_VERSION "\n", RC_EXIT_ANSWERED);
    default:
        print_and_exit(usage, flag == 'h' ? RC_EXIT_ANSWERED : RC_EXIT_USAGE);
    }
}

rc_checker_flags rc_checker_flags_read(rc_pool *pool, int argc, char **argv) {
    rc_checker_flags flags = {.depth = 20};
    for (int flag; (flag = getopt_long(argc, argv, "k:p:b:o:ag:w:s:r:hV", known, NULL)) != -1;)
        take_flag(pool, &flags, flag);
    if (optind == argc)
        print_and_exit(usage, RC_EXIT_USAGE);
    flags.circuit = argv[optind];
    for (int i = optind + 1; i < argc; i++)
        rc_push(pool, flags.options, argv[i]);
    return flags;
}
