/* The cost of an agent in the field engine, at 10,000 and 100,000 agents of one density. All emit
 * and move: away from the sum of all others, or after one other agent. The last line is JSON. */
#include "bench.h"
#include "stage.h"

static void measure(size_t people, bool follow, bool walls, uint64_t threads, double *nanoseconds,
                    double *bytes)
{
    enum {
        STEPS = 20
    };
    memory_use use = {0};
    const pxm_host host = counting_host(&use, threads);
    const int32_t side = (int32_t)sqrt((double)people / 0.05);
    stage s;
    check(pxm_lattice_create(NULL, side, side, NULL, &s.lattice));
    for (int32_t site = 0; walls && site < side * side; site += 97)
        check(pxm_lattice_set_walls(s.lattice, &site, 1, 1));
    check(pxm_agents_create(NULL, s.lattice, &s.agents));
    check(pxm_agents_scatter(s.agents, NULL, people, 1));
    check(pxm_sca_create(&host, s.agents, NULL, &s.sca));
    check(pxm_sca_add_type(s.sca, 1, NULL));
    check(pxm_sca_add_field(s.sca, NULL, NULL));
    add_emit(s, 0, PXM_ANY, 0, 2.4);
    DEFAULTS(pxm_transport, rule);
    rule.field = 0;
    rule.heading = follow ? PXM_HEADING_UP : PXM_HEADING_DOWN;
    check(pxm_sca_add_transport(s.sca, &rule));
    rule.field = PXM_NONE;
    rule.heading = PXM_HEADING_ANY;
    check(pxm_sca_add_transport(s.sca, &rule));
    for (pxm_id id = 2; follow && id <= people; id++)
        check(pxm_sca_listen(s.sca, 0, PXM_LISTEN_TO_SET, &id, 1, &(pxm_id){id - 1}, 1));
    if (follow)
        check(pxm_sca_listen(s.sca, 0, PXM_LISTEN_TO_SET, &(pxm_id){1}, 1, NULL, 0));
    check(pxm_sca_step(s.sca, 2, NULL));
    const double start = seconds_now();
    check(pxm_sca_step(s.sca, STEPS, NULL));
    *nanoseconds = 1e9 * (seconds_now() - start) / (STEPS * (double)people);
    *bytes = (double)use.peak / (double)people;
    close_stage(s);
}

int main(int argc, char **argv)
{
    uint64_t threads = 1;
    read_flags(argc, argv, &(flag){"--threads", .whole = &threads}, 1);
    double worst_time = 0, worst_memory = 0;
    puts("                   ns an agent and step     bytes an agent\n"
         "                      10,000    100,000    10,000   100,000");
    for (int model = 0; model < 4; model++) {
        double time[2], memory[2];
        measure(10000, model % 2, model >= 2, threads, &time[0], &memory[0]);
        measure(100000, model % 2, model >= 2, threads, &time[1], &memory[1]);
        printf("%-6s %-10s %10.0f %10.0f %9.0f %9.0f\n", model % 2 ? "follow" : "avoid",
               model >= 2 ? "with walls" : "", time[0], time[1], memory[0], memory[1]);
        worst_time = fmax(worst_time, time[1] / time[0]);
        worst_memory = fmax(worst_memory, memory[1] / memory[0]);
    }
    printf("{\"time_growth\": %.2f, \"memory_growth\": %.2f}\n", worst_time, worst_memory);
    return 0;
}
