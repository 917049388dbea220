/* Choosing a line by the time to walk and to wait, and joining it. */
#include "crowd/internal.h"

/* People think again once in this many seconds; when farther than this many metres, half as often.
 */
static const double THINKING_SECONDS = 1, FAR_METRES = 15;
/* They change lanes only for a gain of so many seconds, and this share of what they expect. */
static const double GAIN_SECONDS = 1, GAIN_SHARE = 0.12;
/* From far away the gain must be greater, since much will change, and the way has been chosen. */
static const double GAIN_A_METRE = 1;
/* Of two lanes with the same wait, the nearer wins by this share of the walk. */
static const double WALKING_SHARE = 0.3;
/* No turn takes less, with the step up to it; and a gate takes this long to turn round. */
static const double SHORTEST_TURN = 1, TURNING_SECONDS = 5;
/* People take their place in line within this many metres of it, and companions within so many. */
static const double JOINING_METRES = 2.5, COMPANION_METRES = 6;
/* Those who come to a gate from the other side count within this many bins. */
enum {
    NEAR_BINS = 5
};

typedef struct {
    uint32_t leg, lane, target; /* the last two are 0 at a place that is no service */
    double seconds;
} offer;

static int bin_of(double metres)
{
    return pxmi_bin(2 * sqrt(metres), PXMI_COMING_BINS);
}

/* A party counts once at a desk, and each of its people at a gate. */
static void count_coming(pxm_crowd *crowd, uint32_t slot, float change)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    if (!walker->lane || walker->phase != PXMI_APPROACHING)
        return;
    pxmi_lane *lane = &crowd->lanes[walker->lane - 1];
    if (crowd->services[lane->service].first_door || crowd->parties.of[slot].own == 0)
        lane->coming[bin_of(pxmi_plan_at(crowd, slot)->remaining)] += change;
}

void pxmi_list_lanes(pxm_crowd *crowd)
{
    for (pxmi_lane *lane = crowd->lanes; lane < crowd->lanes + crowd->lane_count; lane++) {
        lane->first = lane->end = lane->parties = 0;
        memset(lane->coming, 0, sizeof lane->coming);
    }
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        count_coming(crowd, slot, 1);
        if (walker->lane && walker->phase != PXMI_APPROACHING)
            crowd->lined[count++] =
                (pxmi_keyed){(uint64_t)walker->lane << 32 | walker->ticket, slot};
    }
    pxmi_sort(crowd->lined, crowd->lined + count, count);
    for (uint32_t i = 0; i < count; i++) {
        const pxmi_walker *walker = pxmi_walker_at(crowd, crowd->lined[i].item);
        pxmi_lane *lane = &crowd->lanes[walker->lane - 1];
        lane->first = lane->end ? lane->first : i;
        lane->end = i + 1;
        lane->parties += walker->phase == PXMI_IN_LINE &&
                         (i == 0 || crowd->lined[i].key != crowd->lined[i - 1].key);
    }
}

static double walking_seconds(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place,
                              double *metres)
{
    return pxmi_way_to(crowd, walker, place, metres) / walker->speed;
}

static double ahead_in(const pxmi_lane *lane, int bin)
{
    double count = lane->parties + lane->coming[bin] / 2.0;
    for (int nearer = 0; nearer < bin; nearer++)
        count += lane->coming[nearer];
    return count;
}

static double expected_wait(const pxm_crowd *crowd, const pxmi_lane *lane, double metres)
{
    const double turn =
        fmax(pxmi_usual_duration(&crowd->services[lane->service].given.seconds), SHORTEST_TURN);
    double turns = ahead_in(lane, bin_of(metres));
    for (uint32_t d = lane->first_desk; d < lane->first_desk + lane->desk_count; d++)
        turns += crowd->desks[d].free_at > pxmi_now(crowd);
    const double against =
        lane->opposite ? ahead_in(&crowd->lanes[lane->opposite - 1], NEAR_BINS) : 0;
    return fmax(turns + against + 1 - lane->desk_count, 0) * turn / lane->desk_count +
           fmin(against, 1) * TURNING_SECONDS + turn;
}

static bool is_lane_barred(pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_lane *lane)
{
    for (uint32_t d = 0; d < lane->desk_count; d++)
        if (!pxmi_is_barred(crowd, walker, lane->first_stand + d))
            return false;
    return true;
}

static offer offer_of(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t leg, uint32_t number)
{
    const pxmi_lane *lane = &crowd->lanes[number];
    const pxmi_service *service = &crowd->services[lane->service];
    offer o = {leg, number + 1, lane->head, INFINITY};
    if (!pxmi_fits_end(crowd, service->first_place, number - service->first_lane,
                       walker->person.radius) ||
        is_lane_barred(crowd, walker, lane))
        return o;
    if (lane->fenced > 0)
        o.target = lane->far_end;
    double metres,
        walking = walking_seconds(crowd, walker, o.target, &metres) + lane->fenced / walker->speed;
    if (walking < INFINITY)
        o.seconds = fmax(walking, expected_wait(crowd, lane, metres)) + WALKING_SHARE * walking;
    return o;
}

static offer best_offer(pxm_crowd *crowd, const pxmi_walker *walker, double remaining)
{
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    const bool chooses = route->terms[walker->leg].pick == PXMI_BY_WAIT;
    const uint32_t first = chooses ? pxmi_stage_start(route, walker->leg) : walker->leg;
    const uint32_t end = chooses ? pxmi_next_stage(route, first) : first + 1;
    offer best = {.seconds = INFINITY};
    for (uint32_t leg = first; leg < end; leg++) {
        const pxmi_service *service = pxmi_service_at(crowd, route->legs[leg].place);
        for (uint32_t l = 0; l < (service ? service->lane_count : 1); l++) {
            offer o =
                service
                    ? offer_of(crowd, walker, leg, service->first_lane + l)
                    : (offer){leg, .seconds = (1 + WALKING_SHARE) *
                                              walking_seconds(crowd, walker, route->legs[leg].place,
                                                              &(double){0})};
            /* The toll of a shut door must not make the gain that is asked for huge. */
            if (o.leg == walker->leg && o.lane == walker->lane && walker->lane_thinks_at > 0)
                o.seconds -= GAIN_SECONDS + GAIN_SHARE * fmin(o.seconds, PXMI_SHUNNED) +
                             GAIN_A_METRE * fmax(fmin(remaining, PXMI_SHUNNED) - FAR_METRES, 0);
            best = o.seconds < best.seconds ? o : best;
        }
    }
    return best;
}

/* The first companion, if they are to be served together. */
static const pxmi_walker *leader_of(const pxm_crowd *crowd, uint32_t slot)
{
    const pxmi_party party = crowd->parties.of[slot];
    if (party.own == 0)
        return NULL;
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_walker *first = pxmi_walker_at(crowd, pxmi_member(&crowd->parties, party, 0));
    const pxmi_route *route = pxmi_route_of(crowd, walker->route);
    return first->route == walker->route && first->lane &&
                   pxmi_stage_start(route, first->leg) == pxmi_stage_start(route, walker->leg) &&
                   !crowd->services[crowd->lanes[first->lane - 1].service].first_door
               ? first
               : NULL;
}

static void choose(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_walker *leader = leader_of(crowd, slot);
    count_coming(crowd, slot, -1);
    const offer o = leader ? offer_of(crowd, walker, leader->leg, leader->lane - 1)
                           : best_offer(crowd, walker, pxmi_plan_at(crowd, slot)->remaining);
    if (o.seconds < INFINITY) {
        walker->lane = o.lane;
        pxmi_retarget(crowd, slot, o.leg, o.target);
    }
    walker->lane_thinks_at =
        pxmi_now(crowd) +
        THINKING_SECONDS * (1 + (pxmi_plan_at(crowd, slot)->remaining > FAR_METRES));
    count_coming(crowd, slot, 1);
}

/* `along` gets the metres that barriers make it walk along the line. */
static bool is_at_line(const pxm_crowd *crowd, pxmi_walker *walker, const pxmi_lane *lane,
                       double *along)
{
    const pxm_point here = walker->person.position;
    /* Those for whom the line is too short stand round its end. */
    const double reach = JOINING_METRES + 0.6 * sqrt(fmax(lane->tail - pxmi_length_of(lane), 0));
    if (walker->floor != crowd->services[lane->service].given.floor)
        return false;
    /* Between barriers nobody can pass, so there the order is fixed on stepping in. */
    const double taken = fmax(lane->tail, lane->fenced);
    if (pxmi_distance(here, lane->points[0]) > taken + reach)
        return false;
    uint32_t nearest = 0;
    for (uint32_t i = 1; i < lane->point_count && (i - 1) * PXMI_LINE_STEP < taken; i++)
        if (pxmi_distance(here, lane->points[i]) < pxmi_distance(here, lane->points[nearest]))
            nearest = i;
    *along = lane->fenced > 0 ? nearest * PXMI_LINE_STEP : 0;
    const bool is_within_fence = *along < lane->fenced - PXMI_LINE_STEP;
    return pxmi_distance(here, lane->points[nearest]) <
               (is_within_fence ? PXMI_LINE_STEP : reach) &&
           pxmi_is_clear(&crowd->ground, pxmi_field_of(crowd, walker), &walker->course,
                         pxmi_where(walker), lane->points[nearest]);
}

static void take_ticket(pxm_crowd *crowd, uint32_t slot, uint32_t ticket, double along)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    const pxmi_lane *lane = &crowd->lanes[walker->lane - 1];
    double metres = INFINITY;
    for (uint32_t d = 0; d < lane->desk_count; d++)
        metres = fmin(metres, pxmi_distance(walker->person.position,
                                            pxmi_point_of(crowd, lane->first_stand + d)));
    walker->phase = PXMI_IN_LINE;
    walker->ticket = ticket;
    walker->joined_at = pxmi_now(crowd) + fmax(metres, along) / walker->speed;
    pxmi_retarget(crowd, slot, walker->leg, lane->head);
}

static void note_join(const pxm_crowd *crowd, pxmi_service *service)
{
    pxmi_service_tally *t = &service->tally;
    uint32_t people = 0, parties = 0;
    for (uint32_t l = service->first_lane; l < service->first_lane + service->lane_count; l++) {
        people += crowd->lanes[l].end - crowd->lanes[l].first;
        parties += crowd->lanes[l].parties;
    }
    t->last_join = pxmi_now(crowd);
    if (t->spell_joins == 0)
        t->first_join = t->last_join;
    if (t->spell_joins == 0 || people < service->desk_count) {
        t->spell_start = t->last_join;
        t->spell_joins = 0;
    }
    t->spell_joins++;
    t->last_line = parties;
}

static void join(pxm_crowd *crowd, uint32_t slot, double along)
{
    const pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    pxmi_service *service = &crowd->services[crowd->lanes[walker->lane - 1].service];
    const uint32_t ticket = (uint32_t)++crowd->totals.tickets;
    note_join(crowd, service);
    take_ticket(crowd, slot, ticket, along);
    const pxmi_party party = crowd->parties.of[slot];
    for (uint32_t m = 0; m < party.size && party.size > 1 && !service->first_door; m++) {
        const uint32_t member = pxmi_member(&crowd->parties, party, m);
        const pxmi_walker *other = pxmi_walker_at(crowd, member);
        if (other->lane == walker->lane && other->phase == PXMI_APPROACHING &&
            other->floor == walker->floor &&
            pxmi_distance(other->person.position, walker->person.position) < COMPANION_METRES)
            take_ticket(crowd, member, ticket, along);
    }
}

/* Somebody in line for a desk that an obstacle bars goes to another line, if there is one. */
static void leave_barred_lane(pxm_crowd *crowd, uint32_t slot)
{
    pxmi_walker *walker = pxmi_walker_at(crowd, slot);
    walker->lane_thinks_at = pxmi_now(crowd) + THINKING_SECONDS;
    if (!is_lane_barred(crowd, walker, &crowd->lanes[walker->lane - 1]))
        return;
    const offer o = best_offer(crowd, walker, 0);
    if (o.seconds == INFINITY)
        return;
    walker->phase = PXMI_APPROACHING;
    walker->lane = o.lane;
    walker->is_standing = false;
    pxmi_retarget(crowd, slot, o.leg, o.target);
}

void pxmi_join_lanes(pxm_crowd *crowd)
{
    for (uint32_t slot = 0; slot < crowd->count; slot++) {
        pxmi_walker *walker = pxmi_walker_at(crowd, slot);
        if (crowd->ground.obstacle_count > 0 && walker->lane && walker->phase == PXMI_IN_LINE &&
            pxmi_is_due(walker->lane_thinks_at, pxmi_now(crowd)))
            leave_barred_lane(crowd, slot);
        if (!walker->route || !pxmi_is_under_way(walker) || walker->phase != PXMI_APPROACHING ||
            pxmi_is_in_lift(crowd, walker) ||
            !(pxmi_use_of(crowd, walker)->service ||
              pxmi_terms_of(crowd, walker)->pick == PXMI_BY_WAIT))
            continue;
        if (pxmi_is_due(walker->lane_thinks_at, pxmi_now(crowd)))
            choose(crowd, slot);
        double along;
        if (walker->lane && is_at_line(crowd, walker, &crowd->lanes[walker->lane - 1], &along))
            join(crowd, slot, along);
    }
}
