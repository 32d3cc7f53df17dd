/* What a file says about its count: the competition's type, and what the preprocessor Arjun leaves behind. */
#include "base/limits.h"
#include "format/dimacs/dimacs.h"

#include <stdlib.h>
#include <string.h>

static bool mentions(rc_slice word, const char *part) {
    return memmem(word.start, word.size, part, strlen(part)) != NULL;
}

void rc_dimacs_read_task(rc_dimacs *dimacs) {
    rc_reading *reading = dimacs->reading;
    rc_slice word = rc_dimacs_word(dimacs);
    rc_task task = rc_slice_is_word(word, "wpmc") ? RC_TASK_PWMC : RC_NO_TASK;
    for (rc_task each = RC_TASK_MC; each <= RC_TASK_PWMC; each++)
        task = rc_slice_is_word(word, rc_task_word(each)) ? each : task;
    if (task == RC_NO_TASK && (word.size == 0 || rc_dimacs_word(dimacs).size > 0))
        return; /* prose, such as "c t is the time" */
    if (mentions(word, "complex") || mentions(word, "cpx")) {
        rc_reading_error(reading, RECOUNT_ERROR_UNSUPPORTED, word,
                         "the type \"%s\" asks for complex weights, which are not supported",
                         rc_reading_excerpt(reading, word));
    } else if (task == RC_NO_TASK) {
        rc_reading_warn(reading, word, "\"c t %s\" is ignored; the types are mc, pmc, wmc and pwmc",
                        rc_reading_excerpt(reading, word));
    } else if (reading->source->task == RC_NO_TASK) {
        reading->source->task = task;
        dimacs->task_place = word;
    } else if (reading->source->task != task) {
        rc_reading_warn(reading, word, "the type is already %s, and stays so",
                        rc_task_word(reading->source->task));
    }
}

typedef struct factor_reading {
    rc_pool *pool;
    rc_slice text;
    mpq_ptr value;
} factor_reading;

/* Arjun's first releases wrote 2**N. */
static void parse_factor(void *context) {
    static const char power[] = "2**";
    factor_reading *job = context;
    size_t prefix = strlen(power);
    int64_t exponent = 0;
    if (strncmp(job->text.start, power, prefix) != 0 ||
        !rc_dimacs_integer((rc_slice){job->text.start + prefix, job->text.size - prefix}, &exponent) ||
        exponent < 0) {
        job->value = rc_read_factor(job->pool, job->text.start, job->text.size);
        return;
    }
    if (exponent > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "the factor is past the limit of 2**%d", RC_MAX_VARIABLES);
    job->value = rc_rational_new(job->pool);
    mpz_setbit(mpq_numref(job->value), (mp_bitcnt_t)exponent);
}

/* A factor that cannot be read is an error, since the count would be wrong without it. */
void rc_dimacs_read_factor(rc_dimacs *dimacs, rc_slice place) {
    rc_reading *reading = dimacs->reading;
    bool by = rc_slice_is_word(rc_dimacs_word(dimacs), "by");
    factor_reading job = {reading->pool, rc_dimacs_value(dimacs), NULL};
    if (!by || job.text.size == 0) {
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, place,
                         "expected \"c MUST MULTIPLY BY\" and a number");
        return;
    }
    if (!rc_reading_attempt(reading, job.text, parse_factor, &job))
        return;
    if (!reading->source->factor) {
        reading->source->factor = job.value;
        return;
    }
    if (!mpq_equal(reading->source->factor, job.value))
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, job.text,
                         "the file already has another factor; were two files joined?");
    rc_free(job.value);
}

void rc_dimacs_read_optional(rc_dimacs *dimacs) {
    for (int64_t variable; rc_dimacs_integer(rc_dimacs_word(dimacs), &variable);)
        if (variable > 0 && variable <= RC_MAX_VARIABLES)
            rc_renumbering_add(dimacs->reading->scratch, &dimacs->optional, (int32_t)variable);
}

/* The shown variables determine those of `c p optshow`, so projecting on one adds no solution. Arjun leaves
 * weights on them, which count only in the projection. */
static void project_optional_weights(rc_dimacs *dimacs) {
    rc_source *source = dimacs->reading->source;
    for (size_t i = 0; source->has_projection && i < source->weights.size; i++) {
        int32_t variable = abs(source->weights.items[i].literal);
        if (rc_renumbering_find(&dimacs->optional, variable) != RC_UNNUMBERED)
            rc_ranges_add(dimacs->reading->pool, &source->projection, (uint64_t)variable,
                          (uint64_t)variable + 1);
    }
}

/* A preprocessor keeps the type of its input, though it always adds a projection and may use up the weights.
 */
static const char *contradiction(const rc_dimacs *dimacs) {
    const rc_source *source = dimacs->reading->source;
    bool projected = source->task == RC_TASK_PMC || source->task == RC_TASK_PWMC;
    bool weighted = source->task == RC_TASK_WMC || source->task == RC_TASK_PWMC;
    if (!weighted && source->weights.size > 0)
        return "there are no weights, but the file has some, and they are applied";
    if (source->factor || dimacs->saved)
        return NULL;
    if (!projected && source->has_projection &&
        rc_ranges_count(&source->projection) < (uint64_t)source->variables)
        return "there is no projection, but the file has one, and it is applied";
    if (projected && !source->has_projection)
        return "there is a projection, but the file has no \"c p show\" line; all variables are counted";
    if (weighted && source->weights.size == 0)
        return "there are weights, but the file has none";
    return NULL;
}

void rc_dimacs_settle_task(rc_dimacs *dimacs) {
    rc_task task = dimacs->reading->source->task;
    project_optional_weights(dimacs);
    const char *complaint = task == RC_NO_TASK ? NULL : contradiction(dimacs);
    if (complaint)
        rc_reading_warn(dimacs->reading, dimacs->task_place, "\"c t %s\" says that %s", rc_task_word(task),
                        complaint);
}
