/* The ground as a whole, and its floors, lifts and zones. */
#include "ground/internal.h"

/* Metres between shifted floors: more than anybody sees. */
static const double FLOOR_MARGIN = 64.3;
static const double HIGHEST = 1e5;
/* A lift's car is a square with this many square metres a person, and at least this side. */
static const double CAR_AREA = 0.25, LEAST_CAR_SIDE = 1.4;
/* Its middle is moved up to this many metres, to be as far from the walls of its floors. */
static const double LANDING_ROOM = 0.5;

static pxm_status check_name(const pxmi_ground *ground, const char *name, uint32_t others)
{
    const size_t length = strlen(name);
    PXMI_REQUIRE(length > 0 && length < PXMI_NAME_BYTES,
                 "the name has %zu bytes; it must have 1 to %d", length, PXMI_NAME_BYTES - 1);
    for (size_t at = 0, bytes; at < length; at += bytes) {
        bytes = pxmi_utf8_length(name + at, length - at);
        PXMI_REQUIRE(bytes > 0 && (unsigned char)name[at] >= ' ',
                     "byte %zu of the name is a control character, or is not UTF-8", at);
    }
    PXMI_REQUIRE(name[0] != ' ' && name[length - 1] != ' ',
                 "the name '%s' starts or ends with a space", name);
    for (uint32_t f = 0; f < others; f++)
        PXMI_REQUIRE(strcmp(ground->floors[f].name, name) != 0,
                     "the name '%s' belongs to floor %u already", name, f);
    return PXM_OK;
}

static pxm_status name_floor(const pxmi_ground *ground, const char *name, uint32_t number,
                             pxmi_floor *floor)
{
    char digits[16];
    pxmi_format(digits, sizeof digits, "%u", number);
    name = name ? name : digits;
    PXMI_TRY(check_name(ground, name, number));
    memcpy(floor->name, name, strlen(name) + 1);
    return PXM_OK;
}

pxm_status pxmi_draft_floor(pxmi_ground *ground, const char *name, pxmi_floor *floor)
{
    PXMI_LIMIT("the number of floors", ground->floor_count + 1.0, PXM_MAX_CROWD_FLOORS);
    PXMI_TRY(name_floor(ground, name, ground->floor_count, floor));
    PXMI_RESERVE(ground->heap, ground->floors, (size_t)ground->floor_count + 1);
    return PXM_OK;
}

void pxmi_append_floor(pxmi_ground *ground, const pxmi_floor *floor, pxm_plan *plan)
{
    pxmi_floor *made = &ground->floors[ground->floor_count];
    *made = *floor;
    made->given = made->plan = plan;
    pxmi_handle_retain(&plan->handle);
    pxmi_handle_retain(&plan->handle);
    if (ground->floor_count > 0) {
        const pxmi_floor *last = made - 1;
        const pxm_point corner = {last->given->box.high.x + FLOOR_MARGIN, last->given->box.low.y};
        made->shift = pxmi_minus(pxmi_plus(corner, last->shift), plan->box.low);
    }
    ground->floor_count++;
    ground->lacks_walls = true;
    pxmi_forget_ways(ground);
}

pxm_status pxmi_add_floor(pxmi_ground *ground, const char *name, double elevation, pxm_plan *plan)
{
    PXMI_NOT_NULL(plan);
    PXMI_RANGE("elevation", elevation, -HIGHEST, HIGHEST);
    const pxm_point extent = pxmi_minus(plan->box.high, plan->box.low);
    PXMI_ENSURE(pxmi_plan_area(plan) <= ground->options.most_area, PXM_ERROR_LIMIT,
                "the plan of %g x %g m has more than %.0f square metres; is it in metres? If so, "
                "raise cell_size",
                extent.x, extent.y, ground->options.most_area);
    PXMI_LIMIT("the plan's length in metres", fmax(extent.x, extent.y), PXM_MAX_FLOOR_METRES);
    pxmi_floor floor = {.elevation = elevation};
    PXMI_TRY(pxmi_draft_floor(ground, name, &floor));
    pxmi_append_floor(ground, &floor, plan);
    return PXM_OK;
}

pxm_status pxmi_set_base_floor(pxmi_ground *ground, const char *name, double elevation)
{
    PXMI_REQUIRE(ground->floor_count == 1, "floor 0 must be set before other floors are added");
    PXMI_RANGE("elevation", elevation, -HIGHEST, HIGHEST);
    pxmi_floor floor = ground->floors[0];
    PXMI_TRY(name_floor(ground, name, 0, &floor));
    floor.elevation = elevation;
    ground->floors[0] = floor;
    return PXM_OK;
}

pxm_status pxmi_check_floor(const pxmi_ground *ground, const char *name, uint32_t floor,
                            bool must_be_level)
{
    PXMI_REQUIRE(floor < ground->floor_count, "%s is %u, but there are %u, numbered from 0", name,
                 floor, ground->floor_count);
    const pxmi_floor *found = &ground->floors[floor];
    PXMI_REQUIRE(found->kind != PXM_FLOOR_LIFT, "%s is '%s', which is a lift", name, found->name);
    PXMI_REQUIRE(!must_be_level || found->kind == PXM_FLOOR_LEVEL,
                 "%s is '%s', which is a flight; it must be a level floor", name, found->name);
    return PXM_OK;
}

const char *pxmi_on_floor(const pxmi_ground *ground, uint32_t floor,
                          char words[PXMI_NAME_BYTES + 8])
{
    if (ground->floor_count == 1)
        return "";
    pxmi_format(words, PXMI_NAME_BYTES + 8, " on '%s'", ground->floors[floor].name);
    return words;
}

void pxm_lift_init(pxm_lift *lift, size_t size)
{
    const pxm_lift defaults = {.capacity = 8, .travel_seconds = 5, .door_seconds = 4};
    pxmi_struct_export(lift, size, &defaults, sizeof defaults);
}

static pxm_status add_stop(const pxmi_ground *ground, pxmi_shaft *shaft, uint32_t number)
{
    PXMI_TRY(pxmi_check_floor(ground, "a floor of the lift", number, true));
    const pxmi_floor *floor = &ground->floors[number];
    const pxm_point at = shaft->given.position;
    PXMI_ENSURE(pxmi_plan_covers(floor->plan, at), PXM_ERROR_BLOCKED,
                "the lift at (%.12g, %.12g) is outside '%s', or in a wall", at.x, at.y,
                floor->name);
    uint32_t stop = shaft->stop_count++;
    for (; stop > 0; stop--) {
        const pxmi_floor *other = &ground->floors[shaft->stops[stop - 1]];
        PXMI_REQUIRE(other->elevation != floor->elevation,
                     "the lift's floors '%s' and '%s' have the same elevation", other->name,
                     floor->name);
        if (other->elevation < floor->elevation)
            break;
        shaft->stops[stop] = shaft->stops[stop - 1];
    }
    shaft->stops[stop] = number;
    return PXM_OK;
}

/* Finds the middle of the car, and returns its least distance from the walls of its floors. */
static double centre_car(const pxmi_ground *ground, pxmi_shaft *shaft)
{
    const pxm_point given = shaft->given.position;
    double best = 0;
    pxm_point tried;
    for (uint32_t count = 0; best < LANDING_ROOM && pxmi_next_room(&ground->floors[shaft->stops[0]],
                                                                   given, ground->options.spacing,
                                                                   LANDING_ROOM, &count, &tried);) {
        double room = LANDING_ROOM;
        for (uint32_t stop = 0; stop < shaft->stop_count; stop++) {
            const pxmi_floor *floor = &ground->floors[shaft->stops[stop]];
            const bool is_seen =
                pxmi_plan_inside(floor->plan, tried) &&
                pxmi_sees(&floor->walls, pxmi_between(given, tried, 1e-3), tried, PXMI_PAST_DOORS);
            room = is_seen ? pxmi_wall_distance(&floor->walls, tried, PXMI_PAST_DOORS, room) : 0;
        }
        if (room > best + 1e-6) {
            best = room;
            shaft->centre = tried;
        }
    }
    return best;
}

static pxm_status add_shaft(pxmi_ground *ground, pxmi_heap *scratch, pxmi_floor *floor,
                            const uint32_t *floors, size_t count)
{
    pxmi_shaft *shaft = &floor->shaft;
    PXMI_NEW(scratch, shaft->stops, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY(add_stop(ground, shaft, floors[i]));
    const double room = centre_car(ground, shaft);
    PXMI_ENSURE(room >= ground->options.spacing, PXM_ERROR_BLOCKED,
                "the lift at (%.12g, %.12g) has no room for a body on all of its floors",
                shaft->given.position.x, shaft->given.position.y);
    const pxm_point at = shaft->centre;
    const double half = fmax(sqrt(CAR_AREA * shaft->given.capacity), LEAST_CAR_SIDE) / 2;
    /* To get in, a body must be clear of the floor's walls and of the car's at once. */
    shaft->width = fmin(2 * half - 0.2, half + room - 0.1);
    const pxm_point corners[] = {{at.x - half, at.y - half},
                                 {at.x + half, at.y - half},
                                 {at.x + half, at.y + half},
                                 {at.x - half, at.y + half}};
    pxm_plan *car;
    PXMI_TRY(pxm_plan_create(&scratch->host, corners, 4, &(pxm_ring){4, 0}, 1, &car));
    pxmi_heap_adopt(ground->heap, scratch);
    pxmi_append_floor(ground, floor, car);
    pxm_plan_destroy(car);
    return PXM_OK;
}

pxm_status pxmi_add_shaft(pxmi_ground *ground, const char *name, const pxm_lift *lift,
                          const uint32_t *floors, size_t count)
{
    PXMI_RANGE("capacity", lift->capacity, 1, 100);
    PXMI_TRY(pxmi_check_point("position", lift->position));
    PXMI_RANGE("travel_seconds", lift->travel_seconds, 0.1, 3600);
    PXMI_RANGE("door_seconds", lift->door_seconds, 0, 600);
    PXMI_REQUIRE(count >= 2, "count is %zu; a lift needs at least two floors", count);
    PXMI_NOT_NULL(floors);
    PXMI_LIMIT("count", count, PXM_MAX_CROWD_FLOORS);
    pxmi_floor floor = {.kind = PXM_FLOOR_LIFT, .shaft.given = *lift};
    PXMI_TRY(pxmi_draft_floor(ground, name, &floor));
    PXMI_TRY(pxmi_lay_walls(ground));
    pxmi_heap scratch = pxmi_heap_like(ground->heap);
    PXMI_FINISH(&scratch, add_shaft(ground, &scratch, &floor, floors, count));
}

void pxm_zone_init(pxm_zone *zone, size_t size)
{
    pxmi_struct_export(zone, size, &(pxm_zone){0}, sizeof *zone);
}

static bool overlaps(const pxm_plan *a, const pxm_plan *b)
{
    for (const pxmi_segment *wall = a->walls; wall < a->walls + a->wall_count; wall++) {
        if (!pxmi_boxes_meet(pxmi_box_of(*wall), b->box))
            continue;
        if (pxmi_plan_covers(b, wall->from))
            return true;
        for (size_t other = 0; other < b->wall_count; other++)
            if (pxmi_segments_meet(*wall, b->walls[other]))
                return true;
    }
    return false;
}

pxm_status pxmi_add_zone(pxmi_ground *ground, pxm_plan *area, const pxm_zone *zone)
{
    PXMI_NOT_NULL(area);
    PXMI_TRY(pxmi_check_floor(ground, "floor", zone->floor, false));
    if (zone->speed_factor != 0)
        PXMI_RANGE("speed_factor", zone->speed_factor, 0.05, 3);
    if (zone->cost != 0)
        PXMI_RANGE("cost", zone->cost, 0.1, 100);
    PXMI_TRY(pxmi_check_point("direction", zone->direction));
    PXMI_REQUIRE(zone->speed_factor != 0 || zone->cost != 0 || pxmi_length(zone->direction) > 1e-9,
                 "the zone changes nothing; give speed_factor, cost or direction");
    PXMI_LIMIT("the number of zones", ground->zone_count + 1.0, PXM_MAX_CROWD_ZONES);
    pxmi_floor *floor = &ground->floors[zone->floor];
    PXMI_ENSURE(overlaps(area, floor->given) || overlaps(floor->given, area), PXM_ERROR_BLOCKED,
                "the zone at (%.12g, %.12g) is outside the plan%s", area->points[0].x,
                area->points[0].y, PXMI_ON_FLOOR(ground, zone->floor));
    PXMI_RESERVE(ground->heap, ground->zones, (size_t)ground->zone_count + 1);
    pxmi_handle_retain(&area->handle);
    ground->zones[ground->zone_count++] = (pxmi_zone){*zone, area};
    floor->has_zones = true;
    pxmi_forget_ways(ground);
    return PXM_OK;
}

void pxmi_forget_ways(pxmi_ground *ground)
{
    for (uint32_t p = 0; p < ground->place_count && ground->derived.blocks; p++) {
        ground->places[p].goals = NULL;
        ground->places[p].first_field = 0;
    }
    pxmi_heap_close(&ground->derived);
    ground->network = NULL;
    pxmi_drop_renewal(ground);
}

pxm_status pxmi_ground_open(pxmi_ground *ground, pxmi_heap *heap, pxmi_workers *workers,
                            pxm_plan *plan, pxmi_ground_options options)
{
    *ground = (pxmi_ground){.heap = heap, .workers = workers, .options = options};
    ground->derived = (pxmi_heap){.host = heap->host, .limit = heap->limit, .sibling = heap};
    heap->sibling = &ground->derived;
    return pxmi_add_floor(ground, NULL, 0, plan);
}

void pxmi_ground_close(pxmi_ground *ground)
{
    pxmi_drop_renewal(ground);
    pxmi_heap_close(&ground->derived);
    for (uint32_t f = 0; f < ground->floor_count; f++) {
        pxm_plan_destroy(ground->floors[f].given);
        pxm_plan_destroy(ground->floors[f].plan);
    }
    for (uint32_t z = 0; z < ground->zone_count; z++)
        pxm_plan_destroy(ground->zones[z].area);
}

bool pxmi_has_one_ways(const pxmi_ground *ground)
{
    bool found = false;
    for (const pxmi_floor *f = ground->floors; f < ground->floors + ground->floor_count; f++)
        found |=
            pxmi_is_flight(f) && (f->kind == PXM_FLOOR_ESCALATOR || f->flight.given.is_one_way);
    for (uint32_t z = 0; z < ground->zone_count; z++)
        found |= ground->zones[z].given.direction.x != 0 || ground->zones[z].given.direction.y != 0;
    return found;
}
