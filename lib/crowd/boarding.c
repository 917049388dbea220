/* A vehicle's call: people gather beside its doors, others get off, and then they get on. */
#include "crowd/internal.h"

/* People go to the doors this many seconds before they open. */
static const double GATHERING_SECONDS = 8;
/* Boarding starts this many seconds after the last got off, and may last at least so many. */
static const double CLEARING_SECONDS = 1, LEAST_BOARDING_SECONDS = 5;
/* Nobody waits within this many metres to the side of a door, up to so many out from it. */
static const double APRON_SIDE = 0.25, APRON_DEPTH = 4;
/* They gather round a point this many metres to its side and out from it. */
static const double FLANK = 0.6;
/* Those who get off first make for a point this many metres out, for at most so many seconds. That
 * takes them past those who wait, and not through them. */
static const double STEPPING_OUT = 3, LONGEST_STEPPING_OUT = 3;
/* Somebody who has waited this many seconds longer counts as a metre nearer to the door. */
static const double SECONDS_A_METRE = 60;
enum {
    MOST_CALLED_A_METRE = 3
};

static double width_of(const pxmi_vehicle_door *door)
{
    return pxmi_distance(door->line.from, door->line.to);
}

bool pxmi_fits_door(const pxm_crowd *crowd, const pxmi_vehicle_door *door, double radius)
{
    return width_of(door) >= 2 * pxmi_spacing_for(crowd, radius);
}

static double seconds_a_person(const pxmi_vehicle *vehicle, const pxmi_vehicle_door *door)
{
    return 1 / (vehicle->given.door_flow * width_of(door));
}

/* Steps are no finer than a door's rate, so what is left of the last one counts. */
static void use_door(const pxm_crowd *crowd, const pxmi_vehicle *vehicle, pxmi_vehicle_door *door,
                     uint64_t count)
{
    door->ready_at = fmax(door->ready_at, pxmi_now(crowd) - crowd->options.step_seconds) +
                     (double)count * seconds_a_person(vehicle, door);
}

bool pxmi_draw_way_off(const pxm_crowd *crowd, const pxmi_vehicle *vehicle, double spacing,
                       uint64_t key, pxm_point *point)
{
    const uint32_t first = pxmi_below(key, vehicle->door_count);
    for (uint32_t d = 0; d < vehicle->door_count && vehicle->state.is_there; d++) {
        const pxmi_vehicle_door *door = &vehicle->doors[(first + d) % vehicle->door_count];
        if (!pxmi_is_due(door->ready_at, pxmi_now(crowd)))
            continue;
        const pxm_point along = pxmi_direction_of(door->line);
        const double aside =
            fmax(width_of(door) - 2 * spacing, 0) * (pxmi_unit(pxmi_mix(key)) - 0.5);
        const double out = spacing + 0.01 + 0.15 * pxmi_unit(pxmi_random(key, 1));
        *point =
            pxmi_plus(pxmi_middle_of(door->line),
                      pxmi_plus(pxmi_scaled(along, aside), pxmi_scaled(pxmi_left_of(along), out)));
        return true;
    }
    return false;
}

void pxmi_note_alighting(pxm_crowd *crowd, pxmi_vehicle *vehicle, pxm_point point, uint64_t count)
{
    pxmi_vehicle_door *nearest = vehicle->doors;
    for (pxmi_vehicle_door *door = nearest; door < vehicle->doors + vehicle->door_count; door++)
        if (pxmi_distance_to(door->line, point) < pxmi_distance_to(nearest->line, point))
            nearest = door;
    use_door(crowd, vehicle, nearest, count);
    vehicle->state.alighted += count;
    vehicle->state.last_alighted = pxmi_now(crowd);
    const pxm_point out = pxmi_scaled(pxmi_left_of(pxmi_direction_of(nearest->line)), STEPPING_OUT);
    for (pxmi_walker *w = crowd->walkers + crowd->count - count; w < crowd->walkers + crowd->count;
         w++) {
        w->spot = pxmi_plus(w->person.position, out);
        w->settling = w->activity == PXM_ACTIVITY_WALKING ? PXMI_STEPPING_OUT : PXMI_SETTLED;
    }
}

void pxmi_wish_to_step_out(const pxm_crowd *crowd, pxmi_walker *walker)
{
    const pxm_point offset = pxmi_minus(walker->spot, walker->person.position);
    const double metres = pxmi_length(offset), urge = 2 * metres / STEPPING_OUT;
    if (metres < STEPPING_OUT / 3 || pxmi_now(crowd) > walker->entered + LONGEST_STEPPING_OUT ||
        !pxmi_is_clear(&crowd->ground, pxmi_field_of(crowd, walker), &walker->course,
                       pxmi_where(walker), walker->spot)) {
        walker->settling = PXMI_SETTLED;
        return;
    }
    walker->person.way = pxmi_unit_or(
        pxmi_plus(pxmi_scaled(offset, 2 * urge / metres), walker->person.way), walker->person.way);
}

/* Of the call that is on, or the next; infinite after the last. */
static double opens_at(const pxmi_vehicle *vehicle)
{
    if (vehicle->state.is_there)
        return vehicle->state.opened_at;
    return vehicle->state.calls < vehicle->call_count ? vehicle->calls[vehicle->state.calls].seconds
                                                      : INFINITY;
}

/* While a vehicle is to come, somebody who waits for it keeps the run going. */
static void wait_on_platform(const pxmi_vehicle *vehicle, pxmi_walker *walker)
{
    walker->activity = PXM_ACTIVITY_WAITING;
    walker->phase = PXMI_APPROACHING;
    walker->halting = PXMI_NOT_HALTED;
    walker->stalled = 0;
    walker->resumes = opens_at(vehicle) < INFINITY ? 4 * PXMI_MAX_SECONDS : INFINITY;
}

void pxmi_reach_vehicle(pxm_crowd *crowd, pxmi_walker *walker, double seconds)
{
    pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, pxmi_leg_of(crowd, walker)->place);
    if (walker->phase == PXMI_APPROACHING) {
        walker->joined_at = seconds;
        wait_on_platform(vehicle, walker);
        return;
    }
    walker->resumes = seconds;
    vehicle->state.room -= vehicle->state.room > 0;
    vehicle->state.boarded++;
    vehicle->state.wait_sum += seconds - walker->joined_at;
}

static bool lets_people_off(const pxm_crowd *crowd, const pxmi_vehicle *vehicle)
{
    for (const pxmi_source *s = crowd->sources; s < crowd->sources + crowd->source_count; s++)
        if (s->given.place == vehicle->first_place && pxmi_kept_out(crowd, s) > 0)
            return true;
    return false;
}

static void keep_timetable(pxm_crowd *crowd, pxmi_vehicle *vehicle)
{
    pxmi_vehicle_state *s = &vehicle->state;
    const double now = pxmi_now(crowd);
    vehicle->has_just_left = false;
    if (!s->is_there && pxmi_is_due(opens_at(vehicle), now)) {
        s->room = vehicle->given.capacity - vehicle->calls[s->calls++].count;
        s->is_there = true;
        s->opened_at = crowd->totals.last_progress = now;
    }
    vehicle->takes_people =
        s->is_there && !lets_people_off(crowd, vehicle) &&
        (s->last_alighted < s->opened_at || pxmi_is_due(s->last_alighted + CLEARING_SECONDS, now));
    if (vehicle->takes_people && pxmi_is_due(s->opened_at + vehicle->given.dwell_seconds, now) &&
        (s->last_alighted < s->opened_at ||
         pxmi_is_due(s->last_alighted + LEAST_BOARDING_SECONDS, now))) {
        s->is_there = vehicle->takes_people = false;
        vehicle->has_just_left = true;
        crowd->totals.last_progress = now;
    }
    vehicle->called = 0;
    for (pxmi_vehicle_door *door = vehicle->doors; door < vehicle->doors + vehicle->door_count;
         door++) {
        door->gathered = door->called = 0;
        door->next = PXMI_NONE;
    }
}

/* Those for whom it had no room or time lose the time until the next. */
static void leave_behind(pxm_crowd *crowd, pxmi_vehicle *vehicle, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    vehicle->state.left_behind++;
    if (opens_at(vehicle) < INFINITY)
        walker->delay +=
            fmax(opens_at(vehicle) - fmax(vehicle->state.opened_at, walker->joined_at), 0);
    pxmi_retarget(crowd, slot, walker->leg, 0);
    wait_on_platform(vehicle, walker);
    walker->settling = PXMI_RETURNING;
}

/* Among alternatives with the same platform or not, the first to leave is taken. */
static void choose_vehicle(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    uint32_t best = walker->leg;
    double soonest = INFINITY;
    for (uint32_t leg = pxmi_stage_start(route, walker->leg); leg < route->count; leg++) {
        const pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, route->legs[leg].place);
        const double walk =
            pxmi_way_to(crowd, walker, vehicle->first_place, &(double){0}) / walker->speed;
        uint64_t call = vehicle->state.calls - vehicle->state.is_there;
        while (call < vehicle->call_count &&
               vehicle->calls[call].seconds + vehicle->given.dwell_seconds < pxmi_now(crowd) + walk)
            call++;
        if (call < vehicle->call_count && vehicle->calls[call].seconds < soonest) {
            soonest = vehicle->calls[call].seconds;
            best = leg;
        }
    }
    walker->lane_thinks_at = INFINITY;
    if (best == walker->leg)
        return;
    pxmi_set_off(walker);
    pxmi_retarget(crowd, slot, best, 0);
}

static bool is_door_barred(pxm_crowd *crowd, const pxmi_vehicle *vehicle, uint32_t slot,
                           uint32_t door)
{
    return pxmi_is_barred(crowd, pxmi_walker_at(crowd, slot), vehicle->first_place + 1 + door);
}

static uint32_t door_for(pxm_crowd *crowd, const pxmi_vehicle *vehicle, uint32_t slot)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_party party = crowd->parties.of[slot];
    const pxmi_walker *first =
        party.own ? pxmi_walker_at(crowd, pxmi_member(&crowd->parties, party, 0)) : walker;
    if (first->phase != PXMI_APPROACHING &&
        pxmi_leg_of(crowd, first)->place == vehicle->first_place &&
        pxmi_fits_door(crowd, &vehicle->doors[first->desk], walker->person.radius) &&
        !is_door_barred(crowd, vehicle, slot, first->desk))
        return first->desk;
    uint32_t best = 0;
    double least = INFINITY;
    for (uint32_t d = 0; d < vehicle->door_count; d++) {
        const pxmi_vehicle_door *door = &vehicle->doors[d];
        if (!pxmi_fits_door(crowd, door, walker->person.radius))
            continue;
        const double seconds =
            pxmi_distance_to(door->line, walker->person.position) / walker->speed +
            door->gathered * seconds_a_person(vehicle, door) +
            PXMI_SHUT * is_door_barred(crowd, vehicle, slot, d);
        best = seconds < least ? d : best;
        least = fmin(least, seconds);
    }
    return best;
}

static void gather(pxm_crowd *crowd, pxmi_vehicle *vehicle, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    walker->desk = door_for(crowd, vehicle, slot);
    vehicle->doors[walker->desk].gathered++;
    pxmi_set_off(walker);
    walker->phase = PXMI_IN_LINE;
    pxmi_retarget(crowd, slot, walker->leg, vehicle->first_place + 1 + walker->desk);
}

/* When the doors are about to open, and again if an obstacle bars the door that it went to. */
static bool must_gather(pxm_crowd *crowd, const pxmi_vehicle *vehicle, uint32_t slot)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    if (walker->activity == PXM_ACTIVITY_WAITING)
        return opens_at(vehicle) < pxmi_now(crowd) + GATHERING_SECONDS;
    return walker->activity == PXM_ACTIVITY_SHUT_IN && walker->phase != PXMI_APPROACHING &&
           is_door_barred(crowd, vehicle, slot, walker->desk) &&
           !is_door_barred(crowd, vehicle, slot, door_for(crowd, vehicle, slot));
}

static bool is_in_line_with(const pxm_crowd *crowd, const pxmi_walker *walker,
                            const pxmi_walker *other)
{
    return other->phase == PXMI_IN_LINE && other->desk == walker->desk &&
           pxmi_leg_of(crowd, other)->place == pxmi_leg_of(crowd, walker)->place;
}

/* How many get on with the walker, itself included. With `calls`, they are given their turn. */
static uint32_t party_at_door(pxm_crowd *crowd, uint32_t slot, bool calls)
{
    const pxmi_party party = crowd->parties.of[slot];
    const pxmi_walker walker = *pxmi_walker_at(crowd, slot);
    uint32_t count = 0;
    for (uint32_t m = 0; m < PXMI_MAX(party.size, 1); m++) {
        pxmi_walker *other =
            pxmi_walker_at(crowd, party.size > 1 ? pxmi_member(&crowd->parties, party, m) : slot);
        if (!is_in_line_with(crowd, &walker, other))
            continue;
        count++;
        if (calls) {
            other->phase = PXMI_HAS_TURN;
            other->stalled = 0;
        }
    }
    return count;
}

static double claim_of(const pxm_crowd *crowd, const pxmi_vehicle_door *door, uint32_t slot)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    return pxmi_distance_to(door->line, walker->person.position) +
           walker->joined_at / SECONDS_A_METRE;
}

static void count_at_door(pxm_crowd *crowd, pxmi_vehicle *vehicle, uint32_t slot)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    pxmi_vehicle_door *door = &vehicle->doors[walker->desk];
    door->gathered++;
    if (walker->phase == PXMI_HAS_TURN) {
        door->called++;
        vehicle->called++;
    } else if (vehicle->takes_people &&
               (door->next == PXMI_NONE ||
                claim_of(crowd, door, slot) < claim_of(crowd, door, door->next)) &&
               party_at_door(crowd, slot, false) <= vehicle->state.room) {
        door->next = slot;
    }
}

static void call_people(pxm_crowd *crowd, pxmi_vehicle *vehicle)
{
    for (pxmi_vehicle_door *door = vehicle->doors; door < vehicle->doors + vehicle->door_count;
         door++) {
        if (door->next == PXMI_NONE || !pxmi_is_due(door->ready_at, pxmi_now(crowd)) ||
            door->called >= MOST_CALLED_A_METRE * fmax(width_of(door), 1) ||
            vehicle->called + party_at_door(crowd, door->next, false) > vehicle->state.room)
            continue;
        const uint32_t count = party_at_door(crowd, door->next, true);
        vehicle->called += count;
        use_door(crowd, vehicle, door, count);
    }
}

static pxmi_vehicle *vehicle_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return walker->route ? pxmi_vehicle_at(crowd, pxmi_leg_of(crowd, walker)->place) : NULL;
}

void pxmi_run_vehicles(pxm_crowd *crowd)
{
    for (uint32_t v = 0; v < crowd->vehicle_count; v++)
        keep_timetable(crowd, &crowd->vehicles[v]);
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        pxmi_vehicle *vehicle = vehicle_of(crowd, walker);
        if (!vehicle)
            continue;
        const bool is_left = vehicle->has_just_left && pxmi_is_on_platform(walker);
        if (is_left)
            leave_behind(crowd, vehicle, slot);
        if (walker->phase != PXMI_APPROACHING)
            count_at_door(crowd, vehicle, slot);
        else if (pxmi_terms_of(crowd, walker)->pick == PXMI_BY_DEPARTURE &&
                 (is_left || (walker->lane_thinks_at == 0 && pxmi_is_under_way(walker) &&
                              !pxmi_is_in_lift(crowd, walker))))
            choose_vehicle(crowd, slot);
    }
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        pxmi_vehicle *vehicle = vehicle_of(crowd, walker);
        if (vehicle && must_gather(crowd, vehicle, slot))
            gather(crowd, vehicle, slot);
    }
    for (uint32_t v = 0; v < crowd->vehicle_count; v++)
        call_people(crowd, &crowd->vehicles[v]);
}

void pxmi_wish_at_door(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    pxmi_move_plan *plan = pxmi_plan_at(crowd, slot);
    const pxmi_vehicle_door *door = &vehicle_of(crowd, walker)->doors[walker->desk];
    const pxmi_field *field = pxmi_field_of(crowd, walker);
    const pxm_point along = pxmi_direction_of(door->line), middle = pxmi_middle_of(door->line);
    const pxm_point seen = pxmi_to_body(along, pxmi_minus(walker->person.position, middle));
    const double half = width_of(door) / 2 + walker->person.radius;
    /* Who has halted may be jostled a little way into the apron without having to move. */
    const bool is_in_the_way = fabs(seen.x) < half + (walker->halting ? 0 : APRON_SIDE) &&
                               seen.y < APRON_DEPTH && !vehicle_of(crowd, walker)->takes_people;
    const double out = is_in_the_way ? fmax(seen.y, FLANK) : FLANK + walker->person.radius;
    for (int side = 1; side >= -1 && walker->floor == field->goal->floor; side -= 2) {
        const pxm_point flank =
            pxmi_plus(middle, pxmi_plus(pxmi_scaled(along, side * copysign(half + FLANK, seen.x)),
                                        pxmi_scaled(pxmi_left_of(along), out)));
        if (!pxmi_is_clear(&crowd->ground, field, &walker->course, pxmi_where(walker), flank))
            continue;
        walker->person.way = pxmi_head_for(&crowd->ground, field, pxmi_where(walker), flank);
        plan->remaining = (float)pxmi_distance(walker->person.position, flank);
        if (!is_in_the_way)
            pxmi_halt_within(walker, plan, plan->remaining + 0.2);
        return;
    }
    pxmi_halt_within(walker, plan, plan->remaining - APRON_DEPTH / 2);
}
