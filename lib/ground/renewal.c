/* Brings the ways up to date with the doors and obstacles. In a large plan that takes longer than a
 * short step may. So a second network is then built a little in each step, on a copy of the ground,
 * while people still follow the first. When it takes over depends on the plan alone, so how the
 * work is spread changes no result. */
#include "ground/network.h"

/* A step may spend about this share of its duration on that, and all of it lasts at most so long.
 */
static const double STEP_SHARE = 0.15, LONGEST_SECONDS = 1;
/* What it takes for each wall of a floor, and for each pair of them, in seconds. */
static const double FOR_A_WALL = 4e-5, FOR_A_PAIR = 3e-7;
/* The share of the work that is left for the fields. */
static const double FIELDS_SHARE = 0.3;

struct pxmi_renewal {
    pxmi_heap heap;
    pxmi_ground ground;
    pxmi_works works;
};

static uint32_t steps_to_renew(const pxmi_ground *ground, pxmi_moment now)
{
    if (now.step == 0 || now.step_seconds >= 0.1)
        return 0;
    double seconds = 0;
    for (uint32_t f = 0; f < ground->floor_count; f++) {
        double walls = (double)ground->floors[f].plan->wall_count;
        for (uint32_t b = 0; b < ground->coming.count; b++)
            walls += ground->coming.items[b].floor == f;
        seconds += walls * (FOR_A_WALL + walls * FOR_A_PAIR);
    }
    return (uint32_t)(fmin(seconds / STEP_SHARE, LONGEST_SECONDS) / now.step_seconds);
}

void pxmi_drop_renewal(pxmi_ground *ground)
{
    if (!ground->renewal)
        return;
    pxmi_heap_close(&ground->renewal->ground.derived);
    pxmi_heap heap = ground->renewal->heap;
    pxmi_heap_close(&heap);
    ground->renewal = NULL;
}

static pxm_status copy_ground(const pxmi_ground *ground, pxmi_heap *heap, pxmi_ground *copy)
{
    *copy = (pxmi_ground){heap,
                          ground->workers,
                          ground->options,
                          .zones = ground->zones,
                          .known = ground->coming,
                          .floor_count = ground->floor_count,
                          .door_count = ground->door_count,
                          .zone_count = ground->zone_count,
                          .place_count = ground->place_count,
                          .lacks_walls = true,
                          .derived = {.host = heap->host, .limit = ground->derived.limit}};
    PXMI_NEW(heap, copy->floors, ground->floor_count);
    PXMI_NEW(heap, copy->doors, ground->door_count);
    PXMI_NEW(heap, copy->places, ground->place_count);
    for (uint32_t f = 0; f < ground->floor_count; f++) {
        pxmi_floor *floor = &copy->floors[f];
        *floor = ground->floors[f];
        floor->walls = floor->present = (pxmi_walls){0};
        floor->has_walls = floor->has_present = floor->differs = false;
    }
    for (uint32_t p = 0; p < ground->place_count; p++) {
        const pxmi_place *place = &ground->places[p];
        copy->places[p] =
            (pxmi_place){place->points, place->point_count, place->floor, .radius = place->radius};
    }
    return PXM_OK;
}

static pxm_status open_renewal(pxmi_ground *ground)
{
    pxmi_heap heap = pxmi_heap_like(ground->heap);
    PXMI_NEW(&heap, ground->renewal, 1);
    ground->renewal->heap = heap;
    return copy_ground(ground, &ground->renewal->heap, &ground->renewal->ground);
}

/* Makes those that are followed now, and the same with all doors open, or the step that takes over
 * would have to. */
static pxm_status copy_fields(const pxmi_ground *ground, struct pxmi_renewal *r, double share)
{
    const pxmi_network *old = ground->network;
    uint32_t followed = 0, seen = 0;
    for (uint32_t slot = 0; old && slot < old->field_count; slot++)
        followed += old->fields[slot]->followed_in == old->round;
    for (uint32_t slot = 0; old && slot < old->field_count && seen < share * followed; slot++) {
        pxmi_field_key key = old->fields[slot]->key;
        if (old->fields[slot]->followed_in != old->round)
            continue;
        seen++;
        if (key.shunned_count > 0 || key.place - 1 >= r->ground.place_count)
            continue;
        for (key.minds_doors = 0; key.minds_doors <= (ground->coming.count > 0); key.minds_doors++)
            PXMI_TRY(pxmi_need_field(&r->ground, &key, &(uint32_t){0}));
    }
    return pxmi_load_fields(&r->ground, &(pxmi_pacer){0}, 0);
}

static pxm_status work_until(pxmi_ground *ground, double share, pxmi_pacer *pacer, double fraction)
{
    if (!ground->renewal)
        PXMI_TRY(open_renewal(ground));
    struct pxmi_renewal *r = ground->renewal;
    for (uint32_t d = 0; d < r->ground.door_count; d++) {
        r->ground.doors[d].floor = ground->doors[d].floor;
        pxmi_set_door(&r->ground, d + 1, ground->doors[d].is_open);
    }
    PXMI_TRY(pxmi_lay_known_walls(&r->ground));
    PXMI_TRY(pxmi_build_ways(&r->ground, &r->heap, &r->works, share / (1 - FIELDS_SHARE), pacer,
                             fraction));
    return r->works.is_done ? copy_fields(ground, r, 1 - (1 - share) / FIELDS_SHARE) : PXM_OK;
}

static void take_over(pxmi_ground *ground)
{
    struct pxmi_renewal *r = ground->renewal;
    ground->renewal = NULL;
    pxmi_forget_ways(ground);
    const pxmi_bars before = ground->known;
    ground->known = ground->coming;
    ground->coming = (pxmi_bars){before.items, 0};
    ground->renews = false;
    ground->has_news = true;
    ground->renewals++;
    for (uint32_t f = 0; f < ground->floor_count; f++)
        pxmi_unlay_walls(ground, f);
    if (!r)
        return;
    pxmi_heap_adopt(&ground->derived, &r->ground.derived);
    ground->network = r->ground.network;
    for (uint32_t p = 0; p < r->ground.place_count; p++)
        ground->places[p] = r->ground.places[p];
    ground->renewal = r;
    pxmi_drop_renewal(ground);
}

static pxm_status begin_if_needed(pxmi_ground *ground, pxmi_moment now, bool may_take_steps)
{
    if (!ground->has_news || ground->renews)
        return PXM_OK;
    PXMI_TRY(pxmi_list_bars(ground, false, &ground->coming));
    const uint32_t steps = steps_to_renew(ground, now);
    ground->has_news = !pxmi_are_same_bars(ground->coming, ground->known);
    ground->renews = ground->has_news && (steps == 0 || may_take_steps);
    ground->renewed_from = now.step;
    ground->renewed_by = now.step + steps;
    return PXM_OK;
}

pxm_status pxmi_renew_ways(pxmi_ground *ground, pxmi_moment now, bool is_in_step, pxmi_pacer *pacer,
                           double fraction, bool *has_renewed)
{
    *has_renewed = false;
    if (is_in_step)
        pxmi_notice_rests(ground, (double)now.step * now.step_seconds);
    PXMI_TRY(begin_if_needed(ground, now, is_in_step));
    const uint64_t steps = ground->renewed_by - ground->renewed_from;
    if (!ground->renews || (steps > 0 && !is_in_step))
        return PXM_OK;
    const bool is_due = now.step >= ground->renewed_by;
    if (steps > 0) {
        const double share = (double)(now.step + 1 - ground->renewed_from) / (double)steps;
        const pxm_status status = work_until(ground, is_due ? 1 : share, pacer, fraction);
        if (status != PXM_OK) {
            pxmi_drop_renewal(ground);
            return status;
        }
    }
    if (is_due)
        take_over(ground);
    *has_renewed = is_due;
    return PXM_OK;
}
