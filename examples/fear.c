/* Two models on one population. The field engine spreads fear from an alarm and from everybody who
 * is scared; the automaton moves the same people, who keep farther apart once they are scared. */
#include "stage.h"

enum {
    CALM,
    SCARED
};
enum {
    FEAR
};
enum {
    PEOPLE = 70,
    SIDE = 60,
    STEPS = 400
};

static void run(stage s, pxm_automaton *automaton, const char *when)
{
    double nearest_sum = 0;
    pxm_point at[PEOPLE];
    for (int step = 0; step < STEPS; step++) {
        check(pxm_sca_step(s.sca, 1, NULL));
        check(pxm_automaton_step(automaton, 1, NULL));
        check(pxm_agents_get_positions(s.agents, at, PEOPLE));
        for (int i = 0; i < PEOPLE; i++) {
            double nearest = INFINITY;
            for (int j = 0; j < PEOPLE; j++)
                nearest =
                    i == j ? nearest : fmin(nearest, hypot(at[i].x - at[j].x, at[i].y - at[j].y));
            nearest_sum += nearest;
        }
    }
    pxm_tuple tuples[PEOPLE];
    check(pxm_agents_get_tuples(s.agents, tuples, PEOPLE));
    int scared = 0;
    for (int i = 0; i < PEOPLE; i++)
        scared += tuples[i].mood == PXM_MOOD_SCARED;
    printf("%-17s %2d scared, nearest neighbour at %.2f m\n", when, scared,
           nearest_sum / (STEPS * PEOPLE));
}

int main(int argc, char **argv)
{
    DEFAULTS(pxm_automaton_options, options);
    options.seed = read_seed(argc, argv);
    pxm_lattice *lattice;
    check(pxm_lattice_create(NULL, SIDE, SIDE, NULL, &lattice));
    const stage s = open_stage(lattice, options.seed);
    DEFAULTS(pxm_mix, mix);
    mix.scared = 0;
    mix.moving = 1;
    check(pxm_agents_scatter(s.agents, &mix, PEOPLE, options.seed));
    pxm_automaton *automaton;
    check(pxm_automaton_create(NULL, s.agents, NULL, &options, &automaton));

    check(pxm_sca_add_type(s.sca, 2, NULL));
    add_linear_field(s);
    add_emit(s, 0, SCARED, FEAR, 2.5);
    pxm_trigger catch_fear = on_field(0, CALM, FEAR, SCARED);
    catch_fear.mood = PXM_MOOD_SCARED;
    catch_fear.probability = 0.2;
    check(pxm_sca_add_trigger(s.sca, &catch_fear));

    run(s, automaton, "before the alarm:");
    check(
        pxm_sca_add_source(s.sca, FEAR, pxm_lattice_site(lattice, SIDE / 2, SIDE / 2), 4, 0, NULL));
    run(s, automaton, "as fear spreads:");
    run(s, automaton, "afterwards:");
    pxm_automaton_destroy(automaton);
    close_stage(s);
    return 0;
}
