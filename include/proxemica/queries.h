/** @file
 * Questions to a crowd between steps: who is near, what a ray hits, what comfort somebody would
 * cost the others; and its places, routes, sources, doors and obstacles as they were given.
 *
 * @code
 * #include <proxemica/queries.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *plan = NULL;
 *     pxm_crowd *crowd = NULL;
 *     const pxm_walker person = {.position = {5, 2}, .distance = 1};
 *     const pxm_point spot = {4.4, 2}, ray[2] = {{1, 2}, {20, 2}};
 *     pxm_hit hit;
 *     double cost = 0;
 *
 *     const int failed = pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", &plan) ||
 *                        pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd) ||
 *                        pxm_crowd_add(crowd, &person, 1, NULL) ||
 *                        pxm_crowd_cast_rays(crowd, 0, ray, 1, &hit) ||
 *                        pxm_crowd_get_comfort_costs(crowd, 0, &spot, 1, PXM_NOBODY, &cost);
 *     if (!failed)
 *         printf("somebody at %.2f m, who would lose %.2f\n", hit.distance, cost);
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(plan);
 *     return failed;
 * }
 * @endcode
 *
 * No query changes the run. A `floor` is 0 unless the crowd has several. Where a count is passed in
 * and out, and an array is too small, only the count is written, and the call still succeeds: so
 * call with a count of 0 to learn the size.
 */
#ifndef PROXEMICA_QUERIES_H
#define PROXEMICA_QUERIES_H

#include <proxemica/station.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a ray has hit. */
enum pxm_hit_kind {
    /** Nothing up to its end. */
    PXM_HIT_NOTHING = 0,
    /** A wall, or the end of a flight, where the floor ends. */
    PXM_HIT_WALL = 1,
    /** A shut door, or a gate. */
    PXM_HIT_DOOR = 2,
    /** An obstacle. */
    PXM_HIT_OBSTACLE = 3,
    /** A walker's body. */
    PXM_HIT_WALKER = 4
};

/** Where a ray ends. */
typedef struct pxm_hit {
    /** The id of the walker, or the number of the door or the obstacle; otherwise 0. */
    uint64_t number;
    /** The point that was hit, or the ray's own end. */
    pxm_point point;
    /** The direction from what was hit back to the ray's side, of length 1; (0, 0) for nothing. */
    pxm_point normal;
    /** The metres from the ray's start to `point`. */
    double distance;
    /** A ::pxm_hit_kind. */
    uint32_t kind;
    /** Zero. */
    uint32_t reserved;
} pxm_hit;

/**
 * Finds the walkers whose centres are within a distance of a point, nearest first. Walls do not
 * matter.
 *
 * The first query after a change costs one pass over the crowd, and the next only what they find.
 *
 * @param crowd The crowd.
 * @param floor The number of the floor.
 * @param point The point.
 * @param distance The distance, from 0 to 1000 m.
 * @param[out] ids Receives their ids.
 * @param[out] distances Receives the distance of each. May be null.
 * @param[in,out] count The length of each array on entry; the number of walkers on return.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_find_neighbours(pxm_crowd *crowd, uint32_t floor, pxm_point point,
                                             double distance, pxm_id *ids, double *distances,
                                             size_t *count);

/**
 * Finds the first wall, shut door, obstacle or body along each of some rays.
 *
 * A ray passes out of a body that it starts in, so a robot can cast from its own centre. Costs are
 * as in pxm_crowd_find_neighbours(), and grow with the length of a ray.
 *
 * @param crowd The crowd.
 * @param floor The number of the floor.
 * @param rays The start and the end of each ray, up to 1000 m apart: twice `count` points.
 * @param count The number of rays.
 * @param[out] hits Receives one for each ray.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_cast_rays(pxm_crowd *crowd, uint32_t floor, const pxm_point *rays,
                                       size_t count, pxm_hit *hits);

/**
 * Works out the personal comfort that a stranger would take from the others, at each of some spots.
 *
 * A cost is the sum, over everybody on the floor, of pxm_crowd_get_comfort() without the stranger
 * less that with it. So 0.3 is three tenths of one person's space. As in that measure, only the
 * stranger's centre counts, and not its radius. Each call costs one pass over the crowd, so ask for
 * many spots at a time.
 *
 * @param crowd The crowd.
 * @param floor The number of the floor.
 * @param spots The spots, each taken alone.
 * @param count The number of spots.
 * @param without A walker to leave out, which is the one that would go there; or ::PXM_NOBODY.
 * @param[out] costs Receives one for each spot, from 0.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_comfort_costs(pxm_crowd *crowd, uint32_t floor,
                                               const pxm_point *spots, size_t count, pxm_id without,
                                               double *costs);

/**
 * Gets a place. Services and vehicles take several numbers of places, for their parts.
 *
 * @param crowd The crowd.
 * @param place The number of the place, up to pxm_crowd_info::place_count.
 * @param[out] floor Receives its floor. May be null.
 * @param[out] points Receives its points.
 * @param[in,out] count The length of `points` on entry; the number of points on return.
 * @param[out] radius Receives its radius. May be null.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_place(const pxm_crowd *crowd, uint32_t place, uint32_t *floor,
                                       pxm_point *points, size_t *count, double *radius);

/**
 * Gets a route, in the form that pxm_crowd_add_route_with_options() takes.
 *
 * @param crowd The crowd.
 * @param route The number of the route.
 * @param[out] legs Receives its legs.
 * @param[in,out] count The length of each array on entry; the number of legs on return.
 * @param[out] options Receives the options of each leg. They need not be initialised. May be null.
 * @param options_size The size of one of them: `sizeof(pxm_leg_options)`.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_route(const pxm_crowd *crowd, uint32_t route, pxm_leg *legs,
                                       size_t *count, pxm_leg_options *options,
                                       size_t options_size);

/**
 * Gets a source, in the form that pxm_crowd_add_source() takes. A stopped one has no flow.
 *
 * @param crowd The crowd.
 * @param number The number of the source.
 * @param[out] source Receives the source. Call pxm_source_init() on it first. May be null.
 * @param[out] mix Receives its mix. Call pxm_mix_init() on it first. May be null.
 * @param[out] timetable Receives its batches by time, past ones too.
 * @param[in,out] count The length of `timetable` on entry; the number of batches on return.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_source(const pxm_crowd *crowd, uint32_t number, pxm_source *source,
                                        pxm_mix *mix, pxm_arrival *timetable, size_t *count);

/**
 * Gets where a door is. pxm_crowd_get_doors() tells which are open.
 *
 * @param crowd The crowd.
 * @param door The number of the door.
 * @param[out] floor Receives its floor. May be null.
 * @param[out] line Receives its two ends.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, or ::PXM_ERROR_STALE if it was removed.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_door(const pxm_crowd *crowd, uint32_t door, uint32_t *floor,
                                      pxm_point line[2]);

/**
 * Gets the numbers of the obstacles that are there, in rising order.
 *
 * @param crowd The crowd.
 * @param[out] obstacles Receives the numbers.
 * @param[in,out] count The length of `obstacles` on entry; the number of obstacles on return.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_obstacles(const pxm_crowd *crowd, uint32_t *obstacles,
                                           size_t *count);

/**
 * Gets where an obstacle is.
 *
 * @param crowd The crowd.
 * @param obstacle The number of the obstacle.
 * @param[out] floor Receives its floor. May be null.
 * @param[out] points Receives its points.
 * @param[in,out] count The length of `points` on entry; the number of points on return.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, or ::PXM_ERROR_STALE if it was removed.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_obstacle(const pxm_crowd *crowd, uint32_t obstacle,
                                          uint32_t *floor, pxm_point *points, size_t *count);

#ifdef __cplusplus
}
#endif
#endif
