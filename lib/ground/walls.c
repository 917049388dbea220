/* Lists what bounds each floor: its walls, the mouths of its flights, and its doors. */
#include "ground/internal.h"

enum {
    OPEN = PXMI_ON_FOOT | PXMI_STEP_FREE | PXMI_PAST_DOORS | PXMI_PAST_OPEN_DOORS | PXMI_PAST_WALLS,
    SHUT = PXMI_PAST_DOORS,
    SOLID = PXMI_PAST_WALLS
};

/* A door that is this near to a mouth is taken to lie on it. */
static const double ON_MOUTH = 0.01;

static pxm_status add_wall(pxmi_heap *heap, pxmi_walls *walls, pxmi_segment segment, uint8_t passes,
                           uint32_t door)
{
    PXMI_RESERVE(heap, walls->segments, (size_t)walls->count + 1);
    PXMI_RESERVE(heap, walls->passes, (size_t)walls->count + 1);
    PXMI_RESERVE(heap, walls->doors, (size_t)walls->count + 1);
    walls->segments[walls->count] = segment;
    walls->passes[walls->count] = passes;
    walls->doors[walls->count++] = door;
    walls->door_count += door > 0;
    return PXM_OK;
}

bool pxmi_lies_on(pxmi_segment wall, const pxmi_mouth *mouth)
{
    return pxmi_distance_to(mouth->line, wall.from) < 1e-4 &&
           pxmi_distance_to(mouth->line, wall.to) < 1e-4;
}

static pxm_status add_outline(const pxmi_ground *ground, pxmi_floor *floor)
{
    const pxm_plan *plan = floor->plan;
    for (const pxmi_segment *wall = plan->walls; wall < plan->walls + plan->wall_count; wall++) {
        uint8_t passes = SOLID;
        for (uint32_t m = 0; m < floor->mouth_count; m++)
            if (pxmi_lies_on(*wall, &floor->mouths[m]))
                passes |=
                    pxmi_is_flight(floor) ? PXMI_ON_FOOT | PXMI_STEP_FREE : floor->mouths[m].passes;
        PXMI_TRY(add_wall(ground->heap, &floor->walls, *wall, passes, 0));
    }
    return PXM_OK;
}

/* Between two flights that lie side by side, the floor's own outline has no wall. */
static pxm_status add_rails(const pxmi_ground *ground, pxmi_floor *floor, const pxmi_mouth *mouth)
{
    const pxmi_flight *flight = &ground->floors[mouth->flight].flight;
    const pxmi_segment far =
        flight->ends[pxmi_distance_to(flight->ends[0].line, mouth->line.from) < 1e-9].line;
    const pxmi_segment rails[] = {{mouth->line.from, pxmi_between(mouth->line.from, far.to, 0.5)},
                                  {mouth->line.to, pxmi_between(mouth->line.to, far.from, 0.5)}};
    for (int i = 0; i < 2; i++)
        PXMI_TRY(add_wall(ground->heap, &floor->walls, rails[i], SOLID, 0));
    return PXM_OK;
}

/* Those on a flight must see what they are about to step out to. */
static pxm_status add_view(const pxmi_ground *ground, pxmi_floor *flight, const pxmi_mouth *mouth)
{
    const pxmi_walls *beyond = &ground->floors[mouth->floor].walls;
    const double reach = ground->options.reaches[PXMI_WALL_INDEXES - 1];
    const pxm_point inwards = pxmi_left_of(pxmi_direction_of(mouth->line));
    for (uint32_t w = 0; w < beyond->count; w++) {
        pxmi_segment wall = beyond->segments[w];
        const uint32_t door = beyond->doors[w];
        /* A door may also lie across the first half of the flight. */
        const pxm_point back = pxmi_scaled(inwards, door ? -flight->flight.run / 2 : -ON_MOUTH);
        const pxmi_segment edge = {pxmi_plus(mouth->line.from, back),
                                   pxmi_plus(mouth->line.to, back)};
        if ((door || !pxmi_lies_on(wall, mouth)) && pxmi_clip(&wall, edge) &&
            pxmi_distance_between(wall, mouth->line) < reach + (door ? flight->flight.run : 0))
            PXMI_TRY(add_wall(ground->heap, &flight->walls, wall, beyond->passes[w], door));
    }
    return PXM_OK;
}

static pxm_status lay_floor(pxmi_ground *ground, uint32_t number)
{
    pxmi_floor *floor = &ground->floors[number];
    pxmi_walls *walls = &floor->walls;
    walls->count = walls->door_count = 0;
    PXMI_TRY(add_outline(ground, floor));
    for (uint32_t m = 0; m < floor->mouth_count; m++)
        PXMI_TRY((pxmi_is_flight(floor) ? add_view : add_rails)(ground, floor, &floor->mouths[m]));
    for (uint32_t d = 0; d < ground->door_count; d++)
        if (ground->doors[d].floor == number)
            PXMI_TRY(add_wall(ground->heap, walls, ground->doors[d].line,
                              ground->doors[d].is_open ? OPEN : SHUT, d + 1));
    for (int i = 0; i < PXMI_WALL_INDEXES; i++)
        PXMI_TRY(pxmi_index_walls(&walls->indexes[i], ground->heap, walls->segments, walls->count,
                                  floor->plan->box, ground->options.reaches[i]));
    floor->has_walls = true;
    return PXM_OK;
}

/* A flight comes after both of its floors, whose walls it copies. */
pxm_status pxmi_lay_walls(pxmi_ground *ground)
{
    for (uint32_t f = 0; f < ground->floor_count && ground->lacks_walls; f++)
        if (!ground->floors[f].has_walls)
            PXMI_TRY(lay_floor(ground, f));
    ground->lacks_walls = false;
    return PXM_OK;
}

void pxmi_unlay_walls(pxmi_ground *ground, uint32_t floor)
{
    pxmi_floor *changed = &ground->floors[floor];
    changed->has_walls = false;
    for (uint32_t m = 0; m < changed->mouth_count; m++)
        ground->floors[changed->mouths[m].flight].has_walls = false;
    ground->lacks_walls = true;
}

pxm_status pxmi_add_door(pxmi_ground *ground, uint32_t floor, const pxm_point line[2])
{
    PXMI_TRY(pxmi_check_floor(ground, "floor", floor, true));
    PXMI_TRY(pxmi_check_point("the door's start", line[0]));
    PXMI_TRY(pxmi_check_point("the door's end", line[1]));
    PXMI_RANGE("the door's width", pxmi_distance(line[0], line[1]), 0.01, 1000);
    PXMI_LIMIT("the number of doors", ground->door_count + 1.0, PXM_MAX_CROWD_DOORS);
    const pxmi_segment segment = {line[0], line[1]};
    const pxmi_floor *on = &ground->floors[floor];
    bool touches = pxmi_plan_covers(on->given, pxmi_middle_of(segment));
    for (size_t w = 0; w < on->given->wall_count && !touches; w++)
        touches = pxmi_segments_meet(segment, on->given->walls[w]);
    for (uint32_t m = 0; m < on->mouth_count && !touches; m++)
        touches = pxmi_distance_between(segment, on->mouths[m].line) < ON_MOUTH;
    PXMI_ENSURE(touches, PXM_ERROR_BLOCKED,
                "the door from (%g, %g) to (%g, %g) is outside the plan%s", line[0].x, line[0].y,
                line[1].x, line[1].y, PXMI_ON_FLOOR(ground, floor));
    PXMI_RESERVE(ground->heap, ground->doors, (size_t)ground->door_count + 1);
    ground->doors[ground->door_count++] = (pxmi_door){segment, floor, 1};
    ground->lacks_doors = true;
    pxmi_unlay_walls(ground, floor);
    return PXM_OK;
}

static void show_door(pxmi_floor *floor, uint32_t door, bool is_open)
{
    for (uint32_t w = 0; w < floor->walls.count && floor->has_walls; w++)
        if (floor->walls.doors[w] == door)
            floor->walls.passes[w] = is_open ? OPEN : SHUT;
}

bool pxmi_set_door(pxmi_ground *ground, uint32_t door, bool is_open)
{
    pxmi_door *moved = &ground->doors[door - 1];
    if (moved->is_open == is_open)
        return false;
    moved->is_open = is_open;
    pxmi_floor *floor = &ground->floors[moved->floor];
    show_door(floor, door, is_open);
    for (uint32_t m = 0; m < floor->mouth_count; m++)
        show_door(&ground->floors[floor->mouths[m].flight], door, is_open);
    pxmi_outdate_fields(ground);
    return true;
}
