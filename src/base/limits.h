/* Every limit on input. Past one comes a `limit` error; `hello` lists them from this table. */
#ifndef RC_BASE_LIMITS_H
#define RC_BASE_LIMITS_H

#include <stdint.h>

#define RC_MAX_LINE_BYTES (INT64_C(1) << 26)
#define RC_MAX_VARIABLES (INT32_C(1) << 26)
#define RC_MAX_SCOPES 1000000
#define RC_MAX_NESTING 1000      /* UVL, YAML and JSON */
#define RC_MAX_SMT_NESTING 20000 /* generated SMT-LIB nests one `let` per shared term */
#define RC_MAX_YAML_ALIASES 10000
#define RC_MAX_FILE_BYTES (INT64_C(1) << 31) /* after decompression */
#define RC_MAX_SAMPLES 1000000               /* or models or marginals in one reply; streams have no limit */
#define RC_MAX_REPLY_SIZE (1 << 29)          /* literals of its models, or digits of its marginals */
#define RC_MAX_WEIGHT_EXPONENT 100000
#define RC_MAX_BIT_WIDTH 65536
#define RC_MAX_GATES (1 << 22) /* in the encoding of one UVL or SMT-LIB text */
#define RC_MIN_EPSILON 0.001
#define RC_MIN_DELTA 1e-12

#define RC_LIMITS(X) \
    X("line_bytes", RC_MAX_LINE_BYTES) \
    X("variables", RC_MAX_VARIABLES) \
    X("scopes", RC_MAX_SCOPES) \
    X("nesting", RC_MAX_NESTING) \
    X("smt_nesting", RC_MAX_SMT_NESTING) \
    X("yaml_aliases", RC_MAX_YAML_ALIASES) \
    X("file_bytes", RC_MAX_FILE_BYTES) \
    X("samples", RC_MAX_SAMPLES) \
    X("reply_size", RC_MAX_REPLY_SIZE) \
    X("weight_exponent", RC_MAX_WEIGHT_EXPONENT) \
    X("bit_width", RC_MAX_BIT_WIDTH) \
    X("gates", RC_MAX_GATES) \
    X("min_epsilon", RC_MIN_EPSILON) \
    X("min_delta", RC_MIN_DELTA)

#endif
