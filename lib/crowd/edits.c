/* What a host does to walkers between steps. */
#include "crowd/internal.h"

#include <inttypes.h>

static pxmi_walker *found(const pxm_crowd *crowd, size_t i)
{
    return pxmi_walker_at(crowd, crowd->found[i]);
}

pxm_status pxm_crowd_remove(pxm_crowd *crowd, const pxm_id *ids, size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    for (size_t i = 0; i < count; i++)
        pxmi_take_out(crowd, found(crowd, i));
    pxmi_close_ranks(crowd);
    crowd->totals.last_progress = pxmi_now(crowd);
    return PXM_OK;
}

pxm_status pxm_crowd_redirect(pxm_crowd *crowd, const pxm_id *ids, size_t count, uint32_t route)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_TRY(pxmi_check_route_number(crowd, route));
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_reach(crowd, pxmi_route_of(crowd, route),
                                     pxmi_build_of(found(crowd, i)),
                                     pxmi_next_footing(crowd, found(crowd, i))),
                    "id %" PRIu64, ids[i]);
    for (size_t i = 0; i < count; i++) {
        found(crowd, i)->route = route;
        pxmi_begin_route(crowd, found(crowd, i));
        pxmi_forget_diversions(crowd, crowd->found[i]);
    }
    crowd->totals.last_progress = pxmi_now(crowd);
    return PXM_OK;
}

pxm_status pxm_crowd_steer(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *velocities,
                           size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_ARRAY(velocities, count);
    for (size_t i = 0; i < count; i++)
        PXMI_RANGE("the speed of a velocity", pxmi_length(velocities[i]), 0, PXMI_TOP_SPEED);
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        walker->route = 0;
        pxmi_begin_route(crowd, walker);
        pxmi_forget_diversions(crowd, crowd->found[i]);
        walker->activity = PXM_ACTIVITY_STEERED;
        walker->person.way = velocities[i];
    }
    return PXM_OK;
}

/* Those who were found leave their positions free. They are marked by having no id. */
static pxm_status fill_room_without(pxm_crowd *crowd, const pxm_id *ids, size_t count)
{
    PXMI_TRY(pxmi_room_reserve(crowd, crowd->count));
    for (size_t i = 0; i < count; i++)
        found(crowd, i)->id = PXM_NOBODY;
    pxmi_room_fill(crowd, 0);
    for (size_t i = 0; i < count; i++)
        found(crowd, i)->id = ids[i];
    crowd->placings++;
    return PXM_OK;
}

static void find_new_way(pxmi_walker *walker)
{
    walker->course = (pxmi_course){0};
    walker->resolve = PXMI_MUST_CHOOSE;
    walker->halting = PXMI_NOT_HALTED;
    walker->best = INFINITY;
    walker->due = -1;
    walker->remaining = 0;
}

pxm_status pxm_crowd_place_on(pxm_crowd *crowd, const pxm_id *ids, const uint32_t *floors,
                              const pxm_point *positions, size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_ARRAY(positions, count);
    PXMI_TRY(fill_room_without(crowd, ids, count));
    for (size_t i = 0; i < count; i++) {
        const pxmi_walker *walker = found(crowd, i);
        const pxmi_whereabouts to = {floors ? floors[i] : walker->floor, positions[i]};
        PXMI_TRY_AT(pxmi_take_position(crowd, to, walker->route, pxmi_build_of(walker)),
                    "id %" PRIu64, ids[i]);
    }
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        walker->person.position = positions[i];
        walker->floor = floors ? floors[i] : walker->floor;
        find_new_way(walker);
    }
    return PXM_OK;
}

pxm_status pxm_crowd_place(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *positions,
                           size_t count)
{
    return pxm_crowd_place_on(crowd, ids, NULL, positions, count);
}

pxm_status pxm_crowd_change(pxm_crowd *crowd, const pxm_id *ids, const pxm_tuple *tuples,
                            size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_TRY(pxmi_check_tuples(tuples, count));
    for (size_t i = 0; i < count; i++) {
        found(crowd, i)->traits = pxmi_pack(&tuples[i], &crowd->hall.mood_model);
        pxmi_draw_distances(crowd, found(crowd, i));
        pxmi_settle_firmness(found(crowd, i));
    }
    return PXM_OK;
}

pxm_status pxm_crowd_set_firmness(pxm_crowd *crowd, const pxm_id *ids, const double *firmness,
                                  size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_ARRAY(firmness, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_firmness(firmness[i]), "id %" PRIu64, ids[i]);
    for (size_t i = 0; i < count; i++) {
        found(crowd, i)->given_firmness = firmness[i];
        if (crowd->rules)
            crowd->rules->roles[crowd->found[i]].own_firmness = firmness[i];
        pxmi_settle_firmness(found(crowd, i));
    }
    return PXM_OK;
}

pxm_status pxm_crowd_set_speed(pxm_crowd *crowd, const pxm_id *ids, const double *speeds,
                               size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_ARRAY(speeds, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_gait(speeds[i], 0, 0), "id %" PRIu64, ids[i]);
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        pxmi_set_speed(walker, speeds[i] > 0 ? speeds[i] : pxmi_draw_speed(crowd, walker));
        if (crowd->rules)
            crowd->rules->roles[crowd->found[i]].own_speed = walker->speed;
    }
    return PXM_OK;
}

pxm_status pxm_crowd_set_distance(pxm_crowd *crowd, const pxm_id *ids, const double *distances,
                                  size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_ARRAY(distances, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_gait(0, distances[i], 0), "id %" PRIu64, ids[i]);
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        walker->distances[0] = walker->distances[1] = fmax(distances[i], PXMI_LEAST_DISTANCE);
        walker->rank = distances[i] > 0 ? -1 : pxmi_draw_rank(crowd, walker->id);
        pxmi_draw_distances(crowd, walker);
        if (crowd->rules) {
            crowd->rules->roles[crowd->found[i]].own_distance = walker->distances[0];
            crowd->rules->roles[crowd->found[i]].own_rank = walker->rank;
        }
    }
    return PXM_OK;
}

static pxm_status check_body(pxm_crowd *crowd, const pxmi_walker *walker, double radius)
{
    PXMI_TRY(pxmi_check_radius(radius));
    PXMI_ENSURE(!pxmi_is_in_lift(crowd, walker), PXM_ERROR_BLOCKED, "it is in a lift");
    const pxmi_build build = {radius, walker->is_step_free};
    return pxmi_take_position(crowd, pxmi_where(walker), walker->route, build);
}

pxm_status pxm_crowd_set_radius(pxm_crowd *crowd, const pxm_id *ids, const double *radii,
                                size_t count)
{
    PXMI_TRY(pxmi_find_walkers(crowd, ids, count));
    PXMI_ARRAY(radii, count);
    PXMI_TRY(fill_room_without(crowd, ids, count));
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_body(crowd, found(crowd, i), radii[i]), "id %" PRIu64, ids[i]);
    for (size_t i = 0; i < count; i++) {
        pxmi_walker *walker = found(crowd, i);
        walker->person.radius = radii[i];
        walker->field = 0;
        find_new_way(walker);
    }
    return PXM_OK;
}
