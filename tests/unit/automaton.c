#include "../bench/literal_automaton.h"
#include "paper.h"
#include "unit.h"

#include <gsl/gsl_cdf.h>

static const pxm_tuple MOVER = {.moving = 1}, STILL = {.moving = 0};

static pxm_automaton *keeping(pxm_agents *agents, uint32_t rule, double cells, double friction)
{
    DEFAULTS(pxm_automaton_options, options);
    options.rule = rule;
    options.distance_cells = cells;
    options.friction = friction;
    pxm_automaton *automaton = NULL;
    OK(pxm_automaton_create(NULL, agents, NULL, &options, &automaton));
    return automaton;
}

static pxm_agents *agents_on(const char *map)
{
    pxm_lattice *lattice = NULL;
    OK(pxm_lattice_from_map(NULL, map, NULL, &lattice));
    return new_agents(lattice);
}

START_TEST(the_default_table_reproduces_the_paper)
{
    for (uint32_t environment = 0; environment < 2; environment++)
        for (int d = 0; d < 5; d++) {
            const table_row ours = run_row(NULL, FITTED_RADIUS, environment, d, 40, 7);
            NEAR(ours.stuck_percent, PUBLISHED[environment][d].stuck_percent, d ? 4 : 0.9);
            NEAR(ours.still, PUBLISHED[environment][d].still, 8);
            NEAR(ours.moving, PUBLISHED[environment][d].moving, 8);
        }
}
END_TEST

/* Four movers whose only way is the centre. */
static void count_wins(double friction, uint64_t wins[4], uint64_t losses[4])
{
    pxm_agents *agents = agents_on("##.##\n##.##\n.....\n##.##\n##.##");
    const int32_t arms[4] = {7, 11, 13, 17}, ends[4] = {2, 10, 14, 22};
    pxm_id ids[4];
    for (int i = 0; i < 4; i++)
        ids[i] = add_one(agents, MOVER, arms[i]);
    for (int i = 0; i < 4; i++)
        add_one(agents, STILL, ends[i]);
    pxm_automaton *automaton = keeping(agents, PXM_RULE_PLANE, 0.5, friction);
    for (int step = 0; step < 20000; step++) {
        OK(pxm_automaton_step(automaton, 1, NULL));
        OK(pxm_agents_place(agents, ids, arms, 4));
    }
    uint64_t moves[8], stuck[8], conflicts[8];
    OK(pxm_automaton_get_counts(automaton, moves, stuck, conflicts, 8));
    for (int i = 0; i < 4; i++) {
        EQUAL(stuck[i], 0);
        wins[i] = moves[i];
        losses[i] = conflicts[i];
        EQUAL(wins[i] + losses[i], 20000);
    }
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
}

START_TEST(rivals_win_equally_often)
{
    uint64_t wins[4], losses[4];
    count_wins(0, wins, losses);
    double chi_square = 0;
    for (int i = 0; i < 4; i++)
        chi_square += pow((double)wins[i] - 5000, 2) / 5000;
    EQUAL(wins[0] + wins[1] + wins[2] + wins[3], 20000);
    EXPECT(gsl_cdf_chisq_Q(chi_square, 3) > 0.001);
}
END_TEST

START_TEST(friction_holds_all_rivals_with_its_probability)
{
    uint64_t wins[4], losses[4];
    count_wins(0.3, wins, losses);
    NEAR((double)(wins[0] + wins[1] + wins[2] + wins[3]), 14000, 250);
    count_wins(1, wins, losses);
    EQUAL(wins[0] + wins[1] + wins[2] + wins[3], 0);
}
END_TEST

START_TEST(nobody_slips_between_two_walls)
{
    pxm_agents *agents = agents_on("#.\n.#");
    const pxm_id id = add_one(agents, MOVER, 0);
    pxm_automaton *automaton = keeping(agents, PXM_RULE_PLANE, 1, 0);
    OK(pxm_automaton_step(automaton, 20, NULL));
    uint64_t stuck;
    OK(pxm_automaton_get_counts(automaton, NULL, &stuck, NULL, 1));
    EQUAL(stuck, 20);
    EQUAL(site_of(agents, id), 0);
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
}
END_TEST

/* Cells are 0 empty, 1 mover, 2 still. The rule in the words of the manual. */
static void reference_line(const int *now, int *next, int length, bool wraps, double m)
{
    const int r = (int)ceil(m);
    int wish[8] = {0};
    for (int x = 0; x < length; x++) {
        int gap = 1000;
        for (int g = length - 1; g >= 1; g--)
            if ((wraps || x + g < length) && now[(x + g) % length])
                gap = g;
        const int step = gap > r ? 1 : gap < r ? -1 : m != r;
        const bool inside = wraps || (x + step >= 0 && x + step < length);
        wish[x] = now[x] == 1 && inside && !now[(x + step + length) % length] ? step : 0;
        next[x] = 0;
    }
    for (int x = 0; x < length; x++) {
        const bool yields =
            wish[x] == 1 && (wraps || x + 2 < length) && wish[(x + 2) % length] == -1;
        next[(x + (yields ? 0 : wish[x]) + length) % length] += now[x];
    }
}

static void check_line(int code, int length, bool wraps, double m)
{
    pxm_agents *agents = new_agents(new_grid(length, 1, wraps, false));
    int now[8], next[8];
    for (int x = 0; x < length; x++, code /= 3)
        if ((now[x] = code % 3))
            add_one(agents, now[x] == 1 ? MOVER : STILL, x);
    pxm_automaton *automaton = keeping(agents, PXM_RULE_LINE, m, 0);
    OK(pxm_automaton_step(automaton, 1, NULL));
    reference_line(now, next, length, wraps, m);
    pxm_id grid[8];
    size_t heads = 0;
    OK(pxm_agents_get_grid(agents, grid, 8));
    for (int x = 0; x < length; x++) {
        pxm_tuple tuple = {0};
        if (grid[x])
            OK(pxm_agents_find(agents, &grid[x], 1, &tuple, NULL));
        EQUAL(grid[x] ? 2 - tuple.moving : 0, next[x]);
        heads += grid[x] != PXM_NOBODY;
    }
    EQUAL(heads, pxm_agents_count(agents));
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
}

START_TEST(every_short_line_follows_the_rule_and_keeps_its_people)
{
    for (int length = 1, lines = 3; length <= 7; length++, lines *= 3)
        for (int code = 0; code < lines; code++)
            for (int halves = 1; halves <= 7; halves++) {
                check_line(code, length, false, halves / 2.0);
                check_line(code, length, true, halves / 2.0);
            }
}
END_TEST

START_TEST(figure_stop_rests_on_whole_distances_and_oscillates_on_others)
{
    DEFAULTS(pxm_automaton_options, options);
    DEFAULTS(pxm_stop, stop);
    options.distance_cells = 3;
    OK(pxm_figure_stop(NULL, NULL, &options, &MOVER, 0, 8, 0.4, &stop));
    EXPECT(stop.steps == 17 && !stop.oscillates);
    NEAR(stop.stop_distance, 1.2, 1e-12);
    options.distance_cells = 3.5;
    OK(pxm_figure_stop(NULL, NULL, &options, &MOVER, 0, 0.4, 0.4, &stop));
    EXPECT(stop.steps == 3 && stop.oscillates);
    NEAR(stop.drawn_distance, 1.4, 1e-12);
    NEAR(stop.stop_distance, 1.6, 1e-12);
    BAD(pxm_figure_stop(NULL, NULL, NULL, &MOVER, 0, NAN, 0.4, &stop), "start_distance");
}
END_TEST

START_TEST(a_queue_is_as_long_as_the_automaton_makes_it)
{
    enum {
        PEOPLE = 12,
        CELLS = 400
    };
    DEFAULTS(pxm_automaton_options, options);
    options.distance_cells = 3;
    double length;
    OK(pxm_queue_lengths(NULL, &options, NULL, PEOPLE, 0.4, &length, 1, NULL));
    NEAR(length, 0.4 * (3 * (PEOPLE - 1) + 1), 1e-12);

    options.distance_cells = 0;
    options.rule = PXM_RULE_LINE;
    options.seed = 9;
    pxm_tuple tuples[PEOPLE];
    OK(pxm_queue_lengths(NULL, &options, NULL, PEOPLE, 0.4, &length, 1, NULL));
    OK(pxm_mix_draw(NULL, options.seed, PEOPLE, tuples));
    /* Each walks up to the one before it, and is held where it first turns back from. */
    pxm_agents *agents = new_agents(new_grid(CELLS, 1, false, false));
    pxm_automaton *automaton;
    OK(pxm_automaton_create(NULL, agents, NULL, &options, &automaton));
    int32_t site = CELLS - 1;
    for (int i = 0; i < PEOPLE; i++) {
        tuples[i].moving = i > 0;
        const pxm_id id = add_one(agents, tuples[i], i ? 0 : site);
        OK(pxm_automaton_step(automaton, CELLS, NULL));
        site = site_of(agents, id);
        OK(pxm_automaton_step(automaton, 1, NULL));
        site = PXMI_MIN(site, site_of(agents, id));
        tuples[i].moving = 0;
        OK(pxm_agents_change(agents, &id, &tuples[i], 1));
        OK(pxm_agents_place(agents, &id, &site, 1));
    }
    NEAR(length, 0.4 * (CELLS - site), 1e-9);
    BAD(pxm_queue_lengths(NULL, NULL, NULL, 0, 0.4, &length, 1, NULL), "people");
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
}
END_TEST

typedef struct {
    pxm_agents *agents;
    pxm_automaton *automaton;
} pair;

static int32_t meddle_and_cancel(void *user, double fraction)
{
    const pair *p = user;
    EXPECT(fraction > 0 && fraction < 1);
    REFUSED(pxm_agents_scatter(p->agents, NULL, 1, 0), PXM_ERROR_BUSY, "middle of a step");
    REFUSED(pxm_automaton_step(p->automaton, 1, NULL), PXM_ERROR_BUSY, "middle of a step");
    return 1;
}

START_TEST(progress_cancels_and_leaves_whole_steps)
{
    pair p = {new_agents(new_grid(100, 100, true, true)), NULL};
    OK(pxm_agents_populate(p.agents, NULL, 0.2, 1));
    p.automaton = keeping(p.agents, PXM_RULE_PLANE, 2, 0);
    REFUSED(pxm_automaton_step(p.automaton, UINT64_MAX, &(pxm_progress){meddle_and_cancel, &p}),
            PXM_ERROR_CANCELLED, "cancelled");
    OK(pxm_automaton_step(p.automaton, 1, NULL));
    DEFAULTS(pxm_automaton_info, info);
    OK(pxm_automaton_get_info(p.automaton, &info));
    EXPECT(info.steps > 1 && info.decisions == info.steps * info.moving);
    pxm_agents_destroy(p.agents);
    pxm_automaton_destroy(p.automaton);
}
END_TEST

START_TEST(bad_options_are_refused)
{
    pxm_agents *agents = new_agents(new_grid(5, 5, false, false));
    pxm_automaton *automaton = NULL;
    DEFAULTS(pxm_automaton_options, good);
    pxm_automaton_options options = good;
    options.friction = NAN;
    BAD(pxm_automaton_create(NULL, agents, NULL, &options, &automaton), "friction is nan");
    options = good;
    options.radius_cells = 128;
    REFUSED(pxm_automaton_create(NULL, agents, NULL, &options, &automaton), PXM_ERROR_LIMIT, "127");
    options = good;
    options.rule = PXM_RULE_LINE;
    BAD(pxm_automaton_create(NULL, agents, NULL, &options, &automaton), "5 rows");
    BAD(pxm_automaton_create(NULL, NULL, NULL, NULL, &automaton), "agents is NULL");
    BAD(pxm_automaton_step(NULL, 1, NULL), "automaton is NULL");
    EXPECT(!automaton);

    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){0, 1, 0, 0}));
    OK(pxm_automaton_create(NULL, agents, hall, NULL, &automaton));
    OK(pxm_hall_set_bounds(hall, (const double[]){0, 1, 100, 200, 300}));
    REFUSED(pxm_automaton_set_hall(automaton, hall), PXM_ERROR_LIMIT, "250 cells");
    DEFAULTS(pxm_automaton_info, info);
    OK(pxm_automaton_get_info(automaton, &info));
    EQUAL(info.radius_cells, 4);
    pxm_hall_destroy(hall);
    pxm_automaton_destroy(automaton);
    pxm_agents_destroy(agents);
}
END_TEST

static pxm_automaton_info info_after(pxm_automaton *automaton, uint64_t steps)
{
    DEFAULTS(pxm_automaton_info, info);
    OK(pxm_automaton_step(automaton, steps, NULL));
    OK(pxm_automaton_get_info(automaton, &info));
    return info;
}

START_TEST(on_a_line_the_mask_of_the_one_ahead_sets_the_distance)
{
    /* Intimate space, 1 or 2 cells, from the masked; public space, 10 to 20, from the unmasked. */
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){0, 0, 0, 1}));
    OK(pxm_hall_set_weights(hall, 0, &MOVER, 1, (const double[]){1, 0, 0, 0}));
    DEFAULTS(pxm_automaton_options, options);
    options.rule = PXM_RULE_LINE;
    for (uint8_t masked = 0; masked < 2; masked++) {
        pxm_agents *agents = new_agents(new_grid(9, 1, false, false));
        const pxm_id mover = add_one(agents, MOVER, 3);
        add_one(agents, (pxm_tuple){.masked = masked}, 8);
        pxm_automaton *automaton;
        OK(pxm_automaton_create(NULL, agents, hall, &options, &automaton));
        OK(pxm_automaton_step(automaton, 1, NULL));
        EQUAL(site_of(agents, mover), masked ? 4 : 2);
        pxm_automaton_destroy(automaton);
        pxm_agents_destroy(agents);
    }
    pxm_hall_destroy(hall);
}
END_TEST

START_TEST(on_a_line_friction_holds_both_rivals_and_no_room_is_being_stuck)
{
    for (int friction = 0; friction < 2; friction++) {
        /* All keep 1.5 cells. Those at 0 and 2 both want cell 1; the one at 3 cannot retreat. */
        pxm_agents *agents = new_agents(new_grid(5, 1, false, false));
        add_one(agents, MOVER, 0);
        const pxm_id retreating = add_one(agents, MOVER, 2);
        add_one(agents, MOVER, 3);
        add_one(agents, STILL, 4);
        pxm_automaton *automaton = keeping(agents, PXM_RULE_LINE, 1.5, friction);
        const pxm_automaton_info info = info_after(automaton, 1);
        EQUAL(site_of(agents, retreating), 1 + friction);
        EQUAL(info.moves, 1 - friction);
        EQUAL(info.conflicts, 1 + friction);
        EQUAL(info.stuck, 1);
        pxm_automaton_destroy(automaton);
        pxm_agents_destroy(agents);
    }
}
END_TEST

START_TEST(a_figure_stop_draws_from_the_weights_of_its_environment)
{
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){1, 0, 0, 0}));
    OK(pxm_hall_set_weights(hall, PXM_ENVIRONMENT_INDOOR, &MOVER, 0, (const double[]){0, 0, 0, 1}));
    DEFAULTS(pxm_automaton_options, options);
    DEFAULTS(pxm_stop, stop);
    OK(pxm_figure_stop(NULL, hall, &options, &MOVER, 0, 10, 0.4, &stop));
    EXPECT(stop.drawn_distance <= 0.46);
    options.environment = PXM_ENVIRONMENT_INDOOR;
    OK(pxm_figure_stop(NULL, hall, &options, &MOVER, 0, 10, 0.4, &stop));
    EXPECT(stop.drawn_distance >= 3.66);
    pxm_hall_destroy(hall);
}
END_TEST

START_TEST(the_benchmarks_literal_version_leaves_the_same_share_stuck)
{
    enum {
        SIZE = 500,
        RADIUS = 5,
        STEPS = 10
    };
    literal_automaton literal = literal_create(SIZE, RADIUS, 0.1, 1);
    pxm_agents *agents = new_agents(new_grid(SIZE, SIZE, true, true));
    for (int32_t site = 0; site < SIZE * SIZE; site++) {
        const literal_cell cell = literal.cells[site];
        if (cell.occupied)
            add_one(agents, (pxm_tuple){.moving = cell.moving, .masked = cell.masked}, site);
    }
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){0, 0.38, 0.62, 0}));
    DEFAULTS(pxm_automaton_options, options);
    options.radius_cells = RADIUS;
    pxm_automaton *automaton;
    OK(pxm_automaton_create(NULL, agents, hall, &options, &automaton));
    const pxm_automaton_info info = info_after(automaton, STEPS);
    for (int step = 0; step < STEPS; step++)
        literal_step(&literal);
    EQUAL(literal.decisions, info.decisions);
    NEAR((double)literal.stuck / (double)info.stuck, 1, 0.01);
    literal_destroy(&literal);
    pxm_automaton_destroy(automaton);
    pxm_hall_destroy(hall);
    pxm_agents_destroy(agents);
}
END_TEST

TESTS(the_default_table_reproduces_the_paper, rivals_win_equally_often,
      friction_holds_all_rivals_with_its_probability, nobody_slips_between_two_walls,
      every_short_line_follows_the_rule_and_keeps_its_people,
      figure_stop_rests_on_whole_distances_and_oscillates_on_others,
      a_queue_is_as_long_as_the_automaton_makes_it, progress_cancels_and_leaves_whole_steps,
      bad_options_are_refused, on_a_line_the_mask_of_the_one_ahead_sets_the_distance,
      on_a_line_friction_holds_both_rivals_and_no_room_is_being_stuck,
      a_figure_stop_draws_from_the_weights_of_its_environment,
      the_benchmarks_literal_version_leaves_the_same_share_stuck)
