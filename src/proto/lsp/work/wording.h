/* The library's answers in words. The texts live in the pool. */
#ifndef RC_PROTO_LSP_WORK_WORDING_H
#define RC_PROTO_LSP_WORK_WORDING_H

#include "proto/lsp/model/draft.h"

/* The result of recount_count, which the finding does not keep. */
rc_finding rc_word_count(rc_pool *pool, const recount_value *answer, bool weighted);

/* A query that was stopped. */
rc_finding rc_word_stop(rc_pool *pool, const recount_value *answer);

/* What a constraint removes, from the count with it and `other`: the count without it or, if `violating`,
 * that of the solutions which only it rules out. A term of a DNF formula adds instead. */
rc_finding rc_word_figure(rc_pool *pool, const rc_part *part, const recount_value *with,
                          const recount_value *other, bool violating, bool weighted);

/* An item of the result of recount_marginals: "37.5%" or "≈ 38%"; NULL if it has no share. */
const char *rc_word_share(rc_pool *pool, const recount_value *marginal);

/* The marginal of a variable in such a result, or NULL. */
const recount_value *rc_marginal_of(const recount_value *answer, int32_t variable);

/* In its place where a weight is negative, so that there are no shares. */
rc_finding rc_word_signed_figure(rc_pool *pool, const recount_value *without);

#endif
