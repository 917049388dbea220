/* Adding walkers, and finding them by id. */
#include "crowd/internal.h"

static const double FIRST_SIGHT = 2;

void pxm_walker_options_init(pxm_walker_options *options, size_t size)
{
    const pxm_walker_options defaults = {.firmness = PXM_FIRMNESS_BY_MOOD};
    pxmi_struct_export(options, size, &defaults, sizeof defaults);
}

pxmi_walker *pxmi_insert_walker(pxm_crowd *crowd, const pxm_walker *given,
                                const pxm_walker_options *options, uint32_t source)
{
    pxmi_walker *walker = crowd->walkers + crowd->count;
    const pxm_id id = ++crowd->totals.entered;
    const double distance = fmax(given->distance, PXMI_LEAST_DISTANCE);
    *walker = (pxmi_walker){.id = id,
                            .person = {.position = given->position,
                                       .facing = {1, 0},
                                       .radius = options->radius,
                                       .reserve = pxmi_draw_reserve(crowd, id),
                                       .sight = FIRST_SIGHT},
                            .distances = {distance, distance},
                            .rank = given->distance > 0 ? -1 : pxmi_draw_rank(crowd, id),
                            .given_firmness = options->firmness,
                            .entered = pxmi_now(crowd),
                            .group = given->group,
                            .route = given->route,
                            .source = source,
                            .traits = pxmi_pack(&given->tuple, &crowd->hall.mood_model),
                            .freshness = PXMI_SETS_OFF,
                            .floor = options->floor,
                            .is_step_free = (uint16_t)options->is_step_free,
                            .spaces = (uint16_t)options->spaces};
    walker->speed = given->speed > 0 ? given->speed : pxmi_draw_speed(crowd, walker);
    pxmi_draw_distances(crowd, walker);
    pxmi_settle_firmness(walker);
    pxmi_begin_route(crowd, walker);
    if (given->start_delay > 0) {
        walker->activity = PXM_ACTIVITY_DELAYED;
        walker->resumes = walker->entered + given->start_delay;
    }
    crowd->totals.last_progress = walker->entered;
    pxmi_enlist(crowd);
    pxmi_give_role(crowd);
    return walker;
}

pxm_status pxmi_reserve_walkers(pxm_crowd *crowd, size_t more)
{
    PXMI_LIMIT("the number of walkers", (double)crowd->count + (double)more, PXM_MAX_WALKERS);
    PXMI_TRY(pxmi_reserve_roster(crowd, crowd->count + more));
    PXMI_TRY(pxmi_reserve_events(crowd, crowd->count + more));
    PXMI_TRY(pxmi_reserve_roles(crowd, crowd->count + more));
    return pxmi_room_reserve(crowd, crowd->count + more);
}

pxm_status pxmi_take_position(pxm_crowd *crowd, pxmi_whereabouts at, uint32_t route,
                              pxmi_build build)
{
    const pxm_point position = at.point;
    PXMI_TRY(pxmi_check_point("position", position));
    PXMI_TRY(pxmi_check_floor(&crowd->ground, "floor", at.floor, false));
    PXMI_TRY(pxmi_lay_walls(&crowd->ground));
    const pxmi_floor *floor = &crowd->ground.floors[at.floor];
    const double spacing = pxmi_spacing_for(crowd, build.radius);
    const double to_wall = pxmi_wall_distance(&floor->walls, position, PXMI_PAST_DOORS, spacing);
    PXMI_ENSURE(to_wall >= 1e-6 && pxmi_find_room(floor, position, spacing, &(pxm_point){0}),
                PXM_ERROR_BLOCKED,
                "(%.12g, %.12g) is outside the plan%s, in a wall, or too narrow for a body",
                position.x, position.y, PXMI_ON_FLOOR(&crowd->ground, at.floor));
    PXMI_ENSURE(to_wall >= build.radius, PXM_ERROR_BLOCKED,
                "(%.12g, %.12g) is %.3g m from a wall, and the radius is %g m", position.x,
                position.y, to_wall, build.radius);
    const pxmi_obstacle *obstacle = pxmi_obstacle_at(&crowd->ground, at, build.radius);
    PXMI_ENSURE(!obstacle, PXM_ERROR_BLOCKED, "a body at (%.12g, %.12g) would be in obstacle %u",
                position.x, position.y, obstacle->number);
    PXMI_TRY(pxmi_check_reach(crowd, pxmi_route_of(crowd, route), build, at));
    PXMI_ENSURE(pxmi_room_is_free(crowd, at, (pxmi_room_wanted){.radius = build.radius}),
                PXM_ERROR_BLOCKED, "somebody else stands too near (%.12g, %.12g) for both bodies",
                position.x, position.y);
    pxmi_room_take(crowd, at, build.radius);
    return PXM_OK;
}

/* The caller's array, whose items may be of another size than ours. */
typedef struct {
    const char *first;
    size_t size;
} option_array;

static pxm_status import_options(pxm_walker_options *ours, option_array all, size_t i)
{
    const void *theirs;
    PXMI_TRY(pxmi_struct_item(all.first, all.size, i, "pxm_walker_options", &theirs));
    PXMI_TRY(PXMI_IMPORT(pxm_walker_options, *ours, theirs));
    PXMI_FLAG("is_step_free", ours->is_step_free);
    PXMI_TRY(pxmi_check_firmness(ours->firmness));
    return pxmi_check_radius(ours->radius);
}

static pxm_status check_walker(pxm_crowd *crowd, const pxm_walker *walkers,
                               option_array all_options, size_t i)
{
    const pxm_walker *walker = &walkers[i];
    pxm_walker_options options;
    PXMI_TRY(import_options(&options, all_options, i));
    PXMI_TRY(pxmi_check_spaces(crowd, options.spaces));
    PXMI_TRY(pxmi_check_tuple(&walker->tuple));
    PXMI_TRY(pxmi_check_gait(walker->speed, walker->distance, walker->start_delay));
    PXMI_RANGE("group", walker->group, 0, INT32_MAX);
    PXMI_RESERVED(walker->reserved);
    PXMI_TRY(pxmi_check_route_number(crowd, walker->route));
    return pxmi_take_position(crowd, (pxmi_whereabouts){options.floor, walker->position},
                              walker->route, (pxmi_build){options.radius, options.is_step_free});
}

pxm_status pxm_crowd_add_with_options(pxm_crowd *crowd, const pxm_walker *walkers, size_t count,
                                      const pxm_walker_options *options, size_t options_size,
                                      pxm_id *ids)
{
    const option_array all = {(const char *)options, options_size};
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_ARRAY(walkers, count);
    PXMI_TRY(pxmi_reserve_walkers(crowd, count));
    pxmi_room_fill(crowd, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(check_walker(crowd, walkers, all, i), "walker %zu", i);
    for (size_t i = 0; i < count; i++) {
        pxm_walker_options own;
        PXMI_TRY(import_options(&own, all, i));
        const pxm_id id = pxmi_insert_walker(crowd, &walkers[i], &own, 0)->id;
        if (ids)
            ids[i] = id;
    }
    return PXM_OK;
}

pxm_status pxm_crowd_add(pxm_crowd *crowd, const pxm_walker *walkers, size_t count, pxm_id *ids)
{
    return pxm_crowd_add_with_options(crowd, walkers, count, NULL, 0, ids);
}

/* Walkers lie in the order of their ids. */
static uint32_t slot_of(const void *owner, pxm_id id)
{
    const pxm_crowd *crowd = owner;
    uint32_t low = 0;
    for (uint32_t high = crowd->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (pxmi_walker_at(crowd, middle)->id < id)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < crowd->count && pxmi_walker_at(crowd, low)->id == id)
        return low;
    return id - 1 < crowd->totals.entered ? PXMI_GONE : PXMI_NEVER_GIVEN;
}

pxm_status pxmi_find_walkers(pxm_crowd *crowd, const pxm_id *ids, size_t count)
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
