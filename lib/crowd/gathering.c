/* How those walk whom a transport moves. They slow down as they near their source, keep pace with
 * one that moves, and stop behind others who have got there first. */
#include "crowd/internal.h"

/* People close the metres that are left at this rate a second, and at least at this speed. */
static const double CLOSING_RATE = 0.9, CREEPING_SPEED = 0.25;
/* A source that is slower than this stands still. */
static const double STILL_SPEED = 0.3;
/* People stop at this share of their wanted distance from somebody who has, or at so many metres.
 * They go on when so many more are free. */
static const double SPACING_SHARE = 0.9, LEAST_SPACING = 0.6, MORE_ROOM = 0.7;
/* Those who have stopped close up no further, as if they had stood for this many seconds. They
 * spread out to so many times their wanted distance, which is no gap to close. */
static const double STANDING_SECONDS = 3, SPREAD_SHARE = 1.15;
/* They grow loath to move, until they get this many metres nearer than ever, or twice as far off.
 */
static const double PROGRESS_METRES = 2;
/* That goes this much slower while they have under this share of their spacing, so that the middle
 * of a crowd still spreads when its rim has made room. */
static const double TIGHT_SLOWING = 0.9, TIGHT_SHARE = 0.9;
/* They take it that somebody may stand this many metres beyond their sight. */
static const double BEYOND_SIGHT = 0.3;
/* How much fleeing counts against the route, for those who skirt a field. */
static const double FLEEING_WEIGHT = 0.6;
/* Who waits at the edge of a field tries again after this many seconds without progress. */
static const double RETRY_SECONDS = 40;

static double spacing_of(const pxmi_walker *walker)
{
    const double share = fmax(SPACING_SHARE, walker->person.firmness);
    return fmax(share * walker->person.distance, LEAST_SPACING + 1.5 * walker->person.radius);
}

/* What of the route leads up the slope is turned to run along it. */
static void skirt(pxmi_walker *walker, pxm_point away)
{
    const pxm_point way = walker->person.way;
    if (pxmi_length(way) == 0 || pxmi_length(away) == 0)
        return;
    const double against = fmin(pxmi_dot(way, away), 0);
    const pxm_point along =
        pxmi_unit_or(pxmi_minus(way, pxmi_scaled(away, against)), pxmi_left_of(away));
    walker->person.way = pxmi_unit_or(pxmi_plus(along, pxmi_scaled(away, FLEEING_WEIGHT)), away);
}

static void back_off(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    pxmi_role *role = &crowd->rules->roles[slot];
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    if (pxmi_is_under_way(walker) && pxmi_length(walker->person.way) > 0)
        role->way_on = walker->person.way;
    if (walker->activity != PXM_ACTIVITY_WAITING && walker->stalled > RETRY_SECONDS)
        walker->stalled = 0;
    if (walker->activity == PXM_ACTIVITY_WAITING && walker->settling >= PXMI_STROLLING)
        walker->settling = PXMI_SETTLED;
    walker->person.way = role->bearing;
    wish->manner = pxmi_length(role->bearing) > 0 ? PXMI_GOES : PXMI_LINGERS;
    wish->lingered += RETRY_SECONDS;
    wish->area = NULL;
    wish->goal = 0;
    wish->is_stalled = false;
    pxmi_set_pace(crowd, walker, walker->speed, wish);
}

void pxmi_wish_to_pursue(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    const pxmi_intent *intent = &crowd->rules->intents[slot];
    const pxmi_role *role = &crowd->rules->roles[slot];
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    if (intent->pull == PXMI_BACKS_OFF) {
        back_off(crowd, slot, wish);
        return;
    }
    if (intent->pull == PXMI_SKIRTS) {
        skirt(walker, intent->bearing);
        wish->goal = 0;
        return;
    }
    walker->person.way = intent->pull == PXMI_DRIFTS ? intent->bearing : (pxm_point){0, 0};
    /* Those who can flee no farther stop the ones behind them. */
    if (intent->fled > 0 && intent->pull != PXMI_APPROACHES) {
        wish->goal = PXMI_GATHERING | intent->transport;
        wish->remaining = (float)intent->fled;
        wish->must_halt = true;
        wish->lingered += STANDING_SECONDS;
        if (role->has_halted)
            return;
    }
    if (intent->pull == PXMI_STANDS)
        return;
    const double share = crowd->rules->engine->rules[intent->transport].transport.probability;
    double speed = share * walker->speed;
    wish->manner = PXMI_GOES;
    if (intent->pull == PXMI_APPROACHES) {
        const pxm_id source = intent->source->id;
        walker->person.way = intent->way;
        skirt(walker, intent->bearing);
        wish->goal = PXMI_GATHERING | (uint32_t)pxmi_mix(source);
        wish->remaining = (float)intent->metres;
        wish->must_halt = true;
        const double to_go = fmin(intent->to_go, role->free_metres);
        speed = PXMI_MIN(speed, fmax(intent->source_speed + CLOSING_RATE * to_go, CREEPING_SPEED));
        if (role->has_halted) {
            wish->manner = PXMI_LINGERS;
            wish->lingered += STANDING_SECONDS;
            speed = walker->speed;
        }
    }
    pxmi_set_pace(crowd, walker, speed, wish);
}

void pxmi_note_gathering(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_intent *intent = &crowd->rules->intents[slot];
    pxmi_role *role = &crowd->rules->roles[slot];
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const bool had_halted = role->has_halted;
    role->has_halted = false;
    role->free_metres = INFINITY;
    const pxmi_stride *stride = &pxmi_plan_at(crowd, slot)->stride;
    if (intent->pull == PXMI_DRIFTS && intent->fled > 0)
        role->has_halted =
            stride->to_halted < spacing_of(walker) + (had_halted ? 2 * MORE_ROOM : 0);
    if (intent->pull == PXMI_APPROACHES) {
        role->free_metres =
            fmin(stride->to_halted, had_halted ? stride->sight + BEYOND_SIGHT : INFINITY) -
            spacing_of(walker);
        /* Nobody stops on a flight for that, or the rest would be cut off behind them. */
        if (pxmi_floor_of(crowd, walker)->kind != PXM_FLOOR_LEVEL)
            role->free_metres = INFINITY;
        const double moving = intent->source_speed > STILL_SPEED ? intent->source_speed : 0;
        const double to_go = intent->to_go + moving / CLOSING_RATE;
        const double spread =
            moving > 0 ? 0 : SPREAD_SHARE * walker->person.distance - spacing_of(walker);
        const bool sees_none =
            stride->to_halted == INFINITY && stride->sight > walker->person.distance;
        const bool has_room = role->free_metres > MORE_ROOM + (sees_none ? 0 : fmax(spread, 0));
        role->has_halted = had_halted ? to_go < intent->slack || !has_room
                                      : to_go < 0.05 || role->free_metres < 0.05;
    }
    if (role->has_halted && role->free_metres < (TIGHT_SHARE - 1) * spacing_of(walker))
        walker->stalled =
            fmax(walker->stalled - TIGHT_SLOWING * crowd->throng.gait.decision_seconds, 0);
    const double metres = intent->pull == PXMI_APPROACHES ? intent->metres : 0;
    if ((intent->pull == PXMI_DRIFTS && intent->fled == 0) || intent->source_speed > STILL_SPEED ||
        metres < walker->best - PROGRESS_METRES || metres > walker->best + 2 * PROGRESS_METRES) {
        walker->best = metres;
        walker->stalled = 0;
    }
}
