#include "core/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static pxm_status fail_with_errno(const char *verb, const char *path)
{
    char reason[128];
    if (strerror_r(errno, reason, sizeof reason) != 0)
        reason[0] = '\0';
    return PXMI_FAIL(PXM_ERROR_FILE, "cannot %s %s: %s", verb, path, reason);
}

static pxm_status read_all(int file, const char *path, pxmi_buffer *bytes)
{
    enum {
        PIECE = 65536
    };
    struct stat about;
    const double stated = fstat(file, &about) == 0 ? (double)about.st_size : 0;
    PXMI_LIMIT("the file's size", stated, PXM_MAX_FILE_BYTES);
    for (;;) {
        /* A pipe states no size, so its length is checked as it comes. */
        const size_t room = PXMI_MAX((size_t)stated, bytes->length + (stated ? 0 : PIECE)) + 1;
        PXMI_RESERVE(bytes->heap, bytes->data, room + 1);
        const ssize_t got = read(file, bytes->data + bytes->length, room - bytes->length);
        if (got == 0)
            return PXM_OK;
        if (got < 0 && errno != EINTR)
            return fail_with_errno("read", path);
        bytes->length += got > 0 ? (size_t)got : 0;
        PXMI_LIMIT("the file's size", bytes->length, PXM_MAX_FILE_BYTES);
    }
}

pxm_status pxmi_read_file(pxmi_heap *heap, const char *path, pxmi_buffer *bytes)
{
    PXMI_NOT_NULL(path);
    *bytes = (pxmi_buffer){.heap = heap};
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail_with_errno("read", path);
    const pxm_status status = read_all(file, path, bytes);
    close(file);
    return status;
}

static bool write_and_close(int file, const pxmi_buffer *bytes, bool durable)
{
    bool good = true;
    for (size_t done = 0; good && done < bytes->length;) {
        const ssize_t wrote = write(file, bytes->data + done, bytes->length - done);
        good = wrote >= 0 || errno == EINTR;
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    good = good && (!durable || fsync(file) == 0);
    const int cause = errno;
    const bool closed = close(file) == 0;
    if (!good)
        errno = cause;
    return good && closed;
}

static int create_beside(const char *path, char *name, size_t capacity)
{
    for (int attempt = 0;; attempt++) {
        pxmi_format(name, capacity, "%s.%ld-%d.part", path, (long)getpid(), attempt);
        const int file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST || attempt == 1000)
            return file;
    }
}

pxm_status pxmi_write_file(const char *path, const pxmi_buffer *bytes)
{
    PXMI_NOT_NULL(path);
    PXMI_TRY(bytes->status);
    struct stat about;
    const bool exists = stat(path, &about) == 0;
    if (exists && !S_ISREG(about.st_mode)) {
        /* A pipe or a device is written to, not replaced. */
        const int file = open(path, O_WRONLY | O_CLOEXEC);
        const bool good = file >= 0 && write_and_close(file, bytes, false);
        return good ? PXM_OK : fail_with_errno("write", path);
    }
    char resolved[PATH_MAX], part[PATH_MAX + 64];
    const char *target = exists && realpath(path, resolved) ? resolved : path;
    const int file = create_beside(target, part, sizeof part);
    if (file < 0)
        return fail_with_errno("write", path);
    if (exists)
        fchmod(file, about.st_mode & 0777);
    if (write_and_close(file, bytes, true) && rename(part, target) == 0)
        return PXM_OK;
    const pxm_status status = fail_with_errno("write", path);
    unlink(part);
    return status;
}
