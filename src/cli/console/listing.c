#include "cli/console/listing.h"

#include "base/vector.h"
#include "proto/line/options.h"

#include <string.h>

enum { INDENT = 2, NARROWEST_TEXT = 20 };

/* Breaks at a blank. A word that is wider than the line stays whole, so that it can be copied. */
static size_t line_bytes(const char *text, size_t columns) {
    size_t size = rc_bytes_within(text, columns);
    if (!text[size])
        return size;
    const char *blank = memrchr(text, ' ', size + 1);
    return blank && blank > text ? (size_t)(blank - text) : size + strcspn(text + size, " ");
}

void rc_list_entry(rc_pool *pool, const rc_terminal *terminal, size_t columns, const char *term,
                   const char *text) {
    size_t margin = INDENT + columns, at = INDENT + rc_columns_of(term), width = rc_terminal_width(terminal);
    size_t room = width > margin + NARROWEST_TEXT ? width - margin - 1 : NARROWEST_TEXT;
    fprintf(terminal->file, "%*s", INDENT, "");
    rc_terminal_put(terminal, RC_INK_BOLD, term);
    if (at >= margin || !*text) {
        fputc('\n', terminal->file);
        at = 0;
    }
    for (; *text; at = 0) {
        size_t size = line_bytes(text, room);
        char *line = rc_duplicate_text(pool, text, size);
        fprintf(terminal->file, "%*s", (int)(margin - at), "");
        rc_terminal_put(terminal, RC_INK_PLAIN, line);
        fputc('\n', terminal->file);
        rc_free(line);
        text += size + strspn(text + size, " ");
    }
}

char *rc_option_help(rc_pool *pool, const recount_value *option) {
    const char *help = rc_text_field(option, "help");
    const recount_value *choices = recount_value_field(option, "choices");
    for (size_t i = 0; !rc_option_is_switch(option) && i < recount_value_size(choices); i++)
        help = rc_format(pool, "%s%s %s", help, i == 0 ? ":" : ",",
                         recount_value_text(recount_value_item(choices, i)));
    return rc_format(pool, "%s (default %s)", help, rc_text_field(option, "default"));
}
