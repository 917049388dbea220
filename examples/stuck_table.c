/* Tables 1 to 3 of Bandini et al. (2023): how many movers are stuck in a step, by density. */
#include "paper.h"

static const char *const ENVIRONMENTS[2] = {"outdoor", "indoor"};

static void print_csv(table_row ours[2][5])
{
    puts("environment,density,moving,still,stuck_percent");
    for (int e = 0; e < 2; e++)
        for (int d = 0; d < 5; d++)
            printf("%s,%.2f,%.2f,%.2f,%.2f\n", ENVIRONMENTS[e], DENSITIES[d], ours[e][d].moving,
                   ours[e][d].still, ours[e][d].stuck_percent);
}

static void print_tables(table_row ours[2][5])
{
    for (int e = 0; e < 2; e++) {
        printf("Table %d: %s (published in brackets)\n", e + 1, ENVIRONMENTS[e]);
        puts("density           moving            still         stuck %");
        for (int d = 0; d < 5; d++)
            printf("%6.0f%%  %6.2f (%6.2f)  %6.2f (%6.2f)  %6.2f (%5.2f)\n", 100 * DENSITIES[d],
                   ours[e][d].moving, PUBLISHED[e][d].moving, ours[e][d].still,
                   PUBLISHED[e][d].still, ours[e][d].stuck_percent, PUBLISHED[e][d].stuck_percent);
        putchar('\n');
    }
    puts("Table 3: indoor minus outdoor (published in brackets)");
    puts("density   outdoor %   indoor %      difference");
    for (int d = 0; d < 5; d++)
        printf("%6.0f%%  %10.2f %10.2f  %+6.2f (%+5.2f)\n", 100 * DENSITIES[d],
               ours[0][d].stuck_percent, ours[1][d].stuck_percent,
               ours[1][d].stuck_percent - ours[0][d].stuck_percent,
               PUBLISHED[1][d].stuck_percent - PUBLISHED[0][d].stuck_percent);
}

int main(int argc, char **argv)
{
    bool csv = false;
    uint64_t runs = 100, seed = 1, radius = FITTED_RADIUS;
    const char *hall_path = NULL;
    const flag flags[] = {{"--csv", .present = &csv},
                          {"--runs", .whole = &runs, .least = 1},
                          {"--seed", .whole = &seed},
                          {"--radius", .whole = &radius},
                          {"--hall", .text = &hall_path}};
    read_flags(argc, argv, flags, COUNT(flags));

    pxm_hall *hall;
    check(hall_path ? pxm_hall_load(NULL, hall_path, &hall) : pxm_hall_create(NULL, &hall));
    table_row ours[2][5];
    for (uint32_t e = 0; e < 2; e++)
        for (int d = 0; d < 5; d++)
            ours[e][d] = run_row(hall, (uint32_t)narrow(radius), e, d, runs, seed);
    (csv ? print_csv : print_tables)(ours);
    pxm_hall_destroy(hall);
    return 0;
}
