/* A crowd's building in a checkpoint. It is read by adding each part again, which checks it. */
#include "crowd/checkpoint.h"

#define STAIRS "4u 11d 2u"
#define LIFT "2u 4d"
#define CAR "1d 4u"
#define ZONE "2u 4d"

static void write_floor(pxmi_buffer *out, const pxmi_floor *floor, bool is_first)
{
    PXMI_PUT(out, &floor->kind, 1, "1u");
    PXMI_PUT_LIST(out, floor->name, strlen(floor->name) + 1, "1b");
    if (pxmi_is_flight(floor)) {
        PXMI_PUT(out, &floor->flight.given, 1, STAIRS);
    } else if (floor->kind == PXM_FLOOR_LIFT) {
        PXMI_PUT(out, &floor->shaft.given, 1, LIFT);
        PXMI_PUT_LIST(out, floor->shaft.stops, floor->shaft.stop_count, "1u");
    } else {
        PXMI_PUT(out, &floor->elevation, 1, "1d");
        if (!is_first)
            pxmi_write_plan(out, floor->given);
    }
}

void pxmi_write_ground(pxmi_buffer *out, const pxm_crowd *crowd)
{
    const pxmi_ground *ground = &crowd->ground;
    pxmi_put_count(out, ground->floor_count);
    for (uint32_t f = 0; f < ground->floor_count; f++)
        write_floor(out, &ground->floors[f], f == 0);
    PXMI_PUT(out, crowd->cars, crowd->car_count, CAR);
    pxmi_put_count(out, ground->zone_count);
    for (uint32_t z = 0; z < ground->zone_count; z++) {
        PXMI_PUT(out, &ground->zones[z].given, 1, ZONE);
        pxmi_write_plan(out, ground->zones[z].area);
    }
    pxmi_write_bars(out, crowd);
    pxmi_put_count(out, ground->place_count);
    for (uint32_t p = 0; p < ground->place_count; p++) {
        const pxmi_place *place = &ground->places[p];
        const double numbers[] = {place->radius, crowd->queues[p].arrivals,
                                  crowd->queues[p].arrivals_time};
        PXMI_PUT_LIST(out, place->points, place->point_count, "2d");
        PXMI_PUT(out, numbers, 3, "1d");
        PXMI_PUT(out, &place->floor, 1, "1u");
    }
}

static pxm_status read_level(pxmi_input *in, pxm_crowd *crowd, const char *name, bool is_first)
{
    double elevation = 0;
    PXMI_GET(in, &elevation, 1, "1d");
    if (is_first)
        return pxm_crowd_set_base_floor(crowd, name, elevation);
    pxm_plan *plan;
    PXMI_TRY(pxmi_read_plan(in, &plan));
    const pxm_status status = pxm_crowd_add_floor(crowd, name, elevation, plan, NULL);
    pxm_plan_destroy(plan);
    return status;
}

static pxm_status read_floor(pxmi_input *in, pxm_crowd *crowd, bool is_first)
{
    uint32_t kind = 0, *stops = NULL;
    char *name = NULL;
    size_t count;
    PXMI_GET(in, &kind, 1, "1u");
    PXMI_GET_LIST(in, in->scratch, name, count, "1b");
    PXMI_SOUND(count > 0 && name[count - 1] == '\0' && (!is_first || kind == PXM_FLOOR_LEVEL));
    if (kind == PXM_FLOOR_LEVEL)
        return read_level(in, crowd, name, is_first);
    if (kind != PXM_FLOOR_LIFT) {
        pxm_stairs stairs;
        PXMI_GET_SIZED(in, pxm_stairs, stairs, STAIRS);
        return pxm_crowd_add_stairs(crowd, name, &stairs, NULL);
    }
    pxm_lift lift;
    PXMI_GET_SIZED(in, pxm_lift, lift, LIFT);
    PXMI_GET_LIST(in, in->scratch, stops, count, "1u");
    return pxm_crowd_add_lift(crowd, name, &lift, stops, count, NULL);
}

static pxm_status read_building(pxmi_input *in, pxm_crowd *crowd)
{
    size_t count;
    PXMI_TRY(pxmi_get_count(in, "1u 2d", &count));
    for (size_t f = 0; f < count; f++)
        PXMI_TRY(read_floor(in, crowd, f == 0));
    for (uint32_t c = 0; c < crowd->car_count; c++) {
        pxmi_car car = {0};
        PXMI_GET(in, &car, 1, CAR);
        const uint32_t stops = crowd->ground.floors[crowd->cars[c].floor].shaft.stop_count;
        PXMI_SOUND(car.floor == crowd->cars[c].floor && car.stop < stops && isfinite(car.until) &&
                   car.phase <= PXMI_MOVING && (car.direction == 1 || car.direction == -1));
        PXMI_SOUND(car.phase != PXMI_MOVING || car.stop + (uint32_t)car.direction < stops);
        crowd->cars[c] = car;
    }
    PXMI_TRY(pxmi_get_count(in, ZONE, &count));
    for (size_t z = 0; z < count; z++) {
        pxm_zone zone;
        pxm_plan *area;
        PXMI_GET_SIZED(in, pxm_zone, zone, ZONE);
        PXMI_TRY(pxmi_read_plan(in, &area));
        const pxm_status status = pxm_crowd_add_zone(crowd, area, &zone);
        pxm_plan_destroy(area);
        PXMI_TRY(status);
    }
    return PXM_OK;
}

pxm_status pxmi_read_ground(pxmi_input *in, pxm_crowd *crowd)
{
    if (in->version > 1)
        PXMI_TRY(read_building(in, crowd));
    PXMI_TRY(pxmi_read_bars(in, crowd));
    pxm_point *points = NULL;
    size_t count, length;
    PXMI_TRY(pxmi_get_count(in, "6d", &count));
    for (size_t p = 0; p < count; p++) {
        double numbers[3] = {0};
        uint32_t floor = 0;
        PXMI_GET_LIST(in, in->scratch, points, length, "2d");
        PXMI_GET(in, numbers, 3, "1d");
        if (in->version > 1)
            PXMI_GET(in, &floor, 1, "1u");
        PXMI_TRY(pxm_crowd_add_place_on(crowd, floor, points, length, numbers[0], NULL));
        PXMI_RANGE("a place's arrivals", numbers[1], 0, 1e15);
        PXMI_RANGE("the time of a place's last arrival", numbers[2], 0, 2 * PXMI_MAX_SECONDS);
        crowd->queues[p].arrivals = numbers[1];
        crowd->queues[p].arrivals_time = numbers[2];
    }
    return PXM_OK;
}
