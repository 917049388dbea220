/* All that depends on the operating system. system_posix.c and system_windows.c each give the whole
 * of it, and no other file includes a header of the system. */
#ifndef PXM_CORE_SYSTEM_H
#define PXM_CORE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* `bytes` is a multiple of `alignment`. */
void *pxmi_system_allocate(size_t alignment, size_t bytes);
void pxmi_system_free(void *memory);

/* Differs in a forked child. */
uint32_t pxmi_process_number(void);

/* Files. Paths are UTF-8, and bytes pass unchanged. A call that returns false has failed, and
 * pxmi_system_failure() says why until this thread calls the system again. */
enum {
    PXMI_PATH_BYTES = 4096
};

typedef intptr_t pxmi_file;

typedef enum {
    PXMI_TO_READ,
    PXMI_TO_WRITE, /* one that exists */
    PXMI_TO_CREATE /* one that does not */
} pxmi_opening;

typedef enum {
    PXMI_NO_FILE,
    PXMI_PLAIN_FILE,
    PXMI_SPECIAL_FILE /* a pipe, a device or a folder */
} pxmi_file_kind;

void pxmi_system_failure(char *words, size_t capacity);
bool pxmi_failed_for_existing(void);
pxmi_file_kind pxmi_kind_of_file(const char *path);
/* Follows links. */
bool pxmi_resolve_path(const char *path, char resolved[PXMI_PATH_BYTES]);
bool pxmi_file_open(const char *path, pxmi_opening how, pxmi_file *file);
/* 0 if it states none, as a pipe. */
uint64_t pxmi_file_size(pxmi_file file);
/* At the end, `got` is 0. */
bool pxmi_file_read(pxmi_file file, void *bytes, size_t capacity, size_t *got);
bool pxmi_file_write(pxmi_file file, const void *bytes, size_t length);
/* Waits until what was written is on the disk. */
bool pxmi_file_sync(pxmi_file file);
bool pxmi_file_close(pxmi_file file);
/* Gives a new file the permissions of the one at `path`, if there is one. */
void pxmi_copy_permissions(const char *path, pxmi_file file);
/* Renames in one step, also over a file that exists. */
bool pxmi_file_replace(const char *path, const char *target);
void pxmi_file_remove(const char *path);

/* Threads. The system's own types are kept in these words. */
typedef struct {
    uint64_t words[24];
} pxmi_waker;

typedef struct {
    uint64_t words[2];
    void (*run)(void *argument);
    void *argument;
} pxmi_thread;

/* `run` and `argument` are set. The thread gets none of the host's signals. */
bool pxmi_thread_start(pxmi_thread *thread);
void pxmi_thread_join(pxmi_thread *thread);

/* A lock with a condition variable: threads sleep on it until another wakes them. */
void pxmi_waker_open(pxmi_waker *waker);
void pxmi_waker_close(pxmi_waker *waker);
void pxmi_sleep_until(pxmi_waker *waker, bool (*is_time)(void *argument), void *argument);
/* After making `is_time` true. */
void pxmi_wake_all(pxmi_waker *waker);

/* On a clock that never goes back. */
uint64_t pxmi_nanoseconds(void);

#endif
