/* Walking alone: people with a fixed way, and no routes. */
#include "unit.h"

#include "walking/view.h"

enum {
    MOST = 60
};

static const pxmi_gait GAIT = {0.2, 0.13, 0.19, 0.95, 0.57, 2, 0.65, .communication_weight = 0.3};
static pxmi_heap heap;
static pxmi_ground ground;
static pxmi_throng throng;
static pxmi_pedestrian people[MOST];
static pxmi_wish wishes[MOST];
static uint32_t count;

/* A corridor from x = -50 to 50. */
static void lay(double width)
{
    const pxm_point corners[] = {
        {-50, -width / 2}, {50, -width / 2}, {50, width / 2}, {-50, width / 2}};
    pxm_plan *plan = NULL;
    OK(pxm_plan_create(NULL, corners, 4, &(pxm_ring){4, 0}, 1, &plan));
    OK(pxmi_heap_open(&heap, NULL));
    OK(pxmi_ground_open(&ground, &heap, NULL, plan,
                        (pxmi_ground_options){0.145, {1.345, 3.545, 4.5}, 1e6}));
    OK(pxmi_lay_walls(&ground));
    pxm_plan_destroy(plan);
    throng = (pxmi_throng){.gait = GAIT};
    pxmi_complete_gait(&throng.gait);
    count = 0;
}

static void clear_away(void)
{
    pxmi_ground_close(&ground);
    pxmi_heap_close(&heap);
}

/* Somebody who walks along x, backwards for a speed below 0. */
static pxmi_pedestrian *walker(double x, double y, double speed)
{
    const pxm_point way = {speed < 0 ? -1 : 1, 0};
    wishes[count] = (pxmi_wish){.walls = &ground.floors->walls,
                                .pass = PXMI_ON_FOOT,
                                .speed = fabs(speed),
                                .share = 1,
                                .decides = true,
                                .seniority = count + 1};
    people[count] = (pxmi_pedestrian){
        .position = {x, y}, .facing = way, .way = way, .distance = 1, .reserve = 1, .sight = 2};
    return &people[count++];
}

/* Takes steps, checks that all keep to their limits, and returns the least distance between two. */
static double walk(double seconds)
{
    double least = INFINITY;
    for (int step = 0; step < (int)(seconds / throng.gait.step_seconds + 0.5); step++) {
        pxmi_located listed[MOST];
        pxmi_stride strides[MOST];
        pxmi_box box = PXMI_EMPTY_BOX;
        for (uint32_t i = 0; i < count; i++) {
            listed[i] = (pxmi_located){people[i].position, .item = i};
            box = pxmi_box_with(box, people[i].position);
        }
        OK(pxmi_list_throng(&throng, &heap, &(pxmi_workers){0}, listed, count, box));
        for (uint32_t i = 0; i < count; i++) {
            pxmi_show(&throng, throng.indexes[i], &people[i], &wishes[i]);
            throng.widest_sweep = fmaxf(throng.widest_sweep, throng.sweeps[throng.indexes[i]]);
        }
        for (uint32_t i = 0; i < count; i++)
            pxmi_plan_strides(
                &throng, &(pxmi_strider){&people[i], &wishes[i], &strides[i], throng.indexes[i]},
                1);
        for (uint32_t i = 0; i < count; i++) {
            EXPECT(pxmi_distance(strides[i].velocity, people[i].velocity) <=
                   3 * throng.gait.step_seconds);
            pxmi_take_stride(&throng.gait, &people[i], &wishes[i], &strides[i]);
            EXPECT(pxmi_wall_distance(&ground.floors->walls, people[i].position, PXMI_ON_FOOT, 1) >
                   0.1449);
            for (uint32_t j = 0; j < i; j++)
                least = fmin(least, pxmi_distance(people[i].position, people[j].position));
        }
    }
    return least;
}

START_TEST(a_walker_gathers_speed_over_a_second_or_so)
{
    lay(10);
    const pxmi_pedestrian *alone = walker(0, 0, 1.4);
    walk(0.2);
    NEAR(alone->velocity.x, 0.6, 1e-5);
    walk(1.8);
    NEAR(alone->velocity.x, 1.4, 0.01);
    NEAR(alone->position.y, 0, 1e-6);
    clear_away();
}

START_TEST(a_runner_stops_at_a_wall)
{
    lay(10);
    const pxmi_pedestrian *runner = walker(35, 0, 4);
    walk(8);
    NEAR(runner->position.x, 49.855, 0.01);
    clear_away();
}

START_TEST(the_braking_path_is_what_braking_covers)
{
    pxmi_gait gait = GAIT;
    pxmi_complete_gait(&gait);
    for (int tenths = 0; tenths <= 40; tenths++) {
        double metres = 0;
        for (int steps = 1; tenths - 6 * steps > 0; steps++)
            metres += 0.02 * (tenths - 6 * steps);
        NEAR(pxmi_braking_path(&gait, (pxm_point){0, -0.1 * tenths}).y, -metres, 1e-4);
    }
}

static double following_gap(pxmi_gait gait, double speed, double distance, double firmness)
{
    lay(0.4);
    throng.gait = gait;
    pxmi_complete_gait(&throng.gait);
    const pxmi_pedestrian *leader = walker(-40, 0, speed);
    pxmi_pedestrian *follower = walker(-45, 0, 1.5);
    follower->distance = distance;
    follower->firmness = firmness;
    walk(30);
    const double gap = leader->position.x - follower->position.x - 2 * gait.body_radius;
    NEAR(follower->velocity.x, leader->velocity.x, 0.02);
    clear_away();
    return gap;
}

START_TEST(the_gap_to_a_leader_follows_speed_parameters_and_rule)
{
    const double usual = following_gap(GAIT, 0.5, 1, 0);
    pxmi_gait gait = GAIT;
    NEAR(usual, 0.19 + 0.95 * 0.5, 0.1);
    NEAR(following_gap(GAIT, 1, 1, 0), 0.19 + 0.95, 0.2);
    NEAR(following_gap(GAIT, 0.5, 2, 0), 1.2 * usual, 0.02);
    NEAR(following_gap(GAIT, 0.5, 3, 1) + 0.26, 3.2, 0.1);
    gait.standing_gap += 0.3;
    NEAR(following_gap(gait, 0.5, 1, 0), usual + 0.3, 0.03);
    gait = GAIT;
    gait.time_gap *= 2;
    NEAR(following_gap(gait, 0.5, 1, 0) - 0.19, 2 * (usual - 0.19), 0.05);
}

static double passing(double distance, double firmness, double personal_weight)
{
    lay(8);
    throng.gait.personal_weight = personal_weight;
    walker(-8, 0, 1.3);
    walker(8, 0, -1.3);
    people[0].distance = people[1].distance = distance;
    people[0].firmness = people[1].firmness = firmness;
    const double least = walk(12);
    EXPECT(people[0].position.x > 4 && people[1].position.x < -4);
    /* Both keep right. */
    EXPECT(people[0].position.y < 0 && people[1].position.y > 0);
    clear_away();
    return least;
}

START_TEST(two_who_meet_pass_the_wider_the_more_they_mind)
{
    EXPECT(passing(1, 0, 0.75) > 0.5);
    EXPECT(passing(2, 0, 0.75) > passing(1, 0, 0.75) + 0.2);
    EXPECT(passing(2, 0, 3) > passing(2, 0, 0.75) + 0.1);
    EXPECT(passing(2, 1, 0.75) > 1.9);
}

START_TEST(who_looks_farther_ahead_swerves_sooner)
{
    double aside[2];
    for (int far = 0; far < 2; far++) {
        lay(8);
        throng.gait.anticipation = far ? 3 : 0.5;
        const pxmi_pedestrian *one = walker(-5, 0, 0.8);
        walker(5, 0, -0.8);
        walk(5.2);
        aside[far] = fabs(one->position.y);
        clear_away();
    }
    EXPECT(aside[1] > aside[0] + 0.05);
}

START_TEST(where_two_cannot_pass_the_junior_backs_out)
{
    lay(0.4);
    const pxmi_pedestrian *senior = walker(-2, 0, 1.3), *junior = walker(2, 0, -1.3);
    EXPECT(walk(30) > 0.18);
    EXPECT(senior->position.x > 4 && junior->position.x > senior->position.x);
    clear_away();
}

START_TEST(those_who_linger_make_room_and_then_stand)
{
    lay(10);
    for (int i = 0; i < 2; i++) {
        walker(0.3 * i, 0, 1.3)->way = (pxm_point){0, 0};
        wishes[i].manner = PXMI_LINGERS;
    }
    walk(10);
    NEAR(pxmi_distance(people[0].position, people[1].position), 1.3, 0.2);
    EQUAL(pxmi_length(people[0].velocity), 0);
    clear_away();
}

START_TEST(a_mixed_throng_never_overlaps_and_is_the_same_on_every_processor)
{
    pxm_point ends[2][MOST];
    for (uint64_t seed = 0; seed < 5; seed++) {
        for (int best = 0; best < 2; best++) {
            uint64_t state = 1000 * seed;
            lay(3);
            heap.host.instruction_set = best ? pxm_best_instruction_set() : PXM_CPU_PORTABLE;
            for (int i = 0; i < MOST; i++) {
                const int column = i / 5;
                const double speed = uniform(&state, 0.5, 3) * (pick(&state, 2) ? 1 : -1);
                pxmi_pedestrian *person = walker(0.6 * column, 0.55 * (i % 5 - 2), speed);
                person->distance = uniform(&state, 0.3, 3);
                person->firmness = pick(&state, 3) / 2.0;
            }
            EXPECT(walk(20) > 0.1819);
            for (int i = 0; i < MOST; i++)
                ends[best][i] = people[i].position;
            clear_away();
        }
        for (int i = 0; i < MOST; i++)
            EQUAL(pxmi_distance(ends[0][i], ends[1][i]), 0);
    }
}

TESTS(who_looks_farther_ahead_swerves_sooner, a_walker_gathers_speed_over_a_second_or_so,
      a_runner_stops_at_a_wall, the_braking_path_is_what_braking_covers,
      the_gap_to_a_leader_follows_speed_parameters_and_rule,
      two_who_meet_pass_the_wider_the_more_they_mind, where_two_cannot_pass_the_junior_backs_out,
      those_who_linger_make_room_and_then_stand,
      a_mixed_throng_never_overlaps_and_is_the_same_on_every_processor)
