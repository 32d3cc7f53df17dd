#include "base/yaml.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "base/text.h"

#include <errno.h>
#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <yaml.h>

/* A node with what it would cost to write its aliases out, which is what the limits are about. */
typedef struct measured {
    const rc_yaml *node;
    size_t height, aliases;
} measured;

/* An item of a search tree: an anchor, or a key of the map that is being read. */
typedef struct binding {
    const char *name;
    measured value;
} binding;

typedef struct reader {
    rc_pool *pool;
    const char *label, *text;
    yaml_parser_t parser;
    yaml_event_t event;
    void **anchors;
    size_t aliases;
} reader;

void rc_yaml_fail(const rc_yaml *node, const char *format, ...) {
    char cause[RC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    rc_fail(RECOUNT_ERROR_FORMAT, "%s:%zu:%zu: %s", node->label, node->line, node->column, cause);
}

static int compare_bindings(const void *a, const void *b) {
    return strcmp(((const binding *)a)->name, ((const binding *)b)->name);
}

static void leave_binding(void *item) { (void)item; }
static void release_tree(void *block) { tdestroy(*(void **)block, leave_binding); }

/* The binding of that name, which has no node if it is new. */
static binding *enter(rc_pool *pool, void **tree, const char *name) {
    binding *fresh = rc_new(pool, binding, 1);
    fresh->name = name;
    binding **found = tsearch(fresh, tree, compare_bindings);
    if (!found)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    return *found;
}

static rc_yaml place_of(const reader *r, yaml_mark_t mark) {
    return (rc_yaml){.label = r->label, .line = mark.line + 1, .column = mark.column + 1};
}

static rc_yaml place_at(const reader *r, const char *at) {
    yaml_mark_t mark = {0};
    for (const char *byte = r->text; byte < at; byte++) {
        mark.line += *byte == '\n';
        mark.column = *byte == '\n' ? 0 : mark.column + ((*byte & 0xC0) != 0x80);
    }
    return place_of(r, mark);
}

/* Text copied from a web page has these where YAML wants blanks, and libyaml stumbles only later. */
static void blame_no_break_space(const reader *r, size_t last_line) {
    for (const char *at = r->text; (at = strstr(at, "\u00A0")); at++)
        if (at == r->text || strchr(":- \n", at[-1])) {
            rc_yaml place = place_at(r, at);
            if (place.line <= last_line)
                rc_yaml_fail(&place, "this is a no-break space; YAML needs a plain one");
            return;
        }
}

__attribute__((noreturn)) static void fail_to_parse(const reader *r) {
    if (r->parser.error == YAML_MEMORY_ERROR)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    if (r->parser.error == YAML_READER_ERROR) {
        rc_yaml place = place_at(r, r->text + r->parser.problem_offset);
        rc_yaml_fail(&place, "%s; is the file saved as UTF-8?", r->parser.problem);
    }
    rc_yaml place = place_of(r, r->parser.problem_mark);
    blame_no_break_space(r, place.line);
    const char *next = (const char *)r->parser.buffer.pointer, *context = r->parser.context;
    if (next && *next == '\t')
        rc_yaml_fail(&place, "YAML is indented with spaces, not tabs");
    if (next && *next == '`')
        rc_yaml_fail(&place, "a backquote cannot start a text; if this is a Markdown fence, remove the line");
    if (context && strstr(context, "scanning an alias"))
        rc_yaml_fail(&place, "a text that starts with * must be in quotes, or it is an alias");
    rc_yaml_fail(&place, "%s%s%s", r->parser.problem, context ? " " : "", context ? context : "");
}

static yaml_event_type_t advance(reader *r) {
    yaml_event_delete(&r->event);
    if (!yaml_parser_parse(&r->parser, &r->event))
        fail_to_parse(r);
    return r->event.type;
}

static void check_limit(const reader *r, size_t amount, size_t most, const char *what) {
    if (amount > most)
        rc_fail(RECOUNT_ERROR_LIMIT, "%s:%zu: past the limit of %zu %s", r->label,
                r->event.start_mark.line + 1, most, what);
}

static measured read_node(reader *r, size_t depth);

static const rc_yaml *read_child(reader *r, size_t depth, measured *parent) {
    measured child = read_node(r, depth + 1);
    parent->height = RC_MAX(parent->height, child.height + 1);
    parent->aliases += child.aliases;
    return child.node;
}

static void read_scalar(reader *r, rc_yaml *node) {
    size_t size = r->event.data.scalar.length;
    node->text = rc_duplicate_text(r->pool, (const char *)r->event.data.scalar.value, size);
    if (strlen(node->text) != size)
        rc_yaml_fail(node, "a text cannot hold a zero character");
    bool nothing = size == 0 || strcmp(node->text, "~") == 0 || rc_text_is_word(node->text, size, "null");
    node->kind = nothing && r->event.data.scalar.plain_implicit ? RC_YAML_NULL : RC_YAML_SCALAR;
    yaml_scalar_style_t style = r->event.data.scalar.style;
    size_t lines = r->event.end_mark.line - r->event.start_mark.line;
    node->literal = style == YAML_LITERAL_SCALAR_STYLE;
    node->folded = style == YAML_FOLDED_SCALAR_STYLE || (style == YAML_PLAIN_SCALAR_STYLE && lines > 0);
}

static bool add_field(reader *r, rc_yaml *map, void **keys, const rc_yaml *key, const rc_yaml *value) {
    binding *seen = enter(r->pool, keys, key->text);
    if (seen->value.node)
        return false;
    seen->value.node = key;
    rc_push(r->pool, map->keys, key);
    rc_push(r->pool, map->items, value);
    return true;
}

static void merge(reader *r, rc_yaml *map, void **keys, const rc_yaml *source) {
    if (source->kind != RC_YAML_MAP && source->kind != RC_YAML_LIST)
        rc_yaml_fail(source, "`<<` takes a map or a list of maps");
    for (size_t i = 0; i < source->items.size; i++)
        if (source->kind == RC_YAML_LIST)
            merge(r, map, keys, source->items.items[i]);
        else
            add_field(r, map, keys, source->keys.items[i], source->items.items[i]);
}

static void read_map(reader *r, size_t depth, rc_yaml *map, measured *size) {
    void **keys = rc_allocate_owner(r->pool, sizeof *keys, release_tree);
    const rc_yaml *merged = NULL;
    while (advance(r) != YAML_MAPPING_END_EVENT) {
        const rc_yaml *key = read_child(r, depth, size);
        if (!key->text)
            rc_yaml_fail(key, "a key cannot be a list or a map");
        advance(r);
        const rc_yaml *value = read_child(r, depth, size);
        bool merges = strcmp(key->text, "<<") == 0;
        if (merges ? merged != NULL : !add_field(r, map, keys, key, value))
            rc_yaml_fail(key, "the key \"%s\" comes twice", key->text);
        if (merges)
            merged = value;
    }
    if (merged)
        merge(r, map, keys, merged);
    rc_free(keys);
}

static measured read_alias(reader *r, size_t depth) {
    const char *name = (const char *)r->event.data.alias.anchor;
    binding *const *anchor = tfind(&(binding){.name = name}, r->anchors, compare_bindings);
    rc_yaml place = place_of(r, r->event.start_mark);
    if (!anchor)
        rc_yaml_fail(&place, "no finished node has the anchor \"%s\"", name);
    measured named = (*anchor)->value;
    r->aliases += ++named.aliases;
    check_limit(r, r->aliases, RC_MAX_YAML_ALIASES, "aliases, counting those that aliases repeat");
    check_limit(r, depth + named.height, RC_MAX_NESTING, "levels of nesting");
    return named;
}

static const char *anchor_of(const reader *r) {
    const yaml_event_t *event = &r->event;
    const char *name =
        (const char *)(event->type == YAML_SCALAR_EVENT          ? event->data.scalar.anchor
                       : event->type == YAML_MAPPING_START_EVENT ? event->data.mapping_start.anchor
                                                                 : event->data.sequence_start.anchor);
    return name ? rc_duplicate_text(r->pool, name, strlen(name)) : NULL;
}

/* `depth` lists and maps lie around the node, which starts at the present event. */
static measured read_node(reader *r, size_t depth) {
    if (r->event.type == YAML_ALIAS_EVENT)
        return read_alias(r, depth);
    const char *anchor = anchor_of(r);
    rc_yaml *node = rc_new(r->pool, rc_yaml, 1);
    *node = place_of(r, r->event.start_mark);
    measured result = {.node = node, .height = r->event.type != YAML_SCALAR_EVENT};
    check_limit(r, depth + result.height, RC_MAX_NESTING, "levels of nesting");
    if (r->event.type == YAML_SCALAR_EVENT) {
        read_scalar(r, node);
    } else if (r->event.type == YAML_MAPPING_START_EVENT) {
        node->kind = RC_YAML_MAP;
        read_map(r, depth, node, &result);
    } else {
        node->kind = RC_YAML_LIST;
        while (advance(r) != YAML_SEQUENCE_END_EVENT)
            rc_push(r->pool, node->items, read_child(r, depth, &result));
    }
    if (anchor)
        enter(r->pool, r->anchors, anchor)->value = result;
    return result;
}

static void release_reader(void *block) {
    reader *r = block;
    yaml_event_delete(&r->event);
    yaml_parser_delete(&r->parser);
}

static const rc_yaml *read_document(reader *r) {
    advance(r);
    if (advance(r) == YAML_STREAM_END_EVENT)
        return rc_duplicate(r->pool, &(rc_yaml){.label = r->label, .line = 1, .column = 1}, 1,
                            sizeof(rc_yaml));
    advance(r);
    const rc_yaml *root = read_node(r, 0).node;
    advance(r);
    if (advance(r) != YAML_STREAM_END_EVENT) {
        rc_yaml place = place_of(r, r->event.start_mark);
        rc_yaml_fail(&place, "a second document starts here; the file must hold one");
    }
    return root;
}

const rc_yaml *rc_yaml_read(rc_pool *pool, const char *label, const void *bytes, size_t size) {
    rc_chars text = {0};
    rc_append(pool, text, bytes, size);
    rc_text_decode(pool, label, &text);
    reader *r = rc_allocate_owner(pool, sizeof *r, release_reader);
    r->pool = pool;
    r->text = text.items;
    r->label = rc_duplicate_text(pool, label, strlen(label));
    r->anchors = rc_allocate_owner(pool, sizeof *r->anchors, release_tree);
    if (!yaml_parser_initialize(&r->parser))
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    yaml_parser_set_input_string(&r->parser, (const unsigned char *)text.items, text.size);
    const rc_yaml *root = read_document(r);
    rc_free(r->anchors);
    rc_free(r);
    rc_release(text);
    return root;
}

static void release_file(void *block) {
    if (*(FILE **)block)
        (void)fclose(*(FILE **)block);
}

const rc_yaml *rc_yaml_read_file(rc_pool *pool, const char *path) {
    FILE **file = rc_allocate_owner(pool, sizeof *file, release_file);
    *file = fopen(path, "re");
    rc_chars bytes = {0};
    while (*file && !feof(*file) && !ferror(*file)) {
        rc_reserve(pool, bytes, bytes.size + BUFSIZ);
        bytes.size += fread(bytes.items + bytes.size, 1, BUFSIZ, *file);
        if (bytes.size > RC_MAX_LINE_BYTES)
            rc_fail(RECOUNT_ERROR_LIMIT, "%s: more than %lld bytes", path, (long long)RC_MAX_LINE_BYTES);
    }
    if (!*file || ferror(*file))
        rc_fail(RECOUNT_ERROR_FILE, "%s: %s", path, strerror(errno));
    rc_free(file);
    return rc_yaml_read(pool, path, bytes.items, bytes.size);
}

static void check_key(const rc_yaml *key, const char *what, const char *const *known) {
    rc_suggestion nearest = rc_suggestion_for(key->text, strlen(key->text));
    char list[RC_MESSAGE_SIZE / 2] = "";
    for (const char *const *name = known; *name; name++) {
        if (strcmp(*name, key->text) == 0)
            return;
        rc_suggestion_offer(&nearest, *name);
        size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s%s", used > 0 ? ", " : "", *name);
    }
    if (nearest.best)
        rc_yaml_fail(key, "unknown key \"%s\" in %s; did you mean \"%s\"?", key->text, what, nearest.best);
    rc_yaml_fail(key, "unknown key \"%s\" in %s; the keys are %s", key->text, what, list);
}

void rc_yaml_check_keys(const rc_yaml *map, const char *what, const char *const *known) {
    if (map->kind != RC_YAML_MAP && map->kind != RC_YAML_NULL)
        rc_yaml_fail(map, "%s must be a map, with lines such as `key: value`", what);
    for (size_t i = 0; i < map->keys.size; i++)
        check_key(map->keys.items[i], what, known);
}

const rc_yaml *rc_yaml_field(const rc_yaml *map, const char *key) {
    for (size_t i = 0; i < map->keys.size; i++)
        if (strcmp(map->keys.items[i]->text, key) == 0)
            return map->items.items[i];
    return NULL;
}

const rc_yaml *rc_yaml_list(rc_pool *pool, const rc_yaml *node, const char *what) {
    if (node->kind == RC_YAML_NULL || (node->kind == RC_YAML_LIST && node->items.size == 0))
        rc_yaml_fail(node, "%s has no value", what);
    if (node->kind == RC_YAML_LIST)
        return node;
    rc_yaml *list = rc_new(pool, rc_yaml, 1);
    *list = (rc_yaml){.kind = RC_YAML_LIST, .label = node->label, .line = node->line, .column = node->column};
    rc_push(pool, list->items, node);
    return list;
}

const char *rc_yaml_text(const rc_yaml *node, const char *what) {
    if (node->kind == RC_YAML_NULL)
        rc_yaml_fail(node, "%s has no value", what);
    if (node->kind != RC_YAML_SCALAR)
        rc_yaml_fail(node, "%s takes one value, not a %s", what, node->kind == RC_YAML_MAP ? "map" : "list");
    return node->text;
}
