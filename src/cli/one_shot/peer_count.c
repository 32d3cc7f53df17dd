#include "cli/one_shot/peer_count.h"

#include "base/error.h"
#include "base/number.h"
#include "cli/one_shot/outlet.h"
#include "proto/line/options.h"

#include <string.h>

static void set_for_query(rc_one_shot *shot, const char *key, const char *value) {
    if (recount_query_set(shot->query, key, value) != RECOUNT_OK)
        rc_fail(RECOUNT_ERROR_MEMORY, "out of memory");
}

static void set_timeout(rc_one_shot *shot, double seconds) {
    set_for_query(shot, "timeout", seconds > 0 ? rc_format(shot->call->pool, "%.17g", seconds) : "none");
}

static void refuse_weights(const rc_one_shot *shot) {
    recount_value **formula = rc_result_slot(shot->call->pool);
    rc_call_check(shot->call, shot->session, recount_stats(shot->session, formula));
    if (rc_boolean_field(*formula, "weighted"))
        rc_fail(RECOUNT_ERROR_OPTION, "--mode 0 counts without weights, but the file has some; use --mode 1");
}

/* The second query goes on with the search of the first. */
static recount_status count_exactly_at_first(rc_one_shot *shot, double seconds) {
    recount_value **options = rc_result_slot(shot->call->pool);
    rc_call_check(shot->call, shot->session, recount_get(shot->session, options));
    double timeout = rc_real_field(*options, "timeout");
    if (timeout > 0 && timeout <= seconds)
        return recount_count(shot->session, shot->query, shot->result);
    set_timeout(shot, seconds);
    recount_status status = recount_count(shot->session, shot->query, shot->result);
    if (status != RECOUNT_OK || rc_boolean_field(*shot->result, "complete"))
        return status;
    const char *reason = rc_text_field(*shot->result, "reason");
    if (strcmp(reason, "timeout") != 0 && strcmp(reason, "memory") != 0)
        return status;
    recount_value_free(*shot->result);
    *shot->result = NULL;
    set_timeout(shot, timeout - seconds);
    set_for_query(shot, "method", "auto");
    if (!rc_flags_setting(&shot->call->flags, "arithmetic"))
        set_for_query(shot, "arithmetic", "auto");
    return recount_count(shot->session, shot->query, shot->result);
}

/* The count that follows reads the circuit. Without one it gets no time, and so gives the bounds so far. */
static void write_circuit(rc_one_shot *shot) {
    rc_call *call = shot->call;
    const char *path = rc_outlet_path(call, RC_FLAG_OUT, "--compile");
    if (!path)
        rc_fail(RECOUNT_ERROR_OPTION, "--compile takes a file; 'recount compile' prints the circuit");
    recount_value **result = rc_result_slot(call->pool);
    recount_status status = recount_compile(shot->session, shot->query, "d4", path, result);
    rc_bar_clear(&shot->bar);
    rc_call_check(call, shot->session, status);
    if (rc_boolean_field(*result, "complete"))
        return;
    rc_complain(
        "", rc_format(call->pool, "stopped early (%s), without a circuit", rc_text_field(*result, "reason")));
    call->exit = RC_EXIT_STOPPED;
    recount_cancel(shot->query);
}

recount_status rc_peer_count(rc_one_shot *shot) {
    const rc_flags *flags = &shot->call->flags;
    const rc_peer *peer = &flags->peer;
    if (peer->field == RC_FIELD_INTEGER)
        refuse_weights(shot);
    if (flags->values[RC_FLAG_OUT])
        write_circuit(shot);
    bool estimates_at_once = peer->may_estimate && peer->exact_seconds == 0;
    /* To insist on a fraction is to rule out an estimate. */
    if (peer->field == RC_FIELD_RATIONAL && !estimates_at_once && !rc_flags_setting(flags, "arithmetic"))
        set_for_query(shot, "arithmetic", "rational");
    if (peer->ganak && !estimates_at_once && !rc_flags_setting(flags, "method")) {
        set_for_query(shot, "method", "exact");
        if (peer->may_estimate)
            return count_exactly_at_first(shot, peer->exact_seconds);
    }
    return recount_count(shot->session, shot->query, shot->result);
}

const char *rc_as_cells_and_hashes(rc_pool *pool, const char *count) {
    enum { CELL_BITS = 31 };
    mpz_ptr cells = rc_integer_new(pool);
    mpz_set_str(cells, count, 10);
    if (mpz_sgn(cells) == 0)
        return "0*2**0";
    size_t bits = mpz_sizeinbase(cells, 2), dropped = bits > CELL_BITS ? bits - CELL_BITS : 0;
    bool rounds_up = dropped > 0 && mpz_tstbit(cells, dropped - 1);
    mpz_tdiv_q_2exp(cells, cells, dropped);
    mpz_add_ui(cells, cells, rounds_up);
    size_t zeros = mpz_scan1(cells, 0);
    return rc_format(pool, "%lu*2**%zu", mpz_get_ui(cells) >> zeros, dropped + zeros);
}

const char *rc_as_scientific(rc_pool *pool, const char *count) {
    enum { ROOM = 40 };
    mpf_ptr value = rc_real_new(pool);
    mpf_set_str(value, count, 10);
    char *text = rc_new(pool, char, ROOM);
    gmp_snprintf(text, ROOM, "%.8Fe", value);
    return text;
}
