/* Places, and the routes that lead through them. */
#include "crowd/internal.h"

/* The cut lies between two millimetres, so a tenth of one never moves a value given in them. */
static double to_centimetres(double metres)
{
    return floor(metres * 100 + 0.55) / 100;
}

pxm_point pxmi_nearest_of_place(const pxmi_place *place, pxm_point point)
{
    pxm_point nearest = place->points[0];
    bool inside = false;
    for (uint32_t i = 0, before = place->point_count - 1; i < place->point_count; before = i++) {
        const pxm_point a = place->points[before], b = place->points[i];
        const pxm_point on_edge = pxmi_nearest_on((pxmi_segment){a, b}, point);
        const pxm_point u = pxmi_minus(on_edge, point), v = pxmi_minus(nearest, point);
        if (pxmi_dot(u, u) < pxmi_dot(v, v))
            nearest = on_edge;
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return inside && place->point_count > 2 ? point : nearest;
}

bool pxmi_place_has_region(const pxmi_place *place, uint32_t region)
{
    for (uint32_t r = 0; r < place->region_count; r++)
        if (place->regions[r] == region)
            return true;
    return false;
}

static pxm_status collect_sites(const pxm_crowd *crowd, pxmi_heap *scratch, pxmi_place *place,
                                pxmi_box box, double reach)
{
    for (pxmi_cells c = pxmi_cells_in(crowd->lattice, pxmi_box_grown(box, reach));
         pxmi_next_cell(&c);) {
        const uint32_t region = crowd->region_of[c.site];
        if (!region)
            continue;
        const pxm_point nearest = pxmi_nearest_of_place(place, c.centre);
        const double distance = pxmi_distance(nearest, c.centre);
        /* The look stops a centimetre short, for a place that is drawn on a wall. */
        if (distance > reach + 1e-9 ||
            (distance > 0.01 &&
             !pxmi_sees(crowd, c.centre, pxmi_between(nearest, c.centre, 0.01 / distance), false)))
            continue;
        PXMI_RESERVE(scratch, place->sites, (size_t)place->site_count + 1);
        place->sites[place->site_count++] = c.site;
        if (!pxmi_place_has_region(place, region)) {
            PXMI_RESERVE(scratch, place->regions, (size_t)place->region_count + 1);
            place->regions[place->region_count++] = region;
        }
    }
    return PXM_OK;
}

static pxm_status add_place(pxm_crowd *crowd, pxmi_heap *scratch, const pxm_point *points,
                            uint32_t count, double radius, uint32_t *number)
{
    pxmi_place place = {.point_count = count, .radius = to_centimetres(radius)};
    PXMI_NEW(scratch, place.points, count);
    pxmi_box box = PXMI_EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++) {
        PXMI_TRY_AT(pxmi_check_point("the position", points[i]), "point %u", i);
        place.points[i] = (pxm_point){to_centimetres(points[i].x), to_centimetres(points[i].y)};
        box = pxmi_box_with(box, place.points[i]);
    }
    const double cell = crowd->lattice->cell_size;
    /* A point or a line has no cells of its own, and one at a wall has no open ones near. */
    const double reaches[] = {fmax(place.radius, count > 2 ? 0 : 0.75 * cell),
                              crowd->clearance + 1.25 * cell, 2 * (crowd->clearance + cell)};
    for (size_t i = 0; i < PXMI_COUNT(reaches) && place.site_count == 0; i++)
        PXMI_TRY(collect_sites(crowd, scratch, &place, box, reaches[i]));
    PXMI_ENSURE(place.site_count > 0, PXM_ERROR_BLOCKED,
                "the place at (%.12g, %.12g) is outside the plan, or has no room for a body",
                points[0].x, points[0].y);
    PXMI_RESERVE(&crowd->handle.heap, crowd->places, (size_t)crowd->place_count + 1);
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    crowd->places[crowd->place_count] = place;
    crowd->place_count++;
    if (number)
        *number = crowd->place_count;
    return PXM_OK;
}

pxm_status pxm_crowd_add_place(pxm_crowd *crowd, const pxm_point *points, size_t count,
                               double radius, uint32_t *place)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));

    PXMI_REQUIRE(count > 0, "count is 0; a place needs at least one point");
    PXMI_NOT_NULL(points);
    PXMI_LIMIT("count", count, PXM_MAX_SPACE_POINTS);
    PXMI_LIMIT("the number of places", crowd->place_count + 1.0, PXM_MAX_CROWD_PLACES);
    PXMI_RANGE("radius", radius, 0, 100);
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, add_place(crowd, &scratch, points, (uint32_t)count, radius, place));
}

static uint32_t out_of_reach(const pxm_crowd *crowd, const pxmi_route *route, uint32_t region)
{
    for (uint32_t first = 0, end; first < route->count; first = end) {
        bool reached = false;
        end = pxmi_next_stage(route, first);
        for (uint32_t leg = first; leg < end; leg++)
            reached |= pxmi_place_has_region(&crowd->places[route->legs[leg].place - 1], region);
        if (!reached)
            return route->legs[first].place;
    }
    return 0;
}

uint32_t pxmi_out_of_reach(const pxm_crowd *crowd, uint32_t route, uint32_t region)
{
    return route ? out_of_reach(crowd, &crowd->routes[route - 1], region) : 0;
}

static pxm_status check_leg(const pxm_crowd *crowd, const pxm_leg *leg, bool is_first)
{
    PXMI_REQUIRE(leg->place >= 1 && leg->place <= crowd->place_count,
                 "place is %u, but there are %u", leg->place, crowd->place_count);
    PXMI_FLAG("is_alternative", leg->is_alternative);
    PXMI_REQUIRE(!is_first || !leg->is_alternative,
                 "is_alternative is set, but no leg comes before it");
    if (leg->wait_seconds != INFINITY)
        PXMI_RANGE("wait_seconds", leg->wait_seconds, 0, PXMI_MAX_SECONDS);
    PXMI_RANGE("wait_until", leg->wait_until, 0, PXMI_MAX_SECONDS);
    return PXM_OK;
}

static pxm_status add_route(pxm_crowd *crowd, pxmi_heap *scratch, const pxm_leg *legs,
                            uint32_t count, uint32_t *number)
{
    pxmi_route route = {.count = count};
    PXMI_NEW(scratch, route.legs, count);
    memcpy(route.legs, legs, count * sizeof *legs);
    uint32_t barred = legs[0].place;
    for (uint32_t leg = 0; barred && leg < pxmi_next_stage(&route, 0); leg++) {
        const pxmi_place *start = &crowd->places[legs[leg].place - 1];
        for (uint32_t r = 0; barred && r < start->region_count; r++)
            barred = out_of_reach(crowd, &route, start->regions[r]);
    }
    if (barred) {
        const pxm_point at = crowd->places[barred - 1].points[0];
        return PXMI_FAIL(PXM_ERROR_BLOCKED,
                         "the place at (%.12g, %.12g) cannot be reached from the "
                         "start of the route",
                         at.x, at.y);
    }
    PXMI_RESERVE(&crowd->handle.heap, crowd->routes, (size_t)crowd->route_count + 1);
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    crowd->routes[crowd->route_count] = route;
    crowd->route_count++;
    if (number)
        *number = crowd->route_count;
    return PXM_OK;
}

pxm_status pxm_crowd_add_route(pxm_crowd *crowd, const pxm_leg *legs, size_t count, uint32_t *route)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));

    PXMI_REQUIRE(count > 0, "count is 0; a route needs at least one leg");
    PXMI_NOT_NULL(legs);
    PXMI_LIMIT("count", count, PXM_MAX_ROUTE_LEGS);
    PXMI_LIMIT("the number of routes", crowd->route_count + 1.0, PXM_MAX_CROWD_PLACES);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_leg(crowd, &legs[i], i == 0), "leg %zu", i);
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, add_route(crowd, &scratch, legs, (uint32_t)count, route));
}

pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route)
{
    PXMI_REQUIRE(route <= crowd->route_count, "route is %u, but there are %u", route,
                 crowd->route_count);
    return PXM_OK;
}

void pxmi_begin_leg(pxmi_walker *walker, uint32_t leg)
{
    walker->leg = leg;
    walker->best = INFINITY;
    walker->stalled = 0;
    walker->activity = walker->route ? PXM_ACTIVITY_WALKING : PXM_ACTIVITY_WAITING;
    walker->resumes = walker->route ? 0 : INFINITY;
    walker->way = (pxm_point){0, 0};
}
