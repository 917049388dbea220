/* Cuts a floor into triangles along its walls and the borders of its zones. */
#include "ground/network.h"

/* Walls that turn by less than this sine make no corner. */
static const double LEAST_TURN = 1e-9;

typedef struct {
    pxmi_marked_line *items;
    size_t count;
} line_list;

static pxm_status add_line(pxmi_heap *heap, line_list *lines, pxmi_segment segment, uint32_t marks)
{
    PXMI_RESERVE(heap, lines->items, lines->count + 1);
    lines->items[lines->count++] = (pxmi_marked_line){segment, marks};
    return PXM_OK;
}

static pxm_status list_lines(const pxmi_ground *ground, pxmi_heap *scratch, uint32_t number,
                             pxmi_box box, line_list *lines)
{
    const pxmi_floor *floor = &ground->floors[number];
    for (size_t w = 0; w < floor->plan->wall_count; w++) {
        bool is_mouth = false;
        for (uint32_t m = 0; m < floor->mouth_count; m++)
            is_mouth |= pxmi_lies_on(floor->plan->walls[w], &floor->mouths[m]);
        PXMI_TRY(add_line(scratch, lines, floor->plan->walls[w],
                          is_mouth ? PXMI_IS_MOUTH : PXMI_IS_WALL));
    }
    for (uint32_t z = 0; z < ground->zone_count; z++) {
        const pxm_plan *area = ground->zones[z].area;
        for (size_t w = 0; w < area->wall_count && ground->zones[z].given.floor == number; w++) {
            pxmi_segment border = area->walls[w];
            if (pxmi_clip_to_box(&border, box))
                PXMI_TRY(add_line(scratch, lines, border, PXMI_IS_BORDER));
        }
    }
    return PXM_OK;
}

static pxmi_terrain terrain_at(const pxmi_ground *ground, pxmi_whereabouts at)
{
    double speed = 1, cost = 1;
    pxm_point direction = {0, 0};
    for (uint32_t z = 0; z < ground->zone_count; z++) {
        const pxm_zone *zone = &ground->zones[z].given;
        const pxm_plan *area = ground->zones[z].area;
        if (zone->floor != at.floor || !pxmi_box_holds(area->box, at.point) ||
            !pxmi_plan_inside(area, at.point))
            continue;
        speed = zone->speed_factor > 0 ? zone->speed_factor : speed;
        cost = zone->cost > 0 ? zone->cost : cost;
        direction = pxmi_unit_or(zone->direction, direction);
    }
    const pxmi_floor *floor = &ground->floors[at.floor];
    if (pxmi_is_flight(floor) && floor->flight.ends[1].passes == 0)
        direction = floor->flight.axis;
    return (pxmi_terrain){
        (float)(1 / speed), (float)(cost / speed), {(float)direction.x, (float)direction.y}};
}

static pxm_status describe_triangles(pxmi_ground *ground, uint32_t number, pxmi_mesh *mesh)
{
    const pxmi_floor *floor = &ground->floors[number];
    const uint32_t count = mesh->triangles.triangle_count;
    PXMI_NEW(&ground->derived, mesh->is_walkable, count);
    if (floor->has_zones || pxmi_is_flight(floor))
        PXMI_NEW(&ground->derived, mesh->terrain, count);
    for (uint32_t t = 0; t < count; t++) {
        const pxm_point middle = pxmi_centroid(&mesh->triangles, t);
        mesh->is_walkable[t] = pxmi_plan_inside(floor->plan, middle);
        if (mesh->terrain)
            mesh->terrain[t] = terrain_at(ground, (pxmi_whereabouts){number, middle});
    }
    /* Where rounding has left a gap in the walls, it is closed here. */
    for (uint32_t s = 0; s < 3 * count; s++) {
        pxmi_side *side = &mesh->triangles.sides[s];
        if (!(side->marks & PXMI_HIDES) &&
            (side->twin == PXMI_NONE ||
             mesh->is_walkable[s / 3] != mesh->is_walkable[side->twin / 3]))
            side->marks |= side->marks & PXMI_IS_BORDER ? 0 : PXMI_IS_WALL;
    }
    return PXM_OK;
}

static pxm_status find_starts(pxmi_heap *heap, pxmi_mesh *mesh, pxmi_box box)
{
    const pxm_point extent = pxmi_minus(box.high, box.low);
    const double squares = mesh->triangles.triangle_count;
    const double side =
        fmax(sqrt(extent.x * extent.y / squares), fmax(extent.x, extent.y) / squares);
    mesh->origin = box.low;
    mesh->per_metre = 1 / side;
    mesh->columns = 1 + (int32_t)(extent.x / side);
    mesh->rows = 1 + (int32_t)(extent.y / side);
    PXMI_NEW(heap, mesh->starts, (size_t)mesh->columns * (size_t)mesh->rows);
    uint32_t *start = mesh->starts;
    for (int32_t row = 0; row < mesh->rows; row++)
        for (int32_t column = 0; column < mesh->columns; column++, start++) {
            const pxm_point middle = {fmin(box.low.x + (column + 0.5) * side, box.high.x),
                                      fmin(box.low.y + (row + 0.5) * side, box.high.y)};
            const uint32_t near = column ? start[-1] : row ? start[-mesh->columns] : 0;
            *start = pxmi_find_triangle(&mesh->triangles, near, middle);
        }
    return PXM_OK;
}

pxm_status pxmi_make_mesh(pxmi_ground *ground, pxmi_heap *scratch, uint32_t floor, pxmi_mesh *mesh)
{
    const pxmi_box box = pxmi_box_grown(ground->floors[floor].plan->box, 0.5);
    line_list lines = {0};
    PXMI_TRY(list_lines(ground, scratch, floor, box, &lines));
    PXMI_TRY(pxmi_triangulate(&mesh->triangles, &ground->derived, lines.items, lines.count, box));
    PXMI_TRY(describe_triangles(ground, floor, mesh));
    return find_starts(&ground->derived, mesh, box);
}

pxmi_footing pxmi_footing_at(const pxmi_network *network, pxmi_whereabouts at, uint32_t start)
{
    const pxmi_mesh *mesh = &network->meshes[at.floor];
    if (start >= mesh->triangles.triangle_count) {
        const pxm_point square = pxmi_scaled(pxmi_minus(at.point, mesh->origin), mesh->per_metre);
        start = mesh->starts[pxmi_bin(square.y, mesh->rows) * mesh->columns +
                             pxmi_bin(square.x, mesh->columns)];
    }
    const uint32_t triangle = pxmi_find_triangle(&mesh->triangles, start, at.point);
    const pxm_point middle = pxmi_centroid(&mesh->triangles, triangle);
    return (pxmi_footing){pxmi_between(at.point, middle, 1e-6), at.floor, triangle};
}

static pxm_status add_corner(pxmi_heap *heap, pxmi_corners *corners, pxmi_corner corner)
{
    PXMI_RESERVE(heap, corners->items, (size_t)corners->count + 1);
    corners->items[corners->count++] = corner;
    return PXM_OK;
}

static bool are_joined(pxmi_segment edge, pxmi_segment next)
{
    return edge.to.x == next.from.x && edge.to.y == next.from.y;
}

/* The walls from `first` to `end` have one owner. On a flight only pieces of it may be there. */
static pxm_status add_corners_of_bars(pxmi_heap *scratch, const pxmi_floor *on, uint32_t first,
                                      uint32_t end, pxmi_corners *corners)
{
    const pxmi_segment *bars = on->walls.segments;
    for (uint32_t w = first; w < end; w++) {
        const pxmi_segment next = bars[w + 1 < end ? w + 1 : first];
        const pxm_point along = pxmi_direction_of(bars[w]), back = pxmi_scaled(along, -1);
        const bool goes_on = are_joined(bars[w], next);
        const pxmi_corner ends[] = {
            {bars[w].from, back, along, on->walls.doors[w]},
            {bars[w].to, along, goes_on ? pxmi_direction_of(next) : back, on->walls.doors[w]}};
        const bool juts[] = {!are_joined(bars[w > first ? w - 1 : end - 1], bars[w]),
                             !goes_on || pxmi_cross(along, ends[1].out) < -LEAST_TURN};
        for (int i = 0; i < 2; i++) {
            const pxm_point out = pxmi_unit_or(pxmi_minus(ends[i].in, ends[i].out), ends[i].in);
            if (juts[i] &&
                pxmi_plan_inside(on->plan,
                                 pxmi_plus(ends[i].point, pxmi_scaled(out, PXMI_NECK_OVERLAP / 2))))
                PXMI_TRY(add_corner(scratch, corners, ends[i]));
        }
    }
    return PXM_OK;
}

pxm_status pxmi_find_corners(const pxmi_ground *ground, pxmi_heap *scratch, uint32_t floor,
                             const pxmi_mesh *mesh, pxmi_corners *corners)
{
    const pxmi_side *sides = mesh->triangles.sides;
    for (uint32_t s = 0; s < 3 * mesh->triangles.triangle_count; s++) {
        if (!(sides[s].marks & PXMI_HIDES))
            continue;
        uint32_t next = pxmi_next_side(s);
        bool has_floor = mesh->is_walkable[s / 3];
        while (!(sides[next].marks & PXMI_HIDES)) {
            next = pxmi_next_side(sides[next].twin);
            has_floor |= mesh->is_walkable[next / 3];
        }
        const pxmi_corner corner = {sides[next].from,
                                    pxmi_direction_of(pxmi_segment_of(&mesh->triangles, s)),
                                    pxmi_direction_of(pxmi_segment_of(&mesh->triangles, next)), 0};
        if (has_floor && (next == sides[s].twin || pxmi_cross(corner.in, corner.out) < -LEAST_TURN))
            PXMI_TRY(add_corner(scratch, corners, corner));
    }
    const pxmi_floor *on = &ground->floors[floor];
    for (uint32_t first = 0, end; first < on->walls.count; first = end) {
        for (end = first; end < on->walls.count && on->walls.doors[end] == on->walls.doors[first];)
            end++;
        if (on->walls.doors[first])
            PXMI_TRY(add_corners_of_bars(scratch, on, first, end, corners));
    }
    return PXM_OK;
}

pxm_status pxmi_index_corners(pxmi_ground *ground, uint32_t floor, pxmi_corners corners,
                              pxmi_mesh *mesh)
{
    const pxmi_floor *on = &ground->floors[floor];
    size_t count = 0;
    PXMI_NEW(&ground->derived, mesh->corners, corners.count + 2 * (size_t)on->mouth_count);
    for (uint32_t c = 0; c < corners.count; c++)
        if (!corners.items[c].door)
            mesh->corners[count++] = (pxmi_segment){corners.items[c].point, corners.items[c].point};
    for (uint32_t m = 0; m < on->mouth_count; m++) {
        const pxmi_segment line = on->mouths[m].line;
        mesh->corners[count++] = (pxmi_segment){line.from, line.from};
        mesh->corners[count++] = (pxmi_segment){line.to, line.to};
    }
    return pxmi_index_walls(&mesh->corner_index, &ground->derived, mesh->corners, count,
                            on->plan->box, PXMI_CORNER_SIGHT);
}

pxm_status pxmi_make_lists(pxmi_lists *lists, pxmi_heap *heap, uint32_t owners,
                           const pxmi_keyed *pairs, size_t count)
{
    PXMI_NEW(heap, lists->first, (size_t)owners + 2);
    PXMI_NEW(heap, lists->items, count);
    for (size_t i = 0; i < count; i++)
        lists->first[pairs[i].key + 2]++;
    for (uint32_t owner = 0; owner < owners; owner++)
        lists->first[owner + 2] += lists->first[owner + 1];
    for (size_t i = 0; i < count; i++)
        lists->items[lists->first[pairs[i].key + 1]++] = pairs[i].item;
    return PXM_OK;
}
