#include "session/journal/log.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define MAGIC "recount journal\n"

/* A record is a head, its content and a line feed. The head has the size and revision in 8 bytes each, then
 * the checksum of the content and its own in 4 each. */
enum {
    VERSION = 3, /* every record of an earlier version is one of this version */
    MAGIC_SIZE = sizeof MAGIC - 1,
    REVISION_AT = 8,
    CONTENT_SUM_AT = 16,
    HEAD_SUM_AT = 20,
    HEAD_SIZE = 24,
    CHUNK = 1 << 14
};

static void store_number(char *bytes, size_t size, uint64_t number) {
    for (size_t i = 0; i < size; i++)
        bytes[i] = (char)(number >> 8 * i);
}

static uint64_t load_number(const char *bytes, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number |= (uint64_t)(unsigned char)bytes[i] << 8 * i;
    return number;
}

static uint64_t checksum(const char *bytes, size_t size) { return crc32_z(0, (const Bytef *)bytes, size); }

__attribute__((noreturn)) static void fail_to(const rc_log *log, const char *action) {
    rc_fail_with_errno("cannot %s the journal %s", action, log->label);
}

static bool write_at(const rc_log *log, uint64_t offset, const char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = pwrite(log->descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

static void read_at(const rc_log *log, uint64_t offset, char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(log->descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (got == 0)
            rc_fail(RECOUNT_ERROR_FILE, "another program has shortened the journal %s", log->label);
        if (got < 0 && errno != EINTR)
            fail_to(log, "read");
        done += got > 0 ? (size_t)got : 0;
    }
}

static struct stat status_of(const rc_log *log) {
    struct stat status;
    if (fstat(log->descriptor, &status) != 0)
        fail_to(log, "read");
    return status;
}

/* ---- Writing */

void rc_log_trim(rc_log *log) {
    if (log->ragged && ftruncate(log->descriptor, (off_t)log->size) != 0)
        fail_to(log, "write");
    log->ragged = false;
}

__attribute__((noreturn)) static void abandon_write(rc_log *log) {
    int cause = errno;
    log->ragged = ftruncate(log->descriptor, (off_t)log->size) != 0;
    errno = cause;
    fail_to(log, "write");
}

/* A short record goes out in one system call. */
static bool write_record(const rc_log *log, char buffer[CHUNK], rc_log_record record) {
    if (record.size + RC_LOG_FRAME > CHUNK)
        return write_at(log, log->size, buffer, HEAD_SIZE) &&
               write_at(log, log->size + HEAD_SIZE, record.content, record.size) &&
               write_at(log, log->size + HEAD_SIZE + record.size, "\n", 1);
    if (record.size > 0)
        memcpy(buffer + HEAD_SIZE, record.content, record.size);
    buffer[HEAD_SIZE + record.size] = '\n';
    return write_at(log, log->size, buffer, record.size + RC_LOG_FRAME);
}

void rc_log_append(rc_log *log, rc_log_record record, bool sync) {
    char buffer[CHUNK];
    store_number(buffer, 8, record.size);
    store_number(buffer + REVISION_AT, 8, record.revision);
    store_number(buffer + CONTENT_SUM_AT, 4, checksum(record.content, record.size));
    store_number(buffer + HEAD_SUM_AT, 4, checksum(buffer, HEAD_SUM_AT));
    rc_log_trim(log);
    if (log->outdated && !write_at(log, MAGIC_SIZE, (const char[]){VERSION}, 1))
        abandon_write(log);
    log->outdated = false;
    if (!write_record(log, buffer, record) || (sync && fdatasync(log->descriptor) != 0))
        abandon_write(log);
    log->size += record.size + RC_LOG_FRAME;
}

static void write_header(rc_log *log) {
    char header[RC_LOG_HEADER] = MAGIC;
    store_number(header + MAGIC_SIZE, 4, VERSION);
    if (!write_at(log, 0, header, sizeof header))
        abandon_write(log);
    log->size = sizeof header;
}

/* Makes the file's name last. Some file systems cannot, and nothing more can be done there. */
static void sync_folder(const rc_log *log) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", log->path);
    int folder = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

/* ---- Opening */

static void release(void *block) {
    const rc_log *log = block;
    if (log->temporary)
        unlink(log->path);
    if (log->descriptor >= 0)
        close(log->descriptor);
}

/* The texts are older than the log, so they are still there when it is released. */
static rc_log *new_log(rc_pool *pool, const char *label, const char *path) {
    rc_log *log = rc_allocate_owner(pool, sizeof *log, release);
    *log = (rc_log){label, path, .descriptor = -1};
    return log;
}

static void lock(const rc_log *log) {
    if (flock(log->descriptor, LOCK_EX | LOCK_NB) == 0)
        return;
    if (errno == EWOULDBLOCK)
        rc_fail(RECOUNT_ERROR_FILE, "the journal %s is in use by another session", log->label);
    fail_to(log, "lock");
}

bool rc_log_is_at(const rc_log *log, const char *path) {
    struct stat own = status_of(log);
    struct stat other;
    return stat(path, &other) == 0 && own.st_dev == other.st_dev && own.st_ino == other.st_ino;
}

/* Its holder may replace the file between our opening and locking it; the lock is then on a dead file. */
static void open_locked(rc_log *log) {
    do {
        if (log->descriptor >= 0)
            close(log->descriptor);
        log->descriptor = open(log->label, O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY, 0666);
        if (log->descriptor < 0)
            fail_to(log, "open");
        if (!S_ISREG(status_of(log).st_mode))
            rc_fail(RECOUNT_ERROR_FILE, "%s cannot be a journal: it is not a regular file", log->label);
        lock(log);
    } while (!rc_log_is_at(log, log->label));
}

static void check_header(rc_log *log, uint64_t size) {
    char header[RC_LOG_HEADER] = "";
    if (size >= sizeof header)
        read_at(log, 0, header, sizeof header);
    if (memcmp(header, MAGIC, MAGIC_SIZE) != 0)
        rc_fail(RECOUNT_ERROR_FORMAT, "%s is not a recount journal; it has been left as it is", log->label);
    uint64_t version = load_number(header + MAGIC_SIZE, 4);
    if (version < 1 || version > VERSION)
        rc_fail(RECOUNT_ERROR_FORMAT,
                "%s is a journal of version %" PRIu64 ", and this release reads versions 1 to %d", log->label,
                version, VERSION);
    log->outdated = version < VERSION;
    log->size = sizeof header;
}

rc_log *rc_log_open(rc_pool *pool, const char *path) {
    char *resolved = rc_new(pool, char, PATH_MAX);
    rc_log *log = new_log(pool, rc_duplicate_text(pool, path, strlen(path)), resolved);
    open_locked(log);
    if (!realpath(path, resolved))
        fail_to(log, "find");
    uint64_t size = (uint64_t)status_of(log).st_size;
    if (size > 0) {
        check_header(log, size);
        return log;
    }
    write_header(log);
    if (fsync(log->descriptor) != 0)
        fail_to(log, "write");
    sync_folder(log);
    return log;
}

/* ---- Reading */

rc_log_reader rc_log_read(rc_pool *pool, rc_log *log) {
    size_t size = (size_t)status_of(log).st_size;
    char *bytes = rc_reallocate(pool, NULL, size, 1);
    read_at(log, 0, bytes, size);
    /* A power cut can leave zeros where the last writes should be. No record ends with one. */
    for (; size > log->size && bytes[size - 1] == 0; size--)
        log->ragged = true;
    return (rc_log_reader){log, bytes, size};
}

void rc_log_refuse(const rc_log *log, uint64_t offset, const char *cause) {
    rc_fail(RECOUNT_ERROR_FORMAT,
            "the journal %s is damaged in the record at byte %" PRIu64 ": %s; it has been left as it is",
            log->label, offset, cause);
}

bool rc_log_next(rc_log_reader *reader, rc_log_record *record) {
    rc_log *log = reader->log;
    const char *head = reader->bytes + log->size;
    size_t left = reader->size - log->size;
    /* The head has its own checksum so that a damaged size cannot pass for a torn end. */
    if (left >= HEAD_SIZE && checksum(head, HEAD_SUM_AT) != load_number(head + HEAD_SUM_AT, 4))
        rc_log_refuse(log, log->size, "its checksum is wrong");
    if (left < RC_LOG_FRAME || load_number(head, 8) > left - RC_LOG_FRAME) {
        log->ragged = log->ragged || left > 0;
        return false;
    }
    *record = (rc_log_record){load_number(head + REVISION_AT, 8), head + HEAD_SIZE, load_number(head, 8)};
    if (checksum(record->content, record->size) != load_number(head + CONTENT_SUM_AT, 4) ||
        record->content[record->size] != '\n')
        rc_log_refuse(log, log->size, "its checksum is wrong");
    log->size += record->size + RC_LOG_FRAME;
    return true;
}

/* ---- Replacing */

const char *rc_log_clear_successor(rc_pool *pool, const rc_log *log) {
    const char *path = rc_format(pool, "%s.compacting", log->path);
    unlink(path);
    return path;
}

rc_log *rc_log_successor(rc_pool *pool, const rc_log *log) {
    rc_log *successor = new_log(pool, log->label, rc_log_clear_successor(pool, log));
    successor->descriptor = open(successor->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (successor->descriptor < 0)
        fail_to(log, "compact");
    successor->temporary = true;
    if (fchmod(successor->descriptor, status_of(log).st_mode & 0777) != 0)
        fail_to(log, "compact");
    lock(successor);
    write_header(successor);
    return successor;
}

void rc_log_copy(rc_log *log, const rc_log *from, rc_range bytes) {
    char buffer[CHUNK];
    while (bytes.first < bytes.end) {
        size_t size = RC_MIN(bytes.end - bytes.first, sizeof buffer);
        read_at(from, bytes.first, buffer, size);
        if (!write_at(log, log->size, buffer, size))
            fail_to(log, "compact");
        log->size += size;
        bytes.first += size;
    }
}

void rc_log_replace(rc_log *log, rc_log *successor) {
    if (fsync(successor->descriptor) != 0 || rename(successor->path, log->path) != 0)
        fail_to(log, "compact");
    sync_folder(log);
    close(log->descriptor);
    log->descriptor = successor->descriptor;
    log->size = successor->size;
    log->ragged = false;
    successor->descriptor = -1;
    successor->temporary = false;
}
