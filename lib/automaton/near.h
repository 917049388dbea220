/* The rule in the near window, for eight movers at once. Their windows are transposed, so that each
 * mover has one lane and no step has to search across a vector.
 *
 * A kernel defines HALVES before it includes this: 2 if a vector holds all 16 rows of a window, and
 * 1 if it holds eight, as in SSE2 and NEON. */
#ifndef PXM_AUTOMATON_NEAR_H
#define PXM_AUTOMATON_NEAR_H

#include "automaton/internal.h"

enum {
    GROUP = 8
};

typedef uint16_t words __attribute__((vector_size(16 * HALVES)));
typedef uint8_t bytes __attribute__((vector_size(16 * HALVES)));
typedef uint32_t pairs __attribute__((vector_size(16 * HALVES)));
typedef uint64_t fours __attribute__((vector_size(16 * HALVES)));
typedef uint16_t word_each __attribute__((vector_size(2 * GROUP)));
typedef uint8_t byte_each __attribute__((vector_size(GROUP)));

#if defined(__clang__)
#define SHUFFLE(type, a, b, ...) ((words)__builtin_shufflevector((type)(a), (type)(b), __VA_ARGS__))
#else
#define SHUFFLE(type, a, b, ...) ((words)__builtin_shuffle((type)(a), (type)(b), (type){__VA_ARGS__}))
#endif

/* These interleave the first or the last items of each half. */
#if HALVES == 2
#define ZIP_WORDS(a, b, n) SHUFFLE(words, a, b, (n), (n) + 16, (n) + 1, (n) + 17, (n) + 2, (n) + 18, (n) + 3, (n) + 19, (n) + 8, (n) + 24, (n) + 9, (n) + 25, (n) + 10, (n) + 26, (n) + 11, (n) + 27)
#define ZIP_PAIRS(a, b, n) SHUFFLE(pairs, a, b, (n), (n) + 8, (n) + 1, (n) + 9, (n) + 4, (n) + 12, (n) + 5, (n) + 13)
#define ZIP_FOURS(a, b, n) SHUFFLE(fours, a, b, (n), (n) + 4, (n) + 2, (n) + 6)
#else
#define ZIP_WORDS(a, b, n) SHUFFLE(words, a, b, (n), (n) + 8, (n) + 1, (n) + 9, (n) + 2, (n) + 10, (n) + 3, (n) + 11)
#define ZIP_PAIRS(a, b, n) SHUFFLE(pairs, a, b, (n), (n) + 4, (n) + 1, (n) + 5)
#define ZIP_FOURS(a, b, n) SHUFFLE(fours, a, b, (n), (n) + 2)
#endif

#define UNROLLED _Pragma("GCC unroll 8")

static inline void transpose(words lines[GROUP])
{
    words twos[GROUP], quads[GROUP];
    UNROLLED
    for (int i = 0; i < GROUP; i += 2) {
        twos[i] = ZIP_WORDS(lines[i], lines[i + 1], 0);
        twos[i + 1] = ZIP_WORDS(lines[i], lines[i + 1], 4);
    }
    UNROLLED
    for (int i = 0; i < 4; i++) {
        const int from = i / 2 * 4 + i % 2;
        quads[2 * i] = ZIP_PAIRS(twos[from], twos[from + 2], 0);
        quads[2 * i + 1] = ZIP_PAIRS(twos[from], twos[from + 2], 2);
    }
    UNROLLED
    for (int i = 0; i < 4; i++) {
        lines[2 * i] = ZIP_FOURS(quads[i], quads[i + 4], 0);
        lines[2 * i + 1] = ZIP_FOURS(quads[i], quads[i + 4], 1);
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
    return cells < 0 ? 0 : ((2U << 2 * cells) - 1) << 16 >> (16 + cells - PXMI_NEAR) & 0xffff;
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
    UNROLLED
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
           if_anybody(off_row & off_column, by_half(half, sides(SOUTH_WEST, SOUTH_EAST), sides(NORTH_WEST, NORTH_EAST))) |
           if_anybody(steep, by_half(half, sides(south, south), sides(north, north))) |
           if_anybody(flat, by_half(half, diagonals, diagonals));
}

/* What eight movers need for a look, each as an array. */
typedef struct {
    const uint32_t *corners; /* the word that holds the window's first cell */
    const uint8_t *shifts;   /* its bit */
    const uint8_t *entries[2]; /* from the guide, by the other's mask */
} lookers;

/* Writes the directions that those within the wanted distances forbid, and everybody seen. */
static inline void look_near(const uint16_t *plane, const pxmi_strips *strips,
                             const pxmi_window *discs, lookers group, uint8_t *restrict closed,
                             pxmi_window *restrict everybody)
{
    /* A product, since a shift by 16 is undefined. */
    static const uint16_t RAISE_BY[16] = {0, 32768, 16384, 8192, 4096, 2048, 1024, 512, 256, 128, 64, 32, 16, 8, 4, 2};
    words lines[2 / HALVES][GROUP];
    UNROLLED
    for (int i = 0; i < GROUP; i++) {
        const unsigned shift = group.shifts[i];
        const uint16_t raise = RAISE_BY[shift];
        UNROLLED
        for (int half = 0; half < 2 / HALVES; half++) {
            words seen = {0}, counted = {0};
            UNROLLED
            for (int masked = 0; masked < 2; masked++) {
                const uint16_t *rows = plane + masked * strips->words + group.corners[i] + 8 * half;
                const words people = load_words(rows) >> shift | load_words(rows + strips->stride) * raise;
                seen |= people;
                counted |= people & load_words(discs[pxmi_guided_rank(group.entries[masked][i])].rows + 8 * half);
            }
            lines[half][i] = counted;
            memcpy(everybody[i].rows + 8 * half, &seen, sizeof seen);
        }
    }
    union {
        words parts[2 / HALVES];
        word_each halves[2];
    } found;
    UNROLLED
    for (int half = 0; half < 2 / HALVES; half++) {
        transpose(lines[half]);
        found.parts[half] = directions_toward(lines[half], half);
    }
    const word_each both = found.halves[0] | found.halves[1];
    const byte_each directions = __builtin_convertvector(both | both >> 8, byte_each);
    memcpy(closed, &directions, sizeof directions);
}

#endif
