/** @file
 * The crowd simulator: people with goals, moods and companions who walk through a floor plan.
 *
 * A *walker* follows a *route*, which leads through one or more *places*, and leaves the crowd at
 * its end. *Sources* bring in walkers over time, and *doors* open and close. Here 30 people walk
 * down a corridor:
 *
 * @code
 * #include <math.h>
 * #include <proxemica/crowd.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *plan = NULL;
 *     pxm_crowd *crowd = NULL;
 *     const pxm_point start = {2, 2}, far_end[2] = {{20, 0}, {20, 4}};
 *     const pxm_arrival everybody = {.seconds = 0, .count = 30};
 *     pxm_leg way_out = {0};
 *     pxm_source source;
 *     pxm_source_init(&source, sizeof source);
 *     pxm_crowd_info info;
 *     pxm_crowd_info_init(&info, sizeof info);
 *
 *     const int failed =
 *         pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", &plan) ||
 *         pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd) ||
 *         pxm_crowd_add_place(crowd, &start, 1, 2.0, &source.place) || // a disc
 *         pxm_crowd_add_place(crowd, far_end, 2, 0, &way_out.place) || // a line
 *         pxm_crowd_add_route(crowd, &way_out, 1, &source.route) ||
 *         pxm_crowd_add_source(crowd, &source, NULL, &everybody, 1, NULL) ||
 *         pxm_crowd_run(crowd, INFINITY, NULL) || // until the last has left
 *         pxm_crowd_get_info(crowd, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("empty after %.1f s, comfort %.2f\n", info.seconds, info.personal_comfort);
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(plan);
 *     return failed;
 * }
 * @endcode
 *
 * Walkers move in continuous space. Each finds its own way to its goal: the one that it expects to
 * be quickest, queues included. In each step it predicts where its neighbours will be, scores a fan
 * of velocities by the time, the personal space and the contact with companions that each would
 * lose, and takes the best. Nobody speeds up, brakes or swerves at more than 3 m/s^2, and bodies
 * never overlap. How strictly a walker keeps its wanted distance is its *firmness*. docs/models.md
 * has the model, and the origin of each default. building.h adds floors, stairs, lifts and zones,
 * and station.h queues, gates and trains.
 *
 * Places, routes, doors and sources are each numbered from 1 in the order they are added. Walkers
 * get the ids 1, 2, 3 and so on as they enter, and bulk queries list them by rising id. Times are
 * seconds on the crowd's clock, which starts at 0; no time or duration may exceed 1e9 s. Between
 * steps, the host may add to the crowd and change its walkers and doors: see also obstacles.h,
 * events.h and queries.h.
 */
#ifndef PROXEMICA_CROWD_H
#define PROXEMICA_CROWD_H

#include <proxemica/comfort.h>
#include <proxemica/hall.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Walkers in a floor plan, with their places, routes, doors and sources. Only one thread at a time
 * may use it.
 */
typedef struct pxm_crowd pxm_crowd;

/** Named sets of walking parameters, for pxm_crowd_options_preset(). */
enum pxm_preset {
    /** Fitted to laboratory experiments. The default. */
    PXM_PRESET_MEASURED = 0,
    /** Wider bodies and longer gaps, so that a door 1 m wide passes fewer than 1.33 people a
     * second. */
    PXM_PRESET_CAUTIOUS = 1
};

/** What a walker is doing. */
enum pxm_activity {
    /** It is on its way to a place. */
    PXM_ACTIVITY_WALKING = 0,
    /** It stands still until its start delay (pre-movement time) is over. */
    PXM_ACTIVITY_DELAYED = 1,
    /** It waits at a place, or has no route. It strolls to a free part of the place, shuffles
     * until it has room, and then stands. */
    PXM_ACTIVITY_WAITING = 2,
    /** Closed doors or obstacles bar every way to its goal. It walks up to the one on its best way,
     * and waits.
     */
    PXM_ACTIVITY_SHUT_IN = 3,
    /** It follows the velocity that pxm_crowd_steer() gave it. */
    PXM_ACTIVITY_STEERED = 4,
    /** It waits for a lift on its way. Since version 1.1. */
    PXM_ACTIVITY_AWAITING_LIFT = 5,
    /** It is in a lift. Since version 1.1. */
    PXM_ACTIVITY_IN_LIFT = 6,
    /** It is in line for a service, or waits for room in a place. Since version 1.1. */
    PXM_ACTIVITY_QUEUEING = 7,
    /** It has its turn at a desk or a gate. Since version 1.1. */
    PXM_ACTIVITY_BEING_SERVED = 8,
    /** It is on the platform for a train or a bus. Since version 1.1. */
    PXM_ACTIVITY_AWAITING_VEHICLE = 9,
    /** A transport of rules.h has taken it off its route: it follows or flees a field, or stands
     * where that has led it. Since version 1.1. */
    PXM_ACTIVITY_TRANSPORTED = 10
};

/** How a ::pxm_duration is drawn. Since version 1.1. */
enum pxm_distribution {
    /** Always the mean. */
    PXM_DISTRIBUTION_FIXED = 0,
    /** Evenly from `least` to `most`. It takes no mean. */
    PXM_DISTRIBUTION_UNIFORM = 1,
    /** By its mean alone. */
    PXM_DISTRIBUTION_EXPONENTIAL = 2,
    /** By its mean and deviation. */
    PXM_DISTRIBUTION_NORMAL = 3,
    /** By the mean and deviation of the seconds, and not of their logarithm. */
    PXM_DISTRIBUTION_LOGNORMAL = 4,
    /** By its mean and deviation. */
    PXM_DISTRIBUTION_GAMMA = 5,
    /** By its mean and deviation. */
    PXM_DISTRIBUTION_WEIBULL = 6,
    /** From `least` to `most`. Its mean is a third of the sum of those two and the likeliest. */
    PXM_DISTRIBUTION_TRIANGULAR = 7
};

/**
 * A time in seconds that is fixed or drawn. Zeroed, it is always 0. A field that its distribution
 * does not use must be 0. Since version 1.1.
 */
typedef struct pxm_duration {
    /** A ::pxm_distribution. */
    uint32_t distribution;
    /** Must be zero. */
    uint32_t reserved;
    /** The mean, before `least` and `most` cut anything off. */
    double mean;
    /** The standard deviation, likewise: from a hundredth of the mean to ten times it. */
    double deviation;
    /** A draw below this is made again. */
    double least;
    /** So is one above this, unless this is 0. */
    double most;
} pxm_duration;

/**
 * How a crowd runs, and what it records.
 *
 * The fields from `body_radius` to `queue_weight` are the *walking parameters*. Their defaults are
 * those of ::PXM_PRESET_MEASURED, which are fitted to the walking model and change with it.
 */
typedef struct pxm_crowd_options {
    /** The size of this struct in bytes. Set by pxm_crowd_options_init(). */
    uint32_t size;
    /** The ::pxm_environment whose Hall weights are used. Default: outdoor. */
    uint32_t environment;
    /** Everybody's comfort is sampled once in this many steps, for the means in ::pxm_crowd_info
     * and ::pxm_journey. 0 takes no samples, which is faster. Default: 5. */
    uint32_t comfort_steps;
    /** A frame for pxm_crowd_get_tracks() is recorded once in this many steps, at most 3000.
     * Default: 0, which records none. */
    uint32_t record_steps;
    /** 1 keeps a ::pxm_journey for everybody who leaves. Default: 0. */
    uint32_t keep_journeys;
    /** Must be zero. */
    uint32_t reserved;
    /** Decides every random draw. Any number. Default: 0. */
    uint64_t seed;
    /** The most memory for the routes, walkers and records. A call that needs more
     * fails with ::PXM_ERROR_LIMIT. 0 sets no limit. Default: 8 GiB. */
    uint64_t memory_limit_bytes;
    /** The duration of one step, from 0.004 to 0.3 s. With short steps people move in each, but
     * still decide only about five times a second, and behave the same. Raise `comfort_steps` to
     * match. Default: 0.2. */
    double step_seconds;
    /** From 0.02 to 0.5 m. It changes no result. It only bounds the area of a floor, to
     * ::PXM_MAX_SITES squares of this side. Default: 0.1, which allows 2.7 square kilometres. */
    double cell_size;
    /** pxm_crowd_run() fails once nobody has come nearer to a goal for this long, at least 1 s.
     * Default: 120. */
    double give_up_seconds;
    /** The radius of a body, from 0.05 to 0.4 m. Somebody who is held up turns sideways, and
     * shrinks to 70% of it. Default: 0.13. */
    double body_radius;
    /** The gap between bodies in a single file that stands still, from 0 to 1 m. In the open people
     * leave more, until others press from behind. Default: 0.19. */
    double standing_gap;
    /** The time headway that a walker keeps to the person ahead in single file, from 0.1 to
     * 10 s. It shrinks under pressure from behind. This,
     * `standing_gap` and `path_width` hold for somebody who wants 1 m from strangers, and grow by
     * a fifth for each metre more. Default: 0.95. */
    double time_gap;
    /** How far to the side of a walker's path somebody must be so as not to slow it, from 0.1 to
     * 2 m. Default: 0.57. */
    double path_width;
    /** How far ahead a walker predicts the motion of others, from 0.5 to 10 s. Default: 2. */
    double anticipation;
    /** How much a walker minds losing personal space, compared with losing time: at 1, losing all
     * of it is as bad as standing still. From 0 to 10. Default: 0.65. */
    double personal_weight;
    /** How much a walker minds being too near to or too far from the companion beside it: at 1, an
     * error of 1 m is as bad as standing still. From 0 to 10. Default: 0.3. */
    double communication_weight;
    /** How much a second of queueing counts, compared with a second of walking, when a walker
     * chooses among ways or alternative legs. At 0 it ignores queues. From 0 to 10. Default: 0.5.
     */
    double queue_weight;
    /** The share of people and groups who ignore queues and keep to the shortest way, from 0 to 1.
     * Only a blockage sends them round. Default: 0. Since version 1.1. */
    double shortest_way_share;
    /** The time at which pxm_crowd_run() stops if it is given none, from 0. A compiled scene has
     * its `until_seconds` here. Default: `INFINITY`. Since version 1.1. */
    double until_seconds;
    /** 1 keeps the events of the last step, for pxm_crowd_get_events(). Default: 0. Since version
     * 1.1. */
    uint32_t keep_events;
    /** Must be zero. */
    uint32_t reserved_2;
} pxm_crowd_options;

/** One leg of a route: walk to a place, and perhaps wait there. */
typedef struct pxm_leg {
    /** The place to walk to, from pxm_crowd_add_place(). */
    uint32_t place;
    /** 1 offers this leg as an alternative to the one before it, as for a second exit. Of such a
     * run of legs a walker takes only the quickest, and may change its mind on the way. To wait, it
     * prefers a place with room. Must be 0 in the first leg. */
    uint32_t is_alternative;
    /** How long to wait, in seconds from entering the place. `INFINITY` waits until the host
     * redirects or removes the walker. */
    double wait_seconds;
    /** The time before which the walker does not go on, however short its wait. 0 sets none. */
    double wait_until;
} pxm_leg;

/**
 * A person to add with pxm_crowd_add(). With only `position` set, it is a lone walker who waits
 * there.
 */
typedef struct pxm_walker {
    /** Where the walker appears. */
    pxm_point position;
    /** The desired (free walking) speed, from 0.01 to 4 m/s. 0 draws it by age group and gender. */
    double speed;
    /** The distance that it wants from strangers, up to 10 m; less than 0.3 m counts as 0.3. 0
     * draws it from the Hall table. */
    double distance;
    /** How long it stands still before it starts, in seconds: its pre-movement time. */
    double start_delay;
    /** Who it is. pxm_tuple::moving has no effect in a crowd. */
    pxm_tuple tuple;
    /** Walkers with the same number above 0 are companions, and walk together. 0 is a lone walker.
     * Negative numbers are refused: they belong to the groups that sources make. */
    int32_t group;
    /** The route to follow, from pxm_crowd_add_route(), or 0 to wait where it is. */
    uint32_t route;
    /** Must be zero. */
    uint32_t reserved;
} pxm_walker;

/** Special values of pxm_walker_options::firmness. Since version 1.1. */
enum pxm_firmness {
    /** The firmness follows the mood: 0 for the calm, and 0.5 for the scared. */
    PXM_FIRMNESS_BY_MOOD = -1
};

/** More about a walker than ::pxm_walker holds, for pxm_crowd_add_with_options(). Since
 * version 1.1. */
typedef struct pxm_walker_options {
    /** The size of this struct in bytes. Set by pxm_walker_options_init(). */
    uint32_t size;
    /** The floor that it starts on: any but a lift. Default: 0. */
    uint32_t floor;
    /** How firmly the walker keeps its wanted distance, from 0 to 1. At 0 it gives way under
     * pressure, as people in laboratory experiments do. At 1 the distance is a rule, and it waits
     * rather than close up in a queue. That is no guaranteed minimum: to get past
     * those who stand, cross or come the other way, it goes as near as it must. Default:
     * ::PXM_FIRMNESS_BY_MOOD. */
    double firmness;
    /** The radius of a rigid body of its own, such as a wheelchair or a robot, from 0.05 to 1 m. It
     * takes only ways that are wide enough: those at least 0.08 m wider than the body are sure to
     * do. Default: 0, for a person of pxm_crowd_options::body_radius, who can turn sideways. */
    double radius;
    /** 1 bars it from stairs and escalators, so that it takes ramps and lifts. Default: 0. */
    uint32_t is_step_free;
    /** The number of its spaces, among those of the ::pxm_comfort that the crowd was made with. Its
     * comfort is measured by them, and it keeps more room on the sides to which its personal space
     * reaches farther. Default: 0, the first. */
    uint32_t spaces;
} pxm_walker_options;

/** One line of a source's timetable: a batch of people who are due at one time. */
typedef struct pxm_arrival {
    /** The time at which they are due. If that is past, they are due at once. */
    double seconds;
    /** How many people, at most ::PXM_MAX_WALKERS. */
    uint64_t count;
} pxm_arrival;

/**
 * Where and when people enter the crowd, and how they walk.
 *
 * People become due by a steady `flow`, by the timetable given to pxm_crowd_add_source(), or both.
 * Those who find no room are *held back*, and enter as soon as there is some. Firm people also wait
 * until nobody is within their firmness times their distance, at most 1.2 m. That does not hold for
 * those who are due when the source is added.
 */
typedef struct pxm_source {
    /** The size of this struct in bytes. Set by pxm_source_init(). */
    uint32_t size;
    /** The place in which people appear, at random positions. It must be set. */
    uint32_t place;
    /** The route that they follow. Default: 0, with which they wait where they appear. */
    uint32_t route;
    /** 1 lets the flow arrive at random times, as a Poisson process. Default: 0, at even
     * intervals. */
    uint32_t at_random;
    /** People a second, from 0 to 10000, in addition to the timetable. Default: 0. */
    double flow;
    /** The time at which the flow begins. If that is past, it begins now. Default: 0. */
    double from_seconds;
    /** The time at which the flow ends, not before `from_seconds`. Default: `INFINITY`, never. */
    double until_seconds;
    /** The weights of groups of 1 to 6 people. They weigh groups, not people. Default: 1, 0, 0, 0,
     * 0, 0, so everybody comes alone. */
    double group_size_weights[6];
    /** The lowest and highest desired speed, from 0.01 to 4 m/s; each person's is drawn uniformly
     * between them. Default: both 0, which draws by age group and gender. */
    double speeds[2];
    /** The shortest and longest start delay (pre-movement time) in seconds; each group's is drawn
     * uniformly between them. Default: both 0. */
    double start_delays[2];
    /** The distance that everybody wants from strangers, as pxm_walker::distance. Default: 0, which
     * draws it for each person. */
    double distance;
    /** Everybody's pxm_walker_options::firmness, from 0 to 1. Default: ::PXM_FIRMNESS_BY_MOOD.
     * Since version 1.1. */
    double firmness;
    /** Everybody's pxm_walker_options::radius, from 0.05 to 1 m. Default: 0, for ordinary people.
     * Since version 1.1. */
    double radius;
    /** The share of its people and groups who have pxm_walker_options::is_step_free, from 0 to 1.
     * Default: 0. Since version 1.1. */
    double step_free_share;
    /** A start delay that each group draws, on top of `start_delays`. Default: none. Since version
     * 1.1. */
    pxm_duration drawn_start_delay;
    /** The agent type of its people, if the crowd has rules (see rules.h). Default: 0, the first.
     * Since version 1.1. */
    int32_t type;
    /** The state of that type in which they come. Default: 0, the first. Since version 1.1. */
    int32_t state;
    /** Everybody's pxm_walker_options::spaces. Default: 0. Since version 1.1. */
    uint32_t spaces;
    /** Must be zero. */
    uint32_t reserved;
} pxm_source;

/** A walker as it is now, from pxm_crowd_get_states(). */
typedef struct pxm_walker_state {
    /** The walker's id. */
    pxm_id id;
    /** The centre of its body. */
    pxm_point position;
    /** Its velocity in the last step, in m/s. */
    pxm_point velocity;
    /** The direction it faces, in radians from -pi to pi. */
    double heading;
    /** Its desired speed in m/s. The actual speed is the length of `velocity`. */
    double speed;
    /** The distance that it wants from strangers now, in metres. If drawn, it varies with how many
     * of its neighbours wear masks. It is also the pxm_subject::scale of its personal space. */
    double distance;
    /** The time since it entered. */
    double journey_seconds;
    /** The delay that it would have if nothing held it up from here on: see
     * pxm_journey::delay_seconds. */
    double delay_seconds;
    /** Who it is. */
    pxm_tuple tuple;
    /** Its group: above 0 if the host gave it, below 0 if a source made it, and 0 for a lone
     * walker. */
    int32_t group;
    /** Its route, or 0 for none. */
    uint32_t route;
    /** The place that it is walking to or waiting at, or 0 without a route. */
    uint32_t place;
    /** The source that it came from, or 0 if the host added it. */
    uint32_t source;
    /** What it is doing: a ::pxm_activity. */
    uint32_t activity;
} pxm_walker_state;

/** The record of a walker who has reached the end of its route and left. */
typedef struct pxm_journey {
    /** The id that the walker had. */
    pxm_id id;
    /** Where it left. */
    pxm_point position;
    /** The time at which it entered. */
    double entered_seconds;
    /** The time at which it left. */
    double left_seconds;
    /** Its journey time, less its start delay, the waits of its route, and the time of walking the
     * best way to each place alone with all doors open. So queues, detours and waits for doors and
     * lifts all count. */
    double delay_seconds;
    /** Its mean personal comfort, from 0 to 1, or NaN if it was never sampled. */
    double personal_comfort;
    /** Its mean communication comfort, from 0 to 1, or NaN if it was never sampled with a companion
     * present. */
    double communication_comfort;
    /** Who it was. */
    pxm_tuple tuple;
    /** Its group, as pxm_walker_state::group. */
    int32_t group;
    /** The source that it came from, or 0 if the host added it. */
    uint32_t source;
    /** The place at which its route ended: the exit that it took. */
    uint32_t place;
} pxm_journey;

/** A crowd's totals, from pxm_crowd_get_info(). A mean is NaN while there is nothing to average. */
typedef struct pxm_crowd_info {
    /** The size of this struct in bytes. Set by pxm_crowd_info_init(). */
    uint32_t size;
    /** 1 if nobody is still to enter and nobody is still to leave. Walkers who have no route, or
     * who wait for ever, may remain. */
    uint32_t finished;
    /** The number of places. */
    uint32_t place_count;
    /** The number of routes. */
    uint32_t route_count;
    /** The number of doors. */
    uint32_t door_count;
    /** The number of sources, stopped ones included. */
    uint32_t source_count;
    /** The number of steps taken. */
    uint64_t steps;
    /** The number of walkers now. */
    uint64_t present;
    /** The number of walkers who have ever entered. */
    uint64_t entered;
    /** The number who reached the end of their route. Removed walkers do not count. */
    uint64_t left;
    /** The number of people who are due at a source, but have not entered yet. */
    uint64_t held_back;
    /** The number of records that pxm_crowd_get_journeys() would give. */
    uint64_t journeys;
    /** The time on the crowd's clock. */
    double seconds;
    /** The mean time from entering to leaving, of those who left. */
    double journey_seconds;
    /** The mean pxm_journey::delay_seconds of those who left. */
    double delay_seconds;
    /** The mean time spent held back, over everybody who has entered, is held back now, or was when
     * their source was stopped. The wait for a group to be complete does not count. */
    double held_back_seconds;
    /** The mean personal comfort over all samples of all walkers, from 0 to 1. */
    double personal_comfort;
    /** The mean communication comfort over all samples with a companion present, from 0 to 1. */
    double communication_comfort;
} pxm_crowd_info;

/**
 * Fills a ::pxm_crowd_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_crowd_options)`.
 * @since 1.0
 */
PXM_API void pxm_crowd_options_init(pxm_crowd_options *options, size_t size);

/**
 * Sets the walking parameters to a preset, and leaves the other options as they are.
 *
 * @param[in,out] options Options that pxm_crowd_options_init() has filled.
 * @param preset A ::pxm_preset.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_options_preset(pxm_crowd_options *options, uint32_t preset);

/**
 * Fills a ::pxm_source with the defaults.
 *
 * @param[out] source The struct to initialise.
 * @param size `sizeof(pxm_source)`.
 * @since 1.0
 */
PXM_API void pxm_source_init(pxm_source *source, size_t size);

/**
 * Fills a ::pxm_walker_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_walker_options)`.
 * @since 1.1
 */
PXM_API void pxm_walker_options_init(pxm_walker_options *options, size_t size);

/**
 * Prepares a ::pxm_crowd_info for pxm_crowd_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_crowd_info)`.
 * @since 1.0
 */
PXM_API void pxm_crowd_info_init(pxm_crowd_info *info, size_t size);

/**
 * Makes a crowd with nobody in it.
 *
 * The ways through the plan are worked out when somebody first needs them. Their cost in time and
 * memory follows the number of its corners, and not its area.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param plan The floor plan to walk in.
 * @param hall The Hall table from which wanted distances are drawn, or null for
 *     ::PXM_HALL_LITERATURE (in version 1.0, for that of pxm_hall_create()). It is copied.
 * @param comfort How comfort is measured, or null for the default. Its options, its walls and its
 *     spaces are copied.
 * @param options The options, or null for the defaults.
 * @param[out] crowd Receives the new crowd.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT if the plan is
 *     larger than ::PXM_MAX_FLOOR_METRES or pxm_crowd_options::cell_size allow, or does not fit in
 *     pxm_crowd_options::memory_limit_bytes.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_create(const pxm_host *host, pxm_plan *plan, const pxm_hall *hall,
                                    const pxm_comfort *comfort, const pxm_crowd_options *options,
                                    pxm_crowd **crowd);

/**
 * Releases a crowd.
 *
 * @param crowd The crowd, or null to do nothing.
 * @since 1.0
 */
PXM_API void pxm_crowd_destroy(pxm_crowd *crowd);

/**
 * Adds a place: an exit, a waypoint, a waiting area, or an area for a source.
 *
 * The place is all walkable ground within `radius` of a point, a line or a polygon.
 *
 * @param crowd The crowd.
 * @param points One point, the two ends of a line, or the corners of a polygon.
 * @param count The number of points, from 1 to ::PXM_MAX_SPACE_POINTS.
 * @param radius How far the place reaches beyond that shape, from 0 to 100 m.
 * @param[out] place Receives the number of the place. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the place is outside the plan, or has no room for a body.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_add_place(pxm_crowd *crowd, const pxm_point *points, size_t count,
                                       double radius, uint32_t *place);

/**
 * Adds a route. A walker who completes its last leg leaves the crowd.
 *
 * @param crowd The crowd.
 * @param legs The legs, in the order they are walked.
 * @param count The number of legs, from 1 to ::PXM_MAX_ROUTE_LEGS.
 * @param[out] route Receives the number of the route. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the route cannot be walked even with all doors open.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_add_route(pxm_crowd *crowd, const pxm_leg *legs, size_t count,
                                       uint32_t *route);

/**
 * Adds a door: a line that is a wall while it is closed. It starts open.
 *
 * The ways through the building must then be worked out again: see obstacles.h.
 *
 * @param crowd The crowd.
 * @param line The two ends of the door, from 0.01 to 1000 m apart.
 * @param[out] door Receives the number of the door. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the door is outside the plan.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_add_door(pxm_crowd *crowd, const pxm_point line[2], uint32_t *door);

/**
 * Opens or closes a door, now or later.
 *
 * A door closes even on somebody who is in it, who then leaves to the side that their centre is on.
 * Every walker knows of the change at once. The step after it searches the corners once
 * more for each place that people are heading for.
 *
 * @param crowd The crowd.
 * @param door The number of the door.
 * @param is_open 1 to open it, 0 to close it.
 * @param seconds The time of the change. 0, or any time that has passed, means now.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_STALE if the door was removed.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_set_door(pxm_crowd *crowd, uint32_t door, uint32_t is_open,
                                      double seconds);

/**
 * Adds a source, and lets in at once those who are already due and find room.
 *
 * @param crowd The crowd.
 * @param source Where its people appear, how they walk, and its steady flow.
 * @param mix The mix to draw them from. Null gives ::PXM_POPULATION_PANDEMIC, in which half are
 * scared; for an ordinary day, see pxm_mix_preset().
 * @param timetable Batches of people who come in addition to the flow, in any order.
 * @param count The number of batches, from 0 to ::PXM_MAX_CROWD_TIMES.
 * @param[out] number Receives the number of the source. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if the source's route cannot be walked from its place, even with all
 *     doors open.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_add_source(pxm_crowd *crowd, const pxm_source *source,
                                        const pxm_mix *mix, const pxm_arrival *timetable,
                                        size_t count, uint32_t *number);

/**
 * Stops a source for good. Nobody more enters by it, not even those it was holding back.
 *
 * @param crowd The crowd.
 * @param source The number of the source.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_stop_source(pxm_crowd *crowd, uint32_t source);

/**
 * Adds walkers at given positions.
 *
 * Each call costs one pass over the crowd, so add many at a time.
 *
 * @param crowd The crowd.
 * @param walkers The people to add.
 * @param count How many there are.
 * @param[out] ids Receives their `count` ids. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED if a position is outside the plan or in an obstacle, has no room for a
 * body or is nearer than 1.4 body radii to somebody else, or if a route cannot be walked from there
 * even with all doors open.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_add(pxm_crowd *crowd, const pxm_walker *walkers, size_t count,
                                 pxm_id *ids);

/**
 * As pxm_crowd_add(), with ::pxm_walker_options for each walker.
 *
 * Radii above pxm_crowd_options::body_radius are sorted into classes 2.5 cm apart. Each class in
 * use needs a search of its own for each place.
 *
 * @param crowd The crowd.
 * @param walkers The people to add.
 * @param count How many there are.
 * @param options One for each of them, each filled by pxm_walker_options_init() first. Null gives
 *     everybody the defaults.
 * @param options_size The size of one of them: `sizeof(pxm_walker_options)`.
 * @param[out] ids Receives their `count` ids. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_BLOCKED as for pxm_crowd_add(), and if a body of its own would overlap a wall
 *     or somebody else, or is too wide for every way along its route.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_with_options(pxm_crowd *crowd, const pxm_walker *walkers,
                                              size_t count, const pxm_walker_options *options,
                                              size_t options_size, pxm_id *ids);

/**
 * Removes walkers. They leave no journey, and do not count in pxm_crowd_info::left.
 *
 * Each call costs one pass over the crowd.
 *
 * @param crowd The crowd.
 * @param ids The walkers to remove, each at most once.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_remove(pxm_crowd *crowd, const pxm_id *ids, size_t count);

/**
 * Starts walkers on the first leg of a route. This ends any waiting, start delay or steering.
 *
 * @param crowd The crowd.
 * @param ids The walkers to redirect, each at most once.
 * @param count The number of ids.
 * @param route The number of the route, or 0 to make them wait where they are.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE,
 *     ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED if one of them cannot walk the route even with all
 *     doors open.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_redirect(pxm_crowd *crowd, const pxm_id *ids, size_t count,
                                      uint32_t route);

/**
 * Takes walkers off their routes, and lets the host set their velocities.
 *
 * They keep to these velocities as far as walls and bodies allow, until they are steered again or
 * redirected. They take them up at once, with no limit on acceleration. They do not mind their own
 * personal space, and slide along what they touch.
 *
 * The others foresee where a steered walker is going, and keep its pxm_walker::distance from its
 * centre: they swerve, wait, or step out of its way. Between walls they keep as much of it as lets
 * them pass. Who stands in a line does not make way, and who is held up for some seconds squeezes
 * past. Its body is its pxm_walker_options::radius.
 *
 * @param crowd The crowd.
 * @param ids The walkers to steer, each at most once.
 * @param velocities The velocity of each, at a speed from 0 to 4 m/s.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_steer(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *velocities,
                                   size_t count);

/**
 * Moves walkers straight to new positions. All move at once, so they may swap. They keep their
 * routes.
 *
 * Each call costs one pass over the crowd.
 *
 * @param crowd The crowd.
 * @param ids The walkers to move, each at most once.
 * @param positions The new position of each.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE,
 *     ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED for the same reasons as pxm_crowd_add().
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_place(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *positions,
                                   size_t count);

/**
 * Gives walkers new tuples, for example to make them scared.
 *
 * A distance that was drawn from the Hall table moves to the same quantile for the new tuple, so
 * somebody who wanted more room than most still does. The firmness follows the new mood. A distance
 * or firmness that the host gave stays, and so does the desired speed.
 *
 * @param crowd The crowd.
 * @param ids The walkers to change, each at most once.
 * @param tuples The new tuple of each.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_change(pxm_crowd *crowd, const pxm_id *ids, const pxm_tuple *tuples,
                                    size_t count);

/**
 * Sets how firmly walkers keep their distance, as when a rule is announced.
 *
 * Those who enter later have their source's firmness. To change theirs, stop the source and add
 * another.
 *
 * @param crowd The crowd.
 * @param ids The walkers to change, each at most once.
 * @param firmness The new firmness of each, from 0 to 1, or ::PXM_FIRMNESS_BY_MOOD.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_set_firmness(pxm_crowd *crowd, const pxm_id *ids,
                                          const double *firmness, size_t count);

/**
 * Sets walkers' desired speeds. The delay that they have so far stays.
 *
 * @param crowd The crowd.
 * @param ids The walkers to change, each at most once.
 * @param speeds The new pxm_walker::speed of each; 0 draws it.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_set_speed(pxm_crowd *crowd, const pxm_id *ids, const double *speeds,
                                       size_t count);

/**
 * Sets the distances that walkers want from strangers.
 *
 * @param crowd The crowd.
 * @param ids The walkers to change, each at most once.
 * @param distances The new pxm_walker::distance of each; 0 draws it.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE
 *     or ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_set_distance(pxm_crowd *crowd, const pxm_id *ids,
                                          const double *distances, size_t count);

/**
 * Sets the sizes of walkers' bodies. Each call costs one pass over the crowd.
 *
 * @param crowd The crowd.
 * @param ids The walkers to change, each at most once.
 * @param radii The new pxm_walker_options::radius of each; 0 for an ordinary person.
 * @param count The number of ids.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_STALE,
 *     ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED if such a body could not be added there.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_set_radius(pxm_crowd *crowd, const pxm_id *ids, const double *radii,
                                        size_t count);

/**
 * Advances the crowd by a number of steps.
 *
 * A step costs time in proportion to the number of walkers. The first step in which somebody heads
 * for a place also finds the ways to it. If the call fails or is
 * cancelled, the steps already completed remain.
 *
 * @param crowd The crowd.
 * @param steps How many steps of pxm_crowd_options::step_seconds to take.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CANCELLED, ::PXM_ERROR_BUSY, or ::PXM_ERROR_CALLBACK from a rule.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_step(pxm_crowd *crowd, uint64_t steps, const pxm_progress *progress);

/**
 * Advances the crowd to a time, or until it is finished.
 *
 * It stops early if nobody is present and nobody is to come. Costs and failures are as in
 * pxm_crowd_step().
 *
 * @param crowd The crowd.
 * @param until_seconds The time to reach; the last step may end just past it. `INFINITY` stands for
 *     pxm_crowd_options::until_seconds. If that is infinite too, it runs until
 *     pxm_crowd_info::finished, and needs every source's flow to end.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CANCELLED, ::PXM_ERROR_BUSY, ::PXM_ERROR_CALLBACK from a rule, or
 *     ::PXM_ERROR_BLOCKED if nobody has come nearer to
 *     a goal for pxm_crowd_options::give_up_seconds, and no door, arrival or end of a wait is
 *     pending. pxm_last_error() then says who is stuck where.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_run(pxm_crowd *crowd, double until_seconds,
                                 const pxm_progress *progress);

/**
 * Gets the crowd's totals.
 *
 * @param crowd The crowd.
 * @param[out] info Receives the totals. Call pxm_crowd_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_info(const pxm_crowd *crowd, pxm_crowd_info *info);

/**
 * Gets the options with which the crowd was made, also after loading it from a checkpoint.
 *
 * @param crowd The crowd.
 * @param[out] options Receives the options. Call pxm_crowd_options_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_options(const pxm_crowd *crowd, pxm_crowd_options *options);

/**
 * Gets which doors are open.
 *
 * @param crowd The crowd.
 * @param[out] is_open Receives 1 for each open door and 0 for each closed one. Door 1 is at
 *     index 0.
 * @param capacity The length of `is_open`, at least pxm_crowd_info::door_count.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_doors(const pxm_crowd *crowd, uint8_t *is_open, size_t capacity);

/**
 * Gets the plan that the crowd was made with. pxm_crowd_get_floor() gives the others.
 *
 * @param crowd The crowd.
 * @param[out] plan Receives the plan. Release it with pxm_plan_destroy().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_plan(const pxm_crowd *crowd, pxm_plan **plan);

/**
 * Counts the walkers who are present.
 *
 * @param crowd The crowd, or null.
 * @return The number of walkers; 0 for null.
 * @since 1.0
 */
PXM_API size_t pxm_crowd_count(const pxm_crowd *crowd);

/**
 * Gets every walker's position. pxm_crowd_get_states() gives their ids too.
 *
 * @param crowd The crowd.
 * @param[out] positions Receives one point for each walker.
 * @param capacity The length of `positions`, at least pxm_crowd_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_positions(const pxm_crowd *crowd, pxm_point *positions,
                                           size_t capacity);

/**
 * Gets every walker's state.
 *
 * @param crowd The crowd.
 * @param[out] states Receives one state for each walker.
 * @param capacity The length of `states`, at least pxm_crowd_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_states(const pxm_crowd *crowd, pxm_walker_state *states,
                                        size_t capacity);

/**
 * Gets every walker's options, such as firmness, radius and floor, with the values in force in
 * place of the defaults.
 *
 * @param crowd The crowd.
 * @param[out] options Receives one for each walker. They need not be initialised.
 * @param options_size The size of one of them: `sizeof(pxm_walker_options)`.
 * @param capacity The length of `options`, at least pxm_crowd_count().
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_walker_options(const pxm_crowd *crowd, pxm_walker_options *options,
                                                size_t options_size, size_t capacity);

/**
 * Measures every walker's comfort now, as pxm_comfort_measure() does. It does not affect the run or
 * its means.
 *
 * @param crowd The crowd.
 * @param[out] personal Receives each walker's personal comfort, from 0 to 1. May be null.
 * @param[out] communication Receives each walker's communication comfort, from 0 to 1, or NaN with
 *     no companion present. May be null.
 * @param capacity The length of each array, at least pxm_crowd_count().
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_MEMORY.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_comfort(pxm_crowd *crowd, double *personal, double *communication,
                                         size_t capacity);

/**
 * Gets the journeys of those who have left, in the order of the steps in which they left.
 *
 * @param crowd The crowd.
 * @param[out] journeys Receives the journeys.
 * @param capacity The length of `journeys`, at least pxm_crowd_info::journeys.
 * @return ::PXM_OK, or ::PXM_ERROR_ARGUMENT, also if pxm_crowd_options::keep_journeys is 0.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_journeys(const pxm_crowd *crowd, pxm_journey *journeys,
                                          size_t capacity);

/**
 * Makes tracks from the frames recorded so far.
 *
 * A frame is recorded at the start of a step: frame 0 is at time 0, and the present moment is not
 * among them yet. The tracks have the walkers' ids and groups, and the extra columns `gender`,
 * `age_group`, `mask`, `mood` and `space_scale`. The last is pxm_walker_state::distance. With
 * several floors they also have `floor`, which holds its name, and `z`.
 *
 * @param crowd The crowd.
 * @param[out] tracks Receives the new tracks. Release them with pxm_tracks_destroy().
 * @return ::PXM_OK, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_ARGUMENT, also if
 *     pxm_crowd_options::record_steps is 0.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_get_tracks(const pxm_crowd *crowd, pxm_tracks **tracks);

/**
 * Discards the journeys and frames kept so far, so that a long run need not grow. The totals and
 * means stay.
 *
 * @param crowd The crowd.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_BUSY.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_clear_records(pxm_crowd *crowd);

/**
 * Computes a hash of the step count and of every walker's state, to check that two runs agree.
 *
 * @param crowd The crowd.
 * @param[out] hash Receives the hash.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_hash(const pxm_crowd *crowd, uint64_t *hash);

/**
 * Simulates the people of a recording, so that the model can be compared with what they really did.
 *
 * Each person enters at the time and position of their first sample, or as soon afterwards as there
 * is room, and leaves near their last sample. Apart from that, only their group is read. Everybody
 * is a calm adult who wants 1 m from strangers, with a desired speed drawn round 1.56 m/s, and
 * keeps to the shortest way. A first or last sample inside a wall is moved to the nearest floor,
 * with a warning in the result.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param plan The floor plan of the recording.
 * @param recorded The recording. It needs at least one sample, and all on one floor.
 * @param options The options, or null for the defaults. `comfort_steps`, `record_steps`,
 *     `keep_journeys` and `queue_weight` are ignored.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @param[out] simulated Receives new tracks with the recording's ids, groups and frame rate.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CANCELLED, or ::PXM_ERROR_BLOCKED if a first or last sample is 2 m or more from
 *     the floor, if the last cannot be reached from the first, or if people get stuck as in
 *     pxm_crowd_run().
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_replay(const pxm_host *host, pxm_plan *plan,
                                    const pxm_tracks *recorded, const pxm_crowd_options *options,
                                    const pxm_progress *progress, pxm_tracks **simulated);

/**
 * Writes a checkpoint of the crowd to a file, with its plan and everything it has recorded.
 *
 * @param crowd The crowd.
 * @param path The file to write.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_FILE.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_save(const pxm_crowd *crowd, const char *path);

/**
 * Writes the checkpoint of pxm_crowd_save() to memory.
 *
 * @param crowd The crowd.
 * @param[out] bytes Receives the checkpoint. Null, with a `capacity` of 0, asks only for its
 *     length.
 * @param capacity The size of `bytes`.
 * @param[out] length Receives the length of the checkpoint in bytes, also when `capacity` is too
 *     small.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, or ::PXM_ERROR_LIMIT past
 *     ::PXM_MAX_FILE_BYTES.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_to_bytes(const pxm_crowd *crowd, void *bytes, size_t capacity,
                                      size_t *length);

/**
 * Makes a crowd from a checkpoint file.
 *
 * The ways through the plan are not saved, so the first step works them out again.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param path The file that pxm_crowd_save() wrote.
 * @param[out] crowd Receives the new crowd.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_FILE
 *     or ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_load(const pxm_host *host, const char *path, pxm_crowd **crowd);

/**
 * Makes a crowd from a checkpoint in memory, as pxm_crowd_load() does from a file.
 *
 * @param host Allocator and threads for the new handle, or null for the defaults.
 * @param bytes The checkpoint.
 * @param length Its length in bytes.
 * @param[out] crowd Receives the new crowd.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_FORMAT.
 * @since 1.0
 */
PXM_API pxm_status pxm_crowd_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                        pxm_crowd **crowd);

#ifdef __cplusplus
}
#endif
#endif
