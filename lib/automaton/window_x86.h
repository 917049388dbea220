/* A window in one 256-bit register, for the AVX2 and AVX-512 kernels. */
#define HALVES 2
#include "automaton/choose.h"
#include "automaton/draw_x86.h"

static inline __m256i load_rows(const void *rows)
{
    return _mm256_loadu_si256(rows);
}

/* Returns the people who count. */
static inline __m256i load_window(const view *seen)
{
#define SHIFTS(n)                                                                                  \
    {                                                                                              \
        n, 0, 16 - (n), 0                                                                          \
    }
    static const _Alignas(32) uint64_t COUNTS[16][4] = {
        SHIFTS(0),  SHIFTS(1),  SHIFTS(2),  SHIFTS(3), SHIFTS(4),  SHIFTS(5),
        SHIFTS(6),  SHIFTS(7),  SHIFTS(8),  SHIFTS(9), SHIFTS(10), SHIFTS(11),
        SHIFTS(12), SHIFTS(13), SHIFTS(14), SHIFTS(15)};
#undef SHIFTS
    const __m128i down = _mm_load_si128((const void *)&COUNTS[seen->shift][0]);
    const __m128i up = _mm_load_si128((const void *)&COUNTS[seen->shift][2]);
    __m256i people[2];
    for (int masked = 0; masked < 2; masked++)
        people[masked] =
            _mm256_or_si256(_mm256_srl_epi16(load_rows(seen->planes[masked]), down),
                            _mm256_sll_epi16(load_rows(seen->planes[masked] + seen->stride), up));
    return _mm256_or_si256(_mm256_and_si256(people[0], load_rows(seen->discs[0])),
                           _mm256_and_si256(people[1], load_rows(seen->discs[1])));
}

static inline words cells_after(words left, words right, size_t column)
{
    const words factor = FACTOR_FOR_COLUMN[column];
    return (words)_mm256_mulhi_epu16((__m256i)left, (__m256i)factor) | right * factor;
}
