/* Gives each walker the field and the course that it follows, and reckons its delay. */
#include "crowd/internal.h"

/* Once in this many seconds a walker looks along all of its line of sight; in the open a third as
 * often. */
static const double LOOKING_SECONDS = 2;
/* In the open, where its way hardly turns, it takes its bearing only this often. */
static const double OPEN_SECONDS = 1;

void pxmi_forget_courses(pxm_crowd *crowd)
{
    for (pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++) {
        w->field = 0;
        w->course = (pxmi_course){0};
        w->resolve = PXMI_MIN(w->resolve, PXMI_DOORS_MOVED);
    }
    pxmi_free(&crowd->handle.heap, crowd->jams);
    crowd->jams = NULL;
    crowd->lacks_lines = true;
}

pxm_status pxmi_know_ways(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction)
{
    bool has_renewed;
    const pxmi_moment now = {crowd->totals.steps, crowd->options.step_seconds};
    PXMI_TRY(pxmi_renew_ways(&crowd->ground, now, pacer != NULL, pacer, fraction, &has_renewed));
    if (has_renewed)
        pxmi_forget_courses(crowd);
    return pxmi_prepare_ways(&crowd->ground, pacer ? pacer : &(pxmi_pacer){0}, fraction);
}

static uint32_t parts_at(const pxm_crowd *crowd, uint32_t place)
{
    const pxmi_service *service = pxmi_service_at(crowd, place);
    const pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, place);
    return service ? pxmi_parts_of(service) : vehicle ? vehicle->door_count + 1 : 1;
}

/* The legs that the walker may still take in its stage. */
static uint32_t open_legs(const pxm_crowd *crowd, const pxmi_walker *walker, uint32_t *end)
{
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    const bool is_drawn = pxmi_terms_of(crowd, walker)->pick == PXMI_BY_SHARE;
    *end = is_drawn ? walker->leg + 1 : pxmi_next_stage(route, walker->leg);
    return is_drawn ? walker->leg : pxmi_stage_start(route, walker->leg);
}

static pxm_status need_field(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place,
                             bool minds_doors)
{
    const pxmi_field_key key = pxmi_key_for(crowd, place, pxmi_build_of(walker), minds_doors);
    return pxmi_need_field(&crowd->ground, &key, &(uint32_t){0});
}

/* For each place of the stage: its field now, and that with all doors open, for the delay. */
static pxm_status need_stage(pxm_crowd *crowd, const pxmi_walker *walker)
{
    const double spacing = pxmi_spacing_for(crowd, walker->person.radius);
    uint32_t end;
    const uint32_t first = open_legs(crowd, walker, &end);
    for (uint32_t leg = first; leg < end; leg++) {
        const uint32_t place = pxmi_route_of(crowd, walker->route)->legs[leg].place;
        if (end > first + 1)
            PXMI_TRY(pxmi_prepare_queue(crowd, place));
        for (uint32_t part = 1; part < parts_at(crowd, place); part++)
            PXMI_TRY(pxmi_prepare_goal(&crowd->ground, place + part, spacing));
        for (uint32_t part = 0; part < pxmi_ends_at(crowd, place); part++)
            PXMI_TRY(need_field(crowd, walker, place + part, false));
        PXMI_TRY(need_field(crowd, walker, place, true));
    }
    if (walker->vacated)
        PXMI_TRY(pxmi_prepare_goal(&crowd->ground, walker->vacated, spacing));
    return need_field(crowd, walker, pxmi_target_of(crowd, walker), true);
}

static bool are_alike(const pxmi_walker *a, const pxmi_walker *b)
{
    return a->route == b->route && a->leg == b->leg && a->person.radius == b->person.radius &&
           a->is_step_free == b->is_step_free && a->target == b->target && a->vacated == b->vacated;
}

pxm_status pxmi_prepare_courses(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction)
{
    pxmi_ground *ground = &crowd->ground;
    PXMI_TRY(pxmi_know_ways(crowd, pacer, fraction));
    PXMI_TRY(pxmi_take_census(crowd));
    /* All that are followed are kept before any new one can take their slots. */
    pxmi_begin_needs(ground);
    uint32_t any = 0;
    for (uint32_t home = 0, before = 0; home < crowd->count; before = crowd->notes[home++]) {
        const uint32_t field = crowd->notes[home] & ~PXMI_LACKS_FIELDS;
        if (crowd->notes[home] != before && field)
            pxmi_note_followed(ground, field - 1);
        any |= crowd->notes[home];
    }
    const pxmi_walker *last = NULL;
    for (uint32_t home = 0; (any & PXMI_LACKS_FIELDS) && home < crowd->count; home++) {
        pxmi_walker *w = crowd->walkers + home;
        if (!(crowd->notes[home] & PXMI_LACKS_FIELDS))
            continue;
        if (!last || !are_alike(w, last))
            PXMI_TRY(need_stage(crowd, w));
        last = w;
        if (!w->field) {
            const pxmi_field_key key =
                pxmi_key_for(crowd, pxmi_target_of(crowd, w), pxmi_build_of(w), true);
            w->field = pxmi_find_field(ground, &key)->slot + 1;
            pxmi_note_followed(ground, w->field - 1);
        }
    }
    PXMI_TRY(pxmi_reserve_fields(ground, PXMI_MOST_NEW_WAYS + 1));
    if (!crowd->jams)
        PXMI_NEW(&crowd->handle.heap, crowd->jams, pxmi_neck_count(ground));
    return pxmi_load_fields(ground, pacer, fraction);
}

static const pxmi_field *open_field(const pxm_crowd *crowd, const pxmi_walker *walker,
                                    uint32_t place)
{
    const pxmi_field_key key = pxmi_key_for(crowd, place, pxmi_build_of(walker), false);
    return pxmi_find_field(&crowd->ground, &key);
}

void pxmi_set_due(const pxm_crowd *crowd, pxmi_walker *walker, double seconds)
{
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    uint32_t end;
    const uint32_t first = open_legs(crowd, walker, &end);
    const pxmi_traveller who = {pxmi_next_footing(crowd, walker), .speed = walker->speed};
    /* The nearest in a straight line goes first, since it mostly rules out the rest. */
    uint32_t nearest = first;
    double least = INFINITY;
    for (uint32_t leg = first; leg < end && end > first + 1; leg++) {
        const double metres =
            pxmi_metres_from(open_field(crowd, walker, route->legs[leg].place)->goal, who.at.point);
        nearest = metres < least ? leg : nearest;
        least = fmin(least, metres);
    }
    double cost = INFINITY, best_seconds = 0;
    for (uint32_t i = 0; i < end - first; i++) {
        const uint32_t place = route->legs[first + (nearest - first + i) % (end - first)].place;
        for (uint32_t part = 0; part < pxmi_ends_at(crowd, place); part++) {
            const pxmi_field *field = open_field(crowd, walker, place + part);
            if (cost < INFINITY &&
                pxmi_least_cost(&crowd->ground) * pxmi_metres_from(field->goal, who.at.point) >=
                    cost)
                continue;
            pxmi_itinerary way;
            pxmi_survey(&crowd->ground, field, &(pxmi_course){0}, who, &way);
            best_seconds = way.cost < cost ? way.seconds : best_seconds;
            cost = fmin(cost, way.cost);
        }
    }
    walker->due = fmax(seconds + best_seconds - walker->delay, 0);
}

void pxmi_keep_bearing(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan)
{
    const float gone =
        (float)(pxmi_dot(walker->person.velocity, walker->bearing) * crowd->options.step_seconds);
    walker->person.way = walker->bearing;
    plan->remaining = walker->remaining = PXMI_MAX(walker->remaining - gone, 1e-3F);
    plan->to_halt = walker->to_halt -= gone;
}

static bool is_its_turn(const pxm_crowd *crowd, const pxmi_walker *walker, double seconds)
{
    const uint32_t decisions = (uint32_t)(seconds / PXMI_USUAL_STEP + 0.5);
    const uint32_t turn = (uint32_t)(crowd->totals.steps + walker->id);
    return (crowd->decision_steps == 1 ? turn % decisions
                                       : turn % (decisions * crowd->decision_steps)) == 0;
}

bool pxmi_may_keep_bearing(const pxm_crowd *crowd, const pxmi_walker *walker, bool decides)
{
    return walker->remaining > 0 &&
           (!decides || (walker->is_in_the_open && walker->course.heading != PXMI_UNPLANNED &&
                         !is_its_turn(crowd, walker, OPEN_SECONDS)));
}

void pxmi_orient(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan)
{
    walker->remaining = 0;
    if (pxmi_is_in_lift(crowd, walker)) {
        plan->remaining = (float)fmax(walker->best, 1);
        return;
    }
    const pxmi_bearing bearing =
        pxmi_follow(&crowd->ground, pxmi_field_of(crowd, walker), &walker->course,
                    (pxmi_traveller){pxmi_where(walker), walker->speed, walker->person.company},
                    walker->is_in_the_open ? is_its_turn(crowd, walker, 3 * LOOKING_SECONDS)
                                           : is_its_turn(crowd, walker, LOOKING_SECONDS));
    walker->person.way = walker->bearing = bearing.way;
    if (bearing.remaining < INFINITY && !walker->target && !walker->lane)
        walker->remaining = (float)bearing.remaining;
    walker->to_halt = (float)bearing.to_halt;
    walker->is_in_the_open = bearing.is_in_the_open;
    plan->remaining = (float)bearing.remaining;
    plan->to_halt = (float)bearing.to_halt;
    if (pxmi_is_under_way(walker)) {
        const bool has_way = bearing.remaining < INFINITY;
        walker->activity =
            has_way && !walker->course.is_shut ? PXM_ACTIVITY_WALKING : PXM_ACTIVITY_SHUT_IN;
        const double now = pxmi_now(crowd) + (1 - plan->wish.share) * crowd->options.step_seconds;
        if (!walker->target || !pxmi_use_of(crowd, walker)->vehicle)
            walker->delay = has_way ? now + bearing.seconds - walker->due
                                    : walker->delay + crowd->options.step_seconds;
    }
    if (walker->freshness)
        walker->person.facing = pxmi_unit_or(walker->person.way, walker->person.facing);
}

static const pxmi_field *borrow(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place)
{
    const pxmi_field_key key = pxmi_key_for(crowd, place, pxmi_build_of(walker), true);
    return pxmi_borrow_field(&crowd->ground, &key);
}

double pxmi_way_to(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place, double *metres)
{
    pxmi_itinerary way;
    pxmi_survey(&crowd->ground, borrow(crowd, walker, place),
                &(pxmi_course){.triangle = walker->course.triangle},
                (pxmi_traveller){pxmi_where(walker), .speed = walker->speed}, &way);
    *metres = way.metres;
    return way.cost;
}

bool pxmi_is_barred(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place)
{
    return crowd->ground.obstacle_count > 0 &&
           pxmi_way_to(crowd, walker, place, &(double){0}) >= PXMI_SHUT;
}

void pxmi_retarget(pxm_crowd *crowd, uint32_t slot, uint32_t leg, uint32_t target)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const uint32_t before = pxmi_target_of(crowd, walker);
    walker->leg = leg;
    walker->target = target;
    walker->remaining = 0;
    if (pxmi_target_of(crowd, walker) == before)
        return;
    const pxmi_bearing bearing = pxmi_follow(
        &crowd->ground, borrow(crowd, walker, pxmi_target_of(crowd, walker)),
        &(pxmi_course){.triangle = walker->course.triangle},
        (pxmi_traveller){pxmi_where(walker), walker->speed, walker->person.company}, false);
    walker->person.way = bearing.way;
    walker->activity = PXM_ACTIVITY_WALKING;
    walker->best = pxmi_plan_at(crowd, slot)->to_halt = INFINITY;
    pxmi_plan_at(crowd, slot)->remaining = (float)bearing.remaining;
    if (walker->freshness)
        walker->person.facing = pxmi_unit_or(walker->person.way, walker->person.facing);
}
