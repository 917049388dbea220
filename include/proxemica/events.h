/** @file
 * What happened in a crowd's last step, so that a host need not compare everybody's state.
 *
 * @code
 * #include <proxemica/events.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     pxm_plan *plan = NULL;
 *     pxm_crowd *crowd = NULL;
 *     pxm_walker walker = {.position = {1, 2}};
 *     pxm_leg way_out = {0};
 *     pxm_crowd_options options;
 *     pxm_crowd_options_init(&options, sizeof options);
 *     options.keep_events = 1;
 *
 *     int failed = pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", &plan) ||
 *                  pxm_crowd_create(NULL, plan, NULL, NULL, &options, &crowd) ||
 *                  pxm_crowd_add_place(crowd, &(pxm_point){19, 2}, 1, 0.5, &way_out.place) ||
 *                  pxm_crowd_add_route(crowd, &way_out, 1, &walker.route) ||
 *                  pxm_crowd_add(crowd, &walker, 1, NULL);
 *     while (!failed && pxm_crowd_count(crowd) > 0) {
 *         pxm_event events[4]; // a walker has at most four in a step
 *         size_t count = 4;
 *         failed = pxm_crowd_step(crowd, 1, NULL) || pxm_crowd_get_events(crowd, events, &count);
 *         for (size_t i = 0; !failed && i < count; i++)
 *             if (events[i].kind == PXM_EVENT_LEFT)
 *                 printf("gone after %.1f s\n", events[i].seconds);
 *     }
 *     pxm_crowd_destroy(crowd);
 *     pxm_plan_destroy(plan);
 *     return failed;
 * }
 * @endcode
 */
#ifndef PROXEMICA_EVENTS_H
#define PROXEMICA_EVENTS_H

#include <proxemica/crowd.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What happened to a walker. Later versions may add kinds; skip those that you do not know. */
enum pxm_event_kind {
    /** It came into the crowd. One who was added between two steps is reported by the second. */
    PXM_EVENT_ENTERED = 0,
    /** It reached a place on its route, or the platform of its vehicle. */
    PXM_EVENT_ARRIVED = 1,
    /** Its turn at a desk ended, or it is through a gate. */
    PXM_EVENT_SERVED = 2,
    /** It reached the end of its route, and is gone. One whom the host removes has no event. */
    PXM_EVENT_LEFT = 3,
    /** Its ::pxm_activity is not what it was after the step before. */
    PXM_EVENT_CHANGED_ACTIVITY = 4,
    /** Nor is its agent type or state, in a crowd with rules. */
    PXM_EVENT_CHANGED_STATE = 5
};

/** Something that happened to a walker. A field that its kind does not use is 0. */
typedef struct pxm_event {
    /** The walker. */
    pxm_id id;
    /** Where it was when that was noticed, at the start or the end of the step. */
    pxm_point position;
    /** When it happened. A change is dated at the end of the step. */
    double seconds;
    /** A ::pxm_event_kind. */
    uint32_t kind;
    /** The floor of `position`. */
    uint32_t floor;
    /** The place of its source, or at which it arrived, was served or left. */
    uint32_t place;
    /** Zero. */
    uint32_t reserved;
    /** Its agent type before a change of state. */
    int32_t type_before;
    /** Its agent type after a change of state. */
    int32_t type_after;
    /** Its activity or state before a change. */
    int32_t before;
    /** Its activity or state after a change, and its activity as it entered. */
    int32_t after;
} pxm_event;

/**
 * Gets the events of the last step. Those of one walker are in the order in which they happened.
 *
 * Each step replaces them, so take one step at a time to get all. If the array is too small, only
 * the count is written, and the call still succeeds.
 *
 * @param crowd The crowd.
 * @param[out] events Receives the events.
 * @param[in,out] count The length of `events` on entry; the number of events on return.
 * @return ::PXM_OK, or ::PXM_ERROR_ARGUMENT, also if pxm_crowd_options::keep_events is 0.
 * @since 1.1
 */
PXM_API pxm_status pxm_crowd_get_events(const pxm_crowd *crowd, pxm_event *events, size_t *count);

#ifdef __cplusplus
}
#endif
#endif
