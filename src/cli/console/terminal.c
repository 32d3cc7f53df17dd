#include "cli/console/terminal.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

enum { USUAL_WIDTH = 80, EIGHTHS = 8 };

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

/* From the names alone: the terminal speaks UTF-8 even if this machine lacks the locale that says so. */
static rc_charset charset_of_locale(void) {
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < RC_COUNT_OF(variables); i++) {
        const char *name = getenv(variables[i]);
        if (name && *name)
            return strcasestr(name, "UTF-8") || strcasestr(name, "UTF8") ? RC_UNICODE : RC_ASCII;
    }
    return RC_ASCII;
}

rc_terminal rc_terminal_of(FILE *file) {
    const char *kind = getenv("TERM");
    bool redraws = isatty(fileno(file)) && !(kind && strcmp(kind, "dumb") == 0);
    return (rc_terminal){file, redraws, redraws && !is_set("NO_COLOR"), charset_of_locale()};
}

size_t rc_terminal_width(const rc_terminal *terminal) {
    struct winsize size;
    if (ioctl(fileno(terminal->file), TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        return size.ws_col;
    const char *columns = getenv("COLUMNS");
    long wanted = columns ? strtol(columns, NULL, 10) : 0;
    return wanted > 0 && wanted <= UINT16_MAX ? (size_t)wanted : USUAL_WIDTH;
}

static void use_ink(const rc_terminal *terminal, rc_ink ink) {
    static const char *const codes[] = {"0", "1", "2", "31", "33", "36"};
    if (terminal->colour)
        fprintf(terminal->file, "\033[%sm", codes[ink]);
}

/* The size of the first character; a stray byte is one, and reads as `?`, as does a control character. */
static size_t read_character(const char *text, uint32_t *code) {
    size_t size = rc_utf8_read(text, strnlen(text, RC_UTF8_MAX), code);
    if (size == 0 || (*code < ' ' && *code != '\n') || (*code >= 0x7F && *code < 0xA0))
        *code = '?';
    return RC_MAX(size, 1);
}

void rc_terminal_put(const rc_terminal *terminal, rc_ink ink, const char *text) {
    if (ink != RC_INK_PLAIN)
        use_ink(terminal, ink);
    for (size_t size; *text; text += size) {
        uint32_t code;
        size = read_character(text, &code);
        if (code == '?')
            fputc('?', terminal->file);
        else
            fwrite(text, 1, size, terminal->file);
    }
    if (ink != RC_INK_PLAIN)
        use_ink(terminal, RC_INK_PLAIN);
}

void rc_terminal_gauge(const rc_terminal *terminal, size_t cells, double share) {
    static const char *const blocks[] = {"·", "▏", "▎", "▍", "▌", "▋", "▊", "▉", "█"};
    size_t left = (size_t)(RC_MIN(RC_MAX(share, 0.0), 1.0) * (double)(cells * EIGHTHS) + 0.5);
    use_ink(terminal, RC_INK_CYAN);
    for (size_t i = 0; i < cells; i++) {
        size_t filled = RC_MIN(left, EIGHTHS);
        left -= filled;
        if (terminal->charset == RC_UNICODE)
            fputs(blocks[filled], terminal->file);
        else
            fputc(2 * filled >= EIGHTHS ? '#' : '.', terminal->file);
    }
    use_ink(terminal, RC_INK_PLAIN);
}

static size_t measure(const char *text, size_t most, size_t *columns) {
    size_t bytes = 0;
    for (*columns = 0; text[bytes];) {
        uint32_t code;
        size_t size = read_character(text + bytes, &code);
        int known = wcwidth((wchar_t)code);
        size_t width = known < 0 ? 1 : (size_t)known;
        if (*columns + width > most)
            break;
        *columns += width;
        bytes += size;
    }
    return bytes;
}

size_t rc_columns_of(const char *text) {
    size_t columns;
    (void)measure(text, SIZE_MAX, &columns);
    return columns;
}

size_t rc_bytes_within(const char *text, size_t columns) { return measure(text, columns, &(size_t){0}); }

void rc_complain(const char *label, const char *text) {
    const rc_terminal errors = {.file = stderr};
    fprintf(stderr, "recount: %s", label);
    rc_terminal_put(&errors, RC_INK_PLAIN, text);
    fputc('\n', stderr);
    fflush(stderr);
}
