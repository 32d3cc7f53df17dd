/* A listening Unix socket that only its owner can open. */
#ifndef RC_PROTO_SERVER_SOCKET_H
#define RC_PROTO_SERVER_SOCKET_H

#include "base/pool.h"

#include <sys/stat.h>
#include <sys/un.h>

typedef struct rc_socket {
    int descriptor;
    struct sockaddr_un address;
    struct stat file; /* zero until it is ours */
} rc_socket;

/* Replaces a socket file that nobody listens on, and fails with `file` for anything else at `path`. Freeing
 * the socket closes it and removes its file. Call it before there are threads: it changes the umask. */
rc_socket *rc_socket_listen(rc_pool *pool, const char *path);

#endif
