/* The part that rules play in a step. All that can fail, callbacks included, comes first. */
#include "crowd/internal.h"

static void consult(const pxm_crowd *crowd, uint32_t slot)
{
    pxmi_intent *intent = &crowd->rules->intents[slot];
    intent->heard_field = PXM_NONE;
    intent->pull = PXMI_UNMOVED;
    intent->feared = intent->fled = 0;
    intent->is_triggered = pxmi_finds_trigger(crowd->rules->engine, slot, &intent->trigger);
    pxmi_choose_transport(crowd, slot);
}

/* This goes by home, since neighbours hear the same sources. */
static void consult_at_home(const pxm_crowd *crowd, uint32_t home)
{
    const uint32_t soon = crowd->slot_of[PXMI_MIN(home + 3, crowd->count - 1)];
    __builtin_prefetch(&crowd->rules->roles[soon]);
    __builtin_prefetch(&crowd->rules->roles[soon].kind);
    __builtin_prefetch(&crowd->rules->intents[soon]);
    __builtin_prefetch(&crowd->rules->intents[soon].pull);
    consult(crowd, crowd->slot_of[home]);
}

static pxm_status sound_fields(pxm_crowd *crowd)
{
    const pxm_sca *engine = crowd->rules->engine;
    crowd->rules->ground_state = pxmi_ground_state(crowd);
    for (int32_t field = 0; (uint32_t)field < engine->info.field_count; field++) {
        bool is_read = false;
        for (uint32_t kind = 1; kind < engine->kind_count; kind++)
            is_read |= engine->fields[field].uses[kind].reads;
        if (is_read)
            PXMI_TRY_AT(pxmi_sound_field(crowd, field), "field %d", field);
    }
    return PXM_OK;
}

pxm_status pxmi_consult_rules(pxm_crowd *crowd)
{
    pxmi_rules *rules = crowd->rules;
    pxm_sca *engine = rules->engine;
    engine->info.steps = crowd->totals.steps;
    engine->failure = PXM_OK;
    PXMI_TRY(pxmi_prepare_rules(engine));
    PXMI_RESERVE(&crowd->handle.heap, rules->intents, crowd->count);
    PXMI_RESERVE(&crowd->handle.heap, rules->tallies, engine->kind_count);
    rules->tally_count = engine->kind_count;
    PXMI_TRY(sound_fields(crowd));
    if (engine->info.callback_count == 0)
        pxmi_for_each(crowd, crowd->count, consult_at_home);
    for (uint32_t slot = 0; slot < crowd->count && engine->info.callback_count > 0; slot++)
        consult(crowd, slot);
    engine->decision_count = engine->conversion_count = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (rules->intents[slot].is_triggered)
            engine->decisions[engine->decision_count++] = rules->intents[slot].trigger;
    rules->reactions = engine->has_reactions ? pxmi_agree_on_reactions(engine) : 0;
    memset(engine->marks, 0, engine->index_count);
    PXMI_TRY(engine->failure);
    return pxmi_find_pursuits(crowd);
}

static bool leaves_route(const pxmi_intent *intent)
{
    return intent->pull != PXMI_UNMOVED && intent->pull != PXMI_SKIRTS &&
           intent->pull != PXMI_BACKS_OFF;
}

void pxmi_begin_transports(pxm_crowd *crowd)
{
    pxmi_rules *rules = crowd->rules;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_intent *intent = &rules->intents[slot];
        pxmi_role *role = &rules->roles[slot];
        pxmi_count_state(crowd, slot, pxmi_now(crowd));
        rules->tallies[role->kind].steps++;
        role->transport = intent->pull == PXMI_UNMOVED ? 0 : intent->transport + 1;
        role->feared = role->transport ? intent->feared : 0;
        if (role->feared > 0 && pxmi_length(intent->bearing) > 0)
            role->way_on = pxmi_scaled(intent->bearing, -1);
        if (role->transport) {
            role->bearing = intent->bearing;
            role->thinks_at = intent->thinks_at;
        }
        if (leaves_route(intent))
            pxmi_set_transported(crowd, slot, true);
        else if (role->is_transported)
            pxmi_walker_at(crowd, slot)->person.way = (pxm_point){0, 0};
        if (role->is_transported && role->resting.route)
            pxmi_walker_at(crowd, slot)->delay += crowd->options.step_seconds;
    }
}

static void take_effect(pxm_crowd *crowd, uint32_t slot, uint32_t rule, bool on_partner)
{
    const pxmi_effect effect = pxmi_effect_of(&crowd->rules->engine->rules[rule], on_partner);
    pxmi_apply_effect(crowd, slot, &effect);
    pxmi_count_state(crowd, slot, pxmi_time_at(crowd, crowd->totals.steps + 1));
}

void pxmi_apply_rules(pxm_crowd *crowd)
{
    pxmi_rules *rules = crowd->rules;
    pxm_sca *engine = rules->engine;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (pxmi_walker_at(crowd, slot)->id == PXM_NOBODY)
            rules->tallies[engine->kind_of[slot]].left++;
        else if (!leaves_route(&rules->intents[slot]))
            pxmi_set_transported(crowd, slot, false);
    for (const pxmi_decision *d = engine->decisions; d < engine->decisions + engine->decision_count;
         d++)
        if (pxmi_walker_at(crowd, d->index)->id != PXM_NOBODY) {
            pxmi_fire(engine, d);
            take_effect(crowd, d->index, d->rule, false);
        }
    for (uint32_t i = 0; i < engine->conversion_count; i++) {
        const pxmi_conversion c = engine->conversions[i];
        if (pxmi_walker_at(crowd, c.index)->id == PXM_NOBODY)
            continue;
        engine->kind_of[c.index] = c.kind;
        take_effect(crowd, c.index, c.rule, c.is_partner);
    }
    engine->info.reactions += rules->reactions;
    engine->info.steps++;
}

bool pxmi_rules_may_stir(const pxm_crowd *crowd)
{
    if (!pxmi_has_rules(crowd) || crowd->count == 0)
        return false;
    const pxm_sca *engine = crowd->rules->engine;
    bool gives_routes = false;
    double quiet_since = crowd->totals.last_progress, longest_wait = 0;
    for (uint32_t r = 0; r < engine->rule_count; r++) {
        const pxmi_rule *rule = &engine->rules[r];
        if (rule->action == PXMI_TRIGGER)
            longest_wait = fmax(longest_wait, rule->trigger.after_seconds);
        if (rule->action != PXMI_TRANSPORT)
            gives_routes |= pxmi_effect_of(rule, false).route != PXM_SAME ||
                            pxmi_effect_of(rule, true).route != PXM_SAME;
    }
    for (uint32_t slot = 0; slot < crowd->count && !gives_routes; slot++)
        gives_routes =
            pxmi_is_swayed(&crowd->rules->roles[slot]) &&
            (pxmi_walker_at(crowd, slot)->route || crowd->rules->roles[slot].resting.route);
    for (uint32_t s = 0; s < engine->source_count; s++) {
        const pxm_field_source *source = &crowd->rules->fixed[s];
        if (engine->sources[s].field != PXM_NONE)
            quiet_since =
                fmax(quiet_since, source->until_seconds < INFINITY ? source->until_seconds
                                                                   : source->from_seconds);
    }
    return gives_routes &&
           pxmi_now(crowd) < quiet_since + longest_wait + crowd->options.give_up_seconds;
}
