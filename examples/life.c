/* Conway's Game of Life in the field engine. Every cell holds an agent. The living emit a field of
 * vitality to their neighbours, and an agent lives only where there is neither too little nor too
 * much of it. Agents may have --strengths of their own, --thresholds of their own, or with --mixed
 * both: with neither, these are the paper's four conditions. Prints step,alive. */
#include "rle.h"

enum {
    DEAD,
    ALIVE
};
enum {
    VITALITY
};

static void define_life(pxm_sca *sca)
{
    check(pxm_sca_add_type(sca, 2, NULL));
    DEFAULTS(pxm_field, vitality);
    vitality.metric = PXM_METRIC_HOPS;
    vitality.diffusion = PXM_DIFFUSION_CONSTANT;
    vitality.range = 1;
    vitality.compare = PXM_COMPARE_WITHIN;
    check(pxm_sca_add_field(sca, &vitality, NULL));
    DEFAULTS(pxm_emit, emit);
    emit.state = ALIVE;
    check(pxm_sca_add_emit(sca, &emit));
    for (int32_t state = DEAD; state <= ALIVE; state++) {
        DEFAULTS(pxm_perception, good_company);
        good_company.threshold = state == ALIVE ? 1.5 : 2.5;
        good_company.ceiling = 3.5;
        check(pxm_sca_set_perception(sca, 0, state, VITALITY, &good_company));
        DEFAULTS(pxm_trigger, change);
        change.state = state;
        change.field = VITALITY;
        change.on_absence = state == ALIVE;
        change.next_state = !state;
        check(pxm_sca_add_trigger(sca, &change));
    }
}

static double between(uint64_t *random, double low, double high)
{
    *random = *random * 6364136223846793005ULL + 1442695040888963407ULL;
    return low + (high - low) * (double)(*random >> 11) * 0x1p-53;
}

/* It draws the same numbers whatever is varied, so that all conditions start from the same soup. */
static void vary(pxm_sca *sca, pxm_id id, bool strengths, bool thresholds, uint64_t *random)
{
    const double strength = between(random, 0.7, 1.3), lonely = between(random, 0.9, 2.1);
    if (strengths)
        check(pxm_sca_set_strengths(sca, VITALITY, &id, &strength, 1));
    DEFAULTS(pxm_perception, own);
    own.ceiling = between(random, 2.9, 4.1);
    for (int32_t state = DEAD; thresholds && state <= ALIVE; state++) {
        own.threshold = fmin(lonely + (state == DEAD), own.ceiling);
        check(pxm_sca_override_perception(sca, state, VITALITY, &id, &own, 1));
    }
}

int main(int argc, char **argv)
{
    const char *rle = SCENES "/r_pentomino.rle";
    uint64_t size = 64, steps = 100, seed = 1;
    bool mixed = false, strengths = false, thresholds = false, soup = false;
    const flag flags[] = {{"--rle", .text = &rle},
                          {"--size", .whole = &size, .least = 3},
                          {"--steps", .whole = &steps},
                          {"--soup", .present = &soup},
                          {"--mixed", .present = &mixed},
                          {"--seed", .whole = &seed},
                          {"--strengths", .present = &strengths},
                          {"--thresholds", .present = &thresholds}};
    read_flags(argc, argv, flags, COUNT(flags));
    DEFAULTS(pxm_lattice_options, torus);
    torus.wrap_x = torus.wrap_y = 1;
    pxm_lattice *lattice;
    pxm_agents *agents;
    pxm_sca *sca;
    check(pxm_lattice_create(NULL, narrow(size), narrow(size), &torus, &lattice));
    const size_t count = size * size;
    int32_t *states = allocate(count, sizeof *states);
    if (!soup)
        read_rle(rle, narrow(size), states);
    check(pxm_agents_create(NULL, lattice, &agents));
    check(pxm_agents_scatter(agents, NULL, count, 0));
    check(pxm_sca_create(NULL, agents, NULL, &sca));
    define_life(sca);
    for (pxm_id id = 1; id <= count; id++) {
        int32_t site;
        check(pxm_agents_find(agents, &id, 1, NULL, &site));
        const int32_t state = soup ? between(&seed, 0, 1) < 0.35 : states[site];
        check(pxm_sca_set_states(sca, &id, NULL, &state, 1));
        vary(sca, id, strengths || mixed, thresholds || mixed, &seed);
    }
    puts("step,alive");
    for (uint64_t step = 0; step <= steps; step++) {
        check(pxm_sca_step(sca, step > 0, NULL));
        check(pxm_sca_get_states(sca, NULL, states, count));
        size_t alive = 0;
        for (size_t i = 0; i < count; i++)
            alive += states[i] == ALIVE;
        printf("%zu,%zu\n", (size_t)step, alive);
    }
    free(states);
    pxm_sca_destroy(sca);
    pxm_agents_destroy(agents);
    pxm_lattice_destroy(lattice);
    return 0;
}
