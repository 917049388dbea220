/** @file
 * What holds people up on their routes: services with queues, gates, seats, and trains or buses.
 *
 * Here people come at random to two desks that share one line:
 *
 * @code
 * #include <math.h>
 * #include <proxemica/station.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *plan = NULL;
 *     pxm_crowd *crowd = NULL;
 *     const pxm_point entrance = {1, 5}, desks[2] = {{9, 9.5}, {11, 9.5}}, way_out = {19, 5};
 *     pxm_service service;
 *     pxm_service_init(&service, sizeof service);
 *     service.seconds = (pxm_duration){PXM_DISTRIBUTION_EXPONENTIAL, .mean = 20};
 *     pxm_source source;
 *     pxm_source_init(&source, sizeof source);
 *     source.flow = 0.08;
 *     source.at_random = 1;
 *     source.until_seconds = 600;
 *     pxm_leg legs[2] = {{0}, {0}};
 *     pxm_service_info info;
 *     pxm_service_info_init(&info, sizeof info);
 *
 *     const int failed =
 *         pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", &plan) ||
 *         pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd) ||
 *         pxm_crowd_add_place(crowd, &entrance, 1, 1.0, &source.place) ||
 *         pxm_crowd_add_service(crowd, &service, desks, 2, NULL, 0, &legs[0].place) ||
 *         pxm_crowd_add_place(crowd, &way_out, 1, 1.0, &legs[1].place) ||
 *         pxm_crowd_add_route(crowd, legs, 2, &source.route) ||
 *         pxm_crowd_add_source(crowd, &source, NULL, NULL, 0, NULL) ||
 *         pxm_crowd_run(crowd, INFINITY, NULL) ||
 *         pxm_crowd_get_service(crowd, legs[0].place, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("mean wait %.1f s, desks in use %.0f%%\n", info.wait_seconds, 100 * info.use);
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(plan);
 *     return failed;
 * }
 * @endcode
 *
 * A service or a vehicle is a place, and goes into a route like any other. It takes the next few
 * place numbers for its own parts, so use the numbers that the calls return.
 */
#ifndef PROXEMICA_STATION_H
#define PROXEMICA_STATION_H

#include <proxemica/building.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Special values in ::pxm_leg_options. */
enum pxm_leg_value {
    /** For pxm_leg_options::share: people choose the quickest leg of the stage. */
    PXM_SHARE_BY_CHOICE = -1,
    /** For pxm_leg_options::repeats: the stages are walked again and again. */
    PXM_REPEAT_FOR_EVER = -1
};

/**
 * More about a leg than ::pxm_leg holds, for pxm_crowd_add_route_with_options().
 *
 * A *stage* is a leg together with its alternatives.
 */
typedef struct pxm_leg_options {
    /** The size of this struct in bytes. Set by pxm_leg_options_init(). */
    uint32_t size;
    /** How many more times people walk the stages that `repeated_stages` names, once they have
     * finished this one; or ::PXM_REPEAT_FOR_EVER. Only the first leg of a stage may have it, and
     * repeats may not overlap. Default: 0. */
    int32_t repeats;
    /** How many stages are repeated, this one being the last of them. Default: 0, for all from the
     * start of the route. */
    uint32_t repeated_stages;
    /** Must be zero. */
    uint32_t reserved;
    /** The weight, from 0, with which people and groups draw this leg among those of its stage.
     * Either all of them have one, or none. Default: ::PXM_SHARE_BY_CHOICE. */
    double share;
    /** A wait that each person or group draws, on top of pxm_leg::wait_seconds. Default: none. */
    pxm_duration wait;
} pxm_leg_options;

/**
 * What desks and gates have in common.
 *
 * People stand in line at the distance that they want from strangers, at least 0.7 m, and are
 * served in the order in which they came. Among alternative services, and among the gates of one,
 * they choose by the time that they expect to walk and to wait.
 */
typedef struct pxm_service {
    /** The size of this struct in bytes. Set by pxm_service_init(). */
    uint32_t size;
    /** The level floor that it is on. Default: 0. */
    uint32_t floor;
    /** How long a desk takes for one person or group, and a gate for one person. Stepping up from
     * the line is part of it, so its mean is one over the capacity, unless it is too short for
     * that step. Default: a fixed 0 s. */
    pxm_duration seconds;
    /** For gates: nobody passes against this direction. Default: (0, 0), for either way. */
    pxm_point direction;
} pxm_service;

/** What has happened at a service. A mean is NaN while there is nothing to average. */
typedef struct pxm_service_info {
    /** The size of this struct in bytes. Set by pxm_service_info_init(). */
    uint32_t size;
    /** 1 if more come than it can serve: it has been busy for a minute or more, and for most of the
     * time in which people came, and the line was longer than chance explains when the last came.
     */
    uint32_t is_overloaded;
    /** The number of people whose turn has come. */
    uint64_t served;
    /** The number who are in line now. */
    uint64_t in_line;
    /** The most who were ever in line at once. */
    uint64_t longest_line;
    /** The mean number in line, over the time since the service was added. */
    double mean_line;
    /** The mean wait of those served: from when they could have been at the desk, to their turn. */
    double wait_seconds;
    /** The longest such wait. */
    double longest_wait_seconds;
    /** The share of the time for which its desks or gates were in use, from 0 to 1. */
    double use;
} pxm_service_info;

/**
 * A train or a bus that calls at a platform. Its inside is not simulated.
 *
 * People whose route ends in it wait all over the platform. Just before it comes they gather beside
 * its doors, let everybody off, and board while there is room and time. The rest wait for the next
 * call; after the last, they stay. Those who get off come from any source whose place is the
 * vehicle: they appear at its doors, once they are due and it is there.
 */
typedef struct pxm_vehicle {
    /** The size of this struct in bytes. Set by pxm_vehicle_init(). */
    uint32_t size;
    /** The place in which people wait for it, on a level floor. It must be set. */
    uint32_t platform;
    /** How many people it holds, at most ::PXM_MAX_WALKERS. Default: that many. */
    uint64_t capacity;
    /** How long its doors are open, from 1 to 3600 s. If getting off takes too long for that, they
     * stay open for 5 s after it. Default: 30. */
    double dwell_seconds;
    /** The most people a second that a metre of door passes, from 0.05 to 3. Default: 0.9. */
    double door_flow;
} pxm_vehicle;

/** What has happened at a vehicle, from pxm_crowd_get_vehicle(). */
typedef struct pxm_vehicle_info {
    /** The size of this struct in bytes. Set by pxm_vehicle_info_init(). */
    uint32_t size;
    /** 1 while its doors are open. */
    uint32_t is_there;
    /** How many times it has come. */
    uint64_t calls;
    /** The number of people who have got off. */
    uint64_t alighted;
    /** The number who have got on. */
    uint64_t boarded;
    /** How often somebody on the platform has seen it leave, for lack of room or time. */
    uint64_t left_behind;
    /** The number who are on the platform for it now. */
    uint64_t waiting;
    /** The mean time from reaching the platform to getting on, or NaN if nobody has. */
    double wait_seconds;
} pxm_vehicle_info;

/**
 * Fills a ::pxm_leg_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_leg_options)`.
 * @since 1.1
 */
PXM_API void pxm_leg_options_init(pxm_leg_options *options, size_t size);

/**
 * Fills a ::pxm_service with the defaults.
 *
 * @param[out] service The struct to initialise.
 * @param size `sizeof(pxm_service)`.
 * @since 1.1
 */
PXM_API void pxm_service_init(pxm_service *service, size_t size);

/**
 * Prepares a ::pxm_service_info for pxm_crowd_get_service() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_service_info)`.
 * @since 1.1
 */
PXM_API void pxm_service_info_init(pxm_service_info *info, size_t size);

/**
 * Fills a ::pxm_vehicle with the defaults.
 *
 * @param[out] vehicle The struct to initialise.
 * @param size `sizeof(pxm_vehicle)`.
 * @since 1.1
 */
PXM_API void pxm_vehicle_init(pxm_vehicle *vehicle, size_t size);

/**
 * Prepares a ::pxm_vehicle_info for pxm_crowd_get_vehicle() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_vehicle_info)`.
 * @since 1.1
 */
PXM_API void pxm_vehicle_info_init(pxm_vehicle_info *info, size_t size);

/**
 * As pxm_crowd_add_route(), with shares, drawn waits and repeats.
 *
 * Those on a route that repeats for ever do not keep pxm_crowd_info::finished from being 1.
 *
 * @param crowd The crowd.
 * @param legs The legs, in the order they are walked.
 * @param count The number of legs, from 1 to ::PXM_MAX_ROUTE_LEGS.
 * @param options One for each leg, each filled by pxm_leg_options_init() first. Null gives all the
 *     defaults.
 * @param options_size The size of one of them: `sizeof(pxm_leg_options)`.
 * @param[out] route Receives the number of the route. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the route cannot be walked even with all doors open.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_route_with_options(pxm_crowd *crowd, const pxm_leg *legs,
                                                    size_t count, const pxm_leg_options *options,
                                                    size_t options_size, uint32_t *route);

/**
 * Limits how many people a place holds, as for a seat, a bench or a small shop.
 *
 * Within 10 m of it, people get a share of it in the order in which they came, and keep that until
 * they have stepped out again, also through later stages that lie within it. The others take a free
 * alternative, or wait before it. The limit holds for those whose route leads to the place, and not
 * for passers-by or for a source.
 *
 * @param crowd The crowd.
 * @param place The number of the place, which is no service or vehicle.
 * @param capacity How many it holds, or 0 for any number, as at first.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_set_place_capacity(pxm_crowd *crowd, uint32_t place,
                                                uint32_t capacity);

/**
 * Adds desks that share one line, such as ticket machines or a counter. A leg to them has no wait
 * of its own.
 *
 * @param crowd The crowd.
 * @param service Their floor, and how long they take.
 * @param desks Where the customer stands at each.
 * @param desk_count How many there are, from 1 to ::PXM_MAX_SERVICE_DESKS.
 * @param line The corners of the line that people stand in, from its head to its tail, at most 500
 * m long. If its last is twice as near to the desks as its first, it is turned round. Between
 * barriers it is entered at its tail. Without any, and beyond its tail, a line forms by itself,
 * clear of walls and other lines.
 * @param line_count The number of corners, from 0 to ::PXM_MAX_SPACE_POINTS.
 * @param[out] place Receives its number as a place. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if a desk is in a wall, the line leads through one, or a desk cannot
 * be reached from the line.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_service(pxm_crowd *crowd, const pxm_service *service,
                                         const pxm_point *desks, size_t desk_count,
                                         const pxm_point *line, size_t line_count, uint32_t *place);

/**
 * Adds a row of gates: a service that one walks through.
 *
 * Each gate has a line on either side, and serves one side at a time. It is also a door, with the
 * next door number, and is shut: only those pass whose route has this service as a stage. Opening
 * that door lets everybody else through too.
 *
 * @param crowd The crowd.
 * @param service Their floor, how long they take, and which way they lead.
 * @param ends Two points for each gate: the line across its passage, from 0.4 to 5 m long.
 * @param gate_count How many gates there are, from 1 to ::PXM_MAX_SERVICE_DESKS.
 * @param[out] place Receives their number as a place. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if a gate has no room for a body on both of its sides.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_gates(pxm_crowd *crowd, const pxm_service *service,
                                       const pxm_point *ends, size_t gate_count, uint32_t *place);

/**
 * Gets what has happened at desks or gates.
 *
 * @param crowd The crowd.
 * @param place The number that pxm_crowd_add_service() or pxm_crowd_add_gates() gave.
 * @param[out] info Receives the figures. Call pxm_service_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_service(const pxm_crowd *crowd, uint32_t place,
                                         pxm_service_info *info);

/**
 * Adds a train or a bus. It can only be the last stage of a route, with no wait. Of several
 * alternative vehicles, people take the one that leaves first.
 *
 * @param crowd The crowd.
 * @param vehicle Its platform, its capacity and its times.
 * @param ends Two points for each door: a line from 0.4 to 10 m long at the edge of the platform.
 * @param door_count How many doors there are, from 1 to ::PXM_MAX_SERVICE_DESKS.
 * @param calls The times at which its doors open, rising, each with the number who stay on board.
 * @param call_count The number of calls, from 1 to ::PXM_MAX_CROWD_TIMES.
 * @param[out] place Receives its number as a place. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if a door is off the floor, or more than 2 m from the platform.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_vehicle(pxm_crowd *crowd, const pxm_vehicle *vehicle,
                                         const pxm_point *ends, size_t door_count,
                                         const pxm_arrival *calls, size_t call_count,
                                         uint32_t *place);

/**
 * Gets what has happened at a train or a bus.
 *
 * @param crowd The crowd.
 * @param place The number that pxm_crowd_add_vehicle() gave.
 * @param[out] info Receives the figures. Call pxm_vehicle_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_vehicle(const pxm_crowd *crowd, uint32_t place,
                                         pxm_vehicle_info *info);

#ifdef __cplusplus
}
#endif
#endif
