/* The field engine in a city: 200 people each gather at the kind of building that they like. The
 * host sends a leader past each group to collect them, then to the square, and then down a narrow
 * street. */
#include "stage.h"

enum {
    CITIZEN,
    LEADER
};
/* There are three kinds of building. Kind k emits field k, and attracts the citizens in state k.
 * The other states and fields are numbered after those. */
enum {
    KINDS = 3,
    FOLLOWING = KINDS,
    CALL = KINDS,
    LEAD,
    GOAL
};
enum {
    PEOPLE = 200,
    COLUMNS = 190,
    ROWS = 70,
    CITY_COLUMNS = 100,
    STREET_ROW = 34
};

static bool is_built_on(int column, int row)
{
    if (column >= CITY_COLUMNS)
        return abs(row - STREET_ROW) > 1;
    const bool square = column > 60 && row > 20 && row < 50;
    return !square && column % 25 >= 9 && column % 25 < 21 && row % 24 >= 8 && row % 24 < 18;
}

static void define_city(stage s)
{
    check(pxm_sca_add_type(s.sca, KINDS + 1, NULL));
    check(pxm_sca_add_type(s.sca, 1, NULL));
    for (int field = 0; field <= GOAL; field++)
        add_linear_field(s);
    for (int kind = 0; kind < KINDS; kind++)
        add_walk(s, CITIZEN, kind, kind, 0, INFINITY, 1);
    add_emit(s, LEADER, PXM_ANY, CALL, 7);
    add_emit(s, LEADER, PXM_ANY, LEAD, 100);
    const pxm_trigger join = on_field(CITIZEN, PXM_ANY, CALL, FOLLOWING);
    check(pxm_sca_add_trigger(s.sca, &join));
    add_walk(s, CITIZEN, FOLLOWING, LEAD, 100 - 2.5, 100 - 1.5, 1);
    add_walk(s, LEADER, PXM_ANY, GOAL, 0, INFINITY, 0.6);
}

static int group_of(const int *parents, int i)
{
    while (parents[i] != i)
        i = parents[i];
    return i;
}

/* Prints how many follow the leader, how many groups there are, and how crowded people stand. A
 * group is ten or more people, each within 2 m of another member. */
static void report(stage s, const char *when)
{
    pxm_point at[PEOPLE + 1];
    int32_t states[PEOPLE + 1];
    int parents[PEOPLE], sizes[PEOPLE] = {0}, following = 0, groups = 0, near = 0;
    check(pxm_agents_get_positions(s.agents, at, COUNT(at)));
    check(pxm_sca_get_states(s.sca, NULL, states, COUNT(states)));
    for (int i = 0; i < PEOPLE; i++) {
        parents[i] = i;
        following += states[i + 1] == FOLLOWING;
        for (int j = 0; j < i; j++)
            if (hypot(at[i + 1].x - at[j + 1].x, at[i + 1].y - at[j + 1].y) < 2) {
                parents[group_of(parents, j)] = i;
                near += 2;
            }
    }
    for (int i = 0; i < PEOPLE; i++)
        groups += ++sizes[group_of(parents, i)] == 10;
    printf("%-22s %9d %6d %18.1f\n", when, following, groups, (double)near / PEOPLE);
}

static void send(stage s, pxm_id leader, const int32_t cell[2], uint64_t steps, const char *when)
{
    pxm_id goal;
    check(pxm_sca_add_source(s.sca, GOAL, pxm_lattice_site(s.lattice, cell[0], cell[1]), 200, 0,
                             &goal));
    check(pxm_sca_listen(s.sca, GOAL, PXM_LISTEN_TO_SET, &leader, 1, &goal, 1));
    check(pxm_sca_step(s.sca, steps, NULL));
    report(s, when);
}

int main(int argc, char **argv)
{
    const uint64_t seed = read_seed(argc, argv);
    pxm_lattice *lattice;
    check(pxm_lattice_create(NULL, COLUMNS, ROWS, NULL, &lattice));
    for (int32_t site = 0; site < COLUMNS * ROWS; site++)
        check(
            pxm_lattice_set_walls(lattice, &site, 1, is_built_on(site % COLUMNS, site / COLUMNS)));
    const stage s = open_stage(lattice, seed);
    define_city(s);
    static const int32_t DOORS[KINDS][2] = {{15, 7}, {8, 60}, {46, 55}};
    for (int kind = 0; kind < KINDS; kind++)
        check(pxm_sca_add_source(s.sca, kind,
                                 pxm_lattice_site(lattice, DOORS[kind][0], DOORS[kind][1]), 200,
                                 kind, NULL));
    const pxm_id leader = add_agent(s, 99, 0, LEADER);
    check(pxm_agents_scatter(s.agents, NULL, PEOPLE, seed));
    for (pxm_id id = leader + 1; id <= leader + PEOPLE; id++)
        check(pxm_sca_set_states(s.sca, &id, NULL, &(int32_t){(int32_t)(id % KINDS)}, 1));

    puts("                       following groups others within 2 m");
    check(pxm_sca_step(s.sca, 300, NULL));
    report(s, "at their buildings");
    for (int kind = 0; kind < KINDS; kind++)
        send(s, leader, DOORS[kind], 250, "leader at a building");
    send(s, leader, (const int32_t[]){80, STREET_ROW}, 300, "on the square");
    send(s, leader, (const int32_t[]){COLUMNS - 1, STREET_ROW}, 500, "in the narrow street");
    close_stage(s);
    return 0;
}
