/* Lists the walkers for each other. Floors are shifted apart, so that walking need not know of
 * them. Near the mouth of a flight, each walker also has an image on the other side. */
#include "crowd/internal.h"

static const double BUCKET_SIDE = 1;

static pxm_status add_images(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_heap *heap = &crowd->handle.heap;
    pxmi_whereabouts at = pxmi_where(&crowd->walkers[slot]);
    uint32_t floors[PXMI_MOST_IMAGES];
    for (uint32_t i = pxmi_floors_in_sight(&crowd->ground, at, floors); i-- > 0;) {
        PXMI_RESERVE(heap, crowd->positions, (size_t)crowd->count + crowd->image_count + 1);
        PXMI_RESERVE(heap, crowd->image_of, (size_t)crowd->image_count + 1);
        at.floor = floors[i];
        crowd->positions[crowd->count + crowd->image_count] = pxmi_shifted(crowd, at);
        crowd->image_of[crowd->image_count++] = slot;
    }
    return PXM_OK;
}

pxm_status pxmi_gather_throng(pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, crowd->positions, crowd->count);
    crowd->image_count = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *walker = &crowd->walkers[slot];
        if (crowd->ground.floor_count == 1) {
            crowd->positions[slot] = walker->person.position;
            continue;
        }
        crowd->positions[slot] = pxmi_shifted(crowd, pxmi_where(walker));
        PXMI_TRY(add_images(crowd, slot));
    }
    const size_t count = (size_t)crowd->count + crowd->image_count;
    PXMI_RESERVE(heap, crowd->indexes, count);
    PXMI_RESERVE(heap, crowd->throng.bodies, count);
    PXMI_TRY(pxmi_buckets_fill(&crowd->throng.buckets, heap, crowd->positions, count, BUCKET_SIDE));
    for (uint32_t index = 0; index < count; index++)
        crowd->indexes[crowd->throng.buckets.points[index].item] = index;
    return PXM_OK;
}

void pxmi_show_images(pxm_crowd *crowd)
{
    pxmi_body *bodies = crowd->throng.bodies;
    for (uint32_t image = 0; image < crowd->image_count; image++)
        bodies[crowd->indexes[crowd->count + image]] =
            bodies[crowd->indexes[crowd->image_of[image]]];
    float widest = 0;
    for (const pxmi_body *b = bodies; b < bodies + crowd->count + crowd->image_count; b++)
        widest = PXMI_MAX(widest, b->sweep);
    crowd->throng.widest_sweep = widest;
}
