/* Obstacles, and how those on whom one is put get out of it. */
#include "crowd/internal.h"

/* Somebody counts as caught once an obstacle is this many metres nearer than they would go. */
static const double TOLERANCE = 0.01;
/* They leave one that rests at this speed, and faster by 1 m/s for each metre to go. */
static const double LEAST_SPEED = 0.6;
/* How strongly the side to which they were going draws them. */
static const double LEANING = 5;

pxm_status pxm_crowd_add_obstacle(pxm_crowd *crowd, uint32_t floor, const pxm_point *points,
                                  size_t count, uint32_t *obstacle)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_add_obstacle(&crowd->ground, floor, points, count, pxmi_now(crowd)));
    if (obstacle)
        *obstacle = crowd->ground.obstacles_added;
    return PXM_OK;
}

pxm_status pxmi_obstacle_numbered(const pxm_crowd *crowd, uint32_t number, pxmi_obstacle **obstacle)
{
    PXMI_REQUIRE(number - 1 < crowd->ground.obstacles_added,
                 "obstacle is %u, but %u were added, numbered from 1", number,
                 crowd->ground.obstacles_added);
    *obstacle = pxmi_find_obstacle(&crowd->ground, number);
    PXMI_ENSURE(*obstacle, PXM_ERROR_STALE, "obstacle %u was removed", number);
    return PXM_OK;
}

pxm_status pxm_crowd_move_obstacle(pxm_crowd *crowd, uint32_t obstacle, const pxm_point *points,
                                   size_t count)
{
    pxmi_obstacle *moved;
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_obstacle_numbered(crowd, obstacle, &moved));
    return pxmi_move_obstacle(&crowd->ground, moved, points, count, pxmi_now(crowd));
}

pxm_status pxm_crowd_remove_obstacle(pxm_crowd *crowd, uint32_t obstacle)
{
    pxmi_obstacle *removed;
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(pxmi_obstacle_numbered(crowd, obstacle, &removed));
    pxmi_remove_obstacle(&crowd->ground, removed);
    crowd->totals.last_progress = pxmi_now(crowd);
    return PXM_OK;
}

static double reach_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return pxmi_full_radius(&crowd->throng.gait, walker->person.radius) - TOLERANCE;
}

void pxmi_find_the_caught(pxm_crowd *crowd)
{
    const pxmi_ground *ground = &crowd->ground;
    for (uint32_t o = 0; o < ground->obstacle_count; o++) {
        const pxmi_obstacle *obstacle = &ground->obstacles[o];
        if (obstacle->motion.changed_at != pxmi_now(crowd))
            continue;
        const pxmi_box box = obstacle->box;
        const pxmi_whereabouts middle = {obstacle->floor, pxmi_between(box.low, box.high, 0.5)};
        for (pxmi_search s =
                 pxmi_search_near(&crowd->throng.buckets, pxmi_shifted(crowd, middle),
                                  pxmi_distance(box.low, box.high) / 2 + PXMI_TOP_RADIUS);
             pxmi_next_run(&s);)
            for (; s.at < s.end; s.at++) {
                if (s.at->item >= crowd->count)
                    continue;
                pxmi_walker *walker = pxmi_walker_at(crowd, s.at->item);
                walker->is_caught |=
                    pxmi_overlaps(obstacle, pxmi_where(walker), reach_of(crowd, walker));
            }
    }
}

void pxmi_wish_to_get_out(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish)
{
    const pxmi_whereabouts here = pxmi_where(walker);
    const pxmi_obstacle *around = pxmi_obstacle_at(&crowd->ground, here, 0);
    const pxmi_obstacle *obstacle =
        around ? around : pxmi_obstacle_at(&crowd->ground, here, reach_of(crowd, walker));
    walker->is_caught = obstacle != NULL;
    wish->pass |= around ? PXMI_PAST_OBSTACLES : 0;
    if (wish->manner == PXMI_IS_DRIVEN || walker->activity == PXM_ACTIVITY_DELAYED)
        return;
    if (!obstacle && !walker->route)
        walker->person.way = (pxm_point){0, 0};
    if (!obstacle || !wish->decides)
        return;
    const pxm_point out = pxmi_way_out(&crowd->ground, obstacle, here,
                                       pxmi_spacing_for(crowd, walker->person.radius));
    const pxm_point none = {0, 0}, away = pxmi_unit_or(pxmi_minus(out, here.point), none);
    /* It leans to the side that it was going to, or a moving obstacle would push it along. */
    const double lean = PXMI_CLAMP(LEANING * pxmi_cross(away, walker->bearing), -1, 1);
    const bool leans = obstacle->motion.is_moving && pxmi_is_under_way(walker);
    walker->person.way =
        pxmi_unit_or(pxmi_plus(away, pxmi_scaled(pxmi_left_of(away), leans ? lean : 0)), none);
    wish->manner = pxmi_length(away) > 0 ? PXMI_GOES : PXMI_STAYS;
    wish->speed = obstacle->motion.is_moving
                      ? walker->speed
                      : fmin(walker->speed, LEAST_SPEED + pxmi_distance(out, here.point));
    wish->must_halt = wish->goes_straight = false;
}
