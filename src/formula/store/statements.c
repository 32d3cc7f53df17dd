#include "formula/store/statements.h"

#include <assert.h>
#include <string.h>

rc_statement rc_statements_get(const rc_statements *list, size_t index) {
    assert(index < list->entries.size);
    const rc_statement_entry *entry = &list->entries.items[index];
    size_t end = index + 1 < list->entries.size ? entry[1].literals : list->literals.size;
    return (rc_statement){
        entry->kind, list->texts.items + entry->text,        list->texts.items + entry->origin,
        entry->line, list->literals.items + entry->literals, end - entry->literals};
}

static void make_room(rc_pool *pool, rc_statements *list, size_t entries, size_t bytes, size_t literals) {
    rc_reserve(pool, list->entries, list->entries.size + entries);
    rc_reserve(pool, list->texts, list->texts.size + bytes);
    rc_reserve(pool, list->literals, list->literals.size + literals + 1);
}

/* Statements of one file share its name. A statement's text is the last of its bytes. */
void rc_statements_add(rc_pool *pool, rc_statements *list, rc_statement statement) {
    size_t text_size = strlen(statement.text) + 1, origin_size = strlen(statement.origin) + 1;
    make_room(pool, list, 1, text_size + origin_size, statement.size);
    size_t origin = list->entries.size > 0 ? rc_last(list->entries).origin : 0;
    if (list->entries.size == 0 || strcmp(list->texts.items + origin, statement.origin) != 0) {
        origin = list->texts.size;
        rc_append(pool, list->texts, statement.origin, origin_size);
    }
    rc_push(
        pool, list->entries,
        (rc_statement_entry){statement.kind, statement.line, list->texts.size, origin, list->literals.size});
    rc_append(pool, list->texts, statement.text, text_size);
    if (statement.size > 0)
        rc_append(pool, list->literals, statement.literals, statement.size);
}

void rc_statements_add_all(rc_pool *pool, rc_statements *list, const rc_statements *more) {
    if (more->entries.size == 0)
        return;
    make_room(pool, list, more->entries.size, more->texts.size, more->literals.size);
    for (size_t i = 0; i < more->entries.size; i++) {
        rc_statement_entry entry = more->entries.items[i];
        entry.text += list->texts.size;
        entry.origin += list->texts.size;
        entry.literals += list->literals.size;
        rc_push(pool, list->entries, entry);
    }
    rc_append(pool, list->texts, more->texts.items, more->texts.size);
    rc_append(pool, list->literals, more->literals.items, more->literals.size);
}

void rc_statements_reword(rc_pool *pool, rc_statements *list, const char *text, size_t size) {
    size_t start = rc_last(list->entries).text;
    rc_reserve(pool, list->texts, start + size + 1);
    memcpy(list->texts.items + start, text, size);
    list->texts.items[start + size] = '\0';
    list->texts.size = start + size + 1;
}

void rc_statements_truncate(rc_statements *list, size_t count) {
    if (count >= list->entries.size)
        return;
    list->literals.size = list->entries.items[count].literals;
    list->entries.size = count;
    size_t last = count > 0 ? rc_last(list->entries).text : 0;
    list->texts.size = count > 0 ? last + strlen(list->texts.items + last) + 1 : 0;
}
