#ifndef PXM_LATTICE_PLAN_H
#define PXM_LATTICE_PLAN_H

#include <proxemica/lattice.h>

#include "lattice/geometry.h"

typedef struct {
    pxmi_segment segment;
    uint32_t ring;
} pxmi_plan_edge;

struct pxm_plan {
    pxmi_handle handle;
    pxm_point *points;
    pxm_ring *rings;
    uint32_t point_count, ring_count;
    pxmi_box box;
    /* Each ring's edges, listed in ring order for every horizontal slab that they touch. */
    pxmi_plan_edge *edges;
    uint32_t *polygon_of_ring, *first_in_slab, *slab_edges;
    int32_t slab_count;
    /* The true outline, walkable ground to its left. Where polygons meet there is no wall. */
    pxmi_segment *walls;
    size_t wall_count;
};

/* Points on the outline fall on either side. */
bool pxmi_plan_inside(const pxm_plan *plan, pxm_point point);
/* Points on the outline count as inside. */
bool pxmi_plan_covers(const pxm_plan *plan, pxm_point point);

#endif
