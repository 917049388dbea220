/* How far the walls are, what they hide, and where they leave room. */
#include "ground/internal.h"

/* Room is looked for in rings this many metres apart. */
static const double RING_SPACING = 0.05;
/* Somebody this many metres beyond the width of a body from any room is in a crevice. */
static const double DEEPEST_NOOK = 0.2;

double pxmi_wall_distance(const pxmi_walls *walls, pxm_point point, uint8_t pass, double reach)
{
    size_t count;
    const uint32_t *near = pxmi_walls_near(pxmi_index_for(walls, reach), point, &count);
    double least = INFINITY;
    for (size_t w = 0; w < count; w++)
        if (!(walls->passes[near[w]] & pass)) {
            const pxm_point offset =
                pxmi_minus(pxmi_nearest_on(walls->segments[near[w]], point), point);
            least = PXMI_MIN(least, pxmi_dot(offset, offset));
        }
    return fmin(sqrt(least), reach);
}

bool pxmi_sees(const pxmi_walls *walls, pxm_point from, pxm_point to, uint8_t pass)
{
    const double length = pxmi_distance(from, to);
    const int pieces = 1 + (int)PXMI_MIN(length / (2 * walls->indexes->reach), 1e6);
    for (int piece = 0; piece < pieces; piece++) {
        size_t count;
        const uint32_t *near =
            pxmi_walls_near(walls->indexes, pxmi_between(from, to, (piece + 0.5) / pieces), &count);
        for (size_t w = 0; w < count; w++)
            if (!(walls->passes[near[w]] & pass) &&
                pxmi_segments_meet((pxmi_segment){from, to}, walls->segments[near[w]]))
                return false;
    }
    return true;
}

bool pxmi_has_room(const pxmi_floor *floor, pxm_point point, double spacing)
{
    return pxmi_box_holds(floor->plan->box, point) &&
           pxmi_wall_distance(&floor->walls, point, PXMI_PAST_DOORS, spacing) >= spacing &&
           pxmi_plan_inside(floor->plan, point);
}

/* Ring r has 8r points. `tried` counts them outwards, with the middle as 0. */
static pxm_point on_rings(uint32_t tried, double *radius)
{
    const uint32_t ring = (uint32_t)((sqrt(tried) + 1) / 2), inner = 2 * ring - 1;
    *radius = ring * RING_SPACING;
    if (ring == 0)
        return (pxm_point){0, 0};
    const uint32_t along = tried - inner * inner;
    pxm_point direction = {ring, (double)(along % (2 * ring)) - ring};
    for (uint32_t quarter = 0; quarter < along / (2 * ring); quarter++)
        direction = pxmi_left_of(direction);
    return pxmi_scaled(direction, *radius / pxmi_length(direction));
}

bool pxmi_next_room(const pxmi_floor *floor, pxm_point around, double spacing, double reach,
                    uint32_t *tried, pxm_point *found)
{
    for (;;) {
        double radius;
        const pxm_point point = pxmi_plus(around, on_rings((*tried)++, &radius));
        if (radius > reach)
            return false;
        if (pxmi_has_room(floor, point, spacing)) {
            *found = point;
            return true;
        }
    }
}

bool pxmi_find_room(const pxmi_floor *floor, pxm_point point, double spacing, pxm_point *found)
{
    if (!pxmi_box_holds(floor->plan->box, point) || !pxmi_plan_covers(floor->plan, point))
        return false;
    /* In a passage that is only just wide enough, the rings could miss the middle. */
    const double least = spacing - RING_SPACING / 2;
    for (uint32_t tried = 0;
         pxmi_next_room(floor, point, least, 2 * spacing + DEEPEST_NOOK, &tried, found);)
        if (pxmi_sees(&floor->walls, pxmi_between(point, *found, 1e-3), *found, PXMI_PAST_DOORS))
            return true;
    return false;
}
