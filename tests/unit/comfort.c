/* Cases with a closed form. Random scenes are compared with shapely in tests/python. */
#include "unit.h"

static const pxm_point SQUARE[4] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};

static pxm_comfort *with_square(uint32_t sharing, const char *wkt)
{
    DEFAULTS(pxm_comfort_options, options);
    options.sharing = sharing;
    pxm_plan *plan = NULL;
    pxm_comfort *comfort = NULL;
    if (wkt)
        OK(pxm_plan_from_wkt(NULL, wkt, &plan));
    OK(pxm_comfort_create(NULL, plan, &options, &comfort));
    OK(pxm_comfort_set_spaces(comfort, 0, SQUARE, 4, &(pxm_cell){PXM_CELL_PERSONAL, 4, 1}, 1));
    pxm_plan_destroy(plan);
    return comfort;
}

static void expect_personal(pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                            const double *wanted)
{
    double personal[8];
    OK(pxm_comfort_measure(comfort, subjects, count, personal, NULL));
    for (size_t i = 0; i < count; i++)
        NEAR(personal[i], wanted[i], 1e-9);
}

START_TEST(strangers_share_the_space_between_them)
{
    pxm_comfort *comfort = with_square(0, NULL);
    expect_personal(comfort, (const pxm_subject[]){{.position = {0, 0}}, {.position = {1, 0}}}, 2,
                    (const double[]){0.75, 0.75});
    expect_personal(comfort, (const pxm_subject[]){{.position = {0, 0}}, {.position = {1, 1}}}, 2,
                    (const double[]){0.875, 0.875});
    expect_personal(
        comfort,
        (const pxm_subject[]){{.position = {0, 0}, .scale = 2}, {.position = {1, 0}, .scale = 0.5}},
        2, (const double[]){0.625, 1});
    expect_personal(comfort, (const pxm_subject[]){{.position = {5, 5}}, {.position = {5, 5}}}, 2,
                    (const double[]){0.5, 0.5});
    expect_personal(
        comfort, (const pxm_subject[]){{.heading = NAN}, {.position = {0.6, 0.8}, .heading = NAN}},
        2, (const double[]){0.75, 0.75});
    pxm_comfort_destroy(comfort);
}
END_TEST

START_TEST(a_group_is_one_seed_or_each_member_is)
{
    const pxm_subject scene[3] = {
        {.position = {0, 0}, .group = -4}, {.position = {2, 0}, .group = -4}, {.position = {3, 0}}};
    pxm_comfort *centres = with_square(PXM_SHARING_GROUP_CENTRES, NULL),
                *each = with_square(PXM_SHARING_STRANGERS, NULL);
    expect_personal(centres, scene, 3, (const double[]){1, 0.5, 1});
    expect_personal(each, scene, 3, (const double[]){1, 0.75, 0.75});
    pxm_comfort_destroy(centres);
    pxm_comfort_destroy(each);
}
END_TEST

START_TEST(walls_hide_what_lies_behind_them)
{
    pxm_comfort *comfort = with_square(
        0, "POLYGON ((0 0, 20 0, 20 20, 0 20), (10.5 9.75, 10.51 9.75, 10.51 10.25, 10.5 10.25))");
    const pxm_subject scene[4] = {{.position = {0.5, 0.5}},
                                  {.position = {10, 10}},
                                  {.position = {5, 0}},
                                  {.position = {-5, 5}}};
    expect_personal(comfort, scene, 4, (const double[]){1.5 * 1.5 / 4, 1 - 0.375 / 4, 0.5, 1});
    pxm_comfort_destroy(comfort);
}
END_TEST

START_TEST(a_communication_cell_counts_once)
{
    pxm_comfort *comfort = with_square(0, NULL);
    const pxm_subject scene[5] = {{.position = {0, 0}, .group = 1},
                                  {.position = {0, 0.5}, .group = 1},
                                  {.position = {0, 1}, .group = 1},
                                  {.position = {0, -1}},
                                  {.position = {9, 9}, .group = 2}};
    double communication[5];
    OK(pxm_comfort_measure(comfort, scene, 5, NULL, communication));
    EXPECT(communication[0] == 0.5 && communication[1] == 1 && isnan(communication[3]) &&
           isnan(communication[4]));
    pxm_comfort_destroy(comfort);
}
END_TEST

START_TEST(bad_spaces_and_subjects_are_refused)
{
    pxm_comfort *comfort = with_square(0, NULL);
    const pxm_point arrow[4] = {{0, 0}, {2, 1}, {0, 2}, {1, 1}};
    BAD(pxm_comfort_set_spaces(comfort, 0, arrow, 4, &(pxm_cell){0, 4, 1}, 1),
        "personal cell 0: it is not convex");
    BAD(pxm_comfort_set_spaces(comfort, 0, SQUARE, 4, &(pxm_cell){0, 4, 0}, 1), "all zero");
    BAD(pxm_comfort_set_spaces(comfort, 0, SQUARE, 4, &(pxm_cell){1, 4, -1}, 1), "weight is -1");
    BAD(pxm_comfort_measure(comfort, &(pxm_subject){.position = {NAN, 0}}, 1, NULL, NULL),
        "subject 0");
    BAD(pxm_comfort_measure(comfort, &(pxm_subject){.spaces = 1}, 1, NULL, NULL), "spaces is 1");
    expect_personal(comfort, (const pxm_subject[]){{.position = {0, 0}}, {.position = {1, 0}}}, 2,
                    (const double[]){0.75, 0.75});
    pxm_comfort_destroy(comfort);
}
END_TEST

START_TEST(where_communication_cells_overlap_the_heaviest_counts)
{
    pxm_comfort *comfort = with_square(0, NULL);
    pxm_point corners[12];
    for (int i = 0; i < 12; i++)
        corners[i] = SQUARE[i % 4];
    const pxm_cell cells[3] = {{PXM_CELL_COMMUNICATION, 4, 1},
                               {PXM_CELL_COMMUNICATION, 4, 4},
                               {PXM_CELL_COMMUNICATION, 4, 2}};
    OK(pxm_comfort_set_spaces(comfort, 0, corners, 12, cells, 3));
    const pxm_subject pair[2] = {{.group = 1}, {.position = {0, 0.5}, .group = 1}};
    double communication[2];
    OK(pxm_comfort_measure(comfort, pair, 2, NULL, communication));
    EQUAL(communication[0], 1);
    pxm_comfort_destroy(comfort);
}
END_TEST

START_TEST(a_stranger_behind_a_wall_takes_nothing)
{
    const pxm_subject pair[] = {{.position = {0.8, 1}}, {.position = {1.3, 1}}};
    pxm_plan *rooms;
    pxm_comfort *comfort;
    double personal[2];
    OK(pxm_plan_from_wkt(NULL, "MULTIPOLYGON (((0 0, 1 0, 1 2, 0 2)), ((1.1 0, 2 0, 2 2, 1.1 2)))",
                         &rooms));
    OK(pxm_comfort_create(NULL, NULL, NULL, &comfort));
    OK(pxm_comfort_set_plan(comfort, 3, rooms));
    OK(pxm_comfort_measure(comfort, pair, 2, personal, NULL));
    EXPECT(personal[0] < 0.9);
    OK(pxm_comfort_set_plan(comfort, NAN, rooms));
    pxm_plan_destroy(rooms);
    OK(pxm_comfort_measure(comfort, pair, 2, personal, NULL));
    EXPECT(personal[0] == 1 && personal[1] == 1);
    pxm_comfort_destroy(comfort);
}
END_TEST

TESTS(a_stranger_behind_a_wall_takes_nothing, strangers_share_the_space_between_them,
      a_group_is_one_seed_or_each_member_is, walls_hide_what_lies_behind_them,
      a_communication_cell_counts_once, bad_spaces_and_subjects_are_refused,
      where_communication_cells_overlap_the_heaviest_counts)
