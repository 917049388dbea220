/* printf() with a decimal point under every locale. Not every system can switch the locale of one
 * thread, so each conversion is printed alone, and a real number's decimal mark is put right. */
#include "core/internal.h"

#include <stdio.h>

typedef struct {
    char *at;
    size_t room; /* with the NUL, so at least 1 */
} output;

static void put(output *out, const char *text, size_t length)
{
    length = PXMI_MIN(length, out->room - 1);
    memcpy(out->at, text, length);
    out->at += length;
    out->room -= length;
}

/* In some locales the mark has several bytes. */
static void put_real(output *out, const char *text)
{
    static const char OF_NUMBERS[] = "0123456789+-eEinfaINFA ";
    const size_t whole = strspn(text, OF_NUMBERS);
    put(out, text, whole);
    if (!text[whole])
        return;
    const char *rest = text + whole + strcspn(text + whole, OF_NUMBERS);
    put(out, ".", 1);
    put(out, rest, strlen(rest));
}

/* `size` is the letters between the precision and the conversion. */
static uintmax_t take_integer(va_list *arguments, pxmi_span size, bool is_signed)
{
    // NOLINTBEGIN(bugprone-branch-clone): the types differ on other systems.
    if (size.length == 0 || size.at[0] == 'h')
        return is_signed ? (uintmax_t)va_arg(*arguments, int) : va_arg(*arguments, unsigned);
    if (size.at[0] == 'z' || size.at[0] == 't')
        return is_signed ? (uintmax_t)va_arg(*arguments, ptrdiff_t) : va_arg(*arguments, size_t);
    if (size.length == 1 && size.at[0] == 'l')
        return is_signed ? (uintmax_t)va_arg(*arguments, long) : va_arg(*arguments, unsigned long);
    // NOLINTEND(bugprone-branch-clone)
    return va_arg(*arguments, unsigned long long);
}

static const char *take_precision(const char *at, va_list *arguments, int *precision)
{
    *precision = -1;
    if (*at != '.')
        return at;
    if (at[1] == '*') {
        *precision = va_arg(*arguments, int);
        return at + 2;
    }
    for (*precision = 0; pxmi_is_digit(*++at);)
        *precision = 10 * *precision + (*at - '0');
    return at;
}

/* `at` is just after the %. Returns where the conversion ends. */
static const char *convert(output *out, const char *at, va_list *arguments)
{
    int precision;
    at = take_precision(at, arguments, &precision);
    const pxmi_span size = {at, strspn(at, "hlztjI64")};
    const char kind = at[size.length];
    char text[400] = "";
    if (kind == 's') {
        const char *given = va_arg(*arguments, const char *);
        size_t length = 0;
        while ((precision < 0 || length < (size_t)precision) && given[length])
            length++;
        put(out, given, length);
    } else if (kind == 'f' || kind == 'g') {
        const double value = va_arg(*arguments, double);
        if (snprintf(text, sizeof text, kind == 'f' ? "%.*f" : "%.*g", precision, value) > 0)
            put_real(out, text);
    } else if (kind == 'd' || kind == 'i' || kind == 'u') {
        const uintmax_t value = take_integer(arguments, size, kind != 'u');
        if ((kind == 'u' ? snprintf(text, sizeof text, "%ju", value)
                         : snprintf(text, sizeof text, "%jd", (intmax_t)value)) > 0)
            put(out, text, strlen(text));
    } else {
        text[0] = (char)(kind == 'c' ? va_arg(*arguments, int) : kind);
        put(out, text, 1);
    }
    return at + size.length + (kind != '\0');
}

void pxmi_vformat(char *out, size_t capacity, const char *format, va_list arguments)
{
    va_list rest;
    va_copy(rest, arguments);
    output written = {out, capacity};
    while (*format) {
        const size_t plain = strcspn(format, "%");
        put(&written, format, plain);
        format = format[plain] ? convert(&written, format + plain + 1, &rest) : format + plain;
    }
    out[capacity - written.room] = '\0';
    va_end(rest);
}

void pxmi_format(char *out, size_t capacity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pxmi_vformat(out, capacity, format, arguments);
    va_end(arguments);
}
