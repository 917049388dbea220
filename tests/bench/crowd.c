/* Large crowds that leave a hall. At a density of 3 it is one jam. */
#include "hall.h"

#include <sys/resource.h>

int main(int argc, char **argv)
{
    uint64_t people = 10000, threads = 1, exits = 20, seconds = 30, comfort_steps = 0;
    double density = 1 / 0.9;
    const flag flags[] = {
        {"--people", .whole = &people, .least = 1},   {"--threads", .whole = &threads, .least = 1},
        {"--exits", .whole = &exits, .least = 1},     {"--seconds", .whole = &seconds, .least = 1},
        {"--comfort-steps", .whole = &comfort_steps}, {"--density", .number = &density}};
    read_flags(argc, argv, flags, COUNT(flags));

    const double side = sqrt((double)people / density), start = seconds_now();
    DEFAULTS(pxm_host, host);
    host.threads = (uint32_t)narrow(threads);
    DEFAULTS(pxm_crowd_options, options);
    options.comfort_steps = narrow(comfort_steps);
    pxm_crowd *crowd = filled_hall(&host, &options, side, people, exits);

    const double ready = seconds_now();
    double person_seconds = 0;
    for (uint64_t step = 0; step < 5 * seconds; step++) {
        person_seconds += options.step_seconds * (double)pxm_crowd_count(crowd);
        check(pxm_crowd_step(crowd, 1, NULL));
    }
    const double taken = seconds_now() - ready;
    struct rusage use;
    getrusage(RUSAGE_SELF, &use);
    uint64_t hash;
    check(pxm_crowd_hash(crowd, &hash));
    printf("{\"people\": %" PRIu64 ", \"threads\": %" PRIu64
           ", \"side_m\": %.0f, \"setup_seconds\": %.2f, "
           "\"times_real_time\": %.2f, \"whole_times_real_time\": %.2f, \"us_per_person_second\": "
           "%.2f, \"peak_megabytes\": %.0f, "
           "\"state_hash\": \"%016" PRIx64 "\"}\n",
           people, threads, side, ready - start, (double)seconds / taken,
           (double)seconds / (taken + ready - start), 1e6 * taken / person_seconds,
           (double)use.ru_maxrss * 1024 / 1e6, hash);
    pxm_crowd_destroy(crowd);
    return 0;
}
