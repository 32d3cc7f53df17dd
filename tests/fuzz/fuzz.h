/* What the fuzz targets share. A target aborts when a promise is broken, whatever the build type. */
#ifndef RC_TESTS_FUZZ_H
#define RC_TESTS_FUZZ_H

#include "base/error.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PROMISE(condition) \
    ((condition) ? (void)0 \
                 : ((void)fprintf(stderr, "%s:%d: broken: %s\n", __FILE__, __LINE__, #condition), abort()))

typedef struct fuzz_input {
    rc_pool *pool;
    const char *bytes;
    size_t size;
} fuzz_input;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline bool is_text(const char *text) { return rc_utf8_is_valid(text, strlen(text)); }

/* Runs `body` on a fuzz_input. It may fail, with a message that is text. */
static inline int fuzz_run(void (*body)(void *input), const uint8_t *data, size_t size) {
    fuzz_input input = {rc_pool_root(), (const char *)data, size};
    rc_error error;
    if (rc_protect(body, &input, &error) != RECOUNT_OK)
        PROMISE(error.message[0] != '\0' && is_text(error.message));
    rc_pool_free(input.pool);
    return 0;
}

#endif
