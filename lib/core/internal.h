/* What every other folder may use of core/. */
#ifndef PXM_CORE_INTERNAL_H
#define PXM_CORE_INTERNAL_H

#include <proxemica/core.h>

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>

#include "core/archive.h"
#include "core/errors.h"
#include "core/files.h"
#include "core/labels.h"
#include "core/memory.h"
#include "core/random.h"
#include "core/sort.h"
#include "core/table.h"
#include "core/text.h"
#include "core/workers.h"

#define PXMI_PI 3.14159265358979323846
#define PXMI_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PXMI_MAX(a, b) ((a) > (b) ? (a) : (b))
#define PXMI_CLAMP(value, low, high) PXMI_MIN(PXMI_MAX(value, low), high)
#define PXMI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Writes a size-first struct of ours into the caller's `size` bytes, which may be more or fewer. */
void pxmi_struct_export(void *theirs, size_t size, const void *ours, size_t our_size);
/* Whether a size-first struct of some version could have this size. */
bool pxmi_is_struct_size(size_t size);
/* Copies the caller's size-first struct over `ours`, which holds the defaults. Fields that the
 * caller lacks, or all if `theirs` is null, keep them. */
pxm_status pxmi_struct_import(void *ours, size_t our_size, const void *theirs, const char *name);
/* Finds an item of the caller's `options`, whose items have `size` bytes. Null if that is null. */
pxm_status pxmi_struct_item(const void *options, size_t size, size_t index, const char *name,
                            const void **item);
/* Fills a result record that the caller has initialised. */
pxm_status pxmi_struct_return(void *theirs, const void *ours, size_t our_size, const char *name);

/* For an array whose length is passed in and out: copies the items if they fit. */
pxm_status pxmi_hand_out(const char *name, void *theirs, size_t *count, const void *ours,
                         size_t our_count, size_t item_bytes);
#define PXMI_HAND_OUT(theirs, count, ours, our_count)                                              \
    pxmi_hand_out(#theirs, theirs, count, ours, our_count, sizeof *(theirs))

#define PXMI_IMPORT(type, ours, theirs)                                                            \
    (type##_init(&(ours), sizeof(ours)), pxmi_struct_import(&(ours), sizeof(ours), theirs, #type))

/* A double's bits, as a sort key: for numbers that are not negative, the order is the same. */
static inline uint64_t pxmi_bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* As exp(), and the same on every system. */
double pxmi_exp(double x);
/* Of a finite number above 0. */
double pxmi_log(double x);

/* Spaces out calls of a progress callback by estimated work, so that no clock is needed. */
typedef struct {
    const pxm_progress *progress;
    double nanoseconds;
} pxmi_pacer;

/* `nanoseconds` is a rough cost of the work since the last call. */
pxm_status pxmi_pace(pxmi_pacer *pacer, double nanoseconds, double fraction);

#endif
