/* Lists what bounds each floor: its walls, the mouths of its flights, and its bars. */
#include "ground/internal.h"

enum {
    OPEN = PXMI_ON_FOOT | PXMI_STEP_FREE | PXMI_PAST_DOORS | PXMI_PAST_OPEN_DOORS | PXMI_PAST_WALLS,
    SHUT = PXMI_PAST_DOORS,
    BARRED = PXMI_PAST_DOORS | PXMI_PAST_OBSTACLES,
    SOLID = PXMI_PAST_WALLS
};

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

static pxm_status add_outline(const pxmi_ground *ground, const pxmi_floor *floor, pxmi_walls *walls)
{
    const pxm_plan *plan = floor->plan;
    for (const pxmi_segment *wall = plan->walls; wall < plan->walls + plan->wall_count; wall++) {
        uint8_t passes = SOLID;
        for (uint32_t m = 0; m < floor->mouth_count; m++)
            if (pxmi_lies_on(*wall, &floor->mouths[m]))
                passes |=
                    pxmi_is_flight(floor) ? PXMI_ON_FOOT | PXMI_STEP_FREE : floor->mouths[m].passes;
        PXMI_TRY(add_wall(ground->heap, walls, *wall, passes, 0));
    }
    return PXM_OK;
}

/* Between two flights that lie side by side, the floor's own outline has no wall. */
static pxm_status add_rails(const pxmi_ground *ground, pxmi_walls *walls, const pxmi_mouth *mouth)
{
    const pxmi_flight *flight = &ground->floors[mouth->flight].flight;
    const pxmi_segment far =
        flight->ends[pxmi_distance_to(flight->ends[0].line, mouth->line.from) < 1e-9].line;
    const pxmi_segment rails[] = {{mouth->line.from, pxmi_between(mouth->line.from, far.to, 0.5)},
                                  {mouth->line.to, pxmi_between(mouth->line.to, far.from, 0.5)}};
    for (int i = 0; i < 2; i++)
        PXMI_TRY(add_wall(ground->heap, walls, rails[i], SOLID, 0));
    return PXM_OK;
}

/* Those on a flight must see what they are about to step out to. */
static pxm_status add_view(const pxmi_ground *ground, const pxmi_floor *flight, pxmi_walls *walls,
                           const pxmi_mouth *mouth)
{
    const pxmi_floor *floor = &ground->floors[mouth->floor];
    const pxmi_walls *beyond = walls == &flight->walls ? &floor->walls : pxmi_present_walls(floor);
    const double reach = ground->options.reaches[PXMI_WALL_INDEXES - 1];
    const pxm_point inwards = pxmi_left_of(pxmi_direction_of(mouth->line));
    for (uint32_t w = 0; w < beyond->count; w++) {
        pxmi_segment wall = beyond->segments[w];
        const uint32_t door = beyond->doors[w];
        /* A door may also lie across the first half of the flight. */
        const pxm_point back =
            pxmi_scaled(inwards, door ? -flight->flight.run / 2 : -PXMI_ON_MOUTH);
        const pxmi_segment edge = {pxmi_plus(mouth->line.from, back),
                                   pxmi_plus(mouth->line.to, back)};
        if ((door || !pxmi_lies_on(wall, mouth)) && pxmi_clip(&wall, edge) &&
            pxmi_distance_between(wall, mouth->line) < reach + (door ? flight->flight.run : 0))
            PXMI_TRY(add_wall(ground->heap, walls, wall, beyond->passes[w], door));
    }
    return PXM_OK;
}

static pxm_status add_bars(const pxmi_ground *ground, uint32_t floor, pxmi_bars bars,
                           pxmi_walls *walls)
{
    const pxmi_bars known = ground->known;
    for (uint32_t b = 0, k = 0; b < bars.count; b++) {
        pxmi_bar *bar = &bars.items[b];
        while (k < known.count && known.items[k].owner < bar->owner)
            k++;
        const bool is_known =
            k < known.count &&
            pxmi_are_same_bars((pxmi_bars){bar, 1}, (pxmi_bars){&known.items[k], 1});
        k += is_known;
        const uint8_t passes = bar->owner & PXMI_OBSTACLE              ? BARRED
                               : ground->doors[bar->owner - 1].is_open ? OPEN
                                                                       : SHUT;
        if (bar->floor == floor)
            PXMI_TRY(add_wall(ground->heap, walls, bar->line,
                              passes | (is_known ? 0 : PXMI_IS_NEWS), bar->owner));
    }
    return PXM_OK;
}

static pxm_status lay_floor(const pxmi_ground *ground, uint32_t number, pxmi_bars bars,
                            pxmi_walls *walls)
{
    const pxmi_floor *floor = &ground->floors[number];
    walls->count = walls->door_count = 0;
    PXMI_TRY(add_outline(ground, floor, walls));
    for (uint32_t m = 0; m < floor->mouth_count; m++)
        PXMI_TRY(pxmi_is_flight(floor) ? add_view(ground, floor, walls, &floor->mouths[m])
                                       : add_rails(ground, walls, &floor->mouths[m]));
    PXMI_TRY(add_bars(ground, number, bars, walls));
    for (int i = 0; i < PXMI_WALL_INDEXES; i++)
        PXMI_TRY(pxmi_reindex_walls(&walls->indexes[i], ground->heap, walls->segments, walls->count,
                                    floor->plan->box, ground->options.reaches[i]));
    return PXM_OK;
}

/* A flight comes after both of its floors, whose walls it copies. */
pxm_status pxmi_lay_known_walls(pxmi_ground *ground)
{
    for (uint32_t f = 0; f < ground->floor_count && ground->lacks_walls; f++) {
        pxmi_floor *floor = &ground->floors[f];
        if (floor->has_walls)
            continue;
        ground->lacks_present = true;
        floor->has_present = false;
        PXMI_TRY(lay_floor(ground, f, ground->known, &floor->walls));
        floor->has_walls = true;
    }
    ground->lacks_walls = false;
    return PXM_OK;
}

static pxmi_bars next_on(uint32_t floor, pxmi_bars bars, uint32_t *at)
{
    while (*at < bars.count && bars.items[*at].floor != floor)
        ++*at;
    return *at < bars.count ? (pxmi_bars){&bars.items[(*at)++], 1} : (pxmi_bars){0};
}

static bool differs(const pxmi_ground *ground, uint32_t number)
{
    const pxmi_floor *floor = &ground->floors[number];
    if (pxmi_is_flight(floor))
        return ground->floors[floor->flight.ends[0].floor].differs ||
               ground->floors[floor->flight.ends[1].floor].differs;
    for (uint32_t k = 0, p = 0; k < ground->known.count || p < ground->present.count;)
        if (!pxmi_are_same_bars(next_on(number, ground->known, &k),
                                next_on(number, ground->present, &p)))
            return true;
    return false;
}

pxm_status pxmi_lay_walls(pxmi_ground *ground)
{
    PXMI_TRY(pxmi_lay_known_walls(ground));
    if (!ground->lacks_present)
        return PXM_OK;
    PXMI_TRY(pxmi_list_bars(ground, true, &ground->present));
    for (uint32_t f = 0; f < ground->floor_count; f++) {
        pxmi_floor *floor = &ground->floors[f];
        if (floor->has_present)
            continue;
        floor->differs = differs(ground, f);
        if (floor->differs)
            PXMI_TRY(lay_floor(ground, f, ground->present, &floor->present));
        floor->has_present = true;
    }
    ground->lacks_present = false;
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

void pxmi_unlay_present_walls(pxmi_ground *ground, uint32_t floor)
{
    pxmi_floor *changed = &ground->floors[floor];
    changed->has_present = false;
    for (uint32_t m = 0; m < changed->mouth_count; m++)
        ground->floors[changed->mouths[m].flight].has_present = false;
    ground->lacks_present = true;
}

static void show_door(pxmi_floor *floor, uint32_t door, bool is_open)
{
    for (int which = 0; which < 2; which++) {
        const pxmi_walls *walls = which ? &floor->present : &floor->walls;
        for (uint32_t w = 0; w < walls->count; w++)
            if (walls->doors[w] == door)
                walls->passes[w] = (walls->passes[w] & PXMI_IS_NEWS) | (is_open ? OPEN : SHUT);
    }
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
