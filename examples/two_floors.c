/* A graph of sites: two corridors, one above the other, joined by stairs at each end. Somebody
 * upstairs takes the nearer stairs down, until those are closed. */
#include "stage.h"

enum {
    LENGTH = 10
}; /* sites 0 to 9 are downstairs, 10 to 19 upstairs */

static void walk_to_exit(stage s, pxm_id id)
{
    int32_t site = LENGTH + 3;
    check(pxm_agents_place(s.agents, &id, &site, 1));
    printf("%d", site);
    for (int step = 0; site != 2 && step < 100; step++) {
        check(pxm_sca_step(s.sca, 1, NULL));
        check(pxm_agents_find(s.agents, &id, 1, NULL, &site));
        printf(" %d", site);
    }
    putchar('\n');
}

int main(void)
{
    pxm_edge edges[2 * LENGTH] = {{0, LENGTH, 6}, {LENGTH - 1, 2 * LENGTH - 1, 6}};
    for (int32_t site = 1, e = 2; site < 2 * LENGTH; site++)
        if (site != LENGTH)
            edges[e++] = (pxm_edge){site - 1, site, 1};
    pxm_lattice *lattice;
    check(pxm_lattice_from_graph(NULL, NULL, COUNT(edges), edges, COUNT(edges), &lattice));
    const stage s = open_stage(lattice, 0);
    check(pxm_sca_add_type(s.sca, 1, NULL));
    add_linear_field(s);
    check(pxm_sca_add_source(s.sca, 0, 2, 100, 0, NULL));
    add_walk(s, 0, PXM_ANY, 0, 0, INFINITY, 1);
    const pxm_id id = add_agent(s, LENGTH + 3, 0, 0);
    walk_to_exit(s, id);
    check(pxm_lattice_set_walls(lattice, &(int32_t){LENGTH}, 1, 1));
    walk_to_exit(s, id);
    close_stage(s);
    return 0;
}
