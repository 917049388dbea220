/* The routes that lead from place to place. */
#include "crowd/internal.h"

pxm_status pxm_crowd_add_place_on(pxm_crowd *crowd, uint32_t floor, const pxm_point *points,
                                  size_t count, double radius, uint32_t *place)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));

    PXMI_RESERVE(&crowd->handle.heap, crowd->queues, (size_t)crowd->ground.place_count + 1);
    PXMI_TRY(pxmi_add_place(&crowd->ground, floor, points, count, radius));
    if (place)
        *place = crowd->ground.place_count;
    return PXM_OK;
}

pxm_status pxm_crowd_add_place(pxm_crowd *crowd, const pxm_point *points, size_t count,
                               double radius, uint32_t *place)
{
    return pxm_crowd_add_place_on(crowd, 0, points, count, radius, place);
}

const pxmi_route *pxmi_route_of(const pxm_crowd *crowd, uint32_t route)
{
    return route ? &crowd->routes[route - 1] : NULL;
}

static pxm_status check_leg(const pxm_crowd *crowd, const pxm_leg *leg, bool is_first)
{
    PXMI_REQUIRE(leg->place >= 1 && leg->place <= crowd->ground.place_count,
                 "place is %u, but there are %u, numbered from 1", leg->place,
                 crowd->ground.place_count);
    PXMI_FLAG("is_alternative", leg->is_alternative);
    PXMI_REQUIRE(!is_first || !leg->is_alternative,
                 "is_alternative is set, but no leg comes before it");
    if (leg->wait_seconds != INFINITY)
        PXMI_RANGE("wait_seconds", leg->wait_seconds, 0, PXMI_MAX_SECONDS);
    PXMI_RANGE("wait_until", leg->wait_until, 0, PXMI_MAX_SECONDS);
    return PXM_OK;
}

static pxm_status add_route(pxm_crowd *crowd, pxmi_heap *scratch, const pxm_leg *legs,
                            uint32_t count, bool checks_reach)
{
    pxmi_route route = {.count = count};
    PXMI_NEW(scratch, route.legs, count);
    memcpy(route.legs, legs, count * sizeof *legs);
    if (checks_reach)
        PXMI_TRY(pxmi_check_stages(crowd, &route));
    PXMI_RESERVE(&crowd->handle.heap, crowd->routes, (size_t)crowd->route_count + 1);
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    crowd->routes[crowd->route_count] = route;
    crowd->route_count++;
    return PXM_OK;
}

pxm_status pxmi_add_route(pxm_crowd *crowd, const pxm_leg *legs, size_t count, bool checks_reach)
{
    PXMI_REQUIRE(count > 0, "count is 0; a route needs at least one leg");
    PXMI_NOT_NULL(legs);
    PXMI_LIMIT("count", count, PXM_MAX_ROUTE_LEGS);
    PXMI_LIMIT("the number of routes", crowd->route_count + 1.0, PXM_MAX_CROWD_PLACES);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_leg(crowd, &legs[i], i == 0), "leg %zu", i);
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, add_route(crowd, &scratch, legs, (uint32_t)count, checks_reach));
}

pxm_status pxm_crowd_add_route(pxm_crowd *crowd, const pxm_leg *legs, size_t count, uint32_t *route)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_add_route(crowd, legs, count, true));
    if (route)
        *route = crowd->route_count;
    return PXM_OK;
}

pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route)
{
    PXMI_REQUIRE(route <= crowd->route_count, "route is %u, but there are %u", route,
                 crowd->route_count);
    return PXM_OK;
}

void pxmi_set_off(pxmi_walker *walker)
{
    walker->best = INFINITY;
    walker->stalled = 0;
    walker->settling = PXMI_SETTLED;
    walker->activity = walker->route ? PXM_ACTIVITY_WALKING : PXM_ACTIVITY_WAITING;
    walker->resumes = walker->route ? 0 : INFINITY;
    walker->person.way = (pxm_point){0, 0};
}

void pxmi_begin_leg(pxmi_walker *walker, uint32_t leg)
{
    walker->leg = leg;
    walker->due = -1;
    walker->field = 0;
    walker->course = (pxmi_course){.triangle = walker->course.triangle};
    walker->resolve = PXMI_MUST_CHOOSE;
    walker->halting = PXMI_NOT_HALTED;
    walker->changes = 0;
    walker->thinks_at = 0;
    pxmi_set_off(walker);
}
