/* Makes the walkers the agents of a field engine, and counts them in each state. */
#include "crowd/internal.h"

void pxm_state_info_init(pxm_state_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_state_info){0}, sizeof *info);
}

static pxm_status check_idle(const void *crowd)
{
    return pxmi_crowd_check_idle(crowd);
}

static void release(void *crowd)
{
    pxm_crowd_destroy(crowd);
}

static pxm_status check_ids(void *crowd, const pxm_id *ids, size_t count)
{
    return pxmi_find_walkers(crowd, ids, count);
}

/* Several rules often ask for the same field in a row. */
static pxm_field_value hear(void *owner, int32_t field, uint32_t slot)
{
    const pxm_crowd *crowd = owner;
    pxmi_intent *intent = &crowd->rules->intents[slot];
    if (intent->heard_field != field)
        intent->heard = pxmi_hear_at(crowd, field, slot, pxmi_where(pxmi_walker_at(crowd, slot)));
    intent->heard_field = field;
    return intent->heard.value;
}

static double seconds_in_state(const void *owner, uint32_t slot)
{
    const pxm_crowd *crowd = owner;
    const pxmi_role *role = &crowd->rules->roles[slot];
    return role->kind == crowd->rules->engine->kind_of[slot] ? pxmi_now(crowd) - role->since : 0;
}

static int32_t locate(const void *crowd, uint32_t slot, pxm_point *position)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    *position = walker->person.position;
    return (int32_t)walker->floor;
}

static uint32_t neighbours(const void *owner, uint32_t slot, double reach, pxmi_keyed *found)
{
    const pxm_crowd *crowd = owner;
    const pxmi_whereabouts here = pxmi_where(pxmi_walker_at(crowd, slot));
    const pxm_point centre = pxmi_shifted(crowd, here);
    uint32_t count = 0;
    for (pxmi_search s = pxmi_search_near(&crowd->throng.buckets, centre, reach);
         pxmi_next_run(&s);)
        for (; s.at < s.end; s.at++) {
            const uint32_t item = s.at->item;
            const uint32_t other =
                item < crowd->count ? item : crowd->image_of[item - crowd->count];
            if (pxmi_distance(s.at->position, centre) > reach || other == slot)
                continue;
            /* A wide reach may also take in the image that somebody has on a third floor. */
            const pxmi_whereabouts there = pxmi_where(pxmi_walker_at(crowd, other));
            const pxm_point seen = pxmi_shifted(crowd, (pxmi_whereabouts){here.floor, there.point});
            if (pxmi_distance(seen, s.at->position) < 1e-6 &&
                pxmi_is_in_sight(&crowd->ground, here, there))
                found[count++].item = other;
        }
    return count;
}

static const pxmi_habitat HABITAT = {
    check_idle, release,          pxmi_hand_out_source_lists, check_ids, pxmi_check_effect,
    hear,       seconds_in_state, pxmi_would_change,          locate,    neighbours};

static void enrol(pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    pxm_sca *engine = crowd->rules->engine;
    const pxm_source *source =
        walker->source && engine->type_count > 0 ? &crowd->sources[walker->source - 1].given : NULL;
    pxmi_enrol(engine, walker->id,
               source ? (pxmi_kind)(engine->first_kind[source->type] + source->state) : 1);
    crowd->rules->roles[slot] = (pxmi_role){.own_speed = walker->speed,
                                            .own_distance = walker->distances[0],
                                            .own_rank = walker->rank,
                                            .own_firmness = walker->given_firmness};
}

static pxm_status reserve(pxmi_rules *rules, pxmi_heap *heap, size_t count)
{
    PXMI_RESERVE(heap, rules->roles, count);
    return pxmi_reserve_members(rules->engine, (uint32_t)count);
}

static pxm_status open_rules(pxm_crowd *crowd, pxmi_heap *scratch)
{
    pxmi_rules *rules;
    PXMI_NEW(scratch, rules, 1);
    PXMI_TRY(pxmi_sca_create_in(&crowd->handle.heap, &HABITAT, crowd, &rules->engine));
    const pxm_status status = reserve(rules, scratch, crowd->count);
    if (status != PXM_OK) {
        pxmi_sca_free(rules->engine);
        return status;
    }
    pxmi_heap_adopt(&crowd->handle.heap, scratch);
    rules->engine->options.seed = crowd->options.seed;
    rules->engine->step_seconds = crowd->options.step_seconds;
    crowd->rules = rules;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        enrol(crowd, slot);
    return PXM_OK;
}

pxm_status pxmi_open_rules(pxm_crowd *crowd)
{
    if (crowd->rules)
        return PXM_OK;
    pxmi_heap scratch = pxmi_heap_like(&crowd->handle.heap);
    PXMI_FINISH(&scratch, open_rules(crowd, &scratch));
}

pxm_status pxm_crowd_get_rules(pxm_crowd *crowd, pxm_sca **rules)
{
    PXMI_TRY(pxmi_crowd_check_idle(crowd));
    PXMI_NOT_NULL(rules);
    PXMI_TRY(pxmi_open_rules(crowd));
    pxmi_handle_retain(&crowd->handle);
    *rules = crowd->rules->engine;
    return PXM_OK;
}

pxm_status pxmi_reserve_roles(pxm_crowd *crowd, size_t count)
{
    return crowd->rules ? reserve(crowd->rules, &crowd->handle.heap, count) : PXM_OK;
}

void pxmi_give_role(pxm_crowd *crowd)
{
    if (crowd->rules)
        enrol(crowd, crowd->count - 1);
}

void pxmi_move_role(pxm_crowd *crowd, uint32_t from, uint32_t to)
{
    if (!crowd->rules)
        return;
    crowd->rules->roles[to] = crowd->rules->roles[from];
    pxmi_swap_members(crowd->rules->engine, from, to);
}

void pxmi_forget_diversions(pxm_crowd *crowd, uint32_t slot)
{
    if (crowd->rules)
        crowd->rules->roles[slot].is_diverted = crowd->rules->roles[slot].is_transported = false;
}

pxm_status pxmi_check_source_role(const pxm_crowd *crowd, const pxm_source *source)
{
    if (source->type == 0 && source->state == 0)
        return PXM_OK;
    PXMI_REQUIRE(crowd->rules, "the source has a type or a state, but the crowd has no rules");
    return pxmi_check_state(crowd->rules->engine, "state", source->type, source->state, 0);
}

void pxmi_count_state(pxm_crowd *crowd, uint32_t slot, double seconds)
{
    pxmi_role *role = &crowd->rules->roles[slot];
    if (role->kind == crowd->rules->engine->kind_of[slot])
        return;
    role->kind = crowd->rules->engine->kind_of[slot];
    role->since = seconds;
    crowd->rules->tallies[role->kind].entries++;
}

pxm_status pxm_crowd_get_state_info(const pxm_crowd *crowd, int32_t type, int32_t state,
                                    pxm_state_info *info)
{
    PXMI_NOT_NULL(crowd);
    PXMI_REQUIRE(crowd->rules, "the crowd has no rules");
    const pxmi_rules *rules = crowd->rules;
    PXMI_TRY(pxmi_check_state(rules->engine, "state", type, state, 0));
    const uint32_t kind = rules->engine->first_kind[type] + (uint32_t)state;
    const pxmi_kind_tally tally =
        kind < rules->tally_count ? rules->tallies[kind] : (pxmi_kind_tally){0};
    pxm_state_info ours = {.entries = tally.entries,
                           .left = tally.left,
                           .person_seconds = pxmi_time_at(crowd, tally.steps)};
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (rules->engine->kind_of[slot] == kind) {
            ours.present++;
            /* What a host has set is counted in the next step. */
            ours.entries += rules->roles[slot].kind != kind;
        }
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_state_info");
}
