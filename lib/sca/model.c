/* Defining a model: types, fields and rules. */
#include "sca/internal.h"

void pxm_field_init(pxm_field *field, size_t size)
{
    const pxm_field defaults = {.diffusion_callback = PXM_NONE,
                                .compose_callback = PXM_NONE,
                                .compare_callback = PXM_NONE,
                                .rate = 1,
                                .range = INFINITY};
    pxmi_struct_export(field, size, &defaults, sizeof defaults);
}

void pxm_perception_init(pxm_perception *perception, size_t size)
{
    const pxm_perception defaults = {.receptiveness = 1, .ceiling = INFINITY};
    pxmi_struct_export(perception, size, &defaults, sizeof defaults);
}

void pxm_emit_init(pxm_emit *rule, size_t size)
{
    const pxm_emit defaults = {.state = PXM_ANY, .payload = PXM_SAME, .intensity = 1};
    pxmi_struct_export(rule, size, &defaults, sizeof defaults);
}

void pxm_trigger_init(pxm_trigger *rule, size_t size)
{
    const pxm_trigger defaults = {.state = PXM_ANY,
                                  .field = PXM_NONE,
                                  .payload = PXM_ANY,
                                  .next_state = PXM_SAME,
                                  .mood = PXM_SAME,
                                  .masked = PXM_SAME,
                                  .moving = PXM_SAME,
                                  .callback = PXM_NONE,
                                  .high = INFINITY,
                                  .probability = 1,
                                  .speed = PXM_SAME,
                                  .speed_factor = PXM_SAME,
                                  .distance = PXM_SAME,
                                  .firmness = PXM_SAME,
                                  .route = PXM_SAME};
    pxmi_struct_export(rule, size, &defaults, sizeof defaults);
}

void pxm_transport_init(pxm_transport *rule, size_t size)
{
    const pxm_transport defaults = {.state = PXM_ANY,
                                    .field = PXM_NONE,
                                    .payload = PXM_ANY,
                                    .callback = PXM_NONE,
                                    .high = INFINITY,
                                    .probability = 1};
    pxmi_struct_export(rule, size, &defaults, sizeof defaults);
}

void pxm_reaction_init(pxm_reaction *rule, size_t size)
{
    const pxm_reaction defaults = {.state = PXM_ANY,
                                   .next_state = PXM_SAME,
                                   .partner_state = PXM_ANY,
                                   .partner_next_state = PXM_SAME,
                                   .least_partners = 1,
                                   .most_partners = 1,
                                   .callback = PXM_NONE,
                                   .probability = 1,
                                   .reach = 1.5,
                                   .speed = PXM_SAME,
                                   .speed_factor = PXM_SAME,
                                   .distance = PXM_SAME,
                                   .firmness = PXM_SAME,
                                   .route = PXM_SAME,
                                   .partner_speed = PXM_SAME,
                                   .partner_speed_factor = PXM_SAME,
                                   .partner_distance = PXM_SAME,
                                   .partner_firmness = PXM_SAME,
                                   .partner_route = PXM_SAME,
                                   .mood = PXM_SAME,
                                   .masked = PXM_SAME,
                                   .partner_mood = PXM_SAME,
                                   .partner_masked = PXM_SAME};
    pxmi_struct_export(rule, size, &defaults, sizeof defaults);
}

pxm_status pxmi_check_field(const pxm_sca *sca, int32_t field)
{
    PXMI_REQUIRE(field >= 0 && (uint32_t)field < sca->info.field_count,
                 "field %d is unknown; the model has %u", field, sca->info.field_count);
    return PXM_OK;
}

pxm_status pxmi_check_state(const pxm_sca *sca, const char *name, int32_t type, int32_t state,
                            int32_t least)
{
    PXMI_REQUIRE(type >= 0 && type < sca->type_count, "type %d is unknown; the model has %d", type,
                 sca->type_count);
    const int32_t states = sca->first_kind[type + 1] - sca->first_kind[type];
    PXMI_REQUIRE(state >= least && state < states, "%s %d is unknown; type %d has states 0 to %d",
                 name, state, type, states - 1);
    return PXM_OK;
}

static pxm_status check_callback(int32_t callback)
{
    PXMI_RANGE("a callback's number", callback, PXM_NONE, PXM_MAX_SCA_CALLBACKS - 1);
    return PXM_OK;
}

static bool applies(const pxm_sca *sca, uint32_t kind, int32_t type, int32_t state)
{
    return sca->kinds[kind].type == type && (state == PXM_ANY || sca->kinds[kind].state == state);
}

static void default_uses(pxmi_field_type *field, uint32_t from, uint32_t to)
{
    for (uint32_t kind = from; kind < to; kind++)
        pxm_perception_init(&field->uses[kind].perception, sizeof(pxm_perception));
}

pxm_status pxm_sca_add_type(pxm_sca *sca, int32_t state_count, int32_t *type)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_REQUIRE(state_count >= 1, "state_count is %d; it must be at least 1", state_count);
    const uint32_t before = sca->kind_count, after = before + (uint32_t)state_count;
    PXMI_LIMIT("the number of states", after - 1, PXM_MAX_SCA_STATES);
    pxmi_heap *heap = &sca->handle.heap;
    PXMI_RESERVE(heap, sca->first_kind, (size_t)sca->type_count + 2);
    PXMI_RESERVE(heap, sca->kinds, after);
    for (uint32_t f = 0; f < sca->info.field_count; f++) {
        PXMI_RESERVE(heap, sca->fields[f].uses, after);
        default_uses(&sca->fields[f], before, after);
    }
    for (int32_t state = 0; state < state_count; state++)
        sca->kinds[sca->kind_count++] = (pxmi_kind_info){.type = sca->type_count, .state = state};
    if (type)
        *type = sca->type_count;
    sca->first_kind[++sca->type_count] = (pxmi_kind)after;
    sca->compiled = false;
    return PXM_OK;
}

pxm_status pxm_sca_name_state(pxm_sca *sca, int32_t type, int32_t state, const char *name)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_TRY(pxmi_check_state(sca, "state", type, state, 0));
    PXMI_NOT_NULL(name);
    const size_t length = strlen(name);
    PXMI_RANGE("the length of the name", length, 0, 255);
    pxmi_kind_info *kind = &sca->kinds[sca->first_kind[type] + state];
    PXMI_RESERVE(&sca->handle.heap, kind->name, length + 1);
    memmove(kind->name, name, length + 1);
    return PXM_OK;
}

const char *pxm_sca_state_name(const pxm_sca *sca, int32_t type, int32_t state)
{
    if (!sca || type < 0 || type >= sca->type_count || state < 0 ||
        state >= sca->first_kind[type + 1] - sca->first_kind[type])
        return NULL;
    const char *name = sca->kinds[sca->first_kind[type] + state].name;
    return name ? name : "";
}

static void note_callback(pxm_sca *sca, int32_t callback)
{
    sca->info.callback_count = PXMI_MAX(sca->info.callback_count, (uint32_t)(callback + 1));
}

static pxm_status import_field(const pxm_sca *sca, pxm_field *ours, const pxm_field *theirs)
{
    PXMI_TRY(PXMI_IMPORT(pxm_field, *ours, theirs));
    PXMI_RANGE("metric", ours->metric, 0, PXM_METRIC_SIGHT);
    PXMI_REQUIRE(sca->habitat || ours->metric != PXM_METRIC_SIGHT,
                 "the metric of sight needs a crowd");
    PXMI_REQUIRE(!sca->habitat || ours->metric == PXM_METRIC_EUCLIDEAN ||
                     ours->metric == PXM_METRIC_SIGHT,
                 "a crowd has no edges or hops; its metric must be euclidean or sight");
    PXMI_RANGE("diffusion", ours->diffusion, 0, PXM_DIFFUSION_CONSTANT);
    PXMI_RANGE("compose", ours->compose, 0, PXM_COMPOSE_MIN);
    PXMI_RANGE("compare", ours->compare, 0, PXM_COMPARE_WITHIN);
    PXMI_FLAG("passes_walls", ours->passes_walls);
    PXMI_RESERVED(ours->reserved);
    PXMI_POSITIVE("rate", ours->rate);
    PXMI_RANGE("range", ours->range, 0, INFINITY);
    PXMI_TRY(check_callback(ours->diffusion_callback));
    PXMI_TRY(check_callback(ours->compose_callback));
    return check_callback(ours->compare_callback);
}

pxm_status pxm_sca_add_field(pxm_sca *sca, const pxm_field *field, int32_t *number)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    pxmi_field_type made = {0};
    PXMI_TRY(import_field(sca, &made.spec, field));
    PXMI_LIMIT("the number of fields", sca->info.field_count + 1, PXM_MAX_SCA_FIELDS);
    PXMI_RESERVE(&sca->handle.heap, sca->fields, sca->info.field_count + 1);
    /* Kind 1 is there before any type is, since agents start in it. */
    PXMI_NEW(&sca->handle.heap, made.uses, sca->kind_count + 1);
    default_uses(&made, 0, sca->kind_count);
    if (number)
        *number = (int32_t)sca->info.field_count;
    sca->fields[sca->info.field_count++] = made;
    note_callback(sca, made.spec.diffusion_callback);
    note_callback(sca, made.spec.compose_callback);
    note_callback(sca, made.spec.compare_callback);
    return PXM_OK;
}

pxm_status pxmi_import_perception(pxm_perception *ours, const pxm_perception *theirs)
{
    PXMI_TRY(PXMI_IMPORT(pxm_perception, *ours, theirs));
    PXMI_RESERVED(ours->reserved);
    PXMI_RANGE("receptiveness", ours->receptiveness, 0, PXMI_MOST_INTENSITY);
    PXMI_FINITE("threshold", ours->threshold);
    PXMI_RANGE("ceiling", ours->ceiling, ours->threshold, INFINITY);
    return PXM_OK;
}

pxm_status pxm_sca_set_perception(pxm_sca *sca, int32_t type, int32_t state, int32_t field,
                                  const pxm_perception *perception)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_TRY(pxmi_check_state(sca, "state", type, state, PXM_ANY));
    PXMI_TRY(pxmi_check_field(sca, field));
    pxm_perception ours;
    PXMI_TRY(pxmi_import_perception(&ours, perception));
    for (uint32_t kind = 1; kind < sca->kind_count; kind++)
        if (applies(sca, kind, type, state))
            sca->fields[field].uses[kind].perception = ours;
    return PXM_OK;
}

pxm_status pxm_sca_add_emit(pxm_sca *sca, const pxm_emit *rule)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    pxm_emit ours;
    PXMI_TRY(PXMI_IMPORT(pxm_emit, ours, rule));
    PXMI_TRY(pxmi_check_state(sca, "state", ours.type, ours.state, PXM_ANY));
    PXMI_TRY(pxmi_check_field(sca, ours.field));
    PXMI_RANGE("payload", ours.payload, PXM_SAME, INT32_MAX);
    PXMI_RESERVED(ours.reserved);
    PXMI_RANGE("intensity", ours.intensity, 0, PXMI_MOST_INTENSITY);
    PXMI_TRY(pxmi_sca_sync(sca));
    pxmi_field_type *field = &sca->fields[ours.field];
    if (!sca->habitat)
        PXMI_RESERVE(&sca->field_heap, field->emitters, sca->capacity);
    for (uint32_t kind = 1; kind < sca->kind_count; kind++)
        if (applies(sca, kind, ours.type, ours.state)) {
            field->uses[kind].intensity = ours.intensity;
            field->uses[kind].payload =
                ours.payload == PXM_SAME ? sca->kinds[kind].state : ours.payload;
        }
    field->sound = false;
    return PXM_OK;
}

pxmi_effect pxmi_effect_of(const pxmi_rule *rule, bool on_partner)
{
    const pxm_trigger *t = &rule->trigger;
    const pxm_reaction *r = &rule->reaction;
    if (rule->action == PXMI_TRIGGER)
        return (pxmi_effect){t->mood,  t->masked,       t->moving,   t->route,
                             t->speed, t->speed_factor, t->distance, t->firmness};
    if (on_partner)
        return (pxmi_effect){r->partner_mood,     r->partner_masked,  PXM_SAME,
                             r->partner_route,    r->partner_speed,   r->partner_speed_factor,
                             r->partner_distance, r->partner_firmness};
    return (pxmi_effect){r->mood,  r->masked,       PXM_SAME,    r->route,
                         r->speed, r->speed_factor, r->distance, r->firmness};
}

static pxm_status check_effect(const pxm_sca *sca, const pxmi_rule *rule, bool on_partner)
{
    const pxmi_effect e = pxmi_effect_of(rule, on_partner);
    PXMI_RANGE("mood", e.mood, PXM_SAME, PXM_MOOD_SCARED);
    PXMI_RANGE("masked", e.masked, PXM_SAME, 1);
    PXMI_RANGE("moving", e.moving, PXM_SAME, 1);
    if (sca->habitat)
        return sca->habitat->check_effect(sca->owner, &e);
    PXMI_REQUIRE(e.route == PXM_SAME && e.speed == PXM_SAME && e.speed_factor == PXM_SAME &&
                     e.distance == PXM_SAME && e.firmness == PXM_SAME,
                 "only the walkers of a crowd have a route, speed, distance or firmness");
    return PXM_OK;
}

/* What all three kinds of rule have. */
static pxm_status add_rule(pxm_sca *sca, pxmi_rule rule, int32_t callback, double probability)
{
    PXMI_TRY(pxmi_check_state(sca, "state", rule.type, rule.state, PXM_ANY));
    PXMI_TRY(check_callback(callback));
    PXMI_RANGE("probability", probability, 0, 1);
    PXMI_LIMIT("the number of rules", sca->rule_count + 1, PXM_MAX_SCA_RULES);
    if (rule.action != PXMI_TRANSPORT)
        PXMI_TRY(check_effect(sca, &rule, false));
    if (rule.action == PXMI_REACTION)
        PXMI_TRY_AT(check_effect(sca, &rule, true), "%s", "for the partners");
    PXMI_RESERVE(&sca->handle.heap, sca->rules, sca->rule_count + 1);
    /* In a crowd a probability is for one second. */
    rule.chance = sca->habitat && probability < 1
                      ? 1 - pxmi_exp(sca->step_seconds * pxmi_log(1 - probability))
                      : probability;
    sca->rules[sca->rule_count++] = rule;
    note_callback(sca, callback);
    sca->compiled = false;
    return PXM_OK;
}

static pxm_status check_condition(const pxm_sca *sca, int32_t field, int32_t payload, double low,
                                  double high)
{
    if (field != PXM_NONE)
        PXMI_TRY(pxmi_check_field(sca, field));
    PXMI_RANGE("payload", payload, PXM_ANY, INT32_MAX);
    PXMI_RANGE("low", low, 0, 1e300);
    PXMI_RANGE("high", high, low, INFINITY);
    return PXM_OK;
}

pxm_status pxm_sca_add_trigger(pxm_sca *sca, const pxm_trigger *rule)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    pxm_trigger ours;
    PXMI_TRY(PXMI_IMPORT(pxm_trigger, ours, rule));
    PXMI_TRY(check_condition(sca, ours.field, ours.payload, ours.low, ours.high));
    PXMI_TRY(pxmi_check_state(sca, "next_state", ours.type, ours.next_state, PXM_SAME));
    PXMI_FLAG("on_absence", ours.on_absence);
    PXMI_RESERVED(ours.reserved);
    PXMI_RANGE("after_seconds", ours.after_seconds, 0, 1e9);
    PXMI_REQUIRE(sca->habitat || ours.after_seconds == 0, "after_seconds needs a crowd");
    PXMI_RANGE("attention", ours.attention, 0, PXM_ATTENTION_FOLLOW);
    PXMI_REQUIRE(ours.field != PXM_NONE || !ours.on_absence, "on_absence needs a field");
    if (ours.attention != PXM_ATTENTION_KEEP) {
        PXMI_REQUIRE(ours.field != PXM_NONE && !ours.on_absence,
                     "attention needs a field that is perceived, to name a source");
        PXMI_TRY(pxmi_need_listeners(sca, &sca->fields[ours.field]));
    }
    return add_rule(sca, (pxmi_rule){PXMI_TRIGGER, ours.type, ours.state, .trigger = ours},
                    ours.callback, ours.probability);
}

pxm_status pxm_sca_add_transport(pxm_sca *sca, const pxm_transport *rule)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    pxm_transport ours;
    PXMI_TRY(PXMI_IMPORT(pxm_transport, ours, rule));
    PXMI_TRY(check_condition(sca, ours.field, ours.payload, ours.low, ours.high));
    PXMI_RANGE("heading", ours.heading, 0, PXM_HEADING_ANY);
    PXMI_FLAG("detours", ours.detours);
    PXMI_REQUIRE(ours.field != PXM_NONE || ours.heading == PXM_HEADING_ANY,
                 "a transport up, down or into a band needs a field");
    if (!sca->habitat)
        PXMI_RESERVE(&sca->handle.heap, sca->claimant, (size_t)sca->agents->lattice->site_count);
    return add_rule(sca, (pxmi_rule){PXMI_TRANSPORT, ours.type, ours.state, .transport = ours},
                    ours.callback, ours.probability);
}

pxm_status pxm_sca_add_reaction(pxm_sca *sca, const pxm_reaction *rule)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    pxm_reaction ours;
    PXMI_TRY(PXMI_IMPORT(pxm_reaction, ours, rule));
    PXMI_TRY(pxmi_check_state(sca, "next_state", ours.type, ours.next_state, PXM_SAME));
    PXMI_TRY(
        pxmi_check_state(sca, "partner_state", ours.partner_type, ours.partner_state, PXM_ANY));
    PXMI_TRY(pxmi_check_state(sca, "partner_next_state", ours.partner_type, ours.partner_next_state,
                              PXM_SAME));
    PXMI_RANGE("least_partners", ours.least_partners, 1, UINT32_MAX);
    PXMI_RANGE("most_partners", ours.most_partners, ours.least_partners, UINT32_MAX);
    PXMI_RANGE("reach", ours.reach, 0.1, 100);
    return add_rule(sca, (pxmi_rule){PXMI_REACTION, ours.type, ours.state, .reaction = ours},
                    ours.callback, ours.probability);
}

static void note_reading(pxm_sca *sca, uint32_t kind, const pxmi_rule *rule)
{
    const bool triggers = rule->action == PXMI_TRIGGER;
    const int32_t number = triggers ? rule->trigger.field : rule->transport.field;
    if (rule->action == PXMI_REACTION || number == PXM_NONE)
        return;
    pxmi_field_use *use = &sca->fields[number].uses[kind];
    use->reads = true;
    use->reads_source |=
        sca->fields[number].spec.compare_callback != PXM_NONE ||
        (triggers ? rule->trigger.payload != PXM_ANY || rule->trigger.callback != PXM_NONE ||
                        rule->trigger.attention != PXM_ATTENTION_KEEP
                  : rule->transport.payload != PXM_ANY || rule->transport.callback != PXM_NONE);
}

pxm_status pxmi_sca_compile(pxm_sca *sca)
{
    PXMI_REQUIRE(sca->type_count > 0, "the model has no agent type yet");
    if (sca->compiled)
        return PXM_OK;
    PXMI_RESERVE(&sca->handle.heap, sca->shortcuts, sca->kind_count);
    uint32_t length = 0;
    for (uint32_t kind = 1; kind < sca->kind_count; kind++) {
        for (pxmi_action action = PXMI_TRIGGER; action <= PXMI_REACTION; action++) {
            sca->kinds[kind].first[action] = length;
            for (uint32_t r = 0; r < sca->rule_count; r++) {
                const pxmi_rule *rule = &sca->rules[r];
                if (rule->action != action || !applies(sca, kind, rule->type, rule->state))
                    continue;
                PXMI_RESERVE(&sca->handle.heap, sca->program, length + 1);
                sca->program[length++] = r;
                sca->has_reactions |= action == PXMI_REACTION;
                note_reading(sca, kind, rule);
            }
        }
        sca->kinds[kind].first[PXMI_REACTION + 1] = length;
    }
    sca->compiled = true;
    return PXM_OK;
}
