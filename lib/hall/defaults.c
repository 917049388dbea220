/* The preset tables. In both, wanted distances are log-normal, and a space's weight is the share of
 * them that falls within it. Neither is the survey of Bandini et al., which was never published. */
#include "hall/internal.h"

#include <gsl/gsl_cdf.h>

/* The median is that of a calm person outdoors, both people masked. The rest multiply it. */
typedef struct {
    double median_metres, log_spread;
    double by_gender[2], by_age[4], scared, own_mask_off, other_mask_off, indoors;
    const double *bounds;
    int last_space; /* it also gets the share of those beyond it */
} family;

const double PXMI_HALL_BOUNDS[5] = {0, 0.46, 1.22, 3.66, 7.62};

static const family AUTOMATON = {
    /* Fitted to the outdoor 5, 10 and 20% rows of Table 1 by tests/validation/fit_hall.c. */
    .median_metres = 0.66,
    .other_mask_off = 2,
    /* Chosen, in the directions that the paper reports. */
    .log_spread = 0.3,
    .by_gender = {1, 1.08},
    .by_age = {1, 1.04, 1.08, 1.16},
    .scared = 1.25,
    .own_mask_off = 1.08,
    .indoors = 1,
    .bounds = PXMI_HALL_BOUNDS,
    .last_space = PXM_SPACE_SOCIAL};

/* Hall's close and far phases of personal space, and of social space. Draws are even within a
 * space, so his four whole spaces are too coarse for distances round 1 m. */
static const double PHASE_BOUNDS[5] = {0.46, 0.76, 1.22, 2.13, 3.66};

static const family LITERATURE = {
    /* These make the calm and unmasked want 1.05 m on average, with a deviation of 0.38 m
     * (Sorokowska et al. 2017). */
    .median_metres = 0.768,
    .log_spread = 0.28,
    /* Chosen between 1.22 (Yu et al. 2024) and 1.34 (Chen and Rahman 2023). */
    .other_mask_off = 1.25,
    /* 1.36 against 1.43 m (Yu et al. 2024). */
    .indoors = 0.95,
    /* Chosen: the rise in the pandemic (Croy et al. 2024). */
    .scared = 1.54,
    /* Chosen: small and in the directions of Bandini et al., since other studies disagree. */
    .by_gender = {0.98, 1.02},
    .by_age = {0.97, 0.99, 1.01, 1.03},
    .own_mask_off = 1,
    .bounds = PHASE_BOUNDS,
    .last_space = 3};

/* Whole thousandths hide the last bits of log() and erf(), which differ between systems. */
static double rounded(double share)
{
    return round(1000 * share) / 1000;
}

static void share_out(const family *f, double median, double weights[4])
{
    double nearer = 0;
    for (int space = 0; space < 4; space++) {
        const double within =
            space < f->last_space
                ? rounded(gsl_cdf_lognormal_P(f->bounds[space + 1], log(median), f->log_spread))
                : 1;
        weights[space] = rounded(within - nearer);
        nearer = within;
    }
}

static void fill(pxmi_hall_table *table, const family *f)
{
    memcpy(table->bounds, f->bounds, sizeof table->bounds);
    pxm_mood_model_init(&table->mood_model, sizeof table->mood_model);
    for (unsigned row = 0; row < PXMI_HALL_ROWS; row++) {
        const pxm_tuple who = pxmi_unpack((pxmi_traits)(row / 2));
        const double median = f->median_metres * f->by_age[who.age_group] *
                              f->by_gender[who.gender] * (who.mood ? f->scared : 1) *
                              (who.masked ? 1 : f->own_mask_off) *
                              (row % 2 ? 1 : f->other_mask_off);
        share_out(f, median, table->weights[PXM_ENVIRONMENT_OUTDOOR][row]);
        share_out(f, median * f->indoors, table->weights[PXM_ENVIRONMENT_INDOOR][row]);
    }
}

void pxmi_hall_log_normal(pxmi_hall_table *table, double median_metres, double other_mask_off)
{
    family tried = AUTOMATON;
    tried.median_metres = median_metres;
    tried.other_mask_off = other_mask_off;
    fill(table, &tried);
}

void pxmi_hall_preset(pxmi_hall_table *table, uint32_t preset)
{
    fill(table, preset == PXM_HALL_LITERATURE ? &LITERATURE : &AUTOMATON);
}
