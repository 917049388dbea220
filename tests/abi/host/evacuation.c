/* A room empties through two exits, one of which shuts. A checkpoint must end as the run does. */
#include <proxemica/proxemica.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition) ((condition) ? (void)0 : fail(__LINE__, "expected " #condition))
#define CHECK(call) ((call) == PXM_OK ? (void)0 : fail(__LINE__, pxm_last_error()))

enum {
    PEOPLE = 40,
    SHUTS_AT_SECONDS = 8
};

static const char room_with_two_passages[] =
    "POLYGON ((0 0, 12 0, 12 3, 14 3, 14 5, 12 5, 12 8, 0 8, 0 5, -2 5, -2 3, 0 3, 0 0))";

static _Noreturn void fail(int line, const char *why)
{
    fprintf(stderr, "evacuation.c:%d: %s\n", line, why);
    exit(EXIT_FAILURE);
}

static pxm_crowd *fill_room(uint32_t *east_exit)
{
    pxm_crowd_options options;
    pxm_crowd_options_init(&options, sizeof options);
    options.record_steps = 1;
    options.keep_journeys = 1;
    pxm_plan *plan;
    pxm_crowd *crowd;
    CHECK(pxm_plan_from_wkt(NULL, room_with_two_passages, &plan));
    CHECK(pxm_crowd_create(NULL, plan, NULL, NULL, &options, &crowd));
    pxm_plan_destroy(plan);

    pxm_leg exits[2] = {{0}, {.is_alternative = 1}};
    CHECK(pxm_crowd_add_place(crowd, (pxm_point[]){{-2, 3}, {-2, 5}}, 2, 0, &exits[0].place));
    CHECK(pxm_crowd_add_place(crowd, (pxm_point[]){{14, 3}, {14, 5}}, 2, 0, &exits[1].place));
    *east_exit = exits[1].place;
    uint32_t east_door;
    CHECK(pxm_crowd_add_door(crowd, (pxm_point[]){{13, 3}, {13, 5}}, &east_door));
    CHECK(pxm_crowd_set_door(crowd, east_door, 0, SHUTS_AT_SECONDS));

    pxm_source source;
    pxm_source_init(&source, sizeof source);
    source.group_size_weights[0] = source.group_size_weights[1] = source.group_size_weights[2] = 1;
    source.start_delays[1] = SHUTS_AT_SECONDS; /* So that the door shuts on some of them. */
    CHECK(pxm_crowd_add_place(crowd, &(pxm_point){6, 4}, 1, 3.5, &source.place));
    CHECK(pxm_crowd_add_route(crowd, exits, 2, &source.route));
    CHECK(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, PEOPLE}, 1, NULL));
    return crowd;
}

static pxm_crowd *copy_through_checkpoint(const pxm_crowd *crowd)
{
    size_t length;
    CHECK(pxm_crowd_to_bytes(crowd, NULL, 0, &length));
    void *bytes = malloc(length);
    EXPECT(bytes);
    pxm_crowd *copy;
    CHECK(pxm_crowd_to_bytes(crowd, bytes, length, &length));
    CHECK(pxm_crowd_from_bytes(NULL, bytes, length, &copy));
    free(bytes);
    return copy;
}

static void evacuate(pxm_crowd *crowd, pxm_journey journeys[PEOPLE])
{
    pxm_crowd_info info;
    pxm_crowd_info_init(&info, sizeof info);
    CHECK(pxm_crowd_run(crowd, 10 * SHUTS_AT_SECONDS, NULL));
    CHECK(pxm_crowd_get_info(crowd, &info));
    EXPECT(info.finished && info.journeys == PEOPLE);
    CHECK(pxm_crowd_get_journeys(crowd, journeys, PEOPLE));
}

static double mean_personal_comfort(const pxm_crowd *crowd)
{
    pxm_tracks *tracks;
    pxm_tracks_info info;
    pxm_tracks_info_init(&info, sizeof info);
    CHECK(pxm_crowd_get_tracks(crowd, &tracks));
    CHECK(pxm_tracks_get_info(tracks, &info));
    EXPECT(info.person_count == PEOPLE && info.group_count > 0);
    size_t count = info.sample_count;
    double *personal = calloc(3 * count, sizeof *personal), sum = 0;
    EXPECT(personal);
    double *communication = personal + count, *scales = communication + count;
    CHECK(pxm_tracks_get_column(tracks, pxm_tracks_find_column(tracks, "space_scale"), scales,
                                count));
    pxm_comfort *comfort;
    CHECK(pxm_comfort_create(NULL, NULL, NULL, &comfort));
    CHECK(pxm_comfort_assess(comfort, tracks, NULL, scales, personal, communication, count, NULL));
    for (size_t i = 0; i < count; i++) {
        EXPECT(personal[i] >= 0 && personal[i] <= 1);
        sum += personal[i];
    }
    free(personal);
    pxm_comfort_destroy(comfort);
    pxm_tracks_destroy(tracks);
    return sum / (double)count;
}

int main(void)
{
    uint32_t east_exit;
    pxm_crowd *original = fill_room(&east_exit);
    CHECK(pxm_crowd_step(original, 20, NULL)); /* The door is still to shut. */
    pxm_crowd *resumed = copy_through_checkpoint(original);
    pxm_journey journeys[PEOPLE], again[PEOPLE];
    evacuate(original, journeys);
    evacuate(resumed, again);

    int went_east = 0;
    for (int i = 0; i < PEOPLE; i++) {
        EXPECT(journeys[i].id == again[i].id && journeys[i].left_seconds == again[i].left_seconds);
        if (journeys[i].place == east_exit) {
            EXPECT(journeys[i].left_seconds <
                   SHUTS_AT_SECONDS + 2); /* The exit is 1 m past the door. */
            went_east++;
        }
    }
    EXPECT(went_east > 0 && went_east < PEOPLE / 2);
    double comfort = mean_personal_comfort(original);
    EXPECT(comfort > 0 && comfort < 1 && comfort == mean_personal_comfort(resumed));
    printf("%d people left in %.1f s, %d to the east, with personal comfort %.2f\n", PEOPLE,
           journeys[PEOPLE - 1].left_seconds, went_east, comfort);
    pxm_crowd_destroy(resumed);
    pxm_crowd_destroy(original);
    return EXIT_SUCCESS;
}
