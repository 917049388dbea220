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
/* Companions with different goals part beyond this distance. */
static const double PARTING_METRES = 5;

/* How far the walker is ahead of a companion, or NaN if they do not go together. */
static double lead_over(const pxm_crowd *crowd, uint32_t slot, uint32_t other_slot)
{
    const pxmi_walker *walker = &crowd->walkers[slot], *other = &crowd->walkers[other_slot];
    if (other->activity != PXM_ACTIVITY_WALKING)
        return NAN;
    const pxm_point offset = pxmi_minus(walker->position, other->position);
    const double distance = pxmi_length(offset);
    const bool near = distance < PARTING_METRES && pxmi_dot(walker->way, other->way) > 0.5;
    if (near && distance < WAITING_LEAD)
        return pxmi_dot(offset, pxmi_unit_or(pxmi_plus(walker->way, other->way), walker->way));
    if (pxmi_goal_of(crowd, walker) == pxmi_goal_of(crowd, other))
        return crowd->plans[other_slot].remaining - crowd->plans[slot].remaining;
    if (walker->route == other->route)
        return walker->leg > other->leg ? distance : -distance;
    return near ? pxmi_dot(offset, walker->way) : NAN;
}

pxmi_company pxmi_keep_company(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_walker *walker = &crowd->walkers[slot];
    const pxmi_party party = crowd->parties.of[slot];
    pxmi_company company = {.speed = walker->speed};
    double pace = walker->speed, most_lead = 0, most_lag = 0, nearest = PARTING_METRES, minded = 0;
    pxm_point sum = {0, 0};
    for (uint32_t m = 1; m < party.size && m <= MOST_MINDED; m++) {
        const uint32_t other_slot =
            pxmi_member(&crowd->parties, party, (party.own + m) % party.size);
        const pxmi_walker *other = &crowd->walkers[other_slot];
        double lead = lead_over(crowd, slot, other_slot);
        if (isnan(lead))
            continue;
        const pxm_point offset = pxmi_minus(other->position, walker->position);
        const double aside = fabs(pxmi_cross(walker->way, offset));
        if (lead > 0 && (aside < crowd->options.path_width || other->impatience > 0))
            lead = fmax(lead - FILE_GAP * (party.size - 1), 0);
        pace = fmin(pace, other->speed);
        most_lead = fmax(most_lead, lead);
        most_lag = fmax(most_lag, -lead);
        if (pxmi_length(offset) >= PARTING_METRES)
            continue;
        sum = pxmi_plus(sum, offset);
        minded++;
        if (pxmi_length(offset) < nearest) {
            nearest = pxmi_length(offset);
            company = (pxmi_company){0, true, offset, other->velocity, crowd->abreast};
        }
    }
    /* Keeping by the nearest alone would let a large group drift apart in pairs. */
    const double widest = crowd->abreast * (minded + 1) / 2;
    if (minded > 1 && fabs(pxmi_cross(walker->way, sum)) / minded > 1.2 * widest) {
        company.partner = pxmi_scaled(sum, 1 / minded);
        company.spacing = widest;
    }
    const double wanted = pace * (1 + (most_lag - most_lead) / WAITING_LEAD);
    company.speed = PXMI_CLAMP(wanted, CREEP * pace, fmin(HURRY * walker->speed, PXMI_TOP_SPEED));
    return company;
}
