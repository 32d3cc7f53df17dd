/* Cuts a byte stream into the messages of the Language Server Protocol. */
#ifndef RC_PROTO_LSP_RPC_FRAMES_H
#define RC_PROTO_LSP_RPC_FRAMES_H

#include "base/vector.h"

#include <jansson.h>
#include <stdbool.h>

/* Append what arrives to `bytes`. A zeroed stream is empty. */
typedef struct rc_frames {
    rc_chars bytes;
    size_t taken;
} rc_frames;

/* The next whole body, valid until the next call; false if there is none yet. Fails for a broken header,
 * after which no message can be told from the next. */
bool rc_frames_next(rc_frames *frames, char **body, size_t *size);

/* Fails with `syntax`, or `limit` if it nests too deep. Bytes that are not UTF-8 and halves of surrogate
 * pairs are replaced first, one UTF-16 unit each: an editor may send them, and a refused edit would leave
 * the server with another text than the editor has. */
json_t *rc_frame_parse(char *body, size_t size);

#endif
