/* Measures on tracks small enough to work out by hand. Reading files is tested in tests/python. */
#include "unit.h"

/* Each row is id, frame, x and y. */
static pxm_tracks *tracks_of(const double rows[][4], size_t count, double fps)
{
    pxm_sample *samples = allocate(count, sizeof *samples);
    for (size_t i = 0; i < count; i++)
        samples[i] =
            (pxm_sample){(int64_t)rows[i][0], (int64_t)rows[i][1], {rows[i][2], rows[i][3]}, NAN};
    pxm_tracks *tracks = NULL;
    OK(pxm_tracks_create(NULL, samples, count, fps, &tracks));
    free(samples);
    return tracks;
}

/* Four people walk along x, with a sample each second, which is each second frame. */
static pxm_tracks *four_walkers(void)
{
    // clang-format off
    static const double ROWS[][4] = {
        {1, 0, -0.5, 1}, {1, 2, 0.5, 1},                                 /* 1 m/s */
        {2, 0, -3, 0.5}, {2, 2, -1, 0.5}, {2, 4, 1, 0.5},                /* 2 m/s */
        {3, 2, -0.5, 5}, {3, 4, 0.5, 5},                                 /* far above */
        {4, 2, -0.5, -5}, {4, 4, 0.5, -5}, {4, 6, 1.5, -5}, {4, 8, 2.5, -5}, {4, 10, 3.5, -5}};
    // clang-format on
    return tracks_of(ROWS, COUNT(ROWS), 2);
}

START_TEST(flow_counts_crossings_between_the_ends_of_the_line_and_after_the_first_frame)
{
    pxm_tracks *tracks = four_walkers();
    double seconds[4];
    OK(pxm_tracks_get_crossings(tracks, (const pxm_point[]){{0, 0}, {0, 2}}, seconds, 4));
    EXPECT(seconds[0] == 1 && seconds[1] == 2 && isnan(seconds[2]) && isnan(seconds[3]));
    DEFAULTS(pxm_gauge, gauge);
    DEFAULTS(pxm_reading, reading);
    gauge.line_to = (pxm_point){0, 2};
    OK(pxm_tracks_measure(tracks, &gauge, NULL, &reading));
    NEAR(reading.flow, 2 / 5.0, 1e-12);
    gauge.first_frame = 2;
    gauge.last_frame = 4;
    OK(pxm_tracks_measure(tracks, &gauge, NULL, &reading));
    EQUAL(reading.crossings, 1);
    EQUAL(reading.flow, 1);
    pxm_tracks_destroy(tracks);
}
END_TEST

START_TEST(density_is_over_all_sampled_frames_and_speed_over_those_with_somebody)
{
    pxm_tracks *tracks = four_walkers();
    pxm_plan *area;
    OK(pxm_plan_from_wkt(NULL, "POLYGON ((-2 0, 2 0, 2 2, -2 2))", &area));
    DEFAULTS(pxm_reading, reading);
    OK(pxm_tracks_measure(tracks, NULL, area, &reading));
    NEAR(reading.density, (1 + 2 + 1) / 6.0 / 8, 1e-12);
    NEAR(reading.speed, (1 + 1.5 + 2) / 3, 1e-12);
    EQUAL(reading.median_seconds, 1.5); /* of 1, 1, 2 and 4 */
    pxm_plan_destroy(area);
    pxm_tracks_destroy(tracks);
}
END_TEST

START_TEST(velocity_looks_as_far_ahead_as_back)
{
    static const double SPEEDING_UP[][4] = {
        {1, 0, 0, 0}, {1, 1, 1, 0}, {1, 2, 4, 0}, {1, 3, 9, 0}, {1, 4, 16, 0}};
    pxm_tracks *tracks = tracks_of(SPEEDING_UP, 5, 1);
    pxm_point velocities[5];
    OK(pxm_tracks_get_velocities(tracks, 2, velocities, 5));
    for (int i = 0; i < 5; i++)
        NEAR(velocities[i].x, 2 + i, 1e-12);
    pxm_tracks_destroy(tracks);
}
END_TEST

START_TEST(a_heading_needs_a_fifth_of_a_metre_a_second)
{
    static const double ROWS[][4] = {{1, 0, 0, 0}, {1, 1, 0, 0.19}, {2, 0, 5, 0}, {2, 1, 5, 0.21}};
    pxm_tracks *tracks = tracks_of(ROWS, 4, 1);
    pxm_sample samples[4];
    OK(pxm_tracks_get_samples(tracks, samples, 4));
    EXPECT(isnan(samples[0].heading));
    NEAR(samples[2].heading, PXMI_PI / 2, 1e-12);
    pxm_tracks_destroy(tracks);
}
END_TEST

START_TEST(a_band_of_distance_includes_its_upper_bound_and_counts_seconds)
{
    static const double ROWS[][4] = {{1, 0, 0, 0}, {1, 5, 0, 0}, {1, 10, 0, 0},
                                     {2, 0, 1, 0}, {2, 5, 1, 0}, {2, 10, 2, 0}};
    pxm_tracks *tracks = tracks_of(ROWS, 6, 10);
    uint32_t pair[2];
    double seconds[2];
    size_t count;
    OK(pxm_tracks_time_pairs(tracks, (const double[]){0, 1, 2}, 3, pair, seconds, 1, &count, NULL));
    EQUAL(count, 1);
    EQUAL(seconds[0], 1);
    EQUAL(seconds[1], 0.5);
    pxm_tracks_destroy(tracks);
}
END_TEST

START_TEST(a_fitted_homography_ends_in_1_and_its_residuals_are_distances_on_the_ground)
{
    const double truth[9] = {0.02, 0.003, -1, -0.001, 0.03, 2, 1e-4, 4e-4, 1};
    const pxm_point image[5] = {{0, 0}, {600, 0}, {600, 400}, {0, 400}, {250, 150}};
    pxm_point ground[5], mapped[5];
    double fitted[9], residuals[5];
    OK(pxm_homography_apply(truth, 0, image, 5, ground));
    OK(pxm_homography_fit(image, ground, 5, fitted, NULL));
    for (int i = 0; i < 9; i++)
        NEAR(fitted[i], truth[i], 1e-9);
    ground[4].y += 0.3;
    OK(pxm_homography_fit(image, ground, 5, fitted, residuals));
    OK(pxm_homography_apply(fitted, 0, image, 5, mapped));
    EXPECT(residuals[4] > 0.1);
    for (int i = 0; i < 5; i++)
        NEAR(residuals[i], hypot(mapped[i].x - ground[i].x, mapped[i].y - ground[i].y), 1e-12);
}
END_TEST

START_TEST(rays_that_miss_each_other_give_the_point_midway)
{
    /* Both look down from 10 m: the first straight, the second at 45 degrees towards -x. */
    DEFAULTS(pxm_camera, first);
    first.position[2] = 10;
    pxm_camera second = first;
    second.position[0] = 10;
    second.position[1] = 1;
    double xyz[3], gap;
    OK(pxm_camera_triangulate(&first, &(pxm_point){0, 0}, &second, &(pxm_point){-1, 0}, 1, xyz,
                              &gap));
    NEAR(xyz[0], 0, 1e-12);
    NEAR(xyz[1], 0.5, 1e-12);
    NEAR(xyz[2], 0, 1e-12);
    NEAR(gap, 1, 1e-12);
}
END_TEST

START_TEST(columns_are_found_by_the_walk_or_as_the_options_say)
{
    const char *text = "0 1 0 0\n0 2 9 9\n1 1 1 0\n1 2 9 8\n2 1 2 0\n2 2 9 7\n3 1 3 0\n3 2 9 6\n";
    pxm_tracks *found, *named;
    DEFAULTS(pxm_tracks_options, options);
    DEFAULTS(pxm_tracks_info, info);
    options.fps = 1;
    OK(pxm_tracks_from_text(NULL, text, &options, NULL, &found));
    OK(pxm_tracks_get_info(found, &info));
    EXPECT(info.layout == PXM_LAYOUT_TRAJNET && info.unit == PXM_UNIT_M && info.person_count == 2);
    options.columns = "frame,id,y_ft,x_ft";
    OK(pxm_tracks_from_text(NULL, text, &options, NULL, &named));
    OK(pxm_tracks_get_info(named, &info));
    EXPECT(info.unit == PXM_UNIT_FT &&
           !strcmp(pxm_tracks_columns_read(named), "id=2,x=4,y=3,frame=1"));
    pxm_tracks_destroy(found);
    pxm_tracks_destroy(named);
}
END_TEST

static const char *text_of_scratch(void)
{
    static char text[1024];
    FILE *file = fopen(scratch_path(), "rb");
    EXPECT(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static pxm_status append_text(pxm_tracks_writer *writer, const char *text, double fps)
{
    DEFAULTS(pxm_tracks_options, options);
    options.fps = fps;
    options.unit = PXM_UNIT_M;
    pxm_tracks *tracks = NULL;
    OK(pxm_tracks_from_text(NULL, text, &options, NULL, &tracks));
    const pxm_status status = pxm_tracks_writer_append(writer, tracks);
    pxm_tracks_destroy(tracks);
    return status;
}

START_TEST(a_writer_makes_room_for_late_columns_and_keeps_groups_apart)
{
    pxm_tracks_writer *writer = NULL;
    OK(pxm_tracks_writer_create(NULL, file_with("old"), PXM_FORMAT_CSV, &writer));
    BAD(pxm_tracks_writer_finish(writer), "no tracks");
    OK(append_text(writer, "id,frame,x,y,note\n1,0,0,0,\"a,\"\"b\"\n", 2));
    OK(append_text(writer, "id,frame,x,y,group,age,note\n2,1,1,0,7,30,c\n3,1,2,0,7,40,c\n", 2));
    BAD(append_text(writer, "id,frame,x,y\n1,2,0,0\n", 4), "have 4 fps");
    BAD(append_text(writer, "id,frame,x,y,a,a\n1,2,0,0,1,2\n", 2), "two columns are named 'a'");
    OK(append_text(writer, "id,frame,x,y,heading,group\n3,2,2,1,1,\n4,2,3,0,1,7\n5,2,4,0,1,7\n",
                   2));
    EXPECT(!strcmp(text_of_scratch(), "old"));
    OK(pxm_tracks_writer_finish(writer));
    BAD(append_text(writer, "id,frame,x,y\n1,3,0,0\n", 2), "has finished");
    pxm_tracks_writer_destroy(writer);
    EXPECT(!strcmp(text_of_scratch(), "id,frame,time,x,y,heading,group,age,note,xy_unit\n"
                                      "1,0,0,0,0,,,,\"a,\"\"b\",m\n"
                                      "2,1,0.5,1,0,,1,30,c,m\n"
                                      "3,1,0.5,2,0,,1,40,c,m\n"
                                      "3,2,1,2,1,1,1,,,m\n"
                                      "4,2,1,3,0,1,2,,,m\n"
                                      "5,2,1,4,0,1,2,,,m\n"));
}
END_TEST

START_TEST(a_writer_gives_a_floor_one_number_in_all_pieces)
{
    pxm_tracks_writer *writer = NULL;
    OK(pxm_tracks_writer_create(NULL, scratch_path(), PXM_FORMAT_PEDPY, &writer));
    OK(append_text(writer, "id,frame,x,y,floor\n1,0,0,0,up\n", 2));
    BAD(append_text(writer, "id,frame,x,y\nann,1,0,0\n", 2), "whole numbers");
    OK(append_text(writer, "id,frame,x,y,floor\n1,1,0,0,down\n2,1,1,0,up\n", 2));
    OK(pxm_tracks_writer_finish(writer));
    pxm_tracks_writer_destroy(writer);
    EXPECT(!strcmp(text_of_scratch(), "# framerate: 2 fps\n# id frame x/m y/m z/m floor\n"
                                      "1 0 0 0 0 0\n1 1 0 0 0 1\n2 1 1 0 0 0\n"));
}
END_TEST

START_TEST(a_writer_that_does_not_finish_leaves_the_old_file)
{
    pxm_tracks_writer *writer = NULL;
    REFUSED(pxm_tracks_writer_create(NULL, "no/such.csv", PXM_FORMAT_CSV, &writer), PXM_ERROR_FILE,
            "no/such.csv");
    BAD(pxm_tracks_writer_create(NULL, scratch_path(), 2, &writer), "format");
    OK(pxm_tracks_writer_create(NULL, file_with("old"), PXM_FORMAT_PEDPY, &writer));
    OK(append_text(writer, "id,frame,x,y\n1,0,0,0\n", 2));
    BAD(append_text(writer, "id,frame,x,y,floor\n1,1,0,0,up\n", 2), "'floor' is new");
    pxm_tracks_writer_destroy(writer);
    EXPECT(!strcmp(text_of_scratch(), "old"));
}
END_TEST

TESTS(a_writer_makes_room_for_late_columns_and_keeps_groups_apart,
      a_writer_gives_a_floor_one_number_in_all_pieces,
      a_writer_that_does_not_finish_leaves_the_old_file,
      columns_are_found_by_the_walk_or_as_the_options_say,
      flow_counts_crossings_between_the_ends_of_the_line_and_after_the_first_frame,
      density_is_over_all_sampled_frames_and_speed_over_those_with_somebody,
      velocity_looks_as_far_ahead_as_back, a_heading_needs_a_fifth_of_a_metre_a_second,
      a_band_of_distance_includes_its_upper_bound_and_counts_seconds,
      a_fitted_homography_ends_in_1_and_its_residuals_are_distances_on_the_ground,
      rays_that_miss_each_other_give_the_point_midway)
