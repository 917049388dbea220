/* What the folders below may use of hall/. */
#ifndef PXM_HALL_INTERNAL_H
#define PXM_HALL_INTERNAL_H

#include <proxemica/hall.h>

#include "agents/internal.h"

/* A row is a profile and the other's mask; a table has these rows for each environment. */
enum {
    PXMI_HALL_ROWS = 2 * PXMI_PROFILES
};

/* Plain data, so that models keep a copy by assignment. */
typedef struct {
    double weights[2][PXMI_HALL_ROWS][4];
    double bounds[5];
    pxm_mood_model mood_model;
} pxmi_hall_table;

struct pxm_hall {
    pxmi_handle handle;
    pxmi_hall_table table;
};

extern const char *const PXMI_ENVIRONMENT_WORDS[2];

static inline unsigned pxmi_hall_row(pxmi_traits traits, unsigned other_masked)
{
    return 2 * pxmi_profile(traits) + other_masked;
}

/* The family of the default table. The median is that of a calm young man, both people masked. */
void pxmi_hall_log_normal(pxmi_hall_table *table, double median_metres, double other_mask_off);
void pxmi_hall_defaults(pxmi_hall_table *table);
/* A copy of the handle's table, or the default for a null handle. */
void pxmi_hall_copy(const pxm_hall *hall, pxmi_hall_table *table);
pxm_status pxmi_check_environment(uint32_t environment);
pxm_status pxmi_check_bounds(const double bounds[5]);

/* The distance below which the share `unit`, in [0, 1), of draws falls. It never falls as `unit`
 * rises. */
double pxmi_hall_quantile(const double weights[4], const double bounds[5], double unit);
/* The upper bound of the farthest space that has any weight. */
double pxmi_hall_farthest(const pxmi_hall_table *table, uint32_t environment);

#endif
