/* Places: adding them, telling who is in them, and drawing points from them. */
#include "ground/network.h"

/* Somebody this near to the rim is in the place, so that getting there needs no exact aim. */
static const double MARGIN = 0.03;
/* The least offset of the rim from a point or a line. */
static const double LEAST_OFFSET = 0.07;

enum {
    MOST_DRAWS = 400,
    SEARCHING_DRAWS = 4000
};

/* The point of the shape, or of its inside, that is nearest to `point`. */
static pxm_point nearest_of_shape(const pxmi_goal *goal, pxm_point point)
{
    pxm_point nearest = goal->points[0];
    bool inside = false;
    for (uint32_t i = 0, before = goal->point_count - 1; i < goal->point_count; before = i++) {
        const pxm_point a = goal->points[before], b = goal->points[i];
        const pxm_point on_edge = pxmi_nearest_on((pxmi_segment){a, b}, point);
        const pxm_point u = pxmi_minus(on_edge, point), v = pxmi_minus(nearest, point);
        if (pxmi_dot(u, u) < pxmi_dot(v, v))
            nearest = on_edge;
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return inside && goal->point_count > 2 ? point : nearest;
}

double pxmi_metres_from(const pxmi_goal *goal, pxm_point point)
{
    return fmax(pxmi_distance(nearest_of_shape(goal, point), point) - goal->offset - MARGIN, 0);
}

bool pxmi_is_within(const pxmi_walls *walls, const pxmi_goal *goal, pxm_point point, double margin,
                    bool minds_doors)
{
    const pxm_point nearest = nearest_of_shape(goal, point);
    const double distance = pxmi_distance(nearest, point);
    if (distance > goal->offset + margin)
        return false;
    if (distance < 0.01)
        return true;
    /* A place that is drawn on a wall can be reached, and one on a door is shut with it. An
     * obstacle takes only what it covers. */
    return pxmi_sees(walls, point, pxmi_between(nearest, point, 0.01 / distance),
                     PXMI_PAST_DOORS | PXMI_PAST_OBSTACLES) &&
           (!minds_doors || walls->door_count == 0 ||
            pxmi_sees(walls, point, pxmi_between(nearest, point, -0.02 / distance),
                      PXMI_PAST_WALLS | PXMI_PAST_OBSTACLES));
}

bool pxmi_is_in(const pxmi_ground *ground, const pxmi_goal *goal, pxmi_whereabouts at,
                bool minds_doors)
{
    return at.floor == goal->floor && pxmi_box_holds(goal->box, at.point) &&
           pxmi_is_within(&ground->floors[at.floor].walls, goal, at.point, MARGIN, minds_doors);
}

static bool draw(const pxmi_floor *floor, const pxmi_goal *goal, uint64_t key, uint64_t most,
                 pxm_point *point)
{
    const pxmi_box box = goal->drawn_box;
    for (uint64_t i = 0; i < most; i++) {
        const pxm_point drawn = {
            box.low.x + (box.high.x - box.low.x) * pxmi_unit(pxmi_random(key, 2 * i)),
            box.low.y + (box.high.y - box.low.y) * pxmi_unit(pxmi_random(key, 2 * i + 1))};
        *point = pxmi_plus(goal->points[0],
                           pxmi_to_body((pxm_point){goal->along.x, -goal->along.y}, drawn));
        if (pxmi_has_room(floor, *point, goal->spacing) &&
            pxmi_is_within(&floor->walls, goal, *point, 0, false))
            return true;
    }
    return false;
}

pxm_point pxmi_draw_point(const pxmi_ground *ground, const pxmi_goal *goal, uint64_t key)
{
    pxm_point point;
    if (draw(&ground->floors[goal->floor], goal, key, MOST_DRAWS, &point))
        return point;
    if (goal->piece_count == 0)
        return goal->anchor;
    const pxmi_segment piece = goal->pieces[pxmi_below(key, goal->piece_count)].segment;
    return pxmi_between(piece.from, piece.to, pxmi_unit(pxmi_mix(key)));
}

static pxmi_box box_in_frame(const pxmi_goal *goal, const pxm_point *points, uint32_t count)
{
    pxmi_box box = PXMI_EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++)
        box = pxmi_box_with(box, pxmi_to_body(goal->along, pxmi_minus(points[i], goal->points[0])));
    return box;
}

/* The frame follows the longest edge, so that a thin slanting place fills much of its box. */
static void find_boxes(const pxm_plan *plan, pxmi_goal *goal)
{
    pxmi_segment longest = {goal->points[0], goal->points[0]};
    goal->box = PXMI_EMPTY_BOX;
    for (uint32_t i = 0; i < goal->point_count; i++) {
        const pxmi_segment edge = {goal->points[i], goal->points[(i + 1) % goal->point_count]};
        if (pxmi_distance(edge.from, edge.to) > pxmi_distance(longest.from, longest.to))
            longest = edge;
        goal->box = pxmi_box_with(goal->box, edge.from);
    }
    goal->box = pxmi_box_grown(goal->box, goal->offset + MARGIN);
    goal->along = pxmi_direction_of(longest);
    const pxmi_box all = plan->box;
    const pxm_point corners[] = {
        all.low, {all.high.x, all.low.y}, all.high, {all.low.x, all.high.y}};
    const pxmi_box own =
        pxmi_box_grown(box_in_frame(goal, goal->points, goal->point_count), goal->offset);
    const pxmi_box ground = box_in_frame(goal, corners, 4);
    goal->drawn_box =
        (pxmi_box){{fmax(own.low.x, ground.low.x), fmax(own.low.y, ground.low.y)},
                   {fmin(own.high.x, ground.high.x), fmin(own.high.y, ground.high.y)}};
}

static pxm_status make_goal(pxmi_ground *ground, pxmi_heap *scratch, pxmi_place *place,
                            double spacing)
{
    const pxmi_floor *floor = &ground->floors[place->floor];
    pxmi_goal *goal;
    PXMI_NEW(scratch, goal, 1);
    *goal = (pxmi_goal){place->goals, place->points, place->point_count, place->floor,
                        .spacing = spacing};
    /* A place at a wall, or in a corner, reaches out until a body fits in it. */
    const double offsets[] = {fmax(place->radius, place->point_count > 2 ? 0 : LEAST_OFFSET),
                              spacing + 0.09, 2 * (spacing + 0.1)};
    for (size_t i = 0; i < PXMI_COUNT(offsets) && !goal->has_room; i++) {
        goal->offset = fmax(offsets[i], goal->offset);
        find_boxes(floor->plan, goal);
        PXMI_TRY(pxmi_trace_rim(floor, scratch, goal));
        if (goal->piece_count > 0)
            goal->anchor = pxmi_middle_of(goal->pieces[0].segment);
        goal->has_room =
            goal->piece_count > 0 || draw(floor, goal, 0, SEARCHING_DRAWS, &goal->anchor);
    }
    pxmi_heap_adopt(&ground->derived, scratch);
    place->goals = goal;
    return PXM_OK;
}

const pxmi_goal *pxmi_goal_of(const pxmi_ground *ground, uint32_t place, double spacing)
{
    const pxmi_goal *goal = ground->places[place - 1].goals;
    while (goal && goal->spacing != spacing)
        goal = goal->next;
    return goal;
}

pxm_status pxmi_prepare_goal(pxmi_ground *ground, uint32_t place, double spacing)
{
    if (pxmi_goal_of(ground, place, spacing))
        return PXM_OK;
    PXMI_TRY(pxmi_lay_known_walls(ground));
    pxmi_heap scratch = pxmi_heap_like(ground->heap);
    PXMI_FINISH(&scratch, make_goal(ground, &scratch, &ground->places[place - 1], spacing));
}

pxm_status pxmi_add_place(pxmi_ground *ground, uint32_t floor, const pxm_point *points,
                          size_t count, double radius)
{
    PXMI_TRY(pxmi_check_floor(ground, "floor", floor, false));
    PXMI_REQUIRE(count > 0, "count is 0; a place needs at least one point");
    PXMI_NOT_NULL(points);
    PXMI_LIMIT("count", count, PXM_MAX_SPACE_POINTS);
    PXMI_LIMIT("the number of places", ground->place_count + 1.0, PXM_MAX_CROWD_PLACES);
    PXMI_RANGE("radius", radius, 0, 100);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_point("the position", points[i]), "point %zu", i);
    PXMI_RESERVE(ground->heap, ground->places, (size_t)ground->place_count + 1);
    pxmi_place *place = &ground->places[ground->place_count];
    *place = (pxmi_place){.point_count = (uint32_t)count, .floor = floor, .radius = radius};
    PXMI_NEW(ground->heap, place->points, count);
    memcpy(place->points, points, count * sizeof *points);
    pxm_status status = pxmi_prepare_goal(ground, ground->place_count + 1, ground->options.spacing);
    if (status == PXM_OK && !place->goals->has_room) {
        status = PXMI_FAIL(PXM_ERROR_BLOCKED,
                           "the place at (%.12g, %.12g) is outside the plan%s, or has no room for "
                           "a body",
                           points[0].x, points[0].y, PXMI_ON_FLOOR(ground, floor));
        pxmi_free(&ground->derived, place->goals);
    }
    if (status == PXM_OK)
        ground->place_count++;
    else
        pxmi_free(ground->heap, place->points);
    return status;
}

void pxmi_drop_places(pxmi_ground *ground, uint32_t count)
{
    while (ground->place_count > count) {
        pxmi_outdate_place(ground, ground->place_count);
        pxmi_free(ground->heap, ground->places[--ground->place_count].points);
    }
}
