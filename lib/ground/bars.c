/* Doors and obstacles, which may change between steps. Each of their edges is a *bar*. */
#include "ground/internal.h"

/* What is moved again within this many seconds is moving, until it has rested for as long. */
static const double RESTING_SECONDS = 0.5;
/* A move by fewer metres is ignored, so that a pose that trembles comes to rest. */
static const double LEAST_MOVE = 0.02;
static const double SHORTEST_BAR = 0.01, LONGEST_BAR = 1000;

static void note_change(pxmi_ground *ground, uint32_t floor)
{
    ground->has_news = true;
    pxmi_unlay_present_walls(ground, floor);
}

static void note_move(pxmi_motion *motion, double now)
{
    motion->is_moving |=
        motion->was_moved && now > motion->changed_at && now < motion->changed_at + RESTING_SECONDS;
    motion->was_moved = true;
    motion->changed_at = now;
}

static bool touches_floor(const pxmi_floor *floor, pxmi_segment segment)
{
    bool touches = pxmi_plan_covers(floor->given, pxmi_middle_of(segment));
    for (size_t w = 0; w < floor->given->wall_count && !touches; w++)
        touches = pxmi_segments_meet(segment, floor->given->walls[w]);
    for (uint32_t m = 0; m < floor->mouth_count && !touches; m++)
        touches = pxmi_distance_between(segment, floor->mouths[m].line) < PXMI_ON_MOUTH;
    return touches;
}

static pxm_status check_door(const pxmi_ground *ground, uint32_t floor, const pxm_point line[2])
{
    PXMI_NOT_NULL(line);
    PXMI_TRY(pxmi_check_floor(ground, "floor", floor, true));
    PXMI_TRY(pxmi_check_point("the door's start", line[0]));
    PXMI_TRY(pxmi_check_point("the door's end", line[1]));
    PXMI_RANGE("the door's width", pxmi_distance(line[0], line[1]), SHORTEST_BAR, LONGEST_BAR);
    PXMI_ENSURE(touches_floor(&ground->floors[floor], (pxmi_segment){line[0], line[1]}),
                PXM_ERROR_BLOCKED, "the door from (%g, %g) to (%g, %g) is outside the plan%s",
                line[0].x, line[0].y, line[1].x, line[1].y, PXMI_ON_FLOOR(ground, floor));
    return PXM_OK;
}

pxm_status pxmi_add_door(pxmi_ground *ground, uint32_t floor, const pxm_point line[2])
{
    PXMI_TRY(check_door(ground, floor, line));
    PXMI_LIMIT("the number of doors", ground->door_count + 1.0, PXM_MAX_CROWD_DOORS);
    PXMI_RESERVE(ground->heap, ground->doors, (size_t)ground->door_count + 1);
    ground->doors[ground->door_count++] =
        (pxmi_door){{line[0], line[1]}, .floor = floor, .is_open = 1};
    note_change(ground, floor);
    return PXM_OK;
}

pxm_status pxmi_move_door(pxmi_ground *ground, uint32_t door, const pxm_point line[2], double now)
{
    pxmi_door *moved = &ground->doors[door - 1];
    PXMI_TRY(check_door(ground, moved->floor, line));
    if (pxmi_distance(line[0], moved->line.from) < LEAST_MOVE &&
        pxmi_distance(line[1], moved->line.to) < LEAST_MOVE)
        return PXM_OK;
    moved->line = (pxmi_segment){line[0], line[1]};
    note_move(&moved->motion, now);
    note_change(ground, moved->floor);
    return PXM_OK;
}

void pxmi_remove_door(pxmi_ground *ground, uint32_t door)
{
    ground->doors[door - 1].motion.is_removed = true;
    note_change(ground, ground->doors[door - 1].floor);
}

pxmi_obstacle *pxmi_find_obstacle(const pxmi_ground *ground, uint32_t number)
{
    uint32_t low = 0;
    for (uint32_t high = ground->obstacle_count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (ground->obstacles[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low < ground->obstacle_count && ground->obstacles[low].number == number
               ? &ground->obstacles[low]
               : NULL;
}

static pxm_status check_outline(const pxm_point *points, size_t count)
{
    PXMI_REQUIRE(count >= 2, "count is %zu; an obstacle needs at least two points", count);
    PXMI_NOT_NULL(points);
    PXMI_LIMIT("count", count, PXM_MAX_OBSTACLE_POINTS);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_point("the position", points[i]), "point %zu", i);
    for (size_t i = 0; i < count; i++) {
        const pxmi_segment edge = {points[i], points[(i + 1) % count]};
        const double length = pxmi_distance(edge.from, edge.to);
        PXMI_REQUIRE(length >= SHORTEST_BAR && length <= LONGEST_BAR,
                     "points %zu and %zu are %g m apart; it must be from %g to %g", i,
                     (i + 1) % count, length, SHORTEST_BAR, LONGEST_BAR);
        for (size_t j = i + 2; j < count - (i == 0); j++)
            PXMI_REQUIRE(
                !pxmi_segments_meet(edge, (pxmi_segment){points[j], points[(j + 1) % count]}),
                "the outline crosses itself, after points %zu and %zu", i, j);
    }
    return PXM_OK;
}

/* Only the first step can fail. */
static pxm_status set_outline(pxmi_ground *ground, pxmi_obstacle *obstacle, const pxm_point *points,
                              size_t count)
{
    PXMI_RESERVE(ground->heap, obstacle->points, count);
    memcpy(obstacle->points, points, count * sizeof *points);
    obstacle->count = (uint32_t)count;
    obstacle->box = PXMI_EMPTY_BOX;
    double twice_area = 0;
    for (size_t i = 0; i < count; i++) {
        obstacle->box = pxmi_box_with(obstacle->box, points[i]);
        twice_area += pxmi_turn((pxmi_segment){points[0], points[i]}, points[(i + 1) % count]);
    }
    obstacle->is_reversed = twice_area > 0;
    note_change(ground, obstacle->floor);
    return PXM_OK;
}

pxm_status pxmi_add_obstacle(pxmi_ground *ground, uint32_t floor, const pxm_point *points,
                             size_t count, double now)
{
    PXMI_TRY(pxmi_check_floor(ground, "floor", floor, true));
    PXMI_TRY(check_outline(points, count));
    PXMI_LIMIT("the number of obstacles", ground->obstacle_count + 1.0, PXM_MAX_CROWD_OBSTACLES);
    PXMI_LIMIT("the number of obstacles ever added", ground->obstacles_added + 1.0, INT32_MAX);
    PXMI_RESERVE(ground->heap, ground->obstacles, (size_t)ground->obstacle_count + 1);
    pxmi_obstacle made = {
        .motion.changed_at = now, .number = ground->obstacles_added + 1, .floor = floor};
    PXMI_TRY(set_outline(ground, &made, points, count));
    ground->obstacles[ground->obstacle_count++] = made;
    ground->obstacles_added++;
    return PXM_OK;
}

pxm_status pxmi_move_obstacle(pxmi_ground *ground, pxmi_obstacle *obstacle, const pxm_point *points,
                              size_t count, double now)
{
    PXMI_TRY(check_outline(points, count));
    bool is_same = count == obstacle->count;
    for (size_t i = 0; i < count && is_same; i++)
        is_same = pxmi_distance(points[i], obstacle->points[i]) < LEAST_MOVE;
    if (is_same)
        return PXM_OK;
    PXMI_TRY(set_outline(ground, obstacle, points, count));
    note_move(&obstacle->motion, now);
    return PXM_OK;
}

void pxmi_remove_obstacle(pxmi_ground *ground, pxmi_obstacle *obstacle)
{
    note_change(ground, obstacle->floor);
    pxmi_free(ground->heap, obstacle->points);
    const pxmi_obstacle *end = ground->obstacles + --ground->obstacle_count;
    memmove(obstacle, obstacle + 1, (size_t)(end - obstacle) * sizeof *obstacle);
}

static void let_rest(pxmi_ground *ground, pxmi_motion *motion, double now)
{
    if (!motion->is_moving || now < motion->changed_at + RESTING_SECONDS)
        return;
    motion->is_moving = false;
    ground->has_news = true;
}

void pxmi_notice_rests(pxmi_ground *ground, double now)
{
    for (uint32_t d = 0; d < ground->door_count; d++)
        let_rest(ground, &ground->doors[d].motion, now);
    for (uint32_t o = 0; o < ground->obstacle_count; o++)
        let_rest(ground, &ground->obstacles[o].motion, now);
}

static pxm_status add_bar(pxmi_heap *heap, pxmi_bars *bars, pxmi_bar bar)
{
    PXMI_RESERVE(heap, bars->items, (size_t)bars->count + 1);
    bars->items[bars->count++] = bar;
    return PXM_OK;
}

pxm_status pxmi_list_bars(const pxmi_ground *ground, bool with_moving, pxmi_bars *bars)
{
    bars->count = 0;
    for (uint32_t d = 0; d < ground->door_count; d++) {
        const pxmi_door *door = &ground->doors[d];
        if (!door->motion.is_removed && (with_moving || !door->motion.is_moving))
            PXMI_TRY(add_bar(ground->heap, bars, (pxmi_bar){door->line, door->floor, d + 1}));
    }
    for (uint32_t o = 0; o < ground->obstacle_count; o++) {
        const pxmi_obstacle *obstacle = &ground->obstacles[o];
        const uint32_t edges =
            with_moving || !obstacle->motion.is_moving ? pxmi_edges_of(obstacle) : 0;
        for (uint32_t e = 0; e < edges; e++)
            PXMI_TRY(add_bar(ground->heap, bars,
                             (pxmi_bar){pxmi_edge_of(obstacle, e), obstacle->floor,
                                        PXMI_OBSTACLE | obstacle->number}));
    }
    return PXM_OK;
}

bool pxmi_is_inside(const pxmi_obstacle *obstacle, pxm_point point)
{
    bool inside = false;
    for (uint32_t e = 0; obstacle->count > 2 && e < obstacle->count; e++) {
        const pxmi_segment edge = pxmi_edge_of(obstacle, e);
        if ((edge.from.y > point.y) != (edge.to.y > point.y))
            inside ^= (pxmi_turn(edge, point) > 0) == (edge.to.y > edge.from.y);
    }
    return inside;
}

bool pxmi_overlaps(const pxmi_obstacle *obstacle, pxmi_whereabouts at, double radius)
{
    if (obstacle->floor != at.floor ||
        !pxmi_box_holds(pxmi_box_grown(obstacle->box, radius), at.point))
        return false;
    for (uint32_t e = 0; e < pxmi_edges_of(obstacle); e++)
        if (pxmi_distance_to(pxmi_edge_of(obstacle, e), at.point) < radius)
            return true;
    return pxmi_is_inside(obstacle, at.point);
}

const pxmi_obstacle *pxmi_obstacle_at(const pxmi_ground *ground, pxmi_whereabouts at, double radius)
{
    for (uint32_t o = 0; o < ground->obstacle_count; o++)
        if (pxmi_overlaps(&ground->obstacles[o], at, radius))
            return &ground->obstacles[o];
    return NULL;
}
