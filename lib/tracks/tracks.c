/* Asking tracks what they hold, and their further columns. */
#include "tracks/internal.h"

void pxm_tracks_info_init(pxm_tracks_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_tracks_info){0}, sizeof *info);
}

void pxm_tracks_destroy(pxm_tracks *tracks)
{
    if (tracks && pxmi_handle_release(&tracks->handle))
        pxmi_handle_free(&tracks->handle);
}

const char *pxm_tracks_warnings(const pxm_tracks *tracks)
{
    return tracks && tracks->warnings.data ? tracks->warnings.data : "";
}

pxm_status pxm_tracks_get_info(const pxm_tracks *tracks, pxm_tracks_info *info)
{
    PXMI_NOT_NULL(tracks);
    const pxm_tracks_info ours = {.sample_count = tracks->sample_count,
                                  .person_count = tracks->person_count,
                                  .frame_count = tracks->frame_count,
                                  .group_count = tracks->group_count,
                                  .column_count = tracks->extra_count,
                                  .frame_step = tracks->frame_step,
                                  .fps = tracks->fps,
                                  .layout = tracks->layout,
                                  .unit = tracks->unit};
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_tracks_info");
}

static pxm_status copy_samples(const pxm_tracks *tracks, pxmi_heap *scratch, pxm_sample *samples)
{
    pxm_point *facings;
    PXMI_NEW(scratch, facings, tracks->sample_count);
    for (uint32_t person = 0; person < tracks->person_count; person++)
        pxmi_tracks_facings(tracks, &tracks->people[person], facings);
    for (uint32_t i = 0; i < tracks->sample_count; i++) {
        double heading = tracks->headings ? tracks->headings[i] : NAN;
        if (isnan(heading) && (facings[i].x != 0 || facings[i].y != 0))
            heading = atan2(facings[i].y, facings[i].x);
        samples[i] = (pxm_sample){tracks->people[tracks->person_of[i]].id, tracks->frame_of[i],
                                  tracks->positions[i], heading};
    }
    return PXM_OK;
}

pxm_status pxm_tracks_get_samples(const pxm_tracks *tracks, pxm_sample *samples, size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_OUTPUT(samples, capacity, tracks->sample_count);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    PXMI_FINISH(&scratch, copy_samples(tracks, &scratch, samples));
}

pxm_status pxm_tracks_get_people(const pxm_tracks *tracks, pxm_person *people, size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_OUTPUT(people, capacity, tracks->person_count);
    for (uint32_t i = 0; i < tracks->person_count; i++)
        people[i] = tracks->people[i];
    return PXM_OK;
}

pxm_status pxm_tracks_get_frames(const pxm_tracks *tracks, int64_t *frames, size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_OUTPUT(frames, capacity, tracks->frame_count);
    for (uint32_t i = 0; i < tracks->frame_count; i++)
        frames[i] = tracks->frames[i];
    return PXM_OK;
}

const char *pxm_tracks_person_name(const pxm_tracks *tracks, uint32_t person)
{
    return tracks && person < tracks->person_count ? pxmi_label(&tracks->names, person) : NULL;
}

const char *pxm_tracks_column_name(const pxm_tracks *tracks, uint32_t column)
{
    return tracks && column < tracks->extra_count ? tracks->extras[column].name : NULL;
}

const char *pxm_tracks_column_label(const pxm_tracks *tracks, uint32_t column, uint32_t label)
{
    if (!tracks || column >= tracks->extra_count || label >= tracks->extras[column].labels.count)
        return NULL;
    return pxmi_label(&tracks->extras[column].labels, label);
}

pxm_status pxm_tracks_get_column(const pxm_tracks *tracks, uint32_t column, double *values,
                                 size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_REQUIRE(column < tracks->extra_count, "column is %u; there are %u", column,
                 tracks->extra_count);
    PXMI_OUTPUT(values, capacity, tracks->sample_count);
    for (uint32_t i = 0; i < tracks->sample_count; i++)
        values[i] = tracks->extras[column].values[i];
    return PXM_OK;
}

uint32_t pxm_tracks_find_column(const pxm_tracks *tracks, const char *name)
{
    if (!tracks || !name)
        return tracks ? tracks->extra_count : 0;
    uint32_t at = 0;
    while (at < tracks->extra_count && strcmp(tracks->extras[at].name, name) != 0)
        at++;
    return at;
}

static void free_column(pxmi_heap *heap, pxmi_extra *column)
{
    pxmi_free(heap, column->name);
    pxmi_free(heap, column->values);
    pxmi_labels_free(&column->labels);
}

pxm_status pxm_tracks_remove_column(pxm_tracks *tracks, const char *name)
{
    PXMI_NOT_NULL(tracks);
    PXMI_NOT_NULL(name);
    const uint32_t at = pxm_tracks_find_column(tracks, name);
    PXMI_REQUIRE(at < tracks->extra_count, "there is no further column named '%.60s'", name);
    free_column(&tracks->handle.heap, &tracks->extras[at]);
    memmove(&tracks->extras[at], &tracks->extras[at + 1],
            (--tracks->extra_count - at) * sizeof *tracks->extras);
    tracks->extras[tracks->extra_count] = (pxmi_extra){0};
    return PXM_OK;
}

static pxm_status store_column(pxm_tracks *tracks, pxmi_heap *scratch, const char *name,
                               const double *values, const char *const *labels, size_t label_count)
{
    pxmi_heap *heap = &tracks->handle.heap;
    pxmi_extra made = {.labels = PXMI_NO_LABELS(scratch)};
    PXMI_NEW(scratch, made.name, strlen(name) + 1);
    PXMI_NEW(scratch, made.values, tracks->sample_count);
    memcpy(made.name, name, strlen(name) + 1);
    for (uint32_t i = 0, number; i < label_count; i++) {
        PXMI_REQUIRE(labels[i] != NULL, "labels[%u] is NULL", i);
        PXMI_TRY(pxmi_label_add(&made.labels, pxmi_span_of(labels[i]), &number));
        PXMI_REQUIRE(number == i, "the label '%.60s' is given twice", labels[i]);
    }
    for (uint32_t i = 0; i < tracks->sample_count; i++) {
        const double value = made.values[i] = values[i];
        PXMI_REQUIRE(!label_count || isnan(value) ||
                         (value >= 0 && value < (double)label_count && value == floor(value)),
                     "values[%u] is %g, which is not the place of a label", i, value);
    }
    const uint32_t at = pxm_tracks_find_column(tracks, name);
    PXMI_LIMIT("the number of columns", at + 1, PXM_MAX_TABLE_COLUMNS);
    PXMI_RESERVE(heap, tracks->extras, at + 1);
    pxmi_extra *slot = &tracks->extras[at];
    free_column(heap, slot);
    pxmi_heap_adopt(heap, scratch);
    made.labels.texts.heap = heap;
    *slot = made;
    tracks->extra_count += at == tracks->extra_count;
    return PXM_OK;
}

pxm_status pxm_tracks_set_column(pxm_tracks *tracks, const char *name, const double *values,
                                 size_t count, const char *const *labels, size_t label_count)
{
    PXMI_NOT_NULL(tracks);
    PXMI_NOT_NULL(name);
    PXMI_ARRAY(values, count);
    PXMI_ARRAY(labels, label_count);
    PXMI_LIMIT("label_count", label_count, PXM_MAX_SAMPLES);
    PXMI_REQUIRE(count == tracks->sample_count, "count is %zu, but there are %u samples", count,
                 tracks->sample_count);
    PXMI_REQUIRE(*name && !pxmi_is_word(pxmi_span_of(name), PXMI_OWN_COLUMNS),
                 "a further column cannot be named '%s'", name);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    PXMI_FINISH(&scratch, store_column(tracks, &scratch, name, values, labels, label_count));
}
