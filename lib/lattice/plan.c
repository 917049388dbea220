/* Floor plans: what is walkable, and where the walls are. */
#include "lattice/internal.h"

#include <gsl/gsl_sort.h>

/* Outlines nearer than this are the same line. */
static const double HAIR = 1e-6;

static void slabs_of(const pxm_plan *plan, pxmi_segment segment, int32_t *first, int32_t *last)
{
    const pxmi_box box = pxmi_box_grown(pxmi_box_of(segment), HAIR);
    *first = pxmi_slab_of(plan, box.low.y);
    *last = pxmi_slab_of(plan, box.high.y);
}

/* Asks only the polygons from `first` to `last`. */
static bool is_inside_of(const pxm_plan *plan, uint32_t first, uint32_t last, pxm_point point)
{
    const int32_t slab = pxmi_slab_of(plan, point.y);
    const uint32_t end = plan->first_in_slab[slab + 1];
    bool walkable = false;
    uint32_t polygon = 0;
    for (uint32_t at = plan->first_in_slab[slab]; at < end;) {
        const uint32_t ring = plan->edges[plan->slab_edges[at]].ring;
        if (walkable && plan->polygon_of_ring[ring] != polygon)
            return true;
        polygon = plan->polygon_of_ring[ring];
        bool within = false;
        for (; at < end && plan->edges[plan->slab_edges[at]].ring == ring; at++) {
            const pxmi_segment edge = plan->edges[plan->slab_edges[at]].segment;
            const double side =
                pxmi_cross(pxmi_minus(edge.to, edge.from), pxmi_minus(point, edge.from));
            if ((edge.from.y > point.y) != (edge.to.y > point.y))
                within ^= edge.to.y > edge.from.y ? side > 0 : side < 0;
        }
        if (within && polygon >= first && polygon <= last)
            walkable = !plan->rings[ring].is_hole;
    }
    return walkable;
}

bool pxmi_plan_inside(const pxm_plan *plan, pxm_point point)
{
    return is_inside_of(plan, 0, UINT32_MAX, point);
}

bool pxmi_plan_covers(const pxm_plan *plan, pxm_point point)
{
    const double nudge = HAIR / 8;
    if (pxmi_plan_inside(plan, point))
        return true;
    for (int k = 0; k < 8; k++)
        if (pxmi_plan_inside(plan, (pxm_point){point.x + nudge * PXMI_STEP_X[k],
                                               point.y + nudge * PXMI_STEP_Y[k]}))
            return true;
    return false;
}

static pxm_status index_edges(pxm_plan *plan)
{
    pxmi_heap *heap = &plan->handle.heap;
    PXMI_NEW(heap, plan->edges, plan->point_count);
    PXMI_NEW(heap, plan->polygon_of_ring, plan->ring_count);
    double climb = 0;
    for (uint32_t ring = 0, first = 0, polygon = 0; ring < plan->ring_count; ring++) {
        const uint32_t count = plan->rings[ring].point_count;
        polygon += !plan->rings[ring].is_hole;
        plan->polygon_of_ring[ring] = polygon;
        for (uint32_t i = 0; i < count; i++) {
            const pxmi_segment edge = {plan->points[first + i],
                                       plan->points[first + (i + 1) % count]};
            plan->edges[first + i] = (pxmi_plan_edge){edge, ring};
            climb += fabs(edge.to.y - edge.from.y) + 2 * HAIR;
        }
        first += count;
    }
    /* As many slabs as keep the index to a few entries for each edge. */
    const double slabs = 4.0 * plan->point_count * (plan->box.high.y - plan->box.low.y) / climb;
    plan->slab_count = 1 + pxmi_bin(slabs, (int32_t)plan->point_count);
    PXMI_NEW(heap, plan->first_in_slab, (size_t)plan->slab_count + 2);
    int32_t slab, last;
    for (uint32_t e = 0; e < plan->point_count; e++)
        for (slabs_of(plan, plan->edges[e].segment, &slab, &last); slab <= last; slab++)
            plan->first_in_slab[slab + 2]++;
    for (slab = 0; slab < plan->slab_count; slab++)
        plan->first_in_slab[slab + 2] += plan->first_in_slab[slab + 1];
    PXMI_NEW(heap, plan->slab_edges, plan->first_in_slab[plan->slab_count + 1]);
    for (uint32_t e = 0; e < plan->point_count; e++)
        for (slabs_of(plan, plan->edges[e].segment, &slab, &last); slab <= last; slab++)
            plan->slab_edges[plan->first_in_slab[slab + 1]++] = e;
    return PXM_OK;
}

/* Where `other` meets `edge`, as a fraction of `edge`: by crossing it, or by starting on it. */
static double meeting(pxmi_segment edge, pxmi_segment other)
{
    const pxm_point along = pxmi_minus(edge.to, edge.from);
    const double length = pxmi_length(along);
    const double start = pxmi_cross(along, pxmi_minus(other.from, edge.from)) / length;
    const double end = pxmi_cross(along, pxmi_minus(other.to, edge.from)) / length;
    if (fabs(start) > HAIR && start * end >= 0)
        return -1;
    const pxm_point at =
        pxmi_between(other.from, other.to, fabs(start) > HAIR ? start / (start - end) : 0);
    return pxmi_dot(pxmi_minus(at, edge.from), along) / (length * length);
}

/* Where outlines run together, only the first gives a wall. */
static bool is_on_earlier_edge(const pxm_plan *plan, uint32_t edge, uint32_t first_polygon,
                               pxm_point point)
{
    const int32_t slab = pxmi_slab_of(plan, point.y);
    for (uint32_t at = plan->first_in_slab[slab];
         at < plan->first_in_slab[slab + 1] && plan->slab_edges[at] < edge; at++) {
        const pxmi_segment other = plan->edges[plan->slab_edges[at]].segment;
        if (plan->polygon_of_ring[plan->edges[plan->slab_edges[at]].ring] >= first_polygon &&
            pxmi_boxes_meet(pxmi_box_grown(pxmi_box_of(other), HAIR), (pxmi_box){point, point}) &&
            pxmi_distance(pxmi_nearest_on(other, point), point) < HAIR / 4)
            return true;
    }
    return false;
}

/* A wall without thickness has its own polygon on both sides, and no other covers it. */
static bool is_slit(const pxm_plan *plan, uint32_t polygon, const pxm_point beside[2])
{
    int own = 0, others = 0;
    for (int i = 0; i < 2; i++) {
        own += is_inside_of(plan, polygon, polygon, beside[i]);
        others += is_inside_of(plan, 0, polygon - 1, beside[i]) ||
                  is_inside_of(plan, polygon + 1, UINT32_MAX, beside[i]);
    }
    return own == 2 && others < 2;
}

static pxm_status keep_if_wall(pxm_plan *plan, uint32_t edge, pxmi_segment piece)
{
    const pxm_point along = pxmi_minus(piece.to, piece.from);
    const double length = pxmi_length(along);
    if (length < HAIR)
        return PXM_OK;
    const pxm_point middle = pxmi_between(piece.from, piece.to, 0.5);
    const pxm_point left = pxmi_scaled((pxm_point){-along.y, along.x}, HAIR / length);
    const pxm_point beside[] = {pxmi_plus(middle, left), pxmi_minus(middle, left)};
    const bool floor_left = pxmi_plan_inside(plan, beside[0]);
    const bool floor_right = pxmi_plan_inside(plan, beside[1]);
    const uint32_t polygon = plan->polygon_of_ring[plan->edges[edge].ring];
    const bool is_thin = floor_left && floor_right && is_slit(plan, polygon, beside);
    if ((floor_left == floor_right && !is_thin) ||
        is_on_earlier_edge(plan, edge, is_thin ? polygon : 0, middle))
        return PXM_OK;
    PXMI_RESERVE(&plan->handle.heap, plan->walls, plan->wall_count + 2);
    if (floor_left)
        plan->walls[plan->wall_count++] = piece;
    if (floor_right)
        plan->walls[plan->wall_count++] = (pxmi_segment){piece.to, piece.from};
    return PXM_OK;
}

static pxm_status trace_walls(pxm_plan *plan, pxmi_heap *scratch, bool may_cross)
{
    pxmi_ring_check check = {.ring = UINT32_MAX};
    double *cuts;
    uint32_t *seen_by;
    PXMI_NEW(scratch, cuts, (size_t)plan->point_count + 2);
    PXMI_NEW(scratch, seen_by, plan->point_count);
    size_t crossings = 0;
    for (uint32_t e = 0; e < plan->point_count; e++) {
        const pxmi_segment edge = plan->edges[e].segment;
        const pxmi_box box = pxmi_box_grown(pxmi_box_of(edge), HAIR);
        size_t count = 0;
        int32_t first, last;
        slabs_of(plan, edge, &first, &last);
        for (uint32_t at = plan->first_in_slab[first]; at < plan->first_in_slab[last + 1]; at++) {
            const uint32_t o = plan->slab_edges[at];
            if (seen_by[o] == e + 1 || !pxmi_boxes_meet(box, pxmi_box_of(plan->edges[o].segment)))
                continue;
            seen_by[o] = e + 1;
            const double fraction = meeting(edge, plan->edges[o].segment);
            if (fraction > 0 && fraction < 1)
                cuts[count++] = fraction;
        }
        crossings += count;
        PXMI_LIMIT("the number of places where outlines meet", crossings, PXM_MAX_PLAN_POINTS);
        gsl_sort(cuts, 1, count);
        pxm_point from = edge.from;
        for (size_t i = 0; i <= count; i++) {
            const pxm_point to = i < count ? pxmi_between(edge.from, edge.to, cuts[i]) : edge.to;
            if (!may_cross)
                PXMI_TRY(pxmi_check_ring_piece(plan, &check, e, (pxmi_segment){from, to}));
            PXMI_TRY(keep_if_wall(plan, e, (pxmi_segment){from, to}));
            from = to;
        }
    }
    const pxm_point *corners = plan->points;
    for (uint32_t r = 0; r < plan->ring_count; corners += plan->rings[r++].point_count)
        PXMI_REQUIRE(
            plan->rings[r].is_hole || pxmi_twice_area(corners, plan->rings[r].point_count) != 0,
            "ring %u: its %u different corners enclose no area", r, plan->rings[r].point_count);
    PXMI_REQUIRE(plan->wall_count > 0, "the plan has no walkable ground");
    return PXM_OK;
}

double pxmi_plan_area(const pxm_plan *plan)
{
    double twice = 0;
    for (const pxmi_segment *wall = plan->walls; wall < plan->walls + plan->wall_count; wall++)
        twice +=
            pxmi_cross(pxmi_minus(wall->from, plan->box.low), pxmi_minus(wall->to, plan->box.low));
    return twice / 2;
}

static bool same_point(pxm_point a, pxm_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* Repeated corners are dropped, so that no edge has length 0. */
static pxm_status copy_ring(pxm_plan *plan, const pxm_point *points, pxm_ring ring)
{
    PXMI_FLAG("is_hole", ring.is_hole);
    PXMI_REQUIRE(!ring.is_hole || plan->ring_count > 0, "a hole must follow its polygon");
    pxm_point *kept = plan->points + plan->point_count;
    uint32_t count = 0;
    for (uint32_t i = 0; i < ring.point_count; i++) {
        PXMI_TRY(pxmi_check_point("a corner", points[i]));
        if (count == 0 || !same_point(points[i], kept[count - 1]))
            kept[count++] = points[i];
        plan->box = pxmi_box_with(plan->box, points[i]);
    }
    count -= count > 1 && same_point(kept[0], kept[count - 1]);
    PXMI_REQUIRE(count >= (ring.is_hole ? 2 : 3), "its %u different corners enclose no area",
                 count);
    plan->rings[plan->ring_count++] = (pxm_ring){count, ring.is_hole};
    plan->point_count += count;
    return PXM_OK;
}

static pxm_status build(pxm_plan *plan, const pxm_point *points, size_t point_count,
                        const pxm_ring *rings, size_t ring_count, bool may_cross)
{
    PXMI_NEW(&plan->handle.heap, plan->points, point_count);
    PXMI_NEW(&plan->handle.heap, plan->rings, ring_count);
    plan->box = PXMI_EMPTY_BOX;
    for (size_t r = 0; r < ring_count; points += rings[r++].point_count)
        PXMI_TRY_AT(copy_ring(plan, points, rings[r]), "ring %zu", r);
    PXMI_TRY(index_edges(plan));
    pxmi_heap scratch = pxmi_heap_like(&plan->handle.heap);
    PXMI_FINISH(&scratch, trace_walls(plan, &scratch, may_cross));
}

pxm_status pxmi_make_plan(const pxm_host *host, const pxm_point *points, size_t point_count,
                          const pxm_ring *rings, size_t ring_count, bool may_cross, pxm_plan **plan)
{
    PXMI_NOT_NULL(plan);
    PXMI_REQUIRE(ring_count > 0, "the plan is empty; it needs at least one polygon");
    PXMI_NOT_NULL(points);
    PXMI_NOT_NULL(rings);
    PXMI_LIMIT("point_count", point_count, PXM_MAX_PLAN_POINTS);
    PXMI_LIMIT("ring_count", ring_count, PXM_MAX_PLAN_POINTS);
    uint64_t listed = 0;
    for (size_t r = 0; r < ring_count; r++)
        listed += rings[r].point_count;
    PXMI_REQUIRE(listed == point_count, "point_count is %zu, but the rings have %.0f points",
                 point_count, (double)listed);
    pxm_plan *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    PXMI_DELIVER(build(made, points, point_count, rings, ring_count, may_cross), made,
                 pxm_plan_destroy, plan);
}

pxm_status pxm_plan_create(const pxm_host *host, const pxm_point *points, size_t point_count,
                           const pxm_ring *rings, size_t ring_count, pxm_plan **plan)
{
    return pxmi_make_plan(host, points, point_count, rings, ring_count, false, plan);
}

void pxm_plan_destroy(pxm_plan *plan)
{
    if (plan && pxmi_handle_release(&plan->handle))
        pxmi_handle_free(&plan->handle);
}

void pxm_plan_info_init(pxm_plan_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_plan_info){0}, sizeof *info);
}

pxm_status pxm_plan_get_info(const pxm_plan *plan, pxm_plan_info *info)
{
    PXMI_NOT_NULL(plan);
    const pxm_plan_info ours = {.ring_count = plan->ring_count,
                                .point_count = plan->point_count,
                                .low = plan->box.low,
                                .high = plan->box.high};
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_plan_info");
}

pxm_status pxm_plan_get_rings(const pxm_plan *plan, pxm_point *points, size_t point_capacity,
                              pxm_ring *rings, size_t ring_capacity)
{
    PXMI_NOT_NULL(plan);
    PXMI_NOT_NULL(points);
    PXMI_NOT_NULL(rings);
    PXMI_ROOM(point_capacity, plan->point_count);
    PXMI_ROOM(ring_capacity, plan->ring_count);
    memcpy(points, plan->points, plan->point_count * sizeof *points);
    memcpy(rings, plan->rings, plan->ring_count * sizeof *rings);
    return PXM_OK;
}

pxm_status pxm_plan_contains(const pxm_plan *plan, const pxm_point *points, size_t count,
                             uint8_t *inside)
{
    PXMI_NOT_NULL(plan);
    PXMI_ARRAY(points, count);
    PXMI_ARRAY(inside, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_point("it", points[i]), "point %zu", i);
    for (size_t i = 0; i < count; i++)
        inside[i] = pxmi_plan_covers(plan, points[i]);
    return PXM_OK;
}
