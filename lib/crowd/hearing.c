/* The value of a field at a point: each source's distance, and then the engine's laws. */
#include "crowd/internal.h"

enum {
    MOST_SCREENS = 16,
    BATCH = 64
};

typedef struct {
    const pxm_crowd *crowd;
    pxm_sca *engine;
    const pxmi_field_type *field;
    const pxmi_sound *sound;
    pxmi_whereabouts at;
    double elevation;
    pxmi_heard heard;
} ear;

static ear ear_at(const pxm_crowd *crowd, int32_t field, uint32_t slot, pxmi_whereabouts at)
{
    pxm_sca *engine = crowd->rules->engine;
    ear e = {crowd, engine,        &engine->fields[field], &crowd->rules->sounds[field],
             at,    .elevation = 0};
    if (e.field->spec.passes_walls)
        e.elevation = slot != PXMI_NONE && pxmi_is_in_lift(crowd, pxmi_walker_at(crowd, slot))
                          ? pxmi_elevation_of(crowd, pxmi_walker_at(crowd, slot))
                          : pxmi_elevation_at(&crowd->ground, at);
    return e;
}

/* The walls within some metres of an ear, as seen from it. */
typedef struct {
    pxmi_segment walls[MOST_SCREENS];
    int count;
    double clear,
        known; /* no wall is nearer than the first, and none is missing up to the second */
} screens;

static void find_screens(const ear *e, double reach, screens *s)
{
    const pxmi_walls *walls = &e->crowd->ground.floors[e->at.floor].walls;
    const pxmi_wall_index *index = pxmi_index_for(walls, reach);
    size_t count;
    const uint32_t *near = pxmi_walls_near(index, e->at.point, &count);
    s->count = 0;
    s->clear = s->known = PXMI_MIN(reach, index->reach);
    for (size_t w = 0; w < count; w++) {
        const pxmi_segment wall = walls->segments[near[w]];
        const double distance = pxmi_distance_to(wall, e->at.point);
        if (distance > s->known || (walls->passes[near[w]] & PXMI_PAST_OPEN_DOORS))
            continue;
        s->clear = PXMI_MIN(s->clear, distance);
        if (s->count < MOST_SCREENS)
            s->walls[s->count++] = wall;
        else
            s->known = distance;
    }
}

/* `flat` is the straight distance in plan. */
static inline bool is_in_sight(const ear *e, const screens *s, pxmi_whereabouts there, double flat)
{
    if (flat >= s->known || there.floor != e->at.floor)
        return pxmi_is_in_sight(&e->crowd->ground, e->at, there);
    for (int w = 0; w < s->count && flat >= s->clear; w++)
        if (pxmi_segments_meet((pxmi_segment){e->at.point, there.point}, s->walls[w]))
            return false;
    return true;
}

static inline double metres_from(const ear *e, const screens *s, const pxmi_chorus *chorus,
                                 const pxmi_voice *voice, double flat)
{
    if (e->field->spec.passes_walls) {
        const double height = voice->elevation - e->elevation;
        return sqrt(flat * flat + height * height);
    }
    if (is_in_sight(e, s, voice->spread.from, flat))
        return flat;
    return pxmi_metres_round(&e->crowd->ground, &chorus->spreads, &voice->spread, e->at);
}

/* Whether a source that far cannot be the strongest, which spares the search for its way. */
static inline bool is_drowned(const ear *e, const pxmi_voice *voice, double flat)
{
    const pxm_field *spec = &e->field->spec;
    return spec->compose == PXM_COMPOSE_MAX && spec->compose_callback == PXM_NONE &&
           spec->diffusion_callback == PXM_NONE &&
           pxmi_built_in(spec, voice->intensity, flat) < e->heard.leading;
}

static void take_in(ear *e, const pxmi_voice *voice, double metres, double intensity)
{
    pxmi_heard *heard = &e->heard;
    pxmi_combine(e->engine, e->field, &heard->value, &heard->leading,
                 (pxm_field_value){intensity, voice->id, voice->payload, 0});
    if (heard->value.source == voice->id) {
        heard->voice = voice;
        heard->metres = metres;
    }
}

static double ask_host(const ear *e, const pxmi_voice *voice, double metres)
{
    const pxmi_emitter emitter = {.intensity = voice->intensity, .payload = voice->payload};
    return pxmi_weakened(e->engine, e->field, &emitter, voice->id, metres);
}

/* In short loops one after the other, whose turns the processor can overlap. */
static void hear_batch(ear *e, const screens *s, const pxmi_chorus *chorus, const uint32_t *items,
                       double *metres, int count)
{
    double intensities[BATCH];
    const pxm_field spec = e->field->spec;
    for (int i = 0; i < count; i++) {
        const pxmi_voice *voice = &chorus->voices[items[i]];
        const double flat = metres[i] = sqrt(metres[i]);
        if (flat < s->clear && voice->spread.from.floor == e->at.floor && !spec.passes_walls)
            continue;
        metres[i] = flat > voice->spread.reach || is_drowned(e, voice, flat)
                        ? INFINITY
                        : metres_from(e, s, chorus, voice, flat);
    }
    for (int i = 0; i < count; i++) {
        const pxmi_voice *voice = &chorus->voices[items[i]];
        intensities[i] = metres[i] > voice->spread.reach || metres[i] == INFINITY ? 0
                         : spec.diffusion_callback == PXM_NONE
                             ? pxmi_built_in(&spec, voice->intensity, metres[i])
                             : ask_host(e, voice, metres[i]);
    }
    /* Most only add to a sum, and so need none of the rest. */
    int64_t units = 0;
    const bool is_summed = pxmi_is_summed(e->field);
    for (int i = 0; i < count; i++)
        if (is_summed && intensities[i] < e->heard.leading)
            units += pxmi_in_units(intensities[i]);
        else
            take_in(e, &chorus->voices[items[i]], metres[i], intensities[i]);
    e->heard.value.intensity += (double)units * PXMI_SUM_UNIT;
}

/* `own` is the number of the listener's own voice, or PXMI_NONE. */
static void hear_chorus(ear *e, const pxmi_chorus *chorus, uint32_t own)
{
    if (chorus->count == 0)
        return;
    screens near;
    find_screens(e, chorus->reach, &near);
    const double most = chorus->reach * chorus->reach;
    /* Where ways are long and dear to find, each source may rule out the next. */
    const int batch = chorus->reach > near.known ? 1 : BATCH;
    uint32_t items[BATCH] = {0};
    double squares[BATCH] = {0};
    int count = 0;
    for (pxmi_search s = pxmi_search_near(&chorus->buckets, e->at.point, chorus->reach);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            /* No branch, since it could not be predicted. */
            const pxm_point offset = pxmi_minus(s.at->position, e->at.point);
            squares[count] = pxmi_dot(offset, offset);
            items[count] = s.at->item;
            count += (squares[count] <= most) & (s.at->item != own);
            if (count == batch) {
                hear_batch(e, &near, chorus, items, squares, count);
                count = 0;
            }
        }
    hear_batch(e, &near, chorus, items, squares, count);
}

/* The source must exist. */
static void hear_source(ear *e, pxm_id source)
{
    const bool is_fixed = source & PXMI_FIXED_SOURCE;
    const pxmi_chorus *chorus = is_fixed ? &e->sound->fixed : &e->sound->carried;
    const uint32_t owner = is_fixed ? pxmi_index_of_id(source) : pxmi_member_of(e->engine, source);
    if (chorus->count == 0 || !chorus->voice_of[owner])
        return;
    const pxmi_voice *voice = &chorus->voices[chorus->voice_of[owner] - 1];
    const pxm_point offset = pxmi_minus(voice->spread.from.point, e->at.point);
    screens none;
    none.known = none.clear = none.count = 0;
    hear_batch(e, &none, chorus, &(uint32_t){chorus->voice_of[owner] - 1},
               &(double){pxmi_dot(offset, offset)}, 1);
}

/* A sum is rounded, but one source alone is not. */
static pxmi_heard unrounded(pxmi_heard heard)
{
    heard.value.intensity = heard.leading;
    return heard;
}

pxmi_heard pxmi_hear_one(const pxm_crowd *crowd, int32_t field, pxm_id source, pxmi_whereabouts at)
{
    ear e = ear_at(crowd, field, PXMI_NONE, at);
    hear_source(&e, source);
    return unrounded(e.heard);
}

pxmi_heard pxmi_hear_at(const pxm_crowd *crowd, int32_t field, uint32_t slot, pxmi_whereabouts at)
{
    ear e = ear_at(crowd, field, slot, at);
    const pxm_id own = slot == PXMI_NONE ? PXM_NOBODY : e.engine->id_of[slot];
    pxmi_listener *listener = own && e.field->listeners ? &e.field->listeners[slot] : NULL;
    if (!listener || listener->listening == PXM_LISTEN_TO_ALL) {
        hear_chorus(&e, &e.sound->fixed, PXMI_NONE);
        const pxmi_chorus *carried = &e.sound->carried;
        hear_chorus(&e, carried,
                    own && carried->count > 0 ? carried->voice_of[slot] - 1 : PXMI_NONE);
        return e.heard;
    }
    for (uint32_t i = 0; i < listener->count; i++) {
        const pxm_id source = pxmi_listed(listener)[i];
        if (source == own || !pxmi_source_exists(e.engine, source))
            continue;
        hear_source(&e, source);
        if (listener->listening == PXM_LISTEN_IN_ORDER || listener->count == 1)
            return unrounded(e.heard);
    }
    return e.heard;
}
