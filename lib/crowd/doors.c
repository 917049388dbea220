/* Doors, and the times at which they open and close. */
#include "crowd/internal.h"

pxm_status pxm_crowd_add_door_on(pxm_crowd *crowd, uint32_t floor, const pxm_point line[2],
                                 uint32_t *door)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(line);
    PXMI_TRY(pxmi_add_door(&crowd->ground, floor, line));
    pxmi_forget_courses(crowd);
    if (door)
        *door = crowd->ground.door_count;
    return PXM_OK;
}

pxm_status pxm_crowd_add_door(pxm_crowd *crowd, const pxm_point line[2], uint32_t *door)
{
    return pxm_crowd_add_door_on(crowd, 0, line, door);
}

pxm_status pxm_crowd_set_door(pxm_crowd *crowd, uint32_t door, uint32_t is_open, double seconds)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_REQUIRE(door >= 1 && door <= crowd->ground.door_count,
                 "door is %u, but there are %u, numbered from 1", door, crowd->ground.door_count);
    PXMI_FLAG("is_open", is_open);
    PXMI_RANGE("seconds", seconds, 0, PXMI_MAX_SECONDS);
    PXMI_LIMIT("the number of door times", crowd->event_count + 1.0, PXM_MAX_CROWD_TIMES);
    PXMI_RESERVE(&crowd->handle.heap, crowd->events, (size_t)crowd->event_count + 1);
    uint32_t at = crowd->event_count++;
    for (; at > 0 && crowd->events[at - 1].seconds <= seconds; at--)
        crowd->events[at] = crowd->events[at - 1];
    crowd->events[at] = (pxmi_door_event){seconds, door, is_open};
    pxmi_move_doors(crowd);
    return PXM_OK;
}

void pxmi_move_doors(pxm_crowd *crowd)
{
    bool has_moved = false;
    while (crowd->event_count > 0 &&
           pxmi_is_due(crowd->events[crowd->event_count - 1].seconds, pxmi_now(crowd))) {
        const pxmi_door_event event = crowd->events[--crowd->event_count];
        has_moved |= pxmi_set_door(&crowd->ground, event.door, event.is_open);
        crowd->totals.last_progress = pxmi_now(crowd);
    }
    for (pxmi_walker *w = crowd->walkers; has_moved && w < crowd->walkers + crowd->count; w++) {
        w->course = (pxmi_course){.triangle = w->course.triangle};
        w->resolve = PXMI_MIN(w->resolve, PXMI_DOORS_MOVED);
    }
}
