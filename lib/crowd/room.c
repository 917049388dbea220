/* Whether there is room for one more. */
#include "crowd/internal.h"

pxm_status pxmi_room_reserve(pxm_crowd *crowd, size_t count)
{
    return pxmi_buckets_reserve(&crowd->taken, &crowd->handle.heap, count);
}

void pxmi_room_reset(pxm_crowd *crowd, size_t count, bool with_crowd)
{
    pxmi_buckets_clear(&crowd->taken, crowd->ground.plan->box, count, 1);
    for (uint32_t slot = 0; with_crowd && slot < crowd->count; slot++)
        pxmi_room_take(crowd, crowd->walkers[slot].position);
}

void pxmi_room_take(pxm_crowd *crowd, pxm_point point)
{
    pxmi_buckets_add(&crowd->taken, point, 0);
}

bool pxmi_room_is_free(const pxm_crowd *crowd, pxm_point point, double spacing)
{
    for (pxmi_search s = pxmi_search_near(&crowd->taken, point, spacing); pxmi_next_run(&s);) {
        const pxm_point offset = pxmi_minus(s.at->position, point);
        if (pxmi_dot(offset, offset) < spacing * spacing)
            return false;
    }
    return true;
}
