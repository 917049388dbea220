/* The rule in the near window, for eight movers at once. Their windows are transposed, so that each
 * mover has one lane and nothing has to search across a vector. */
#ifndef PXM_AUTOMATON_NEAR_H
#define PXM_AUTOMATON_NEAR_H

#include "automaton/batch.h"

typedef uint8_t bytes __attribute__((vector_size(16 * HALVES)));
typedef uint32_t pairs __attribute__((vector_size(16 * HALVES)));
typedef int32_t signed_pairs __attribute__((vector_size(16 * HALVES)));
typedef uint64_t fours __attribute__((vector_size(16 * HALVES)));
typedef uint16_t word_each __attribute__((vector_size(2 * GROUP)));
typedef uint8_t byte_each __attribute__((vector_size(GROUP)));

#if defined(__clang__)
#define SHUFFLE(type, a, b, ...) ((words)__builtin_shufflevector((type)(a), (type)(b), __VA_ARGS__))
#else
#define SHUFFLE(type, a, b, ...)                                                                   \
    ((words)__builtin_shuffle((type)(a), (type)(b), (type){__VA_ARGS__}))
#endif

/* These interleave the first or the last items of each half. */
#if HALVES == 2
#define ZIP_WORDS(a, b, n)                                                                         \
    SHUFFLE(words, a, b, (n), (n) + 16, (n) + 1, (n) + 17, (n) + 2, (n) + 18, (n) + 3, (n) + 19,   \
            (n) + 8, (n) + 24, (n) + 9, (n) + 25, (n) + 10, (n) + 26, (n) + 11, (n) + 27)
#define ZIP_PAIRS(a, b, n)                                                                         \
    SHUFFLE(pairs, a, b, (n), (n) + 8, (n) + 1, (n) + 9, (n) + 4, (n) + 12, (n) + 5, (n) + 13)
#define ZIP_FOURS(a, b, n) SHUFFLE(fours, a, b, (n), (n) + 4, (n) + 2, (n) + 6)
/* In two steps, each of which is one quick instruction. */
#define EVERY_OTHER_PAIR(a, b, n)                                                                  \
    SHUFFLE(fours,                                                                                 \
            SHUFFLE(pairs, a, b, (n), (n) + 2, (n) + 8, (n) + 10, (n) + 4, (n) + 6, (n) + 12,      \
                    (n) + 14),                                                                     \
            a, 0, 2, 1, 3)
#else
#define EVERY_OTHER_PAIR(a, b, n) SHUFFLE(pairs, a, b, (n), (n) + 2, (n) + 4, (n) + 6)
#define ZIP_WORDS(a, b, n)                                                                         \
    SHUFFLE(words, a, b, (n), (n) + 8, (n) + 1, (n) + 9, (n) + 2, (n) + 10, (n) + 3, (n) + 11)
#define ZIP_PAIRS(a, b, n) SHUFFLE(pairs, a, b, (n), (n) + 4, (n) + 1, (n) + 5)
#define ZIP_FOURS(a, b, n) SHUFFLE(fours, a, b, (n), (n) + 2)
#endif

static inline void transpose(const words lines[GROUP], words turned[GROUP])
{
    words twos[GROUP], quads[GROUP];
#pragma GCC unroll 8
    for (int i = 0; i < GROUP; i += 2) {
        twos[i] = ZIP_WORDS(lines[i], lines[i + 1], 0);
        twos[i + 1] = ZIP_WORDS(lines[i], lines[i + 1], 4);
    }
#pragma GCC unroll 8
    for (int i = 0; i < 4; i++) {
        const int from = i / 2 * 4 + i % 2;
        quads[2 * i] = ZIP_PAIRS(twos[from], twos[from + 2], 0);
        quads[2 * i + 1] = ZIP_PAIRS(twos[from], twos[from + 2], 2);
    }
#pragma GCC unroll 8
    for (int i = 0; i < 4; i++) {
        turned[2 * i] = ZIP_FOURS(quads[i], quads[i + 4], 0);
        turned[2 * i + 1] = ZIP_FOURS(quads[i], quads[i + 4], 1);
    }
}

static inline words load_words(const uint16_t *first)
{
    words loaded;
    memcpy(&loaded, first, sizeof loaded);
    return loaded;
}

/* One value for the lanes of the rows up to the mover's own, and another for the rows above. */
static inline words by_half(int half, unsigned below, unsigned above)
{
    const uint16_t a = (uint16_t)(half ? above : below);
#if HALVES == 2
    const uint16_t b = (uint16_t)above;
    return (words){a, a, a, a, a, a, a, a, b, b, b, b, b, b, b, b};
#else
    return (words){a, a, a, a, a, a, a, a};
#endif
}

/* The columns of a row that lie at most so far from the mover's. */
static inline unsigned columns_within(int cells)
{
    const unsigned end = 1U << (PXMI_NEAR + 1 + cells),
                   first = 1U << PXMI_MAX(PXMI_NEAR - cells, 0);
    return cells < 0 ? 0 : (end - first) & 0xffff;
}

enum {
    EAST = 1,
    NORTH_EAST = 2,
    NORTH = 4,
    NORTH_WEST = 8,
    WEST = 16,
    SOUTH_WEST = 32,
    SOUTH = 64,
    SOUTH_EAST = 128
};

/* The low byte of a row holds the mover's column and all to its left; the high byte, the right. */
static inline unsigned sides(unsigned left, unsigned right)
{
    return left | right << 8;
}

static inline words if_anybody(words people, words directions)
{
    return ~(words)((bytes)people == 0) & directions;
}

/* A straight step leads nearer to all who are ahead on its axis, and a diagonal one to those with
 * dx + dy >= 2 in its own signs. Those are the people in its quadrant, and in the two beside it
 * those who are `steep` (|dy| - |dx| >= 2) or `flat` (|dx| - |dy| >= 2). */
static inline words directions_toward(const words rows[GROUP], int half)
{
    words off_row = {0}, steep = {0}, flat = {0};
#pragma GCC unroll 8
    for (int row = 0; row < GROUP; row++) {
        const int down = PXMI_NEAR - row, up = row + 1;
        off_row |= down > 0 ? rows[row] : rows[row] & by_half(half, 0, 0xffff);
        steep |= rows[row] & by_half(half, columns_within(down - 2), columns_within(up - 2));
        flat |= rows[row] & ~by_half(half, columns_within(down + 1), columns_within(up + 1));
    }
    const words off_column = ~by_half(half, columns_within(0), columns_within(0));
    const unsigned south = SOUTH_WEST | SOUTH_EAST, north = NORTH_WEST | NORTH_EAST;
    const unsigned level = sides(WEST, EAST);
    const unsigned diagonals = sides(NORTH_WEST | SOUTH_WEST, NORTH_EAST | SOUTH_EAST);
    return if_anybody(off_row, by_half(half, sides(SOUTH, SOUTH), sides(NORTH, NORTH))) |
           if_anybody((off_row | rows[PXMI_NEAR]) & off_column, by_half(half, level, level)) |
           if_anybody(off_row & off_column,
                      by_half(half, sides(SOUTH_WEST, SOUTH_EAST), sides(NORTH_WEST, NORTH_EAST))) |
           if_anybody(steep, by_half(half, sides(south, south), sides(north, north))) |
           if_anybody(flat, by_half(half, diagonals, diagonals));
}

/* Copies of what the loop reads, which can then stay in registers. */
typedef struct {
    const uint16_t *left[2], *right[2]; /* the planes by mask, and the same from one strip on */
    const uint8_t *guide;
    const pxmi_window *discs;
} surroundings;

/* For the GROUP of movers from `first`, finds who is within their distances, and fills `entries`.
 */
static inline void gather_windows(const surroundings *around, batch *restrict b, size_t first,
                                  words counted[restrict][GROUP])
{
#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP; i++) {
        const size_t corner = b->corners[first + i] / 16, column = b->corners[first + i] % 16;
        const uint32_t places = b->in_guide[first + i];
        const size_t entries[2] = {around->guide[(uint16_t)places], around->guide[places >> 16]};
        b->entries[first + i] = (uint8_t)(entries[0] | entries[1]);
        words window[2 / HALVES] = {0};
#pragma GCC unroll 8
        for (int masked = 0; masked < 2; masked++) {
            /* The disc of pxmi_guided_rank(), in one instruction less. */
            const uint16_t *disc =
                (const uint16_t *)around->discs + 4 * (entries[masked] & ~(size_t)3);
#pragma GCC unroll 8
            for (size_t half = 0; half < 2 / HALVES; half++)
                window[half] |=
                    cells_after(load_words(around->left[masked] + corner + 8 * half),
                                load_words(around->right[masked] + corner + 8 * half), column) &
                    load_words(disc + 8 * half);
        }
        for (size_t half = 0; half < 2 / HALVES; half++)
            counted[half][i] = window[half];
    }
}

static inline void close_directions(words counted[restrict][GROUP], uint8_t *restrict closed)
{
    union {
        words parts[2 / HALVES];
        word_each halves[2];
    } found;
#pragma GCC unroll 8
    for (int half = 0; half < 2 / HALVES; half++) {
        words rows[GROUP];
        transpose(counted[half], rows);
        found.parts[half] = directions_toward(rows, half);
    }
    const word_each both = found.halves[0] | found.halves[1];
    const byte_each directions = __builtin_convertvector(both | both >> 8, byte_each);
    memcpy(closed, &directions, sizeof directions);
}

#endif
