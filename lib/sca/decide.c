/* Perception, triggers and transports. Nothing here changes the world, so parts run in parallel. */
#include "sca/internal.h"

enum {
    LEAST_FOR_THREADS = 2048
};

static inline pxmi_around look_around(const pxm_sca *sca, int32_t site)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    if (pxmi_is_graph(lattice))
        return (pxmi_around){lattice, .next = lattice->first_link[site],
                             .end = lattice->first_link[site + 1], .stride = 1};
    const pxmi_cell cell = pxmi_cell_of(lattice, site);
    return (pxmi_around){
        lattice, cell, .end = 8, .stride = sca->options.neighbours == 4 ? 2 : 1,
        .walled = lattice->wall_count ? pxmi_walled_directions(lattice, cell.x, cell.y) : 0};
}

pxmi_around pxmi_look_around(const pxm_sca *sca, int32_t site)
{
    return look_around(sca, site);
}

pxm_sca_call pxmi_call_about(const pxm_sca *sca, uint32_t index)
{
    pxm_sca_call call = {.state = sca->kinds[sca->kind_of[index]].state,
                         .agent = pxmi_id_at(sca, index)};
    call.site = sca->habitat ? sca->habitat->locate(sca->owner, index, &call.position)
                             : sca->site_of[index];
    return call;
}

static const pxm_perception *perception_of(const pxm_sca *sca, const pxmi_field_type *field,
                                           uint32_t index)
{
    const pxm_perception *perception = &field->uses[sca->kind_of[index]].perception;
    for (uint32_t o = 0; o < field->override_count; o++) {
        const pxmi_override *own = &field->overrides[o];
        if (own->by_index[index].size && own->state == sca->kinds[sca->kind_of[index]].state)
            return &own->by_index[index];
        if (own->by_index[index].size && own->state == PXM_ANY)
            perception = &own->by_index[index];
    }
    return perception;
}

/* A built-in comparison is that an intensity is neither too weak nor too strong. */
static bool is_too_weak(uint32_t compare, const pxm_perception *p, double intensity)
{
    const double felt = p->receptiveness * intensity;
    return !(felt > 0) || (compare == PXM_COMPARE_ABOVE && felt <= p->threshold) ||
           (compare == PXM_COMPARE_WITHIN && felt < p->threshold);
}

static bool is_too_strong(uint32_t compare, const pxm_perception *p, double intensity)
{
    const double felt = p->receptiveness * intensity;
    return (compare == PXM_COMPARE_BELOW && felt >= p->threshold) ||
           (compare == PXM_COMPARE_WITHIN && felt > p->ceiling);
}

static pxm_field_value hear(pxm_sca *sca, int32_t field, uint32_t index, int32_t site)
{
    const pxmi_field_type *f = &sca->fields[field];
    return pxmi_hear(sca, f, index, site, f->uses[sca->kind_of[index]].reads_source);
}

static inline bool perceives(pxm_sca *sca, int32_t field, int32_t payload, uint32_t index,
                             pxm_field_value *value)
{
    const pxm_field *spec = &sca->fields[field].spec;
    *value = sca->habitat ? sca->habitat->hear(sca->owner, field, index)
                          : hear(sca, field, index, sca->site_of[index]);
    if (!(value->intensity > 0) || (payload != PXM_ANY && payload != value->payload))
        return false;
    const pxm_perception *p = perception_of(sca, &sca->fields[field], index);
    if (spec->compare_callback == PXM_NONE)
        return !is_too_weak(spec->compare, p, value->intensity) &&
               !is_too_strong(spec->compare, p, value->intensity);
    pxm_sca_call call = pxmi_call_about(sca, index);
    call.value = *value;
    call.receptiveness = p->receptiveness;
    call.threshold = p->threshold;
    return pxmi_sca_call(sca, spec->compare_callback, call, false) != 0;
}

bool pxmi_perceives(pxm_sca *sca, int32_t field, int32_t payload, uint32_t index,
                    pxm_field_value *value)
{
    return perceives(sca, field, payload, index, value);
}

pxmi_traits pxmi_changed_traits(const pxmi_effect *effect, pxmi_traits traits)
{
    unsigned bits = traits;
    if (effect->mood != PXM_SAME)
        bits = (bits & ~(PXMI_TRAIT_SCARED | PXMI_TRAIT_FROM_LEVELS)) |
               (effect->mood ? PXMI_TRAIT_SCARED : 0);
    if (effect->masked != PXM_SAME)
        bits = (bits & ~PXMI_TRAIT_MASKED) | (effect->masked ? PXMI_TRAIT_MASKED : 0);
    if (effect->moving != PXM_SAME)
        bits = (bits & ~PXMI_TRAIT_MOVING) | (effect->moving ? PXMI_TRAIT_MOVING : 0);
    return (pxmi_traits)bits;
}

static bool changes_agent(const pxm_sca *sca, const pxmi_rule *rule, uint32_t index)
{
    const int32_t next_state = rule->trigger.next_state;
    if (next_state != PXM_SAME && next_state != sca->kinds[sca->kind_of[index]].state)
        return true;
    const pxmi_effect effect = pxmi_effect_of(rule, false);
    if (sca->habitat)
        return sca->habitat->would_change(sca->owner, index, &effect);
    if (!pxmi_touches_tuple(&rule->trigger))
        return false;
    const pxmi_traits traits = sca->agents->traits[sca->agents->roster.entries[index].slot];
    return pxmi_changed_traits(&effect, traits) != traits;
}

static bool changes_list(const pxm_sca *sca, const pxm_trigger *rule, uint32_t index, pxm_id source)
{
    if (rule->attention == PXM_ATTENTION_KEEP)
        return false;
    pxmi_listener *listener = &sca->fields[rule->field].listeners[index];
    if (rule->attention == PXM_ATTENTION_DROP)
        return listener->count > 0;
    return listener->count != 1 || pxmi_listed(listener)[0] != source;
}

static bool fires(pxm_sca *sca, uint32_t number, uint32_t index, pxm_id *source)
{
    const pxm_trigger *rule = &sca->rules[number].trigger;
    pxm_field_value value = {0};
    if (rule->field != PXM_NONE) {
        const bool present = perceives(sca, rule->field, rule->payload, index, &value) &&
                             value.intensity >= rule->low && value.intensity <= rule->high;
        if (present == rule->on_absence)
            return false;
    }
    *source = value.source;
    if (!(changes_agent(sca, &sca->rules[number], index) ||
          changes_list(sca, rule, index, value.source)) ||
        !pxmi_by_chance(sca, number, index))
        return false;
    pxm_sca_call call = pxmi_call_about(sca, index);
    call.value = value;
    return rule->callback == PXM_NONE || pxmi_sca_call(sca, rule->callback, call, false) != 0;
}

bool pxmi_finds_trigger(pxm_sca *sca, uint32_t index, pxmi_decision *decision)
{
    const uint32_t *first = sca->kinds[sca->kind_of[index]].first;
    for (uint32_t at = first[PXMI_TRIGGER]; at < first[PXMI_TRANSPORT]; at++) {
        const pxmi_rule *rule = &sca->rules[sca->program[at]];
        *decision = (pxmi_decision){index, sca->program[at], 0};
        /* Listening is the dear part, so what can be told without it comes first. */
        if (sca->habitat->seconds_in_state(sca->owner, index) + 1e-6 >=
                rule->trigger.after_seconds &&
            (rule->trigger.attention != PXM_ATTENTION_KEEP || changes_agent(sca, rule, index)) &&
            fires(sca, decision->rule, index, &decision->target))
            return true;
    }
    return false;
}

static double outside_band(const pxm_transport *rule, double intensity)
{
    const double beyond = PXMI_MAX(rule->low - intensity, intensity - rule->high);
    return PXMI_MAX(beyond, 0);
}

static inline double gain_of(const pxm_transport *rule, double here, double there)
{
    switch (rule->heading) {
    case PXM_HEADING_UP:
        return there <= rule->high ? there - here : -INFINITY;
    case PXM_HEADING_DOWN:
        return there >= rule->low ? here - there : -INFINITY;
    case PXM_HEADING_BAND:
        return there > 0 ? outside_band(rule, here) - outside_band(rule, there) : -INFINITY;
    default:
        return 1;
    }
}

double pxmi_gain_of(const pxm_transport *rule, double here, double there)
{
    return gain_of(rule, here, there);
}

/* The directions in which the field does not change as the rule wants. */
static uint32_t wrong_ways(const pxm_transport *rule, double here, const double around[8])
{
    const bool up =
        rule->heading == PXM_HEADING_UP || (rule->heading == PXM_HEADING_BAND && here < rule->low);
    const double sign = up ? 1 : -1;
    uint32_t wrong = 0;
    for (int k = 0; k < 8; k++)
        wrong |= (uint32_t)(sign * (around[k] - here) <= 0) << k;
    return wrong;
}

static bool finds_site(pxm_sca *sca, uint32_t number, uint32_t index, pxm_id *site)
{
    const pxm_transport *rule = &sca->rules[number].transport;
    pxm_field_value here = {0};
    if (rule->field != PXM_NONE && !perceives(sca, rule->field, rule->payload, index, &here))
        return false;
    if ((rule->heading == PXM_HEADING_BAND && outside_band(rule, here.intensity) == 0) ||
        !pxmi_by_chance(sca, number, index))
        return false;
    const uint64_t lots = pxmi_rule_bits(sca, number, index);
    double best = -INFINITY;
    bool in_the_way = false;
    pxmi_around a = look_around(sca, sca->site_of[index]);
    double around[8];
    const pxmi_field_type *field = rule->field == PXM_NONE ? NULL : &sca->fields[rule->field];
    const pxmi_emitter *sole =
        field && rule->callback == PXM_NONE ? pxmi_sole_emitter(sca, field, index) : NULL;
    const bool known = sole && pxmi_intensities_around(sca, field, sole, a.cell, around);
    if (known && !rule->detours && rule->heading != PXM_HEADING_ANY)
        a.walled |= wrong_ways(rule, here.intensity, around);
    while (pxmi_next_site(&a)) {
        const bool taken = sca->occupant[a.site];
        if (taken && !rule->detours)
            continue;
        pxm_field_value there = {.intensity = known ? around[a.direction] : 0};
        if (field && !known)
            there = hear(sca, rule->field, index, a.site);
        const double slope = gain_of(rule, here.intensity, there.intensity) *
                             (rule->heading == PXM_HEADING_ANY ? 1 : a.per_length);
        in_the_way |= taken && slope > 0;
        if (taken || slope < best || slope == -INFINITY ||
            (slope == best && pxmi_random(lots, (uint64_t)a.site) < pxmi_random(lots, *site)))
            continue;
        if (rule->callback != PXM_NONE) {
            pxm_sca_call call = pxmi_call_about(sca, index);
            call.target = a.site;
            call.value = here;
            call.other = there;
            if (pxmi_sca_call(sca, rule->callback, call, false) == 0)
                continue;
        }
        best = slope;
        *site = (pxm_id)a.site;
    }
    return best > 0 || (in_the_way && best > -INFINITY);
}

__attribute__((noinline)) static bool decides(pxm_sca *sca, uint32_t index, pxmi_decision *decision)
{
    const uint32_t *first = sca->kinds[sca->kind_of[index]].first;
    for (uint32_t at = first[PXMI_TRIGGER]; at < first[PXMI_REACTION]; at++) {
        *decision = (pxmi_decision){index, sca->program[at], 0};
        if ((at < first[PXMI_TRANSPORT] ? fires : finds_site)(sca, decision->rule, index,
                                                              &decision->target))
            return true;
    }
    return false;
}

/* The least intensity that is strong enough; or with `past`, too strong. Positive doubles are in
 * the order of their bits, so the search is among those. */
static double first_intensity(uint32_t compare, const pxm_perception *p, const pxm_trigger *rule,
                              bool past)
{
    uint64_t low = 1, high = pxmi_bits_of(0x1p62 * PXMI_SUM_UNIT);
    double intensity;
    while (low < high) {
        const uint64_t middle = low + (high - low) / 2;
        memcpy(&intensity, &middle, sizeof intensity);
        if (past ? is_too_strong(compare, p, intensity) || intensity > rule->high
                 : !is_too_weak(compare, p, intensity) && intensity >= rule->low)
            high = middle;
        else
            low = middle + 1;
    }
    memcpy(&intensity, &low, sizeof intensity);
    return intensity;
}

pxmi_interval pxmi_presence_for(const pxm_sca *sca, uint32_t kind, const pxm_trigger *rule)
{
    const pxmi_field_type *field = &sca->fields[rule->field];
    const pxm_perception *perception = &field->uses[kind].perception;
    return (pxmi_interval){first_intensity(field->spec.compare, perception, rule, false),
                           first_intensity(field->spec.compare, perception, rule, true)};
}

static pxmi_shortcut shortcut_for(const pxm_sca *sca, uint32_t kind)
{
    const uint32_t *first = sca->kinds[kind].first;
    if (first[PXMI_TRANSPORT] != first[PXMI_TRIGGER] + 1 ||
        first[PXMI_REACTION] != first[PXMI_TRANSPORT])
        return (pxmi_shortcut){0};
    const uint32_t number = sca->program[first[PXMI_TRIGGER]];
    const pxm_trigger *rule = &sca->rules[number].trigger;
    if (rule->field == PXM_NONE || rule->probability < 1 || pxmi_touches_tuple(rule) ||
        rule->next_state == PXM_SAME || rule->next_state == sca->kinds[kind].state)
        return (pxmi_shortcut){0};
    const pxmi_field_type *field = &sca->fields[rule->field];
    const pxmi_field_use *use = &field->uses[kind];
    if (!pxmi_is_summed(field) || use->reads_source || field->strengths || field->listeners ||
        field->override_count || field->spec.diffusion_callback != PXM_NONE)
        return (pxmi_shortcut){0};
    const pxmi_interval present = pxmi_presence_for(sca, kind, rule);
    const uint64_t low = (uint64_t)pxmi_in_units(present.least);
    const uint64_t past = (uint64_t)pxmi_in_units(present.past);
    return (pxmi_shortcut){field->totals, low + (uint64_t)pxmi_in_units(use->intensity),
                           past > low ? past - low : 0, number, rule->on_absence};
}

typedef struct {
    pxm_sca *sca;
    uint32_t parts;
} division;

static void decide_part(void *work, uint32_t part)
{
    pxm_sca *sca = ((division *)work)->sca;
    const uint32_t parts = ((division *)work)->parts;
    const uint32_t begin = (uint32_t)pxmi_part_begin(sca->index_count, part, parts);
    const uint32_t end = (uint32_t)pxmi_part_begin(sca->index_count, part + 1, parts);
    const pxmi_shortcut *shortcuts = sca->shortcuts;
    const pxmi_kind *kind_of = sca->kind_of;
    const int32_t *site_of = sca->site_of;
    const pxm_lattice *lattice = sca->agents->lattice;
    pxmi_decision *next = sca->decisions + begin;
    for (uint32_t index = begin; index < end; index++) {
        const pxmi_shortcut *quick = &shortcuts[kind_of[index]];
        if (quick->totals) {
            next->index = index;
            next->rule = quick->rule;
            next +=
                (quick->totals[site_of[index]] - quick->low < quick->width) != quick->on_absence;
        } else {
            /* Agents lie by index, not by place, so the ground round each is a miss of the cache.
             */
            const int32_t soon = site_of[PXMI_MIN(index + 8, end - 1)];
            for (int32_t row = -1; row <= 1; row++)
                __builtin_prefetch(&sca->occupant[PXMI_CLAMP(soon + row * lattice->columns, 0,
                                                             lattice->site_count - 1)]);
            next += decides(sca, index, next);
        }
    }
    sca->part_lengths[part] = (uint32_t)(next - sca->decisions) - begin;
}

void pxmi_decide(pxm_sca *sca)
{
    /* The search for a shortcut costs as much as some dozens of agents. */
    const bool worth_it = sca->index_count > 32 * sca->kind_count;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++)
        sca->shortcuts[kind] = worth_it ? shortcut_for(sca, kind) : (pxmi_shortcut){0};
    division work = {sca, sca->info.callback_count || sca->index_count < LEAST_FOR_THREADS
                              ? 1
                              : sca->part_count};
    pxmi_parallel(&sca->workers, decide_part, &work, work.parts);
    sca->decision_count = sca->part_lengths[0];
    for (uint32_t part = 1; part < work.parts; part++) {
        memmove(sca->decisions + sca->decision_count,
                sca->decisions + pxmi_part_begin(sca->index_count, part, work.parts),
                sca->part_lengths[part] * sizeof *sca->decisions);
        sca->decision_count += sca->part_lengths[part];
    }
}
