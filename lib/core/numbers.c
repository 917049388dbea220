/* Numbers to and from text, the same under every locale. */
#include "core/internal.h"

#include <stdlib.h>

const double PXMI_POWERS_OF_TEN[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                     1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                     1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* strtod() is given no decimal mark, since it would want that of the locale. */
static bool parse_long_number(const char *at, const char *end, ptrdiff_t exponent, double *value)
{
    enum {
        MOST_DIGITS = 400
    };
    char digits[MOST_DIGITS + 24];
    if (end - at >= MOST_DIGITS)
        return false;
    size_t count = 0;
    for (; at < end && pxmi_lower(*at) != 'e'; at++)
        if (pxmi_is_digit(*at))
            digits[count++] = *at;
    pxmi_format(digits + count, sizeof digits - count, "e%d", (int)exponent);
    *value = strtod(digits, NULL);
    return isfinite(*value);
}

static const char *take_digits(const char *at, const char *end, uint64_t *digits)
{
    for (; at < end && pxmi_is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

static const char *take_sign(const char *at, const char *end, bool *negative)
{
    static const char TYPESET_MINUS[] = "\xe2\x88\x92";
    const bool typeset =
        end - at >= 3 && *at == *TYPESET_MINUS && memcmp(at, TYPESET_MINUS, 3) == 0;
    *negative = typeset || (at < end && *at == '-');
    return at + (typeset ? 3 : at < end && (*at == '-' || *at == '+'));
}

bool pxmi_parse_number(pxmi_span span, double *value, char *mark)
{
    const char *end = span.at + span.length;
    bool negative;
    const char *first = take_sign(span.at, end, &negative);
    uint64_t digits = 0;
    const char *at = take_digits(first, end, &digits);
    ptrdiff_t digit_count = at - first, exponent = 0;
    *mark = 0;
    if (at < end && (*at == '.' || *at == ',')) {
        *mark = *at++;
        const char *fraction = at;
        at = take_digits(at, end, &digits);
        exponent = fraction - at;
        digit_count -= exponent;
    }
    if (digit_count == 0)
        return false;
    if (at < end && pxmi_lower(*at) == 'e') {
        const bool down = ++at < end && *at == '-';
        const char *power_at = at + (at < end && (*at == '-' || *at == '+'));
        uint64_t power = 0;
        at = take_digits(power_at, end, &power);
        if (at == power_at || at - power_at > 4)
            return false;
        exponent += down ? -(ptrdiff_t)power : (ptrdiff_t)power;
    }
    if (at != end)
        return false;
    /* Both operands are exact doubles, so one operation rounds correctly. */
    if (digit_count <= 19 && digits <= (1ULL << 53) && exponent >= -22 && exponent <= 22)
        *value = exponent < 0 ? (double)digits / PXMI_POWERS_OF_TEN[-exponent]
                              : (double)digits * PXMI_POWERS_OF_TEN[exponent];
    else if (!parse_long_number(first, end, exponent, value))
        return false;
    if (negative)
        *value = -*value;
    return true;
}

static void append_decimal(pxmi_buffer *buffer, int64_t value, int decimals)
{
    char text[32], *const end = text + sizeof text, *at = end;
    uint64_t digits = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    do {
        *--at = (char)('0' + digits % 10);
        digits /= 10;
        if (--decimals == 0)
            *--at = '.';
    } while (digits > 0 || decimals >= 0);
    if (value < 0)
        *--at = '-';
    pxmi_append(buffer, at, (size_t)(end - at));
}

void pxmi_append_integer(pxmi_buffer *buffer, int64_t value)
{
    append_decimal(buffer, value, 0);
}

void pxmi_append_number(pxmi_buffer *buffer, double value)
{
    /* Most measured values have few decimals, and printf is slow. */
    if (fabs(value) < 1e6 && round(value * 1e9) / 1e9 == value) {
        append_decimal(buffer, (int64_t)round(value * 1e9), 9);
        return;
    }
    char text[40], mark;
    for (int digits = 15; digits <= 17; digits++) {
        double back;
        pxmi_format(text, sizeof text, "%.*g", digits, value);
        if (pxmi_parse_number(pxmi_span_of(text), &back, &mark) && back == value)
            break;
    }
    pxmi_append_text(buffer, text);
}
