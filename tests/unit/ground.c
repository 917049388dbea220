/* The ground alone, with no people on it. */
#include "unit.h"

#include "ground/internal.h"

/* Two rooms of 10 x 10 m. The wall between them has a gap from y = 8 to 9. */
static const char ROOMS[] = "POLYGON ((0 0, 10 0, 10 8, 10.2 8, 10.2 0, 20 0, 20 10, 10.2 10, "
                            "10.2 9, 10 9, 10 10, 0 10, 0 0))";
static const pxm_point GAP[] = {{10.1, 8}, {10.1, 9}};

static pxmi_heap heap;
static pxmi_ground ground;

static void lay(const char *wkt)
{
    pxm_plan *plan = NULL;
    OK(pxm_plan_from_wkt(NULL, wkt, &plan));
    OK(pxmi_heap_open(&heap, NULL));
    OK(pxmi_ground_open(&ground, &heap, plan, (pxmi_ground_options){0.1, 0.15, 1.5, 3.5}));
    pxm_plan_destroy(plan);
}

static void clear_away(void)
{
    pxmi_ground_close(&ground);
    pxmi_heap_close(&heap);
}

static const pxmi_place *field_of(uint32_t place)
{
    pxmi_begin_needs(&ground);
    pxmi_need_field(&ground, place);
    OK(pxmi_load_fields(&ground, &(pxmi_pacer){0}, 0));
    return &ground.places[place - 1];
}

START_TEST(in_the_open_the_way_is_straight_at_any_angle)
{
    lay("POLYGON ((-20 -20, 20 -20, 20 20, -20 20, -20 -20))");
    OK(pxmi_add_place(&ground, &(pxm_point){0, 0}, 1, 1));
    const pxmi_place *goal = field_of(1);
    for (int degrees = 0; degrees < 360; degrees += 7) {
        const pxm_point out = {cos(degrees * PXMI_PI / 180), sin(degrees * PXMI_PI / 180)};
        pxm_point way;
        NEAR(pxmi_read_field(&ground, goal, pxmi_scaled(out, 15), &way), 14, 0.2);
        NEAR(pxmi_dot(way, out), -1, 0.002);
    }
    pxm_point way;
    EQUAL(pxmi_read_field(&ground, goal, (pxm_point){0.5, 0.5}, &way), 0);
    EQUAL(pxmi_length(way), 0);
    clear_away();
}

START_TEST(the_way_leads_round_a_wall_and_a_closed_door_bars_it)
{
    lay(ROOMS);
    OK(pxmi_add_place(&ground, &(pxm_point){14.2, 5}, 1, 0));
    OK(pxmi_add_door(&ground, GAP));
    const pxm_point start = {6, 5};
    pxm_point way;
    const double open = pxmi_read_field(&ground, field_of(1), start, &way);
    /* Two sides of 5 m and the wall's thickness, and a little to keep clear of the corners. */
    EXPECT(open > 10.2 && open < 11);
    NEAR(way.y / way.x, 0.85, 0.1);
    pxmi_set_door(&ground, 1, false);
    EXPECT(pxmi_read_field(&ground, field_of(1), start, NULL) == INFINITY);
    EXPECT(pxmi_read_field(&ground, field_of(1), (pxm_point){11, 5}, NULL) < 3.5);
    pxmi_set_door(&ground, 1, true);
    EQUAL(pxmi_read_field(&ground, field_of(1), start, NULL), open);
    clear_away();
}

START_TEST(walls_hide_always_and_doors_when_closed)
{
    lay(ROOMS);
    OK(pxmi_add_door(&ground, GAP));
    const pxm_point before = {9.8, 8.5}, beyond = {19, 8.5};
    EXPECT(!pxmi_sees(&ground, (pxm_point){1, 5}, (pxm_point){19, 5}, false));
    EXPECT(pxmi_sees(&ground, before, beyond, true));
    NEAR(pxmi_wall_distance(&ground, before, true), hypot(0.2, 0.5), 1e-12);
    pxmi_set_door(&ground, 1, false);
    EXPECT(!pxmi_sees(&ground, before, beyond, true) && pxmi_sees(&ground, before, beyond, false));
    NEAR(pxmi_wall_distance(&ground, before, true), 0.3, 1e-12);
    NEAR(pxmi_wall_distance(&ground, before, false), hypot(0.2, 0.5), 1e-12);
    clear_away();
}

START_TEST(a_gap_too_narrow_for_a_body_joins_no_regions)
{
    lay("POLYGON ((0 0, 4 0, 4 1, 5 1, 5 0, 9 0, 9 3, 5 3, 5 1.2, 4 1.2, 4 3, 0 3, 0 0))");
    const uint32_t left = pxmi_region_at(&ground, (pxm_point){1, 1});
    const uint32_t right = pxmi_region_at(&ground, (pxm_point){8, 1});
    EXPECT(left && right && left != right);
    EQUAL(pxmi_region_at(&ground, (pxm_point){3.99, 2.99}), left);
    EQUAL(pxmi_region_at(&ground, (pxm_point){4.5, 2}), 0);
    EQUAL(pxmi_region_at(&ground, (pxm_point){-1, 1}), 0);
    clear_away();
}

START_TEST(a_place_does_not_reach_through_a_wall)
{
    lay(ROOMS);
    OK(pxmi_add_place(&ground, &(pxm_point){9.5, 3}, 1, 2));
    const pxmi_place *goal = field_of(1);
    EQUAL(pxmi_read_field(&ground, goal, (pxm_point){8, 3}, NULL), 0);
    EXPECT(pxmi_read_field(&ground, goal, (pxm_point){10.6, 3}, NULL) > 7);
    REFUSED(pxmi_add_place(&ground, &(pxm_point){30, 3}, 1, 2), PXM_ERROR_BLOCKED, "outside");
    EQUAL(ground.place_count, 1);
    clear_away();
}

TESTS(in_the_open_the_way_is_straight_at_any_angle,
      the_way_leads_round_a_wall_and_a_closed_door_bars_it, walls_hide_always_and_doors_when_closed,
      a_gap_too_narrow_for_a_body_joins_no_regions, a_place_does_not_reach_through_a_wall)
