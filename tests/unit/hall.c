#include "unit.h"

#include <gsl/gsl_cdf.h>

#define HEADER                                                                                     \
    "environment,gender,age_group,mood,own_mask,other_mask,intimate,personal,social,public"

static const pxm_tuple ANYONE = {0};

START_TEST(draws_pass_a_chi_square_test)
{
    enum {
        DRAWS = 200000,
        BINS = 10
    };
    const double weights[4] = {1, 5, 0, 2}, bounds[5] = {0.1, 0.5, 1, 4, 6};
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_set_weights(hall, 1, &ANYONE, 0, weights));
    OK(pxm_hall_set_bounds(hall, bounds));
    pxm_tuple *tuples = allocate(DRAWS, sizeof *tuples);
    uint8_t *masks = allocate(DRAWS, 1);
    double *distances = allocate(DRAWS, sizeof *distances), seen[4][BINS] = {{0}}, single;
    OK(pxm_hall_draw_many(hall, 1, tuples, masks, DRAWS, 11, 100, distances));
    OK(pxm_hall_draw(hall, 1, &ANYONE, 0, 11, 142, &single));
    EQUAL(single, distances[42]);
    for (int i = 0; i < DRAWS; i++) {
        const int s = (distances[i] >= 0.5) + (distances[i] >= 1) + (distances[i] >= 4);
        EXPECT(s != 2 && distances[i] >= 0.1 && distances[i] < 6);
        seen[s][(int)(BINS * (distances[i] - bounds[s]) / (bounds[s + 1] - bounds[s]))]++;
    }
    double chi_square = 0;
    for (int s = 0; s < 4; s++)
        for (int bin = 0; weights[s] > 0 && bin < BINS; bin++) {
            const double expected = DRAWS * weights[s] / 8 / BINS;
            chi_square += pow(seen[s][bin] - expected, 2) / expected;
        }
    EXPECT(gsl_cdf_chisq_Q(chi_square, 3 * BINS - 1) > 0.001);
    free(tuples);
    free(masks);
    free(distances);
    pxm_hall_destroy(hall);
}
END_TEST

static double mean_space(const pxm_hall *hall, pxm_tuple tuple, uint32_t other_masked)
{
    double weights[4], indoor[4];
    OK(pxm_hall_get_weights(hall, 0, &tuple, other_masked, weights));
    OK(pxm_hall_get_weights(hall, 1, &tuple, other_masked, indoor));
    for (int s = 0; s < 4; s++)
        EQUAL(weights[s], indoor[s]);
    return weights[1] + 2 * weights[2] + 3 * weights[3];
}

START_TEST(the_default_table_leans_as_the_paper_reports)
{
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    const double base = mean_space(hall, (pxm_tuple){.masked = 1}, 1);
    EXPECT(mean_space(hall, (pxm_tuple){.masked = 1, .gender = PXM_GENDER_FEMALE}, 1) > base);
    EXPECT(mean_space(hall, (pxm_tuple){.masked = 1, .age_group = PXM_AGE_ELDERLY}, 1) > base);
    EXPECT(mean_space(hall, (pxm_tuple){.masked = 1, .mood = PXM_MOOD_SCARED}, 1) > base);
    EXPECT(mean_space(hall, (pxm_tuple){.masked = 1, .mood_from_levels = 1, .fear_of_contagion = 8},
                      1) > base);
    EXPECT(mean_space(hall, (pxm_tuple){.masked = 0}, 1) > base);
    EXPECT(mean_space(hall, (pxm_tuple){.masked = 1}, 0) > base);
    pxm_hall_destroy(hall);
}
END_TEST

START_TEST(a_saved_table_reads_back_exactly)
{
    const pxm_tuple who = {.gender = 1, .age_group = 2, .masked = 1};
    const double weights[4] = {1.0 / 3, 1e-30, 0, 12345.678}, bounds[5] = {0, 0.1 + 0.2, 1, 2, 9};
    DEFAULTS(pxm_mood_model, model);
    model.beta[1] = -1.0 / 7;
    pxm_hall *hall, *loaded;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_set_weights(hall, 1, &who, 0, weights));
    OK(pxm_hall_set_bounds(hall, bounds));
    OK(pxm_hall_set_mood_model(hall, &model));
    OK(pxm_hall_save(hall, scratch_path()));
    OK(pxm_hall_load(NULL, scratch_path(), &loaded));
    double got[5];
    OK(pxm_hall_get_weights(loaded, 1, &who, 0, got));
    for (int i = 0; i < 4; i++)
        EQUAL(got[i], weights[i]);
    OK(pxm_hall_get_bounds(loaded, got));
    for (int i = 0; i < 5; i++)
        EQUAL(got[i], bounds[i]);
    OK(pxm_hall_get_mood_model(loaded, &model));
    EXPECT(model.beta[0] == -0.5 && model.beta[1] == -1.0 / 7);
    REFUSED(pxm_hall_save(hall, "no/such/folder.csv"), PXM_ERROR_FILE, "no/such/folder.csv");
    pxm_hall_destroy(hall);
    pxm_hall_destroy(loaded);
}
END_TEST

static void expect_two_rows(const char *path)
{
    pxm_hall *hall;
    double weights[4];
    OK(pxm_hall_load(NULL, path, &hall));
    OK(pxm_hall_get_weights(hall, 1, &(pxm_tuple){.gender = 1, .age_group = 3}, 1, weights));
    EXPECT(weights[0] == 0 && weights[1] == 0.25 && weights[2] == 0.75 && weights[3] == 0);
    pxm_hall_destroy(hall);
}

START_TEST(tables_as_people_save_them_read_the_same)
{
    const char plain[] =
        HEADER "\nany,male,any,any,any,any,1,1,1,1\nany,female,any,any,any,any,0,0.25,0.75,0";
    expect_two_rows(file_with(plain));
    expect_two_rows(file_with(
        "\xef\xbb\xbfMy table;;\r\n\r\nEnvironment;Sex;Age group;MOOD;Own mask;Other mask;Intimate;"
        "Personal;Social;Public;Note\r\n;;;;\r\n*;M;*;*;*;*;1;1;1;1;\"a;\r\n\"\"b\"\"\"\r\n"
        " * ; \"F\" ;*;*;*;*;0;0,25;7,5e-1;0\r\n"));
    expect_two_rows(
        file_with("caf\xe9\r" HEADER "\r*,m,*,*,*,*,1,1,1,1\r*,f,*,*,*,*,0,\"0,25\",\"0,75\",0\r"));
    char wide[2 * sizeof plain] = "\xff\xfe";
    for (size_t i = 0; plain[i]; i++)
        wide[2 + 2 * i] = plain[i];
    expect_two_rows(file_with_bytes(wide, sizeof wide));
}
END_TEST

START_TEST(bad_tables_are_named_by_line_and_column)
{
    static const char *const CASES[][2] = {
        {"", "empty"},
        {"environment,gender\n", "no column named age_group"},
        {HEADER ",public\n", "two columns are named 'public'"},
        {HEADER "\n*,*,*,*,*,*,1,x,1,1", "line 2, column 8 (personal): 'x' is not a finite number"},
        {HEADER "\n*,*,*,*,*,*,1,-1,1,1", "'-1' is negative"},
        {HEADER "\n*,*,*,*,*,*,0,0,0,0", "line 2: the four weights"},
        {HEADER "\n*,*,*,*,*,*,0,0,5,0,5", "line 2 has 11 cells"},
        {HEADER "\n\n*,q,*,*,*,*,1,1,1,1",
         "line 3, column 2 (gender): 'q' is not one of male, female"},
        {HEADER "\n*,m,*,*,*,*,1,1,1,1", "no row for outdoor,female,young,neutral,off,off"},
        {HEADER "\n*,*,*,*,*,*,1,1,1,1\n*,f,*,*,*,*,1,1,1,1", "that line 2 gave"},
        {HEADER ",format_version\n*,*,*,*,*,*,1,1,1,1,2", "cannot read"},
        {HEADER ",social_to_m\n*,*,*,*,*,*,1,1,1,1,1", "bounds[3] is 1"},
        {HEADER "\n*,*,*,*,*,*,\"1,000\",1.5,1,1", "another decimal mark"},
    };
    pxm_hall *hall = NULL;
    for (size_t i = 0; i < COUNT(CASES); i++)
        REFUSED(pxm_hall_load(NULL, file_with(CASES[i][0]), &hall), PXM_ERROR_FORMAT, CASES[i][1]);
    REFUSED(pxm_hall_load(NULL, "absent.csv", &hall), PXM_ERROR_FILE, "absent.csv");
    EXPECT(!hall);
}
END_TEST

START_TEST(bad_values_change_nothing)
{
    pxm_hall *hall;
    double got[5];
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){1, 2, 3, 4}));
    BAD(pxm_hall_set_weights(hall, 0, &ANYONE, 0, (const double[]){5, NAN, 1, 1}),
        "weights[1] is nan");
    BAD(pxm_hall_set_weights(hall, 0, &ANYONE, 0, (const double[]){5, 1, -1, 1}),
        "weights[2] is -1");
    BAD(pxm_hall_fill(hall, (const double[]){0, 0, 0, 0}), "all zero");
    BAD(pxm_hall_fill(hall, (const double[]){1e308, 1e308, 0, 0}), "too large");
    BAD(pxm_hall_set_weights(hall, 2, &ANYONE, 0, got), "environment is 2");
    BAD(pxm_hall_set_bounds(hall, (const double[]){0, 1, 1, 2, 3}), "bounds[2]");
    BAD(pxm_hall_draw(hall, 0, &(pxm_tuple){.age_group = 4}, 0, 0, 0, got), "age_group is 4");
    BAD(pxm_hall_draw(hall, 0, NULL, 0, 0, 0, got), "tuple is NULL");
    OK(pxm_hall_get_weights(hall, 0, &ANYONE, 0, got));
    EQUAL(got[0], 1);
    OK(pxm_hall_get_bounds(hall, got));
    EQUAL(got[1], 0.46);
    pxm_hall_destroy(hall);
}
END_TEST

START_TEST(each_of_many_draws_has_its_own_tuple_and_mask)
{
    const pxm_tuple woman = {.gender = PXM_GENDER_FEMALE}, tuples[3] = {ANYONE, ANYONE, woman};
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){1, 0, 0, 0}));
    OK(pxm_hall_set_weights(hall, 0, &ANYONE, 1, (const double[]){0, 1, 0, 0}));
    OK(pxm_hall_set_weights(hall, 0, &woman, 1, (const double[]){0, 0, 0, 1}));
    double metres[3];
    OK(pxm_hall_draw_many(hall, 0, tuples, (const uint8_t[]){0, 1, 1}, 3, 0, 0, metres));
    EXPECT(metres[0] <= 0.46 && metres[1] >= 0.46 && metres[1] <= 1.22 && metres[2] >= 3.66);
    pxm_hall_destroy(hall);
}
END_TEST

START_TEST(the_default_table_has_the_age_factors_of_the_manual)
{
    static const double FACTORS[4] = {1, 1.04, 1.08, 1.16};
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    for (uint8_t age = 0; age < 4; age++) {
        double weights[4];
        OK(pxm_hall_get_weights(hall, 0, &(pxm_tuple){.age_group = age, .masked = 1}, 1, weights));
        NEAR(weights[PXM_SPACE_INTIMATE],
             gsl_cdf_ugaussian_P(log(0.46 / (0.66 * FACTORS[age])) / 0.3), 0.001);
    }
    pxm_hall_destroy(hall);
}
END_TEST

TESTS(draws_pass_a_chi_square_test, the_default_table_leans_as_the_paper_reports,
      a_saved_table_reads_back_exactly, tables_as_people_save_them_read_the_same,
      bad_tables_are_named_by_line_and_column, bad_values_change_nothing,
      each_of_many_draws_has_its_own_tuple_and_mask,
      the_default_table_has_the_age_factors_of_the_manual)
