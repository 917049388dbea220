/* Turns at desks and gates. A turn begins when the one before it ends, to the instant, and not when
 * the next person has stepped up. So a service passes just as many as its times say. */
#include "crowd/internal.h"

/* Strangers in line stand at least this many metres apart, and companions this many. */
static const double LEAST_SPACING = 0.7, COMPANION_SPACING = 0.55, LEAST_GAP = 0.28;
/* The firm stand a little beyond their distance, so as not to fall short of it. */
static const double FIRM_MARGIN = 0.06;
/* Somebody is at a desk within this many metres, and each companion within so many more. */
static const double AT_DESK = 0.2, COMPANION_METRES = 0.3;
/* Who gets no nearer for so many seconds is served from this far. */
static const double STALLED_SECONDS = 2, ARMS_LENGTH = 1.2;
/* A gate opens to somebody within this many metres of its stand, and they are through after so
 * many.
 */
static const double AT_GATE = 0.3, THROUGH_GATE = 0.7;
/* Those who have not the way at a gate wait this many metres out of its passage. It turns to them
 * after so many seconds at the latest. */
static const double CLEAR_OF_GATE = 1.2, LONGEST_SPELL = 20;
/* Between barriers, somebody is called at most this many seconds before they can be at the desk. */
static const double FENCED_CALL_SECONDS = 1;

static pxmi_walker *walker_at(const pxm_crowd *crowd, uint32_t i)
{
    return pxmi_walker_at(crowd, crowd->lined[i].item);
}

static bool is_with_previous(const pxm_crowd *crowd, uint32_t i)
{
    return i > 0 && crowd->lined[i].key == crowd->lined[i - 1].key;
}

static bool is_gate(const pxm_crowd *crowd, const pxmi_lane *lane)
{
    return crowd->services[lane->service].first_door > 0;
}

/* All that it took beyond the walk and its own turn is delay. */
static void finish(pxm_crowd *crowd, pxmi_walker *walker, double seconds, double planned)
{
    walker->delay = fmax(seconds - planned - walker->due, walker->earlier_delay);
    walker->activity = PXM_ACTIVITY_WAITING;
    walker->resumes = seconds;
    walker->halting = PXMI_NOT_HALTED;
    crowd->totals.last_progress = pxmi_now(crowd);
}

static void step_up(pxm_crowd *crowd, const pxmi_lane *lane, uint32_t i, uint32_t rank)
{
    pxmi_walker *walker = walker_at(crowd, i);
    pxmi_desk *desk = &crowd->desks[walker->desk];
    const double now = pxmi_now(crowd), radius = walker->person.radius;
    const pxm_point offset =
        pxmi_minus(walker->person.position, pxmi_point_of(crowd, pxmi_stand_of(crowd, walker)));
    const double metres = walker->floor == crowd->services[lane->service].given.floor
                              ? pxmi_length(offset)
                              : INFINITY;
    if (walker->phase == PXMI_PASSING) {
        const double passage = lane->opposite ? crowd->lanes[lane->opposite - 1].passage : 0;
        if (-pxmi_dot(offset, lane->outwards) > THROUGH_GATE + radius + passage || metres > 10)
            finish(crowd, walker, now, walker->turn_seconds + metres / walker->speed);
    } else if (is_gate(crowd, lane)) {
        if (metres < AT_GATE + radius && walker->resumes < now + crowd->options.step_seconds) {
            walker->phase = PXMI_PASSING;
            desk->free_at = fmax(walker->resumes, now - crowd->options.step_seconds);
        }
    } else if (metres < AT_DESK + radius + (rank ? AT_DESK + COMPANION_METRES * (rank + 1) : 0) ||
               (metres < ARMS_LENGTH * (rank + 1) + radius && walker->stalled > STALLED_SECONDS)) {
        desk->free_at = fmax(walker->resumes, now);
        finish(crowd, walker, desk->free_at, walker->turn_seconds);
    }
}

/* An obstacle bars its desk, so it waits again, at the head of the line. */
static void give_back_turn(pxm_crowd *crowd, const pxmi_lane *lane, uint32_t i)
{
    pxmi_walker *walker = walker_at(crowd, i);
    pxmi_service_tally *tally = &crowd->services[lane->service].tally;
    tally->served -= tally->served > 0;
    tally->wait_sum -= crowd->desks[walker->desk].starts_at - walker->joined_at;
    walker->phase = PXMI_IN_LINE;
    pxmi_retarget(crowd, crowd->lined[i].item, walker->leg, lane->head);
}

static void follow_turns(pxm_crowd *crowd, const pxmi_lane *lane)
{
    for (uint32_t i = lane->first, rank = 0; i < lane->end; i++) {
        const pxmi_walker *walker = walker_at(crowd, i);
        rank = is_with_previous(crowd, i) ? rank + 1 : 0;
        if (walker->phase == PXMI_HAS_TURN && walker->activity == PXM_ACTIVITY_SHUT_IN &&
            pxmi_is_barred(crowd, walker, pxmi_stand_of(crowd, walker)))
            give_back_turn(crowd, lane, i);
        if (walker->phase == PXMI_IN_LINE)
            continue;
        if (pxmi_is_under_way(walker))
            step_up(crowd, lane, i, rank);
        crowd->desks[walker->desk].is_taken |= walker->phase == PXMI_HAS_TURN;
        crowd->desks[walker->desk].passing += walker->phase == PXMI_PASSING;
    }
}

static uint32_t side_of(const pxm_crowd *crowd, const pxmi_lane *lane)
{
    return lane->opposite && &crowd->lanes[lane->opposite - 1] < lane;
}

/* The index in `lined` of the first who waits, or the lane's end. */
static uint32_t head_of(const pxm_crowd *crowd, const pxmi_lane *lane)
{
    uint32_t i = lane->first;
    while (i < lane->end && walker_at(crowd, i)->phase != PXMI_IN_LINE)
        i++;
    return i;
}

static bool has_the_way(const pxm_crowd *crowd, const pxmi_lane *lane, const pxmi_walker *walker)
{
    const pxmi_desk *gate = &crowd->desks[lane->first_desk];
    return !lane->opposite || (gate->side == side_of(crowd, lane) &&
                               (!gate->last_ticket || walker->ticket < gate->last_ticket));
}

/* `lane` has the way. Before the gate turns, it takes those who are in its passage already. */
static void turn_gate(pxm_crowd *crowd, const pxmi_lane *lane)
{
    const pxmi_lane *other = &crowd->lanes[lane->opposite - 1];
    pxmi_desk *gate = &crowd->desks[lane->first_desk];
    const uint32_t rival = head_of(crowd, other), own = head_of(crowd, lane);
    const double now = pxmi_now(crowd);
    if (rival == other->end) {
        gate->last_ticket = 0;
        return;
    }
    if (!gate->last_ticket &&
        now - fmax(gate->turned_at, walker_at(crowd, rival)->joined_at) > LONGEST_SPELL) {
        gate->last_ticket = 1;
        for (uint32_t i = own; i < lane->end; i++)
            if (pxmi_distance(walker_at(crowd, i)->person.position, lane->points[0]) <
                lane->passage + CLEAR_OF_GATE / 2)
                gate->last_ticket = walker_at(crowd, i)->ticket + 1;
    }
    if (!gate->is_taken && !gate->passing &&
        (own == lane->end || !has_the_way(crowd, lane, walker_at(crowd, own))))
        *gate = (pxmi_desk){gate->starts_at, gate->free_at, now, .side = !gate->side};
}

static uint32_t nearest_free_desk(pxm_crowd *crowd, const pxmi_lane *lane,
                                  const pxmi_walker *walker)
{
    uint32_t best = PXMI_NONE;
    double least = INFINITY;
    for (uint32_t d = 0; d < lane->desk_count; d++) {
        const double metres =
            pxmi_distance(walker->person.position, pxmi_point_of(crowd, lane->first_stand + d));
        if (!crowd->desks[lane->first_desk + d].is_taken && metres < least &&
            !pxmi_is_barred(crowd, walker, lane->first_stand + d)) {
            least = metres;
            best = lane->first_desk + d;
        }
    }
    return best;
}

static void give_turns(pxm_crowd *crowd, const pxmi_lane *lane)
{
    pxmi_service *service = &crowd->services[lane->service];
    const double now = pxmi_now(crowd), step = crowd->options.step_seconds;
    for (uint32_t i = head_of(crowd, lane); i < lane->end;) {
        const pxmi_walker *first = walker_at(crowd, i);
        const uint32_t number = nearest_free_desk(crowd, lane, first);
        if (number == PXMI_NONE || !has_the_way(crowd, lane, first))
            return;
        /* Called early, they would look for a way round the barriers. */
        if (lane->fenced > 0 && first->joined_at > now + FENCED_CALL_SECONDS)
            return;
        pxmi_desk *desk = &crowd->desks[number];
        const double seconds = pxmi_draw_duration(
            &service->given.seconds, pxmi_stage_key(crowd, first, PXMI_FOR_DURATION, false));
        /* A desk that was left before its time is free at once. */
        desk->starts_at = fmax(PXMI_CLAMP(desk->free_at, now - step, now + step), first->joined_at);
        desk->free_at = desk->starts_at + seconds;
        desk->is_taken = true;
        const double wait = desk->starts_at - first->joined_at;
        do {
            pxmi_walker *walker = walker_at(crowd, i);
            walker->phase = PXMI_HAS_TURN;
            walker->desk = number;
            walker->resumes = desk->free_at;
            walker->turn_seconds = seconds;
            walker->stalled = 0;
            pxmi_retarget(crowd, crowd->lined[i].item, walker->leg, pxmi_stand_of(crowd, walker));
            service->tally.served++;
            service->tally.wait_sum += wait;
        } while (++i < lane->end && is_with_previous(crowd, i));
        service->tally.longest_wait = fmax(service->tally.longest_wait, wait);
    }
}

/* As in the automaton's line, it is the one behind who keeps the distance. */
static double spacing_behind(const pxm_crowd *crowd, const pxmi_walker *walker,
                             const pxmi_walker *ahead)
{
    const pxmi_gait *gait = &crowd->throng.gait;
    const double bodies = pxmi_full_radius(gait, walker->person.radius) + LEAST_GAP +
                          pxmi_full_radius(gait, ahead ? ahead->person.radius : 0);
    if (ahead && walker->group && walker->group == ahead->group)
        return fmax(COMPANION_SPACING, bodies);
    const double wanted = walker->distances[ahead && pxmi_is_masked((pxmi_traits)ahead->traits)] *
                          crowd->leanings[walker->spaces].stretch.ahead;
    return fmax(wanted * (1 + FIRM_MARGIN * walker->person.firmness), fmax(LEAST_SPACING, bodies));
}

static void line_up(pxm_crowd *crowd, pxmi_lane *lane)
{
    pxmi_service *service = &crowd->services[lane->service];
    double metres = -lane->front;
    const pxmi_walker *ahead = NULL;
    for (uint32_t i = lane->first; i < lane->end; i++) {
        const pxmi_walker *walker = walker_at(crowd, i);
        pxmi_berth *berth = &crowd->berths[crowd->lined[i].item];
        *berth = (pxmi_berth){.ahead = ahead ? pxmi_slot_of(crowd, ahead) : PXMI_NONE};
        if (walker->phase == PXMI_IN_LINE) {
            berth->spacing = spacing_behind(crowd, walker, ahead);
            metres = fmax(metres + berth->spacing,
                          has_the_way(crowd, lane, walker) ? 0 : lane->passage + CLEAR_OF_GATE);
            berth->metres = metres;
            service->in_line += pxmi_has_reached_line(crowd, walker);
        }
        ahead = walker->phase == PXMI_IN_LINE || is_gate(crowd, lane) ? walker : NULL;
    }
    lane->tail = head_of(crowd, lane) < lane->end ? metres + 1 : 0;
}

static void keep_tally(pxm_crowd *crowd, pxmi_service *service)
{
    const double step = crowd->options.step_seconds;
    for (uint32_t d = service->first_desk; d < service->first_desk + service->desk_count; d++)
        if (crowd->desks[d].is_taken && crowd->desks[d].starts_at < pxmi_now(crowd) + step / 2)
            service->tally.busy_seconds += step;
    service->tally.line_seconds += step * service->in_line;
    service->tally.longest_line = PXMI_MAX(service->tally.longest_line, service->in_line);
}

bool pxmi_has_reached_line(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return walker->is_standing || walker->joined_at <= pxmi_now(crowd);
}

void pxmi_run_services(pxm_crowd *crowd)
{
    pxmi_lane *end = crowd->lanes + crowd->lane_count;
    pxmi_list_lanes(crowd);
    for (pxmi_lane *lane = crowd->lanes; lane < end; lane++)
        line_up(crowd, lane);
    const uint64_t tickets = crowd->totals.tickets;
    pxmi_join_lanes(crowd);
    if (crowd->totals.tickets != tickets)
        pxmi_list_lanes(crowd);
    for (pxmi_desk *desk = crowd->desks; desk < crowd->desks + crowd->desk_count; desk++)
        desk->is_taken = desk->passing = 0;
    for (uint32_t s = 0; s < crowd->service_count; s++)
        crowd->services[s].in_line = 0;
    for (const pxmi_lane *lane = crowd->lanes; lane < end; lane++)
        follow_turns(crowd, lane);
    for (const pxmi_lane *lane = crowd->lanes; lane < end; lane++)
        if (lane->opposite && crowd->desks[lane->first_desk].side == side_of(crowd, lane))
            turn_gate(crowd, lane);
    for (pxmi_lane *lane = crowd->lanes; lane < end; lane++) {
        give_turns(crowd, lane);
        line_up(crowd, lane);
    }
    for (uint32_t s = 0; s < crowd->service_count; s++)
        keep_tally(crowd, &crowd->services[s]);
}
