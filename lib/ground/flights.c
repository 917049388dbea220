/* Adds stairs, ramps and escalators, and cuts them out of the floors that they join. */
#include "ground/internal.h"

static const double LEAST_WIDTH = 0.3, LEAST_RUN = 0.25, STEEPEST = 1.5;
/* A strip this deep is added to the floor before each mouth, which closes small gaps. */
static const double APRON = 0.05;
/* A flight needs this many metres of floor before it that no other flight takes. */
static const double FREE_DEPTH = 0.2;

typedef struct {
    pxm_point corners[4];
} quad;

typedef struct {
    pxmi_heap *heap;
    pxm_point *points;
    pxm_ring *rings;
    size_t point_count, ring_count;
} outline;

void pxm_stairs_init(pxm_stairs *stairs, size_t size)
{
    const pxm_stairs defaults = {.kind = PXM_FLOOR_STAIRS};
    pxmi_struct_export(stairs, size, &defaults, sizeof defaults);
}

static quad outline_of(const pxmi_flight *flight)
{
    return (quad){{flight->ends[0].line.from, flight->ends[0].line.to, flight->ends[1].line.from,
                   flight->ends[1].line.to}};
}

static pxm_point before(const pxmi_mouth *mouth, double along, double depth)
{
    return pxmi_plus(pxmi_between(mouth->line.from, mouth->line.to, along),
                     pxmi_scaled(pxmi_left_of(pxmi_direction_of(mouth->line)), depth));
}

static pxm_status add_ring(outline *all, const pxm_point *corners, pxm_ring ring)
{
    PXMI_RESERVE(all->heap, all->points, all->point_count + ring.point_count);
    PXMI_RESERVE(all->heap, all->rings, all->ring_count + 1);
    memcpy(all->points + all->point_count, corners, ring.point_count * sizeof *corners);
    all->point_count += ring.point_count;
    all->rings[all->ring_count++] = ring;
    return PXM_OK;
}

static pxmi_box box_round(const pxm_point *corners, size_t count)
{
    pxmi_box box = PXMI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = pxmi_box_with(box, corners[i]);
    return box;
}

/* The flight that is being added is `ground->floors[ground->floor_count]`. */
static pxm_status add_polygon(outline *all, const pxmi_ground *ground, uint32_t floor,
                              const pxm_point *corners, uint32_t count)
{
    PXMI_TRY(add_ring(all, corners, (pxm_ring){count, 0}));
    const pxmi_box box = box_round(corners, count);
    for (uint32_t f = 0; f <= ground->floor_count; f++) {
        const pxmi_flight *flight = &ground->floors[f].flight;
        const quad hole = outline_of(flight);
        if (pxmi_is_flight(&ground->floors[f]) &&
            (flight->ends[0].floor == floor || flight->ends[1].floor == floor) &&
            pxmi_boxes_meet(box, box_round(hole.corners, 4)))
            PXMI_TRY(add_ring(all, hole.corners, (pxm_ring){4, 1}));
    }
    return PXM_OK;
}

/* Only where it is needed, so that the plan stays as it was drawn. */
static bool needs_apron(const pxm_plan *plan, const pxmi_mouth *mouth)
{
    for (int k = 1; k < 16; k++)
        if (!pxmi_plan_inside(plan, before(mouth, k / 16.0, 1e-7)))
            return true;
    return false;
}

static pxm_status cut_floor(const pxmi_ground *ground, pxmi_heap *scratch, uint32_t floor,
                            pxm_plan **cut)
{
    const pxm_plan *given = ground->floors[floor].given;
    outline all = {.heap = scratch};
    const pxm_point *corners = given->points;
    for (const pxm_ring *ring = given->rings; ring < given->rings + given->ring_count; ring++) {
        PXMI_TRY(ring->is_hole ? add_ring(&all, corners, *ring)
                               : add_polygon(&all, ground, floor, corners, ring->point_count));
        corners += ring->point_count;
    }
    for (uint32_t f = 0; f <= ground->floor_count; f++)
        for (int end = 0; end < 2 && pxmi_is_flight(&ground->floors[f]); end++) {
            const pxmi_mouth *mouth = &ground->floors[f].flight.ends[end];
            if (mouth->floor != floor || !needs_apron(given, mouth))
                continue;
            const quad apron = {{mouth->line.from, mouth->line.to, before(mouth, 1, APRON),
                                 before(mouth, 0, APRON)}};
            PXMI_TRY(add_polygon(&all, ground, floor, apron.corners, 4));
        }
    return pxmi_make_plan(&scratch->host, all.points, all.point_count, all.rings, all.ring_count,
                          true, cut);
}

static bool has_floor_before(const pxm_plan *plan, const pxmi_mouth *mouth)
{
    for (int k = 1; k < 16; k++)
        if (pxmi_plan_inside(plan, before(mouth, k / 16.0, 0.999 * APRON)) &&
            pxmi_plan_inside(plan, before(mouth, k / 16.0, FREE_DEPTH)))
            return true;
    return false;
}

static pxm_status check_mouths(const pxmi_ground *ground, uint32_t number, const pxm_plan *cut)
{
    const pxmi_floor *floor = &ground->floors[number];
    for (uint32_t m = 0; m < floor->mouth_count; m++)
        PXMI_ENSURE(has_floor_before(cut, &floor->mouths[m]), PXM_ERROR_BLOCKED,
                    "it covers the end of '%s' on '%s'",
                    ground->floors[floor->mouths[m].flight].name, floor->name);
    for (int end = 0; end < 2; end++) {
        const pxmi_mouth *mouth = &ground->floors[ground->floor_count].flight.ends[end];
        const pxm_point middle = pxmi_middle_of(mouth->line);
        if (mouth->floor != number)
            continue;
        PXMI_ENSURE(has_floor_before(floor->given, mouth), PXM_ERROR_BLOCKED,
                    "its end at (%.12g, %.12g) has no floor of '%s' before it; the line must lie "
                    "on that floor or its edge, with %g m of it on the side away from the flight",
                    middle.x, middle.y, floor->name, FREE_DEPTH);
        bool is_free = has_floor_before(cut, mouth);
        for (uint32_t m = 0; m < floor->mouth_count; m++)
            is_free &= pxmi_distance_to(floor->mouths[m].line, middle) > APRON &&
                       pxmi_distance_to(mouth->line, pxmi_middle_of(floor->mouths[m].line)) > APRON;
        PXMI_ENSURE(is_free, PXM_ERROR_BLOCKED,
                    "its end at (%.12g, %.12g) runs into another flight on '%s'", middle.x,
                    middle.y, floor->name);
    }
    return PXM_OK;
}

static pxm_status lay_out(const pxmi_ground *ground, pxmi_flight *flight)
{
    const pxm_stairs *given = &flight->given;
    const pxm_point *lines[] = {given->from_line, given->to_line};
    const uint32_t floors[] = {given->from_floor, given->to_floor};
    const bool is_one_way = given->is_one_way || given->kind == PXM_FLOOR_ESCALATOR;
    const uint8_t users = PXMI_ON_FOOT | (given->kind == PXM_FLOOR_RAMP ? PXMI_STEP_FREE : 0);
    for (int end = 0; end < 2; end++) {
        const char *name = end ? "to_line" : "from_line";
        pxmi_segment line = {lines[end][0], lines[end][1]};
        PXMI_TRY(pxmi_check_floor(ground, end ? "to_floor" : "from_floor", floors[end], true));
        PXMI_TRY(pxmi_check_point(name, line.from));
        PXMI_TRY(pxmi_check_point(name, line.to));
        PXMI_RANGE(end ? "the length of to_line" : "the length of from_line",
                   pxmi_distance(line.from, line.to), LEAST_WIDTH, 1000);
        if (pxmi_turn(line, lines[1 - end][0]) > 0)
            line = (pxmi_segment){line.to, line.from};
        flight->ends[end] =
            (pxmi_mouth){line, floors[end], ground->floor_count, end && is_one_way ? 0 : users};
    }
    for (int end = 0; end < 2; end++)
        for (int k = 0; k < 2; k++) {
            const pxmi_segment line = flight->ends[end].line;
            PXMI_REQUIRE(-pxmi_turn(line, lines[1 - end][k]) >=
                             LEAST_RUN * pxmi_distance(line.from, line.to) - 1e-9,
                         "its two lines must face each other, at least %g m apart in plan; for a "
                         "turn, use two flights and a landing",
                         LEAST_RUN);
        }
    const pxmi_segment axis = {pxmi_middle_of(flight->ends[0].line),
                               pxmi_middle_of(flight->ends[1].line)};
    flight->axis = pxmi_direction_of(axis);
    flight->run = pxmi_distance(axis.from, axis.to);
    flight->rise = ground->floors[floors[1]].elevation - ground->floors[floors[0]].elevation;
    PXMI_RANGE("its length", flight->run, 0, 10000);
    PXMI_REQUIRE(fabs(flight->rise) <= STEEPEST * flight->run,
                 "it rises %g m over %g m, which is steeper than %g to 1", fabs(flight->rise),
                 flight->run, STEEPEST);
    PXMI_REQUIRE(flight->rise != 0 || given->kind != PXM_FLOOR_STAIRS,
                 "'%s' and '%s' have the same elevation, so stairs would lead neither up nor down",
                 ground->floors[floors[0]].name, ground->floors[floors[1]].name);
    return PXM_OK;
}

/* `plans` gets the two floors as they will be, and the flight's outline. */
static pxm_status add_flight(pxmi_ground *ground, pxmi_heap *scratch, pxmi_floor floor,
                             pxm_plan *plans[3])
{
    const pxmi_mouth *ends = floor.flight.ends;
    for (int end = 0; end < 2; end++) {
        pxmi_floor *joined = &ground->floors[ends[end].floor];
        PXMI_TRY(cut_floor(ground, scratch, ends[end].floor, &plans[end]));
        PXMI_TRY(check_mouths(ground, ends[end].floor, plans[end]));
        PXMI_RESERVE(ground->heap, joined->mouths, (size_t)joined->mouth_count + 2);
    }
    PXMI_TRY(pxm_plan_create(&scratch->host, outline_of(&floor.flight).corners, 4,
                             &(pxm_ring){4, 0}, 1, &plans[2]));
    PXMI_NEW(ground->heap, floor.mouths, 2);
    for (int end = 0; end < 2; end++) {
        pxmi_floor *joined = &ground->floors[ends[end].floor];
        pxm_plan *replaced = joined->plan;
        joined->plan = plans[end];
        plans[end] = replaced;
        joined->mouths[joined->mouth_count++] = floor.mouths[floor.mouth_count++] = ends[end];
    }
    pxmi_append_floor(ground, &floor, plans[2]);
    for (int end = 0; end < 2; end++)
        pxmi_unlay_walls(ground, ends[end].floor);
    return PXM_OK;
}

pxm_status pxmi_add_flight(pxmi_ground *ground, const char *name, const pxm_stairs *stairs)
{
    PXMI_RANGE("kind", stairs->kind, PXM_FLOOR_STAIRS, PXM_FLOOR_ESCALATOR);
    for (int i = 0; i < 2; i++)
        if (stairs->speeds[i] != 0)
            PXMI_RANGE("a speed", stairs->speeds[i], 0.05, 4);
    PXMI_RANGE("walking_share", stairs->walking_share, 0, 1);
    PXMI_REQUIRE(stairs->walking_share == 0 || stairs->kind == PXM_FLOOR_ESCALATOR,
                 "walking_share is for escalators alone");
    PXMI_FLAG("is_one_way", stairs->is_one_way);
    PXMI_RESERVED(stairs->reserved);
    pxmi_floor floor = {.kind = stairs->kind, .flight.given = *stairs};
    PXMI_TRY(lay_out(ground, &floor.flight));
    floor.elevation = ground->floors[stairs->from_floor].elevation;
    PXMI_TRY(pxmi_draft_floor(ground, name, &floor));
    ground->floors[ground->floor_count] = floor;
    pxm_plan *plans[3] = {NULL};
    pxmi_heap scratch = pxmi_heap_like(ground->heap);
    const pxm_status status = add_flight(ground, &scratch, floor, plans);
    pxmi_heap_close(&scratch);
    for (size_t i = 0; i < PXMI_COUNT(plans); i++)
        pxm_plan_destroy(plans[i]);
    return status;
}
