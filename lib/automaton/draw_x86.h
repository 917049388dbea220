/* pxmi_random() for eight movers at once, for the AVX2 and AVX-512 kernels. */
#include "automaton/near.h"

#include <immintrin.h>

/* Of the low halves of the lanes. */
static inline fours times_half(fours halves, uint64_t factor)
{
    return (fours)_mm256_mul_epu32((__m256i)halves, _mm256_set1_epi64x((uint32_t)factor));
}

static inline fours times(fours bits, uint64_t factor)
{
    return times_half(bits, factor) +
           ((times_half(bits, factor >> 32) + times_half(bits >> 32, factor)) << 32);
}

/* The low halves of the lanes of `even`, between the high halves of those of `odd`. */
static inline pairs weave(fours even, fours odd)
{
    return (pairs)_mm256_blend_epi32((__m256i)even, (__m256i)odd, 0xaa);
}

/* One loop for each product, since a single long chain would keep the processor waiting. */
static inline uint32_t draw_many(const pxm_automaton *automaton, uint64_t key, batch *restrict b)
{
    const uint32_t *indices = automaton->agents->roster.indices + b->first;
    const pxmi_traits *traits = automaton->agents->traits + b->first;
    const uint32_t telling = automaton->tables.telling_traits;
    const size_t groups = b->count / GROUP;
    fours bits[BATCH / GROUP][2]; /* of the even and of the odd movers */
    for (size_t g = 0; g < groups; g++) {
        const fours eight = (fours)_mm256_loadu_si256((const void *)(indices + GROUP * g));
        for (int odd = 0; odd < 2; odd++) {
            const fours items = eight >> 32 * odd;
            const fours start =
                key + times_half(items, PXMI_GOLDEN) + (times_half(items, PXMI_GOLDEN >> 32) << 32);
            bits[g][odd] = start ^ start >> 30;
        }
    }
    for (size_t g = 0; g < groups; g++)
        for (int odd = 0; odd < 2; odd++) {
            const fours product = times(bits[g][odd], 0xbf58476d1ce4e5b9ULL);
            bits[g][odd] = product ^ product >> 27;
        }
    for (size_t g = 0; g < groups; g++) {
        fours even = times(bits[g][0], 0x94d049bb133111ebULL),
              odd = times(bits[g][1], 0x94d049bb133111ebULL);
        even ^= even >> 31;
        odd ^= odd >> 31;
        const pairs profiles =
            (pairs)_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)(traits + GROUP * g))) &
            telling;
        const pairs unmasked =
            weave(even >> UNMASKED_SHIFT, odd >> (UNMASKED_SHIFT - 32)) % GUIDE_ROW;
        const pairs masked =
            weave(even >> (MASKED_SHIFT - 16), odd << (48 - MASKED_SHIFT)) & (GUIDE_ROW - 1) << 16;
        const pairs rows = (profiles | profiles << 16) * (2 * GUIDE_ROW) | GUIDE_ROW << 16;
        _mm256_storeu_si256((void *)(b->in_guide + GROUP * g), (__m256i)(rows | unmasked | masked));
        const __m256i picks = (__m256i)(weave(even, odd << 32) & 0xffff);
        _mm_storeu_si128(
            (void *)(b->picks + GROUP * g),
            _mm_packus_epi32(_mm256_castsi256_si128(picks), _mm256_extracti128_si256(picks, 1)));
    }
    return (uint32_t)(GROUP * groups);
}
