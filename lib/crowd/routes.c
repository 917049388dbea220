/* The routes that lead from place to place. */
#include "crowd/internal.h"

pxm_status pxm_crowd_add_place_on(pxm_crowd *crowd, uint32_t floor, const pxm_point *points,
                                  size_t count, double radius, uint32_t *place)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));

    PXMI_RESERVE(&crowd->handle.heap, crowd->queues, (size_t)crowd->ground.place_count + 1);
    PXMI_RESERVE(&crowd->handle.heap, crowd->uses, (size_t)crowd->ground.place_count + 1);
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

pxm_status pxmi_check_place_number(const pxm_crowd *crowd, const char *name, uint32_t place)
{
    PXMI_REQUIRE(place >= 1 && place <= crowd->ground.place_count,
                 "%s is %u, but there are %u, numbered from 1", name, place,
                 crowd->ground.place_count);
    return PXM_OK;
}

void pxm_leg_options_init(pxm_leg_options *options, size_t size)
{
    pxmi_struct_export(options, size, &(pxm_leg_options){.share = PXM_SHARE_BY_CHOICE},
                       sizeof *options);
}

static pxm_status check_leg(const pxm_crowd *crowd, const pxm_leg *leg,
                            const pxm_leg_options *options, bool is_first)
{
    PXMI_TRY(pxmi_check_place_number(crowd, "place", leg->place));
    PXMI_FLAG("is_alternative", leg->is_alternative);
    PXMI_REQUIRE(!is_first || !leg->is_alternative,
                 "is_alternative is set, but no leg comes before it");
    if (leg->wait_seconds != INFINITY)
        PXMI_RANGE("wait_seconds", leg->wait_seconds, 0, PXMI_MAX_SECONDS);
    PXMI_RANGE("wait_until", leg->wait_until, 0, PXMI_MAX_SECONDS);
    PXMI_RESERVED(options->reserved);
    if (options->share != PXM_SHARE_BY_CHOICE)
        PXMI_RANGE("share", options->share, 0, 1e15);
    PXMI_TRY_AT(pxmi_check_duration(&options->wait), "%s", "the wait");
    PXMI_RANGE("repeats", options->repeats, PXM_REPEAT_FOR_EVER, INT32_MAX);
    PXMI_REQUIRE(!leg->is_alternative || !options->repeats,
                 "only the first leg of a stage may have repeats");
    const pxmi_use *use = &crowd->uses[leg->place - 1];
    PXMI_REQUIRE(!(use->service || use->vehicle) ||
                     leg->wait_seconds + leg->wait_until + pxmi_usual_duration(&options->wait) == 0,
                 "a service or a vehicle has times of its own, and takes no wait");
    return PXM_OK;
}

static pxm_status settle_stage(const pxm_crowd *crowd, const pxmi_route *route, uint32_t first)
{
    const uint32_t end = pxmi_next_stage(route, first), count = end - first;
    uint32_t shares = 0, services = 0, vehicles = 0;
    double sum = 0;
    for (uint32_t leg = first; leg < end; leg++) {
        const double share = route->terms[leg].given.share;
        shares += share >= 0;
        sum += fmax(share, 0);
        services += crowd->uses[route->legs[leg].place - 1].service > 0;
        vehicles += crowd->uses[route->legs[leg].place - 1].vehicle > 0;
    }
    PXMI_REQUIRE(shares == 0 || shares == count, "only %u of its %u places have a share", shares,
                 count);
    PXMI_REQUIRE(shares == 0 || sum > 0, "its shares are all zero");
    PXMI_REQUIRE(!vehicles || (end == route->count && !route->terms[first].given.repeats),
                 "a vehicle takes people away, so nothing can come after it");
    PXMI_REQUIRE(!vehicles || shares || vehicles == count,
                 "a choice between a vehicle and another place needs shares");
    for (uint32_t leg = first; leg < end; leg++)
        route->terms[leg].pick = shares                  ? PXMI_BY_SHARE
                                 : services              ? PXMI_BY_WAIT
                                 : vehicles && count > 1 ? PXMI_BY_DEPARTURE
                                                         : PXMI_BY_TIME;
    return PXM_OK;
}

static pxm_status settle_stages(const pxm_crowd *crowd, pxmi_route *route)
{
    uint32_t stage = 1, since_repeat = 1;
    for (uint32_t first = 0; first < route->count; first = pxmi_next_stage(route, first), stage++) {
        pxm_leg_options *given = &route->terms[first].given;
        PXMI_TRY_AT(settle_stage(crowd, route, first), "stage %u", stage);
        PXMI_REQUIRE(!route->is_endless,
                     "stage %u is never reached, since those before it repeat for ever", stage);
        if (given->repeats) {
            given->repeated_stages = given->repeated_stages ? given->repeated_stages : stage;
            PXMI_REQUIRE(
                given->repeated_stages <= since_repeat,
                "stage %u repeats %u stages, but only %u come after the start or the last repeat",
                stage, given->repeated_stages, since_repeat);
            route->is_endless = given->repeats == PXM_REPEAT_FOR_EVER;
            since_repeat = 0;
        }
        since_repeat++;
    }
    return PXM_OK;
}

static pxm_status import_leg(const pxm_crowd *crowd, const pxmi_route *route, uint32_t leg,
                             const pxm_leg_options *options, size_t size)
{
    const void *theirs;
    PXMI_TRY(pxmi_struct_item(options, size, leg, "pxm_leg_options", &theirs));
    PXMI_TRY(PXMI_IMPORT(pxm_leg_options, route->terms[leg].given, theirs));
    return check_leg(crowd, &route->legs[leg], &route->terms[leg].given, leg == 0);
}

static pxm_status add_route(pxm_crowd *crowd, pxmi_heap *scratch, const pxm_leg *legs,
                            const pxm_leg_options *options, size_t options_size, uint32_t count,
                            bool checks_reach)
{
    pxmi_route route = {.count = count};
    PXMI_NEW(scratch, route.legs, count);
    PXMI_NEW(scratch, route.terms, count);
    memcpy(route.legs, legs, count * sizeof *legs);
    for (uint32_t leg = 0; leg < count; leg++)
        PXMI_TRY_AT(import_leg(crowd, &route, leg, options, options_size), "leg %u", leg);
    PXMI_TRY(settle_stages(crowd, &route));
    if (checks_reach)
        PXMI_TRY(pxmi_check_stages(crowd, &route));
    PXMI_RESERVE(&crowd->handle.heap, crowd->routes, (size_t)crowd->route_count + 1);
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    crowd->routes[crowd->route_count] = route;
    crowd->route_count++;
    return PXM_OK;
}

pxm_status pxmi_add_route(pxm_crowd *crowd, const pxm_leg *legs, const pxm_leg_options *options,
                          size_t options_size, size_t count, bool checks_reach)
{
    PXMI_REQUIRE(count > 0, "count is 0; a route needs at least one leg");
    PXMI_NOT_NULL(legs);
    PXMI_LIMIT("count", count, PXM_MAX_ROUTE_LEGS);
    PXMI_LIMIT("the number of routes", crowd->route_count + 1.0, PXM_MAX_CROWD_PLACES);
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, add_route(crowd, &scratch, legs, options, options_size, (uint32_t)count,
                                    checks_reach));
}

pxm_status pxm_crowd_add_route_with_options(pxm_crowd *crowd, const pxm_leg *legs, size_t count,
                                            const pxm_leg_options *options, size_t options_size,
                                            uint32_t *route)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_add_route(crowd, legs, options, options_size, count, true));
    if (route)
        *route = crowd->route_count;
    return PXM_OK;
}

pxm_status pxm_crowd_add_route(pxm_crowd *crowd, const pxm_leg *legs, size_t count, uint32_t *route)
{
    return pxm_crowd_add_route_with_options(crowd, legs, count, NULL, 0, route);
}

pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route)
{
    PXMI_REQUIRE(route <= crowd->route_count, "route is %u, but there are %u", route,
                 crowd->route_count);
    return PXM_OK;
}
