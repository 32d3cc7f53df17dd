/* The flags of ApproxMC, UniGen, Ganak and the Model Counting Competition that are not recount's own. */
#ifndef RC_CLI_PEER_FLAGS_H
#define RC_CLI_PEER_FLAGS_H

#include "cli/flags.h"
#include "proto/line/text/words.h"

typedef struct rc_peer_flag rc_peer_flag;

/* NULL if no peer of that command has such a flag. */
const rc_peer_flag *rc_peer_flag_find(rc_flag_scope scope, rc_word name);

bool rc_peer_flag_takes_value(const rc_peer_flag *flag);

/* Turns the flag into recount's settings, notes that it is passed over, or fails with `option`. */
void rc_peer_flag_apply(rc_pool *pool, const rc_peer_flag *flag, rc_word name, const char *value,
                        rc_flags *flags);

/* The command that a program of this name stands for, or NULL. It notes the name in `peer`. */
const char *rc_peer_command(const char *program, rc_peer *peer);

#endif
