/* The state of reading one text of trajectories. */
#ifndef PXM_TRACKS_READER_H
#define PXM_TRACKS_READER_H

#include "tracks/internal.h"

enum {
    PXMI_ID,
    PXMI_X,
    PXMI_Y,
    PXMI_FRAME,
    PXMI_TIME,
    PXMI_HEADING,
    PXMI_GROUP,
    PXMI_UNIT,
    PXMI_END_TIME,
    PXMI_END_X,
    PXMI_END_Y,
    PXMI_TRACK_COLUMNS
};

typedef struct {
    pxmi_heap *scratch;
    pxm_tracks *tracks;
    pxm_tracks_options options;
    const double *homography;
    pxmi_table table;

    /* What the layout says. */
    int found[PXMI_TRACK_COLUMNS];
    bool unit_by_row;
    double units_per_metre, ticks_per_second, radians_per_unit;
    double fps; /* 0 while unknown */
    bool has_footsteps;
    int extra_columns[PXM_MAX_TABLE_COLUMNS];
    int extra_count;

    /* By row. */
    pxmi_row *rows;
    double *seconds;
    pxmi_span *extra_cells;
    size_t row_count, row_capacity;
    pxmi_labels names;
} pxmi_reader;

/* Recognises the format, and settles columns, units and a stated frame rate. */
pxm_status pxmi_read_layout(pxmi_reader *reader, pxmi_buffer *text);
/* Settles the frame rate, and the frames of rows that have only times. */
pxm_status pxmi_read_clock(pxmi_reader *reader);

#endif
