/* Companions: they share a pace, wait for each other, and walk abreast where there is room. */
#include "crowd/internal.h"

/* In a larger group, each looks after only so many. */
enum {
    MOST_MINDED = 8
};

/* A lead of this many metres brings a walker down to a creep, which never blocks a door for good.
 */
static const double WAITING_LEAD = 2, CREEP = 0.1, HURRY = 1.15;
/* The lead that is no cause to wait when one walks behind the other. */
static const double FILE_GAP = 1.2;
/* Somebody is behind a companion if at most this far behind, and this far to the side. */
static const double HEADWAY_METRES = 0.6, HEADWAY_SECONDS = 0.8, IN_LINE_METRES = 0.35;
/* Companions with different goals part beyond this distance. */
static const double PARTING_METRES = 5;

/* In plan, but beyond parting if they are on floors that do not meet here. */
static double distance_between(const pxm_crowd *crowd, const pxmi_walker *a, const pxmi_walker *b)
{
    uint32_t floors[PXMI_MOST_IMAGES];
    bool meet = a->floor == b->floor;
    for (uint32_t i = meet ? 0 : pxmi_floors_in_sight(&crowd->ground, pxmi_where(b), floors);
         i-- > 0;)
        meet |= floors[i] == a->floor;
    return pxmi_distance(a->person.position, b->person.position) + (meet ? 0 : PARTING_METRES);
}

/* How far the walker is ahead of a companion, or NaN if they do not go together. */
static double lead_over(const pxm_crowd *crowd, uint32_t slot, uint32_t other_slot)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot),
                      *other = pxmi_walker_at(crowd, other_slot);
    if (!pxmi_is_under_way(other) || other->activity != walker->activity ||
        other->phase == PXMI_IN_LINE || (other->target && other->phase != PXMI_APPROACHING))
        return NAN;
    const pxm_point offset = pxmi_minus(walker->person.position, other->person.position);
    const double distance = distance_between(crowd, walker, other);
    const bool near =
        distance < PARTING_METRES && pxmi_dot(walker->person.way, other->person.way) > 0.5;
    if (near && distance < WAITING_LEAD)
        return pxmi_dot(offset, pxmi_unit_or(pxmi_plus(walker->person.way, other->person.way),
                                             walker->person.way));
    if (pxmi_leg_of(crowd, walker)->place == pxmi_leg_of(crowd, other)->place)
        return pxmi_plan_at(crowd, other_slot)->remaining - pxmi_plan_at(crowd, slot)->remaining;
    if (walker->route == other->route)
        return walker->leg > other->leg ? distance : -distance;
    return near ? pxmi_dot(offset, walker->person.way) : NAN;
}

static bool is_held_by_strangers(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_pedestrian *self = &pxmi_walker_at(crowd, slot)->person;
    const pxmi_party party = crowd->parties.of[slot];
    if (self->queueing <= 0.5)
        return false;
    const double headway = HEADWAY_METRES + HEADWAY_SECONDS * pxmi_length(self->velocity);
    for (uint32_t m = 1; m < party.size && m <= MOST_MINDED; m++) {
        const uint32_t other = pxmi_member(&crowd->parties, party, (party.own + m) % party.size);
        const pxm_point offset =
            pxmi_minus(pxmi_walker_at(crowd, other)->person.position, self->position);
        if (pxmi_dot(offset, self->way) > 0 && pxmi_length(offset) < headway &&
            fabs(pxmi_cross(self->way, offset)) < IN_LINE_METRES)
            return false;
    }
    return true;
}

static void walk_together(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_party party = crowd->parties.of[slot];
    double pace = walker->speed, most_lead = 0, most_lag = 0, nearest = PARTING_METRES, minded = 0;
    pxm_point sum = {0, 0};
    for (uint32_t m = 1; m < party.size && m <= MOST_MINDED; m++) {
        const uint32_t other_slot =
            pxmi_member(&crowd->parties, party, (party.own + m) % party.size);
        const pxmi_walker *other = pxmi_walker_at(crowd, other_slot);
        double lead = lead_over(crowd, slot, other_slot);
        if (isnan(lead))
            continue;
        const pxm_point offset = pxmi_minus(other->person.position, walker->person.position);
        const double aside = fabs(pxmi_cross(walker->person.way, offset));
        /* Who has slipped past strangers waits for one who is still behind them. */
        const bool is_cut_off = lead > 0 && !walker->person.is_in_single_file &&
                                is_held_by_strangers(crowd, other_slot);
        if (lead > 0 && !is_cut_off &&
            (aside < crowd->options.path_width || other->person.impatience > 0))
            lead = fmax(lead - FILE_GAP * (party.size - 1), 0);
        if (is_cut_off && walker->person.followed < 0.2)
            pace = fmin(pace, fmax(pxmi_length(other->person.velocity), 0.15));
        /* Waiting for one who is in line would hold up that very line, if it reaches up to here. */
        if (lead > 0 && walker->person.followed > 0.2)
            lead = fmin(lead, WAITING_LEAD) * fmax(1 - 3 * other->person.queueing, 0.1);
        pace = fmin(pace, other->speed);
        most_lead = fmax(most_lead, lead);
        most_lag = fmax(most_lag, -lead);
        if (distance_between(crowd, walker, other) >= PARTING_METRES)
            continue;
        sum = pxmi_plus(sum, offset);
        minded++;
        if (pxmi_length(offset) < nearest) {
            nearest = pxmi_length(offset);
            wish->partner = (pxmi_partner){offset, other->person.velocity,
                                           crowd->leanings[walker->spaces].abreast};
        }
    }
    /* Keeping by the nearest alone would let a large group drift apart in pairs. */
    const double widest = crowd->leanings[walker->spaces].abreast * (minded + 1) / 2;
    if (minded > 1 && fabs(pxmi_cross(walker->person.way, sum)) / minded > 1.2 * widest) {
        wish->partner.offset = pxmi_scaled(sum, 1 / minded);
        wish->partner.spacing = widest;
    }
    const double wanted = pace * (1 + (most_lag - most_lead) / WAITING_LEAD);
    pxmi_set_pace(crowd, walker, PXMI_CLAMP(wanted, CREEP * pace, HURRY * walker->speed), wish);
}

/* Each stays by the first of the party, which leaves nobody to chase in circles. */
static void wait_together(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    const pxmi_party party = crowd->parties.of[slot];
    const pxmi_walker *first = pxmi_walker_at(crowd, pxmi_member(&crowd->parties, party, 0));
    const pxm_point offset =
        pxmi_minus(first->person.position, pxmi_walker_at(crowd, slot)->person.position);
    if (party.own > 0 && pxmi_walker_at(crowd, slot)->route &&
        first->activity == PXM_ACTIVITY_WAITING &&
        pxmi_use_of(crowd, pxmi_walker_at(crowd, slot))->capacity != 1 &&
        distance_between(crowd, pxmi_walker_at(crowd, slot), first) < PARTING_METRES)
        wish->partner = (pxmi_partner){
            offset, first->person.velocity,
            crowd->leanings[pxmi_walker_at(crowd, slot)->spaces].abreast * sqrt(party.size / 2.0)};
}

void pxmi_keep_company(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    if (walker->halting || pxmi_is_in_lift(crowd, walker) ||
        (walker->target && walker->phase != PXMI_APPROACHING))
        return;
    if (pxmi_is_under_way(walker))
        walk_together(crowd, slot, wish);
    else if (wish->manner == PXMI_LINGERS)
        wait_together(crowd, slot, wish);
}
