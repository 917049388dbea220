/* The ground alone, with no people on it. */
#include "unit.h"

#include "ground/internal.h"

/* Two rooms of 10 x 10 m. The wall between them has a gap from y = 8 to 9. */
static const char ROOMS[] = "POLYGON ((0 0, 10 0, 10 8, 10.2 8, 10.2 0, 20 0, 20 10, 10.2 10, "
                            "10.2 9, 10 9, 10 10, 0 10, 0 0))";
static const pxm_point GAP[] = {{10.1, 8}, {10.1, 9}};

static pxmi_heap heap;
static pxmi_workers workers;
static pxmi_ground ground;

static void lay(const char *wkt)
{
    pxm_plan *plan = NULL;
    OK(pxm_plan_from_wkt(NULL, wkt, &plan));
    OK(pxmi_heap_open(&heap, NULL));
    OK(pxmi_workers_start(&workers, &heap));
    OK(pxmi_ground_open(&ground, &heap, &workers, plan,
                        (pxmi_ground_options){0.15, {1.5, 3.5, 4.5}, 1e6}));
    pxm_plan_destroy(plan);
}

static void clear_away(void)
{
    pxmi_ground_close(&ground);
    pxmi_heap_close(&heap);
}

static const pxmi_field *field_for(pxmi_field_key key)
{
    OK(pxmi_renew_ways(&ground, (pxmi_moment){0, 0.2}, false, NULL, 0, &(bool){false}));
    OK(pxmi_prepare_ways(&ground, &(pxmi_pacer){0}, 0));
    OK(pxmi_prepare_goal(&ground, key.place, key.spacing));
    OK(pxmi_reserve_fields(&ground, 1));
    return pxmi_borrow_field(&ground, &key);
}

static pxmi_field_key key_for(double spacing)
{
    return (pxmi_field_key){spacing, 1, PXMI_ON_FOOT, .minds_doors = true};
}

static pxmi_bearing bearing_from(pxm_point point, pxmi_field_key key)
{
    return pxmi_follow(&ground, field_for(key), &(pxmi_course){0},
                       (pxmi_traveller){{0, point}, 1, 0}, false);
}

START_TEST(in_the_open_the_way_is_straight_at_any_angle)
{
    lay("POLYGON ((-20 -20, 20 -20, 20 20, -20 20, -20 -20))");
    OK(pxmi_add_place(&ground, 0, &(pxm_point){0, 0}, 1, 1));
    for (int degrees = 0; degrees < 360; degrees += 7) {
        const pxm_point out = {cos(degrees * PXMI_PI / 180), sin(degrees * PXMI_PI / 180)};
        const pxmi_bearing bearing = bearing_from(pxmi_scaled(out, 15), key_for(0.15));
        NEAR(bearing.remaining, 14, 0.01);
        NEAR(pxmi_dot(bearing.way, out), -1, 1e-4);
    }
    const pxmi_bearing inside = bearing_from((pxm_point){0.5, 0.5}, key_for(0.15));
    EQUAL(inside.remaining, 0);
    EQUAL(pxmi_length(inside.way), 0);
    clear_away();
}

START_TEST(the_way_leads_round_a_wall_and_to_a_shut_door_if_there_is_no_other)
{
    lay(ROOMS);
    OK(pxmi_add_place(&ground, 0, &(pxm_point){14.2, 5}, 1, 0));
    OK(pxmi_add_door(&ground, 0, GAP));
    const pxm_point start = {6, 5};
    const pxmi_bearing open = bearing_from(start, key_for(0.15));
    NEAR(open.remaining, 5 + 0.2 + 5 - 0.07, 0.02);
    NEAR(open.way.y / open.way.x, 0.81, 0.02);
    EXPECT(open.to_halt == INFINITY);
    EXPECT(pxmi_set_door(&ground, 1, false) && !pxmi_set_door(&ground, 1, false));
    NEAR(bearing_from(start, key_for(0.15)).to_halt, 5.1, 0.02);
    EXPECT(bearing_from((pxm_point){11, 5}, key_for(0.15)).to_halt == INFINITY);
    pxmi_set_door(&ground, 1, true);
    EXPECT(bearing_from(start, key_for(0.15)).to_halt == INFINITY);
    clear_away();
}

START_TEST(a_door_that_is_a_little_short_still_seals_its_gap)
{
    for (int centimetres = 0; centimetres <= 40; centimetres += 10) {
        lay(ROOMS);
        OK(pxmi_add_place(&ground, 0, &(pxm_point){14.2, 5}, 1, 0));
        OK(pxmi_add_door(&ground, 0,
                         (pxm_point[]){{10.1, 8.001 + centimetres / 100.0}, {10.1, 9}}));
        pxmi_set_door(&ground, 1, false);
        EQUAL(bearing_from((pxm_point){6, 5}, key_for(0.15)).to_halt < INFINITY, centimetres < 30);
        clear_away();
    }
}

START_TEST(walls_hide_always_and_doors_when_closed)
{
    lay(ROOMS);
    OK(pxmi_add_door(&ground, 0, GAP));
    OK(pxmi_lay_walls(&ground));
    const pxmi_walls *walls = pxmi_present_walls(ground.floors);
    const pxm_point before = {9.8, 8.5}, beyond = {19, 8.5};
    EXPECT(!pxmi_sees(walls, (pxm_point){1, 5}, (pxm_point){19, 5}, PXMI_PAST_DOORS));
    EXPECT(pxmi_sees(walls, before, beyond, PXMI_ON_FOOT));
    NEAR(pxmi_wall_distance(walls, before, PXMI_ON_FOOT, 1), hypot(0.2, 0.5), 1e-12);
    pxmi_set_door(&ground, 1, false);
    EXPECT(!pxmi_sees(walls, before, beyond, PXMI_ON_FOOT) &&
           pxmi_sees(walls, before, beyond, PXMI_PAST_DOORS));
    NEAR(pxmi_wall_distance(walls, before, PXMI_ON_FOOT, 1), 0.3, 1e-12);
    NEAR(pxmi_wall_distance(walls, before, PXMI_PAST_DOORS, 1), hypot(0.2, 0.5), 1e-12);
    clear_away();
}

START_TEST(a_body_passes_a_gap_exactly_if_it_fits)
{
    lay(ROOMS);
    OK(pxmi_add_place(&ground, 0, &(pxm_point){14.2, 5}, 1, 0));
    const pxmi_whereabouts start = {0, {6, 5}};
    EXPECT(pxmi_can_reach(&ground, field_for(key_for(0.499)), start));
    EXPECT(!pxmi_can_reach(&ground, field_for(key_for(0.501)), start));
    clear_away();
}

START_TEST(shunning_a_neck_gives_the_next_best_way)
{
    lay("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0), (9 1, 11 1, 11 7, 9 7, 9 1))");
    OK(pxmi_add_place(&ground, 0, &(pxm_point){18, 0.5}, 1, 0));
    const pxmi_traveller who = {{0, {2, 0.5}}, 1, 0};
    pxmi_field_key key = key_for(0.15);
    pxmi_itinerary way;
    pxmi_survey(&ground, field_for(key), &(pxmi_course){0}, who, &way);
    NEAR(way.seconds, 16 - 0.07, 0.02);
    EQUAL(way.count, 2);
    NEAR(way.passed[0].metres, 7, 0.01);
    NEAR(pxmi_neck_of(&ground, way.passed[0].neck)->width, 1, 0.001);
    key.shunned[key.shunned_count++] = way.passed[0].neck;
    pxmi_survey(&ground, field_for(key), &(pxmi_course){0}, who, &way);
    NEAR(way.metres, 2 * hypot(7, 6.5) + 2 - 0.07, 0.03);
    clear_away();
}

START_TEST(a_place_does_not_reach_through_a_wall)
{
    lay(ROOMS);
    OK(pxmi_add_place(&ground, 0, &(pxm_point){9.5, 3}, 1, 2));
    EQUAL(bearing_from((pxm_point){8, 3}, key_for(0.15)).remaining, 0);
    EXPECT(bearing_from((pxm_point){10.6, 3}, key_for(0.15)).remaining > 7);
    REFUSED(pxmi_add_place(&ground, 0, &(pxm_point){30, 3}, 1, 2), PXM_ERROR_BLOCKED, "outside");
    EQUAL(ground.place_count, 1);
    clear_away();
}

/* Ends on a coarse grid, so that lines cross, touch and overlap; with `shake`, all but exactly. */
static pxm_point tangled_point(uint64_t key, double shake)
{
    const pxm_point on_grid = {pxmi_below(pxmi_random(key, 0), 7),
                               pxmi_below(pxmi_random(key, 1), 7)};
    const pxm_point shaken = {pxmi_unit(pxmi_random(key, 2)), pxmi_unit(pxmi_random(key, 3))};
    return pxmi_plus(pxmi_scaled(on_grid, 1.3), pxmi_scaled(shaken, shake));
}

START_TEST(triangles_never_fold_and_follow_every_line)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        pxmi_marked_line lines[24];
        const double shake = (double[]){0, 2e-4, 1e-2}[seed % 3];
        for (uint32_t i = 0; i < COUNT(lines); i++)
            lines[i] = (pxmi_marked_line){{tangled_point(pxmi_hash(seed, i), shake),
                                           tangled_point(pxmi_hash(~seed, i), shake)},
                                          1U << i};
        pxmi_triangulation mesh;
        OK(pxmi_heap_open(&heap, NULL));
        OK(pxmi_triangulate(&mesh, &heap, lines, COUNT(lines), (pxmi_box){{0, 0}, {8, 8}}));
        double area = 0, lengths[COUNT(lines)] = {0};
        bool is_sound = true;
        for (uint32_t s = 0; s < 3 * mesh.triangle_count; s++) {
            const pxmi_segment edge = pxmi_segment_of(&mesh, s);
            const double twice = pxmi_turn(edge, mesh.sides[pxmi_previous_side(s)].from);
            const uint32_t twin = mesh.sides[s].twin;
            area += twice / 6;
            is_sound &= twice > 0 && (twin == PXMI_NONE || mesh.sides[twin].twin == s);
            for (uint32_t i = 0; i < COUNT(lines); i++)
                if (mesh.sides[s].marks >> i & 1) {
                    is_sound &= pxmi_distance_to(lines[i].segment, edge.from) < 0.002;
                    lengths[i] += pxmi_distance(edge.from, edge.to) / 2;
                }
        }
        for (uint32_t i = 0; i < COUNT(lines); i++)
            is_sound &=
                lengths[i] > pxmi_distance(lines[i].segment.from, lines[i].segment.to) - 0.002;
        ck_assert_msg(is_sound, "seed %d", (int)seed);
        NEAR(area, 100, 1e-9);
        pxmi_heap_close(&heap);
    }
}

TESTS(in_the_open_the_way_is_straight_at_any_angle,
      the_way_leads_round_a_wall_and_to_a_shut_door_if_there_is_no_other,
      a_door_that_is_a_little_short_still_seals_its_gap, walls_hide_always_and_doors_when_closed,
      a_body_passes_a_gap_exactly_if_it_fits, shunning_a_neck_gives_the_next_best_way,
      a_place_does_not_reach_through_a_wall, triangles_never_fold_and_follow_every_line)
