/* Windows 7 and later. Paths go to the wide calls, since the narrow ones take a code page. */
#include "core/system.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <malloc.h>
#include <process.h>
#include <string.h>
#include <wchar.h>

enum {
    MOST_AT_ONCE = 1 << 30,
    /* A virus scanner or an indexer holds a new file for a moment. */
    REPLACING_TRIES = 10,
    REPLACING_MILLISECONDS = 20,
    /* The characters before a path that lift the limit of MAX_PATH. */
    PREFIX_ROOM = 8
};

typedef struct {
    SRWLOCK lock;
    CONDITION_VARIABLE condition;
} own_waker;

typedef struct {
    wchar_t room[PREFIX_ROOM + PXMI_PATH_BYTES];
} wide_path;

_Static_assert(sizeof(own_waker) <= sizeof(pxmi_waker), "system.h leaves too little room");

void *pxmi_system_allocate(size_t alignment, size_t bytes)
{
    return _aligned_malloc(bytes, alignment);
}

void pxmi_system_free(void *memory)
{
    _aligned_free(memory);
}

uint32_t pxmi_process_number(void)
{
    return GetCurrentProcessId();
}

static bool narrow(const wchar_t *text, char *out, size_t capacity)
{
    return WideCharToMultiByte(CP_UTF8, 0, text, -1, out, (int)capacity, NULL, NULL) > 0;
}

/* Returns the full path, which lies in `wide`, or null. */
static const wchar_t *widen(const char *path, wide_path *wide)
{
    wchar_t given[PXMI_PATH_BYTES], *full = wide->room + PREFIX_ROOM;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, PXMI_PATH_BYTES))
        return NULL;
    const DWORD length = GetFullPathNameW(given, PXMI_PATH_BYTES, full, NULL);
    if (length >= PXMI_PATH_BYTES)
        SetLastError(ERROR_FILENAME_EXCED_RANGE);
    if (length == 0 || length >= PXMI_PATH_BYTES)
        return NULL;
    const bool is_remote = full[0] == L'\\' && full[1] == L'\\';
    if (length < MAX_PATH || (is_remote && (full[2] == L'?' || full[2] == L'.')))
        return full;
    return is_remote ? wmemcpy(full - 6, L"\\\\?\\UNC", 7) : wmemcpy(full - 4, L"\\\\?\\", 4);
}

void pxmi_system_failure(char *words, size_t capacity)
{
    wchar_t text[256];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                  GetLastError(), 0, text, ARRAYSIZE(text), NULL);
    while (length > 0 && wcschr(L" .\r\n", text[length - 1]))
        length--;
    text[length] = L'\0';
    if (!narrow(text, words, capacity))
        words[0] = '\0';
}

bool pxmi_failed_for_existing(void)
{
    return GetLastError() == ERROR_FILE_EXISTS;
}

static HANDLE open_path(const char *path, DWORD access, DWORD creation)
{
    wide_path wide;
    const wchar_t *name = widen(path, &wide);
    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    return name ? CreateFileW(name, access, sharing, NULL, creation, FILE_ATTRIBUTE_NORMAL, NULL)
                : INVALID_HANDLE_VALUE;
}

pxmi_file_kind pxmi_kind_of_file(const char *path)
{
    wide_path wide;
    const wchar_t *name = widen(path, &wide);
    if (!name)
        return PXMI_NO_FILE;
    /* NUL, CON and pipes. Asking about a pipe would use up its connection. */
    if (wcsncmp(name, L"\\\\.\\", 4) == 0)
        return PXMI_SPECIAL_FILE;
    const DWORD attributes = GetFileAttributesW(name);
    if (attributes == INVALID_FILE_ATTRIBUTES)
        return PXMI_NO_FILE;
    return attributes & FILE_ATTRIBUTE_DIRECTORY ? PXMI_SPECIAL_FILE : PXMI_PLAIN_FILE;
}

bool pxmi_resolve_path(const char *path, char resolved[PXMI_PATH_BYTES])
{
    HANDLE file = open_path(path, 0, OPEN_EXISTING);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    wchar_t found[PXMI_PATH_BYTES];
    const DWORD length = GetFinalPathNameByHandleW(file, found, PXMI_PATH_BYTES, 0);
    CloseHandle(file);
    return length > 0 && length < PXMI_PATH_BYTES && narrow(found, resolved, PXMI_PATH_BYTES);
}

static HANDLE handle_of(pxmi_file file)
{
    return (HANDLE)file; // NOLINT(performance-no-int-to-ptr): a handle is a number.
}

bool pxmi_file_open(const char *path, pxmi_opening how, pxmi_file *file)
{
    *file = (pxmi_file)open_path(path, how == PXMI_TO_READ ? GENERIC_READ : GENERIC_WRITE,
                                 how == PXMI_TO_CREATE ? CREATE_NEW : OPEN_EXISTING);
    return handle_of(*file) != INVALID_HANDLE_VALUE;
}

uint64_t pxmi_file_size(pxmi_file file)
{
    LARGE_INTEGER size;
    return GetFileType(handle_of(file)) == FILE_TYPE_DISK && GetFileSizeEx(handle_of(file), &size)
               ? (uint64_t)size.QuadPart
               : 0;
}

static DWORD piece_of(size_t length)
{
    return length < MOST_AT_ONCE ? (DWORD)length : MOST_AT_ONCE;
}

bool pxmi_file_read(pxmi_file file, void *bytes, size_t capacity, size_t *got)
{
    DWORD count = 0;
    const bool is_good = ReadFile(handle_of(file), bytes, piece_of(capacity), &count, NULL);
    *got = count;
    /* That is how a pipe ends. */
    return is_good || GetLastError() == ERROR_BROKEN_PIPE;
}

bool pxmi_file_write(pxmi_file file, const void *bytes, size_t length)
{
    DWORD wrote;
    for (size_t done = 0; done < length; done += wrote)
        if (!WriteFile(handle_of(file), (const char *)bytes + done, piece_of(length - done), &wrote,
                       NULL))
            return false;
    return true;
}

bool pxmi_file_sync(pxmi_file file)
{
    return FlushFileBuffers(handle_of(file));
}

bool pxmi_file_close(pxmi_file file)
{
    return CloseHandle(handle_of(file));
}

/* A new file gets those of its folder. */
void pxmi_copy_permissions(const char *path, pxmi_file file)
{
    (void)path;
    (void)file;
}

bool pxmi_file_replace(const char *path, const char *target)
{
    wide_path wide[2];
    const wchar_t *from = widen(path, &wide[0]), *to = from ? widen(target, &wide[1]) : NULL;
    for (int tries = 1; to; tries++) {
        if (MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
            return true;
        const DWORD cause = GetLastError();
        if (tries == REPLACING_TRIES ||
            (cause != ERROR_SHARING_VIOLATION && cause != ERROR_ACCESS_DENIED))
            break;
        Sleep(REPLACING_MILLISECONDS);
    }
    return false;
}

void pxmi_file_remove(const char *path)
{
    wide_path wide;
    const wchar_t *name = widen(path, &wide);
    if (name)
        DeleteFileW(name);
}

static unsigned __stdcall run_thread(void *argument)
{
    const pxmi_thread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

bool pxmi_thread_start(pxmi_thread *thread)
{
    const uintptr_t started = _beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    thread->words[0] = started;
    return started != 0;
}

void pxmi_thread_join(pxmi_thread *thread)
{
    HANDLE started = handle_of((pxmi_file)thread->words[0]);
    WaitForSingleObject(started, INFINITE);
    CloseHandle(started);
}

static own_waker *own(pxmi_waker *waker)
{
    return (own_waker *)(void *)waker;
}

void pxmi_waker_open(pxmi_waker *waker)
{
    InitializeSRWLock(&own(waker)->lock);
    InitializeConditionVariable(&own(waker)->condition);
}

void pxmi_waker_close(pxmi_waker *waker)
{
    (void)waker;
}

void pxmi_sleep_until(pxmi_waker *waker, bool (*is_time)(void *argument), void *argument)
{
    AcquireSRWLockExclusive(&own(waker)->lock);
    while (!is_time(argument))
        SleepConditionVariableSRW(&own(waker)->condition, &own(waker)->lock, INFINITE, 0);
    ReleaseSRWLockExclusive(&own(waker)->lock);
}

/* Once the lock was had, each sleeper has either seen the change or is waiting. */
void pxmi_wake_all(pxmi_waker *waker)
{
    AcquireSRWLockExclusive(&own(waker)->lock);
    ReleaseSRWLockExclusive(&own(waker)->lock);
    WakeAllConditionVariable(&own(waker)->condition);
}

uint64_t pxmi_nanoseconds(void)
{
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    return (uint64_t)((double)now.QuadPart * (1e9 / (double)rate.QuadPart));
}
