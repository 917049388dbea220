/* Replacements for libm, whose last bits differ between systems: one bit is enough to make two runs
 * with one seed diverge. These use only operations that IEEE 754 fixes, and are accurate to about
 * 1e-15. */
#include "core/internal.h"

static const double LN2_HIGH = 0x1.62e42feep-1, LN2_LOW = 0x1.a39ef35793c76p-33;

double pxmi_exp(double x)
{
    if (x < -745)
        return 0;
    const double doublings = floor(x / LN2_HIGH + 0.5);
    const double rest = x - doublings * LN2_HIGH - doublings * LN2_LOW;
    double sum = 1;
    for (int n = 13; n >= 1; n--)
        sum = 1 + sum * (rest * (1.0 / n));
    /* The same as ldexp(), which is slow, where no rounding comes into it. */
    if (fabs(doublings) < 1000) {
        const uint64_t bits = (uint64_t)(1023 + doublings) << 52;
        double scale;
        memcpy(&scale, &bits, sizeof scale);
        return sum * scale;
    }
    return ldexp(sum, (int)PXMI_MIN(doublings, 2000));
}

double pxmi_log(double x)
{
    int doublings;
    double rest = frexp(x, &doublings);
    if (rest < 0.7071) {
        rest *= 2;
        doublings--;
    }
    const double z = (rest - 1) / (rest + 1);
    double sum = 0;
    for (int n = 23; n >= 1; n -= 2)
        sum = 1.0 / n + sum * (z * z);
    return doublings * LN2_HIGH + (doublings * LN2_LOW + 2 * z * sum);
}
