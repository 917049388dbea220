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

/* As pxm_plan_create(). With `may_cross` it takes rings that cross themselves, as version 1.0 did.
 */
pxm_status pxmi_make_plan(const pxm_host *host, const pxm_point *points, size_t point_count,
                          const pxm_ring *rings, size_t ring_count, bool may_cross,
                          pxm_plan **plan);

static inline int32_t pxmi_slab_of(const pxm_plan *plan, double y)
{
    const double height = plan->box.high.y - plan->box.low.y;
    return pxmi_bin((y - plan->box.low.y) / height * plan->slab_count, plan->slab_count);
}

/* What has been seen of one ring so far. */
typedef struct {
    uint32_t ring;
    int winding;        /* round its inside: 1, -1, or 0 if it has none */
    pxm_point junction; /* where it last met itself */
    bool has_junction, is_twisted;
} pxmi_ring_check;

/* Fails if a ring crosses itself. It is given all edges in order, cut wherever they meet others. */
pxm_status pxmi_check_ring_piece(const pxm_plan *plan, pxmi_ring_check *check, uint32_t edge,
                                 pxmi_segment piece);

/* Points on the outline fall on either side. */
bool pxmi_plan_inside(const pxm_plan *plan, pxm_point point);
/* Points on the outline count as inside. */
bool pxmi_plan_covers(const pxm_plan *plan, pxm_point point);

double pxmi_plan_area(const pxm_plan *plan);

typedef struct {
    pxm_point origin;
    double per_metre, reach;
    int32_t columns, rows;
    size_t *first;
    uint32_t *walls;
} pxmi_wall_index;

/* Replaces `index`, which is zeroed or was made in the same heap. */
pxm_status pxmi_index_walls(pxmi_wall_index *index, pxmi_heap *heap, const pxmi_segment *walls,
                            size_t count, pxmi_box box, double reach);

/* The same in the memory that it has. After a failure it is of no use until this succeeds. */
pxm_status pxmi_reindex_walls(pxmi_wall_index *index, pxmi_heap *heap, const pxmi_segment *walls,
                              size_t count, pxmi_box box, double reach);

/* The numbers of all walls within reach of a point in the box, and of some more. */
static inline const uint32_t *pxmi_walls_near(const pxmi_wall_index *index, pxm_point point,
                                              size_t *count)
{
    const pxm_point at = pxmi_scaled(pxmi_minus(point, index->origin), index->per_metre);
    const size_t *first =
        &index
             ->first[pxmi_bin(at.y, index->rows) * index->columns + pxmi_bin(at.x, index->columns)];
    *count = first[1] - first[0];
    return index->walls + first[0];
}

#endif
