/* Every kernel against the plain reference, on random worlds. */
#include "reference_automaton.h"

static void read_people(world *w, const pxm_agents *agents)
{
    w->count = pxm_agents_count(agents);
    w->people = allocate(w->count, sizeof *w->people);
    pxm_id *ids = allocate(w->count, sizeof *ids);
    OK(pxm_agents_get_ids(agents, ids, w->count));
    for (size_t i = 0; i < w->count; i++) {
        person *p = &w->people[i];
        int32_t site;
        OK(pxm_agents_find(agents, &ids[i], 1, &p->tuple, &site));
        p->id = ids[i];
        p->x = site % w->lattice->columns;
        p->y = site / w->lattice->columns;
    }
    free(ids);
}

static void expect_same(const world *w, const pxm_agents *agents, const pxm_automaton *automaton)
{
    uint8_t *directions = allocate(w->count, 1), *outcomes = allocate(w->count, 1);
    uint8_t *taken = allocate((size_t)w->lattice->site_count, 1);
    OK(pxm_automaton_get_directions(automaton, directions, w->count));
    OK(pxm_automaton_get_outcomes(automaton, outcomes, w->count));
    EQUAL(pxm_agents_count(agents), w->count);
    for (size_t i = 0; i < w->count; i++) {
        const person *p = &w->people[i];
        const int32_t site = site_of(agents, p->id);
        EQUAL(outcomes[i], p->outcome);
        EQUAL(directions[i], p->direction);
        EQUAL(site, p->y * w->lattice->columns + p->x);
        EXPECT(!taken[site]++ && !w->lattice->walls[site]);
    }
    free(directions);
    free(outcomes);
    free(taken);
}

/* What a host may do between steps. Some of it is refused, which must change nothing. */
static void meddle(const world *w, pxm_lattice *lattice, pxm_agents *agents, uint64_t *random)
{
    int32_t site = (int32_t)pick(random, (uint32_t)lattice->site_count);
    pxm_tuple tuple;
    OK(pxm_mix_draw(NULL, *random, 1, &tuple));
    const pxm_id id = w->count ? w->people[pick(random, (uint32_t)w->count)].id : PXM_NOBODY;
    const uint32_t action = pick(random, 6);
    const pxm_status status = action == 0   ? pxm_agents_add(agents, &tuple, &site, 1, NULL)
                              : action == 1 ? pxm_agents_remove(agents, &id, 1)
                              : action == 2 ? pxm_agents_place(agents, &id, &site, 1)
                              : action == 3 ? pxm_agents_change(agents, &id, &tuple, 1)
                                            : pxm_lattice_set_walls(lattice, &site, 1, action - 4);
    EXPECT(status == PXM_OK || status == PXM_ERROR_BLOCKED || w->count == 0);
}

static pxm_hall *random_hall(uint64_t *random)
{
    pxm_hall *hall;
    OK(pxm_hall_create(NULL, &hall));
    const uint32_t kind = pick(random, 4);
    if (kind == 0)
        OK(pxm_hall_fill(hall, (const double[]){1, 0, 0, 0}));
    for (int i = 0; kind == 1 && i < 300; i++) {
        pxm_tuple tuple;
        OK(pxm_mix_draw(NULL, ++*random, 1, &tuple));
        double weights[4] = {0};
        for (int n = 0; n < 3; n++)
            weights[pick(random, 4)] = uniform(random, 0.001, 5);
        OK(pxm_hall_set_weights(hall, pick(random, 2), &tuple, pick(random, 2), weights));
    }
    if (pick(random, 4) == 0)
        OK(pxm_hall_set_bounds(hall, (const double[]){0.1, 0.4, 2, 4, 17}));
    return hall;
}

static void compare_on(pxm_lattice *lattice, size_t people, const pxm_host *host, int steps,
                       uint64_t random)
{
    static const uint32_t RADII[] = {0, 0, 1, 2, 5, 7, 8, 10, 23, 24, 40};
    pxm_hall *hall = random_hall(&random);
    DEFAULTS(pxm_automaton_options, options);
    options.seed = random;
    options.environment = pick(&random, 2);
    options.radius_cells = RADII[pick(&random, COUNT(RADII))];
    options.drawing = pick(&random, 3);
    options.friction = pick(&random, 3) * 0.4;
    options.distance_cells = pick(&random, 6) ? 0 : pick(&random, 25) / 2.0;
    DEFAULTS(pxm_mix, mix);
    mix.moving = pick(&random, 2) ? 0.9 : 0.6;
    pxm_agents *agents;
    pxm_automaton *automaton;
    OK(pxm_agents_create(NULL, lattice, &agents));
    OK(pxm_agents_scatter(agents, &mix, people, random));
    OK(pxm_automaton_create(host, agents, hall, &options, &automaton));
    world w = {lattice, hall, options, options.radius_cells ? (int)options.radius_cells : 1000,
               NULL,    0};
    uint64_t outcomes[4] = {0};
    for (int step = 0; step < steps; step++) {
        read_people(&w, agents);
        reference_step(&w, (uint64_t)step);
        OK(pxm_automaton_step(automaton, 1, NULL));
        expect_same(&w, agents, automaton);
        for (size_t i = 0; i < w.count; i++)
            outcomes[w.people[i].outcome]++;
        if (step > 0)
            meddle(&w, lattice, agents, &random);
        free(w.people);
    }
    DEFAULTS(pxm_automaton_info, info);
    OK(pxm_automaton_get_info(automaton, &info));
    EQUAL(info.moves, outcomes[PXM_OUTCOME_MOVED]);
    EQUAL(info.stuck, outcomes[PXM_OUTCOME_STUCK]);
    EQUAL(info.conflicts, outcomes[PXM_OUTCOME_LOST_CONFLICT]);
    EQUAL(info.decisions, info.moves + info.stuck + info.conflicts);
    pxm_agents_destroy(agents);
    pxm_hall_destroy(hall);
    pxm_automaton_destroy(automaton);
}

START_TEST(kernels_equal_the_reference)
{
    static const int32_t SIDES[] = {1, 2, 3, 4, 5, 9, 15, 16, 17, 31, 33, 51, 70};
    static const double DENSITIES[] = {0.005, 0.02, 0.05, 0.1, 0.3, 0.7, 1};
    for (uint64_t trial = 0; trial < 900; trial++) {
        uint64_t random = trial << 32;
        const int32_t columns = SIDES[trial % COUNT(SIDES)];
        const int32_t rows = SIDES[trial / COUNT(SIDES) % COUNT(SIDES)];
        const bool wrap_x = pick(&random, 3), wrap_y = pick(&random, 3);
        const double wall_share = pick(&random, 3) ? 0 : 0.25;
        const double density = DENSITIES[pick(&random, COUNT(DENSITIES))];
        for (uint32_t kernel = PXM_CPU_PORTABLE; kernel <= pxm_best_instruction_set(); kernel++) {
            uint64_t same = random;
            pxm_lattice *lattice = new_grid(columns, rows, wrap_x, wrap_y);
            for (int32_t site = 0; site < lattice->site_count; site++)
                OK(pxm_lattice_set_walls(lattice, &site, 1, uniform(&same, 0, 1) < wall_share));
            const double floor_cells = lattice->site_count - lattice->wall_count;
            pxm_host host = host_with(1);
            host.instruction_set = kernel;
            compare_on(lattice,
                       (size_t)fmin(floor_cells, fmin(300, 1 + ceil(density * floor_cells))), &host,
                       6, same);
            pxm_lattice_destroy(lattice);
        }
    }
}
END_TEST

START_TEST(bands_on_threads_equal_the_reference)
{
    pxm_lattice *lattice = new_grid(400, 350, true, true);
    const pxm_host host = host_with(3);
    compare_on(lattice, 14000, &host, 2, 5);
    pxm_lattice_destroy(lattice);
}
END_TEST

static void backwards(void *user, pxm_task_fn task, void *work, uint32_t count)
{
    ++*(int *)user;
    while (count > 0)
        task(work, --count);
}

/* Long enough to pass a re-sort, with distances short enough for many conflicts. */
static uint64_t hash_after_a_long_run(const pxm_host *host)
{
    pxm_agents *agents = new_agents(new_grid(301, 299, true, true));
    pxm_hall *hall;
    pxm_automaton *automaton;
    uint64_t hash;
    DEFAULTS(pxm_automaton_options, options);
    options.friction = 0.2;
    OK(pxm_hall_create(NULL, &hall));
    OK(pxm_hall_fill(hall, (const double[]){90, 8, 1, 1}));
    OK(pxm_agents_populate(agents, NULL, 0.35, 3));
    OK(pxm_automaton_create(host, agents, hall, &options, &automaton));
    OK(pxm_automaton_step(automaton, 300, NULL));
    for (pxm_id id = 1; id < 9000; id += 3)
        OK(pxm_agents_remove(agents, &id, 1));
    OK(pxm_agents_scatter(agents, NULL, 500, 4));
    OK(pxm_automaton_step(automaton, 520, NULL));
    OK(pxm_automaton_hash(automaton, &hash));
    pxm_automaton_destroy(automaton);
    pxm_hall_destroy(hall);
    pxm_agents_destroy(agents);
    return hash;
}

START_TEST(the_hash_is_the_same_everywhere)
{
    const uint64_t pinned = 13348316700966453992ULL;
    for (uint32_t kernel = PXM_CPU_PORTABLE; kernel <= pxm_best_instruction_set(); kernel++) {
        pxm_host host = host_with(kernel);
        host.instruction_set = kernel;
        ck_assert_uint_eq(hash_after_a_long_run(&host), pinned);
    }
    int calls = 0;
    pxm_host host = host_with(7);
    ck_assert_uint_eq(hash_after_a_long_run(&host), pinned);
    host.parallel_for = backwards;
    host.user = &calls;
    ck_assert_uint_eq(hash_after_a_long_run(&host), pinned);
    EXPECT(calls > 0);
}
END_TEST

TESTS(kernels_equal_the_reference, bands_on_threads_equal_the_reference,
      the_hash_is_the_same_everywhere)
