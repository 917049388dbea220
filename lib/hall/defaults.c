/* The default table. The survey's weights were never published, so this is a stand-in: wanted
 * distances are log-normal, and a space's weight is the share of them that falls within it.
 * Public space gets none: its share goes to social space. */
#include "hall/internal.h"

#include <gsl/gsl_cdf.h>

/* Fitted to the outdoor 5, 10 and 20% rows of Table 1 by tests/validation/fit_hall.c. */
static const double MEDIAN_METRES = 0.66, OTHER_MASK_OFF = 2;

/* Chosen, in the directions that the paper reports. */
static const double FEMALE = 1.08, SCARED = 1.25, OWN_MASK_OFF = 1.08, LOG_SPREAD = 0.3;
static const double BY_AGE[4] = {1, 1.04, 1.08, 1.16};

const double PXMI_HALL_BOUNDS[5] = {0, 0.46, 1.22, 3.66, 7.62};

/* Whole thousandths hide the last bits of log() and erf(), which differ between systems. */
static double rounded(double share)
{
    return round(1000 * share) / 1000;
}

void pxmi_hall_log_normal(pxmi_hall_table *table, double median_metres, double other_mask_off)
{
    memcpy(table->bounds, PXMI_HALL_BOUNDS, sizeof PXMI_HALL_BOUNDS);
    pxm_mood_model_init(&table->mood_model, sizeof table->mood_model);
    for (unsigned row = 0; row < PXMI_HALL_ROWS; row++) {
        const pxm_tuple who = pxmi_unpack((pxmi_traits)(row / 2));
        const double median = median_metres * BY_AGE[who.age_group] * (who.gender ? FEMALE : 1) *
                              (who.mood ? SCARED : 1) * (who.masked ? 1 : OWN_MASK_OFF) *
                              (row % 2 ? 1 : other_mask_off);
        double nearer = 0;
        for (int space = 0; space < 4; space++) {
            const double within = space < PXM_SPACE_SOCIAL
                                      ? rounded(gsl_cdf_lognormal_P(PXMI_HALL_BOUNDS[space + 1],
                                                                    log(median), LOG_SPREAD))
                                      : 1;
            table->weights[0][row][space] = table->weights[1][row][space] =
                rounded(within - nearer);
            nearer = within;
        }
    }
}

void pxmi_hall_defaults(pxmi_hall_table *table)
{
    pxmi_hall_log_normal(table, MEDIAN_METRES, OTHER_MASK_OFF);
}
