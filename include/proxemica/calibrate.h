/** @file
 * Calibration: fits a Hall table and a mood model to a survey, after sections 3.1 and 3.2 of
 * Bandini et al. (2023).
 *
 * In a *figure-stop survey*, each subject answers a questionnaire, and then says several times how
 * near they would go to another person. This program fits a tiny synthetic one:
 *
 * @code
 * #include <proxemica/calibrate.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     const char *survey =
 *         "subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance\n"
 *         "1,female,31,2,1,6,indoor,on,off,1.9\n"
 *         "1,female,31,2,1,6,indoor,on,on,1.1\n"
 *         "2,male,70,3,3,2,outdoor,off,on,0.8\n";
 *     pxm_calibration *calibration = NULL;
 *     pxm_hall *hall = NULL;
 *     const pxm_tuple man = {.gender = PXM_GENDER_MALE};
 *     double weights[4];
 *
 *     const int failed = pxm_calibration_from_text(NULL, survey, NULL, NULL, &calibration) ||
 *                        pxm_calibration_get_hall(calibration, &hall) ||
 *                        pxm_hall_get_weights(hall, PXM_ENVIRONMENT_INDOOR, &man, 0, weights);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("weight of personal space: %.2f\n", weights[PXM_SPACE_PERSONAL]);
 *     pxm_hall_destroy(hall);
 *     pxm_calibration_destroy(calibration);
 *     return failed;
 * }
 * @endcode
 *
 * The fit has three stages; docs/models.md has the details.
 *
 * 1. For each gender, particle swarm optimisation finds the coefficients of the *mood measure*,
 *    `alpha * IS + beta * ES + gamma * FC`. It seeks those for which a rising polynomial of the
 *    measure correlates best with the distances.
 * 2. A threshold on the measure splits the subjects into neutral and scared.
 * 3. For each combination of hall.h, the distances are counted by Hall space. The counts are shrunk
 *    towards what the table's margins predict, so that combinations with few rows or none still get
 *    sensible weights.
 */
#ifndef PROXEMICA_CALIBRATE_H
#define PROXEMICA_CALIBRATE_H

#include <proxemica/hall.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A survey, and what was fitted to it. It never changes, so any threads may share it. */
typedef struct pxm_calibration pxm_calibration;

/** One answer of one subject: the distance at which they stopped. */
typedef struct pxm_survey_row {
    /** Any number that identifies the subject. All rows of a subject must agree in gender, age
     * group and the three levels. */
    uint64_t subject;
    /** The distance, from 0 to 1000 m. Beyond the last bound it counts as public space. */
    double distance;
    /** The subject's gender, age group, mask and three levels. The mood is fitted, so what is given
     * is ignored. */
    pxm_tuple tuple;
    /** A ::pxm_environment. */
    uint8_t environment;
    /** 1 if the other person wore a mask, else 0. */
    uint8_t other_masked;
    /** Must be zero. */
    uint8_t reserved[2];
} pxm_survey_row;

/** How a survey is fitted. */
typedef struct pxm_calibration_options {
    /** The size of this struct in bytes. Set by pxm_calibration_options_init(). */
    uint32_t size;
    /** The number of bootstrap resamples of the subjects behind the confidence intervals, at
     * most 10000. 0 gives no intervals. Default: 200. */
    uint32_t resamples;
    /** Decides the random draws of the swarm, the test and the bootstrap. Any number.
     * Default: 0. */
    uint64_t seed;
    /** How strongly each combination is drawn towards what the margins predict: the prediction
     * counts as this many extra rows. From 0 to 1e6. Default: 10. */
    double shrinkage;
    /** The confidence level of the intervals, from 0.5 to 0.999. Default: 0.95. */
    double confidence;
    /** The bounds of the four spaces in metres, as for pxm_hall_set_bounds(). Default: 0, 0.46,
     * 1.22, 3.66 and 7.62. */
    double bounds[5];
} pxm_calibration_options;

/** The size of a survey, from pxm_calibration_get_info(). */
typedef struct pxm_calibration_info {
    /** The size of this struct in bytes. Set by pxm_calibration_info_init(). */
    uint32_t size;
    /** The number of rows that were used. */
    uint32_t row_count;
    /** The number of rows of a file or text that were skipped because they have no distance. */
    uint32_t blank_rows;
    /** The number of used rows whose distance is beyond the last bound. */
    uint32_t distant_rows;
} pxm_calibration_info;

/** The mood model that was fitted for one gender, from pxm_calibration_get_mood(). */
typedef struct pxm_mood_fit {
    /** The size of this struct in bytes. Set by pxm_mood_fit_init(). */
    uint32_t size;
    /** 1 if the levels explain the distances better than chance: `p_value` is at most 0.005. If 0,
     * everybody of this gender counts as neutral. */
    uint32_t has_fit;
    /** The number of subjects of this gender. */
    uint32_t subjects;
    /** How many of them have a mood measure above `threshold`. */
    uint32_t scared;
    /** Pearson's correlation between the distances and the polynomial of the mood measure. */
    double correlation;
    /** The p-value of a permutation test: the chance of as high a correlation when the levels are
     * shuffled among the subjects. */
    double p_value;
    /** Alpha, beta and gamma of ::pxm_mood_model, scaled to a vector of length 1. Zeros without a
     * fit. */
    double coefficients[3];
    /** The lower end of each coefficient's confidence interval. NaN without a fit, or without
     * resamples. */
    double low[3];
    /** The upper end of each coefficient's confidence interval, or NaN likewise. */
    double high[3];
    /** The mood measure above which somebody is scared: the split that explains most of the
     * variance of the distances. 0 without a fit. */
    double threshold;
    /** The polynomial that predicts the distance in metres from the mood measure: item k multiplies
     * its k-th power. It holds only over the range that was surveyed. Without a fit it is the mean
     * distance. */
    double polynomial[10];
} pxm_mood_fit;

/**
 * The weights that were fitted for one combination, from pxm_calibration_get_weights(). Each array
 * is indexed by ::pxm_hall_space.
 */
typedef struct pxm_weights_fit {
    /** The size of this struct in bytes. Set by pxm_weights_fit_init(). */
    uint32_t size;
    /** The number of subjects with a row in this combination. */
    uint32_t subjects;
    /** The number of their rows that fall in each space. */
    uint32_t counts[4];
    /** The fitted weights, which add up to 1. */
    double weights[4];
    /** The lower end of each weight's confidence interval. NaN without resamples. */
    double low[4];
    /** The upper end of each weight's confidence interval, or NaN likewise. */
    double high[4];
} pxm_weights_fit;

/**
 * Fills a ::pxm_calibration_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_calibration_options)`.
 * @since 1.0
 */
PXM_API void pxm_calibration_options_init(pxm_calibration_options *options, size_t size);

/**
 * Prepares a ::pxm_calibration_info for pxm_calibration_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_calibration_info)`.
 * @since 1.0
 */
PXM_API void pxm_calibration_info_init(pxm_calibration_info *info, size_t size);

/**
 * Prepares a ::pxm_mood_fit for pxm_calibration_get_mood() to fill.
 *
 * @param[out] fit The struct to initialise.
 * @param size `sizeof(pxm_mood_fit)`.
 * @since 1.0
 */
PXM_API void pxm_mood_fit_init(pxm_mood_fit *fit, size_t size);

/**
 * Prepares a ::pxm_weights_fit for pxm_calibration_get_weights() to fill.
 *
 * @param[out] fit The struct to initialise.
 * @param size `sizeof(pxm_weights_fit)`.
 * @since 1.0
 */
PXM_API void pxm_weights_fit_init(pxm_weights_fit *fit, size_t size);

/**
 * Fits a survey that is given as an array of rows.
 *
 * The mood model is fitted again for each resample and each shuffle, some hundreds of times by
 * default, at a cost that grows in proportion to the subjects. If more than half of the distances
 * are beyond the last bound, the survey is refused, since they are probably not in metres.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param rows The survey. The order of the rows does not affect the result.
 * @param count The number of rows, from 1 to ::PXM_MAX_SURVEY_ROWS.
 * @param options The options, or null for the defaults.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @param[out] calibration Receives the new calibration.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_CANCELLED.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_create(const pxm_host *host, const pxm_survey_row *rows,
                                          size_t count, const pxm_calibration_options *options,
                                          const pxm_progress *progress,
                                          pxm_calibration **calibration);

/**
 * Reads a survey from a CSV file, and fits it as pxm_calibration_create() does.
 *
 * The file needs the columns `subject`, `gender`, `age`, `IS`, `ES`, `FC`, `environment`,
 * `own_mask`, `other_mask` and `distance`, which docs/formats.md describes.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file to read.
 * @param options The options, or null for the defaults.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @param[out] calibration Receives the new calibration.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE,
 *     ::PXM_ERROR_CANCELLED, or ::PXM_ERROR_FORMAT if the table is malformed, or is no valid
 *     survey.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_load(const pxm_host *host, const char *path,
                                        const pxm_calibration_options *options,
                                        const pxm_progress *progress,
                                        pxm_calibration **calibration);

/**
 * Reads a survey from CSV text in memory and fits it, as pxm_calibration_load() does with a file.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param text The CSV, as a null-terminated string.
 * @param options The options, or null for the defaults.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @param[out] calibration Receives the new calibration.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FORMAT
 *     or ::PXM_ERROR_CANCELLED.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_from_text(const pxm_host *host, const char *text,
                                             const pxm_calibration_options *options,
                                             const pxm_progress *progress,
                                             pxm_calibration **calibration);

/**
 * Writes the fitted Hall table as CSV, with extra columns for counts and confidence intervals.
 * pxm_hall_load() reads it.
 *
 * @param calibration The calibration.
 * @param path The file to write.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_FILE.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_save(const pxm_calibration *calibration, const char *path);

/**
 * Releases a calibration.
 *
 * @param calibration The calibration, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_calibration_destroy(pxm_calibration *calibration);

/**
 * Makes a Hall table with the fitted weights and mood model.
 *
 * @param calibration The calibration.
 * @param[out] hall Receives the new table. Release it with pxm_hall_destroy().
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_MEMORY.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_get_hall(const pxm_calibration *calibration, pxm_hall **hall);

/**
 * Gets the size of the survey.
 *
 * @param calibration The calibration.
 * @param[out] info Receives the size. Call pxm_calibration_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_get_info(const pxm_calibration *calibration,
                                            pxm_calibration_info *info);

/**
 * Gets the survey's rows, each with the mood that was fitted for its subject.
 *
 * They are sorted by subject, then by distance. For a survey from a file or text,
 * pxm_survey_row::subject is a hash of the subject's name there.
 *
 * @param calibration The calibration.
 * @param[out] rows Receives the rows.
 * @param capacity The length of `rows`, at least pxm_calibration_info::row_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_get_rows(const pxm_calibration *calibration,
                                            pxm_survey_row *rows, size_t capacity);

/**
 * Gets the mood model that was fitted for one gender, with its statistics.
 *
 * @param calibration The calibration.
 * @param gender A ::pxm_gender.
 * @param[out] fit Receives the fit. Call pxm_mood_fit_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_get_mood(const pxm_calibration *calibration, uint32_t gender,
                                            pxm_mood_fit *fit);

/**
 * Gets the weights that were fitted for one combination, with their counts and intervals.
 *
 * @param calibration The calibration.
 * @param environment A ::pxm_environment.
 * @param tuple The person who keeps the distance, whose gender, age group, mood and mask count.
 * @param other_masked 1 if the other person wears a mask, else 0.
 * @param[out] fit Receives the fit. Call pxm_weights_fit_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_calibration_get_weights(const pxm_calibration *calibration,
                                               uint32_t environment, const pxm_tuple *tuple,
                                               uint32_t other_masked, pxm_weights_fit *fit);

#ifdef __cplusplus
}
#endif
#endif
