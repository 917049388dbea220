/* A guide leads a visitor through three rooms to the garden, in the east. The host decides when the
 * visitor lingers or calls for the guide; everything that the guide does follows from rules. */
#include "stage.h"

/* The agent types. */
enum {
    GUIDE,
    VISITOR
};
/* The guide's states. */
enum {
    LEADING,
    WAITING,
    ANSWERING
};
/* The visitor's states. */
enum {
    FOLLOWING,
    LINGERING,
    CALLING
};
/* The fields. */
enum {
    TOUR,
    GUIDE_HERE,
    VISITOR_HERE,
    CALL
};
/* The payload of an exhibit: whether the visitor wants to see it. */
enum {
    WANTED,
    UNWANTED
};
enum {
    EXHIBITS = 5
};

static void define_museum(stage s)
{
    check(pxm_sca_add_type(s.sca, 3, NULL));
    check(pxm_sca_add_type(s.sca, 3, NULL));
    for (int field = TOUR; field <= CALL; field++)
        add_linear_field(s);
    add_emit(s, GUIDE, PXM_ANY, GUIDE_HERE, 50);
    add_emit(s, VISITOR, PXM_ANY, VISITOR_HERE, 4);
    add_emit(s, VISITOR, CALLING, CALL, 7);

    /* In order of priority, the guide: answers a call; leads again when the call ends; skips an
     * unwanted exhibit; ticks off an exhibit within 0.9 m; waits when the visitor is 4 m away; and
     * leads again when the visitor is within 2 m. */
    pxm_trigger rules[6] = {on_field(GUIDE, PXM_ANY, CALL, ANSWERING),
                            on_field(GUIDE, ANSWERING, CALL, LEADING),
                            on_field(GUIDE, LEADING, TOUR, PXM_SAME),
                            on_field(GUIDE, LEADING, TOUR, PXM_SAME),
                            on_field(GUIDE, LEADING, VISITOR_HERE, WAITING),
                            on_field(GUIDE, WAITING, VISITOR_HERE, LEADING)};
    rules[1].on_absence = rules[4].on_absence = 1;
    rules[2].payload = UNWANTED;
    rules[3].low = 100 - 0.9;
    rules[2].attention = rules[3].attention = PXM_ATTENTION_DROP;
    rules[5].low = 4 - 2;
    for (size_t i = 0; i < COUNT(rules); i++)
        check(pxm_sca_add_trigger(s.sca, &rules[i]));
    add_walk(s, GUIDE, LEADING, TOUR, 0, INFINITY, 0.7);
    add_walk(s, GUIDE, ANSWERING, CALL, 7 - 1.2, 7 - 0.6, 1);
    add_walk(s, VISITOR, FOLLOWING, GUIDE_HERE, 50 - 1.4, 50 - 0.6, 1);
}

static void call_from(stage s, pxm_id guide, pxm_id visitor, int32_t row, const char *where)
{
    check(
        pxm_agents_place(s.agents, &visitor, &(int32_t){pxm_lattice_site(s.lattice, 30, row)}, 1));
    check(pxm_sca_set_states(s.sca, &visitor, NULL, &(int32_t){CALLING}, 1));
    const double before = metres_between(s, guide, visitor);
    check(pxm_sca_step(s.sca, 40, NULL));
    int32_t states[2];
    check(pxm_sca_get_states(s.sca, NULL, states, 2));
    printf("A call from %s, %.1f m away: the guide %s, and is now %.1f m away.\n", where, before,
           states[0] == ANSWERING ? "comes" : "hears nothing", metres_between(s, guide, visitor));
}

int main(int argc, char **argv)
{
    pxm_lattice *lattice;
    check(pxm_lattice_load_map(NULL, SCENES "/museum.map", NULL, &lattice));
    const stage s = open_stage(lattice, read_seed(argc, argv));
    define_museum(s);
    static const int32_t PLACES[EXHIBITS][3] = {
        {7, 17, WANTED}, {2, 2, UNWANTED}, {23, 17, WANTED}, {18, 2, WANTED}, {34, 12, WANTED}};
    pxm_id tour[EXHIBITS];
    for (int i = 0; i < EXHIBITS; i++)
        check(pxm_sca_add_source(s.sca, TOUR, pxm_lattice_site(lattice, PLACES[i][0], PLACES[i][1]),
                                 100, PLACES[i][2], &tour[i]));
    const pxm_id guide = add_agent(s, 7, 8, GUIDE), visitor = add_agent(s, 7, 6, VISITOR);
    check(pxm_sca_listen(s.sca, TOUR, PXM_LISTEN_IN_ORDER, &guide, 1, tour, EXHIBITS));

    int32_t before = LEADING, states[2];
    for (size_t step = 1, left = EXHIBITS; left > 0 && step < 2000; step++) {
        if (step == 16 || step == 70) {
            printf("step %zu: the visitor %s\n", step, step == 16 ? "lingers" : "walks on");
            check(pxm_sca_set_states(s.sca, &visitor, NULL,
                                     &(int32_t){step == 16 ? LINGERING : FOLLOWING}, 1));
        }
        check(pxm_sca_step(s.sca, 1, NULL));
        check(pxm_sca_get_states(s.sca, NULL, states, 2));
        if (states[0] != before)
            printf("step %zu: the guide %s\n", step, states[0] == WAITING ? "waits" : "goes on");
        before = states[0];
        if (sources_left(s, TOUR, guide) < left) {
            const int32_t *place = PLACES[EXHIBITS - left--];
            const pxm_point at = position_of(s, visitor);
            printf("step %zu: stop %zu is done, with the visitor %.1f m from it\n", step,
                   EXHIBITS - left,
                   hypot(at.x - 0.4 * (place[0] + 0.5), at.y - 0.4 * (place[1] + 0.5)));
        }
    }
    call_from(s, guide, visitor, 12, "behind the wall");
    call_from(s, guide, visitor, 2, "the garden door");
    close_stage(s);
    return 0;
}
