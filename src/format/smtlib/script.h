/* The state of an SMT-LIB script: its names, assertions and scopes. A file, one term and a conversation with
 * a solver's client all go through it. Every function here reports with rc_fail, and leaves it to the caller
 * to go back to a mark. */
#ifndef RC_FORMAT_SMTLIB_SCRIPT_H
#define RC_FORMAT_SMTLIB_SCRIPT_H

#include "format/logic/words.h"
#include "format/smtlib/term/terms.h"
#include "format/symbols.h"

typedef enum rc_smt_kind {
    RC_SMT_OPEN,
    RC_SMT_CLOSE,
    RC_SMT_SYMBOL,
    RC_SMT_NUMERAL,
    RC_SMT_BITS, /* #b01 or #xFF */
    RC_SMT_KEYWORD,
    RC_SMT_STRING,
    RC_SMT_OTHER /* a decimal, or nothing that SMT-LIB knows */
} rc_smt_kind;

typedef struct rc_smt_token {
    rc_slice text;
    rc_smt_kind kind;
    uint32_t match;  /* the other parenthesis; an atom is its own */
    uint32_t symbol; /* the same for |x| and x */
} rc_smt_token;

/* A Bool has width 1. An array has an index width, and the rest describes its elements. */
typedef struct rc_smt_sort {
    uint32_t width, index_width;
    bool boolean, boolean_index;
} rc_smt_sort;

#define RC_SMT_BOOL ((rc_smt_sort){.width = 1, .boolean = true})

typedef struct rc_smt_typed {
    rc_term term;
    rc_smt_sort sort;
} rc_smt_typed;

typedef enum rc_smt_role {
    RC_SMT_CONSTANT,
    RC_SMT_BORROWED, /* a constant that the formula had before the script */
    RC_SMT_DEFINITION,
    RC_SMT_NAMED, /* by the attribute :named */
    RC_SMT_SORT
} rc_smt_role;

#define RC_SMT_NO_TOKEN UINT32_MAX

typedef struct rc_smt_binding {
    rc_smt_role role;
    uint32_t symbol;
    uint32_t token; /* of its name; a global declaration that outlived its scope has none */
    rc_smt_typed value;
    uint32_t first_parameter, parameters; /* in `parameter_sorts` */
} rc_smt_binding;

/* What a symbol stands for: each member is an index plus 1, or 0. */
typedef struct rc_smt_meaning {
    uint32_t binding, sort; /* in `bindings` */
    uint32_t local;
} rc_smt_meaning;

/* A name of `let`, or a parameter. */
typedef struct rc_smt_local {
    uint32_t symbol, hidden;
    rc_smt_typed value;
} rc_smt_local;

typedef struct rc_smt_assertion {
    rc_term term;
    uint32_t token;
} rc_smt_assertion;

/* A constant where it is used, projected on or weighed. */
typedef struct rc_smt_mention {
    uint32_t binding, token;
} rc_smt_mention;

typedef struct rc_smt_weight {
    rc_smt_mention constant;
    bool negated;
    mpq_ptr weight;
} rc_smt_weight;

/* How far the encoding has come. */
typedef struct rc_smt_progress {
    size_t bindings, weights;  /* that the source has been given */
    size_t read_terms;         /* that were searched for elements */
    size_t index_terms;        /* and for indices */
    size_t equations, indices; /* that were spelled out at each other */
    uint64_t constant_bits;
    rc_term newest_definition; /* of an array */
    bool needs_projection;
} rc_smt_progress;

typedef struct rc_smt_encoding {
    rc_gates gates;
    rc_i32s bits;           /* the words of terms */
    rc_u32s elements;       /* the reads that have variables: at a value or RC_ELSEWHERE, */
    rc_u32s symbolic_reads; /* and at another term */
    rc_u32s equations;      /* of arrays */
    rc_u32s indices;
    rc_smt_progress progress;
} rc_smt_encoding;

typedef struct rc_smt_mark {
    size_t bindings, parameter_sorts, assertions, projected, weights, mentions, global_text;
    size_t bits, elements, symbolic_reads, equations, indices;
    rc_terms_mark terms;
    rc_gates_mark gates;
    rc_smt_progress progress;
} rc_smt_mark;

/* Scopes that one `push` opened. */
typedef struct rc_smt_scopes {
    rc_smt_mark mark;
    uint32_t count;
} rc_smt_scopes;

typedef struct rc_smt_script {
    rc_pool *pool;
    rc_reading *reading;       /* its source takes the encoding, and its scratch pool may change */
    const rc_formula *formula; /* that the source is to extend, or NULL */
    bool borrows;              /* its constants and names */
    rc_slice fault;            /* the place of the last refusal */

    RC_VECTOR(rc_smt_token) tokens;
    rc_symbols symbols;
    RC_VECTOR(rc_smt_meaning) meanings; /* by symbol */
    RC_VECTOR(rc_smt_local) locals;

    rc_terms terms;
    RC_VECTOR(rc_smt_binding) bindings;
    RC_VECTOR(rc_smt_sort) parameter_sorts;
    RC_VECTOR(rc_smt_assertion) assertions;
    RC_VECTOR(rc_smt_mention) projected, mentions; /* the second only for an outline */
    RC_VECTOR(rc_smt_weight) weights;
    rc_smt_encoding encoding;

    rc_smt_mark ground;
    RC_VECTOR(rc_smt_scopes) scopes;
    uint64_t depth;       /* the sum of their counts */
    bool global;          /* the option :global-declarations */
    size_t first_global;  /* how many bindings there were when it was switched on */
    rc_chars global_text; /* the commands that are to outlive their scopes */
    bool repeating;       /* them, after a `pop` */
} rc_smt_script;

/* ---- script.c */

/* It lives in the reading's scratch pool. */
rc_smt_script *rc_smt_script_new(rc_reading *reading);

rc_smt_mark rc_smt_position(const rc_smt_script *script);

/* Takes back all that came after the mark, but for scopes and what the source was given. It cannot fail. */
void rc_smt_restore(rc_smt_script *script, const rc_smt_mark *mark);

/* Gives the symbol at `binding.token` a meaning, or fails if it has one. */
void rc_smt_bind(rc_smt_script *script, rc_smt_binding binding);
void rc_smt_bind_local(rc_smt_script *script, uint32_t at, rc_smt_typed value);
void rc_smt_unbind_locals(rc_smt_script *script, size_t kept);

/* Terminated. */
static inline const char *rc_smt_name(const rc_smt_script *script, const rc_smt_binding *binding) {
    return script->symbols.texts.items[binding->symbol].start;
}

/* Fails at a place, with the term there in quotes and then the rest of the sentence. */
__attribute__((noreturn, format(printf, 4, 5))) void
rc_smt_refuse(rc_smt_script *script, recount_status status, uint32_t at, const char *format, ...);

/* ---- tokens.c */

/* Appends the tokens of a terminated text. Afterwards the parentheses match: what does not is reported to the
 * reading and left out. */
void rc_smt_read_tokens(rc_smt_script *script, const char *text);

uint32_t rc_smt_add_symbol(rc_smt_script *script, rc_slice name);

/* Whether the name needs no bars around it. */
bool rc_smt_is_simple_symbol(const char *name);

static inline rc_smt_kind rc_smt_kind_at(const rc_smt_script *script, uint32_t at) {
    return script->tokens.items[at].kind;
}

/* The last token of the expression that starts at `at`, and the one after it. */
static inline uint32_t rc_smt_end(const rc_smt_script *script, uint32_t at) {
    return RC_MAX(script->tokens.items[at].match, at);
}

static inline uint32_t rc_smt_next(const rc_smt_script *script, uint32_t at) {
    return rc_smt_end(script, at) + 1;
}

/* Valid until the next tokens are read. */
static inline rc_smt_meaning *rc_smt_meaning_of(const rc_smt_script *script, uint32_t at) {
    return &script->meanings.items[script->tokens.items[at].symbol];
}

/* How many expressions the list at `at` has; 0 for an atom. */
uint32_t rc_smt_length(const rc_smt_script *script, uint32_t at);

bool rc_smt_is(const rc_smt_script *script, uint32_t at, const char *word);
rc_slice rc_smt_place(const rc_smt_script *script, uint32_t at);

/* Appends the expression without its comments and line breaks. With a `most` other than SIZE_MAX it is an
 * excerpt of about so many bytes, for a message. */
void rc_smt_spell(const rc_smt_script *script, rc_pool *pool, rc_chars *text, uint32_t at, size_t most);

/* The value of a numeral. Fails for another token, and past 32 bits. */
uint32_t rc_smt_number(rc_smt_script *script, uint32_t at);

/* ---- sorts.c */

rc_smt_sort rc_smt_read_sort(rc_smt_script *script, uint32_t at);

/* The sort of bit-vectors of this width, which the expression at `at` has. Fails if there is none. */
rc_smt_sort rc_smt_word_sort(rc_smt_script *script, uint32_t at, uint64_t width);

bool rc_smt_fits_sort(rc_smt_sort found, rc_smt_sort wanted);

/* Fails unless the term at `at` is of the sort that is wanted. */
void rc_smt_require_sort(rc_smt_script *script, uint32_t at, rc_smt_sort found, rc_smt_sort wanted);

/* In the reading's scratch pool. */
const char *rc_smt_sort_text(const rc_smt_script *script, rc_smt_sort sort);

static inline rc_smt_sort rc_smt_index_sort(rc_smt_sort array) {
    return (rc_smt_sort){.width = array.index_width, .boolean = array.boolean_index};
}

static inline rc_smt_sort rc_smt_element_sort(rc_smt_sort array) {
    return (rc_smt_sort){.width = array.width, .boolean = array.boolean};
}

/* ---- operators.c */

/* Makes the operators the first symbols. */
void rc_smt_add_operators(rc_smt_script *script);

/* Fails unless `head` is an operator, with its indices if it takes any. */
void rc_smt_check_operator(rc_smt_script *script, uint32_t head);

/* The value of the application at `open`, whose head was checked. */
rc_smt_typed rc_smt_apply_operator(rc_smt_script *script, uint32_t open, const rc_smt_typed *arguments,
                                   size_t count);

/* ---- parse.c */

rc_smt_typed rc_smt_read_term(rc_smt_script *script, uint32_t at);
rc_term rc_smt_read_formula(rc_smt_script *script, uint32_t at);

/* ---- commands.c */

/* Fails unless a command starts at `open`. */
void rc_smt_check_command(rc_smt_script *script, uint32_t open);

/* Carries out a command that changes the script, other than `reset`. False if it is none of those. */
bool rc_smt_obey(rc_smt_script *script, uint32_t open);

/* For a command that nobody knows. */
__attribute__((noreturn)) void rc_smt_refuse_command(rc_smt_script *script, uint32_t open);

/* Fails unless the command has so many parts after its name. */
void rc_smt_require_parts(rc_smt_script *script, uint32_t open, uint32_t parts, const char *form);

/* Whether the command is a check-sat of any kind. The assumptions of one are the terms from `*first` to
 * before `*end`. */
bool rc_smt_is_check(rc_smt_script *script, uint32_t open);
void rc_smt_find_assumptions(rc_smt_script *script, uint32_t open, uint32_t *first, uint32_t *end);

/* Whether the command sets :global-declarations, which it then does. */
bool rc_smt_set_global(rc_smt_script *script, uint32_t open);

/* The value of an option that is `true` or `false`. */
bool rc_smt_read_switch(rc_smt_script *script, uint32_t at);

#endif
