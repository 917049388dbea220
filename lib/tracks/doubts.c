/* Units and spellings that a file does not state, tested against how its people move. */
#include "tracks/reader.h"

#include <gsl/gsl_statistics_double.h>

enum {
    PACERS = 50
};

/* A column of units marks our own files, which are in seconds and radians. */
static bool is_our_own(const pxmi_reader *reader)
{
    return pxmi_has(reader, PXMI_UNIT);
}

void pxmi_note_spelling(pxmi_spelling *spelling, pxmi_span cell, double value, size_t line)
{
    const char *digits = cell.at + !pxmi_is_digit(*cell.at), *end = cell.at + cell.length,
               *at = digits;
    while (at < end && pxmi_is_digit(*at))
        at++;
    if (at == end) {
        spelling->greatest_plain = fmax(spelling->greatest_plain, fabs(value));
    } else if (end - at == 4 && at > digits && at - digits <= 3 && *digits != '0') {
        spelling->greatest_grouped = fmax(spelling->greatest_grouped, fabs(value));
        spelling->line = spelling->line ? spelling->line : line;
    } else {
        spelling->has_decimals = true;
    }
}

pxm_status pxmi_check_spellings(const pxmi_reader *reader)
{
    if (is_our_own(reader))
        return PXM_OK;
    const pxmi_spelling *both = reader->spellings;
    const bool is_in_millimetres = reader->units_per_metre == 1000;
    for (const pxmi_spelling *s = both; s < both + 2; s++)
        PXMI_ENSURE(both[0].has_decimals || both[1].has_decimals || !s->line ||
                        !(is_in_millimetres || s->greatest_plain > fmax(s->greatest_grouped, 99)),
                    PXM_ERROR_FORMAT,
                    "line %zu: %s seems to have a separator of thousands, which would be taken for "
                    "a decimal mark; save the numbers without it",
                    s->line, s == both ? "x" : "y");
    return PXM_OK;
}

/* For each row, the last one before it of the same person, or itself. */
static pxm_status link_rows(const pxmi_reader *reader, uint32_t **earlier)
{
    uint32_t *last;
    PXMI_NEW(reader->scratch, *earlier, reader->row_count);
    PXMI_NEW(reader->scratch, last, reader->names.count);
    for (uint32_t i = 0; i < reader->row_count; i++) {
        const uint32_t name = reader->rows[i].name;
        (*earlier)[i] = last[name] ? last[name] - 1 : i;
        last[name] = i + 1;
    }
    return PXM_OK;
}

typedef enum {
    RADIANS,
    DEGREES,
    COMPASS, /* degrees clockwise from y */
    COMPASS_IN_RADIANS,
    CONVENTIONS
} convention;

static double in_radians(double heading, convention way)
{
    if (way == COMPASS_IN_RADIANS)
        return PXMI_PI / 2 - heading;
    return way == RADIANS ? heading : (way == DEGREES ? heading : 90 - heading) * (PXMI_PI / 180);
}

/* For each convention, from -1 to 1: how much of all walking leads the way that people face. NaN if
 * nobody walks. */
static pxm_status agreements_of(const pxmi_reader *reader, double agreements[CONVENTIONS])
{
    uint32_t *earlier;
    PXMI_TRY(link_rows(reader, &earlier));
    double walked = 0, sums[CONVENTIONS] = {0};
    for (size_t i = 0; i < reader->row_count; i += 1 + reader->row_count / 20000) {
        const pxmi_row *row = &reader->rows[i], *before = &reader->rows[earlier[i]];
        const bool is_backwards = pxmi_has(reader, PXMI_FRAME)
                                      ? row->frame < before->frame
                                      : reader->seconds[i] < reader->seconds[earlier[i]];
        const pxm_point step =
            pxmi_scaled(pxmi_minus(row->position, before->position), is_backwards ? -1 : 1);
        if (isnan(row->heading))
            continue;
        walked += pxmi_length(step);
        for (convention way = RADIANS; way < CONVENTIONS; way++) {
            const double angle = in_radians(row->heading, way);
            sums[way] += step.x * cos(angle) + step.y * sin(angle);
        }
    }
    for (convention way = RADIANS; way < CONVENTIONS; way++)
        agreements[way] = walked > 0 ? sums[way] / walked : NAN;
    return PXM_OK;
}

static pxm_status find_convention(pxmi_reader *reader, convention *way)
{
    const pxmi_span unit = reader->units[PXMI_HEADING];
    const bool says_degrees = pxmi_is_word(unit, "deg|degree|degrees|\xc2\xb0");
    const bool says_radians =
        pxmi_is_word(unit, "rad|radian|radians") || (unit.length == 0 && is_our_own(reader));
    PXMI_ENSURE(unit.length == 0 || says_degrees || says_radians, PXM_ERROR_FORMAT,
                "the heading is in '%.*s'; it must be in rad or deg", PXMI_SHOW(unit));
    *way = RADIANS;
    if (says_radians)
        return PXM_OK;
    double greatest = 0, fits[CONVENTIONS];
    for (size_t i = 0; i < reader->row_count; i++)
        if (fabs(reader->rows[i].heading) > greatest)
            greatest = fabs(reader->rows[i].heading);
    PXMI_TRY(agreements_of(reader, fits));
    if (!says_degrees && greatest < 2 * PXMI_PI + 0.01) {
        if (fits[COMPASS_IN_RADIANS] > 0.7 && fits[RADIANS] < 0.3)
            pxmi_warn(reader->tracks, "the headings are read counter-clockwise from x, but people "
                                      "walk as if they were clockwise from y");
        return PXM_OK;
    }
    /* Radians may have been unwrapped. */
    if (!says_degrees && fits[RADIANS] > fmax(0.7, fmax(fits[DEGREES], fits[COMPASS])))
        return PXM_OK;
    *way = fits[COMPASS] > 0.7 && fits[DEGREES] < fits[COMPASS] - 0.3 ? COMPASS : DEGREES;
    PXMI_ENSURE(says_degrees || (greatest <= 360 && !(fits[*way] < 0.3)), PXM_ERROR_FORMAT,
                "the headings reach %g, and fit the way that people walk neither as radians nor as "
                "degrees; give columns, such as heading_deg=%d, or heading= to leave them out",
                greatest, reader->found[PXMI_HEADING] + 1);
    if (*way == COMPASS)
        pxmi_warn(reader->tracks, "the headings are read as degrees clockwise from y, since that "
                                  "is the way that people walk");
    else if (!says_degrees)
        pxmi_warn(reader->tracks, "the headings reach %g, so they are read as degrees", greatest);
    return PXM_OK;
}

pxm_status pxmi_settle_headings(pxmi_reader *reader)
{
    convention way = RADIANS;
    if (pxmi_has(reader, PXMI_HEADING))
        PXMI_TRY(find_convention(reader, &way));
    for (size_t i = 0; way != RADIANS && i < reader->row_count; i++)
        reader->rows[i].heading = in_radians(reader->rows[i].heading, way);
    return PXM_OK;
}

/* The medians of the time and of the speed from sample to sample, for the first few people. */
static pxm_status find_pace(pxmi_reader *reader, double *speed)
{
    size_t count = 0, steps = 0, moves = 0;
    for (size_t i = 0; i < reader->row_count; i++)
        count += reader->rows[i].name < PACERS;
    pxmi_keyed *order;
    double *ticks, *speeds;
    PXMI_NEW(reader->scratch, order, 2 * count);
    PXMI_NEW(reader->scratch, ticks, count);
    PXMI_NEW(reader->scratch, speeds, count);
    for (uint32_t i = 0, at = 0; i < reader->row_count; i++)
        if (reader->rows[i].name < PACERS)
            order[at++] = (pxmi_keyed){pxmi_key_of(reader->seconds[i]), i};
    pxmi_sort(order, order + count, count);
    uint32_t after[PACERS] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint32_t own = order[i].item, name = reader->rows[own].name;
        const uint32_t before = after[name] ? after[name] - 1 : own;
        const double time = reader->seconds[own] - reader->seconds[before];
        const double metres =
            pxmi_distance(reader->rows[own].position, reader->rows[before].position);
        after[name] = own + 1;
        if (time > 0)
            ticks[steps++] = time;
        if (time > 0 && metres > 0)
            speeds[moves++] = metres / time;
    }
    reader->own_step = steps ? gsl_stats_median(ticks, 1, steps) : 0;
    *speed = moves ? gsl_stats_median(speeds, 1, moves) : 0;
    return PXM_OK;
}

pxm_status pxmi_settle_ticks(pxmi_reader *reader)
{
    static const struct {
        const char *name;
        double a_second, least_step, most_step;
    } TICKS[] = {{"milliseconds", 1e3, 5, INFINITY},
                 {"microseconds", 1e6, 5, INFINITY},
                 {"nanoseconds", 1e9, 5, INFINITY},
                 {"days", 1 / 86400.0, 0, 1e-4}};
    double speed;
    if (!reader->seconds || reader->has_footsteps)
        return PXM_OK;
    const bool has_unit = reader->times_are != PXMI_NUMBER || reader->units[PXMI_TIME].length > 0 ||
                          is_our_own(reader);
    if (has_unit && pxmi_has(reader, PXMI_FRAME))
        return PXM_OK;
    PXMI_TRY(find_pace(reader, &speed));
    const double step = reader->own_step;
    for (size_t i = 0; !has_unit && i < PXMI_COUNT(TICKS); i++) {
        const double ticks = TICKS[i].a_second;
        if (speed * ticks < 0.1 || speed * ticks > 2.5 || step < TICKS[i].least_step ||
            step > TICKS[i].most_step)
            continue;
        pxmi_warn(reader->tracks,
                  "the times are read as %s, since in seconds people would walk at %.2g m/s",
                  TICKS[i].name, speed);
        for (size_t row = 0; row < reader->row_count; row++)
            reader->seconds[row] /= ticks;
        reader->own_step /= ticks;
        return PXM_OK;
    }
    if (!has_unit && step >= 20 && speed < 0.01)
        pxmi_warn(reader->tracks,
                  "the samples are %g s apart; if the times are milliseconds, give columns, such "
                  "as time_ms=%d",
                  step, reader->found[PXMI_TIME] + 1);
    return PXM_OK;
}

pxm_status pxmi_check_clock(const pxmi_reader *reader)
{
    const double half_an_hour = 1800, twenty_days = 20 * 86400.0;
    uint32_t *earlier, wrapped_at = 0;
    size_t backwards = 0;
    PXMI_TRY(link_rows(reader, &earlier));
    for (size_t i = 0; i < reader->row_count; i++) {
        const double step = reader->seconds[i] - reader->seconds[earlier[i]];
        backwards += step < 0;
        wrapped_at = step < -half_an_hour && !wrapped_at ? reader->rows[i].line : wrapped_at;
        PXMI_ENSURE(reader->times_are != PXMI_SLASHED_DATE || reader->seconds[i] < twenty_days,
                    PXM_ERROR_FORMAT,
                    "line %u: day and month cannot be told apart; write dates as 2024-05-01",
                    reader->rows[i].line);
    }
    /* Rows in no order also go back in time, but often. */
    PXMI_ENSURE(!wrapped_at || 5 * backwards > reader->row_count, PXM_ERROR_FORMAT,
                "line %u: the clock starts again; write the times with all 24 hours, or with dates",
                wrapped_at);
    return PXM_OK;
}
