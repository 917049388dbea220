/* Flow, density, speed and averages. */
#include "tracks/internal.h"

#include <gsl/gsl_statistics_double.h>

#define NEVER UINT32_MAX

void pxm_gauge_init(pxm_gauge *gauge, size_t size)
{
    const pxm_gauge defaults = {
        .speed_frames = 5, .first_frame = INT64_MIN, .last_frame = INT64_MAX, .floor = NAN};
    pxmi_struct_export(gauge, size, &defaults, sizeof defaults);
}

void pxm_reading_init(pxm_reading *reading, size_t size)
{
    pxmi_struct_export(reading, size, &(pxm_reading){0}, sizeof *reading);
}

/* A person's first sample after crossing the line between its ends, or NEVER. A sample exactly on
 * the line still counts for the side that the person came from. */
static uint32_t first_crossing(const pxm_tracks *tracks, const pxm_person *person,
                               pxmi_segment line, pxmi_floor_filter *filter)
{
    const pxm_point along = pxmi_minus(line.to, line.from), *at = tracks->positions;
    double side = 0, before = 0;
    for (uint32_t i = person->first_sample; i < person->first_sample + person->sample_count; i++) {
        const double now = pxmi_cross(along, pxmi_minus(at[i], line.from));
        if (now * side < 0) {
            const pxm_point on_line = pxmi_between(at[i - 1], at[i], before / (before - now));
            const double fraction =
                pxmi_dot(pxmi_minus(on_line, line.from), along) / pxmi_dot(along, along);
            if (fraction >= 0 && fraction <= 1 && pxmi_passes_filter(filter, i - 1, i))
                return i;
        }
        side = now != 0 ? now : side;
        before = now;
    }
    return NEVER;
}

static pxm_status check_line(pxmi_segment line)
{
    PXMI_TRY(pxmi_check_point("the line's start", line.from));
    return pxmi_check_point("the line's end", line.to);
}

static pxm_status check_crossings(const pxm_tracks *tracks, pxmi_segment line,
                                  pxmi_floor_filter filter)
{
    for (uint32_t person = 0; person < tracks->person_count && filter.floors; person++)
        first_crossing(tracks, &tracks->people[person], line, &filter);
    return pxmi_check_unmixed(&filter, "the line");
}

pxm_status pxm_tracks_get_crossings_on(const pxm_tracks *tracks, double floor,
                                       const pxm_point line[2], double *seconds, size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_NOT_NULL(line);
    PXMI_OUTPUT(seconds, capacity, tracks->person_count);
    const pxmi_segment segment = {line[0], line[1]};
    PXMI_TRY(check_line(segment));
    PXMI_REQUIRE(pxmi_distance(line[0], line[1]) > 0, "the line's two ends are one point");
    pxmi_floor_filter filter;
    PXMI_TRY(pxmi_open_floor_filter(&filter, tracks, floor));
    PXMI_TRY(check_crossings(tracks, segment, filter));
    for (uint32_t person = 0; person < tracks->person_count; person++) {
        const uint32_t sample = first_crossing(tracks, &tracks->people[person], segment, &filter);
        seconds[person] = sample == NEVER ? NAN : (double)tracks->frame_of[sample] / tracks->fps;
    }
    return PXM_OK;
}

pxm_status pxm_tracks_get_crossings(const pxm_tracks *tracks, const pxm_point line[2],
                                    double *seconds, size_t capacity)
{
    return pxm_tracks_get_crossings_on(tracks, NAN, line, seconds, capacity);
}

static pxm_status measure_area(const pxm_tracks *tracks, pxmi_heap *scratch, const pxm_gauge *gauge,
                               const pxm_plan *area, pxm_reading *reading)
{
    pxm_point *velocities;
    PXMI_NEW(scratch, velocities, tracks->sample_count);
    PXMI_TRY(
        pxm_tracks_get_velocities(tracks, gauge->speed_frames, velocities, tracks->sample_count));
    pxmi_floor_filter filter;
    PXMI_TRY(pxmi_open_floor_filter(&filter, tracks, gauge->floor));
    double heads = 0, speed_sum = 0, occupied_frames = 0;
    for (uint32_t f = 0; f < tracks->frame_count; f++) {
        if (tracks->frames[f] < gauge->first_frame || tracks->frames[f] > gauge->last_frame)
            continue;
        double sum = 0, moving = 0;
        for (uint32_t at = tracks->first_in_frame[f]; at < tracks->first_in_frame[f + 1]; at++) {
            const uint32_t i = tracks->in_frames[at];
            if (!pxmi_plan_inside(area, tracks->positions[i]) || !pxmi_passes_filter(&filter, i, i))
                continue;
            heads++;
            moving += !isnan(velocities[i].x);
            sum += isnan(velocities[i].x) ? 0 : pxmi_length(velocities[i]);
        }
        speed_sum += moving > 0 ? sum / moving : 0;
        occupied_frames += moving > 0;
    }
    const int64_t frames = (gauge->last_frame - gauge->first_frame) / tracks->frame_step + 1;
    reading->density = heads / (double)frames / pxmi_plan_area(area);
    reading->speed = occupied_frames > 0 ? speed_sum / occupied_frames : NAN;
    return pxmi_check_unmixed(&filter, "the area");
}

static pxm_status measure(const pxm_tracks *tracks, pxmi_heap *scratch, const pxm_gauge *gauge,
                          const pxm_plan *area, pxm_reading *theirs)
{
    pxm_reading reading = {.flow = NAN, .density = NAN, .speed = NAN};
    const pxmi_segment line = {gauge->line_from, gauge->line_to};
    pxmi_floor_filter filter;
    PXMI_TRY(pxmi_open_floor_filter(&filter, tracks, gauge->floor));
    double *seconds;
    PXMI_NEW(scratch, seconds, tracks->person_count);
    for (uint32_t p = 0; p < tracks->person_count; p++) {
        const pxm_person *person = &tracks->people[p];
        const int64_t *frames = tracks->frame_of + person->first_sample;
        const uint32_t sample = first_crossing(tracks, person, line, &filter);
        seconds[p] = (double)(frames[person->sample_count - 1] - frames[0]) / tracks->fps;
        reading.crossings += sample != NEVER && tracks->frame_of[sample] > gauge->first_frame &&
                             tracks->frame_of[sample] <= gauge->last_frame;
    }
    PXMI_TRY(pxmi_check_unmixed(&filter, "the line"));
    reading.median_seconds = gsl_stats_median(seconds, 1, tracks->person_count);
    if (pxmi_distance(line.from, line.to) > 0 && gauge->last_frame > gauge->first_frame)
        reading.flow =
            reading.crossings * tracks->fps / (double)(gauge->last_frame - gauge->first_frame);
    if (area)
        PXMI_TRY(measure_area(tracks, scratch, gauge, area, &reading));
    return pxmi_struct_return(theirs, &reading, sizeof reading, "pxm_reading");
}

pxm_status pxm_tracks_measure(const pxm_tracks *tracks, const pxm_gauge *gauge,
                              const pxm_plan *area, pxm_reading *reading)
{
    PXMI_NOT_NULL(tracks);
    PXMI_REQUIRE(tracks->sample_count > 0, "the tracks have no samples");
    pxm_gauge ours;
    PXMI_TRY(PXMI_IMPORT(pxm_gauge, ours, gauge));
    PXMI_TRY(check_line((pxmi_segment){ours.line_from, ours.line_to}));
    const int64_t first = tracks->frames[0], last = tracks->frames[tracks->frame_count - 1];
    ours.first_frame = ours.first_frame == INT64_MIN ? first : ours.first_frame;
    ours.last_frame = ours.last_frame == INT64_MAX ? last : ours.last_frame;
    PXMI_RANGE("first_frame", ours.first_frame, -PXMI_MAX_FRAME, PXMI_MAX_FRAME);
    PXMI_RANGE("last_frame", ours.last_frame, ours.first_frame, PXMI_MAX_FRAME);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    PXMI_FINISH(&scratch, measure(tracks, &scratch, &ours, area, reading));
}

static pxm_status check_map(const pxm_tracks *tracks, const double *values, const pxm_lattice *grid)
{
    pxmi_floor_filter filter;
    PXMI_TRY(pxmi_open_floor_filter(&filter, tracks, NAN));
    for (uint32_t i = 0; i < tracks->sample_count && filter.floors; i++) {
        int32_t site = PXM_NO_SITE;
        if (!isnan(values[i]))
            pxm_lattice_locate(grid, &tracks->positions[i], 1, &site);
        if (site != PXM_NO_SITE)
            pxmi_passes_filter(&filter, i, i);
    }
    PXMI_REQUIRE(!filter.is_mixed,
                 "the map would mix several floors; make the values of all but one NaN");
    return PXM_OK;
}

pxm_status pxm_tracks_average(const pxm_tracks *tracks, const double *values, size_t count,
                              uint32_t grouping, const pxm_lattice *grid, double *means,
                              uint32_t *counts, size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_ARRAY(values, count);
    PXMI_REQUIRE(count == tracks->sample_count, "count is %zu, but there are %u samples", count,
                 tracks->sample_count);
    PXMI_RANGE("grouping", grouping, PXM_BY_PERSON, PXM_BY_SITE);
    size_t bins = grouping == PXM_BY_PERSON ? tracks->person_count : tracks->frame_count;
    if (grouping == PXM_BY_SITE) {
        PXMI_NOT_NULL(grid);
        PXMI_TRY(pxm_lattice_locate(grid, NULL, 0, NULL));
        PXMI_TRY(check_map(tracks, values, grid));
        bins = (size_t)grid->site_count;
    }
    PXMI_OUTPUT(means, capacity, bins);
    PXMI_ARRAY(counts, bins);
    if (bins == 0)
        return PXM_OK;
    memset(means, 0, bins * sizeof *means);
    memset(counts, 0, bins * sizeof *counts);
    for (uint32_t f = 0; f < tracks->frame_count && count > 0; f++)
        for (uint32_t at = tracks->first_in_frame[f]; at < tracks->first_in_frame[f + 1]; at++) {
            const uint32_t i = tracks->in_frames[at];
            int32_t bin = (int32_t)(grouping == PXM_BY_PERSON ? tracks->person_of[i] : f);
            if (grouping == PXM_BY_SITE)
                pxm_lattice_locate(grid, &tracks->positions[i], 1, &bin);
            if (bin != PXM_NO_SITE && !isnan(values[i])) {
                means[bin] += values[i];
                counts[bin]++;
            }
        }
    for (size_t bin = 0; bin < bins; bin++)
        means[bin] = counts[bin] ? means[bin] / counts[bin] : NAN;
    return PXM_OK;
}
