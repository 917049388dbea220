/* Runs every kind of model on many threads at once, over a shared plan, lattice and table, and
 * prints the state hashes. They must be the same on every thread, compiler and processor. */
#include "stage.h"

#include <inttypes.h>
#include <pthread.h>

enum {
    THREADS = 6,
    MODELS = 6
};

static pxm_plan *plan;
static pxm_lattice *lattice;
static pxm_hall *hall;

static uint64_t automaton_hash(const pxm_host *host, pxm_agents *agents, uint32_t rule)
{
    pxm_automaton *automaton;
    uint64_t hash;
    DEFAULTS(pxm_automaton_options, options);
    options.rule = rule;
    options.friction = 0.2;
    check(pxm_automaton_create(host, agents, hall, &options, &automaton));
    check(pxm_automaton_step(automaton, 20, NULL));
    check(pxm_automaton_hash(automaton, &hash));
    pxm_automaton_destroy(automaton);
    return hash;
}

static uint64_t sca_hash(const pxm_host *host, pxm_agents *agents)
{
    stage s = {lattice, agents, NULL};
    uint64_t hash;
    DEFAULTS(pxm_field, field);
    field.diffusion = PXM_DIFFUSION_EXPONENTIAL;
    field.range = 0.6;
    check(pxm_sca_create(host, agents, NULL, &s.sca));
    check(pxm_sca_add_type(s.sca, 1, NULL));
    check(pxm_sca_add_field(s.sca, &field, NULL));
    add_emit(s, 0, PXM_ANY, 0, 1);
    add_walk(s, 0, PXM_ANY, 0, 1, 2, 0.8);
    check(pxm_sca_step(s.sca, 4, NULL));
    check(pxm_sca_hash(s.sca, &hash));
    pxm_sca_destroy(s.sca);
    return hash;
}

/* A desk for each distribution, and then a bus. */
static void add_customers(pxm_crowd *crowd, pxm_source source)
{
    DEFAULTS(pxm_service, service);
    DEFAULTS(pxm_vehicle, bus);
    pxm_leg legs[5] = {{0}};
    for (uint32_t d = 0; d < 4; d++) {
        service.seconds = (pxm_duration){PXM_DISTRIBUTION_NORMAL + d, .mean = 1, .deviation = 0.5};
        check(pxm_crowd_add_service(crowd, &service, &(pxm_point){2 + 2.0 * d, 5}, 1, NULL, 0,
                                    &legs[d].place));
        legs[d].is_alternative = d > 0;
    }
    check(pxm_crowd_add_place(crowd, &(pxm_point){5, 2}, 1, 2, &bus.platform));
    check(pxm_crowd_add_vehicle(crowd, &bus, (pxm_point[]){{4, 0.2}, {5, 0.2}}, 1,
                                &(pxm_arrival){12, 0}, 1, &legs[4].place));
    check(pxm_crowd_add_route(crowd, legs, 5, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, 40}, 1, NULL));
}

static uint32_t build_upstairs(pxm_crowd *crowd)
{
    DEFAULTS(pxm_stairs, stairs);
    DEFAULTS(pxm_lift, lift);
    DEFAULTS(pxm_zone, zone);
    check(pxm_crowd_add_floor(crowd, NULL, 2, plan, &stairs.to_floor));
    for (int y = 15; y < 20; y += 3, stairs.kind = PXM_FLOOR_ESCALATOR) {
        stairs.from_line[0] = (pxm_point){7, y};
        stairs.from_line[1] = (pxm_point){7.2, y + 1};
        stairs.to_line[0] = (pxm_point){3, y};
        stairs.to_line[1] = (pxm_point){3, y + 1};
        check(pxm_crowd_add_stairs(crowd, NULL, &stairs, NULL));
    }
    lift.position = (pxm_point){4, 22};
    check(pxm_crowd_add_lift(crowd, NULL, &lift, (uint32_t[]){0, stairs.to_floor}, 2, NULL));
    pxm_plan *lawn;
    zone.cost = 2;
    zone.speed_factor = 0.8;
    check(pxm_plan_from_wkt(NULL, "POLYGON ((15 3, 22 5, 19 12, 15 3))", &lawn));
    check(pxm_crowd_add_zone(crowd, lawn, &zone));
    pxm_plan_destroy(lawn);
    return stairs.to_floor;
}

static uint64_t crowd_hash(const pxm_host *host)
{
    pxm_crowd *crowd;
    pxm_leg legs[2] = {{0}, {.is_alternative = 1}};
    uint64_t hash;
    DEFAULTS(pxm_source, source);
    source.step_free_share = 0.1;
    source.flow = source.at_random = 1;
    source.group_size_weights[2] = 0.3;
    check(pxm_crowd_create(host, plan, hall, NULL, NULL, &crowd));
    const uint32_t upstairs = build_upstairs(crowd);
    check(pxm_crowd_add_place(crowd, &(pxm_point){7, 14}, 1, 12, &source.place));
    check(pxm_crowd_add_place(crowd, &(pxm_point){29, 3}, 1, 1, &legs[0].place));
    check(pxm_crowd_add_place_on(crowd, upstairs, &(pxm_point){2, 23}, 1, 1, &legs[1].place));
    check(pxm_crowd_add_route(crowd, legs, 2, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, 400}, 1, NULL));
    add_customers(crowd, source);
    source.radius = 0.3;
    source.start_delays[1] = 5;
    legs[0].wait_seconds = 20;
    legs[0].place = source.place;
    check(pxm_crowd_add_route(crowd, legs, 1, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, 20}, 1, NULL));
    check(pxm_crowd_step(crowd, 100, NULL));
    check(pxm_crowd_hash(crowd, &hash));
    pxm_crowd_destroy(crowd);
    return hash;
}

/* Those who meet flee from each other, and the rest gather round a bell. */
static uint64_t rules_hash(const pxm_host *host)
{
    pxm_crowd *crowd;
    stage s = {NULL, NULL, NULL};
    uint64_t hash;
    DEFAULTS(pxm_source, source);
    DEFAULTS(pxm_field, scent);
    DEFAULTS(pxm_field_source, bell);
    DEFAULTS(pxm_reaction, meet);
    DEFAULTS(pxm_transport, flee);
    check(pxm_crowd_create(host, plan, hall, NULL, NULL, &crowd));
    check(pxm_crowd_add_place(crowd, &(pxm_point){7, 14}, 1, 12, &source.place));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, 300}, 1, NULL));
    check(pxm_crowd_get_rules(crowd, &s.sca));
    check(pxm_sca_add_type(s.sca, 2, NULL));
    check(pxm_sca_add_field(s.sca, NULL, &bell.field));
    bell.position = (pxm_point){16, 8};
    bell.intensity = 50;
    check(pxm_crowd_add_field_source(crowd, &bell, NULL));
    scent.diffusion = PXM_DIFFUSION_EXPONENTIAL;
    scent.range = 3;
    check(pxm_sca_add_field(s.sca, &scent, &flee.field));
    add_emit(s, 0, 1, flee.field, 1);
    meet.next_state = flee.state = 1;
    meet.probability = 0.1;
    meet.partner_speed_factor = 1.1;
    flee.heading = PXM_HEADING_DOWN;
    check(pxm_sca_add_reaction(s.sca, &meet));
    check(pxm_sca_add_transport(s.sca, &flee));
    add_walk(s, 0, PXM_ANY, bell.field, 47, 49, 1);
    check(pxm_crowd_step(crowd, 40, NULL));
    check(pxm_crowd_hash(crowd, &hash));
    pxm_sca_destroy(s.sca);
    pxm_crowd_destroy(crowd);
    return hash;
}

/* A host's loop of short steps, with enough people for them to be sorted by position. */
static uint64_t loop_hash(const pxm_host *host)
{
    pxm_crowd *crowd;
    pxm_leg leg = {0};
    uint64_t hash;
    DEFAULTS(pxm_crowd_options, options);
    DEFAULTS(pxm_crowd_info, info);
    DEFAULTS(pxm_source, source);
    options.step_seconds = 0.04;
    check(pxm_crowd_create(host, plan, hall, NULL, &options, &crowd));
    check(pxm_crowd_add_place(crowd, &(pxm_point){15, 12}, 1, 20, &source.place));
    check(pxm_crowd_add_place(crowd, &(pxm_point){29, 3}, 1, 1, &leg.place));
    check(pxm_crowd_add_route(crowd, &leg, 1, &source.route));
    check(pxm_crowd_add_source(crowd, &source, NULL, &(pxm_arrival){0, 1100}, 1, NULL));
    check(pxm_crowd_steer(crowd, &(pxm_id){1}, &(pxm_point){1, 0.5}, 1));
    for (int step = 0; step < 30; step++) {
        const pxm_point corners[] = {{20 - 0.03 * step, 5}, {23, 6}, {21, 9}};
        if (step == 2)
            check(pxm_crowd_add_obstacle(crowd, 0, corners, 3, NULL));
        if (step > 8)
            check(pxm_crowd_move_obstacle(crowd, 1, corners, 3));
        check(pxm_crowd_step(crowd, 1, NULL));
    }
    check(pxm_crowd_hash(crowd, &hash));
    check(pxm_crowd_get_info(crowd, &info));
    pxm_crowd_destroy(crowd);
    return hash ^ (uint64_t)(info.personal_comfort * 0x1p53);
}

typedef struct {
    pthread_t thread;
    uint32_t number;
    uint64_t hashes[MODELS];
} guest;

static void *run_all(void *user)
{
    guest *g = user;
    pxm_lattice *row;
    pxm_agents *agents, *queue;
    DEFAULTS(pxm_host, host);
    host.threads = 1 + g->number % 3;
    host.instruction_set = g->number % 2;
    check(pxm_lattice_create(&host, 300, 1, NULL, &row));
    check(pxm_agents_create(&host, row, &queue));
    check(pxm_agents_create(&host, lattice, &agents));
    check(pxm_agents_populate(queue, NULL, 0.1, 1));
    check(pxm_agents_populate(agents, NULL, 0.15, 1));
    g->hashes[0] = automaton_hash(&host, agents, PXM_RULE_PLANE);
    g->hashes[1] = automaton_hash(&host, queue, PXM_RULE_LINE);
    g->hashes[2] = sca_hash(&host, agents);
    g->hashes[3] = crowd_hash(&host);
    g->hashes[4] = rules_hash(&host);
    g->hashes[5] = loop_hash(&host);

    /* Each thread hears of its own mistake. */
    char own[32];
    snprintf(own, sizeof own, "id %u ", 90000 + g->number);
    if (pxm_agents_remove(agents, &(pxm_id){90000 + g->number}, 1) == PXM_OK ||
        !strstr(pxm_last_error(), own))
        exit(1);
    pxm_agents_destroy(agents);
    pxm_agents_destroy(queue);
    pxm_lattice_destroy(row);
    return NULL;
}

int main(void)
{
    guest guests[THREADS];
    DEFAULTS(pxm_lattice_options, fine);
    fine.cell_size = 0.15;
    check(pxm_plan_from_wkt(
        NULL, "POLYGON ((0 0, 30 1, 27 25, 0 24, 0 0), (9 9, 14 7, 12 13, 9 9))", &plan));
    check(pxm_lattice_from_plan(NULL, plan, &fine, &lattice));
    check(pxm_hall_create(NULL, &hall));
    for (uint32_t i = 0; i < THREADS; i++) {
        guests[i].number = i;
        if (pthread_create(&guests[i].thread, NULL, run_all, &guests[i]) != 0)
            return 1;
    }
    bool differ = false;
    for (uint32_t i = 0; i < THREADS; i++)
        differ |= pthread_join(guests[i].thread, NULL) != 0 ||
                  memcmp(guests[i].hashes, guests[0].hashes, sizeof guests[0].hashes) != 0;
    for (int model = 0; model < MODELS; model++)
        printf("%016" PRIx64 "\n", guests[0].hashes[model]);
    pxm_plan_destroy(plan);
    pxm_lattice_destroy(lattice);
    pxm_hall_destroy(hall);
    return differ;
}
