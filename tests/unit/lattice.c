#include "lattice/internal.h"
#include "unit.h"

static void expect_walls(pxm_lattice *lattice, const char *map)
{
    pxm_lattice *wanted;
    OK(pxm_lattice_from_map(NULL, map, NULL, &wanted));
    EQUAL(lattice->columns, wanted->columns);
    EQUAL(lattice->rows, wanted->rows);
    EQUAL(lattice->wall_count, wanted->wall_count);
    EXPECT(memcmp(lattice->walls, wanted->walls, (size_t)wanted->site_count) == 0);
    pxm_lattice_destroy(wanted);
    pxm_lattice_destroy(lattice);
}

static pxm_lattice *drawn(const char *wkt, double cell_size)
{
    DEFAULTS(pxm_lattice_options, options);
    options.cell_size = cell_size;
    pxm_plan *plan;
    pxm_lattice *lattice = NULL;
    OK(pxm_plan_from_wkt(NULL, wkt, &plan));
    OK(pxm_lattice_from_plan(NULL, plan, &options, &lattice));
    pxm_plan_destroy(plan);
    return lattice;
}

START_TEST(a_map_has_its_first_line_on_top)
{
    pxm_lattice *lattice;
    uint8_t walls[6];
    OK(pxm_lattice_load_map(NULL, file_with("\xef\xbb\xbf\r\n# #  \r\n..#\r\n\r\n"), NULL,
                            &lattice));
    OK(pxm_lattice_get_walls(lattice, walls, 6));
    EXPECT(memcmp(walls, (const uint8_t[]){0, 0, 1, 1, 0, 1}, 6) == 0);
    pxm_lattice_destroy(lattice);
    REFUSED(pxm_lattice_from_map(NULL, "..\n.x", NULL, &lattice), PXM_ERROR_FORMAT,
            "line 2, column 2: 'x'");
    REFUSED(pxm_lattice_from_map(NULL, "..\n...", NULL, &lattice), PXM_ERROR_FORMAT,
            "line 2 has 3 cells");
    REFUSED(pxm_lattice_from_map(NULL, " \n", NULL, &lattice), PXM_ERROR_FORMAT, "empty");
}
END_TEST

START_TEST(each_axis_wraps_on_its_own)
{
    pxm_lattice *lattice = new_grid(5, 4, true, false);
    EQUAL(pxm_lattice_site(lattice, -1, 1), 9);
    EQUAL(pxm_lattice_site(lattice, 1, -1), PXM_NO_SITE);
    int32_t sites[3];
    OK(pxm_lattice_locate(lattice, (const pxm_point[]){{-0.1, 0.5}, {0.1, 1.7}, {2.1, 0}}, 3,
                          sites));
    EXPECT(sites[0] == 9 && sites[1] == PXM_NO_SITE && sites[2] == 0);
    pxm_lattice_destroy(lattice);
}
END_TEST

START_TEST(sizes_past_the_limits_are_refused)
{
    pxm_lattice *lattice = NULL;
    DEFAULTS(pxm_lattice_options, options);
    BAD(pxm_lattice_create(NULL, 0, 5, NULL, &lattice), "0 x 5");
    REFUSED(pxm_lattice_create(NULL, 65536, 65536, NULL, &lattice), PXM_ERROR_LIMIT, "4294967296");
    REFUSED(pxm_lattice_create(NULL, INT32_MAX, 1, NULL, &lattice), PXM_ERROR_LIMIT, "columns");
    options.cell_size = NAN;
    BAD(pxm_lattice_create(NULL, 1, 1, &options, &lattice), "cell_size is nan");
    BAD(pxm_lattice_create(NULL, 1, 1, NULL, NULL), "lattice is NULL");
    EXPECT(!lattice);
}
END_TEST

START_TEST(polygons_become_cells)
{
    expect_walls(
        drawn("POLYGON ((0 0, 5 0, 5 3, 2 3, 2 4, 0 4, 0 0), (1 1, 3 1, 3 2, 1 2, 1 1))", 1),
        "..###\n.....\n.##..\n.....");
    /* Rooms that touch or overlap have no wall between them. */
    expect_walls(drawn("multipolygon z (((0 0 9, 2 0 9, 2 2 9, 0 2 9)), ((2 0, 4 0, 4 1, 2 1)), "
                       "((3 0, 5 0, 5 2, 3 2)))",
                       1),
                 "..#..\n.....");
    /* An island inside a hole. */
    expect_walls(drawn("GEOMETRYCOLLECTION (POLYGON ((2 2, 3 2, 3 3, 2 3)), POLYGON ((0 0, 5 0, 5 "
                       "5, 0 5), (1 1, 4 1, 4 4, 1 4)))",
                       1),
                 ".....\n.###.\n.#.#.\n.###.\n.....");
}
END_TEST

START_TEST(a_thin_wall_is_kept)
{
    expect_walls(drawn("POLYGON ((0 0, 4 0, 4 3, 0 3), (2.1 0, 2.11 0, 2.11 2, 2.1 2))", 1),
                 "....\n..#.\n..#.");
    expect_walls(drawn("POLYGON ((0 0, 2 0, 2 3, 0 3), (0 0.8, 2 0.8, 2 0.81, 0 0.81))", 1),
                 "..\n..\n##");
}
END_TEST

START_TEST(cells_agree_with_the_plan_on_random_polygons)
{
    for (uint64_t random = 0, trial = 0; trial < 100; trial++) {
        pxm_point corners[12];
        for (int i = 0; i < 12; i++) {
            const double radius = uniform(&random, 2, 9), angle = i * PXMI_PI / 6;
            corners[i] = (pxm_point){5e6 + radius * cos(angle), -4e5 + radius * sin(angle)};
        }
        pxm_plan *plan;
        pxm_lattice *lattice;
        OK(pxm_plan_create(NULL, corners, 12, &(pxm_ring){12, 0}, 1, &plan));
        OK(pxm_lattice_from_plan(NULL, plan, NULL, &lattice));
        int floor_cells = 0;
        for (int32_t site = 0; site < lattice->site_count; site++) {
            pxm_point centre;
            uint8_t inside;
            OK(pxm_lattice_get_positions(lattice, &site, 1, &centre));
            OK(pxm_plan_contains(plan, &centre, 1, &inside));
            EXPECT(inside || lattice->walls[site]);
            floor_cells += !lattice->walls[site];
        }
        NEAR(floor_cells * 0.16, pxmi_twice_area(corners, 12) / 2, 4);
        pxm_lattice_destroy(lattice);
        pxm_plan_destroy(plan);
    }
}
END_TEST

START_TEST(bad_plans_are_refused)
{
    pxm_plan *plan = NULL;
    REFUSED(pxm_plan_from_wkt(NULL, "LINESTRING (0 0, 1 1)", &plan), PXM_ERROR_FORMAT,
            "expected POLYGON");
    REFUSED(pxm_plan_from_wkt(NULL, "POLYGON ((0 0,\n1 x", &plan), PXM_ERROR_FORMAT,
            "line 2, column 3");
    REFUSED(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 1 1", &plan), PXM_ERROR_FORMAT, "ends");
    BAD(pxm_plan_from_wkt(NULL, "POLYGON ((0 0, 1 1, 2 2, 0 0))", &plan), "no area");
    BAD(pxm_plan_from_wkt(NULL, "POLYGON EMPTY", &plan), "empty");
    BAD(pxm_plan_create(NULL, (const pxm_point[]){{0, 0}, {1, NAN}, {1, 1}}, 3, &(pxm_ring){3, 0},
                        1, &plan),
        "finite");
    EXPECT(!plan);
}
END_TEST

START_TEST(bad_graphs_are_refused)
{
    pxm_lattice *lattice = NULL;
    BAD(pxm_lattice_from_graph(NULL, NULL, 3, (const pxm_edge[]){{0, 1, 1}, {1, 3, 1}}, 2,
                               &lattice),
        "edge 1: to is 3");
    BAD(pxm_lattice_from_graph(NULL, NULL, 3, &(pxm_edge){0, 1, 0}, 1, &lattice), "length is 0");
    BAD(pxm_lattice_from_graph(NULL, NULL, 3, &(pxm_edge){1, 1, 1}, 1, &lattice), "itself");
    BAD(pxm_lattice_from_graph(NULL, NULL, 3, (const pxm_edge[]){{0, 1, 1}, {1, 0, 2}}, 2,
                               &lattice),
        "twice");
    EXPECT(!lattice);
}
END_TEST

START_TEST(a_point_just_before_the_origin_is_in_no_cell)
{
    pxm_lattice *lattice = new_grid(3, 3, false, false);
    int32_t sites[3];
    OK(pxm_lattice_locate(lattice, (const pxm_point[]){{-0.1, 0.1}, {0.1, -0.1}, {0, 0}}, 3,
                          sites));
    EXPECT(sites[0] == PXM_NO_SITE && sites[1] == PXM_NO_SITE && sites[2] == 0);
    pxm_lattice_destroy(lattice);
}
END_TEST

static int count_near(const pxmi_buckets *buckets, pxm_point centre, double radius)
{
    int count = 0;
    for (pxmi_search s = pxmi_search_near(buckets, centre, radius); pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++)
            count += pxmi_distance(s.at->position, centre) <= radius;
    return count;
}

START_TEST(buckets_find_each_near_point_once_whether_filled_or_added)
{
    pxm_point points[300];
    pxmi_heap heap;
    pxmi_buckets filled = {0}, added = {0};
    uint64_t state = 0;
    OK(pxmi_heap_open(&heap, NULL));
    OK(pxmi_buckets_reserve(&added, &heap, COUNT(points)));
    pxmi_buckets_clear(&added, (pxmi_box){{0, 0}, {20, 5}}, COUNT(points), 1);
    for (uint32_t i = 0; i < COUNT(points); i++) {
        points[i] = (pxm_point){uniform(&state, -5, 60), uniform(&state, -2, 8)};
        pxmi_buckets_add(&added, points[i], i);
    }
    OK(pxmi_buckets_fill(&filled, &heap, points, COUNT(points), 1));
    for (int trial = 0; trial < 200; trial++) {
        const pxm_point centre = {uniform(&state, -8, 63), uniform(&state, -4, 10)};
        const double radius = uniform(&state, 0, trial % 10 ? 3 : 80);
        int wanted = 0;
        for (size_t i = 0; i < COUNT(points); i++)
            wanted += pxmi_distance(points[i], centre) <= radius;
        EQUAL(count_near(&filled, centre, radius), wanted);
        EQUAL(count_near(&added, centre, radius), wanted);
    }
    pxmi_heap_close(&heap);
}
END_TEST

TESTS(buckets_find_each_near_point_once_whether_filled_or_added, a_map_has_its_first_line_on_top,
      each_axis_wraps_on_its_own, sizes_past_the_limits_are_refused, polygons_become_cells,
      a_thin_wall_is_kept, cells_agree_with_the_plan_on_random_polygons, bad_plans_are_refused,
      bad_graphs_are_refused, a_point_just_before_the_origin_is_in_no_cell)
