/* Equation 1 without walls, and without a branch that could not be predicted. By Green's theorem an
 * area is a sum over its border: here the parts of a cell's edges that the cuts leave, and the
 * parts of the cuts that lie in the cell. Each part is a range along its line. */
#include "comfort/internal.h"

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

/* Where two lines cross at less than this, rounding would matter. */
static const double LEAST_SLANT = 1e-6;
static const double FAR = 1e9;

typedef double pair __attribute__((vector_size(16)));
typedef int64_t conditions __attribute__((vector_size(16)));

/* Two cuts. A point of one is its foot plus a multiple of its normal turned to the left. */
typedef struct {
    pair nx, ny, offset, foot_x, foot_y;
    pair low, high; /* the range of that multiple which is left */
} two_cuts;

static inline pair both(double value)
{
    return (pair){value, value};
}

static inline pair either(conditions condition, pair then, pair otherwise)
{
    return (pair)((condition & (conditions)then) | (~condition & (conditions)otherwise));
}

static inline pair most(pair a, pair b)
{
#if defined(__x86_64__)
    return _mm_max_pd(a, b);
#else
    return either((conditions)(a > b), a, b);
#endif
}

static inline pair least(pair a, pair b)
{
#if defined(__x86_64__)
    return _mm_min_pd(a, b);
#else
    return either((conditions)(a < b), a, b);
#endif
}

static inline pair size_of(pair values)
{
    return (pair)((conditions)values & INT64_MAX);
}

/* FAR with the sign of each. */
static inline pair far_like(pair values)
{
    return (pair)(((conditions)values & INT64_MIN) | (conditions)both(FAR));
}

/* A cut that bounds the region. */
typedef struct {
    pxmi_half_plane cut;
    pxm_point foot;
    double low, high;
} border;

static inline two_cuts paired(const border *a, const border *b)
{
    return (two_cuts){{a->cut.normal.x, b->cut.normal.x},
                      {a->cut.normal.y, b->cut.normal.y},
                      {a->cut.offset, b->cut.offset},
                      {a->foot.x, b->foot.x},
                      {a->foot.y, b->foot.y},
                      {a->low, b->low},
                      {a->high, b->high}};
}

static void find_feet(two_cuts *two)
{
    const pair share = two->offset / (two->nx * two->nx + two->ny * two->ny);
    two->foot_x = share * two->nx;
    two->foot_y = share * two->ny;
}

/* Lists the cuts that bound the region within `radius`. Returns how many, and lowers `slant`. */
static size_t find_borders(const pxmi_half_plane *cuts, size_t count, double radius,
                           border *borders, pair *slant)
{
    size_t found = 0;
    for (size_t first = 0; first < count; first += 2) {
        const size_t second = PXMI_MIN(first + 1, count - 1);
        const pxmi_half_plane a = cuts[first], b = cuts[second];
        two_cuts two = {{a.normal.x, b.normal.x},
                        {a.normal.y, b.normal.y},
                        .offset = {a.offset, b.offset},
                        .low = both(-FAR),
                        .high = both(FAR)};
        find_feet(&two);
        const pair numbers = {(double)first, (double)second};
        pair number = both(0);
        for (const pxmi_half_plane *other = cuts; other < cuts + count; other++, number += 1) {
            /* A cut is taken to end itself far away. */
            const conditions is_own = (conditions)(numbers == number);
            const pair rate =
                either(is_own, both(1), other->normal.y * two.nx - other->normal.x * two.ny);
            const pair room =
                other->offset - other->normal.x * two.foot_x - other->normal.y * two.foot_y;
            const pair end = either(is_own, both(FAR), room / rate), beyond = -far_like(rate);
            two.low = most(two.low, least(end, beyond));
            two.high = least(two.high, most(end, beyond));
            *slant = least(*slant, size_of(rate));
        }
        const pair nearest = least(most(both(0), two.low), two.high);
        const pair x = two.foot_x - nearest * two.ny, y = two.foot_y + nearest * two.nx;
        const conditions bounds =
            (conditions)(two.low < two.high) & (conditions)(x * x + y * y < radius * radius);
        borders[found] = (border){a, {two.foot_x[0], two.foot_y[0]}, two.low[0], two.high[0]};
        found += bounds[0] & 1;
        borders[found] = (border){b, {two.foot_x[1], two.foot_y[1]}, two.low[1], two.high[1]};
        found += bounds[1] & (second > first);
    }
    return found;
}

static double twice_area_of(const pxmi_shape *cell, two_cuts *borders, size_t pairs, pair *slant)
{
    pair flattest = *slant;
    double sum = 0;
    pxm_point from = cell->corners[cell->count - 1];
    for (uint32_t i = 0; i < cell->count; from = cell->corners[i++]) {
        const pxm_point along = pxmi_minus(cell->corners[i], from);
        const double moment = pxmi_cross(from, along);
        pair low = both(0), high = both(1);
        for (size_t k = 0; k < pairs; k++) {
            two_cuts *two = &borders[k];
            const pair rate = two->nx * along.x + two->ny * along.y, per_rate = 1 / rate;
            const pair on_edge = (two->offset - two->nx * from.x - two->ny * from.y) * per_rate;
            const pair on_cut = (two->foot_x * along.y - two->foot_y * along.x - moment) * per_rate;
            const pair beyond = far_like(rate);
            low = most(low, least(on_edge, -beyond));
            high = least(high, most(on_edge, -beyond));
            two->low = most(two->low, least(on_cut, beyond));
            two->high = least(two->high, most(on_cut, beyond));
            flattest = least(flattest, size_of(rate));
        }
        const pair turned_low = {low[1], low[0]}, turned_high = {high[1], high[0]};
        sum += moment * most(least(high, turned_high) - most(low, turned_low), both(0))[0];
    }
    pair of_cuts = both(0);
    for (size_t k = 0; k < pairs; k++)
        of_cuts += borders[k].offset * most(borders[k].high - borders[k].low, both(0));
    *slant = flattest;
    return sum + (of_cuts[0] + of_cuts[1]);
}

static double area_left(const pxmi_shape *cell, const border *borders, size_t count, pair *slant)
{
    const border *cutting[PXMI_MOST_QUICK_CUTS + 1];
    size_t found = 0;
    for (const border *b = borders; b < borders + count; b++) {
        cutting[found] = b;
        found += pxmi_may_cut(b->cut, cell->box);
    }
    if (found == 0)
        return cell->area;
    /* An odd one is paired with a copy of itself that has no length. */
    const border none = {cutting[0]->cut, cutting[0]->foot, 0, 0};
    cutting[found] = &none;
    two_cuts pairs[PXMI_MOST_QUICK_CUTS / 2];
    for (size_t k = 0; k < found; k += 2)
        pairs[k / 2] = paired(cutting[k], cutting[k + 1]);
    return twice_area_of(cell, pairs, (found + 1) / 2, slant) / 2;
}

double pxmi_quick_area(const pxmi_spaces *spaces, const pxmi_half_plane *cuts, size_t count)
{
    border borders[PXMI_MOST_QUICK_CUTS + 1];
    pair slant = both(1);
    const size_t found = find_borders(cuts, count, spaces->radius, borders, &slant);
    /* With no border in the space, the region holds all of it or none. */
    bool holds_centre = true;
    for (size_t k = 0; found == 0 && k < count; k++)
        holds_centre &= cuts[k].offset >= 0;
    double area = 0;
    for (uint32_t c = 0; holds_centre && c < spaces->counts[PXM_CELL_PERSONAL]; c++) {
        const pxmi_shape *cell = &spaces->cells[PXM_CELL_PERSONAL][c];
        area += cell->weight * area_left(cell, borders, found, &slant);
    }
    return slant[0] > LEAST_SLANT && slant[1] > LEAST_SLANT ? area : NAN;
}
