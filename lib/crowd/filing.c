/* How people walk to their place in a line, move up in it, and step to the desk or through the
 * gate. Whoever cannot see where to go follows the field of their target. */
#include "crowd/internal.h"

/* The tail of a line is noticed within this many metres. */
static const double NOTICED_METRES = 25;
/* People stop within this many metres of their place, and move again when it is so many away. */
static const double STOPPING_METRES = 0.1, STARTING_METRES = 0.35;
/* They slow down to this speed, and so much more for each metre to go. */
static const double CREEPING_SPEED = 0.25, CLOSING_RATE = 1.2;
/* They come no nearer to the one ahead than this share of their spacing, and close what is beyond
 * that in so many seconds. */
static const double TIGHTEST_SHARE = 0.92, CLOSING_SECONDS = 0.5;
/* Within this many metres of the line they file along it, unless held up for so many seconds. */
static const double ON_LINE_METRES = 0.45, HELD_UP_SECONDS = 0.6;
/* In a gate, even those who are not firm stay this many metres behind each other. */
static const double THROUGH_GATE_SPACING = 0.6;
/* Those who stand in line are as loath to move as if they had waited this many seconds. */
static const double SETTLED_SECONDS = 600;

typedef struct {
    const pxm_crowd *crowd;
    pxmi_walker *walker;
    pxmi_move_plan *plan;
    const pxmi_lane *lane;
    const pxmi_berth *berth;
} filer;

static double metres_to(const filer *f, pxm_point point)
{
    return pxmi_distance(f->walker->person.position, point);
}

/* Turns the walker to a point, if the way there is clear. `beyond` metres are left from there. */
static bool heads_for(const filer *f, pxm_point point, double beyond)
{
    const pxmi_field *field = pxmi_field_of(f->crowd, f->walker);
    const pxmi_whereabouts here = pxmi_where(f->walker);
    if (!pxmi_is_clear(&f->crowd->ground, field, &f->walker->course, here, point))
        return false;
    f->walker->person.way = pxmi_head_for(&f->crowd->ground, field, here, point);
    f->walker->activity = PXM_ACTIVITY_WALKING;
    f->plan->remaining = (float)(metres_to(f, point) + beyond);
    f->plan->to_halt = INFINITY;
    return true;
}

/* Round a corner, it goes by the point of the line in sight that is nearest along it. */
static bool heads_along(const filer *f, double metres)
{
    const double end = pxmi_length_of(f->lane);
    for (int steps = 0; steps <= PXMI_MAX(metres, end - metres) / (2 * PXMI_LINE_STEP); steps++)
        for (int side = -1; side <= (steps ? 1 : -1); side += 2) {
            const double off = 2 * PXMI_LINE_STEP * steps, at = metres + side * off;
            if (at >= 0 && at <= end && heads_for(f, pxmi_along(f->lane, at), metres + off))
                return steps == 0;
        }
    return false;
}

static double speed_behind(const filer *f, double spacing)
{
    if (f->berth->ahead == PXMI_NONE)
        return INFINITY;
    /* Its position and velocity do not change while wishes are made. */
    const pxmi_pedestrian *ahead = &pxmi_walker_at(f->crowd, f->berth->ahead)->person;
    const pxm_point way = f->walker->person.way;
    const pxm_point offset = pxmi_minus(ahead->position, f->walker->person.position);
    if (pxmi_dot(offset, way) < 0.7 * pxmi_length(offset))
        return INFINITY;
    return (pxmi_length(offset) - TIGHTEST_SHARE * spacing) / CLOSING_SECONDS +
           0.8 * fmax(pxmi_dot(ahead->velocity, way), 0);
}

static void set_standing(const filer *f, pxmi_wish *wish, bool stands)
{
    pxmi_walker *walker = f->walker;
    if (stands != walker->is_standing) {
        walker->stalled = 0;
        wish->is_stalled = false;
    }
    walker->is_standing = stands;
    if (!stands)
        return;
    walker->person.way = (pxm_point){0, 0};
    wish->manner = PXMI_LINGERS;
    wish->lingered = SETTLED_SECONDS;
    wish->is_stalled = false;
}

static bool is_on_line(const filer *f)
{
    for (uint32_t i = 0; i <= 8; i++)
        if (metres_to(f, pxmi_along(f->lane, f->berth->metres + i * PXMI_LINE_STEP)) <
            ON_LINE_METRES)
            return true;
    return false;
}

static void stand_in_line(const filer *f, pxmi_wish *wish)
{
    const double end = pxmi_length_of(f->lane), along = fmin(f->berth->metres, end);
    const double metres = metres_to(f, pxmi_along(f->lane, along));
    const bool sees_it = heads_along(f, along), stood = f->walker->is_standing;
    if (!sees_it || f->berth->metres > end) {
        /* Those for whom it is too short stay where they have halted, or they would pack tight. */
        set_standing(f, wish, false);
        if (f->berth->metres > end && (sees_it || f->walker->halting))
            pxmi_halt_within(f->walker, f->plan, f->walker->halting ? 0 : metres - ON_LINE_METRES);
        return;
    }
    const bool files = is_on_line(f);
    const double behind = files ? speed_behind(f, f->berth->spacing) : INFINITY;
    const bool is_there = metres < (stood ? STARTING_METRES : STOPPING_METRES) ||
                          (metres < 2 * STARTING_METRES && f->walker->stalled > 2 && !stood);
    set_standing(f, wish, is_there || behind < (stood ? 1.6 : 0.4) * CREEPING_SPEED);
    if (f->walker->is_standing)
        return;
    wish->speed = fmin(wish->speed, fmin(CREEPING_SPEED + CLOSING_RATE * metres, behind));
    wish->goes_straight = (files || metres < 1) && f->walker->person.impatience < HELD_UP_SECONDS;
}

static void step_up(const filer *f, pxmi_wish *wish, bool is_gate)
{
    const pxm_point stand = pxmi_point_of(f->crowd, pxmi_stand_of(f->crowd, f->walker));
    const double metres = metres_to(f, stand), left = f->walker->resumes - pxmi_now(f->crowd);
    const bool is_early = is_gate && metres < STOPPING_METRES + f->walker->person.radius;
    set_standing(f, wish, is_early);
    if (is_early || !heads_for(f, stand, 0))
        return;
    /* People time their last steps so that the gate opens as they get there. */
    const double timed = left > 0 ? fmax(metres / left, CREEPING_SPEED) : INFINITY;
    wish->speed = fmin(
        wish->speed, is_gate && metres < 1.5 ? timed : 2 * CREEPING_SPEED + CLOSING_RATE * metres);
    const pxm_point seen =
        pxmi_to_body(f->lane->outwards, pxmi_minus(f->walker->person.position, stand));
    wish->goes_straight =
        (metres < 0.6 || (is_gate && fabs(seen.y) < ON_LINE_METRES && metres < 3)) &&
        f->walker->person.impatience < HELD_UP_SECONDS;
}

static void pass_gate(const filer *f, pxmi_wish *wish)
{
    const pxm_point stand = pxmi_point_of(f->crowd, pxmi_stand_of(f->crowd, f->walker));
    const pxm_point offset = pxmi_minus(f->walker->person.position, stand);
    const double gone = -pxmi_dot(offset, f->lane->outwards);
    const pxm_point aim = pxmi_scaled(f->lane->outwards, -gone - ON_LINE_METRES);
    set_standing(f, wish, false);
    f->walker->person.way = pxmi_unit_or(pxmi_minus(aim, offset), f->lane->outwards);
    f->walker->activity = PXM_ACTIVITY_WALKING;
    f->plan->remaining = 0;
    f->plan->to_halt = INFINITY;
    wish->pass |= PXMI_PAST_DOORS;
    wish->goes_straight = f->walker->person.impatience < HELD_UP_SECONDS;
}

void pxmi_wish_at_service(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const filer f = {crowd, walker, pxmi_plan_at(crowd, slot), &crowd->lanes[walker->lane - 1],
                     &crowd->berths[slot]};
    const pxmi_service *service = &crowd->services[f.lane->service];
    if (walker->activity == PXM_ACTIVITY_WAITING) {
        walker->person.way = (pxm_point){0, 0};
        wish->manner = PXMI_STAYS;
        return;
    }
    if (walker->floor != service->given.floor)
        return;
    if (walker->phase == PXMI_APPROACHING) {
        const pxm_point tail = pxmi_along(f.lane, f.lane->tail);
        if (f.lane->tail > f.lane->fenced && metres_to(&f, tail) < NOTICED_METRES)
            heads_for(&f, tail, f.lane->tail);
    } else if (walker->phase == PXMI_IN_LINE) {
        stand_in_line(&f, wish);
    } else if (walker->phase == PXMI_HAS_TURN) {
        step_up(&f, wish, service->first_door > 0);
    } else {
        pass_gate(&f, wish);
    }
    if (walker->phase >= PXMI_HAS_TURN && service->first_door) {
        const double spacing =
            fmax(walker->person.firmness * walker->person.distance, THROUGH_GATE_SPACING);
        wish->speed = PXMI_CLAMP(speed_behind(&f, spacing), 0, wish->speed);
    }
    wish->remaining = f.plan->remaining;
}
