/* Trees that are written by indenting, as in UVL and SXFM. */
#ifndef RC_FORMAT_MODEL_INDENTATION_H
#define RC_FORMAT_MODEL_INDENTATION_H

#include "format/reading.h"

/* The columns of a line's leading blanks with tabs of 8 columns, which is how it is read, and with narrower
 * ones, which is how its author may have seen it. */
typedef struct rc_indentation {
    size_t columns, with_tabs_of_4, with_tabs_of_2;
} rc_indentation;

rc_indentation rc_indentation_of(const char *line);

/* Warns at `place` if the tab's width decides which of two lines is indented further, unless `*warned`. */
void rc_indentation_check(rc_reading *reading, rc_slice place, rc_indentation line, rc_indentation above,
                          bool *warned);

#endif
