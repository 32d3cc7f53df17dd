#include "format/support.h"

#include <ftw.h>
#include <unistd.h>

rc_pool *pool;

int set_up(void **state) {
    pool = rc_pool_root();
    const char *temporary = getenv("TMPDIR");
    *state = mkdtemp(rc_format(pool, "%s/recount-format-XXXXXX", temporary ? temporary : "/tmp"));
    return *state ? chdir(*state) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int tear_down(void **state) {
    int result = chdir("/") | nftw(*state, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    rc_pool_free(pool);
    return result;
}

typedef struct request {
    const char *label;
    const void *bytes;
    size_t size;
    rc_source *source;
} request;

static void read_request(void *context) {
    const request *input = context;
    if (input->bytes)
        rc_read_bytes(pool, input->label, input->bytes, input->size, input->source);
    else
        rc_read_file(pool, input->label, input->source);
}

loaded try_to_load(const char *label, const void *bytes, size_t size) {
    loaded result = {0};
    rc_protect(read_request, &(request){label, bytes, size, &result.source}, &result.error);
    return result;
}

rc_source load(const char *text) {
    loaded result = try_to_load("input", text, strlen(text));
    if (result.error.status != RECOUNT_OK)
        fail_msg("%s\n%.900s", result.error.message, text);
    return result.source;
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}

void assert_error(const rc_error *error, recount_status status, const char *part) {
    assert_contains(error->message, part);
    if (error->status != status)
        fail_msg("\"%s\" has status %d, not %d", error->message, error->status, status);
}

void assert_refused(const char *text, recount_status status, const char *part) {
    loaded result = try_to_load("input", text, strlen(text));
    assert_error(&result.error, status, part);
}

/* Backtracking over the variables in order; a constraint is checked when its last variable is set. */
typedef struct search {
    const rc_source *source;
    bool *values;
    rc_u32s *clauses_by_last;
    int32_t fixed;
} search;

static size_t count_true(const search *state, const int32_t *literals, size_t *size) {
    size_t found = 0;
    for (*size = 0; literals[*size] != 0; ++*size)
        found += state->values[abs(literals[*size])] == (literals[*size] > 0);
    return found;
}

static bool holds_at_the_end(const search *state) {
    const rc_source *source = state->source;
    size_t size = 0;
    for (size_t at = 0; at < source->xors.size; at += size + 1)
        if (count_true(state, source->xors.items + at, &size) % 2 == 0)
            return false;
    for (size_t at = 0; source->dnf && at < source->clauses.size; at += size + 1) {
        size_t found = count_true(state, source->clauses.items + at, &size);
        if (found == size)
            return true;
    }
    return !source->dnf;
}

static uint64_t extend(const search *state, int32_t set) {
    size_t size = 0;
    const rc_u32s *complete = &state->clauses_by_last[set];
    for (size_t i = 0; i < complete->size; i++)
        if (count_true(state, state->source->clauses.items + complete->items[i], &size) == 0)
            return 0;
    if (set == state->source->variables)
        return holds_at_the_end(state);
    uint64_t found = extend(state, set + 1);
    if (set < state->fixed)
        return found;
    state->values[set + 1] ^= true;
    return found + extend(state, set + 1);
}

static search start_search(rc_pool *scratch, const rc_source *source, int32_t fixed) {
    size_t size = (size_t)source->variables + 1;
    search state = {source, rc_new(scratch, bool, size), rc_new(scratch, rc_u32s, size), fixed};
    int32_t last = 0;
    for (uint32_t at = 0, start = 0; !source->dnf && at < source->clauses.size; at++) {
        last = RC_MAX(last, abs(source->clauses.items[at]));
        if (source->clauses.items[at] == 0) {
            rc_push(scratch, state.clauses_by_last[last], start);
            start = at + 1;
            last = 0;
        }
    }
    return state;
}

static uint64_t extend_values(const search *state, uint64_t values) {
    for (int32_t i = 0; i < state->fixed; i++)
        state->values[i + 1] = values >> i & 1;
    return extend(state, 0);
}

void count_extensions(const rc_source *source, int32_t fixed, uint64_t *counts) {
    rc_pool *scratch = rc_pool_new(pool);
    search state = start_search(scratch, source, fixed);
    for (uint64_t values = 0; values >> fixed == 0; values++)
        counts[values] = extend_values(&state, values);
    rc_pool_free(scratch);
}

bool accepts(const rc_source *source, const bool *values, int32_t fixed) {
    rc_pool *scratch = rc_pool_new(pool);
    search state = start_search(scratch, source, fixed);
    memcpy(state.values + 1, values, (size_t)fixed * sizeof *values);
    uint64_t found = extend(&state, 0);
    rc_pool_free(scratch);
    assert_in_range(found, 0, 1);
    return found;
}

double count(const rc_source *source) {
    int32_t fixed = source->variables - (int32_t)rc_ranges_count(&source->helpers);
    assert_in_range(fixed, 0, 20);
    uint64_t *counts = rc_new(pool, uint64_t, (size_t)1 << fixed);
    count_extensions(source, fixed, counts);
    uint64_t shown = 0;
    for (int32_t i = 0; i < fixed; i++)
        shown |=
            (uint64_t)(!source->has_projection || rc_ranges_contain(&source->projection, (uint64_t)i + 1))
            << i;
    bool *seen = rc_new(pool, bool, (size_t)1 << fixed);
    double total = 0;
    for (uint64_t values = 0; values >> fixed == 0; values++) {
        assert_in_range(counts[values], 0, 1);
        if (counts[values] == 0 || seen[values & shown])
            continue;
        seen[values & shown] = true;
        double weight = 1;
        for (size_t i = 0; i < source->weights.size; i++) {
            rc_source_weight given = source->weights.items[i];
            uint64_t bit = UINT64_C(1) << (abs(given.literal) - 1);
            if (shown & bit && ((values & bit) != 0) == (given.literal > 0))
                weight *= mpq_get_d(given.weight);
        }
        total += weight;
    }
    return total;
}

void assert_count(const char *text, double expected) {
    rc_source source = load(text);
    double found = count(&source);
    if (found < expected * (1 - 1e-10) || found > expected * (1 + 1e-10))
        fail_msg("%.12g, not %.12g, for\n%s", found, expected, text);
}

void append_text(rc_chars *text, const char *more) {
    rc_append(pool, *text, more, strlen(more) + 1);
    text->size--;
}

const char *repeated(const char *text, size_t times) {
    rc_chars all = {0};
    append_text(&all, "");
    for (size_t i = 0; i < times; i++)
        append_text(&all, text);
    return all.items;
}

void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

const char *shared_path(const char *name) {
    const char *shared = getenv("RECOUNT_SHARED");
    if (!shared)
        skip();
    return rc_format(pool, "%s/%s", shared, name);
}
