/* What other folders may use of tracks/. */
#ifndef PXM_TRACKS_INTERNAL_H
#define PXM_TRACKS_INTERNAL_H

#include <proxemica/tracks.h>

#include "lattice/internal.h"
#include "tracks/meter.h"

typedef struct {
    char *name;
    double *values;
    pxmi_labels labels; /* none for a column of numbers */
} pxmi_extra;

struct pxm_tracks {
    pxmi_handle handle;
    double fps;
    int64_t frame_step;
    uint32_t sample_count, person_count, frame_count, group_count, extra_count;
    /* By sample. */
    int64_t *frame_of;
    pxm_point *positions;
    double *headings; /* null if none was given */
    uint32_t *person_of;
    pxm_person *people;
    pxmi_labels names; /* by person */
    /* The samples of frames[f] are in_frames[first_in_frame[f] .. first_in_frame[f + 1]). */
    int64_t *frames;
    uint32_t *first_in_frame, *in_frames;
    pxmi_extra *extras;
    pxmi_buffer warnings;
    /* How it was read. */
    uint32_t layout, unit;
    pxmi_buffer columns;
};

/* A sample as it was read, before sorting. */
typedef struct {
    int64_t frame;
    pxm_point position;
    double heading;
    uint32_t name, line;
} pxmi_row;

/* Sorts rows into new tracks, whose fps is set. Sample i comes from rows[(*order)[i]]. `place` is
 * what a row's `line` is called in messages. */
pxm_status pxmi_tracks_build(pxm_tracks *tracks, pxmi_heap *scratch, const pxmi_row *rows,
                             size_t count, const pxmi_labels *names, const char *place,
                             uint32_t **order);
pxm_status pxmi_tracks_allocate(const pxm_host *host, pxm_tracks **tracks);
void pxmi_warn(pxm_tracks *tracks, const char *format, ...) PXMI_PRINTF(2);
void pxmi_forget_warnings(pxm_tracks *tracks);
pxm_status pxmi_check_fps(double fps);
#define PXMI_MAX_FRAME 1e15
/* A spreadsheet takes text that starts with one of these for a formula, so it is written after an
 * apostrophe. */
#define PXMI_FORMULA_STARTS "=+-@\t\r'"
#define PXMI_OWN_COLUMNS "id|frame|time|x|y|heading|group|xy_unit"

/* Sets the groups from `members`, in which each key is a group's label and each item a person. It
 * sorts `members`. */
pxm_status pxmi_tracks_join(pxm_tracks *tracks, pxmi_heap *scratch, pxmi_keyed *members,
                            size_t count);

/* The cells of a column of groups. Each member's key is the number of a label. */
typedef struct {
    pxmi_labels labels;
    pxmi_keyed *members;
    size_t count;
    bool has_blank; /* so 0 is not this file's mark for walking alone */
} pxmi_group_column;

/* Whether a cell marks somebody who walks alone: it is empty, or -1. */
bool pxmi_is_blank_group(pxmi_span cell);
pxm_status pxmi_note_group(pxmi_group_column *column, pxmi_span cell, uint32_t member);
/* Takes out the members of group 0, if that is this column's mark for walking alone. True if that
 * is in doubt, since there are other groups too. */
bool pxmi_drop_group_zero(pxmi_group_column *column);
#define PXMI_GROUP_ZERO_DOUBT "those in group 0 are taken to walk alone"

/* Warns of a group that is too large to walk together. `sizes` has a zero for each person, and one
 * more. */
void pxmi_doubt_groups(pxm_tracks *tracks, uint32_t *sizes);

/* Writes the way that a person faces in each sample, as a unit vector; (0, 0) for somebody who
 * never walks and has no heading. */
void pxmi_tracks_facings(const pxm_tracks *tracks, const pxm_person *person, pxm_point *facings);

/* floors.c */
/* The column `floor`, or null. */
const pxmi_extra *pxmi_find_floors(const pxm_tracks *tracks);
/* Its values, or null. */
const double *pxmi_floor_column(const pxm_tracks *tracks);
/* `what` is that which cannot take several. */
pxm_status pxmi_check_one_floor(const pxm_tracks *tracks, const char *what);
/* Lists the samples of frames[frame] by floor, and else in their order. `listed` may be null at
 * first. */
pxm_status pxmi_list_by_floor(const pxm_tracks *tracks, pxmi_heap *scratch, uint32_t frame,
                              pxmi_keyed **listed, uint32_t *count);

/* Lets the samples of one floor into a measure. If none is given it lets all in, and notes whether
 * they had a floor in common. */
typedef struct {
    const double *floors;
    uint64_t keys[2];
    uint32_t key_count;
    bool is_given, is_mixed;
} pxmi_floor_filter;

/* `floor` is a value of the column, or NaN for none. */
pxm_status pxmi_open_floor_filter(pxmi_floor_filter *filter, const pxm_tracks *tracks,
                                  double floor);
/* For a step from one sample to the next, which is on the floors of both. They may be the same. */
bool pxmi_passes_filter(pxmi_floor_filter *filter, uint32_t sample, uint32_t next);
pxm_status pxmi_check_unmixed(const pxmi_floor_filter *filter, const char *what);

/* Equal for equal floors. Those who have none share one. */
static inline uint64_t pxmi_floor_key(double floor)
{
    return isnan(floor) ? UINT64_MAX : pxmi_bits_of(floor + 0.0);
}

/* Where the run of equal keys ends that starts at `first`. */
static inline uint32_t pxmi_end_of_floor(const pxmi_keyed *listed, uint32_t first, uint32_t count)
{
    uint32_t end = first;
    while (end < count && listed[end].key == listed[first].key)
        end++;
    return end;
}

/* The "cm" of "x/cm", "x (cm)" or "x_cm". */
pxmi_span pxmi_title_suffix(pxmi_span title);
/* A pxm_unit, or 0 for any other word. */
uint32_t pxmi_unit_named(pxmi_span word);

/* How many of each pxm_unit make a metre. */
static const double PXMI_PER_METRE[] = {1, 1, 100, 1000, 1 / 0.3048};

/* Maps a point by a homography. False if it lies on the horizon, and so has no image. */
bool pxmi_project(const double homography[9], pxm_point point, pxm_point *mapped);
pxm_status pxmi_check_homography(const double homography[9]);

#endif
