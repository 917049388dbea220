/* The 1D automaton: where one person stops before another, and how long a queue gets. */
#include "example.h"

enum {
    QUEUES = 1000
};

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv)
{
    DEFAULTS(pxm_automaton_options, options);
    uint64_t people = 20;
    const flag flags[] = {{"--people", .whole = &people, .least = 1},
                          {"--seed", .whole = &options.seed}};
    read_flags(argc, argv, flags, COUNT(flags));

    const pxm_tuple mover = {
        .gender = PXM_GENDER_FEMALE, .age_group = PXM_AGE_ELDERLY, .mood = PXM_MOOD_SCARED};
    DEFAULTS(pxm_stop, stop);
    check(pxm_figure_stop(NULL, NULL, &options, &mover, 0, 10, 0.4, &stop));
    printf("From 10 m, a scared elderly woman who wants %.2f m stops at %.1f m after %d steps.\n\n",
           stop.drawn_distance, stop.stop_distance, (int)stop.steps);

    for (int kind = 0; kind < 4; kind++) {
        DEFAULTS(pxm_mix, mix);
        mix.scared = kind >= 2;
        mix.masked = kind % 2 == 0;
        double lengths[QUEUES];
        check(pxm_queue_lengths(NULL, &options, &mix, people, 0.4, lengths, QUEUES, NULL));
        qsort(lengths, QUEUES, sizeof *lengths, ascending);
        printf("%d %-7s %-8s people: median %5.1f m; 95%% of queues fit in %5.1f m\n", (int)people,
               kind >= 2 ? "scared" : "neutral", kind % 2 ? "unmasked" : "masked",
               lengths[QUEUES / 2], lengths[QUEUES * 95 / 100]);
    }
    return 0;
}
