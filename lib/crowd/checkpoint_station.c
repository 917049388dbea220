/* Services, capacities and vehicles in a checkpoint. Their places and doors are stored with all
 * others. */
#include "crowd/checkpoint.h"

#define SERVICE "4u 6d"
#define TALLY "12d"
#define DESK "3d 2u"
#define VEHICLE "2u 3d"
#define STATE "9d"

void pxmi_write_station(pxmi_buffer *out, const pxm_crowd *crowd)
{
    pxmi_put_count(out, crowd->service_count);
    for (uint32_t n = 0; n < crowd->service_count; n++) {
        const pxmi_service *s = &crowd->services[n];
        const uint32_t numbers[] = {s->first_place, s->desk_count, s->first_door};
        PXMI_PUT(out, &s->given, 1, SERVICE);
        PXMI_PUT(out, numbers, 3, "1u");
        PXMI_PUT_LIST(out, s->corners, s->corner_count, "2d");
        PXMI_PUT(out, &s->tally, 1, TALLY);
        PXMI_PUT(out, crowd->desks + s->first_desk, s->desk_count, DESK);
    }
    pxmi_put_count(out, crowd->vehicle_count);
    for (uint32_t n = 0; n < crowd->vehicle_count; n++) {
        const pxmi_vehicle *v = &crowd->vehicles[n];
        const uint32_t numbers[] = {v->first_place, v->door_count};
        PXMI_PUT(out, &v->given, 1, VEHICLE);
        PXMI_PUT(out, numbers, 2, "1u");
        PXMI_PUT_LIST(out, v->calls, v->call_count, "2d");
        PXMI_PUT(out, &v->state, 1, STATE);
        for (uint32_t d = 0; d < v->door_count; d++)
            PXMI_PUT(out, &v->doors[d].ready_at, 1, "1d");
    }
    for (uint32_t p = 0; p < crowd->ground.place_count; p++)
        PXMI_PUT(out, &crowd->uses[p].capacity, 1, "1u");
}

/* They must exist, lie on one floor, and not start with a place that has another use. */
static pxm_status check_parts(const pxm_crowd *crowd, uint32_t first, uint32_t count,
                              uint32_t floor)
{
    PXMI_SOUND(first > 0 && (uint64_t)first + count <= crowd->ground.place_count + 1ULL);
    PXMI_SOUND(!crowd->uses[first - 1].service && !crowd->uses[first - 1].vehicle);
    for (uint32_t p = first - 1; p < first - 1 + count; p++)
        PXMI_SOUND(crowd->ground.places[p].floor == floor);
    return PXM_OK;
}

static pxm_status read_service(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_service s = {0};
    uint32_t numbers[3] = {0};
    size_t count;
    PXMI_GET_SIZED(in, pxm_service, s.given, SERVICE);
    PXMI_GET(in, numbers, 3, "1u");
    PXMI_GET_LIST(in, in->scratch, s.corners, count, "2d");
    PXMI_GET(in, &s.tally, 1, TALLY);
    s.first_place = numbers[0];
    s.desk_count = numbers[1];
    s.first_door = numbers[2];
    s.corner_count = (uint32_t)PXMI_MIN(count, UINT32_MAX);
    PXMI_TRY(pxmi_check_service(crowd, &s));
    PXMI_TRY(check_parts(crowd, s.first_place, pxmi_parts_of(&s), s.given.floor));
    PXMI_SOUND(!s.first_door || (count == 0 && (uint64_t)s.first_door + s.desk_count <=
                                                   crowd->ground.door_count + 1ULL));
    PXMI_TRY(pxmi_enlist_service(crowd, &s));
    pxmi_desk *desks = crowd->desks + crowd->desk_count - s.desk_count;
    PXMI_GET(in, desks, s.desk_count, DESK);
    for (const pxmi_desk *d = desks; d < desks + s.desk_count; d++)
        PXMI_SOUND(d->side <= 1 && isfinite(d->starts_at + d->free_at + d->turned_at));
    return PXM_OK;
}

static pxm_status read_vehicle(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_vehicle v = {0};
    uint32_t numbers[2] = {0};
    size_t count;
    PXMI_GET_SIZED(in, pxm_vehicle, v.given, VEHICLE);
    PXMI_GET(in, numbers, 2, "1u");
    PXMI_GET_LIST(in, in->scratch, v.calls, count, "2d");
    PXMI_GET(in, &v.state, 1, STATE);
    PXMI_SOUND(numbers[1] <= PXM_MAX_SERVICE_DESKS && count <= PXM_MAX_CROWD_TIMES);
    v.first_place = numbers[0];
    v.door_count = numbers[1];
    v.call_count = (uint32_t)count;
    PXMI_TRY(pxmi_check_vehicle(crowd, &v));
    PXMI_TRY(check_parts(crowd, v.first_place, v.door_count + 1,
                         crowd->ground.places[v.given.platform - 1].floor));
    PXMI_SOUND(v.state.calls <= count && v.state.is_there <= PXMI_MIN(v.state.calls, 1) &&
               fabs(v.state.opened_at) + fabs(v.state.last_alighted) < 4 * PXMI_MAX_SECONDS);
    PXMI_TRY(pxmi_enlist_vehicle(crowd, &v));
    for (uint32_t d = 0; d < v.door_count; d++) {
        pxmi_vehicle_door *door = &crowd->vehicles[crowd->vehicle_count - 1].doors[d];
        PXMI_GET(in, &door->ready_at, 1, "1d");
        PXMI_SOUND(isfinite(door->ready_at) && pxmi_distance(door->line.from, door->line.to) > 0.1);
    }
    return PXM_OK;
}

pxm_status pxmi_read_station(pxmi_input *in, pxm_crowd *crowd)
{
    size_t count;
    PXMI_TRY(pxmi_get_count(in, SERVICE, &count));
    for (size_t n = 0; n < count; n++)
        PXMI_TRY(read_service(in, crowd));
    PXMI_TRY(pxmi_get_count(in, VEHICLE, &count));
    for (size_t n = 0; n < count; n++)
        PXMI_TRY(read_vehicle(in, crowd));
    for (uint32_t p = 1; p <= crowd->ground.place_count; p++) {
        uint32_t capacity = 0;
        PXMI_GET(in, &capacity, 1, "1u");
        if (capacity)
            PXMI_TRY(pxm_crowd_set_place_capacity(crowd, p, capacity));
    }
    return PXM_OK;
}

pxm_status pxmi_check_turn(pxm_crowd *crowd, const pxmi_walker *walker)
{
    PXMI_SOUND(walker->target <= crowd->ground.place_count &&
               walker->vacated <= crowd->ground.place_count && walker->phase <= PXMI_PASSING &&
               walker->is_standing <= 1 && walker->lane_thinks_at >= 0 &&
               isfinite(walker->joined_at + walker->turn_seconds + walker->earlier_delay));
    const uint32_t place = walker->route ? pxmi_leg_of(crowd, walker)->place : 0;
    const pxmi_service *service = place ? pxmi_service_at(crowd, place) : NULL;
    const pxmi_vehicle *vehicle = place ? pxmi_vehicle_at(crowd, place) : NULL;
    const bool has_begun = walker->phase != PXMI_APPROACHING;
    PXMI_SOUND(!has_begun || (place && walker->activity != PXM_ACTIVITY_DELAYED &&
                              walker->activity != PXM_ACTIVITY_STEERED));
    PXMI_SOUND(!vehicle || !has_begun || walker->desk < vehicle->door_count);
    PXMI_SOUND(walker->lane
                   ? service && walker->lane - 1 - service->first_lane < service->lane_count
                   : !service || !has_begun);
    PXMI_SOUND(service || vehicle || !walker->target);
    if (walker->lane && walker->phase >= PXMI_HAS_TURN) {
        const pxmi_lane *lane = &crowd->lanes[walker->lane - 1];
        PXMI_SOUND(walker->desk - lane->first_desk < lane->desk_count);
    }
    /* It may have taken room in a place whose capacity was lifted since. */
    crowd->has_capacities |= walker->vacated || (has_begun && !service && !vehicle);
    return PXM_OK;
}
