/* Every threshold that steers the solver, the preparation, the engines and the portfolio.
 *
 * No answer's correctness may depend on a row: the testers draw each from its range, so that small formulas
 * take the paths of hard ones. `set tune.NAME VALUE` changes a row, to replay what they find. The rows are
 * no part of the interface; they come and go between releases, and a journal does not keep them. */
#ifndef RC_BASE_TUNING_H
#define RC_BASE_TUNING_H

#include <stddef.h>
#include <stdint.h>

/* Name, default, least, most. */
#define RC_TUNING(X) \
    X(poll_ticks, 32768, 16, 1 << 20) \
    X(first_search_per_literal, 70, 0, 1000) \
    X(first_search_ticks, 100000, 0, 1 << 20)

typedef struct rc_tuning {
#define RC_TUNING_MEMBER(name, preset, least, most) uint64_t name;
    RC_TUNING(RC_TUNING_MEMBER)
#undef RC_TUNING_MEMBER
} rc_tuning;

typedef struct rc_tuning_row {
    const char *name;
    size_t offset;
    uint64_t preset, least, most;
} rc_tuning_row;

enum { RC_TUNING_ROWS = sizeof(rc_tuning) / sizeof(uint64_t) };

extern const rc_tuning_row rc_tuning_rows[RC_TUNING_ROWS];
extern const rc_tuning rc_default_tuning;

/* Fails with `option` for an unknown row or a value outside its range, and then changes nothing. */
void rc_tuning_set(rc_tuning *tuning, const char *name, const char *value);

#endif
