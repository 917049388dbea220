/* Confidence intervals, from the resamples of the subjects.
 *
 * For the weights, percentiles of the resamples would be too narrow. A space that nobody in a
 * combination chose is empty in every resample too, and every resample is pulled towards the
 * margins as the estimate is. So the resamples only measure how precise a combination is, and the
 * error that the pull can cause is added. */
#include "calibrate/internal.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

/* The margins fit one share for the whole table, three for age and one for each other key. */
static const double FITTED_SHARES = 9;

static double rows_of(const pxm_weights_fit *fit)
{
    return (double)fit->counts[0] + fit->counts[1] + fit->counts[2] + fit->counts[3];
}

/* How far the true weights of the combinations lie from what the margins expect: the variance of
 * the difference, as a share of the variance of one row. This is the intraclass correlation by the
 * method of moments: what is left of the squared differences once chance has had its part. */
static double overdispersion(const pxm_weights_fit *fits, double expected[][4])
{
    double all_rows = 0, excess = 0, most = 0;
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        all_rows += rows_of(&fits[c]);
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        for (int space = 0; space < 4; space++) {
            const double rows = rows_of(&fits[c]), count = fits[c].counts[space];
            const double share = expected[c][space], variance = share * (1 - share);
            const double difference = count - rows * share;
            const double by_chance =
                count * (1 - share) * (1 - share) + (rows - count) * share * share;
            /* The margins were fitted to these rows, and so lie nearer to them than the truth. */
            const double fitted_away = FITTED_SHARES * rows / all_rows * rows * variance;
            excess += difference * difference - by_chance + fitted_away;
            most += rows * (rows - 1) * variance;
        }
    return most > 0 ? PXMI_CLAMP(excess / most, 0, 1) : 0;
}

/* The number of independent rows whose plain shares would be as precise as these weights. */
static double effective_rows(const pxm_weights_fit *fit, double squared_error, double shrinkage,
                             double dispersion, double all_rows)
{
    const double rows = rows_of(fit);
    const double own_part = rows > 0 ? rows / (rows + shrinkage) : 0, pull = 1 - own_part;
    double row_variance = 0;
    for (int space = 0; space < 4; space++)
        row_variance += fit->weights[space] * (1 - fit->weights[space]);
    /* Rows that happen to agree give equal resamples, but are no more precise than their number. */
    const double least = fmax(own_part * own_part / fmax(rows, 1), 1 / all_rows);
    const double resampled = fmax(squared_error / fmax(row_variance, 1e-12), least);
    return 1 / (resampled + pull * pull * dispersion);
}

void pxmi_set_weight_intervals(pxm_calibration *calibration, const double *squared_errors)
{
    pxm_weights_fit *fits = calibration->weights;
    if (calibration->options.resamples == 0) {
        for (int c = 0; c < PXMI_COMBINATIONS; c++)
            for (int space = 0; space < 4; space++)
                fits[c].low[space] = fits[c].high[space] = NAN;
        return;
    }
    double counts[PXMI_COMBINATIONS][4], expected[PXMI_COMBINATIONS][4];
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        for (int space = 0; space < 4; space++)
            counts[c][space] = fits[c].counts[space];
    pxmi_fit_margins(counts, expected);
    const double dispersion = overdispersion(fits, expected);
    const double z = gsl_cdf_ugaussian_Pinv((1 + calibration->options.confidence) / 2);
    for (int c = 0; c < PXMI_COMBINATIONS; c++) {
        const double rows =
            effective_rows(&fits[c], squared_errors[c], calibration->options.shrinkage, dispersion,
                           calibration->info.row_count);
        /* Agresti and Coull's interval: add z^2 rows, half of them in this space. */
        for (int space = 0; space < 4; space++) {
            const double centre = (rows * fits[c].weights[space] + z * z / 2) / (rows + z * z);
            const double half = z * sqrt(centre * (1 - centre) / (rows + z * z));
            fits[c].low[space] = fmax(centre - half, 0);
            fits[c].high[space] = fmin(centre + half, 1);
        }
    }
}

void pxmi_set_mood_intervals(pxm_mood_fit *fit, const pxm_calibration_options *options,
                             double *resampled)
{
    const size_t count = options->resamples;
    for (int i = 0; i < 3; i++)
        fit->low[i] = fit->high[i] = NAN;
    if (!fit->has_fit || count == 0)
        return;
    /* Expanded percentiles: resamples of few subjects spread too little, so go as far out as
     * Student's t would. A fit has at least two subjects. */
    const double subjects = fit->subjects;
    const double t = gsl_cdf_tdist_Pinv((1 + options->confidence) / 2, subjects - 1);
    const double tail = gsl_cdf_ugaussian_Q(t * sqrt(subjects / (subjects - 1)));
    for (size_t i = 0; i < 3; i++) {
        double *values = resampled + i * count;
        gsl_sort(values, 1, count);
        fit->low[i] = gsl_stats_quantile_from_sorted_data(values, 1, count, tail);
        fit->high[i] = gsl_stats_quantile_from_sorted_data(values, 1, count, 1 - tail);
    }
}
