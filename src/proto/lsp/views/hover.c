/* Hovers are plain text, so a name needs no escaping. */
#include "proto/human.h"
#include "proto/line/interpreter.h"
#include "proto/line/options.h"
#include "proto/lsp/views/views.h"
#include "proto/lsp/work/wording.h"

#include <string.h>

/* A count that takes longer than QUICK_MS is a long one, and a hover waits for nothing of its kind. */
enum { QUICK_MS = 200, PATIENCE_MS = 1000, MOST_BITS = 64 };

static const char pending[] = "counting…";

static bool should_wait(const rc_inquiry *call) {
    const rc_draft *draft = call->draft;
    if (!draft->count.answered)
        return !call->hurried && call->now < draft->born + QUICK_MS;
    return rc_inquiry_may_wait(call, draft->counted - draft->born < PATIENCE_MS ? PATIENCE_MS : QUICK_MS / 4);
}

/* Why there is no finding. */
static const char *excuse(const rc_inquiry *call) {
    const rc_question *count = &call->draft->count;
    if (call->document->script && count->answered)
        return "the script ends before this line";
    return !count->answered || count->finding.count ? pending : count->finding.brief;
}

static const char *describe_bits(rc_pool *pool, const rc_mention *mention, const recount_value *answer) {
    const char *text = "each bit is 1 in this share of the solutions, from the lowest bit up:\n";
    for (uint32_t bit = 0; bit < mention->width; bit++) {
        const char *share = rc_word_share(pool, rc_marginal_of(answer, mention->variable + (int32_t)bit));
        text = rc_format(pool, "%s%s%s", text,
                         bit == 0       ? ""
                         : bit % 8 == 0 ? ",\n"
                                        : ", ",
                         share ? share : "?");
    }
    return text;
}

static const char *describe_share(const rc_inquiry *call, const recount_value *marginal) {
    rc_pool *pool = call->scratch;
    if (!marginal)
        return "not in the projection";
    const char *share = rc_word_share(pool, marginal), *count = rc_text_field(marginal, "count");
    const char *verb = rc_is_feature_model(call->draft->layout) ? "selected" : "true";
    if (!share)
        return "there is no share, as the count is 0 or a weight is negative";
    const char *whole = call->draft->count.finding.count;
    if (!rc_boolean_field(marginal, "exact") || strlen(whole) > 15 || strpbrk(whole, ".eE"))
        return rc_format(pool, "%s in %s of the solutions", verb, share);
    return rc_format(pool, "%s in %s of the solutions (%s of %s)", verb, share, rc_human_grouped(pool, count),
                     rc_human_grouped(pool, whole));
}

static const char *describe_mention(rc_inquiry *call, rc_mention mention) {
    rc_pool *pool = call->scratch;
    mention.width = RC_MIN(mention.width, MOST_BITS);
    const rc_finding *shares = rc_inquiry_shares(call, &mention);
    const char *text = !shares          ? excuse(call)
                       : shares->detail ? shares->detail
                       : mention.width > 1
                           ? describe_bits(pool, &mention, shares->value)
                           : describe_share(call, rc_marginal_of(shares->value, mention.variable));
    return mention.name ? rc_format(pool, "%s: %s", mention.name, text)
                        : rc_format(pool, "Variable %d: %s", mention.variable, text);
}

static const char *describe_part(rc_inquiry *call, size_t part) {
    const rc_finding *figure = rc_inquiry_figure(call, part);
    if (figure)
        return figure->detail;
    return call->document->script ? excuse(call)
                                  : rc_format(call->scratch, "This constraint: %s", excuse(call));
}

static const char *describe_command(const rc_inquiry *call, rc_extent line) {
    const rc_command *command =
        rc_line_command(call->draft->content.bytes.items + line.start, line.end - line.start);
    return command ? rc_format(call->scratch, "%s\n%s", command->usage, command->summary) : NULL;
}

static void add_paragraph(rc_pool *pool, const char **text, const char *paragraph) {
    if (paragraph)
        *text = *text ? rc_format(pool, "%s\n%s", *text, paragraph) : paragraph;
}

json_t *rc_lsp_hover(rc_inquiry *call) {
    const rc_content *content = &call->draft->content;
    const rc_layout *layout = call->draft->layout;
    size_t offset = rc_content_offset(content, json_object_get(call->params, "position"));
    if (!layout)
        return rc_inquiry_may_wait(call, PATIENCE_MS) ? NULL : json_null();
    size_t line = rc_content_line_at(content, offset), part = rc_layout_part_at(layout, content, offset);
    rc_mention mention = {.extent = rc_content_line(content, line)};
    const char *text = NULL;
    if (!call->document->script && line == rc_content_line_at(content, layout->header.start)) {
        const rc_finding *count = rc_inquiry_count(call);
        text = count ? count->detail : pending;
    }
    bool named = rc_layout_mention_at(layout, content, offset, &mention);
    if (named)
        add_paragraph(call->scratch, &text, describe_mention(call, mention));
    if (part < layout->parts.size && !(named && layout->parts.items[part].kind == RC_PART_TREE))
        add_paragraph(call->scratch, &text, describe_part(call, part));
    else if (call->document->script)
        text = describe_command(call, mention.extent);
    if (call->incomplete && should_wait(call))
        return NULL;
    if (!text)
        return json_null();
    return json_pack("{s{ssso}so}", "contents", "kind", "plaintext", "value", rc_lenient_string(text),
                     "range", rc_content_range(content, mention.extent));
}
