/* The settings of a document: the editor's, and over them those of the nearest .recount.yaml. */
#ifndef RC_PROTO_LSP_MODEL_PREFERENCES_H
#define RC_PROTO_LSP_MODEL_PREFERENCES_H

#include "base/error.h"
#include "base/pool.h"

#include <jansson.h>

enum { RC_SESSION_OPTIONS = 7, RC_OPTION_SIZE = 32 };

/* Plain bytes, so that settings are copied and compared whole. */
typedef struct rc_preferences {
    char options[RC_SESSION_OPTIONS][RC_OPTION_SIZE]; /* empty for the library's default */
    bool lenses, hints;                               /* where the figures of single lines go */
    bool shares, dead, redundant;
    char problem[RC_MESSAGE_SIZE]; /* why a setting or the file was ignored, or empty */
} rc_preferences;

/* The defaults, changed by an object of the editor's, which may be NULL. A bad setting is left out. */
rc_preferences rc_preferences_from_editor(const json_t *settings);

/* Applies the .recount.yaml in `folder` or nearest above it, if there is one. A bad file changes nothing. */
void rc_preferences_read_file(rc_preferences *preferences, const char *folder);

/* A new session with these options; fails only for memory. It is closed with `pool`. */
recount_session *rc_preferences_session(rc_pool *pool, const rc_preferences *preferences);

/* Takes back whatever was set on such a session since. */
void rc_preferences_restore(rc_pool *scratch, recount_session *session, const rc_preferences *preferences);

#endif
