/* All that a connection's two threads share: the loop puts lines in, and the worker takes them out, many at
 * a time. A `cancel` overtakes the lines before it here. */
#ifndef RC_PROTO_SERVER_QUEUE_H
#define RC_PROTO_SERVER_QUEUE_H

#include "base/error.h"
#include "base/vector.h"

#include <uv.h>

/* With this much waiting, a client's input is not read. */
enum { RC_QUEUE_BYTES = 8 << 20 };

typedef struct rc_queue rc_queue;

/* `news` is sent when a full queue has room again, and when the worker has finished. */
rc_queue *rc_queue_new(rc_pool *pool, uv_async_t *news);

/* ---- For the loop */

/* Whole lines, each with its LF; or any piece of SMT-LIB. Fails only for memory. */
void rc_queue_put(rc_queue *queue, const char *lines, size_t size);
bool rc_queue_is_full(rc_queue *queue);

/* Stops the queries before `line` that have this tag, or all if it is NULL. Fails only with a tag, for
 * memory. */
void rc_queue_cancel(rc_queue *queue, uint64_t line, const char *tag);

/* Stops the query that runs, or else the next one, unless the worker runs out of input first. */
void rc_queue_interrupt(rc_queue *queue);

/* No more lines will come. `why` is NULL at the ordinary end of input. */
void rc_queue_end(rc_queue *queue, const rc_error *why);

/* Nobody will read the replies: stops the query, and the worker after it. */
void rc_queue_abandon(rc_queue *queue);
bool rc_queue_is_finished(rc_queue *queue);

/* ---- For the worker */

/* Waits for lines, which are valid until the next call. At the end it returns none, and sets `why`. */
rc_chars rc_queue_take(rc_queue *queue, rc_error *why);
bool rc_queue_is_abandoned(const rc_queue *queue);

/* The query that runs now, or NULL. It is cancelled at once if a `cancel` for it was read. */
void rc_queue_set_running(rc_queue *queue, recount_query *query, uint64_t line, const char *tag);

/* The worker has passed the `cancel` on this line, so it can stop nothing more. */
void rc_queue_forget_cancel(rc_queue *queue, uint64_t line, const char *tag);
void rc_queue_finish(rc_queue *queue);

#endif
