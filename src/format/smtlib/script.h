/* An SMT-LIB script as tokens, and what is in force at its end.
 *
 * Z3 would carry out any command that it is given, so it is given none of the file's text. We choose the
 * declarations, definitions and assertions ourselves, check each token, and spell them out anew. */
#ifndef RC_FORMAT_SMTLIB_SCRIPT_H
#define RC_FORMAT_SMTLIB_SCRIPT_H

#include "format/symbols.h"

typedef enum rc_smt_kind {
    RC_SMT_OPEN,
    RC_SMT_CLOSE,
    RC_SMT_SYMBOL,
    RC_SMT_NUMERAL,
    RC_SMT_BITS, /* #b01 or #xFF */
    RC_SMT_KEYWORD,
    RC_SMT_NAMED, /* the keyword :named, where it names a term */
    RC_SMT_OTHER  /* a string or a decimal, which QF_BV has no use for, or nothing that SMT-LIB knows */
} rc_smt_kind;

typedef struct rc_smt_token {
    rc_slice text;
    rc_smt_kind kind;
    uint32_t match;  /* the other parenthesis; an atom is its own */
    uint32_t symbol; /* the same for |x| and x */
    uint32_t width;  /* of the term or sort that starts here, if that is a bit-vector */
    bool binds;      /* the name in a `let` or of a parameter */
    bool left_out;   /* of the text for Z3 */
} rc_smt_token;

typedef enum rc_smt_role {
    RC_SMT_DECLARATION,
    RC_SMT_ABBREVIATION, /* a definition without parameters */
    RC_SMT_MACRO,
    RC_SMT_SORT,
    RC_SMT_ASSERTION
} rc_smt_role;

typedef struct rc_smt_command {
    rc_smt_role role;
    uint32_t first, last; /* its tokens; for an assertion or abbreviation, those of the term */
    uint32_t subject;     /* the token of the name, or of the assertion's start */
} rc_smt_command;

/* What a symbol stands for. */
typedef struct rc_smt_meaning {
    uint32_t width;      /* as a term */
    uint32_t sort_width; /* as a sort; 0 for Bool */
    uint32_t bindings;   /* by `let` and as a parameter, at the token being checked */
    bool is_sort, is_taken;
    int32_t first;    /* the variable of a constant's lowest bit, or 0 */
    const char *name; /* of a constant */
    bool boolean;
    uint32_t definition; /* of an abbreviation: which of Z3's assertions holds its term, plus 1 */
} rc_smt_meaning;

typedef struct rc_smt_script {
    rc_reading *reading;
    RC_VECTOR(rc_smt_token) tokens;
    rc_symbols symbols;
    RC_VECTOR(rc_smt_meaning) meanings; /* by symbol */
    RC_VECTOR(rc_smt_command) commands; /* for Z3 */
    rc_u32s mentions;                   /* tokens of symbols that are not bound where they stand */
} rc_smt_script;

/* ---- tokens.c */

/* Afterwards the parentheses match: what does not is reported and left out. */
void rc_smt_read_tokens(rc_smt_script *script);

/* The token after the term that starts at `at`. */
static inline uint32_t rc_smt_next(const rc_smt_script *script, uint32_t at) {
    return RC_MAX(script->tokens.items[at].match, at) + 1;
}

static inline rc_smt_meaning *rc_smt_meaning_of(const rc_smt_script *script, uint32_t at) {
    return &script->meanings.items[script->tokens.items[at].symbol];
}

bool rc_smt_is(const rc_smt_script *script, uint32_t at, const char *word);
rc_slice rc_smt_place(const rc_smt_script *script, uint32_t at);

/* The value of a numeral, or UINT32_MAX if it is larger; 0 for another token. */
uint32_t rc_smt_number(const rc_smt_script *script, uint32_t at);

/* Reports the term at `at` in quotes, followed by `why`. Returns false. */
bool rc_smt_refuse(rc_smt_script *script, recount_status status, uint32_t at, const char *why);

/* ---- commands.c */

/* Fills `commands` with those that are in force at the end. */
void rc_smt_read_commands(rc_smt_script *script);

/* ---- terms.c */

/* Whether these tokens may go to Z3. */
bool rc_smt_check_terms(rc_smt_script *script, uint32_t first, uint32_t last);

/* ---- parse.c */

/* Has Z3 parse `commands`, and adds the clauses of the assertions to the source. */
void rc_smt_encode(rc_smt_script *script);

#endif
