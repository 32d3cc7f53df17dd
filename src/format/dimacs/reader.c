/* The header and the clauses. */
#include "base/limits.h"
#include "base/text.h"
#include "format/dimacs/dimacs.h"
#include "format/lines.h"

#include <endian.h>
#include <inttypes.h>
#include <string.h>

/* A clause, term or XOR whose 0 has not come yet. It may span lines, with comments in between. */
typedef struct open_constraint {
    rc_i32s *list; /* where its literals go; NULL if none is open */
    size_t first;
    rc_slice place;
} open_constraint;

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

static bool is_weighted_kind(rc_slice kind) {
    return rc_slice_is_word(kind, "wcnf") || rc_slice_is_word(kind, "pwcnf") ||
           rc_slice_is_word(kind, "wpcnf");
}

static void refuse_maxsat(rc_dimacs *dimacs, rc_slice place) {
    rc_reading_error(
        dimacs->reading, RECOUNT_ERROR_UNSUPPORTED, place,
        "this is a MaxSAT file, whose clauses have weights; only weights of literals are supported");
}

static bool parse_header(rc_dimacs *dimacs, rc_dimacs_header *header) {
    rc_reading *reading = dimacs->reading;
    header->kind = rc_dimacs_word(dimacs);
    bool numbers = rc_dimacs_integer(rc_dimacs_word(dimacs), &header->variables) &&
                   rc_dimacs_integer(rc_dimacs_word(dimacs), &header->clauses);
    int64_t ignored = 0;
    rc_slice third = rc_dimacs_word(dimacs);
    bool known = is_weighted_kind(header->kind) || rc_slice_is_word(header->kind, "cnf") ||
                 rc_slice_is_word(header->kind, "pcnf") || rc_slice_is_word(header->kind, "dnf");
    if (!known && header->kind.size > 0 && !is_digit(*header->kind.start))
        rc_reading_error(reading, RECOUNT_ERROR_UNSUPPORTED, header->line,
                         "\"p %s\" files are not supported; expected \"p cnf\" or \"p dnf\"",
                         rc_reading_excerpt(reading, header->kind));
    else if (!known || !numbers || header->variables < 0 || header->clauses < 0 ||
             (third.size > 0 && !rc_dimacs_integer(third, &ignored)) || rc_dimacs_word(dimacs).size > 0)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, header->line,
                         "the header \"%s\" is not of the form \"p cnf VARIABLES CLAUSES\"",
                         rc_reading_excerpt(reading, header->line));
    else if (third.size > 0 && rc_slice_is_word(header->kind, "wcnf"))
        refuse_maxsat(dimacs, header->line);
    else if (header->variables > RC_MAX_VARIABLES)
        rc_reading_error(reading, RECOUNT_ERROR_LIMIT, header->line,
                         "the header is past the limit of %d variables", RC_MAX_VARIABLES);
    else
        return true;
    return false;
}

static void read_header(rc_dimacs *dimacs, rc_slice first_word) {
    rc_reading *reading = dimacs->reading;
    dimacs->at = first_word.start;
    rc_dimacs_header header = {.line = rc_dimacs_rest(dimacs)};
    dimacs->at = rc_slice_end(first_word);
    if (!parse_header(dimacs, &header))
        return;
    const rc_dimacs_header *first = &dimacs->header;
    bool dnf = rc_slice_is_word(header.kind, "dnf");
    if (!first->line.start) {
        dimacs->header = header;
        reading->source->dnf = dnf;
        if (reading->outline)
            reading->outline->header = rc_reading_span(reading, header.line);
    } else if (header.variables != first->variables || header.clauses != first->clauses ||
               dnf != reading->source->dnf) {
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, header.line,
                         "this header disagrees with the one on line %u; were two files joined?",
                         rc_reading_line(reading, first->line));
    }
}

/* Reads up to seven digits from one machine word, so that their number costs no mispredicted branch. */
static inline size_t read_digits(const char *at, uint32_t *value) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    word = le64toh(word) ^ 0x3030303030303030U;
    uint64_t others = ((word + 0x7676767676767676U) | word) & 0x8080808080808080U;
    size_t count = (size_t)__builtin_ctzll(others | UINT64_C(1) << 63) / 8;
    word = word << (56 - 8 * count) << 8;
    word = (word * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FFU;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFFU;
    *value = (uint32_t)(word * (1 + (UINT64_C(10000) << 32)) >> 32);
    return count;
}

/* The fast path, which reads nearly all of a usual file: whole clauses of declared variables, with one
 * space or line end after each number. It stops before the first clause that is otherwise, or has no room. */
static void read_plain_clauses(rc_dimacs *dimacs, rc_i32s *list) {
    uint32_t largest = (uint32_t)RC_MAX(dimacs->largest, dimacs->header.variables);
    int32_t *literals = list->items;
    const char *at = dimacs->at;
    const char *done = at;
    size_t kept = list->size;
    int64_t clauses = 0;
    for (size_t size = kept, room = list->capacity; size < room;) {
        uint32_t negative = *at == '-';
        uint32_t variable;
        size_t digits = read_digits(at + negative, &variable);
        at += negative + digits;
        if (digits == 0 || variable > largest || variable < negative || (*at != ' ' && *at != '\n'))
            break;
        at++;
        literals[size++] = (int32_t)((variable ^ -negative) + negative);
        clauses += variable == 0;
        kept = variable == 0 ? size : kept;
        done = variable == 0 ? at : done;
    }
    list->size = kept;
    dimacs->at = done;
    dimacs->clauses += clauses;
}

static void close_constraint(rc_dimacs *dimacs, open_constraint *open) {
    rc_source *source = dimacs->reading->source;
    rc_push(dimacs->reading->pool, *open->list, 0);
    const char *kind = source->dnf ? "term" : "clause";
    bool is_xor = open->list == &source->xors;
    rc_reading_note_constraint(dimacs->reading, open->place, is_xor ? "xor" : kind,
                               open->list->items + open->first, open->list->size - open->first);
    ++*(is_xor ? &dimacs->xors : &dimacs->clauses);
    *open = (open_constraint){0};
}

static void read_literal(rc_dimacs *dimacs, open_constraint *open, rc_slice word) {
    rc_i32s *clauses = &dimacs->reading->source->clauses;
    int32_t literal = 0;
    if (!open->list)
        *open = (open_constraint){clauses, clauses->size, word};
    if (dimacs->reading->outline)
        open->place = rc_slice_between(open->place.start, rc_slice_end(word));
    if (!rc_dimacs_literal(dimacs, word, &literal)) {
        open->list->size = open->first;
        open->list = NULL;
        rc_dimacs_rest(dimacs);
    } else if (literal == 0) {
        close_constraint(dimacs, open);
    } else {
        rc_push(dimacs->reading->pool, *open->list, literal);
    }
}

static bool starts_line(const rc_dimacs *dimacs, const char *at) {
    const char *text = dimacs->reading->text;
    size_t size = rc_text_trim(text, (size_t)(at - text));
    return size == 0 || text[size - 1] == '\n';
}

/* SATLIB's files end with "%" and a 0 that is no empty clause. */
static void read_percent(rc_dimacs *dimacs, rc_slice word) {
    const char *after = dimacs->at + strspn(dimacs->at, " \t\n");
    after += *after == '0';
    after += strspn(after, " \t\n");
    if (*after == '\0') {
        dimacs->at = after;
        dimacs->undecided = word.start;
    } else if (rc_dimacs_rest(dimacs).size == 0 && dimacs->clauses > 0) {
        rc_reading_error(dimacs->reading, RECOUNT_ERROR_FORMAT, word,
                         "\"%%\" ends the formula, but more follows; were two files joined?");
    }
}

static bool is_quantifier(rc_slice word) { return word.size == 1 && strchr("aerd", *word.start); }

/* Reads a line that starts with a keyword, if `word` is one. */
static bool read_keyword_line(rc_dimacs *dimacs, rc_slice word) {
    if (rc_slice_is_word(word, "p"))
        read_header(dimacs, word);
    else if (rc_slice_is_word(word, "w"))
        rc_dimacs_read_weight(dimacs, &dimacs->line_weights);
    else if (rc_slice_is_word(word, "vp"))
        rc_dimacs_read_projection(dimacs);
    else if (rc_slice_is_word(word, "h"))
        refuse_maxsat(dimacs, word);
    else if (is_quantifier(word))
        rc_reading_error(
            dimacs->reading, RECOUNT_ERROR_UNSUPPORTED, word,
            "quantifiers are not supported; to count over some variables, list them in \"c p show\"");
    else
        return false;
    rc_dimacs_rest(dimacs);
    return true;
}

/* A comment may also follow a clause on its line, but there it must be a word of its own: "3 c5 0" is a slip.
 */
static bool read_if_comment(rc_dimacs *dimacs, const open_constraint *open, rc_slice word) {
    if ((*word.start | 0x20) != 'c' && *word.start != '#')
        return false;
    if (!starts_line(dimacs, word.start) && (open->list || (word.size > 1 && *word.start != '#')))
        return false;
    if (rc_slice_is_word(word, "c"))
        rc_dimacs_read_comment(dimacs);
    dimacs->at = strchrnul(dimacs->at, '\n');
    return true;
}

/* DIMACS is what a file of no known format is taken for, so this is where that shows. */
static bool refuse_if_foreign(rc_dimacs *dimacs, const open_constraint *open, rc_slice word) {
    int64_t ignored;
    if (open->list || dimacs->header.line.start || dimacs->clauses + dimacs->xors > 0 ||
        dimacs->reading->errors > 0 || rc_dimacs_integer(word, &ignored))
        return false;
    rc_reading_error(dimacs->reading, RECOUNT_ERROR_FORMAT, word,
                     "expected DIMACS, UVL or SMT-LIB, but none of them starts with \"%s\"",
                     rc_reading_excerpt(dimacs->reading, word));
    rc_dimacs_rest(dimacs);
    return true;
}

static void read_word(rc_dimacs *dimacs, open_constraint *open, rc_slice word) {
    rc_source *source = dimacs->reading->source;
    bool is_xor =
        (*word.start | 0x20) == 'x' && (word.size == 1 || word.start[1] == '-' || is_digit(word.start[1]));
    if (is_xor && !open->list) {
        *open = (open_constraint){&source->xors, source->xors.size, word};
        dimacs->at = word.start + 1;
    } else if (*word.start == '%') {
        dimacs->at = word.start + 1;
        read_percent(dimacs, word);
    } else if (is_digit(*word.start) ||
               !(read_if_comment(dimacs, open, word) || (!open->list && read_keyword_line(dimacs, word)) ||
                 refuse_if_foreign(dimacs, open, word))) {
        read_literal(dimacs, open, word);
    }
}

static void read_window(rc_dimacs *dimacs, open_constraint *open) {
    rc_reading *reading = dimacs->reading;
    rc_i32s *clauses = &reading->source->clauses;
    /* A guess from the size of the text, which unlike the header cannot promise too much. */
    rc_reserve(reading->pool, *clauses, clauses->size + RC_MIN(reading->size, RC_PIECE_BYTES) / 4);
    dimacs->undecided = reading->text + reading->size;
    for (dimacs->at = reading->text; *dimacs->at != '\0';) {
        if (!open->list && !reading->outline)
            read_plain_clauses(dimacs, clauses);
        rc_slice word = rc_dimacs_word(dimacs);
        if (word.size > 0)
            read_word(dimacs, open, word);
        dimacs->at += *dimacs->at == '\n';
    }
}

static void keep_weights(rc_reading *reading, rc_dimacs_weights *weights, size_t *kept) {
    for (; *kept < weights->size; ++*kept)
        weights->items[*kept].text = rc_reading_keep(reading, weights->items[*kept].text);
}

/* Copies out of the window all that is needed later. */
static void keep_places(rc_dimacs *dimacs, open_constraint *open) {
    rc_reading *reading = dimacs->reading;
    rc_slice *places[] = {&dimacs->start, &dimacs->header.line, &dimacs->largest_place, &dimacs->task_place,
                          &open->place};
    for (size_t i = 0; i < RC_COUNT_OF(places); i++)
        *places[i] = rc_reading_keep(reading, (rc_slice){places[i]->start, 0});
    dimacs->header.kind = rc_reading_keep(reading, dimacs->header.kind);
    for (size_t *kept = &dimacs->kept.names; *kept < dimacs->names.size; ++*kept)
        dimacs->names.items[*kept].text = rc_reading_keep(reading, dimacs->names.items[*kept].text);
    keep_weights(reading, &dimacs->comment_weights, &dimacs->kept.comment_weights);
    keep_weights(reading, &dimacs->line_weights, &dimacs->kept.line_weights);
}

static void read_lines(rc_dimacs *dimacs) {
    rc_reading *reading = dimacs->reading;
    open_constraint open = {0};
    for (read_window(dimacs, &open); !reading->lines->last; read_window(dimacs, &open)) {
        keep_places(dimacs, &open);
        rc_reading_advance(reading, (size_t)(dimacs->undecided - reading->text));
    }
    dimacs->size = (size_t)reading->lines->bytes->total;
    if (open.list) {
        rc_reading_warn(reading, open.place, "the last clause has no closing 0; the file may be cut short");
        close_constraint(dimacs, &open);
    }
}

static void check_against_header(rc_dimacs *dimacs) {
    rc_reading *reading = dimacs->reading;
    const rc_dimacs_header *header = &dimacs->header;
    int64_t found = dimacs->clauses + dimacs->xors;
    if (is_weighted_kind(header->kind) && dimacs->line_weights.size + dimacs->comment_weights.size == 0)
        refuse_maxsat(dimacs, header->line);
    if (reading->source->dnf && dimacs->xors > 0)
        rc_reading_error(reading, RECOUNT_ERROR_UNSUPPORTED, header->line, "a DNF formula cannot have XORs");
    if (dimacs->largest > header->variables)
        rc_reading_warn(reading, dimacs->largest_place,
                        "variable %d is beyond the header's %" PRId64
                        "; the variables are taken to be 1 to %d",
                        dimacs->largest, header->variables, dimacs->largest);
    if (header->clauses != found && header->clauses != dimacs->clauses && reading->errors == 0)
        rc_reading_warn(reading, header->line,
                        "the header promises %" PRId64 " %s, but there are %" PRId64 "; %s", header->clauses,
                        reading->source->dnf ? "terms" : "clauses", found,
                        found < header->clauses ? "the file may be cut short" : "all were read");
}

void rc_read_dimacs(rc_reading *reading) {
    rc_dimacs dimacs = {.reading = reading, .start = {reading->text, 0}};
    rc_source *source = reading->source;
    read_lines(&dimacs);
    if (dimacs.header.line.start)
        check_against_header(&dimacs);
    else if (dimacs.clauses + dimacs.xors + (int64_t)reading->errors == 0)
        rc_reading_error(reading, RECOUNT_ERROR_FORMAT, dimacs.start,
                         "the file has no \"p cnf\" header and no clauses, only comments");
    source->variables = (int32_t)RC_MAX(dimacs.largest, dimacs.header.variables);
    rc_dimacs_settle_projection(&dimacs);
    rc_dimacs_settle_names(&dimacs);
    rc_dimacs_settle_weights(&dimacs);
    rc_dimacs_settle_task(&dimacs);
}
