/* The time of each frame in a 60 Hz loop, while a host changes a hall of 100 x 100 m. */
#include "hall.h"

enum {
    FRAMES = 600,
    TROLLEYS = 20
};

static void put_square(pxm_crowd *crowd, uint32_t *obstacle, double x, double y)
{
    const pxm_point corners[] = {{x, y}, {x + 1.5, y}, {x + 1.5, y + 1}, {x, y + 1}};
    check(*obstacle ? pxm_crowd_move_obstacle(crowd, *obstacle, corners, COUNT(corners))
                    : pxm_crowd_add_obstacle(crowd, 0, corners, COUNT(corners), obstacle));
}

static void leave_alone(pxm_crowd *crowd, int frame)
{
    (void)crowd;
    (void)frame;
}

static void push_trolleys(pxm_crowd *crowd, int frame)
{
    for (uint32_t t = 0; t < TROLLEYS; t++)
        put_square(crowd, &(uint32_t){frame ? t + 1 : 0}, 10 + 4.0 * t,
                   20 + 3.0 * t + frame / 60.0);
}

static void drop_and_take_crates(pxm_crowd *crowd, int frame)
{
    if (frame >= TROLLEYS)
        check(pxm_crowd_remove_obstacle(crowd, (uint32_t)(frame - TROLLEYS + 1)));
    put_square(crowd, &(uint32_t){0}, 5 + frame * 37 % 90, 5 + frame * 53 % 89);
}

static void change_doors(pxm_crowd *crowd, int frame)
{
    const uint32_t door = 1 + (uint32_t)frame / 120;
    const double x = 20 + frame / 10.0;
    const pxm_point line[] = {{x, 40}, {x, 48}};
    if (frame % 120 == 0)
        check(pxm_crowd_add_door(crowd, line, NULL));
    else if (frame % 120 == 60)
        check(pxm_crowd_move_door(crowd, door, line));
    else if (frame % 120 == 119)
        check(pxm_crowd_remove_door(crowd, door));
    else if (frame % 20 == 10)
        check(pxm_crowd_set_door(crowd, door, (uint32_t)frame / 20 % 2, 0));
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv)
{
    uint64_t people = 2000, exits = 20;
    const flag flags[] = {{"--people", .whole = &people, .least = 1},
                          {"--exits", .whole = &exits, .least = 1}};
    read_flags(argc, argv, flags, COUNT(flags));
    const struct {
        const char *name;
        void (*change)(pxm_crowd *crowd, int frame);
    } hosts[] = {{"nothing", leave_alone},
                 {"20 obstacles move in each frame", push_trolleys},
                 {"an obstacle comes and one goes in each frame", drop_and_take_crates},
                 {"doors come, open, shut, move and go", change_doors}};
    DEFAULTS(pxm_crowd_options, options);
    options.step_seconds = 1.0 / 60;
    options.comfort_steps = 60;
    options.keep_events = 1;
    for (size_t h = 0; h < COUNT(hosts); h++) {
        pxm_crowd *crowd = filled_hall(NULL, &options, 100, people, exits);
        double times[FRAMES], sum = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            const double start = seconds_now();
            hosts[h].change(crowd, frame);
            check(pxm_crowd_step(crowd, 1, NULL));
            sum += times[frame] = 1e3 * (seconds_now() - start);
        }
        qsort(times, FRAMES, sizeof *times, by_size);
        printf("{\"change\": \"%s\", \"mean_ms\": %.1f, \"99_percent_ms\": %.1f, \"worst_ms\": "
               "%.1f}\n",
               hosts[h].name, sum / FRAMES, times[FRAMES * 99 / 100], times[FRAMES - 1]);
        pxm_crowd_destroy(crowd);
    }
    return 0;
}
