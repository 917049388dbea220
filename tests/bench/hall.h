/* A square hall with columns, which people leave by the quickest of the exits round its edge. */
#ifndef HALL_H
#define HALL_H

#include "bench.h"

enum {
    COLUMNS_A_SIDE = 10
};

static inline pxm_plan *square_hall(double side)
{
    pxm_point points[4 * (1 + COLUMNS_A_SIDE * COLUMNS_A_SIDE)];
    pxm_ring rings[COUNT(points) / 4];
    for (size_t ring = 0; ring < COUNT(rings); ring++) {
        const size_t column = (ring - 1) % COLUMNS_A_SIDE, row = (ring - 1) / COLUMNS_A_SIDE;
        const double x = ring ? side * ((double)column + 0.5) / COLUMNS_A_SIDE : 0;
        const double y = ring ? side * ((double)row + 0.5) / COLUMNS_A_SIDE : 0,
                     width = ring ? 0.5 : side;
        const pxm_point corners[] = {
            {x, y}, {x + width, y}, {x + width, y + width}, {x, y + width}};
        memcpy(&points[4 * ring], corners, sizeof corners);
        rings[ring] = (pxm_ring){4, ring > 0};
    }
    pxm_plan *plan;
    check(pxm_plan_create(NULL, points, COUNT(points), rings, COUNT(rings), &plan));
    return plan;
}

static inline uint32_t to_any_exit(pxm_crowd *crowd, double side, uint64_t exits)
{
    pxm_leg *legs = allocate(exits, sizeof *legs);
    for (uint64_t e = 0; e < exits; e++) {
        const uint64_t on_edge = (exits + 3) / 4, number = e / 4;
        const double along = side * ((double)number + 0.5) / (double)on_edge,
                     edge = e % 2 ? side : 0;
        const pxm_point across[] = {{along - 2, edge}, {along + 2, edge}},
                        up[] = {{edge, along - 2}, {edge, along + 2}};
        check(pxm_crowd_add_place(crowd, e % 4 < 2 ? across : up, 2, 0, &legs[e].place));
        legs[e].is_alternative = e > 0;
    }
    uint32_t route;
    check(pxm_crowd_add_route(crowd, legs, exits, &route));
    free(legs);
    return route;
}

static inline pxm_crowd *filled_hall(const pxm_host *host, const pxm_crowd_options *options,
                                     double side, uint64_t people, uint64_t exits)
{
    pxm_plan *plan = square_hall(side);
    pxm_crowd *crowd;
    check(pxm_crowd_create(host, plan, NULL, NULL, options, &crowd));
    pxm_plan_destroy(plan);
    DEFAULTS(pxm_source, source);
    source.route = to_any_exit(crowd, side, exits);
    const pxm_point floor[] = {{0, 0}, {side, 0}, {side, side}, {0, side}};
    check(pxm_crowd_add_place(crowd, floor, COUNT(floor), 0, &source.place));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, people}, 1, NULL));
    check(pxm_crowd_step(crowd, 1, NULL)); /* finds the routes */
    return crowd;
}

#endif
