/* What the unit tests share. Each file is one program that ends with TESTS(...). */
#ifndef UNIT_H
#define UNIT_H

#include "example.h"

#include "core/internal.h"

#include <check.h>
#include <unistd.h>

/* Not ck_assert(), which writes to a pipe each time that it passes. */
#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_at(__FILE__, __LINE__, #condition, "");                                           \
    } while (0)
#define OK(call) expect_status(call, PXM_OK, "", __FILE__, __LINE__)
/* The call fails with this status, and the message has these words. */
#define REFUSED(call, status, words) expect_status(call, status, words, __FILE__, __LINE__)
#define BAD(call, words) REFUSED(call, PXM_ERROR_ARGUMENT, words)
#define NEAR(value, wanted, tolerance) expect_near(value, wanted, tolerance, __FILE__, __LINE__)
#define EQUAL(value, wanted) NEAR((double)(value), (double)(wanted), 0)

_Noreturn static inline void fail_at(const char *file, int line, const char *what,
                                     const char *detail)
{
    ck_abort_msg("%s:%d: %s %s", file, line, what, detail);
    abort();
}

static inline void expect_status(pxm_status got, pxm_status wanted, const char *words,
                                 const char *file, int line)
{
    char what[200];
    if (got == wanted && strstr(pxm_last_error(), words))
        return;
    snprintf(what, sizeof what, "wanted status %d and '%s', got %d:", wanted, words, got);
    fail_at(file, line, what, got ? pxm_last_error() : "");
}

static inline void expect_near(double value, double wanted, double tolerance, const char *file,
                               int line)
{
    char what[200];
    if (fabs(value - wanted) <= tolerance)
        return;
    snprintf(what, sizeof what, "got %.17g, wanted %.17g within %g", value, wanted, tolerance);
    fail_at(file, line, what, "");
}

static inline uint32_t pick(uint64_t *state, uint32_t count)
{
    return pxmi_below(pxmi_random(7, ++*state), count);
}

static inline double uniform(uint64_t *state, double low, double high)
{
    return low + (high - low) * pxmi_unit(pxmi_random(7, ++*state));
}

static inline pxm_lattice *new_grid(int32_t columns, int32_t rows, bool wrap_x, bool wrap_y)
{
    DEFAULTS(pxm_lattice_options, options);
    options.wrap_x = wrap_x;
    options.wrap_y = wrap_y;
    pxm_lattice *lattice = NULL;
    OK(pxm_lattice_create(NULL, columns, rows, &options, &lattice));
    return lattice;
}

/* Takes over the lattice. */
static inline pxm_agents *new_agents(pxm_lattice *lattice)
{
    pxm_agents *agents = NULL;
    OK(pxm_agents_create(NULL, lattice, &agents));
    pxm_lattice_destroy(lattice);
    return agents;
}

static inline pxm_id add_one(pxm_agents *agents, pxm_tuple tuple, int32_t site)
{
    pxm_id id = PXM_NOBODY;
    OK(pxm_agents_add(agents, &tuple, &site, 1, &id));
    return id;
}

static inline int32_t site_of(const pxm_agents *agents, pxm_id id)
{
    int32_t site = PXM_NO_SITE;
    OK(pxm_agents_find(agents, &id, 1, NULL, &site));
    return site;
}

static inline pxm_host host_with(uint32_t threads)
{
    DEFAULTS(pxm_host, host);
    host.threads = threads;
    return host;
}

static inline const char *scratch_path(void)
{
    static char path[64];
    snprintf(path, sizeof path, "scratch-%d.tmp", (int)getpid());
    return path;
}

static inline const char *file_with_bytes(const char *bytes, size_t length)
{
    FILE *file = fopen(scratch_path(), "wb");
    EXPECT(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
    return scratch_path();
}

static inline const char *file_with(const char *text)
{
    return file_with_bytes(text, strlen(text));
}

static inline void remove_scratch(void)
{
    remove(scratch_path());
}

static inline int run_tests(const char *name, const TTest *const *tests, size_t count)
{
    Suite *suite = suite_create(name);
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 600);
    tcase_add_checked_fixture(all, NULL, remove_scratch);
    for (size_t i = 0; i < count; i++)
        tcase_add_test(all, tests[i]);
    suite_add_tcase(suite, all);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed > 0;
}

#define TESTS(...)                                                                                 \
    int main(void)                                                                                 \
    {                                                                                              \
        const TTest *const tests[] = {__VA_ARGS__};                                                \
        return run_tests(__FILE__, tests, COUNT(tests));                                           \
    }

#endif
