/* Vectors of PXMI_LANES numbers, which the including file sets: 4 for SSE2 and NEON, 8 for AVX2 and
 * 16 for AVX-512. Each lane gets the same result at every width. */
#ifndef PXM_WALKING_LANES_H
#define PXM_WALKING_LANES_H

#include "core/internal.h"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

typedef float reals __attribute__((vector_size(4 * PXMI_LANES)));
/* Also a condition: all bits are set where it holds. */
typedef int32_t wholes __attribute__((vector_size(4 * PXMI_LANES)));
typedef uint32_t naturals __attribute__((vector_size(4 * PXMI_LANES)));

#define KERNEL __attribute__((always_inline)) static inline

KERNEL reals all(float value)
{
    return value - (reals){0};
}

KERNEL reals reals_at(const void *address)
{
    reals loaded;
    memcpy(&loaded, address, sizeof loaded);
    return loaded;
}

KERNEL wholes wholes_at(const void *address)
{
    return (wholes)reals_at(address);
}

KERNEL void store(float *address, reals values)
{
    memcpy(address, &values, sizeof values);
}

KERNEL wholes lane_numbers(void)
{
    static const int32_t NUMBERS[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return wholes_at(NUMBERS);
}

/* 0 where the condition does not hold. */
KERNEL reals only(wholes condition, reals values)
{
    return (reals)(condition & (wholes)values);
}

KERNEL reals either(wholes condition, reals then, reals otherwise)
{
#if PXMI_LANES == 8
    return (reals)_mm256_blendv_ps((__m256)otherwise, (__m256)then, (__m256)condition);
#else
    return (reals)((condition & (wholes)then) | (~condition & (wholes)otherwise));
#endif
}

KERNEL reals size_of(reals values)
{
    return (reals)((wholes)values & INT32_MAX);
}

#if PXMI_LANES == 16
#define X86(name) _mm512_##name
typedef __m512 x86_reals;
#elif PXMI_LANES == 8
#define X86(name) _mm256_##name
typedef __m256 x86_reals;
#elif defined(__x86_64__)
#define X86(name) _mm_##name
typedef __m128 x86_reals;
#endif

KERNEL reals most(reals a, reals b)
{
#ifdef X86
    return (reals)X86(max_ps)((x86_reals)a, (x86_reals)b);
#else
    return either(a > b, a, b);
#endif
}

KERNEL reals least(reals a, reals b)
{
#ifdef X86
    return (reals)X86(min_ps)((x86_reals)a, (x86_reals)b);
#else
    return either(a < b, a, b);
#endif
}

KERNEL reals root_of(reals values)
{
#if defined(X86)
    return (reals)X86(sqrt_ps)((x86_reals)values);
#elif defined(__aarch64__)
    return (reals)vsqrtq_f32((float32x4_t)values);
#else
    return (reals){sqrtf(values[0]), sqrtf(values[1]), sqrtf(values[2]), sqrtf(values[3])};
#endif
}

/* A bit for each lane. */
KERNEL uint32_t bits_of(wholes condition)
{
#if PXMI_LANES == 16
    return _mm512_test_epi32_mask((__m512i)condition, (__m512i)condition);
#elif defined(X86)
    return (uint32_t)X86(movemask_ps)((x86_reals)condition);
#else
    const wholes bits = condition & (wholes){1, 2, 4, 8};
    return (uint32_t)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

typedef float four_reals __attribute__((vector_size(16)));
typedef int32_t four_wholes __attribute__((vector_size(16)));

KERNEL int32_t sum_of_lanes(wholes values)
{
    four_wholes parts[PXMI_LANES / 4], sum = {0};
    memcpy(parts, &values, sizeof parts);
    for (int i = 0; i < PXMI_LANES / 4; i++)
        sum += parts[i];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

KERNEL float most_of_lanes(reals values)
{
#ifdef X86
    __m128 parts[PXMI_LANES / 4];
    memcpy(parts, &values, sizeof parts);
    __m128 four = parts[0];
    for (int i = 1; i < PXMI_LANES / 4; i++)
        four = _mm_max_ps(four, parts[i]);
    four = _mm_max_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_max_ps(four, _mm_shuffle_ps(four, four, 1)));
#else
    return PXMI_MAX(PXMI_MAX(values[0], values[2]), PXMI_MAX(values[1], values[3]));
#endif
}

KERNEL reals positive(reals values)
{
    return most(values, all(0));
}

KERNEL reals share_of(reals values)
{
    return least(positive(values), all(1));
}

#endif
