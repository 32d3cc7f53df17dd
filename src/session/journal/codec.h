/* The content of journal records, as bytes. */
#ifndef RC_SESSION_JOURNAL_CODEC_H
#define RC_SESSION_JOURNAL_CODEC_H

#include "formula/change.h"
#include "session/options.h"

/* Starts an option's key and value, as an rc_change_kind starts a change. */
enum { RC_OPTION_ENTRY = 'o' };

/* Each starts a part of the formula before it, if that has one, in this order. */
enum { RC_STATEMENTS_ENTRY = 's', RC_TASK_ENTRY = 't', RC_FACTOR_ENTRY = 'f' };

void rc_encode_change(rc_pool *pool, rc_chars *bytes, const rc_change *change);
void rc_encode_options(rc_pool *pool, rc_chars *bytes, const rc_preferences *preferences);

typedef struct rc_decoder {
    rc_pool *pool;
    const char *next, *end;
} rc_decoder;

/* Each reads one entry, which must be there, and fails with `format` for bytes that no encoder writes. What
 * they return lives in the decoder's pool or its bytes. */
rc_change rc_decode_change(rc_decoder *decoder);
void rc_decode_option(rc_decoder *decoder, rc_preferences *preferences);

#endif
