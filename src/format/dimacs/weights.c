/* The three dialects of weights, which differ in what they leave unsaid:
 *
 *   competition  c p weight LITERAL W 0   the other literal, unless given, has 1 - W
 *   2020         w LITERAL W 0            a literal that is not given has 1
 *   Cachet       w VARIABLE W             the negation has 1 - W; -1 means 1 for both; no line means 1/2 */
#include "base/renumber.h"
#include "format/dimacs/dimacs.h"

#include <stdlib.h>
#include <string.h>

/* Cachet's implied weights are spelled out, so a short file must not imply very many. */
enum { FREELY_IMPLIED = 1 << 20 };

/* Nor may its exponents, spelled out in binary, be far larger than it is. */
enum { FREE_LIMBS = 1 << 20 };

typedef enum dialect { COMPETITION, LITERALS_2020, CACHET } dialect;

typedef struct weighted_variable {
    mpq_srcptr weights[2]; /* of the variable and of its negation; NULL if not given */
    rc_slice place;
} weighted_variable;

typedef struct weighing {
    rc_reading *reading;
    dialect dialect;
    rc_renumbering numbers;
    RC_VECTOR(weighted_variable) variables;
    rc_slice text; /* being read */
    mpq_srcptr value;
    size_t file_size;
    size_t limbs; /* of all values so far */
} weighing;

void rc_dimacs_read_weight(rc_dimacs *dimacs, rc_dimacs_weights *weights) {
    rc_dimacs_weight weight = {0};
    rc_slice first = rc_dimacs_word(dimacs);
    if (!rc_dimacs_literal(dimacs, first, &weight.literal))
        return;
    rc_dimacs ahead = {.at = dimacs->at};
    rc_slice value = rc_dimacs_value(&ahead);
    const char *field = rc_foreign_field(value.start, value.size);
    if (field) {
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_UNSUPPORTED, value,
                         "the weight \"%s\" is %s; %s weights are not supported",
                         rc_reading_excerpt(dimacs->reading, value), field, field);
        return;
    }
    weight.text = rc_dimacs_word(dimacs);
    rc_slice last = rc_dimacs_word(dimacs);
    if (weight.literal == 0 || weight.text.size == 0 || (last.size > 0 && !rc_slice_equals(last, "0"))) {
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_FORMAT, rc_slice_between(first.start, dimacs->at),
                         "a weight line has a literal, one weight, and perhaps a closing 0");
        return;
    }
    if (weights == &dimacs->line_weights && (weight.literal < 0 || last.size > 0))
        dimacs->literal_weights = true;
    rc_push(dimacs->reading->scratch, *weights, weight);
}

static void parse_value(void *context) {
    weighing *job = context;
    rc_slice text = job->text;
    if (job->limbs > FREE_LIMBS + 4 * job->file_size)
        rc_fail(RECOUNT_ERROR_LIMIT, "too many weights have very large exponents");
    bool unweighted = job->dialect == CACHET && *text.start == '-';
    job->value = (job->dialect == CACHET ? rc_read_weight : rc_read_signed_weight)(
        job->reading->pool, text.start + unweighted, text.size - unweighted);
    job->limbs += mpz_size(mpq_numref(job->value)) + mpz_size(mpq_denref(job->value));
    if (unweighted && mpq_cmp_ui(job->value, 1, 1) != 0)
        job->value = rc_read_weight(job->reading->pool, text.start, text.size);
    else if (unweighted)
        job->value = NULL;
}

static bool same_weight(mpq_srcptr a, mpq_srcptr b) { return a && b ? mpq_equal(a, b) != 0 : a == b; }

static void collect(weighing *job, rc_dimacs_weight given) {
    rc_reading *reading = job->reading;
    job->text = given.text;
    if (!rc_reading_attempt(reading, given.text, parse_value, job))
        return;
    uint32_t index = rc_renumbering_add(reading->scratch, &job->numbers, abs(given.literal));
    bool known = index < job->variables.size;
    if (!known)
        rc_push(reading->scratch, job->variables, (weighted_variable){.place = given.text});
    mpq_srcptr *weight = &job->variables.items[index].weights[given.literal < 0];
    if (known && (*weight || job->dialect == CACHET) && !same_weight(*weight, job->value))
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, given.text, "literal %d already has another weight",
                         given.literal);
    *weight = job->value;
}

static void give(rc_reading *reading, int32_t literal, mpq_srcptr weight) {
    if (weight)
        rc_push(reading->pool, reading->source->weights, (rc_source_weight){literal, weight});
}

static void imply_complement(weighing *job, weighted_variable *variable) {
    mpq_srcptr *weights = variable->weights;
    if (job->dialect == LITERALS_2020 || !weights[0] == !weights[1])
        return;
    size_t missing = weights[0] != NULL;
    mpq_ptr complement = rc_rational_new(job->reading->pool);
    mpq_set_ui(complement, 1, 1);
    mpq_sub(complement, complement, weights[1 - missing]);
    if (mpq_sgn(complement) < 0 && job->dialect == CACHET)
        rc_reading_error(job->reading, RECOUNT_ERROR_FORMAT, variable->place,
                         "the weight %s is above 1, but in Cachet's format it is a probability",
                         rc_reading_excerpt(job->reading, variable->place));
    else if (mpq_sgn(complement) < 0 || mpq_sgn(weights[1 - missing]) < 0)
        rc_reading_warn(
            job->reading, variable->place,
            "the weight %s is no probability, but the opposite literal gets 1 minus it, as in Ganak; "
            "give both",
            rc_reading_excerpt(job->reading, variable->place));
    weights[missing] = complement;
}

static void imply_halves(weighing *job, rc_slice place) {
    rc_reading *reading = job->reading;
    const rc_source *source = reading->source;
    rc_range all = {1, (uint64_t)source->variables + 1};
    rc_ranges counted = source->has_projection ? source->projection : (rc_ranges){&all, 1, 1};
    if (rc_ranges_count(&counted) > FREELY_IMPLIED + job->file_size) {
        rc_reading_error(reading, RECOUNT_ERROR_LIMIT, place,
                         "Cachet's format gives 1/2 to each unlisted variable, and there are over %d of them",
                         FREELY_IMPLIED);
        return;
    }
    mpq_ptr half = rc_rational_new(reading->pool);
    mpq_set_ui(half, 1, 2);
    for (size_t run = 0; run < counted.size; run++) {
        for (uint64_t at = counted.items[run].first; at < counted.items[run].end; at++) {
            if (rc_renumbering_find(&job->numbers, (int32_t)at) != RC_UNNUMBERED)
                continue;
            give(reading, (int32_t)at, half);
            give(reading, -(int32_t)at, half);
        }
    }
}

/* A `p cnf` header does not say what its `w` lines mean, so the user hears what was assumed. */
static dialect find_dialect(rc_dimacs *dimacs) {
    if (dimacs->line_weights.size == 0)
        return COMPETITION;
    rc_slice place = dimacs->line_weights.items[0].text;
    if (dimacs->comment_weights.size > 0)
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_FORMAT, place,
                         "the file has both \"w\" and \"c p weight\" lines, which follow different rules");
    rc_slice kind = dimacs->header.kind;
    if (kind.size > 0 && (memchr(kind.start, 'w', kind.size) || memchr(kind.start, 'W', kind.size)))
        return LITERALS_2020;
    rc_reading_warn(
        dimacs->reading, place, "weights are read in %s",
        dimacs->literal_weights
            ? "the 2020 competition's format: an unlisted literal has weight 1"
            : "Cachet's format: the negation has 1-w, -1 is unweighted, an unlisted variable has 0.5");
    return dimacs->literal_weights ? LITERALS_2020 : CACHET;
}

void rc_dimacs_settle_weights(rc_dimacs *dimacs) {
    weighing job = {.reading = dimacs->reading, .dialect = find_dialect(dimacs), .file_size = dimacs->size};
    const rc_dimacs_weights *given =
        job.dialect == COMPETITION ? &dimacs->comment_weights : &dimacs->line_weights;
    for (size_t i = 0; i < given->size; i++)
        collect(&job, given->items[i]);
    for (size_t i = 0; i < job.variables.size; i++) {
        weighted_variable *variable = &job.variables.items[i];
        imply_complement(&job, variable);
        give(job.reading, job.numbers.variables.items[i], variable->weights[0]);
        give(job.reading, -job.numbers.variables.items[i], variable->weights[1]);
    }
    if (job.dialect == CACHET)
        imply_halves(&job, given->items[0].text);
}
