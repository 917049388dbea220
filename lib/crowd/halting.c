/* People whose way leads through a shut door, or into a lift, walk up to it and wait there. Those
 * who come later stop behind them, and shuffle on as far as there is room. */
#include "crowd/internal.h"

/* The metres before a door, and before the middle of a lift, at which the first ones stand. */
static const double BEFORE_DOOR = 0.7, BEFORE_LIFT = 1.5;
/* People stop this many metres short of that, or of the wanted distance from somebody who has. They
 * walk again if twice as much is free. */
static const double STOPPING_METRES = 0.5;
static const double BACKING_SPEED = 0.5;
/* Who is called into a lift comes in at this speed, and faster by so much for each metre to go. */
static const double ENTERING_SPEED = 0.3, ENTERING_RATE = 0.6;

static double metres_short(const pxmi_walker *walker)
{
    return walker->person.radius +
           (walker->activity == PXM_ACTIVITY_SHUT_IN ? BEFORE_DOOR : BEFORE_LIFT);
}

static double metres_to_go(const pxm_crowd *crowd, uint32_t slot)
{
    return pxmi_plan_at(crowd, slot)->to_halt - metres_short(pxmi_walker_at(crowd, slot));
}

void pxmi_halt_within(const pxmi_walker *walker, pxmi_move_plan *plan, double metres)
{
    plan->to_halt = fminf(plan->to_halt, (float)(metres + metres_short(walker)));
}

void pxmi_wish_to_halt(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    wish->must_halt = true;
    if (walker->halting == PXMI_CALLED) {
        const pxm_point offset = pxmi_minus(walker->spot, walker->person.position);
        double metres = pxmi_plan_at(crowd, slot)->to_halt;
        if (metres < BEFORE_LIFT &&
            pxmi_sees(wish->walls, walker->person.position, walker->spot, PXMI_PAST_OPEN_DOORS)) {
            walker->person.way = pxmi_unit_or(offset, walker->person.way);
            metres = pxmi_length(offset);
        }
        wish->speed = fmin(wish->speed, ENTERING_SPEED + ENTERING_RATE * metres);
    }
    if (walker->halting == PXMI_MAKING_WAY) {
        walker->person.way = pxmi_scaled(walker->person.way, -1);
        wish->speed = fmin(wish->speed, BACKING_SPEED);
    }
    if (walker->halting != PXMI_HALTED)
        return;
    wish->manner = PXMI_LINGERS;
    wish->is_stalled = false;
    if (walker->phase == PXMI_IN_LINE && pxmi_use_of(crowd, walker)->capacity) {
        const pxmi_goal *place = pxmi_field_of(crowd, walker)->goal;
        wish->full = place->floor == walker->floor ? place : NULL;
    }
    if (metres_to_go(crowd, slot) < STOPPING_METRES / 2)
        walker->person.way = (pxm_point){0, 0};
}

void pxmi_note_halting(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_move_plan *plan = pxmi_plan_at(crowd, slot);
    const double wanted =
        fmax(walker->person.firmness * walker->person.distance, 0.7 + 1.5 * walker->person.radius);
    const double free = fmin(metres_to_go(crowd, slot), plan->stride.to_halted - wanted);
    const pxmi_halting before = walker->halting;
    if (!plan->wish.must_halt || (before == PXMI_HALTED && free > 3 * STOPPING_METRES))
        walker->halting = PXMI_NOT_HALTED;
    else if (before == PXMI_NOT_HALTED && free < STOPPING_METRES)
        walker->halting = PXMI_HALTED;
    if (walker->halting == before)
        return;
    walker->stalled = 0;
    walker->halted_at = pxmi_now(crowd);
}
