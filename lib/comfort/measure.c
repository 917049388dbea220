/* The calls that measure comfort: of one frame, or of whole tracks. */
#include "comfort/internal.h"

static pxm_status check_person(const pxm_comfort *comfort, uint32_t spaces, double scale)
{
    PXMI_RANGE("the number of the spaces", spaces, 0, comfort->spaces_count - 1);
    PXMI_REQUIRE(scale >= 0 && isfinite(scale), "scale is %g; it must be finite and not negative",
                 scale);
    return PXM_OK;
}

/* Any drawn distance must do as a scale, and a draw may be next to 0. */
static double scale_for(double given)
{
    return given == 0 ? 1 : PXMI_CLAMP(given, 0.01, 100);
}

static pxm_status take_subjects(pxm_comfort *comfort, const pxm_subject *subjects, size_t count)
{
    PXMI_TRY(pxmi_comfort_check_idle(comfort));
    PXMI_ARRAY(subjects, count);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    PXMI_TRY(pxmi_frame_reserve(comfort, NAN, count));
    for (size_t i = 0; i < count; i++) {
        const pxm_subject *s = &subjects[i];
        PXMI_TRY_AT(pxmi_check_point("position", s->position), "subject %zu", i);
        PXMI_TRY_AT(check_person(comfort, s->spaces, s->scale), "subject %zu", i);
        PXMI_REQUIRE(!isinf(s->heading), "subject %zu: heading is %g; it must be finite or NaN", i,
                     s->heading);
        const pxm_point facing =
            isnan(s->heading) ? (pxm_point){0, 0} : (pxm_point){cos(s->heading), sin(s->heading)};
        comfort->subjects[i] =
            (pxmi_subject){s->position, facing, scale_for(s->scale), s->group, s->spaces};
    }
    return PXM_OK;
}

pxm_status pxm_comfort_measure(pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                               double *personal, double *communication)
{
    PXMI_TRY(take_subjects(comfort, subjects, count));
    return pxmi_frame_measure(comfort, NULL, personal, communication);
}

pxm_status pxm_comfort_outline(pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                               size_t subject, pxm_point *points, size_t *point_count,
                               pxm_cell *cells, size_t *cell_count)
{
    PXMI_TRY(pxmi_check_polygon_outputs(points, point_count, cells, cell_count));
    PXMI_REQUIRE(subject < count, "subject is %zu, but there are %zu", subject, count);
    PXMI_TRY(take_subjects(comfort, subjects, count));
    PXMI_TRY(pxmi_frame_prepare(comfort));
    comfort->outline_corner_count = comfort->outline_cell_count = 0;
    comfort->outlines = true;
    const pxm_status status = pxmi_personal_comfort(comfort, (uint32_t)subject, NULL, &(double){0});
    comfort->outlines = false;
    PXMI_TRY(status);
    const bool fit =
        *point_count >= comfort->outline_corner_count && *cell_count >= comfort->outline_cell_count;
    *point_count = comfort->outline_corner_count;
    *cell_count = comfort->outline_cell_count;
    const pxmi_subject *who = &comfort->subjects[subject];
    const pxm_point backward = {who->facing.x * who->scale, -who->facing.y * who->scale};
    for (size_t i = 0; fit && i < *point_count; i++)
        points[i] = pxmi_plus(who->position, pxmi_to_body(backward, comfort->outline_corners[i]));
    for (size_t i = 0; fit && i < *cell_count; i++)
        cells[i] = comfort->outline_cells[i];
    return PXM_OK;
}

typedef struct {
    const pxm_tracks *tracks;
    const uint32_t *spaces;
    const double *scales;
    double *personal, *communication;
    pxm_point *facings;
    double *results;
    pxmi_workers *workers;
} assessment;

/* The samples of one floor in one frame. */
static pxm_status assess_together(pxm_comfort *comfort, assessment a, const pxmi_keyed *samples,
                                  uint32_t count)
{
    const pxm_tracks *tracks = a.tracks;
    const double *floors = pxmi_floor_column(tracks);
    PXMI_TRY(pxmi_frame_reserve(comfort, floors ? floors[samples->item] : NAN, count));
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t sample = samples[i].item, p = tracks->person_of[sample];
        comfort->subjects[i] = (pxmi_subject){tracks->positions[sample], a.facings[sample],
                                              a.scales ? scale_for(a.scales[sample]) : 1,
                                              tracks->people[p].group, a.spaces ? a.spaces[p] : 0};
    }
    PXMI_TRY(pxmi_frame_measure(comfort, a.workers, a.results, a.results + count));
    for (uint32_t i = 0; i < count; i++) {
        if (a.personal)
            a.personal[samples[i].item] = a.results[i];
        if (a.communication)
            a.communication[samples[i].item] = a.results[count + i];
    }
    return PXM_OK;
}

static pxm_status assess(pxm_comfort *comfort, pxmi_heap *scratch, assessment a,
                         const pxm_progress *progress)
{
    const pxm_tracks *tracks = a.tracks;
    if (comfort->plan)
        PXMI_TRY(pxmi_check_one_floor(tracks, "a comfort with walls"));
    PXMI_NEW(scratch, a.facings, tracks->sample_count);
    for (uint32_t p = 0; p < tracks->person_count; p++) {
        PXMI_TRY_AT(check_person(comfort, a.spaces ? a.spaces[p] : 0, 0), "person %u", p);
        pxmi_tracks_facings(tracks, &tracks->people[p], a.facings);
    }
    for (uint32_t i = 0; a.scales && i < tracks->sample_count; i++)
        PXMI_TRY_AT(check_person(comfort, 0, a.scales[i]), "sample %u", i);
    pxmi_pacer pacer = {.progress = progress};
    pxmi_keyed *listed = NULL;
    for (uint32_t f = 0, count; f < tracks->frame_count; f++) {
        PXMI_TRY(pxmi_list_by_floor(tracks, scratch, f, &listed, &count));
        PXMI_RESERVE(scratch, a.results, 2 * (size_t)count);
        for (uint32_t first = 0, end; first < count; first = end) {
            end = pxmi_end_of_floor(listed, first, count);
            PXMI_TRY(assess_together(comfort, a, listed + first, end - first));
        }
        PXMI_TRY(pxmi_pace(&pacer, 1000.0 * count,
                           (double)tracks->first_in_frame[f + 1] / tracks->sample_count));
    }
    return PXM_OK;
}

pxm_status pxm_comfort_assess(pxm_comfort *comfort, const pxm_tracks *tracks,
                              const uint32_t *spaces, const double *scales, double *personal,
                              double *communication, size_t capacity, const pxm_progress *progress)
{
    PXMI_TRY(pxmi_comfort_check_idle(comfort));
    PXMI_NOT_NULL(tracks);
    PXMI_ROOM(capacity, tracks->sample_count);
    const uint32_t column = pxm_tracks_find_column(tracks, "space_scale");
    if (!scales && column < tracks->extra_count)
        scales = tracks->extras[column].values;
    pxmi_heap scratch = pxmi_heap_like(&comfort->handle.heap);
    /* Held, in case the progress callback destroys it. */
    pxmi_handle_retain(&comfort->handle);
    comfort->busy = true;
    pxmi_workers workers;
    const assessment all = {tracks, spaces, scales, personal, communication, .workers = &workers};
    pxm_status status = pxmi_workers_start(&workers, &scratch);
    if (status == PXM_OK)
        status = assess(comfort, &scratch, all, progress);
    pxmi_workers_stop(&workers);
    comfort->busy = false;
    pxmi_heap_close(&scratch);
    pxm_comfort_destroy(comfort);
    return status;
}
