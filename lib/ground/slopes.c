/* Being on a flight or near one: how high, how fast, and in sight of which floors. */
#include "ground/internal.h"

/* Fruin's speeds on stairs run from 0.60 to 1.01 m/s down and from 0.49 to 0.67 up, from women over
 * 50 to men under 30. On the level those two walk at 1.02 and 1.70 m/s. */
static const double DOWN_SHARE = 0.592, UP_SHARE = 0.265, UP_SPEED = 0.22;
/* Going up a ramp of slope s takes 1 + s times this as long as on the level. Chosen. */
static const double RAMP_EFFORT = 1.5;
static const double ESCALATOR_SPEED = 0.5;
/* People are seen through a mouth from up to this many metres. */
static const double SIGHT = 5;
/* On a flight shorter and lower than this, people at its two ends can bump into each other. */
static const double FEW_STEPS_RUN = 2, FEW_STEPS_RISE = 1.5;

/* Metres from the mouth's line: above 0 on the floor, and below 0 on the flight. */
static double metres_before(const pxmi_mouth *mouth, pxm_point point)
{
    return pxmi_turn(mouth->line, point) / pxmi_distance(mouth->line.from, mouth->line.to);
}

/* From 0 at the first end to 1 at the second. */
static double share_along(const pxmi_flight *flight, pxm_point point)
{
    const double first = fmax(-metres_before(&flight->ends[0], point), 0);
    return first / fmax(first + fmax(-metres_before(&flight->ends[1], point), 0), 1e-9);
}

double pxmi_elevation_at(const pxmi_ground *ground, pxmi_whereabouts at)
{
    const pxmi_floor *floor = &ground->floors[at.floor];
    return pxmi_is_flight(floor)
               ? floor->elevation + floor->flight.rise * share_along(&floor->flight, at.point)
               : floor->elevation;
}

static uint32_t across_a_mouth(const pxmi_floor *floor, pxmi_whereabouts from, pxm_point to)
{
    for (uint32_t m = 0; m < floor->mouth_count; m++) {
        const pxmi_mouth *mouth = &floor->mouths[m];
        const bool ends_on_floor = pxmi_turn(mouth->line, to) >= 0;
        if (pxmi_is_flight(floor) && ends_on_floor)
            return mouth->floor;
        if (!pxmi_is_flight(floor) && !ends_on_floor && pxmi_turn(mouth->line, from.point) >= 0 &&
            pxmi_segments_meet((pxmi_segment){from.point, to}, mouth->line))
            return mouth->flight;
    }
    return from.floor;
}

uint32_t pxmi_floor_after(const pxmi_ground *ground, pxmi_whereabouts from, pxm_point to)
{
    const uint32_t next = across_a_mouth(&ground->floors[from.floor], from, to);
    if (next == from.floor || !pxmi_is_flight(&ground->floors[next]))
        return next;
    return across_a_mouth(&ground->floors[next], (pxmi_whereabouts){next, from.point}, to);
}

uint32_t pxmi_floors_in_sight(const pxmi_ground *ground, pxmi_whereabouts at,
                              uint32_t floors[PXMI_MOST_IMAGES])
{
    const pxmi_floor *floor = &ground->floors[at.floor];
    uint32_t count = 0;
    for (uint32_t m = 0; m < floor->mouth_count && count + 2 <= PXMI_MOST_IMAGES; m++) {
        const pxmi_mouth *mouth = &floor->mouths[m];
        const pxmi_flight *flight = &ground->floors[mouth->flight].flight;
        if (pxmi_is_flight(floor)) {
            /* The far half may lie over another flight of the same floor. */
            const double reach = PXMI_CLAMP(flight->run / 2, FEW_STEPS_RUN, SIGHT);
            if (-metres_before(mouth, at.point) < reach && !(count && floors[0] == mouth->floor))
                floors[count++] = mouth->floor;
            continue;
        }
        if (pxmi_turn(mouth->line, at.point) < 0 || pxmi_distance_to(mouth->line, at.point) > SIGHT)
            continue;
        floors[count++] = mouth->flight;
        const uint32_t beyond = flight->ends[flight->ends[0].floor == at.floor].floor;
        bool is_new = beyond != at.floor;
        for (uint32_t i = 0; i < count; i++)
            is_new &= floors[i] != beyond;
        if (is_new && flight->run < FEW_STEPS_RUN && fabs(flight->rise) < FEW_STEPS_RISE &&
            pxmi_distance_to(mouth->line, at.point) < FEW_STEPS_RUN - flight->run)
            floors[count++] = beyond;
    }
    return count;
}

double pxmi_climbing_speed(bool goes_up, double speed)
{
    return goes_up ? fmin(UP_SPEED + UP_SHARE * speed, DOWN_SHARE * speed) : DOWN_SHARE * speed;
}

double pxmi_speed_on(const pxmi_floor *floor, pxm_point heading, double speed)
{
    if (!pxmi_is_flight(floor))
        return speed;
    const pxmi_flight *flight = &floor->flight;
    const bool is_escalator = floor->kind == PXM_FLOOR_ESCALATOR;
    const double slope = flight->rise / flight->run *
                         (is_escalator || pxmi_dot(heading, flight->axis) >= 0 ? 1 : -1);
    const double given = flight->given.speeds[slope < 0];
    if (given > 0 || is_escalator)
        return (given > 0 ? given : ESCALATOR_SPEED) / sqrt(1 + slope * slope);
    if (floor->kind == PXM_FLOOR_RAMP)
        return speed / (1 + RAMP_EFFORT * fmax(slope, 0));
    return pxmi_climbing_speed(slope > 0, speed);
}

pxm_point pxmi_fall_line(const pxmi_flight *flight, pxm_point point)
{
    const pxmi_segment one = {flight->ends[0].line.from, flight->ends[1].line.to};
    const pxmi_segment other = {flight->ends[0].line.to, flight->ends[1].line.from};
    const double a = pxmi_distance_to(one, point), b = pxmi_distance_to(other, point);
    return pxmi_unit_or(pxmi_between(pxmi_direction_of(one), pxmi_direction_of(other), a / (a + b)),
                        flight->axis);
}
