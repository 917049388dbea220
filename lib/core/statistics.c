/* The mean of repeated runs, with Student's confidence interval. */
#include "core/internal.h"

#include <gsl/gsl_cdf.h>

/* Keeps the sum of squares far from overflow. */
static const double LARGEST_VALUE = 1e100;

static double squared_deviations(const double *values, size_t count, double mean)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sum += (values[i] - mean) * (values[i] - mean);
    return sum;
}

pxm_status pxm_estimate_mean(const double *values, size_t count, double confidence,
                             pxm_estimate *estimate)
{
    PXMI_ARRAY(values, count);
    PXMI_NOT_NULL(estimate);
    /* GSL's search for the quantile must converge, or it calls the host's error handler. */
    PXMI_RANGE("confidence", confidence, 0.5, 0.999);
    size_t known = 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i]))
            continue;
        PXMI_REQUIRE(fabs(values[i]) <= LARGEST_VALUE,
                     "values[%zu] is %g; it must be NaN or within %g of 0", i, values[i],
                     LARGEST_VALUE);
        sum += values[i];
        known++;
    }
    const double n = (double)known, mean = known > 0 ? sum / n : NAN;
    double margin = NAN;
    if (known > 1) {
        const double standard_error = sqrt(squared_deviations(values, count, mean) / (n - 1) / n);
        margin = gsl_cdf_tdist_Pinv((1 + confidence) / 2, n - 1) * standard_error;
    }
    *estimate = (pxm_estimate){known, mean, mean - margin, mean + margin};
    return PXM_OK;
}
