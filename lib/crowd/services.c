/* Adding desks and gates, and reading their figures. */
#include "crowd/internal.h"

/* The radius of the places that are parts of a service. */
static const double PART_RADIUS = 0.1;
/* A point at a wall is moved by up to this many metres, to where a body fits. */
static const double FARTHEST_NUDGE = 0.5;
/* People wait for a gate to open this many metres before it. */
static const double BEFORE_GATE = 0.35;
/* A line grows without end if it was busy for so long, and then had so many in it. */
static const double LONG_SPELL_SECONDS = 60, LONG_SPELL_TURNS = 5, LONG_LINE = 6;

void pxm_service_init(pxm_service *service, size_t size)
{
    pxmi_struct_export(service, size, &(pxm_service){0}, sizeof *service);
}

void pxm_service_info_init(pxm_service_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_service_info){0}, sizeof *info);
}

static uint32_t sides_of(const pxmi_service *service)
{
    return service->first_door && pxmi_length(service->given.direction) == 0 ? 2 : 1;
}

uint32_t pxmi_parts_of(const pxmi_service *service)
{
    return service->desk_count * sides_of(service) +
           (service->first_door ? 0 : 1 + (service->corner_count > 1));
}

uint32_t pxmi_ends_at(const pxm_crowd *crowd, uint32_t place)
{
    const pxmi_service *service = pxmi_service_at(crowd, place);
    return service ? service->stand_count : 1;
}

bool pxmi_fits_end(const pxm_crowd *crowd, uint32_t place, uint32_t end, double radius)
{
    const pxmi_service *service = pxmi_service_at(crowd, place);
    const pxmi_vehicle *vehicle = pxmi_vehicle_at(crowd, place);
    if (service && service->first_door) {
        const pxmi_segment gate =
            crowd->ground.doors[service->first_door - 1 + end / sides_of(service)].line;
        return pxmi_distance(gate.from, gate.to) >= 2 * pxmi_spacing_for(crowd, radius);
    }
    bool fits = !vehicle;
    for (uint32_t d = 0; !fits && d < vehicle->door_count; d++)
        fits = pxmi_fits_door(crowd, &vehicle->doors[d], radius);
    return fits;
}

pxm_status pxmi_check_service(const pxm_crowd *crowd, const pxmi_service *service)
{
    PXMI_LIMIT("the number of services", crowd->service_count + 1.0, PXM_MAX_CROWD_SERVICES);
    PXMI_TRY(pxmi_check_floor(&crowd->ground, "floor", service->given.floor, true));
    PXMI_TRY_AT(pxmi_check_duration(&service->given.seconds), "%s", "seconds");
    PXMI_TRY(pxmi_check_point("direction", service->given.direction));
    PXMI_REQUIRE(service->first_door || pxmi_length(service->given.direction) == 0,
                 "only gates have a direction");
    PXMI_REQUIRE(service->desk_count > 0, "a service needs at least one desk or gate");
    PXMI_LIMIT("the number of desks or gates", service->desk_count, PXM_MAX_SERVICE_DESKS);
    PXMI_LIMIT("the number of corners of the line", service->corner_count, PXM_MAX_SPACE_POINTS);
    double length = 0;
    for (uint32_t i = 0; i < service->corner_count; i++) {
        PXMI_TRY(pxmi_check_point("a corner of the line", service->corners[i]));
        length += i ? pxmi_distance(service->corners[i - 1], service->corners[i]) : 0;
    }
    PXMI_LIMIT("the length of the line in metres", length, PXMI_LONGEST_LINE);
    return PXM_OK;
}

static pxmi_lane gate_lane(const pxm_crowd *crowd, const pxmi_service *service, uint32_t number)
{
    const uint32_t sides = sides_of(service), gate = number / sides;
    const uint32_t stand = service->first_place + number;
    const pxmi_segment line = crowd->ground.doors[service->first_door - 1 + gate].line;
    const pxm_point left = pxmi_left_of(pxmi_direction_of(line));
    return (pxmi_lane){
        crowd->service_count,
        service->first_desk + gate,
        1,
        stand,
        stand,
        .opposite = sides > 1 ? service->first_lane + (number ^ 1) + 1 : 0,
        .outwards = pxmi_scaled(left, pxmi_turn(line, pxmi_point_of(crowd, stand)) > 0 ? 1 : -1)};
}

pxm_status pxmi_enlist_service(pxm_crowd *crowd, const pxmi_service *given)
{
    pxmi_heap *heap = &crowd->handle.heap;
    pxmi_service service = *given;
    service.first_desk = crowd->desk_count;
    service.first_lane = crowd->lane_count;
    service.stand_count = service.desk_count * sides_of(&service);
    service.lane_count = service.first_door ? service.stand_count : 1;
    PXMI_RESERVE(heap, crowd->services, (size_t)crowd->service_count + 1);
    PXMI_RESERVE(heap, crowd->desks, (size_t)crowd->desk_count + service.desk_count);
    PXMI_RESERVE(heap, crowd->lanes, (size_t)crowd->lane_count + service.lane_count);
    PXMI_NEW(heap, service.corners, service.corner_count);
    for (uint32_t i = 0; i < service.corner_count; i++)
        service.corners[i] = given->corners[i];
    const uint32_t head = service.first_place + service.desk_count;
    for (uint32_t l = 0; l < service.lane_count; l++)
        crowd->lanes[crowd->lane_count++] =
            service.first_door ? gate_lane(crowd, &service, l)
                               : (pxmi_lane){crowd->service_count,
                                             service.first_desk,
                                             service.desk_count,
                                             service.first_place,
                                             head,
                                             .far_end = service.corner_count > 1 ? head + 1 : 0};
    crowd->desk_count += service.desk_count;
    crowd->services[crowd->service_count++] = service;
    crowd->uses[service.first_place - 1].service = crowd->service_count;
    crowd->lacks_lines = true;
    return PXM_OK;
}

/* `what` names the point in the error. */
static pxm_status find_footing(const pxm_crowd *crowd, uint32_t number, const char *what,
                               pxm_point point, pxm_point *found)
{
    const pxmi_floor *floor = &crowd->ground.floors[number];
    const double spacing = crowd->ground.options.spacing;
    PXMI_TRY(pxmi_check_point(what, point));
    *found = point;
    uint32_t tried = 0;
    PXMI_ENSURE(pxmi_plan_covers(floor->plan, point) &&
                    (pxmi_has_room(floor, point, spacing) ||
                     pxmi_next_room(floor, point, spacing, FARTHEST_NUDGE, &tried, found)),
                PXM_ERROR_BLOCKED, "%s at (%.12g, %.12g)%s is in a wall, or outside the plan", what,
                point.x, point.y, PXMI_ON_FLOOR(&crowd->ground, number));
    return PXM_OK;
}

static pxm_status add_part(pxm_crowd *crowd, const pxmi_service *service, pxm_point point)
{
    return pxm_crowd_add_place_on(crowd, service->given.floor, &point, 1, PART_RADIUS, NULL);
}

static pxm_status copy_line(const pxm_crowd *crowd, pxmi_heap *scratch, pxmi_service *service)
{
    const pxm_point *given = service->corners;
    const pxmi_walls *walls = &crowd->ground.floors[service->given.floor].walls;
    PXMI_NEW(scratch, service->corners, service->corner_count);
    for (uint32_t i = 0; i < service->corner_count; i++) {
        PXMI_TRY(find_footing(crowd, service->given.floor, "the corner of the line", given[i],
                              &service->corners[i]));
        PXMI_ENSURE(i == 0 || pxmi_sees(walls, service->corners[i - 1], service->corners[i],
                                        PXMI_PAST_DOORS),
                    PXM_ERROR_BLOCKED,
                    "the line leads through a wall between (%.12g, %.12g) and (%.12g, %.12g)",
                    given[i - 1].x, given[i - 1].y, given[i].x, given[i].y);
    }
    return PXM_OK;
}

static void put_head_first(const pxmi_service *service, const pxm_point *stands)
{
    pxm_point *corners = service->corners;
    const uint32_t count = service->corner_count;
    if (count < 2 || 2 * pxmi_metres_to_stands(stands, service->desk_count, corners[count - 1]) >=
                         pxmi_metres_to_stands(stands, service->desk_count, corners[0]))
        return;
    for (uint32_t i = 0; i < count / 2; i++) {
        const pxm_point corner = corners[i];
        corners[i] = corners[count - 1 - i];
        corners[count - 1 - i] = corner;
    }
}

static pxm_status check_desks_from(pxm_crowd *crowd, const pxmi_service *service, pxm_point head)
{
    for (uint32_t d = 0; d < service->desk_count; d++)
        PXMI_TRY_AT(pxmi_check_reach(
                        crowd,
                        &(pxmi_route){&(pxm_leg){.place = service->first_place + d}, .count = 1},
                        (pxmi_build){0}, (pxmi_whereabouts){service->given.floor, head}),
                    "desk %u and the line", d + 1);
    return PXM_OK;
}

static pxm_status add_desks(pxm_crowd *crowd, pxmi_heap *scratch, pxmi_service *service,
                            const pxm_point *desks)
{
    pxm_point *stands;
    PXMI_NEW(scratch, stands, service->desk_count);
    for (uint32_t d = 0; d < service->desk_count; d++) {
        PXMI_TRY(find_footing(crowd, service->given.floor, "the desk", desks[d], &stands[d]));
        for (uint32_t other = 0; other < d; other++)
            PXMI_REQUIRE(pxmi_distance(stands[d], stands[other]) > 3 * crowd->options.body_radius,
                         "desks %u and %u are too near each other for two people", other + 1,
                         d + 1);
        PXMI_TRY(add_part(crowd, service, stands[d]));
    }
    PXMI_TRY(copy_line(crowd, scratch, service));
    put_head_first(service, stands);
    const pxm_point head = service->corner_count
                               ? service->corners[0]
                               : pxmi_find_head(&crowd->ground.floors[service->given.floor], stands,
                                                service->desk_count, crowd->ground.options.spacing);
    PXMI_TRY(add_part(crowd, service, head));
    if (service->corner_count > 1)
        PXMI_TRY(add_part(crowd, service, service->corners[service->corner_count - 1]));
    PXMI_TRY(check_desks_from(crowd, service, head));
    return pxmi_enlist_service(crowd, service);
}

static pxm_status add_stands(pxm_crowd *crowd, const pxmi_service *service, pxmi_segment gate)
{
    const pxmi_floor *floor = &crowd->ground.floors[service->given.floor];
    PXMI_TRY(pxmi_check_point("its start", gate.from));
    PXMI_TRY(pxmi_check_point("its end", gate.to));
    PXMI_RANGE("its width", pxmi_distance(gate.from, gate.to) + 1e-9, 0.4, 5.001);
    const pxm_point middle = pxmi_middle_of(gate), left = pxmi_left_of(pxmi_direction_of(gate));
    const double leads = pxmi_dot(left, pxmi_unit_or(service->given.direction, left));
    PXMI_REQUIRE(fabs(leads) > 0.1, "the direction runs along it, and not through it");
    for (int side = 1; side >= -1; side -= 2) {
        const pxm_point stand = pxmi_plus(middle, pxmi_scaled(left, side * BEFORE_GATE));
        PXMI_ENSURE(pxmi_has_room(floor, stand, crowd->ground.options.spacing) &&
                        pxmi_sees(&floor->walls, middle, stand, PXMI_PAST_DOORS),
                    PXM_ERROR_BLOCKED,
                    "at (%.12g, %.12g)%s it is in a wall, or has no room on one side; draw it "
                    "across its passage",
                    middle.x, middle.y, PXMI_ON_FLOOR(&crowd->ground, service->given.floor));
        if (sides_of(service) == 2 || side * leads < 0)
            PXMI_TRY(add_part(crowd, service, stand));
    }
    return PXM_OK;
}

static pxm_status add_gates(pxm_crowd *crowd, const pxmi_service *service, const pxm_point *ends)
{
    for (size_t g = 0; g < service->desk_count; g++)
        PXMI_TRY_AT(add_stands(crowd, service, (pxmi_segment){ends[2 * g], ends[2 * g + 1]}),
                    "gate %zu", g + 1);
    for (size_t g = 0; g < service->desk_count; g++) {
        PXMI_TRY(pxm_crowd_add_door_on(crowd, service->given.floor, ends + 2 * g, NULL));
        pxmi_set_door(&crowd->ground, crowd->ground.door_count, false);
    }
    pxmi_forget_courses(crowd);
    return pxmi_enlist_service(crowd, service);
}

static pxm_status add_service(pxm_crowd *crowd, pxmi_service service, const pxm_service *given,
                              const pxm_point *points, uint32_t *place)
{
    pxmi_ground *ground = &crowd->ground;
    PXMI_NOT_NULL(given);
    PXMI_TRY(PXMI_IMPORT(pxm_service, service.given, given));
    PXMI_TRY(pxmi_check_service(crowd, &service));
    PXMI_TRY(pxmi_lay_walls(ground));
    service.first_place = ground->place_count + 1;
    service.tally.added_at = pxmi_now(crowd);
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    const pxm_status status = service.first_door ? add_gates(crowd, &service, points)
                                                 : add_desks(crowd, &scratch, &service, points);
    pxmi_heap_close(&scratch);
    if (status != PXM_OK) {
        pxmi_drop_places(ground, service.first_place - 1);
        ground->door_count = service.first_door ? service.first_door - 1 : ground->door_count;
    } else if (place) {
        *place = service.first_place;
    }
    return status;
}

pxm_status pxm_crowd_add_service(pxm_crowd *crowd, const pxm_service *service,
                                 const pxm_point *desks, size_t desk_count, const pxm_point *line,
                                 size_t line_count, uint32_t *place)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_ARRAY(desks, desk_count);
    PXMI_ARRAY(line, line_count);
    PXMI_LIMIT("desk_count", desk_count, PXM_MAX_SERVICE_DESKS);
    PXMI_LIMIT("line_count", line_count, PXM_MAX_SPACE_POINTS);
    const pxmi_service made = {.desk_count = (uint32_t)desk_count,
                               .corner_count = (uint32_t)line_count,
                               .corners = (pxm_point *)line};
    return add_service(crowd, made, service, desks, place);
}

pxm_status pxm_crowd_add_gates(pxm_crowd *crowd, const pxm_service *service, const pxm_point *ends,
                               size_t gate_count, uint32_t *place)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_ARRAY(ends, gate_count);
    PXMI_LIMIT("gate_count", gate_count, PXM_MAX_SERVICE_DESKS);
    const pxmi_service made = {.desk_count = (uint32_t)gate_count,
                               .first_door = crowd->ground.door_count + 1};
    return add_service(crowd, made, service, ends, place);
}

/* By chance alone, a line that is just at its capacity grows as the root of those who join. */
static bool is_overloaded(const pxmi_service *service)
{
    const pxmi_service_tally *t = &service->tally;
    const double spell = t->last_join - t->spell_start;
    const double turns = LONG_SPELL_TURNS * pxmi_usual_duration(&service->given.seconds);
    return spell >= fmax(fmax(LONG_SPELL_SECONDS, turns), (t->last_join - t->first_join) / 2) &&
           t->last_line >= fmax(LONG_LINE, sqrt(t->spell_joins));
}

pxm_status pxm_crowd_get_service(const pxm_crowd *crowd, uint32_t place, pxm_service_info *info)
{
    PXMI_NOT_NULL(crowd);
    PXMI_TRY(pxmi_check_place_number(crowd, "place", place));
    const pxmi_service *service = pxmi_service_at(crowd, place);
    PXMI_REQUIRE(service, "place %u is no service", place);
    const pxmi_service_tally *t = &service->tally;
    const double seconds = pxmi_now(crowd) - t->added_at;
    pxm_service_info ours = {
        .is_overloaded = is_overloaded(service),
        .served = t->served,
        .longest_line = t->longest_line,
        .mean_line = pxmi_mean_of((pxmi_mean){t->line_seconds, seconds}),
        .wait_seconds = pxmi_mean_of((pxmi_mean){t->wait_sum, (double)t->served}),
        .longest_wait_seconds = t->served ? t->longest_wait : NAN,
        .use = pxmi_mean_of((pxmi_mean){t->busy_seconds, seconds * service->desk_count})};
    for (const pxmi_walker *w = crowd->walkers; w < crowd->walkers + crowd->count; w++)
        ours.in_line += w->phase == PXMI_IN_LINE && pxmi_leg_of(crowd, w)->place == place &&
                        pxmi_has_reached_line(crowd, w);
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_service_info");
}
