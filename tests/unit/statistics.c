#include "unit.h"

#include <gsl/gsl_errno.h>

enum {
    MOST_VALUES = 1000001
};
static double values[MOST_VALUES];

/* With 1, -1 and then zeros, the mean is 0 and its standard error is sqrt(2 / (n (n - 1))). */
static double quantile(size_t degrees, double confidence)
{
    pxm_estimate estimate;
    values[0] = 1;
    values[1] = -1;
    OK(pxm_estimate_mean(values, degrees + 1, confidence, &estimate));
    EXPECT(estimate.count == degrees + 1 && estimate.mean == 0 && estimate.low == -estimate.high);
    return estimate.high / sqrt(2 / ((double)degrees * ((double)degrees + 1)));
}

START_TEST(margins_are_those_of_students_table)
{
    static const struct {
        size_t degrees;
        double confidence, t;
    } TABLE[] = {{1, 0.95, 12.7062},   {2, 0.95, 4.3027},   {3, 0.95, 3.1824},
                 {9, 0.95, 2.2622},    {30, 0.95, 2.0423},  {120, 0.95, 1.9799},
                 {1, 0.5, 1},          {10, 0.9, 1.8125},   {5, 0.99, 4.0321},
                 {1, 0.999, 636.6192}, {20, 0.999, 3.8495}, {1000000, 0.95, 1.9600}};
    for (size_t i = 0; i < COUNT(TABLE); i++)
        NEAR(quantile(TABLE[i].degrees, TABLE[i].confidence), TABLE[i].t, 6e-5);
}
END_TEST

START_TEST(nan_is_left_out_and_too_few_values_give_nan)
{
    const double given[] = {NAN, 10, NAN, 12, 17};
    pxm_estimate estimate;
    OK(pxm_estimate_mean(given, COUNT(given), 0.95, &estimate));
    EXPECT(estimate.count == 3 && estimate.mean == 13);
    NEAR(estimate.low, 13 - 4.302653 * sqrt(13.0 / 3), 1e-5);
    NEAR(estimate.high, 13 + 4.302653 * sqrt(13.0 / 3), 1e-5);
    OK(pxm_estimate_mean(given, 3, 0.95, &estimate));
    EXPECT(estimate.count == 1 && estimate.mean == 10);
    EXPECT(isnan(estimate.low) && isnan(estimate.high));
    OK(pxm_estimate_mean(NULL, 0, 0.95, &estimate));
    EXPECT(estimate.count == 0 && isnan(estimate.mean));
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    const double given[] = {1, 2, -INFINITY};
    pxm_estimate estimate = {.count = 7};
    BAD(pxm_estimate_mean(given, 3, 0.95, &estimate), "values[2] is -inf");
    BAD(pxm_estimate_mean(given, 2, 1, &estimate), "confidence is 1");
    BAD(pxm_estimate_mean(given, 2, 0.49, &estimate), "confidence is 0.49");
    BAD(pxm_estimate_mean(given, 2, NAN, &estimate), "confidence");
    BAD(pxm_estimate_mean(NULL, 2, 0.95, &estimate), "values is NULL");
    BAD(pxm_estimate_mean(given, 2, 0.95, NULL), "estimate is NULL");
    EQUAL(estimate.count, 7);
}
END_TEST

/* GSL's default error handler would abort this test. */
START_TEST(every_allowed_confidence_has_a_quantile)
{
    gsl_set_error_handler(NULL);
    for (size_t degrees = 1; degrees < 3000; degrees += 1 + degrees / 40) {
        double before = 0;
        for (int permille = 500; permille <= 999; permille++) {
            const double t = quantile(degrees, permille / 1000.0);
            EXPECT(t > before && isfinite(t));
            before = t;
        }
    }
}
END_TEST

TESTS(margins_are_those_of_students_table, nan_is_left_out_and_too_few_values_give_nan,
      bad_arguments_are_refused, every_allowed_confidence_has_a_quantile)
