/* Vectors, segments and boxes. */
#ifndef PXM_LATTICE_GEOMETRY_H
#define PXM_LATTICE_GEOMETRY_H

#include "core/internal.h"

typedef struct {
    pxm_point from, to;
} pxmi_segment;

typedef struct {
    pxm_point low, high;
} pxmi_box;

#define PXMI_EMPTY_BOX ((pxmi_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline pxm_point pxmi_plus(pxm_point a, pxm_point b)
{
    return (pxm_point){a.x + b.x, a.y + b.y};
}

static inline pxm_point pxmi_minus(pxm_point a, pxm_point b)
{
    return (pxm_point){a.x - b.x, a.y - b.y};
}

static inline pxm_point pxmi_scaled(pxm_point a, double factor)
{
    return (pxm_point){a.x * factor, a.y * factor};
}

static inline double pxmi_dot(pxm_point a, pxm_point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double pxmi_cross(pxm_point a, pxm_point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double pxmi_length(pxm_point a)
{
    return sqrt(pxmi_dot(a, a));
}

static inline double pxmi_distance(pxm_point a, pxm_point b)
{
    return pxmi_length(pxmi_minus(a, b));
}

static inline pxm_point pxmi_between(pxm_point a, pxm_point b, double fraction)
{
    return pxmi_plus(a, pxmi_scaled(pxmi_minus(b, a), fraction));
}

static inline pxm_point pxmi_unit_or(pxm_point vector, pxm_point otherwise)
{
    const double length = pxmi_length(vector);
    return length > 1e-9 ? pxmi_scaled(vector, 1 / length) : otherwise;
}

/* Whether two segments share a point. Parallel ones never do. */
static inline bool pxmi_segments_meet(pxmi_segment a, pxmi_segment b)
{
    const pxm_point u = pxmi_minus(a.to, a.from), v = pxmi_minus(b.to, b.from);
    const pxm_point w = pxmi_minus(b.from, a.from);
    const double turn = pxmi_cross(u, v), sign = turn < 0 ? -1 : 1;
    const double on_a = sign * pxmi_cross(w, v), on_b = sign * pxmi_cross(w, u);
    return turn != 0 && on_a >= 0 && on_b >= 0 && on_a <= sign * turn && on_b <= sign * turn;
}

/* Above 0 if the point lies to the left of the segment's line, and below 0 to the right. */
static inline double pxmi_turn(pxmi_segment segment, pxm_point point)
{
    return pxmi_cross(pxmi_minus(segment.to, segment.from), pxmi_minus(point, segment.from));
}

/* A quarter turn counter-clockwise. */
static inline pxm_point pxmi_left_of(pxm_point vector)
{
    return (pxm_point){-vector.y, vector.x};
}

static inline pxm_point pxmi_direction_of(pxmi_segment segment)
{
    return pxmi_unit_or(pxmi_minus(segment.to, segment.from), (pxm_point){1, 0});
}

static inline pxm_point pxmi_middle_of(pxmi_segment segment)
{
    return pxmi_between(segment.from, segment.to, 0.5);
}

/* Cuts off what lies to the right of the line of `edge`. False if nothing is left. */
static inline bool pxmi_clip(pxmi_segment *segment, pxmi_segment edge)
{
    const double from = pxmi_turn(edge, segment->from), to = pxmi_turn(edge, segment->to);
    if ((from < 0) != (to < 0))
        *(from < 0 ? &segment->from : &segment->to) =
            pxmi_between(segment->from, segment->to, from / (from - to));
    return from >= 0 || to >= 0;
}

/* `offset` as seen by somebody who faces along a unit vector: x ahead, y to the left. */
static inline pxm_point pxmi_to_body(pxm_point facing, pxm_point offset)
{
    return (pxm_point){pxmi_dot(facing, offset), pxmi_cross(facing, offset)};
}

static inline pxm_point pxmi_nearest_on(pxmi_segment segment, pxm_point point)
{
    const pxm_point along = pxmi_minus(segment.to, segment.from);
    const double squared = pxmi_dot(along, along);
    const double fraction =
        squared > 0 ? pxmi_dot(pxmi_minus(point, segment.from), along) / squared : 0;
    return pxmi_between(segment.from, segment.to, PXMI_CLAMP(fraction, 0, 1));
}

static inline double pxmi_distance_to(pxmi_segment segment, pxm_point point)
{
    return pxmi_distance(pxmi_nearest_on(segment, point), point);
}

static inline double pxmi_distance_between(pxmi_segment a, pxmi_segment b)
{
    if (pxmi_segments_meet(a, b))
        return 0;
    return fmin(fmin(pxmi_distance_to(a, b.from), pxmi_distance_to(a, b.to)),
                fmin(pxmi_distance_to(b, a.from), pxmi_distance_to(b, a.to)));
}

static inline pxmi_box pxmi_box_with(pxmi_box box, pxm_point point)
{
    return (pxmi_box){{PXMI_MIN(box.low.x, point.x), PXMI_MIN(box.low.y, point.y)},
                      {PXMI_MAX(box.high.x, point.x), PXMI_MAX(box.high.y, point.y)}};
}

static inline pxmi_box pxmi_box_of(pxmi_segment segment)
{
    return pxmi_box_with((pxmi_box){segment.from, segment.from}, segment.to);
}

static inline pxmi_box pxmi_box_grown(pxmi_box box, double margin)
{
    return (pxmi_box){{box.low.x - margin, box.low.y - margin},
                      {box.high.x + margin, box.high.y + margin}};
}

static inline bool pxmi_boxes_meet(pxmi_box a, pxmi_box b)
{
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline bool pxmi_box_holds(pxmi_box box, pxm_point point)
{
    return pxmi_boxes_meet(box, (pxmi_box){point, point});
}

static inline double pxmi_distance_to_box(pxmi_box box, pxm_point point)
{
    return pxmi_distance(point, (pxm_point){PXMI_CLAMP(point.x, box.low.x, box.high.x),
                                            PXMI_CLAMP(point.y, box.low.y, box.high.y)});
}

/* Cuts off what lies outside the box. False if nothing is left. */
static inline bool pxmi_clip_to_box(pxmi_segment *segment, pxmi_box box)
{
    const pxm_point corners[] = {
        box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    for (int k = 0; k < 4; k++)
        if (!pxmi_clip(segment, (pxmi_segment){corners[k], corners[(k + 1) % 4]}))
            return false;
    return true;
}

/* The whole part of `value`, held within [0, count). NaN gives 0. */
static inline int32_t pxmi_bin(double value, int32_t count)
{
    return value >= count ? count - 1 : value > 0 ? (int32_t)value : 0;
}

/* Twice the area, positive for counter-clockwise corners. */
static inline double pxmi_twice_area(const pxm_point *corners, size_t count)
{
    double sum = 0;
    for (size_t i = 2; i < count; i++)
        sum +=
            pxmi_cross(pxmi_minus(corners[i - 1], corners[0]), pxmi_minus(corners[i], corners[0]));
    return sum;
}

#endif
