/* Finds the people near a pedestrian, many at a time. */
#ifndef PXM_WALKING_SEARCH_H
#define PXM_WALKING_SEARCH_H

#include "walking/lanes.h"
#include "walking/view.h"

/* The runs of the throng that a square covers. Unless it wraps round, each row is one run. */
typedef struct {
    const uint32_t *row;
    uint32_t width, rows_left;
    pxmi_search wrapped;
    uint32_t at, end;
} runs;

KERNEL void find_runs(runs *r, const pxmi_view *view, pxmi_vector centre, float radius)
{
    const pxmi_throng *throng = view->throng;
    const pxmi_buckets *buckets = &throng->buckets;
    /* A bucket is a metre wide. The margin is for single precision. */
    const float x = view->in_buckets.x + centre.x, y = view->in_buckets.y + centre.y,
                reach = radius + 1e-3F;
    *r = (runs){0};
    if (!throng->is_unwrapped) {
        r->wrapped = pxmi_search_near(
            buckets, pxmi_plus(view->listed_at, (pxm_point){centre.x, centre.y}), reach);
        return;
    }
    const int32_t columns = (int32_t)buckets->columns, rows = (int32_t)buckets->rows;
    const int32_t left = PXMI_CLAMP((int32_t)(x - reach), 0, columns - 1),
                  low = PXMI_MAX((int32_t)(y - reach), 0);
    r->row = buckets->first + (ptrdiff_t)low * columns + left;
    r->width = (uint32_t)(PXMI_MIN((int32_t)(x + reach), columns - 1) + 1 - left);
    r->rows_left = (uint32_t)(PXMI_MIN((int32_t)(y + reach), rows - 1) + 1 - low);
}

KERNEL bool next_run(runs *r, const pxmi_buckets *buckets)
{
    if (__builtin_expect(!r->row, 0)) {
        if (!pxmi_next_run(&r->wrapped))
            return false;
        r->at = (uint32_t)(r->wrapped.at - buckets->points);
        r->end = (uint32_t)(r->wrapped.end - buckets->points);
        return true;
    }
    if (r->rows_left == 0)
        return false;
    r->at = r->row[0];
    r->end = r->row[r->width];
    r->row += --r->rows_left ? buckets->columns : 0;
    return true;
}

KERNEL reals metres_from(uint32_t own, const uint32_t *others)
{
    return __builtin_convertvector((wholes)((naturals)wholes_at(others) - own), reals) * PXMI_TICK;
}

KERNEL wholes is_other(const pxmi_view *view, const runs *r)
{
    const wholes indexes = lane_numbers() + (int32_t)r->at;
    return (indexes < (int32_t)r->end) & (indexes != (int32_t)view->index);
}

/* Writes `first` plus the number of each set bit. It may write PXMI_LANES items. */
KERNEL int list_bits(uint32_t *list, uint32_t first, uint32_t bits)
{
    /* By four bits: their numbers, and then how many there are. */
    // clang-format off
    static const uint32_t NUMBERS[16][4] = {{0}, {0}, {1}, {0, 1}, {2}, {0, 2}, {1, 2}, {0, 1, 2},
        {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    // clang-format on
    static const uint8_t COUNTS[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    typedef uint32_t four __attribute__((vector_size(16)));
    int count = 0;
    for (uint32_t lane = 0; lane < PXMI_LANES; lane += 4) {
        four numbers;
        memcpy(&numbers, NUMBERS[bits >> lane & 15], sizeof numbers);
        numbers += first + lane;
        memcpy(list + count, &numbers, sizeof numbers);
        count += COUNTS[bits >> lane & 15];
    }
    return count;
}

/* Ticks repeat after some kilometres. */
static uint32_t without_far_ones(const pxmi_view *view, uint32_t first, uint32_t bits)
{
    for (uint32_t rest = bits; rest; rest &= rest - 1) {
        const int lane = __builtin_ctz(rest);
        const pxm_point offset = pxmi_minus(
            view->throng->buckets.points[first + (uint32_t)lane].position, view->listed_at);
        bits &= ~((uint32_t)(fabs(offset.x) + fabs(offset.y) > PXMI_SURE_METRES) << lane);
    }
    return bits;
}

static int list_people(const pxmi_view *view, pxmi_vector centre, float radius, uint32_t *list,
                       int capacity)
{
    const pxmi_throng *throng = view->throng;
    const uint32_t own_x = view->own->ticks[0], own_y = view->own->ticks[1];
    const bool is_vast = throng->is_vast;
    int count = 0;
    runs r;
    for (find_runs(&r, view, centre, radius); next_run(&r, &throng->buckets);)
        do {
            const reals x = metres_from(own_x, throng->ticks[0] + r.at) - centre.x,
                        y = metres_from(own_y, throng->ticks[1] + r.at) - centre.y;
            uint32_t bits = bits_of((x * x + y * y < radius * radius) & is_other(view, &r));
            if (__builtin_expect(is_vast, 0))
                bits = without_far_ones(view, r.at, bits);
            count += list_bits(list + PXMI_MIN(count, capacity), r.at, bits);
        } while ((r.at += PXMI_LANES) < r.end);
    return count;
}

static bool is_surely_free(const pxmi_view *view, pxmi_vector path, float radius)
{
    const pxmi_throng *throng = view->throng;
    const pxmi_body *own = view->own;
    wholes is_near = {0};
    runs r;
    for (find_runs(&r, view, (pxmi_vector){0, 0}, radius); next_run(&r, &throng->buckets);)
        do {
            const reals x = metres_from(own->ticks[0], throng->ticks[0] + r.at),
                        y = metres_from(own->ticks[1], throng->ticks[1] + r.at);
            const reals squared = x * x + y * y;
            const reals touching = reals_at(throng->sweeps + r.at) + (own->core + 1e-4F);
            const reals taken = most(x * (2 * path.x) + y * (2 * path.y),
                                     x * own->braking[0] + y * own->braking[1]);
            const reals left = squared - positive(taken);
            is_near |= (left * size_of(left) <= touching * touching * squared) & is_other(view, &r);
        } while ((r.at += PXMI_LANES) < r.end);
    return bits_of(is_near) == 0;
}

/* Turns the first words of some bodies into a vector for each word. */
typedef struct {
    reals words[PXMI_BODY_WORDS];
} columns;

#define COLUMN(all_columns, field) ((all_columns).words[offsetof(pxmi_body, field) / 4])

#if PXMI_LANES == 8
KERNEL __m256 both_halves(const pxmi_body *low, const pxmi_body *high, int word)
{
    return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps((const float *)low + word)),
                                _mm_loadu_ps((const float *)high + word), 1);
}

KERNEL void transpose(const pxmi_body *bodies, const uint32_t *indexes, columns *c)
{
    const pxmi_body *b[8];
    for (int lane = 0; lane < 8; lane++)
        b[lane] = bodies + indexes[lane];
    for (int word = 0; word < PXMI_BODY_WORDS; word += 4) {
        const __m256 rows[] = {both_halves(b[0], b[4], word), both_halves(b[1], b[5], word),
                               both_halves(b[2], b[6], word), both_halves(b[3], b[7], word)};
        const __m256 low[] = {_mm256_unpacklo_ps(rows[0], rows[1]),
                              _mm256_unpacklo_ps(rows[2], rows[3])};
        const __m256 high[] = {_mm256_unpackhi_ps(rows[0], rows[1]),
                               _mm256_unpackhi_ps(rows[2], rows[3])};
        c->words[word] = (reals)_mm256_shuffle_ps(low[0], low[1], 0x44);
        c->words[word + 1] = (reals)_mm256_shuffle_ps(low[0], low[1], 0xee);
        c->words[word + 2] = (reals)_mm256_shuffle_ps(high[0], high[1], 0x44);
        c->words[word + 3] = (reals)_mm256_shuffle_ps(high[0], high[1], 0xee);
    }
}
#else
typedef uint32_t quartet __attribute__((vector_size(16)));

#if defined(__clang__)
#define PICK(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define PICK(a, b, ...) __builtin_shuffle(a, b, (quartet){__VA_ARGS__})
#endif

KERNEL void transpose(const pxmi_body *bodies, const uint32_t *indexes, columns *c)
{
    for (size_t lane = 0; lane < PXMI_LANES; lane += 4)
        for (size_t word = 0; word < PXMI_BODY_WORDS; word += 4) {
            quartet rows[4];
            for (size_t i = 0; i < 4; i++)
                memcpy(&rows[i], (const char *)&bodies[indexes[lane + i]] + 4 * word, 16);
            const quartet low[] = {PICK(rows[0], rows[1], 0, 4, 1, 5),
                                   PICK(rows[2], rows[3], 0, 4, 1, 5)};
            const quartet high[] = {PICK(rows[0], rows[1], 2, 6, 3, 7),
                                    PICK(rows[2], rows[3], 2, 6, 3, 7)};
            const quartet turned[] = {
                PICK(low[0], low[1], 0, 1, 4, 5), PICK(low[0], low[1], 2, 3, 6, 7),
                PICK(high[0], high[1], 0, 1, 4, 5), PICK(high[0], high[1], 2, 3, 6, 7)};
            for (size_t i = 0; i < 4; i++)
                memcpy((char *)&c->words[word + i] + 4 * lane, &turned[i], 16);
        }
}
#endif

#endif
