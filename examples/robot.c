/* A game's loop at 60 Hz. A robot crosses a stream of people, and picks its velocity by rays and by
 * the comfort that it would cost them. Meanwhile a trolley is pushed along the hall. */
#include "example.h"

enum {
    FRAMES_A_SECOND = 60,
    HEADINGS = 9
};

static const pxm_point START = {10, 0.6}, GOAL = {14, 9.4};
static const double RADIUS = 0.3, SPEED = 0.9, LOOK_AHEAD = 0.8;

static pxm_crowd *busy_hall(void)
{
    pxm_plan *plan;
    pxm_crowd *crowd;
    DEFAULTS(pxm_crowd_options, options);
    options.step_seconds = 1.0 / FRAMES_A_SECOND;
    options.comfort_steps = FRAMES_A_SECOND;
    options.keep_events = 1;
    check(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 24 0, 24 10, 0 10, 0 0))", &plan));
    check(pxm_crowd_create(NULL, plan, NULL, NULL, &options, &crowd));
    pxm_plan_destroy(plan);

    pxm_leg out = {0};
    DEFAULTS(pxm_source, source);
    source.flow = 2.5;
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{1, 0}, {1, 10}}, 2, 0.5, &source.place));
    check(pxm_crowd_add_place(crowd, (pxm_point[]){{24, 0}, {24, 10}}, 2, 0, &out.place));
    check(pxm_crowd_add_route(crowd, &out, 1, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, NULL, 0, NULL));
    return crowd;
}

/* Of a fan of headings, the one that gains most ground for the comfort that it costs. */
static pxm_point choose_velocity(pxm_crowd *crowd, pxm_id robot, pxm_point at, double care)
{
    pxm_point rays[2 * HEADINGS], spots[HEADINGS], best = {0, 0};
    pxm_hit hits[HEADINGS];
    double costs[HEADINGS], turns[HEADINGS], most = -INFINITY;
    for (size_t k = 0; k < HEADINGS; k++) {
        turns[k] = 0.4 * ((double)k - (HEADINGS - 1) / 2.0);
        const double angle = atan2(GOAL.y - at.y, GOAL.x - at.x) + turns[k];
        spots[k] = (pxm_point){at.x + LOOK_AHEAD * cos(angle), at.y + LOOK_AHEAD * sin(angle)};
        rays[2 * k] = at;
        rays[2 * k + 1] = spots[k];
    }
    check(pxm_crowd_cast_rays(crowd, 0, rays, HEADINGS, hits));
    check(pxm_crowd_get_comfort_costs(crowd, 0, spots, HEADINGS, robot, costs));
    for (size_t k = 0; k < HEADINGS; k++) {
        const double worth = cos(turns[k]) - care * costs[k];
        if (hits[k].distance > RADIUS + 0.1 && worth > most) {
            most = worth;
            best = (pxm_point){SPEED * (spots[k].x - at.x) / LOOK_AHEAD,
                               SPEED * (spots[k].y - at.y) / LOOK_AHEAD};
        }
    }
    return best;
}

static void push_trolley(pxm_crowd *crowd, uint32_t *trolley, double x)
{
    const pxm_point corners[] = {{x, 7}, {x + 1.2, 7}, {x + 1.2, 7.7}, {x, 7.7}};
    if (*trolley)
        check(pxm_crowd_move_obstacle(crowd, *trolley, corners, COUNT(corners)));
    else
        check(pxm_crowd_add_obstacle(crowd, 0, corners, COUNT(corners), trolley));
}

static void cross(double care)
{
    pxm_crowd *crowd = busy_hall();
    pxm_id robot;
    uint32_t trolley = 0;
    check(pxm_crowd_add(crowd, &(pxm_walker){.position = START, .distance = 0.6}, 1, &robot));
    check(pxm_crowd_set_radius(crowd, &robot, &RADIUS, 1));
    check(pxm_crowd_steer(crowd, &robot, &(pxm_point){0, 0}, 1));
    check(pxm_crowd_run(crowd, 20, NULL));

    /* Walkers are listed by id, so the robot is the first. */
    pxm_point positions[500] = {START};
    pxm_event events[4 * COUNT(positions)];
    double seconds = 0, taken = 0;
    int left = 0;
    while (hypot(GOAL.x - positions->x, GOAL.y - positions->y) > 0.5 && seconds < 60) {
        const pxm_point velocity = choose_velocity(crowd, robot, *positions, care);
        check(pxm_crowd_steer(crowd, &robot, &velocity, 1));
        push_trolley(crowd, &trolley, 2 + 0.3 * seconds);
        check(pxm_crowd_step(crowd, 1, NULL));
        seconds += 1.0 / FRAMES_A_SECOND;

        double cost;
        size_t count = COUNT(events);
        check(pxm_crowd_get_positions(crowd, positions, COUNT(positions)));
        check(pxm_crowd_get_comfort_costs(crowd, 0, positions, 1, robot, &cost));
        check(pxm_crowd_get_events(crowd, events, &count));
        taken += cost / FRAMES_A_SECOND;
        for (size_t i = 0; i < count; i++)
            left += events[i].kind == PXM_EVENT_LEFT;
    }
    printf("%g,%.1f,%.2f,%d\n", care, seconds, taken, left);
    pxm_crowd_destroy(crowd);
}

int main(void)
{
    puts("care,seconds,comfort_seconds_taken,people_who_left");
    cross(0);
    cross(10);
    return 0;
}
