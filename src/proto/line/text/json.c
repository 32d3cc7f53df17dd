#include "proto/line/text/json.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_BYTES = 32, MOST_PLACES = 17 };

static void put(const rc_json *json, char c) { rc_push(json->pool, *json->out, c); }

void rc_json_raw(const rc_json *json, const char *text) {
    size_t size = strlen(text);
    rc_append(json->pool, *json->out, text, size);
}

void rc_json_comma(const rc_json *json) {
    if (rc_last(*json->out) != '{' && rc_last(*json->out) != '[')
        put(json, ',');
}

void rc_json_key(const rc_json *json, const char *key) {
    rc_json_comma(json);
    rc_json_text(json, key);
    put(json, ':');
}

static void write_escape(const rc_json *json, uint32_t character) {
    char escape[NUMBER_BYTES] = {'\\', (char)character};
    if (character == '\n' || character == '\t')
        escape[1] = character == '\n' ? 'n' : 't';
    else if (character != '"' && character != '\\')
        (void)snprintf(escape, sizeof escape, "\\u%04x", character);
    rc_json_raw(json, escape);
}

/* Some clients also end a line at U+0085, U+2028 and U+2029. */
static bool needs_escape(uint32_t character) {
    return character < ' ' || character == '"' || character == '\\' ||
           (character >= 0x7F && character < 0xA0) || character == 0x2028 || character == 0x2029 ||
           character == 0xFFFD;
}

static void write_characters(const rc_json *json, const char *text) {
    const char *end = text + strlen(text), *plain = text;
    for (const char *at = text; at < end;) {
        uint32_t character = (unsigned char)*at;
        if (character > '\\' && character <= '~') {
            at++;
            continue;
        }
        size_t size = character < 0x80 ? 1 : rc_utf8_read(at, (size_t)(end - at), &character);
        if (size == 0) {
            size = 1;
            character = 0xFFFD;
        }
        if (needs_escape(character)) {
            rc_append(json->pool, *json->out, plain, (size_t)(at - plain));
            write_escape(json, character);
            plain = at + size;
        }
        at += size;
    }
    rc_append(json->pool, *json->out, plain, (size_t)(end - plain));
}

void rc_json_text(const rc_json *json, const char *text) {
    put(json, '"');
    write_characters(json, text);
    put(json, '"');
}

void rc_json_integer(const rc_json *json, int64_t integer) {
    char digits[NUMBER_BYTES], *end = digits + sizeof digits, *first = end;
    uint64_t left = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    do
        *--first = (char)('0' + left % 10);
    while ((left /= 10) > 0);
    if (integer < 0)
        *--first = '-';
    rc_append(json->pool, *json->out, first, (size_t)(end - first));
}

/* Dividing two doubles rounds as reading a decimal does, so this finds the short decimal that a real came
 * from. It takes a tenth of printf's time, which was most of a cached count's. */
static bool write_short_real(const rc_json *json, double real) {
    int64_t scale = 1;
    for (int places = 0; places <= MOST_PLACES && real >= 0 && real * (double)scale < 0x1p53; places++) {
        int64_t scaled = llrint(real * (double)scale);
        if ((double)scaled / (double)scale == real) {
            rc_json_integer(json, scaled / scale);
            size_t point = json->out->size;
            if (places > 0) {
                rc_json_integer(json, scale + scaled % scale);
                json->out->items[point] = '.';
            }
            return true;
        }
        scale *= 10;
    }
    return false;
}

/* The program never sets LC_NUMERIC, so the point is a point. */
static void write_real(const rc_json *json, double real) {
    char digits[NUMBER_BYTES] = "null";
    if (write_short_real(json, real))
        return;
    if (isfinite(real))
        (void)snprintf(digits, sizeof digits, "%.17g", real);
    rc_json_raw(json, digits);
}

/* A name that could be taken for a negation, a number or a quoted name is itself quoted. */
static void write_name(const rc_json *json, const char *name) {
    if (*name != '-' && *name != '"' && name[strspn(name, "0123456789")] != '\0') {
        write_characters(json, name);
        return;
    }
    rc_chars quoted = {0};
    rc_json_text(&(rc_json){json->pool, &quoted}, name);
    rc_push(json->pool, quoted, '\0');
    write_characters(json, quoted.items);
    rc_release(quoted);
}

static void write_named_literal(const rc_json *json, int32_t literal, const recount_session *names) {
    const char *name = recount_name_of(names, abs(literal));
    rc_json_raw(json, literal < 0 ? "\"-" : "\"");
    if (name)
        write_name(json, name);
    else
        rc_json_integer(json, abs(literal));
    put(json, '"');
}

static void write_array(const rc_json *json, const recount_value *array, const recount_session *names) {
    const int32_t *literals = recount_value_literals(array);
    size_t size = recount_value_size(array);
    put(json, '[');
    for (size_t i = 0; i < size; i++) {
        rc_json_comma(json);
        if (!literals)
            rc_json_value(json, recount_value_item(array, i), names);
        else if (names)
            write_named_literal(json, literals[i], names);
        else
            rc_json_integer(json, literals[i]);
    }
    put(json, ']');
}

void rc_json_fields(const rc_json *json, const recount_value *record, const recount_session *names) {
    for (size_t i = 0; i < recount_value_size(record); i++) {
        rc_json_key(json, recount_value_key(record, i));
        rc_json_value(json, recount_value_item(record, i), names);
    }
}

void rc_json_value(const rc_json *json, const recount_value *value, const recount_session *names) {
    switch (recount_value_type(value)) {
    case RECOUNT_NULL:
        rc_json_raw(json, "null");
        break;
    case RECOUNT_BOOLEAN:
        rc_json_raw(json, recount_value_boolean(value) ? "true" : "false");
        break;
    case RECOUNT_INTEGER:
        rc_json_integer(json, recount_value_integer(value));
        break;
    case RECOUNT_REAL:
        write_real(json, recount_value_real(value));
        break;
    case RECOUNT_TEXT:
        rc_json_text(json, recount_value_text(value));
        break;
    case RECOUNT_LITERALS:
    case RECOUNT_LIST:
        write_array(json, value, names);
        break;
    case RECOUNT_RECORD:
        put(json, '{');
        rc_json_fields(json, value, names);
        put(json, '}');
        break;
    }
}
