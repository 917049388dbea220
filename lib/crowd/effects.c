/* What triggers and reactions do to a walker, and how it gets back what was its own. */
#include "crowd/internal.h"

/* Who stays where a transport has led them is as loath to move as after this many seconds. */
static const double SETTLED_SECONDS = 60;

static pxm_status check_value(const char *name, double value, double least, double most)
{
    if (value != PXM_SAME && value != PXM_OWN)
        PXMI_RANGE(name, value, least, most);
    return PXM_OK;
}

pxm_status pxmi_check_effect(const void *crowd, const pxmi_effect *effect)
{
    PXMI_TRY(check_value("speed", effect->speed, 0.01, PXMI_TOP_SPEED));
    if (effect->speed_factor != PXM_SAME)
        PXMI_RANGE("speed_factor", effect->speed_factor, 0.01, 10);
    PXMI_REQUIRE(effect->speed == PXM_SAME || effect->speed_factor == PXM_SAME,
                 "give speed or speed_factor, not both");
    PXMI_TRY(check_value("distance", effect->distance, PXMI_LEAST_DISTANCE, PXMI_TOP_DISTANCE));
    PXMI_TRY(check_value("firmness", effect->firmness, 0, 1));
    PXMI_REQUIRE(effect->moving == PXM_SAME,
                 "moving is for the automaton; a route of 0 stops a walker");
    PXMI_RANGE("route", effect->route, PXM_OWN, INT32_MAX);
    return effect->route > 0 ? pxmi_check_route_number(crowd, (uint32_t)effect->route) : PXM_OK;
}

static double value_after(double effect, double own, double now)
{
    return effect == PXM_SAME ? now : effect == PXM_OWN ? own : effect;
}

static double speed_after(const pxmi_effect *effect, const pxmi_role *role, double now)
{
    if (effect->speed_factor != PXM_SAME)
        return PXMI_CLAMP(effect->speed_factor * role->own_speed, 0.01, PXMI_TOP_SPEED);
    return value_after(effect->speed, role->own_speed, now);
}

static bool changes_distance(const pxmi_effect *effect, const pxmi_role *role,
                             const pxmi_walker *walker)
{
    if (effect->distance == PXM_OWN && role->own_rank >= 0)
        return walker->rank < 0;
    return effect->distance != PXM_SAME &&
           (walker->rank >= 0 ||
            walker->distances[0] != value_after(effect->distance, role->own_distance, 0));
}

static pxmi_bookmark bookmark_of(const pxmi_role *role, const pxmi_walker *walker)
{
    return role->is_transported ? role->resting
                                : (pxmi_bookmark){walker->route, walker->leg, walker->laps};
}

static bool changes_route(const pxmi_effect *effect, const pxmi_role *role,
                          const pxmi_walker *walker)
{
    if (effect->route == PXM_SAME || walker->activity == PXM_ACTIVITY_STEERED)
        return false;
    if (effect->route == PXM_OWN)
        return role->is_diverted;
    return (uint32_t)effect->route != bookmark_of(role, walker).route ||
           walker->activity == PXM_ACTIVITY_DELAYED;
}

bool pxmi_would_change(const void *owner, uint32_t slot, const pxmi_effect *effect)
{
    const pxm_crowd *crowd = owner;
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_role *role = &crowd->rules->roles[slot];
    return pxmi_changed_traits(effect, (pxmi_traits)walker->traits) != walker->traits ||
           speed_after(effect, role, walker->speed) != walker->speed ||
           value_after(effect->firmness, role->own_firmness, walker->given_firmness) !=
               walker->given_firmness ||
           changes_distance(effect, role, walker) || changes_route(effect, role, walker);
}

static void take_up(pxm_crowd *crowd, pxmi_walker *walker, pxmi_bookmark at)
{
    walker->route = at.route;
    if (at.route && at.leg != PXMI_NONE)
        pxmi_resume_route(crowd, walker, at.leg, at.laps);
    else
        pxmi_begin_route(crowd, walker);
}

static void divert(pxm_crowd *crowd, pxmi_role *role, pxmi_walker *walker, int32_t route)
{
    if (!role->is_diverted)
        role->own = bookmark_of(role, walker);
    role->is_diverted = route != PXM_OWN;
    const pxmi_bookmark to =
        route == PXM_OWN ? role->own : (pxmi_bookmark){(uint32_t)route, PXMI_NONE, 0};
    if (role->is_transported)
        role->resting = to;
    else
        take_up(crowd, walker, to);
    crowd->totals.last_progress = pxmi_now(crowd);
}

void pxmi_apply_effect(pxm_crowd *crowd, uint32_t slot, const pxmi_effect *effect)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    pxmi_role *role = &crowd->rules->roles[slot];
    const pxmi_traits traits = pxmi_changed_traits(effect, (pxmi_traits)walker->traits);
    const bool is_other = traits != walker->traits || changes_distance(effect, role, walker);
    walker->traits = traits;
    if (changes_distance(effect, role, walker)) {
        walker->rank = effect->distance == PXM_OWN ? role->own_rank : -1;
        walker->distances[0] = walker->distances[1] =
            value_after(effect->distance, role->own_distance, 0);
    }
    if (is_other)
        pxmi_draw_distances(crowd, walker);
    walker->given_firmness =
        value_after(effect->firmness, role->own_firmness, walker->given_firmness);
    pxmi_settle_firmness(walker);
    pxmi_set_speed(walker, speed_after(effect, role, walker->speed));
    if (changes_route(effect, role, walker))
        divert(crowd, role, walker, effect->route);
}

void pxmi_set_transported(pxm_crowd *crowd, uint32_t slot, bool is_transported)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    pxmi_role *role = &crowd->rules->roles[slot];
    if (role->is_transported == is_transported)
        return;
    role->resting = bookmark_of(role, walker);
    role->is_transported = is_transported;
    role->has_halted = false;
    role->free_metres = INFINITY;
    take_up(crowd, walker, is_transported ? (pxmi_bookmark){0} : role->resting);
    if (role->resting.route)
        crowd->totals.last_progress = pxmi_now(crowd);
    else if (!is_transported)
        walker->stalled = SETTLED_SECONDS;
}
