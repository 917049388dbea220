#define SWEEP_ROWS pxmi_sweep_rows_portable
#include "sca/sweep_rows.h"

static inline void mark_within(uint8_t *restrict marks, const double *restrict values,
                               pxmi_interval interval, int32_t count)
{
    for (int32_t x = 0; x < count; x++)
        marks[x] = (values[x] >= interval.least) & (values[x] < interval.past);
}
