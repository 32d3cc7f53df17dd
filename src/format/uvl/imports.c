/* `imports`. The line "a.b as c" stands for the file a/b.uvl beside the importing one. That model is read
 * where the tree names its root, as "c.Root", and all its names get the prefix "c.".
 *
 * An import cannot leave the folder, so a file has one path, and a cycle shows as a path that comes again. */
#include "base/limits.h"
#include "base/text.h"
#include "format/input.h"
#include "format/uvl/parser.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_IMPORTS = 10000, MOST_IMPORT_DEPTH = 100 };

static const char *excerpt(const rc_uvl_parser *parser, rc_slice text) {
    return rc_reading_excerpt(parser->reading, text);
}

/* Reads the names of the import a second time, as only the tokens tell the dots in quotes from the others. */
static const char *path_of(const rc_uvl_parser *parser, rc_slice place) {
    rc_pool *scratch = parser->reading->scratch;
    const char *slash = strrchr(parser->path, '/');
    rc_chars path = {0};
    rc_append(scratch, path, parser->path, slash ? (size_t)(slash + 1 - parser->path) : 0);
    rc_uvl_parser again = {.reading = parser->reading};
    rc_uvl_start(&again, place.start);
    rc_uvl_advance(&again);
    for (bool more = true; more;) {
        rc_slice name = rc_uvl_take_name(&again);
        if (memchr(name.start, '/', name.size) || rc_slice_equals(name, ".") || rc_slice_equals(name, ".."))
            rc_fail(RECOUNT_ERROR_FORMAT,
                    "an import names a file in or below the model's folder, with dots between the names");
        more = rc_uvl_take(&again, '.');
        rc_append(scratch, path, name.start, name.size);
        rc_append(scratch, path, more ? "/" : ".uvl", more ? 1 : sizeof ".uvl");
    }
    return path.items;
}

static const char *base_name(const char *path) { return strrchr(path, '/') ? strrchr(path, '/') + 1 : path; }

static void refuse_cycle(const rc_uvl_parser *parser, const char *path) {
    const char *chain = base_name(path);
    int depth = 0;
    for (const rc_uvl_parser *at = parser; at; at = at->outer) {
        chain = rc_format(parser->reading->scratch, "%s -> %s", base_name(at->path), chain);
        if (strcmp(at->path, path) == 0)
            rc_fail(RECOUNT_ERROR_FORMAT, "the imports form a cycle: %s", chain);
        if (++depth == MOST_IMPORT_DEPTH)
            rc_fail(RECOUNT_ERROR_LIMIT, "imports are nested past the limit of %d levels", MOST_IMPORT_DEPTH);
    }
}

/* Only a regular file, since a pipe would keep an editor waiting for ever. */
static rc_chars content_of(const rc_reading *reading, const char *path) {
    if (!reading->importer || !reading->importer->read) {
        struct stat file;
        if (stat(path, &file) != 0)
            rc_fail_on_file("import", path);
        if (!S_ISREG(file.st_mode))
            rc_fail(RECOUNT_ERROR_FILE, "cannot import %s: it is not a regular file", path);
        return rc_input_read(reading->scratch, path);
    }
    size_t size = 0;
    errno = ENOENT;
    const void *given = reading->importer->read(reading->importer->context, path, &size);
    if (!given)
        rc_fail_on_file("import", path);
    rc_chars bytes = {0};
    rc_reserve(reading->scratch, bytes, size + RC_TEXT_PADDING);
    rc_append(reading->scratch, bytes, given, size);
    return bytes;
}

typedef struct opening {
    rc_uvl_parser *parser;
    rc_uvl_import *import;
    bool guessed;
} opening;

static void open_import(void *context) {
    opening *job = context;
    rc_reading *reading = job->parser->reading;
    const char *path = job->import->path = path_of(job->parser, job->import->place);
    refuse_cycle(job->parser, path);
    if (reading->imports.size == MOST_IMPORTS)
        rc_fail(RECOUNT_ERROR_LIMIT, "the model is past the limit of %d imports", MOST_IMPORTS);
    rc_chars bytes = content_of(reading, path);
    uint64_t total = reading->size + bytes.size;
    rc_slice anchor = job->import->place;
    for (size_t i = 0; i < reading->imports.size; i++) {
        total += reading->imports.items[i].text.size;
        if (reading->imports.items[i].label == job->parser->path)
            anchor = reading->imports.items[i].anchor;
    }
    if (total > RC_MAX_FILE_BYTES)
        rc_fail(RECOUNT_ERROR_LIMIT, "with %s the model is larger than the limit of %lld bytes", path,
                (long long)RC_MAX_FILE_BYTES);
    job->guessed = rc_text_decode(reading->scratch, path, &bytes);
    rc_push(reading->scratch, reading->imports,
            (rc_imported_text){path, {bytes.items, bytes.size}, anchor, {0}});
    job->import->text = bytes.items;
}

static rc_uvl_import *find_import(const rc_uvl_parser *parser, rc_slice alias) {
    for (size_t i = 0; i < parser->imports.size; i++) {
        rc_slice known = parser->imports.items[i].alias.text;
        if (known.size == alias.size && memcmp(known.start, alias.start, alias.size) == 0)
            return &parser->imports.items[i];
    }
    return NULL;
}

bool rc_uvl_read_import(rc_uvl_parser *parser) {
    rc_uvl_import import = {0};
    if (!rc_uvl_take_reference(parser, &import.alias))
        return false;
    import.place = import.alias.place;
    if (rc_slice_is_word(parser->token, "as")) {
        rc_uvl_advance(parser);
        if (!rc_uvl_take_reference(parser, &import.alias))
            return false;
    }
    if (parser->kind != RC_UVL_LINE_END)
        return rc_uvl_expected(parser,
                               "\"as\" or the end of the line (a name with punctuation needs quotes)");
    if (find_import(parser, import.alias.text)) {
        rc_reading_error(parser->reading, RECOUNT_ERROR_FORMAT, import.alias.place,
                         "another import already has the name \"%s\"", excerpt(parser, import.alias.text));
        return false;
    }
    opening job = {parser, &import, false};
    if (rc_reading_attempt(parser->reading, import.place, open_import, &job) && job.guessed)
        rc_reading_warn(parser->reading, import.place, "%s is not UTF-8, so it was read as Windows-1252",
                        import.path);
    rc_push(parser->reading->scratch, parser->imports, import);
    return true;
}

static const char *extended(const rc_uvl_parser *parser, const char *prefix, rc_slice alias) {
    return rc_format(parser->reading->scratch, "%s%.*s.", prefix ? prefix : "", (int)alias.size, alias.start);
}

/* Returns the root. */
static int32_t read_model(const rc_uvl_parser *parser, const rc_uvl_import *import, rc_model *model,
                          int32_t group) {
    rc_uvl_parser inner = {.reading = parser->reading,
                           .model = model,
                           .path = import->path,
                           .outer = parser,
                           .prefix = extended(parser, parser->prefix, import->alias.text),
                           .spelling = extended(parser, parser->spelling, import->alias.place),
                           .root_group = group};
    rc_uvl_read_sections(&inner, import->text);
    return inner.root;
}

int32_t rc_uvl_graft(rc_uvl_parser *parser, rc_uvl_reference reference, int32_t group) {
    rc_reading *reading = parser->reading;
    rc_slice alias = rc_slice_between(reference.text.start, reference.last.start - 1);
    rc_uvl_import *import = find_import(parser, alias);
    if (!import || import->used) {
        rc_reading_error(
            reading, RECOUNT_ERROR_FORMAT, reference.place,
            import ? "the import \"%s\" is in the tree already; import the file again under another name"
                   : "there is no import \"%s\"; a name with a dot needs quotes",
            excerpt(parser, alias));
        return -1;
    }
    import->used = true;
    int32_t root = import->text ? read_model(parser, import, parser->model, group) : 0;
    if (root <= 0)
        return -1;
    uint32_t named = rc_uvl_symbol(parser, reference.text);
    rc_feature *feature = rc_model_feature(parser->model, root);
    feature->place = reference.place;
    if (feature->symbol == named)
        return root;
    rc_slice name = rc_model_name(parser->model, root);
    rc_reading_error(
        reading, RECOUNT_ERROR_FORMAT, reference.place,
        "only the root of an imported model can stand in the tree, and that is \"%s\"",
        excerpt(parser, rc_slice_between(name.start + (parser->prefix ? strlen(parser->prefix) : 0),
                                         rc_slice_end(name))));
    return root;
}

void rc_uvl_check_unused_imports(rc_uvl_parser *parser) {
    for (size_t i = 0; i < parser->imports.size; i++) {
        const rc_uvl_import *import = &parser->imports.items[i];
        if (import->used || !import->text)
            continue;
        (void)read_model(parser, import, &(rc_model){.reading = parser->reading}, -1);
        rc_reading_warn(
            parser->reading, import->place,
            "the tree does not have the root of \"%s\", so its features and constraints are left out",
            excerpt(parser, import->place));
    }
}
