/* Crowds in checkpoints. The lattice and the fields are not stored: they follow from the plan. */
#include "crowd/internal.h"

#define OPTIONS "6u 13d"
#define EVENT "1d 2u"
#define LEG "2u 2d"
#define SOURCE "4u 16d"
#define MIX "2u 8d"
#define TOTALS "14d"
#define WALKER "23d 2u 16d 10u"
#define JOURNEY "8d 12b 3u"
#define ROW "7d 2u"
#define SOURCE_1 "4u 14d"
#define WALKER_1 "25d 8u"

/* A walker in format 1. */
typedef struct {
    pxm_id id;
    pxm_point position, velocity, facing, way;
    double speed, distance, distances[2], rank, entered, resumes, delay;
    double impatience, sight, best, stalled;
    pxmi_mean comforts[2];
    int32_t group;
    uint32_t route, leg, source, activity, traits, is_fresh, region;
} walker_1;

_Static_assert(sizeof(pxmi_walker) == 39 * 8 + 12 * 4 && sizeof(walker_1) == 25 * 8 + 8 * 4 &&
                   sizeof(pxmi_totals) == 14 * sizeof(double),
               "a stored struct has changed, so the format needs a new version");

static void write_crowd(pxmi_buffer *out, const void *handle)
{
    const pxm_crowd *crowd = handle;
    pxmi_write_plan(out, crowd->ground.plan);
    pxmi_write_comfort(out, crowd->comfort);
    pxmi_write_hall(out, &crowd->hall);
    PXMI_PUT(out, &crowd->options, 1, OPTIONS);
    PXMI_PUT_LIST(out, crowd->ground.walls + crowd->ground.plan->wall_count,
                  crowd->ground.door_count, "4d");
    PXMI_PUT(out, crowd->ground.is_open + crowd->ground.plan->wall_count, crowd->ground.door_count,
             "1b");
    PXMI_PUT_LIST(out, crowd->events, crowd->event_count, EVENT);
    pxmi_put_count(out, crowd->ground.place_count);
    for (uint32_t p = 0; p < crowd->ground.place_count; p++) {
        const pxmi_place *place = &crowd->ground.places[p];
        const double numbers[] = {place->radius, crowd->queues[p].arrivals,
                                  crowd->queues[p].arrivals_time};
        PXMI_PUT_LIST(out, place->points, place->point_count, "2d");
        PXMI_PUT(out, numbers, 3, "1d");
    }
    pxmi_put_count(out, crowd->route_count);
    for (uint32_t r = 0; r < crowd->route_count; r++)
        PXMI_PUT_LIST(out, crowd->routes[r].legs, crowd->routes[r].count, LEG);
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
    PXMI_PUT_LIST(out, crowd->walkers, crowd->count, WALKER);
    PXMI_PUT_LIST(out, crowd->journeys, crowd->journey_count, JOURNEY);
    PXMI_PUT_LIST(out, crowd->rows, crowd->row_count, ROW);
}

static pxm_status read_doors(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_segment *lines = NULL;
    size_t count;
    uint32_t number;
    PXMI_GET_LIST(in, in->scratch, lines, count, "4d");
    for (size_t d = 0; d < count; d++) {
        uint8_t is_open = 0;
        PXMI_GET(in, &is_open, 1, "1b");
        PXMI_TRY(pxm_crowd_add_door(crowd, (pxm_point[]){lines[d].from, lines[d].to}, &number));
        PXMI_TRY(pxm_crowd_set_door(crowd, number, is_open, 0));
    }
    PXMI_GET_LIST(in, &crowd->handle.heap, crowd->events, count, EVENT);
    PXMI_LIMIT("the number of door times", count, PXM_MAX_CROWD_TIMES);
    for (const pxmi_door_event *event = crowd->events; event < crowd->events + count; event++)
        PXMI_SOUND(event->door - 1 < crowd->ground.door_count && event->is_open <= 1 &&
                   event->seconds <= PXMI_MAX_SECONDS);
    crowd->event_count = (uint32_t)count;
    return PXM_OK;
}

static pxm_status read_ways(pxmi_input *in, pxm_crowd *crowd)
{
    pxm_point *points = NULL;
    pxm_leg *legs = NULL;
    size_t count, length;
    uint32_t number;
    PXMI_TRY(pxmi_get_count(in, "6d", &count));
    for (size_t p = 0; p < count; p++) {
        double numbers[3] = {0};
        PXMI_GET_LIST(in, in->scratch, points, length, "2d");
        PXMI_GET(in, numbers, 3, "1d");
        PXMI_TRY(pxm_crowd_add_place(crowd, points, length, numbers[0], &number));
        PXMI_RANGE("a place's arrivals", numbers[1], 0, 1e15);
        PXMI_RANGE("the time of a place's last arrival", numbers[2], 0, 2 * PXMI_MAX_SECONDS);
        crowd->queues[p].arrivals = numbers[1];
        crowd->queues[p].arrivals_time = numbers[2];
    }
    PXMI_TRY(pxmi_get_count(in, LEG, &count));
    for (size_t r = 0; r < count; r++) {
        PXMI_GET_LIST(in, in->scratch, legs, length, LEG);
        PXMI_TRY(pxm_crowd_add_route(crowd, legs, length, &number));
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

static pxmi_walker from_format_1(const pxm_crowd *crowd, const walker_1 *old)
{
    const bool waits = old->activity == PXM_ACTIVITY_WAITING && old->route;
    return (pxmi_walker){.id = old->id,
                         .person = {.position = old->position,
                                    .velocity = old->velocity,
                                    .facing = old->facing,
                                    .way = old->way,
                                    .distance = old->distance,
                                    .reserve = pxmi_draw_reserve(crowd, old->id),
                                    .impatience = old->impatience,
                                    .sight = old->sight},
                         .speed = old->speed,
                         .distances = {old->distances[0], old->distances[1]},
                         .rank = old->rank,
                         .given_firmness = PXM_FIRMNESS_BY_MOOD,
                         .entered = old->entered,
                         .resumes = old->resumes,
                         .delay = old->delay,
                         .best = old->best,
                         .stalled = old->stalled,
                         .comforts = {old->comforts[0], old->comforts[1]},
                         .group = old->group,
                         .route = old->route,
                         .leg = old->leg,
                         .source = old->source,
                         .activity = old->activity,
                         .traits = old->traits,
                         .freshness = old->is_fresh ? PXMI_SETS_OFF : 0,
                         .region = old->region,
                         .settling = waits ? PXMI_LOOKING : PXMI_SETTLED};
}

static pxm_status read_walkers(pxmi_input *in, pxm_crowd *crowd, size_t *count)
{
    if (in->version > 1) {
        PXMI_GET_LIST(in, &crowd->handle.heap, crowd->walkers, *count, WALKER);
        return PXM_OK;
    }
    walker_1 *old = NULL;
    PXMI_GET_LIST(in, in->scratch, old, *count, WALKER_1);
    PXMI_RESERVE(&crowd->handle.heap, crowd->walkers, *count);
    for (size_t i = 0; i < *count; i++)
        crowd->walkers[i] = from_format_1(crowd, &old[i]);
    return PXM_OK;
}

/* Checks what format 2 added, and works out again what follows from the rest. */
static pxm_status restore_manner(pxm_crowd *crowd, pxmi_walker *walker)
{
    const pxmi_pedestrian *person = &walker->person;
    PXMI_TRY(pxmi_check_firmness(walker->given_firmness));
    PXMI_TRY(pxmi_check_radius(person->radius));
    PXMI_RANGE("a reserve", person->reserve, 0.1, 2);
    PXMI_RANGE("queueing", person->queueing, 0, 1.01);
    PXMI_RANGE("being followed", person->followed, 0, 1.01);
    PXMI_RANGE("being cornered", person->cornered, 0, 100);
    PXMI_RANGE("right of way", person->right_of_way, 0, 100);
    PXMI_RANGE("pressure", person->pressure, 0, 1.01);
    PXMI_RANGE("the length of a retreat", pxmi_length(person->retreat), 0, 1.01);
    PXMI_TRY(pxmi_check_point("a spot", walker->spot));
    PXMI_SOUND(person->yielding <= PXMI_RETREATS && walker->freshness <= PXMI_SETS_OFF &&
               walker->settling <= (walker->route ? PXMI_STROLLING_TO_SEE : PXMI_SETTLED));
    pxmi_settle_firmness(walker);
    walker->berth = pxmi_berth_for(crowd, person->radius);
    return pxmi_prepare_berth(crowd, walker->berth);
}

static pxm_status check_walker(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    const bool heads_somewhere =
        walker->activity == PXM_ACTIVITY_WALKING || walker->activity == PXM_ACTIVITY_SHUT_IN;
    PXMI_SOUND(walker->id > (walker > crowd->walkers ? walker[-1].id : 0) &&
               walker->id <= crowd->totals.entered);
    PXMI_TRY(pxmi_check_route_number(crowd, walker->route));
    PXMI_SOUND(walker->route ? walker->leg < crowd->routes[walker->route - 1].count
                             : !heads_somewhere);
    PXMI_SOUND(walker->activity <= PXM_ACTIVITY_STEERED && walker->source <= crowd->source_count);
    PXMI_SOUND(pxmi_boxes_meet(pxmi_box_grown(crowd->ground.plan->box, 1),
                               (pxmi_box){walker->person.position, walker->person.position}));
    PXMI_TRY(pxmi_check_traits(walker->traits));
    PXMI_RANGE("a velocity", pxmi_length(walker->person.velocity), 0, 1.01 * PXMI_TOP_SPEED);
    PXMI_RANGE("a wanted velocity", pxmi_length(walker->person.way), 0, PXMI_TOP_SPEED);
    PXMI_RANGE("the length of a heading", pxmi_length(walker->person.facing), 0.99, 1.01);
    PXMI_RANGE("speed", walker->speed, 0.01, PXMI_TOP_SPEED);
    const double distances[] = {walker->person.distance, walker->distances[0],
                                walker->distances[1]};
    for (size_t i = 0; i < PXMI_COUNT(distances); i++)
        PXMI_RANGE("a distance", distances[i], 0.05, 1.01 * PXMI_TOP_DISTANCE);
    PXMI_RANGE("sight", walker->person.sight, 0, 100);
    PXMI_RANGE("impatience", walker->person.impatience, 0, 100);
    PXMI_SOUND(walker->rank < 1 && walker->resumes >= 0 && walker->best >= 0 &&
               isfinite(walker->entered + walker->delay + walker->stalled));
    return PXM_OK;
}

static pxm_status read_people(pxmi_input *in, pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;
    size_t count;
    PXMI_TRY(pxmi_get_count(in, SOURCE_1, &count));
    for (size_t s = 0; s < count; s++)
        PXMI_TRY(read_source(in, crowd));
    PXMI_GET(in, &crowd->totals, 1, TOTALS);
    PXMI_RANGE("the time", pxmi_now(crowd), 0, 2 * PXMI_MAX_SECONDS);
    PXMI_SOUND(crowd->totals.entered < INT64_MAX / 2 &&
               crowd->totals.last_progress <= pxmi_now(crowd) + 1);
    PXMI_TRY(read_walkers(in, crowd, &count));
    PXMI_LIMIT("the number of walkers", count, PXM_MAX_WALKERS);
    for (; crowd->count < count; crowd->count++) {
        PXMI_TRY(check_walker(crowd, &crowd->walkers[crowd->count]));
        PXMI_TRY(restore_manner(crowd, &crowd->walkers[crowd->count]));
    }
    PXMI_GET_LIST(in, heap, crowd->journeys, crowd->journey_count, JOURNEY);
    for (size_t j = 0; j < crowd->journey_count; j++)
        PXMI_TRY(pxmi_check_tuple(&crowd->journeys[j].tuple));
    PXMI_GET_LIST(in, heap, crowd->rows, crowd->row_count, ROW);
    for (const pxmi_frame_row *row = crowd->rows; row < crowd->rows + crowd->row_count; row++)
        PXMI_SOUND(row->id <= crowd->totals.entered && row->frame >= 0 &&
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
    PXMI_GET_SIZED(in, pxm_crowd_options, options, OPTIONS);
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
    PXMI_TRY(read_doors(in, crowd));
    PXMI_TRY(read_ways(in, crowd));
    return read_people(in, crowd);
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
