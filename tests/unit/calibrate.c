/* Surveys small enough to count by hand. Larger synthetic ones are in tests/python. */
#include "unit.h"

#define HEADER "subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance\n"

static pxm_calibration *calibrated(const char *text, double shrinkage, uint32_t resamples)
{
    DEFAULTS(pxm_calibration_options, options);
    options.shrinkage = shrinkage;
    options.resamples = resamples;
    pxm_calibration *calibration = NULL;
    OK(pxm_calibration_from_text(NULL, text, &options, NULL, &calibration));
    return calibration;
}

static pxm_weights_fit fit_for(const pxm_calibration *calibration, uint32_t environment,
                               pxm_tuple tuple, uint32_t other_masked)
{
    DEFAULTS(pxm_weights_fit, fit);
    OK(pxm_calibration_get_weights(calibration, environment, &tuple, other_masked, &fit));
    return fit;
}

START_TEST(a_stop_is_counted_under_its_own_conditions_and_a_bound_belongs_to_the_nearer_space)
{
    pxm_calibration *calibration = calibrated(HEADER "1,m,20,0,0,0,indoor,off,off,0.46\n"
                                                     "1,m,20,0,0,0,outdoor,on,off,1.22\n"
                                                     "1,m,20,0,0,0,outdoor,off,on,3.66\n",
                                              10, 0);
    EQUAL(fit_for(calibration, 1, (pxm_tuple){0}, 0).counts[PXM_SPACE_INTIMATE], 1);
    EQUAL(fit_for(calibration, 0, (pxm_tuple){.masked = 1}, 0).counts[PXM_SPACE_PERSONAL], 1);
    EQUAL(fit_for(calibration, 0, (pxm_tuple){0}, 1).counts[PXM_SPACE_SOCIAL], 1);
    pxm_calibration_destroy(calibration);
}
END_TEST

START_TEST(age_groups_begin_at_25_40_and_65)
{
    static const int AGES[6] = {24, 25, 39, 40, 64, 65};
    for (int i = 0; i < 6; i++) {
        char text[200];
        snprintf(text, sizeof text, HEADER "1,m,%d,0,0,0,indoor,off,off,1\n", AGES[i]);
        pxm_calibration *calibration = calibrated(text, 10, 0);
        pxm_survey_row row;
        OK(pxm_calibration_get_rows(calibration, &row, 1));
        EQUAL(row.tuple.age_group, (i + 1) >> 1);
        pxm_calibration_destroy(calibration);
    }
}
END_TEST

START_TEST(the_threshold_lies_midway_between_the_neutral_and_the_scared)
{
    char text[4000] = HEADER;
    for (int subject = 0; subject < 40; subject++)
        snprintf(text + strlen(text), sizeof text - strlen(text),
                 "%d,m,20,0,0,%d,indoor,off,off,%d\n", subject, subject % 2 ? 6 : 2,
                 subject % 2 ? 3 : 1);
    pxm_calibration *calibration = calibrated(text, 10, 0);
    DEFAULTS(pxm_mood_fit, fit);
    OK(pxm_calibration_get_mood(calibration, PXM_GENDER_MALE, &fit));
    EXPECT(fit.has_fit && fit.scared == 20);
    NEAR(fit.coefficients[2], 1, 1e-12);
    NEAR(fit.threshold, 4, 1e-12);
    pxm_calibration_destroy(calibration);
}
END_TEST

static const char TWO_STOPS[] = HEADER "1,m,20,0,0,0,indoor,off,off,1\n"
                                       "1,m,20,0,0,0,outdoor,off,off,2\n";

START_TEST(shrinkage_is_the_number_of_rows_that_the_margins_count_as)
{
    double personal[3];
    for (int i = 0; i < 3; i++) {
        pxm_calibration *calibration = calibrated(TWO_STOPS, (const double[]){0, 3, 1e6}[i], 0);
        personal[i] = fit_for(calibration, 1, (pxm_tuple){0}, 0).weights[PXM_SPACE_PERSONAL];
        pxm_calibration_destroy(calibration);
    }
    EQUAL(personal[0], 1);
    EXPECT(personal[2] < 0.9);
    NEAR(personal[1], (1 + 3 * personal[2]) / 4, 1e-5);
}
END_TEST

START_TEST(one_stop_gives_a_wide_interval_although_every_resample_agrees)
{
    pxm_calibration *calibration = calibrated(TWO_STOPS, 0, 20);
    const pxm_weights_fit fit = fit_for(calibration, 1, (pxm_tuple){0}, 0);
    /* Agresti and Coull's 95% interval for one success in one trial. */
    NEAR(fit.low[PXM_SPACE_PERSONAL], 0.1675, 1e-4);
    EQUAL(fit.high[PXM_SPACE_PERSONAL], 1);
    EQUAL(fit.low[PXM_SPACE_SOCIAL], 0);
    NEAR(fit.high[PXM_SPACE_SOCIAL], 0.8325, 1e-4);
    pxm_calibration_destroy(calibration);
    calibration = calibrated(TWO_STOPS, 0, 0);
    EXPECT(isnan(fit_for(calibration, 1, (pxm_tuple){0}, 0).low[0]));
    pxm_calibration_destroy(calibration);
}
END_TEST

TESTS(a_stop_is_counted_under_its_own_conditions_and_a_bound_belongs_to_the_nearer_space,
      age_groups_begin_at_25_40_and_65,
      the_threshold_lies_midway_between_the_neutral_and_the_scared,
      shrinkage_is_the_number_of_rows_that_the_margins_count_as,
      one_stop_gives_a_wide_interval_although_every_resample_agrees)
