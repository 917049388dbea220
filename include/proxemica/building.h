/** @file
 * Buildings for a crowd: floors, the stairs, ramps, escalators and lifts that join them, and zones.
 *
 * Here 20 people go from a street down to a platform that lies partly beneath it:
 *
 * @code
 * #include <math.h>
 * #include <proxemica/building.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *street = NULL, *below = NULL;
 *     pxm_crowd *crowd = NULL;
 *     pxm_stairs stairs;
 *     pxm_stairs_init(&stairs, sizeof stairs);
 *     stairs.from_line[0] = (pxm_point){20, 4};
 *     stairs.from_line[1] = (pxm_point){20, 6};
 *     stairs.to_line[0] = (pxm_point){27, 4};
 *     stairs.to_line[1] = (pxm_point){27, 6};
 *     const pxm_point entrance = {2, 5}, far_end[2] = {{60, 0}, {60, 10}};
 *     const pxm_arrival everybody = {.seconds = 0, .count = 20};
 *     pxm_leg way_out = {0};
 *     pxm_source source;
 *     pxm_source_init(&source, sizeof source);
 *     pxm_crowd_info info;
 *     pxm_crowd_info_init(&info, sizeof info);
 *
 *     const int failed =
 *         pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", &street) ||
 *         pxm_plan_from_wkt(NULL, "POLYGON ((10 0, 60 0, 60 10, 10 10, 10 0))", &below) ||
 *         pxm_crowd_create(NULL, street, NULL, NULL, NULL, &crowd) || // floor 0
 *         pxm_crowd_set_base_floor(crowd, "street", 0) ||
 *         pxm_crowd_add_floor(crowd, "platform", -4, below, &stairs.to_floor) ||
 *         pxm_crowd_add_stairs(crowd, "main stairs", &stairs, NULL) ||
 *         pxm_crowd_add_place_on(crowd, 0, &entrance, 1, 2.0, &source.place) ||
 *         pxm_crowd_add_place_on(crowd, stairs.to_floor, far_end, 2, 0, &way_out.place) ||
 *         pxm_crowd_add_route(crowd, &way_out, 1, &source.route) || // it finds the stairs itself
 *         pxm_crowd_add_source(crowd, &source, NULL, &everybody, 1, NULL) ||
 *         pxm_crowd_run(crowd, INFINITY, NULL) || pxm_crowd_get_info(crowd, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("empty after %.1f s, mean delay %.1f s\n", info.seconds, info.delay_seconds);
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(street);
 *     pxm_plan_destroy(below);
 *     return failed;
 * }
 * @endcode
 *
 * A *floor* is anything that a walker can be on: level ground, a *flight* (stairs, a ramp or an
 * escalator), or the car of a lift. Floor 0 is the plan that the crowd was made with, and the
 * others are numbered from 1 as they are added. All share one system of x and y, and may overlap in
 * it. The calls of crowd.h that take no floor mean floor 0.
 *
 * Each floor has a name, by which tracks tell them apart. A name has 1 to 100 bytes of UTF-8, no
 * control characters and no spaces at its ends, and no two floors share one. Null gives the floor's
 * number.
 */
#ifndef PROXEMICA_BUILDING_H
#define PROXEMICA_BUILDING_H

#include <proxemica/crowd.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a floor is. */
enum pxm_floor_kind {
    /** Level ground. */
    PXM_FLOOR_LEVEL = 0,
    /** Stairs. People are slower on them, and leave a tread free. */
    PXM_FLOOR_STAIRS = 1,
    /** A ramp. It is step-free, and slows those who go up. */
    PXM_FLOOR_RAMP = 2,
    /** An escalator or a moving walkway, which carries people one way. */
    PXM_FLOOR_ESCALATOR = 3,
    /** The car of a lift. It is step-free. */
    PXM_FLOOR_LIFT = 4
};

/**
 * A straight flight between two lines, which give its width and its run.
 *
 * It has a wall along each side. Its outline is cut out of both floors, so nobody walks beneath it
 * or over its well. A landing between two flights is a small floor of its own.
 */
typedef struct pxm_stairs {
    /** The size of this struct in bytes. Set by pxm_stairs_init(). */
    uint32_t size;
    /** ::PXM_FLOOR_STAIRS (the default), ::PXM_FLOOR_RAMP or ::PXM_FLOOR_ESCALATOR. */
    uint32_t kind;
    /** The level floor at one end, where an escalator starts. Default: 0. */
    uint32_t from_floor;
    /** The level floor at the other end. Stairs need one of another elevation. Default: 0. */
    uint32_t to_floor;
    /** The edge where the flight meets `from_floor`, at least 0.3 m long. It lies on that floor, or
     * within 5 cm of it. */
    pxm_point from_line[2];
    /** The edge where it meets `to_floor`, likewise. Its ends may be in either order. */
    pxm_point to_line[2];
    /** The speeds up and down along the slope, from 0.05 to 4 m/s: of the steps on an escalator,
     * and of everybody's free walking otherwise. Default: both 0, which is 0.5 for an escalator,
     * and otherwise follows each walker's desired speed. */
    double speeds[2];
    /** The share of people who walk on an escalator, from 0 to 1. The others stand. Default: 0. */
    double walking_share;
    /** 1 allows only the way from `from_floor` to `to_floor`, as an escalator always does.
     * Default: 0. */
    uint32_t is_one_way;
    /** Must be zero. */
    uint32_t reserved;
} pxm_stairs;

/**
 * A lift with one car, which starts at its lowest floor.
 *
 * People wait round its position, and board in the order in which they came. The car keeps to one
 * direction while anybody wants to go on that way, and then turns.
 */
typedef struct pxm_lift {
    /** The size of this struct in bytes. Set by pxm_lift_init(). */
    uint32_t size;
    /** How many people it holds, from 1 to 100. A body of a radius above 0.25 m counts by its area,
     * so one of 0.4 m takes the room of five. Default: 8. */
    uint32_t capacity;
    /** Where people get in and out, on each of its floors: a point just before its door. */
    pxm_point position;
    /** The time from one of its floors to the next, from 0.1 to 3600 s. Default: 5. */
    double travel_seconds;
    /** The time to open and close the doors at each halt, from 0 to 600 s. Getting in and out comes
     * on top. Default: 4. */
    double door_seconds;
} pxm_lift;

/**
 * What is different about a part of a floor.
 *
 * Where zones overlap, each of their settings is that of the last zone that gives it.
 */
typedef struct pxm_zone {
    /** The size of this struct in bytes. Set by pxm_zone_init(). */
    uint32_t size;
    /** The floor that it lies on: any but a lift. Default: 0. */
    uint32_t floor;
    /** Multiplies the desired speed of those in it, from 0.05 to 3. Routes allow for the time.
     * Default: 0, for no change. */
    double speed_factor;
    /** How many metres a metre in it counts for when people choose their way, from 0.1 to 100:
     * above 1 for a lawn that they avoid, below 1 for a pavement that they seek. It does not slow
     * them. Default: 0, for no change. */
    double cost;
    /** No route leads through it against this direction; across is allowed. Its length does not
     * matter. Default: (0, 0), for no change. */
    pxm_point direction;
} pxm_zone;

/** A floor, from pxm_crowd_get_floor(). */
typedef struct pxm_floor_info {
    /** The size of this struct in bytes. Set by pxm_floor_info_init(). */
    uint32_t size;
    /** A ::pxm_floor_kind. */
    uint32_t kind;
    /** Its least and greatest elevation in metres. They are equal for level ground. */
    double elevations[2];
} pxm_floor_info;

/**
 * Fills a ::pxm_stairs with the defaults.
 *
 * @param[out] stairs The struct to initialise.
 * @param size `sizeof(pxm_stairs)`.
 * @since 1.1
 */
PXM_API void pxm_stairs_init(pxm_stairs *stairs, size_t size);

/**
 * Fills a ::pxm_lift with the defaults.
 *
 * @param[out] lift The struct to initialise.
 * @param size `sizeof(pxm_lift)`.
 * @since 1.1
 */
PXM_API void pxm_lift_init(pxm_lift *lift, size_t size);

/**
 * Fills a ::pxm_zone with the defaults.
 *
 * @param[out] zone The struct to initialise.
 * @param size `sizeof(pxm_zone)`.
 * @since 1.1
 */
PXM_API void pxm_zone_init(pxm_zone *zone, size_t size);

/**
 * Prepares a ::pxm_floor_info for pxm_crowd_get_floor() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_floor_info)`.
 * @since 1.1
 */
PXM_API void pxm_floor_info_init(pxm_floor_info *info, size_t size);

/**
 * Gives floor 0 a name and an elevation, in place of "0" and 0 m. Call it before adding any floor.
 *
 * @param crowd The crowd.
 * @param name The name, or null for "0". It is copied.
 * @param elevation Its height, from -100000 to 100000 m.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_set_base_floor(pxm_crowd *crowd, const char *name, double elevation);

/**
 * Adds a level floor.
 *
 * @param crowd The crowd.
 * @param name The name, or null for its number. It is copied.
 * @param elevation Its height, from -100000 to 100000 m.
 * @param plan Its walkable ground.
 * @param[out] floor Receives the number of the floor. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_floor(pxm_crowd *crowd, const char *name, double elevation,
                                       pxm_plan *plan, uint32_t *floor);

/**
 * Adds stairs, a ramp or an escalator. Since it takes ground away, this must come before the first
 * place, walker and lift.
 *
 * @param crowd The crowd.
 * @param name The name, or null for its number. It is copied.
 * @param stairs Where it lies, and what it is. It must be at least 0.25 m long, and rise by at most
 *     1.5 times that.
 * @param[out] floor Receives its number as a floor. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if an end has no floor before it, or it and another flight would block
 *     each other.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_stairs(pxm_crowd *crowd, const char *name,
                                        const pxm_stairs *stairs, uint32_t *floor);

/**
 * Adds a lift.
 *
 * @param crowd The crowd.
 * @param name The name, or null for its number. It is copied.
 * @param lift Where it is, how many it holds and how fast it goes.
 * @param floors The level floors that it serves, in any order, each of another elevation.
 * @param count How many there are, at least 2.
 * @param[out] floor Receives the number of its car as a floor. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if its position is off one of the floors.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_lift(pxm_crowd *crowd, const char *name, const pxm_lift *lift,
                                      const uint32_t *floors, size_t count, uint32_t *floor);

/**
 * Adds a zone: ground that is slower or faster, more or less attractive, or one-way. It has no
 * effect on steered walkers.
 *
 * Add one-way zones before routes and people, so that what they make impossible is refused.
 *
 * @param crowd The crowd.
 * @param area What it covers. It may reach beyond the floor.
 * @param zone Its floor and its effects, of which at least one must be given.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if it lies outside the floor.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_zone(pxm_crowd *crowd, pxm_plan *area, const pxm_zone *zone);

/**
 * As pxm_crowd_add_place(), on any floor but a lift.
 *
 * @param crowd The crowd.
 * @param floor The number of the floor.
 * @param points One point, the two ends of a line, or the corners of a polygon.
 * @param count The number of points, from 1 to ::PXM_MAX_SPACE_POINTS.
 * @param radius How far the place reaches beyond that shape, from 0 to 100 m.
 * @param[out] place Receives the number of the place. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the place is outside the floor, or has no room for a body.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_place_on(pxm_crowd *crowd, uint32_t floor, const pxm_point *points,
                                          size_t count, double radius, uint32_t *place);

/**
 * As pxm_crowd_add_door(), on any level floor. A door on the end of a flight closes that flight.
 *
 * @param crowd The crowd.
 * @param floor The number of the floor.
 * @param line The two ends of the door, from 0.01 to 1000 m apart.
 * @param[out] door Receives the number of the door. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the door is outside the floor.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_door_on(pxm_crowd *crowd, uint32_t floor, const pxm_point line[2],
                                         uint32_t *door);

/**
 * As pxm_crowd_place(), which leaves walkers on their floors, but moves them to other floors too.
 *
 * @param crowd The crowd.
 * @param ids The walkers to move, each at most once.
 * @param floors The new floor of each: any but a lift. Null keeps them on theirs.
 * @param positions The new position of each.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE,
 *     ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED for the same reasons as pxm_crowd_add().
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_place_on(pxm_crowd *crowd, const pxm_id *ids, const uint32_t *floors,
                                      const pxm_point *positions, size_t count);

/**
 * Gets the floor that each walker is on, and their height.
 *
 * @param crowd The crowd.
 * @param[out] floors Receives the number of each walker's floor. May be null.
 * @param[out] elevations Receives each walker's z in metres. May be null.
 * @param capacity The length of each array, at least pxm_crowd_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_walker_floors(const pxm_crowd *crowd, uint32_t *floors,
                                               double *elevations, size_t capacity);

/**
 * Counts the floors, with the flights and lifts.
 *
 * @param crowd The crowd, or null.
 * @return The number of floors, at least 1; 0 for null.
 * @since 1.1
 */
PXM_API size_t pxm_crowd_floor_count(const pxm_crowd *crowd);

/**
 * Gets what a floor is, and its plan.
 *
 * @param crowd The crowd.
 * @param floor The number of the floor.
 * @param[out] info Receives its kind and elevations. Call pxm_floor_info_init() on it first. May be
 *     null.
 * @param[out] plan Receives its ground: of a level floor what its flights leave of it, and of a
 *     flight or a lift's car the outline. Release it with pxm_plan_destroy(). May be null.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_floor(const pxm_crowd *crowd, uint32_t floor, pxm_floor_info *info,
                                       pxm_plan **plan);

#ifdef __cplusplus
}
#endif
#endif
