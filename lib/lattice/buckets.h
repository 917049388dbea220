/* Finds the points near a place. Buckets wrap around, so outliers and long thin scenes cost no
 * memory; in return a search may also give far points, which the caller tells by distance. */
#ifndef PXM_LATTICE_BUCKETS_H
#define PXM_LATTICE_BUCKETS_H

#include "lattice/geometry.h"

typedef struct {
    pxm_point position;
    uint32_t item;
    uint32_t origin; /* if dealt: its index among those that were given */
} pxmi_located;

typedef struct {
    pxmi_located *points; /* if filled at once, in order of bucket, then of item */
    uint32_t *first;      /* by bucket */
    uint32_t *earlier;    /* null if filled at once; else it chains the points of a bucket */
    uint32_t *dealt_to;   /* by origin: the bucket */
    uint32_t added;
    uint32_t columns, rows; /* powers of two */
    pxm_point origin;
    double per_metre;
} pxmi_buckets;

pxm_status pxmi_buckets_fill(pxmi_buckets *buckets, pxmi_heap *heap, const pxm_point *points,
                             size_t count, double side);

/* The same in two halves, for points that bring their items in any order and lie in `box`. The
 * second puts a range of buckets in order, so threads can share it. */
pxm_status pxmi_buckets_deal(pxmi_buckets *buckets, pxmi_heap *heap, const pxmi_located *points,
                             size_t count, pxmi_box box, double side);
void pxmi_buckets_order(const pxmi_buckets *buckets, uint32_t first, uint32_t end);

/* For points that come one by one: reserve, which alone can fail, then clear, then add. `box` is
 * where most of them will lie. Such buckets are never filled at once. */
pxm_status pxmi_buckets_reserve(pxmi_buckets *buckets, pxmi_heap *heap, size_t most);
void pxmi_buckets_clear(pxmi_buckets *buckets, pxmi_box box, size_t most, double side);
void pxmi_buckets_add(pxmi_buckets *buckets, pxm_point point, uint32_t item);

/* `for (pxmi_search s = pxmi_search_near(...); pxmi_next_run(&s);)`, then from s.at to s.end. */
typedef struct {
    const pxmi_buckets *buckets;
    uint32_t column, width, row, rows_left, rest;
    uint32_t chained; /* one more than the index of the next point in a chain, or 0 */
    const pxmi_located *at, *end;
} pxmi_search;

static inline uint32_t pxmi_bucket_span(double low, double high, uint32_t size, uint32_t *first)
{
    const int64_t from = low > 0 ? (int64_t)low : 0,
                  to = high > 0 ? (int64_t)PXMI_MIN(high, 1e18) : 0;
    const bool all = to - from + 1 >= size;
    *first = all ? 0 : (uint32_t)from & (size - 1);
    return all ? size : (uint32_t)(to - from + 1);
}

static inline pxmi_search pxmi_search_near(const pxmi_buckets *buckets, pxm_point centre,
                                           double radius)
{
    const pxm_point at = pxmi_scaled(pxmi_minus(centre, buckets->origin), buckets->per_metre);
    const double reach = radius * buckets->per_metre;
    pxmi_search search = {.buckets = buckets};
    search.width = pxmi_bucket_span(at.x - reach, at.x + reach, buckets->columns, &search.column);
    search.rows_left = pxmi_bucket_span(at.y - reach, at.y + reach, buckets->rows, &search.row);
    return search;
}

/* Added points do not lie side by side, so each is a run of its own. */
static inline bool pxmi_next_added(pxmi_search *search)
{
    const pxmi_buckets *buckets = search->buckets;
    while (!search->chained && search->rows_left > 0) {
        const uint32_t column = (search->column + search->rest) & (buckets->columns - 1);
        search->chained =
            buckets->first[(size_t)(search->row & (buckets->rows - 1)) * buckets->columns + column];
        search->rest = search->rest + 1 < search->width ? search->rest + 1 : 0;
        search->row += !search->rest;
        search->rows_left -= !search->rest;
    }
    if (!search->chained)
        return false;
    search->at = &buckets->points[search->chained - 1];
    search->end = search->at + 1;
    search->chained = buckets->earlier[search->chained - 1];
    return true;
}

static inline bool pxmi_next_run(pxmi_search *search)
{
    const pxmi_buckets *buckets = search->buckets;
    if (buckets->earlier)
        return pxmi_next_added(search);
    if (search->rows_left == 0)
        return false;
    const uint32_t *first =
        buckets->first + (size_t)(search->row & (buckets->rows - 1)) * buckets->columns;
    const uint32_t from = search->rest ? 0 : search->column;
    const uint32_t wanted = search->rest ? search->rest : search->column + search->width;
    const uint32_t to = PXMI_MIN(wanted, buckets->columns);
    search->at = buckets->points + first[from];
    search->end = buckets->points + first[to];
    search->rest = wanted - to;
    search->row += !search->rest;
    search->rows_left -= !search->rest;
    return true;
}

#endif
