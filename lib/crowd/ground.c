/* Walls, doors, and the cells on which a body fits. */
#include "crowd/internal.h"

/* Routes count ground at a wall as twice as long, which fades over this many metres. */
static const double WALL_SHYNESS = 0.4;

static double wall_reach(const pxm_crowd *crowd)
{
    return pxmi_wall_spacing(crowd) + PXMI_TOP_SPEED * PXMI_WALL_SECONDS;
}

static bool bars(const pxm_crowd *crowd, uint32_t wall, bool minds_doors)
{
    return wall < crowd->plan->wall_count || (minds_doors && !crowd->is_open[wall]);
}

double pxmi_wall_distance(const pxm_crowd *crowd, pxm_point point, bool minds_doors)
{
    size_t count;
    const uint32_t *near = pxmi_walls_near(&crowd->wall_index, point, &count);
    double least = INFINITY;
    for (size_t w = 0; w < count; w++)
        if (bars(crowd, near[w], minds_doors)) {
            const pxm_point offset =
                pxmi_minus(pxmi_nearest_on(crowd->walls[near[w]], point), point);
            least = PXMI_MIN(least, pxmi_dot(offset, offset));
        }
    return sqrt(least);
}

bool pxmi_sees(const pxm_crowd *crowd, pxm_point from, pxm_point to, bool minds_doors)
{
    const double length = pxmi_distance(from, to);
    const int pieces = 1 + (int)PXMI_MIN(length / crowd->wall_index.reach, 1e6);
    for (int piece = 0; piece < pieces; piece++) {
        size_t count;
        const uint32_t *near = pxmi_walls_near(
            &crowd->wall_index, pxmi_between(from, to, (piece + 0.5) / pieces), &count);
        for (size_t w = 0; w < count; w++)
            if (bars(crowd, near[w], minds_doors) &&
                pxmi_segments_meet((pxmi_segment){from, to}, crowd->walls[near[w]]))
                return false;
    }
    return true;
}

static void keep_clear_of_walls(pxm_crowd *crowd)
{
    uint8_t *cells = crowd->lattice->walls;
    for (pxmi_cells c = pxmi_cells_in(crowd->lattice, pxmi_box_grown(crowd->plan->box, 1));
         pxmi_next_cell(&c);) {
        if (cells[c.site])
            continue;
        const double gap = pxmi_wall_distance(crowd, c.centre, false) - crowd->clearance;
        const double nearness = 1 - PXMI_CLAMP(gap / WALL_SHYNESS, 0, 1);
        cells[c.site] = gap < -1e-9 ? PXMI_CELL_WALL : 0;
        crowd->slowness[c.site] = (float)(1 + nearness * nearness);
    }
}

/* The first site of a site's region. Sites are stored plus one, so that 0 is a wall. */
static uint32_t root_of(uint32_t *parents, uint32_t region)
{
    while (parents[region - 1] != region)
        region = parents[region - 1] = parents[parents[region - 1] - 1];
    return region;
}

static void find_regions(pxm_crowd *crowd)
{
    const pxm_lattice *lattice = crowd->lattice;
    uint32_t *parents = crowd->region_of;
    for (int32_t row = 0, site = 0; row < lattice->rows; row++)
        for (int32_t column = 0; column < lattice->columns; column++, site++) {
            if (lattice->walls[site])
                continue;
            const uint32_t own = (uint32_t)site + 1;
            const uint32_t left = column > 0 ? parents[site - 1] : 0;
            const uint32_t below = row > 0 ? parents[site - lattice->columns] : 0;
            const uint32_t a = left ? root_of(parents, left) : own;
            const uint32_t b = below ? root_of(parents, below) : own;
            parents[site] = parents[PXMI_MAX(a, b) - 1] = PXMI_MIN(a, b);
        }
    for (int32_t site = 0; site < lattice->site_count; site++)
        if (parents[site])
            parents[site] = parents[parents[site] - 1];
}

pxm_status pxmi_lay_ground(pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;
    const pxm_plan *plan = crowd->plan;
    pxm_lattice_options options;
    pxm_lattice_options_init(&options, sizeof options);
    options.cell_size = crowd->options.cell_size;
    const pxm_point cells =
        pxmi_scaled(pxmi_minus(plan->box.high, plan->box.low), 1 / options.cell_size);
    PXMI_ENSURE(
        heap->limit == 0 || 13 * cells.x * cells.y <= (double)heap->limit, PXM_ERROR_LIMIT,
        "a plan of %.0f x %.0f cells needs %.0f bytes, and memory_limit_bytes is %zu; is it "
        "in metres? If so, raise cell_size",
        cells.x, cells.y, 13 * cells.x * cells.y, heap->limit);
    PXMI_TRY(pxm_lattice_from_plan(&heap->host, plan, &options, &crowd->lattice));
    /* With half a diagonal, no wall passes between a point and the centre of its open cell. */
    crowd->clearance = fmax(pxmi_wall_spacing(crowd), 0.71 * options.cell_size);
    PXMI_NEW(heap, crowd->slowness, (size_t)crowd->lattice->site_count);
    PXMI_NEW(heap, crowd->region_of, (size_t)crowd->lattice->site_count);
    PXMI_NEW(heap, crowd->walls, plan->wall_count);
    PXMI_NEW(heap, crowd->is_open, plan->wall_count);
    memcpy(crowd->walls, plan->walls, plan->wall_count * sizeof *crowd->walls);
    PXMI_TRY(pxmi_index_walls(&crowd->wall_index, heap, crowd->walls, plan->wall_count, plan->box,
                              wall_reach(crowd)));
    keep_clear_of_walls(crowd);
    find_regions(crowd);
    return PXM_OK;
}

uint32_t pxmi_region_at(const pxm_crowd *crowd, pxm_point point)
{
    const pxm_lattice *lattice = crowd->lattice;
    if (!pxmi_boxes_meet(crowd->plan->box, (pxmi_box){point, point}))
        return 0;
    uint32_t region = crowd->region_of[pxmi_site_at(lattice, point)];
    if (region || pxmi_wall_distance(crowd, point, false) < 1e-6)
        return region;
    const double reach = 2 * (crowd->clearance + lattice->cell_size);
    double nearest = INFINITY;
    for (pxmi_cells c = pxmi_cells_in(lattice, pxmi_box_grown((pxmi_box){point, point}, reach));
         pxmi_next_cell(&c);)
        if (crowd->region_of[c.site] && pxmi_distance(c.centre, point) < nearest &&
            pxmi_sees(crowd, point, c.centre, false)) {
            nearest = pxmi_distance(c.centre, point);
            region = crowd->region_of[c.site];
        }
    return region;
}

pxm_status pxm_crowd_add_door(pxm_crowd *crowd, const pxm_point line[2], uint32_t *door)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(line);

    PXMI_TRY(pxmi_check_point("the door's start", line[0]));
    PXMI_TRY(pxmi_check_point("the door's end", line[1]));
    PXMI_RANGE("the door's width", pxmi_distance(line[0], line[1]), 0.01, 1000);
    PXMI_LIMIT("the number of doors", crowd->door_count + 1.0, PXM_MAX_CROWD_DOORS);
    const pxmi_segment segment = {line[0], line[1]};
    bool touches = pxmi_plan_covers(crowd->plan, pxmi_between(line[0], line[1], 0.5));
    for (size_t w = 0; w < crowd->plan->wall_count && !touches; w++)
        touches = pxmi_segments_meet(segment, crowd->walls[w]);
    PXMI_ENSURE(touches, PXM_ERROR_BLOCKED,
                "the door from (%g, %g) to (%g, %g) is outside the plan", line[0].x, line[0].y,
                line[1].x, line[1].y);
    pxmi_heap *heap = &crowd->handle.heap;
    const size_t wall = crowd->plan->wall_count + crowd->door_count;
    PXMI_RESERVE(heap, crowd->walls, wall + 1);
    PXMI_RESERVE(heap, crowd->is_open, wall + 1);
    crowd->walls[wall] = segment;
    crowd->is_open[wall] = 1;
    PXMI_TRY(pxmi_index_walls(&crowd->wall_index, heap, crowd->walls, wall + 1, crowd->plan->box,
                              wall_reach(crowd)));
    crowd->door_count++;
    if (door)
        *door = crowd->door_count;
    return PXM_OK;
}

pxm_status pxm_crowd_set_door(pxm_crowd *crowd, uint32_t door, uint32_t is_open, double seconds)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_REQUIRE(door >= 1 && door <= crowd->door_count, "door is %u, but there are %u", door,
                 crowd->door_count);
    PXMI_FLAG("is_open", is_open);
    PXMI_RANGE("seconds", seconds, 0, PXMI_MAX_SECONDS);
    PXMI_LIMIT("the number of door times", crowd->event_count + 1.0, PXM_MAX_CROWD_TIMES);
    PXMI_RESERVE(&crowd->handle.heap, crowd->events, (size_t)crowd->event_count + 1);
    uint32_t at = crowd->event_count++;
    for (; at > 0 && crowd->events[at - 1].seconds <= seconds; at--)
        crowd->events[at] = crowd->events[at - 1];
    crowd->events[at] = (pxmi_door_event){seconds, door, is_open};
    pxmi_move_doors(crowd);
    return PXM_OK;
}

void pxmi_move_doors(pxm_crowd *crowd)
{
    while (crowd->event_count > 0 &&
           pxmi_is_due(crowd->events[crowd->event_count - 1].seconds, pxmi_now(crowd))) {
        const pxmi_door_event event = crowd->events[--crowd->event_count];
        uint8_t *is_open = &crowd->is_open[crowd->plan->wall_count + event.door - 1];
        crowd->doors_changed |= *is_open != event.is_open;
        *is_open = (uint8_t)event.is_open;
        crowd->totals.last_progress = pxmi_now(crowd);
    }
}

void pxmi_mark_doors(pxm_crowd *crowd)
{
    uint8_t *cells = crowd->lattice->walls;
    const size_t first = crowd->plan->wall_count;
    for (size_t door = first; door < first + crowd->door_count; door++) {
        const pxmi_box box = pxmi_box_grown(pxmi_box_of(crowd->walls[door]), crowd->clearance);
        for (pxmi_cells c = pxmi_cells_in(crowd->lattice, box); pxmi_next_cell(&c);)
            if (!(cells[c.site] & PXMI_CELL_WALL))
                cells[c.site] = pxmi_wall_distance(crowd, c.centre, true) < crowd->clearance - 1e-9
                                    ? PXMI_CELL_DOOR
                                    : 0;
    }
}
