#include "session/history.h"

#include "base/error.h"
#include "formula/edit.h"
#include "session/census.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* At least this much is kept, and at most about twice as much. */
enum { KEPT_EDITS = 1000, KEPT_WORDS = 1 << 18 };

/* The steps of all edits lie in one stack of words. Each is its payload and then these three, so that they
 * can be read from the newest. The payload is literals, a projection's runs, or the bytes of an old name or
 * weight. */
enum { STEP_SIZE, STEP_NUMBER, STEP_KIND, STEP_TAIL };

typedef enum effect { EDITS, OPENS_SCOPE, CLOSES_SCOPES, IS_FINAL } effect;

typedef struct edit {
    effect effect;
    size_t start;      /* of its steps */
    size_t scopes;     /* that are open after it */
    int32_t variables; /* before it, like the next two */
    size_t constants, statements;
} edit;

struct rc_history {
    rc_pool *pool;
    RC_VECTOR(edit) edits;
    rc_i32s words;
    size_t committed, accepted; /* words */
    edit open;
    effect noted;
};

rc_history *rc_history_new(rc_pool *pool) {
    rc_history *history = rc_new(pool, rc_history, 1);
    history->pool = pool;
    return history;
}

/* ---- Recording */

void rc_history_start(rc_history *history, const rc_formula *formula) {
    rc_reserve(history->pool, history->edits, history->edits.size + 1);
    history->accepted = history->committed;
    history->open = (edit){.start = history->committed,
                           .variables = rc_formula_variables(formula),
                           .statements = rc_formula_statements(formula)->entries.size};
    (void)rc_formula_constants(formula, &history->open.constants);
}

static void put_step(rc_history *history, rc_change_kind kind, int32_t number, const int32_t *payload,
                     size_t size) {
    if (history->words.size - history->open.start + size > KEPT_WORDS)
        history->noted = IS_FINAL;
    if (history->noted == IS_FINAL)
        return;
    int32_t tail[STEP_TAIL] = {(int32_t)size, number, (int32_t)kind};
    rc_append(history->pool, history->words, payload, size);
    rc_append(history->pool, history->words, tail, STEP_TAIL);
}

/* NULL has no payload, and a text at least its last 0. */
static void put_text_step(rc_history *history, rc_change_kind kind, int32_t number, const char *text) {
    size_t size = text ? strlen(text) / sizeof(int32_t) + 1 : 0;
    int32_t *payload = rc_new(history->pool, int32_t, size + 1);
    if (text)
        memcpy(payload, text, strlen(text) + 1);
    put_step(history, kind, number, payload, size);
    rc_free(payload);
}

static void note_weight(rc_history *history, int32_t literal, mpq_srcptr old) {
    char *digits = NULL;
    if (old) {
        digits = rc_new(history->pool, char,
                        mpz_sizeinbase(mpq_numref(old), 16) + mpz_sizeinbase(mpq_denref(old), 16) + 3);
        mpq_get_str(digits, 16, old);
    }
    put_text_step(history, RC_CHANGE_WEIGHT, literal, digits);
    rc_free(digits);
}

static void note_projection(rc_history *history, const rc_formula *formula) {
    const rc_ranges *old = rc_formula_projection(formula);
    int32_t *runs = rc_new(history->pool, int32_t, 2 * old->size + 1);
    for (size_t i = 0; i < 2 * old->size; i++)
        runs[i] = (int32_t)(i % 2 == 0 ? old->items[i / 2].first : old->items[i / 2].end);
    put_step(history, RC_CHANGE_PROJECT, rc_formula_has_projection(formula), runs, 2 * old->size);
    rc_free(runs);
}

/* Its names and constants are those of new variables, and go with them. */
static void note_extension(rc_history *history, const rc_source *source) {
    put_step(history, RC_CHANGE_ADD, 0, source->clauses.items, source->clauses.size);
    if (source->xors.size > 0 || source->weights.size > 0)
        history->noted = IS_FINAL;
}

static bool is_declared(const rc_formula *formula, int32_t literal) {
    return literal != 0 && llabs(literal) <= rc_formula_variables(formula);
}

void rc_history_note(rc_history *history, const rc_formula *formula, const rc_change *change) {
    history->words.size = history->accepted;
    history->noted = history->open.effect;
    int32_t number = change->number;
    switch (change->kind) {
    case RC_CHANGE_VARS:
        break;
    case RC_CHANGE_ADD:
    case RC_CHANGE_XOR:
    case RC_CHANGE_REMOVE:
        put_step(history, change->kind, 0, change->literals, change->size);
        break;
    case RC_CHANGE_NAME:
        put_text_step(history, change->kind, number,
                      number > 0 && is_declared(formula, number) ? rc_formula_name(formula, number) : NULL);
        break;
    case RC_CHANGE_WEIGHT:
        note_weight(history, number,
                    is_declared(formula, number) ? rc_formula_weight(formula, number) : NULL);
        break;
    case RC_CHANGE_PROJECT:
    case RC_CHANGE_PROJECT_ALL:
        note_projection(history, formula);
        break;
    case RC_CHANGE_EXTEND:
        note_extension(history, change->source);
        break;
    case RC_CHANGE_PUSH:
    case RC_CHANGE_POP:
        history->noted = change->kind == RC_CHANGE_PUSH ? OPENS_SCOPE : CLOSES_SCOPES;
        break;
    default:
        history->noted = IS_FINAL;
    }
}

void rc_history_accept(rc_history *history) {
    history->accepted = history->words.size;
    history->open.effect = history->noted;
}

void rc_history_drop(rc_history *history) { history->committed = rc_pop(history->edits).start; }

static void forget_oldest(rc_history *history) {
    size_t count = history->edits.size, first = count - RC_MIN(count, KEPT_EDITS);
    edit *edits = history->edits.items;
    while (first + 1 < count && history->committed - edits[first].start > KEPT_WORDS)
        first++;
    size_t gone = edits[first].start;
    history->committed -= gone;
    if (gone > 0)
        memmove(history->words.items, history->words.items + gone, history->committed * sizeof(int32_t));
    for (size_t i = first; i < count; i++) {
        edits[i - first] = edits[i];
        edits[i - first].start -= gone;
    }
    history->edits.size -= first;
}

void rc_history_commit(rc_history *history, const rc_formula *formula) {
    history->open.scopes = rc_formula_scopes(formula);
    while (history->edits.size > 0 && rc_last(history->edits).scopes > history->open.scopes)
        rc_history_drop(history);
    if (history->open.effect == CLOSES_SCOPES)
        return;
    if (history->open.effect == IS_FINAL)
        history->open.start = history->committed;
    else
        history->committed = history->accepted;
    history->edits.items[history->edits.size++] = history->open;
    if (history->edits.size > 2 * (size_t)KEPT_EDITS || history->committed > 2 * (size_t)KEPT_WORDS)
        forget_oldest(history);
}

/* ---- Undoing */

typedef struct step {
    rc_change_kind kind;
    int32_t number;
    const int32_t *payload;
    size_t size;
} step;

/* The step that ends at `*end`, which moves to its start. */
static step step_before(const rc_history *history, size_t *end) {
    const int32_t *tail = history->words.items + *end - STEP_TAIL;
    *end -= STEP_TAIL + (size_t)tail[STEP_SIZE];
    return (step){(rc_change_kind)tail[STEP_KIND], tail[STEP_NUMBER], tail - tail[STEP_SIZE],
                  (size_t)tail[STEP_SIZE]};
}

static void restore_name(rc_pool *pool, rc_source *source, step undone) {
    size_t kept = 0;
    for (size_t i = 0; i < source->names.size; i++)
        if (source->names.items[i].variable != undone.number)
            source->names.items[kept++] = source->names.items[i];
    source->names.size = kept;
    if (undone.size > 0)
        rc_push(pool, source->names, (rc_source_name){undone.number, (const char *)undone.payload});
}

static void restore_weight(rc_pool *pool, rc_source *source, step undone) {
    size_t kept = 0;
    for (size_t i = 0; i < source->weights.size; i++)
        if (source->weights.items[i].literal != undone.number)
            source->weights.items[kept++] = source->weights.items[i];
    source->weights.size = kept;
    if (undone.size == 0)
        return;
    mpq_ptr old = rc_rational_new(pool);
    (void)mpq_set_str(old, (const char *)undone.payload, 16);
    rc_push(pool, source->weights, (rc_source_weight){undone.number, old});
}

static void restore_projection(rc_pool *pool, rc_source *source, step undone) {
    source->has_projection = undone.number;
    source->projection.size = 0;
    for (size_t i = 0; source->has_projection && i < undone.size; i += 2)
        rc_ranges_add(pool, &source->projection, (uint64_t)undone.payload[i],
                      (uint64_t)undone.payload[i + 1]);
}

static void restore_constraints(rc_census *census, step undone) {
    const int32_t *at = undone.payload, *end = at + undone.size;
    if (undone.kind == RC_CHANGE_REMOVE) {
        rc_census_add(census, RC_CLAUSE, at, rc_clause_length(at, end));
        return;
    }
    for (bool more = undone.kind == RC_CHANGE_XOR || at < end; more; more = at < end) {
        size_t size = rc_clause_length(at, end);
        bool taken = rc_census_take(census, undone.kind == RC_CHANGE_XOR ? RC_XOR : RC_CLAUSE, at, size);
        assert(taken);
        (void)taken;
        at += size + 1;
    }
}

static void forget_later_variables(rc_pool *pool, rc_source *source, const edit *undone) {
    source->variables = undone->variables;
    source->constants.size = undone->constants;
    rc_ranges_remove(pool, &source->helpers, (uint64_t)undone->variables + 1, UINT64_MAX);
    size_t kept = 0;
    for (size_t i = 0; i < source->names.size; i++)
        if (source->names.items[i].variable <= undone->variables)
            source->names.items[kept++] = source->names.items[i];
    source->names.size = kept;
}

static const rc_source *formula_before(const rc_history *history, rc_pool *pool, const rc_formula *formula) {
    const edit *undone = &rc_last(history->edits);
    rc_source *source = rc_new(pool, rc_source, 1);
    rc_formula_export_attributes(pool, formula, source);
    rc_statements_add_all(pool, &source->statements, rc_formula_statements(formula));
    rc_statements_truncate(&source->statements, undone->statements);
    rc_census census = rc_census_of(pool, formula);
    for (size_t end = history->committed; end > undone->start;) {
        step next = step_before(history, &end);
        if (next.kind == RC_CHANGE_NAME)
            restore_name(pool, source, next);
        else if (next.kind == RC_CHANGE_WEIGHT)
            restore_weight(pool, source, next);
        else if (next.kind == RC_CHANGE_PROJECT)
            restore_projection(pool, source, next);
        else
            restore_constraints(&census, next);
    }
    forget_later_variables(pool, source, undone);
    for (size_t i = 0; i < census.entries.size; i++) {
        rc_constraint kept = census.entries.items[i].constraint;
        rc_i32s *list = kept.kind == RC_XOR ? &source->xors : &source->clauses;
        if (census.entries.items[i].taken)
            continue;
        rc_append(pool, *list, kept.literals, kept.size);
        rc_push(pool, *list, 0);
    }
    return source;
}

rc_change rc_history_inverse(const rc_history *history, rc_pool *pool, const rc_formula *formula) {
    if (history->edits.size == 0)
        rc_fail(RECOUNT_ERROR_ABSENT, "there is no edit to undo");
    if (rc_last(history->edits).effect == IS_FINAL)
        rc_fail(RECOUNT_ERROR_ABSENT,
                "nothing is left to undo: a load, a reset or an edit of over %d literals is final",
                KEPT_WORDS);
    if (rc_last(history->edits).effect == OPENS_SCOPE)
        return (rc_change){RC_CHANGE_POP, .scopes = 1};
    return (rc_change){RC_CHANGE_LOAD, .source = formula_before(history, pool, formula)};
}
