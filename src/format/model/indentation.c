#include "format/model/indentation.h"

#include "base/text.h"

static size_t after(size_t columns, char blank, size_t tab) {
    return columns + (blank == '\t' ? tab - columns % tab : 1);
}

rc_indentation rc_indentation_of(const char *line) {
    rc_indentation so_far = {0};
    for (size_t size; (size = *line == ' ' || *line == '\t' ? 1 : rc_text_blank(line)) > 0; line += size)
        so_far = (rc_indentation){after(so_far.columns, *line, 8), after(so_far.with_tabs_of_4, *line, 4),
                                  after(so_far.with_tabs_of_2, *line, 2)};
    return so_far;
}

static int order_of(size_t a, size_t b) { return (a > b) - (a < b); }

void rc_indentation_check(rc_reading *reading, rc_slice place, rc_indentation line, rc_indentation above,
                          bool *warned) {
    int order = order_of(line.columns, above.columns);
    int width = order != order_of(line.with_tabs_of_4, above.with_tabs_of_4)   ? 4
                : order != order_of(line.with_tabs_of_2, above.with_tabs_of_2) ? 2
                                                                               : 0;
    if (width == 0 || *warned)
        return;
    *warned = true;
    rc_reading_warn(reading, place,
                    "tabs and spaces are mixed, so the tree depends on the width of a tab: it is read with 8 "
                    "columns, and with %d this line would stand elsewhere",
                    width);
}
