/* A step: agreement on reactions and on sites, and then all changes together. */
#include "sca/internal.h"
#include "sca/sweep.h"

static pxmi_kind kind_after(const pxm_sca *sca, uint32_t index, int32_t type, int32_t next_state)
{
    return next_state == PXM_SAME ? sca->kind_of[index]
                                  : (pxmi_kind)(sca->first_kind[type] + next_state);
}

static uint64_t rank_of(const pxm_sca *sca, uint32_t index)
{
    return pxmi_random(sca->rivalry_key, index);
}

static void engage(pxm_sca *sca, uint32_t index, uint32_t number, bool is_partner)
{
    const pxm_reaction *rule = &sca->rules[number].reaction;
    const pxmi_kind kind =
        is_partner ? kind_after(sca, index, rule->partner_type, rule->partner_next_state)
                   : kind_after(sca, index, rule->type, rule->next_state);
    sca->marks[index] = PXMI_MARK_ENGAGED;
    sca->conversions[sca->conversion_count++] = (pxmi_conversion){index, kind, is_partner, number};
}

static bool agrees(pxm_sca *sca, const pxm_reaction *rule, uint32_t starter, uint32_t partner)
{
    const pxmi_kind_info *kind = &sca->kinds[sca->kind_of[partner]];
    if (partner == starter || sca->marks[partner] || kind->type != rule->partner_type ||
        (rule->partner_state != PXM_ANY && kind->state != rule->partner_state))
        return false;
    if (rule->callback == PXM_NONE)
        return true;
    const pxm_sca_call other = pxmi_call_about(sca, partner);
    pxm_sca_call call = pxmi_call_about(sca, starter);
    call.partner = other.agent;
    call.target = other.site;
    call.target_position = other.position;
    return pxmi_sca_call(sca, rule->callback, call, false) != 0;
}

static uint32_t list_neighbours(const pxm_sca *sca, uint32_t index, double reach, pxmi_keyed *found)
{
    if (sca->habitat)
        return sca->habitat->neighbours(sca->owner, index, reach, found);
    uint32_t count = 0;
    for (pxmi_around a = pxmi_look_around(sca, sca->site_of[index]); pxmi_next_site(&a);)
        if (sca->occupant[a.site])
            found[count++].item = sca->occupant[a.site] - 1;
    return count;
}

static bool reacts(pxm_sca *sca, uint32_t number, uint32_t starter)
{
    const pxm_reaction *rule = &sca->rules[number].reaction;
    if (!pxmi_by_chance(sca, number, starter))
        return false;
    const uint64_t lots = pxmi_rule_bits(sca, number, starter);
    pxmi_keyed *willing = sca->partners;
    uint32_t count = 0;
    for (uint32_t n = 0, all = list_neighbours(sca, starter, rule->reach, willing); n < all; n++) {
        const uint32_t partner = willing[n].item;
        if (!agrees(sca, rule, starter, partner))
            continue;
        /* Marked at once: on a narrow torus one neighbour lies in two directions. */
        sca->marks[partner] = PXMI_MARK_ENGAGED;
        willing[count++] = (pxmi_keyed){pxmi_random(lots, partner), partner};
    }
    for (uint32_t i = 0; i < count; i++)
        sca->marks[willing[i].item] = 0;
    if (count < rule->least_partners)
        return false;
    pxmi_sort(willing, willing + count, count);
    engage(sca, starter, number, false);
    for (uint32_t i = 0; i < PXMI_MIN(count, rule->most_partners); i++)
        engage(sca, willing[i].item, number, true);
    return true;
}

/* Those who take part stay marked. */
uint64_t pxmi_agree_on_reactions(pxm_sca *sca)
{
    for (uint32_t d = 0; d < sca->decision_count; d++)
        if (sca->rules[sca->decisions[d].rule].action == PXMI_TRIGGER)
            sca->marks[sca->decisions[d].index] = PXMI_MARK_ENGAGED;
    uint32_t count = 0;
    for (uint32_t index = 0; index < sca->index_count; index++) {
        const uint32_t *first = sca->kinds[sca->kind_of[index]].first;
        if (first[PXMI_REACTION] < first[PXMI_REACTION + 1])
            sca->starters[count++] = (pxmi_keyed){rank_of(sca, index), index};
    }
    pxmi_sort(sca->starters, sca->starters + count, count);
    uint64_t reactions = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = sca->starters[i].item,
                       *first = sca->kinds[sca->kind_of[index]].first;
        for (uint32_t at = first[PXMI_REACTION];
             !sca->marks[index] && at < first[PXMI_REACTION + 1]; at++)
            reactions += reacts(sca, sca->program[at], index);
    }
    return reactions;
}

static void agree_on_sites(pxm_sca *sca)
{

    for (const pxmi_decision *d = sca->decisions; d < sca->decisions + sca->decision_count; d++) {
        if (sca->rules[d->rule].action != PXMI_TRANSPORT || sca->marks[d->index])
            continue;
        uint32_t *claimant = &sca->claimant[d->target];
        if (!*claimant || rank_of(sca, d->index) > rank_of(sca, *claimant - 1))
            *claimant = d->index + 1;
    }
}

static void attend(pxmi_listener *listener, uint32_t attention, pxm_id source)
{
    pxm_id *listed = pxmi_listed(listener);
    if (attention == PXM_ATTENTION_FOLLOW) {
        listener->listening = PXM_LISTEN_TO_SET;
        listener->count = 1;
        listed[0] = source;
        return;
    }
    uint32_t at = 0;
    while (at < listener->count && listed[at] != source)
        at++;
    /* Somebody who listens to all has no list to take it from. */
    if (at < listener->count)
        memmove(listed + at, listed + at + 1, (--listener->count - at) * sizeof *listed);
}

static inline void fire(pxm_sca *sca, const pxmi_decision *decision)
{
    const pxm_trigger *rule = &sca->rules[decision->rule].trigger;
    const uint32_t index = decision->index;
    sca->kind_of[index] = kind_after(sca, index, rule->type, rule->next_state);
    if (rule->attention != PXM_ATTENTION_KEEP)
        attend(&sca->fields[rule->field].listeners[index], rule->attention, decision->target);
    sca->info.triggers++;
}

void pxmi_fire(pxm_sca *sca, const pxmi_decision *decision)
{
    fire(sca, decision);
}

static void change_traits(pxm_sca *sca, uint32_t index, uint32_t rule, bool is_partner)
{
    const pxmi_effect effect = pxmi_effect_of(&sca->rules[rule], is_partner);
    const uint32_t slot = sca->agents->roster.entries[index].slot;
    if (effect.mood != PXM_SAME || effect.masked != PXM_SAME || effect.moving != PXM_SAME)
        pxmi_agents_set_traits(sca->agents, slot,
                               pxmi_changed_traits(&effect, sca->agents->traits[slot]));
}

static void trigger(pxm_sca *sca, const pxmi_decision *decision)
{
    fire(sca, decision);
    if (pxmi_touches_tuple(&sca->rules[decision->rule].trigger))
        change_traits(sca, decision->index, decision->rule, false);
    pxmi_note_change(sca, decision->index);
}

static void transport(pxm_sca *sca, uint32_t index, int32_t site)
{
    pxm_agents *agents = sca->agents;
    sca->claimant[site] = 0;
    sca->occupant[sca->site_of[index]] = 0;
    sca->occupant[site] = index + 1;
    sca->site_of[index] = site;
    pxmi_move(agents, agents->roster.entries[index].slot, pxmi_cell_of(agents->lattice, site));
    agents->edits++;
    pxmi_note_change(sca, index);
    sca->info.transports++;
}

static void act(pxm_sca *sca)
{
    for (const pxmi_decision *d = sca->decisions; d < sca->decisions + sca->decision_count; d++) {
        if (sca->rules[d->rule].action == PXMI_TRIGGER)
            trigger(sca, d);
        else if (sca->claimant && sca->claimant[d->target] == d->index + 1)
            transport(sca, d->index, (int32_t)d->target);
    }
    for (uint32_t c = 0; c < sca->conversion_count; c++) {
        sca->kind_of[sca->conversions[c].index] = sca->conversions[c].kind;
        change_traits(sca, sca->conversions[c].index, sca->conversions[c].rule,
                      sca->conversions[c].is_partner);
        pxmi_note_change(sca, sca->conversions[c].index);
    }
}

static void draw_keys(pxm_sca *sca)
{
    sca->rule_key = pxmi_key(sca->options.seed, sca->info.steps, PXMI_FOR_RULE);
    sca->rivalry_key = pxmi_key(sca->options.seed, sca->info.steps, PXMI_FOR_RIVALRY);
}

static pxm_status take_step(pxm_sca *sca)
{
    PXMI_TRY(pxmi_refresh_for_rules(sca));
    pxmi_decide(sca);
    sca->conversion_count = 0;
    const uint64_t reactions = sca->has_reactions ? pxmi_agree_on_reactions(sca) : 0;
    if (sca->failure == PXM_OK && sca->claimant)
        agree_on_sites(sca);
    if (sca->has_reactions)
        memset(sca->marks, 0, sca->index_count);
    PXMI_TRY(sca->failure);
    sca->info.reactions += reactions;
    act(sca);
    return PXM_OK;
}

static pxm_status choose_way(pxm_sca *sca, uint64_t steps_left, bool *sweeping)
{
    const bool pays = pxmi_sweep_pays(sca, steps_left, *sweeping);
    if (pays && !*sweeping)
        PXMI_TRY(pxmi_sweep_begin(sca));
    if (!pays && *sweeping)
        pxmi_sweep_end(sca);
    *sweeping = pays;
    return PXM_OK;
}

static pxm_status take_steps(pxm_sca *sca, uint64_t steps, const pxm_progress *progress,
                             bool *sweeping)
{
    pxmi_pacer pacer = {.progress = progress};
    for (uint64_t done = 0; done < steps;) {
        sca->sites_diffused = 0;
        const uint64_t triggers = sca->info.triggers;
        draw_keys(sca);
        PXMI_TRY(choose_way(sca, steps - done, sweeping));
        PXMI_TRY(*sweeping ? pxmi_sweep_step(sca) : take_step(sca));
        sca->last_triggers = (uint32_t)(sca->info.triggers - triggers);
        sca->info.steps++;
        sca->seen_changes = sca->agents->edits + ++sca->agents->steps;
        const double work = 200 + 100.0 * sca->index_count + 50.0 * (double)sca->sites_diffused;
        PXMI_TRY(pxmi_pace(&pacer, sca->info.callback_count ? 100 * work : work,
                           (double)++done / (double)steps));
    }
    return PXM_OK;
}

static pxm_status run(pxm_sca *sca, uint64_t steps, const pxm_progress *progress)
{
    bool sweeping = false;
    const pxm_status status = take_steps(sca, steps, progress, &sweeping);
    if (sweeping)
        pxmi_sweep_end(sca);
    return status;
}

pxm_status pxmi_prepare_rules(pxm_sca *sca)
{
    PXMI_TRY(pxmi_sca_compile(sca));
    PXMI_TRY(pxmi_sca_sync(sca));
    if (sca->has_reactions) {
        PXMI_RESERVE(&sca->handle.heap, sca->starters, 2 * (size_t)sca->capacity);
        PXMI_RESERVE(&sca->handle.heap, sca->partners, 2 * (size_t)sca->capacity + 8);
        PXMI_RESERVE(&sca->handle.heap, sca->conversions, sca->capacity);
    }
    draw_keys(sca);
    return PXM_OK;
}

pxm_status pxm_sca_step(pxm_sca *sca, uint64_t steps, const pxm_progress *progress)
{
    PXMI_TRY(pxmi_check_on_lattice(sca, "pxm_crowd_step"));
    PXMI_TRY(pxmi_prepare_rules(sca));
    pxmi_sca_enter(sca);
    return pxmi_sca_leave(sca, run(sca, steps, progress));
}
