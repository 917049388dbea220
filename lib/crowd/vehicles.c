/* Adding trains and buses, and reading their figures. */
#include "crowd/internal.h"

/* A door is at most this many metres from the platform, and has floor this far before it. */
static const double FARTHEST_DOOR = 2, BEFORE_DOOR = 0.4;

void pxm_vehicle_init(pxm_vehicle *vehicle, size_t size)
{
    const pxm_vehicle defaults = {
        .capacity = PXM_MAX_WALKERS, .dwell_seconds = 30, .door_flow = 0.9};
    pxmi_struct_export(vehicle, size, &defaults, sizeof defaults);
}

void pxm_vehicle_info_init(pxm_vehicle_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_vehicle_info){0}, sizeof *info);
}

pxm_status pxmi_check_vehicle(const pxm_crowd *crowd, const pxmi_vehicle *vehicle)
{
    const pxm_vehicle *given = &vehicle->given;
    PXMI_LIMIT("the number of vehicles", crowd->vehicle_count + 1.0, PXM_MAX_CROWD_SERVICES);
    PXMI_TRY(pxmi_check_place_number(crowd, "platform", given->platform));
    PXMI_TRY(pxmi_check_floor(&crowd->ground, "the platform's floor",
                              crowd->ground.places[given->platform - 1].floor, true));
    PXMI_LIMIT("capacity", given->capacity, PXM_MAX_WALKERS);
    PXMI_RANGE("dwell_seconds", given->dwell_seconds, 1, 3600);
    PXMI_RANGE("door_flow", given->door_flow, 0.05, 3);
    PXMI_REQUIRE(vehicle->door_count > 0, "a vehicle needs at least one door");
    PXMI_REQUIRE(vehicle->call_count > 0, "a vehicle needs at least one time in its timetable");
    for (uint32_t i = 0; i < vehicle->call_count; i++) {
        const pxm_arrival *call = &vehicle->calls[i];
        PXMI_RANGE("the time of a call", call->seconds, 0, PXMI_MAX_SECONDS);
        PXMI_RANGE("the number who stay on board", call->count, 0, given->capacity);
        PXMI_REQUIRE(i == 0 || call->seconds > call[-1].seconds,
                     "the times must rise, but %g follows %g", call->seconds, call[-1].seconds);
        PXMI_REQUIRE(
            i == 0 || call->seconds >= call[-1].seconds + given->dwell_seconds,
            "the call at %g s comes before that at %g s has ended, since dwell_seconds is %g",
            call->seconds, call[-1].seconds, given->dwell_seconds);
    }
    return PXM_OK;
}

pxm_status pxmi_enlist_vehicle(pxm_crowd *crowd, const pxmi_vehicle *given)
{
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, crowd->vehicles, (size_t)crowd->vehicle_count + 1);
    pxmi_vehicle *vehicle = &crowd->vehicles[crowd->vehicle_count];
    *vehicle = *given;
    PXMI_NEW(heap, vehicle->calls, given->call_count);
    PXMI_NEW(heap, vehicle->doors, given->door_count);
    memcpy(vehicle->calls, given->calls, given->call_count * sizeof *given->calls);
    for (uint32_t d = 0; d < given->door_count; d++) {
        const pxmi_place *door = &crowd->ground.places[given->first_place + d];
        vehicle->doors[d].line =
            (pxmi_segment){door->points[0], door->points[door->point_count - 1]};
    }
    crowd->uses[given->first_place - 1].vehicle = ++crowd->vehicle_count;
    return PXM_OK;
}

/* From the platform to the floor on the left of a door; infinite if there is none. */
static double gap_on_left(const pxm_crowd *crowd, const pxmi_goal *platform, pxmi_segment door)
{
    const pxmi_floor *floor = &crowd->ground.floors[platform->floor];
    const pxm_point inwards = pxmi_left_of(pxmi_direction_of(door));
    double gap = 0;
    for (int k = 1; k <= 3; k++) {
        const pxm_point on = pxmi_between(door.from, door.to, k / 4.0);
        const pxm_point before = pxmi_plus(on, pxmi_scaled(inwards, BEFORE_DOOR));
        if (!pxmi_has_room(floor, before, crowd->ground.options.spacing) ||
            !pxmi_plan_covers(floor->plan, pxmi_plus(on, pxmi_scaled(inwards, 0.1))))
            return INFINITY;
        /* The second term tells the sides apart if both are on the platform. */
        gap = fmax(gap, pxmi_metres_from(platform, before) +
                            1e-3 * pxmi_distance(before, pxmi_between(platform->box.low,
                                                                      platform->box.high, 0.5)));
    }
    return gap;
}

static pxm_status add_door(pxm_crowd *crowd, const pxmi_goal *platform, const pxm_point ends[2])
{
    PXMI_TRY(pxmi_check_point("its start", ends[0]));
    PXMI_TRY(pxmi_check_point("its end", ends[1]));
    PXMI_RANGE("its width", pxmi_distance(ends[0], ends[1]) + 1e-9, 0.4, 10.001);
    const double left = gap_on_left(crowd, platform, (pxmi_segment){ends[0], ends[1]}),
                 right = gap_on_left(crowd, platform, (pxmi_segment){ends[1], ends[0]});
    PXMI_ENSURE(fmin(left, right) < FARTHEST_DOOR, PXM_ERROR_BLOCKED,
                "from (%.12g, %.12g) to (%.12g, %.12g) it is off the platform%s", ends[0].x,
                ends[0].y, ends[1].x, ends[1].y, PXMI_ON_FLOOR(&crowd->ground, platform->floor));
    const pxm_point line[] = {ends[right < left], ends[!(right < left)]};
    return pxm_crowd_add_place_on(crowd, platform->floor, line, 2, 0, NULL);
}

static pxm_status add_vehicle(pxm_crowd *crowd, const pxmi_vehicle *vehicle, const pxm_point *ends)
{
    const pxmi_place given = crowd->ground.places[vehicle->given.platform - 1];
    PXMI_TRY(pxm_crowd_add_place_on(crowd, given.floor, given.points, given.point_count,
                                    given.radius, NULL));
    const pxmi_goal *platform =
        pxmi_goal_of(&crowd->ground, vehicle->first_place, crowd->ground.options.spacing);
    for (size_t d = 0; d < vehicle->door_count; d++)
        PXMI_TRY_AT(add_door(crowd, platform, ends + 2 * d), "door %zu", d + 1);
    return pxmi_enlist_vehicle(crowd, vehicle);
}

pxm_status pxm_crowd_add_vehicle(pxm_crowd *crowd, const pxm_vehicle *vehicle,
                                 const pxm_point *ends, size_t door_count, const pxm_arrival *calls,
                                 size_t call_count, uint32_t *place)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(vehicle);
    PXMI_ARRAY(ends, door_count);
    PXMI_ARRAY(calls, call_count);
    PXMI_LIMIT("door_count", door_count, PXM_MAX_SERVICE_DESKS);
    PXMI_LIMIT("call_count", call_count, PXM_MAX_CROWD_TIMES);
    pxmi_vehicle made = {.first_place = crowd->ground.place_count + 1,
                         .door_count = (uint32_t)door_count,
                         .call_count = (uint32_t)call_count,
                         .calls = (pxm_arrival *)calls};
    PXMI_TRY(PXMI_IMPORT(pxm_vehicle, made.given, vehicle));
    PXMI_TRY(pxmi_check_vehicle(crowd, &made));
    PXMI_REQUIRE(calls[0].seconds >= pxmi_now(crowd) - 1e-6, "the first call, at %g s, is past",
                 calls[0].seconds);
    const pxm_status status = add_vehicle(crowd, &made, ends);
    if (status != PXM_OK)
        pxmi_drop_places(&crowd->ground, made.first_place - 1);
    else if (place)
        *place = made.first_place;
    return status;
}

pxm_status pxm_crowd_get_vehicle(const pxm_crowd *crowd, uint32_t place, pxm_vehicle_info *info)
{
    PXMI_NOT_NULL(crowd);
    PXMI_TRY(pxmi_check_place_number(crowd, "place", place));
    const pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, place);
    PXMI_REQUIRE(vehicle, "place %u is no vehicle", place);
    const pxmi_vehicle_state *s = &vehicle->state;
    pxm_vehicle_info ours = {.is_there = (uint32_t)s->is_there,
                             .calls = s->calls,
                             .alighted = s->alighted,
                             .boarded = s->boarded,
                             .left_behind = s->left_behind,
                             .wait_seconds =
                                 pxmi_mean_of((pxmi_mean){s->wait_sum, (double)s->boarded})};
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        ours.waiting += w->route && pxmi_leg_of(crowd, w)->place == place && pxmi_is_on_platform(w);
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_vehicle_info");
}
