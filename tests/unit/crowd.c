#include "unit.h"

#include "../bench/bench.h"

static const char ROOM[] =
    "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0), (14 3, 16 3, 16 17, 14 17, 14 3))";

/* People come from the left, and take the quicker of two exits on the right. */
static pxm_crowd *busy_room(const pxm_host *host, double flow, uint64_t at_first)
{
    pxm_plan *plan = NULL;
    pxm_crowd *crowd = NULL;
    OK(pxm_plan_from_wkt(NULL, ROOM, &plan));
    OK(pxm_crowd_create(host, plan, NULL, NULL, NULL, &crowd));
    pxm_plan_destroy(plan);
    pxm_leg legs[2] = {{0}, {.is_alternative = 1}};
    DEFAULTS(pxm_source, source);
    source.flow = flow;
    source.group_size_weights[2] = 0.3;
    OK(pxm_crowd_add_place(crowd, (pxm_point[]){{0, 0}, {12, 0}, {12, 20}, {0, 20}}, 4, 0,
                           &source.place));
    OK(pxm_crowd_add_place(crowd, &(pxm_point){29, 2}, 1, 1, &legs[0].place));
    OK(pxm_crowd_add_place(crowd, &(pxm_point){29, 18}, 1, 1, &legs[1].place));
    OK(pxm_crowd_add_route(crowd, legs, 2, &source.route));
    OK(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, at_first}, 1, NULL));
    return crowd;
}

static uint64_t hash_of(const pxm_crowd *crowd)
{
    uint64_t hash = 0;
    OK(pxm_crowd_hash(crowd, &hash));
    return hash;
}

START_TEST(threads_change_nothing)
{
    uint64_t hashes[3];
    for (uint32_t i = 0; i < COUNT(hashes); i++) {
        const pxm_host host = host_with(1 + 2 * i);
        pxm_crowd *crowd = busy_room(&host, 3, 700);
        OK(pxm_crowd_step(crowd, 150, NULL));
        hashes[i] = hash_of(crowd);
        pxm_crowd_destroy(crowd);
    }
    EXPECT(hashes[0] == hashes[1] && hashes[0] == hashes[2]);
}

/* A step's work is a pass over those present, so with their number its time stays flat. */
START_TEST(ten_hours_leave_memory_and_head_count_flat)
{
    memory_use memory = {0};
    const pxm_host host = counting_host(&memory, 1);
    pxm_crowd *crowd = busy_room(&host, 0.5, 30);
    OK(pxm_crowd_run(crowd, 3600, NULL));
    const size_t after_an_hour = memory.now;
    DEFAULTS(pxm_crowd_info, info);
    OK(pxm_crowd_run(crowd, 36000, NULL));
    OK(pxm_crowd_get_info(crowd, &info));
    EQUAL(memory.now, after_an_hour);
    EQUAL(info.entered + info.held_back, 18030);
    EXPECT(info.present < 30 && info.left + info.present == info.entered);
    pxm_crowd_destroy(crowd);
    EQUAL(memory.now, 0);
}

START_TEST(bad_input_changes_nothing)
{
    pxm_crowd *crowd = busy_room(NULL, 1, 20);
    const uint64_t before = hash_of(crowd);
    uint32_t number = 0;
    pxm_walker two[2] = {{.position = {20, 5}}, {.position = {20, 5.1}}};
    REFUSED(pxm_crowd_add(crowd, two, 2, NULL), PXM_ERROR_BLOCKED, "walker 1: somebody else");
    two[1].position = (pxm_point){15, 10};
    REFUSED(pxm_crowd_add(crowd, two, 2, NULL), PXM_ERROR_BLOCKED, "in a wall");
    two[1] = (pxm_walker){.position = {22, NAN}};
    BAD(pxm_crowd_add(crowd, two, 2, NULL), "position");
    two[1] = (pxm_walker){.position = {22, 5}, .route = 2};
    BAD(pxm_crowd_add(crowd, two, 2, NULL), "route is 2");
    REFUSED(pxm_crowd_add(crowd, two, SIZE_MAX, NULL), PXM_ERROR_LIMIT, "PXM_MAX_WALKERS");
    REFUSED(pxm_crowd_remove(crowd, (pxm_id[]){1, 99}, 2), PXM_ERROR_STALE, "never given");
    BAD(pxm_crowd_remove(crowd, (pxm_id[]){1, 1}, 2), "twice");
    BAD(pxm_crowd_steer(crowd, &(pxm_id){1}, &(pxm_point){5, 0}, 1), "speed");
    BAD(pxm_crowd_add_route(crowd, &(pxm_leg){.place = 1, .is_alternative = 1}, 1, &number),
        "is_alternative");
    BAD(pxm_crowd_add_route(crowd, &(pxm_leg){.place = 1, .wait_seconds = NAN}, 1, &number),
        "wait_seconds");
    REFUSED(pxm_crowd_add_door(crowd, (pxm_point[]){{40, 0}, {41, 0}}, &number), PXM_ERROR_BLOCKED,
            "outside");
    BAD(pxm_crowd_set_door(crowd, 1, 0, 0), "door is 1");
    BAD(pxm_crowd_run(crowd, INFINITY, NULL), "never ends");
    BAD(pxm_crowd_get_positions(crowd, &two->position, 1), "capacity");
    BAD(pxm_crowd_to_bytes(crowd, two, sizeof two, &(size_t){0}), "capacity");
    BAD(pxm_crowd_get_journeys(crowd, NULL, 0), "keep_journeys");
    EXPECT(hash_of(crowd) == before && number == 0);
    pxm_crowd_destroy(crowd);
}

START_TEST(a_plan_in_centimetres_is_refused_at_once)
{
    pxm_plan *plan = NULL;
    pxm_crowd *crowd = NULL;
    OK(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 9000 0, 9000 5000, 0 0))", &plan));
    REFUSED(pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd), PXM_ERROR_LIMIT, "in metres");
    pxm_plan_destroy(plan);
}

static int32_t meddle(void *crowd, double fraction)
{
    (void)fraction;
    REFUSED(pxm_crowd_step(crowd, 1, NULL), PXM_ERROR_BUSY, "stepped");
    REFUSED(pxm_crowd_remove(crowd, &(pxm_id){1}, 1), PXM_ERROR_BUSY, "stepped");
    return 1;
}

START_TEST(a_cancelled_run_goes_on_as_if_never_stopped)
{
    pxm_crowd *stopped = busy_room(NULL, 1, 200), *steady = busy_room(NULL, 1, 200);
    REFUSED(pxm_crowd_run(stopped, 40, &(pxm_progress){meddle, stopped}), PXM_ERROR_CANCELLED, "");
    OK(pxm_crowd_run(stopped, 40, NULL));
    OK(pxm_crowd_step(steady, 200, NULL));
    EXPECT(hash_of(stopped) == hash_of(steady));
    pxm_crowd_destroy(stopped);
    pxm_crowd_destroy(steady);
}

TESTS(threads_change_nothing, ten_hours_leave_memory_and_head_count_flat, bad_input_changes_nothing,
      a_plan_in_centimetres_is_refused_at_once, a_cancelled_run_goes_on_as_if_never_stopped)
