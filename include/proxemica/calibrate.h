/** @file
 * From a figure-stop survey to a Hall table, after sections 3.1 and 3.2 of Bandini et al. (2023).
 *
 * For each gender a particle swarm finds the mood coefficients whose measure, after a rising
 * polynomial, correlates best with the distances. A threshold splits neutral from scared, and the
 * distances are then counted by Hall space. Combinations with few rows lean on the margins of the
 * table.
 */
#ifndef PROXEMICA_CALIBRATE_H
#define PROXEMICA_CALIBRATE_H

#include <proxemica/hall.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A survey and what was fitted to it. It never changes, so any threads may share it. */
typedef struct pxm_calibration pxm_calibration;

/** One stop of one subject. */
typedef struct pxm_survey_row {
    uint64_t subject;     /**< Any number. A subject has one gender, age group and set of levels. */
    double distance;      /**< Metres. Beyond the last bound it counts as public space. */
    pxm_tuple tuple;      /**< Gender, age group, own mask and the three levels. */
    uint8_t environment;  /**< A ::pxm_environment. */
    uint8_t other_masked; /**< 1 if the other person wore a mask. */
    uint8_t reserved[2];  /**< Zero. */
} pxm_survey_row;

/** How a survey is fitted. */
typedef struct pxm_calibration_options {
    uint32_t size; /**< Set by pxm_calibration_options_init(). */
    uint32_t
        resamples; /**< Of the bootstrap over subjects, up to 10000; 0 gives no intervals. 200. */
    uint64_t seed; /**< 0. */
    double shrinkage;  /**< The margins count as so many rows in each combination. 10. */
    double confidence; /**< Of the intervals. 0.95. */
    double bounds[5];  /**< Of the spaces, as for pxm_hall_set_bounds(). Hall's. */
} pxm_calibration_options;

/** The extent of a survey. */
typedef struct pxm_calibration_info {
    uint32_t size;         /**< Set by pxm_calibration_info_init(). */
    uint32_t row_count;    /**< Rows with a distance. */
    uint32_t blank_rows;   /**< Rows of a file that were passed over for having none. */
    uint32_t distant_rows; /**< Rows beyond the last bound. */
} pxm_calibration_info;

/** The mood model of one gender. An interval that cannot be had is NaN. */
typedef struct pxm_mood_fit {
    uint32_t size;          /**< Set by pxm_mood_fit_init(). */
    uint32_t has_fit;       /**< 1 if `p_value` is at most 0.005. If not, everybody is neutral. */
    uint32_t subjects;      /**< Of this gender. */
    uint32_t scared;        /**< Subjects above the threshold. */
    double correlation;     /**< Pearson's, of the distances with the polynomial of the measure. */
    double p_value;         /**< The chance of as much with the levels shuffled among subjects. */
    double coefficients[3]; /**< Alpha, beta and gamma, scaled to length 1. Zeros without a fit. */
    double low[3];          /**< The lower ends of their intervals. */
    double high[3];         /**< The upper ends. */
    double threshold;       /**< The split of the measure that separates the distances best. */
    double polynomial[10];  /**< Metres by powers 0 to 9 of the measure, over the range surveyed. */
} pxm_mood_fit;

/** The weights of one combination, by ::pxm_hall_space. */
typedef struct pxm_weights_fit {
    uint32_t size;      /**< Set by pxm_weights_fit_init(). */
    uint32_t subjects;  /**< With a row in this combination. */
    uint32_t counts[4]; /**< Their rows. */
    double weights[4];  /**< They add up to 1. */
    double low[4];      /**< The lower ends of their intervals. */
    double high[4];     /**< The upper ends. */
} pxm_weights_fit;

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_calibration_options_init(pxm_calibration_options *options, size_t size);

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_calibration_info_init(pxm_calibration_info *info, size_t size);

/** Prepares `fit`, of `size` bytes. @since 1.0 */
PXM_API void pxm_mood_fit_init(pxm_mood_fit *fit, size_t size);

/** Prepares `fit`, of `size` bytes. @since 1.0 */
PXM_API void pxm_weights_fit_init(pxm_weights_fit *fit, size_t size);

/** Fits a survey, at a cost in proportion to its subjects times the resamples. The order of the
 * rows plays no part. @since 1.0 */
PXM_API pxm_status pxm_calibration_create(const pxm_host *host, const pxm_survey_row *rows,
                                          size_t count, const pxm_calibration_options *options,
                                          const pxm_progress *progress,
                                          pxm_calibration **calibration);

/** As pxm_calibration_create(), from a table with the columns
 * `subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance`. @since 1.0 */
PXM_API pxm_status pxm_calibration_load(const pxm_host *host, const char *path,
                                        const pxm_calibration_options *options,
                                        const pxm_progress *progress,
                                        pxm_calibration **calibration);

/** As pxm_calibration_load(), from text in memory. @since 1.0 */
PXM_API pxm_status pxm_calibration_from_text(const pxm_host *host, const char *text,
                                             const pxm_calibration_options *options,
                                             const pxm_progress *progress,
                                             pxm_calibration **calibration);

/** Writes the Hall table, with further columns of counts and intervals. A failure leaves an old
 * file whole. @since 1.0 */
PXM_API pxm_status pxm_calibration_save(const pxm_calibration *calibration, const char *path);

/** Lets go of a calibration. @since 1.0 */
PXM_API void pxm_calibration_destroy(pxm_calibration *calibration);

/** Makes the Hall table, with its mood model. @since 1.0 */
PXM_API pxm_status pxm_calibration_get_hall(const pxm_calibration *calibration, pxm_hall **hall);

/** Tells the survey's extent. @since 1.0 */
PXM_API pxm_status pxm_calibration_get_info(const pxm_calibration *calibration,
                                            pxm_calibration_info *info);

/** Writes the rows by subject, each with the mood that was fitted. @since 1.0 */
PXM_API pxm_status pxm_calibration_get_rows(const pxm_calibration *calibration,
                                            pxm_survey_row *rows, size_t capacity);

/** Tells the fit for a ::pxm_gender. @since 1.0 */
PXM_API pxm_status pxm_calibration_get_mood(const pxm_calibration *calibration, uint32_t gender,
                                            pxm_mood_fit *fit);

/** Tells the fit for one combination. @since 1.0 */
PXM_API pxm_status pxm_calibration_get_weights(const pxm_calibration *calibration,
                                               uint32_t environment, const pxm_tuple *tuple,
                                               uint32_t other_masked, pxm_weights_fit *fit);

#ifdef __cplusplus
}
#endif
#endif
