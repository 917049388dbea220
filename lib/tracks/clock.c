/* Frames from times, and the frame rate from both. */
#include "tracks/reader.h"

#include <gsl/gsl_sort.h>

/* Times are written rounded: 29.999997 fps was meant as 30. `slack` is how unsure the rate is. */
static double tidy_rate(double fps, double slack)
{
    for (int scale = 1; scale <= 1000; scale *= 10)
        if (fabs(round(fps * scale) / scale - fps) <= slack * fps && round(fps * scale) > 0)
            return round(fps * scale) / scale;
    return fps;
}

/* 0 if the frames and times do not show it. */
static double rate_from_both(const pxmi_reader *reader)
{
    const pxmi_row *rows = reader->rows;
    size_t first = 0, last = 0;
    for (size_t i = 1; i < reader->row_count; i++) {
        first = rows[i].frame < rows[first].frame ? i : first;
        last = rows[i].frame > rows[last].frame ? i : last;
    }
    const double frames = (double)(rows[last].frame - rows[first].frame);
    const double seconds = reader->seconds[last] - reader->seconds[first];
    return frames > 0 && seconds > 0 ? tidy_rate(frames / seconds, fmin(0.01, 0.001 / seconds)) : 0;
}

/* Finds the frame rate that fits all the times, allowing for rounding and for missing frames. */
static pxm_status rate_from_times(pxmi_reader *reader, bool *is_rounded)
{
    double *times, *gaps;
    size_t count = 0;
    PXMI_NEW(reader->scratch, times, reader->row_count);
    PXMI_NEW(reader->scratch, gaps, reader->row_count);
    for (size_t i = 0; i < reader->row_count; i++)
        if (i == 0 || reader->seconds[i] != reader->seconds[i - 1])
            times[count++] = reader->seconds[i];
    gsl_sort(times, 1, count);
    /* Pathfinder also writes the moment at which its run ends, between two frames. */
    const double end = times[count - 1];
    while (reader->layout == PXM_LAYOUT_PATHFINDER && times[count - 1] == end && count > 2)
        count--;
    size_t gap_count = 0;
    for (size_t i = 1; i < count; i++)
        if (times[i] - times[i - 1] > 1e-6)
            gaps[gap_count++] = times[i] - times[i - 1];
    /* A single moment has no rate, and needs none. */
    reader->fps = 1;
    if (gap_count == 0)
        return PXM_OK;
    gsl_sort(gaps, 1, gap_count);
    /* Its sensors keep no steady rate. */
    if (reader->layout == PXM_LAYOUT_ATC) {
        reader->fps = tidy_rate(1 / gaps[gap_count / 2], 0.05);
        return PXM_OK;
    }
    if (gaps[gap_count / 2] < 0.6 * reader->own_step) {
        reader->fps = tidy_rate(1 / reader->own_step, 0.02);
        *is_rounded = true;
        pxmi_warn(
            reader->tracks,
            "people are sampled at different instants; their times are rounded to frames at %g fps",
            reader->fps);
        return PXM_OK;
    }
    size_t singles = 0;
    double single_sum = 0, beats = 0;
    while (singles < gap_count && gaps[singles] < 1.5 * gaps[0])
        single_sum += gaps[singles++];
    const double beat = single_sum / (double)singles;
    for (size_t i = 0; i < gap_count; i++) {
        PXMI_REQUIRE(
            2 * singles >= gap_count &&
                (gaps[i] > 8 * beat || fabs(gaps[i] / beat - round(gaps[i] / beat)) < 0.3),
            "the times keep no steady frame rate; give fps, and they are rounded to its frames");
        beats += round(gaps[i] / beat);
    }
    const double seconds = times[count - 1] - times[0];
    reader->fps = tidy_rate(beats / seconds, fmin(0.01, fmin(0.1 / beats, 0.002 / seconds)));
    return PXM_OK;
}

/* Clock times count from the first. Those without a date may run past midnight. */
static void start_the_clock(pxmi_reader *reader)
{
    double *seconds = reader->seconds, first = INFINITY, last_morning = -INFINITY,
           first_evening = INFINITY;
    const double noon = 43200;
    for (size_t i = 0; i < reader->row_count; i++) {
        last_morning = seconds[i] < noon ? PXMI_MAX(last_morning, seconds[i]) : last_morning;
        first_evening = seconds[i] < noon ? first_evening : PXMI_MIN(first_evening, seconds[i]);
    }
    const bool passes_midnight = reader->times_are == PXMI_CLOCK &&
                                 isfinite(first_evening - last_morning) &&
                                 first_evening - last_morning > noon;
    for (size_t i = 0; i < reader->row_count; i++) {
        seconds[i] += passes_midnight && seconds[i] < noon ? 2 * noon : 0;
        first = PXMI_MIN(first, seconds[i]);
    }
    for (size_t i = 0; i < reader->row_count; i++)
        seconds[i] -= first;
}

/* Where a person has several times in one frame, keeps the nearest. Rows of the very same time are
 * left for the check that nobody is in two places. */
static pxm_status thin_out(pxmi_reader *reader, double start)
{
    const size_t count = reader->row_count, extras = (size_t)reader->extra_count;
    pxmi_row *rows = reader->rows;
    pxmi_keyed *order;
    PXMI_NEW(reader->scratch, order, 2 * count);
    for (size_t i = 0; i < count; i++)
        order[i] = (pxmi_keyed){(uint64_t)rows[i].frame, (uint32_t)i};
    pxmi_sort(order, order + count, count);
    for (size_t i = 0; i < count; i++)
        order[i].key = rows[order[i].item].name;
    pxmi_sort(order, order + count, count);
    for (size_t i = 1, best = order[0].item; i < count; i++) {
        const size_t own = order[i].item;
        const double beats[2] = {(reader->seconds[own] - start) * reader->fps,
                                 (reader->seconds[best] - start) * reader->fps};
        if (rows[own].name != rows[best].name || rows[own].frame != rows[best].frame) {
            best = own;
        } else if (beats[0] != beats[1]) {
            const bool is_nearer =
                fabs(beats[0] - round(beats[0])) < fabs(beats[1] - round(beats[1]));
            rows[is_nearer ? best : own].name = PXMI_NONE;
            best = is_nearer ? own : best;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (rows[i].name != PXMI_NONE) {
            for (size_t e = 0; e < extras; e++)
                reader->extra_cells[kept * extras + e] = reader->extra_cells[i * extras + e];
            rows[kept++] = rows[i];
        }
    reader->row_count = kept;
    if (kept < count)
        pxmi_warn(reader->tracks, "%zu samples lie between the frames at %g fps, and are left out",
                  count - kept, reader->fps);
    return PXM_OK;
}

pxm_status pxmi_read_clock(pxmi_reader *reader)
{
    const bool has_frames = pxmi_has(reader, PXMI_FRAME);
    bool is_rounded = reader->fps != 0 || reader->layout == PXM_LAYOUT_ATC ||
                      reader->layout == PXM_LAYOUT_PATHFINDER;
    if (reader->times_are > PXMI_NUMBER && !reader->has_footsteps) {
        start_the_clock(reader);
        PXMI_TRY(pxmi_check_clock(reader));
    }
    if (!has_frames && reader->fps * reader->own_step > 1.5)
        pxmi_warn(reader->tracks,
                  "the times show %.3g fps, and count as seconds even at %g fps; if they are "
                  "frames, give columns, such as frame=%d",
                  1 / reader->own_step, reader->fps, reader->found[PXMI_TIME] + 1);
    const double shown =
        has_frames && reader->seconds && !reader->has_footsteps ? rate_from_both(reader) : 0;
    if (reader->fps != 0 && shown > 0 && fabs(shown / reader->fps - 1) > 0.02)
        pxmi_warn(reader->tracks, "the frames and times show %g fps, but it is read as %g", shown,
                  reader->fps);
    if (reader->fps == 0) {
        PXMI_REQUIRE(reader->seconds != NULL, "the file does not state its frame rate; give fps");
        PXMI_REQUIRE(shown > 0 || !has_frames,
                     "the frames and times do not show the frame rate; give fps");
        reader->fps = shown;
        if (!has_frames)
            PXMI_TRY(rate_from_times(reader, &is_rounded));
        PXMI_TRY_AT(pxmi_check_fps(reader->fps), "from the times");
    }
    if (has_frames || reader->has_footsteps || !reader->seconds)
        return PXM_OK;
    /* Counted from the earliest time, which may lie between two frames of a clock started at 0. */
    double start = INFINITY;
    for (size_t i = 0; i < reader->row_count; i++)
        start = PXMI_MIN(start, reader->seconds[i]);
    for (size_t i = 0; i < reader->row_count; i++) {
        const double frame =
            round(start * reader->fps) + round((reader->seconds[i] - start) * reader->fps);
        PXMI_ENSURE(fabs(frame) <= PXMI_MAX_FRAME, PXM_ERROR_FORMAT,
                    "line %u: the time is too large", reader->rows[i].line);
        reader->rows[i].frame = (int64_t)frame;
    }
    return is_rounded ? thin_out(reader, start) : PXM_OK;
}
