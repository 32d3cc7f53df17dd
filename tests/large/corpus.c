/* The small DIMACS files of the corpus in RECOUNT_SHARED, without their weights. */
#include "large/oracle.h"
#include "large/writer.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FILES = 64, LARGEST_FILE = 310, MOST_CLAUSES = 1400 };

typedef struct corpus_file {
    size_t size, shown_count;
    int32_t variables;
    int32_t literals[MOST_LITERALS / 4]; /* each clause ends with 0 */
    int32_t shown[MOST_VARIABLES];
    bool is_solved, solution[MOST_VARIABLES + 1];
} corpus_file;

static corpus_file files[MOST_FILES];
static int32_t file_count;

/* Returns false if there is no room. */
static bool read_numbers(const char *text, int32_t *numbers, size_t *size, size_t room, bool with_zeros) {
    for (char *end;; text = end) {
        long number = strtol(text, &end, 10);
        if (end == text)
            return true;
        if (*size == room || labs(number) > LARGEST_FILE)
            return false;
        if (number != 0 || with_zeros)
            numbers[(*size)++] = (int32_t)number;
    }
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool read_line(corpus_file *file, const char *text) {
    if (starts_with(text, "p cnf")) {
        char *end;
        file->variables = (int32_t)strtol(text + strlen("p cnf"), &end, 10);
        return file->variables <= LARGEST_FILE && strtol(end, NULL, 10) <= MOST_CLAUSES;
    }
    if (starts_with(text, "c ind ") || starts_with(text, "c p show "))
        return read_numbers(text + strcspn(text, "0123456789"), file->shown, &file->shown_count,
                            MOST_VARIABLES, false);
    return read_numbers(text, file->literals, &file->size, sizeof file->literals / sizeof(int32_t), true);
}

static bool read_file(corpus_file *file, const char *path) {
    FILE *stream = fopen(path, "r");
    if (!stream)
        return false;
    char *text = NULL;
    size_t room = 0;
    bool fits = true;
    *file = (corpus_file){0};
    while (fits && getline(&text, &room, stream) > 0)
        fits = read_line(file, text);
    free(text);
    fclose(stream);
    return fits && file->variables > 0;
}

static void read_corpus(const char *shared) {
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/corpus/fm/*/*.dimacs", shared);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    snprintf(pattern, sizeof pattern, "%s/corpus/*/*.cnf", shared);
    glob(pattern, GLOB_APPEND, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && file_count < MOST_FILES; i++)
        file_count += read_file(&files[file_count], found.gl_pathv[i]);
    globfree(&found);
    if (file_count == 0) {
        fprintf(stderr, "no small DIMACS file matches %s\n", pattern);
        exit(1);
    }
}

/* One variable after the other. Where the oracle gives up, the result may be no solution, which does no harm.
 */
static void solve(corpus_file *file) {
    oracle *counter = oracle_new();
    oracle_take(counter, &written()->now);
    rc_random dice = rc_random_new(1);
    int32_t chosen[MOST_VARIABLES];
    for (int32_t variable = 1; variable <= written()->now.variables; variable++) {
        int32_t *literal = &chosen[variable - 1];
        *literal = signed_at_random(&dice, variable);
        amount any;
        if (oracle_count(counter, (span){chosen, (size_t)variable}, ANY, &any) && any.value == 0)
            *literal = -*literal;
        file->solution[variable] = *literal > 0;
    }
    file->is_solved = true;
    oracle_free(counter);
}

bool write_corpus_file(writer *out) {
    const char *shared = getenv("RECOUNT_SHARED");
    if (!shared)
        return false;
    if (file_count == 0)
        read_corpus(shared);
    corpus_file *file = &files[below(out->dice, file_count)];
    emit(out, (step){VARS, .number = file->variables}, (span){0});
    for (size_t first = 0, end = 0; end < file->size; end++) {
        if (file->literals[end] == 0) {
            emit_clause(out, (span){&file->literals[first], end - first});
            first = end + 1;
        }
    }
    if (!file->is_solved)
        solve(file);
    memcpy(out->planted, file->solution, sizeof out->planted);
    out->size = out->used = file->variables;
    for (int32_t i = 0; i < MOST_VARIABLES; i++)
        out->numbers[i] = i + 1;
    out->input_count = file->shown_count > 0 ? (int32_t)file->shown_count : file->variables;
    memcpy(out->inputs, file->shown_count > 0 ? file->shown : out->numbers, sizeof out->inputs);
    return true;
}
