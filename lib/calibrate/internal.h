/* What the files of calibrate/ share. */
#ifndef PXM_CALIBRATE_INTERNAL_H
#define PXM_CALIBRATE_INTERNAL_H

#include <proxemica/calibrate.h>

#include "hall/internal.h"
#include "tracks/internal.h"

enum {
    PXMI_LEVEL_SETS = 4 * 4 * 9,
    PXMI_COMBINATIONS = 2 * PXMI_HALL_ROWS /* the environment above the bits of a row */
};

typedef struct {
    pxm_tuple tuple;
    uint32_t levels;
    double rows, sum, squares;   /* of the distances */
    uint32_t counts[2][2][2][4]; /* by environment, own mask, other's mask and space */
} pxmi_respondent;

/* The distances of one gender, by set of levels. This is all that the mood's fit needs. */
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
/* Turns counts into weights, in place. */
void pxmi_shrink(double table[PXMI_COMBINATIONS][4], double shrinkage);
/* For rows that are checked and sorted by subject. */
pxm_status pxmi_calibrate(pxm_calibration *calibration, pxmi_heap *scratch,
                          const pxm_progress *progress);
/* Reads rows into the calibration. `lines` gets the line of each. */
pxm_status pxmi_read_survey(pxm_calibration *calibration, pxmi_heap *scratch, pxmi_buffer *text,
                            uint32_t **lines);

#endif
