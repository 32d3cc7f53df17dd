#include "cli/peer_flags.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct given {
    rc_pool *pool;
    const char *name, *value;
    rc_flags *flags;
} given;

static double number_of(const given *flag) {
    char *end;
    double number = strtod(flag->value, &end);
    if (end == flag->value || *end != '\0' || !isfinite(number))
        rc_fail(RECOUNT_ERROR_OPTION, "--%s takes a number, not '%s'", flag->name, flag->value);
    return number;
}

static void set(const given *flag, const char *key, const char *value) {
    rc_push(flag->pool, flag->flags->settings, (rc_setting){key, value});
}

static void pass_over(const given *flag) {
    const char **list = &flag->flags->peer.ignored;
    *list = rc_format(flag->pool, "%s%s--%s", *list ? *list : "", *list ? " " : "", flag->name);
}

/* Without the check, a flag that lacks its value would swallow the file's name. */
static void pass_over_number(const given *flag) {
    number_of(flag);
    pass_over(flag);
}

__attribute__((noreturn)) static void refuse(const given *flag, const char *field) {
    rc_fail(RECOUNT_ERROR_OPTION, "--%s %s asks for %s, which recount does not have", flag->name, flag->value,
            field);
}

static void refuse_prime(const given *flag) { refuse(flag, "modular counting"); }

static void refuse_polynomials(const given *flag) { refuse(flag, "polynomial weights"); }

static void read_mode(const given *flag) {
    static const struct {
        const char *number;
        rc_peer_field field;
        const char *lacking;
    } modes[] = {{"0", RC_FIELD_INTEGER, NULL},          {"1", RC_FIELD_RATIONAL, NULL},
                 {"2", .lacking = "complex weights"},    {"3", .lacking = "polynomial weights"},
                 {"4", .lacking = "modular counting"},   {"5", .lacking = "modular counting"},
                 {"6", .lacking = "complex weights"},    {"7", RC_FIELD_FLOAT, NULL},
                 {"13", .lacking = "polynomial weights"}};
    for (size_t i = 0; i < RC_COUNT_OF(modes); i++) {
        if (strcmp(modes[i].number, flag->value) != 0)
            continue;
        if (modes[i].lacking)
            refuse(flag, modes[i].lacking);
        flag->flags->peer.field = modes[i].field;
        flag->flags->peer.ganak = true;
        return;
    }
    rc_fail(RECOUNT_ERROR_OPTION, "--mode takes 0 (integers), 1 (fractions) or 7 (floats), not '%s'",
            flag->value);
}

/* Ganak's default, -1, stands for never. */
static void read_appmct(const given *flag) {
    rc_peer *peer = &flag->flags->peer;
    peer->ganak = true;
    peer->exact_seconds = number_of(flag);
    peer->may_estimate = peer->exact_seconds >= 0;
}

static void read_task(const given *flag) {
    static const char *const types[] = {"mc", "pmc", "wmc", "pwmc"};
    const char *type = strcmp(flag->value, "wpmc") == 0 ? "pwmc" : flag->value;
    if (strstr(type, "cpx") || strstr(type, "complex"))
        refuse(flag, "complex weights");
    for (size_t i = 0; i < RC_COUNT_OF(types); i++)
        if (strcmp(types[i], type) == 0) {
            flag->flags->peer.task = type;
            return;
        }
    rc_fail(RECOUNT_ERROR_OPTION, "--task takes mc, pmc, wmc or pwmc, not '%s'", type);
}

static void set_memory(const given *flag, double mebibytes) {
    if (mebibytes <= 0)
        rc_fail(RECOUNT_ERROR_OPTION, "--%s takes a number above 0, not '%s'", flag->name, flag->value);
    set(flag, "memory", rc_format(flag->pool, "%.0f", ceil(mebibytes)));
}

static void read_maxcache(const given *flag) { set_memory(flag, number_of(flag)); }

/* Gigabytes for the whole process. The caches get half, as they do of any other limit. */
static void read_maxrss(const given *flag) { set_memory(flag, number_of(flag) * 1e9 / (1 << 20) / 2); }

static void read_nosolext(const given *flag) { set(flag, "extend", number_of(flag) == 0 ? "on" : "off"); }

static void read_th(const given *flag) { set(flag, "threads", flag->value); }

static void read_ignore(const given *flag) {
    if (number_of(flag) != 0)
        flag->flags->values[RC_FLAG_PROJECT] = "all";
}

static void read_compile(const given *flag) {
    flag->flags->values[RC_FLAG_OUT] = flag->value;
    flag->flags->peer.ganak = true;
}

static void read_input(const given *flag) { rc_flags_take_file(flag->flags, flag->value); }

struct rc_peer_flag {
    const char *names; /* parted by spaces; one that ends with * stands for all that start so */
    unsigned scopes;
    bool bare; /* it takes no value */
    void (*apply)(const given *flag);
};

enum { BOTH = RC_FOR_COUNT | RC_FOR_SAMPLE };

/* The first row that has a name is the one that holds. */
static const rc_peer_flag peer_flags[] = {
    {"mode", RC_FOR_COUNT, .apply = read_mode},
    {"appmct", RC_FOR_COUNT, .apply = read_appmct},
    {"compile", RC_FOR_COUNT, .apply = read_compile},
    {"task", RC_FOR_COUNT, .apply = read_task},
    {"prime", RC_FOR_COUNT, .apply = refuse_prime},
    {"npolyvars", RC_FOR_COUNT, .apply = refuse_polynomials},
    {"nosolext indepsamples", RC_FOR_SAMPLE, .apply = read_nosolext},
    {"maxcache", BOTH, .apply = read_maxcache},
    {"maxrss", BOTH, .apply = read_maxrss},
    {"th", BOTH, .apply = read_th},
    {"ignore", BOTH, .apply = read_ignore},
    {"input", BOTH, .apply = read_input},
    {"fast", RC_FOR_COUNT, .apply = pass_over, .bare = true},
    {"tmpdir log arjundebugcnf tdreadfile tdvis tddumpcnf", BOTH, .apply = pass_over},
    /* ApproxMC, UniGen and the competition. */
    {"arjun* backbone debug* detachxor dumpintercnf egetreds eiter1 eiter2 emptyocc esparsif evivif "
     "forcesolextension maxtmp reusemodels simplify sparse start startiter vcl velimratio verbanbcls verbcls "
     "verbsamplercls withe",
     BOTH, .apply = pass_over_number},
    /* Ganak. */
    {"actscorediv allindep analyzecand bitsjobs buddy* bumpreason bve* cache* chronobt consolidateeveryn "
     "cube* "
     "decide extendcubes extraoracle freqscorediv initact lbd lru maxcubesperrst maxrst mpfrprec polar "
     "prebackbone prob puura* rdb* resolvsub restart rst* sat* sbva* shrink smallcubedisable stripoptindep "
     "td* "
     "totusedcutoffvivif updatelbdcutoff vivif* vsadsadjust",
     RC_FOR_COUNT, .apply = pass_over_number},
};

static bool is_among(rc_word name, const char *names) {
    rc_words rest = {names, names + strlen(names)};
    for (rc_word each; rc_words_next(&rest, &each);) {
        bool open = each.text[each.size - 1] == '*';
        size_t size = each.size - open;
        if ((open ? name.size >= size : name.size == size) && memcmp(name.text, each.text, size) == 0)
            return true;
    }
    return false;
}

const rc_peer_flag *rc_peer_flag_find(rc_flag_scope scope, rc_word name) {
    for (size_t i = 0; i < RC_COUNT_OF(peer_flags); i++)
        if ((peer_flags[i].scopes & scope) && is_among(name, peer_flags[i].names))
            return &peer_flags[i];
    return NULL;
}

bool rc_peer_flag_takes_value(const rc_peer_flag *flag) { return !flag->bare; }

void rc_peer_flag_apply(rc_pool *pool, const rc_peer_flag *flag, rc_word name, const char *value,
                        rc_flags *flags) {
    flag->apply(&(given){pool, rc_duplicate_text(pool, name.text, name.size), value, flags});
}

const char *rc_peer_command(const char *program, rc_peer *peer) {
    const char *slash = strrchr(program, '/'), *name = slash ? slash + 1 : program;
    peer->approxmc = strncmp(name, "approxmc", strlen("approxmc")) == 0;
    peer->ganak = strncmp(name, "ganak", strlen("ganak")) == 0;
    if (peer->approxmc || peer->ganak)
        return "count";
    return strncmp(name, "unigen", strlen("unigen")) == 0 ? "sample" : NULL;
}
