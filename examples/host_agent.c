/* The host moves one agent across a hall itself. The agents that the automaton moves see it, and
 * keep away from it. */
#include "example.h"

enum {
    COLUMNS = 48,
    ROWS = 15
};

static void draw(const pxm_agents *agents, pxm_id ours)
{
    pxm_id grid[ROWS * COLUMNS];
    check(pxm_agents_get_grid(agents, grid, COUNT(grid)));
    for (int row = ROWS - 1; row >= 0; row--) {
        for (int column = 0; column < COLUMNS; column++) {
            const pxm_id id = grid[row * COLUMNS + column];
            putchar(id == PXM_NOBODY ? '.' : id == ours ? '@' : 'o');
        }
        putchar('\n');
    }
}

int main(int argc, char **argv)
{
    uint64_t seed = 1;
    read_flags(argc, argv, &(flag){"--seed", .whole = &seed}, 1);
    pxm_lattice *lattice;
    pxm_agents *agents;
    check(pxm_lattice_create(NULL, COLUMNS, ROWS, NULL, &lattice));
    check(pxm_agents_create(NULL, lattice, &agents));

    /* The automaton never moves somebody who is not `moving`. */
    const pxm_tuple walker = {.age_group = PXM_AGE_ADULT, .moving = 0};
    int32_t site = pxm_lattice_site(lattice, 0, ROWS / 2);
    pxm_id id;
    check(pxm_agents_add(agents, &walker, &site, 1, &id));

    DEFAULTS(pxm_mix, mix);
    mix.moving = 1;
    check(pxm_agents_scatter(agents, &mix, 25, seed));
    pxm_automaton *automaton;
    check(pxm_automaton_create(NULL, agents, NULL, NULL, &automaton));

    int steps = 0, waits = 0;
    for (int column = 0; column < COLUMNS - 1; steps++) {
        site = pxm_lattice_site(lattice, column + 1, ROWS / 2);
        const pxm_status status = pxm_agents_place(agents, &id, &site, 1);
        if (status == PXM_ERROR_BLOCKED) {
            waits++;
        } else {
            check(status);
            if (++column == COLUMNS / 2)
                draw(agents, id);
        }
        check(pxm_automaton_step(automaton, 1, NULL));
    }
    printf("Above: halfway. The host's agent crossed in %d steps and waited in %d.\n", steps,
           waits);
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
    pxm_lattice_destroy(lattice);
    return 0;
}
