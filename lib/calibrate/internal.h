/* What the files of calibrate/ share. */
#ifndef PXM_CALIBRATE_INTERNAL_H
#define PXM_CALIBRATE_INTERNAL_H

#include <proxemica/calibrate.h>

#include "hall/internal.h"
#include "tracks/internal.h"

enum {
    PXMI_LEVEL_SETS = 4 * 4 * 9,
    PXMI_COMBINATIONS = 2 * PXMI_HALL_ROWS /* numbered environment * PXMI_HALL_ROWS + row */
};

typedef struct {
    pxm_tuple tuple;
    uint32_t levels;
    double rows, sum, squares;   /* count, sum and sum of squares of the distances */
    uint32_t counts[2][2][2][4]; /* by environment, own mask, other's mask and space */
} pxmi_respondent;

/* The count and sum of one gender's distances for each set of levels (IS, ES, FC), and their
 * overall sum of squares. This is all that fitting the mood needs. */
typedef struct {
    double rows[PXMI_LEVEL_SETS], sums[PXMI_LEVEL_SETS], squares;
} pxmi_by_levels;

static inline uint32_t pxmi_levels_of(const pxm_tuple *tuple)
{
    return tuple->internal_sociality + 4U * tuple->external_sociality +
           16U * tuple->fear_of_contagion;
}

struct pxm_calibration {
    pxmi_handle handle;
    pxm_calibration_options options;
    pxm_calibration_info info;
    pxm_survey_row *rows;
    pxmi_hall_table table;
    pxm_mood_fit moods[2];
    pxm_weights_fit weights[PXMI_COMBINATIONS];
};

/* Fills the correlation, coefficients, threshold and polynomial. */
void pxmi_fit_mood(const pxmi_by_levels *data, uint64_t key, pxm_mood_fit *fit);
/* Writes the weights that each combination would have if its six keys acted independently. */
void pxmi_fit_margins(double counts[PXMI_COMBINATIONS][4], double expected[PXMI_COMBINATIONS][4]);
/* Turns counts into weights, in place, after adding `shrinkage` rows of what the margins expect. */
void pxmi_shrink(double table[PXMI_COMBINATIONS][4], double shrinkage);
/* Sets `low` and `high` of all weights. `squared_errors` has, for each combination, the mean
 * squared difference between a resample's weights and the survey's, summed over the four spaces. */
void pxmi_set_weight_intervals(pxm_calibration *calibration, const double *squared_errors);
/* Sets `low` and `high` of a fit. `resampled` has alpha of every resample, then beta, then gamma.
 */
void pxmi_set_mood_intervals(pxm_mood_fit *fit, const pxm_calibration_options *options,
                             double *resampled);
/* Fits moods, weights and intervals. The rows must be checked, and sorted by subject. */
pxm_status pxmi_calibrate(pxm_calibration *calibration, pxmi_heap *scratch,
                          const pxm_progress *progress);
/* Reads a table's rows into the calibration. `lines` gets each row's line number, for messages. */
pxm_status pxmi_read_survey(pxm_calibration *calibration, pxmi_heap *scratch, pxmi_buffer *text,
                            uint32_t **lines);

#endif
