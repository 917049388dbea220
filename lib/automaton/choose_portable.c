/* For any processor: 128-bit vectors for the quick look, and 64-bit words for a close one. */
#define CHOOSE pxmi_choose_portable
#define HALVES 1
#include "automaton/choose.h"

static inline uint64_t four_rows(const uint16_t *rows)
{
    uint64_t bits;
    memcpy(&bits, rows, sizeof bits);
    return bits;
}

static inline unsigned forbidden(const pxmi_tile *tile, const view *seen)
{
    const uint64_t from_first = (0xffffU >> seen->shift) * 0x0001000100010001ULL;
    uint64_t counted[4] = {0};
    for (int masked = 0; masked < 2; masked++)
        for (size_t quarter = 0; quarter < 4; quarter++) {
            const uint16_t *rows = seen->planes[masked] + 4 * quarter;
            const uint64_t people =
                (four_rows(rows) >> seen->shift & from_first) |
                (four_rows(rows + seen->stride) << (16 - seen->shift) & ~from_first);
            counted[quarter] |= people & seen->discs[masked]->quarters[quarter];
        }
    unsigned closed = 0;
    for (int k = 0; k < 8; k++) {
        const uint64_t *ahead = tile->by_direction[k].quarters;
        closed |= (unsigned)(((counted[0] & ahead[0]) | (counted[1] & ahead[1]) |
                              (counted[2] & ahead[2]) | (counted[3] & ahead[3])) != 0)
                  << k;
    }
    return closed;
}

static inline void draw_bits(uint64_t key, const uint32_t *items, uint32_t count, uint64_t *restrict bits)
{
    for (uint32_t i = 0; i < count; i++)
        bits[i] = pxmi_random(key, items[i]);
}
