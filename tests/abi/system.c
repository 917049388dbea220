/* The system layer and what lies right above it. It does without Check, so that it runs on every
 * system. */
#include "core/internal.h"

#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static void expect(bool holds, const char *words, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: %s is false; the last error: %s\n", line, words, pxm_last_error());
    exit(1);
}

static pxmi_heap heap;

static pxmi_buffer bytes_of(const char *bytes, size_t length)
{
    pxmi_buffer buffer = {.heap = &heap};
    pxmi_append(&buffer, bytes, length);
    return buffer;
}

static bool holds(const char *path, const pxmi_buffer *wanted)
{
    pxmi_buffer found;
    return pxmi_read_file(&heap, path, &found) == PXM_OK && found.length == wanted->length &&
           memcmp(found.data, wanted->data, found.length) == 0;
}

static void test_replacing(const char *path)
{
    /* Text mode would change the line ends, and stop at the Ctrl-Z. */
    const pxmi_buffer first = bytes_of("a\nb\r\n\x1a\0c", 8), second = bytes_of("other", 5);
    pxmi_file_remove(path);
    EXPECT(pxmi_kind_of_file(path) == PXMI_NO_FILE);
    EXPECT(pxmi_write_file(path, &first) == PXM_OK && holds(path, &first));
    EXPECT(pxmi_kind_of_file(path) == PXMI_PLAIN_FILE);

    pxmi_draft dropped, finished;
    EXPECT(pxmi_draft_open(&dropped, path) == PXM_OK && pxmi_draft_open(&finished, path) == PXM_OK);
    EXPECT(pxmi_draft_write(&dropped, &second) == PXM_OK);
    pxmi_draft_drop(&dropped);
    EXPECT(pxmi_kind_of_file(dropped.part) == PXMI_NO_FILE);
    EXPECT(pxmi_draft_write(&finished, &second) == PXM_OK && holds(path, &first));
    EXPECT(pxmi_draft_finish(&finished) == PXM_OK && holds(path, &second));
    EXPECT(pxmi_kind_of_file(finished.part) == PXMI_NO_FILE);
    pxmi_file_remove(path);
}

static void test_files(void)
{
    test_replacing("system-test.bin");
    /* With the folder it is longer than the 260 characters that Windows takes unasked. */
    char long_name[236] = {0};
    test_replacing(memset(long_name, 'n', sizeof long_name - 1));

    /* No one code page has all of these, so the name comes back only if it is passed as Unicode. */
    const char *name = "\xc5\x99\xd0\xb6\xe9\xa7\x85\xf0\x9f\x9a\xb6.bin";
    const pxmi_buffer some = bytes_of("some", 4);
    char resolved[PXMI_PATH_BYTES];
    test_replacing(name);
    EXPECT(pxmi_write_file(name, &some) == PXM_OK && pxmi_resolve_path(name, resolved));
    EXPECT(strstr(resolved, name) != NULL);
    pxmi_file_remove(name);

    pxmi_buffer none;
    EXPECT(pxmi_read_file(&heap, name, &none) == PXM_ERROR_FILE && strstr(pxm_last_error(), name));
    EXPECT(strlen(strrchr(pxm_last_error(), ':')) > 8);
    EXPECT(pxmi_write_file("no/such/folder", &some) == PXM_ERROR_FILE);
    EXPECT(pxmi_write_file(".", &some) == PXM_ERROR_FILE);
#ifdef _WIN32
    EXPECT(pxmi_write_file("NUL", &some) == PXM_OK);
#else
    EXPECT(pxmi_write_file("/dev/null", &some) == PXM_OK);
#endif
}

static void test_numbers(void)
{
    char text[200], mark;
    pxmi_format(text, sizeof text, "%g, %.2f, %.*g %g %g|%s|%.2s|%.*s|%c%%", 1.5, -2.0, 17, 0.1,
                1e-7, -(double)INFINITY, "a,b", "xyz", 1, "pq", 'c');
    EXPECT(strcmp(text, "1.5, -2.00, 0.10000000000000001 1e-07 -inf|a,b|xy|p|c%") == 0);
    pxmi_format(text, sizeof text, "%d %u %zu %ld %" PRId64 " %" PRIu64, -1, UINT32_MAX, (size_t)7,
                -5L, INT64_MIN, UINT64_MAX);
    EXPECT(strcmp(text, "-1 4294967295 7 -5 -9223372036854775808 18446744073709551615") == 0);
    pxmi_format(text, 4, "%s%g", "ab", 1.5);
    EXPECT(strcmp(text, "ab1") == 0);
    double value;
    EXPECT(pxmi_parse_number(pxmi_span_of("-1.2345678901234567890123e-40"), &value, &mark) &&
           value == -1.2345678901234567890123e-40);
    EXPECT(pxmi_parse_number(pxmi_span_of("0,30000000000000004"), &value, &mark) &&
           value == 0.30000000000000004);
}

static void count_up(void *work, uint32_t index)
{
    ((uint32_t *)work)[index]++;
}

typedef struct {
    atomic_uint arrived;
    char errors[3][16];
} meeting;

/* Ends only if all three run at once. */
static void meet(void *work, uint32_t index)
{
    meeting *m = work;
    pxmi_set_error("%u", index);
    atomic_fetch_add(&m->arrived, 1);
    for (const uint64_t start = pxmi_nanoseconds(); atomic_load(&m->arrived) < 3;)
        EXPECT(pxmi_nanoseconds() - start < 60000000000U);
    pxmi_format(m->errors[index], sizeof m->errors[index], "%s", pxm_last_error());
}

static void test_threads(void)
{
    pxmi_workers workers;
    heap.host.threads = 3;
    EXPECT(pxmi_workers_start(&workers, &heap) == PXM_OK);
    uint32_t counts[7] = {0};
    for (uint32_t round = 0; round < 7000; round++)
        pxmi_parallel(&workers, count_up, counts, 1 + round % 7);
    for (uint32_t i = 0; i < 7; i++)
        EXPECT(counts[i] == 1000 * (7 - i));
    for (int round = 0; round < 3; round++) {
        /* Long enough for the helpers to fall asleep, and for any spell of working alone to end. */
        for (const uint64_t start = pxmi_nanoseconds(); pxmi_nanoseconds() - start < 250000000;)
            continue;
        meeting m = {0};
        pxmi_parallel(&workers, meet, &m, 3);
        for (int i = 0; i < 3; i++)
            EXPECT(m.errors[i][0] == '0' + i);
    }
    pxmi_workers_stop(&workers);
}

int main(void)
{
    EXPECT(pxmi_heap_open(&heap, NULL) == PXM_OK);
    for (size_t bytes = 1; bytes < 1000000; bytes *= 7)
        EXPECT((uintptr_t)pxmi_allocate(&heap, 1, bytes) % 64 == 0);
    test_files();
    test_threads();
    test_numbers();
#ifdef _WIN32
    /* tests/python/test_guest.py makes such a locale for other systems. */
    EXPECT(setlocale(LC_ALL, "German") && *localeconv()->decimal_point == ',');
    test_numbers();
#endif
    pxmi_heap_close(&heap);
    puts("The system layer works.");
    return 0;
}
