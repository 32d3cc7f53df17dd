/* An XML text as a tree of elements that know their places. Expat parses it. A DTD could pull in other files
 * or change the text, so a document that has one is refused, and there are no entities but the predefined. */
#ifndef RC_FORMAT_XML_DOCUMENT_H
#define RC_FORMAT_XML_DOCUMENT_H

#include "format/model/model.h"

typedef struct rc_xml_element {
    rc_slice name;                                  /* in the start tag */
    rc_slice whole;                                 /* from the start tag to the end tag */
    uint32_t first_child, last_child, next_sibling; /* indices; 0 for none, as the root is nobody's */
    size_t attributes;                              /* where its keys and values start in `words` */
    size_t text, text_end;                          /* in `characters` */
} rc_xml_element;

/* Character data that is contiguous in the source too. */
typedef struct rc_xml_piece {
    size_t start; /* in `characters` */
    rc_slice source;
} rc_xml_piece;

typedef struct rc_xml_document {
    rc_reading *reading;
    RC_VECTOR(rc_xml_element) elements;
    rc_chars words;      /* terminated keys and values in turn; an empty key ends those of an element */
    rc_chars characters; /* with references resolved; padded like any text */
    RC_VECTOR(rc_xml_piece) pieces;
} rc_xml_document;

/* Returns false after an error. */
bool rc_xml_parse(rc_xml_document *document);

/* Each gives NULL if there is none. */
const rc_xml_element *rc_xml_first_child(const rc_xml_document *document, const rc_xml_element *element);
const rc_xml_element *rc_xml_next(const rc_xml_document *document, const rc_xml_element *element);
const char *rc_xml_attribute(const rc_xml_document *document, const rc_xml_element *element, const char *key);

/* Where the value of an attribute that the element has is written, without its quotes. */
rc_slice rc_xml_attribute_place(const rc_xml_element *element, const char *key);

/* The character data in an element, and where a part of that is written. */
rc_slice rc_xml_text(const rc_xml_document *document, const rc_xml_element *element);
rc_slice rc_xml_place(const rc_xml_document *document, rc_slice text);

/* Without the blanks and line ends around it. */
rc_slice rc_xml_trim(rc_slice text);

/* `names` ends with NULL. */
bool rc_xml_is_one_of(const rc_xml_element *element, const char *const *names);

/* Reports that an element does not belong where it stands. */
void rc_xml_refuse(const rc_xml_document *document, const rc_xml_element *element,
                   const rc_xml_element *parent);

/* featureide.c and sxfm.c */
void rc_read_featureide(const rc_xml_document *document, rc_model *model);
void rc_read_sxfm(const rc_xml_document *document, rc_model *model);

#endif
