#include "aigcount/bias.h"

#include "base/error.h"
#include "base/suggest.h"
#include "base/weight.h"

#include <stdio.h>
#include <string.h>

typedef struct reading {
    rc_pool *pool;
    const rc_aiger *circuit;
    const char *text;
    rc_bias *biases;
} reading;

static const char *fraction_text(rc_pool *pool, mpq_srcptr value) {
    size_t size = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
    return mpq_get_str(rc_new(pool, char, size), 10, value);
}

static rc_bias bias_of(rc_pool *pool, const char *chance) {
    mpq_ptr high = rc_read_weight(pool, chance, strlen(chance)), low = rc_rational_new(pool);
    mpq_set_ui(low, 1, 1);
    mpq_sub(low, low, high);
    if (mpq_sgn(low) < 0)
        rc_fail(RECOUNT_ERROR_SYNTAX, "a chance is at most 1");
    return (rc_bias){fraction_text(pool, high), fraction_text(pool, low)};
}

/* A vector's name stands for its bits: "key" for "key[0]" and "key[1]". */
static bool has_name(const rc_aiger *circuit, unsigned input, const char *name) {
    const char *own = circuit->input_names[input];
    size_t size = strlen(name);
    return own && strncmp(own, name, size) == 0 && (own[size] == '\0' || own[size] == '[');
}

/* With or without the "i" that the symbol table has before it. */
static bool has_number(const rc_aiger *circuit, unsigned input, const char *name) {
    (void)circuit;
    char digits[16];
    snprintf(digits, sizeof digits, "%u", input);
    return strcmp(name + (*name == 'i'), digits) == 0;
}

__attribute__((noreturn)) static void refuse_name(const rc_aiger *circuit, const char *name) {
    if (circuit->input_count == 0)
        rc_fail(RECOUNT_ERROR_VARIABLE, "the circuit has no inputs");
    rc_suggestion suggestion = rc_suggestion_for(name, strlen(name));
    for (unsigned i = 0; i < circuit->input_count; i++)
        rc_suggestion_offer(&suggestion, circuit->input_names[i]);
    if (suggestion.best)
        rc_fail(RECOUNT_ERROR_VARIABLE, "there is no input '%s'; did you mean '%s'?", name, suggestion.best);
    rc_fail(RECOUNT_ERROR_VARIABLE, "there is no input '%s'; their numbers are 0 to %u", name,
            circuit->input_count - 1);
}

static bool give_bias(const reading *job, bool (*matches)(const rc_aiger *, unsigned, const char *),
                      const char *name, rc_bias bias) {
    bool found = false;
    for (unsigned i = 0; i < job->circuit->input_count; i++)
        if (matches(job->circuit, i, name)) {
            job->biases[i] = bias;
            found = true;
        }
    return found;
}

static void read_one(void *context) {
    const reading *job = context;
    const char *sign = strrchr(job->text, '=');
    if (!sign)
        rc_fail(RECOUNT_ERROR_SYNTAX, "write INPUT=CHANCE, as in reset=0.01");
    const char *name = rc_duplicate_text(job->pool, job->text, (size_t)(sign - job->text));
    rc_bias bias = bias_of(job->pool, sign + 1);
    if (!give_bias(job, has_name, name, bias) && !give_bias(job, has_number, name, bias))
        refuse_name(job->circuit, name);
}

const rc_bias *rc_biases_read(rc_pool *pool, const rc_aiger *circuit, const rc_arguments *texts) {
    reading job = {pool, circuit, NULL, rc_new(pool, rc_bias, circuit->input_count)};
    for (size_t i = 0; i < texts->size; i++) {
        job.text = texts->items[i];
        rc_error error;
        if (rc_protect(read_one, &job, &error) != RECOUNT_OK)
            rc_fail(error.status, "--bias %s: %s", job.text, error.message);
    }
    return job.biases;
}
