/* Runs the 2D automaton on a floor plan of your own, and prints how often movers are stuck, by mask
 * and by mood. */
#include "example.h"

enum {
    RUNS = 40,
    STEPS = 300
};

/* Each array is indexed [masked][mood]. */
typedef struct {
    double stuck[2][2], decisions[2][2];
} tally;

static void add_run(pxm_lattice *lattice, const pxm_mix *mix, size_t people, uint64_t seed,
                    tally *sum)
{
    DEFAULTS(pxm_automaton_options, options);
    options.environment = PXM_ENVIRONMENT_INDOOR;
    options.seed = seed;
    pxm_agents *agents;
    pxm_automaton *automaton;
    check(pxm_agents_create(NULL, lattice, &agents));
    check(pxm_agents_scatter(agents, mix, people, seed));
    check(pxm_automaton_create(NULL, agents, NULL, &options, &automaton));
    check(pxm_automaton_step(automaton, STEPS, NULL));

    pxm_tuple *tuples = allocate(people, sizeof *tuples);
    uint64_t *stuck = allocate(people, sizeof *stuck);
    check(pxm_agents_get_tuples(agents, tuples, people));
    check(pxm_automaton_get_counts(automaton, NULL, stuck, NULL, people));
    for (size_t i = 0; i < people; i++) {
        sum->stuck[tuples[i].masked][tuples[i].mood] += (double)stuck[i];
        sum->decisions[tuples[i].masked][tuples[i].mood] += tuples[i].moving * STEPS;
    }
    free(tuples);
    free(stuck);
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
}

int main(int argc, char **argv)
{
    const char *map = SCENES "/waiting_room.map";
    uint64_t people = 40, seed = 1;
    const flag flags[] = {{"--map", .text = &map},
                          {"--people", .whole = &people, .least = 1},
                          {"--seed", .whole = &seed}};
    read_flags(argc, argv, flags, COUNT(flags));
    pxm_lattice *lattice;
    check(pxm_lattice_load_map(NULL, map, NULL, &lattice));

    tally sums[3] = {0};
    for (int crowd = 0; crowd < 3; crowd++) {
        DEFAULTS(pxm_mix, mix);
        mix.masked = crowd / 2.0;
        for (uint64_t run = 0; run < RUNS; run++)
            add_run(lattice, &mix, people, seed * RUNS + run, &sums[crowd]);
    }
    puts("Share of steps in which a mover is stuck, in %\n"
         "                     unmasked movers      masked movers\n"
         "masks in the room   neutral   scared   neutral   scared");
    for (int crowd = 0; crowd < 3; crowd++) {
        printf("%16d%%", 50 * crowd);
        for (int masked = 0; masked < 2; masked++)
            for (int mood = 0; mood < 2; mood++) {
                const double decisions = sums[crowd].decisions[masked][mood];
                if (decisions > 0)
                    printf("%*.1f", 10 - mood, 100 * sums[crowd].stuck[masked][mood] / decisions);
                else
                    printf("%*s", 10 - mood, "-");
            }
        putchar('\n');
    }
    pxm_lattice_destroy(lattice);
    return 0;
}
