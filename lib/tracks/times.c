/* Clock times and dates. */
#include "tracks/reader.h"

static bool take(pxmi_span *rest, const char *marks)
{
    const bool there = rest->length > 0 && strchr(marks, rest->at[0]);
    *rest = (pxmi_span){rest->at + there, rest->length - there};
    return there;
}

/* Returns how many digits it had. */
static int take_whole(pxmi_span *rest, int most_digits, double *value)
{
    int count = 0;
    for (*value = 0; count < most_digits && rest->length > 0 && pxmi_is_digit(*rest->at); count++) {
        *value = 10 * *value + (*rest->at - '0');
        *rest = (pxmi_span){rest->at + 1, rest->length - 1};
    }
    return count;
}

/* Since 1 March of the year 0, so that a leap day comes last in its year. */
static double days_of(double year, double month, double day)
{
    year -= month < 3;
    month += month < 3 ? 9 : -3;
    return 365 * year + floor(year / 4) - floor(year / 100) + floor(year / 400) +
           floor((153 * month + 2) / 5) + day - 1;
}

/* 2024-05-01, 2024/05/01, 01.05.2024, 01/05/2024 or "2 days". Returns its pxmi_time_kind, or 0. */
static uint32_t take_date(pxmi_span *cell, double *days)
{
    pxmi_span rest = *cell;
    double first, month, last;
    const int digits = take_whole(&rest, 4, &first);
    if (digits > 0 && rest.length > 6 && memcmp(rest.at, " days ", 6) == 0) {
        *cell = (pxmi_span){rest.at + 6, rest.length - 6};
        *days = first;
        return PXMI_DATE;
    }
    const bool is_slashed = digits < 4 && rest.length > 0 && *rest.at == '/';
    const char *marks = digits == 4 ? "-/." : "./";
    if (!digits || !take(&rest, marks) || !take_whole(&rest, 2, &month) || !take(&rest, marks) ||
        take_whole(&rest, 4, &last) < (digits == 4 ? 1 : 4) || !take(&rest, "Tt _"))
        return 0;
    const bool is_month_first = is_slashed && month > 12;
    const double day = digits == 4 ? last : is_month_first ? month : first;
    month = is_month_first ? first : month;
    *days = days_of(digits == 4 ? first : last, month, day) - days_of(2000, 1, 1);
    *cell = pxmi_trim(rest);
    if (month < 1 || month > 12 || day < 1 || day > 31)
        return 0;
    return is_slashed ? PXMI_SLASHED_DATE : PXMI_DATE;
}

static bool take_zone(pxmi_span rest, double *seconds)
{
    rest = pxmi_trim(rest);
    if (rest.length == 0 || pxmi_is_word(rest, "z|utc"))
        return true;
    const double sign = *rest.at == '-' ? -1 : 1;
    double hours, minutes;
    if (!take(&rest, "+-") || take_whole(&rest, 2, &hours) < 2)
        return false;
    take(&rest, ":");
    take_whole(&rest, 2, &minutes);
    *seconds -= sign * 60 * (60 * hours + minutes);
    return rest.length == 0;
}

uint32_t pxmi_parse_time(pxmi_span cell, double *seconds)
{
    double days = 0, parts[3] = {0}, fraction = 0;
    const uint32_t date = take_date(&cell, &days);
    int count = 0;
    do
        if (!take_whole(&cell, count ? 2 : 3, &parts[count]) || (count > 0 && parts[count] > 60))
            return 0;
    while (++count < 3 && take(&cell, ":"));
    if (count < 2)
        return 0;
    if (take(&cell, ".,")) {
        const int digits = take_whole(&cell, 15, &fraction);
        fraction /= PXMI_POWERS_OF_TEN[digits];
    }
    const pxmi_span after = pxmi_trim(cell);
    if (pxmi_is_word(after, "am|pm")) {
        parts[0] = fmod(parts[0], 12) + (pxmi_is_word(after, "pm") ? 12 : 0);
        cell.length = 0;
    }
    /* Two parts are minutes and seconds, as on a video's counter, but not after a date. */
    const double whole =
        count == 2 && !date ? 60 * parts[0] + parts[1] : 3600 * parts[0] + 60 * parts[1] + parts[2];
    *seconds = 86400 * days + whole + fraction;
    return take_zone(cell, seconds) ? (date ? date : PXMI_CLOCK) : 0;
}
