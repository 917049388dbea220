#include "unit.h"

#include <sys/stat.h>

START_TEST(numbers_parse_as_strtod_does)
{
    uint64_t random = 0;
    for (int i = 0; i < 50000; i++) {
        char text[64], mark;
        const double value = uniform(&random, -1, 1) * pow(10, uniform(&random, -30, 30));
        snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*g", (int)pick(&random, 20), value);
        double parsed;
        EXPECT(pxmi_parse_number(pxmi_span_of(text), &parsed, &mark));
        EQUAL(parsed, strtod(text, NULL));
    }
    static const char *const NOT_NUMBERS[] = {"",    "-",     ".",    "1e",  "1e+",   "nan",
                                              "inf", "1e999", "0x10", "1 2", "1.2.3", "1,2.3"};
    for (size_t i = 0; i < COUNT(NOT_NUMBERS); i++)
        EXPECT(!pxmi_parse_number(pxmi_span_of(NOT_NUMBERS[i]), &(double){0}, &(char){0}));
}
END_TEST

static void expect_decoded(const char *bytes, size_t length, const char *wanted)
{
    pxmi_heap heap;
    pxmi_buffer text;
    OK(pxmi_heap_open(&heap, NULL));
    OK(pxmi_copy_text(&heap, bytes, length, &text));
    ck_assert_str_eq(text.data, wanted);
    EQUAL(text.length, strlen(wanted));
    pxmi_heap_close(&heap);
}

START_TEST(encodings_become_utf8)
{
    expect_decoded("\xfc\x80\r\n\r\r\nb\r\rc\x1a", 12, "\xc3\xbc\xe2\x82\xac\n\nb\n\nc");
    expect_decoded("\xfe\xff\0a\xd8\x3d\xde\x00", 8, "a\xf0\x9f\x98\x80");
    expect_decoded("a\0\xfc\0", 4, "a\xc3\xbc");
    expect_decoded("\xef\xbb\xbf\xc3\xbc\xc2\xa0", 7, "\xc3\xbc ");
    pxm_lattice *lattice;
    REFUSED(pxm_lattice_load_map(NULL, file_with_bytes("PK\3\4\0\0", 6), NULL, &lattice),
            PXM_ERROR_FORMAT, "not a text file");
}
END_TEST

START_TEST(structs_of_older_and_newer_callers_work)
{
    struct {
        pxm_lattice_options known;
        uint64_t later;
    } newer;
    pxm_lattice *lattice;
    memset(&newer, 0xff, sizeof newer);
    pxm_lattice_options_init(&newer.known, sizeof newer);
    OK(pxm_lattice_create(NULL, 2, 2, &newer.known, &lattice));
    pxm_lattice_destroy(lattice);
    newer.later = 1;
    BAD(pxm_lattice_create(NULL, 2, 2, &newer.known, &lattice), "sets byte 40");

    pxm_lattice_options older;
    memset(&older, 0xff, sizeof older);
    pxm_lattice_options_init(&older, offsetof(pxm_lattice_options, cell_size));
    EXPECT(isnan(older.cell_size));
    OK(pxm_lattice_create(NULL, 2, 3, &older, &lattice));
    DEFAULTS(pxm_lattice_info, info);
    OK(pxm_lattice_get_info(lattice, &info));
    EQUAL(info.cell_size, 0.4);
    info = (pxm_lattice_info){.size = 8, .rows = -7};
    OK(pxm_lattice_get_info(lattice, &info));
    EXPECT(info.size == 8 && info.columns == 2 && info.rows == -7);
    BAD(pxm_lattice_get_info(lattice, &(pxm_lattice_info){0}), "pxm_lattice_info_init()");
    pxm_lattice_destroy(lattice);
}
END_TEST

START_TEST(a_bad_host_is_refused)
{
    pxm_hall *hall;
    pxm_host host = host_with(0);
    BAD(pxm_hall_create(&host, &hall), "threads is 0");
    host.threads = 257;
    REFUSED(pxm_hall_create(&host, &hall), PXM_ERROR_LIMIT, "PXM_MAX_THREADS");
    host.threads = 1;
    host.instruction_set = pxm_best_instruction_set() + 1;
    BAD(pxm_hall_create(&host, &hall), "this processor");
}
END_TEST

START_TEST(saving_keeps_a_files_permissions)
{
    pxm_hall *hall;
    struct stat about;
    OK(pxm_hall_create(NULL, &hall));
    EXPECT(chmod(file_with("old"), 0640) == 0);
    OK(pxm_hall_save(hall, scratch_path()));
    EXPECT(stat(scratch_path(), &about) == 0 && (about.st_mode & 0777) == 0640 &&
           about.st_size > 3);
    REFUSED(pxm_hall_save(hall, "/dev/full"), PXM_ERROR_FILE, "No space");
    pxm_hall_destroy(hall);
}
END_TEST

TESTS(numbers_parse_as_strtod_does, encodings_become_utf8, structs_of_older_and_newer_callers_work,
      a_bad_host_is_refused, saving_keeps_a_files_permissions)
