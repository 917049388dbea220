/* One 64-bit lane for each direction, so a single test gives all eight. */
#define CHOOSE pxmi_choose_avx512
#include "automaton/window_x86.h"

static inline __m512i spread_and(__m256i window, __m512i quarters, __m512i wanted)
{
    return _mm512_and_si512(_mm512_permutexvar_epi64(quarters, _mm512_castsi256_si512(window)),
                            wanted);
}

static inline unsigned forbidden(const pxmi_tile *tile, const view *seen)
{
    const __m256i counted = load_window(seen);
    __m512i hits = _mm512_setzero_si512();
    for (int quarter = 0; quarter < 4; quarter++)
        hits = _mm512_or_si512(hits, spread_and(counted, _mm512_set1_epi64(quarter),
                                                _mm512_loadu_si512(tile->by_quarter[quarter])));
    return _mm512_test_epi64_mask(hits, hits);
}
