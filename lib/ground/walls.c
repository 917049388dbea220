/* Walls and doors: how far they are, and what they hide. */
#include "ground/internal.h"

static bool bars(const pxmi_ground *ground, uint32_t wall, bool minds_doors)
{
    return wall < ground->plan->wall_count || (minds_doors && !ground->is_open[wall]);
}

pxm_status pxmi_index_ground(pxmi_ground *ground, size_t count)
{
    pxmi_wall_index *indexes[] = {&ground->wall_index, &ground->far_index};
    for (size_t i = 0; i < PXMI_COUNT(indexes); i++)
        PXMI_TRY(pxmi_index_walls(indexes[i], ground->heap, ground->walls, count, ground->plan->box,
                                  indexes[i]->reach));
    return PXM_OK;
}

double pxmi_wall_distance(const pxmi_ground *ground, pxm_point point, bool minds_doors)
{
    size_t count;
    const uint32_t *near = pxmi_walls_near(&ground->wall_index, point, &count);
    double least = INFINITY;
    for (size_t w = 0; w < count; w++)
        if (bars(ground, near[w], minds_doors)) {
            const pxm_point offset =
                pxmi_minus(pxmi_nearest_on(ground->walls[near[w]], point), point);
            least = PXMI_MIN(least, pxmi_dot(offset, offset));
        }
    return sqrt(least);
}

bool pxmi_sees(const pxmi_ground *ground, pxm_point from, pxm_point to, bool minds_doors)
{
    const double length = pxmi_distance(from, to);
    const int pieces = 1 + (int)PXMI_MIN(length / ground->wall_index.reach, 1e6);
    for (int piece = 0; piece < pieces; piece++) {
        size_t count;
        const uint32_t *near = pxmi_walls_near(
            &ground->wall_index, pxmi_between(from, to, (piece + 0.5) / pieces), &count);
        for (size_t w = 0; w < count; w++)
            if (bars(ground, near[w], minds_doors) &&
                pxmi_segments_meet((pxmi_segment){from, to}, ground->walls[near[w]]))
                return false;
    }
    return true;
}

pxm_status pxmi_add_door(pxmi_ground *ground, const pxm_point line[2])
{
    PXMI_TRY(pxmi_check_point("the door's start", line[0]));
    PXMI_TRY(pxmi_check_point("the door's end", line[1]));
    PXMI_RANGE("the door's width", pxmi_distance(line[0], line[1]), 0.01, 1000);
    PXMI_LIMIT("the number of doors", ground->door_count + 1.0, PXM_MAX_CROWD_DOORS);
    const pxmi_segment segment = {line[0], line[1]};
    bool touches = pxmi_plan_covers(ground->plan, pxmi_between(line[0], line[1], 0.5));
    for (size_t w = 0; w < ground->plan->wall_count && !touches; w++)
        touches = pxmi_segments_meet(segment, ground->walls[w]);
    PXMI_ENSURE(touches, PXM_ERROR_BLOCKED,
                "the door from (%g, %g) to (%g, %g) is outside the plan", line[0].x, line[0].y,
                line[1].x, line[1].y);
    pxmi_heap *heap = ground->heap;
    const size_t wall = ground->plan->wall_count + ground->door_count;
    PXMI_RESERVE(heap, ground->walls, wall + 1);
    PXMI_RESERVE(heap, ground->is_open, wall + 1);
    ground->walls[wall] = segment;
    ground->is_open[wall] = 1;
    PXMI_TRY(pxmi_index_ground(ground, wall + 1));
    ground->door_count++;
    return PXM_OK;
}

void pxmi_set_door(pxmi_ground *ground, uint32_t door, bool is_open)
{
    uint8_t *state = &ground->is_open[pxmi_wall_of_door(ground, door)];
    ground->doors_changed |= *state != is_open;
    *state = is_open;
}

void pxmi_mark_doors(pxmi_ground *ground)
{
    uint8_t *cells = ground->lattice->walls;
    const size_t first = ground->plan->wall_count;
    for (size_t door = first; door < first + ground->door_count; door++) {
        const pxmi_box box = pxmi_box_grown(pxmi_box_of(ground->walls[door]), ground->clearance);
        for (pxmi_cells c = pxmi_cells_in(ground->lattice, box); pxmi_next_cell(&c);)
            if (!(cells[c.site] & PXMI_CELL_WALL))
                cells[c.site] =
                    pxmi_wall_distance(ground, c.centre, true) < ground->clearance - 1e-9
                        ? PXMI_CELL_DOOR
                        : 0;
    }
}
