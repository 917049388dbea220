/* What a crowd does with one or two walkers, where the right answer is known. */
#include "unit.h"

static pxm_crowd *crowd;
static uint32_t to_the_end;

/* A corridor of 30 x 4 m, with a route to its right end. */
static void open_corridor(const pxm_hall *hall, uint32_t environment)
{
    pxm_plan *plan = NULL;
    DEFAULTS(pxm_crowd_options, options);
    options.environment = environment;
    options.keep_journeys = 1;
    OK(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 30 0, 30 4, 0 4, 0 0))", &plan));
    OK(pxm_crowd_create(NULL, plan, hall, NULL, &options, &crowd));
    pxm_plan_destroy(plan);
    pxm_leg leg = {0};
    OK(pxm_crowd_add_place(crowd, (pxm_point[]){{25, 0}, {30, 0}, {30, 4}, {25, 4}}, 4, 0,
                           &leg.place));
    OK(pxm_crowd_add_route(crowd, &leg, 1, &to_the_end));
}

static pxm_walker_state first_state(void)
{
    pxm_walker_state states[8];
    OK(pxm_crowd_get_states(crowd, states, COUNT(states)));
    return states[0];
}

static pxm_journey only_journey(void)
{
    pxm_journey journey;
    DEFAULTS(pxm_crowd_info, info);
    OK(pxm_crowd_run(crowd, INFINITY, NULL));
    OK(pxm_crowd_get_journeys(crowd, &journey, 1));
    OK(pxm_crowd_get_info(crowd, &info));
    EQUAL(info.delay_seconds, journey.delay_seconds);
    EQUAL(info.journey_seconds, journey.left_seconds - journey.entered_seconds);
    pxm_crowd_destroy(crowd);
    return journey;
}

START_TEST(delay_is_the_time_lost_behind_somebody_slow)
{
    pxm_plan *plan = NULL;
    pxm_leg leg = {0};
    pxm_id ids[2];
    DEFAULTS(pxm_crowd_options, options);
    options.keep_journeys = 1;
    OK(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 30 0, 30 0.4, 0 0.4, 0 0))", &plan));
    OK(pxm_crowd_create(NULL, plan, NULL, NULL, &options, &crowd));
    pxm_plan_destroy(plan);
    OK(pxm_crowd_add_place(crowd, &(pxm_point){23, 0.2}, 1, 2, &leg.place));
    OK(pxm_crowd_add_route(crowd, &leg, 1, &to_the_end));
    const pxm_walker two[] = {{{1, 0.2}, .speed = 1.25, .route = to_the_end},
                              {{3, 0.2}, .speed = 0.5}};
    OK(pxm_crowd_add(crowd, two, 2, ids));
    OK(pxm_crowd_steer(crowd, &ids[1], &(pxm_point){0.5, 0}, 1));
    const pxm_journey journey = only_journey();
    EXPECT(journey.delay_seconds > 15);
    NEAR(journey.delay_seconds, journey.left_seconds - 20 / 1.25, 0.6);
}

START_TEST(being_shut_in_is_delay_and_a_start_delay_is_not)
{
    uint32_t door = 0;
    open_corridor(NULL, PXM_ENVIRONMENT_OUTDOOR);
    OK(pxm_crowd_add_door(crowd, (pxm_point[]){{20, 0}, {20, 4}}, &door));
    OK(pxm_crowd_set_door(crowd, door, 0, 0));
    OK(pxm_crowd_set_door(crowd, door, 1, 30));
    OK(pxm_crowd_add(
        crowd, &(pxm_walker){{5, 2}, .speed = 1, .start_delay = 3, .route = to_the_end}, 1, NULL));
    const pxm_journey journey = only_journey();
    /* It sets off at 3 s, would be at the door at 18 s, and waits 0.7 m before it. */
    NEAR(journey.delay_seconds, 12.9, 0.3);
    NEAR(journey.left_seconds, 3 + 20 + journey.delay_seconds, 0.25);
}

START_TEST(the_distance_comes_from_the_environment_and_the_masks_in_sight)
{
    const double spaces[4][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    pxm_hall *hall = NULL;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_set_bounds(hall, (double[]){1, 2, 3, 4, 5}));
    for (uint32_t row = 0; row < 4; row++)
        OK(pxm_hall_set_weights(hall, row / 2, &(pxm_tuple){0}, row % 2, spaces[row]));
    for (uint32_t row = 0; row < 4; row++) {
        open_corridor(hall, row / 2);
        const pxm_walker two[] = {{.position = {5, 2}}, {{6, 2}, .tuple.masked = row % 2}};
        OK(pxm_crowd_add(crowd, two, 2, NULL));
        OK(pxm_crowd_step(crowd, 1, NULL));
        EQUAL(floor(first_state().distance), 1 + row);
        pxm_crowd_destroy(crowd);
    }
    pxm_hall_destroy(hall);
}

START_TEST(a_leg_waits_for_the_later_of_its_two_times)
{
    const double untils[] = {0, 40}, wanted[] = {20.2 + 6, 40};
    for (int i = 0; i < 2; i++) {
        uint32_t route = 0;
        open_corridor(NULL, PXM_ENVIRONMENT_OUTDOOR);
        OK(pxm_crowd_add_route(crowd, &(pxm_leg){1, 0, 6, untils[i]}, 1, &route));
        OK(pxm_crowd_add(crowd, &(pxm_walker){{5, 2}, .speed = 1, .route = route}, 1, NULL));
        const pxm_journey journey = only_journey();
        NEAR(journey.left_seconds, wanted[i], 0.2);
        EXPECT(journey.delay_seconds < 0.4);
    }
}

START_TEST(options_of_an_older_and_a_newer_caller)
{
    struct {
        uint32_t size, reserved;
        double firmness;
    } older[2];
    struct {
        pxm_walker_options known;
        double unknown;
    } newer[4];
    for (int i = 0; i < 2; i++) {
        pxm_walker_options_init((pxm_walker_options *)&older[i], sizeof *older);
        pxm_walker_options_init(&newer[i].known, sizeof *newer);
    }
    older[1].firmness = 0.25;
    newer[1].known.radius = 0.3;
    const pxm_walker four[] = {
        {.position = {1, 2}}, {.position = {3, 2}}, {.position = {5, 2}}, {.position = {7, 2}}};
    open_corridor(NULL, PXM_ENVIRONMENT_OUTDOOR);
    OK(pxm_crowd_add_with_options(crowd, four, 2, (pxm_walker_options *)older, sizeof *older,
                                  NULL));
    newer[1].unknown = 1;
    BAD(pxm_crowd_add_with_options(crowd, four + 2, 2, &newer->known, sizeof *newer, NULL),
        "walker 1");
    newer[1].unknown = newer[1].known.size = 0;
    BAD(pxm_crowd_add_with_options(crowd, four + 2, 2, &newer->known, sizeof *newer, NULL),
        "options[1].size");
    newer[1].known.size = sizeof *newer;
    OK(pxm_crowd_add_with_options(crowd, four + 2, 2, &newer->known, sizeof *newer, NULL));
    BAD(pxm_crowd_get_walker_options(crowd, &newer->known, sizeof *newer, 3), "capacity");
    OK(pxm_crowd_get_walker_options(crowd, &newer->known, sizeof *newer, 4));
    BAD(pxm_crowd_get_walker_options(crowd, &newer->known, 4, sizeof *newer), "options_size");
    for (int i = 0; i < 4; i++) {
        EQUAL(newer[i].known.firmness, i == 1 ? 0.25 : 0);
        EQUAL(newer[i].known.radius, i == 3 ? 0.3 : 0.13);
    }
    pxm_crowd_destroy(crowd);
}

START_TEST(a_source_of_release_1_0_gets_the_defaults)
{
    pxm_source source;
    memset(&source, 0xff, sizeof source);
    pxm_source_init(&source, offsetof(pxm_source, firmness));
    source.place = 1;
    DEFAULTS(pxm_mix, mix);
    mix.scared = 1;
    DEFAULTS(pxm_walker_options, options);
    open_corridor(NULL, PXM_ENVIRONMENT_OUTDOOR);
    OK(pxm_crowd_add_source(crowd, &source, &mix, &(pxm_arrival){0, 1}, 1, NULL));
    OK(pxm_crowd_get_walker_options(crowd, &options, sizeof options, 1));
    EXPECT(options.firmness == 0.5 && options.radius == 0.13);
    pxm_crowd_destroy(crowd);
}

TESTS(delay_is_the_time_lost_behind_somebody_slow, being_shut_in_is_delay_and_a_start_delay_is_not,
      the_distance_comes_from_the_environment_and_the_masks_in_sight,
      a_leg_waits_for_the_later_of_its_two_times, options_of_an_older_and_a_newer_caller,
      a_source_of_release_1_0_gets_the_defaults)
