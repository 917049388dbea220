/* Setting up a meter, and reading it. */
#include "tracks/internal.h"

/* By pxm_fruin_scale. Fruin gave them in whole square feet. */
static const double LEAST_SPACE[][PXMI_LEVELS - 1] = {
    {3.25, 2.32, 1.39, 0.93, 0.46}, {1.86, 1.39, 0.93, 0.65, 0.37}, {1.21, 0.93, 0.65, 0.28, 0.19}};
static const uint64_t GONE_PERCENT[] = {50, 95, 100};

void pxm_meter_options_init(pxm_meter_options *options, size_t size)
{
    const pxm_meter_options defaults = {.contact_distance = 1.5, .rating_seconds = 1};
    pxmi_struct_export(options, size, &defaults, sizeof defaults);
}

void pxm_meter_info_init(pxm_meter_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_meter_info){0}, sizeof *info);
}

void pxm_line_reading_init(pxm_line_reading *reading, size_t size)
{
    pxmi_struct_export(reading, size, &(pxm_line_reading){0}, sizeof *reading);
}

void pxm_area_reading_init(pxm_area_reading *reading, size_t size)
{
    pxmi_struct_export(reading, size, &(pxm_area_reading){0}, sizeof *reading);
}

uint32_t pxmi_level_of(uint32_t scale, double space)
{
    uint32_t level = 0;
    while (level < PXMI_LEVELS - 1 && space < LEAST_SPACE[scale][level])
        level++;
    return level;
}

pxm_status pxm_meter_create(const pxm_host *host, const pxm_meter_options *options,
                            pxm_meter **meter)
{
    PXMI_NOT_NULL(meter);
    pxm_meter_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_meter_options, ours, options));
    PXMI_RESERVED(ours.reserved);
    PXMI_RANGE("contact_distance", ours.contact_distance, 0.1, 10);
    PXMI_RANGE("rating_seconds", ours.rating_seconds, 0.01, 3600);
    pxm_meter *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    made->options = ours;
    made->last_seconds = made->rated_turn = -INFINITY;
    *meter = made;
    return PXM_OK;
}

void pxm_meter_destroy(pxm_meter *meter)
{
    if (!meter || !pxmi_handle_release(&meter->handle))
        return;
    for (uint32_t p = 0; p < meter->plan_count; p++)
        pxm_plan_destroy(meter->plans[p].plan);
    for (uint32_t a = 0; a < meter->area_count; a++)
        pxm_plan_destroy(meter->areas[a].plan);
    pxmi_handle_free(&meter->handle);
}

static pxm_status check_unused(const pxm_meter *meter)
{
    PXMI_NOT_NULL(meter);
    PXMI_REQUIRE(!meter->has_begun, "the meter has begun to observe; set it up before that");
    return PXM_OK;
}

static pxmi_storey storey_of(double floor)
{
    return (pxmi_storey){pxmi_floor_key(floor), isnan(floor)};
}

const pxmi_metered_plan *pxmi_plan_on(const pxm_meter *meter, uint64_t floor)
{
    for (uint32_t p = 0; p < meter->plan_count; p++)
        if (pxmi_is_on_storey(meter->plans[p].floor, floor))
            return &meter->plans[p];
    return NULL;
}

pxm_status pxmi_meter_offer_plan(pxm_meter *meter, double floor, pxm_plan *plan)
{
    if (pxmi_plan_on(meter, pxmi_floor_key(floor)))
        return PXM_OK;
    PXMI_LIMIT("the number of plans", meter->plan_count + 1.0, PXM_MAX_CROWD_FLOORS);
    PXMI_RESERVE(&meter->handle.heap, meter->plans, (size_t)meter->plan_count + 1);
    pxmi_metered_plan made = {storey_of(floor), .plan = plan};
    PXMI_TRY(pxmi_index_walls(&made.index, &meter->handle.heap, plan->walls, plan->wall_count,
                              plan->box, pxmi_meter_reach(meter)));
    pxmi_handle_retain(&plan->handle);
    meter->plans[meter->plan_count++] = made;
    return PXM_OK;
}

pxm_status pxm_meter_add_plan(pxm_meter *meter, double floor, pxm_plan *plan)
{
    PXMI_TRY(check_unused(meter));
    PXMI_NOT_NULL(plan);
    PXMI_REQUIRE(!pxmi_plan_on(meter, pxmi_floor_key(floor)), "that floor has a plan already");
    return pxmi_meter_offer_plan(meter, floor, plan);
}

pxm_status pxm_meter_add_line(pxm_meter *meter, double floor, const pxm_point line[2],
                              uint32_t *number)
{
    PXMI_TRY(check_unused(meter));
    PXMI_NOT_NULL(line);
    PXMI_TRY(pxmi_check_point("the line's start", line[0]));
    PXMI_TRY(pxmi_check_point("the line's end", line[1]));
    PXMI_REQUIRE(pxmi_distance(line[0], line[1]) > 0, "the line's two ends are one point");
    PXMI_LIMIT("the number of lines", meter->line_count + 1.0, PXM_MAX_METER_PARTS);
    PXMI_RESERVE(&meter->handle.heap, meter->lines, (size_t)meter->line_count + 1);
    if (number)
        *number = meter->line_count;
    meter->lines[meter->line_count++] =
        (pxmi_metered_line){storey_of(floor), .segment = {line[0], line[1]}};
    return PXM_OK;
}

pxm_status pxm_meter_add_area(pxm_meter *meter, double floor, pxm_plan *area, uint32_t scale,
                              uint32_t *number)
{
    PXMI_TRY(check_unused(meter));
    PXMI_NOT_NULL(area);
    PXMI_RANGE("scale", scale, PXM_FRUIN_WALKWAY, PXM_FRUIN_QUEUE);
    PXMI_LIMIT("the number of areas", meter->area_count + 1.0, PXM_MAX_METER_PARTS);
    PXMI_RESERVE(&meter->handle.heap, meter->areas, (size_t)meter->area_count + 1);
    if (number)
        *number = meter->area_count;
    pxmi_handle_retain(&area->handle);
    meter->areas[meter->area_count++] =
        (pxmi_metered_area){storey_of(floor), area, scale, .size = pxmi_plan_area(area)};
    return PXM_OK;
}

static double ratio(double sum, double count)
{
    return count > 0 ? sum / count : NAN;
}

static pxm_status get_info(const pxm_meter *meter, pxmi_heap *scratch, pxm_meter_info *info)
{
    pxm_meter_info ours = {.people = meter->person_count, .longest_contact_seconds = NAN};
    pxmi_keyed *gone;
    PXMI_NEW(scratch, gone, 2 * (size_t)meter->person_count);
    uint32_t count = 0;
    for (uint32_t p = 0; p < meter->person_count; p++) {
        const pxmi_metered_person *person = &meter->people[p];
        ours.contact_seconds += person->reading.contact_seconds;
        ours.longest_contact_seconds =
            fmax(ours.longest_contact_seconds, person->reading.contact_seconds);
        if (person->roll != meter->roll)
            gone[count++] = (pxmi_keyed){pxmi_bits_of(person->gone_at - meter->first_seen), p};
    }
    ours.contact_seconds = ratio(ours.contact_seconds, meter->person_count);
    pxmi_sort(gone, gone + count, count);
    double *const left_seconds[] = {&ours.left_50_seconds, &ours.left_95_seconds,
                                    &ours.left_100_seconds};
    for (size_t i = 0; i < PXMI_COUNT(GONE_PERCENT); i++) {
        const uint64_t needed = (GONE_PERCENT[i] * meter->person_count + 99) / 100;
        *left_seconds[i] =
            needed > 0 && needed <= count ? meter->people[gone[needed - 1].item].gone_at : NAN;
    }
    memcpy(ours.walkway_seconds, meter->level_seconds[PXM_FRUIN_WALKWAY],
           sizeof ours.walkway_seconds);
    memcpy(ours.stairs_seconds, meter->level_seconds[PXM_FRUIN_STAIRS], sizeof ours.stairs_seconds);
    memcpy(ours.queue_seconds, meter->level_seconds[PXM_FRUIN_QUEUE], sizeof ours.queue_seconds);
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_meter_info");
}

pxm_status pxm_meter_get_info(const pxm_meter *meter, pxm_meter_info *info)
{
    PXMI_NOT_NULL(meter);
    pxmi_heap scratch = pxmi_heap_like(&meter->handle.heap);
    PXMI_FINISH(&scratch, get_info(meter, &scratch, info));
}

pxm_status pxm_meter_get_people(const pxm_meter *meter, pxm_person_reading *people, size_t capacity)
{
    PXMI_NOT_NULL(meter);
    PXMI_OUTPUT(people, capacity, meter->person_count);
    for (uint32_t p = 0; p < meter->person_count; p++)
        people[p] = meter->people[p].reading;
    return PXM_OK;
}

pxm_status pxm_meter_get_line(const pxm_meter *meter, uint32_t number, pxm_line_reading *reading)
{
    PXMI_NOT_NULL(meter);
    PXMI_REQUIRE(number < meter->line_count, "line is %u, but there are %u, numbered from 0",
                 number, meter->line_count);
    const pxmi_metered_line *line = &meter->lines[number];
    const double count = (double)(line->crossings[0] + line->crossings[1]);
    const pxm_line_reading ours = {
        .people = line->people,
        .rightward = line->crossings[0],
        .leftward = line->crossings[1],
        .flow = count > 1 ? ratio(count - 1, line->last_seconds - line->first_seconds) : NAN,
        .peak_flow = fmin(line->peak, count) / PXMI_PEAK_SECONDS};
    return pxmi_struct_return(reading, &ours, sizeof ours, "pxm_line_reading");
}

pxm_status pxm_meter_get_area(const pxm_meter *meter, uint32_t number, pxm_area_reading *reading)
{
    PXMI_NOT_NULL(meter);
    PXMI_REQUIRE(number < meter->area_count, "area is %u, but there are %u, numbered from 0",
                 number, meter->area_count);
    const pxmi_metered_area *area = &meter->areas[number];
    const double span = meter->last_seen - meter->first_seen;
    pxm_area_reading ours = {.people = area->people,
                             .passes = area->passes,
                             .square_metres = area->size,
                             .density = ratio(area->person_seconds, span * area->size),
                             .peak_density = area->peak / area->size,
                             .speed = ratio(area->metres, area->timed_seconds),
                             .passing_seconds = ratio(area->passing_seconds, (double)area->passes)};
    /* Tracks have no frames in which there is nobody, so level A is whatever is left. */
    ours.level_seconds[0] = span;
    for (int level = 1; level < PXMI_LEVELS; level++) {
        ours.level_seconds[level] = area->level_seconds[level];
        ours.level_seconds[0] = fmax(ours.level_seconds[0] - area->level_seconds[level], 0);
    }
    return pxmi_struct_return(reading, &ours, sizeof ours, "pxm_area_reading");
}
