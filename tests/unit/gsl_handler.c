/* GSL's error handler aborts by default and belongs to the host, so no input may reach it. */
#include "unit.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_log.h>

static const double AWKWARD[] = {0,      0,    1,    1,   2,     -1,      0.5,      1e-320,
                                 1e-160, 1e-9, 1000, 1e9, 1e160, DBL_MAX, INFINITY, NAN};
static int complaints, successes;
static uint64_t state;

static void record(const char *reason, const char *file, int line, int code)
{
    (void)reason, (void)file, (void)line, (void)code;
    complaints++;
}

/* Only the first `kinds`, so that some inputs get past the checks. */
static double awkward(uint32_t kinds)
{
    return AWKWARD[pick(&state, kinds)];
}

static void try_many(int trials, pxm_status (*attempt)(uint32_t kinds))
{
    gsl_set_error_handler(record);
    for (int trial = 0; trial < trials; trial++)
        successes += attempt(1 + pick(&state, COUNT(AWKWARD))) == PXM_OK;
    EQUAL(complaints, 0);
    EXPECT(successes > trials / 50 && successes < trials);
    gsl_sf_log(-1);
    EXPECT(complaints > 0 && gsl_set_error_handler(NULL) == record);
}

static pxm_status fit_homography(uint32_t kinds)
{
    pxm_point image[6], ground[6];
    double homography[9];
    for (size_t i = 0; i < COUNT(image); i++) {
        image[i] = (pxm_point){awkward(kinds), awkward(kinds)};
        ground[i] = pick(&state, 3) ? image[i] : (pxm_point){awkward(kinds), awkward(kinds)};
    }
    const pxm_status status =
        pxm_homography_fit(image, ground, 3 + pick(&state, 4), homography, NULL);
    for (size_t i = 0; i < COUNT(homography); i++)
        homography[i] = awkward(kinds);
    pxm_homography_apply(homography, 1, image, COUNT(image), ground);
    return status;
}

static pxm_status triangulate(uint32_t kinds)
{
    DEFAULTS(pxm_camera, first);
    DEFAULTS(pxm_camera, second);
    double xyz[3];
    first.position[2] = second.position[2] = 5;
    second.position[0] = awkward(kinds);
    second.focal_length = awkward(kinds);
    return pxm_camera_triangulate(&first, &(pxm_point){awkward(kinds), awkward(kinds)}, &second,
                                  &(pxm_point){-awkward(kinds), 0}, 1, xyz, NULL);
}

static pxm_status draw_people(uint32_t kinds)
{
    DEFAULTS(pxm_mix, mix);
    mix.female = awkward(kinds);
    mix.mood_from_levels = pick(&state, 2);
    for (int group = 0; group < 4; group++)
        mix.age_groups[group] = awkward(kinds);
    pxm_agents *agents = new_agents(new_grid(1 + (int32_t)pick(&state, 3), 1, false, false));
    pxm_agents_populate(agents, &mix, awkward(kinds), state);
    const pxm_status status = pxm_agents_scatter(agents, &mix, pick(&state, 4), state);
    pxm_agents_destroy(agents);
    return status;
}

static pxm_status calibrate(uint32_t kinds)
{
    pxm_survey_row rows[12] = {{0}};
    const size_t count = pick(&state, COUNT(rows) + 1);
    for (size_t i = 0; i < count; i++)
        rows[i] = (pxm_survey_row){i,
                                   awkward(kinds),
                                   {.gender = i > 8,
                                    .internal_sociality = (uint8_t)pick(&state, 1 + kinds % 4),
                                    .fear_of_contagion = (uint8_t)pick(&state, 1 + kinds % 3)},
                                   0,
                                   0,
                                   {0}};
    DEFAULTS(pxm_calibration_options, options);
    options.resamples = pick(&state, 3);
    options.shrinkage = awkward(kinds);
    pxm_calibration *calibration = NULL;
    const pxm_status status =
        pxm_calibration_create(NULL, rows, count, &options, NULL, &calibration);
    DEFAULTS(pxm_weights_fit, fit);
    if (status == PXM_OK) {
        OK(pxm_calibration_get_weights(calibration, 1, &(pxm_tuple){0}, 1, &fit));
        NEAR(fit.weights[0] + fit.weights[1] + fit.weights[2] + fit.weights[3], 1, 1e-9);
    }
    pxm_calibration_destroy(calibration);
    return status;
}

START_TEST(homographies)
{
    try_many(50000, fit_homography);
}

START_TEST(cameras)
{
    try_many(20000, triangulate);
}

START_TEST(populations)
{
    try_many(5000, draw_people);
}

START_TEST(surveys)
{
    try_many(300, calibrate);
}

TESTS(homographies, cameras, populations, surveys)
