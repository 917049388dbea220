/* Adding, removing and changing walkers. */
#include "crowd/internal.h"

#include <inttypes.h>

/* Weidmann's means at 20, 32, 52 and 70 years; men walk about a tenth faster than women. The spread
 * within a kind is what is left of the 0.26 m/s among all adults. */
static const double SPEED_BY_AGE[4] = {1.62, 1.53, 1.38, 1.07}, SPEED_BY_GENDER[2] = {1.05, 0.95};
static const double SPEED_SPREAD = 0.11;
static const double LEAST_DISTANCE = 0.3, FIRST_SIGHT = 2;

static void draw_distances(const pxm_crowd *crowd, pxmi_walker *walker)
{
    const pxmi_traits traits = (pxmi_traits)walker->traits;
    for (unsigned masked = 0; masked < 2 && walker->rank >= 0; masked++) {
        const double *weights =
            crowd->hall.weights[crowd->options.environment][pxmi_hall_row(traits, masked)];
        const double drawn = pxmi_hall_quantile(weights, crowd->hall.bounds, walker->rank);
        walker->distances[masked] = PXMI_CLAMP(drawn, LEAST_DISTANCE, PXMI_TOP_DISTANCE);
    }
    /* Until it sees anybody, it expects people like itself. */
    walker->distance = walker->distances[pxmi_is_masked(traits)];
}

pxmi_walker *pxmi_insert_walker(pxm_crowd *crowd, const pxm_walker *given, uint32_t region)
{
    pxmi_walker *walker = &crowd->walkers[crowd->count++];
    const pxm_id id = ++crowd->totals.entered;
    const uint64_t key = pxmi_key(crowd->options.seed, id, PXMI_FOR_WALKER);
    const double usual =
        SPEED_BY_AGE[given->tuple.age_group] * SPEED_BY_GENDER[given->tuple.gender];
    const double distance = fmax(given->distance, LEAST_DISTANCE);
    *walker = (pxmi_walker){.id = id,
                            .position = given->position,
                            .facing = {1, 0},
                            .speed = given->speed > 0 ? given->speed
                                                      : usual * (1 + SPEED_SPREAD * pxmi_bell(key)),
                            .distances = {distance, distance},
                            .rank = given->distance > 0 ? -1 : pxmi_unit(key),
                            .entered = pxmi_now(crowd),
                            .sight = FIRST_SIGHT,
                            .group = given->group,
                            .route = given->route,
                            .traits = pxmi_pack(&given->tuple, &crowd->hall.mood_model),
                            .is_fresh = 1,
                            .region = region};
    draw_distances(crowd, walker);
    pxmi_begin_leg(walker, 0);
    if (given->start_delay > 0) {
        walker->activity = PXM_ACTIVITY_DELAYED;
        walker->resumes = walker->entered + given->start_delay;
    }
    crowd->totals.last_progress = walker->entered;
    return walker;
}

pxm_status pxmi_reserve_walkers(pxm_crowd *crowd, size_t more)
{
    PXMI_LIMIT("the number of walkers", (double)crowd->count + (double)more, PXM_MAX_WALKERS);
    PXMI_RESERVE(&crowd->handle.heap, crowd->walkers, crowd->count + more);
    return pxmi_room_reserve(crowd, crowd->count + more);
}

void pxmi_close_ranks(pxm_crowd *crowd)
{
    uint32_t kept = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (crowd->walkers[slot].id != PXM_NOBODY && kept++ != slot)
            crowd->walkers[kept - 1] = crowd->walkers[slot];
    crowd->count = kept;
}

pxm_status pxmi_check_gait(double speed, double distance, double start_delay)
{
    if (speed != 0)
        PXMI_RANGE("speed", speed, 0.01, PXMI_TOP_SPEED);
    PXMI_RANGE("distance", distance, 0, PXMI_TOP_DISTANCE);
    PXMI_RANGE("start_delay", start_delay, 0, PXMI_MAX_SECONDS);
    return PXM_OK;
}

static pxm_status check_reach(const pxm_crowd *crowd, uint32_t route, uint32_t region,
                              pxm_point from)
{
    const uint32_t barred = pxmi_out_of_reach(crowd, route, region);
    const pxm_point to = barred ? crowd->ground.places[barred - 1].points[0] : from;
    PXMI_ENSURE(!barred, PXM_ERROR_BLOCKED,
                "the place at (%.12g, %.12g) cannot be reached from (%.12g, %.12g)", to.x, to.y,
                from.x, from.y);
    return PXM_OK;
}

/* Takes the position in the room, if somebody with this route may stand there. */
static pxm_status take_position(pxm_crowd *crowd, pxm_point position, uint32_t route)
{
    PXMI_TRY(pxmi_check_point("position", position));
    const uint32_t region = pxmi_region_at(&crowd->ground, position);
    PXMI_ENSURE(region, PXM_ERROR_BLOCKED,
                "(%.12g, %.12g) is outside the plan, in a wall, or too narrow for a body",
                position.x, position.y);
    PXMI_TRY(check_reach(crowd, route, region, position));
    PXMI_ENSURE(pxmi_room_is_free(crowd, position, pxmi_least_spacing(&crowd->throng.gait)),
                PXM_ERROR_BLOCKED, "somebody else stands within %g m of (%.12g, %.12g)",
                pxmi_least_spacing(&crowd->throng.gait), position.x, position.y);
    pxmi_room_take(crowd, position);
    return PXM_OK;
}

static pxm_status check_walker(pxm_crowd *crowd, const pxm_walker *walker)
{
    PXMI_TRY(pxmi_check_tuple(&walker->tuple));
    PXMI_TRY(pxmi_check_gait(walker->speed, walker->distance, walker->start_delay));
    PXMI_RANGE("group", walker->group, 0, INT32_MAX);
    PXMI_RESERVED(walker->reserved);
    PXMI_TRY(pxmi_check_route_number(crowd, walker->route));
    return take_position(crowd, walker->position, walker->route);
}

pxm_status pxm_crowd_add(pxm_crowd *crowd, const pxm_walker *walkers, size_t count, pxm_id *ids)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_ARRAY(walkers, count);
    PXMI_TRY(pxmi_reserve_walkers(crowd, count));
    pxmi_room_reset(crowd, crowd->count + count, true);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_walker(crowd, &walkers[i]), "walker %zu", i);
    for (size_t i = 0; i < count; i++) {
        const pxm_id id = pxmi_insert_walker(crowd, &walkers[i],
                                             pxmi_region_at(&crowd->ground, walkers[i].position))
                              ->id;
        if (ids)
            ids[i] = id;
    }
    return PXM_OK;
}

/* Walkers lie in the order of their ids. */
static uint32_t slot_of(const void *owner, pxm_id id)
{
    const pxm_crowd *crowd = owner;
    uint32_t low = 0;
    for (uint32_t high = crowd->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (crowd->walkers[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < crowd->count && crowd->walkers[low].id == id)
        return low;
    return id - 1 < crowd->totals.entered ? PXMI_GONE : PXMI_NEVER_GIVEN;
}

/* Leaves the walker of ids[i] for found(). */
static pxm_status find_walkers(pxm_crowd *crowd, const pxm_id *ids, size_t count)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_ARRAY(ids, count);
    PXMI_LIMIT("count", count, PXM_MAX_WALKERS);
    PXMI_RESERVE(&crowd->handle.heap, crowd->found, count);
    PXMI_RESERVE(&crowd->handle.heap, crowd->marks, pxmi_mark_bytes(crowd->count));
    const pxmi_id_directory directory = {crowd, slot_of, "that walker has left or was removed",
                                         "a walker"};
    return pxmi_find_ids(directory, ids, count, crowd->found, crowd->marks);
}

static pxmi_walker *found(const pxm_crowd *crowd, size_t i)
{
    return &crowd->walkers[crowd->found[i]];
}

pxm_status pxm_crowd_remove(pxm_crowd *crowd, const pxm_id *ids, size_t count)
{
    PXMI_TRY(find_walkers(crowd, ids, count));
    for (size_t i = 0; i < count; i++)
        found(crowd, i)->id = PXM_NOBODY;
    pxmi_close_ranks(crowd);
    crowd->totals.last_progress = pxmi_now(crowd);
    return PXM_OK;
}

pxm_status pxm_crowd_redirect(pxm_crowd *crowd, const pxm_id *ids, size_t count, uint32_t route)
{
    PXMI_TRY(find_walkers(crowd, ids, count));
    PXMI_TRY(pxmi_check_route_number(crowd, route));
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_reach(crowd, route, found(crowd, i)->region, found(crowd, i)->position),
                    "id %" PRIu64, ids[i]);
    for (size_t i = 0; i < count; i++) {
        found(crowd, i)->route = route;
        pxmi_begin_leg(found(crowd, i), 0);
    }
    crowd->totals.last_progress = pxmi_now(crowd);
    return PXM_OK;
}

pxm_status pxm_crowd_steer(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *velocities,
                           size_t count)
{
    PXMI_TRY(find_walkers(crowd, ids, count));
    PXMI_ARRAY(velocities, count);
    for (size_t i = 0; i < count; i++)
        PXMI_RANGE("the speed of a velocity", pxmi_length(velocities[i]), 0, PXMI_TOP_SPEED);
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        walker->route = 0;
        pxmi_begin_leg(walker, 0);
        walker->activity = PXM_ACTIVITY_STEERED;
        walker->way = velocities[i];
    }
    return PXM_OK;
}

pxm_status pxm_crowd_place(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *positions,
                           size_t count)
{
    PXMI_TRY(find_walkers(crowd, ids, count));
    PXMI_ARRAY(positions, count);
    PXMI_TRY(pxmi_room_reserve(crowd, crowd->count));
    pxmi_room_reset(crowd, crowd->count, false);
    /* Those who are moved leave their old positions free. They are marked by having no id. */
    for (size_t i = 0; i < count; i++)
        found(crowd, i)->id = PXM_NOBODY;
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        if (w->id != PXM_NOBODY)
            pxmi_room_take(crowd, w->position);
    for (size_t i = 0; i < count; i++)
        found(crowd, i)->id = ids[i];
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(take_position(crowd, positions[i], found(crowd, i)->route), "id %" PRIu64,
                    ids[i]);
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        walker->position = positions[i];
        walker->region = pxmi_region_at(&crowd->ground, positions[i]);
        walker->best = INFINITY;
    }
    return PXM_OK;
}

pxm_status pxm_crowd_change(pxm_crowd *crowd, const pxm_id *ids, const pxm_tuple *tuples,
                            size_t count)
{
    PXMI_TRY(find_walkers(crowd, ids, count));
    PXMI_TRY(pxmi_check_tuples(tuples, count));
    for (size_t i = 0; i < count; i++) {
        found(crowd, i)->traits = pxmi_pack(&tuples[i], &crowd->hall.mood_model);
        draw_distances(crowd, found(crowd, i));
    }
    return PXM_OK;
}
