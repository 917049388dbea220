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

static pxm_crowd_info simulate(const char *wkt, double scared, uint64_t seed)
{
    pxm_plan *plan;
    pxm_crowd *crowd;
    DEFAULTS(pxm_crowd_options, options);
    options.seed = seed;
    check(pxm_plan_from_wkt(NULL, wkt, &plan));
    check(pxm_crowd_create(NULL, plan, NULL, NULL, &options, &crowd));
    pxm_plan_destroy(plan);

    DEFAULTS(pxm_mix, mix);
    mix.scared = scared;
    mix.masked = 0.8;
    const uint32_t gates = add_strip(crowd, 0, 4), street = add_strip(crowd, 36, 40);
    const pxm_arrival trains[] = {{10, 100}, {70, 100}, {130, 100}};
    const pxm_source arriving = crossing(crowd, gates, street);
    check(pxm_crowd_add_source(crowd, &arriving, &mix, trains, COUNT(trains), NULL));
    pxm_source leaving = crossing(crowd, street, gates);
    leaving.flow = 1.2;
    leaving.until_seconds = 180;
    check(pxm_crowd_add_source(crowd, &leaving, &mix, NULL, 0, NULL));

    DEFAULTS(pxm_crowd_info, info);
    check(pxm_crowd_run(crowd, INFINITY, NULL));
    check(pxm_crowd_get_info(crowd, &info));
    pxm_crowd_destroy(crowd);
    return info;
}

int main(int argc, char **argv)
{
    uint64_t seed = 0;
    const flag flags[] = {{"--seed", .whole = &seed}};
    read_flags(argc, argv, flags, COUNT(flags));

    puts("A station concourse of 40 x 16 m. Comfort runs from 0 to 1.\n");
    printf("%-22s%-8s%7s%10s%15s%13s%11s\n", "layout", "mood", "people", "personal",
           "communication", "journey (s)", "delay (s)");
    for (size_t layout = 0; layout < COUNT(LAYOUTS); layout++)
        for (int scared = 0; scared < 2; scared++) {
            const pxm_crowd_info info = simulate(LAYOUTS[layout].wkt, scared, seed);
            printf("%-22s%-8s%7d%10.3f%15.3f%13.1f%11.1f\n", LAYOUTS[layout].name,
                   scared ? "scared" : "calm", (int)info.left, info.personal_comfort,
                   info.communication_comfort, info.journey_seconds, info.delay_seconds);
        }
    return 0;
}
