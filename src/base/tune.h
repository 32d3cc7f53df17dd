#include <stdio.h>
#include <stdlib.h>
#define TUNE(name, value) \
    ({ \
        static long v_ = -1; \
        if (v_ < 0) { \
            const char *e_ = getenv("T_" name); \
            v_ = e_ ? atol(e_) : (value); \
        } \
        (uint64_t) v_; \
    })
#define TRACE(...) (TUNE("V", 0) ? fprintf(stderr, __VA_ARGS__) : 0)
