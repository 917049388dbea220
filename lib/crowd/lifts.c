/* Lifts. The car is a small floor of its own, which lies in plan over the landing. People walk to
 * that spot and change floors there, so nobody jumps. */
#include "crowd/internal.h"

/* Somebody this many metres from a lift has called it. */
static const double CALLING_METRES = 3;
/* Boarding begins this many seconds after the last rider got out. The doors close after this many
 * in which nobody got in or out, whoever is still trying. */
static const double CLEARING_SECONDS = 1.5, PATIENCE_SECONDS = 12;
/* A body wider than the first radius takes the room of as many people as it has the area of discs
 * of the second, since it cannot nestle. */
static const double USUAL_RADIUS = 0.25, PACKED_RADIUS = 0.18;
/* Those who wait back off to this far from the middle if a rider cannot get out. */
static const double CLEARED_METRES = 1.2;
/* The gap to other bodies that somebody needs to get in or out. */
static const double PASSING_GAP = 0.05;

/* One lift's part in a step. */
typedef struct {
    pxm_crowd *crowd;
    pxmi_car *car;
    const pxmi_shaft *shaft;
    const pxmi_passenger *passengers;
    uint32_t count;
    double now;
} service;

static const pxmi_car *car_of(const pxm_crowd *crowd, uint32_t floor)
{
    const pxmi_car *car = crowd->cars;
    while (car->floor != floor)
        car++;
    return car;
}

double pxmi_elevation_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    if (!pxmi_is_in_lift(crowd, walker))
        return pxmi_elevation_at(&crowd->ground, pxmi_where(walker));
    const pxmi_shaft *shaft = &pxmi_floor_of(crowd, walker)->shaft;
    const pxmi_car *car = car_of(crowd, walker->floor);
    const double here = crowd->ground.floors[shaft->stops[car->stop]].elevation;
    if (car->phase != PXMI_MOVING)
        return here;
    const double next =
        crowd->ground.floors[shaft->stops[(int32_t)car->stop + car->direction]].elevation;
    const double left = (car->until - pxmi_now(crowd)) / shaft->given.travel_seconds;
    return next + (here - next) * PXMI_CLAMP(left, 0, 1);
}

pxmi_whereabouts pxmi_next_footing(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    if (!pxmi_is_in_lift(crowd, walker))
        return pxmi_where(walker);
    const pxmi_shaft *shaft = &pxmi_floor_of(crowd, walker)->shaft;
    return (pxmi_whereabouts){shaft->stops[walker->ride_to], shaft->centre};
}

void pxmi_wish_in_lift(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish)
{
    if (walker->activity == PXM_ACTIVITY_STEERED)
        return;
    const pxmi_car *car = car_of(crowd, walker->floor);
    const pxm_point none = {0, 0}, centre = pxmi_floor_of(crowd, walker)->shaft.centre;
    /* A part of the car may lie behind a wall of the landing, but never its middle. */
    const bool gets_out = car->phase == PXMI_OPEN && car->stop == walker->ride_to;
    /* A wide body goes on to the back, or no second one would get in. */
    const bool makes_room = car->phase == PXMI_OPEN && walker->person.radius > USUAL_RADIUS;
    walker->person.way = gets_out ? pxmi_unit_or(pxmi_minus(centre, walker->person.position), none)
                         : makes_room ? walker->person.facing
                                      : none;
    wish->manner = gets_out || makes_room ? PXMI_GOES : PXMI_LINGERS;
    wish->speed = fmin(wish->speed, 0.5);
    wish->is_stalled = false;
    wish->goal = 0;
}

static pxmi_walker *walker_of(const service *s, uint32_t i)
{
    return pxmi_walker_at(s->crowd, s->passengers[i].slot);
}

static bool rides(const service *s, uint32_t i)
{
    return walker_of(s, i)->floor == s->car->floor;
}

/* Somebody who has just got out is still listed. */
static bool calls(const service *s, uint32_t i)
{
    const pxmi_ride ride = s->passengers[i].ride;
    return ride.lift == s->car->floor && ride.from != PXMI_NONE && !rides(s, i);
}

static bool calls_here(const service *s, uint32_t i, int direction)
{
    const pxmi_ride ride = s->passengers[i].ride;
    return calls(s, i) && ride.from == s->car->stop && (ride.to > ride.from) == (direction > 0);
}

static uint32_t room_of(const service *s, uint32_t i)
{
    const double radius = walker_of(s, i)->person.radius;
    const double share = radius > USUAL_RADIUS ? radius / PACKED_RADIUS : 1;
    return (uint32_t)PXMI_CLAMP(ceil(share * share - 1e-6), 1, s->shaft->given.capacity);
}

static uint32_t free_room(const service *s)
{
    uint32_t load = 0;
    for (uint32_t i = 0; i < s->count; i++)
        load += rides(s, i) ? room_of(s, i) : 0;
    return s->shaft->given.capacity - PXMI_MIN(load, s->shaft->given.capacity);
}

static bool is_wanted_beyond(const service *s, int direction)
{
    for (uint32_t i = 0; i < s->count; i++) {
        const uint32_t stop = rides(s, i) ? walker_of(s, i)->ride_to : s->passengers[i].ride.from;
        if ((rides(s, i) || calls(s, i)) && ((int32_t)stop - (int32_t)s->car->stop) * direction > 0)
            return true;
    }
    return false;
}

static bool is_called_here(const service *s, int direction)
{
    const uint32_t room = free_room(s);
    for (uint32_t i = 0; i < s->count; i++)
        if (calls_here(s, i, direction) && room_of(s, i) <= room)
            return true;
    return false;
}

static bool has_arrivals(const service *s)
{
    for (uint32_t i = 0; i < s->count; i++)
        if (rides(s, i) && walker_of(s, i)->ride_to == s->car->stop)
            return true;
    return false;
}

static void turn_if_done(const service *s)
{
    if (!is_wanted_beyond(s, s->car->direction) && !is_called_here(s, s->car->direction))
        s->car->direction = -s->car->direction;
}

/* Puts a walker on another floor, if there is room for it just where it is. */
static bool step_over(const service *s, pxmi_walker *walker, uint32_t floor, bool *has_room)
{
    pxm_crowd *crowd = s->crowd;
    const pxmi_floor *to = &crowd->ground.floors[floor];
    const pxmi_whereabouts at = {floor, walker->person.position};
    const double radius = pxmi_full_radius(&crowd->throng.gait, walker->person.radius);
    const double braking =
        pxmi_length(pxmi_braking_path(&crowd->throng.gait, walker->person.velocity));
    const double spacing = radius + PXMI_WALL_GAP + braking;
    if (!pxmi_has_room(to, at.point, spacing) ||
        pxmi_wall_distance(pxmi_present_walls(to), at.point, PXMI_PAST_OPEN_DOORS, spacing) <
            spacing ||
        pxmi_obstacle_at(&s->crowd->ground, at, 0) ||
        !pxmi_sees(&to->walls, at.point, s->shaft->centre, PXMI_PAST_DOORS))
        return false;
    if (!*has_room)
        pxmi_room_fill(crowd, crowd->count);
    *has_room = true;
    const double core = pxmi_core_radius(&crowd->throng.gait, walker->person.radius);
    if (!pxmi_room_is_free(crowd, at, (pxmi_room_wanted){core + braking + PASSING_GAP, 0, true}))
        return false;
    pxmi_room_take(crowd, at, core + braking);
    walker->floor = floor;
    walker->course = (pxmi_course){0};
    walker->halting = PXMI_NOT_HALTED;
    walker->stalled = 0;
    s->car->until = crowd->totals.last_progress = s->now;
    return true;
}

/* The middle of the car, or if somebody is there, the point round it that has most room. */
static pxm_point way_in(const service *s, const pxmi_walker *walker)
{
    const pxmi_floor *car = &s->crowd->ground.floors[s->car->floor];
    const pxmi_floor *landing = pxmi_floor_of(s->crowd, walker);
    const pxmi_gait *gait = &s->crowd->throng.gait;
    const pxm_point centre = s->shaft->centre;
    const double spacing =
        pxmi_full_radius(gait, walker->person.radius) + PXMI_WALL_GAP + PASSING_GAP;
    const double reach =
        fmax(pxmi_wall_distance(&car->walls, centre, PXMI_PAST_DOORS, 5) - spacing, 0);
    const double enough = pxmi_core_radius(gait, walker->person.radius) + 3 * PASSING_GAP;
    pxm_point best = centre;
    double most = -INFINITY;
    for (int k = 4; k < 4 + 9 && most < enough; k++) {
        const int column = k % 3 - 1, row = k % 9 / 3 - 1;
        const pxm_point spot = pxmi_plus(centre, (pxm_point){reach * column, reach * row});
        if (k > 4 && (!pxmi_has_room(landing, spot, spacing) ||
                      !pxmi_sees(&landing->walls, centre, spot, PXMI_PAST_DOORS)))
            continue;
        double room = enough;
        for (uint32_t i = 0; i < s->count; i++)
            if (rides(s, i))
                room = fmin(room, pxmi_distance(walker_of(s, i)->person.position, spot) -
                                      pxmi_core_radius(gait, walker_of(s, i)->person.radius));
        best = room > most ? spot : best;
        most = fmax(most, room);
    }
    return best;
}

/* Calls in those who came first, as many as fit. Returns whether there are any. */
static bool call_in(const service *s, bool *has_room)
{
    uint32_t room = free_room(s);
    bool is_anybody_called = false;
    for (uint32_t i = 0; i < s->count; i++) {
        pxmi_walker *walker = walker_of(s, i);
        if (!calls(s, i) || walker->halting != PXMI_CALLED)
            continue;
        if (!calls_here(s, i, s->car->direction) || room_of(s, i) > room) {
            walker->halting = PXMI_HALTED;
            continue;
        }
        room -= room_of(s, i);
        is_anybody_called = true;
        if (step_over(s, walker, s->car->floor, has_room))
            walker->ride_to = s->passengers[i].ride.to;
        else
            walker->spot = way_in(s, walker);
    }
    for (;;) {
        uint32_t first = PXMI_NONE;
        for (uint32_t i = 0; i < s->count; i++) {
            pxmi_walker *walker = walker_of(s, i);
            if (!calls_here(s, i, s->car->direction) || walker->halting == PXMI_CALLED ||
                room_of(s, i) > room)
                continue;
            walker->halted_at = walker->halting ? walker->halted_at : s->now;
            first = first == PXMI_NONE || walker->halted_at < walker_of(s, first)->halted_at
                        ? i
                        : first;
        }
        if (first == PXMI_NONE)
            return is_anybody_called;
        walker_of(s, first)->halting = PXMI_CALLED;
        walker_of(s, first)->stalled = 0;
        walker_of(s, first)->spot = s->shaft->centre;
        room -= room_of(s, first);
        is_anybody_called = true;
    }
}

static void begin(const service *s, pxmi_lift_phase phase, double from)
{
    const pxm_lift *given = &s->shaft->given;
    s->car->phase = phase;
    s->car->until =
        from + (phase == PXMI_MOVING                             ? given->travel_seconds
                : phase == PXMI_OPENING || phase == PXMI_CLOSING ? given->door_seconds / 2
                                                                 : 0);
}

static void clear_the_way_out(const service *s, bool is_blocked)
{
    for (uint32_t i = 0; i < s->count; i++) {
        pxmi_walker *walker = walker_of(s, i);
        if (!calls(s, i) || s->passengers[i].ride.from != s->car->stop || !walker->halting)
            continue;
        const double gap =
            pxmi_distance(walker->person.position, s->shaft->centre) - walker->person.radius;
        if (is_blocked && gap < CLEARED_METRES)
            walker->halting = PXMI_MAKING_WAY;
        else if (walker->halting == PXMI_MAKING_WAY)
            walker->halting = PXMI_HALTED;
    }
}

static void serve_landing(const service *s, bool *has_room)
{
    const bool is_patient = s->now - s->car->until < PATIENCE_SECONDS;
    for (uint32_t i = 0; i < s->count; i++) {
        pxmi_walker *walker = walker_of(s, i);
        if (rides(s, i) && walker->ride_to == s->car->stop &&
            step_over(s, walker, s->shaft->stops[s->car->stop], has_room))
            s->car->until = s->now + CLEARING_SECONDS;
    }
    clear_the_way_out(s, is_patient && has_arrivals(s) && pxmi_is_due(s->car->until, s->now));
    if (is_patient && (has_arrivals(s) || !pxmi_is_due(s->car->until, s->now)))
        return;
    turn_if_done(s);
    if (is_patient && call_in(s, has_room))
        return;
    /* Who could not get in goes to the back of the line, or they would hold it up for good. */
    for (uint32_t i = 0; i < s->count; i++)
        if (calls(s, i) && walker_of(s, i)->halting == PXMI_CALLED) {
            walker_of(s, i)->halting = PXMI_HALTED;
            walker_of(s, i)->halted_at = s->now;
        }
    begin(s, PXMI_CLOSING, s->now);
}

static void run_car(const service *s, bool *has_room)
{
    pxmi_car *car = s->car;
    if (car->phase == PXMI_OPEN) {
        serve_landing(s, has_room);
        return;
    }
    if (!pxmi_is_due(car->until, s->now))
        return;
    const double since = car->phase == PXMI_IDLE ? s->now : car->until;
    if (car->phase == PXMI_OPENING) {
        begin(s, PXMI_OPEN, since);
        return;
    }
    if (car->phase == PXMI_MOVING)
        car->stop += (uint32_t)car->direction;
    turn_if_done(s);
    const bool goes_on = is_wanted_beyond(s, car->direction);
    const bool halts = has_arrivals(s) || is_called_here(s, car->direction);
    if (halts && !(goes_on && car->phase == PXMI_CLOSING))
        begin(s, PXMI_OPENING, since);
    else
        begin(s, goes_on ? PXMI_MOVING : PXMI_IDLE, since);
}

static uint32_t list_passengers(pxm_crowd *crowd)
{
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        pxmi_ride ride = {walker->floor, PXMI_NONE, walker->ride_to};
        const bool is_near = walker->halting || pxmi_plan_at(crowd, slot)->to_halt < CALLING_METRES;
        if (walker->id != PXM_NOBODY &&
            (pxmi_is_in_lift(crowd, walker) ||
             (is_near && walker->activity == PXM_ACTIVITY_WALKING && walker->field &&
              pxmi_next_ride(&crowd->ground, pxmi_field_of(crowd, walker), &walker->course,
                             &ride))))
            crowd->passengers[count++] = (pxmi_passenger){slot, ride};
        else if (walker->halting > PXMI_HALTED)
            walker->halting = PXMI_NOT_HALTED;
    }
    return count;
}

void pxmi_run_lifts(pxm_crowd *crowd)
{
    const uint32_t count = list_passengers(crowd);
    bool has_room = false;
    for (pxmi_car *car = crowd->cars; car < crowd->cars + crowd->car_count; car++)
        run_car(&(service){crowd, car, &crowd->ground.floors[car->floor].shaft, crowd->passengers,
                           count, pxmi_time_at(crowd, crowd->totals.steps + 1)},
                &has_room);
}
