/* A station concourse in two layouts, with a calm and with a scared population. Trains bring
 * people to the gates on the left while others come in from the street on the right. */
#include "example.h"

#define HALL "(0 0, 40 0, 40 16, 0 16, 0 0)"

static const struct {
    const char *name, *wkt;
} LAYOUTS[] = {
    {"kiosks in the middle", "POLYGON (" HALL ", (17 0.5, 23 0.5, 23 6.5, 17 6.5, 17 0.5),"
                             " (17 9.5, 23 9.5, 23 15.5, 17 15.5, 17 9.5))"},
    {"kiosks by the walls", "POLYGON (" HALL ", (11 0.1, 29 0.1, 29 2.1, 11 2.1, 11 0.1),"
                            " (11 13.9, 29 13.9, 29 15.9, 11 15.9, 11 13.9))"},
};

static uint32_t add_strip(pxm_crowd *crowd, double left, double right)
{
    const pxm_point corners[] = {{left, 3}, {right, 3}, {right, 13}, {left, 13}};
    uint32_t place;
    check(pxm_crowd_add_place(crowd, corners, COUNT(corners), 0, &place));
    return place;
}

static pxm_source crossing(pxm_crowd *crowd, uint32_t from, uint32_t to)
{
    DEFAULTS(pxm_source, source);
    source.place = from;
    source.group_size_weights[0] = 4; /* one group in five is a pair */
    source.group_size_weights[1] = 1;
    check(pxm_crowd_add_route(crowd, &(pxm_leg){.place = to}, 1, &source.route));
    return source;
}

enum {
    MOST_PRESENT = 240
};

typedef struct {
    pxm_crowd_info info;
    double nearest_sum, samples; /* of each person's distance to the nearest stranger */
    double contact_seconds;      /* spent within 1 m of a stranger, by everybody together */
} outcome;

static void watch(const pxm_crowd *crowd, double seconds, outcome *seen)
{
    static pxm_walker_state people[MOST_PRESENT];
    check(pxm_crowd_get_states(crowd, people, MOST_PRESENT));
    const pxm_walker_state *end = people + pxm_crowd_count(crowd);
    for (const pxm_walker_state *a = people; a < end; a++) {
        double nearest = INFINITY;
        for (const pxm_walker_state *b = people; b < end; b++)
            if (a != b && (a->group == 0 || a->group != b->group))
                nearest = fmin(nearest,
                               hypot(a->position.x - b->position.x, a->position.y - b->position.y));
        if (nearest == INFINITY)
            continue;
        seen->nearest_sum += nearest;
        seen->samples++;
        seen->contact_seconds += nearest < 1 ? seconds : 0;
    }
}

static outcome simulate(const char *wkt, double scared, uint64_t seed)
{
    pxm_plan *plan;
    pxm_crowd *crowd;
    DEFAULTS(pxm_crowd_options, options);
    options.seed = seed;
    check(pxm_plan_from_wkt(NULL, wkt, &plan));
    check(pxm_crowd_create(NULL, plan, NULL, NULL, &options, &crowd));
    pxm_plan_destroy(plan);

    DEFAULTS(pxm_mix, mix);
    check(pxm_mix_preset(&mix, PXM_POPULATION_EVERYDAY));
    mix.scared = scared;
    const uint32_t gates = add_strip(crowd, 0, 4), street = add_strip(crowd, 36, 40);
    const pxm_arrival trains[] = {{10, 50}, {70, 50}, {130, 50}};
    const pxm_source arriving = crossing(crowd, gates, street);
    check(pxm_crowd_add_source(crowd, &arriving, &mix, trains, COUNT(trains), NULL));
    pxm_source leaving = crossing(crowd, street, gates);
    leaving.flow = 0.5;
    leaving.until_seconds = 180;
    check(pxm_crowd_add_source(crowd, &leaving, &mix, NULL, 0, NULL));

    outcome seen = {0};
    pxm_crowd_info_init(&seen.info, sizeof seen.info);
    for (int second = 1; !seen.info.finished; second++) {
        check(pxm_crowd_run(crowd, second, NULL));
        check(pxm_crowd_get_info(crowd, &seen.info));
        watch(crowd, 1, &seen);
    }
    pxm_crowd_destroy(crowd);
    return seen;
}

int main(int argc, char **argv)
{
    uint64_t seed = 0;
    const flag flags[] = {{"--seed", .whole = &seed}};
    read_flags(argc, argv, flags, COUNT(flags));

    puts("A station concourse of 40 x 16 m, and the means over 240 people. Spacing is the\n"
         "distance to the nearest stranger, and contact the time spent within 1 m of one.\n"
         "Comfort is the share of the wanted personal space that is kept.\n");
    printf("%-22s%-8s%12s%13s%11s%13s%9s\n", "layout", "mood", "spacing (m)", "contact (s)",
           "delay (s)", "journey (s)", "comfort");
    for (size_t layout = 0; layout < COUNT(LAYOUTS); layout++)
        for (int scared = 0; scared < 2; scared++) {
            const outcome seen = simulate(LAYOUTS[layout].wkt, scared, seed);
            printf("%-22s%-8s%12.2f%13.1f%11.1f%13.1f%9.3f\n", LAYOUTS[layout].name,
                   scared ? "scared" : "calm", seen.nearest_sum / seen.samples,
                   seen.contact_seconds / (double)seen.info.left, seen.info.delay_seconds,
                   seen.info.journey_seconds, seen.info.personal_comfort);
        }
    return 0;
}
