/* Turns a transport into a way to walk: to a source, or along the slope of a field. */
#include "crowd/internal.h"

/* People go no nearer than this many metres to a fixed source, and to another person. */
static const double TO_SPOT = 0.15, TO_PERSON = 0.7;
/* Somebody who has stopped short of a source sets off again when this many metres are to go. */
static const double SLACK = 0.6;
/* With no more than this many metres to go, fleeing comes first. */
static const double NEARLY_THERE = 0.3;
/* People look at the slope so often, and so many metres ahead; nearer where a wall is in the way.
 */
static const double THINKING_SECONDS = 1, PROBE_METRES[] = {2, 1, 0.5};
/* Those who wander keep to their direction for this many seconds on average. */
static const double WANDERING_SECONDS = 6;
/* The way to a source is looked for within so many times its distance, and so many metres more. */
static const double DETOUR_FACTOR = 3, DETOUR_METRES = 30;
/* People stop this many metres before a shut door. */
static const double BEFORE_DOOR = 0.7;
/* Who gets nowhere round a fixed field for so many seconds waits at its edge, as long as it is
 * still there so many metres on. */
static const double SKIRTING_SECONDS = 8, EDGE_METRES = 1;

enum {
    PROBES = 8
};

typedef struct {
    const pxm_crowd *crowd;
    uint32_t slot;
    const pxmi_walker *walker;
    const pxm_transport *rule;
    pxmi_intent *intent;
} pursuer;

static pxmi_field_key key_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return pxmi_key_for(crowd, 0, pxmi_build_of(walker), true);
}

static bool can_walk_to(const pursuer *p, pxm_point to)
{
    const pxmi_field own = {.key = key_of(p->crowd, p->walker)};
    return pxmi_is_clear(&p->crowd->ground, &own,
                         &(pxmi_course){.triangle = p->walker->course.triangle},
                         pxmi_where(p->walker), to);
}

/* Finds the farthest point in a direction that it can walk straight to. */
static bool find_probe(const pursuer *p, pxm_point direction, double clear, pxm_point *point)
{
    const pxmi_floor *floor = pxmi_floor_of(p->crowd, p->walker);
    const double spacing = pxmi_spacing_for(p->crowd, p->walker->person.radius);
    for (size_t i = 0; i < PXMI_COUNT(PROBE_METRES); i++) {
        *point = pxmi_plus(p->walker->person.position, pxmi_scaled(direction, PROBE_METRES[i]));
        if ((clear >= PROBE_METRES[i] + spacing && !floor->has_zones) ||
            (pxmi_wall_distance(&floor->walls, *point, PXMI_PAST_OPEN_DOORS, spacing) >= spacing &&
             can_walk_to(p, *point)))
            return true;
    }
    return false;
}

/* How steeply things get better towards a point; minus infinity if it is ruled out. */
static double slope_to(const pursuer *p, pxm_point point)
{
    const pxm_transport *rule = p->rule;
    pxm_sca *engine = p->crowd->rules->engine;
    const pxm_field_value here =
        rule->field == PXM_NONE ? (pxm_field_value){0} : p->intent->heard.value;
    pxm_field_value there = {0};
    if (rule->field != PXM_NONE)
        there = pxmi_hear_at(p->crowd, rule->field, p->slot,
                             (pxmi_whereabouts){p->walker->floor, point})
                    .value;
    /* A probe is longer than a step, so one that goes past a limit still leads the right way. */
    const double bounded = rule->heading == PXM_HEADING_UP     ? fmin(there.intensity, rule->high)
                           : rule->heading == PXM_HEADING_DOWN ? fmax(there.intensity, rule->low)
                           : here.intensity > rule->high
                               ? fmax(there.intensity, fmax(rule->low, PXMI_SUM_UNIT))
                               : fmin(there.intensity, rule->high);
    if (rule->callback != PXM_NONE) {
        pxm_sca_call call = pxmi_call_about(engine, p->slot);
        call.target = call.site;
        call.target_position = point;
        call.value = here;
        call.other = there;
        if (pxmi_sca_call(engine, rule->callback, call, false) == 0)
            return -INFINITY;
    }
    return pxmi_gain_of(rule, here.intensity, bounded) /
           pxmi_distance(point, p->walker->person.position);
}

/* The first probe points where it was heading, so that a good direction is kept. */
static pxm_point find_bearing(const pursuer *p, pxm_point before, bool skirts)
{
    const pxm_sca *engine = p->crowd->rules->engine;
    const double clear =
        pxmi_wall_distance(&pxmi_floor_of(p->crowd, p->walker)->walls, p->walker->person.position,
                           0, p->crowd->ground.options.reaches[1]);
    const uint64_t lots = pxmi_rule_bits(engine, p->intent->transport, p->slot);
    const bool wanders = p->rule->heading == PXM_HEADING_ANY;
    const bool keeps = pxmi_length(before) > 0 &&
                       (!wanders || pxmi_unit(lots) > THINKING_SECONDS / WANDERING_SECONDS);
    const pxm_point drawn = {pxmi_bell(pxmi_random(lots, PROBES)),
                             pxmi_bell(pxmi_random(lots, PROBES + 1))};
    pxm_point direction = keeps ? before : pxmi_unit_or(drawn, p->walker->person.facing);
    pxm_point best = {0, 0}, sum = {0, 0}, point;
    double steepest = 0, xx = 0, xy = 0, yy = 0;
    bool are_all_open = true;
    /* In the open, four probes tell the slope well enough. */
    const bool is_plain = !wanders && p->rule->callback == PXM_NONE && clear > PROBE_METRES[1];
    for (int k = 0; k < PROBES; k += 1 + is_plain) {
        double slope = find_probe(p, direction, clear, &point) ? slope_to(p, point) : -INFINITY;
        if (wanders && slope > 0)
            slope = (k == 0 ? 1 : pxmi_unit(pxmi_random(lots, (uint64_t)k))) / (slope * slope);
        best = slope > steepest ? direction : best;
        steepest = fmax(steepest, slope);
        are_all_open &= slope > -INFINITY;
        if (slope > -INFINITY && !wanders) {
            sum = pxmi_plus(sum, pxmi_scaled(direction, slope));
            xx += direction.x * direction.x;
            xy += direction.x * direction.y;
            yy += direction.y * direction.y;
        }
        direction = is_plain
                        ? pxmi_left_of(direction)
                        : pxmi_unit_or(pxmi_plus(direction, pxmi_left_of(direction)), direction);
    }
    /* The plane through all probes tells the slope more exactly than the best of them. It may lead
     * into a wall, which is right for those who skirt: they slide along it. */
    const pxm_point exact =
        pxmi_unit_or((pxm_point){yy * sum.x - xy * sum.y, xx * sum.y - xy * sum.x}, best);
    if (wanders || p->rule->callback != PXM_NONE)
        return best;
    return skirts || (are_all_open && pxmi_dot(exact, best) > 0.4) ? exact : best;
}

static bool waits_in_place(const pxmi_walker *walker)
{
    return walker->route && walker->activity == PXM_ACTIVITY_WAITING && !walker->lane &&
           walker->phase != PXMI_IN_LINE;
}

static bool is_on_its_way(const pxmi_walker *walker)
{
    return !walker->halting && pxmi_is_under_way(walker) && walker->phase == PXMI_APPROACHING;
}

static bool can_skirt(const pursuer *p)
{
    return p->rule->heading == PXM_HEADING_DOWN && is_on_its_way(p->walker) &&
           !((p->intent->heard.value.source & PXMI_FIXED_SOURCE) &&
             p->walker->stalled > SKIRTING_SECONDS);
}

static void flee(const pursuer *p)
{
    const pxmi_role *role = &p->crowd->rules->roles[p->slot];
    if (can_skirt(p)) {
        p->intent->pull = PXMI_SKIRTS;
        return;
    }
    if (is_on_its_way(p->walker) || waits_in_place(p->walker))
        p->intent->pull = PXMI_BACKS_OFF;
    if (p->walker->route || (role->is_transported && role->resting.route))
        p->intent->feared = p->intent->heard.value.intensity;
}

static void begin_intent(pxmi_intent *intent, uint32_t transport)
{
    intent->transport = transport;
    intent->way = intent->bearing = (pxm_point){0, 0};
    intent->thinks_at = intent->source_speed = 0;
}

/* Somebody who has fled out of a field does not walk straight back in. */
static void wait_at_edge(const pursuer *p, uint32_t at, uint32_t end)
{
    const pxm_sca *engine = p->crowd->rules->engine;
    const pxmi_role *role = &p->crowd->rules->roles[p->slot];
    const bool keeps_route = (is_on_its_way(p->walker) && p->walker->stalled > SKIRTING_SECONDS) ||
                             waits_in_place(p->walker);
    if (role->feared == 0 || !(keeps_route || role->is_transported))
        return;
    while (at < end && engine->program[at] + 1 != role->transport)
        at++;
    if (at == end)
        return;
    const pxm_transport *rule = &engine->rules[engine->program[at]].transport;
    const pxm_point ahead =
        pxmi_plus(p->walker->person.position, pxmi_scaled(role->way_on, EDGE_METRES));
    if (rule->field == PXM_NONE ||
        pxmi_hear_at(p->crowd, rule->field, p->slot, (pxmi_whereabouts){p->walker->floor, ahead})
                .value.intensity < role->feared)
        return;
    begin_intent(p->intent, engine->program[at]);
    p->intent->pull = keeps_route ? PXMI_BACKS_OFF : PXMI_STANDS;
    p->intent->feared = role->feared;
}

static void drift(const pursuer *p)
{
    const pxmi_role *role = &p->crowd->rules->roles[p->slot];
    const double now = pxmi_now(p->crowd);
    const bool goes_on = role->transport == p->intent->transport + 1;
    p->intent->bearing = role->bearing;
    p->intent->thinks_at = role->thinks_at;
    if (!goes_on || pxmi_is_due(role->thinks_at, now)) {
        p->intent->bearing =
            find_bearing(p, goes_on ? role->bearing : (pxm_point){0, 0}, can_skirt(p));
        /* Each takes a little more or less, or all would think in the same step. */
        p->intent->thinks_at =
            now + THINKING_SECONDS * (0.75 + 0.5 * pxmi_unit(pxmi_mix(p->walker->id)));
    }
    p->intent->pull = pxmi_length(p->intent->bearing) > 0 ? PXMI_DRIFTS : PXMI_STANDS;
    if (p->rule->heading != PXM_HEADING_DOWN)
        return;
    p->intent->fled =
        p->intent->heard.value.source & PXMI_FIXED_SOURCE ? p->intent->heard.value.intensity : 0;
    flee(p);
}

/* The distance from a source at which its field has fallen to an intensity. */
static double metres_at(const pxm_field *spec, const pxmi_voice *voice, double intensity)
{
    if (intensity >= voice->intensity)
        return 0;
    if (spec->diffusion == PXM_DIFFUSION_CONSTANT || intensity <= 0)
        return voice->spread.reach;
    return fmin(spec->diffusion == PXM_DIFFUSION_LINEAR
                    ? (voice->intensity - intensity) / spec->rate
                    : pxmi_log(voice->intensity / intensity) / spec->rate,
                voice->spread.reach);
}

static void approach(const pursuer *p)
{
    const pxm_field *spec = &p->crowd->rules->engine->fields[p->rule->field].spec;
    pxmi_intent *intent = p->intent;
    const pxmi_voice *source = intent->source = intent->heard.voice;
    const bool is_fixed = source->id & PXMI_FIXED_SOURCE;
    const double near =
        fmax(spec->diffusion == PXM_DIFFUSION_CONSTANT ? 0 : metres_at(spec, source, p->rule->high),
             is_fixed ? TO_SPOT : TO_PERSON);
    const double far = p->rule->heading == PXM_HEADING_BAND
                           ? fmax(metres_at(spec, source, p->rule->low), near)
                           : near;
    /* It makes for a little way inside the band, so that it does not dither at the edge. */
    intent->slack =
        p->rule->heading == PXM_HEADING_BAND ? fmin((far - near) / 2, 2 * SLACK) : SLACK;
    intent->metres = intent->heard.metres;
    intent->to_go =
        intent->metres - (p->rule->heading == PXM_HEADING_BAND ? far - intent->slack : near);
    if (!is_fixed) {
        const pxmi_walker *other =
            pxmi_walker_at(p->crowd, pxmi_member_of(p->crowd->rules->engine, source->id));
        const pxmi_role *role = &p->crowd->rules->roles[pxmi_slot_of(p->crowd, other)];
        /* Somebody who only shuffles for room is going nowhere. */
        const bool goes =
            role->is_transported ? !role->has_halted : other->activity != PXM_ACTIVITY_WAITING;
        intent->source_speed = goes ? pxmi_length(other->person.velocity) : 0;
    }
    const pxmi_whereabouts to = source->spread.from;
    intent->pull = PXMI_SEEKS_WAY;
    if (to.floor != p->walker->floor || pxmi_floor_of(p->crowd, p->walker)->has_zones ||
        !can_walk_to(p, to.point))
        return;
    const pxmi_field own = {.key = key_of(p->crowd, p->walker)};
    intent->way = pxmi_head_for(&p->crowd->ground, &own, pxmi_where(p->walker), to.point);
    intent->pull = PXMI_APPROACHES;
}

/* Whether it can make for one source, and need not feel for the slope. */
static bool has_aim(const pursuer *p)
{
    const pxm_transport *rule = p->rule;
    if (rule->heading == PXM_HEADING_ANY || rule->heading == PXM_HEADING_DOWN)
        return false;
    const pxmi_heard *heard = &p->intent->heard;
    /* Somebody who has stopped in the band stays, even if others then crowd them nearer. */
    const bool is_too_near = rule->heading == PXM_HEADING_BAND &&
                             heard->value.intensity > rule->high &&
                             !p->crowd->rules->roles[p->slot].has_halted;
    return fabs(heard->value.intensity - heard->leading) < 2 * PXMI_SUM_UNIT &&
           rule->callback == PXM_NONE &&
           p->crowd->rules->engine->fields[rule->field].spec.diffusion_callback == PXM_NONE &&
           !is_too_near;
}

static bool is_content(const pursuer *p)
{
    const pxm_transport *rule = p->rule;
    if (rule->heading == PXM_HEADING_ANY || rule->heading == PXM_HEADING_DOWN)
        return false;
    const double intensity = p->intent->heard.value.intensity;
    return rule->heading == PXM_HEADING_UP ? intensity >= rule->high
                                           : intensity >= rule->low && intensity <= rule->high;
}

static bool is_free_to_go(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return walker->activity != PXM_ACTIVITY_STEERED && walker->activity != PXM_ACTIVITY_DELAYED &&
           !pxmi_is_in_lift(crowd, walker) && !(walker->lane && walker->phase >= PXMI_HAS_TURN);
}

/* Moves `at` on through the engine's program to the next transport that applies, if there is one.
 */
static bool find_rule(pursuer *p, uint32_t *at, uint32_t end)
{
    pxm_sca *engine = p->crowd->rules->engine;
    for (; *at < end; ++*at) {
        const pxm_transport *rule = p->rule = &engine->rules[engine->program[*at]].transport;
        pxm_field_value here = {0};
        if (rule->probability > 0 &&
            (rule->field == PXM_NONE ||
             pxmi_perceives(engine, rule->field, rule->payload, p->slot, &here)) &&
            (rule->heading != PXM_HEADING_DOWN || here.intensity > rule->low))
            return true;
    }
    return false;
}

void pxmi_choose_transport(const pxm_crowd *crowd, uint32_t slot)
{
    const pxm_sca *engine = crowd->rules->engine;
    const uint32_t *first = engine->kinds[engine->kind_of[slot]].first;
    pxmi_intent *intent = &crowd->rules->intents[slot];
    pursuer p = {crowd, slot, pxmi_walker_at(crowd, slot), .intent = intent};
    uint32_t at = first[PXMI_TRANSPORT];
    if (at == first[PXMI_REACTION] || !is_free_to_go(crowd, p.walker))
        return;
    if (!find_rule(&p, &at, first[PXMI_REACTION])) {
        wait_at_edge(&p, first[PXMI_TRANSPORT], first[PXMI_REACTION]);
        return;
    }
    begin_intent(intent, engine->program[at++]);
    if (has_aim(&p))
        approach(&p);
    else if (is_content(&p))
        intent->pull = PXMI_STANDS;
    else
        drift(&p);
    /* Somebody who flees one field on the way to another skirts it, as on a route. */
    const pxmi_pull fleeing = intent->pull;
    if (fleeing == PXMI_SKIRTS || p.rule->heading != PXM_HEADING_DOWN ||
        !find_rule(&p, &at, first[PXMI_REACTION]) || !has_aim(&p))
        return;
    approach(&p);
    intent->pull = intent->to_go > NEARLY_THERE ? intent->pull : fleeing;
    intent->feared = 0;
}

/* A hash of all that the trail follows from which a walker needs. */
static uint64_t trail_state(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_spread *to = &crowd->rules->intents[slot].source->spread;
    const pxmi_field_key key = key_of(crowd, pxmi_walker_at(crowd, slot));
    const double reals[] = {to->from.point.x, to->from.point.y, to->reach, key.spacing};
    uint64_t state = pxmi_hash(pxmi_hash(crowd->rules->ground_state, to->from.floor), key.pass);
    for (size_t i = 0; i < PXMI_COUNT(reals); i++)
        state = pxmi_hash(state, pxmi_bits_of(reals[i]));
    return state;
}

/* Trails to fixed sources are kept. Those to walkers are soon out of date, so they share a slot. */
static pxm_status find_trail(pxm_crowd *crowd, pxmi_keyed seeker, const pxmi_trail **trail)
{
    const pxmi_voice *source = crowd->rules->intents[seeker.item].source;
    const pxmi_field_key key = key_of(crowd, pxmi_walker_at(crowd, seeker.item));
    const uint32_t at = source->id & PXMI_FIXED_SOURCE
                            ? 1 + pxmi_index_of_id(source->id) % (PXMI_KEPT_TRAILS - 1)
                            : 0;
    pxmi_kept_trail *kept = &crowd->rules->trails[at];
    *trail = &kept->trail;
    if (kept->state == seeker.key)
        return PXM_OK;
    PXMI_TRY(pxmi_lay_trail(&crowd->ground, &crowd->handle.heap, &kept->trail, key,
                            source->spread.from,
                            DETOUR_FACTOR * source->spread.reach + DETOUR_METRES));
    kept->state = seeker.key;
    return PXM_OK;
}

pxm_status pxmi_find_pursuits(pxm_crowd *crowd)
{
    pxmi_rules *rules = crowd->rules;
    PXMI_RESERVE(&crowd->handle.heap, rules->seekers, 2 * (size_t)crowd->count);
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++)
        if (rules->intents[slot].pull == PXMI_SEEKS_WAY)
            rules->seekers[count++] = (pxmi_keyed){trail_state(crowd, slot), slot};
    pxmi_sort(rules->seekers, rules->seekers + count, count);
    for (uint32_t i = 0; i < count; i++) {
        const pxmi_trail *trail;
        PXMI_TRY(find_trail(crowd, rules->seekers[i], &trail));
        const pxmi_walker *walker = pxmi_walker_at(crowd, rules->seekers[i].item);
        pxmi_intent *intent = &rules->intents[rules->seekers[i].item];
        const pxmi_traveller who = {pxmi_where(walker), walker->speed, walker->person.company};
        const pxmi_bearing bearing =
            pxmi_follow(&crowd->ground, &trail->field,
                        &(pxmi_course){.triangle = walker->course.triangle}, who, false);
        intent->pull = pxmi_length(bearing.way) > 0 ? PXMI_APPROACHES : PXMI_STANDS;
        if (bearing.remaining == INFINITY)
            intent->pull = PXMI_UNMOVED;
        intent->way = bearing.way;
        intent->metres = bearing.remaining;
        intent->to_go = fmin(intent->to_go, bearing.to_halt - BEFORE_DOOR);
        if (bearing.to_halt < INFINITY)
            intent->source_speed = 0;
    }
    return PXM_OK;
}
