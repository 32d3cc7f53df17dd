/* Code lenses and inlay hints: the same figures, above a line or at its end. */
#include "proto/lsp/views/views.h"
#include "proto/lsp/work/wording.h"

#include <string.h>

enum { MOST_LENSES = 10000, MOST_HINTS = 300, COUNT_PATIENCE_MS = 100, HEADER = -1 };

static const char pending[] = "counting…";

static bool has_figure(const rc_part *part) { return !rc_part_is_given(part); }

static json_t *command_of(const rc_inquiry *call, const rc_finding *finding, json_int_t index) {
    if (!finding)
        return json_pack("{ssss}", "title", call->incomplete ? pending : "no count", "command", "");
    const char *title =
        finding->failed && index == HEADER ? "no count: the text has an error" : finding->title;
    if (index != HEADER || !finding->count || strcmp(finding->count, "0") == 0)
        return json_pack("{soss}", "title", rc_lenient_string(title), "command", "");
    return json_pack("{sssss[s]}", "title", title, "command", RC_SAMPLE_COMMAND, "arguments",
                     call->document->uri);
}

/* `finding` is NULL for a lens that is left to be resolved. */
static json_t *lens_of(const rc_inquiry *call, rc_extent extent, json_int_t index,
                       const rc_finding *finding) {
    const rc_content *content = &call->draft->content;
    extent.end = RC_MIN(extent.end, rc_content_line(content, rc_content_line_at(content, extent.start)).end);
    return json_pack("{sos{sssIsI}so*}", "range", rc_content_range(content, extent), "data", "uri",
                     call->document->uri, "draft", (json_int_t)call->draft->serial, "part", index, "command",
                     finding ? command_of(call, finding, index) : NULL);
}

json_t *rc_lsp_lenses(rc_inquiry *call) {
    rc_draft *draft = call->draft;
    const rc_layout *layout = draft->layout;
    const rc_finding *count = rc_inquiry_count(call);
    if (!layout)
        return call->hurried ? json_array() : NULL;
    if (!count && rc_inquiry_may_wait(call, COUNT_PATIENCE_MS))
        return NULL;
    json_t *lenses = json_array();
    if (!call->document->script)
        json_array_append_new(lenses, lens_of(call, layout->header, HEADER, count));
    size_t figures = 0;
    for (size_t i = 0; i < layout->parts.size; i++)
        figures += has_figure(&layout->parts.items[i]);
    for (size_t i = 0; i < layout->parts.size && draft->preferences.lenses && figures <= MOST_LENSES; i++) {
        const rc_question *known = draft->figures ? draft->figures[i] : NULL;
        const rc_part *part = &layout->parts.items[i];
        if (has_figure(part))
            json_array_append_new(lenses, lens_of(call, part->extent, (json_int_t)i,
                                                  known && known->answered ? &known->finding : NULL));
    }
    return lenses;
}

json_t *rc_lsp_lens(rc_inquiry *call) {
    const rc_layout *layout = call->draft->layout;
    json_int_t index = json_integer_value(rc_member(call->params, "data", "part", NULL));
    if (!layout || index < HEADER || index >= (json_int_t)layout->parts.size)
        rc_fail(RECOUNT_ERROR_SYNTAX, "the lens is not one of this server's");
    const rc_finding *finding =
        index == HEADER ? rc_inquiry_count(call) : rc_inquiry_figure(call, (size_t)index);
    if (rc_inquiry_keeps_waiting(call, call->editor->refreshes_lenses))
        return NULL;
    json_t *lens = json_deep_copy(call->params);
    json_object_set_new(lens, "command", command_of(call, finding, index));
    return lens;
}

typedef struct hint {
    size_t offset;
    const char *label, *tooltip;
} hint;

typedef RC_VECTOR(hint) hints;

static bool ends_in(rc_extent extent, rc_extent range) {
    return range.start <= extent.end && extent.end <= range.end;
}

static void collect_shares(rc_inquiry *call, rc_extent range, hints *found) {
    const rc_layout *layout = call->draft->layout;
    for (size_t i = 0; i < layout->mentions.size; i++) {
        const rc_mention *mention = &layout->mentions.items[i];
        if (!mention->declaration || mention->imported || mention->width != 1 ||
            !ends_in(mention->extent, range))
            continue;
        const rc_finding *shares = rc_inquiry_shares(call, NULL);
        const char *share =
            shares ? rc_word_share(call->scratch, rc_marginal_of(shares->value, mention->variable)) : NULL;
        if (share)
            rc_push(call->scratch, *found,
                    (hint){mention->extent.end, share, "The share of solutions that have it"});
    }
}

static void collect_figures(rc_inquiry *call, rc_extent range, hints *found) {
    const rc_layout *layout = call->draft->layout;
    for (size_t i = 0, asked = 0; i < layout->parts.size && (asked < MOST_HINTS || call->document->script);
         i++) {
        const rc_part *part = &layout->parts.items[i];
        if (!has_figure(part) || !ends_in(part->extent, range))
            continue;
        asked++;
        const rc_finding *figure = rc_inquiry_figure(call, i);
        if (!figure || figure->failed)
            continue;
        /* Without the arrow, an answer's number would read as one more word of its query. */
        const char *label =
            call->document->script ? rc_format(call->scratch, "→ %s", figure->title) : figure->title;
        rc_push(call->scratch, *found, (hint){part->extent.end, label, figure->detail});
    }
}

json_t *rc_lsp_hints(rc_inquiry *call) {
    const rc_draft *draft = call->draft;
    const rc_content *content = &draft->content;
    rc_extent range = {rc_content_offset(content, rc_member(call->params, "range", "start", NULL)),
                       rc_content_offset(content, rc_member(call->params, "range", "end", NULL))};
    hints found = {0};
    call->incomplete = !draft->layout;
    if (draft->layout && draft->preferences.shares)
        collect_shares(call, range, &found);
    if (draft->layout && draft->preferences.hints)
        collect_figures(call, range, &found);
    if (rc_inquiry_keeps_waiting(call, call->editor->refreshes_hints))
        return NULL;
    json_t *result = json_array();
    for (size_t i = 0; i < found.size; i++)
        json_array_append_new(result, json_pack("{sosssssb}", "position",
                                                rc_content_position(content, found.items[i].offset), "label",
                                                found.items[i].label, "tooltip", found.items[i].tooltip,
                                                "paddingLeft", true));
    return result;
}
