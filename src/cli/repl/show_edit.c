/* What an edit left, and which names it brought in. */
#include "base/suggest.h"
#include "cli/repl/show.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_NEW_NAMES = 8 };

static bool differ_in_digits_only(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, "0123456789");
        b += strspn(b, "0123456789");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

/* An edit declares any name that it does not know, so a slip of the finger is no error. */
static void warn_of_typo(const rc_view *view, const recount_session *session, const char *name) {
    rc_suggestion suggestion = rc_suggestion_for(name, strlen(name));
    for (int32_t variable = 1; variable <= view->variables; variable++) {
        const char *known = recount_name_of(session, variable);
        if (known && !differ_in_digits_only(known, name))
            rc_suggestion_offer(&suggestion, known);
    }
    if (!suggestion.best)
        return;
    RC_SHOW(view, RC_INK_YELLOW, "warning: ");
    RC_SHOW(view, RC_INK_PLAIN, "'%s' is a new variable; did you mean '%s'?\n", name, suggestion.best);
}

static const char *new_names(const rc_view *view, const recount_session *session) {
    const char *list = "";
    int32_t variables = (int32_t)recount_size(session, RECOUNT_VARIABLES), listed = 0;
    for (int32_t variable = view->variables + 1; variable <= variables; variable++) {
        const char *name = recount_name_of(session, variable);
        if (!name)
            continue;
        if (listed++ == MOST_NEW_NAMES)
            return rc_format(view->scratch, "%s ...", list);
        warn_of_typo(view, session, name);
        list = rc_format(view->scratch, "%s %s",
                         *list ? list : "; new:", rc_show_literal(view, session, variable));
    }
    return list;
}

void rc_show_edit(rc_view *view, const rc_reply *reply) {
    static const struct {
        recount_size_kind kind;
        const char *noun;
    } parts[] = {{RECOUNT_CLAUSES, "clause"}, {RECOUNT_XORS, "xor"}, {RECOUNT_WEIGHTS, "weight"}};
    const recount_session *session = reply->session;
    rc_operands operands = reply->command->operands;
    const char *names = operands == RC_OPERANDS_VARIABLES || operands == RC_OPERANDS_CONSTRAINT
                            ? new_names(view, session)
                            : "";
    uint64_t variables = recount_size(session, RECOUNT_VARIABLES),
             projected = recount_size(session, RECOUNT_PROJECTED);
    const char *text = rc_show_amount(view, variables, "variable");
    if (projected < variables)
        text = rc_format(view->scratch, "%s (%s projected)", text,
                         rc_human_grouped(view->scratch, rc_format(view->scratch, "%" PRIu64, projected)));
    for (size_t i = 0; i < RC_COUNT_OF(parts); i++)
        if (i == 0 || recount_size(session, parts[i].kind) > 0)
            text = rc_format(view->scratch, "%s, %s", text,
                             rc_show_amount(view, recount_size(session, parts[i].kind), parts[i].noun));
    RC_SHOW(view, RC_INK_FAINT, "%s%s\n", text, names);
    /* A count of the old formula is no yardstick for one that has other variables altogether. */
    bool replaced = operands == RC_OPERANDS_PATH && variables != (uint64_t)view->variables;
    if (variables == 0 || replaced) {
        rc_free(view->last.count);
        view->last.count = NULL;
    }
}
