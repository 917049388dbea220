/* What the floor makes of a walker's pace: stairs, ramps, escalators and zones. */
#include "crowd/internal.h"

/* The metres that people leave free on stairs, beyond their gap on the level, going up and down.
 * Fitted to the flow of a full stair. */
static const float FREE_TREAD_UP = 0.2F, FREE_TREAD_DOWN = 0.45F;
/* Under this width two lanes interlock, and people leave so much more for each metre less. */
static const double TWO_LANES = 1.3, INTERLOCKED_TREAD = 2.5;

static float free_tread(const pxmi_flight *flight, pxm_point way)
{
    const pxmi_segment end = flight->ends[0].line;
    const double lacking = fmax(TWO_LANES - pxmi_distance(end.from, end.to), 0);
    const bool goes_up = pxmi_dot(way, flight->axis) * flight->rise > 0;
    return (goes_up ? FREE_TREAD_UP : FREE_TREAD_DOWN) * (float)(1 + INTERLOCKED_TREAD * lacking);
}

static bool walks_on_escalator(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const uint64_t who = walker->group ? (uint64_t)walker->group << 32 : walker->id;
    return pxmi_unit(pxmi_key(crowd->options.seed, who, PXMI_FOR_ESCALATOR)) <
           pxmi_floor_of(crowd, walker)->flight.given.walking_share;
}

void pxmi_set_pace(const pxm_crowd *crowd, pxmi_walker *walker, double speed, pxmi_wish *wish)
{
    const pxmi_floor *floor = pxmi_floor_of(crowd, walker);
    if (floor->kind == PXM_FLOOR_LEVEL && !floor->has_zones) {
        wish->speed = PXMI_MIN(speed, PXMI_TOP_SPEED);
        return;
    }
    double pace = pxmi_speed_on(floor, walker->person.way, speed) *
                  pxmi_speed_factor(&crowd->ground, &walker->course, pxmi_where(walker));
    if (floor->kind == PXM_FLOOR_STAIRS)
        wish->tread = free_tread(&floor->flight, walker->person.way);
    if (floor->kind == PXM_FLOOR_ESCALATOR) {
        const double rise = floor->flight.rise;
        wish->carried = pxmi_scaled(pxmi_fall_line(&floor->flight, walker->person.position),
                                    PXMI_MIN(pace, PXMI_TOP_SPEED));
        if (walks_on_escalator(crowd, walker))
            pace += rise == 0 ? speed : pxmi_climbing_speed(rise > 0, speed);
    }
    wish->speed = PXMI_MIN(pace, PXMI_TOP_SPEED);
}
