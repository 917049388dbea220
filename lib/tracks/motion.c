/* Velocity and heading from positions. */
#include "tracks/internal.h"

static const double SMOOTHING_SECONDS = 0.4, STANDING_SPEED = 0.2;

/* The samples of one track that lie within some frames of the current one. */
typedef struct {
    uint32_t first, last, from, to;
    int64_t frames;
} window;

static window window_on(const pxm_person *person, int64_t frames)
{
    const uint32_t first = person->first_sample;
    return (window){first, first + person->sample_count - 1, first, first, frames};
}

/* The window only moves forward, so `sample` must not fall from one call to the next. */
static inline pxm_point velocity_at(const pxm_tracks *tracks, window *w, uint32_t sample)
{
    const int64_t *frame_of = tracks->frame_of;
    while (frame_of[w->from] < frame_of[sample] - w->frames)
        w->from++;
    while (w->to < w->last && frame_of[w->to + 1] <= frame_of[sample] + w->frames)
        w->to++;
    const bool alone = w->from == w->to;
    const uint32_t from = w->from - (alone && sample > w->first),
                   to = w->to + (alone && sample < w->last);
    if (from == to)
        return (pxm_point){NAN, NAN};
    return pxmi_scaled(pxmi_minus(tracks->positions[to], tracks->positions[from]),
                       tracks->fps / (double)(frame_of[to] - frame_of[from]));
}

pxm_status pxm_tracks_get_velocities(const pxm_tracks *tracks, uint32_t frames,
                                     pxm_point *velocities, size_t capacity)
{
    PXMI_NOT_NULL(tracks);
    PXMI_OUTPUT(velocities, capacity, tracks->sample_count);
    for (uint32_t person = 0; person < tracks->person_count; person++) {
        window w = window_on(&tracks->people[person], frames);
        for (uint32_t i = w.first; i <= w.last; i++)
            velocities[i] = velocity_at(tracks, &w, i);
    }
    return PXM_OK;
}

void pxmi_tracks_facings(const pxm_tracks *tracks, const pxm_person *person, pxm_point *facings)
{
    window w = window_on(person, (int64_t)(SMOOTHING_SECONDS * tracks->fps + 1e-6));
    pxm_point held = {0, 0};
    for (uint32_t i = w.first, unknown_from = i; i <= w.last; i++) {
        const pxm_point velocity = velocity_at(tracks, &w, i);
        const double speed = pxmi_length(velocity);
        if (tracks->headings && !isnan(tracks->headings[i]))
            held = (pxm_point){cos(tracks->headings[i]), sin(tracks->headings[i])};
        else if (speed >= STANDING_SPEED - 1e-7)
            held = pxmi_scaled(velocity, 1 / speed);
        facings[i] = held;
        /* Before their first steps, people face the way that they will go. */
        for (; (held.x != 0 || held.y != 0) && unknown_from <= i; unknown_from++)
            facings[unknown_from] = held;
    }
}
