#include "proto/server/socket.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LOCK_TRIES = 100, LOCK_PAUSE_MICROSECONDS = 10000 };

static void release_socket(void *block) {
    const rc_socket *listener = block;
    struct stat now;
    if (listener->file.st_ino && lstat(listener->address.sun_path, &now) == 0 &&
        now.st_ino == listener->file.st_ino && now.st_dev == listener->file.st_dev)
        unlink(listener->address.sun_path);
    if (listener->descriptor >= 0)
        close(listener->descriptor);
}

static int new_socket(void) { return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0); }

static bool is_stale(const struct sockaddr_un *address) {
    int probe = new_socket();
    if (probe < 0)
        return false;
    bool refused =
        connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 && errno == ECONNREFUSED;
    close(probe);
    return refused;
}

/* NULL, or why the path cannot be had. */
static const char *take_path(rc_socket *listener) {
    const char *path = listener->address.sun_path;
    struct stat file;
    if (lstat(path, &file) == 0) {
        if (!S_ISSOCK(file.st_mode))
            return "something that is no socket is there";
        if (!is_stale(&listener->address))
            return "another server is using it";
        unlink(path);
    }
    listener->descriptor = new_socket();
    if (listener->descriptor < 0)
        return strerror(errno);
    mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    int bound =
        bind(listener->descriptor, (const struct sockaddr *)&listener->address, sizeof listener->address);
    umask(mask);
    if (bound < 0 || lstat(path, &listener->file) < 0 || listen(listener->descriptor, SOMAXCONN) < 0)
        return strerror(errno);
    return NULL;
}

/* Of two servers that start together, one could take the other's socket for stale before it listens. Anyone
 * can lock a shared folder, so the wait has an end. */
static int lock_folder(struct sockaddr_un address) {
    int folder = open(dirname(address.sun_path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    for (int i = 0; folder >= 0 && i < LOCK_TRIES && flock(folder, LOCK_EX | LOCK_NB) < 0 && errno == EAGAIN;
         i++)
        usleep(LOCK_PAUSE_MICROSECONDS);
    return folder;
}

rc_socket *rc_socket_listen(rc_pool *pool, const char *path) {
    rc_socket *listener = rc_allocate_owner(pool, sizeof *listener, release_socket);
    *listener = (rc_socket){.descriptor = -1, .address.sun_family = AF_UNIX};
    size_t size = strlen(path), most = sizeof listener->address.sun_path - 1;
    if (size == 0 || size > most)
        rc_fail(RECOUNT_ERROR_FILE, "cannot listen on '%s': the path of a socket has 1 to %zu bytes", path,
                most);
    memcpy(listener->address.sun_path, path, size + 1);
    int folder = lock_folder(listener->address);
    const char *trouble = take_path(listener);
    if (folder >= 0)
        close(folder);
    if (trouble) {
        rc_free(listener);
        rc_fail(RECOUNT_ERROR_FILE, "cannot listen on %s: %s", path, trouble);
    }
    return listener;
}
