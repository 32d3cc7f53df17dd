/* What authors wrote, beside the clauses that it became: so that a formula can be listed and explained in
 * their words. Nothing that is counted depends on it. A zeroed list is empty. */
#ifndef RC_FORMULA_STORE_STATEMENTS_H
#define RC_FORMULA_STORE_STATEMENTS_H

#include "base/vector.h"

enum { RC_MOST_STATEMENT_BYTES = 2000 };

/* Journals store these letters. */
typedef enum rc_statement_kind {
    RC_STATEMENT_TREE = 't',
    RC_STATEMENT_CONSTRAINT = 'c',
    RC_STATEMENT_ASSERTION = 'a',
    /* Attributes of features: `origin` is the name, `text` the value, and the literals are those that have
       it. */
    RC_STATEMENT_NUMBER = 'n',
    RC_STATEMENT_STRING = 's'
} rc_statement_kind;

/* It borrows what it points to. */
typedef struct rc_statement {
    rc_statement_kind kind;
    const char *text;
    const char *origin; /* the file; empty for what was typed */
    uint32_t line;
    const int32_t *literals; /* its clauses, each ending with 0, without those that only define helpers */
    size_t size;
} rc_statement;

typedef struct rc_statement_entry {
    rc_statement_kind kind;
    uint32_t line;
    size_t text, origin, literals; /* where they start */
} rc_statement_entry;

typedef struct rc_statements {
    RC_VECTOR(rc_statement_entry) entries;
    rc_chars texts;
    rc_i32s literals;
} rc_statements;

static inline bool rc_statement_is_attribute(rc_statement_kind kind) {
    return kind == RC_STATEMENT_NUMBER || kind == RC_STATEMENT_STRING;
}

/* Valid until the list changes. */
rc_statement rc_statements_get(const rc_statements *list, size_t index);

/* A list whose growth failed has the statements that it had, and maybe some of the new ones. */
void rc_statements_add(rc_pool *pool, rc_statements *list, rc_statement statement);
void rc_statements_add_all(rc_pool *pool, rc_statements *list, const rc_statements *more);

/* Replaces the text of the last statement. */
void rc_statements_reword(rc_pool *pool, rc_statements *list, const char *text, size_t size);

void rc_statements_truncate(rc_statements *list, size_t count);

#endif
