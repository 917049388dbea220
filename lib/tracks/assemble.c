/* From rows in any order to tracks. */
#include "tracks/internal.h"

#include <gsl/gsl_heapsort.h>
#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>

#define SIGN_BIT (1ULL << 63)

pxm_status pxmi_tracks_allocate(const pxm_host *host, pxm_tracks **tracks)
{
    PXMI_TRY(pxmi_handle_create(host, sizeof **tracks, tracks));
    (*tracks)->warnings.heap = (*tracks)->columns.heap = &(*tracks)->handle.heap;
    (*tracks)->names = PXMI_NO_LABELS(&(*tracks)->handle.heap);
    return PXM_OK;
}

void pxmi_warn(pxm_tracks *tracks, const char *format, ...)
{
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    pxmi_vformat(text, sizeof text - 1, format, arguments);
    va_end(arguments);
    const size_t length = strlen(text);
    text[length] = '\n';
    pxmi_append(&tracks->warnings, text, length + 1);
}

void pxmi_forget_warnings(pxm_tracks *tracks)
{
    tracks->warnings.length = 0;
    if (tracks->warnings.data)
        tracks->warnings.data[0] = '\0';
}

pxm_status pxmi_check_fps(double fps)
{
    PXMI_RANGE("fps", fps, 1e-6, 1e6);
    return PXM_OK;
}

/* Reads a name as a whole number only if that is its shortest spelling, so that 7 and 07 do not
 * become one id. */
static bool parse_id(const char *name, int64_t *id)
{
    const char *digits = name + (*name == '-');
    uint64_t value = 0;
    size_t length = 0;
    for (; pxmi_is_digit(digits[length]) && length < 19; length++)
        value = 10 * value + (uint64_t)(digits[length] - '0');
    *id = (int64_t)(digits == name ? value : 0 - value);
    return length > 0 && !digits[length] && value < SIGN_BIT &&
           (digits[0] != '0' || (length == 1 && digits == name));
}

typedef struct {
    const char *text;
    int64_t id;
    uint32_t number;
} name;

static int by_id(const void *a, const void *b)
{
    return (((const name *)a)->id > ((const name *)b)->id) -
           (((const name *)a)->id < ((const name *)b)->id);
}

/* Shorter first, so that p2 comes before p10. */
static int by_text(const void *a, const void *b)
{
    const char *first = ((const name *)a)->text, *second = ((const name *)b)->text;
    const size_t lengths[2] = {strlen(first), strlen(second)};
    return lengths[0] == lengths[1] ? strcmp(first, second) : lengths[0] < lengths[1] ? -1 : 1;
}

static pxm_status number_people(pxm_tracks *tracks, pxmi_heap *scratch, const pxmi_labels *labels,
                                uint32_t *person_named)
{
    name *names;
    PXMI_NEW(scratch, names, labels->count);
    bool numeric = true;
    for (uint32_t i = 0; i < labels->count; i++) {
        names[i] = (name){pxmi_label(labels, i), 0, i};
        numeric &= parse_id(names[i].text, &names[i].id);
    }
    gsl_heapsort(names, labels->count, sizeof *names, numeric ? by_id : by_text);
    tracks->person_count = labels->count;
    PXMI_NEW(&tracks->handle.heap, tracks->people, labels->count);
    for (uint32_t person = 0; person < labels->count; person++) {
        tracks->people[person].id = numeric ? names[person].id : person + 1;
        PXMI_TRY(pxmi_label_add(&tracks->names, pxmi_span_of(names[person].text),
                                &person_named[names[person].number]));
    }
    return PXM_OK;
}

static pxm_status take_samples(pxm_tracks *tracks, const pxmi_row *rows, const pxmi_keyed *sorted,
                               size_t count, const char *place, uint32_t *order)
{
    pxmi_heap *heap = &tracks->handle.heap;
    PXMI_NEW(heap, tracks->frame_of, count);
    PXMI_NEW(heap, tracks->positions, count);
    PXMI_NEW(heap, tracks->person_of, count);
    for (size_t i = 0; i < count && !tracks->headings; i++)
        if (!isnan(rows[i].heading))
            PXMI_NEW(heap, tracks->headings, count);
    uint32_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const pxmi_row *row = &rows[sorted[i].item], *before = &rows[sorted[i - (i > 0)].item];
        pxm_person *person = &tracks->people[sorted[i].key];
        if (person->sample_count > 0 && row->frame == before->frame) {
            PXMI_ENSURE(row->position.x == before->position.x &&
                            row->position.y == before->position.y,
                        PXM_ERROR_FORMAT,
                        "%s %u and %s %u put person %.60s in two places in frame %" PRId64, place,
                        before->line, place, row->line,
                        pxmi_label(&tracks->names, (uint32_t)sorted[i].key), row->frame);
            continue;
        }
        if (person->sample_count++ == 0)
            person->first_sample = kept;
        tracks->frame_of[kept] = row->frame;
        tracks->positions[kept] = row->position;
        tracks->person_of[kept] = (uint32_t)sorted[i].key;
        if (tracks->headings)
            tracks->headings[kept] = row->heading;
        order[kept++] = sorted[i].item;
    }
    tracks->sample_count = kept;
    if (kept < count)
        pxmi_warn(tracks, "%zu samples repeat another and were left out", count - kept);
    return PXM_OK;
}

static pxm_status index_frames(pxm_tracks *tracks, pxmi_keyed *keys)
{
    pxmi_heap *heap = &tracks->handle.heap;
    const uint32_t count = tracks->sample_count;
    uint32_t gaps = 0;
    for (uint32_t i = 1; i < count; i++)
        if (tracks->person_of[i] == tracks->person_of[i - 1])
            keys[gaps++].key = (uint64_t)(tracks->frame_of[i] - tracks->frame_of[i - 1]);
    pxmi_sort(keys, keys + count, gaps);
    tracks->frame_step = gaps ? (int64_t)keys[(gaps - 1) / 2].key : 1;

    for (uint32_t i = 0; i < count; i++)
        keys[i] = (pxmi_keyed){(uint64_t)tracks->frame_of[i] ^ SIGN_BIT, i};
    pxmi_sort(keys, keys + count, count);
    for (uint32_t i = 0; i < count; i++)
        tracks->frame_count += i == 0 || keys[i].key != keys[i - 1].key;
    PXMI_NEW(heap, tracks->in_frames, count);
    PXMI_NEW(heap, tracks->frames, tracks->frame_count);
    PXMI_NEW(heap, tracks->first_in_frame, (size_t)tracks->frame_count + 1);
    for (uint32_t i = 0, frames = 0; i < count; i++) {
        if (i == 0 || keys[i].key != keys[i - 1].key)
            tracks->frames[frames++] = (int64_t)(keys[i].key ^ SIGN_BIT);
        tracks->in_frames[i] = keys[i].item;
        tracks->first_in_frame[frames] = i + 1;
    }
    return PXM_OK;
}

/* A wrong unit or frame rate shows in how fast people walk. */
static pxm_status doubt_speeds(pxm_tracks *tracks, pxmi_heap *scratch)
{
    double *speeds;
    size_t count = 0;
    PXMI_NEW(scratch, speeds, tracks->person_count);
    for (const pxm_person *p = tracks->people; p < tracks->people + tracks->person_count; p++) {
        const uint32_t first = p->first_sample, last = first + p->sample_count - 1;
        double metres = 0;
        for (uint32_t i = first; i < last; i++)
            metres += pxmi_distance(tracks->positions[i], tracks->positions[i + 1]);
        if (metres > 0)
            speeds[count++] =
                metres * tracks->fps / (double)(tracks->frame_of[last] - tracks->frame_of[first]);
    }
    const double median = count ? gsl_stats_median(speeds, 1, count) : 1;
    if (median > 5 || median < 0.03)
        pxmi_warn(tracks,
                  "people walk at a median of %.3g m/s; check the unit and the frame rate (%g fps)",
                  median, tracks->fps);
    return tracks->warnings.status;
}

pxm_status pxmi_tracks_build(pxm_tracks *tracks, pxmi_heap *scratch, const pxmi_row *rows,
                             size_t count, const pxmi_labels *names, const char *place,
                             uint32_t **order)
{
    uint32_t *person_named;
    pxmi_keyed *keys;
    PXMI_NEW(scratch, person_named, names->count);
    PXMI_NEW(scratch, keys, 2 * count);
    PXMI_NEW(scratch, *order, count);
    PXMI_TRY(number_people(tracks, scratch, names, person_named));
    bool in_order = true;
    for (size_t i = 0; i < count; i++) {
        keys[i] = (pxmi_keyed){(uint64_t)rows[i].frame ^ SIGN_BIT, (uint32_t)i};
        in_order &= i == 0 || (rows[i].name == rows[i - 1].name ? rows[i].frame >= rows[i - 1].frame
                                                                : rows[i].name > rows[i - 1].name);
    }
    if (!in_order)
        pxmi_sort(keys, keys + count, count);
    for (size_t i = 0; i < count; i++)
        keys[i].key = person_named[rows[keys[i].item].name];
    pxmi_sort(keys, keys + count, count);
    PXMI_TRY(take_samples(tracks, rows, keys, count, place, *order));
    PXMI_TRY(index_frames(tracks, keys));
    return doubt_speeds(tracks, scratch);
}

static pxm_status from_samples(pxm_tracks *tracks, pxmi_heap *scratch, const pxm_sample *samples,
                               size_t count)
{
    pxmi_row *rows;
    PXMI_NEW(scratch, rows, count);
    pxmi_labels names = PXMI_NO_LABELS(scratch);
    pxmi_buffer text = {.heap = scratch};
    for (size_t i = 0; i < count; i++) {
        const pxm_sample *sample = &samples[i];
        PXMI_TRY_AT(pxmi_check_point("position", sample->position), "sample %zu", i);
        PXMI_REQUIRE(
            !isinf(sample->heading) && fabs((double)sample->frame) <= PXMI_MAX_FRAME,
            "sample %zu: the heading must be finite or NaN, and the frame within 1e15 of 0", i);
        rows[i] = (pxmi_row){sample->frame, sample->position, sample->heading,
                             rows[i - (i > 0)].name, (uint32_t)i};
        if (i > 0 && sample->id == samples[i - 1].id)
            continue;
        text.length = 0;
        pxmi_append_integer(&text, sample->id);
        PXMI_TRY(text.status);
        PXMI_TRY(pxmi_label_add(&names, (pxmi_span){text.data, text.length}, &rows[i].name));
    }
    uint32_t *order;
    return pxmi_tracks_build(tracks, scratch, rows, count, &names, "sample", &order);
}

pxm_status pxm_tracks_create(const pxm_host *host, const pxm_sample *samples, size_t count,
                             double fps, pxm_tracks **tracks)
{
    PXMI_NOT_NULL(tracks);
    PXMI_ARRAY(samples, count);
    PXMI_LIMIT("count", count, PXM_MAX_SAMPLES);
    PXMI_TRY(pxmi_check_fps(fps));
    pxm_tracks *made;
    PXMI_TRY(pxmi_tracks_allocate(host, &made));
    made->fps = fps;
    pxmi_heap scratch = pxmi_heap_like(&made->handle.heap);
    const pxm_status status = from_samples(made, &scratch, samples, count);
    pxmi_heap_close(&scratch);
    PXMI_DELIVER(status, made, pxm_tracks_destroy, tracks);
}
