/* What the names in a model's constraints stand for: a feature, its value, or one of its attributes. */
#include "base/suggest.h"
#include "base/text.h"
#include "format/model/model.h"

#include <string.h>

enum { MOST_SUGGESTIONS = 10, FIRST_COMBINING_ACCENT = 0x300, LAST_COMBINING_ACCENT = 0x36F };

static bool has_combining_accent(rc_slice name) {
    for (size_t at = 0; at < name.size; at++) {
        uint32_t code = 0;
        rc_utf8_read(name.start + at, name.size - at, &code);
        if (code >= FIRST_COMBINING_ACCENT && code <= LAST_COMBINING_ACCENT)
            return true;
    }
    return false;
}

static const char *terminated(const rc_model *model, rc_slice text) {
    return rc_duplicate_text(model->reading->scratch, text.start, text.size);
}

static void report_unknown(const rc_model *model, rc_slice place, rc_slice name) {
    rc_reading *reading = model->reading;
    rc_suggestion nearest = rc_suggestion_for(name.start, name.size);
    for (int32_t i = 1; reading->errors < MOST_SUGGESTIONS && i <= (int32_t)model->features.size; i++)
        rc_suggestion_offer(&nearest, terminated(model, rc_model_name(model, i)));
    rc_slice best = rc_slice_of(nearest.best ? nearest.best : "");
    const char *hint = "";
    if (has_combining_accent(name) || has_combining_accent(best))
        hint = "; an accent may be stored apart from its letter in one spelling only, so normalise the file "
               "to NFC";
    else if (nearest.best)
        hint = rc_format(reading->scratch, "; did you mean \"%s\"?", rc_reading_excerpt(reading, best));
    rc_reading_error(reading, RECOUNT_ERROR_FORMAT, place, "there is no feature \"%s\"%s",
                     rc_reading_excerpt(reading, name), hint);
}

/* A quoted name may have dots of its own, so each is tried, from the last. Returns the feature, or 0. */
static int32_t find_owner(const rc_model *model, rc_slice name, rc_slice *key) {
    for (const char *dot = rc_slice_end(name);
         (dot = memrchr(name.start, '.', (size_t)(dot - name.start)));) {
        int32_t feature = rc_model_find(model, rc_slice_between(name.start, dot));
        *key = rc_slice_between(dot + 1, rc_slice_end(name));
        if (feature != 0)
            return feature;
    }
    return 0;
}

static void link_attribute(const rc_model *model, rc_node *node, rc_slice name) {
    rc_reading *reading = model->reading;
    rc_slice key = {0};
    int32_t owner = find_owner(model, name, &key);
    node->attribute = owner != 0 ? rc_model_find_attribute(model, owner, key) : 0;
    if (node->attribute != 0 && node->kind == RC_NODE_VALUE)
        node->feature = owner;
    else if (node->attribute != 0)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, node->place,
                         "the attribute \"%s\" is no condition; compare it with a value",
                         rc_reading_excerpt(reading, name));
    else if (owner != 0 && node->kind == RC_NODE_VALUE)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, node->place,
                         "the feature \"%s\" has no attribute \"%s\" with a number or a string",
                         rc_reading_excerpt(reading, rc_model_name(model, owner)),
                         rc_reading_excerpt(reading, key));
    else
        report_unknown(model, node->place, name);
}

void rc_model_link(rc_model *model) {
    for (size_t i = 0; i < model->nodes.size; i++) {
        rc_node *node = &model->nodes.items[i];
        if ((node->kind != RC_NODE_FEATURE && node->kind != RC_NODE_VALUE) || node->feature != 0)
            continue;
        node->feature = model->named.items[node->symbol];
        if (node->feature == 0)
            link_attribute(model, node, model->symbols.texts.items[node->symbol]);
    }
}
