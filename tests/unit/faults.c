/* Fails each allocation in turn. The call must say so, and when it is made again the story must
 * end as it does without the failure, with nothing leaked. */
#include "unit.h"

static struct {
    size_t calls, failing, held, reported;
} memory;

static void *fickle_allocate(void *user, size_t bytes, size_t alignment)
{
    (void)user;
    if (++memory.calls == memory.failing)
        return NULL;
    memory.held += bytes;
    return aligned_alloc(alignment, bytes);
}

static void fickle_release(void *user, void *block, size_t bytes)
{
    (void)user;
    memory.held -= bytes;
    free(block);
}

static const pxm_host HOST = {
    .size = sizeof HOST, .threads = 2, .allocate = fickle_allocate, .release = fickle_release};
static const char ROOM[] = "POLYGON ((0 0, 6 0, 6 4, 0 4, 0 0), (2 1, 3 1, 3 2, 2 1))";
static unsigned char bytes[1 << 16];
static size_t length;
static uint64_t outcome;

static bool ran_out(pxm_status status, int line)
{
    const bool failed = status == PXM_ERROR_MEMORY;
    expect_status(status, failed ? status : PXM_OK, failed ? "out of memory" : "", __FILE__, line);
    memory.reported += failed;
    EXPECT(memory.reported <= 1);
    return failed;
}

#define PERSIST(call)                                                                              \
    do {                                                                                           \
    } while (ran_out(call, __LINE__))

static void note(const void *result, size_t size)
{
    for (size_t i = 0; i < size; i++)
        outcome = pxmi_hash(outcome, ((const unsigned char *)result)[i]);
}

static void note_file(void)
{
    FILE *file = fopen(scratch_path(), "rb");
    EXPECT(file);
    note(bytes, fread(bytes, 1, sizeof bytes, file));
    fclose(file);
}

static void fail_each_allocation(void (*story)(void))
{
    uint64_t wanted = 0;
    for (size_t failing = 0, calls = 0; failing <= calls; failing++) {
        memory.calls = memory.reported = outcome = 0;
        memory.failing = failing;
        story();
        wanted = failing ? wanted : outcome;
        calls = failing ? calls : memory.calls;
        EXPECT(calls > 5 && outcome == wanted && memory.held == 0);
        EQUAL(memory.reported, failing > 0);
    }
}

static void automaton_story(void)
{
    pxm_plan *plan = NULL;
    pxm_lattice *lattice = NULL;
    pxm_agents *agents = NULL;
    pxm_hall *halls[2] = {NULL};
    pxm_automaton *automata[2] = {NULL};
    PERSIST(pxm_plan_load(&HOST, file_with(ROOM), &plan));
    PERSIST(pxm_lattice_from_plan(&HOST, plan, NULL, &lattice));
    PERSIST(pxm_agents_create(&HOST, lattice, &agents));
    PERSIST(pxm_agents_populate(agents, NULL, 0.1, 1));
    PERSIST(pxm_hall_from_text(&HOST,
                               "environment,gender,age,mood,own_mask,other_mask,intimate,personal,"
                               "social,public\nany,any,any,any,any,any,1,2,1,0",
                               &halls[0]));
    PERSIST(pxm_hall_save(halls[0], scratch_path()));
    PERSIST(pxm_hall_load(&HOST, scratch_path(), &halls[1]));
    PERSIST(pxm_automaton_create(&HOST, agents, halls[1], NULL, &automata[0]));
    PERSIST(pxm_automaton_step(automata[0], 1, NULL));
    PERSIST(pxm_agents_scatter(agents, NULL, 40, 2));
    PERSIST(pxm_automaton_set_hall(automata[0], NULL));
    PERSIST(pxm_automaton_save(automata[0], scratch_path()));
    PERSIST(pxm_automaton_load(&HOST, scratch_path(), NULL, &automata[1]));
    PERSIST(pxm_automaton_step(automata[1], 1, NULL));
    PERSIST(pxm_automaton_to_bytes(automata[1], bytes, sizeof bytes, &length));
    note(bytes, length);
    DEFAULTS(pxm_stop, stop);
    PERSIST(pxm_figure_stop(&HOST, NULL, NULL, &(pxm_tuple){0}, 0, 10, 0.4, &stop));
    note(&stop, sizeof stop);
    pxm_plan_destroy(plan);
    pxm_lattice_destroy(lattice);
    pxm_agents_destroy(agents);
    for (int i = 0; i < 2; i++) {
        pxm_hall_destroy(halls[i]);
        pxm_automaton_destroy(automata[i]);
    }
}

/* `crowd` is null on a lattice. */
static void define_model(pxm_sca *sca, pxm_crowd *crowd)
{
    DEFAULTS(pxm_field_source, fixed);
    fixed.position = (pxm_point){5, 3};
    DEFAULTS(pxm_emit, emit);
    DEFAULTS(pxm_trigger, trigger);
    DEFAULTS(pxm_transport, transport);
    DEFAULTS(pxm_reaction, reaction);
    DEFAULTS(pxm_perception, perception);
    pxm_id sources[2] = {2, PXM_NOBODY};
    trigger.field = transport.field = 0;
    trigger.attention = PXM_ATTENTION_FOLLOW;
    trigger.probability = 0.2;
    reaction.next_state = 1;
    PERSIST(pxm_sca_add_type(sca, 2, NULL));
    PERSIST(pxm_sca_name_state(sca, 0, 1, "met"));
    PERSIST(pxm_sca_add_field(sca, NULL, NULL));
    PERSIST(pxm_sca_add_emit(sca, &emit));
    PERSIST(crowd ? pxm_crowd_add_field_source(crowd, &fixed, &sources[1])
                  : pxm_sca_add_source(sca, 0, 0, 9, 0, &sources[1]));
    PERSIST(pxm_sca_add_trigger(sca, &trigger));
    PERSIST(pxm_sca_add_transport(sca, &transport));
    PERSIST(pxm_sca_add_reaction(sca, &reaction));
    PERSIST(pxm_sca_listen(sca, 0, PXM_LISTEN_IN_ORDER, &(pxm_id){1}, 1, sources, 2));
    PERSIST(pxm_sca_set_strengths(sca, 0, &(pxm_id){2}, &(double){3}, 1));
    PERSIST(pxm_sca_override_perception(sca, 0, 0, &(pxm_id){3}, &perception, 1));
}

static void run_model(pxm_lattice *lattice)
{
    pxm_agents *agents = NULL;
    pxm_sca *engines[2] = {NULL};
    pxm_field_value values[5] = {{0}};
    PERSIST(pxm_agents_create(&HOST, lattice, &agents));
    PERSIST(pxm_agents_scatter(agents, NULL, 3, 2));
    PERSIST(pxm_sca_create(&HOST, agents, NULL, &engines[0]));
    define_model(engines[0], NULL);
    for (uint64_t step = 0; step < 2; step++) {
        PERSIST(pxm_sca_step(engines[0], 1, NULL));
        PERSIST(pxm_agents_scatter(agents, NULL, 1, step));
    }
    PERSIST(pxm_sca_to_bytes(engines[0], bytes, sizeof bytes, &length));
    note(bytes, length);
    PERSIST(pxm_sca_from_bytes(&HOST, bytes, length, agents, &engines[1]));
    PERSIST(pxm_sca_read_field(engines[1], 0, PXM_NOBODY, NULL, COUNT(values), values));
    note(values, sizeof values);
    pxm_lattice_destroy(lattice);
    pxm_agents_destroy(agents);
    pxm_sca_destroy(engines[0]);
    pxm_sca_destroy(engines[1]);
}

static void sca_story(void)
{
    const pxm_edge edges[] = {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 1}, {5, 0, 2}};
    pxm_lattice *graph = NULL, *lattice = NULL;
    PERSIST(pxm_lattice_from_graph(&HOST, NULL, 6, edges, COUNT(edges), &graph));
    PERSIST(pxm_lattice_to_bytes(graph, bytes, sizeof bytes, &length));
    pxm_lattice_destroy(graph);
    PERSIST(pxm_lattice_from_bytes(&HOST, bytes, length, &lattice));
    run_model(lattice);
    PERSIST(pxm_lattice_from_map(&HOST, "....\n.#..\n....", NULL, &lattice));
    run_model(lattice);
}

static void tracks_story(void)
{
    static const char *const DOUBTFUL[] = {
        "1 0 0 0\n1 1 1 0\n", "id,t,x,y,heading\n1,0,0,0,90\n1,300,0,.4,90\n1,1000,0,1.3,90"};
    pxm_plan *plan = NULL;
    pxm_tracks *tracks = NULL, *replayed = NULL;
    pxm_comfort *comfort = NULL;
    double results[3][9] = {{0}};
    DEFAULTS(pxm_reading, reading);
    DEFAULTS(pxm_crowd_options, options);
    PERSIST(pxm_plan_from_wkt(&HOST, ROOM, &plan));
    PERSIST(pxm_homography_load(
        &HOST, file_with("pixel_x,pixel_y,x,y\n0,0,0,0\n1,0,1,0\n1,1,1,1\n0,1,0,1"), results[2],
        NULL, 0, &length));
    PERSIST(pxm_tracks_load(
        &HOST,
        file_with(
            "id,time,x/m,y/"
            "m,group,note\na,0,.3,.3,1,x\na,1,1.5,.3,1,y\nb,0,.3,1,1,\nc,0,1,1,,\nc,1,1,-.2,,"),
        NULL, results[2], &tracks));
    DEFAULTS(pxm_tracks_options, how);
    how.fps = 1;
    how.unit = PXM_UNIT_M;
    for (size_t i = 0; i < COUNT(DOUBTFUL); i++) {
        pxm_tracks *doubted = NULL;
        PERSIST(pxm_tracks_from_text(&HOST, DOUBTFUL[i], &how, NULL, &doubted));
        note(pxm_tracks_warnings(doubted), strlen(pxm_tracks_warnings(doubted)));
        pxm_tracks_destroy(doubted);
    }
    PERSIST(pxm_tracks_load_groups(tracks, file_with("group,id\n1,a\n1,b")));
    PERSIST(pxm_tracks_load_groups(tracks, file_with("a c z")));
    PERSIST(pxm_tracks_set_column(tracks, "kind", results[0], 5, (const char *[]){"one"}, 1));
    PERSIST(pxm_tracks_measure(tracks, NULL, plan, &reading));
    PERSIST(pxm_tracks_time_pairs(tracks, (double[]){0, 2}, 2, NULL, NULL, 0, &length, NULL));
    PERSIST(pxm_tracks_save(tracks, scratch_path(), PXM_FORMAT_CSV));
    note_file();
    PERSIST(pxm_comfort_create(&HOST, plan, NULL, &comfort));
    PERSIST(pxm_comfort_set_plan(comfort, 1, plan));
    PERSIST(pxm_comfort_set_spaces(comfort, 1, (pxm_point[]){{0, 0}, {1, 0}, {0, 1}}, 3,
                                   &(pxm_cell){0, 3, 1}, 1));
    PERSIST(pxm_comfort_assess(comfort, tracks, NULL, NULL, results[0], results[1], 5, NULL));
    PERSIST(pxm_comfort_outline(comfort, &(pxm_subject){.position = {0.2, 0.2}}, 1, 0, NULL,
                                &(size_t){0}, NULL, &(size_t){0}));
    note(results, sizeof results);
    note(&length, sizeof length);
    note(pxm_tracks_warnings(tracks), strlen(pxm_tracks_warnings(tracks)));
    PERSIST(pxm_crowd_replay(&HOST, plan, tracks, &options, NULL, &replayed));
    PERSIST(pxm_tracks_save(replayed, scratch_path(), PXM_FORMAT_PEDPY));
    note_file();
    pxm_plan_destroy(plan);
    pxm_tracks_destroy(tracks);
    pxm_tracks_destroy(replayed);
    pxm_comfort_destroy(comfort);
}

static void crowd_story(void)
{
    pxm_plan *plan = NULL;
    pxm_comfort *comfort = NULL;
    pxm_crowd *crowds[2] = {NULL};
    pxm_tracks *tracks = NULL;
    pxm_leg legs[2] = {{0}, {.is_alternative = 1}};
    uint32_t door = 0;
    DEFAULTS(pxm_crowd_options, options);
    DEFAULTS(pxm_source, source);
    options.record_steps = options.keep_journeys = 1;
    source.flow = source.group_size_weights[1] = 4;
    PERSIST(pxm_plan_from_wkt(&HOST, ROOM, &plan));
    PERSIST(pxm_comfort_create(&HOST, plan, NULL, &comfort));
    PERSIST(pxm_crowd_create(&HOST, plan, NULL, comfort, &options, &crowds[0]));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){1, 3}, 1, 1, &source.place));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){3, 3}, 1, 0.5, &legs[0].place));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){5, 1}, 1, 0.5, &legs[1].place));
    PERSIST(pxm_crowd_add_route(crowds[0], legs, 2, &source.route));
    PERSIST(pxm_crowd_add_door(crowds[0], (pxm_point[]){{4, 0}, {4, 4}}, &door));
    PERSIST(pxm_crowd_set_door(crowds[0], door, 0, 0.5));
    PERSIST(pxm_crowd_add_source(crowds[0], &source, NULL, &(pxm_arrival){0, 3}, 1, NULL));
    PERSIST(pxm_crowd_add(crowds[0], &(pxm_walker){.position = {5, 3}}, 1, NULL));
    PERSIST(pxm_crowd_place(crowds[0], &(pxm_id){1}, &(pxm_point){1, 1}, 1));
    DEFAULTS(pxm_walker_options, wide);
    wide.radius = 0.25;
    PERSIST(pxm_crowd_add_with_options(crowds[0], &(pxm_walker){{2, 0.5}, .route = source.route}, 1,
                                       &wide, sizeof wide, NULL));
    PERSIST(pxm_crowd_set_firmness(crowds[0], &(pxm_id){1}, &(double){1}, 1));
    PERSIST(pxm_crowd_run(crowds[0], 2, NULL));
    PERSIST(pxm_crowd_save(crowds[0], scratch_path()));
    note_file();
    PERSIST(pxm_crowd_load(&HOST, scratch_path(), &crowds[1]));
    PERSIST(pxm_crowd_get_tracks(crowds[1], &tracks));
    PERSIST(pxm_tracks_save(tracks, scratch_path(), PXM_FORMAT_CSV));
    note_file();
    pxm_plan_destroy(plan);
    pxm_comfort_destroy(comfort);
    pxm_tracks_destroy(tracks);
    pxm_crowd_destroy(crowds[0]);
    pxm_crowd_destroy(crowds[1]);
}

/* With steps this short, the ways are renewed over several. */
static void host_story(void)
{
    pxm_plan *plan = NULL;
    pxm_crowd *crowds[2] = {NULL};
    pxm_leg leg = {0};
    pxm_walker walkers[] = {{.position = {1, 3}, .route = 1}, {.position = {4, 3}}};
    const pxm_point crate[] = {{0.8, 2.5}, {1.5, 2.5}, {1.5, 3.5}, {1, 3.7}, {0.8, 3.5}};
    const pxm_id robot = 2;
    DEFAULTS(pxm_crowd_options, options);
    options.step_seconds = 0.004;
    options.keep_events = 1;
    PERSIST(pxm_plan_from_wkt(&HOST, ROOM, &plan));
    PERSIST(pxm_crowd_create(&HOST, plan, NULL, NULL, &options, &crowds[0]));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){5, 1}, 1, 0.5, &leg.place));
    PERSIST(pxm_crowd_add_route(crowds[0], &leg, 1, NULL));
    PERSIST(pxm_crowd_add(crowds[0], walkers, 2, NULL));
    PERSIST(pxm_crowd_set_radius(crowds[0], &robot, &(double){0.3}, 1));
    PERSIST(pxm_crowd_steer(crowds[0], &robot, &(pxm_point){-1, 0}, 1));
    PERSIST(pxm_crowd_step(crowds[0], 1, NULL));
    PERSIST(pxm_crowd_add_obstacle(crowds[0], 0, crate, 3, NULL));
    PERSIST(pxm_crowd_add_door(crowds[0], (pxm_point[]){{4, 0}, {4, 2}}, NULL));
    PERSIST(pxm_crowd_step(crowds[0], 1, NULL));
    PERSIST(pxm_crowd_move_obstacle(crowds[0], 1, crate, 5));
    PERSIST(pxm_crowd_to_bytes(crowds[0], bytes, sizeof bytes, &length));
    PERSIST(pxm_crowd_from_bytes(&HOST, bytes, length, &crowds[1]));
    PERSIST(pxm_crowd_run(crowds[1], 0.04, NULL));
    PERSIST(pxm_crowd_remove_door(crowds[1], 1));
    pxm_hit hit;
    pxm_id near[2] = {0};
    size_t count = COUNT(near);
    double cost;
    PERSIST(pxm_crowd_cast_rays(crowds[1], 0, (pxm_point[]){{3, 3}, {0, 3}}, 1, &hit));
    PERSIST(pxm_crowd_find_neighbours(crowds[1], 0, crate[0], 9, near, NULL, &count));
    PERSIST(pxm_crowd_get_comfort_costs(crowds[1], 0, crate, 1, robot, &cost));
    note(&hit, sizeof hit);
    note(near, sizeof near);
    note(&cost, sizeof cost);
    PERSIST(pxm_crowd_run(crowds[1], 0.08, NULL));
    PERSIST(pxm_crowd_to_bytes(crowds[1], bytes, sizeof bytes, &length));
    note(bytes, length);
    pxm_plan_destroy(plan);
    pxm_crowd_destroy(crowds[0]);
    pxm_crowd_destroy(crowds[1]);
}

/* A meter keeps the frames that it saw before a failure, so each try takes a new one. */
static pxm_status meter_tracks(const pxm_tracks *tracks, pxm_plan *plan, const pxm_point line[2])
{
    pxm_meter *meter = NULL;
    PERSIST(pxm_meter_create(&HOST, NULL, &meter));
    PERSIST(pxm_meter_add_plan(meter, 0, plan));
    PERSIST(pxm_meter_add_line(meter, 0, line, NULL));
    const pxm_status status = pxm_meter_observe_tracks(meter, tracks, NULL, 0, NULL);
    pxm_meter_destroy(meter);
    return status;
}

static void building_story(void)
{
    pxm_plan *plan = NULL, *lawn = NULL;
    pxm_crowd *crowds[2] = {NULL};
    pxm_tracks *tracks = NULL;
    pxm_leg leg = {0};
    DEFAULTS(pxm_crowd_options, options);
    DEFAULTS(pxm_stairs, stairs);
    DEFAULTS(pxm_lift, lift);
    DEFAULTS(pxm_zone, zone);
    DEFAULTS(pxm_source, source);
    options.record_steps = 5;
    stairs.from_line[0] = (pxm_point){2, 1};
    stairs.from_line[1] = (pxm_point){2, 2};
    stairs.to_line[0] = (pxm_point){4, 1};
    stairs.to_line[1] = (pxm_point){4, 2};
    lift.position = (pxm_point){1, 3};
    lift.door_seconds = lift.travel_seconds = 0.5;
    zone.cost = 2;
    source.step_free_share = 0.5;
    PERSIST(pxm_plan_from_wkt(&HOST, "POLYGON ((0 0, 6 0, 6 4, 0 4, 0 0))", &plan));
    PERSIST(pxm_plan_from_wkt(&HOST, "POLYGON ((3 3, 9 3, 3 5, 3 3))", &lawn));
    PERSIST(pxm_crowd_create(&HOST, plan, NULL, NULL, &options, &crowds[0]));
    PERSIST(pxm_crowd_set_base_floor(crowds[0], "down", 0));
    PERSIST(pxm_crowd_add_floor(crowds[0], "up", 1, plan, &stairs.to_floor));
    PERSIST(pxm_crowd_add_stairs(crowds[0], NULL, &stairs, NULL));
    PERSIST(pxm_crowd_add_lift(crowds[0], "lift", &lift, (uint32_t[]){1, 0}, 2, NULL));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){1, 2}, 1, 1, &source.place));
    PERSIST(pxm_crowd_add_place_on(crowds[0], 1, &(pxm_point){5, 3}, 1, 0.5, &leg.place));
    PERSIST(pxm_crowd_add_route(crowds[0], &leg, 1, &source.route));
    PERSIST(pxm_crowd_add_source(crowds[0], &source, NULL, &(pxm_arrival){0, 6}, 1, NULL));
    PERSIST(pxm_crowd_run(crowds[0], 1, NULL));
    PERSIST(pxm_crowd_add_zone(crowds[0], lawn, &zone));
    PERSIST(pxm_crowd_add_door_on(crowds[0], 1, stairs.to_line, NULL));
    PERSIST(pxm_crowd_run(crowds[0], 4, NULL));
    PERSIST(pxm_crowd_save(crowds[0], scratch_path()));
    note_file();
    PERSIST(pxm_crowd_load(&HOST, scratch_path(), &crowds[1]));
    PERSIST(pxm_crowd_get_tracks(crowds[1], &tracks));
    PERSIST(pxm_tracks_time_pairs(tracks, (double[]){0, 2}, 2, NULL, NULL, 0, &length, NULL));
    PERSIST(pxm_tracks_save(tracks, scratch_path(), PXM_FORMAT_CSV));
    note_file();
    const pxm_point line[] = {{2, 0}, {2, 4}};
    PERSIST(pxm_tracks_get_crossings_on(tracks, 0, line, (double[64]){0}, 64));
    PERSIST(meter_tracks(tracks, plan, line));
    pxm_plan_destroy(plan);
    pxm_plan_destroy(lawn);
    pxm_tracks_destroy(tracks);
    pxm_crowd_destroy(crowds[0]);
    pxm_crowd_destroy(crowds[1]);
}

static void station_story(void)
{
    pxm_plan *plan = NULL;
    pxm_crowd *crowds[2] = {NULL};
    pxm_meter *meter = NULL;
    pxm_leg legs[4] = {{0}, {.wait_seconds = 0.2}, {0}, {0}};
    const pxm_point gates[] = {{4, 0}, {4, 2}, {4, 2}, {4, 4}}, door[] = {{8, 1}, {8, 2}};
    DEFAULTS(pxm_service, service);
    DEFAULTS(pxm_vehicle, vehicle);
    DEFAULTS(pxm_source, source);
    DEFAULTS(pxm_meter_info, info);
    service.seconds = (pxm_duration){PXM_DISTRIBUTION_EXPONENTIAL, .mean = 0.5};
    PERSIST(pxm_plan_from_wkt(&HOST, "POLYGON ((0 0, 8 0, 8 4, 0 4, 0 0))", &plan));
    PERSIST(pxm_crowd_create(&HOST, plan, NULL, NULL, NULL, &crowds[0]));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){1, 1}, 1, 1, &source.place));
    PERSIST(pxm_crowd_add_service(crowds[0], &service, &(pxm_point){1, 3.5}, 1,
                                  (pxm_point[]){{1, 2.5}, {2, 2}}, 2, &legs[0].place));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){2.5, 3}, 1, 0.3, &legs[1].place));
    PERSIST(pxm_crowd_set_place_capacity(crowds[0], legs[1].place, 1));
    PERSIST(pxm_crowd_add_gates(crowds[0], &service, gates, 2, &legs[2].place));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){6.5, 2}, 1, 1, &vehicle.platform));
    PERSIST(pxm_crowd_add_vehicle(crowds[0], &vehicle, door, 1, &(pxm_arrival){3, 0}, 1,
                                  &legs[3].place));
    PERSIST(pxm_crowd_add_route(crowds[0], legs, 4, &source.route));
    PERSIST(pxm_crowd_add_source(crowds[0], &source, NULL, &(pxm_arrival){0, 3}, 1, NULL));
    PERSIST(pxm_meter_create(&HOST, NULL, &meter));
    PERSIST(pxm_meter_add_line(meter, NAN, gates, NULL));
    PERSIST(pxm_meter_add_area(meter, NAN, plan, PXM_FRUIN_QUEUE, NULL));
    PERSIST(pxm_crowd_run_with_meter(crowds[0], 12, meter, NULL));
    PERSIST(pxm_meter_observe(meter, 20, 1, &(pxm_sighting){.id = 99}, 1, NULL));
    PERSIST(pxm_meter_get_info(meter, &info));
    EQUAL(info.people, 4);
    PERSIST(pxm_crowd_save(crowds[0], scratch_path()));
    note_file();
    PERSIST(pxm_crowd_load(&HOST, scratch_path(), &crowds[1]));
    pxm_plan_destroy(plan);
    pxm_meter_destroy(meter);
    pxm_crowd_destroy(crowds[0]);
    pxm_crowd_destroy(crowds[1]);
}

static void rules_story(void)
{
    pxm_plan *plan = NULL;
    pxm_crowd *crowds[2] = {NULL};
    pxm_sca *rules = NULL;
    pxm_tracks *tracks = NULL;
    pxm_field_value value = {0};
    pxm_id bell = PXM_NOBODY;
    uint32_t guests = 0, door = 0;
    DEFAULTS(pxm_crowd_options, options);
    DEFAULTS(pxm_source, source);
    DEFAULTS(pxm_field_source, fixed);
    options.record_steps = 2;
    fixed.position = (pxm_point){5, 1};
    fixed.intensity = 9;
    PERSIST(pxm_plan_from_wkt(&HOST, ROOM, &plan));
    PERSIST(pxm_crowd_create(&HOST, plan, NULL, NULL, &options, &crowds[0]));
    for (int i = 0; i < 3; i++)
        PERSIST(pxm_crowd_add(crowds[0], &(pxm_walker){.position = {1, 0.5 + i}}, 1, NULL));
    PERSIST(pxm_crowd_get_rules(crowds[0], &rules));
    define_model(rules, crowds[0]);
    PERSIST(pxm_crowd_add_field_source(crowds[0], &fixed, &bell));
    PERSIST(pxm_crowd_add_name(crowds[0], PXM_NAMED_FIELD_SOURCE, bell, "bell"));
    PERSIST(pxm_crowd_add_place(crowds[0], &(pxm_point){3, 3}, 1, 1, &source.place));
    PERSIST(pxm_crowd_add_source(crowds[0], &source, NULL, &(pxm_arrival){1, 2}, 1, &guests));
    PERSIST(pxm_crowd_let_source_listen(crowds[0], guests, 0, PXM_LISTEN_TO_SET, &bell, 1));
    PERSIST(pxm_crowd_add_door(crowds[0], (pxm_point[]){{4, 0}, {4, 3}}, &door));
    PERSIST(pxm_crowd_set_door(crowds[0], door, 0, 2));
    PERSIST(pxm_crowd_run(crowds[0], 3, NULL));
    PERSIST(pxm_crowd_to_bytes(crowds[0], bytes, sizeof bytes, &length));
    note(bytes, length);
    PERSIST(pxm_crowd_from_bytes(&HOST, bytes, length, &crowds[1]));
    PERSIST(pxm_crowd_read_field(crowds[1], 0, PXM_NOBODY, 0, &(pxm_point){1, 1}, 1, &value));
    note(&value, sizeof value);
    PERSIST(pxm_crowd_get_tracks(crowds[1], &tracks));
    pxm_plan_destroy(plan);
    pxm_tracks_destroy(tracks);
    pxm_crowd_destroy(crowds[0]);
    pxm_crowd_destroy(crowds[1]);
    pxm_sca_destroy(rules);
}

static void calibration_story(void)
{
    pxm_calibration *calibration = NULL;
    pxm_hall *hall = NULL;
    DEFAULTS(pxm_calibration_options, options);
    options.resamples = 3;
    PERSIST(
        pxm_calibration_from_text(&HOST,
                                  "subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,"
                                  "distance\n1,F,30,1,2,3,in,on,off,1.2\n2,M,70,0,2,8,out,on,on,2",
                                  &options, NULL, &calibration));
    PERSIST(pxm_calibration_get_hall(calibration, &hall));
    PERSIST(pxm_calibration_save(calibration, scratch_path()));
    note_file();
    pxm_calibration_destroy(calibration);
    pxm_hall_destroy(hall);
}

static void writer_story(void)
{
    static const char *const PIECES[] = {
        "id,time,x (m),y (m),floor\n1,0,0,0,up\n1,1,1,0,up\n",
        "id,time,x (m),y "
        "(m),group,age,floor\n1,2,2,0,1,30,down\n1,3,3,0,1,30,down\n2,3,3,1,1,9,up\n"};
    for (uint32_t format = PXM_FORMAT_PEDPY; format <= PXM_FORMAT_CSV; format++) {
        pxm_tracks_writer *writer = NULL;
        PERSIST(pxm_tracks_writer_create(&HOST, scratch_path(), format, &writer));
        for (size_t i = 0; i < COUNT(PIECES); i++) {
            pxm_tracks *tracks = NULL;
            OK(pxm_tracks_from_text(NULL, PIECES[i], NULL, NULL, &tracks));
            PERSIST(pxm_tracks_writer_append(writer, tracks));
            pxm_tracks_destroy(tracks);
        }
        PERSIST(pxm_tracks_writer_finish(writer));
        pxm_tracks_writer_destroy(writer);
        note_file();
    }
}

START_TEST(tracks_in_pieces)
{
    fail_each_allocation(writer_story);
}

START_TEST(lattices_agents_halls_and_automata)
{
    fail_each_allocation(automaton_story);
}

START_TEST(field_engines)
{
    fail_each_allocation(sca_story);
}

START_TEST(tracks_comfort_and_replays)
{
    fail_each_allocation(tracks_story);
}

START_TEST(crowds)
{
    fail_each_allocation(crowd_story);
}

START_TEST(hosts)
{
    fail_each_allocation(host_story);
}

START_TEST(buildings)
{
    fail_each_allocation(building_story);
}

START_TEST(stations)
{
    fail_each_allocation(station_story);
}

START_TEST(crowds_with_rules)
{
    fail_each_allocation(rules_story);
}

START_TEST(calibrations)
{
    fail_each_allocation(calibration_story);
}

TESTS(tracks_in_pieces, lattices_agents_halls_and_automata, field_engines,
      tracks_comfort_and_replays, crowds, hosts, buildings, stations, crowds_with_rules,
      calibrations)
