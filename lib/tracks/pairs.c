/* How long pairs of people are how far apart. */
#include "tracks/internal.h"

enum {
    MOST_BOUNDS = 65
};

typedef struct {
    pxmi_heap *heap;
    const double *bounds;
    size_t bands;
    pxmi_keyed *pairs; /* the key is both person numbers, the item its row of `samples` */
    uint32_t *samples; /* by pair and band */
    uint32_t *table;   /* a hash table of indices into `pairs`, plus one; 0 is empty */
    uint32_t count, table_size;
    pxmi_keyed *listed;
    pxm_point *points;
    pxmi_buckets buckets;
} tally;

static uint32_t *entry_for(const tally *t, uint64_t key)
{
    uint32_t at = pxmi_below(key * PXMI_GOLDEN, t->table_size);
    while (t->table[at] && t->pairs[t->table[at] - 1].key != key)
        at = at + 1 == t->table_size ? 0 : at + 1;
    return &t->table[at];
}

static pxm_status count_pair(tally *t, uint64_t key, double distance)
{
    if (2 * t->count >= t->table_size) {
        PXMI_LIMIT("the number of pairs", t->count, PXM_MAX_SAMPLES);
        pxmi_free(t->heap, t->table);
        t->table_size = 4 * t->count + 64;
        PXMI_NEW(t->heap, t->table, t->table_size);
        PXMI_RESERVE(t->heap, t->pairs, t->table_size);
        PXMI_RESERVE(t->heap, t->samples, t->table_size / 2 * t->bands);
        for (uint32_t i = 0; i < t->count; i++)
            *entry_for(t, t->pairs[i].key) = i + 1;
    }
    uint32_t *entry = entry_for(t, key);
    if (!*entry) {
        t->pairs[t->count] = (pxmi_keyed){key, t->count};
        *entry = ++t->count;
    }
    size_t band = 0;
    while (distance > t->bounds[band + 1])
        band++;
    t->samples[(*entry - 1) * t->bands + band]++;
    return PXM_OK;
}

static pxm_status count_frame(tally *t, const pxm_tracks *tracks, const pxmi_keyed *samples,
                              uint32_t count, double *work)
{
    const double farthest = t->bounds[t->bands];
    PXMI_RESERVE(t->heap, t->points, count);
    for (uint32_t i = 0; i < count; i++)
        t->points[i] = tracks->positions[samples[i].item];
    PXMI_TRY(pxmi_buckets_fill(&t->buckets, t->heap, t->points, count, farthest));
    for (uint32_t i = 0; i < count; i++)
        for (pxmi_search s = pxmi_search_near(&t->buckets, t->points[i], farthest);
             pxmi_next_run(&s);)
            for (*work += (double)(s.end - s.at); s.at < s.end; s.at++) {
                const double distance =
                    s.at->item > i ? pxmi_distance(s.at->position, t->points[i]) : -1;
                if (distance >= t->bounds[0] && distance <= farthest)
                    PXMI_TRY(count_pair(t,
                                        (uint64_t)tracks->person_of[samples[i].item] << 32 |
                                            tracks->person_of[samples[s.at->item].item],
                                        distance));
            }
    return PXM_OK;
}

static pxm_status time_pairs(tally *t, const pxm_tracks *tracks, uint32_t *pairs, double *seconds,
                             size_t capacity, size_t *pair_count, const pxm_progress *progress)
{
    pxmi_pacer pacer = {.progress = progress};
    for (uint32_t f = 0; f < tracks->frame_count; f++) {
        double work = 10;
        uint32_t count;
        PXMI_TRY(pxmi_list_by_floor(tracks, t->heap, f, &t->listed, &count));
        for (uint32_t first = 0, end; first < count; first = end) {
            end = pxmi_end_of_floor(t->listed, first, count);
            PXMI_TRY(count_frame(t, tracks, t->listed + first, end - first, &work));
        }
        PXMI_TRY(pxmi_pace(&pacer, 10 * work,
                           (double)tracks->first_in_frame[f + 1] / tracks->sample_count));
    }
    *pair_count = t->count;
    if (t->count == 0 || t->count > capacity)
        return PXM_OK;
    pxmi_sort(t->pairs, t->pairs + t->count, t->count);
    for (const pxmi_keyed *pair = t->pairs; pair < t->pairs + t->count; pair++) {
        *pairs++ = (uint32_t)(pair->key >> 32);
        *pairs++ = (uint32_t)pair->key;
        for (size_t band = 0; band < t->bands; band++)
            *seconds++ =
                t->samples[pair->item * t->bands + band] * (double)tracks->frame_step / tracks->fps;
    }
    return PXM_OK;
}

pxm_status pxm_tracks_time_pairs(const pxm_tracks *tracks, const double *bounds, size_t bound_count,
                                 uint32_t *pairs, double *seconds, size_t capacity,
                                 size_t *pair_count, const pxm_progress *progress)
{
    PXMI_NOT_NULL(tracks);
    PXMI_NOT_NULL(bounds);
    PXMI_NOT_NULL(pair_count);
    PXMI_ARRAY(pairs, capacity);
    PXMI_ARRAY(seconds, capacity);
    PXMI_RANGE("bound_count", bound_count, 2, MOST_BOUNDS);
    for (size_t i = 0; i < bound_count; i++)
        PXMI_REQUIRE(
            bounds[i] <= PXMI_MAX_COORDINATE && (i ? bounds[i] > bounds[i - 1] : bounds[i] >= 0),
            "bounds[%zu] is %g; the bounds must be finite, from 0, and rising", i, bounds[i]);
    pxmi_heap scratch = pxmi_heap_like(&tracks->handle.heap);
    tally t = {.heap = &scratch, .bounds = bounds, .bands = bound_count - 1};
    PXMI_FINISH(&scratch, time_pairs(&t, tracks, pairs, seconds, capacity, pair_count, progress));
}
