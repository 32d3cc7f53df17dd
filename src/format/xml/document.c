#include "format/xml/document.h"

#include "base/limits.h"
#include "base/text.h"

#include <assert.h>
#include <expat.h>
#include <string.h>

/* Expat 2.9 has these two, and deprecates the narrower ones. */
#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentByteIndex64 XML_GetCurrentByteIndex
#define XML_GetCurrentByteCount64 XML_GetCurrentByteCount
#endif

/* A feature tree or a constraint that is as deep as UVL allows lies in a few more elements. */
enum { MOST_DEPTH = RC_MAX_NESTING + 4, CHUNK_BYTES = 1 << 28 };

/* A failure must not unwind through Expat, so each handler keeps its own and stops the parser. */
typedef struct parsing {
    rc_xml_document *document;
    rc_pool *scratch;
    XML_Parser expat;
    const char *start; /* of what Expat is given */
    rc_u32s open;
    rc_slice event; /* the source of the present one */
    const char *const *attributes;
    rc_slice data;
    rc_error error;
} parsing;

static void open_element(void *context) {
    parsing *job = context;
    rc_xml_document *document = job->document;
    if (job->open.size == MOST_DEPTH)
        rc_fail(RECOUNT_ERROR_LIMIT, "nesting is past the limit of %d levels", RC_MAX_NESTING);
    uint32_t index = (uint32_t)document->elements.size;
    rc_slice name = {job->event.start + 1, strcspn(job->event.start + 1, " \t\n/>")};
    rc_push(job->scratch, document->elements,
            (rc_xml_element){name, job->event, .attributes = document->words.size,
                             .text = document->characters.size});
    for (const char *const *word = job->attributes; *word; word++)
        rc_append(job->scratch, document->words, *word, strlen(*word) + 1);
    rc_push(job->scratch, document->words, '\0');
    if (job->open.size > 0) {
        rc_xml_element *parent = &document->elements.items[rc_last(job->open)];
        *(parent->last_child != 0 ? &document->elements.items[parent->last_child].next_sibling
                                  : &parent->first_child) = index;
        parent->last_child = index;
    }
    rc_push(job->scratch, job->open, index);
}

static void close_element(void *context) {
    parsing *job = context;
    rc_xml_element *element = &job->document->elements.items[rc_pop(job->open)];
    if (job->event.size > 0)
        element->whole = rc_slice_between(element->whole.start, rc_slice_end(job->event));
    element->text_end = job->document->characters.size;
}

static void add_characters(void *context) {
    parsing *job = context;
    rc_xml_document *document = job->document;
    rc_push(job->scratch, document->pieces, (rc_xml_piece){document->characters.size, job->event});
    rc_append(job->scratch, document->characters, job->data.start, job->data.size);
}

static void refuse_dtd(void *context) {
    (void)context;
    rc_fail(RECOUNT_ERROR_UNSUPPORTED, "a DTD is not supported, nor are its entities; delete the DOCTYPE");
}

static void handle(parsing *job, void (*step)(void *context)) {
    if (job->error.status != RECOUNT_OK)
        return;
    job->event = (rc_slice){job->start + XML_GetCurrentByteIndex64(job->expat),
                            (size_t)XML_GetCurrentByteCount64(job->expat)};
    if (rc_protect(step, job, &job->error) != RECOUNT_OK)
        (void)XML_StopParser(job->expat, XML_FALSE);
}

static void on_start(void *context, const XML_Char *name, const XML_Char **attributes) {
    (void)name;
    ((parsing *)context)->attributes = attributes;
    handle(context, open_element);
}

static void on_end(void *context, const XML_Char *name) {
    (void)name;
    handle(context, close_element);
}

static void on_characters(void *context, const XML_Char *text, int size) {
    ((parsing *)context)->data = (rc_slice){text, (size_t)size};
    handle(context, add_characters);
}

static void on_doctype(void *context, const XML_Char *name, const XML_Char *system, const XML_Char *public,
                       int has_subset) {
    (void)name;
    if (system || public || has_subset)
        handle(context, refuse_dtd);
}

static void report(parsing *job) {
    rc_reading *reading = job->document->reading;
    enum XML_Error code = XML_GetErrorCode(job->expat);
    if (job->error.status == RECOUNT_ERROR_MEMORY || code == XML_ERROR_NO_MEMORY)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    if (job->error.status != RECOUNT_OK) {
        rc_reading_error(reading, job->error.status, job->event, "%s", job->error.message);
        return;
    }
    const char *at = job->start + RC_MAX(XML_GetCurrentByteIndex64(job->expat), 0);
    rc_slice place = {at, strcspn(at, " \t\n>")};
    const char *cause = XML_ErrorString(code);
    if (job->open.size > 0 && (code == XML_ERROR_TAG_MISMATCH || code == XML_ERROR_NO_ELEMENTS)) {
        rc_slice open = job->document->elements.items[rc_last(job->open)].name;
        cause = rc_format(job->scratch, "the <%s> of line %u is not closed",
                          rc_reading_excerpt(reading, open), rc_reading_line(reading, open));
    }
    rc_reading_error(reading, RECOUNT_ERROR_FORMAT, place, "malformed XML: %s", cause);
}

static void release_parser(void *block) { XML_ParserFree(((parsing *)block)->expat); }

/* The text is UTF-8 by now, whatever its declaration says. */
bool rc_xml_parse(rc_xml_document *document) {
    rc_reading *reading = document->reading;
    parsing *job = rc_allocate_owner(reading->scratch, sizeof *job, release_parser);
    *job = (parsing){document, reading->scratch, XML_ParserCreate("UTF-8"),
                     .start = rc_xml_trim(rc_slice_of(reading->text)).start};
    if (!job->expat)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
    XML_SetUserData(job->expat, job);
    XML_SetElementHandler(job->expat, on_start, on_end);
    XML_SetCharacterDataHandler(job->expat, on_characters);
    XML_SetStartDoctypeDeclHandler(job->expat, on_doctype);
    (void)XML_SetParamEntityParsing(job->expat, XML_PARAM_ENTITY_PARSING_NEVER);
    const char *at = job->start, *end = rc_slice_end(rc_xml_trim(rc_slice_of(at)));
    for (size_t size = 1; size > 0; at += size) {
        size = RC_MIN((size_t)(end - at), CHUNK_BYTES);
        if (XML_Parse(job->expat, at, (int)size, size == 0) != XML_STATUS_OK) {
            report(job);
            return false;
        }
    }
    rc_free(job);
    rc_resize(reading->scratch, document->characters, document->characters.size + RC_TEXT_PADDING);
    return true;
}

/* ---- Reading the tree */

const rc_xml_element *rc_xml_first_child(const rc_xml_document *document, const rc_xml_element *element) {
    return element->first_child != 0 ? &document->elements.items[element->first_child] : NULL;
}

const rc_xml_element *rc_xml_next(const rc_xml_document *document, const rc_xml_element *element) {
    return element->next_sibling != 0 ? &document->elements.items[element->next_sibling] : NULL;
}

const char *rc_xml_attribute(const rc_xml_document *document, const rc_xml_element *element,
                             const char *key) {
    for (const char *at = document->words.items + element->attributes; *at;) {
        const char *value = at + strlen(at) + 1;
        if (strcmp(at, key) == 0)
            return value;
        at = value + strlen(value) + 1;
    }
    return NULL;
}

/* Expat tells no places inside a tag, but it has checked that this one is well formed. */
rc_slice rc_xml_attribute_place(const rc_xml_element *element, const char *key) {
    for (const char *at = rc_slice_end(element->name);;) {
        at += strspn(at, " \t\n");
        assert(*at != '>' && *at != '/');
        rc_slice found = {at, strcspn(at, " \t\n=")};
        at += strcspn(at, "\"'");
        rc_slice value = rc_slice_between(at + 1, strchr(at + 1, *at));
        if (rc_slice_equals(found, key))
            return value;
        at = rc_slice_end(value) + 1;
    }
}

rc_slice rc_xml_text(const rc_xml_document *document, const rc_xml_element *element) {
    return (rc_slice){document->characters.items + element->text, element->text_end - element->text};
}

/* The source of a character's first byte, or with `after` the end of that of a last byte. A piece whose size
 * differs from its source's is one reference, which has no places inside. */
static const char *source_of(const rc_xml_document *document, size_t offset, bool after) {
    size_t low = 0;
    for (size_t high = document->pieces.size; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(document->pieces.items[middle].start <= offset ? &low : &high) = middle;
    }
    const rc_xml_piece *piece = &document->pieces.items[low];
    size_t end =
        low + 1 < document->pieces.size ? piece[1].start : document->characters.size - RC_TEXT_PADDING;
    if (end - piece->start != piece->source.size)
        return after ? rc_slice_end(piece->source) : piece->source.start;
    return piece->source.start + (offset - piece->start) + after;
}

rc_slice rc_xml_place(const rc_xml_document *document, rc_slice text) {
    assert(text.size > 0);
    size_t offset = (size_t)(text.start - document->characters.items);
    return rc_slice_between(source_of(document, offset, false),
                            source_of(document, offset + text.size - 1, true));
}

rc_slice rc_xml_trim(rc_slice text) {
    const char *start = text.start, *end = rc_slice_end(text);
    for (size_t blank; start < end && (blank = *start == '\n' ? 1 : rc_text_blank(start)) > 0;)
        start += blank;
    for (const char *before = NULL; before != end;) {
        before = end;
        end = start + rc_text_trim(start, (size_t)(end - start));
        end -= end > start && end[-1] == '\n';
    }
    return rc_slice_between(start, end);
}

bool rc_xml_is_one_of(const rc_xml_element *element, const char *const *names) {
    while (*names && !rc_slice_equals(element->name, *names))
        names++;
    return *names != NULL;
}

void rc_xml_refuse(const rc_xml_document *document, const rc_xml_element *element,
                   const rc_xml_element *parent) {
    rc_reading *reading = document->reading;
    rc_reading_error(reading, RECOUNT_ERROR_UNSUPPORTED, element->name, "<%s> is not supported in <%s>",
                     rc_reading_excerpt(reading, element->name), rc_reading_excerpt(reading, parent->name));
}
