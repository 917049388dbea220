/* Fields against a plain reference: Bellman-Ford for distances, and a loop over all sources. */
#include "lattice/internal.h"
#include "sca/sweep.h"
#include "stage.h"
#include "unit.h"

enum {
    MOST_SITES = 144,
    MOST_SOURCES = 64
};

static void plain_distances(const pxm_lattice *l, const pxm_field *field, uint32_t neighbours,
                            int32_t from, double *distance)
{
    for (int32_t site = 0; site < l->site_count; site++)
        distance[site] = site == from && (field->passes_walls || !l->walls[from]) ? 0 : INFINITY;
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t site = 0; site < l->site_count; site++)
            for (int k = 0; k < 8; k += neighbours == 4 ? 2 : 1) {
                const int32_t x = site % l->columns, y = site / l->columns;
                const int32_t to = pxm_lattice_site(l, x + PXMI_STEP_X[k], y + PXMI_STEP_Y[k]);
                if (to < 0 || (!field->passes_walls && pxmi_walled_directions(l, x, y) >> k & 1))
                    continue;
                const double step = field->metric == PXM_METRIC_HOPS ? 1
                                    : k % 2                          ? 0.4 * sqrt(2)
                                                                     : 0.4;
                if (distance[site] + step < distance[to] - 1e-9) {
                    distance[to] = distance[site] + step;
                    changed = true;
                }
            }
    }
}

typedef struct {
    int32_t site;
    double intensity;
} source;

static void expect_field(stage s, const pxm_field *field, uint32_t neighbours,
                         const source *sources, size_t count)
{
    double wanted[MOST_SITES] = {0}, distance[MOST_SITES];
    const size_t sites = (size_t)s.lattice->site_count;
    for (const source *from = sources; from < sources + count; from++) {
        plain_distances(s.lattice, field, neighbours, from->site, distance);
        for (size_t site = 0; site < sites; site++) {
            const double d = distance[site];
            const double value = field->diffusion == PXM_DIFFUSION_LINEAR
                                     ? from->intensity - field->rate * d
                                 : field->diffusion == PXM_DIFFUSION_CONSTANT
                                     ? from->intensity
                                     : from->intensity * exp(-field->rate * d);
            if (isfinite(d) && d <= field->range && value > 0)
                wanted[site] = field->compose == PXM_COMPOSE_SUM ? wanted[site] + value
                               : field->compose == PXM_COMPOSE_MAX || wanted[site] == 0
                                   ? fmax(wanted[site], value)
                                   : fmin(wanted[site], value);
        }
    }
    pxm_field_value values[MOST_SITES];
    OK(pxm_sca_read_field(s.sca, 0, PXM_NOBODY, NULL, sites, values));
    for (size_t site = 0; site < sites; site++)
        NEAR(values[site].intensity, wanted[site], 1e-4);
}

/* Rules read running sums, not what a host reads: they too must leave out the agent itself. */
static void expect_rules_agree(stage s)
{
    pxm_id ids[MOST_SOURCES];
    int32_t states[MOST_SOURCES], sites[MOST_SOURCES];
    const size_t count = pxm_agents_count(s.agents);
    OK(pxm_agents_get_ids(s.agents, ids, MOST_SOURCES));
    OK(pxm_agents_get_sites(s.agents, sites, MOST_SOURCES));
    double others[MOST_SOURCES];
    for (size_t i = 0; i < count; i++) {
        pxm_field_value all, own;
        OK(pxm_sca_read_field(s.sca, 0, PXM_NOBODY, &sites[i], 1, &all));
        OK(pxm_sca_read_field(s.sca, 0, ids[i], &sites[i], 1, &own));
        others[i] = all.intensity - own.intensity;
        OK(pxm_sca_set_states(s.sca, &ids[i], NULL, &(int32_t){0}, 1));
    }
    OK(pxm_sca_step(s.sca, 1, NULL));
    OK(pxm_sca_get_states(s.sca, NULL, states, MOST_SOURCES));
    for (size_t i = 0; i < count; i++)
        EQUAL(states[i], others[i] >= 1.2345);
}

static void try_random_field(uint64_t random)
{
    const int32_t columns = 1 + (int32_t)pick(&random, 12), rows = 1 + (int32_t)pick(&random, 12);
    const bool wrap_x = pick(&random, 2), wrap_y = pick(&random, 2);
    stage s = {.lattice = new_grid(columns, rows, wrap_x, wrap_y)};
    DEFAULTS(pxm_sca_options, options);
    options.neighbours = pick(&random, 2) ? 4 : 8;
    DEFAULTS(pxm_field, field);
    field.metric = 1 + pick(&random, 2);
    field.diffusion = pick(&random, 3);
    field.compose = pick(&random, 3);
    field.passes_walls = pick(&random, 3) == 0;
    field.rate = uniform(&random, 0.3, 2);
    field.range = pick(&random, 2) ? INFINITY : uniform(&random, 0, 4);
    OK(pxm_agents_create(NULL, s.lattice, &s.agents));
    OK(pxm_sca_create(NULL, s.agents, &options, &s.sca));
    OK(pxm_sca_add_type(s.sca, 2, NULL));
    OK(pxm_sca_add_field(s.sca, &field, NULL));
    add_emit(s, 0, PXM_ANY, 0, 2.03);
    pxm_trigger rule = on_field(0, 0, 0, 1);
    rule.low = 1.2345;
    OK(pxm_sca_add_trigger(s.sca, &rule));
    source sources[MOST_SOURCES];
    pxm_id ids[MOST_SOURCES];
    size_t count = 0;
    for (int change = 0; change < 25; change++) {
        int32_t site = (int32_t)pick(&random, (uint32_t)(columns * rows));
        const size_t which = pick(&random, (uint32_t)count);
        const bool is_agent = count > 0 && ids[which] >> 63 == 0;
        const double strength = uniform(&random, 0.1, 2);
        const uint32_t action = pick(&random, 7);
        if (action == 0 && !pxm_agents_add(s.agents, &(pxm_tuple){0}, &site, 1, &ids[count]))
            sources[count++] = (source){site, 2.03};
        else if (action == 1 && !pxm_sca_add_source(s.sca, 0, site, strength, 0, &ids[count]))
            sources[count++] = (source){site, strength};
        else if (action == 2 && is_agent && !pxm_agents_place(s.agents, &ids[which], &site, 1))
            sources[which].site = site;
        else if (action == 3 && is_agent &&
                 !pxm_sca_set_strengths(s.sca, 0, &ids[which], &strength, 1))
            sources[which].intensity = 2.03 * strength;
        else if (action == 4 && count > 2) {
            OK(is_agent ? pxm_agents_remove(s.agents, &ids[which], 1)
                        : pxm_sca_remove_source(s.sca, ids[which]));
            ids[which] = ids[--count];
            sources[which] = sources[count];
        } else if (action > 4 && change > 8)
            pxm_lattice_set_walls(s.lattice, &site, 1, pick(&random, 4) > 0);
        expect_field(s, &field, options.neighbours, sources, count);
        if (field.compose == PXM_COMPOSE_SUM)
            expect_rules_agree(s);
    }
    close_stage(s);
}

START_TEST(fields_equal_the_reference_through_any_changes)
{
    for (uint64_t trial = 0; trial < 400; trial++)
        try_random_field(trial << 32);
}
END_TEST

enum {
    STATES = 3
};

static void add_short_field(stage s, int32_t number, uint64_t *random)
{
    DEFAULTS(pxm_field, field);
    field.metric = pick(random, 3);
    field.diffusion = pick(random, 3);
    field.compose = pick(random, 2) ? PXM_COMPOSE_SUM : pick(random, 3);
    field.compare = pick(random, 3);
    field.passes_walls = pick(random, 3) == 0;
    field.rate = uniform(random, 0.3, 2);
    field.range = (pick(random, 8) ? 1 + pick(random, 6) / 2.0 : pick(random, 8)) *
                  (field.metric == PXM_METRIC_HOPS ? 1 : 0.4);
    OK(pxm_sca_add_field(s.sca, &field, NULL));
    for (int32_t state = 0; state < STATES; state++) {
        if (pick(random, 3))
            add_emit(s, 0, state, number, pick(random, 2) ? 1 : uniform(random, 0.5, 4));
        DEFAULTS(pxm_perception, perception);
        perception.receptiveness = pick(random, 2) ? 1 : uniform(random, 0.5, 2);
        perception.threshold = pick(random, 4);
        perception.ceiling = perception.threshold + pick(random, 6);
        OK(pxm_sca_set_perception(s.sca, 0, state, number, &perception));
    }
}

/* Type 1 has no agents. A transport for it rules out sweeps, and changes nothing else. */
static stage random_automaton(uint64_t random, const pxm_host *host, bool may_sweep)
{
    const int32_t columns = pick(&random, 8) ? 17 + (int32_t)pick(&random, 30) : 270;
    const int32_t rows = pick(&random, 4) ? 17 + (int32_t)pick(&random, 30) : 70;
    const bool wrap_x = pick(&random, 2), wrap_y = pick(&random, 2);
    stage s = {.lattice = new_grid(columns, rows, wrap_x, wrap_y)};
    for (uint32_t walls = pick(&random, 2) * pick(&random, 12); walls > 0; walls--) {
        const int32_t site = (int32_t)pick(&random, (uint32_t)(columns * rows));
        OK(pxm_lattice_set_walls(s.lattice, &site, 1, 1));
    }
    DEFAULTS(pxm_sca_options, options);
    options.neighbours = pick(&random, 2) ? 4 : 8;
    options.seed = random;
    OK(pxm_agents_create(NULL, s.lattice, &s.agents));
    OK(pxm_agents_scatter(s.agents, NULL, (size_t)(uniform(&random, 0.4, 0.95) * columns * rows),
                          random));
    OK(pxm_sca_create(host, s.agents, &options, &s.sca));
    OK(pxm_sca_add_type(s.sca, STATES, NULL));
    OK(pxm_sca_add_type(s.sca, 1, NULL));
    const uint32_t fields = 1 + pick(&random, 2);
    for (uint32_t field = 0; field < fields; field++)
        add_short_field(s, (int32_t)field, &random);
    for (int32_t n = 0, rules = STATES + (int32_t)pick(&random, 4); n < rules; n++) {
        const int32_t field = pick(&random, 8) ? (int32_t)pick(&random, fields) : PXM_NONE;
        pxm_trigger rule = on_field(0, n < STATES ? n : PXM_ANY, field, (n + 1) % STATES);
        if (field != PXM_NONE) {
            rule.on_absence = pick(&random, 2);
            rule.low = pick(&random, 3) ? 0 : uniform(&random, 0, 3);
            rule.high = pick(&random, 3) ? INFINITY : rule.low + uniform(&random, 0, 9);
        }
        rule.probability = pick(&random, 4) ? 1 : 0.3;
        OK(pxm_sca_add_trigger(s.sca, &rule));
    }
    if (!may_sweep)
        add_walk(s, 1, PXM_ANY, 0, 0, INFINITY, 1);
    for (pxm_id id = 1; id <= pxm_agents_count(s.agents); id++)
        OK(pxm_sca_set_states(s.sca, &id, NULL, &(int32_t){(int32_t)pick(&random, STATES)}, 1));
    return s;
}

/* What a host may do between steps. Some of it is refused, alike in both engines. */
static void meddle(stage s, uint64_t random)
{
    const int32_t site = (int32_t)pick(&random, (uint32_t)s.lattice->site_count);
    const pxm_id id = 1 + pick(&random, 100);
    const double strength = uniform(&random, 0, 2);
    const uint32_t action = pick(&random, 8);
    if (action == 0)
        pxm_sca_add_source(s.sca, 0, site, strength, 0, NULL);
    else if (action == 1)
        pxm_sca_set_strengths(s.sca, 0, &id, &strength, 1);
    else if (action == 2)
        pxm_agents_place(s.agents, &id, &site, 1);
    else if (action == 3)
        pxm_agents_remove(s.agents, &id, 1);
    else if (action == 4)
        pxm_lattice_set_walls(s.lattice, &site, 1, 1);
}

/* Folds together all that a host can see after some steps. */
static uint64_t outcome_of(stage s, uint64_t random)
{
    uint64_t hash;
    DEFAULTS(pxm_sca_info, info);
    meddle(s, random++ << 8);
    OK(pxm_sca_step(s.sca, 1 + pick(&random, 6), NULL));
    OK(pxm_sca_hash(s.sca, &hash));
    OK(pxm_sca_get_info(s.sca, &info));
    pxm_field_value values[256];
    if (pick(&random, 3) == 0) {
        OK(pxm_sca_read_field(s.sca, 0, PXM_NOBODY, NULL, COUNT(values), values));
        for (size_t site = 0; site < COUNT(values); site++)
            hash = pxmi_hash(hash, pxmi_bits_of(values[site].intensity));
    }
    return pxmi_hash(hash, info.triggers);
}

START_TEST(sweeps_equal_the_usual_step)
{
    uint64_t steps[2] = {0}, swept_steps[2] = {0}; /* on open ground, and among walls */
    for (uint64_t trial = 0; trial < 150; trial++) {
        pxm_host host = host_with(1 + trial % 3);
        host.instruction_set = trial % 2 ? PXM_CPU_PORTABLE : PXM_CPU_BEST;
        const stage fast = random_automaton(trial << 32, &host, true);
        const stage usual = random_automaton(trial << 32, NULL, false);
        const bool walled = fast.lattice->wall_count > 0;
        for (uint64_t round = 0; round < 5; round++)
            ck_assert_uint_eq(outcome_of(fast, trial << 32 | round << 16),
                              outcome_of(usual, trial << 32 | round << 16));
        EXPECT(!usual.sca->sweep);
        steps[walled] += fast.sca->info.steps;
        swept_steps[walled] += fast.sca->sweep ? fast.sca->sweep->steps : 0;
        close_stage(fast);
        close_stage(usual);
    }
    /* Both ways get their turn, also on one engine. */
    for (int walled = 0; walled < 2; walled++)
        EXPECT(swept_steps[walled] > steps[walled] / 2 && swept_steps[walled] < steps[walled]);
}
END_TEST

/* `user` counts down to the one allocation that fails; below 0, none does. */
static void *allocate_or_fail(void *user, size_t bytes, size_t alignment)
{
    return (*(int *)user)-- == 0 ? NULL : aligned_alloc(alignment, bytes);
}

static void release(void *user, void *memory, size_t bytes)
{
    (void)user, (void)bytes;
    free(memory);
}

static uint64_t hash_of(stage s)
{
    uint64_t hash;
    OK(pxm_sca_hash(s.sca, &hash));
    return hash;
}

START_TEST(a_sweep_without_memory_changes_nothing)
{
    int countdown = -1, failures = 0;
    pxm_host host = host_with(1);
    host.allocate = allocate_or_fail;
    host.release = release;
    host.user = &countdown;
    for (uint64_t trial = 0; trial < 12; trial++) {
        const stage usual = random_automaton(trial << 32, NULL, false);
        const uint64_t before = hash_of(usual);
        OK(pxm_sca_step(usual.sca, 1, NULL));
        for (int failing = 0; failing < 20; failing++) {
            const stage fast = random_automaton(trial << 32, &host, true);
            countdown = failing;
            if (pxm_sca_step(fast.sca, 1, NULL) != PXM_OK) {
                failures += fast.sca->sweep != NULL;
                ck_assert_uint_eq(hash_of(fast), before);
                OK(pxm_sca_step(fast.sca, 1, NULL));
            }
            countdown = -1;
            ck_assert_uint_eq(hash_of(fast), hash_of(usual));
            close_stage(fast);
        }
        close_stage(usual);
    }
    EXPECT(failures > 50);
}
END_TEST

static double walked_to(stage s, int32_t column, int32_t row)
{
    pxm_field_value value;
    OK(pxm_sca_read_field(s.sca, 0, PXM_NOBODY,
                          &(int32_t){pxm_lattice_site(s.lattice, column, row)}, 1, &value));
    return (1000 - value.intensity) / 0.4;
}

START_TEST(euclidean_paths_are_straight_at_any_angle_and_bend_round_walls)
{
    const stage s = open_stage(new_grid(201, 201, false, false), 0);
    add_linear_field(s);
    OK(pxm_sca_add_source(s.sca, 0, pxm_lattice_site(s.lattice, 60, 100), 1000, 0, NULL));
    for (int32_t row = 0; row < 140; row++)
        OK(pxm_lattice_set_walls(s.lattice, &(int32_t){pxm_lattice_site(s.lattice, 120, row)}, 1,
                                 1));
    for (int32_t row = 0; row < 201; row++)
        for (int32_t column = 0; column < 201; column++) {
            const double straight = hypot(column - 60, row - 100);
            const double bent = hypot(60, 40) + hypot(column - 120, row - 140);
            if (column < 120)
                NEAR(walked_to(s, column, row), straight, 1e-3 + 1e-4 * straight);
            else if (column > 120 && row < 140)
                NEAR(walked_to(s, column, row), bent, 0.02 * bent);
        }
    OK(pxm_lattice_set_walls(s.lattice, &(int32_t){pxm_lattice_site(s.lattice, 120, 100)}, 1, 0));
    NEAR(walked_to(s, 150, 100), 90, 1e-3);
    close_stage(s);
}
END_TEST

START_TEST(a_value_names_its_source_and_payload)
{
    const stage s = open_stage(new_grid(9, 1, false, false), 0);
    OK(pxm_sca_add_type(s.sca, 4, NULL));
    OK(pxm_sca_add_field(s.sca, NULL, NULL));
    add_emit(s, 0, PXM_ANY, 0, 3);
    pxm_id fixed;
    const pxm_id agent = add_agent(s, 8, 0, 0);
    OK(pxm_sca_set_states(s.sca, &agent, NULL, &(int32_t){3}, 1));
    OK(pxm_sca_add_source(s.sca, 0, 0, 3, 42, &fixed));
    pxm_field_value values[9];
    OK(pxm_sca_read_field(s.sca, 0, PXM_NOBODY, NULL, 9, values));
    EXPECT(values[3].source == fixed && values[3].payload == 42);
    EXPECT(values[5].source == agent && values[5].payload == 3);
    NEAR(values[5].intensity, 1 + 1.8, 1e-6);
    close_stage(s);
}
END_TEST

START_TEST(fields_past_the_memory_limit_are_refused)
{
    DEFAULTS(pxm_sca_options, options);
    options.memory_limit_bytes = 300000;
    stage s = {.lattice = new_grid(100, 100, false, false)};
    OK(pxm_lattice_set_walls(s.lattice, &(int32_t){5}, 1, 1));
    OK(pxm_agents_create(NULL, s.lattice, &s.agents));
    OK(pxm_sca_create(NULL, s.agents, &options, &s.sca));
    add_linear_field(s);
    pxm_id ids[2];
    OK(pxm_sca_add_source(s.sca, 0, 0, 100, 0, &ids[0]));
    OK(pxm_sca_add_source(s.sca, 0, 1, 100, 0, &ids[1]));
    REFUSED(pxm_sca_add_source(s.sca, 0, 2, 100, 0, NULL), PXM_ERROR_LIMIT,
            "memory_limit_bytes is 300000");
    OK(pxm_sca_remove_source(s.sca, ids[0]));
    OK(pxm_sca_add_source(s.sca, 0, 2, 100, 0, NULL));
    DEFAULTS(pxm_sca_info, info);
    OK(pxm_sca_get_info(s.sca, &info));
    EXPECT(info.field_bytes > 200000 && info.field_bytes <= 300000);
    REFUSED(pxm_sca_add_source(s.sca, 0, 5, 1, 0, NULL), PXM_ERROR_BLOCKED, "wall");
    REFUSED(pxm_sca_remove_source(s.sca, ids[0]), PXM_ERROR_STALE, "removed");
    close_stage(s);
}
END_TEST

START_TEST(the_portable_exponential_is_accurate)
{
    for (int i = -7000; i < 7000; i++)
        NEAR(pxmi_exp(i * 0.0997) / exp(i * 0.0997), 1, 2e-15);
}
END_TEST

TESTS(fields_equal_the_reference_through_any_changes, sweeps_equal_the_usual_step,
      a_sweep_without_memory_changes_nothing,
      euclidean_paths_are_straight_at_any_angle_and_bend_round_walls,
      a_value_names_its_source_and_payload, fields_past_the_memory_limit_are_refused,
      the_portable_exponential_is_accurate)
