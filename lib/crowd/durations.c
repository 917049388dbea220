/* Drawn times. GSL's samplers use the system's logarithm, which would differ between machines. */
#include "crowd/internal.h"

/* After so many draws outside its bounds, a duration is moved to the nearest of them. */
enum {
    MOST_DRAWS = 1000
};

/* By pxm_distribution. */
static const struct {
    const char *name;
    bool has_mean, has_deviation, needs_bounds;
} KINDS[] = {{"fixed", true, false, false},       {"uniform", false, false, true},
             {"exponential", true, false, false}, {"normal", true, true, false},
             {"lognormal", true, true, false},    {"gamma", true, true, false},
             {"weibull", true, true, false},      {"triangular", true, false, true}};

static double likeliest_of(const pxm_duration *d)
{
    return 3 * d->mean - d->least - d->most;
}

pxm_status pxmi_check_duration(const pxm_duration *d)
{
    PXMI_RANGE("distribution", d->distribution, 0, PXM_DISTRIBUTION_TRIANGULAR);
    PXMI_RESERVED(d->reserved);
    const char *name = KINDS[d->distribution].name;
    PXMI_RANGE("mean", d->mean, 0, PXMI_MAX_SECONDS);
    PXMI_RANGE("least", d->least, 0, PXMI_MAX_SECONDS);
    if (d->most != 0 || KINDS[d->distribution].needs_bounds)
        PXMI_RANGE("most", d->most, d->least, PXMI_MAX_SECONDS);
    PXMI_REQUIRE(KINDS[d->distribution].has_mean || d->mean == 0,
                 "a %s time takes no mean; give its least and most", name);
    PXMI_REQUIRE(KINDS[d->distribution].has_deviation || d->deviation == 0,
                 "a %s time takes no deviation", name);
    if (d->distribution == PXM_DISTRIBUTION_FIXED)
        PXMI_REQUIRE(d->least == 0 && d->most == 0, "a fixed time takes no least or most");
    else if (KINDS[d->distribution].has_mean)
        PXMI_REQUIRE(d->mean > 0, "a %s time needs a mean above 0", name);
    if (KINDS[d->distribution].has_deviation)
        PXMI_RANGE("deviation", d->deviation, d->mean / 100, 10 * d->mean);
    if (d->distribution == PXM_DISTRIBUTION_TRIANGULAR)
        PXMI_RANGE("the likeliest time", likeliest_of(d), d->least - 1e-6, d->most + 1e-6);
    return PXM_OK;
}

/* Above 0 and below 1. */
static double next_unit(uint64_t *key)
{
    *key = pxmi_random(*key, 1);
    return ((double)(*key >> 12) + 0.5) * 0x1p-52;
}

static double power(double base, double exponent)
{
    return pxmi_exp(exponent * pxmi_log(base));
}

/* By the polar method. */
static double draw_normal(uint64_t *key)
{
    for (;;) {
        const double x = 2 * next_unit(key) - 1, y = 2 * next_unit(key) - 1,
                     squared = x * x + y * y;
        if (squared < 1)
            return x * sqrt(-2 * pxmi_log(squared) / squared);
    }
}

/* By the method of Marsaglia and Tsang. Its mean is `shape`. */
static double draw_gamma(uint64_t *key, double shape)
{
    const double factor = shape < 1 ? power(next_unit(key), 1 / shape) : 1;
    const double base = shape + (shape < 1) - 1.0 / 3;
    for (;;) {
        const double x = draw_normal(key), root = 1 + x / sqrt(9 * base), cube = root * root * root;
        if (cube > 0 && pxmi_log(next_unit(key)) < x * x / 2 + base * (1 - cube + pxmi_log(cube)))
            return factor * base * cube;
    }
}

/* The logarithm of x!, by Stirling's series eight steps farther up. */
static double log_factorial(double x)
{
    static const double HALF_LOG_TWO_PI = 0.9189385332046727;
    double steps = 1;
    for (int i = 1; i <= 8; i++)
        steps *= x + i;
    const double n = x + 8;
    return (n + 0.5) * pxmi_log(n) - n + HALF_LOG_TWO_PI +
           (1.0 / 12 - (1.0 / 360 - 1 / (1260 * n * n)) / (n * n)) / n - pxmi_log(steps);
}

/* Its mean is 1. `squared` is its variance, from which one over its shape is found by halving. */
static double draw_weibull(uint64_t *key, double squared)
{
    const double wanted = pxmi_log(1 + squared);
    double low = 0, high = 8;
    for (int i = 0; i < 24; i++) {
        const double middle = (low + high) / 2;
        *(log_factorial(2 * middle) - 2 * log_factorial(middle) < wanted ? &low : &high) = middle;
    }
    return power(-pxmi_log(next_unit(key)), high) / pxmi_exp(log_factorial(high));
}

static double draw_triangular(const pxm_duration *d, double unit)
{
    const double span = d->most - d->least, rising = fmax(likeliest_of(d) - d->least, 0);
    return unit * span < rising ? d->least + sqrt(unit * span * rising)
                                : d->most - sqrt((1 - unit) * span * fmax(span - rising, 0));
}

static double draw_unbounded(const pxm_duration *d, uint64_t *key)
{
    const double squared = d->mean > 0 ? (d->deviation / d->mean) * (d->deviation / d->mean) : 0;
    switch (d->distribution) {
    case PXM_DISTRIBUTION_UNIFORM:
        return d->least + (d->most - d->least) * next_unit(key);
    case PXM_DISTRIBUTION_EXPONENTIAL:
        return -d->mean * pxmi_log(next_unit(key));
    case PXM_DISTRIBUTION_NORMAL:
        return d->mean + d->deviation * draw_normal(key);
    case PXM_DISTRIBUTION_LOGNORMAL:
        return d->mean / sqrt(1 + squared) *
               pxmi_exp(sqrt(pxmi_log(1 + squared)) * draw_normal(key));
    case PXM_DISTRIBUTION_GAMMA:
        return d->mean * squared * draw_gamma(key, 1 / squared);
    case PXM_DISTRIBUTION_WEIBULL:
        return d->mean * draw_weibull(key, squared);
    case PXM_DISTRIBUTION_TRIANGULAR:
        return draw_triangular(d, next_unit(key));
    default:
        return d->mean;
    }
}

double pxmi_draw_duration(const pxm_duration *d, uint64_t key)
{
    const double most = d->most > 0 ? d->most : PXMI_MAX_SECONDS;
    double seconds = -1;
    for (int i = 0; i < MOST_DRAWS && !(seconds >= d->least && seconds <= most); i++)
        seconds = draw_unbounded(d, &key);
    return PXMI_CLAMP(seconds, d->least, most);
}

double pxmi_usual_duration(const pxm_duration *d)
{
    const double most = d->most > 0 ? d->most : PXMI_MAX_SECONDS;
    return d->distribution == PXM_DISTRIBUTION_UNIFORM ? (d->least + d->most) / 2
                                                       : PXMI_CLAMP(d->mean, d->least, most);
}
