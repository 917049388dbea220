/* Crowds in checkpoints. The network of ways and the fields are not stored: they follow from the
 * building. */
#include "crowd/checkpoint.h"

#define OPTIONS "6u 15d 2u"
#define EVENT "4d 8u"
#define LEG "2u 2d"
#define LEG_OPTIONS "4u 1d 2u 4d"
#define SOURCE "4u 17d 2u 4d 4u"
#define MIX "2u 8d"
#define TOTALS "16d"
#define JOURNEY "8d 12b 3u"
#define ROW "7d 2u 1d 2h 1u"
#define OPTIONS_1 "6u 13d"
#define SOURCE_1 "4u 14d"
#define TOTALS_1 "14d"
#define ROW_1 "7d 2u"

_Static_assert(sizeof(pxmi_totals) == 16 * sizeof(double) &&
                   sizeof(pxmi_frame_row) == 10 * sizeof(double),
               "a stored struct has changed, so the format needs a new version");

static void write_crowd(pxmi_buffer *out, const void *handle)
{
    const pxm_crowd *crowd = handle;
    pxmi_write_plan(out, crowd->ground.floors->given);
    pxmi_write_comfort(out, crowd->comfort);
    pxmi_write_hall(out, &crowd->hall);
    PXMI_PUT(out, &crowd->options, 1, OPTIONS);
    pxmi_write_ground(out, crowd);
    pxmi_write_station(out, crowd);
    pxmi_put_count(out, crowd->route_count);
    for (uint32_t r = 0; r < crowd->route_count; r++) {
        const pxmi_route *route = &crowd->routes[r];
        PXMI_PUT_LIST(out, route->legs, route->count, LEG);
        for (uint32_t leg = 0; leg < route->count; leg++)
            PXMI_PUT(out, &route->terms[leg].given, 1, LEG_OPTIONS);
    }
    pxmi_put_count(out, crowd->source_count);
    for (uint32_t s = 0; s < crowd->source_count; s++) {
        const pxmi_source *source = &crowd->sources[s];
        PXMI_PUT(out, &source->given, 1, SOURCE);
        PXMI_PUT(out, &source->mix, 1, MIX);
        PXMI_PUT_LIST(out, source->timetable, source->arrival_count, "2d");
        PXMI_PUT(out, &source->admitted, 1, "1d");
        PXMI_PUT(out, &source->due, 1, "3d");
    }
    PXMI_PUT(out, &crowd->totals, 1, TOTALS);
    pxmi_write_walkers(out, crowd);
    PXMI_PUT_LIST(out, crowd->journeys, crowd->journey_count, JOURNEY);
    PXMI_PUT_LIST(out, crowd->rows, crowd->row_count, ROW);
    PXMI_PUT_LIST(out, crowd->events, crowd->event_count, EVENT);
    pxmi_write_crowd_rules(out, crowd);
    pxmi_write_names(out, crowd);
}

static pxm_status read_routes(pxmi_input *in, pxm_crowd *crowd)
{
    pxm_leg *legs = NULL;
    pxm_leg_options *options = NULL;
    size_t count, length;
    PXMI_TRY(pxmi_get_count(in, LEG, &count));
    for (size_t r = 0; r < count; r++) {
        PXMI_GET_LIST(in, in->scratch, legs, length, LEG);
        PXMI_RESERVE(in->scratch, options, length);
        for (size_t leg = 0; leg < length && in->version > 1; leg++)
            PXMI_GET_SIZED(in, pxm_leg_options, options[leg], LEG_OPTIONS);
        PXMI_TRY(pxmi_add_route(crowd, legs, in->version > 1 ? options : NULL, sizeof *options,
                                length, false));
    }
    return PXM_OK;
}

static pxm_status read_source(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_source source = {0};
    pxm_mix mix;
    size_t count;
    PXMI_GET_SIZED(in, pxm_source, source.given, in->version == 1 ? SOURCE_1 : SOURCE);
    PXMI_GET_SIZED(in, pxm_mix, mix, MIX);
    PXMI_TRY(pxmi_import_mix(&source.mix, &mix));
    PXMI_GET_LIST(in, &crowd->handle.heap, source.timetable, count, "2d");
    source.arrival_count = count;
    PXMI_TRY(pxmi_check_source(crowd, &source.given, source.timetable, count));
    PXMI_GET(in, &source.admitted, 1, "1d");
    PXMI_GET(in, &source.due, 1, "3d");
    PXMI_SOUND(source.due.next_arrival <= count &&
               source.admitted <= source.due.flowed + source.due.timetabled);
    PXMI_RESERVE(&crowd->handle.heap, crowd->sources, (size_t)crowd->source_count + 1);
    crowd->sources[crowd->source_count++] = source;
    return PXM_OK;
}

static pxm_status read_people(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;
    size_t count;
    PXMI_TRY(pxmi_get_count(in, SOURCE_1, &count));
    for (size_t s = 0; s < count; s++)
        PXMI_TRY(read_source(in, crowd));
    PXMI_GET(in, &crowd->totals, 1, in->version == 1 ? TOTALS_1 : TOTALS);
    PXMI_RANGE("the time", pxmi_now(crowd), 0, 2 * PXMI_MAX_SECONDS);
    PXMI_SOUND(crowd->ground.renewed_from <= crowd->totals.steps);
    PXMI_SOUND(crowd->totals.entered < INT64_MAX / 2 &&
               crowd->totals.last_progress <= pxmi_now(crowd) + 1);
    PXMI_TRY(pxmi_read_walkers(in, crowd));
    PXMI_GET_LIST(in, heap, crowd->journeys, crowd->journey_count, JOURNEY);
    for (size_t j = 0; j < crowd->journey_count; j++)
        PXMI_TRY(pxmi_check_tuple(&crowd->journeys[j].tuple));
    PXMI_GET_LIST(in, heap, crowd->rows, crowd->row_count, in->version == 1 ? ROW_1 : ROW);
    for (const pxmi_frame_row *row = crowd->rows; row < crowd->rows + crowd->row_count; row++)
        PXMI_SOUND(row->id <= crowd->totals.entered && row->frame >= 0 &&
                   row->spaces < crowd->comfort->spaces_count &&
                   row->floor < crowd->ground.floor_count &&
                   (uint64_t)row->frame < crowd->totals.steps);
    return PXM_OK;
}

static pxm_status read_empty(pxmi_input *in, pxm_plan **plan, pxm_comfort **comfort,
                             pxm_crowd **crowd)
{
    pxm_hall *hall;
    pxm_crowd_options options;
    PXMI_TRY(pxmi_read_plan(in, plan));
    PXMI_TRY(pxmi_read_comfort(in, comfort));
    PXMI_TRY(pxmi_read_hall(in, &hall));
    PXMI_GET_SIZED(in, pxm_crowd_options, options, in->version == 1 ? OPTIONS_1 : OPTIONS);
    return pxm_crowd_create(&in->scratch->host, *plan, hall, *comfort, &options, crowd);
}

static pxm_status read_crowd(pxmi_input *in, void *parent, void **made)
{
    (void)parent;
    pxm_plan *plan = NULL;
    pxm_comfort *comfort = NULL;
    pxm_crowd *crowd = NULL;
    const pxm_status status = read_empty(in, &plan, &comfort, &crowd);
    pxm_plan_destroy(plan);
    pxm_comfort_destroy(comfort);
    PXMI_TRY(status);
    *made = crowd;
    PXMI_TRY(pxmi_read_ground(in, crowd));
    if (in->version > 1)
        PXMI_TRY(pxmi_read_station(in, crowd));
    PXMI_TRY(read_routes(in, crowd));
    PXMI_TRY(read_people(in, crowd));
    if (in->version == 1)
        return PXM_OK;
    PXMI_GET_LIST(in, &crowd->handle.heap, crowd->events, crowd->event_count, EVENT);
    PXMI_TRY(pxmi_read_crowd_rules(in, crowd));
    return pxmi_read_names(in, crowd);
}

static void destroy(void *crowd)
{
    pxm_crowd_destroy(crowd);
}

static const pxmi_archiver ARCHIVER = {PXMI_HOLDS_CROWD, 2, write_crowd, read_crowd, destroy};

pxm_status pxm_crowd_save(const pxm_crowd *crowd, const char *path)
{
    PXMI_NOT_NULL(crowd);
    return pxmi_archive_save(&ARCHIVER, crowd, path);
}

pxm_status pxm_crowd_to_bytes(const pxm_crowd *crowd, void *bytes, size_t capacity, size_t *length)
{
    PXMI_NOT_NULL(crowd);
    return pxmi_archive_to_bytes(&ARCHIVER, crowd, bytes, capacity, length);
}

pxm_status pxm_crowd_load(const pxm_host *host, const char *path, pxm_crowd **crowd)
{
    return pxmi_archive_load(&ARCHIVER, host, path, NULL, (void *)crowd);
}

pxm_status pxm_crowd_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                pxm_crowd **crowd)
{
    return pxmi_archive_from_bytes(&ARCHIVER, host, bytes, length, NULL, (void *)crowd);
}
