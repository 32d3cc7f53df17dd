/* The checker is a short-lived program: any error ends it. */
#ifndef CHECKER_FAIL_H
#define CHECKER_FAIL_H

#include <stddef.h>

__attribute__((noreturn, format(printf, 1, 2))) void fail(const char *format, ...);

/* `count` zeroed items. */
void *allocate(size_t count, size_t size);

#endif
