/* A host steps a crowd inside its own loop, and drives a robot against the stream. */
#include "example.h"

int main(void)
{
    pxm_plan *plan;
    pxm_crowd *crowd;
    check(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 30 0, 30 4, 0 4, 0 0))", &plan));
    check(pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd));
    pxm_plan_destroy(plan);

    pxm_id robot;
    check(pxm_crowd_add(crowd, &(pxm_walker){.position = {28, 2}, .distance = 1}, 1, &robot));
    pxm_leg out = {0};
    DEFAULTS(pxm_source, source);
    source.flow = 2;
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{1, 0}, {1, 4}}, 2, 0.5, &source.place));
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{30, 0}, {30, 4}}, 2, 0, &out.place));
    check(pxm_crowd_add_route(crowd, &out, 1, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, NULL, 0, NULL));

    puts("seconds,people,robot_x,robot_comfort");
    pxm_point velocity = {-0.8, 0}, positions[200];
    double comfort[COUNT(positions)];
    for (int seconds = 2; seconds <= 30; seconds += 2) {
        check(pxm_crowd_steer(crowd, &robot, &velocity, 1));
        check(pxm_crowd_step(crowd, 10, NULL));
        /* Walkers are listed by id, so the robot is the first. */
        check(pxm_crowd_get_positions(crowd, positions, COUNT(positions)));
        check(pxm_crowd_get_comfort(crowd, comfort, NULL, COUNT(comfort)));
        printf("%d,%zu,%.2f,%.2f\n", seconds, pxm_crowd_count(crowd), positions[0].x, comfort[0]);
        velocity.x = comfort[0] < 0.9 ? -0.4 : -0.8;
    }
    pxm_crowd_destroy(crowd);
    return 0;
}
