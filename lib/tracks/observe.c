/* Adds one moment to a meter's sums. */
#include "tracks/internal.h"

/* A crossing that is taken back within this many seconds is a sway, and no crossing. */
static const double SWAYING_SECONDS = 2;
/* Speed and slope are taken over at least this many seconds, and the slope over so many metres. */
static const double TIMING_SECONDS = 0.39, SLOPING_METRES = 0.05;
/* The least rise of stairs for each metre. */
static const double STAIR_SLOPE = 1.0 / 3;
static const double MOST_SECONDS = 1e15;
/* An area is tried at so many points a side for the share of it that is walls. */
enum {
    PROBES = 200
};

static uint32_t *entry_for(const pxm_meter *meter, int64_t id)
{
    uint32_t at = pxmi_below(pxmi_mix((uint64_t)id), meter->table_size);
    while (meter->table[at] && meter->people[meter->table[at] - 1].reading.id != id)
        at = at + 1 == meter->table_size ? 0 : at + 1;
    return &meter->table[at];
}

static pxm_status reserve_people(pxm_meter *meter, uint32_t more)
{
    pxmi_heap *heap = &meter->handle.heap;
    const size_t most = (size_t)meter->person_count + more;
    PXMI_LIMIT("the number of people", most, PXM_MAX_SAMPLES);
    PXMI_RESERVE(heap, meter->people, most);
    PXMI_RESERVE(heap, meter->marks, most * (meter->line_count + meter->area_count));
    if (2 * most < meter->table_size)
        return PXM_OK;
    uint32_t *table;
    PXMI_NEW(heap, table, 4 * most + 64);
    pxmi_free(heap, meter->table);
    meter->table = table;
    meter->table_size = (uint32_t)(4 * most + 64);
    for (uint32_t p = 0; p < meter->person_count; p++)
        *entry_for(meter, meter->people[p].reading.id) = p + 1;
    return PXM_OK;
}

static pxm_status check_floors(const pxm_meter *meter, uint32_t count)
{
    bool any_is_open = false;
    for (uint32_t i = 0; i < meter->plan_count; i++)
        any_is_open |= meter->plans[i].floor.is_any;
    for (uint32_t i = 0; i < meter->line_count; i++)
        any_is_open |= meter->lines[i].floor.is_any;
    for (uint32_t i = 0; i < meter->area_count; i++)
        any_is_open |= meter->areas[i].floor.is_any;
    for (uint32_t i = 0; i < count && any_is_open; i++)
        PXMI_REQUIRE(
            pxmi_floor_key(meter->sightings[i].floor) ==
                (meter->person_count ? meter->only_floor : pxmi_floor_key(meter->sightings->floor)),
            "people are on several floors, so each line, area and plan needs its floor");
    return PXM_OK;
}

static void leave_out_walls(const pxm_meter *meter, pxmi_metered_area *area)
{
    const pxmi_metered_plan *ground =
        pxmi_plan_on(meter, area->floor.is_any ? meter->only_floor : area->floor.key);
    const pxmi_box box = area->plan->box;
    uint32_t inside = 0, walkable = 0;
    for (int row = 0; row < PROBES && ground; row++)
        for (int column = 0; column < PROBES; column++) {
            const pxm_point point = {box.low.x + (box.high.x - box.low.x) * (column + 0.5) / PROBES,
                                     box.low.y + (box.high.y - box.low.y) * (row + 0.5) / PROBES};
            const bool is_inside = pxmi_plan_inside(area->plan, point);
            inside += is_inside;
            walkable += is_inside && pxmi_plan_inside(ground->plan, point);
        }
    if (walkable > 0)
        area->size *= (double)walkable / inside;
}

static uint32_t *recent_at(pxmi_metered_line *line, int64_t second)
{
    return &line->recent[(second % PXMI_PEAK_SECONDS + PXMI_PEAK_SECONDS) % PXMI_PEAK_SECONDS];
}

/* Returns how many there were in the last minute. */
static uint32_t note_recent(pxmi_metered_line *line, double seconds)
{
    const int64_t now = (int64_t)floor(seconds + 1e-6);
    for (int64_t s = PXMI_MAX(line->newest + 1, now + 1 - PXMI_PEAK_SECONDS); s <= now; s++)
        *recent_at(line, s) = 0;
    line->newest = now;
    ++*recent_at(line, now);
    uint32_t sum = 0;
    for (int s = 0; s < PXMI_PEAK_SECONDS; s++)
        sum += line->recent[s];
    return sum;
}

static void cross(pxmi_metered_line *line, pxmi_mark *mark, bool is_leftward, double seconds)
{
    if (seconds - mark->seconds < SWAYING_SECONDS - 1e-6 && line->crossings[!is_leftward] > 0) {
        uint32_t *recent = recent_at(line, (int64_t)floor(mark->seconds + 1e-6));
        *recent -= *recent > 0;
        line->crossings[!is_leftward]--;
        line->people -= --mark->count == 0;
        mark->seconds = NAN;
        return;
    }
    if (line->crossings[0] + line->crossings[1] == 0)
        *line = (pxmi_metered_line){line->floor, line->segment, .first_seconds = seconds,
                                    .newest = INT64_MIN};
    line->last_seconds = mark->seconds = seconds;
    line->crossings[is_leftward]++;
    line->people += mark->count++ == 0;
    const uint32_t recent = note_recent(line, seconds);
    line->peak = PXMI_MAX(line->peak, recent);
}

/* Somebody exactly on the line still counts for the side that they came from. */
static void watch_line(pxmi_metered_line *line, pxmi_mark *mark, const pxmi_metered_person *before,
                       const pxm_sighting *now, double seconds)
{
    const double turn = pxmi_turn(line->segment, now->position);
    const int32_t side = turn > 0 ? 1 : turn < 0 ? -1 : mark->side;
    if (side == -mark->side && side != 0 &&
        (pxmi_is_on_storey(line->floor, before->floor) ||
         pxmi_is_on_storey(line->floor, pxmi_floor_key(now->floor)))) {
        const double earlier = pxmi_turn(line->segment, before->position);
        const pxm_point on_line =
            pxmi_between(before->position, now->position, earlier / (earlier - turn));
        const pxm_point along = pxmi_minus(line->segment.to, line->segment.from);
        const double share =
            pxmi_dot(pxmi_minus(on_line, line->segment.from), along) / pxmi_dot(along, along);
        if (share >= 0 && share <= 1)
            cross(line, mark, side > 0, seconds);
    }
    mark->side = side;
}

static void watch_area(pxmi_metered_area *area, pxmi_mark *mark, const pxmi_metered_person *person,
                       double seconds, double duration)
{
    const bool is_inside = pxmi_is_on_storey(area->floor, person->floor) &&
                           pxmi_box_holds(area->plan->box, person->position) &&
                           pxmi_plan_inside(area->plan, person->position);
    if (is_inside && !mark->side) {
        mark->seconds = person->reading.seconds > 0 ? seconds : NAN;
        area->people += mark->count++ == 0;
    } else if (!is_inside && mark->side && !isnan(mark->seconds)) {
        area->passes++;
        area->passing_seconds += seconds - mark->seconds;
    }
    mark->side = is_inside;
    area->heads += is_inside;
    if (is_inside && !isnan(person->speed)) {
        area->metres += person->speed * duration;
        area->timed_seconds += duration;
    }
}

static void follow_motion(pxmi_metered_person *person, const pxm_sighting *now, double seconds)
{
    person->position = now->position;
    person->floor = pxmi_floor_key(now->floor);
    if (seconds - person->anchor_seconds < TIMING_SECONDS)
        return;
    const double metres = pxmi_distance(person->anchor, now->position);
    person->speed = metres / (seconds - person->anchor_seconds);
    if (metres > SLOPING_METRES)
        person->climbs = fabs(now->z - person->anchor_z) > STAIR_SLOPE * metres;
    person->anchor = now->position;
    person->anchor_z = now->z;
    person->anchor_seconds = seconds;
}

static uint32_t person_for(pxm_meter *meter, const pxm_sighting *now, double seconds)
{
    uint32_t *entry = entry_for(meter, now->id);
    if (*entry)
        return *entry - 1;
    const size_t parts = meter->line_count + meter->area_count;
    for (size_t m = 0; m < parts; m++)
        meter->marks[meter->person_count * parts + m] = (pxmi_mark){.seconds = NAN};
    meter->people[meter->person_count] = (pxmi_metered_person){{.id = now->id},
                                                               .anchor = now->position,
                                                               .anchor_z = now->z,
                                                               .anchor_seconds = seconds,
                                                               .speed = NAN};
    *entry = ++meter->person_count;
    return *entry - 1;
}

static void watch(pxm_meter *meter, uint32_t i, double seconds, double duration, bool rates)
{
    const pxm_sighting *now = &meter->sightings[i];
    const size_t number = person_for(meter, now, seconds),
                 first = number * (meter->line_count + meter->area_count);
    pxmi_metered_person *person = &meter->people[number];
    pxm_exposure *exposure = &meter->exposures[i];
    for (uint32_t l = 0; l < meter->line_count; l++)
        watch_line(&meter->lines[l], &meter->marks[first + l], person, now, seconds);
    follow_motion(person, now, seconds);
    *exposure = (pxm_exposure){NAN, .scale = person->climbs ? PXM_FRUIN_STAIRS : PXM_FRUIN_WALKWAY};
    for (uint32_t a = 0; a < meter->area_count; a++) {
        pxmi_mark *mark = &meter->marks[first + meter->line_count + a];
        watch_area(&meter->areas[a], mark, person, seconds, duration);
        exposure->scale = mark->side ? (uint8_t)meter->areas[a].scale : exposure->scale;
    }
    pxmi_look_about(meter, i, rates, exposure);
    if (rates) {
        exposure->level = (uint8_t)pxmi_level_of(exposure->scale, exposure->space);
        meter->level_seconds[exposure->scale][exposure->level] +=
            fmax(meter->options.rating_seconds, duration);
    }
    person->reading.seconds += duration;
    person->reading.contact_seconds += exposure->is_in_contact * duration;
    person->gone_at = seconds + duration;
    person->roll = meter->roll;
}

pxm_status pxmi_meter_observe(pxm_meter *meter, double seconds, double duration, uint32_t count)
{
    pxmi_heap *heap = &meter->handle.heap;
    PXMI_RANGE("the time", seconds, -MOST_SECONDS, MOST_SECONDS);
    PXMI_REQUIRE(seconds > meter->last_seconds,
                 "the time is %g s, but the meter has seen %g s already", seconds,
                 meter->last_seconds);
    PXMI_TRY(check_floors(meter, count));
    PXMI_TRY(reserve_people(meter, count));
    PXMI_RESERVE(heap, meter->exposures, count);
    PXMI_RESERVE(heap, meter->points, count);
    for (uint32_t i = 0; i < count; i++)
        meter->points[i] = meter->sightings[i].position;
    if (count > 0)
        PXMI_TRY(pxmi_buckets_fill(&meter->buckets, heap, meter->points, count, 1.5));
    if (count > 0 && meter->person_count == 0) {
        meter->only_floor = pxmi_floor_key(meter->sightings->floor);
        meter->first_seen = seconds;
        for (uint32_t a = 0; a < meter->area_count; a++)
            leave_out_walls(meter, &meter->areas[a]);
    }
    /* Going by the clock, a crowd and its tracks are rated at the same moments. */
    const double turn = floor(seconds / meter->options.rating_seconds + 1e-6);
    const bool rates = count > 0 && turn > meter->rated_turn;
    meter->rated_turn = rates ? turn : meter->rated_turn;
    meter->last_seen = count > 0 ? seconds + duration : meter->last_seen;
    meter->last_seconds = seconds;
    meter->has_begun = true;
    meter->roll++;
    for (uint32_t i = 0; i < count; i++)
        watch(meter, i, seconds, duration, rates);
    for (uint32_t a = 0; a < meter->area_count; a++) {
        pxmi_metered_area *area = &meter->areas[a];
        area->person_seconds += area->heads * duration;
        area->peak = fmax(area->peak, area->heads);
        area->level_seconds[area->heads ? pxmi_level_of(area->scale, area->size / area->heads)
                                        : 0] += duration;
        area->heads = 0;
    }
    return PXM_OK;
}

void pxmi_meter_note_present(pxm_meter *meter, int64_t id)
{
    const uint32_t entry = meter->table ? *entry_for(meter, id) : 0;
    if (entry)
        meter->people[entry - 1].roll = meter->roll;
}

static pxm_status check_sightings(pxmi_heap *scratch, const pxm_sighting *people, size_t count)
{
    pxmi_keyed *ids;
    PXMI_NEW(scratch, ids, 2 * count);
    for (size_t i = 0; i < count; i++) {
        PXMI_TRY_AT(pxmi_check_point("position", people[i].position), "person %zu", i);
        ids[i] = (pxmi_keyed){(uint64_t)people[i].id, (uint32_t)i};
    }
    pxmi_sort(ids, ids + count, count);
    for (size_t i = 1; i < count; i++)
        PXMI_REQUIRE(ids[i].key != ids[i - 1].key, "people %u and %u have the same id",
                     ids[i - 1].item, ids[i].item);
    return PXM_OK;
}

pxm_status pxm_meter_observe(pxm_meter *meter, double seconds, double duration,
                             const pxm_sighting *people, size_t count, pxm_exposure *exposures)
{
    PXMI_NOT_NULL(meter);
    PXMI_ARRAY(people, count);
    PXMI_POSITIVE("duration", duration);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    pxmi_heap scratch = pxmi_heap_like(&meter->handle.heap);
    const pxm_status status = check_sightings(&scratch, people, count);
    pxmi_heap_close(&scratch);
    PXMI_TRY(status);
    PXMI_RESERVE(&meter->handle.heap, meter->sightings, count);
    for (size_t i = 0; i < count; i++)
        meter->sightings[i] = people[i];
    PXMI_TRY(pxmi_meter_observe(meter, seconds, duration, (uint32_t)count));
    for (size_t i = 0; i < count && exposures; i++)
        exposures[i] = meter->exposures[i];
    return PXM_OK;
}

static pxm_status observe_tracks(pxm_meter *meter, const pxm_tracks *tracks,
                                 pxm_exposure *exposures, const pxm_progress *progress)
{
    const double *floors = pxmi_floor_column(tracks);
    /* Without floors, a z is the height of a head. */
    const uint32_t z = floors ? pxm_tracks_find_column(tracks, "z") : UINT32_MAX;
    pxmi_pacer pacer = {.progress = progress};
    for (uint32_t f = 0; f < tracks->frame_count; f++) {
        const uint32_t *samples = tracks->in_frames + tracks->first_in_frame[f];
        const uint32_t count = tracks->first_in_frame[f + 1] - tracks->first_in_frame[f];
        PXMI_TRY(pxmi_pace(&pacer, 300.0 * count,
                           (double)tracks->first_in_frame[f] / tracks->sample_count));
        PXMI_RESERVE(&meter->handle.heap, meter->sightings, count);
        for (uint32_t i = 0; i < count; i++) {
            const pxm_person *person = &tracks->people[tracks->person_of[samples[i]]];
            meter->sightings[i] =
                (pxm_sighting){person->id, tracks->positions[samples[i]],
                               z < tracks->extra_count ? tracks->extras[z].values[samples[i]] : 0,
                               floors ? floors[samples[i]] : NAN, person->group};
        }
        PXMI_TRY(pxmi_meter_observe(meter, (double)tracks->frames[f] / tracks->fps,
                                    (double)tracks->frame_step / tracks->fps, count));
        for (uint32_t i = 0; i < count && exposures; i++)
            exposures[samples[i]] = meter->exposures[i];
    }
    meter->roll++;
    return pxmi_pace(&pacer, 0, 1);
}

pxm_status pxm_meter_observe_tracks(pxm_meter *meter, const pxm_tracks *tracks,
                                    pxm_exposure *exposures, size_t capacity,
                                    const pxm_progress *progress)
{
    PXMI_NOT_NULL(meter);
    PXMI_NOT_NULL(tracks);
    if (exposures)
        PXMI_ROOM(capacity, tracks->sample_count);
    /* Both are held, in case the progress callback destroys one. */
    pxmi_handle_retain(&meter->handle);
    pxmi_handle_retain(&((pxm_tracks *)tracks)->handle);
    const pxm_status status = observe_tracks(meter, tracks, exposures, progress);
    pxm_tracks_destroy((pxm_tracks *)tracks);
    pxm_meter_destroy(meter);
    return status;
}
