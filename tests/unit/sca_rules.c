#include "stage.h"
#include "unit.h"

static size_t count_in_state(stage s, int32_t state)
{
    const size_t count = pxm_agents_count(s.agents);
    int32_t *states = allocate(count, sizeof *states);
    OK(pxm_sca_get_states(s.sca, NULL, states, count));
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += states[i] == state;
    free(states);
    return found;
}

START_TEST(nobody_reacts_twice_and_partners_change_together)
{
    for (uint32_t partners = 1; partners <= 3; partners++) {
        const stage s = open_stage(new_grid(partners == 2 ? 2 : 40, 40, true, true), partners);
        OK(pxm_agents_populate(s.agents, NULL, 0.9, 1));
        OK(pxm_sca_add_type(s.sca, 3, NULL));
        DEFAULTS(pxm_reaction, rule);
        rule.state = rule.partner_state = 0;
        rule.next_state = 1;
        rule.partner_next_state = 2;
        rule.least_partners = rule.most_partners = partners;
        OK(pxm_sca_add_reaction(s.sca, &rule));
        OK(pxm_sca_step(s.sca, 1, NULL));
        DEFAULTS(pxm_sca_info, info);
        OK(pxm_sca_get_info(s.sca, &info));
        EXPECT(info.reactions > 5);
        EQUAL(count_in_state(s, 1), info.reactions);
        EQUAL(count_in_state(s, 2), partners * info.reactions);
        /* Whoever could still react has done so. */
        OK(pxm_sca_step(s.sca, 1, NULL));
        EQUAL(count_in_state(s, 1), info.reactions);
        close_stage(s);
    }
}
END_TEST

START_TEST(a_trigger_comes_before_a_reaction_and_that_before_a_move)
{
    const stage s = open_stage(new_grid(4, 1, false, false), 0);
    OK(pxm_sca_add_type(s.sca, 3, NULL));
    const pxm_id left = add_agent(s, 1, 0, 0);
    add_agent(s, 2, 0, 0);
    DEFAULTS(pxm_transport, wander);
    wander.heading = PXM_HEADING_ANY;
    DEFAULTS(pxm_reaction, meet);
    meet.state = 1;
    meet.next_state = meet.partner_next_state = 2;
    const pxm_trigger wake = on_field(0, 0, PXM_NONE, 1);
    OK(pxm_sca_add_transport(s.sca, &wander));
    OK(pxm_sca_add_reaction(s.sca, &meet));
    OK(pxm_sca_add_trigger(s.sca, &wake));
    for (int32_t step = 1; step <= 3; step++) {
        OK(pxm_sca_step(s.sca, 1, NULL));
        EQUAL(count_in_state(s, PXMI_MIN(step, 2)), 2);
        EQUAL(site_of(s.agents, left), step < 3);
    }
    close_stage(s);
}
END_TEST

START_TEST(ties_and_rivalries_are_drawn_evenly)
{
    const stage s = open_stage(new_grid(5, 1, false, false), 0);
    OK(pxm_sca_add_type(s.sca, 1, NULL));
    OK(pxm_sca_add_type(s.sca, 1, NULL));
    add_linear_field(s);
    OK(pxm_sca_add_source(s.sca, 0, 2, 10, 0, NULL));
    DEFAULTS(pxm_transport, rule);
    rule.field = 0;
    OK(pxm_sca_add_transport(s.sca, &rule));
    rule.type = 1;
    rule.heading = PXM_HEADING_DOWN;
    OK(pxm_sca_add_transport(s.sca, &rule));
    const pxm_id ids[2] = {add_agent(s, 1, 0, 0), add_agent(s, 3, 0, 0)};
    int first_won = 0, went_left = 0;
    for (int i = 0; i < 4000; i++) {
        OK(pxm_agents_place(s.agents, ids, (const int32_t[]){1, 3}, 2));
        OK(pxm_sca_step(s.sca, 1, NULL));
        EXPECT((site_of(s.agents, ids[0]) == 2) != (site_of(s.agents, ids[1]) == 2));
        first_won += site_of(s.agents, ids[0]) == 2;
    }
    OK(pxm_agents_remove(s.agents, &ids[1], 1));
    OK(pxm_sca_set_states(s.sca, ids, &(int32_t){1}, &(int32_t){0}, 1));
    for (int i = 0; i < 4000; i++) {
        OK(pxm_agents_place(s.agents, ids, &(int32_t){2}, 1));
        OK(pxm_sca_step(s.sca, 1, NULL));
        went_left += site_of(s.agents, ids[0]) == 1;
    }
    NEAR(first_won, 2000, 110);
    NEAR(went_left, 2000, 110);
    close_stage(s);
}
END_TEST

START_TEST(an_agents_own_perception_wins_and_ends_with_it)
{
    const stage s = open_stage(new_grid(4, 1, false, false), 0);
    OK(pxm_sca_add_type(s.sca, 2, NULL));
    add_linear_field(s);
    OK(pxm_sca_add_source(s.sca, 0, 0, 5, 0, NULL));
    const pxm_trigger notice = on_field(0, 0, 0, 1);
    OK(pxm_sca_add_trigger(s.sca, &notice));
    DEFAULTS(pxm_perception, dull);
    dull.threshold = 6;
    pxm_perception keen = dull;
    keen.receptiveness = 2;
    OK(pxm_sca_set_perception(s.sca, 0, PXM_ANY, 0, &dull));
    const pxm_id ids[3] = {add_agent(s, 0, 0, 0), add_agent(s, 1, 0, 0), add_agent(s, 2, 0, 0)};
    OK(pxm_sca_override_perception(s.sca, 0, 0, &ids[1], &dull, 1));
    OK(pxm_sca_override_perception(s.sca, PXM_ANY, 0, ids,
                                   (const pxm_perception[]){keen, keen, keen}, 3));
    OK(pxm_agents_remove(s.agents, &ids[2], 1));
    add_one(s.agents, (pxm_tuple){0}, 2);
    OK(pxm_sca_step(s.sca, 1, NULL));
    int32_t states[3];
    OK(pxm_sca_get_states(s.sca, NULL, states, 3));
    EXPECT(states[0] == 1 && states[1] == 0 && states[2] == 0);
    close_stage(s);
}
END_TEST

static uint64_t hash_of_a_busy_model(uint32_t threads)
{
    stage s = {.lattice = new_grid(150, 150, true, false)};
    const pxm_host host = host_with(threads);
    OK(pxm_lattice_set_walls(s.lattice, (const int32_t[]){500, 501, 9000}, 3, 1));
    OK(pxm_agents_create(NULL, s.lattice, &s.agents));
    OK(pxm_agents_scatter(s.agents, NULL, 5000, 1));
    OK(pxm_sca_create(&host, s.agents, NULL, &s.sca));
    OK(pxm_sca_add_type(s.sca, 3, NULL));
    DEFAULTS(pxm_field, field);
    field.diffusion = PXM_DIFFUSION_EXPONENTIAL;
    field.range = 1.3;
    OK(pxm_sca_add_field(s.sca, &field, NULL));
    add_emit(s, 0, 1, 0, 2);
    pxm_trigger rules[2] = {on_field(0, PXM_ANY, PXM_NONE, 1), on_field(0, 0, 0, 2)};
    rules[0].probability = 0.02;
    rules[1].attention = PXM_ATTENTION_FOLLOW;
    rules[1].masked = 1;
    DEFAULTS(pxm_reaction, calm);
    calm.state = 1;
    calm.partner_state = 2;
    calm.next_state = calm.partner_next_state = 0;
    OK(pxm_sca_add_trigger(s.sca, &rules[0]));
    OK(pxm_sca_add_trigger(s.sca, &rules[1]));
    OK(pxm_sca_add_reaction(s.sca, &calm));
    add_walk(s, 0, PXM_ANY, 0, 0, INFINITY, 0.9);
    OK(pxm_sca_step(s.sca, 30, NULL));
    DEFAULTS(pxm_sca_info, info);
    OK(pxm_sca_get_info(s.sca, &info));
    EXPECT(info.triggers > 1000 && info.transports > 1000 && info.reactions > 1000);
    uint64_t hash;
    OK(pxm_sca_hash(s.sca, &hash));
    close_stage(s);
    return hash;
}

START_TEST(the_hash_is_the_same_everywhere)
{
    for (uint32_t threads = 1; threads <= 3; threads++)
        ck_assert_uint_eq(hash_of_a_busy_model(threads), 9368517673409231357ULL);
}
END_TEST

typedef struct {
    stage s;
    int32_t code;
    double result;
} script;

static int32_t scripted(void *user, const pxm_sca_call *call, double *result)
{
    const script *play = user;
    REFUSED(pxm_sca_step(play->s.sca, 1, NULL), PXM_ERROR_BUSY, "callback");
    REFUSED(pxm_agents_remove(play->s.agents, &call->agent, 1), PXM_ERROR_BUSY, "callback");
    REFUSED(pxm_lattice_set_walls(play->s.lattice, &call->site, 1, 0), PXM_ERROR_BUSY, "step");
    *result = play->result;
    return play->code;
}

START_TEST(a_step_with_a_failing_callback_has_not_happened)
{
    for (int kind = 0; kind < 6; kind++) {
        script play = {open_stage(new_grid(6, 6, false, false), 0), 7, 1};
        const stage s = play.s;
        OK(pxm_agents_scatter(s.agents, NULL, 20, 0));
        OK(pxm_sca_add_type(s.sca, 2, NULL));
        DEFAULTS(pxm_field, field);
        DEFAULTS(pxm_transport, move);
        DEFAULTS(pxm_reaction, meet);
        pxm_trigger notice = on_field(0, 0, 0, 1);
        notice.probability = 0.3;
        move.heading = PXM_HEADING_ANY;
        int32_t *const callbacks[] = {
            &field.diffusion_callback, &field.compose_callback, &field.compare_callback,
            &notice.callback,          &move.callback,          &meet.callback};
        *callbacks[kind] = 3;
        OK(pxm_sca_add_field(s.sca, &field, NULL));
        add_emit(s, 0, PXM_ANY, 0, 2);
        OK(pxm_sca_add_trigger(s.sca, &notice));
        OK(pxm_sca_add_transport(s.sca, &move));
        OK(pxm_sca_add_reaction(s.sca, &meet));
        uint64_t before, after;
        OK(pxm_sca_hash(s.sca, &before));
        REFUSED(pxm_sca_step(s.sca, 1, NULL), PXM_ERROR_CALLBACK,
                "callback 3, which is not attached");
        OK(pxm_sca_set_callback(s.sca, 3, scripted, &play));
        REFUSED(pxm_sca_step(s.sca, 1, NULL), PXM_ERROR_CALLBACK, "failed with 7");
        play = (script){s, 0, NAN};
        REFUSED(pxm_sca_step(s.sca, 1, NULL), PXM_ERROR_CALLBACK, "gave nan");
        OK(pxm_sca_hash(s.sca, &after));
        EXPECT(after == before);
        play.result = 1;
        OK(pxm_sca_step(s.sca, 1, NULL));
        EXPECT(count_in_state(s, 1) > 0);
        close_stage(s);
    }
}
END_TEST

START_TEST(unknown_names_are_refused_when_given)
{
    const stage s = open_stage(new_grid(3, 3, false, false), 0);
    BAD(pxm_sca_step(s.sca, 1, NULL), "no agent type");
    OK(pxm_sca_add_type(s.sca, 2, NULL));
    BAD(pxm_sca_add_emit(s.sca, NULL), "field 0 is unknown");
    add_linear_field(s);
    pxm_trigger rule = on_field(0, 2, 0, 0);
    BAD(pxm_sca_add_trigger(s.sca, &rule), "state 2 is unknown");
    rule = on_field(0, 0, 0, 5);
    BAD(pxm_sca_add_trigger(s.sca, &rule), "next_state 5 is unknown");
    rule = on_field(1, 0, 0, 0);
    BAD(pxm_sca_add_trigger(s.sca, &rule), "type 1 is unknown");
    BAD(pxm_sca_add_transport(s.sca, NULL), "needs a field");
    const pxm_id id = add_agent(s, 0, 0, 0);
    REFUSED(pxm_sca_listen(s.sca, 0, PXM_LISTEN_TO_SET, &id, 1, &(pxm_id){9}, 1), PXM_ERROR_STALE,
            "source 9");
    BAD(pxm_sca_set_strengths(s.sca, 0, &id, &(double){NAN}, 1), "nan");
    REFUSED(pxm_sca_add_type(s.sca, 5000, NULL), PXM_ERROR_LIMIT, "PXM_MAX_SCA_STATES");
    close_stage(s);
}
END_TEST

/* How many agents a trigger fires for, where the field is exactly 2 at every site. */
static size_t count_noticing(uint32_t compare, const pxm_perception *perception, pxm_trigger rule,
                             int32_t agents)
{
    const stage s = open_stage(new_grid(agents, 1, false, false), 0);
    OK(pxm_agents_scatter(s.agents, NULL, (size_t)agents, 0));
    OK(pxm_sca_add_type(s.sca, 2, NULL));
    DEFAULTS(pxm_field, field);
    field.diffusion = PXM_DIFFUSION_CONSTANT;
    field.compare = compare;
    OK(pxm_sca_add_field(s.sca, &field, NULL));
    OK(pxm_sca_add_source(s.sca, 0, 0, 2, 0, NULL));
    OK(pxm_sca_set_perception(s.sca, 0, PXM_ANY, 0, perception));
    OK(pxm_sca_add_trigger(s.sca, &rule));
    OK(pxm_sca_step(s.sca, 1, NULL));
    const size_t count = count_in_state(s, 1);
    close_stage(s);
    return count;
}

START_TEST(above_and_below_leave_out_the_threshold_and_bands_include_their_ends)
{
    static const struct {
        uint32_t compare;
        bool fires;
        double threshold, ceiling, low, high;
    } CASES[] = {
        {PXM_COMPARE_ABOVE, true, 1.99, 9, 0, 9},   {PXM_COMPARE_ABOVE, false, 2, 9, 0, 9},
        {PXM_COMPARE_BELOW, true, 2.01, 9, 0, 9},   {PXM_COMPARE_BELOW, false, 2, 9, 0, 9},
        {PXM_COMPARE_WITHIN, true, 2, 2, 0, 9},     {PXM_COMPARE_WITHIN, false, 2.01, 9, 0, 9},
        {PXM_COMPARE_WITHIN, false, 0, 1.99, 0, 9}, {PXM_COMPARE_ABOVE, true, 0, 9, 2, 2},
        {PXM_COMPARE_ABOVE, false, 0, 9, 2.01, 9},  {PXM_COMPARE_ABOVE, false, 0, 9, 0, 1.99}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        DEFAULTS(pxm_perception, perception);
        perception.threshold = CASES[i].threshold;
        perception.ceiling = CASES[i].ceiling;
        pxm_trigger rule = on_field(0, 0, 0, 1);
        rule.low = CASES[i].low;
        rule.high = CASES[i].high;
        /* Many agents take a faster path through the engine than one does. */
        for (int32_t agents = 1; agents <= 200; agents += 199)
            EQUAL(count_noticing(CASES[i].compare, &perception, rule, agents),
                  CASES[i].fires * agents);
    }
}
END_TEST

/* Where one agent ends after so many steps by `rule`, in a field that is 10 at `source` and falls
 * by 1 a metre. */
static int32_t site_reached(pxm_lattice *lattice, int32_t start, int32_t source, pxm_transport rule,
                            uint64_t steps)
{
    const stage s = open_stage(lattice, 0);
    OK(pxm_sca_add_type(s.sca, 1, NULL));
    add_linear_field(s);
    OK(pxm_sca_add_source(s.sca, 0, source, 10, 0, NULL));
    rule.field = 0;
    OK(pxm_sca_add_transport(s.sca, &rule));
    const pxm_id id = add_one(s.agents, (pxm_tuple){0}, start);
    OK(pxm_sca_step(s.sca, steps, NULL));
    const int32_t site = site_of(s.agents, id);
    close_stage(s);
    return site;
}

START_TEST(a_transport_stops_at_its_limit_of_intensity)
{
    DEFAULTS(pxm_transport, up);
    pxm_transport down = up;
    up.high = 9;
    down.heading = PXM_HEADING_DOWN;
    down.low = 9;
    /* Site 2 has 9.2 and site 3 has 8.8. */
    EQUAL(site_reached(new_grid(9, 1, false, false), 8, 0, up, 20), 3);
    EQUAL(site_reached(new_grid(9, 1, false, false), 0, 0, down, 20), 2);
}
END_TEST

START_TEST(the_steepest_rise_is_per_metre_walked)
{
    /* Towards a source 9 columns and 2 rows off, the diagonal step gains more, but less a metre. */
    DEFAULTS(pxm_transport, up);
    EQUAL(site_reached(new_grid(10, 3, false, false), 0, 29, up, 1), 1);
}
END_TEST

START_TEST(a_field_falls_by_the_length_of_an_edge_in_either_direction)
{
    for (int32_t source = 0; source < 2; source++) {
        pxm_lattice *graph;
        OK(pxm_lattice_from_graph(NULL, NULL, 2, &(pxm_edge){0, 1, 2.5}, 1, &graph));
        const stage s = open_stage(graph, 0);
        add_linear_field(s);
        OK(pxm_sca_add_source(s.sca, 0, source, 10, 0, NULL));
        pxm_field_value values[2];
        OK(pxm_sca_read_field(s.sca, 0, PXM_NOBODY, NULL, 2, values));
        NEAR(values[1 - source].intensity, 7.5, 1e-6);
        close_stage(s);
    }
}
END_TEST

TESTS(nobody_reacts_twice_and_partners_change_together,
      a_trigger_comes_before_a_reaction_and_that_before_a_move, ties_and_rivalries_are_drawn_evenly,
      an_agents_own_perception_wins_and_ends_with_it, the_hash_is_the_same_everywhere,
      a_step_with_a_failing_callback_has_not_happened, unknown_names_are_refused_when_given,
      above_and_below_leave_out_the_threshold_and_bands_include_their_ends,
      a_transport_stops_at_its_limit_of_intensity, the_steepest_rise_is_per_metre_walked,
      a_field_falls_by_the_length_of_an_edge_in_either_direction)
