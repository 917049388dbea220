/* What other folders may use of tracks/. */
#ifndef PXM_TRACKS_INTERNAL_H
#define PXM_TRACKS_INTERNAL_H

#include <proxemica/tracks.h>

#include "lattice/internal.h"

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

/* Writes the way that a person faces in each sample, as a unit vector; (0, 0) for somebody who
 * never walks and has no heading. */
void pxmi_tracks_facings(const pxm_tracks *tracks, const pxm_person *person, pxm_point *facings);

/* The "cm" of "x/cm", "x (cm)" or "x_cm". */
pxmi_span pxmi_title_suffix(pxmi_span title);
/* A pxm_unit, or 0 for any other word. */
uint32_t pxmi_unit_named(pxmi_span word);

/* How many of each pxm_unit make a metre. */
static const double PXMI_PER_METRE[] = {1, 1, 100, 1000};

/* Maps a point by a homography. False if it lies on the horizon, and so has no image. */
bool pxmi_project(const double homography[9], pxm_point point, pxm_point *mapped);
pxm_status pxmi_check_homography(const double homography[9]);

#endif
