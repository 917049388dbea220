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

extern const double PXMI_HALL_BOUNDS[5];
extern const char *const PXMI_ENVIRONMENT_WORDS[2];

static inline unsigned pxmi_hall_row(pxmi_traits traits, unsigned other_masked)
{
    return 2 * pxmi_profile(traits) + other_masked;
}

/* The automaton's table with two other values. The median is that of a calm young man, both people
 * masked. */
void pxmi_hall_log_normal(pxmi_hall_table *table, double median_metres, double other_mask_off);
void pxmi_hall_preset(pxmi_hall_table *table, uint32_t preset);
/* A copy of the handle's table, or the preset for a null handle. */
void pxmi_hall_copy(const pxm_hall *hall, uint32_t preset, pxmi_hall_table *table);
pxm_status pxmi_check_environment(uint32_t environment);
pxm_status pxmi_check_bounds(const double bounds[5]);

/* The distance below which the share `unit`, in [0, 1), of draws falls. It never falls as `unit`
 * rises. */
double pxmi_hall_quantile(const double weights[4], const double bounds[5], double unit);
/* The upper bound of the farthest space that has any weight. */
double pxmi_hall_farthest(const pxmi_hall_table *table, uint32_t environment);

pxm_status pxmi_find_hall_row(const pxmi_hall_table *table, uint32_t environment,
                              const pxm_tuple *tuple, uint32_t other_masked, unsigned *row);
/* Appends further cells to the line of a combination, or their titles for -1. */
typedef void (*pxmi_more_columns_fn)(pxmi_buffer *text, const void *user, int combination);
/* `more` may be null. */
pxm_status pxmi_hall_save(const pxmi_heap *like, pxmi_hall_table table, const char *path,
                          pxmi_more_columns_fn more, const void *user);

void pxmi_write_hall(pxmi_buffer *out, const pxmi_hall_table *table);
/* The result lives in the input's scratch heap, and is not to be destroyed. */
pxm_status pxmi_read_hall(pxmi_input *in, pxm_hall **hall);

#endif
