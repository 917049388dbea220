/* Waypoints, and following at a distance. A leader walks a route, and six people follow in single
 * file. All emit the same field, but each follower listens only to the person ahead. */
#include "stage.h"

enum {
    LEADER,
    FOLLOWER
};
enum {
    ROUTE,
    PRESENCE
};
enum {
    FOLLOWERS = 6,
    WAY_POINTS = 3
};

int main(int argc, char **argv)
{
    pxm_lattice *lattice;
    check(pxm_lattice_create(NULL, 80, 60, NULL, &lattice));
    const stage s = open_stage(lattice, read_seed(argc, argv));
    for (int i = 0; i < 2; i++) {
        check(pxm_sca_add_type(s.sca, 1, NULL));
        add_linear_field(s);
    }
    add_emit(s, LEADER, PXM_ANY, PRESENCE, 10);
    add_emit(s, FOLLOWER, PXM_ANY, PRESENCE, 10);
    /* The intensity is 10 minus the distance, so this band lies 1.2 to 2 m from the one ahead. */
    add_walk(s, FOLLOWER, PXM_ANY, PRESENCE, 10 - 2.0, 10 - 1.2, 1);
    add_walk(s, LEADER, PXM_ANY, ROUTE, 0, INFINITY, 0.7);
    /* Within 0.5 m of a waypoint, whose intensity is 100, the leader drops it from its route. */
    pxm_trigger arrive = on_field(LEADER, PXM_ANY, ROUTE, PXM_SAME);
    arrive.low = 100 - 0.5;
    arrive.attention = PXM_ATTENTION_DROP;
    check(pxm_sca_add_trigger(s.sca, &arrive));

    static const int32_t CORNERS[WAY_POINTS][2] = {{72, 8}, {60, 52}, {10, 40}};
    pxm_id route[WAY_POINTS], file[FOLLOWERS + 1];
    for (int i = 0; i < WAY_POINTS; i++)
        check(pxm_sca_add_source(s.sca, ROUTE,
                                 pxm_lattice_site(lattice, CORNERS[i][0], CORNERS[i][1]), 100, 0,
                                 &route[i]));
    for (int i = 0; i <= FOLLOWERS; i++)
        file[i] = add_agent(s, 30 - 4 * i, 5, i == 0 ? LEADER : FOLLOWER);
    check(pxm_sca_listen(s.sca, ROUTE, PXM_LISTEN_IN_ORDER, file, 1, route, WAY_POINTS));
    check(pxm_sca_listen(s.sca, PRESENCE, PXM_LISTEN_TO_SET, file + 1, FOLLOWERS, file, 1));

    double nearest = INFINITY, farthest = 0;
    for (size_t step = 1, left = WAY_POINTS; left > 0 && step < 2000; step++) {
        check(pxm_sca_step(s.sca, 1, NULL));
        for (int i = 0; i < FOLLOWERS; i++) {
            nearest = fmin(nearest, metres_between(s, file[i], file[i + 1]));
            farthest = fmax(farthest, metres_between(s, file[i], file[i + 1]));
        }
        if (sources_left(s, ROUTE, file[0]) < left) {
            const pxm_point at = position_of(s, file[0]);
            printf("step %zu: way-point %zu reached at %.1f, %.1f m\n", step, WAY_POINTS - --left,
                   at.x, at.y);
        }
    }
    printf("Gaps in the file stayed between %.2f and %.2f m.\n", nearest, farthest);
    close_stage(s);
    return 0;
}
