/* Many steps, and telling when a run is over or cannot finish. */
#include "crowd/internal.h"

#include <inttypes.h>

enum {
    MOST_NAMED = 5
};

static bool has_business(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return walker->route && walker->resumes < INFINITY &&
           !pxmi_route_of(crowd, walker->route)->is_endless;
}

bool pxmi_is_finished(const pxm_crowd *crowd)
{
    for (const pxmi_source *s = crowd->sources; s < crowd->sources + crowd->source_count; s++)
        if (pxmi_held_back(s) > 0 || pxmi_has_more_due(s, pxmi_now(crowd)))
            return false;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (has_business(crowd, pxmi_walker_at(crowd, slot)))
            return false;
    return !pxmi_rules_may_stir(crowd);
}

/* Whether something that may yet free the stuck is still to happen. */
static bool awaits_something(const pxm_crowd *crowd)
{
    for (const pxmi_source *s = crowd->sources; s < crowd->sources + crowd->source_count; s++)
        if (pxmi_held_back(s) < PXMI_COUNT(s->given.group_size_weights) &&
            pxmi_has_more_due(s, pxmi_now(crowd)))
            return true;
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        if (w->activity == PXM_ACTIVITY_DELAYED ||
            (w->activity == PXM_ACTIVITY_WAITING && w->route && w->resumes < INFINITY))
            return true;
    for (uint32_t v = 0; v < crowd->vehicle_count; v++) {
        const pxmi_vehicle *vehicle = &crowd->vehicles[v];
        if (vehicle->state.is_there ? vehicle->takes_people
                                    : vehicle->state.calls < vehicle->call_count)
            return true;
    }
    return crowd->door_time_count > 0 || pxmi_rules_may_stir(crowd);
}

/* Those who wait for a lift make no progress while it is away. */
static double patience_of(const pxm_crowd *crowd)
{
    double longest = 0;
    for (uint32_t c = 0; c < crowd->car_count; c++) {
        const pxmi_shaft *shaft = &crowd->ground.floors[crowd->cars[c].floor].shaft;
        longest = fmax(longest, pxmi_round_trip_seconds(shaft));
    }
    return crowd->options.give_up_seconds + longest;
}

static bool has_gates(const pxm_crowd *crowd)
{
    for (uint32_t s = 0; s < crowd->service_count; s++)
        if (crowd->services[s].first_door)
            return true;
    return false;
}

pxm_status pxmi_check_progress(const pxm_crowd *crowd, const char *const *names)
{
    const double now = pxmi_now(crowd);
    if (now - crowd->totals.last_progress < patience_of(crowd) || awaits_something(crowd))
        return PXM_OK;
    char list[600] = "", id[24];
    uint64_t stuck = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *w = pxmi_walker_at(crowd, slot);
        if (has_business(crowd, w) && stuck++ < MOST_NAMED) {
            pxmi_format(id, sizeof id, "%" PRIu64, w->id);
            pxmi_format(list + strlen(list), sizeof list - strlen(list),
                        "%s %.20s at (%.1f, %.1f)%.30s%s", stuck > 1 ? "," : ": id",
                        names ? names[w->id - 1] : id, w->person.position.x, w->person.position.y,
                        PXMI_ON_FLOOR(&crowd->ground, w->floor),
                        w->activity == PXM_ACTIVITY_SHUT_IN
                            ? (crowd->ground.obstacle_count ? " behind obstacles or doors"
                                                            : " behind closed doors")
                            : "");
        }
    }
    const uint64_t held_back = pxmi_all_held_back(crowd);
    if (stuck > MOST_NAMED)
        pxmi_format(list + strlen(list), sizeof list - strlen(list), " and %" PRIu64 " more",
                    stuck - MOST_NAMED);
    bool is_any_shut_in = false;
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        is_any_shut_in |= w->activity == PXM_ACTIVITY_SHUT_IN;
    if (is_any_shut_in && has_gates(crowd))
        pxmi_format(
            list + strlen(list), sizeof list - strlen(list), "%s",
            "; gates pass only those who have them on their route, and one-way gates only one way");
    bool does_any_flee = false;
    for (uint32_t slot = 0; slot < crowd->count && crowd->rules; slot++)
        does_any_flee |=
            pxmi_walker_at(crowd, slot)->route && pxmi_is_swayed(&crowd->rules->roles[slot]);
    if (does_any_flee)
        pxmi_format(list + strlen(list), sizeof list - strlen(list), "%s",
                    "; a field that they flee may be in their way");
    if (held_back > 0)
        pxmi_format(list + strlen(list), sizeof list - strlen(list),
                    "; %" PRIu64 " find no room to enter", held_back);
    return PXMI_FAIL(
        PXM_ERROR_BLOCKED,
        "the run cannot finish: nobody has got anywhere from %.0f to %.0f s, and %" PRIu64
        " %s stuck%s",
        crowd->totals.last_progress, now, stuck, stuck == 1 ? "is" : "are", list);
}

static pxm_status take_steps(pxm_crowd *crowd, uint64_t steps, const pxm_progress *progress)
{
    pxmi_pacer pacer = {.progress = progress};
    for (uint64_t step = 0; step < steps; step++)
        PXMI_TRY(pxmi_crowd_step(crowd, &pacer, (double)step / (double)steps));
    return pxmi_pace(&pacer, 0, 1);
}

static pxm_status run_until(pxm_crowd *crowd, double until, pxm_meter *meter,
                            const pxm_progress *progress)
{
    pxmi_pacer pacer = {.progress = progress};
    const double start = pxmi_now(crowd);
    double fraction = 0;
    while (!pxmi_is_due(until, pxmi_now(crowd))) {
        if (!pxmi_is_finished(crowd))
            PXMI_TRY(pxmi_check_progress(crowd, NULL));
        else if (until == INFINITY || crowd->count == 0)
            break;
        if (meter)
            PXMI_TRY(pxmi_feed_meter(crowd, meter));
        PXMI_TRY(pxmi_crowd_step(crowd, &pacer, fraction));
        const double done = until < INFINITY
                                ? (pxmi_now(crowd) - start) / (until - start)
                                : (double)crowd->totals.left / ((double)crowd->totals.entered + 1);
        fraction = PXMI_CLAMP(done, fraction, 0.999);
    }
    return pxmi_pace(&pacer, 0, 1);
}

pxm_status pxm_crowd_step(pxm_crowd *crowd, uint64_t steps, const pxm_progress *progress)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    pxmi_crowd_enter(crowd);
    return pxmi_crowd_leave(crowd, take_steps(crowd, steps, progress));
}

pxm_status pxm_crowd_run_with_meter(pxm_crowd *crowd, double until_seconds, pxm_meter *meter,
                                    const pxm_progress *progress)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    until_seconds = until_seconds == INFINITY ? crowd->options.until_seconds : until_seconds;
    if (until_seconds != INFINITY)
        PXMI_RANGE("until_seconds", until_seconds, 0, PXMI_MAX_SECONDS);
    for (uint32_t s = 0; s < crowd->source_count && until_seconds == INFINITY; s++)
        PXMI_REQUIRE(crowd->sources[s].given.flow == 0 ||
                         crowd->sources[s].given.until_seconds < INFINITY,
                     "source %u never ends, so the run needs a time at which to stop", s + 1);
    pxmi_crowd_enter(crowd);
    if (meter)
        pxmi_handle_retain(&meter->handle);
    const pxm_status status = run_until(crowd, until_seconds, meter, progress);
    if (meter)
        pxmi_call_roll(crowd, meter);
    pxm_meter_destroy(meter);
    return pxmi_crowd_leave(crowd, status);
}

pxm_status pxm_crowd_run(pxm_crowd *crowd, double until_seconds, const pxm_progress *progress)
{
    return pxm_crowd_run_with_meter(crowd, until_seconds, NULL, progress);
}
