#include "lattice/internal.h"

/* Fewer points are looked through faster than they are sorted. */
enum {
    ONE_BUCKET_UP_TO = 48
};

static uint32_t bucket_of(const pxmi_buckets *buckets, pxm_point point)
{
    const pxm_point at = pxmi_scaled(pxmi_minus(point, buckets->origin), buckets->per_metre);
    return ((uint32_t)(int64_t)PXMI_MAX(at.y, 0) & (buckets->rows - 1)) * buckets->columns +
           ((uint32_t)(int64_t)PXMI_MAX(at.x, 0) & (buckets->columns - 1));
}

static pxm_status reserve_points(pxmi_buckets *buckets, pxmi_heap *heap, size_t count)
{
    PXMI_RESERVE(heap, buckets->points, count);
    PXMI_RESERVE(heap, buckets->first, 4 * count + 3);
    return PXM_OK;
}

/* Returns the number of buckets, which is 1 or below four for each point. */
static size_t lay_out(pxmi_buckets *buckets, pxmi_box box, size_t count, double side)
{
    buckets->origin = count ? box.low : (pxm_point){0, 0};
    buckets->per_metre = 1 / PXMI_MAX(side, 1e-3);
    buckets->columns = buckets->rows = 1;
    pxm_point left = pxmi_scaled(pxmi_minus(box.high, box.low), buckets->per_metre);
    size_t total = 1;
    for (; count > ONE_BUCKET_UP_TO && total < 2 * count && (left.x >= 1 || left.y >= 1);
         total *= 2) {
        const bool wider = left.x > left.y;
        *(wider ? &buckets->columns : &buckets->rows) *= 2;
        *(wider ? &left.x : &left.y) /= 2;
    }
    return total;
}

pxm_status pxmi_buckets_fill(pxmi_buckets *buckets, pxmi_heap *heap, const pxm_point *points,
                             size_t count, double side)
{
    PXMI_TRY(reserve_points(buckets, heap, count));
    pxmi_box box = PXMI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = pxmi_box_with(box, points[i]);
    const size_t total = lay_out(buckets, box, count, side);
    uint32_t *first = memset(buckets->first, 0, (total + 2) * sizeof *first);
    for (size_t i = 0; i < count; i++)
        first[bucket_of(buckets, points[i]) + 2]++;
    for (size_t bucket = 0; bucket < total; bucket++)
        first[bucket + 2] += first[bucket + 1];
    for (size_t i = 0; i < count; i++)
        buckets->points[first[bucket_of(buckets, points[i]) + 1]++] =
            (pxmi_located){points[i], .item = (uint32_t)i};
    return PXM_OK;
}

pxm_status pxmi_buckets_deal(pxmi_buckets *buckets, pxmi_heap *heap, const pxmi_located *points,
                             size_t count, pxmi_box box, double side)
{
    PXMI_TRY(reserve_points(buckets, heap, count));
    PXMI_RESERVE(heap, buckets->dealt_to, count);
    const size_t total = lay_out(buckets, box, count, side);
    const pxmi_buckets b = *buckets;
    memset(b.first, 0, (total + 2) * sizeof *b.first);
    for (size_t i = 0; i < count; i++) {
        b.dealt_to[i] = bucket_of(&b, points[i].position);
        b.first[b.dealt_to[i] + 2]++;
    }
    for (uint32_t bucket = 0, sum = 0; bucket < total; bucket++)
        b.first[bucket + 2] = sum += b.first[bucket + 2];
    for (size_t i = 0; i < count; i++)
        b.points[b.first[b.dealt_to[i] + 1]++] =
            (pxmi_located){points[i].position, points[i].item, (uint32_t)i};
    return PXM_OK;
}

void pxmi_buckets_order(const pxmi_buckets *buckets, uint32_t first, uint32_t end)
{
    pxmi_located *points = buckets->points;
    const uint32_t *dealt_to = buckets->dealt_to, start = buckets->first[first];
    for (uint32_t i = start + 1; i < buckets->first[end]; i++)
        for (uint32_t at = i;
             at > start && (dealt_to[points[at].origin] == dealt_to[points[at - 1].origin]) &
                               (points[at].item < points[at - 1].item);
             at--) {
            const pxmi_located later = points[at - 1];
            points[at - 1] = points[at];
            points[at] = later;
        }
}

pxm_status pxmi_buckets_reserve(pxmi_buckets *buckets, pxmi_heap *heap, size_t most)
{
    PXMI_RESERVE(heap, buckets->earlier, most);
    return reserve_points(buckets, heap, most);
}

void pxmi_buckets_clear(pxmi_buckets *buckets, pxmi_box box, size_t most, double side)
{
    memset(buckets->first, 0, lay_out(buckets, box, most, side) * sizeof *buckets->first);
    buckets->added = 0;
}

void pxmi_buckets_add(pxmi_buckets *buckets, pxm_point point, uint32_t item)
{
    uint32_t *first = &buckets->first[bucket_of(buckets, point)];
    buckets->points[buckets->added] = (pxmi_located){point, .item = item};
    buckets->earlier[buckets->added] = *first;
    *first = ++buckets->added;
}
