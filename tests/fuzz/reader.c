/* One of the formula readers: OPENING is a start that only that format has. Whatever loads must be a
 * sound source, and the outline of the same text must agree with the load. */
#include "format/format.h"
#include "formula/edit.h"
#include "fuzz/fuzz.h"

typedef struct loading {
    rc_pool *pool;
    rc_chars text;
    rc_importer importer;
    rc_source source;
} loading;

/* A model imports the parts of the input between "@@", as a, b, ... Any other file is missing. */
static const void *import_part(void *context, const char *path, size_t *size) {
    const rc_chars *text = context;
    const char *at = text->items, *end = at + text->size;
    for (char name = 'a'; (at = memmem(at, (size_t)(end - at), "@@", 2)) && name <= 'c'; name++) {
        at += 2;
        const char *next = memmem(at, (size_t)(end - at), "@@", 2);
        *size = (size_t)((next ? next : end) - at);
        if (path[0] == name && strcmp(path + 1, ".uvl") == 0)
            return at;
    }
    return NULL;
}

static rc_input input_of(const loading *job) {
    const char *parts = strcmp(OPENING, "//") == 0 ? memmem(job->text.items, job->text.size, "@@", 2) : NULL;
    return (rc_input){"input", true, job->text.items,
                      parts ? (size_t)(parts - job->text.items) : job->text.size, .importer = &job->importer};
}

static void load(void *context) {
    loading *job = context;
    rc_read_input(job->pool, input_of(job), &job->source);
}

static void store(void *context) {
    loading *job = context;
    rc_formula_load(rc_formula_new(job->pool), &job->source);
}

static void check_literals(const rc_source *source, const int32_t *literals, size_t size) {
    PROMISE(size == 0 || literals[size - 1] == 0);
    for (size_t i = 0; i < size; i++)
        PROMISE(abs(literals[i]) <= source->variables);
}

static void check_source(const rc_source *source) {
    check_literals(source, source->clauses.items, source->clauses.size);
    check_literals(source, source->xors.items, source->xors.size);
    for (size_t i = 0; i < source->names.size; i++) {
        rc_source_name name = source->names.items[i];
        PROMISE(name.variable >= 1 && name.variable <= source->variables && *name.name && is_text(name.name));
    }
    for (size_t i = 0; i < source->weights.size; i++) {
        rc_source_weight given = source->weights.items[i];
        PROMISE(given.literal != 0 && abs(given.literal) <= source->variables && mpq_sgn(given.weight) >= 0);
    }
    for (size_t i = 0; i < source->statements.entries.size; i++) {
        rc_statement statement = rc_statements_get(&source->statements, i);
        check_literals(source, statement.literals, statement.size);
        PROMISE(is_text(statement.text) && is_text(statement.origin));
    }
    for (size_t i = 0; i < source->warnings.size; i++)
        PROMISE(is_text(source->warnings.items[i]));
}

/* Without helpers the outline's clauses are the source's. For DIMACS this pits the fast path against the
 * slow. */
static void check_outline(const rc_outline *outline, const rc_source *source) {
    size_t at = 0;
    for (size_t i = 0; i < outline->constraints.size; i++) {
        const rc_outline_constraint *part = &outline->constraints.items[i];
        check_literals(source, part->literals, part->size);
        if (source->helpers.size > 0 || strcmp(part->kind, "xor") == 0)
            continue;
        for (size_t j = 0; j < part->size; j++, at++)
            PROMISE(at < source->clauses.size && source->clauses.items[at] == part->literals[j]);
    }
    PROMISE(source->helpers.size > 0 || at == source->clauses.size);
}

static void read_both_ways(void *context) {
    const fuzz_input *input = context;
    loading job = {.pool = input->pool, .importer = {import_part, &job.text}};
    rc_append(job.pool, job.text, OPENING "\n", strlen(OPENING) + 1);
    rc_append(job.pool, job.text, input->bytes, input->size);
    rc_error error;
    bool loaded = rc_protect(load, &job, &error) == RECOUNT_OK;
    PROMISE(is_text(error.message));
    rc_outline outline = {0};
    rc_read_outline(job.pool, input_of(&job), &outline);
    bool faulty = false;
    for (size_t i = 0; i < outline.problems.size; i++) {
        PROMISE(is_text(outline.problems.items[i].message) && outline.problems.items[i].span.line >= 1);
        faulty = faulty || outline.problems.items[i].error;
    }
    PROMISE(loaded != faulty);
    if (!loaded)
        return;
    check_source(&job.source);
    check_outline(&outline, &job.source);
    PROMISE(rc_protect(store, &job, &error) == RECOUNT_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_run(read_both_ways, data, size); }
