/* What hosts do with the fields of a crowd: add fixed sources, give lists, and read values. */
#include "crowd/internal.h"

#include <inttypes.h>

void pxm_field_source_init(pxm_field_source *source, size_t size)
{
    const pxm_field_source defaults = {.intensity = 1, .until_seconds = INFINITY};
    pxmi_struct_export(source, size, &defaults, sizeof defaults);
}

static pxm_status check_field(const pxm_crowd *crowd, int32_t field)
{
    PXMI_REQUIRE(crowd->rules, "field %d is unknown; the crowd has no rules", field);
    return pxmi_check_field(crowd->rules->engine, field);
}

pxm_status pxmi_check_field_source(const pxm_crowd *crowd, const pxm_field_source *source)
{
    PXMI_TRY(check_field(crowd, source->field));
    PXMI_TRY(pxmi_check_floor(&crowd->ground, "floor", source->floor, false));
    PXMI_RANGE("payload", source->payload, 0, INT32_MAX);
    PXMI_TRY(pxmi_check_point("position", source->position));
    PXMI_POSITIVE("intensity", source->intensity);
    PXMI_RANGE("intensity", source->intensity, 0, PXMI_MOST_INTENSITY);
    PXMI_RANGE("from_seconds", source->from_seconds, 0, PXMI_MAX_SECONDS);
    PXMI_RANGE("until_seconds", source->until_seconds, source->from_seconds, INFINITY);
    return PXM_OK;
}

pxm_status pxm_crowd_add_field_source(pxm_crowd *crowd, const pxm_field_source *source, pxm_id *id)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(source);
    pxm_field_source ours;
    PXMI_TRY(PXMI_IMPORT(pxm_field_source, ours, source));
    PXMI_TRY(pxmi_check_field_source(crowd, &ours));
    pxm_sca *engine = crowd->rules->engine;
    PXMI_LIMIT("the number of fixed sources", engine->source_count + 1.0,
               PXM_MAX_CROWD_FIELD_SOURCES);
    PXMI_TRY(pxmi_lay_walls(&crowd->ground));
    const pxmi_floor *floor = &crowd->ground.floors[ours.floor];
    const double spacing = crowd->ground.options.spacing;
    pxm_point room = ours.position;
    if (pxmi_has_room(floor, room, spacing) || pxmi_find_room(floor, ours.position, spacing, &room))
        ours.position = room;
    else
        PXMI_ENSURE(
            engine->fields[ours.field].spec.passes_walls, PXM_ERROR_BLOCKED,
            "a source cannot be at (%.12g, %.12g): that is outside the plan%s or in a wall, "
            "and its field does not pass walls",
            ours.position.x, ours.position.y, PXMI_ON_FLOOR(&crowd->ground, ours.floor));
    PXMI_RESERVE(&crowd->handle.heap, crowd->rules->fixed, (size_t)engine->source_count + 1);
    PXMI_RESERVE(&engine->handle.heap, engine->sources, (size_t)engine->source_count + 1);
    if (id)
        *id = pxmi_fixed_id(engine->source_count);
    crowd->rules->fixed[engine->source_count] = ours;
    engine->sources[engine->source_count++] =
        (pxmi_fixed_source){{.intensity = ours.intensity, .payload = ours.payload}, ours.field};
    return PXM_OK;
}

/* To the people of its source, from a slot on. */
static pxm_status hand_out(pxm_crowd *crowd, const pxmi_source_list *list, uint32_t first)
{
    pxmi_rules *rules = crowd->rules;
    PXMI_RESERVE(&crowd->handle.heap, rules->newcomers, crowd->count - first);
    size_t count = 0;
    for (uint32_t slot = first; slot < crowd->count; slot++)
        if (pxmi_walker_at(crowd, slot)->source == list->source)
            rules->newcomers[count++] = pxmi_walker_at(crowd, slot)->id;
    return pxmi_hand_out_lists(rules->engine, list->field, list->listening, rules->newcomers, count,
                               list->listed, list->count, 0);
}

pxm_status pxmi_hand_out_source_lists(void *owner)
{
    pxm_crowd *crowd = owner;
    pxmi_rules *rules = crowd->rules;
    uint32_t first = crowd->count;
    while (first > 0 && pxmi_walker_at(crowd, first - 1)->id > rules->listed_through)
        first--;
    for (uint32_t l = 0; l < rules->list_count && first < crowd->count; l++)
        PXMI_TRY(hand_out(crowd, &rules->lists[l], first));
    rules->listed_through = crowd->totals.entered;
    return PXM_OK;
}

static pxm_status keep_list(pxm_crowd *crowd, pxmi_heap *scratch, pxmi_source_list list,
                            const pxm_id *listed)
{
    pxmi_rules *rules = crowd->rules;
    PXMI_RESERVE(&crowd->handle.heap, rules->lists, (size_t)rules->list_count + 1);
    PXMI_NEW(scratch, list.listed, list.count);
    for (uint32_t i = 0; i < list.count; i++)
        list.listed[i] = listed[i];
    PXMI_TRY(hand_out(crowd, &list, 0));
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    uint32_t at = 0;
    while (at < rules->list_count &&
           (rules->lists[at].source != list.source || rules->lists[at].field != list.field))
        at++;
    if (at < rules->list_count)
        pxmi_free(&crowd->handle.heap, rules->lists[at].listed);
    rules->lists[at] = list;
    rules->list_count += at == rules->list_count;
    return PXM_OK;
}

pxm_status pxm_crowd_let_source_listen(pxm_crowd *crowd, uint32_t source, int32_t field,
                                       uint32_t listening, const pxm_id *listed, size_t count)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_REQUIRE(source >= 1 && source <= crowd->source_count,
                 "source is %u, but there are %u, numbered from 1", source, crowd->source_count);
    PXMI_TRY(check_field(crowd, field));
    PXMI_TRY(pxmi_check_list(crowd->rules->engine, field, listening, listed, 1, count));
    PXMI_TRY(pxmi_hand_out_source_lists(crowd));
    const pxmi_source_list list = {source, listening, (uint32_t)count, field, NULL};
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, keep_list(crowd, &scratch, list, listed));
}

static pxm_status read_values(pxm_crowd *crowd, int32_t field, pxm_id source, uint32_t floor,
                              const pxm_point *points, size_t count, pxm_field_value *values)
{
    pxm_sca *engine = crowd->rules->engine;
    engine->failure = PXM_OK;
    PXMI_TRY(pxmi_know_ways(crowd, NULL, 0));
    PXMI_TRY(pxmi_take_census(crowd));
    PXMI_TRY(pxmi_gather_throng(crowd));
    crowd->rules->ground_state = pxmi_ground_state(crowd);
    PXMI_TRY(pxmi_sound_field(crowd, field));
    const pxm_plan *plan = crowd->ground.floors[floor].plan;
    for (size_t i = 0; i < count; i++) {
        const pxmi_whereabouts at = {floor, points[i]};
        values[i] = (pxm_field_value){0};
        if (engine->fields[field].spec.passes_walls ||
            (pxmi_box_holds(plan->box, at.point) && pxmi_plan_inside(plan, at.point)))
            values[i] = (source == PXM_NOBODY ? pxmi_hear_at(crowd, field, PXMI_NONE, at)
                                              : pxmi_hear_one(crowd, field, source, at))
                            .value;
    }
    return engine->failure;
}

pxm_status pxm_crowd_read_field(pxm_crowd *crowd, int32_t field, pxm_id source, uint32_t floor,
                                const pxm_point *points, size_t count, pxm_field_value *values)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_TRY(check_field(crowd, field));
    PXMI_TRY(pxmi_check_floor(&crowd->ground, "floor", floor, false));
    PXMI_ARRAY(points, count);
    PXMI_ARRAY(values, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_point("the position", points[i]), "point %zu", i);
    PXMI_ENSURE(source == PXM_NOBODY || pxmi_source_exists(crowd->rules->engine, source),
                PXM_ERROR_STALE, "source %" PRIu64 " does not exist, or was removed", source);
    pxmi_crowd_enter(crowd);
    return pxmi_crowd_leave(crowd, read_values(crowd, field, source, floor, points, count, values));
}
