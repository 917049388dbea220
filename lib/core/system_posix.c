/* Linux, macOS and their kin. */
// NOLINTNEXTLINE(bugprone-reserved-identifier): for madvise() on Linux
#define _DEFAULT_SOURCE
#include "core/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* macOS refuses to read or write 2 GiB in one call. */
static const size_t MOST_AT_ONCE = 1U << 30;

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
} own_waker;

_Static_assert(sizeof(own_waker) <= sizeof(pxmi_waker) &&
                   sizeof(pthread_t) <= offsetof(pxmi_thread, run) && PATH_MAX <= PXMI_PATH_BYTES,
               "system.h leaves too little room");

void *pxmi_system_allocate(size_t alignment, size_t bytes)
{
    void *memory;
    if (posix_memalign(&memory, alignment, bytes) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* A large crowd would spend much of its time on finding small pages. Only those that lie wholly
     * in the block are advised. */
    const size_t huge = 2U << 20, skipped = -(uintptr_t)memory % huge;
    if (bytes >= 4 * huge)
        madvise((char *)memory + skipped, (bytes - skipped) / huge * huge, MADV_HUGEPAGE);
#endif
    return memory;
}

void pxmi_system_free(void *memory)
{
    free(memory);
}

uint32_t pxmi_process_number(void)
{
    return (uint32_t)getpid();
}

void pxmi_system_failure(char *words, size_t capacity)
{
    if (strerror_r(errno, words, capacity) != 0)
        words[0] = '\0';
}

bool pxmi_failed_for_existing(void)
{
    return errno == EEXIST;
}

pxmi_file_kind pxmi_kind_of_file(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return PXMI_NO_FILE;
    return S_ISREG(about.st_mode) ? PXMI_PLAIN_FILE : PXMI_SPECIAL_FILE;
}

bool pxmi_resolve_path(const char *path, char resolved[PXMI_PATH_BYTES])
{
    return realpath(path, resolved) != NULL;
}

bool pxmi_file_open(const char *path, pxmi_opening how, pxmi_file *file)
{
    static const int FLAGS[] = {O_RDONLY, O_WRONLY, O_WRONLY | O_CREAT | O_EXCL};
    *file = open(path, FLAGS[how] | O_CLOEXEC, 0666);
    return *file >= 0;
}

uint64_t pxmi_file_size(pxmi_file file)
{
    struct stat about;
    return fstat((int)file, &about) == 0 ? (uint64_t)about.st_size : 0;
}

bool pxmi_file_read(pxmi_file file, void *bytes, size_t capacity, size_t *got)
{
    ssize_t result;
    do
        result = read((int)file, bytes, capacity < MOST_AT_ONCE ? capacity : MOST_AT_ONCE);
    while (result < 0 && errno == EINTR);
    *got = result > 0 ? (size_t)result : 0;
    return result >= 0;
}

bool pxmi_file_write(pxmi_file file, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const size_t piece = length - done < MOST_AT_ONCE ? length - done : MOST_AT_ONCE;
        const ssize_t wrote = write((int)file, (const char *)bytes + done, piece);
        if (wrote < 0 && errno != EINTR)
            return false;
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    return true;
}

bool pxmi_file_sync(pxmi_file file)
{
    return fsync((int)file) == 0;
}

bool pxmi_file_close(pxmi_file file)
{
    return close((int)file) == 0;
}

void pxmi_copy_permissions(const char *path, pxmi_file file)
{
    struct stat about;
    if (stat(path, &about) == 0)
        fchmod((int)file, about.st_mode & 0777);
}

bool pxmi_file_replace(const char *path, const char *target)
{
    return rename(path, target) == 0;
}

void pxmi_file_remove(const char *path)
{
    unlink(path);
}

static void *run_thread(void *argument)
{
    const pxmi_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

bool pxmi_thread_start(pxmi_thread *thread)
{
    /* A thread inherits the mask of the one that starts it. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t started;
    const bool runs = pthread_create(&started, NULL, run_thread, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (runs)
        memcpy(thread->words, &started, sizeof started);
    return runs;
}

void pxmi_thread_join(pxmi_thread *thread)
{
    pthread_t started;
    memcpy(&started, thread->words, sizeof started);
    pthread_join(started, NULL);
}

static own_waker *own(pxmi_waker *waker)
{
    return (own_waker *)(void *)waker;
}

void pxmi_waker_open(pxmi_waker *waker)
{
    pthread_mutex_init(&own(waker)->mutex, NULL);
    pthread_cond_init(&own(waker)->condition, NULL);
}

void pxmi_waker_close(pxmi_waker *waker)
{
    pthread_cond_destroy(&own(waker)->condition);
    pthread_mutex_destroy(&own(waker)->mutex);
}

void pxmi_sleep_until(pxmi_waker *waker, bool (*is_time)(void *argument), void *argument)
{
    pthread_mutex_lock(&own(waker)->mutex);
    while (!is_time(argument))
        pthread_cond_wait(&own(waker)->condition, &own(waker)->mutex);
    pthread_mutex_unlock(&own(waker)->mutex);
}

/* Once the lock was had, each sleeper has either seen the change or is waiting. */
void pxmi_wake_all(pxmi_waker *waker)
{
    pthread_mutex_lock(&own(waker)->mutex);
    pthread_mutex_unlock(&own(waker)->mutex);
    pthread_cond_broadcast(&own(waker)->condition);
}

uint64_t pxmi_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}
