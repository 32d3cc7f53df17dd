/* Completion of names, and in a script of commands and options. The editor does the filtering, unless there
 * are so many names that writing them all would hold up the count. */
#include "proto/line/interpreter.h"
#include "proto/line/options.h"
#include "proto/line/text/json.h"
#include "proto/line/text/words.h"
#include "proto/lsp/views/views.h"

#include <ctype.h>
#include <string.h>

enum { KIND_VARIABLE = 6, KIND_PROPERTY = 10, KIND_KEYWORD = 14, MOST_NAMES = 300 };

typedef enum match { MATCH_START, MATCH_INSIDE, MATCH_SCATTERED, MATCH_NONE } match;

/* `label` is shown and matched, `text` inserted. */
typedef struct candidate {
    const char *label, *text, *detail;
} candidate;

typedef struct offer {
    const rc_inquiry *call;
    json_t *items, *range;
    RC_VECTOR(candidate) names;
} offer;

static void add(const offer *o, int kind, const char *label, const char *text, const char *detail) {
    json_array_append_new(o->items, json_pack("{sssiss*s{sOss}}", "label", label, "kind", kind, "detail",
                                              detail, "textEdit", "range", o->range, "newText", text));
}

static bool is_in_word(char c, rc_language language) {
    const char *marks = language == RC_SMTLIB ? "~!@$%^&*_-+=<>.?/" : language == RC_UVL ? "_." : "_";
    return (unsigned char)c > 0x7F || isalnum((unsigned char)c) || (c != '\0' && strchr(marks, c));
}

/* What has been typed of a name, with the quote that an editor has put after it. */
static rc_extent typed_at(const rc_content *content, rc_language language, size_t offset) {
    const char *bytes = content->bytes.items;
    int quote = language == RC_SMTLIB ? '|' : language == RC_FEATUREIDE || language == RC_SXFM ? '\n' : '"';
    size_t first = rc_content_line(content, rc_content_line_at(content, offset)).start, opened = SIZE_MAX;
    for (size_t at = first; at < offset; at++)
        if (bytes[at] == quote)
            opened = opened == SIZE_MAX ? at : SIZE_MAX;
    if (opened != SIZE_MAX)
        return (rc_extent){opened, offset + (bytes[offset] == quote)};
    rc_extent typed = {offset, offset};
    while (typed.start > first && is_in_word(bytes[typed.start - 1], language))
        typed.start--;
    return typed;
}

static void offer_declarations(offer *o, rc_extent typed) {
    const rc_draft *draft = o->call->draft;
    const char *bytes = draft->content.bytes.items;
    bool quoting = typed.end > typed.start && (bytes[typed.start] == '"' || bytes[typed.start] == '|');
    for (size_t i = 0; i < draft->layout->mentions.size; i++) {
        const rc_mention *named = &draft->layout->mentions.items[i];
        if (!named->declaration || !named->name || named->extent.start == typed.start)
            continue;
        const char *written = named->imported
                                  ? named->imported
                                  : rc_duplicate_text(o->call->scratch, bytes + named->extent.start,
                                                      named->extent.end - named->extent.start);
        bool is_clone =
            rc_is_feature_model(draft->layout) && strchr(named->name, '[') && !strchr(written, '[');
        const char *number = rc_format(o->call->scratch, "%d", named->variable);
        if (draft->layout->language == RC_DIMACS)
            rc_push(o->call->scratch, o->names, (candidate){named->name, number, number});
        else
            rc_push(o->call->scratch, o->names,
                    (candidate){quoting || is_clone ? written : named->name, written, NULL});
    }
}

static void offer_options(const offer *o, const char *suffix) {
    const recount_value *options = recount_value_field(rc_description(o->call->scratch), "options");
    for (size_t i = 0; i < recount_value_size(options); i++) {
        const recount_value *option = recount_value_item(options, i);
        const char *key = rc_format(o->call->scratch, "%s%s", rc_text_field(option, "name"), suffix);
        add(o, KIND_PROPERTY, key, key, rc_text_field(option, "help"));
    }
}

static void offer_script_words(offer *o, rc_extent typed) {
    const rc_content *content = &o->call->draft->content;
    size_t start = rc_content_line(content, rc_content_line_at(content, typed.start)).start;
    const rc_command *command =
        rc_line_command(content->bytes.items + start, typed.start - RC_MIN(start, typed.start));
    if (!command || command->operands == RC_OPERANDS_COMMAND) {
        for (size_t i = 0; i < rc_command_count; i++)
            add(o, KIND_KEYWORD, rc_commands[i].name, rc_commands[i].name, rc_commands[i].summary);
        return;
    }
    if (command->operands == RC_OPERANDS_OPTION || command->kind == RC_COMMAND_QUERY)
        offer_options(o, command->kind == RC_COMMAND_QUERY ? "=" : "");
    const rc_draft *named = o->call->document->named;
    bool in_uvl = command->operands == RC_OPERANDS_CONSTRAINT;
    for (size_t i = 0;
         named && (in_uvl || command->operands == RC_OPERANDS_VARIABLES) && i < named->names.size; i++) {
        rc_chars word = {0};
        if (in_uvl && rc_name_needs_quotes_in_uvl(named->names.items[i]))
            rc_json_text(&(rc_json){o->call->scratch, &word}, named->names.items[i]);
        else
            rc_literal_write(o->call->scratch, &word, 1, named->names.items[i]);
        rc_push(o->call->scratch, word, '\0');
        rc_push(o->call->scratch, o->names, (candidate){word.items, word.items, NULL});
    }
}

static match match_of(const char *label, const char *typed) {
    const char *found = strcasestr(label, typed);
    if (found)
        return found == label ? MATCH_START : MATCH_INSIDE;
    for (; *label && *typed; label++)
        typed += tolower((unsigned char)*label) == tolower((unsigned char)*typed);
    return *typed ? MATCH_NONE : MATCH_SCATTERED;
}

static void add_best_names(const offer *o, const char *typed) {
    bool all = o->names.size <= MOST_NAMES;
    size_t added = 0;
    for (match wanted = MATCH_START; wanted <= (all ? MATCH_NONE : MATCH_SCATTERED); wanted++)
        for (size_t i = 0; i < o->names.size && added < MOST_NAMES; i++) {
            const candidate *name = &o->names.items[i];
            if (match_of(name->label, typed) != wanted)
                continue;
            add(o, KIND_VARIABLE, name->label, name->text, name->detail);
            added++;
        }
}

static void release_offer(void *block) {
    json_decref(((offer *)block)->items);
    json_decref(((offer *)block)->range);
}

json_t *rc_lsp_completions(rc_inquiry *call) {
    static const char *const uvl_keywords[] = {"imports",   "features", "constraints", "cardinality",
                                               "mandatory", "optional", "alternative", "or"};
    const rc_content *content = &call->draft->content;
    const rc_layout *layout = call->draft->layout;
    size_t offset = rc_content_offset(content, json_object_get(call->params, "position"));
    if (!layout)
        return call->hurried ? json_null() : NULL;
    if (call->document->script && !call->document->named && rc_inquiry_may_wait(call, 200))
        return NULL;
    rc_extent typed = typed_at(content, layout->language, offset);
    size_t tag = strlen("<var>");
    if (layout->language == RC_FEATUREIDE &&
        (typed.start < tag || memcmp(content->bytes.items + typed.start - tag, "<var>", tag) != 0))
        return json_null();
    offer *o = rc_allocate_owner(call->scratch, sizeof *o, release_offer);
    *o = (offer){.call = call, .items = json_array(), .range = rc_content_range(content, typed)};
    if (layout->language == RC_SCRIPT)
        offer_script_words(o, typed);
    offer_declarations(o, typed);
    add_best_names(
        o, rc_duplicate_text(call->scratch, content->bytes.items + typed.start, offset - typed.start));
    for (size_t i = 0; layout->language == RC_UVL && i < RC_COUNT_OF(uvl_keywords); i++)
        add(o, KIND_KEYWORD, uvl_keywords[i], uvl_keywords[i], NULL);
    return json_pack("{sbsO}", "isIncomplete", o->names.size > MOST_NAMES, "items", o->items);
}
