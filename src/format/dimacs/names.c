/* Names from "c NUMBER NAME" comments, and the bit-vector constants of a saved file. */
#include "base/limits.h"
#include "base/renumber.h"
#include "base/text.h"
#include "format/dimacs/dimacs.h"
#include "format/symbols.h"

#include <stdlib.h>
#include <string.h>

/* Kconfig extractors put the option's type and default after its name. */
static bool is_kconfig_type(rc_slice word) {
    return rc_slice_equals(word, "bool") || rc_slice_equals(word, "nonbool") ||
           rc_slice_equals(word, "choice_bool") || rc_slice_equals(word, "hidden_bool");
}

/* "c 1 -2 0" is a clause that was commented out. */
static bool is_rest_of_clause(rc_slice text) {
    rc_dimacs words = {.at = text.start};
    int64_t number = 1;
    for (rc_slice word = rc_dimacs_word(&words); word.size > 0; word = rc_dimacs_word(&words))
        if (!rc_dimacs_integer(word, &number))
            return false;
    return number == 0;
}

/* A variable keeps its first name, so later ones only cause warnings, and memory need not grow with them. */
static void collect(rc_dimacs *dimacs, rc_dimacs_name name) {
    enum { MOST_RENAMINGS = 1000 };
    rc_pool *scratch = dimacs->reading->scratch;
    uint32_t index = rc_renumbering_add(scratch, &dimacs->commented, name.variable);
    if (index == dimacs->first_names.size) {
        rc_push(scratch, dimacs->first_names, (uint32_t)dimacs->names.size);
    } else {
        rc_slice first = dimacs->names.items[dimacs->first_names.items[index]].text;
        if (dimacs->names.size - dimacs->first_names.size == MOST_RENAMINGS ||
            (first.size == name.text.size && memcmp(first.start, name.text.start, first.size) == 0))
            return;
    }
    rc_push(scratch, dimacs->names, name);
}

void rc_dimacs_read_name(rc_dimacs *dimacs, rc_slice number) {
    int64_t variable = 0;
    number.size -= number.start[number.size - 1] == '$'; /* KConfigReader marks its own variables so */
    if (!rc_dimacs_integer(number, &variable) || variable > RC_MAX_VARIABLES)
        return;
    rc_slice first = rc_dimacs_word(dimacs);
    bool typed = !dimacs->saved && is_kconfig_type(rc_dimacs_word(dimacs));
    dimacs->at = first.start;
    rc_slice text = typed ? first : rc_dimacs_rest(dimacs);
    bool numeric = *text.start == '-' || (*text.start >= '0' && *text.start <= '9');
    if (text.size > 0 && (dimacs->saved || !numeric || !is_rest_of_clause(text)))
        collect(dimacs, (rc_dimacs_name){(int32_t)variable, text});
}

/* Copies a name and terminates it. A saved file quotes a name that a line cannot hold as it is, and writes
 * \xHH for its quotes, backslashes and control characters. */
static size_t copy_name(const rc_dimacs *dimacs, rc_slice text, char *name) {
    size_t size = 0;
    if (dimacs->saved && text.size > 2 && text.start[0] == '"' && text.start[text.size - 1] == '"') {
        for (const char *at = text.start + 1; at < rc_slice_end(text) - 1; at++) {
            bool escape = at[0] == '\\' && at[1] == 'x' && strspn(at + 2, "0123456789ABCDEF") >= 2;
            long code = escape ? strtol((char[]){at[2], at[3], '\0'}, NULL, 16) : 0;
            escape = code > 0 && code < 0x80;
            name[size++] = (char)(escape ? code : *at);
            at += escape ? 3 : 0;
        }
    } else {
        size = text.size;
        memcpy(name, text.start, size);
    }
    name[size] = '\0';
    return size;
}

void rc_dimacs_read_constant(rc_dimacs *dimacs) {
    rc_reading *reading = dimacs->reading;
    rc_source *source = reading->source;
    rc_slice place = rc_dimacs_word(dimacs);
    int32_t first = 0;
    int32_t last = 0;
    if (!rc_dimacs_literal(dimacs, place, &first) ||
        !rc_dimacs_literal(dimacs, rc_dimacs_word(dimacs), &last))
        return;
    rc_slice sort = rc_dimacs_word(dimacs);
    rc_slice text = rc_dimacs_rest(dimacs);
    bool boolean = rc_slice_is_word(sort, "bool");
    if (first <= 0 || last < first || last - first >= (boolean ? 1 : RC_MAX_BIT_WIDTH) || text.size == 0 ||
        !(boolean || rc_slice_is_word(sort, "bits"))) {
        rc_reading_error(
            reading, RECOUNT_ERROR_FORMAT, place,
            "expected \"c recount constant FIRST LAST bits NAME\", or \"bool\" for one variable");
        return;
    }
    char *name = rc_new(reading->pool, char, text.size + 1);
    copy_name(dimacs, text, name);
    rc_push(reading->pool, source->constants,
            (rc_constant){name, first, (uint32_t)(last - first + 1), boolean});
}

/* Prose such as "c 100 nodes in the network" looks like a name too. A real list of names has one for
 * variable 1, or some that is a single word. */
static bool lists_names(const rc_dimacs *dimacs) {
    for (size_t i = 0; i < dimacs->names.size; i++) {
        rc_dimacs_name name = dimacs->names.items[i];
        rc_dimacs words = {.at = name.text.start};
        if (name.variable <= dimacs->reading->source->variables &&
            (dimacs->saved || name.variable == 1 || rc_dimacs_word(&words).size == name.text.size))
            return true;
    }
    return false;
}

static void check_constants(rc_dimacs *dimacs) {
    rc_reading *reading = dimacs->reading;
    rc_symbols seen = {0};
    for (size_t i = 0; i < reading->source->constants.size; i++) {
        const char *text = reading->source->constants.items[i].name;
        rc_slice name = {text, strlen(text)};
        if (rc_symbols_add(reading->scratch, &seen, name) != i) {
            rc_reading_error(reading, RECOUNT_ERROR_FORMAT, dimacs->start, "two constants are called \"%s\"",
                             rc_reading_excerpt(reading, name));
            return;
        }
    }
}

void rc_dimacs_settle_names(rc_dimacs *dimacs) {
    rc_reading *reading = dimacs->reading;
    rc_source *source = reading->source;
    check_constants(dimacs);
    if (!lists_names(dimacs))
        return;
    size_t bytes = 0;
    for (size_t i = 0; i < dimacs->names.size; i++)
        bytes += dimacs->names.items[i].text.size + 1;
    char *room = rc_new(reading->pool, char, bytes);
    rc_reserve(reading->pool, source->names, dimacs->names.size);
    rc_symbols taken = {0};
    rc_renumbering named = {0};
    for (size_t i = 0; i < dimacs->names.size; i++) {
        rc_dimacs_name given = dimacs->names.items[i];
        if (given.variable > source->variables)
            continue;
        rc_slice name = {room, copy_name(dimacs, given.text, room)};
        uint32_t earlier = rc_renumbering_find(&named, given.variable);
        if (earlier != RC_UNNUMBERED) {
            if (earlier != rc_symbols_find(&taken, name))
                rc_reading_warn(reading, given.text, "variable %d already has a name, and keeps it",
                                given.variable);
            continue;
        }
        earlier = rc_symbols_add(reading->scratch, &taken, name);
        if (earlier < source->names.size) {
            rc_reading_warn(
                reading, given.text, "variable %d is already called \"%s\", so variable %d gets no name",
                source->names.items[earlier].variable, rc_reading_excerpt(reading, name), given.variable);
            continue;
        }
        rc_renumbering_add(reading->scratch, &named, given.variable);
        rc_push(reading->pool, source->names, (rc_source_name){given.variable, room});
        rc_reading_note_variable(
            reading, given.text,
            (rc_outline_variable){.variable = given.variable, .width = 1, .name = room, .declaration = true});
        room += name.size + 1;
    }
}
