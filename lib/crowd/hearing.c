/* The value of a field at a point: each source's distance, and then the engine's laws. */
#include "crowd/internal.h"

typedef struct {
    const pxm_crowd *crowd;
    pxm_sca *engine;
    const pxmi_field_type *field;
    const pxmi_sound *sound;
    pxmi_whereabouts at;
    double elevation;
    double clear; /* no wall is nearer than this many metres; below 0 until that is needed */
    pxmi_heard heard;
} ear;

static ear ear_at(const pxm_crowd *crowd, int32_t field, uint32_t slot, pxmi_whereabouts at)
{
    pxm_sca *engine = crowd->rules->engine;
    ear e = {crowd, engine, &engine->fields[field], &crowd->rules->sounds[field], at, .clear = -1};
    if (e.field->spec.passes_walls)
        e.elevation = slot != PXMI_NONE && pxmi_is_in_lift(crowd, &crowd->walkers[slot])
                          ? pxmi_elevation_of(crowd, &crowd->walkers[slot])
                          : pxmi_elevation_at(&crowd->ground, at);
    return e;
}

/* `flat` is the straight distance in plan. */
static inline double metres_from(ear *e, const pxmi_chorus *chorus, const pxmi_voice *voice,
                                 double flat)
{
    const pxmi_ground *ground = &e->crowd->ground;
    if (e->field->spec.passes_walls) {
        const double height = voice->elevation - e->elevation;
        return sqrt(flat * flat + height * height);
    }
    if (e->clear < 0)
        e->clear = pxmi_wall_distance(&ground->floors[e->at.floor].walls, e->at.point,
                                      PXMI_PAST_OPEN_DOORS,
                                      fmin(chorus->reach, ground->options.reaches[1]));
    if (flat < e->clear && voice->spread.from.floor == e->at.floor)
        return flat;
    if (pxmi_is_in_sight(ground, e->at, voice->spread.from))
        return flat;
    return pxmi_metres_round(ground, &chorus->spreads, &voice->spread, e->at);
}

/* Whether a source that far cannot be the strongest, which spares the search for its way. */
static inline bool is_drowned(const ear *e, const pxmi_voice *voice, double flat)
{
    const pxm_field *spec = &e->field->spec;
    return spec->compose == PXM_COMPOSE_MAX && spec->compose_callback == PXM_NONE &&
           spec->diffusion_callback == PXM_NONE &&
           pxmi_built_in(spec, voice->intensity, flat) < e->heard.leading;
}

static inline void take_in(ear *e, const pxmi_chorus *chorus, const pxmi_voice *voice, double flat)
{
    if (flat > voice->spread.reach || is_drowned(e, voice, flat))
        return;
    const double metres = metres_from(e, chorus, voice, flat);
    if (metres == INFINITY)
        return;
    const pxmi_emitter emitter = {.intensity = voice->intensity, .payload = voice->payload};
    const pxm_field_value value = {pxmi_weakened(e->engine, e->field, &emitter, voice->id, metres),
                                   voice->id, voice->payload, 0};
    pxmi_combine(e->engine, e->field, &e->heard.value, &e->heard.leading, value);
    if (e->heard.value.source == voice->id) {
        e->heard.voice = voice;
        e->heard.metres = metres;
    }
}

static void hear_chorus(ear *e, const pxmi_chorus *chorus, pxm_id own)
{
    if (chorus->count == 0)
        return;
    const double most = chorus->reach * chorus->reach;
    for (pxmi_search s = pxmi_search_near(&chorus->buckets, e->at.point, chorus->reach);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const pxm_point offset = pxmi_minus(s.at->position, e->at.point);
            const double squared = pxmi_dot(offset, offset);
            if (squared <= most && chorus->voices[s.at->item].id != own)
                take_in(e, chorus, &chorus->voices[s.at->item], sqrt(squared));
        }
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
    take_in(e, chorus, voice, pxmi_distance(voice->spread.from.point, e->at.point));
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
        hear_chorus(&e, &e.sound->fixed, own);
        hear_chorus(&e, &e.sound->carried, own);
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
