#include "session/options.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "base/text.h"
#include "session/value.h"

#include <errno.h>
#include <float.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SHOWN_BYTES = 60 };

typedef enum option_kind { SWITCH, CHOICE, WHOLE, REAL } option_kind;

typedef struct option {
    const char *name;
    size_t offset;
    option_kind kind;
    const char *preset;
    const char *help;
    const char *const *words; /* of a switch or choice; ends with NULL */
    const char *wanted;       /* of a number: the range below, in words */
    double least, most;
    const char *unset; /* the word that stands for 0 */
    double reachable;  /* below this, a number in range is past a limit */
} option;

static const char *const switches[] = {"on", "off", NULL};
static const char *const methods[] = {"auto",      "hash",      "exact",    "stac",
                                      "approxmc2", "approxmc1", "simulate", NULL};
static const char *const solvers[] = {"auto", "native", "cryptominisat", NULL};
static const char *const simds[] = {"auto", "off", NULL};
static const char *const arithmetics[] = {"auto", "rational", "float", NULL};

#define FIELD(name) #name, offsetof(rc_options, name)
#define BELOW_ONE (1 - DBL_EPSILON / 2)

static const option table[] = {
    {FIELD(epsilon), REAL, "0.8", "an estimate is within a factor 1+epsilon of the truth",
     .wanted = "a number above 0 and up to 1000000", .least = DBL_TRUE_MIN, .most = 1e6,
     .reachable = RC_MIN_EPSILON},
    {FIELD(delta), REAL, "0.2", "the chance that an estimate is further off",
     .wanted = "a number above 0 and below 1", .least = DBL_TRUE_MIN, .most = BELOW_ONE,
     .reachable = RC_MIN_DELTA},
    {FIELD(method), CHOICE, "auto", "the counter or sampler", .words = methods},
    {FIELD(arithmetic), CHOICE, "auto", "of exact weighted counts; auto is rational while that is cheap",
     .words = arithmetics},
    {FIELD(seed), WHOLE, "1", "seed of every random choice", .wanted = "a whole number from 0 to 2^63-1",
     .most = 0x1p63},
    {FIELD(fresh), SWITCH, "off", "new hash rows and no cached cells: independent of earlier answers",
     .words = switches},
    {FIELD(timeout), REAL, "none", "seconds of wall time for a query", .wanted = "seconds above 0, or none",
     .least = DBL_TRUE_MIN, .most = DBL_MAX, .unset = "none"},
    {FIELD(budget), WHOLE, "none", "solver conflicts for a query: a repeatable time-out, on one thread",
     .wanted = "a whole number above 0, or none", .least = 1, .most = 0x1p63, .unset = "none"},
    {FIELD(threads), WHOLE, "auto", "the most threads for a query; auto is the number of cores",
     .wanted = "a whole number from 1 to 1024, or auto", .least = 1, .most = 1024, .unset = "auto"},
    {FIELD(memory), WHOLE, "auto", "MiB that caches may hold; auto is half the memory",
     .wanted = "a whole number of MiB from 1 to 2^40, or auto", .least = 1, .most = 0x1p40, .unset = "auto"},
    {FIELD(progress), SWITCH, "off", "report the bounds so far while a query runs", .words = switches},
    {FIELD(names), SWITCH, "off", "literals in replies are strings, by name where there is one",
     .words = switches},
    {FIELD(ack), SWITCH, "on", "reply to edits that succeed", .words = switches},
    {FIELD(sync), SWITCH, "off", "each journal record waits for the disk, and so survives a power cut",
     .words = switches},
    {FIELD(kappa), REAL, "0.638", "smaller makes the hashing sampler more even, and slower",
     .wanted = "a number from 0.01 to below 1", .least = 0.01, .most = BELOW_ONE},
    {FIELD(multisample), SWITCH, "off", "take several samples from one cell: faster, not independent",
     .words = switches},
    {FIELD(extend), SWITCH, "off", "complete each sample to a model of all variables", .words = switches},
    {FIELD(reuse), SWITCH, "on", "count a known solution in every cell that holds it", .words = switches},
    {FIELD(solver), CHOICE, "auto", "what searches cells and finds models", .words = solvers},
    {FIELD(gauss), SWITCH, "on", "CryptoMiniSat: Gaussian elimination", .words = switches},
    {FIELD(detach), SWITCH, "on", "CryptoMiniSat: keep XORs in the matrix alone", .words = switches},
    {FIELD(extract), SWITCH, "on", "CryptoMiniSat: read only the hashed variables from a model",
     .words = switches},
    {FIELD(verbosity), WHOLE, "0", "from 2 on, report what each phase of a query does",
     .wanted = "a whole number from 0 to 100", .most = 100},
    {FIELD(simd), CHOICE, "auto", "off keeps simulation from using vector registers; replies stay the same",
     .words = simds},
};

_Static_assert(RC_COUNT_OF(table) == RC_OPTION_COUNT, "RC_OPTION_COUNT is the size of the table");

const char *rc_option_name(size_t index) { return table[index].name; }
const char *rc_method_word(rc_method method) {
    return method == RC_METHOD_KARP_LUBY    ? "karp-luby"
           : method == RC_METHOD_IMPORTANCE ? "importance"
                                            : methods[method];
}

/* ---- Reading a value */

/* How much of a caller's text a message quotes. */
static int shown(const char *text) {
    size_t size = strlen(text);
    return rc_utf8_is_valid(text, size) ? (int)rc_utf8_prefix(text, size, SHOWN_BYTES) : 0;
}

static bool is_word(const char *text, const char *word) { return rc_text_is_word(text, strlen(text), word); }

__attribute__((noreturn)) static void refuse(const option *row, const char *value) {
    char choices[128] = "";
    size_t size = 0;
    for (size_t i = 0; row->words && row->words[i]; i++) {
        const char *separator = row->words[i + 1] ? ", " : " or ";
        size += (size_t)snprintf(choices + size, sizeof choices - size, "%s%s", i > 0 ? separator : "",
                                 row->words[i]);
    }
    rc_fail(RECOUNT_ERROR_OPTION, "%s takes %s, not \"%.*s\"", row->name, row->words ? choices : row->wanted,
            shown(value), value);
}

static unsigned read_choice(const option *row, const char *value) {
    for (unsigned i = 0; row->words[i]; i++)
        if (is_word(value, row->words[i]))
            return i;
    refuse(row, value);
}

/* YAML and JSON settings say true and false. */
static bool read_switch(const option *row, const char *value) {
    if (is_word(value, "true") || is_word(value, "1"))
        return true;
    if (is_word(value, "false") || is_word(value, "0"))
        return false;
    return read_choice(row, value) == 0;
}

static bool is_spelled_with(const char *value, const char *characters) {
    return *value && value[strspn(value, characters)] == '\0';
}

static uint64_t read_whole(const option *row, const char *value) {
    errno = 0;
    long long whole = strtoll(value, NULL, 10);
    if (!is_spelled_with(value, "0123456789") || errno != 0 || (double)whole < row->least ||
        (double)whole > row->most)
        refuse(row, value);
    return (uint64_t)whole;
}

static double read_real(const option *row, const char *value) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    char *end;
    errno = 0;
    double real = strtod_l(value, &end, plain);
    if (errno == ERANGE && real == 0 && value[0] != '-')
        real = DBL_TRUE_MIN;
    freelocale(plain);
    if (!is_spelled_with(value, "0123456789.eE+-") || *end || real < row->least || real > row->most)
        refuse(row, value);
    if (real < row->reachable)
        rc_fail(RECOUNT_ERROR_LIMIT,
                "%s %s is too small to be reached, being below the limit min_%s; method=exact has no error",
                row->name, value, row->name);
    return real;
}

static void read_value(const option *row, const char *value, rc_options *options) {
    void *field = (char *)options + row->offset;
    bool unset = row->unset && is_word(value, row->unset);
    if (strlen(value) >= RC_OPTION_TEXT_SIZE)
        refuse(row, value);
    switch (row->kind) {
    case SWITCH:
        *(bool *)field = read_switch(row, value);
        break;
    case CHOICE:
        *(unsigned *)field = read_choice(row, value);
        break;
    case WHOLE:
        *(uint64_t *)field = unset ? 0 : read_whole(row, value);
        break;
    case REAL:
        *(double *)field = unset ? 0 : read_real(row, value);
        break;
    }
}

static size_t find_option(const char *key) {
    for (size_t i = 0; i < RC_OPTION_COUNT; i++)
        if (is_word(key, table[i].name))
            return i;
    rc_suggestion suggestion = rc_suggestion_for(key, strlen(key));
    for (size_t i = 0; i < RC_OPTION_COUNT; i++)
        rc_suggestion_offer(&suggestion, table[i].name);
    if (suggestion.best)
        rc_fail(RECOUNT_ERROR_OPTION, "there is no option \"%.*s\"; did you mean %s?", shown(key), key,
                suggestion.best);
    rc_fail(RECOUNT_ERROR_OPTION, "there is no option \"%.*s\"", shown(key), key);
}

size_t rc_options_set(rc_options *options, const char *key, const char *value) {
    size_t index = find_option(key);
    read_value(&table[index], value, options);
    return index;
}

void rc_preferences_set(rc_preferences *preferences, const char *key, const char *value) {
    static const char internal[] = "tune.";
    if (strncmp(key, internal, strlen(internal)) == 0) {
        rc_tuning_set(&preferences->tuning, key + strlen(internal), value);
        return;
    }
    size_t index = rc_options_set(&preferences->options, key, value);
    memcpy(preferences->texts[index], value, strlen(value) + 1);
}

rc_options rc_options_default(void) {
    rc_options options = {0};
    for (size_t i = 0; i < RC_OPTION_COUNT; i++)
        read_value(&table[i], table[i].preset, &options);
    return options;
}

/* ---- Giving them out */

static rc_options resolve(rc_options options, rc_machine machine) {
    if (options.threads == 0)
        options.threads = machine.cores;
    if (options.memory == 0)
        options.memory = machine.mebibytes;
    return options;
}

rc_settings rc_options_settings(const rc_options *options, rc_machine machine) {
    rc_options resolved = resolve(*options, machine);
    return (rc_settings){
        .method = (rc_method)resolved.method,
        .epsilon = resolved.epsilon,
        .delta = resolved.delta,
        .seed = resolved.seed,
        .fresh = resolved.fresh,
        /* Threads would race for the last conflicts, and a budget is meant to be repeatable. */
        .threads = resolved.budget > 0 ? 1 : (unsigned)resolved.threads,
        .memory = (size_t)RC_MIN(resolved.memory, SIZE_MAX >> 20) << 20,
        .kappa = resolved.kappa,
        .multisample = resolved.multisample,
        .extend = resolved.extend,
        .reuse = resolved.reuse,
        .simd = resolved.simd == 0,
        .solver = (rc_solver_choice)resolved.solver,
        .arithmetic = (rc_arithmetic)resolved.arithmetic,
        .gauss = resolved.gauss,
        .detach = resolved.detach,
        .extract = resolved.extract,
    };
}

static void put_value(recount_value *result, const option *row, const rc_options *options) {
    const void *field = (const char *)options + row->offset;
    if (row->kind == SWITCH)
        rc_put_boolean(result, row->name, *(const bool *)field);
    else if (row->kind == CHOICE)
        rc_put_word(result, row->name, row->words[*(const unsigned *)field]);
    else if (row->kind == WHOLE && (*(const uint64_t *)field > 0 || !row->unset))
        rc_put_size(result, row->name, *(const uint64_t *)field);
    else if (row->kind == REAL && *(const double *)field > 0)
        rc_put_real(result, row->name, *(const double *)field);
    else
        rc_put_null(result, row->name);
}

void rc_options_put_values(recount_value *result, const rc_options *options, rc_machine machine) {
    rc_options resolved = resolve(*options, machine);
    for (size_t i = 0; i < RC_OPTION_COUNT; i++)
        put_value(result, &table[i], &resolved);
}

static void put_words(recount_value *record, const char *key, const char *const *words) {
    recount_value *list = rc_put_list(record, key);
    for (; *words; words++)
        rc_put_word(list, NULL, *words);
}

void rc_options_put_table(recount_value *result) {
    put_words(result, "methods", methods);
    recount_value *list = rc_put_list(result, "options");
    for (size_t i = 0; i < RC_OPTION_COUNT; i++) {
        recount_value *entry = rc_put_record(list, NULL);
        rc_put_word(entry, "name", table[i].name);
        rc_put_word(entry, "default", table[i].preset);
        rc_put_word(entry, "help", table[i].help);
        if (table[i].words)
            put_words(entry, "choices", table[i].words);
    }
}
