/* How much can a program's output tell of its secret? If the program is deterministic, at most log2 of the
 * number of different outputs: its channel capacity. That number is a count projected on the output's bits.
 *
 *     leakage PROGRAM.smt2 OUTPUT... */
#include <recount/recount.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The bits of the named constants; NULL if one is unknown or memory is short. */
static int32_t *bits_of(const recount_session *session, char **names, size_t *size) {
    int32_t *bits = NULL;
    for (*size = 0; *names; names++) {
        uint32_t width;
        int32_t first = recount_find(session, *names, &width);
        int32_t *more = first ? realloc(bits, (*size + width) * sizeof *bits) : NULL;
        if (!more) {
            fprintf(stderr, "leakage: %s: %s\n", *names, first ? "out of memory" : "no such constant");
            free(bits);
            return NULL;
        }
        bits = more;
        for (uint32_t i = 0; i < width; i++)
            bits[(*size)++] = first + (int32_t)i;
    }
    return bits;
}

static void report(const recount_value *answer) {
    const char *outputs = recount_value_text(recount_value_field(answer, "count"));
    const recount_value *logarithm = recount_value_field(answer, "log10");
    double leaked = recount_value_real(logarithm) / log10(2);
    double slack = log2(1 + recount_value_real(recount_value_field(answer, "epsilon")));
    if (!recount_value_boolean(recount_value_field(answer, "complete")))
        printf("stopped early: at least %s outputs\n",
               recount_value_text(recount_value_field(answer, "lower")));
    else if (recount_value_type(logarithm) == RECOUNT_NULL)
        printf("no output: the assertions contradict each other\n");
    else if (recount_value_boolean(recount_value_field(answer, "exact")))
        printf("%s outputs: up to %.2f bits leak\n", outputs, leaked);
    else
        printf("about %s outputs: up to %.2f bits leak (%.2f to %.2f)\n", outputs, leaked,
               fmax(leaked - slack, 0), leaked + slack);
}

static bool succeeded(const recount_session *session, recount_status status) {
    if (status != RECOUNT_OK)
        fprintf(stderr, "leakage: %s\n", recount_message(session));
    return status == RECOUNT_OK;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("Usage: leakage PROGRAM.smt2 OUTPUT...\n", stderr);
        return 2;
    }
    recount_session *session = recount_open();
    recount_value *answer = NULL;
    int32_t *observed = NULL;
    size_t size = 0;
    if (session && succeeded(session, recount_load(session, argv[1])))
        observed = bits_of(session, argv + 2, &size);
    bool counted = observed && succeeded(session, recount_project(session, observed, size)) &&
                   succeeded(session, recount_count(session, NULL, &answer));
    if (counted)
        report(answer);
    recount_value_free(answer);
    free(observed);
    recount_close(session);
    return counted ? EXIT_SUCCESS : EXIT_FAILURE;
}
