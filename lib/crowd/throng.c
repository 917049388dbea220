/* Lists the walkers for each other. Floors are shifted apart, so that walking need not know of
 * them. Near the mouth of a flight, each walker also has an image on the other side. */
#include "crowd/internal.h"

static void count_heads(const pxm_crowd *crowd, uint32_t part, uint32_t first, uint32_t end)
{
    pxmi_census census = {.box = PXMI_EMPTY_BOX};
    const bool has_floors = crowd->ground.floor_count > 1;
    for (uint32_t home = first; home < end; home++) {
        const pxmi_walker *walker = &crowd->walkers[home];
        const uint32_t slot = crowd->slot_of[home];
        const pxmi_walker *soon = &crowd->walkers[PXMI_MIN(home + 16, end - 1)];
        __builtin_prefetch(&soon->person.position);
        __builtin_prefetch(&soon->due);
        __builtin_prefetch(&soon->route);
        __builtin_prefetch(&soon->resolve);
        uint32_t floors[PXMI_MOST_IMAGES];
        pxm_point position = walker->person.position;
        if (has_floors) {
            position = pxmi_shifted(crowd, pxmi_where(walker));
            if (pxmi_floors_in_sight(&crowd->ground, pxmi_where(walker), floors))
                crowd->duties[slot] |= PXMI_HAS_IMAGES;
        }
        crowd->listed[home] = (pxmi_located){position, .item = slot};
        crowd->notes[home] = walker->field | (pxmi_lacks_fields(walker) ? PXMI_LACKS_FIELDS : 0);
        census.box = pxmi_box_with(census.box, position);
        census.steered += walker->activity == PXM_ACTIVITY_STEERED;
    }
    crowd->censuses[part] = census;
}

pxm_status pxmi_take_census(pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, crowd->listed, crowd->count);
    PXMI_RESERVE(heap, crowd->notes, crowd->count);
    PXMI_RESERVE(heap, crowd->duties, crowd->count + sizeof(uint64_t));
    PXMI_RESERVE(heap, crowd->censuses, pxmi_parts_for(crowd, crowd->count));
    memset(crowd->duties, 0, crowd->count + sizeof(uint64_t));
    pxmi_for_ranges(crowd, crowd->count, count_heads);
    pxmi_census *all = crowd->censuses;
    for (uint32_t part = 1; part < pxmi_parts_for(crowd, crowd->count); part++) {
        all->box = pxmi_box_with(pxmi_box_with(all->box, all[part].box.low), all[part].box.high);
        all->steered += all[part].steered;
    }
    return PXM_OK;
}

static pxm_status add_images(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_heap *heap = &crowd->handle.heap;
    pxmi_whereabouts at = pxmi_where(pxmi_walker_at(crowd, slot));
    uint32_t floors[PXMI_MOST_IMAGES];
    for (uint32_t i = pxmi_floors_in_sight(&crowd->ground, at, floors); i-- > 0;) {
        const uint32_t item = crowd->count + crowd->image_count;
        PXMI_RESERVE(heap, crowd->listed, (size_t)item + 1);
        PXMI_RESERVE(heap, crowd->image_of, (size_t)crowd->image_count + 1);
        at.floor = floors[i];
        crowd->listed[item] = (pxmi_located){pxmi_shifted(crowd, at), .item = item};
        crowd->censuses->box = pxmi_box_with(crowd->censuses->box, crowd->listed[item].position);
        crowd->image_of[crowd->image_count++] = slot;
    }
    return PXM_OK;
}

static pxm_status list_everybody(pxm_crowd *crowd)
{
    crowd->image_count = 0;
    if (crowd->ground.floor_count > 1)
        for (uint32_t slot = 0; pxmi_next_duty(crowd, PXMI_HAS_IMAGES, &slot); slot++)
            PXMI_TRY(add_images(crowd, slot));
    return pxmi_list_throng(&crowd->throng, &crowd->handle.heap, &crowd->workers, crowd->listed,
                            crowd->count + crowd->image_count, crowd->censuses->box);
}

pxm_status pxmi_gather_throng(pxm_crowd *crowd)
{
    PXMI_TRY(list_everybody(crowd));
    if (pxmi_sort_homes(crowd)) {
        PXMI_TRY(pxmi_take_census(crowd));
        PXMI_TRY(list_everybody(crowd));
    }
    const uint32_t steered = crowd->censuses->steered;
    return pxmi_buckets_reserve(&crowd->throng.steered, &crowd->handle.heap,
                                steered ? steered + crowd->image_count : 0);
}

static void list_steered(pxmi_throng *throng, uint32_t count, pxmi_census census, uint32_t images)
{
    pxmi_buckets_clear(&throng->steered, census.box, census.steered + images, PXMI_BERTH_SIGHT);
    for (uint32_t index = 0; index < count; index++)
        if (throng->bodies[index].berth > 0) {
            pxmi_buckets_add(&throng->steered, throng->buckets.points[index].position, index);
            throng->widest_berth = PXMI_MAX(throng->widest_berth, throng->bodies[index].berth);
        }
}

void pxmi_finish_showing(pxm_crowd *crowd)
{
    pxmi_throng *throng = &crowd->throng;
    for (uint32_t image = 0; image < crowd->image_count; image++) {
        const uint32_t index = throng->indexes[crowd->count + image];
        pxmi_body *body = &throng->bodies[index];
        *body = throng->bodies[throng->indexes[crowd->home_of[crowd->image_of[image]]]];
        body->ticks[0] = throng->ticks[0][index];
        body->ticks[1] = throng->ticks[1][index];
        throng->sweeps[index] = body->sweep;
    }
    const uint32_t count = crowd->count + crowd->image_count;
    /* Positive numbers are in the order of their bits, and whole numbers compare in vectors. */
    int32_t widest = 0;
    for (uint32_t index = 0; index < count; index++) {
        int32_t bits;
        memcpy(&bits, &throng->sweeps[index], sizeof bits);
        widest = PXMI_MAX(widest, bits);
    }
    memcpy(&throng->widest_sweep, &widest, sizeof widest);
    throng->widest_berth = 0;
    if (crowd->censuses->steered > 0)
        list_steered(throng, count, *crowd->censuses, crowd->image_count);
}
