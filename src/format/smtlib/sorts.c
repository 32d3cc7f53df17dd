#include "base/limits.h"
#include "format/smtlib/script.h"

rc_smt_sort rc_smt_word_sort(rc_smt_script *script, uint32_t at, uint64_t width) {
    if (width == 0)
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "needs a width of at least 1");
    if (width > RC_MAX_BIT_WIDTH)
        rc_smt_refuse(script, RECOUNT_ERROR_LIMIT, at, "is past the limit of %d bits", RC_MAX_BIT_WIDTH);
    return (rc_smt_sort){.width = (uint32_t)width};
}

static bool is_array_sort(const rc_smt_script *script, uint32_t at) {
    return rc_smt_length(script, at) == 3 && rc_smt_is(script, at + 1, "Array");
}

static rc_smt_sort read_plain_sort(rc_smt_script *script, uint32_t at) {
    if (rc_smt_is(script, at, "Bool"))
        return RC_SMT_BOOL;
    if (rc_smt_kind_at(script, at) == RC_SMT_SYMBOL && rc_smt_meaning_of(script, at)->sort != 0)
        return script->bindings.items[rc_smt_meaning_of(script, at)->sort - 1].value.sort;
    if (rc_smt_length(script, at) != 3 || !rc_smt_is(script, at + 1, "_") ||
        !rc_smt_is(script, at + 2, "BitVec"))
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at,
                      "is not a supported sort; those are Bool, (_ BitVec WIDTH) and arrays of these");
    return rc_smt_word_sort(script, at, rc_smt_number(script, at + 3));
}

static rc_smt_sort read_array_part(rc_smt_script *script, uint32_t at) {
    if (is_array_sort(script, at) || read_plain_sort(script, at).index_width > 0)
        rc_smt_refuse(script, RECOUNT_ERROR_UNSUPPORTED, at,
                      "is an array within an array, which is not supported");
    return read_plain_sort(script, at);
}

rc_smt_sort rc_smt_read_sort(rc_smt_script *script, uint32_t at) {
    if (!is_array_sort(script, at))
        return read_plain_sort(script, at);
    rc_smt_sort index = read_array_part(script, at + 2);
    rc_smt_sort element = read_array_part(script, rc_smt_next(script, at + 2));
    return (rc_smt_sort){element.width, index.width, element.boolean, index.boolean};
}

/* Boolector and Bitwuzla take a Bool and a bit-vector of one bit for each other, and so do their files. */
bool rc_smt_fits_sort(rc_smt_sort found, rc_smt_sort wanted) {
    return found.width == wanted.width && found.index_width == wanted.index_width;
}

void rc_smt_require_sort(rc_smt_script *script, uint32_t at, rc_smt_sort found, rc_smt_sort wanted) {
    if (!rc_smt_fits_sort(found, wanted))
        rc_smt_refuse(script, RECOUNT_ERROR_FORMAT, at, "is of sort %s, where %s is needed",
                      rc_smt_sort_text(script, found), rc_smt_sort_text(script, wanted));
}

const char *rc_smt_sort_text(const rc_smt_script *script, rc_smt_sort sort) {
    rc_pool *scratch = script->reading->scratch;
    if (sort.index_width > 0)
        return rc_format(scratch, "(Array %s %s)", rc_smt_sort_text(script, rc_smt_index_sort(sort)),
                         rc_smt_sort_text(script, rc_smt_element_sort(sort)));
    return sort.boolean ? "Bool" : rc_format(scratch, "(_ BitVec %u)", sort.width);
}
