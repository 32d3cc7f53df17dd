#include "session/query/constants.h"

#include "session/value.h"

#include <stdlib.h>

rc_constant_reader rc_constant_reader_new(rc_pool *pool, const rc_formula *formula, recount_value *result) {
    rc_constant_reader reader = {.pool = pool};
    reader.constants = rc_formula_constants(formula, &reader.count);
    if (reader.count == 0)
        return reader;
    reader.value = rc_number_new(pool);
    reader.value->kind = RC_INTEGER;
    reader.keys = rc_new(pool, const char *, reader.count);
    for (size_t i = 0; i < reader.count; i++)
        reader.keys[i] = rc_keep_text(result, reader.constants[i].name);
    return reader;
}

static int compare_variables(const void *variable, const void *literal) {
    return *(const int32_t *)variable - abs(*(const int32_t *)literal);
}

/* The literals of a constant's bits, or NULL if one is missing. */
static const int32_t *bits_of(const rc_constant *constant, const int32_t *literals, size_t size) {
    if (size < constant->width)
        return NULL;
    size_t last = constant->width - 1;
    const int32_t *bits =
        bsearch(&constant->first, literals, size - last, sizeof *literals, compare_variables);
    return bits && abs(bits[last]) == constant->first + (int32_t)last ? bits : NULL;
}

void rc_put_constants(recount_value *record, const rc_constant_reader *reader, const int32_t *literals,
                      size_t size) {
    for (size_t i = 0; i < reader->count; i++) {
        const rc_constant *constant = &reader->constants[i];
        const int32_t *bits = bits_of(constant, literals, size);
        if (!bits)
            continue;
        if (constant->boolean) {
            rc_put_boolean(record, reader->keys[i], bits[0] > 0);
            continue;
        }
        mpz_set_ui(reader->value->integer, 0);
        for (uint32_t bit = constant->width; bit-- > 0;)
            if (bits[bit] > 0)
                mpz_setbit(reader->value->integer, bit);
        char *text = rc_number_text(reader->pool, reader->value);
        rc_put_text(record, reader->keys[i], text);
        rc_free(text);
    }
}
