/** @file
 * Obstacles and doors that come, move and go between steps: a barrier, a trolley, a sliding wall.
 *
 * Here a crate is put in somebody's way, and taken away again:
 *
 * @code
 * #include <math.h>
 * #include <proxemica/obstacles.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *plan = NULL;
 *     pxm_crowd *crowd = NULL;
 *     const pxm_point corners[4] = {{8, 1}, {9, 1}, {9, 3}, {8, 3}};
 *     pxm_walker walker = {.position = {1, 2}};
 *     pxm_leg way_out = {0};
 *     uint32_t crate = 0;
 *
 *     const int failed =
 *         pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", &plan) ||
 *         pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd) ||
 *         pxm_crowd_add_place(crowd, &(pxm_point){19, 2}, 1, 0.5, &way_out.place) ||
 *         pxm_crowd_add_route(crowd, &way_out, 1, &walker.route) ||
 *         pxm_crowd_add(crowd, &walker, 1, NULL) || pxm_crowd_step(crowd, 5, NULL) ||
 *         pxm_crowd_add_obstacle(crowd, 0, corners, 4, &crate) ||
 *         pxm_crowd_step(crowd, 40, NULL) || pxm_crowd_remove_obstacle(crowd, crate) ||
 *         pxm_crowd_run(crowd, INFINITY, NULL);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         puts("round the crate and out");
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(plan);
 *     return failed;
 * }
 * @endcode
 *
 * An obstacle is like a door that never opens. It stops bodies, sight and fields. If it bars every
 * way, people walk up to it and wait, with ::PXM_ACTIVITY_SHUT_IN; so it never makes a route
 * impossible, and the time that it costs is delay. It takes nobody's personal space.
 *
 * **Bodies meet a change at once, and the ways follow.** With steps of 0.1 s or more, the next step
 * works them out again. With shorter steps that work is spread over up to 1 s, by the size of the
 * plan. Until then people go round a new obstacle when they come within about 3 m of it, and still
 * avoid where one was. What is moved twice within 0.5 s is left out of the ways until it has rested
 * for as long, so moving it in every step is cheap. A move that takes no point 2 cm from where it
 * stands is ignored, so a pose that only trembles counts as resting.
 *
 * **Somebody on whom an obstacle is put** is not thrown aside. They walk out by the nearest edge
 * that has room, also from deep inside, and then go on. If there is no room anywhere, they stay in
 * it. One who is steered may be steered out, and one whose start delay lasts leaves after it.
 *
 * People do not foresee where an obstacle is going. For a robot or a vehicle that they should make
 * way for, add a walker with a radius, and use pxm_crowd_steer().
 */
#ifndef PROXEMICA_OBSTACLES_H
#define PROXEMICA_OBSTACLES_H

#include <proxemica/crowd.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Adds an obstacle. Obstacles are numbered from 1, and no number is used again.
 *
 * @param crowd The crowd.
 * @param floor The number of a level floor: 0 unless the crowd has several. The obstacle may reach
 *     into walls, and beyond the floor.
 * @param points The corners of a polygon that does not cross itself, or the two ends of a line.
 *     Each is from 0.01 to 1000 m from the next.
 * @param count The number of points, from 2 to ::PXM_MAX_OBSTACLE_POINTS.
 * @param[out] obstacle Receives the number of the obstacle. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_obstacle(pxm_crowd *crowd, uint32_t floor, const pxm_point *points,
                                          size_t count, uint32_t *obstacle);

/**
 * Gives an obstacle a new outline on its floor.
 *
 * @param crowd The crowd.
 * @param obstacle The number of the obstacle.
 * @param points As for pxm_crowd_add_obstacle().
 * @param count The number of points, which may differ from before.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_STALE if it was removed.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_move_obstacle(pxm_crowd *crowd, uint32_t obstacle,
                                           const pxm_point *points, size_t count);

/**
 * Removes an obstacle.
 *
 * @param crowd The crowd.
 * @param obstacle The number of the obstacle.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if it was removed
 *     before.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_remove_obstacle(pxm_crowd *crowd, uint32_t obstacle);

/**
 * Moves a door on its floor. It stays open or shut, and keeps its times.
 *
 * @param crowd The crowd.
 * @param door The number of the door. It must not be a gate.
 * @param line The two ends of the door, from 0.01 to 1000 m apart.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_BUSY, ::PXM_ERROR_STALE if it was removed, or
 *     ::PXM_ERROR_BLOCKED if the line is outside the floor.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_move_door(pxm_crowd *crowd, uint32_t door, const pxm_point line[2]);

/**
 * Removes a door, with its times. Its number is not used again, and still counts in
 * pxm_crowd_info::door_count; pxm_crowd_get_doors() gives it as open.
 *
 * @param crowd The crowd.
 * @param door The number of the door. It must not be a gate.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if it was removed
 *     before.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_remove_door(pxm_crowd *crowd, uint32_t door);

#ifdef __cplusplus
}
#endif
#endif
