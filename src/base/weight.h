/* Weights and other numbers that must be read without rounding. */
#ifndef RC_BASE_WEIGHT_H
#define RC_BASE_WEIGHT_H

#include "base/number.h"

/* A decimal, scientific or fraction. Fails with `syntax`, `limit`, or if negative `unsupported`. */
mpq_ptr rc_read_weight(rc_pool *pool, const char *text, size_t size);

/* The same of either sign. */
mpq_ptr rc_read_signed_weight(rc_pool *pool, const char *text, size_t size);

#endif
