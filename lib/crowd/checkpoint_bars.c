/* A crowd's doors and obstacles in a checkpoint, with what its ways know of them. */
#include "crowd/checkpoint.h"

#define DOOR "5d 2h 3u"
#define DOOR_TIME "1d 2u"
#define MOTION "1d 2h 1u"
#define BAR "4d 2u"

void pxmi_write_bars(pxmi_buffer *out, const pxm_crowd *crowd)
{
    const pxmi_ground *ground = &crowd->ground;
    PXMI_PUT_LIST(out, ground->doors, ground->door_count, DOOR);
    PXMI_PUT_LIST(out, crowd->door_times, crowd->door_time_count, DOOR_TIME);
    pxmi_put_count(out, ground->obstacle_count);
    for (uint32_t o = 0; o < ground->obstacle_count; o++) {
        const pxmi_obstacle *obstacle = &ground->obstacles[o];
        const uint32_t numbers[] = {obstacle->number, obstacle->floor};
        PXMI_PUT(out, numbers, 2, "1u");
        PXMI_PUT(out, &obstacle->motion, 1, MOTION);
        PXMI_PUT_LIST(out, obstacle->points, obstacle->count, "2d");
    }
    const uint64_t numbers[] = {ground->obstacles_added, ground->renews ? ground->renewed_from : 0,
                                ground->renews ? ground->renewed_by : 0};
    PXMI_PUT(out, numbers, 3, "1d");
    PXMI_PUT_LIST(out, ground->known.items, ground->known.count, BAR);
    PXMI_PUT_LIST(out, ground->coming.items, ground->renews ? ground->coming.count : 0, BAR);
}

static pxm_status check_motion(pxmi_motion motion)
{
    PXMI_SOUND(isfinite(motion.changed_at) &&
               (motion.was_moved | motion.is_moving | motion.is_removed) <= 1);
    return PXM_OK;
}

static pxm_status list_doors(pxmi_input *in, pxmi_door **doors, size_t *count)
{
    if (in->version > 1) {
        PXMI_GET_LIST(in, in->scratch, *doors, *count, DOOR);
        return PXM_OK;
    }
    PXMI_GET_LIST(in, in->scratch, *doors, *count, "4d");
    for (size_t d = 0; d < *count; d++) {
        uint8_t is_open = 0;
        PXMI_GET(in, &is_open, 1, "1b");
        (*doors)[d] = (pxmi_door){(*doors)[d].line, .is_open = is_open};
    }
    return PXM_OK;
}

static pxm_status read_doors(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_door *doors = NULL;
    size_t count;
    PXMI_TRY(list_doors(in, &doors, &count));
    for (size_t d = 0; d < count; d++) {
        const pxm_point line[] = {doors[d].line.from, doors[d].line.to};
        uint32_t number;
        PXMI_TRY(pxm_crowd_add_door_on(crowd, doors[d].floor, line, &number));
        PXMI_TRY(pxm_crowd_set_door(crowd, number, doors[d].is_open, 0));
        PXMI_TRY(check_motion(doors[d].motion));
        crowd->ground.doors[d].motion = doors[d].motion;
    }
    PXMI_GET_LIST(in, &crowd->handle.heap, crowd->door_times, count, DOOR_TIME);
    PXMI_LIMIT("the number of door times", count, PXM_MAX_CROWD_TIMES);
    for (const pxmi_door_event *event = crowd->door_times; event < crowd->door_times + count;
         event++)
        PXMI_SOUND(event->door - 1 < crowd->ground.door_count && event->is_open <= 1 &&
                   event->seconds <= PXMI_MAX_SECONDS);
    crowd->door_time_count = (uint32_t)count;
    return PXM_OK;
}

static pxm_status read_obstacles(pxmi_input *in, pxmi_ground *ground)
{
    pxm_point *points = NULL;
    size_t count, length;
    PXMI_TRY(pxmi_get_count(in, MOTION, &count));
    for (size_t o = 0; o < count; o++) {
        uint32_t numbers[2] = {0};
        pxmi_motion motion = {0};
        PXMI_GET(in, numbers, 2, "1u");
        PXMI_GET(in, &motion, 1, MOTION);
        PXMI_GET_LIST(in, in->scratch, points, length, "2d");
        PXMI_TRY(check_motion(motion));
        PXMI_SOUND(numbers[0] > ground->obstacles_added);
        ground->obstacles_added = numbers[0] - 1;
        PXMI_TRY(pxmi_add_obstacle(ground, numbers[1], points, length, 0));
        ground->obstacles[o].motion = motion;
    }
    return PXM_OK;
}

static pxm_status read_list(pxmi_input *in, const pxmi_ground *ground, pxmi_bars *bars)
{
    size_t count;
    PXMI_GET_LIST(in, ground->heap, bars->items, count, BAR);
    PXMI_SOUND(count <= PXM_MAX_CROWD_DOORS + PXM_MAX_CROWD_OBSTACLES * PXM_MAX_OBSTACLE_POINTS);
    for (const pxmi_bar *bar = bars->items; bar < bars->items + count; bar++) {
        PXMI_TRY(pxmi_check_floor(ground, "a door's floor", bar->floor, true));
        PXMI_TRY(pxmi_check_point("a door's start", bar->line.from));
        PXMI_RANGE("a door's width", pxmi_distance(bar->line.from, bar->line.to), 0.01, 1000);
        PXMI_SOUND(bar->owner > PXMI_OBSTACLE ||
                   (bar->owner - 1 < ground->door_count &&
                    ground->doors[bar->owner - 1].floor == bar->floor));
    }
    bars->count = (uint32_t)count;
    return PXM_OK;
}

pxm_status pxmi_read_bars(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_ground *ground = &crowd->ground;
    PXMI_TRY(read_doors(in, crowd));
    ground->has_news = true;
    for (uint32_t f = 0; f < ground->floor_count; f++)
        pxmi_unlay_walls(ground, f);
    if (in->version == 1)
        return pxmi_list_bars(ground, false, &ground->known);
    PXMI_TRY(read_obstacles(in, ground));
    uint64_t numbers[3] = {0};
    PXMI_GET(in, numbers, 3, "1d");
    PXMI_SOUND(numbers[0] >= ground->obstacles_added && numbers[0] <= INT32_MAX &&
               numbers[1] <= numbers[2] && numbers[2] - numbers[1] <= 1000);
    ground->obstacles_added = (uint32_t)numbers[0];
    ground->renewed_from = numbers[1];
    ground->renewed_by = numbers[2];
    ground->renews = numbers[2] > numbers[1];
    PXMI_TRY(read_list(in, ground, &ground->known));
    return read_list(in, ground, &ground->coming);
}
