/* What a host reads of a crowd. */
#include "crowd/internal.h"

void pxm_crowd_info_init(pxm_crowd_info *info, size_t size)
{
    pxmi_struct_export(info, size, &(pxm_crowd_info){0}, sizeof *info);
}

pxm_status pxm_crowd_get_info(const pxm_crowd *crowd, pxm_crowd_info *info)
{
    PXMI_NOT_NULL(crowd);
    const pxmi_totals *totals = &crowd->totals;
    pxm_crowd_info ours = {.finished = pxmi_is_finished(crowd),
                           .place_count = crowd->ground.place_count,
                           .route_count = crowd->route_count,
                           .door_count = crowd->ground.door_count,
                           .source_count = crowd->source_count,
                           .steps = totals->steps,
                           .present = crowd->count,
                           .entered = totals->entered,
                           .left = totals->left,
                           .journeys = crowd->journey_count,
                           .seconds = pxmi_now(crowd),
                           .journey_seconds = pxmi_mean_of(totals->journey),
                           .delay_seconds = pxmi_mean_of(totals->delay),
                           .personal_comfort = pxmi_mean_of(totals->comforts[0]),
                           .communication_comfort = pxmi_mean_of(totals->comforts[1])};
    ours.held_back = pxmi_all_held_back(crowd);
    ours.held_back_seconds =
        pxmi_mean_of((pxmi_mean){totals->held_back_steps * crowd->options.step_seconds,
                                 (double)(ours.entered + ours.held_back + totals->turned_away)});
    return pxmi_struct_return(info, &ours, sizeof ours, "pxm_crowd_info");
}

pxm_status pxm_crowd_get_plan(const pxm_crowd *crowd, pxm_plan **plan)
{
    PXMI_NOT_NULL(crowd);
    PXMI_NOT_NULL(plan);
    pxmi_handle_retain(&crowd->ground.floors->given->handle);
    *plan = crowd->ground.floors->given;
    return PXM_OK;
}

pxm_status pxm_crowd_get_options(const pxm_crowd *crowd, pxm_crowd_options *options)
{
    PXMI_NOT_NULL(crowd);
    return pxmi_struct_return(options, &crowd->options, sizeof *options, "pxm_crowd_options");
}

pxm_status pxm_crowd_get_doors(const pxm_crowd *crowd, uint8_t *is_open, size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_OUTPUT(is_open, capacity, crowd->ground.door_count);
    for (uint32_t door = 0; door < crowd->ground.door_count; door++)
        is_open[door] =
            crowd->ground.doors[door].is_open || crowd->ground.doors[door].motion.is_removed;
    return PXM_OK;
}

size_t pxm_crowd_count(const pxm_crowd *crowd)
{
    return crowd ? crowd->count : 0;
}

pxm_status pxm_crowd_get_positions(const pxm_crowd *crowd, pxm_point *positions, size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_OUTPUT(positions, capacity, crowd->count);
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        positions[slot] = pxmi_walker_at(crowd, slot)->person.position;
    return PXM_OK;
}

uint32_t pxmi_activity_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    if (pxmi_is_in_lift(crowd, walker))
        return PXM_ACTIVITY_IN_LIFT;
    if (crowd->rules && crowd->rules->roles[pxmi_slot_of(crowd, walker)].is_transported)
        return PXM_ACTIVITY_TRANSPORTED;
    if (walker->route && pxmi_use_of(crowd, walker)->vehicle && pxmi_is_on_platform(walker))
        return PXM_ACTIVITY_AWAITING_VEHICLE;
    if (walker->phase == PXMI_IN_LINE)
        return PXM_ACTIVITY_QUEUEING;
    if (walker->lane && walker->phase != PXMI_APPROACHING)
        return PXM_ACTIVITY_BEING_SERVED;
    return walker->activity == PXM_ACTIVITY_WALKING && walker->halting == PXMI_HALTED
               ? PXM_ACTIVITY_AWAITING_LIFT
               : walker->activity;
}

pxm_status pxm_crowd_get_states(const pxm_crowd *crowd, pxm_walker_state *states, size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_OUTPUT(states, capacity, crowd->count);
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *w = pxmi_walker_at(crowd, slot);
        states[slot] = (pxm_walker_state){.id = w->id,
                                          .position = w->person.position,
                                          .velocity = w->person.velocity,
                                          .heading = atan2(w->person.facing.y, w->person.facing.x),
                                          .speed = w->speed,
                                          .distance = w->person.distance,
                                          .journey_seconds = pxmi_now(crowd) - w->entered,
                                          .delay_seconds = fmax(w->delay, 0),
                                          .tuple = pxmi_unpack((pxmi_traits)w->traits),
                                          .group = w->group,
                                          .route = w->route,
                                          .place = w->route ? pxmi_leg_of(crowd, w)->place : 0,
                                          .source = w->source,
                                          .activity = pxmi_activity_of(crowd, w)};
    }
    return PXM_OK;
}

pxm_status pxm_crowd_get_walker_options(const pxm_crowd *crowd, pxm_walker_options *options,
                                        size_t options_size, size_t capacity)
{
    PXMI_NOT_NULL(crowd);
    PXMI_REQUIRE(pxmi_is_struct_size(options_size),
                 "options_size is %zu; it must be sizeof(pxm_walker_options)", options_size);
    PXMI_OUTPUT(options, capacity, crowd->count);
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_pedestrian *person = &pxmi_walker_at(crowd, slot)->person;
        const pxm_walker_options ours = {.floor = pxmi_walker_at(crowd, slot)->floor,
                                         .is_step_free = pxmi_walker_at(crowd, slot)->is_step_free,
                                         .spaces = pxmi_walker_at(crowd, slot)->spaces,
                                         .firmness = person->firmness,
                                         .radius =
                                             pxmi_full_radius(&crowd->throng.gait, person->radius)};
        pxmi_struct_export((char *)options + slot * options_size, options_size, &ours, sizeof ours);
    }
    return PXM_OK;
}

pxm_status pxm_crowd_hash(const pxm_crowd *crowd, uint64_t *hash)
{
    PXMI_NOT_NULL(crowd);
    PXMI_NOT_NULL(hash);
    uint64_t sum = pxmi_hash(pxmi_hash(crowd->totals.steps, crowd->totals.left),
                             pxmi_bits_of(crowd->totals.journey.sum));
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *w = pxmi_walker_at(crowd, slot);
        const double reals[] = {w->person.position.x,
                                w->person.position.y,
                                w->person.velocity.x,
                                w->person.velocity.y,
                                w->person.facing.x,
                                w->person.facing.y,
                                w->speed,
                                w->person.distance,
                                w->delay,
                                w->person.impatience};
        const uint64_t wholes[] = {w->id,    w->traits, (uint32_t)w->group,
                                   w->route, w->leg,    w->activity};
        for (size_t i = 0; i < PXMI_COUNT(reals); i++)
            sum = pxmi_hash(sum, pxmi_bits_of(reals[i]));
        for (size_t i = 0; i < PXMI_COUNT(wholes); i++)
            sum = pxmi_hash(sum, wholes[i]);
        /* Only where they were given, so that an older checkpoint keeps its hash. */
        if (w->given_firmness != PXM_FIRMNESS_BY_MOOD || w->person.radius > 0)
            sum = pxmi_hash(pxmi_hash(sum, pxmi_bits_of(w->given_firmness)),
                            pxmi_bits_of(w->person.radius));
        if (w->lane || w->phase)
            sum = pxmi_hash(pxmi_hash(sum, w->lane), (uint64_t)w->ticket << 32 | w->phase);
        if (w->floor || w->is_step_free)
            sum = pxmi_hash(pxmi_hash(sum, w->floor), w->is_step_free);
        if (w->spaces)
            sum = pxmi_hash(sum, w->spaces);
    }
    *hash = pxmi_has_rules(crowd) ? pxmi_hash_members(crowd->rules->engine, sum) : sum;
    return PXM_OK;
}
