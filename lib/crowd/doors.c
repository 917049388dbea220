/* Doors, and the times at which they open and close. */
#include "crowd/internal.h"

pxm_status pxm_crowd_add_door_on(pxm_crowd *crowd, uint32_t floor, const pxm_point line[2],
                                 uint32_t *door)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_add_door(&crowd->ground, floor, line));
    if (door)
        *door = crowd->ground.door_count;
    return PXM_OK;
}

pxm_status pxm_crowd_add_door(pxm_crowd *crowd, const pxm_point line[2], uint32_t *door)
{
    return pxm_crowd_add_door_on(crowd, 0, line, door);
}

pxm_status pxmi_check_door_number(const pxm_crowd *crowd, uint32_t door)
{
    PXMI_REQUIRE(door >= 1 && door <= crowd->ground.door_count,
                 "door is %u, but there are %u, numbered from 1", door, crowd->ground.door_count);
    PXMI_ENSURE(!crowd->ground.doors[door - 1].motion.is_removed, PXM_ERROR_STALE,
                "door %u was removed", door);
    return PXM_OK;
}

static pxm_status check_movable(const pxm_crowd *crowd, uint32_t door)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_check_door_number(crowd, door));
    for (uint32_t s = 0; s < crowd->service_count; s++) {
        const pxmi_service *service = &crowd->services[s];
        PXMI_REQUIRE(!service->first_door || door - service->first_door >= service->desk_count,
                     "door %u is a gate, which stays where it is", door);
    }
    return PXM_OK;
}

pxm_status pxm_crowd_move_door(pxm_crowd *crowd, uint32_t door, const pxm_point line[2])
{
    PXMI_TRY(check_movable(crowd, door));
    return pxmi_move_door(&crowd->ground, door, line, pxmi_now(crowd));
}

pxm_status pxm_crowd_remove_door(pxm_crowd *crowd, uint32_t door)
{
    PXMI_TRY(check_movable(crowd, door));
    pxmi_remove_door(&crowd->ground, door);
    uint32_t kept = 0;
    for (uint32_t e = 0; e < crowd->door_time_count; e++)
        if (crowd->door_times[e].door != door)
            crowd->door_times[kept++] = crowd->door_times[e];
    crowd->door_time_count = kept;
    crowd->totals.last_progress = pxmi_now(crowd);
    return PXM_OK;
}

pxm_status pxm_crowd_set_door(pxm_crowd *crowd, uint32_t door, uint32_t is_open, double seconds)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_check_door_number(crowd, door));
    PXMI_FLAG("is_open", is_open);
    PXMI_RANGE("seconds", seconds, 0, PXMI_MAX_SECONDS);
    PXMI_LIMIT("the number of door times", crowd->door_time_count + 1.0, PXM_MAX_CROWD_TIMES);
    PXMI_RESERVE(&crowd->handle.heap, crowd->door_times, (size_t)crowd->door_time_count + 1);
    uint32_t at = crowd->door_time_count++;
    for (; at > 0 && crowd->door_times[at - 1].seconds <= seconds; at--)
        crowd->door_times[at] = crowd->door_times[at - 1];
    crowd->door_times[at] = (pxmi_door_event){seconds, door, is_open};
    pxmi_move_doors(crowd);
    return PXM_OK;
}

void pxmi_move_doors(pxm_crowd *crowd)
{
    bool has_moved = false;
    while (crowd->door_time_count > 0 &&
           pxmi_is_due(crowd->door_times[crowd->door_time_count - 1].seconds, pxmi_now(crowd))) {
        const pxmi_door_event event = crowd->door_times[--crowd->door_time_count];
        has_moved |= pxmi_set_door(&crowd->ground, event.door, event.is_open);
        crowd->totals.last_progress = pxmi_now(crowd);
    }
    for (pxmi_walker *w = crowd->walkers; has_moved && w < crowd->walkers + crowd->count; w++) {
        w->course = (pxmi_course){.triangle = w->course.triangle};
        w->resolve = PXMI_MIN(w->resolve, PXMI_DOORS_MOVED);
    }
}
