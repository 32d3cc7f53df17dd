/* Code actions: deleting a redundant constraint, and showing a random solution. */
#include "proto/lsp/views/views.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { TRIGGERED_AUTOMATICALLY = 2, MOST_FIXES = 20 };

static bool is_wanted(const rc_inquiry *call, const char *kind) {
    const json_t *only = rc_member(call->params, "context", "only", NULL);
    bool wanted = !json_is_array(only);
    for (size_t i = 0; i < json_array_size(only); i++) {
        const char *asked = json_string_value(json_array_get(only, i));
        wanted |= asked && (!*asked || strcmp(asked, kind) == 0);
    }
    return wanted;
}

/* For an editor that has no plug-in and no lenses. An action of the kind "source" lights no bulb. */
static json_t *sample_action(const rc_inquiry *call) {
    const char *title = "Show a random solution";
    json_t *command = json_pack("{sssss[s]}", "title", title, "command", RC_SAMPLE_COMMAND, "arguments",
                                call->document->uri);
    return call->editor->takes_actions
               ? json_pack("{ssssso}", "title", title, "kind", "source", "command", command)
               : command;
}

/* With its lines, unless something else is written on them. */
static rc_extent with_lines(const rc_content *content, rc_extent extent) {
    const char *bytes = content->bytes.items;
    size_t first = rc_content_line_at(content, extent.start), last = rc_content_line_at(content, extent.end);
    size_t start = rc_content_line(content, first).start,
           end = extent.end + strspn(bytes + extent.end, " \t");
    if (start + strspn(bytes + start, " \t") < extent.start || end < rc_content_line(content, last).end)
        return (rc_extent){extent.start, end};
    if (last + 1 < content->starts.size)
        return (rc_extent){start, content->starts.items[last + 1]};
    return (rc_extent){first > 0 ? rc_content_line(content, first - 1).end : start, end};
}

static json_t *replacement(const rc_content *content, rc_extent extent, const char *text) {
    return json_pack("{soss}", "range", rc_content_range(content, extent), "newText", text);
}

/* Without a header that is right, the clause may be all that declares its last variable. NULL then. */
static json_t *header_edit(const rc_inquiry *call) {
    const rc_layout *layout = call->draft->layout;
    const char *bytes = call->draft->content.bytes.items, *at = bytes + layout->header.start;
    at += strspn(at, " \t");
    if ((*at | 0x20) != 'p' || layout->notes.size > 0)
        return NULL;
    char *end = NULL;
    at += strcspn(at, "0123456789");
    at += strspn(at, "0123456789");
    at += strcspn(at, "0123456789");
    uint64_t clauses = strtoull(at, &end, 10);
    if (end > bytes + layout->header.end || clauses != layout->parts.size)
        return NULL;
    return replacement(&call->draft->content, (rc_extent){(size_t)(at - bytes), (size_t)(end - bytes)},
                       rc_format(call->scratch, "%" PRIu64, clauses - 1));
}

static void add_deletion(const rc_inquiry *call, json_t *actions, const rc_note *note) {
    const rc_draft *draft = call->draft;
    const rc_layout *layout = draft->layout;
    for (size_t i = 0; i < layout->parts.size; i++)
        if (layout->parts.items[i].extent.start == note->extent.start && layout->parts.items[i].embedded)
            return;
    json_t *header = layout->language == RC_DIMACS ? header_edit(call) : NULL;
    if (layout->language == RC_DIMACS && !header)
        return;
    json_t *edits = json_pack("[o*o]", header,
                              replacement(&draft->content, with_lines(&draft->content, note->extent), ""));
    json_t *edit = call->editor->takes_versioned_edits
                       ? json_pack("{s[{s{sssI}so}]}", "documentChanges", "textDocument", "uri",
                                   call->document->uri, "version", draft->version, "edits", edits)
                       : json_pack("{s{so}}", "changes", call->document->uri, edits);
    json_array_append_new(actions,
                          json_pack("{sssss[o]sbso}", "title", "Delete this redundant constraint", "kind",
                                    "quickfix", "diagnostics", rc_diagnostic_of(call->document, note),
                                    "isPreferred", true, "edit", edit));
}

/* A cursor anywhere on a constraint's lines will do. */
static void add_deletions(const rc_inquiry *call, json_t *actions, size_t first, size_t last) {
    const rc_draft *draft = call->draft;
    for (size_t i = 0; i < draft->notes.size && json_array_size(actions) < MOST_FIXES; i++) {
        const rc_note *note = &draft->notes.items[i];
        if (strcmp(note->code, "redundant") == 0 &&
            rc_content_line_at(&draft->content, note->extent.start) <= last &&
            first <= rc_content_line_at(&draft->content, note->extent.end))
            add_deletion(call, actions, note);
    }
}

static size_t line_of(const rc_inquiry *call, const char *end) {
    const rc_content *content = &call->draft->content;
    return rc_content_line_at(content,
                              rc_content_offset(content, rc_member(call->params, "range", end, NULL)));
}

json_t *rc_lsp_actions(rc_inquiry *call) {
    bool fixes =
        call->editor->takes_actions && is_wanted(call, "quickfix") && json_object_get(call->params, "range");
    size_t first = fixes ? line_of(call, "start") : 0, last = fixes ? line_of(call, "end") : 0;
    json_t *actions = json_array();
    if (fixes)
        add_deletions(call, actions, first, last);
    if (is_wanted(call, "source") && json_integer_value(rc_member(call->params, "context", "triggerKind",
                                                                  NULL)) != TRIGGERED_AUTOMATICALLY)
        json_array_append_new(actions, sample_action(call));
    return actions;
}
