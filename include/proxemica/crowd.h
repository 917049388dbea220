/** @file
 * The crowd simulator: people with goals, moods and companions in a floor plan.
 *
 * In each step a walker predicts where the others will be, scores the sites within reach by delay,
 * personal space lost and communication lost, and takes the best. Places, routes, doors and sources
 * are each numbered from 1 (the pointer for a new number may be null), and walkers get the ids 1,
 * 2, 3 as they enter. Bulk queries list walkers by id. Results depend on the seed, never on
 * threads. A crowd belongs to one thread at a time.
 */
#ifndef PROXEMICA_CROWD_H
#define PROXEMICA_CROWD_H

#include <proxemica/comfort.h>
#include <proxemica/hall.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Walkers in a floor plan. */
typedef struct pxm_crowd pxm_crowd;

/** Named sets of the walking parameters in ::pxm_crowd_options. */
enum pxm_preset {
    PXM_PRESET_MEASURED = 0, /**< Fitted to laboratory runs. The default. */
    PXM_PRESET_CAUTIOUS =
        1 /**< Wider bodies, longer gaps: a 1 m door passes under 1.33 people a second. */
};

/** What a walker is doing. */
enum pxm_activity {
    PXM_ACTIVITY_WALKING = 0, /**< On the way to a place. */
    PXM_ACTIVITY_DELAYED = 1, /**< Stands still until its start. */
    PXM_ACTIVITY_WAITING = 2, /**< At a place, or without a route. It moves in, and makes room. */
    PXM_ACTIVITY_SHUT_IN = 3, /**< Waits because closed doors bar every way. */
    PXM_ACTIVITY_STEERED = 4  /**< Follows pxm_crowd_steer(). */
};

/** How a crowd runs. The walking parameters default to ::PXM_PRESET_MEASURED. */
typedef struct pxm_crowd_options {
    uint32_t size;               /**< Set by pxm_crowd_options_init(). */
    uint32_t environment;        /**< A ::pxm_environment. Outdoor. */
    uint32_t comfort_steps;      /**< Steps between samples for the mean comforts; 0 for none. 5. */
    uint32_t record_steps;       /**< Steps between frames of the tracks; 0 for none. 0. */
    uint32_t keep_journeys;      /**< 1 keeps a ::pxm_journey for everybody who leaves. 0. */
    uint32_t reserved;           /**< Zero. */
    uint64_t seed;               /**< 0. */
    uint64_t memory_limit_bytes; /**< For the lattice, fields and records; 0 for none. 8 GiB. */
    double step_seconds;         /**< From 0.02 to 0.3. 0.2. */
    double cell_size;            /**< Of the lattice for routes, from 0.02 to 0.5 m. 0.1. */
    double give_up_seconds;      /**< pxm_crowd_run() fails after so long without progress. 120. */
    double body_radius;          /**< From 0.05 to 0.4 m. */
    double standing_gap;         /**< Metres left to the person ahead in a standing line. */
    double time_gap;             /**< Seconds kept to the person ahead, at a distance of 1 m. */
    double path_width;           /**< Somebody so many metres aside does not slow a walker. */
    double anticipation;         /**< Seconds for which the others' motion is foreseen. */
    double personal_weight;      /**< Of all personal space lost, where standing still costs 1. */
    double communication_weight; /**< Of a companion out of place. */
    double queue_weight;         /**< Of a second in a queue, against one of walking. */
} pxm_crowd_options;

/** One leg of a route: walk to a place, and perhaps wait there. */
typedef struct pxm_leg {
    uint32_t place;          /**< From pxm_crowd_add_place(). */
    uint32_t is_alternative; /**< 1 offers this instead of the leg before: the quickest is taken. */
    double wait_seconds;     /**< After arriving. May be infinite. */
    double wait_until;       /**< And at least until this time. */
} pxm_leg;

/** Somebody to be added. All zeros after the position is a lone walker who waits there. */
typedef struct pxm_walker {
    pxm_point position; /**< Metres. */
    double speed;       /**< Desired, 0.01 to 4 m/s; 0 draws it by age and gender. */
    double distance;    /**< Wanted from strangers, up to 10 m and raised to 0.3; 0 draws it. */
    double start_delay; /**< Seconds of standing still. */
    pxm_tuple tuple;    /**< `moving` is not read. */
    int32_t group;      /**< Above 0 for companions. Sources number their groups below 0. */
    uint32_t route;     /**< From pxm_crowd_add_route(), or 0 for none. */
    uint32_t reserved;  /**< Zero. */
} pxm_walker;

/** One line of a source's timetable. */
typedef struct pxm_arrival {
    double seconds; /**< When. */
    uint64_t count; /**< How many people. */
} pxm_arrival;

/** Where people come from. Those who find no room enter as soon as there is some. */
typedef struct pxm_source {
    uint32_t size;                /**< Set by pxm_source_init(). */
    uint32_t place;               /**< People appear at random within it. */
    uint32_t route;               /**< Theirs, or 0 for none. */
    uint32_t at_random;           /**< 1 lets the flow come at random times, 0 evenly. 0. */
    double flow;                  /**< People a second, besides the timetable. 0. */
    double from_seconds;          /**< When the flow begins. 0. */
    double until_seconds;         /**< When it ends. Never. */
    double group_size_weights[6]; /**< Weights of parties of 1, 2 and so on. All alone. */
    double speeds[2];             /**< Drawn evenly between these; zeros draw by age and gender. */
    double start_delays[2];       /**< Drawn evenly between these. Zeros. */
    double distance;              /**< As in ::pxm_walker. 0. */
} pxm_source;

/** A walker now. */
typedef struct pxm_walker_state {
    pxm_id id;              /**< From 1. */
    pxm_point position;     /**< Metres. */
    pxm_point velocity;     /**< In the last step. */
    double heading;         /**< Radians counter-clockwise from x. */
    double speed;           /**< Desired. */
    double distance;        /**< Wanted from those around. The personal space's scale, in metres. */
    double journey_seconds; /**< Since entering. */
    double delay_seconds;   /**< Lost so far against walking freely along the route. */
    pxm_tuple tuple;        /**< Who it is. */
    int32_t group;          /**< 0 for a lone walker. */
    uint32_t route;         /**< 0 for none. */
    uint32_t place;         /**< Where it is going or waiting, or 0. */
    uint32_t source;        /**< 0 if the host added it. */
    uint32_t activity;      /**< A ::pxm_activity. */
} pxm_walker_state;

/** A finished journey. */
typedef struct pxm_journey {
    pxm_id id;                    /**< The walker's. */
    pxm_point position;           /**< Where it left. */
    double entered_seconds;       /**< Time of entering. */
    double left_seconds;          /**< Time of leaving. */
    double delay_seconds;         /**< Lost against walking freely. Waits are no delay. */
    double personal_comfort;      /**< Mean of its samples, or NaN. */
    double communication_comfort; /**< Mean of its samples with a companion, or NaN. */
    pxm_tuple tuple;              /**< Who it was. */
    int32_t group;                /**< 0 for a lone walker. */
    uint32_t source;              /**< 0 if the host added it. */
    uint32_t place;               /**< The last of its route. */
} pxm_journey;

/** A crowd's totals. A mean of nothing is NaN. */
typedef struct pxm_crowd_info {
    uint32_t size;                /**< Set by pxm_crowd_info_init(). */
    uint32_t finished;            /**< 1 if nobody is still to come, or ever to leave. */
    uint32_t place_count;         /**< Places added. */
    uint32_t route_count;         /**< Routes added. */
    uint32_t door_count;          /**< Doors added. */
    uint32_t source_count;        /**< Sources added. */
    uint64_t steps;               /**< Steps taken. */
    uint64_t present;             /**< Walkers now. */
    uint64_t entered;             /**< Walkers ever. */
    uint64_t left;                /**< Those who reached the end of their route. */
    uint64_t held_back;           /**< Due at a source, and not yet in. */
    uint64_t journeys;            /**< Kept for pxm_crowd_get_journeys(). */
    double seconds;               /**< The time. */
    double journey_seconds;       /**< Mean over those who left. */
    double delay_seconds;         /**< Mean over those who left. */
    double held_back_seconds;     /**< Spent due but not yet in: mean over all who were due. */
    double personal_comfort;      /**< Mean over all samples. */
    double communication_comfort; /**< Mean over the samples with a companion. */
} pxm_crowd_info;

/** Fills `options`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_crowd_options_init(pxm_crowd_options *options, size_t size);

/** Sets the walking parameters of `options` to a ::pxm_preset. @since 1.0 */
PXM_API pxm_status pxm_crowd_options_preset(pxm_crowd_options *options, uint32_t preset);

/** Fills `source`, of `size` bytes, with the defaults. @since 1.0 */
PXM_API void pxm_source_init(pxm_source *source, size_t size);

/** Prepares `info`, of `size` bytes. @since 1.0 */
PXM_API void pxm_crowd_info_init(pxm_crowd_info *info, size_t size);

/** Makes an empty crowd. `hall`, and the options and spaces number 0 of `comfort`, are copied; null
 * means the default. It takes 9 bytes a cell, and 4 more for each place that people are heading
 * for. @since 1.0 */
PXM_API pxm_status pxm_crowd_create(const pxm_host *host, pxm_plan *plan, const pxm_hall *hall,
                                    const pxm_comfort *comfort, const pxm_crowd_options *options,
                                    pxm_crowd **crowd);

/** Lets go of a crowd. @since 1.0 */
PXM_API void pxm_crowd_destroy(pxm_crowd *crowd);

/** Adds an exit, a way-point, a place to wait or one to appear in: all within `radius` of one
 * point, of the line between two, or of the polygon of more. Coordinates are rounded to
 * centimetres. A place with no walkable ground is ::PXM_ERROR_BLOCKED. @since 1.0 */
PXM_API pxm_status pxm_crowd_add_place(pxm_crowd *crowd, const pxm_point *points, size_t count,
                                       double radius, uint32_t *place);

/** Adds a route. Walkers leave the crowd after its last leg. @since 1.0 */
PXM_API pxm_status pxm_crowd_add_route(pxm_crowd *crowd, const pxm_leg *legs, size_t count,
                                       uint32_t *route);

/** Adds an open door: a line that is a wall while it is closed. @since 1.0 */
PXM_API pxm_status pxm_crowd_add_door(pxm_crowd *crowd, const pxm_point line[2], uint32_t *door);

/** Opens or closes a door at a time, or now if that is past. Routes are then found anew.
 * @since 1.0 */
PXM_API pxm_status pxm_crowd_set_door(pxm_crowd *crowd, uint32_t door, uint32_t is_open,
                                      double seconds);

/** Adds a source of people drawn from `mix`, which may be null, and lets in those who are due
 * already.  @since 1.0 */
PXM_API pxm_status pxm_crowd_add_source(pxm_crowd *crowd, const pxm_source *source,
                                        const pxm_mix *mix, const pxm_arrival *timetable,
                                        size_t count, uint32_t *number);

/** Ends a source now: nobody more enters by it. @since 1.0 */
PXM_API pxm_status pxm_crowd_stop_source(pxm_crowd *crowd, uint32_t source);

/** Adds walkers, all or none, and writes their ids to `ids` unless it is null. A position in a wall
 * or in somebody else, or a route that cannot be walked even with all doors open, is
 * ::PXM_ERROR_BLOCKED. A call costs one pass over the crowd. @since 1.0 */
PXM_API pxm_status pxm_crowd_add(pxm_crowd *crowd, const pxm_walker *walkers, size_t count,
                                 pxm_id *ids);

/** Removes walkers, all or none. They count as no journey. @since 1.0 */
PXM_API pxm_status pxm_crowd_remove(pxm_crowd *crowd, const pxm_id *ids, size_t count);

/** Starts walkers on a route, or on none, all or none of them. It ends steering. @since 1.0 */
PXM_API pxm_status pxm_crowd_redirect(pxm_crowd *crowd, const pxm_id *ids, size_t count,
                                      uint32_t route);

/** Takes walkers off their routes. From now on they keep to these velocities, of up to 4 m/s, as
 * far as walls and bodies allow. @since 1.0 */
PXM_API pxm_status pxm_crowd_steer(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *velocities,
                                   size_t count);

/** Puts walkers at `positions`, all at once, with the checks of pxm_crowd_add(). @since 1.0 */
PXM_API pxm_status pxm_crowd_place(pxm_crowd *crowd, const pxm_id *ids, const pxm_point *positions,
                                   size_t count);

/** Gives walkers new tuples, all or none. A drawn distance keeps its rank among the new kind; the
 * speed stays. @since 1.0 */
PXM_API pxm_status pxm_crowd_change(pxm_crowd *crowd, const pxm_id *ids, const pxm_tuple *tuples,
                                    size_t count);

/** Takes `steps` steps, each at a cost in proportion to the walkers. The first step towards a place
 * also costs a pass over the lattice. On failure the whole steps taken so far stand. @since 1.0 */
PXM_API pxm_status pxm_crowd_step(pxm_crowd *crowd, uint64_t steps, const pxm_progress *progress);

/** Steps until the time is `until_seconds` or just past it, or until nobody is present or to come.
 * For infinity it steps until the crowd is finished, so every source must end. If nobody gets
 * anywhere any more, it stops with ::PXM_ERROR_BLOCKED and a message that says who is stuck where.
 * @since 1.0 */
PXM_API pxm_status pxm_crowd_run(pxm_crowd *crowd, double until_seconds,
                                 const pxm_progress *progress);

/** Tells the totals. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_info(const pxm_crowd *crowd, pxm_crowd_info *info);

/** Tells the options, as they were given or saved. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_options(const pxm_crowd *crowd, pxm_crowd_options *options);

/** Writes 1 for each open door and 0 for each closed one, from door 1. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_doors(const pxm_crowd *crowd, uint8_t *is_open, size_t capacity);

/** Gives the floor plan, for the caller to destroy. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_plan(const pxm_crowd *crowd, pxm_plan **plan);

/** How many walkers there are; 0 for a null handle. @since 1.0 */
PXM_API size_t pxm_crowd_count(const pxm_crowd *crowd);

/** Writes every walker's position. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_positions(const pxm_crowd *crowd, pxm_point *positions,
                                           size_t capacity);

/** Writes every walker's state. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_states(const pxm_crowd *crowd, pxm_walker_state *states,
                                        size_t capacity);

/** Measures every walker's comfort exactly. Either array may be null. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_comfort(pxm_crowd *crowd, double *personal, double *communication,
                                         size_t capacity);

/** Writes the journeys that were kept, in order of leaving. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_journeys(const pxm_crowd *crowd, pxm_journey *journeys,
                                          size_t capacity);

/** Makes tracks of the frames recorded before now, with groups and the further columns `gender`,
 * `age_group`, `mask`, `mood` and `space_scale`. Frame 0 is at time 0. @since 1.0 */
PXM_API pxm_status pxm_crowd_get_tracks(const pxm_crowd *crowd, pxm_tracks **tracks);

/** Forgets the journeys and frames kept so far, so that a long run does not grow. @since 1.0 */
PXM_API pxm_status pxm_crowd_clear_records(pxm_crowd *crowd);

/** Writes a hash of the step number and of every walker's state. @since 1.0 */
PXM_API pxm_status pxm_crowd_hash(const pxm_crowd *crowd, uint64_t *hash);

/** Simulates a recorded run. Each person enters at the time and place of their first sample, or as
 * soon after as there is room, and leaves near their last; only the groups are read besides.
 * Everybody is an adult who wants 1 m. The result has the recording's ids and clock. @since 1.0 */
PXM_API pxm_status pxm_crowd_replay(const pxm_host *host, pxm_plan *plan,
                                    const pxm_tracks *recorded, const pxm_crowd_options *options,
                                    const pxm_progress *progress, pxm_tracks **simulated);

/** Writes a checkpoint of the crowd, with what it has recorded. A failure leaves an old file whole.
 * @since 1.0 */
PXM_API pxm_status pxm_crowd_save(const pxm_crowd *crowd, const char *path);

/** As pxm_crowd_save(), into memory. @since 1.0 */
PXM_API pxm_status pxm_crowd_to_bytes(const pxm_crowd *crowd, void *bytes, size_t capacity,
                                      size_t *length);

/** Makes a crowd that goes on exactly as the saved one would have. A cut or altered file is
 * ::PXM_ERROR_FORMAT. @since 1.0 */
PXM_API pxm_status pxm_crowd_load(const pxm_host *host, const char *path, pxm_crowd **crowd);

/** As pxm_crowd_load(), from memory. @since 1.0 */
PXM_API pxm_status pxm_crowd_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                        pxm_crowd **crowd);

#ifdef __cplusplus
}
#endif
#endif
