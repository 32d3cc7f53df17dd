/* The formula in force as DIMACS in the Model Counting Competition's dialect. What that cannot say goes into
 * `c recount` comments, which other counters pass over. */
#include "base/limits.h"
#include "base/text.h"
#include "format/dimacs/dimacs.h"
#include "format/output.h"
#include "formula/edit.h"

#include <string.h>

typedef struct writer {
    rc_pool *pool;
    const rc_formula *formula;
    rc_source content;
    rc_file_output *output;
} writer;

static void put(writer *file, const char *text) { rc_output_write(file->output, text, strlen(text)); }

/* With a space after it. */
static void put_number(writer *file, int64_t number) {
    char text[sizeof "-9223372036854775808"];
    char *at = text + sizeof text;
    *--at = ' ';
    uint64_t rest = (uint64_t)(number < 0 ? -number : number);
    do {
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0)
        *--at = '-';
    rc_output_write(file->output, at, (size_t)(text + sizeof text - at));
}

static bool needs_escape(char letter) {
    return (unsigned char)letter < ' ' || letter == '"' || letter == '\\';
}

/* With the line's end after it. */
static void put_name(writer *file, const char *name) {
    static const char hex[] = "0123456789ABCDEF";
    size_t size = strlen(name);
    bool quoted = rc_text_blank(name) > 0 || rc_text_trim(name, size) < size;
    for (size_t i = 0; i < size; i++)
        quoted = quoted || needs_escape(name[i]);
    put(file, quoted ? "\"" : "");
    for (const char *at = name; *at; at++) {
        if (needs_escape(*at))
            put(file, (char[]){'\\', 'x', hex[*at / 16], hex[*at % 16], '\0'});
        else
            rc_output_write(file->output, at, 1);
    }
    put(file, quoted ? "\"\n" : "\n");
}

static void put_names(writer *file) {
    for (size_t i = 0; i < file->content.names.size; i++) {
        put(file, "c ");
        put_number(file, file->content.names.items[i].variable);
        put_name(file, file->content.names.items[i].name);
    }
    const rc_constant *constants = file->content.constants.items;
    for (size_t i = 0; i < file->content.constants.size; i++) {
        put(file, "c recount constant ");
        put_number(file, constants[i].first);
        put_number(file, constants[i].first + (int64_t)constants[i].width - 1);
        put(file, constants[i].boolean ? "bool " : "bits ");
        put_name(file, constants[i].name);
    }
}

static bool is_projected(const writer *file) {
    return file->content.has_projection || file->content.helpers.size > 0;
}

static void put_projection(writer *file) {
    const rc_ranges *helpers = &file->content.helpers;
    for (size_t i = 0; i < helpers->size; i++)
        put(file, rc_format(file->pool, "c recount helpers %d %d\n", (int)helpers->items[i].first,
                            (int)helpers->items[i].end - 1));
    if (!is_projected(file))
        return;
    if (!rc_formula_has_projection(file->formula))
        put(file, "c recount project all\n");
    put(file, "c p show ");
    const rc_ranges *shown = rc_formula_projection(file->formula);
    for (size_t run = 0; run < shown->size; run++)
        for (uint64_t variable = shown->items[run].first; variable < shown->items[run].end; variable++)
            put_number(file, (int64_t)variable);
    put(file, "0\n");
}

static char *digits_of(rc_pool *pool, mpz_srcptr number) {
    return mpz_get_str(rc_new(pool, char, mpz_sizeinbase(number, 10) + 2), 10, number);
}

/* A decimal, which every counter reads, wherever one is exact; else a fraction. */
static void put_value(writer *file, mpq_srcptr weight) {
    rc_pool *pool = rc_pool_new(file->pool);
    mpz_ptr scaled = rc_integer_new(pool);
    mpz_ptr five = rc_integer_new(pool);
    mpz_set_ui(five, 5);
    size_t twos = mpz_scan1(mpq_denref(weight), 0);
    size_t fives = mpz_remove(scaled, mpq_denref(weight), five);
    if (mpz_popcount(scaled) > 1) {
        put(file, rc_format(pool, "%s/%s", digits_of(pool, mpq_numref(weight)),
                            digits_of(pool, mpq_denref(weight))));
    } else {
        size_t decimals = RC_MAX(twos, fives);
        mpz_pow_ui(scaled, five, decimals - fives);
        mpz_mul_2exp(scaled, scaled, decimals - twos);
        mpz_mul(scaled, scaled, mpq_numref(weight));
        put(file, mpz_sgn(scaled) < 0 ? "-" : "");
        mpz_abs(scaled, scaled);
        const char *digits = digits_of(pool, scaled);
        size_t size = strlen(digits);
        size_t whole = size > decimals ? size - decimals : 0;
        rc_output_write(file->output, whole > 0 ? digits : "0", RC_MAX(whole, 1));
        put(file, decimals > 0 ? "." : "");
        for (; size < decimals; size++)
            put(file, "0");
        put(file, digits + whole);
    }
    rc_pool_free(pool);
}

/* Both literals of a variable are written, as a missing one would mean 1 - w. */
static void put_weights(writer *file) {
    const rc_ranges *weighted = rc_formula_weighted(file->formula);
    for (size_t run = 0; run < weighted->size; run++) {
        for (uint64_t side = 2 * weighted->items[run].first; side < 2 * weighted->items[run].end; side++) {
            int32_t literal = (int32_t)(side / 2) * (side % 2 ? -1 : 1);
            mpq_srcptr weight = rc_formula_weight(file->formula, literal);
            put(file, "c p weight ");
            put_number(file, literal);
            if (weight)
                put_value(file, weight);
            put(file, weight ? " 0\n" : "1 0\n");
        }
    }
}

/* In digits, which Ganak and ApproxMC read, unless it is a power of two with too many for a reader. */
static void put_factor(writer *file) {
    mpq_srcptr factor = file->content.factor;
    if (!factor)
        return;
    mpz_srcptr whole = mpq_numref(factor);
    put(file, "c MUST MULTIPLY BY ");
    if (mpz_sizeinbase(whole, 10) > RC_MAX_WEIGHT_EXPONENT && mpz_popcount(whole) == 1 &&
        mpz_cmp_ui(mpq_denref(factor), 1) == 0)
        put(file, rc_format(file->pool, "2**%lu", mpz_scan1(whole, 0)));
    else
        put_value(file, factor);
    put(file, " 0\n");
}

static void put_constraints(writer *file) {
    rc_cursor cursor = rc_formula_walk(file->formula, rc_formula_constraints(file->formula));
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        /* An XOR of nothing is false, but other readers skip "x 0". */
        if (constraint.kind == RC_XOR && constraint.size > 0)
            put(file, "x");
        for (uint32_t i = 0; i < constraint.size; i++)
            put_number(file, constraint.literals[i]);
        put(file, "0\n");
    }
}

void rc_write_file(rc_pool *pool, const rc_formula *formula, const char *path) {
    writer file = {.pool = rc_pool_new(pool), .formula = formula};
    rc_formula_export_attributes(file.pool, formula, &file.content);
    file.output = rc_output_open(file.pool, path);
    put(&file, rc_format(file.pool, "c recount format %d\nc t %s%smc\np %s %d %llu\n",
                         file.content.factor ? RC_SAVED_VERSION : RC_PLAIN_SAVED_VERSION,
                         is_projected(&file) ? "p" : "", rc_formula_weighted(formula)->size > 0 ? "w" : "",
                         rc_formula_is_dnf(formula) ? "dnf" : "cnf", rc_formula_variables(formula),
                         (unsigned long long)rc_ranges_count(rc_formula_constraints(formula))));
    put_names(&file);
    put_projection(&file);
    put_weights(&file);
    put_factor(&file);
    put_constraints(&file);
    rc_output_commit(file.output);
    rc_pool_free(file.pool);
}
