#include "format/reading.h"

void rc_read_smtlib(rc_reading *reading) {
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "%s: SMT-LIB is not supported", reading->label);
}

void rc_read_assertion(rc_pool *pool, const rc_formula *formula, const char *term, rc_source *source) {
    (void)pool, (void)formula, (void)term, (void)source;
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "SMT-LIB is not supported");
}
