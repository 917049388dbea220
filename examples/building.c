/* Eighty people leave an upper floor by narrow stairs, with a lift beside them. One in ten cannot
 * take steps. Some of the others find the queue at the stairs too long, and take the lift too. */
#include "example.h"

enum {
    PEOPLE = 80
};

static pxm_crowd *two_floors(uint32_t *upstairs, uint32_t *car)
{
    pxm_plan *plan;
    pxm_crowd *crowd;
    check(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 24 0, 24 10, 0 10, 0 0))", &plan));
    check(pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd));
    check(pxm_crowd_set_base_floor(crowd, "ground floor", 0));
    check(pxm_crowd_add_floor(crowd, "upper floor", 3.5, plan, upstairs));
    pxm_plan_destroy(plan);

    DEFAULTS(pxm_stairs, stairs);
    stairs.from_floor = *upstairs;
    stairs.from_line[0] = (pxm_point){12, 2};
    stairs.from_line[1] = (pxm_point){12, 3};
    stairs.to_line[0] = (pxm_point){18, 2};
    stairs.to_line[1] = (pxm_point){18, 3};
    check(pxm_crowd_add_stairs(crowd, "stairs", &stairs, NULL));

    DEFAULTS(pxm_lift, lift);
    lift.position = (pxm_point){14, 10};
    check(pxm_crowd_add_lift(crowd, "lift", &lift, (uint32_t[]){0, *upstairs}, 2, car));
    return crowd;
}

int main(void)
{
    uint32_t upstairs, car;
    pxm_crowd *crowd = two_floors(&upstairs, &car);
    pxm_leg way_out = {0};
    DEFAULTS(pxm_source, source);
    source.step_free_share = 0.1;
    check(pxm_crowd_add_place_on(crowd, upstairs, &(pxm_point){4, 5}, 1, 5, &source.place));
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{24, 3}, {24, 7}}, 2, 0, &way_out.place));
    check(pxm_crowd_add_route(crowd, &way_out, 1, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, PEOPLE}, 1, NULL));

    bool took_lift[PEOPLE + 1] = {false};
    int riders = 0;
    while (pxm_crowd_count(crowd) > 0) {
        pxm_walker_state states[PEOPLE];
        uint32_t floors[PEOPLE];
        check(pxm_crowd_step(crowd, 5, NULL));
        check(pxm_crowd_get_states(crowd, states, PEOPLE));
        check(pxm_crowd_get_walker_floors(crowd, floors, NULL, PEOPLE));
        for (size_t i = 0; i < pxm_crowd_count(crowd); i++)
            if (floors[i] == car && !took_lift[states[i].id]) {
                took_lift[states[i].id] = true;
                riders++;
            }
    }
    DEFAULTS(pxm_crowd_info, info);
    check(pxm_crowd_get_info(crowd, &info));
    printf("empty after %.0f s; %d of %d took the %s\n", info.seconds, riders, PEOPLE,
           pxm_crowd_name(crowd, PXM_NAMED_FLOOR, car));
    pxm_crowd_destroy(crowd);
    return 0;
}
