/* The commands that change the formula. */
#include "base/limits.h"
#include "proto/line/run/literals.h"
#include "proto/named.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { CLAUSE_RULES = RC_MAY_DECLARE | RC_MAY_NEGATE | RC_MAY_BE_ZERO };

static bool has_operator(rc_word word) {
    static const char *const marks[] = {"=>", "->", "&", "|", "!", "("};
    for (size_t i = 0; !memchr(word.text, '"', word.size) && i < RC_COUNT_OF(marks); i++)
        if (memmem(word.text, word.size, marks[i], strlen(marks[i])))
            return true;
    return false;
}

static void read_clauses(void *request) { rc_read_literals(request, CLAUSE_RULES); }

/* Only a line that is no list of clauses is looked at again, as a name may have any of these marks. */
static void read_clauses_or_advise(rc_request *request) {
    rc_words words = request->words;
    rc_error error;
    if (rc_protect(read_clauses, request, &error) == RECOUNT_OK)
        return;
    (void)rc_words_remain(&words);
    rc_word rest = {words.at, (size_t)(words.end - words.at)};
    for (rc_word word; error.status == RECOUNT_ERROR_SYNTAX && rc_words_next(&words, &word);)
        if (has_operator(word))
            rc_fail(RECOUNT_ERROR_SYNTAX,
                    "takes clauses; for a constraint with operators write 'require %.*s'", RC_SHOWN(rest));
    rc_fail_again(&error);
}

void rc_run_add(rc_request *request) {
    read_clauses_or_advise(request);
    rc_request_check(request, recount_add(request->session, request->literals.items, request->literals.size));
}

static const rc_i32s *read_list(rc_request *request, unsigned rules) {
    rc_read_literals(request, rules);
    rc_end_list(request);
    return &request->literals;
}

void rc_run_xor(rc_request *request) {
    const rc_i32s *list = read_list(request, CLAUSE_RULES);
    rc_request_check(request, recount_xor(request->session, list->items, list->size));
}

void rc_run_remove(rc_request *request) {
    const rc_i32s *list = read_list(request, CLAUSE_RULES);
    rc_request_check(request, recount_remove(request->session, list->items, list->size));
}

void rc_run_vars(rc_request *request) {
    uint64_t count = rc_request_number(request, "N");
    if (count > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "that is past the limit variables, %" PRId32, RC_MAX_VARIABLES);
    rc_request_check(request, recount_vars(request->session, (int32_t)count));
}

static int32_t read_one(rc_request *request, unsigned rules) {
    rc_read_literal(request, rc_request_word(request), rules | RC_ONLY_ONE);
    return rc_last(request->literals);
}

void rc_run_name(rc_request *request) {
    int32_t variable = read_one(request, RC_MAY_DECLARE);
    const char *name = rc_request_name(request, rc_request_word(request));
    rc_request_check(request, recount_name(request->session, variable, name));
}

/* `ALL` is the keyword too, unless a variable has that name. */
static bool is_keyword(rc_request *request, rc_word word, const char *keyword) {
    return rc_word_is(word, keyword) &&
           (memcmp(word.text, keyword, word.size) == 0 ||
            recount_find(request->session, rc_request_text(request, word), NULL) == 0);
}

static bool projects(rc_request *request, const char *keyword) {
    rc_words words = request->words;
    bool first = true;
    for (rc_word word; rc_words_next(&words, &word); first = false)
        if (is_keyword(request, word, keyword)) {
            if (!first || rc_words_remain(&words))
                rc_fail(RECOUNT_ERROR_SYNTAX, "'%s' stands alone; quote it if it is a name", keyword);
            return true;
        }
    return false;
}

/* Unlike `all` and `none`, this keyword yields to a variable of that name. */
static bool projects_named(rc_request *request) {
    rc_words words = request->words;
    rc_word word;
    return rc_words_next(&words, &word) && !rc_words_remain(&words) && rc_word_is(word, "named") &&
           recount_find(request->session, rc_request_text(request, word), NULL) == 0;
}

void rc_run_project(rc_request *request) {
    if (projects(request, "all")) {
        rc_request_check(request, recount_project_all(request->session));
    } else if (projects(request, "none")) {
        rc_request_check(request, recount_project(request->session, NULL, 0));
    } else if (projects_named(request)) {
        rc_request_check(request, rc_project_named(rc_request_scratch(request), request->session));
    } else {
        const rc_i32s *list = read_list(request, RC_MAY_DECLARE | RC_MAY_BE_ZERO | RC_MAY_BE_WIDE);
        rc_request_check(request, recount_project(request->session, list->items, list->size));
    }
}

void rc_run_weight(rc_request *request) {
    int32_t literal = read_one(request, RC_MAY_DECLARE | RC_MAY_NEGATE);
    rc_word word = rc_request_word(request);
    const char *weight = rc_duplicate_text(rc_request_scratch(request), word.text, word.size);
    rc_request_check(request, recount_weight(request->session, literal, weight));
}

void rc_run_declare(rc_request *request) {
    const char *name = rc_request_name(request, rc_request_word(request));
    uint64_t width = rc_request_number(request, "WIDTH");
    if (width > RC_MAX_BIT_WIDTH)
        rc_fail(RECOUNT_ERROR_LIMIT, "that is past the limit bit_width, %d", RC_MAX_BIT_WIDTH);
    rc_request_check(request, recount_declare(request->session, name, (uint32_t)width));
}

/* The term is not cut into words: `#x10` is no comment there. */
void rc_run_assert(rc_request *request) {
    rc_words *rest = &request->words;
    (void)rc_words_remain(rest);
    if (rest->at == rest->end)
        rc_fail(RECOUNT_ERROR_SYNTAX, "usage: %s", request->reply.command->usage);
    const char *term =
        rc_duplicate_text(rc_request_scratch(request), rest->at, (size_t)(rest->end - rest->at));
    rc_request_will_wait(request);
    rc_request_check(request, recount_assert(request->session, term));
}

/* A backslash escapes nothing in UVL, and a string is in single quotes, so this finds the comment by itself.
 */
void rc_run_require(rc_request *request) {
    const char *start = request->words.at, *end = start;
    for (char quote = 0, before = ' '; end < request->words.end; before = *end++) {
        bool in_word = isalnum((unsigned char)before) || (unsigned char)before >= 0x80;
        if (!quote && *end == '#' && (before == ' ' || before == '\t'))
            break;
        if (*end == quote)
            quote = 0;
        else if (!quote && (*end == '"' || (*end == '\'' && !in_word)))
            quote = *end;
    }
    const char *text = rc_duplicate_text(rc_request_scratch(request), start, (size_t)(end - start));
    rc_request_check(request, recount_require(request->session, text));
}

void rc_run_undo(rc_request *request) { rc_request_check(request, recount_undo(request->session)); }

void rc_run_push(rc_request *request) { rc_request_check(request, recount_push(request->session)); }

void rc_run_pop(rc_request *request) {
    uint64_t scopes = rc_words_remain(&request->words) ? rc_request_number(request, "N") : 1;
    rc_request_check(request, recount_pop(request->session, (size_t)RC_MIN(scopes, SIZE_MAX)));
}

void rc_run_load(rc_request *request) {
    const char *path = rc_request_path(request);
    struct stat file;
    if (request->host.untrusted && stat(path, &file) == 0 && !S_ISREG(file.st_mode))
        rc_fail(RECOUNT_ERROR_FILE, "%s is not a regular file", path);
    rc_request_check(request, recount_load(request->session, path));
}

void rc_run_reset(rc_request *request) { rc_request_check(request, recount_reset(request->session)); }
