/* Lists the sources of a field as they are now, and spreads each round the corners in its reach. */
#include "crowd/internal.h"

uint64_t pxmi_ground_state(const pxm_crowd *crowd)
{
    /* No floor or zone is ever taken out, so the counts tell whether they have changed. */
    const pxmi_ground *ground = &crowd->ground;
    uint64_t state = pxmi_hash(pxmi_hash(1 + (uint64_t)ground->renewals, ground->floor_count),
                               ground->zone_count);
    for (uint32_t door = 0; door < ground->door_count; door++)
        state = pxmi_hash(state, ground->doors[door].is_open);
    return state;
}

/* `owner` is its slot or number. `triangle` is that of a course near it, or 0. */
static pxm_status add_voice(pxm_crowd *crowd, const pxmi_field_type *field, pxmi_chorus *chorus,
                            pxmi_voice voice, uint32_t owner, uint32_t triangle)
{
    pxmi_heap *heap = &crowd->handle.heap;
    voice.spread.reach = pxmi_reach_of(field, voice.intensity);
    if (!field->spec.passes_walls && field->spec.metric == PXM_METRIC_EUCLIDEAN)
        PXMI_TRY(pxmi_add_spread(&crowd->ground, heap, &chorus->spreads, &voice.spread, triangle));
    chorus->reach = PXMI_MAX(chorus->reach, voice.spread.reach);
    chorus->points[chorus->count] = voice.spread.from.point;
    chorus->voices[chorus->count++] = voice;
    chorus->voice_of[owner] = chorus->count;
    return PXM_OK;
}

static pxm_status clear_chorus(pxmi_chorus *chorus, pxmi_heap *heap, uint32_t most)
{
    PXMI_RESERVE(heap, chorus->voices, most);
    PXMI_RESERVE(heap, chorus->points, most);
    PXMI_RESERVE(heap, chorus->voice_of, most);
    memset(chorus->voice_of, 0, most * sizeof *chorus->voice_of);
    chorus->reach = chorus->count = chorus->spreads.count = 0;
    return PXM_OK;
}

static pxm_status sort_chorus(pxmi_chorus *chorus, pxmi_heap *heap)
{
    return pxmi_buckets_fill(&chorus->buckets, heap, chorus->points, chorus->count,
                             PXMI_CLAMP(chorus->reach / 2, 1, 1e4));
}

static bool is_sounding(const pxm_crowd *crowd, int32_t field, uint32_t number)
{
    const pxm_field_source *source = &crowd->rules->fixed[number];
    return crowd->rules->engine->sources[number].field == field &&
           pxmi_is_due(source->from_seconds, pxmi_now(crowd)) &&
           !pxmi_is_due(source->until_seconds, pxmi_now(crowd));
}

static pxm_status sound_fixed(pxm_crowd *crowd, int32_t field)
{
    const pxm_sca *engine = crowd->rules->engine;
    pxmi_sound *sound = &crowd->rules->sounds[field];
    uint64_t state = crowd->rules->ground_state;
    for (uint32_t number = 0; number < engine->source_count; number++)
        state = pxmi_hash(state, is_sounding(crowd, field, number));
    if (state == sound->fixed_state)
        return PXM_OK;
    sound->fixed_state = 0;
    PXMI_TRY(clear_chorus(&sound->fixed, &crowd->handle.heap, engine->source_count));
    for (uint32_t number = 0; number < engine->source_count; number++) {
        if (!is_sounding(crowd, field, number))
            continue;
        const pxm_field_source *source = &crowd->rules->fixed[number];
        const pxmi_whereabouts at = {source->floor, source->position};
        const pxmi_voice voice = {{.from = at},
                                  source->intensity,
                                  pxmi_elevation_at(&crowd->ground, at),
                                  pxmi_fixed_id(number),
                                  source->payload};
        PXMI_TRY(add_voice(crowd, &engine->fields[field], &sound->fixed, voice, number, 0));
    }
    PXMI_TRY(sort_chorus(&sound->fixed, &crowd->handle.heap));
    sound->fixed_state = state;
    return PXM_OK;
}

pxm_status pxmi_sound_field(pxm_crowd *crowd, int32_t field)
{
    const pxm_sca *engine = crowd->rules->engine;
    const pxmi_field_type *type = &engine->fields[field];
    PXMI_RESERVE(&crowd->handle.heap, crowd->rules->sounds, engine->info.field_count);
    PXMI_TRY(sound_fixed(crowd, field));
    pxmi_chorus *carried = &crowd->rules->sounds[field].carried;
    bool is_emitted = false;
    for (uint32_t kind = 1; kind < engine->kind_count; kind++)
        is_emitted |= type->uses[kind].intensity > 0;
    const uint32_t count = is_emitted ? crowd->count : 0;
    PXMI_TRY(clear_chorus(carried, &crowd->handle.heap, count));
    /* By position, so that neighbours lie side by side in memory and look at the same walls. */
    const pxmi_located *listed = crowd->throng.buckets.points;
    for (uint32_t i = 0, end = count ? count + crowd->image_count : 0; i < end; i++) {
        const uint32_t slot = listed[i].item;
        if (slot >= count)
            continue;
        const pxmi_field_use *use = &type->uses[engine->kind_of[slot]];
        const double intensity = use->intensity * (type->strengths ? type->strengths[slot] : 1);
        const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        if (intensity == 0)
            continue;
        const pxmi_voice voice = {{.from = pxmi_where(walker)},
                                  intensity,
                                  type->spec.passes_walls ? pxmi_elevation_of(crowd, walker) : 0,
                                  walker->id,
                                  use->payload};
        PXMI_TRY(add_voice(crowd, type, carried, voice, slot, walker->course.triangle));
    }
    return sort_chorus(carried, &crowd->handle.heap);
}
