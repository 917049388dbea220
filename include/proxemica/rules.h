/** @file
 * Fields and rules that act on a crowd: fear that spreads, guides, leaders.
 *
 * A crowd has a field engine of its own, whose agents are its walkers. You build its model with the
 * calls of sca.h, and it takes part in each step of the crowd. Here somebody hears a siren and
 * leaves:
 *
 * @code
 * #include <proxemica/rules.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *room = NULL;
 *     pxm_crowd *crowd = NULL;
 *     pxm_sca *rules = NULL;
 *     const pxm_point door = {10, 2};
 *     const pxm_walker guest = {.position = {2, 2}};
 *     pxm_leg out = {0};
 *     pxm_crowd_info info;
 *     pxm_field_source siren;
 *     pxm_trigger alarm;
 *     pxm_crowd_info_init(&info, sizeof info);
 *     pxm_field_source_init(&siren, sizeof siren);
 *     siren.position = (pxm_point){5, 3};
 *     siren.intensity = 20;
 *     siren.from_seconds = 30;
 *     pxm_trigger_init(&alarm, sizeof alarm);
 *     alarm.field = 0;
 *     alarm.mood = PXM_MOOD_SCARED;
 *     alarm.route = 1;
 *
 *     const int failed =
 *         pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))", &room) ||
 *         pxm_crowd_create(NULL, room, NULL, NULL, NULL, &crowd) ||
 *         pxm_crowd_add_place(crowd, &door, 1, 0.5, &out.place) ||
 *         pxm_crowd_add_route(crowd, &out, 1, NULL) ||
 *         pxm_crowd_add(crowd, &guest, 1, NULL) ||
 *         pxm_crowd_get_rules(crowd, &rules) ||
 *         pxm_sca_add_type(rules, 1, NULL) ||
 *         pxm_sca_add_field(rules, NULL, NULL) || // falls by 1 a metre
 *         pxm_sca_add_trigger(rules, &alarm) ||
 *         pxm_crowd_add_field_source(crowd, &siren, NULL) ||
 *         pxm_crowd_run(crowd, 100, NULL) ||
 *         pxm_crowd_get_info(crowd, &info);
 *     if (failed)
 *         fprintf(stderr, "%s\n", pxm_last_error());
 *     else
 *         printf("the room is empty after %.0f s\n", info.seconds);
 *     pxm_sca_destroy(rules);
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(room);
 *     return failed;
 * }
 * @endcode
 *
 * All that sca.h says of fields and rules holds, but for what follows from open space and time:
 *
 * - **Fields** go round walls by the shortest way, through open doors and over stairs. Shut doors
 *   and gates stop them, and they take no lifts. With ::PXM_METRIC_SIGHT they go only in straight
 *   lines. With pxm_field::passes_walls nothing stops them, ceilings included, and the distance
 *   includes the height. The metrics of edges and hops are refused.
 * - **Probabilities** of triggers and reactions are for one second, whatever the step; 1 means at
 *   once. That of a transport is a factor on the walker's speed.
 * - **Triggers and reactions** can also change speed, distance, firmness and route. A change of
 * mood or mask changes what follows from it, as in pxm_crowd_change(). They are decided at the
 * start of a step and take effect at its end, and do not keep a walker from moving in it.
 * - **A transport** applies while the walker perceives its field, and with ::PXM_HEADING_DOWN while
 *   the intensity is above `low`. The first that applies sets the walker's way, and the walking
 *   model does the rest. Upwards, the walker takes the best way to the source, without lifts or
 *   gates, and stops at `high`, in the band, or behind others who have. Where several sources add
 *   up, with a callback, and downwards, it follows the slope of the field around it.
 * - **Routes** rest while a transport applies, and then go on with the stage that was reached.
 *   Somebody with no way to the source keeps to the route. Somebody who flees a field while walking
 *   a route, or while a later transport leads them to a source, keeps to both and so skirts it. If
 *   a fixed source bars the route, they wait at its edge. A wait in a place runs on while they
 * flee.
 * - Transports do not move those who are steered, delayed, in a lift, or have their turn at a
 *   service. Companions each follow the rules alone.
 *
 * The crowd's checkpoints and hash include the rules. A crowd without a type pays nothing for them.
 */
#ifndef PROXEMICA_RULES_H
#define PROXEMICA_RULES_H

#include <proxemica/crowd.h>
#include <proxemica/sca.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A fixed source of a field in a crowd, such as a loudspeaker, an exhibit or a shop's door. */
typedef struct pxm_field_source {
    /** The size of this struct in bytes. Set by pxm_field_source_init(). */
    uint32_t size;
    /** The field that it emits. Default: 0, the first. */
    int32_t field;
    /** The floor that it is on: any but a lift. Default: 0. */
    uint32_t floor;
    /** A number from 0 that it sends with the field, for rules to test. Default: 0. */
    int32_t payload;
    /** Where it is. One on a wall is moved just far enough into the room for a body to fit.
     * Default: (0, 0). */
    pxm_point position;
    /** The intensity at that position: above 0, and at most 1e6. Default: 1. */
    double intensity;
    /** The time at which it begins to emit, from 0. Default: 0. */
    double from_seconds;
    /** The time at which it falls silent, not before `from_seconds`. Default: `INFINITY`. */
    double until_seconds;
} pxm_field_source;

/** The counts of one state, from pxm_crowd_get_state_info(). */
typedef struct pxm_state_info {
    /** The size of this struct in bytes. Set by pxm_state_info_init(). */
    uint32_t size;
    /** Always zero. */
    uint32_t reserved;
    /** The number of walkers who are in the state now. */
    uint64_t present;
    /** The number of times that a walker has come into it, or entered the crowd in it. */
    uint64_t entries;
    /** The number who were in it when they left at the end of their route. */
    uint64_t left;
    /** The time spent in it so far, summed over all walkers. */
    double person_seconds;
} pxm_state_info;

/**
 * Fills a ::pxm_field_source with the defaults.
 *
 * @param[out] source The struct to initialise.
 * @param size `sizeof(pxm_field_source)`.
 * @since 1.1
 */
PXM_API void pxm_field_source_init(pxm_field_source *source, size_t size);

/**
 * Prepares a ::pxm_state_info for pxm_crowd_get_state_info() to fill.
 *
 * @param[out] info The struct to initialise.
 * @param size `sizeof(pxm_state_info)`.
 * @since 1.1
 */
PXM_API void pxm_state_info_init(pxm_state_info *info, size_t size);

/**
 * Gets the crowd's field engine, whose model is empty at first.
 *
 * Its agents are the walkers, with their ids and in their order. They start in state 0 of type 0,
 * or in those of their ::pxm_source. It has no lattice, so these calls refuse it with
 * ::PXM_ERROR_ARGUMENT: pxm_sca_add_source() and pxm_sca_read_field(), whose counterparts are
 * below; pxm_sca_step(), pxm_sca_hash(), pxm_sca_save() and pxm_sca_to_bytes(), which the crowd's
 * own calls do; and pxm_sca_get_agents(). Its callbacks may read the crowd's walkers.
 *
 * @param crowd The crowd.
 * @param[out] rules Receives the engine itself, not a copy. It keeps the crowd alive until you
 *     release it with pxm_sca_destroy(). Only one thread at a time may use the two.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT or
 *     ::PXM_ERROR_BUSY.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_rules(pxm_crowd *crowd, pxm_sca **rules);

/**
 * Adds a fixed source of a field. pxm_sca_remove_source() removes it.
 *
 * @param crowd The crowd.
 * @param source The source. Its field must have been added.
 * @param[out] id Receives its id, which is never that of a walker. May be null.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_BUSY, ::PXM_ERROR_LIMIT
 *     past ::PXM_MAX_CROWD_FIELD_SOURCES, or ::PXM_ERROR_BLOCKED if it is outside the plan or
 * inside a wall, and its field does not pass walls.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_add_field_source(pxm_crowd *crowd, const pxm_field_source *source,
                                              pxm_id *id);

/**
 * Sets what the people of a ::pxm_source listen to, as pxm_sca_listen() does for single walkers. It
 * holds for those who are present, and for all who come later.
 *
 * @param crowd The crowd.
 * @param source The number that pxm_crowd_add_source() gave.
 * @param field The field.
 * @param listening A ::pxm_listening.
 * @param listed The ids of walkers, or of fixed sources of this field.
 * @param count The number of ids, at most ::PXM_MAX_SCA_LISTENED. It must be 0 for
 *     ::PXM_LISTEN_TO_ALL.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT, ::PXM_ERROR_BUSY,
 *     or ::PXM_ERROR_STALE if something on the list does not exist.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_let_source_listen(pxm_crowd *crowd, uint32_t source, int32_t field,
                                               uint32_t listening, const pxm_id *listed,
                                               size_t count);

/**
 * Gets the values of a field at some points, as it is now. It does not affect the run.
 *
 * It costs time for each source of the field, and for each that is in reach of a point. It may run
 * callbacks.
 *
 * @param crowd The crowd.
 * @param field The field.
 * @param source ::PXM_NOBODY for all sources combined, or the id of one walker or fixed source for
 *     its part alone.
 * @param floor The floor of the points: any but a lift.
 * @param points The points. Outside the plan there is only a field that passes walls.
 * @param count The number of points.
 * @param[out] values Receives the value at each.
 * @return ::PXM_OK, ::PXM_ERROR_ARGUMENT, ::PXM_ERROR_MEMORY, ::PXM_ERROR_LIMIT,
 *     ::PXM_ERROR_CALLBACK, ::PXM_ERROR_BUSY, or ::PXM_ERROR_STALE if `source` does not exist.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_read_field(pxm_crowd *crowd, int32_t field, pxm_id source,
                                        uint32_t floor, const pxm_point *points, size_t count,
                                        pxm_field_value *values);

/**
 * Gets the counts of a state. Recorded tracks have each walker's in the columns `type` and `state`.
 *
 * @param crowd The crowd.
 * @param type The agent type.
 * @param state The state of that type.
 * @param[out] info Receives the counts. Call pxm_state_info_init() on it first.
 * @return ::PXM_OK or ::PXM_ERROR_ARGUMENT.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_state_info(const pxm_crowd *crowd, int32_t type, int32_t state,
                                            pxm_state_info *info);

#ifdef __cplusplus
}
#endif
#endif
