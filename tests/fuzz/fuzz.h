/* What the fuzzers share: a host with a cap on memory, and checks that abort. */
#ifndef FUZZ_H
#define FUZZ_H

#include "example.h"

#include <unistd.h>

#define MUST(condition) ((condition) ? (void)0 : give_up(#condition, __LINE__))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn static inline void give_up(const char *what, int line)
{
    fprintf(stderr, "line %d: %s does not hold; last error: %s\n", line, what, pxm_last_error());
    abort();
}

static size_t bytes_held;

/* The cap keeps inputs quick, and leads them down the paths on which memory runs out. */
static inline void *capped_allocate(void *user, size_t bytes, size_t alignment)
{
    (void)user;
    if (bytes > (6U << 20) - bytes_held)
        return NULL;
    bytes_held += bytes;
    return aligned_alloc(alignment, bytes);
}

static inline void capped_release(void *user, void *memory, size_t bytes)
{
    (void)user;
    bytes_held -= bytes;
    free(memory);
}

static const pxm_host HOST = {
    .size = sizeof HOST, .threads = 1, .allocate = capped_allocate, .release = capped_release};

static inline int32_t cancel(void *user, double fraction)
{
    (void)user;
    MUST(fraction >= 0 && fraction <= 1);
    return 1;
}

static const pxm_progress IMPATIENT = {cancel, NULL};

/* A failure is fine if it has a known status and a message. */
static inline bool works(pxm_status status)
{
    MUST(status == PXM_OK || (status > 0 && status <= PXM_ERROR_BUSY && *pxm_last_error()));
    return status == PXM_OK;
}

/* The path of a file that holds these bytes, and that nobody else can see. */
static inline const char *as_file(const uint8_t *data, size_t size)
{
    static FILE *file;
    static char path[32];
    if (!file)
        file = tmpfile();
    MUST(file && ftruncate(fileno(file), 0) == 0 &&
         pwrite(fileno(file), data, size, 0) == (ssize_t)size);
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    return path;
}

#endif
