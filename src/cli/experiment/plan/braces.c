/* {a,b} in a pattern, which POSIX's glob does not know. */
#include "cli/experiment/plan/parts.h"

/* The next comma or closing brace that is neither escaped nor inside a further pair of braces; or NULL. */
static const char *find_end_of_choice(const char *at) {
    for (size_t depth = 0; *at; at++) {
        if (*at == '\\' && at[1])
            at++;
        else if (depth == 0 && (*at == ',' || *at == '}'))
            return at;
        else if (*at == '{')
            depth++;
        else if (*at == '}')
            depth--;
    }
    return NULL;
}

static const char *find_closing(const char *opening) {
    const char *end = opening;
    while ((end = find_end_of_choice(end + 1)) && *end == ',')
        continue;
    return end;
}

static const char *find_opening(const char *at) {
    for (; *at; at++) {
        if (*at == '\\' && at[1])
            at++;
        else if (*at == '{')
            return at;
    }
    return NULL;
}

bool rc_expand_braces(rc_pool *pool, const char *pattern, size_t most, rc_texts *patterns) {
    rc_texts pending = {0};
    rc_push(pool, pending, rc_format(pool, "%s", pattern));
    while (pending.size > 0 && pending.size + patterns->size <= most) {
        const char *next = rc_pop(pending), *opening = find_opening(next);
        const char *closing = opening ? find_closing(opening) : NULL;
        if (!closing) {
            rc_push(pool, *patterns, next);
            continue;
        }
        for (const char *before = opening, *end; before < closing; before = end) {
            end = find_end_of_choice(before + 1);
            rc_push(pool, pending,
                    rc_format(pool, "%.*s%.*s%s", (int)(opening - next), next, (int)(end - before - 1),
                              before + 1, closing + 1));
        }
        rc_free((void *)next);
    }
    return pending.size == 0;
}
