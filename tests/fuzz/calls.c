/* Random sequences of calls. A failed call must change nothing, and a checkpoint must load. */
#include "fuzz.h"

static const uint8_t *next, *last;
static pxm_lattice *lattice;
static pxm_agents *agents;
static pxm_automaton *automaton;
/* `sca` is the one that is being called: the lattice's engine, or the crowd's. */
static pxm_sca *sca, *on_lattice, *in_crowd;
static pxm_plan *plan;
static pxm_crowd *crowd;

static uint8_t byte(void)
{
    return next < last ? *next++ : 0;
}

/* Mostly from 0 to `count` - 1, and now and then anything. */
static int32_t whole(int count)
{
    static const int32_t ODD[] = {-1, -2, INT32_MIN, INT32_MAX, 65536, 255};
    const uint8_t value = byte();
    return value >= 250 ? ODD[value - 250] : value % count;
}

static uint32_t number(int count)
{
    return (uint32_t)whole(count);
}

static double real(double most)
{
    static const double ODD[] = {NAN, INFINITY, -INFINITY, -1, 1e-300, 1e300, 1e9, 1e-9};
    const uint8_t value = byte();
    return value >= 248 ? ODD[value - 248] : most * value / 240;
}

static pxm_point point(void)
{
    const double x = real(6);
    return (pxm_point){x, real(4)};
}

static pxm_tuple tuple(void)
{
    const uint8_t bits = byte();
    return (pxm_tuple){.gender = bits & 1,
                       .masked = bits >> 1 & 1,
                       .moving = bits >> 2 & 1,
                       .mood_from_levels = bits >> 3 & 1,
                       .fear_of_contagion = bits >> 4};
}

static pxm_status call_agents(const pxm_id *ids, size_t count)
{
    const int32_t sites[] = {whole(100), whole(100)};
    const pxm_tuple tuples[] = {tuple(), tuple()};
    switch (byte() % 7) {
    case 0:
        return pxm_agents_add(agents, tuples, sites, count, NULL);
    case 1:
        return pxm_agents_remove(agents, ids, count);
    case 2:
        return pxm_agents_place(agents, ids, sites, count);
    case 3:
        return pxm_agents_change(agents, ids, tuples, count);
    case 4:
        return pxm_agents_scatter(agents, NULL, number(20), ids[0]);
    case 5:
        return pxm_lattice_set_walls(lattice, sites, count, number(2));
    default:
        return pxm_automaton_step(automaton, 1, NULL);
    }
}

static pxm_status add_rule(int32_t type, int32_t state, int32_t field)
{
    DEFAULTS(pxm_trigger, trigger);
    DEFAULTS(pxm_transport, transport);
    DEFAULTS(pxm_reaction, reaction);
    DEFAULTS(pxm_emit, emit);
    trigger.type = transport.type = reaction.type = emit.type = type;
    trigger.state = transport.state = reaction.state = emit.state = state;
    trigger.field = transport.field = emit.field = field;
    trigger.next_state = reaction.next_state = whole(3);
    trigger.attention = transport.heading = reaction.most_partners = number(4);
    trigger.on_absence = transport.detours = number(2);
    trigger.moving = reaction.partner_next_state = whole(2);
    trigger.low = transport.low = emit.intensity = real(5);
    if (sca == in_crowd) {
        trigger.route = reaction.partner_route = whole(4);
        trigger.speed = reaction.distance = byte() % 2 ? real(3) : PXM_OWN;
        trigger.after_seconds = real(1);
        reaction.reach = real(4);
    }
    switch (byte() % 4) {
    case 0:
        return pxm_sca_add_trigger(sca, &trigger);
    case 1:
        return pxm_sca_add_transport(sca, &transport);
    case 2:
        return pxm_sca_add_reaction(sca, &reaction);
    default:
        return pxm_sca_add_emit(sca, &emit);
    }
}

static pxm_status call_sca(const pxm_id *ids, size_t count)
{
    const int32_t states[] = {whole(3), whole(3)}, field = whole(3);
    const pxm_id sources[] = {number(9), 1ULL << 63 | number(4), number(9), number(9)};
    const double values[] = {real(4), real(4)};
    pxm_field_value read[2];
    DEFAULTS(pxm_field, spec);
    DEFAULTS(pxm_perception, perception);
    perception.threshold = spec.rate = values[0];
    perception.ceiling = spec.range = values[1];
    switch (byte() % 12) {
    case 0:
        return pxm_sca_add_type(sca, states[0], NULL);
    case 1:
        spec.metric = number(4);
        spec.diffusion = number(3);
        spec.compose = spec.compare = number(3);
        spec.passes_walls = number(2);
        return pxm_sca_add_field(sca, &spec, NULL);
    case 2:
        return add_rule(whole(2), states[0], field);
    case 3:
        return pxm_sca_add_source(sca, field, whole(100), values[0], states[0], NULL);
    case 4:
        return pxm_sca_remove_source(sca, sources[1]);
    case 5:
        return pxm_sca_set_states(sca, ids, byte() % 2 ? states : NULL, states, count);
    case 6:
        return pxm_sca_set_strengths(sca, field, ids, values, count);
    case 7:
        return pxm_sca_override_perception(sca, states[0], field, ids, &perception, 1);
    case 8:
        return pxm_sca_listen(sca, field, number(3), ids, count, sources, byte() % 3);
    case 9:
        return pxm_sca_read_field(sca, field, sources[byte() % 2], states, count, read);
    default:
        return pxm_sca_step(sca, 1, NULL);
    }
}

static pxm_status call_rules(const pxm_id *ids, size_t count)
{
    const pxm_point points[] = {point(), point()};
    pxm_field_value read[2];
    DEFAULTS(pxm_field_source, source);
    source.field = whole(3);
    source.floor = number(2);
    source.position = points[0];
    source.intensity = real(12);
    switch (byte() % 10) {
    case 0:
        return pxm_crowd_add_field_source(crowd, &source, NULL);
    case 1:
        return pxm_crowd_read_field(crowd, source.field, ids[0], source.floor, points, count, read);
    case 2:
        return pxm_crowd_let_source_listen(crowd, number(3), source.field, source.floor, ids,
                                           count);
    case 4:
    case 5:
        sca = in_crowd;
        const pxm_status added = add_rule(0, byte() % 2 - 1, 0);
        sca = on_lattice;
        return added;
    case 3:
        return pxm_crowd_add_name(crowd, number(11), ids[0], &"abc"[count]);
    default:
        sca = in_crowd;
        const pxm_status status = call_sca(ids, count);
        sca = on_lattice;
        return status;
    }
}

static pxm_status add_source(void)
{
    DEFAULTS(pxm_source, source);
    source.place = number(4);
    source.route = number(3);
    source.at_random = number(2);
    source.flow = real(5);
    source.from_seconds = real(1);
    source.until_seconds = real(5);
    source.group_size_weights[byte() % 6] = real(3);
    source.start_delays[1] = real(1);
    source.firmness = real(1);
    source.step_free_share = byte() % 4 ? 0 : real(1);
    source.radius = byte() % 4 ? 0 : real(0.6);
    const pxm_arrival arrival = {real(1), number(9)};
    return pxm_crowd_add_source(crowd, &source, NULL, &arrival, 1, NULL);
}

static pxm_status add_with_options(pxm_point position)
{
    DEFAULTS(pxm_walker_options, options);
    options.firmness = real(1);
    options.radius = real(0.6);
    options.floor = number(3);
    options.is_step_free = number(2);
    return pxm_crowd_add_with_options(crowd, &(pxm_walker){position, .route = number(3)}, 1,
                                      &options, sizeof options, NULL);
}

static pxm_status add_stairs(const pxm_point points[3])
{
    DEFAULTS(pxm_stairs, stairs);
    stairs.kind = 1 + number(3);
    stairs.from_floor = number(2);
    stairs.to_floor = number(3);
    stairs.from_line[0] = points[0];
    stairs.from_line[1] = points[1];
    stairs.to_line[0] = points[2];
    stairs.to_line[1] = point();
    stairs.speeds[0] = real(1);
    stairs.is_one_way = number(2);
    return pxm_crowd_add_stairs(crowd, NULL, &stairs, NULL);
}

static pxm_status add_zone(const pxm_point points[3])
{
    DEFAULTS(pxm_zone, zone);
    zone.floor = number(3);
    zone.speed_factor = real(2);
    zone.cost = real(5);
    zone.direction = byte() % 2 ? points[0] : zone.direction;
    pxm_plan *area = NULL;
    pxm_status status = pxm_plan_create(&HOST, points, 3, &(pxm_ring){3, 0}, 1, &area);
    status = status == PXM_OK ? pxm_crowd_add_zone(crowd, area, &zone) : status;
    pxm_plan_destroy(area);
    return status;
}

static pxm_status call_building(const pxm_id *ids, size_t count)
{
    const pxm_point points[] = {point(), point(), point()};
    const uint32_t floors[] = {number(3), number(3)};
    DEFAULTS(pxm_lift, lift);
    switch (byte() % 8) {
    case 0:
        return pxm_crowd_add_floor(crowd, NULL, real(2), plan, NULL);
    case 1:
        return add_stairs(points);
    case 2:
        lift.position = points[0];
        lift.capacity = number(4);
        lift.travel_seconds = lift.door_seconds = real(1);
        return pxm_crowd_add_lift(crowd, NULL, &lift, floors, count, NULL);
    case 3:
        return add_zone(points);
    case 4:
        return pxm_crowd_add_place_on(crowd, floors[0], points, count + 1, real(1), NULL);
    case 5:
        return pxm_crowd_add_door_on(crowd, floors[0], points, NULL);
    case 6:
        return pxm_crowd_place_on(crowd, ids, floors, points, count);
    default:
        return pxm_crowd_step(crowd, 1, NULL);
    }
}

static pxm_duration duration(void)
{
    const uint32_t distribution = number(8);
    const double mean = distribution == PXM_DISTRIBUTION_UNIFORM ? 0 : real(1);
    const bool has_deviation =
        distribution >= PXM_DISTRIBUTION_NORMAL && distribution <= PXM_DISTRIBUTION_WEIBULL;
    return (pxm_duration){
        distribution, 0, mean, has_deviation ? real(1) : 0, 0, distribution ? real(2) : 0};
}

static pxm_status add_drawn_route(size_t count)
{
    pxm_leg legs[3];
    pxm_leg_options options[3];
    for (int i = 0; i < 3; i++) {
        const uint8_t bits = byte();
        legs[i] = (pxm_leg){.place = number(9), .is_alternative = i > 0 && (bits & 1)};
        pxm_leg_options_init(&options[i], sizeof options[i]);
        options[i].share = bits & 2 ? real(1) : options[i].share;
        options[i].wait = bits & 4 ? duration() : options[i].wait;
        options[i].repeats = bits & 8 ? whole(3) : 0;
        options[i].repeated_stages = bits >> 6;
    }
    return pxm_crowd_add_route_with_options(crowd, legs, count + 1, options, sizeof *options, NULL);
}

static pxm_status call_station(size_t count)
{
    const pxm_point points[] = {point(), point(), point(), point()};
    DEFAULTS(pxm_service, service);
    DEFAULTS(pxm_vehicle, vehicle);
    service.seconds = duration();
    switch (byte() % 8) {
    case 0:
        return pxm_crowd_add_service(crowd, &service, points, count, points + 2, byte() % 3, NULL);
    case 1:
        service.direction.x = byte() % 2;
        return pxm_crowd_add_gates(crowd, &service, points, count, NULL);
    case 2:
        vehicle.platform = number(4);
        vehicle.capacity = number(3);
        vehicle.dwell_seconds = 1;
        return pxm_crowd_add_vehicle(crowd, &vehicle, points, count,
                                     (pxm_arrival[]){{real(3), 0}, {3 + real(3), 1}}, 2, NULL);
    case 3:
        return pxm_crowd_set_place_capacity(crowd, number(4), (uint32_t)count);
    case 4:
        return add_drawn_route(count);
    default:
        return pxm_crowd_step(crowd, 1, NULL);
    }
}

static pxm_status ask_crowd(const pxm_id *ids, const pxm_point points[4], size_t count)
{
    pxm_id near[2];
    pxm_hit hits[2];
    pxm_event events[2];
    pxm_point corners[2];
    pxm_leg legs[2];
    pxm_leg_options options[2];
    pxm_arrival timetable[2];
    double reals[2];
    switch (byte() % 9) {
    case 0:
        return pxm_crowd_find_neighbours(crowd, number(3), *points, real(9), near, reals, &count);
    case 1:
        return pxm_crowd_cast_rays(crowd, number(3), points, count, hits);
    case 2:
        return pxm_crowd_get_comfort_costs(crowd, number(3), points, count, ids[0], reals);
    case 3:
        return pxm_crowd_get_events(crowd, events, &count);
    case 4:
        return pxm_crowd_get_place(crowd, number(4), NULL, corners, &count, reals);
    case 5:
        return pxm_crowd_get_route(crowd, number(3), legs, &count, options, sizeof *options);
    case 6:
        return pxm_crowd_get_source(crowd, number(3), NULL, NULL, timetable, &count);
    case 7:
        return pxm_crowd_get_door(crowd, number(3), NULL, corners);
    default:
        return pxm_crowd_get_obstacle(crowd, number(3), NULL, corners, &count);
    }
}

static pxm_status call_as_host(const pxm_id *ids, size_t count)
{
    const pxm_point points[] = {point(), point(), point(), point()};
    const double reals[] = {real(1), real(1)};
    switch (byte() % 12) {
    case 0:
        return pxm_crowd_add_obstacle(crowd, number(2), points, count + 2, NULL);
    case 1:
        return pxm_crowd_move_obstacle(crowd, number(3), points, count + 2);
    case 2:
        return pxm_crowd_remove_obstacle(crowd, number(3));
    case 3:
        return pxm_crowd_move_door(crowd, number(3), points);
    case 4:
        return pxm_crowd_remove_door(crowd, number(3));
    case 5:
        return pxm_crowd_set_speed(crowd, ids, reals, count);
    case 6:
        return pxm_crowd_set_distance(crowd, ids, reals, count);
    case 7:
        return pxm_crowd_set_radius(crowd, ids, reals, count);
    case 8:
        return pxm_crowd_step(crowd, 1, NULL);
    default:
        return ask_crowd(ids, points, count);
    }
}

static pxm_status call_crowd(const pxm_id *ids, size_t count)
{
    const pxm_point points[] = {point(), point(), point()};
    const pxm_tuple tuples[] = {tuple(), tuple()};
    uint32_t made;
    const uint8_t choice = byte();
    if (choice >= 192)
        return call_as_host(ids, count);
    switch (choice % 24) {
    case 19:
    case 20:
    case 21:
    case 22:
    case 23:
        return call_rules(ids, count);
    case 16:
    case 17:
    case 18:
        return call_station(count);
    case 12:
    case 13:
        return call_building(ids, count);
    case 0:
        return pxm_crowd_add_place(crowd, points, count + 1, real(1), &made);
    case 1:
        return pxm_crowd_add_route(
            crowd, (pxm_leg[]){{number(4), 0, real(1), 0}, {number(4), number(2), 0, real(2)}},
            count, &made);
    case 2:
        return pxm_crowd_add_door(crowd, points, &made);
    case 3:
        return pxm_crowd_set_door(crowd, 1 + (uint32_t)count % 2, number(2), real(2));
    case 4:
        return add_source();
    case 5:
        return pxm_crowd_add(crowd,
                             &(pxm_walker){points[0], real(4), real(4), real(0.5), tuples[0],
                                           whole(3), number(3), 0},
                             1, NULL);
    case 6:
        return pxm_crowd_remove(crowd, ids, count);
    case 7:
        return pxm_crowd_redirect(crowd, ids, count, number(3));
    case 8:
        return pxm_crowd_steer(crowd, ids, points, count);
    case 9:
        return pxm_crowd_place(crowd, ids, points, count);
    case 10:
        return pxm_crowd_change(crowd, ids, tuples, count);
    case 14:
        return add_with_options(points[0]);
    case 15:
        return pxm_crowd_set_firmness(crowd, ids, (double[]){real(1), real(1)}, count);
    default:
        return pxm_crowd_step(crowd, 1, NULL);
    }
}

/* Chance alone would seldom get as far as rules that act. */
static bool add_ruled_walkers(void)
{
    DEFAULTS(pxm_emit, emit);
    emit.intensity = 4;
    const pxm_walker walkers[] = {{.position = {1, 1}}, {.position = {2, 2}}, {.position = {4, 1}}};
    return works(pxm_sca_add_type(in_crowd, 3, NULL)) &&
           works(pxm_sca_add_field(in_crowd, NULL, NULL)) &&
           works(pxm_sca_add_emit(in_crowd, &emit)) &&
           works(pxm_crowd_add(crowd, walkers, 3, NULL));
}

static bool set_up(void)
{
    DEFAULTS(pxm_lattice_options, grid);
    DEFAULTS(pxm_automaton_options, rule);
    DEFAULTS(pxm_crowd_options, walking);
    const uint8_t bits = byte();
    grid.wrap_x = bits & 1;
    grid.wrap_y = bits >> 1 & 1;
    rule.rule = bits >> 2 & 1;
    rule.radius_cells = 3;
    walking.record_steps = walking.keep_journeys = walking.keep_events = 1;
    walking.step_seconds = bits & 16 ? 0.004 : bits & 32 ? 0.05 : 0.2;
    const int32_t columns = 1 + byte() % 20, rows = rule.rule ? 1 : 1 + byte() % 12;
    return works(pxm_lattice_create(&HOST, columns, rows, &grid, &lattice)) &&
           works(pxm_agents_create(&HOST, lattice, &agents)) &&
           works(pxm_automaton_create(&HOST, agents, NULL, &rule, &automaton)) &&
           works(pxm_sca_create(&HOST, agents, NULL, &sca)) &&
           works(pxm_plan_from_wkt(
               &HOST, "POLYGON((0 0,6 0,6 4,0 4,0 0),(3 0.1,3.01 0.1,3 3,3 0.1))", &plan)) &&
           works(pxm_crowd_create(&HOST, plan, NULL, NULL, &walking, &crowd)) &&
           works(pxm_crowd_get_rules(crowd, &in_crowd)) && (!(bits & 8) || add_ruled_walkers());
}

/* 0 if memory has run out. */
static uint64_t hash_of(const pxm_automaton *a, pxm_sca *s, const pxm_crowd *c)
{
    uint64_t hashes[3];
    const bool known = works(pxm_automaton_hash(a, &hashes[0])) &&
                       works(pxm_sca_hash(s, &hashes[1])) && works(pxm_crowd_hash(c, &hashes[2]));
    return known ? hashes[0] ^ hashes[1] ^ hashes[2] : 0;
}

static bool reloaded(pxm_status status)
{
    MUST(status == PXM_OK || status == PXM_ERROR_MEMORY);
    return status == PXM_OK;
}

static void check_checkpoints(void)
{
    static uint8_t bytes[6U << 20];
    size_t length;
    pxm_sca *other_sca = NULL;
    pxm_crowd *other_crowd = NULL;
    if (reloaded(pxm_sca_to_bytes(sca, bytes, sizeof bytes, &length)) &&
        reloaded(pxm_sca_from_bytes(&HOST, bytes, length, NULL, &other_sca)) &&
        reloaded(pxm_crowd_to_bytes(crowd, bytes, sizeof bytes, &length)) &&
        reloaded(pxm_crowd_from_bytes(&HOST, bytes, length, &other_crowd)) &&
        works(pxm_sca_step(sca, 2, NULL)) && works(pxm_sca_step(other_sca, 2, NULL)) &&
        works(pxm_crowd_step(crowd, 2, NULL)) && works(pxm_crowd_step(other_crowd, 2, NULL)))
        MUST(hash_of(automaton, sca, crowd) == hash_of(automaton, other_sca, other_crowd));
    pxm_sca_destroy(other_sca);
    pxm_crowd_destroy(other_crowd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static pxm_status (*const FAMILIES[])(const pxm_id *, size_t) = {call_agents, call_sca,
                                                                     call_crowd};
    next = data;
    last = data + size;
    MUST(set_up());
    on_lattice = sca;
    while (next < last) {
        const uint64_t before = hash_of(automaton, sca, crowd);
        const pxm_id ids[] = {number(9), number(9)};
        const uint8_t bits = byte();
        const bool done = works(FAMILIES[bits % 3](ids, bits / 3 % 3U));
        const uint64_t after = done ? 0 : hash_of(automaton, sca, crowd);
        MUST(!before || !after || before == after);
    }
    check_checkpoints();
    pxm_lattice_destroy(lattice);
    pxm_plan_destroy(plan);
    pxm_agents_destroy(agents);
    pxm_automaton_destroy(automaton);
    pxm_sca_destroy(sca);
    pxm_sca_destroy(in_crowd);
    pxm_crowd_destroy(crowd);
    MUST(bytes_held == 0);
    return 0;
}
