/* What is kept of a run: comfort, journeys and frames. */
#include "crowd/internal.h"

/* The default spaces are those of somebody who wants 1 m. */
static pxmi_subject subject_of(const pxmi_walker *walker)
{
    return (pxmi_subject){walker->person.position, walker->person.facing, walker->person.distance,
                          walker->group, walker->spaces};
}

static void show_subject(const pxm_crowd *crowd, uint32_t home)
{
    crowd->comfort->subjects[crowd->slot_of[home]] = subject_of(&crowd->walkers[home]);
}

pxm_status pxmi_show_to_comfort(pxm_crowd *crowd, uint32_t floor, const pxmi_keyed *members,
                                uint32_t count)
{
    pxm_comfort *comfort = crowd->comfort;
    PXMI_TRY(pxmi_set_screen(comfort, floor, crowd->ground.floors[floor].plan));
    PXMI_TRY(pxmi_frame_reserve(comfort, floor, count));
    if (!members)
        pxmi_for_each(crowd, count, show_subject);
    for (uint32_t i = 0; members && i < count; i++)
        comfort->subjects[i] = subject_of(pxmi_walker_at(crowd, members[i].item));
    /* Each floor has walls of its own. */
    if (comfort->plan && crowd->ground.floor_count > 1) {
        PXMI_RESERVE(&crowd->handle.heap, crowd->comfort_walls, crowd->ground.floor_count);
        comfort->walled = crowd->ground.floors[floor].given;
        comfort->walled_index = &crowd->comfort_walls[floor];
    }
    return PXM_OK;
}

static pxm_status measure_floor(pxm_crowd *crowd, const pxmi_keyed *members, uint32_t count,
                                double *personal, double *communication)
{
    PXMI_TRY(pxmi_show_to_comfort(crowd, members ? (uint32_t)members->key : 0, members, count));
    return pxmi_frame_measure(crowd->comfort, &crowd->workers, personal, communication);
}

static pxm_status measure(pxm_crowd *crowd, double *personal, double *communication)
{
    const uint32_t count = crowd->count;
    if (crowd->ground.floor_count == 1)
        return measure_floor(crowd, NULL, count, personal, communication);
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, crowd->by_floor, 2 * (size_t)count);
    PXMI_RESERVE(heap, crowd->floor_comforts, 2 * (size_t)count);
    pxmi_keyed *order = crowd->by_floor;
    for (uint32_t slot = 0; slot < count; slot++)
        order[slot] = (pxmi_keyed){pxmi_walker_at(crowd, slot)->floor, slot};
    pxmi_sort(order, order + count, count);
    double *sorted = crowd->floor_comforts;
    for (uint32_t first = 0, end; first < count; first = end) {
        end = pxmi_end_of_floor(order, first, count);
        PXMI_TRY(measure_floor(crowd, order + first, end - first, sorted + first,
                               sorted + count + first));
    }
    for (uint32_t i = 0; i < count; i++) {
        if (personal)
            personal[order[i].item] = sorted[i];
        if (communication)
            communication[order[i].item] = sorted[count + i];
    }
    return PXM_OK;
}

pxm_status pxm_crowd_get_comfort(pxm_crowd *crowd, double *personal, double *communication,
                                 size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_ROOM(capacity, crowd->count);
    return measure(crowd, personal, communication);
}

static bool is_turn(const pxm_crowd *crowd, uint32_t every)
{
    return every > 0 && crowd->totals.steps % every == 0;
}

pxm_status pxmi_prepare_observing(pxm_crowd *crowd)
{
    pxmi_heap *heap = &crowd->handle.heap;
    if (crowd->options.keep_journeys)
        PXMI_RESERVE(heap, crowd->journeys, crowd->journey_count + crowd->count);
    if (is_turn(crowd, crowd->options.record_steps)) {
        PXMI_LIMIT("the number of recorded samples", crowd->row_count + crowd->count,
                   PXM_MAX_SAMPLES);
        PXMI_RESERVE(heap, crowd->rows, crowd->row_count + crowd->count);
    }
    if (!is_turn(crowd, crowd->options.comfort_steps))
        return PXM_OK;
    PXMI_RESERVE(heap, crowd->comforts, 2 * (size_t)crowd->count);
    return measure(crowd, crowd->comforts, crowd->comforts + crowd->count);
}

static void note_comfort(const pxm_crowd *crowd, uint32_t home)
{
    for (size_t kind = 0; kind < 2; kind++)
        pxmi_mean_add(&crowd->walkers[home].comforts[kind],
                      crowd->comforts[kind * crowd->count + crowd->slot_of[home]]);
}

void pxmi_observe(pxm_crowd *crowd)
{
    if (is_turn(crowd, crowd->options.comfort_steps)) {
        pxmi_for_each(crowd, crowd->count, note_comfort);
        for (size_t kind = 0; kind < 2; kind++) {
            pxmi_mean all = crowd->totals.comforts[kind];
            for (uint32_t slot = 0; slot < crowd->count; slot++)
                pxmi_mean_add(&all, crowd->comforts[kind * crowd->count + slot]);
            crowd->totals.comforts[kind] = all;
        }
    }
    if (is_turn(crowd, crowd->options.record_steps))
        for (uint32_t slot = 0; slot < crowd->count; slot++) {
            const pxmi_walker *w = pxmi_walker_at(crowd, slot);
            crowd->rows[crowd->row_count++] =
                (pxmi_frame_row){w->id,
                                 (int64_t)(crowd->totals.steps / crowd->options.record_steps),
                                 w->person.position,
                                 w->person.facing,
                                 w->person.distance,
                                 w->group,
                                 w->traits,
                                 pxmi_elevation_of(crowd, w),
                                 (uint16_t)w->floor,
                                 w->spaces,
                                 pxmi_has_rules(crowd) ? crowd->rules->engine->kind_of[slot] : 0};
        }
}

pxm_status pxmi_feed_meter(const pxm_crowd *crowd, pxm_meter *meter)
{
    if (meter->last_seconds == pxmi_now(crowd))
        return PXM_OK;
    for (uint32_t f = 0;
         f < crowd->ground.floor_count && meter->plan_count < crowd->ground.floor_count; f++)
        PXMI_TRY(pxmi_meter_offer_plan(meter, f, crowd->ground.floors[f].plan));
    PXMI_RESERVE(&meter->handle.heap, meter->sightings, crowd->count);
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *w = pxmi_walker_at(crowd, slot);
        meter->sightings[slot] = (pxm_sighting){(int64_t)w->id, w->person.position,
                                                pxmi_elevation_of(crowd, w), w->floor, w->group};
    }
    return pxmi_meter_observe(meter, pxmi_now(crowd), crowd->options.step_seconds, crowd->count);
}

void pxmi_call_roll(const pxm_crowd *crowd, pxm_meter *meter)
{
    meter->roll++;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        pxmi_meter_note_present(meter, (int64_t)pxmi_walker_at(crowd, slot)->id);
}

void pxmi_end_journey(pxm_crowd *crowd, pxmi_walker *walker, double seconds)
{
    const double delay = fmax(walker->delay, 0);
    crowd->totals.left++;
    pxmi_mean_add(&crowd->totals.journey, seconds - walker->entered);
    pxmi_mean_add(&crowd->totals.delay, delay);
    if (crowd->options.keep_journeys)
        crowd->journeys[crowd->journey_count++] =
            (pxm_journey){walker->id,
                          walker->person.position,
                          walker->entered,
                          seconds,
                          delay,
                          pxmi_mean_of(walker->comforts[0]),
                          pxmi_mean_of(walker->comforts[1]),
                          pxmi_unpack((pxmi_traits)walker->traits),
                          walker->group,
                          walker->source,
                          pxmi_leg_of(crowd, walker)->place};
    pxmi_tell(crowd, walker,
              (pxm_event){.seconds = seconds,
                          .kind = PXM_EVENT_LEFT,
                          .place = pxmi_leg_of(crowd, walker)->place});
    pxmi_take_out(crowd, walker);
}

pxm_status pxm_crowd_get_journeys(const pxm_crowd *crowd, pxm_journey *journeys, size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_REQUIRE(crowd->options.keep_journeys, "the crowd keeps no journeys; set keep_journeys");
    PXMI_OUTPUT(journeys, capacity, crowd->journey_count);
    for (size_t i = 0; i < crowd->journey_count; i++)
        journeys[i] = crowd->journeys[i];
    return PXM_OK;
}

pxm_status pxm_crowd_clear_records(pxm_crowd *crowd)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    crowd->journey_count = crowd->row_count = 0;
    return PXM_OK;
}

static const struct {
    const char *name, *labels[4];
    size_t label_count, offset;
} TRAIT_COLUMNS[] = {
    {"gender", {"male", "female"}, 2, offsetof(pxm_tuple, gender)},
    {"age_group", {"young", "young_adult", "adult", "elderly"}, 4, offsetof(pxm_tuple, age_group)},
    {"mask", {"off", "on"}, 2, offsetof(pxm_tuple, masked)},
    {"mood", {"neutral", "scared"}, 2, offsetof(pxm_tuple, mood)},
};

static pxm_status add_floors(const pxm_crowd *crowd, pxmi_heap *scratch, const pxmi_keyed *order,
                             double *values, pxm_tracks *tracks)
{
    const size_t count = crowd->row_count;
    const char **names;
    PXMI_NEW(scratch, names, crowd->ground.floor_count);
    for (uint32_t f = 0; f < crowd->ground.floor_count; f++)
        names[f] = crowd->ground.floors[f].name;
    for (size_t i = 0; i < count; i++)
        values[i] = crowd->rows[order[i].item].floor;
    PXMI_TRY(
        pxm_tracks_set_column(tracks, "floor", values, count, names, crowd->ground.floor_count));
    for (size_t i = 0; i < count; i++)
        values[i] = crowd->rows[order[i].item].z;
    return pxm_tracks_set_column(tracks, "z", values, count, NULL, 0);
}

static pxm_status add_spaces(const pxm_crowd *crowd, pxmi_heap *scratch, const pxmi_keyed *order,
                             double *values, pxm_tracks *tracks)
{
    const uint32_t count = crowd->comfort->spaces_count;
    const char **names;
    bool are_named = true;
    PXMI_NEW(scratch, names, count);
    for (uint32_t s = 0; s < count && are_named; s++) {
        names[s] = pxm_crowd_name(crowd, PXM_NAMED_SPACES, s);
        are_named = names[s] != NULL;
    }
    for (size_t i = 0; i < crowd->row_count; i++)
        values[i] = crowd->rows[order[i].item].spaces;
    return pxm_tracks_set_column(tracks, "spaces", values, crowd->row_count,
                                 are_named ? names : NULL, are_named ? count : 0);
}

/* States of different types that have the same name share a label. */
static pxm_status add_kind_column(const pxm_crowd *crowd, pxmi_heap *scratch,
                                  const pxmi_keyed *order, double *values, bool of_types,
                                  pxm_tracks *tracks)
{
    const pxm_sca *engine = crowd->rules->engine;
    pxmi_labels labels = PXMI_NO_LABELS(scratch);
    uint32_t *label_of;
    const char **names;
    PXMI_NEW(scratch, label_of, engine->kind_count);
    PXMI_NEW(scratch, names, engine->kind_count);
    for (uint32_t k = 1; k < engine->kind_count; k++) {
        const pxmi_kind_info *kind = &engine->kinds[k];
        const char *name =
            of_types ? pxm_crowd_name(crowd, PXM_NAMED_TYPE, (uint64_t)kind->type) : kind->name;
        char number[16];
        pxmi_format(number, sizeof number, "%d", of_types ? kind->type : kind->state);
        PXMI_TRY(
            pxmi_label_add(&labels, pxmi_span_of(name && *name ? name : number), &label_of[k]));
    }
    for (uint32_t label = 0; label < labels.count; label++)
        names[label] = pxmi_label(&labels, label);
    for (size_t i = 0; i < crowd->row_count; i++)
        values[i] = label_of[crowd->rows[order[i].item].kind];
    return pxm_tracks_set_column(tracks, of_types ? "type" : "state", values, crowd->row_count,
                                 names, labels.count);
}

/* Sample i of the tracks is row order[i].item. */
static pxm_status add_columns(const pxm_crowd *crowd, pxmi_heap *scratch, const pxmi_keyed *order,
                              pxm_tracks *tracks)
{
    const size_t count = crowd->row_count;
    double *values;
    int64_t *ids, *groups;
    PXMI_NEW(scratch, values, count);
    PXMI_NEW(scratch, ids, tracks->person_count);
    PXMI_NEW(scratch, groups, tracks->person_count);
    for (uint32_t p = 0; p < tracks->person_count; p++) {
        ids[p] = tracks->people[p].id;
        groups[p] = crowd->rows[order[tracks->people[p].first_sample].item].group;
    }
    PXMI_TRY(pxm_tracks_set_groups(tracks, ids, groups, tracks->person_count));
    if (crowd->ground.floor_count > 1)
        PXMI_TRY(add_floors(crowd, scratch, order, values, tracks));
    for (size_t c = 0; c < PXMI_COUNT(TRAIT_COLUMNS); c++) {
        for (size_t i = 0; i < count; i++) {
            const pxm_tuple tuple = pxmi_unpack((pxmi_traits)crowd->rows[order[i].item].traits);
            values[i] = ((const uint8_t *)&tuple)[TRAIT_COLUMNS[c].offset];
        }
        PXMI_TRY(pxm_tracks_set_column(tracks, TRAIT_COLUMNS[c].name, values, count,
                                       TRAIT_COLUMNS[c].labels, TRAIT_COLUMNS[c].label_count));
    }
    if (crowd->comfort->spaces_count > 1)
        PXMI_TRY(add_spaces(crowd, scratch, order, values, tracks));
    if (pxmi_has_rules(crowd)) {
        PXMI_TRY(add_kind_column(crowd, scratch, order, values, true, tracks));
        PXMI_TRY(add_kind_column(crowd, scratch, order, values, false, tracks));
    }
    for (size_t i = 0; i < count; i++)
        values[i] = crowd->rows[order[i].item].scale;
    return pxm_tracks_set_column(tracks, "space_scale", values, count, NULL, 0);
}

static pxm_status make_tracks(const pxm_crowd *crowd, pxmi_heap *scratch, pxm_tracks **tracks)
{
    const size_t count = crowd->row_count;
    pxmi_keyed *order;
    pxm_sample *samples;
    PXMI_NEW(scratch, order, 2 * count);
    PXMI_NEW(scratch, samples, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (pxmi_keyed){crowd->rows[i].id, (uint32_t)i};
    pxmi_sort(order, order + count, count);
    for (size_t i = 0; i < count; i++) {
        const pxmi_frame_row *row = &crowd->rows[order[i].item];
        samples[i] = (pxm_sample){(int64_t)row->id, row->frame, row->position,
                                  atan2(row->facing.y, row->facing.x)};
    }
    pxm_tracks *made;
    PXMI_TRY(pxm_tracks_create(&scratch->host, samples, count,
                               1 / crowd->options.step_seconds / crowd->options.record_steps,
                               &made));
    pxmi_free(scratch, samples);
    /* The unit and the rate are known, so a slow crowd is no cause for doubt. */
    pxmi_forget_warnings(made);
    PXMI_DELIVER(add_columns(crowd, scratch, order, made), made, pxm_tracks_destroy, tracks);
}

pxm_status pxm_crowd_get_tracks(const pxm_crowd *crowd, pxm_tracks **tracks)
{
    PXMI_NOT_NULL(crowd);
    PXMI_NOT_NULL(tracks);
    PXMI_REQUIRE(crowd->options.record_steps > 0, "the crowd records no frames; set record_steps");
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, make_tracks(crowd, &scratch, tracks));
}
