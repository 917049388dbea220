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

static inline words cells_after(words left, words right, size_t column)
{
    const words factor = FACTOR_FOR_COLUMN[column];
#if defined(__SSE2__)
    typedef short signed_words __attribute__((vector_size(16)));
    return (words)__builtin_ia32_pmulhuw128((signed_words)left, (signed_words)factor) |
           right * factor;
#else
    return left >> 1 >> column | right * factor;
#endif
}

static inline uint32_t draw_many(const pxm_automaton *automaton, uint64_t key, batch *restrict b)
{
    const uint32_t *indices = automaton->agents->roster.indices + b->first;
    const pxmi_traits *traits = automaton->agents->traits + b->first;
    const pxmi_traits telling = automaton->tables.telling_traits;
    const uint32_t count = b->count;
    uint16_t unmasked[BATCH], masked[BATCH];
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = pxmi_random(key, indices[i]);
        /* Keeps this loop scalar: short vectors have no fast 64-bit product. */
        __asm__("" : "+r"(bits));
        b->picks[i] = (uint16_t)bits;
        masked[i] = (uint16_t)(bits >> MASKED_SHIFT);
        unmasked[i] = (uint16_t)(bits >> UNMASKED_SHIFT);
    }
    for (size_t i = 0; i < count; i++) {
        const uint16_t row = (uint16_t)((traits[i] & telling) * 2 * GUIDE_ROW);
        b->in_guide[i] = (uint16_t)(row | unmasked[i]) |
                         (uint32_t)(uint16_t)(row | GUIDE_ROW | masked[i] % GUIDE_ROW) << 16;
    }
    return count;
}
