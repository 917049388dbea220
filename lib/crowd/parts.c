/* Gives back what a crowd was made of. */
#include "crowd/internal.h"

pxm_status pxm_crowd_get_place(const pxm_crowd *crowd, uint32_t place, uint32_t *floor,
                               pxm_point *points, size_t *count, double *radius)
{
    PXMI_NOT_NULL(crowd);
    PXMI_REQUIRE(place - 1 < crowd->ground.place_count,
                 "place is %u, but there are %u, numbered from 1", place,
                 crowd->ground.place_count);
    const pxmi_place *own = &crowd->ground.places[place - 1];
    PXMI_TRY(PXMI_HAND_OUT(points, count, own->points, own->point_count));
    if (floor)
        *floor = own->floor;
    if (radius)
        *radius = own->radius;
    return PXM_OK;
}

pxm_status pxm_crowd_get_route(const pxm_crowd *crowd, uint32_t route, pxm_leg *legs, size_t *count,
                               pxm_leg_options *options, size_t options_size)
{
    PXMI_NOT_NULL(crowd);
    PXMI_NOT_NULL(count);
    PXMI_REQUIRE(route - 1 < crowd->route_count, "route is %u, but there are %u, numbered from 1",
                 route, crowd->route_count);
    PXMI_REQUIRE(!options || pxmi_is_struct_size(options_size),
                 "options_size is %zu; it must be sizeof(pxm_leg_options)", options_size);
    const pxmi_route *own = pxmi_route_of(crowd, route);
    const bool fits = own->count <= *count;
    PXMI_TRY(PXMI_HAND_OUT(legs, count, own->legs, own->count));
    for (uint32_t leg = 0; options && fits && leg < own->count; leg++)
        pxmi_struct_export((char *)options + leg * options_size, options_size,
                           &own->terms[leg].given, sizeof *options);
    return PXM_OK;
}

pxm_status pxm_crowd_get_source(const pxm_crowd *crowd, uint32_t number, pxm_source *source,
                                pxm_mix *mix, pxm_arrival *timetable, size_t *count)
{
    PXMI_NOT_NULL(crowd);
    PXMI_REQUIRE(number - 1 < crowd->source_count,
                 "source is %u, but there are %u, numbered from 1", number, crowd->source_count);
    const pxmi_source *own = &crowd->sources[number - 1];
    if (source)
        PXMI_TRY(pxmi_struct_return(source, &own->given, sizeof *source, "pxm_source"));
    if (mix)
        PXMI_TRY(pxmi_struct_return(mix, &own->mix, sizeof *mix, "pxm_mix"));
    return PXMI_HAND_OUT(timetable, count, own->timetable, own->arrival_count);
}

pxm_status pxm_crowd_get_door(const pxm_crowd *crowd, uint32_t door, uint32_t *floor,
                              pxm_point line[2])
{
    PXMI_NOT_NULL(crowd);
    PXMI_NOT_NULL(line);
    PXMI_TRY(pxmi_check_door_number(crowd, door));
    const pxmi_door *own = &crowd->ground.doors[door - 1];
    line[0] = own->line.from;
    line[1] = own->line.to;
    if (floor)
        *floor = own->floor;
    return PXM_OK;
}

pxm_status pxm_crowd_get_obstacles(const pxm_crowd *crowd, uint32_t *obstacles, size_t *count)
{
    PXMI_NOT_NULL(crowd);
    uint32_t numbers[PXM_MAX_CROWD_OBSTACLES];
    for (uint32_t o = 0; o < crowd->ground.obstacle_count; o++)
        numbers[o] = crowd->ground.obstacles[o].number;
    return PXMI_HAND_OUT(obstacles, count, numbers, crowd->ground.obstacle_count);
}

pxm_status pxm_crowd_get_obstacle(const pxm_crowd *crowd, uint32_t obstacle, uint32_t *floor,
                                  pxm_point *points, size_t *count)
{
    PXMI_NOT_NULL(crowd);
    pxmi_obstacle *own;
    PXMI_TRY(pxmi_obstacle_numbered(crowd, obstacle, &own));
    PXMI_TRY(PXMI_HAND_OUT(points, count, own->points, own->count));
    if (floor)
        *floor = own->floor;
    return PXM_OK;
}
