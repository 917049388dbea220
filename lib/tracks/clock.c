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

static pxm_status rate_from_both(pxmi_reader *reader)
{
    const pxmi_row *rows = reader->rows;
    size_t first = 0, last = 0;
    for (size_t i = 1; i < reader->row_count; i++) {
        first = rows[i].frame < rows[first].frame ? i : first;
        last = rows[i].frame > rows[last].frame ? i : last;
    }
    const double frames = (double)(rows[last].frame - rows[first].frame);
    const double seconds = reader->seconds[last] - reader->seconds[first];
    PXMI_REQUIRE(frames > 0 && seconds > 0,
                 "the frames and times do not show the frame rate; give fps");
    reader->fps = tidy_rate(frames / seconds, fmin(0.01, 0.001 / seconds));
    return PXM_OK;
}

/* Finds the frame rate that fits all the times, allowing for rounding and for missing frames. */
static pxm_status rate_from_times(pxmi_reader *reader)
{
    double *times, *gaps;
    size_t count = 0;
    PXMI_NEW(reader->scratch, times, reader->row_count);
    PXMI_NEW(reader->scratch, gaps, reader->row_count);
    for (size_t i = 0; i < reader->row_count; i++)
        if (i == 0 || reader->seconds[i] != reader->seconds[i - 1])
            times[count++] = reader->seconds[i];
    gsl_sort(times, 1, count);
    size_t gap_count = 0;
    for (size_t i = 1; i < count; i++)
        if (times[i] - times[i - 1] > 1e-6)
            gaps[gap_count++] = times[i] - times[i - 1];
    /* A single moment has no rate, and needs none. */
    reader->fps = 1;
    if (gap_count == 0)
        return PXM_OK;
    gsl_sort(gaps, 1, gap_count);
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

pxm_status pxmi_read_clock(pxmi_reader *reader)
{
    const bool has_frames = reader->found[PXMI_FRAME] != PXMI_ABSENT;
    if (reader->fps == 0) {
        PXMI_REQUIRE(reader->seconds != NULL, "the file does not state its frame rate; give fps");
        PXMI_TRY(has_frames ? rate_from_both(reader) : rate_from_times(reader));
        PXMI_TRY_AT(pxmi_check_fps(reader->fps), "from the times");
    }
    if (has_frames || reader->has_footsteps || !reader->seconds)
        return PXM_OK;
    /* Counted from the earliest time, which may lie between two frames of a clock started at 0. */
    double start = INFINITY;
    for (size_t i = 0; i < reader->row_count; i++)
        start = fmin(start, reader->seconds[i]);
    for (size_t i = 0; i < reader->row_count; i++) {
        const double frame =
            round(start * reader->fps) + round((reader->seconds[i] - start) * reader->fps);
        PXMI_ENSURE(fabs(frame) <= PXMI_MAX_FRAME, PXM_ERROR_FORMAT,
                    "line %u: the time is too large", reader->rows[i].line);
        reader->rows[i].frame = (int64_t)frame;
    }
    return PXM_OK;
}
