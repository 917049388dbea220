#define SWEEP_ROWS pxmi_sweep_rows_avx2
#include "sca/sweep_rows.h"

#include <immintrin.h>

static inline __m256i four_within(const double *values, __m256d least, __m256d past)
{
    const __m256d four = _mm256_loadu_pd(values);
    return _mm256_castpd_si256(_mm256_and_pd(_mm256_cmp_pd(four, least, _CMP_GE_OQ),
                                             _mm256_cmp_pd(four, past, _CMP_LT_OQ)));
}

static inline void mark_within(uint8_t *restrict marks, const double *restrict values,
                               pxmi_interval interval, int32_t count)
{
    const __m256d least = _mm256_set1_pd(interval.least), past = _mm256_set1_pd(interval.past);
    for (int32_t x = 0; x < count; x += 16) {
        const __m256i words =
            _mm256_packs_epi32(_mm256_packs_epi32(four_within(values + x, least, past),
                                                  four_within(values + x + 4, least, past)),
                               _mm256_packs_epi32(four_within(values + x + 8, least, past),
                                                  four_within(values + x + 12, least, past)));
        /* Packing leaves the first pair of each four in one half, and the second in the other. */
        const __m256i bytes = _mm256_packs_epi16(words, words);
        const __m128i ordered =
            _mm_unpacklo_epi16(_mm256_castsi256_si128(bytes), _mm256_extracti128_si256(bytes, 1));
        _mm_storeu_si128((void *)(marks + x), _mm_and_si128(ordered, _mm_set1_epi8(1)));
    }
}
