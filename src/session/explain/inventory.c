#include "session/explain/inventory.h"

#include "base/limits.h"
#include "format/format.h"
#include "session/census.h"
#include "session/session.h"
#include "session/value.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put_constraint(rc_pool *pool, rc_i32s *list, const int32_t *literals, size_t size) {
    rc_append(pool, *list, literals, size);
    rc_push(pool, *list, 0);
}

static void add_statement(rc_pool *pool, rc_inventory *inventory, rc_census *census, size_t index) {
    rc_statement statement = rc_statements_get(rc_formula_statements(inventory->formula), index);
    if (rc_statement_is_attribute(statement.kind))
        return;
    rc_item item = {index, RC_CLAUSE, true, inventory->literals.size, 0};
    for (const int32_t *at = statement.literals, *end = at + statement.size; at < end;) {
        size_t size = rc_clause_length(at, end);
        if (rc_census_take(census, RC_CLAUSE, at, size))
            put_constraint(pool, &inventory->literals, at, size);
        else
            item.whole = false;
        at += size + 1;
    }
    item.size = inventory->literals.size - item.first;
    if (item.whole || item.size > 0)
        rc_push(pool, inventory->items, item);
}

static bool mentions(rc_constraint constraint, const rc_ranges *variables) {
    for (uint32_t i = 0; variables->size > 0 && i < constraint.size; i++)
        if (rc_ranges_contain(variables, (uint64_t)abs(constraint.literals[i])))
            return true;
    return false;
}

rc_inventory rc_inventory_of(rc_pool *pool, const rc_formula *formula) {
    rc_inventory inventory = {.formula = formula};
    rc_pool *scratch = rc_pool_new(pool);
    rc_census census = rc_census_of(scratch, formula);
    size_t statements = rc_formula_statements(formula)->entries.size;
    rc_source attributes = {0};
    if (statements > 0)
        rc_formula_export_attributes(scratch, formula, &attributes);
    rc_reserve(pool, inventory.literals, 1);
    for (size_t i = 0; i < statements; i++)
        add_statement(pool, &inventory, &census, i);
    for (size_t i = 0; i < census.entries.size; i++) {
        rc_constraint constraint = census.entries.items[i].constraint;
        if (census.entries.items[i].taken)
            continue;
        bool defines = constraint.kind == RC_CLAUSE && mentions(constraint, &attributes.helpers);
        if (!defines)
            rc_push(pool, inventory.items,
                    (rc_item){RC_NO_STATEMENT, constraint.kind, true, inventory.literals.size,
                              constraint.size + 1});
        put_constraint(pool, defines ? &inventory.definitions : &inventory.literals, constraint.literals,
                       constraint.size);
    }
    rc_pool_free(scratch);
    return inventory;
}

static rc_statement statement_of(const rc_inventory *inventory, const rc_item *item) {
    return rc_statements_get(rc_formula_statements(inventory->formula), item->statement);
}

bool rc_item_is_tree(const rc_inventory *inventory, size_t index) {
    const rc_item *item = &inventory->items.items[index];
    return item->statement != RC_NO_STATEMENT && statement_of(inventory, item).kind == RC_STATEMENT_TREE;
}

/* ---- Records */

static void write_text(rc_pool *pool, rc_chars *out, const char *text) {
    rc_append(pool, *out, text, strlen(text));
}

static void put_plain(rc_pool *scratch, recount_value *record, const rc_inventory *inventory,
                      const rc_item *item) {
    static const struct {
        const char *kind, *joint, *empty;
    } forms[] = {[RC_CLAUSE] = {"clause", " | ", "false"},
                 [RC_XOR] = {"xor", " xor ", "false"},
                 [RC_TERM] = {"term", " & ", "true"}};
    const int32_t *literals = inventory->literals.items + item->first;
    rc_chars text = {0};
    write_text(scratch, &text, item->size == 1 ? forms[item->kind].empty : "");
    for (size_t i = 0; i + 1 < item->size; i++) {
        const char *name = rc_formula_name(inventory->formula, abs(literals[i]));
        char number[sizeof "-2147483648"];
        (void)snprintf(number, sizeof number, "%d", abs(literals[i]));
        write_text(scratch, &text, i > 0 ? forms[item->kind].joint : "");
        write_text(scratch, &text, literals[i] < 0 ? "!" : "");
        if (name)
            rc_write_uvl_name(scratch, &text, name, strlen(name));
        else
            write_text(scratch, &text, number);
    }
    rc_push(scratch, text, '\0');
    rc_put_word(record, "kind", forms[item->kind].kind);
    rc_put_text(record, "text", text.items);
    rc_put_literals(record, "literals", literals, item->size - 1);
    rc_release(text);
}

void rc_item_put(rc_pool *scratch, recount_value *list, const rc_inventory *inventory, size_t index) {
    const rc_item *item = &inventory->items.items[index];
    recount_value *record = rc_put_record(list, NULL);
    rc_put_size(record, "number", index + 1);
    if (item->statement == RC_NO_STATEMENT) {
        put_plain(scratch, record, inventory, item);
        return;
    }
    rc_statement statement = statement_of(inventory, item);
    rc_put_word(record, "kind",
                statement.kind == RC_STATEMENT_TREE        ? "tree"
                : statement.kind == RC_STATEMENT_ASSERTION ? "assert"
                                                           : "constraint");
    rc_put_text(record, "text", statement.text);
    rc_put_boolean(record, "whole", item->whole);
    if (statement.line > 0) {
        rc_put_text(record, "file", statement.origin);
        rc_put_size(record, "line", statement.line);
    }
}

static void list(recount_session *session, void *arguments) {
    const uint64_t *window = arguments;
    rc_refuse_in_group(session, "recount_list");
    rc_inventory inventory = rc_inventory_of(rc_scratch(session), session->formula);
    uint64_t total = inventory.items.size, count = RC_MIN(window[1], total);
    uint64_t first = window[0] == 0 ? total - count : RC_MIN(window[0] - 1, total);
    count = RC_MIN(count, total - first);
    if (count > RC_MAX_SAMPLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "a reply lists at most %d constraints, the limit samples",
                RC_MAX_SAMPLES);
    rc_put_size(session->result, "total", total);
    recount_value *records = rc_put_list(session->result, "constraints");
    for (uint64_t i = first; i < first + count; i++)
        rc_item_put(rc_scratch(session), records, &inventory, i);
    rc_put_size(session->result, "revision", rc_formula_revision(session->formula));
}

recount_status recount_list(recount_session *session, uint64_t first, uint64_t count,
                            recount_value **result) {
    return rc_call_for_result(session, list, (uint64_t[]){first, count}, result);
}
