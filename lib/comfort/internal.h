/* What the folders below may use of comfort/. */
#ifndef PXM_COMFORT_INTERNAL_H
#define PXM_COMFORT_INTERNAL_H

#include <proxemica/comfort.h>

#include "agents/internal.h"
#include "tracks/internal.h"

/* Nearer than this, two seeds are on one spot. */
#define PXMI_SAME_SPOT 1e-9
enum {
    PXMI_MOST_QUICK_CUTS = 128
};

typedef struct {
    const pxm_point *corners; /* counter-clockwise */
    uint32_t count;
    double weight, area;
    pxmi_box box;
} pxmi_shape;

/* One person's two spaces, each indexed by pxm_cell_kind. */
typedef struct {
    pxmi_shape *cells[2];
    uint32_t counts[2];
    pxm_point *corners;
    uint32_t corner_count;
    pxmi_box box;         /* round the body's centre and the personal space */
    double radius;        /* of the personal space */
    double weighted_area; /* of the personal space */
    double top_weight;    /* of the communication space */
} pxmi_spaces;

/* The points p with dot(normal, p) <= offset. */
typedef struct {
    pxm_point normal;
    double offset;
} pxmi_half_plane;

typedef struct {
    pxm_point position, facing; /* (0, 0) if it is not known */
    double scale;
    int32_t group;
    uint32_t spaces;
} pxmi_subject;

/* A convex polygon in a growing array of corners. */
typedef struct {
    size_t first;
    uint32_t count, next_wall;
} pxmi_piece;

/* The walls of a floor, or with NaN of any floor that has no others. */
typedef struct {
    double floor;
    pxm_plan *plan;
    pxmi_wall_index index;
} pxmi_screen;

struct pxm_comfort {
    pxmi_handle handle;
    pxm_comfort_options options;
    pxmi_spaces *spaces;
    uint32_t spaces_count;
    pxm_plan *plan;
    pxmi_wall_index wall_index;
    pxmi_screen *screens;
    uint32_t screen_count;
    bool busy;

    /* The frame in hand. */
    pxmi_subject *subjects;
    size_t count;
    const pxmi_screen *screen; /* or null */
    const pxm_plan *walled;    /* whose walls take personal space, or null */
    pxmi_wall_index *walled_index;
    double largest; /* radius of a personal space */
    uint32_t seed_count;
    pxmi_parties parties;
    pxm_point *seeds;  /* of the Voronoi regions */
    uint32_t *seed_of; /* by subject */
    uint32_t *sower;   /* by seed: one of its subjects */
    pxmi_buckets buckets;

    /* The subject in hand, in its own frame and scale. */
    pxmi_half_plane *cuts;
    size_t cut_count;
    pxmi_segment *walls;
    size_t wall_count;
    pxm_point *corners, *spare[2];
    size_t spare_room;
    pxmi_piece *pending;

    /* Filled while `outlines` is set. */
    bool outlines;
    pxm_point *outline_corners;
    pxm_cell *outline_cells;
    size_t outline_corner_count, outline_cell_count;
};

static inline bool pxmi_may_cut(pxmi_half_plane plane, pxmi_box box)
{
    const pxm_point n = plane.normal;
    return PXMI_MAX(n.x * box.low.x, n.x * box.high.x) +
               PXMI_MAX(n.y * box.low.y, n.y * box.high.y) >
           plane.offset;
}

/* With the options, walls and spaces of `original`, which may be null. */
pxm_status pxmi_comfort_copy(const pxm_host *host, const pxm_comfort *original, pxm_comfort **copy);
pxm_status pxmi_comfort_check_idle(const pxm_comfort *comfort);
/* For the outputs that pxm_comfort_get_spaces() describes. */
pxm_status pxmi_check_polygon_outputs(const pxm_point *points, const size_t *point_count,
                                      const pxm_cell *cells, const size_t *cell_count);

pxm_status pxmi_set_screen(pxm_comfort *comfort, double floor, pxm_plan *plan);
/* Null if no walls are known there. */
const pxmi_screen *pxmi_screen_on(const pxm_comfort *comfort, double floor);
bool pxmi_is_hidden(const pxmi_screen *screen, pxm_point from, pxm_point to);
/* True only if no wall is within `reach`. */
bool pxmi_is_in_the_open(const pxmi_screen *screen, pxm_point point, double reach);

/* Makes room for `count` subjects on a floor, which the caller then writes to comfort->subjects. */
pxm_status pxmi_frame_reserve(pxm_comfort *comfort, double floor, size_t count);
pxm_status pxmi_frame_prepare(pxm_comfort *comfort);
/* These two prepare the frame themselves. The workers, and either result, may be null. */
pxm_status pxmi_frame_measure(pxm_comfort *comfort, pxmi_workers *workers, double *personal,
                              double *communication);
/* The personal comfort that all would lose to a stranger at each spot. */
pxm_status pxmi_frame_price(pxm_comfort *comfort, const pxm_point *spots, size_t count,
                            double *costs);

/* subject.c. `stranger` is one more, or null. */
pxm_status pxmi_personal_comfort(pxm_comfort *comfort, uint32_t index, const pxm_point *stranger,
                                 double *result);
/* The same from any thread, given its seed. NaN where it cannot tell. */
double pxmi_quick_personal_comfort(const pxm_comfort *comfort, uint32_t index, uint32_t seed);
double pxmi_communication_comfort(const pxm_comfort *comfort, uint32_t index);
bool pxmi_is_within_reach(const pxm_comfort *comfort, uint32_t index, pxm_point spot);

/* borders.c. As pxmi_kept_area(), for up to PXMI_MOST_QUICK_CUTS cuts and no walls. NaN if two
 * lines are nearly parallel. */
double pxmi_quick_area(const pxmi_spaces *spaces, const pxmi_half_plane *cuts, size_t count);

pxm_status pxmi_reserve_clipping(pxm_comfort *comfort, size_t corners, size_t cuts);
/* The weighted area of the personal space that the cuts and walls in hand leave. */
pxm_status pxmi_kept_area(pxm_comfort *comfort, const pxmi_spaces *spaces, double *area);
/* The box round the body and the cells of the personal space that have a weight. */
pxmi_box pxmi_personal_reach(const pxmi_spaces *spaces);
#define PXMI_DEFAULT_REACH ((pxmi_box){{-0.45, -0.5}, {0.6, 0.5}})
/* The heaviest communication cell that holds a point of the body's frame, or null. */
const pxmi_shape *pxmi_cell_holding(const pxmi_spaces *spaces, pxm_point point);

void pxmi_write_comfort(pxmi_buffer *out, const pxm_comfort *comfort);
/* On failure it may leave a handle for the caller to destroy. */
pxm_status pxmi_read_comfort(pxmi_input *in, pxm_comfort **comfort);

#endif
