/* The experiment of Bandini et al. (2023), section 5.2, and its published results. */
#ifndef PAPER_H
#define PAPER_H

#include "example.h"

typedef struct {
    double moving, still, stuck_percent;
} table_row;

static const double DENSITIES[5] = {0.01, 0.05, 0.10, 0.15, 0.20};

/* The paper does not give its perception radius. This one, in cells, was fitted together with the
 * default Hall table. */
enum {
    FITTED_RADIUS = 6
};

/* Tables 1 and 2, by environment. */
static const table_row PUBLISHED[2][5] = {{{12.22, 11.80, 0.60},
                                           {63.56, 65.02, 33.76},
                                           {123.07, 129.77, 61.74},
                                           {179.26, 194.08, 75.79},
                                           {233.91, 260.89, 82.04}},
                                          {{12.13, 12.98, 0.58},
                                           {63.02, 65.61, 33.38},
                                           {124.01, 132.32, 61.97},
                                           {177.48, 194.81, 74.52},
                                           {236.28, 260.03, 81.36}}};

/* Means over runs of 500 steps on a torus of 51 x 51 cells. */
static inline table_row run_row(const pxm_hall *hall, uint32_t radius, uint32_t environment,
                                int density, uint64_t runs, uint64_t seed)
{
    DEFAULTS(pxm_lattice_options, torus);
    torus.wrap_x = torus.wrap_y = 1;
    pxm_lattice *lattice;
    check(pxm_lattice_create(NULL, 51, 51, &torus, &lattice));
    double moving = 0, still = 0, stuck = 0, decisions = 0;
    for (uint64_t run = 0; run < runs; run++) {
        DEFAULTS(pxm_automaton_options, options);
        options.environment = environment;
        options.radius_cells = radius;
        options.seed = ((seed << 24) + run) * 10 + 5ULL * environment + (uint64_t)density;
        pxm_agents *agents;
        pxm_automaton *automaton;
        check(pxm_agents_create(NULL, lattice, &agents));
        check(pxm_agents_populate(agents, NULL, DENSITIES[density], options.seed));
        check(pxm_automaton_create(NULL, agents, hall, &options, &automaton));
        check(pxm_automaton_step(automaton, 500, NULL));
        DEFAULTS(pxm_automaton_info, info);
        check(pxm_automaton_get_info(automaton, &info));
        moving += info.moving;
        still += info.still;
        stuck += (double)info.stuck;
        decisions += (double)info.decisions;
        pxm_automaton_destroy(automaton);
        pxm_agents_destroy(agents);
    }
    pxm_lattice_destroy(lattice);
    return (table_row){moving / (double)runs, still / (double)runs,
                       decisions > 0 ? 100 * stuck / decisions : 0};
}

#endif
