/* A walker's way through the stages of its route. */
#include "crowd/internal.h"

/* Getting this much nearer than ever is progress. */
static const double PROGRESS_METRES = 0.25;
/* After a setback of this much, as when a door shuts, progress counts from there. */
static const double SETBACK_METRES = 2;

void pxmi_set_off(pxmi_walker *walker)
{
    walker->best = INFINITY;
    walker->stalled = 0;
    walker->settling = PXMI_SETTLED;
    walker->activity = walker->route ? PXM_ACTIVITY_WALKING : PXM_ACTIVITY_WAITING;
    walker->resumes = walker->route ? 0 : INFINITY;
    walker->person.way = (pxm_point){0, 0};
    walker->remaining = 0;
}

uint64_t pxmi_stage_key(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_purpose purpose,
                        bool is_shared)
{
    const uint64_t who = is_shared && walker->group ? (uint64_t)walker->group << 32 : walker->id;
    return pxmi_random(pxmi_key(crowd->options.seed, who, purpose), walker->stages);
}

static uint32_t draw_leg(const pxm_crowd *crowd, const pxmi_walker *walker, uint32_t first)
{
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    const uint32_t end = pxmi_next_stage(route, first);
    double rest = 0;
    for (uint32_t leg = first; leg < end; leg++)
        rest += route->terms[leg].given.share;
    rest *= pxmi_unit(pxmi_stage_key(crowd, walker, PXMI_FOR_SHARE, true));
    uint32_t drawn = first;
    for (uint32_t leg = first; leg < end && rest >= 0; leg++) {
        drawn = route->terms[leg].given.share > 0 ? leg : drawn;
        rest -= route->terms[leg].given.share;
    }
    return drawn;
}

static void begin_stage(const pxm_crowd *crowd, pxmi_walker *walker, uint32_t first)
{
    walker->stages++;
    walker->leg = first;
    if (walker->route && pxmi_terms_of(crowd, walker)->pick == PXMI_BY_SHARE)
        walker->leg = draw_leg(crowd, walker, first);
    walker->due = -1;
    walker->earlier_delay = walker->delay;
    walker->field = walker->target = walker->lane = 0;
    walker->course = (pxmi_course){.triangle = walker->course.triangle};
    walker->resolve = PXMI_MUST_CHOOSE;
    walker->halting = PXMI_NOT_HALTED;
    walker->phase = PXMI_APPROACHING;
    walker->changes = walker->is_standing = 0;
    walker->thinks_at = walker->lane_thinks_at = 0;
    pxmi_set_off(walker);
}

void pxmi_begin_route(const pxm_crowd *crowd, pxmi_walker *walker)
{
    walker->laps = 0;
    begin_stage(crowd, walker, 0);
}

void pxmi_resume_route(const pxm_crowd *crowd, pxmi_walker *walker, uint32_t leg, uint32_t laps)
{
    walker->laps = laps;
    begin_stage(crowd, walker, pxmi_stage_start(pxmi_route_of(crowd, walker->route), leg));
    if (pxmi_terms_of(crowd, walker)->pick == PXMI_BY_SHARE)
        walker->leg = leg;
}

bool pxmi_may_arrive(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const pxmi_use *use = pxmi_use_of(crowd, walker);
    return !use->service && walker->phase != PXMI_IN_LINE && !pxmi_has_old_field(crowd, walker) &&
           (!use->capacity || walker->phase == PXMI_HAS_TURN);
}

static void arrive(pxm_crowd *crowd, pxmi_walker *walker, const pxmi_move_plan *plan)
{
    const pxm_leg *leg = pxmi_leg_of(crowd, walker);
    const double seconds = pxmi_now(crowd) + plan->arrives * crowd->options.step_seconds;
    const bool is_vehicle = pxmi_use_of(crowd, walker)->vehicle;
    pxmi_count_arrival(crowd, leg->place);
    if (!is_vehicle || walker->phase == PXMI_APPROACHING) {
        walker->delay = seconds - walker->due;
        pxmi_tell(crowd, walker,
                  (pxm_event){.seconds = seconds, .kind = PXM_EVENT_ARRIVED, .place = leg->place});
    }
    walker->halting = PXMI_NOT_HALTED;
    walker->activity = PXM_ACTIVITY_WAITING;
    walker->settling = plan->remaining > 0 ? PXMI_JUST_IN : PXMI_LOOKING;
    walker->stalled = 0;
    const double drawn = pxmi_draw_duration(&pxmi_terms_of(crowd, walker)->given.wait,
                                            pxmi_stage_key(crowd, walker, PXMI_FOR_DURATION, true));
    walker->resumes = fmax(seconds + leg->wait_seconds + drawn, leg->wait_until);
    if (is_vehicle)
        pxmi_reach_vehicle(crowd, walker, seconds);
}

/* The first leg of the stage that comes next, or the route's count. */
static uint32_t go_on(const pxmi_route *route, pxmi_walker *walker)
{
    uint32_t first = pxmi_stage_start(route, walker->leg);
    const pxm_leg_options *given = &route->terms[first].given;
    if (given->repeats != PXM_REPEAT_FOR_EVER && walker->laps >= (uint32_t)given->repeats) {
        walker->laps = given->repeats ? 0 : walker->laps;
        return pxmi_next_stage(route, first);
    }
    walker->laps++;
    for (uint32_t stage = 1; stage < given->repeated_stages; stage++)
        first = pxmi_stage_start(route, first - 1);
    return first;
}

bool pxmi_note_progress(pxmi_walker *walker, const pxmi_move_plan *plan)
{
    const bool gains =
        (plan->remaining < walker->best - PROGRESS_METRES) & pxmi_is_under_way(walker);
    const double bests[] = {walker->best, plan->remaining}, stalls[] = {walker->stalled, 0};
    /* No branch, since it could not be predicted. */
    walker->best = bests[gains | (plan->remaining > walker->best + SETBACK_METRES)];
    walker->stalled = stalls[gains];
    return gains;
}

bool pxmi_may_go_on(const pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_move_plan *plan)
{
    return plan->arrives >= 0 || pxmi_has_turns(crowd) ||
           (walker->activity == PXM_ACTIVITY_WAITING &&
            pxmi_is_due(walker->resumes, pxmi_now(crowd) + crowd->options.step_seconds));
}

void pxmi_follow_route(pxm_crowd *crowd, pxmi_walker *walker, const pxmi_move_plan *plan)
{
    const double now = pxmi_now(crowd), seconds = now + crowd->options.step_seconds;
    if (plan->arrives >= 0) {
        arrive(crowd, walker, plan);
        crowd->totals.last_progress = seconds;
    }
    if (pxmi_has_turns(crowd) && pxmi_has_old_field(crowd, walker)) {
        walker->field = 0;
        walker->course = (pxmi_course){.triangle = walker->course.triangle};
    } else if (walker->settling == PXMI_RETURNING) {
        walker->settling = PXMI_JUST_IN;
    }
    if (walker->activity != PXM_ACTIVITY_WAITING || !pxmi_is_due(walker->resumes, seconds))
        return;
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    if (pxmi_use_of(crowd, walker)->service)
        pxmi_tell(crowd, walker,
                  (pxm_event){.seconds = fmax(walker->resumes, now),
                              .kind = PXM_EVENT_SERVED,
                              .place = pxmi_leg_of(crowd, walker)->place});
    const uint32_t next = go_on(route, walker);
    crowd->totals.last_progress = seconds;
    if (pxmi_use_of(crowd, walker)->capacity && !walker->vacated)
        walker->vacated = pxmi_leg_of(crowd, walker)->place;
    if (next < route->count)
        begin_stage(crowd, walker, next);
    else
        pxmi_end_journey(crowd, walker, fmax(walker->resumes, now));
}
