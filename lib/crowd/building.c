/* What a host says and asks about floors, flights, lifts and zones. */
#include "crowd/internal.h"

pxm_status pxm_crowd_set_base_floor(pxm_crowd *crowd, const char *name, double elevation)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    return pxmi_set_base_floor(&crowd->ground, name, elevation);
}

static pxm_status note_new_floor(pxm_crowd *crowd, uint32_t *floor)
{
    pxmi_forget_courses(crowd);
    if (floor)
        *floor = crowd->ground.floor_count - 1;
    return PXM_OK;
}

pxm_status pxm_crowd_add_floor(pxm_crowd *crowd, const char *name, double elevation, pxm_plan *plan,
                               uint32_t *floor)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_add_floor(&crowd->ground, name, elevation, plan));
    return note_new_floor(crowd, floor);
}

pxm_status pxm_crowd_add_stairs(pxm_crowd *crowd, const char *name, const pxm_stairs *stairs,
                                uint32_t *floor)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(stairs);
    pxm_stairs ours;
    PXMI_TRY(PXMI_IMPORT(pxm_stairs, ours, stairs));
    PXMI_REQUIRE(crowd->ground.place_count == 0 && crowd->count == 0 && crowd->car_count == 0,
                 "stairs, ramps and escalators must be added before places, walkers and lifts");
    PXMI_TRY(pxmi_add_flight(&crowd->ground, name, &ours));
    return note_new_floor(crowd, floor);
}

pxm_status pxm_crowd_add_lift(pxm_crowd *crowd, const char *name, const pxm_lift *lift,
                              const uint32_t *floors, size_t count, uint32_t *floor)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(lift);
    pxm_lift ours;
    PXMI_TRY(PXMI_IMPORT(pxm_lift, ours, lift));
    PXMI_RESERVE(&crowd->handle.heap, crowd->cars, (size_t)crowd->car_count + 1);
    PXMI_TRY(pxmi_add_shaft(&crowd->ground, name, &ours, floors, count));
    crowd->cars[crowd->car_count++] =
        (pxmi_car){.floor = crowd->ground.floor_count - 1, .direction = 1};
    return note_new_floor(crowd, floor);
}

pxm_status pxm_crowd_add_zone(pxm_crowd *crowd, pxm_plan *area, const pxm_zone *zone)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(zone);
    pxm_zone ours;
    PXMI_TRY(PXMI_IMPORT(pxm_zone, ours, zone));
    PXMI_TRY(pxmi_add_zone(&crowd->ground, area, &ours));
    pxmi_forget_courses(crowd);
    return PXM_OK;
}

pxm_status pxm_crowd_get_walker_floors(const pxm_crowd *crowd, uint32_t *floors, double *elevations,
                                       size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_ROOM(capacity, crowd->count);
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        if (floors)
            floors[slot] = pxmi_walker_at(crowd, slot)->floor;
        if (elevations)
            elevations[slot] = pxmi_elevation_of(crowd, pxmi_walker_at(crowd, slot));
    }
    return PXM_OK;
}

size_t pxm_crowd_floor_count(const pxm_crowd *crowd)
{
    return crowd ? crowd->ground.floor_count : 0;
}

void pxm_floor_info_init(pxm_floor_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_floor_info){0}, sizeof *info);
}

pxm_status pxm_crowd_get_floor(const pxm_crowd *crowd, uint32_t floor, pxm_floor_info *info,
                               pxm_plan **plan)
{
    PXMI_NOT_NULL(crowd);
    const pxmi_floor *floors = crowd->ground.floors;
    PXMI_REQUIRE(floor < crowd->ground.floor_count,
                 "floor is %u, but there are %u, numbered from 0", floor,
                 crowd->ground.floor_count);
    const pxmi_floor *asked = &floors[floor];
    double ends[] = {asked->elevation, asked->elevation + asked->flight.rise};
    for (uint32_t i = 0; i < 2 && asked->kind == PXM_FLOOR_LIFT; i++)
        ends[i] = floors[asked->shaft.stops[i ? asked->shaft.stop_count - 1 : 0]].elevation;
    const pxm_floor_info ours = {.kind = asked->kind,
                                 .elevations = {fmin(ends[0], ends[1]), fmax(ends[0], ends[1])}};
    if (info)
        PXMI_TRY(pxmi_struct_return(info, &ours, sizeof ours, "pxm_floor_info"));
    if (plan) {
        pxmi_handle_retain(&asked->plan->handle);
        *plan = asked->plan;
    }
    return PXM_OK;
}
