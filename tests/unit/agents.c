#include "unit.h"

static const pxm_tuple THREE[3] = {{.moving = 1}, {.masked = 1}, {.gender = 1, .moving = 1}};

START_TEST(ids_are_stable_and_removed_ones_stay_stale)
{
    pxm_agents *agents = new_agents(new_grid(4, 3, false, false));
    pxm_id ids[3], listed[3];
    OK(pxm_agents_add(agents, THREE, (const int32_t[]){5, 0, 11}, 3, ids));
    EXPECT(ids[0] == 1 && ids[1] == 2 && ids[2] == 3);
    OK(pxm_agents_remove(agents, ids, 1));
    const pxm_id newcomer = add_one(agents, THREE[1], 5);
    EXPECT(newcomer != ids[0]);
    REFUSED(pxm_agents_remove(agents, ids, 1), PXM_ERROR_STALE, "id 1 is stale");
    REFUSED(pxm_agents_find(agents, &(pxm_id){PXM_NOBODY}, 1, NULL, NULL), PXM_ERROR_STALE,
            "never");
    pxm_point positions[3];
    pxm_tuple tuples[3];
    OK(pxm_agents_get_ids(agents, listed, 3));
    OK(pxm_agents_get_positions(agents, positions, 3));
    OK(pxm_agents_get_tuples(agents, tuples, 3));
    EXPECT(listed[0] == newcomer && listed[2] == 3 && tuples[2].gender == 1 && tuples[0].masked);
    NEAR(positions[2].x, 1.4, 1e-12);
    NEAR(positions[2].y, 1.0, 1e-12);
    BAD(pxm_agents_get_ids(agents, listed, 2), "capacity is 2");
    pxm_agents_destroy(agents);
}
END_TEST

START_TEST(a_refused_change_changes_nothing)
{
    pxm_lattice *lattice;
    pxm_agents *agents;
    OK(pxm_lattice_from_map(NULL, "...#..", NULL, &lattice));
    OK(pxm_agents_create(NULL, lattice, &agents));
    const pxm_id ids[2] = {add_one(agents, THREE[0], 0), add_one(agents, THREE[1], 1)};
    REFUSED(pxm_agents_add(agents, THREE, (const int32_t[]){2, 3}, 2, NULL), PXM_ERROR_BLOCKED,
            "(column 3, row 0) is a wall");
    REFUSED(pxm_agents_add(agents, THREE, (const int32_t[]){2, 4, 2}, 3, NULL), PXM_ERROR_BLOCKED,
            "occupied");
    BAD(pxm_agents_add(agents, THREE, (const int32_t[]){2, 6}, 2, NULL), "outside");
    REFUSED(pxm_agents_place(agents, ids, (const int32_t[]){4, 4}, 2), PXM_ERROR_BLOCKED,
            "occupied");
    BAD(pxm_agents_remove(agents, (const pxm_id[]){1, 2, 1}, 3), "id 1 is given twice");
    BAD(pxm_agents_change(agents, ids, (const pxm_tuple[]){{.mood = 1}, {.fear_of_contagion = 9}},
                          2),
        "tuple 1: fear_of_contagion is 9");
    REFUSED(pxm_lattice_set_walls(lattice, (const int32_t[]){5, 1}, 2, 1), PXM_ERROR_BLOCKED,
            "somebody stands");
    REFUSED(pxm_agents_scatter(agents, NULL, 4, 0), PXM_ERROR_BLOCKED, "only 3 sites");
    BAD(pxm_agents_populate(agents, NULL, NAN, 0), "density is nan");
    pxm_tuple first;
    OK(pxm_agents_find(agents, ids, 1, &first, NULL));
    EXPECT(first.mood == 0 && site_of(agents, 1) == 0 && site_of(agents, 2) == 1);
    OK(pxm_agents_add(agents, THREE, (const int32_t[]){2, 4, 5}, 3, NULL));
    OK(pxm_agents_place(agents, ids, (const int32_t[]){1, 0}, 2));
    EXPECT(site_of(agents, 1) == 1 && site_of(agents, 2) == 0);
    pxm_agents_destroy(agents);
    OK(pxm_lattice_set_walls(lattice, (const int32_t[]){1}, 1, 1));
    pxm_lattice_destroy(lattice);
}
END_TEST

START_TEST(mood_follows_the_levels_and_the_model)
{
    pxm_agents *agents = new_agents(new_grid(3, 1, false, false));
    const pxm_tuple man = {.mood_from_levels = 1, .external_sociality = 3, .fear_of_contagion = 4};
    pxm_tuple woman = man, tuples[3];
    woman.gender = PXM_GENDER_FEMALE;
    add_one(agents, man, 0);
    add_one(agents, woman, 1);
    add_one(agents, (pxm_tuple){.gender = PXM_GENDER_FEMALE, .fear_of_contagion = 8}, 2);
    OK(pxm_agents_get_tuples(agents, tuples, 3));
    EXPECT(!tuples[0].mood && !tuples[1].mood && !tuples[2].mood);
    DEFAULTS(pxm_mood_model, model);
    model.threshold[PXM_GENDER_FEMALE] = 2.4;
    OK(pxm_agents_set_mood_model(agents, &model));
    OK(pxm_agents_get_tuples(agents, tuples, 3));
    EXPECT(!tuples[0].mood && tuples[1].mood && !tuples[2].mood &&
           tuples[1].fear_of_contagion == 4);
    model.alpha[0] = INFINITY;
    BAD(pxm_agents_set_mood_model(agents, &model), "alpha is inf");
    pxm_agents_destroy(agents);
}
END_TEST

START_TEST(a_mix_gives_its_shares)
{
    enum {
        PEOPLE = 40000
    };
    DEFAULTS(pxm_mix, mix);
    mix.female = 0.2;
    mix.masked = 1;
    mix.moving = 0.7;
    mix.mood_from_levels = 1;
    memcpy(mix.age_groups, (const double[]){0, 3, 0, 1}, sizeof mix.age_groups);
    pxm_agents *agents = new_agents(new_grid(400, 400, false, false));
    OK(pxm_agents_scatter(agents, &mix, PEOPLE, 1));
    pxm_tuple *tuples = allocate(PEOPLE, sizeof *tuples);
    int32_t *sites = allocate(PEOPLE, sizeof *sites);
    OK(pxm_agents_get_tuples(agents, tuples, PEOPLE));
    OK(pxm_agents_get_sites(agents, sites, PEOPLE));
    double female = 0, elderly = 0, moving = 0, scared = 0, lower_half = 0;
    for (int i = 0; i < PEOPLE; i++) {
        EXPECT(tuples[i].masked && tuples[i].age_group % 2 == 1);
        female += tuples[i].gender;
        elderly += tuples[i].age_group == PXM_AGE_ELDERLY;
        moving += tuples[i].moving;
        scared += tuples[i].mood;
        lower_half += sites[i] < 80000;
    }
    NEAR(female / PEOPLE, 0.2, 0.01);
    NEAR(elderly / PEOPLE, 0.25, 0.01);
    NEAR(moving / PEOPLE, 0.7, 0.01);
    NEAR(scared / PEOPLE, 0.5, 0.01);
    NEAR(lower_half / PEOPLE, 0.5, 0.01);
    mix.scared = 1.5;
    BAD(pxm_mix_draw(&mix, 0, 1, tuples), "scared is 1.5");
    free(tuples);
    free(sites);
    pxm_agents_destroy(agents);
}
END_TEST

START_TEST(scared_means_strictly_above_the_threshold_by_the_coefficients_of_ones_gender)
{
    DEFAULTS(pxm_mood_model, model);
    model.alpha[PXM_GENDER_FEMALE] = 1;
    model.beta[PXM_GENDER_FEMALE] = 2;
    model.gamma[PXM_GENDER_FEMALE] = 4;
    const pxm_tuple woman = {.gender = PXM_GENDER_FEMALE,
                             .mood_from_levels = 1,
                             .internal_sociality = 1,
                             .external_sociality = 2,
                             .fear_of_contagion = 3};
    pxm_agents *agents = new_agents(new_grid(1, 1, false, false));
    add_one(agents, woman, 0);
    for (int below = 0; below < 2; below++) {
        pxm_tuple tuple;
        model.threshold[PXM_GENDER_FEMALE] = 1 + 4 + 12 - 0.01 * below;
        OK(pxm_agents_set_mood_model(agents, &model));
        OK(pxm_agents_get_tuples(agents, &tuple, 1));
        EQUAL(tuple.mood, below ? PXM_MOOD_SCARED : PXM_MOOD_NEUTRAL);
    }
    pxm_agents_destroy(agents);
}
END_TEST

START_TEST(drawn_levels_cover_their_ranges_evenly)
{
    DEFAULTS(pxm_mix, mix);
    mix.mood_from_levels = 1;
    pxm_tuple *tuples = allocate(9000, sizeof *tuples);
    OK(pxm_mix_draw(&mix, 1, 9000, tuples));
    int internal[4] = {0}, external[4] = {0}, fear[9] = {0};
    for (int i = 0; i < 9000; i++) {
        internal[tuples[i].internal_sociality]++;
        external[tuples[i].external_sociality]++;
        fear[tuples[i].fear_of_contagion]++;
    }
    for (int level = 0; level < 4; level++) {
        NEAR(internal[level], 2250, 160);
        NEAR(external[level], 2250, 160);
    }
    for (int level = 0; level < 9; level++)
        NEAR(fear[level], 1000, 120);
    free(tuples);
}
END_TEST

START_TEST(populating_places_movers_only_on_cells_that_the_still_have_left)
{
    pxm_agents *agents = new_agents(new_grid(200, 200, false, false));
    OK(pxm_agents_populate(agents, NULL, 0.8, 1));
    NEAR((double)pxm_agents_count(agents) / 40000, 0.4 + 0.6 * 0.4, 0.01);
    pxm_agents_destroy(agents);
}
END_TEST

TESTS(ids_are_stable_and_removed_ones_stay_stale, a_refused_change_changes_nothing,
      mood_follows_the_levels_and_the_model, a_mix_gives_its_shares,
      scared_means_strictly_above_the_threshold_by_the_coefficients_of_ones_gender,
      drawn_levels_cover_their_ranges_evenly,
      populating_places_movers_only_on_cells_that_the_still_have_left)
