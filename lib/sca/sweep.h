/* A second way to take steps, for a grid whose agents only change state. It convolves whole rows
 * with each short-range field, where the usual step follows single changes. Results are the same.
 */
#ifndef PXM_SCA_SWEEP_H
#define PXM_SCA_SWEEP_H

#include "sca/laws.h"

enum {
    PXMI_SWEEP_REACH = 7, /* cells; a field that reaches farther is not swept */
    PXMI_SWEEP_MARGIN = PXMI_SWEEP_REACH + 1,
    PXMI_SWEEP_TAPS = (2 * PXMI_SWEEP_MARGIN + 1) * (2 * PXMI_SWEEP_MARGIN + 1),
    PXMI_SWEEP_COLUMNS = 256, /* done at a time, so that their rows stay in the nearest cache */
    PXMI_SWEEP_LINE = PXMI_SWEEP_COLUMNS + 2 * PXMI_SWEEP_MARGIN,
    /* A cell holds a kind, and this bit if walls or a strength give its agent's fields a shape of
     * their own. */
    PXMI_IRREGULAR = 128
};

/* What a source gives to the cells at one distance from it, by the content of its cell. */
typedef struct {
    double from[2 * PXMI_IRREGULAR];
} pxmi_ring;

typedef struct {
    bool is_read;
    int32_t reach;
    double silence; /* the value that composing leaves no trace of */
    pxmi_ring *rings;
    struct pxmi_tap {
        int32_t dx, dy; /* from the source to who hears it */
        uint32_t ring;
    } taps[PXMI_SWEEP_TAPS];
    uint32_t ring_count, tap_count;
    pxmi_emitter probe; /* stands in for every regular source */
    double *scattered;  /* by site: fixed and irregular sources, composed one at a time */
    size_t first_line;  /* of its share of a part's scratch */
} pxmi_swept_field;

/* The lines of scratch that a field has, before those of its rings. */
enum {
    PXMI_SILENT_LINE,
    PXMI_HEARD_LINE,
    PXMI_SPARE_LINE,
    PXMI_FIRST_RING_LINE
};

/* A trigger in one kind. */
typedef struct {
    pxmi_interval present;
    int32_t field; /* or PXM_NONE */
    uint32_t rule;
    uint8_t kind, next_kind;
    bool on_absence;
} pxmi_swept_trigger;

typedef struct pxmi_sweep {
    pxmi_swept_field *fields;
    pxmi_swept_trigger *triggers; /* of a kind, the first that fires counts */
    uint32_t trigger_count;
    uint8_t *cells, *next_cells; /* with a margin all round */
    size_t stride;
    uint32_t *irregulars; /* indices */
    uint32_t irregular_count;
    bool scatters;
    double (*lines)[PXMI_SWEEP_LINE];
    size_t lines_per_part;
    uint32_t part_count;
    uint64_t steps; /* taken this way */
} pxmi_sweep;

static inline size_t pxmi_swept_cell(const pxmi_sweep *sweep, int32_t x, int32_t y)
{
    return (size_t)(y + PXMI_SWEEP_MARGIN) * sweep->stride + (size_t)(x + PXMI_SWEEP_MARGIN);
}

/* sweep_plan.c */
/* Whether the model can be swept, and is likely to be faster so. */
bool pxmi_sweep_pays(const pxm_sca *sca, uint64_t steps_left, bool under_way);
/* Lays the agents out by cell, and tabulates fields and triggers. */
pxm_status pxmi_sweep_begin(pxm_sca *sca);

/* sweep.c */
/* Needs the step's random keys. Until _end, `kind_of` is out of date. */
pxm_status pxmi_sweep_step(pxm_sca *sca);
void pxmi_sweep_end(pxm_sca *sca);

/* sweep_rows.h: tasks that fill a part of `next_cells`, and count its changes in `part_lengths`. */
void pxmi_sweep_rows_portable(void *engine, uint32_t part);
void pxmi_sweep_rows_avx2(void *engine, uint32_t part);

#endif
