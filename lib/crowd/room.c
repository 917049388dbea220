/* Whether there is room for one more. */
#include "crowd/internal.h"

pxm_status pxmi_room_reserve(pxm_crowd *crowd, size_t count)
{
    PXMI_RESERVE(&crowd->handle.heap, crowd->footprints, count);
    return pxmi_buckets_reserve(&crowd->taken, &crowd->handle.heap, count);
}

void pxmi_room_clear(pxm_crowd *crowd, size_t count)
{
    const pxmi_floor *last = &crowd->ground.floors[crowd->ground.floor_count - 1];
    const pxmi_box box = pxmi_box_with(crowd->ground.floors->given->box,
                                       pxmi_plus(last->given->box.high, last->shift));
    pxmi_buckets_clear(&crowd->taken, box, count, 1);
    crowd->widest_footprint = 0;
}

static void take(pxm_crowd *crowd, pxm_point point, pxmi_footprint footprint)
{
    const double extent = pxmi_full_radius(&crowd->throng.gait, footprint.radius) +
                          fabs(footprint.braking.x) + fabs(footprint.braking.y);
    crowd->widest_footprint = PXMI_MAX(crowd->widest_footprint, extent);
    crowd->footprints[crowd->taken.added] = footprint;
    pxmi_buckets_add(&crowd->taken, point, crowd->taken.added);
}

void pxmi_room_take(pxm_crowd *crowd, pxmi_whereabouts at, double radius)
{
    take(crowd, pxmi_shifted(crowd, at), (pxmi_footprint){.radius = radius});
}

void pxmi_room_fill(pxm_crowd *crowd, size_t more)
{
    pxmi_room_clear(crowd, crowd->count + more);
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        if (w->id != PXM_NOBODY)
            take(crowd, pxmi_shifted(crowd, pxmi_where(w)),
                 (pxmi_footprint){pxmi_braking_path(&crowd->throng.gait, w->person.velocity),
                                  w->person.radius});
}

static bool is_free(const pxm_crowd *crowd, pxm_point point, pxmi_room_wanted wanted)
{
    const pxmi_gait *gait = &crowd->throng.gait;
    const double core = pxmi_core_radius(gait, wanted.radius);
    const double reach = fmax(core + crowd->widest_footprint, wanted.spacing);
    for (pxmi_search s = pxmi_search_near(&crowd->taken, point, reach); pxmi_next_run(&s);) {
        const pxmi_footprint *other = &crowd->footprints[s.at->item];
        const pxm_point offset = pxmi_minus(point, s.at->position);
        const double squared = pxmi_dot(offset, offset);
        if (squared >= reach * reach)
            continue;
        const pxm_point nearest =
            wanted.minds_braking ? pxmi_nearest_on((pxmi_segment){{0, 0}, other->braking}, offset)
                                 : (pxm_point){0, 0};
        if (squared < wanted.spacing * wanted.spacing ||
            pxmi_distance(nearest, offset) < core + pxmi_core_radius(gait, other->radius))
            return false;
    }
    return true;
}

bool pxmi_room_is_free(const pxm_crowd *crowd, pxmi_whereabouts at, pxmi_room_wanted wanted)
{
    uint32_t floors[PXMI_MOST_IMAGES];
    for (uint32_t i = pxmi_floors_in_sight(&crowd->ground, at, floors); i-- > 0;)
        if (!is_free(crowd, pxmi_shifted(crowd, (pxmi_whereabouts){floors[i], at.point}), wanted))
            return false;
    return is_free(crowd, pxmi_shifted(crowd, at), wanted);
}
