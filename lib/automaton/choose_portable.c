/* The window in four 64-bit words. */
#define CHOOSE pxmi_choose_portable
#include "automaton/choose.h"

static inline uint64_t four_rows(const uint16_t *rows)
{
    uint64_t bits;
    memcpy(&bits, rows, sizeof bits);
    return bits;
}

/* The directions whose neighbouring cell is occupied: bits 6 to 8 of the window's three middle
 * rows. */
static inline unsigned occupied_neighbours(const pxmi_window *anybody)
{
    static const uint8_t BELOW[8] = {0, 32, 64, 96, 128, 160, 192, 224};
    static const uint8_t BESIDE[8] = {0, 16, 0, 16, 1, 17, 1, 17};
    static const uint8_t ABOVE[8] = {0, 8, 4, 12, 2, 10, 6, 14};
    return BELOW[anybody->rows[PXMI_NEAR - 1] >> (PXMI_NEAR - 1) & 7] |
           BESIDE[anybody->rows[PXMI_NEAR] >> (PXMI_NEAR - 1) & 7] |
           ABOVE[anybody->rows[PXMI_NEAR + 1] >> (PXMI_NEAR - 1) & 7];
}

static inline unsigned forbidden(const pxmi_tile *tile, const view *seen, bool near)
{
    const uint64_t from_first = (0xffffU >> seen->shift) * 0x0001000100010001ULL;
    pxmi_window anybody = {0};
    uint64_t counted[4] = {0};
    for (int masked = 0; masked < 2; masked++)
        for (size_t quarter = 0; quarter < 4; quarter++) {
            const uint16_t *rows = seen->planes[masked] + 4 * quarter;
            const uint64_t people =
                (four_rows(rows) >> seen->shift & from_first) |
                (four_rows(rows + seen->stride) << (16 - seen->shift) & ~from_first);
            anybody.quarters[quarter] |= people;
            counted[quarter] |= people & seen->discs[masked]->quarters[quarter];
        }
    unsigned closed = near ? occupied_neighbours(&anybody) : 0;
    for (int k = 0; k < 8; k++) {
        const uint64_t *ahead = tile->by_direction[k].quarters;
        closed |= (unsigned)(((counted[0] & ahead[0]) | (counted[1] & ahead[1]) |
                              (counted[2] & ahead[2]) | (counted[3] & ahead[3])) != 0)
                  << k;
    }
    return closed;
}
