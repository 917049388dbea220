/* Counter-based random numbers: a draw depends on (seed, step, purpose, item) and nothing else. */
#ifndef PXM_CORE_RANDOM_H
#define PXM_CORE_RANDOM_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

/* What a draw is for. Every seeded result depends on these values: append, never renumber. */
typedef enum {
    PXMI_FOR_CHOICE = 1,
    PXMI_FOR_LIFELONG_DISTANCE,
    PXMI_FOR_RIVALRY,
    PXMI_FOR_FRICTION,
    PXMI_FOR_HALL_DRAW,
    PXMI_FOR_TUPLES,
    PXMI_FOR_PLACEMENT,
    PXMI_FOR_TRIAL,
    PXMI_FOR_RULE,
    PXMI_FOR_WALKER,
    PXMI_FOR_JOSTLING,
    PXMI_FOR_ARRIVAL,
    PXMI_FOR_PARTY,
    PXMI_FOR_SWARM,
    PXMI_FOR_RESAMPLING,
    PXMI_FOR_WAITING,
    PXMI_FOR_STEP_FREE,
    PXMI_FOR_SHORTEST_WAY,
    PXMI_FOR_ESCALATOR,
    PXMI_FOR_SHARE,
    PXMI_FOR_DURATION,
    PXMI_FOR_PRE_MOVEMENT,
} pxmi_purpose;

#define PXMI_GOLDEN 0x9e3779b97f4a7c15ULL

/* The SplitMix64 output function, a bijection. */
static inline uint64_t pxmi_mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31);
}

/* Different items never get the same bits under one key, so the bits can rank rivals. */
static inline uint64_t pxmi_random(uint64_t key, uint64_t item)
{
    return pxmi_mix(key + item * PXMI_GOLDEN);
}

static inline uint64_t pxmi_key(uint64_t seed, uint64_t step, pxmi_purpose purpose)
{
    return pxmi_random(pxmi_random(pxmi_random(seed, 1), purpose), step);
}

/* Folds a value into a running hash. */
static inline uint64_t pxmi_hash(uint64_t hash, uint64_t value)
{
    return pxmi_mix((hash ^ value) + PXMI_GOLDEN);
}

/* In [0, 1). */
static inline double pxmi_unit(uint64_t bits)
{
    return (double)(bits >> 11) * 0x1p-53;
}

/* In [0, count). */
static inline uint32_t pxmi_below(uint64_t bits, uint32_t count)
{
    return (uint32_t)(((bits >> 32) * count) >> 32);
}

/* The index that `unit` in [0, 1) picks by weight. Rounding never picks a weight of 0. */
static inline uint32_t pxmi_pick_weighted(const double *weights, uint32_t count, double unit)
{
    double total = 0;
    for (uint32_t i = 0; i < count; i++)
        total += weights[i];
    double left = total * unit;
    uint32_t picked = 0;
    for (uint32_t i = 0; i < count && left >= 0; left -= weights[i++])
        if (weights[i] > 0)
            picked = i;
    return picked;
}

/* Roughly normal (a sum of three uniform draws): mean 0, standard deviation 1, never beyond 3. */
static inline double pxmi_bell(uint64_t key)
{
    return 2 * (pxmi_unit(pxmi_random(key, 1)) + pxmi_unit(pxmi_random(key, 2)) +
                pxmi_unit(pxmi_random(key, 3))) -
           3;
}

/* Our generator behind GSL's interface, for its distributions. It must not be copied once open. */
typedef struct {
    gsl_rng rng;
    uint64_t key, counter;
} pxmi_stream;

const gsl_rng *pxmi_stream_open(pxmi_stream *stream, uint64_t key);

#endif
