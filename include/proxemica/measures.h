/** @file
 * A planner's figures: counts over lines, density and passing time in areas, Fruin's levels of
 * service, contacts, and the time until people have left.
 *
 * A *meter* takes them from one moment after another, and keeps no trajectories. So they are the
 * same for a running crowd, for recorded tracks and for a simulator of your own. Here two strangers
 * walk side by side over a line:
 *
 * @code
 * #include <math.h>
 * #include <proxemica/measures.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_meter *meter = NULL;
 *     const pxm_point line[2] = {{5, -2}, {5, 2}};
 *     pxm_line_reading count;
 *     pxm_line_reading_init(&count, sizeof count);
 *     pxm_meter_info info;
 *     pxm_meter_info_init(&info, sizeof info);
 *
 *     int failed = pxm_meter_create(NULL, NULL, &meter) ||
 *                  pxm_meter_add_line(meter, NAN, line, NULL);
 *     for (int frame = 0; frame < 50 && !failed; frame++) {
 *         const double seconds = 0.2 * frame;
 *         const pxm_sighting people[2] = {{.id = 1, .position = {seconds, 0}},
 *                                         {.id = 2, .position = {seconds, 0.9}}};
 *         failed = pxm_meter_observe(meter, seconds, 0.2, people, 2, NULL);
 *     }
 *     failed = failed || pxm_meter_get_line(meter, 0, &count) || pxm_meter_get_info(meter, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("%d crossed, %.0f s of contact each\n", (int)count.people, info.contact_seconds);
 *     pxm_meter_destroy(meter);
 *     return failed;
 * }
 * @endcode
 *
 * Give a meter its plans, lines and areas before it observes anybody. Lines and areas are each
 * numbered from 0. A *floor* is a crowd's number for it, or a value of the tracks' column `floor`.
 * NaN stands for the only floor, and is refused once there prove to be several.
 */
#ifndef PROXEMICA_MEASURES_H
#define PROXEMICA_MEASURES_H

#include <proxemica/crowd.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Running sums over the people that it is shown. Only one thread at a time may use it. */
typedef struct pxm_meter pxm_meter;

/** Fruin's scales. Each gives the square metres a person from which the levels A to E hold. */
enum pxm_fruin_scale {
    /** For walking: 3.25, 2.32, 1.39, 0.93 and 0.46. */
    PXM_FRUIN_WALKWAY = 0,
    /** For stairs: 1.86, 1.39, 0.93, 0.65 and 0.37. */
    PXM_FRUIN_STAIRS = 1,
    /** For waiting: 1.21, 0.93, 0.65, 0.28 and 0.19. */
    PXM_FRUIN_QUEUE = 2
};

/** How a meter measures. */
typedef struct pxm_meter_options {
    /** The size of this struct in bytes. Set by pxm_meter_options_init(). */
    uint32_t size;
    /** Must be zero. */
    uint32_t reserved;
    /** Somebody is in contact while a stranger is within this many metres, from 0.1 to 10, on the
     * same floor and with no wall between. Default: 1.5. */
    double contact_distance;
    /** Each person's level of service is rated once in this many seconds, from 0.01 to 3600.
     * Default: 1. */
    double rating_seconds;
} pxm_meter_options;

/** Somebody at one moment, for pxm_meter_observe(). */
typedef struct pxm_sighting {
    /** Who it is: any number that stays the same. */
    int64_t id;
    /** Where they are. */
    pxm_point position;
    /** Their height, from any fixed level. Somebody who climbs more steeply than 1 in 3 is rated as
     * on stairs. */
    double z;
    /** Their floor. */
    double floor;
    /** Those with the same number other than 0 are companions. */
    int64_t group;
} pxm_sighting;

/** What somebody met with at one moment. */
typedef struct pxm_exposure {
    /** The square metres within 2 m of them that are nearer to them than to anybody else, and not
     * behind a wall. NaN at a moment that was not rated. */
    float space;
    /** The ::pxm_fruin_scale that holds there: that of the last area they are in, or else for
     * stairs or a walkway. */
    uint8_t scale;
    /** The level of that space on that scale: 0 for A, up to 5 for F. 0 if it was not rated. */
    uint8_t level;
    /** 1 if they are in contact with a stranger. */
    uint8_t is_in_contact;
    /** Always zero. */
    uint8_t reserved;
} pxm_exposure;

/** A meter's figures for everybody. A mean is NaN while there is nothing to average. */
typedef struct pxm_meter_info {
    /** The size of this struct in bytes. Set by pxm_meter_info_init(). */
    uint32_t size;
    /** Always zero. */
    uint32_t reserved;
    /** How many different people it has seen. */
    uint64_t people;
    /** The mean time that a person was in contact. */
    double contact_seconds;
    /** The longest time that anybody was. */
    double longest_contact_seconds;
    /** The time on the clock by which half of those people had left; NaN if so many have not left
     * yet. At the end of tracks, everybody has. */
    double left_50_seconds;
    /** The same for 95% of them. */
    double left_95_seconds;
    /** The same for all of them. */
    double left_100_seconds;
    /** The seconds that people spent on walkways at each of the levels A to F, added over all. */
    double walkway_seconds[6];
    /** The same on stairs. */
    double stairs_seconds[6];
    /** The same in areas for waiting. */
    double queue_seconds[6];
} pxm_meter_info;

/** One person's figures, from pxm_meter_get_people(). */
typedef struct pxm_person_reading {
    /** Who it is. */
    int64_t id;
    /** For how long they were seen. */
    double seconds;
    /** For how long of that they were in contact. */
    double contact_seconds;
} pxm_person_reading;

/** Who has crossed a line. A crossing that is taken back within 2 s does not count. */
typedef struct pxm_line_reading {
    /** The size of this struct in bytes. Set by pxm_line_reading_init(). */
    uint32_t size;
    /** Always zero. */
    uint32_t reserved;
    /** How many different people have. */
    uint64_t people;
    /** The crossings from left to right, for somebody who looks from its first end to its second.
     */
    uint64_t rightward;
    /** The crossings the other way. */
    uint64_t leftward;
    /** Crossings a second, from the first to the last of them. NaN with fewer than two moments. */
    double flow;
    /** The most crossings in any 60 s, divided by 60. */
    double peak_flow;
} pxm_line_reading;

/**
 * What it was like in an area, from the first moment at which the meter saw anybody to the last. A
 * mean is NaN while there is nothing to average.
 */
typedef struct pxm_area_reading {
    /** The size of this struct in bytes. Set by pxm_area_reading_init(). */
    uint32_t size;
    /** Always zero. */
    uint32_t reserved;
    /** How many different people were in it. */
    uint64_t people;
    /** How often somebody was seen to step in and out again, on whichever side. */
    uint64_t passes;
    /** Its square metres, less what the floor's plan has as walls. */
    double square_metres;
    /** The mean number of people on each of those. */
    double density;
    /** The highest such number. */
    double peak_density;
    /** The mean speed in it, in m/s: the way that all walked there, over the time that they took.
     */
    double speed;
    /** The mean time of a pass. */
    double passing_seconds;
    /** For how long its density was at each of the levels A to F of its scale. */
    double level_seconds[6];
} pxm_area_reading;

/**
 * Fills a ::pxm_meter_options with the defaults.
 *
 * @param[out] options The struct to initialise.
 * @param size `sizeof(pxm_meter_options)`.
 * @since 1.1
 */
PXM_API void pxm_meter_options_init(pxm_meter_options *options, size_t size);

/**
 * Prepares a ::pxm_meter_info for pxm_meter_get_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_meter_info)`.
 * @since 1.1
 */
PXM_API void pxm_meter_info_init(pxm_meter_info *info, size_t size);

/**
 * Prepares a ::pxm_line_reading for pxm_meter_get_line() to fill.
 *
 * @param[out] reading The struct to initialise.
 * @param size `sizeof(pxm_line_reading)`.
 * @since 1.1
 */
PXM_API void pxm_line_reading_init(pxm_line_reading *reading, size_t size);

/**
 * Prepares a ::pxm_area_reading for pxm_meter_get_area() to fill.
 *
 * @param[out] reading The struct to initialise.
 * @param size `sizeof(pxm_area_reading)`.
 * @since 1.1
 */
PXM_API void pxm_area_reading_init(pxm_area_reading *reading, size_t size);

/**
 * Makes a meter. Its memory grows with the number of different people, and not with time.
 *
 * @param host Allocator for the new handle, or null for the default.
 * @param options The options, or null for the defaults.
 * @param[out] meter Receives the new meter.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_MEMORY.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_create(const pxm_host *host, const pxm_meter_options *options,
                                    pxm_meter **meter);

/**
 * Releases a meter.
 *
 * @param meter The meter, or null to do nothing.
 * @since 1.1
 */
PXM_API void pxm_meter_destroy(pxm_meter *meter);

/**
 * Tells a meter of a floor's walls. They part contacts, and take space from people and areas.
 *
 * @param meter The meter.
 * @param floor The floor, or NaN for the only one.
 * @param plan Its plan.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_add_plan(pxm_meter *meter, double floor, pxm_plan *plan);

/**
 * Adds a line over which people are counted. A crowd's walkers vanish just before their exit, so
 * lay it at least half a metre before that.
 *
 * @param meter The meter.
 * @param floor Its floor, or NaN for the only one.
 * @param line Its two ends.
 * @param[out] number Receives the number of the line. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_add_line(pxm_meter *meter, double floor, const pxm_point line[2],
                                      uint32_t *number);

/**
 * Adds an area in which density, speed and passing time are measured.
 *
 * @param meter The meter.
 * @param floor Its floor, or NaN for the only one.
 * @param area What it covers.
 * @param scale The ::pxm_fruin_scale on which it, and everybody in it, is rated.
 * @param[out] number Receives the number of the area. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_add_area(pxm_meter *meter, double floor, pxm_plan *area,
                                      uint32_t scale, uint32_t *number);

/**
 * Shows a meter everybody who is there at one moment.
 *
 * @param meter The meter.
 * @param seconds The time, which must be later than the one before.
 * @param duration The seconds that this moment stands for: the time from one to the next.
 * @param people Everybody, each once, in any order.
 * @param count How many there are.
 * @param[out] exposures Receives what each of them met with. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY or ::PXM_ERROR_LIMIT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_observe(pxm_meter *meter, double seconds, double duration,
                                     const pxm_sighting *people, size_t count,
                                     pxm_exposure *exposures);

/**
 * Shows a meter every frame of some tracks, with their groups and their columns `floor` and `z`.
 * If the call fails or is cancelled, the frames already seen remain.
 *
 * @param meter The meter.
 * @param tracks The tracks.
 * @param[out] exposures Receives one for each sample, in the order of pxm_tracks_get_samples(). May
 * be null.
 * @param capacity The length of `exposures`, at least pxm_tracks_info::sample_count.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 * ::PXM_ERROR_CANCELLED.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_observe_tracks(pxm_meter *meter, const pxm_tracks *tracks,
                                            pxm_exposure *exposures, size_t capacity,
                                            const pxm_progress *progress);

/**
 * As pxm_crowd_run(), and shows a meter the crowd at the start of each step.
 *
 * The meter gets the plans of the crowd's floors. It is no part of a checkpoint.
 *
 * @param crowd The crowd.
 * @param until_seconds The time to reach, or `INFINITY`.
 * @param meter The meter, or null for none.
 * @param progress A callback that watches the call and may cancel it, or null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CANCELLED, ::PXM_ERROR_CALLBACK, ::PXM_ERROR_BUSY, or ::PXM_ERROR_BLOCKED if
 *     people are stuck.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_run_with_meter(pxm_crowd *crowd, double until_seconds,
                                            pxm_meter *meter, const pxm_progress *progress);

/**
 * Gets the figures for everybody.
 *
 * @param meter The meter.
 * @param[out] info Receives the figures. Call pxm_meter_info_init() on it first.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT or ::PXM_ERROR_MEMORY.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_get_info(const pxm_meter *meter, pxm_meter_info *info);

/**
 * Gets each person's figures, in the order in which they were first seen.
 *
 * @param meter The meter.
 * @param[out] people Receives one for each.
 * @param capacity The length of `people`, at least pxm_meter_info::people.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_get_people(const pxm_meter *meter, pxm_person_reading *people,
                                        size_t capacity);

/**
 * Gets the counts of a line.
 *
 * @param meter The meter.
 * @param number The number of the line.
 * @param[out] reading Receives the counts. Call pxm_line_reading_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_get_line(const pxm_meter *meter, uint32_t number,
                                      pxm_line_reading *reading);

/**
 * Gets the figures of an area.
 *
 * @param meter The meter.
 * @param number The number of the area.
 * @param[out] reading Receives the figures. Call pxm_area_reading_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_meter_get_area(const pxm_meter *meter, uint32_t number,
                                      pxm_area_reading *reading);

#ifdef __cplusplus
}
#endif
#endif
