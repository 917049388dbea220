/* A square hall with columns, which people leave by the quickest of the exits round its edge. */
#include "bench.h"

enum {
    COLUMNS_A_SIDE = 10
};

static pxm_plan *square_hall(double side)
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

static uint32_t to_any_exit(pxm_crowd *crowd, double side, uint64_t exits)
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

int main(int argc, char **argv)
{
    uint64_t people = 10000, threads = 1, exits = 20, seconds = 30;
    double density = 1 / 0.9;
    const flag flags[] = {{"--people", .whole = &people, .least = 1},
                          {"--threads", .whole = &threads, .least = 1},
                          {"--exits", .whole = &exits, .least = 1},
                          {"--seconds", .whole = &seconds, .least = 1},
                          {"--density", .number = &density}};
    read_flags(argc, argv, flags, COUNT(flags));

    const double side = sqrt((double)people / density), start = seconds_now();
    memory_use memory = {0};
    const pxm_host host = counting_host(&memory, threads);
    DEFAULTS(pxm_crowd_options, options);
    options.comfort_steps = 0;
    pxm_plan *plan = square_hall(side);
    pxm_crowd *crowd;
    check(pxm_crowd_create(&host, plan, NULL, NULL, &options, &crowd));
    pxm_plan_destroy(plan);
    DEFAULTS(pxm_source, source);
    source.route = to_any_exit(crowd, side, exits);
    const pxm_point floor[] = {{0, 0}, {side, 0}, {side, side}, {0, side}};
    check(pxm_crowd_add_place(crowd, floor, COUNT(floor), 0, &source.place));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, people}, 1, NULL));
    check(pxm_crowd_step(crowd, 1, NULL)); /* finds the routes */

    const double ready = seconds_now();
    double person_seconds = 0;
    for (uint64_t step = 0; step < 5 * seconds; step++) {
        person_seconds += options.step_seconds * (double)pxm_crowd_count(crowd);
        check(pxm_crowd_step(crowd, 1, NULL));
    }
    const double taken = seconds_now() - ready;
    uint64_t hash;
    check(pxm_crowd_hash(crowd, &hash));
    printf("{\"people\": %" PRIu64 ", \"threads\": %" PRIu64
           ", \"side_m\": %.0f, \"setup_seconds\": %.2f, "
           "\"times_real_time\": %.2f, \"us_per_person_second\": %.2f, \"peak_megabytes\": %.0f, "
           "\"state_hash\": \"%016" PRIx64 "\"}\n",
           people, threads, side, ready - start, (double)seconds / taken,
           1e6 * taken / person_seconds, (double)memory.peak / 1e6, hash);
    pxm_crowd_destroy(crowd);
    return 0;
}
