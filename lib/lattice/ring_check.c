/* Tells a ring that crosses itself from one that only touches itself. The first has a loop that
 * runs the wrong way round, or twice round. */
#include "lattice/internal.h"

/* A loop that is thinner than this many metres comes from rounded coordinates, and does no harm. */
static const double THINNEST_LOOP = 1e-3;

static int winding_round(const pxm_plan *plan, uint32_t ring, pxm_point point)
{
    const int32_t slab = pxmi_slab_of(plan, point.y);
    int winding = 0;
    for (uint32_t at = plan->first_in_slab[slab]; at < plan->first_in_slab[slab + 1]; at++) {
        const pxmi_plan_edge *edge = &plan->edges[plan->slab_edges[at]];
        const int rise = (edge->segment.to.y > point.y) - (edge->segment.from.y > point.y);
        if (edge->ring == ring && rise * pxmi_turn(edge->segment, point) > 0)
            winding += rise;
    }
    return winding;
}

/* Whether the ring passes a point more than once. An edge that ends there does not count. */
static bool is_junction(const pxm_plan *plan, uint32_t ring, pxm_point point)
{
    const int32_t slab = pxmi_slab_of(plan, point.y);
    int passes = 0;
    for (uint32_t at = plan->first_in_slab[slab]; at < plan->first_in_slab[slab + 1]; at++) {
        const pxmi_plan_edge *edge = &plan->edges[plan->slab_edges[at]];
        passes += edge->ring == ring && pxmi_distance_to(edge->segment, point) < 1e-5 &&
                  pxmi_distance(edge->segment.to, point) >= 1e-5;
    }
    return passes > 1;
}

pxm_status pxmi_check_ring_piece(const pxm_plan *plan, pxmi_ring_check *check, uint32_t edge,
                                 pxmi_segment piece)
{
    const uint32_t ring = plan->edges[edge].ring;
    if (ring != check->ring) {
        const double area = pxmi_twice_area(plan->points + edge, plan->rings[ring].point_count);
        *check = (pxmi_ring_check){.ring = ring, .winding = (area > 0) - (area < 0)};
    }
    if (is_junction(plan, ring, piece.from)) {
        check->junction = piece.from;
        check->has_junction = true;
    }
    for (int side = -1; side <= 1; side += 2) {
        const pxm_point aside =
            pxmi_scaled(pxmi_left_of(pxmi_direction_of(piece)), side * THINNEST_LOOP);
        const int winding = winding_round(plan, ring, pxmi_plus(pxmi_middle_of(piece), aside));
        check->is_twisted |= winding != 0 && winding != check->winding;
    }
    PXMI_REQUIRE(!(check->is_twisted && check->has_junction),
                 "ring %u crosses itself at (%.12g, %.12g); are its corners in order?", ring,
                 check->junction.x, check->junction.y);
    return PXM_OK;
}
