/* A hall has a narrow door near by and a wide one farther off. Forty people leave it, first as on
 * an ordinary day and then under a rule of 1.5 m. A wheelchair among them must take the wide door.
 */
#include "example.h"

static const char HALL[] = "POLYGON ((0 0, 20 0, 20 12, 0 12, 0 0),"
                           " (14 0.05, 14.2 0.05, 14.2 2, 14 2, 14 0.05),"
                           " (14 2.7, 14.2 2.7, 14.2 9, 14 9, 14 2.7),"
                           " (14 10.4, 14.2 10.4, 14.2 11.95, 14 11.95, 14 10.4))";

static void leave(const char *day, double distance, double firmness)
{
    pxm_plan *plan;
    pxm_crowd *crowd;
    check(pxm_plan_from_wkt(NULL, HALL, &plan));
    check(pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd));
    pxm_plan_destroy(plan);

    pxm_leg way_out = {0};
    DEFAULTS(pxm_source, source);
    source.distance = distance;
    source.firmness = firmness;
    check(pxm_crowd_add_place(crowd, &(pxm_point){6, 6}, 1, 6, &source.place));
    check(pxm_crowd_add_place(crowd, &(pxm_point){19, 2}, 1, 1, &way_out.place));
    check(pxm_crowd_add_route(crowd, &way_out, 1, &source.route));

    const pxm_walker user = {.position = {10, 2}, .speed = 0.9, .route = source.route};
    DEFAULTS(pxm_walker_options, wheelchair);
    wheelchair.radius = 0.4;
    check(pxm_crowd_add_with_options(crowd, &user, 1, &wheelchair, sizeof wheelchair, NULL));
    DEFAULTS(pxm_mix, mix);
    check(pxm_mix_preset(&mix, PXM_POPULATION_EVERYDAY));
    check(pxm_crowd_add_source(crowd, &source, &mix, &(pxm_arrival){0, 40}, 1, NULL));

    /* Walkers are listed by id, so the wheelchair is the first while it is present. */
    pxm_point at[41] = {user.position};
    while (at[0].x < 14.1) {
        check(pxm_crowd_step(crowd, 1, NULL));
        check(pxm_crowd_get_positions(crowd, at, COUNT(at)));
    }
    DEFAULTS(pxm_crowd_info, info);
    check(pxm_crowd_run(crowd, INFINITY, NULL));
    check(pxm_crowd_get_info(crowd, &info));
    printf("%-16s empty after %3.0f s; the wheelchair took the %s door\n", day, info.seconds,
           at[0].y > 6 ? "wide" : "narrow");
    pxm_crowd_destroy(crowd);
}

int main(void)
{
    leave("an ordinary day:", 0, PXM_FIRMNESS_BY_MOOD);
    leave("under the rule:", 1.5, 1);
    return 0;
}
