/* The rim of a goal: the parts of its outline on which a body fits. People head for these. */
#include "ground/network.h"

/* The steps along the outline, in metres. They are short where a wall is about to come too near. */
static const double SHORTEST_STEP = 0.004, LONGEST_STEP = 0.5;
/* A round outline is straight between directions whose cosine is above this; a small one sooner. */
static const double FINE_ARC = 0.98, COARSE_ARC = 0.7, SMALL_OFFSET = 0.3;

typedef struct {
    const pxmi_floor *floor;
    pxmi_heap *heap;
    pxmi_goal *goal;
    pxm_point at;
    bool is_drawing; /* the last piece ends at `at` */
} pen;

typedef enum {
    NO_ROOM,
    CLEAR,
    AT_DOOR
} standing;

/* `step` gets how far that cannot change. */
static standing standing_at(const pen *p, pxm_point point, double *step)
{
    const pxmi_walls *walls = &p->floor->walls;
    const double spacing = p->goal->spacing + SHORTEST_STEP / 2, reach = spacing + LONGEST_STEP;
    const double slack = pxmi_wall_distance(walls, point, PXMI_PAST_DOORS, reach) - spacing;
    const double door_slack =
        walls->door_count ? pxmi_wall_distance(walls, point, 0, reach) - spacing : slack;
    *step = fmax(fmin(fabs(slack), fabs(door_slack)), SHORTEST_STEP);
    if (slack < 0 || !pxmi_plan_inside(p->floor->plan, point) ||
        (p->goal->offset > 0 && !pxmi_is_within(walls, p->goal, point, 1e-6, false)))
        return NO_ROOM;
    return door_slack < 0 ? AT_DOOR : CLEAR;
}

static pxm_status draw_to(pen *p, pxm_point to)
{
    pxmi_goal *goal = p->goal;
    pxmi_segment line = {p->at, to};
    p->at = to;
    if (!pxmi_clip_to_box(&line, p->floor->plan->box))
        return PXM_OK;
    const double length = pxmi_distance(line.from, line.to);
    standing before = NO_ROOM;
    for (double done = 0, step; length > 1e-9; done = fmin(done + step, length)) {
        const pxm_point point = pxmi_between(line.from, line.to, done / length);
        const standing now = standing_at(p, point, &step);
        if (now != NO_ROOM && now != before) {
            PXMI_RESERVE(p->heap, goal->pieces, (size_t)goal->piece_count + 1);
            if (done == 0 && p->is_drawing)
                goal->pieces[goal->piece_count - 1].goes_on = true;
            goal->pieces[goal->piece_count++] =
                (pxmi_rim_piece){{point, point}, false, now == AT_DOOR};
        }
        if (now != NO_ROOM)
            goal->pieces[goal->piece_count - 1].segment.to = point;
        before = now;
        p->is_drawing = now != NO_ROOM;
        if (done == length)
            break;
    }
    return PXM_OK;
}

/* Round a corner of the shape, between two directions that are at most a right angle apart. */
// NOLINTNEXTLINE(misc-no-recursion): each call halves the angle.
static pxm_status draw_arc(pen *p, pxm_point centre, pxm_point from, pxm_point to)
{
    if (pxmi_dot(from, to) > (p->goal->offset > SMALL_OFFSET ? FINE_ARC : COARSE_ARC))
        return draw_to(p, pxmi_plus(centre, pxmi_scaled(to, p->goal->offset)));
    const pxm_point middle = pxmi_unit_or(pxmi_plus(from, to), to);
    PXMI_TRY(draw_arc(p, centre, from, middle));
    return draw_arc(p, centre, middle, to);
}

pxm_status pxmi_trace_rim(const pxmi_floor *floor, pxmi_heap *heap, pxmi_goal *goal)
{
    /* A point is a line of no length, and a line is a polygon of two edges. */
    const uint32_t count = goal->point_count, edges = PXMI_MAX(count, 2);
    const double outwards = pxmi_twice_area(goal->points, count) < 0 ? 1 : -1;
    pen p = {floor, heap, goal, goal->points[0], false};
    pxm_point before = {0, 0};
    for (uint32_t i = 0; i <= edges; i++) {
        const pxmi_segment edge = {goal->points[i % count], goal->points[(i + 1) % count]};
        const pxm_point along =
            pxmi_unit_or(pxmi_minus(edge.to, edge.from), (pxm_point){i % edges % 2 ? -1 : 1, 0});
        const pxm_point normal = pxmi_scaled(pxmi_left_of(along), outwards);
        if (i == 0) {
            p.at = pxmi_plus(edge.from, pxmi_scaled(normal, goal->offset));
        } else {
            const pxm_point ahead = pxmi_scaled(pxmi_left_of(before), -outwards);
            const pxm_point middle = pxmi_unit_or(pxmi_plus(before, normal), ahead);
            PXMI_TRY(draw_arc(&p, edge.from, before, middle));
            PXMI_TRY(draw_arc(&p, edge.from, middle, normal));
        }
        if (i < edges)
            PXMI_TRY(draw_to(&p, pxmi_plus(edge.to, pxmi_scaled(normal, goal->offset))));
        before = normal;
    }
    return PXM_OK;
}
