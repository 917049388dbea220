/* A clock, and an allocator that counts what the library holds. */
#ifndef BENCH_H
#define BENCH_H

#include "example.h"

#include <inttypes.h>
#include <time.h>

static inline double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct {
    size_t now, peak;
} memory_use;

static inline void *counted_allocate(void *user, size_t bytes, size_t alignment)
{
    memory_use *use = user;
    use->now += bytes;
    use->peak = use->now > use->peak ? use->now : use->peak;
    return aligned_alloc(alignment, bytes);
}

static inline void counted_release(void *user, void *memory, size_t bytes)
{
    ((memory_use *)user)->now -= bytes;
    free(memory);
}

static inline pxm_host counting_host(memory_use *use, uint64_t threads)
{
    DEFAULTS(pxm_host, host);
    host.threads = (uint32_t)narrow(threads);
    host.allocate = counted_allocate;
    host.release = counted_release;
    host.user = use;
    return host;
}

#endif
